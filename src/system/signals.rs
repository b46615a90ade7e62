//! Keeping signals from ending the process at a bad moment.

use nix::sys::signal::{SigSet, SigmaskHow, Signal};

/// What users, shells and batch schedulers end a job with.
const ENDING: [Signal; 8] = [
    Signal::SIGHUP,
    Signal::SIGINT,
    Signal::SIGQUIT,
    Signal::SIGTERM,
    Signal::SIGALRM,
    Signal::SIGUSR1,
    Signal::SIGUSR2,
    Signal::SIGXCPU,
];

/// While this lives, a signal that would end the process waits.
///
/// It binds only this thread and those that it starts meanwhile, which is why
/// [`super::threads`] starts every thread under one.
pub struct Deferral {
    mask_before: Option<SigSet>,
}

impl Deferral {
    pub fn begin() -> Self {
        let mask_before = SigSet::from_iter(ENDING)
            .thread_swap_mask(SigmaskHow::SIG_BLOCK)
            .ok();
        Self { mask_before }
    }
}

impl Drop for Deferral {
    fn drop(&mut self) {
        if let Some(mask) = self.mask_before {
            let _ = mask.thread_set_mask();
        }
    }
}

/// Makes a file-size limit fail the write, with a cause to report, instead of killing the process.
pub fn survive_file_size_limit() {
    let _ = SigSet::from(Signal::SIGXFSZ).thread_block();
}
