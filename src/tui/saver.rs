//! Saves the session as it changes, on a thread of its own, since a home directory can be slow.

use std::io;
use std::sync::mpsc::{self, Receiver, Sender};
use std::time::Duration;

use tokio::sync::mpsc::{UnboundedReceiver, UnboundedSender, unbounded_channel};
use tokio::sync::oneshot;

use crate::input::reading::reason;
use crate::output::session::Session;
use crate::output::store::Store;
use crate::system::threads;

/// Each save waits this long, so that the solve comes first and a held key does not cost a write a
/// step.
const PAUSE: Duration = Duration::from_millis(60);

pub struct Saver {
    last: Option<Session>,
    sessions: Sender<Session>,
    /// Here only if the node has no thread to spare, so that the event loop must write by itself.
    writer: Option<Writer>,
    writer_ended: oneshot::Receiver<()>,
}

struct Writer {
    store: Option<Store>,
    sessions: Receiver<Session>,
    warnings: UnboundedSender<String>,
    has_failed: bool,
    /// Dropping it tells the saver.
    _alive: oneshot::Sender<()>,
}

impl Saver {
    /// `already_saved` is not written unless something changes. The receiver gives warnings, each
    /// once.
    pub fn start(
        store: Option<Store>,
        already_saved: Option<Session>,
    ) -> (Self, UnboundedReceiver<String>) {
        let (sessions, queue) = mpsc::channel();
        let (alive, writer_ended) = oneshot::channel();
        let (warn, warnings) = unbounded_channel();
        let writer = Writer {
            store,
            sessions: queue,
            warnings: warn,
            has_failed: false,
            _alive: alive,
        };
        let mut writer = threads::hand_over("saver", writer, Writer::serve).err();
        if let Some(writer) = &mut writer {
            writer.look_for_another_dashboard();
        }
        (
            Self {
                last: already_saved,
                sessions,
                writer,
                writer_ended,
            },
            warnings,
        )
    }

    pub fn follow(&mut self, session: Session) {
        if self.last.as_ref() == Some(&session) {
            return;
        }
        match &mut self.writer {
            Some(writer) => writer.save(&session),
            // The thread ends only after this sender is gone.
            None => drop(self.sessions.send(session.clone())),
        }
        self.last = Some(session);
    }

    /// Waits for the last save.
    pub async fn finish(self) {
        drop(self.sessions);
        drop(self.writer);
        let _ = self.writer_ended.await;
    }
}

impl Writer {
    fn serve(mut self) {
        self.look_for_another_dashboard();
        while let Ok(first) = self.sessions.recv() {
            std::thread::sleep(PAUSE);
            let newest = self.sessions.try_iter().last().unwrap_or(first);
            self.save(&newest);
        }
    }

    fn look_for_another_dashboard(&mut self) {
        if self.store.as_mut().is_some_and(Store::is_shared) {
            let _ = self.warnings.send(
                "Another dashboard is open: --resume will bring back whichever changed last."
                    .into(),
            );
        }
    }

    fn save(&mut self, session: &Session) {
        let outcome = match &mut self.store {
            Some(store) => store.save(session),
            None => Err(io::Error::other("there is no home directory")),
        };
        if let Err(error) = outcome
            && !std::mem::replace(&mut self.has_failed, true)
        {
            let _ = self.warnings.send(format!(
                "Cannot save the state for --resume: {}.",
                reason(&error)
            ));
        }
    }
}
