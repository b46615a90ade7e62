//! How a command ends, and what it says on standard error.

use std::io::{self, IsTerminal, Write};
use std::sync::atomic::{AtomicBool, Ordering};

use color_eyre::config::{HookBuilder, Theme};
use color_eyre::{Report, Section};

use crate::asking::{Remarks, ignored};
use crate::error::Error;
use crate::input::reading::reason;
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
}

/// An early end.
#[derive(Debug)]
pub enum Stop {
    /// The reader of a pipe has all it wants, which is no failure.
    PipeClosed,
    BadInput(String),
    Failed(Report),
}

impl Stop {
    pub fn unwritable(target: &str, error: &io::Error) -> Self {
        let advice = match error.kind() {
            io::ErrorKind::BrokenPipe => return Self::PipeClosed,
            io::ErrorKind::NotFound => Some("make the folder first"),
            io::ErrorKind::PermissionDenied => {
                Some("both the file and its folder must be writable")
            }
            io::ErrorKind::StorageFull | io::ErrorKind::QuotaExceeded => {
                Some("free some room, or write elsewhere")
            }
            io::ErrorKind::FileTooLarge => Some("see the limit with 'ulimit -f'"),
            _ => None,
        };
        Self::failed(format!("cannot write {target}"), error, advice)
    }

    pub fn failed(what: String, cause: &io::Error, advice: Option<&'static str>) -> Self {
        let report = Report::msg(reason(cause)).wrap_err(what);
        Self::Failed(advice.into_iter().fold(report, Report::suggestion))
    }

    /// Says why on standard error. A person at a terminal gets color-eyre's report of a failure,
    /// with its causes and advice. A job's log gets one line, which a script can search for.
    pub fn report(self) -> Status {
        match self {
            Self::PipeClosed => Status::Answered,
            Self::BadInput(message) => {
                say(&message);
                Status::BadInput
            }
            Self::Failed(report) if io::stderr().is_terminal() => {
                say(&format!("failed:{report:?}"));
                Status::Failed
            }
            Self::Failed(report) => {
                say(&format!("{report:#}"));
                Status::Failed
            }
        }
    }
}

impl From<Error> for Stop {
    fn from(error: Error) -> Self {
        match error {
            Error::Input(message) => Self::BadInput(message),
            Error::Solver(failure) => Self::Failed(Report::new(failure).suggestion(
                "p-shooting covers the whole accepted range, and 'isosphere compare' shows every \
                 scheme's outcome",
            )),
        }
    }
}

/// Lets color-eyre report failures and panics, in colour only where that is wanted.
pub fn install_reports() {
    let is_colourless = std::env::var_os("NO_COLOR").is_some_and(|value| !value.is_empty())
        || Terminal::from_environment() == Terminal::Dec
        || !io::stderr().is_terminal();
    let theme = if is_colourless {
        Theme::new()
    } else {
        Theme::dark()
    };
    // It fails only if the program that calls this library has a reporter of its own.
    let _ = HookBuilder::default()
        .theme(theme)
        .display_env_section(false)
        .install();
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

pub fn say_ignored(flag: &str, why: &str) {
    say(&ignored(flag, why));
}

pub fn say_all(Remarks(remarks): Remarks) {
    remarks.iter().for_each(|remark| say(remark));
}

/// Unlike `eprintln!`, it does not panic when standard error is gone.
pub fn say(message: &str) {
    let _ = writeln!(io::stderr(), "isosphere: {}", spelled(message));
}
