//! Saves the session as it changes, on a thread of its own, since a home directory can be slow.

use std::io;
use std::sync::mpsc::{self, Receiver, RecvTimeoutError, Sender};
use std::thread;
use std::time::Duration;

use tokio::sync::mpsc::{UnboundedReceiver, unbounded_channel};

use crate::files::session::{Session, Store};
use crate::files::text::reason;

/// Each save waits this long, so that the solve comes first and a held key does not cost a write a step.
const PAUSE: Duration = Duration::from_millis(60);
/// The dashboard must end within a second of losing its link.
const LONGEST_WAIT: Duration = Duration::from_millis(700);

pub struct Saver {
    last: Option<Session>,
    sessions: Sender<Session>,
    /// Closes when the thread ends.
    ended: Receiver<()>,
}

impl Saver {
    /// `already_saved` is not written unless something changes. The receiver gives warnings, each once.
    pub fn start(already_saved: Option<Session>) -> io::Result<(Self, UnboundedReceiver<String>)> {
        let ((sessions, queue), (alive, ended), (warn, warnings)) =
            (mpsc::channel::<Session>(), mpsc::channel(), unbounded_channel());
        thread::Builder::new().name("saver".into()).spawn(move || {
            let (_alive, mut store, mut warned) = (alive, Store::new(), false);
            if store.as_mut().is_some_and(Store::is_shared) {
                let _ = warn.send("Another dashboard is open: --resume will bring back whichever changed last.".into());
            }
            while let Ok(first) = queue.recv() {
                thread::sleep(PAUSE);
                let newest = queue.try_iter().last().unwrap_or(first);
                let outcome = store
                    .as_ref()
                    .map_or(Err(io::Error::other("there is no home directory")), |store| store.save(&newest));
                if let Some(error) = outcome.err().filter(|_| !std::mem::replace(&mut warned, true)) {
                    let _ = warn.send(format!("Cannot save the state for --resume: {}.", reason(&error)));
                }
            }
        })?;
        Ok((Self { last: already_saved, sessions, ended }, warnings))
    }

    pub fn follow(&mut self, session: Session) {
        if self.last.as_ref() != Some(&session) {
            // The thread ends only after this sender is gone.
            let _ = self.sessions.send(self.last.insert(session).clone());
        }
    }

    /// Waits for the last save, and says whether it ended in time.
    pub fn finish(self) -> bool {
        drop(self.sessions);
        self.ended.recv_timeout(LONGEST_WAIT) != Err(RecvTimeoutError::Timeout)
    }
}
