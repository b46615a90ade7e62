//! What the event loop is asked to do.

use std::path::PathBuf;

use crate::fitting::observation::Settings;
use crate::tui::model::dialog::File;

#[derive(Clone, Debug, PartialEq)]
pub enum Effect {
    Quit,
    Suspend,
    Repaint,
    Copy(String),
    Write { file: File, overwrite: bool },
    Open(PathBuf),
    OpenTable(PathBuf, Settings),
}
