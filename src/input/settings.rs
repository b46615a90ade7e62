//! The dashboard's settings file.

use std::io::ErrorKind;
use std::path::PathBuf;

use super::document::{self, Entry};
use super::folders;
use super::key::{Group, Key};
use super::partial_case::PartialCase;
use super::reading::is_absent;
use crate::error::Error;
use crate::schemes::options::Options;

#[derive(Clone, Copy)]
enum Setting {
    Theme,
    Glyphs,
    Solver(Key),
}

fn known() -> Vec<(&'static [&'static str], Setting)> {
    let own: [(&[&str], _); 2] = [(&["theme"], Setting::Theme), (&["glyphs"], Setting::Glyphs)];
    let solver =
        Key::of_groups(&[Group::Solver]).map(|key| (key.entry().names, Setting::Solver(key)));
    own.into_iter().chain(solver).collect()
}

/// What only the terminal code can judge is kept as entries, so that its errors still name their
/// lines.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub theme: Option<Entry>,
    pub glyphs: Option<Entry>,
    pub options: Options,
    pub keys: Vec<Entry>,
}

pub fn path() -> Option<PathBuf> {
    Some(folders::config()?.join("settings.toml"))
}

impl Settings {
    /// The user's settings, or the defaults if there is no file.
    pub fn load() -> Result<Self, Error> {
        let Some(path) = path() else {
            return Ok(Self::default());
        };
        match std::fs::metadata(&path) {
            // After `su`, HOME can name a folder that is someone else's.
            Err(error) if is_absent(&error) || error.kind() == ErrorKind::PermissionDenied => {
                Ok(Self::default())
            }
            _ => Self::from_entries(document::read(&path)?),
        }
    }

    pub fn from_entries(entries: Vec<Entry>) -> Result<Self, Error> {
        let mut settings = Self::default();
        let mut solver = PartialCase::default();
        for entry in entries {
            entry.expect_section(&["keys"])?;
            if entry.section.is_some() {
                settings.keys.push(entry);
                continue;
            }
            match entry.key_among(&known())? {
                Setting::Theme => settings.theme = Some(entry),
                Setting::Glyphs => settings.glyphs = Some(entry),
                Setting::Solver(key) => entry.read(|text| solver.set(key, text))?,
            }
        }
        Ok(Self {
            options: solver.options(Options::default()),
            ..settings
        })
    }
}
