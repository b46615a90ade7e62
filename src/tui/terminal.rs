//! The terminal itself: taking it over, drawing on it, and giving it back.
//!
//! ratatui's own `Terminal` writes even when nothing changed, and panics when it is dropped on a
//! dead link.

use std::io;

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::style::{Attribute, SetAttribute};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, queue};
use nix::sys::signal::{SigSet, Signal::SIGTTIN, Signal::SIGTTOU};
use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};
use rustix::process::{Signal, getpgrp, getpid, getsid, kill_current_process_group, kill_process};
use rustix::termios::{LocalModes, tcgetattr, tcgetpgrp};

use super::link;

/// A larger window is drawn only this far, which bounds the memory.
const LARGEST: Size = Size::new(500, 200);

pub fn size() -> Size {
    terminal::window_size().map_or(Size::ZERO, |window| {
        Size::new(
            window.columns.min(LARGEST.width),
            window.rows.min(LARGEST.height),
        )
    })
}

/// Whether the shell has taken the terminal back, as after `bg` or `kill %1`.
pub fn is_in_background() -> bool {
    tcgetpgrp(io::stdin()).is_ok_and(|foreground| foreground != getpgrp())
}

/// Touching the terminal from the background would stop the process, even on its way out after a
/// SIGTERM.
pub fn never_stop_in_background() {
    let _ = SigSet::from_iter([SIGTTIN, SIGTTOU]).thread_block();
}

/// Errors are ignored: on a dead link there is nobody to tell.
pub fn restore() {
    let mut bytes = Vec::new();
    let _ = queue!(
        bytes,
        SetAttribute(Attribute::Reset),
        DisableBracketedPaste,
        LeaveAlternateScreen,
        cursor::Show
    );
    link::send_last_words(&bytes);
    // A shell that has taken the terminal back has set modes of its own, in which Ctrl-C is a
    // signal.
    let is_raw =
        tcgetattr(io::stdin()).is_ok_and(|modes| !modes.local_modes.contains(LocalModes::ISIG));
    if is_raw || !is_in_background() {
        let _ = terminal::disable_raw_mode();
    }
}

/// Gives the terminal back before a panic's report is printed, and then ends the process, whichever
/// thread panicked.
pub fn restore_on_panic() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        restore();
        report(panic);
        std::process::exit(101);
    }));
}

/// Does what Ctrl-Z does outside raw mode. It refuses under `ssh -t`, where no shell could resume
/// the dashboard.
pub fn request_suspension() -> bool {
    let has_no_shell = getsid(None).is_ok_and(|leader| leader == getpid())
        && std::env::var_os("SSH_TTY").is_some();
    !has_no_shell && kill_current_process_group(Signal::TSTP).is_ok()
}

#[derive(Default)]
pub struct Screen {
    /// What the terminal shows. It is `None` while that is unknown.
    shown: Option<Buffer>,
    is_ours: bool,
    /// What the link has yet to take.
    unsent: Vec<u8>,
}

impl Screen {
    /// Also after a stop, when the shell has reset the terminal without crossterm's knowledge.
    pub fn take_over(&mut self) -> io::Result<()> {
        // The theme decides about colour; crossterm's own NO_COLOR handling would reset bold and
        // reverse too.
        crossterm::style::force_color_output(true);
        terminal::disable_raw_mode()?;
        terminal::enable_raw_mode()?;
        self.is_ours = true;
        self.shown = None;
        queue!(
            self.unsent,
            EnterAlternateScreen,
            EnableBracketedPaste,
            cursor::Hide
        )
    }

    pub fn is_ours(&self) -> bool {
        self.is_ours
    }

    pub fn unsent(&self) -> &[u8] {
        &self.unsent
    }

    pub fn mark_sent(&mut self, count: usize) {
        self.unsent.drain(..count);
    }

    pub fn give_back(&mut self) {
        self.unsent.clear();
        if std::mem::take(&mut self.is_ours) {
            restore();
        }
    }

    /// Stops the process until it is continued.
    pub fn suspend(&mut self) -> io::Result<()> {
        self.give_back();
        Ok(kill_process(getpid(), Signal::STOP)?)
    }

    pub fn forget(&mut self) {
        self.shown = None;
    }

    /// Queues only the cells that changed, and nothing at all if none did.
    pub fn draw(&mut self, paint: impl FnOnce(&mut Buffer), size: Size) -> io::Result<()> {
        let area = Rect::from((Default::default(), size));
        let mut next = Buffer::empty(area);
        paint(&mut next);
        let shown = match self.shown.take().filter(|shown| shown.area == area) {
            Some(shown) => shown,
            None => queue!(self.unsent, Clear(ClearType::All)).map(|()| Buffer::empty(area))?,
        };
        let changes = shown.diff(&next);
        if !changes.is_empty() {
            CrosstermBackend::new(&mut self.unsent).draw(changes.into_iter())?;
        }
        self.shown = Some(next);
        Ok(())
    }

    /// Offers text to the clipboard of the machine at the other end, through OSC 52.
    pub fn copy(&mut self, text: &str) -> io::Result<()> {
        queue!(self.unsent, CopyToClipboard::to_clipboard_from(text))
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        self.give_back();
    }
}
