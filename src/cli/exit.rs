//! How a command ends, and what it says on standard error.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use crate::error::Error;
use crate::text::spelling::{Terminal, locale_is_unicode, to_ascii};

static FORCE_ASCII: AtomicBool = AtomicBool::new(false);

/// Ordered by which wins when a batch has several.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Status {
    Answered,
    Failed,
    BadInput,
    Signal(u8),
}

impl Status {
    pub fn code(self) -> u8 {
        match self {
            Self::Answered => 0,
            Self::Failed => 1,
            Self::BadInput => 2,
            Self::Signal(number) => 128 + number,
        }
    }

    pub fn of(error: &Error) -> Self {
        if matches!(error, Error::Input(_)) {
            Self::BadInput
        } else {
            Self::Failed
        }
    }
}

/// An early end.
#[derive(Debug)]
pub struct Stop {
    pub status: Status,
    pub message: Option<String>,
}

impl Stop {
    /// A closed pipe is no failure: the reader has all it wants.
    pub fn unwritable(target: &str, error: &io::Error) -> Self {
        match error.kind() {
            io::ErrorKind::BrokenPipe => Self {
                status: Status::Answered,
                message: None,
            },
            _ => Self {
                status: Status::Failed,
                message: Some(format!(
                    "cannot write {target}: {}",
                    crate::input::reading::reason(error)
                )),
            },
        }
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        Self {
            status: Status::of(&error),
            message: Some(error.to_string()),
        }
    }
}

pub type Outcome = Result<Status, Stop>;

pub fn force_ascii() {
    FORCE_ASCII.store(true, Ordering::Relaxed);
}

pub fn is_ascii_forced() -> bool {
    FORCE_ASCII.load(Ordering::Relaxed)
}

pub fn is_ascii() -> bool {
    let lacks_glyphs =
        Terminal::from_environment() != Terminal::Modern && io::stdout().is_terminal();
    is_ascii_forced() || !locale_is_unicode() || lacks_glyphs
}

/// Text for people, in characters that their terminal can show.
pub fn spelled(text: &str) -> String {
    if is_ascii() {
        to_ascii(text).into()
    } else {
        text.into()
    }
}

/// No flag is ignored silently. It is no error, since a script may pass the same flags to several commands.
pub fn say_ignored(flag: &str, why: &str) {
    say(&ignored(flag, why));
}

pub fn ignored(flag: &str, why: &str) -> String {
    format!("{flag} has no effect {why}")
}

/// Unlike `eprintln!`, it does not panic when standard error is gone.
pub fn say(message: &str) {
    let _ = writeln!(io::stderr(), "isosphere: {}", spelled(message));
}
