//! What the event loop is asked to do.

use std::path::PathBuf;

use crate::tui::model::dialog::File;
use crate::tui::model::measured::Filled;

#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    Quit,
    Suspend,
    Repaint,
    Copy(String),
    Write { file: File, overwrite: bool },
    Open(PathBuf),
    OpenTable(PathBuf, Filled),
}
