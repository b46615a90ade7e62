//! The terminal itself: taking it over, drawing on it, and giving it back.
//!
//! ratatui's own `Terminal` writes even when nothing changed, and panics when it is dropped on a dead link.

use std::io::{self, Write};

use crossterm::clipboard::CopyToClipboard;
use crossterm::event::{DisableBracketedPaste, EnableBracketedPaste};
use crossterm::style::{Attribute, SetAttribute};
use crossterm::terminal::{self, Clear, ClearType, EnterAlternateScreen, LeaveAlternateScreen};
use crossterm::{cursor, execute, queue};
use ratatui::backend::{Backend, CrosstermBackend};
use ratatui::buffer::Buffer;
use ratatui::layout::{Rect, Size};
use rustix::process::{Signal, getpid, getsid, kill_current_process_group, kill_process};

/// A larger window is drawn only this far, which bounds the memory.
const LARGEST: Size = Size::new(500, 200);

pub fn size() -> Size {
    terminal::window_size()
        .map_or(Size::ZERO, |window| Size::new(window.columns.min(LARGEST.width), window.rows.min(LARGEST.height)))
}

/// Errors are ignored: on a dead link there is nobody to tell.
pub fn restore() {
    let _ = execute!(
        io::stdout(),
        SetAttribute(Attribute::Reset),
        DisableBracketedPaste,
        LeaveAlternateScreen,
        cursor::Show
    );
    let _ = terminal::disable_raw_mode();
}

/// Gives the terminal back before a panic's report is printed, and then ends the process, whichever thread panicked.
pub fn restore_on_panic() {
    let report = std::panic::take_hook();
    std::panic::set_hook(Box::new(move |panic| {
        restore();
        report(panic);
        std::process::exit(101);
    }));
}

/// Does what Ctrl-Z does outside raw mode. It refuses under `ssh -t`, where no shell could resume the dashboard.
pub fn request_suspension() -> bool {
    let has_no_shell = getsid(None).is_ok_and(|leader| leader == getpid()) && std::env::var_os("SSH_TTY").is_some();
    !has_no_shell && kill_current_process_group(Signal::TSTP).is_ok()
}

#[derive(Default)]
pub struct Screen {
    /// What the terminal shows. It is `None` while that is unknown.
    shown: Option<Buffer>,
    is_ours: bool,
}

impl Screen {
    /// Also after a stop, when the shell has reset the terminal without crossterm's knowledge.
    pub fn take_over(&mut self) -> io::Result<()> {
        // The theme decides about colour; crossterm's own NO_COLOR handling would reset bold and reverse too.
        crossterm::style::force_color_output(true);
        terminal::disable_raw_mode()?;
        terminal::enable_raw_mode()?;
        (self.is_ours, self.shown) = (true, None);
        execute!(io::stdout(), EnterAlternateScreen, EnableBracketedPaste, cursor::Hide)
    }

    /// Stops the process until it is continued.
    pub fn suspend(&mut self) -> io::Result<()> {
        restore();
        self.is_ours = false;
        Ok(kill_process(getpid(), Signal::STOP)?)
    }

    pub fn forget(&mut self) {
        self.shown = None;
    }

    /// Sends only the cells that changed, and nothing at all if none did.
    pub fn draw(&mut self, paint: impl FnOnce(&mut Buffer), size: Size) -> io::Result<()> {
        if !self.is_ours {
            return Ok(());
        }
        let (area, mut bytes) = (Rect::from((Default::default(), size)), Vec::new());
        let mut next = Buffer::empty(area);
        paint(&mut next);
        let shown = match self.shown.take().filter(|shown| shown.area == area) {
            Some(shown) => shown,
            None => queue!(bytes, Clear(ClearType::All)).map(|()| Buffer::empty(area))?,
        };
        let changes = shown.diff(&next);
        if !changes.is_empty() {
            CrosstermBackend::new(&mut bytes).draw(changes.into_iter())?;
        }
        self.shown = Some(next);
        let mut out = io::stdout().lock();
        out.write_all(&bytes).and_then(|()| out.flush())
    }

    /// Offers text to the clipboard of the machine at the other end, through OSC 52.
    pub fn copy(&self, text: &str) -> io::Result<()> {
        execute!(io::stdout(), CopyToClipboard::to_clipboard_from(text))
    }
}

impl Drop for Screen {
    fn drop(&mut self) {
        if self.is_ours {
            restore();
        }
    }
}
