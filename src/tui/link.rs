//! Bytes to and from the terminal. A link can stall for minutes, so nothing here blocks the event
//! loop.

use std::io;
use std::os::fd::{AsFd, BorrowedFd};
use std::time::{Duration, Instant};

use rustix::event::{PollFd, PollFlags, Timespec, poll};
use rustix::fs::{OFlags, fcntl_getfl, fcntl_setfl};
use rustix::io::Errno;
use rustix::termios::{QueueSelector, tcflush};
use tokio::net::unix::pipe::{Receiver, Sender};

/// The size of a Linux terminal's input queue, so that a burst of keys is taken in at once.
const MOST_BYTES_A_READ: usize = 4096;
/// With the wait for the saved state, this keeps an exit on a stalled link under a second.
const LAST_WORDS_PATIENCE: Duration = Duration::from_millis(250);

/// tokio watches the terminal as it would a pipe.
pub struct Link {
    keyboard: Receiver,
    display: Sender,
}

impl Link {
    pub fn new() -> io::Result<Self> {
        Ok(Self {
            keyboard: Receiver::from_owned_fd_unchecked(io::stdin().as_fd().try_clone_to_owned()?)?,
            display: Sender::from_owned_fd_unchecked(io::stdout().as_fd().try_clone_to_owned()?)?,
        })
    }

    /// The next bytes that are typed. An error means that the terminal is gone.
    pub async fn receive(&self) -> io::Result<Vec<u8>> {
        loop {
            self.keyboard.readable().await?;
            match self.keyboard.try_io(receive_now) {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
                outcome => return outcome,
            }
        }
    }

    /// Waits for room, and gives how many of the bytes went.
    pub async fn send(&self, bytes: &[u8]) -> io::Result<usize> {
        loop {
            self.display.writable().await?;
            match self.display.try_io(|| send_now(bytes)) {
                Err(error) if error.kind() == io::ErrorKind::WouldBlock => {}
                outcome => return outcome,
            }
        }
    }
}

/// The shell shares the descriptor's flags, so they are changed only for the one call.
fn without_waiting(
    terminal: BorrowedFd,
    mut transfer: impl FnMut(BorrowedFd) -> Result<usize, Errno>,
) -> io::Result<usize> {
    let flags = fcntl_getfl(terminal)?;
    fcntl_setfl(terminal, flags | OFlags::NONBLOCK)?;
    let outcome = rustix::io::retry_on_intr(|| transfer(terminal));
    fcntl_setfl(terminal, flags)?;
    Ok(outcome?)
}

fn receive_now() -> io::Result<Vec<u8>> {
    let mut bytes = [0; MOST_BYTES_A_READ];
    match without_waiting(io::stdin().as_fd(), |terminal| {
        rustix::io::read(terminal, &mut bytes)
    })? {
        0 => Err(io::ErrorKind::UnexpectedEof.into()),
        count => Ok(bytes[..count].to_vec()),
    }
}

fn send_now(bytes: &[u8]) -> io::Result<usize> {
    without_waiting(io::stdout().as_fd(), |terminal| {
        rustix::io::write(terminal, bytes)
    })
}

/// Sends what must not be lost. On a stalled link, the frames that are still queued make way for
/// it.
pub fn send_last_words(words: &[u8]) {
    let deadline = Instant::now() + LAST_WORDS_PATIENCE;
    let mut unsent = words;
    while let Some(left) = deadline.checked_duration_since(Instant::now()) {
        match send_now(unsent) {
            Ok(count) if count == unsent.len() => return,
            Ok(count) => unsent = &unsent[count..],
            Err(error) if error.kind() == io::ErrorKind::WouldBlock => {
                let _ = poll(
                    &mut [PollFd::new(&io::stdout(), PollFlags::OUT)],
                    Timespec::try_from(left).ok().as_ref(),
                );
            }
            Err(_) => return,
        }
    }
    let _ = tcflush(io::stdout(), QueueSelector::OFlush);
    let _ = send_now(words);
}
