//! The signals that the dashboard answers.

use std::io;

use rustix::process::Signal;
use tokio::signal::unix::{self, SignalKind};

pub enum Caught {
    End(Signal),
    Stop,
    Continue,
    Resize,
}

pub struct Signals {
    terminate: unix::Signal,
    hang_up: unix::Signal,
    interrupt: unix::Signal,
    quit: unix::Signal,
    stop: unix::Signal,
    resume: unix::Signal,
    resize: unix::Signal,
}

impl Signals {
    pub fn listen() -> io::Result<Self> {
        let listen = |which: Signal| unix::signal(SignalKind::from_raw(which.as_raw()));
        Ok(Self {
            terminate: listen(Signal::TERM)?,
            hang_up: listen(Signal::HUP)?,
            interrupt: listen(Signal::INT)?,
            quit: listen(Signal::QUIT)?,
            stop: listen(Signal::TSTP)?,
            resume: listen(Signal::CONT)?,
            resize: listen(Signal::WINCH)?,
        })
    }

    /// Of several at once, one that ends the dashboard comes first.
    pub async fn next(&mut self) -> Caught {
        tokio::select! {
            biased;
            _ = self.terminate.recv() => Caught::End(Signal::TERM),
            _ = self.hang_up.recv() => Caught::End(Signal::HUP),
            _ = self.interrupt.recv() => Caught::End(Signal::INT),
            _ = self.quit.recv() => Caught::End(Signal::QUIT),
            _ = self.stop.recv() => Caught::Stop,
            _ = self.resume.recv() => Caught::Continue,
            _ = self.resize.recv() => Caught::Resize,
        }
    }

    /// Waits for a signal that ends the dashboard.
    pub async fn ending(&mut self) -> Signal {
        loop {
            if let Caught::End(signal) = self.next().await {
                return signal;
            }
        }
    }
}
