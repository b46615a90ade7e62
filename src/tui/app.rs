//! The event loop.

use std::io;
use std::path::Path;
use std::time::Duration;

use rustix::process::Signal;
use tokio::signal::unix::{SignalKind, signal};
use tokio::time::{Instant, sleep_until};

use super::input::{self, Input};
use super::jobs::{Jobs, Report};
use super::model::state::State;
use super::saver::Saver;
use super::terminal::{self, Screen};
use super::update::{self, Effect};
use super::views;
use super::work::Slot;
use crate::files::atomic::Durability;
use crate::files::{atomic, case_file, text};

/// A frame waits this long for a result, so that a quick solve costs one frame and shows nothing stale.
const PATIENCE: Duration = Duration::from_millis(30);
/// The least time between frames: a slow link is sent only the newest state.
const FRAME_GAP: Duration = Duration::from_millis(25);
const MAP_FRAME_GAP: Duration = Duration::from_millis(120);

/// Why the dashboard ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Quit,
    Signal(u8),
}

const HANG_UP: Ending = Ending::Signal(1);

pub struct Launch {
    pub state: State,
    pub threads: usize,
    /// A bare start saves nothing until something changes, so that it does not replace the last session.
    pub is_bare: bool,
}

pub fn run(launch: Launch) -> io::Result<Ending> {
    terminal::restore_on_panic();
    let runtime = tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .thread_name("solver")
        .max_blocking_threads(launch.threads)
        .thread_keep_alive(Duration::from_secs(86_400))
        .build()?;
    let ending = runtime.block_on(serve(launch));
    runtime.shutdown_background();
    ending
}

struct App {
    state: State,
    screen: Screen,
    /// When the screen first fell behind the state.
    behind_since: Option<Instant>,
    next_frame: Instant,
    /// Whether a key is waiting for its frame, as opposed to the map's progress.
    has_key: bool,
}

async fn serve(Launch { state, threads, is_bare }: Launch) -> io::Result<Ending> {
    let listen = |which: Signal| signal(SignalKind::from_raw(which.as_raw()));
    let [mut hang_up, mut interrupt, mut quit, mut terminate] =
        [listen(Signal::HUP)?, listen(Signal::INT)?, listen(Signal::QUIT)?, listen(Signal::TERM)?];
    // A file-size limit must fail the write, not kill the dashboard.
    let [mut stop, mut resume, _file_too_large] = [listen(Signal::TSTP)?, listen(Signal::CONT)?, listen(Signal::XFSZ)?];
    let mut app =
        App { state, screen: Screen::default(), behind_since: None, next_frame: Instant::now(), has_key: false };
    app.screen.take_over()?;
    app.handle(Input::Resized)?;
    let mut inputs = input::listen()?;
    let (mut jobs, mut reports) = Jobs::new(threads);
    let (mut saver, mut warnings) = Saver::start(is_bare.then(|| app.state.session()))?;
    let ending = loop {
        jobs.follow(&app.state);
        saver.follow(app.state.session());
        let due = app.frame_due(&jobs);
        // A timer fires on whole milliseconds, so a frame that is due now does not wait for one.
        let frame = async {
            match due {
                Some(due) if due > Instant::now() => sleep_until(due).await,
                Some(_) => {}
                None => std::future::pending().await,
            }
        };
        let outcome = tokio::select! {
            biased;
            _ = terminate.recv() => Ok(Some(Ending::Signal(15))),
            _ = hang_up.recv() => Ok(Some(HANG_UP)),
            _ = interrupt.recv() => Ok(Some(Ending::Signal(2))),
            _ = quit.recv() => Ok(Some(Ending::Signal(3))),
            _ = stop.recv() => app.screen.suspend().map(|()| None),
            _ = resume.recv() => app.screen.take_over().and_then(|()| app.handle(Input::Resized)),
            Some(first) = inputs.recv() => {
                let mut all = [first].into_iter().chain(std::iter::from_fn(|| inputs.try_recv().ok()).take(10_000));
                all.find_map(|input| app.handle(input).transpose()).transpose()
            }
            Some(first) = reports.recv() => {
                [first].into_iter().chain(std::iter::from_fn(|| reports.try_recv().ok()).take(10_000)).for_each(|report| app.receive(report));
                Ok(None)
            }
            Some(warning) = warnings.recv() => {
                app.state.warn(warning);
                app.behind_since.get_or_insert_with(Instant::now);
                Ok(None)
            }
            () = frame => app.draw().map(|()| None),
        };
        match outcome {
            Ok(None) => {}
            Ok(Some(ending)) => break ending,
            // The terminal can no longer be written to.
            Err(_) => break HANG_UP,
        }
    };
    saver.follow(app.state.session());
    drop(app);
    if !saver.finish() && ending == Ending::Quit {
        return Err(io::Error::other("the state for --resume was still being saved"));
    }
    Ok(ending)
}

impl App {
    fn frame_due(&self, jobs: &Jobs) -> Option<Instant> {
        let is_waiting = Slot::ALL.iter().any(|&slot| slot != Slot::Map && jobs.is_running(slot));
        let wait = if is_waiting {
            PATIENCE
        } else if jobs.is_running(Slot::Map) && !self.has_key {
            MAP_FRAME_GAP
        } else {
            Duration::ZERO
        };
        Some((self.behind_since? + wait).max(self.next_frame))
    }

    fn draw(&mut self) -> io::Result<()> {
        let started = Instant::now();
        self.screen.draw(|buffer| views::draw(&self.state, buffer), self.state.size)?;
        // A write that blocked shows a full link, which gets as long again to drain.
        (self.behind_since, self.has_key, self.next_frame) =
            (None, false, Instant::now() + FRAME_GAP.max(started.elapsed()));
        Ok(())
    }

    fn receive(&mut self, report: Report) {
        if let Some((slot, request)) = report.address() {
            update::receive(&mut self.state, slot, request, report.outcome);
            self.behind_since.get_or_insert_with(Instant::now);
        }
    }

    fn handle(&mut self, input: Input) -> io::Result<Option<Ending>> {
        self.behind_since.get_or_insert_with(Instant::now);
        self.has_key = true;
        let effect = match input {
            Input::HungUp => return Ok(Some(HANG_UP)),
            Input::Key(key) => update::press(&mut self.state, key),
            Input::Paste(text) => update::paste(&mut self.state, &text),
            Input::Resized => Some(Effect::Repaint),
        };
        match effect {
            None => {}
            Some(Effect::Quit) => return Ok(Some(Ending::Quit)),
            Some(Effect::Repaint) => {
                // Only the tests' own build can be made to panic, to show that the terminal is then restored.
                assert!(
                    !cfg!(debug_assertions) || std::env::var_os("ISOSPHERE_TEST_PANIC").is_none(),
                    "asked to panic"
                );
                self.state.resize(terminal::size());
                self.screen.forget();
            }
            Some(Effect::Suspend) if terminal::request_suspension() => {}
            Some(Effect::Suspend) => self.state.inform("There is no shell here to suspend to."),
            Some(Effect::Copy(text)) => self.screen.copy(&text)?,
            Some(Effect::Write { file, overwrite: false }) if file.path.symlink_metadata().is_ok() => {
                update::confirm(&mut self.state, file)
            }
            Some(Effect::Write { file, .. }) => {
                let outcome = refuse_special(&file.path)
                    .and_then(|()| atomic::write(&file.path, &file.bytes, Durability::Synced));
                update::written(&mut self.state, &file.path, outcome);
            }
            Some(Effect::Open(path)) => {
                let checked = refuse_special(&path).map_err(|error| text::unreadable(&path, &error));
                let outcome = checked.and_then(|()| case_file::read(&path));
                update::opened(&mut self.state, &path, outcome);
            }
        }
        Ok(None)
    }
}

/// Opening a pipe could block the event loop for ever.
fn refuse_special(path: &Path) -> io::Result<()> {
    if path.exists() && !path.is_file() { Err(io::Error::other("it is not a plain file")) } else { Ok(()) }
}
