//! The file that a chart goes to.

use std::path::{Path, PathBuf};

use super::exit::Stop;
use super::output::write_file;
use crate::error::Error;
use crate::figures::figure::Figure;
use crate::input::reading;
use crate::output::svg;

pub fn svg_path(text: &str) -> Result<PathBuf, Error> {
    let path = PathBuf::from(text);
    match path
        .extension()
        .filter(|extension| !extension.eq_ignore_ascii_case("svg"))
    {
        Some(_) => Err(Error::Input(format!(
            "{} would hold an SVG image: end its name in .svg",
            reading::shown(&path)
        ))),
        None => Ok(path),
    }
}

pub fn write_plot(path: &Path, figure: &Figure, caption: &str) -> Result<(), Stop> {
    write_file(path, &svg::render(figure, caption))
}
