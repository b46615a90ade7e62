//! The file that holds the dashboard's saved state.

use std::fs::{self, DirBuilder, File, Permissions, TryLockError};
use std::io;
use std::os::unix::fs::{DirBuilderExt, PermissionsExt};
use std::path::PathBuf;
use std::time::Duration;

use super::atomic::{self, Durability};
use super::session::Session;
use crate::error::Error;
use crate::input::{folders, reading};
use crate::system::faults::{Fault, is_fault_planted};

/// What someone is working on is nobody else's business on a shared node.
const PRIVATE: u32 = 0o700;

pub struct Store {
    folder: PathBuf,
    /// Held while this dashboard runs, so that a second one can tell.
    lock: Option<File>,
    /// The file could not be read. It may be perfectly good, so the first save must not replace it.
    holds_unread_state: bool,
}

impl Store {
    pub fn new() -> Option<Self> {
        Some(Self {
            folder: folders::state()?,
            lock: None,
            holds_unread_state: false,
        })
    }

    fn path(&self) -> PathBuf {
        self.folder.join("session.toml")
    }

    /// `None` if nothing was saved. Only a file that was read, and made no sense, is set aside as
    /// damaged.
    pub fn load(&mut self) -> Result<Option<Session>, Error> {
        let path = self.path();
        let bytes = match reading::read_bytes(&path) {
            Ok(bytes) => bytes,
            Err(error) if reading::is_absent(&error) => return Ok(None),
            Err(error) => {
                self.holds_unread_state = true;
                return Err(Error::Input(format!(
                    "Cannot read the saved state: {}. Quit and --resume again; a change moves it \
                     to session.unread.",
                    reading::reason(&error)
                )));
            }
        };
        let content =
            reading::decode_small(&bytes).map_err(|error| Error::Input(reading::reason(&error)));
        content
            .and_then(|content| Session::parse(&content))
            .map(Some)
            .map_err(|error| {
                let is_kept = fs::rename(&path, path.with_extension("damaged")).is_ok();
                let kept = if is_kept {
                    "; kept as session.damaged"
                } else {
                    ""
                };
                Error::Input(format!("The saved state is damaged{kept}: {error}"))
            })
    }

    /// What was saved, if it can be read. It moves no file, and reports no fault.
    pub fn peek(&self) -> Option<Session> {
        let bytes = reading::read_bytes(&self.path()).ok()?;
        Session::parse(&reading::decode_small(&bytes).ok()?).ok()
    }

    fn make_folder(&self) -> io::Result<()> {
        DirBuilder::new()
            .recursive(true)
            .mode(PRIVATE)
            .create(&self.folder)
    }

    /// Whether another dashboard is saving to the same file. A file system without locks says no.
    pub fn is_shared(&mut self) -> bool {
        self.lock = self
            .make_folder()
            .and_then(|()| File::create(self.folder.join("session.lock")))
            .ok();
        // The folder may be older than this rule.
        let _ = fs::set_permissions(&self.folder, Permissions::from_mode(PRIVATE));
        self.lock
            .as_ref()
            .is_some_and(|file| matches!(file.try_lock(), Err(TryLockError::WouldBlock)))
    }

    pub fn save(&mut self, session: &Session) -> io::Result<()> {
        while is_fault_planted(Fault::StalledSave) && self.folder.join("stall").exists() {
            std::thread::sleep(Duration::from_millis(10));
        }
        let path = self.path();
        self.make_folder()?;
        if self.holds_unread_state {
            match fs::rename(&path, path.with_extension("unread")) {
                Err(error) if !reading::is_absent(&error) => return Err(error),
                _ => self.holds_unread_state = false,
            }
        }
        atomic::write(&path, session.to_toml()?.as_bytes(), Durability::Cached)
    }
}
