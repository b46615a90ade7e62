//! Starting threads on a node that may limit their number.

use std::io;
use std::num::NonZero;
use std::sync::mpsc::{self, Sender};
use std::thread;

use rayon::{ThreadBuilder, ThreadPool, ThreadPoolBuilder};
use rustix::process::{Resource, getrlimit};

use super::signals::Deferral;
use crate::error::Error;
use crate::text::number;

const MOST_THREADS: usize = 1024;

pub fn parse_threads(text: &str) -> Result<usize, Error> {
    match number::parse(text, f64::INFINITY).map_err(Error::Input)? {
        count if count.fract() == 0.0 && (1.0..=MOST_THREADS as f64).contains(&count) => {
            Ok(count as usize)
        }
        count => Err(Error::out_of_range(
            "threads",
            count,
            format!("a whole number from 1 to {MOST_THREADS}"),
        )),
    }
}

/// Slurm's share if there is one, and otherwise what the affinity mask and the control group allow.
pub fn allowed_cores() -> usize {
    let slurm = std::env::var("SLURM_CPUS_PER_TASK")
        .ok()
        .and_then(|count| parse_threads(&count).ok());
    slurm.unwrap_or_else(|| std::thread::available_parallelism().map_or(1, NonZero::get))
}

/// Starts a thread that leaves signals to the main one.
pub fn spawn(name: &str, work: impl FnOnce() + Send + 'static) -> io::Result<()> {
    let _inherited = Deferral::begin();
    thread::Builder::new()
        .name(name.into())
        .spawn(work)
        .map(drop)
}

/// Starts a thread to work on `subject`, or gives the subject back if there is no thread to be had.
pub fn hand_over<T: Send + 'static>(
    name: &str,
    subject: T,
    work: impl FnOnce(T) + Send + 'static,
) -> Result<(), T> {
    match standby(name, work) {
        Some(thread) => thread.send(subject).map_err(|unsent| unsent.0),
        None => Err(subject),
    }
}

/// A thread that waits to be sent what it is to work on.
fn standby<T: Send + 'static>(
    name: &str,
    work: impl FnOnce(T) + Send + 'static,
) -> Option<Sender<T>> {
    let (sender, receiver) = mpsc::channel();
    let started = spawn(name, move || {
        if let Ok(subject) = receiver.recv() {
            work(subject);
        }
    });
    started.ok().map(|()| sender)
}

/// A pool of as many solver threads as can be had, up to `wanted`. `None` if there is not even one.
pub fn solver_pool(wanted: usize) -> Option<ThreadPool> {
    // rayon by itself starts all the threads or none.
    let mut threads: Vec<_> = (0..wanted)
        .map_while(|_| standby("solver", ThreadBuilder::run))
        .collect();
    if threads.is_empty() {
        return None;
    }
    ThreadPoolBuilder::new()
        .num_threads(threads.len())
        .spawn_handler(|worker| {
            let sent = threads.pop().and_then(|thread| thread.send(worker).ok());
            sent.ok_or_else(|| io::Error::other("a solver thread has ended"))
        })
        .build()
        .ok()
}

/// The limit that refuses threads, in words.
pub fn limit() -> String {
    match getrlimit(Resource::Nproc).current {
        Some(most) => format!("a limit on your threads or memory is reached (ulimit -u is {most})"),
        None => "a limit on your threads or memory is reached (see ulimit -v, and the control \
            group's pids.max)"
            .into(),
    }
}
