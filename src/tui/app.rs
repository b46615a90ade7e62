//! The event loop.

use std::io::{self, Write};
use std::path::Path;
use std::time::Duration;

use rayon::ThreadPool;
use rustix::process::Signal;
use tokio::time::{Instant, sleep, sleep_until, timeout};

use super::decoder::{Decoder, Input};
use super::jobs::{Jobs, Report};
use super::link::Link;
use super::model::measured::OpenTable;
use super::model::state::State;
use super::saver::Saver;
use super::signals::{Caught, Signals};
use super::terminal::{self, Screen};
use super::update::{self, Effect};
use super::views;
use crate::input::{case_file, reading};
use crate::output::atomic;
use crate::output::atomic::Durability;
use crate::output::store::Store;
use crate::question::work::Slot;
use crate::schemes::compare::Comparison;
use crate::system::faults::{Fault, is_fault_planted};
use crate::system::threads;

/// A frame waits this long for a result, so that a quick solve costs one frame and shows nothing
/// stale.
const PATIENCE: Duration = Duration::from_millis(30);
/// The least time between frames: a slow link is sent only the newest state.
const FRAME_GAP: Duration = Duration::from_millis(25);
const LONGEST_FRAME_GAP: Duration = Duration::from_secs(1);
const MAP_FRAME_GAP: Duration = Duration::from_millis(120);
/// No signal says that a job which runs in the background has been brought back, so it looks this
/// often.
const BACKGROUND_CHECK: Duration = Duration::from_millis(200);
/// The dashboard must end within a second of a signal, or of losing its link.
const BRIEF_WAIT_FOR_SAVE: Duration = Duration::from_millis(700);
/// A user who quits can wait for a busy file server, or press Ctrl-C.
const LONG_WAIT_FOR_SAVE: Duration = Duration::from_secs(120);
/// So that a flood of results cannot keep the keys waiting.
const MOST_REPORTS_AT_ONCE: usize = 10_000;

/// Why the dashboard ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Quit,
    Signal(Signal),
}

pub struct Launch {
    pub state: State,
    pub threads: usize,
    /// `None` without a home directory.
    pub store: Option<Store>,
    /// A bare start saves nothing until something changes, so that it does not replace the last
    /// session.
    pub is_bare: bool,
}

pub fn run(mut launch: Launch) -> io::Result<Ending> {
    terminal::restore_on_panic();
    terminal::never_stop_in_background();
    let pool = threads::solver_pool(launch.threads).ok_or_else(|| {
        io::Error::other(format!(
            "it needs a thread to solve on, but {}",
            threads::limit()
        ))
    })?;
    let started = pool.current_num_threads();
    if started < launch.threads {
        launch.state.warn(format!(
            "Solving on {started} of {} threads: {}.",
            launch.threads,
            threads::limit()
        ));
    }
    tokio::runtime::Builder::new_current_thread()
        .enable_all()
        .build()?
        .block_on(serve(launch, pool))
}

struct App {
    state: State,
    screen: Screen,
    decoder: Decoder,
    /// When the decoder gives up on an unfinished sequence.
    decoder_deadline: Option<Instant>,
    /// When the screen first fell behind the state.
    behind_since: Option<Instant>,
    /// When the frame that is not yet wholly sent was drawn.
    frame_on_its_way: Option<Instant>,
    next_frame: Instant,
    /// Whether a key is waiting for its frame, as opposed to the map's progress.
    has_key: bool,
}

/// What the loop does after an event.
type Step = io::Result<Option<Ending>>;

async fn serve(
    Launch {
        state,
        store,
        is_bare,
        ..
    }: Launch,
    pool: ThreadPool,
) -> io::Result<Ending> {
    let mut signals = Signals::listen()?;
    let link = Link::new()?;
    let (mut jobs, mut reports) = Jobs::new(pool);
    let (mut saver, mut warnings) = Saver::start(store, is_bare.then(|| state.session()));
    let mut app = App::new(state);
    app.take_terminal()?;
    let ending = loop {
        jobs.follow(&app.state);
        saver.follow(app.state.session());
        let has_terminal = app.screen.is_ours();
        let unsent = app.screen.unsent();
        let step = tokio::select! {
            biased;
            caught = signals.next() => app.answer(caught),
            () = sleep(BACKGROUND_CHECK), if !has_terminal => app.take_terminal(),
            sent = link.send(unsent), if !unsent.is_empty() => app.note_sent(sent),
            typed = link.receive(), if has_terminal => app.decode(typed),
            () = wait_until(app.decoder_deadline) => app.time_out_decoder(),
            Some(first) = reports.recv() => {
                let waiting = std::iter::from_fn(|| reports.try_recv().ok());
                app.receive([first].into_iter().chain(waiting).take(MOST_REPORTS_AT_ONCE))
            }
            Some(warning) = warnings.recv() => app.warn(warning),
            () = wait_until(app.frame_due(&jobs)) => app.draw(),
        };
        match step {
            Ok(None) => {}
            Ok(Some(ending)) => break ending,
            // The terminal can no longer be read or written.
            Err(_) => break Ending::Signal(Signal::HUP),
        }
    };
    saver.follow(app.state.session());
    drop(app);
    drop(jobs);
    await_last_save(saver, ending, &mut signals).await
}

/// For ever, if there is no such time.
async fn wait_until(due: Option<Instant>) {
    match due {
        Some(due) if due > Instant::now() => sleep_until(due).await,
        // A timer fires on whole milliseconds, so what is due now does not wait for one.
        Some(_) => {}
        None => std::future::pending().await,
    }
}

async fn await_last_save(
    saver: Saver,
    ending: Ending,
    signals: &mut Signals,
) -> io::Result<Ending> {
    let mut saved = std::pin::pin!(saver.finish());
    if timeout(BRIEF_WAIT_FOR_SAVE, &mut saved).await.is_ok() || ending != Ending::Quit {
        return Ok(ending);
    }
    let _ = writeln!(
        io::stderr(),
        "isosphere: saving the state for --resume; Ctrl-C gives up on it"
    );
    tokio::select! {
        signal = signals.ending() => Ok(Ending::Signal(signal)),
        outcome = timeout(LONG_WAIT_FOR_SAVE, saved) => match outcome {
            Ok(()) => Ok(ending),
            Err(_) => Err(io::Error::other("the state for --resume was still being saved")),
        },
    }
}

impl App {
    fn new(state: State) -> Self {
        Self {
            state,
            screen: Screen::default(),
            decoder: Decoder::default(),
            decoder_deadline: None,
            behind_since: None,
            frame_on_its_way: None,
            next_frame: Instant::now(),
            has_key: false,
        }
    }

    fn answer(&mut self, caught: Caught) -> Step {
        match caught {
            Caught::End(signal) => Ok(Some(Ending::Signal(signal))),
            Caught::Stop => self.screen.suspend().map(|()| None),
            Caught::Continue => self.take_terminal(),
            Caught::Resize => self.perform(Some(Effect::Repaint)),
        }
    }

    fn take_terminal(&mut self) -> Step {
        if terminal::is_in_background() {
            self.screen.give_back();
            return Ok(None);
        }
        self.screen.take_over()?;
        self.perform(Some(Effect::Repaint))
    }

    /// There is no new frame until the link has taken the last.
    fn frame_due(&self, jobs: &Jobs) -> Option<Instant> {
        if !self.screen.is_ours() || !self.screen.unsent().is_empty() {
            return None;
        }
        // The map and the checks fill in by themselves.
        let holds_frame = |slot: Slot| match slot {
            Slot::Map => false,
            Slot::Compare => {
                self.state.is_stale(slot)
                    || !self
                        .state
                        .results
                        .answer
                        .comparison
                        .as_ref()
                        .is_some_and(Comparison::is_finished)
            }
            _ => true,
        };
        let is_waiting = Slot::ALL
            .into_iter()
            .any(|slot| jobs.is_running(slot) && holds_frame(slot));
        let wait = if is_waiting {
            PATIENCE
        } else if jobs.is_running(Slot::Map) && !self.has_key {
            MAP_FRAME_GAP
        } else {
            Duration::ZERO
        };
        Some((self.behind_since? + wait).max(self.next_frame))
    }

    fn draw(&mut self) -> Step {
        self.screen
            .draw(|buffer| views::draw(&self.state, buffer), self.state.size)?;
        self.behind_since = None;
        self.has_key = false;
        self.frame_on_its_way = (!self.screen.unsent().is_empty()).then(Instant::now);
        self.next_frame = Instant::now() + FRAME_GAP;
        Ok(None)
    }

    fn note_sent(&mut self, sent: io::Result<usize>) -> Step {
        self.screen.mark_sent(sent?);
        if self.screen.unsent().is_empty()
            && let Some(drawn) = self.frame_on_its_way.take()
        {
            // A frame that was slow to go shows a full link, which gets as long again to drain.
            self.next_frame = Instant::now() + drawn.elapsed().clamp(FRAME_GAP, LONGEST_FRAME_GAP);
        }
        Ok(None)
    }

    fn receive(&mut self, reports: impl Iterator<Item = Report>) -> Step {
        for report in reports {
            if let Some((slot, request)) = report.address() {
                update::receive(&mut self.state, slot, request, report.outcome);
                self.behind_since.get_or_insert_with(Instant::now);
            }
        }
        Ok(None)
    }

    fn warn(&mut self, warning: String) -> Step {
        self.state.warn(warning);
        self.behind_since.get_or_insert_with(Instant::now);
        Ok(None)
    }

    fn decode(&mut self, typed: io::Result<Vec<u8>>) -> Step {
        if typed.is_err() && terminal::is_in_background() {
            return self.take_terminal();
        }
        let inputs = self.decoder.feed(&typed?);
        self.handle(inputs)
    }

    fn time_out_decoder(&mut self) -> Step {
        let inputs = self.decoder.time_out();
        self.handle(inputs)
    }

    fn handle(&mut self, inputs: Vec<Input>) -> Step {
        self.decoder_deadline = self
            .decoder
            .patience()
            .map(|patience| Instant::now() + patience);
        for input in inputs {
            assert!(!is_fault_planted(Fault::Panic), "asked to panic");
            let effect = match input {
                Input::Key(key) => update::press(&mut self.state, key),
                Input::Paste(text) => update::paste(&mut self.state, &text),
            };
            if let Some(ending) = self.perform(effect)? {
                return Ok(Some(ending));
            }
        }
        Ok(None)
    }

    fn perform(&mut self, effect: Option<Effect>) -> Step {
        self.behind_since.get_or_insert_with(Instant::now);
        self.has_key = true;
        match effect {
            None => {}
            Some(Effect::Quit) => return Ok(Some(Ending::Quit)),
            Some(Effect::Repaint) => {
                self.state.resize(terminal::size());
                self.screen.forget();
            }
            Some(Effect::Suspend) if terminal::request_suspension() => {}
            Some(Effect::Suspend) => self.state.inform("There is no shell here to suspend to."),
            Some(Effect::Copy(text)) => self.screen.copy(&text)?,
            Some(Effect::Write {
                file,
                overwrite: false,
            }) if file.path.symlink_metadata().is_ok() => update::confirm(&mut self.state, file),
            Some(Effect::Write { file, .. }) => {
                let outcome = refuse_special(&file.path)
                    .and_then(|()| atomic::write(&file.path, &file.bytes, Durability::Synced));
                update::written(&mut self.state, &file.path, outcome);
            }
            Some(Effect::OpenTable(path, filled)) => {
                let checked =
                    refuse_special(&path).map_err(|error| reading::unreadable(&path, &error));
                update::opened_table(
                    &mut self.state,
                    checked.and_then(|()| OpenTable::read(&path, filled)),
                );
            }
            Some(Effect::Open(path)) => {
                let checked =
                    refuse_special(&path).map_err(|error| reading::unreadable(&path, &error));
                let outcome = checked.and_then(|()| case_file::read(&path));
                update::opened(&mut self.state, &path, outcome);
            }
        }
        Ok(None)
    }
}

/// Opening a pipe could block the event loop for ever.
fn refuse_special(path: &Path) -> io::Result<()> {
    if path.exists() && !path.is_file() {
        Err(io::Error::other("it is not a plain file"))
    } else {
        Ok(())
    }
}
