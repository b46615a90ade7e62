//! Where results and plots go.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::exit::{Stop, spelled};
use crate::error::Error;
use crate::figures::figure::{Figure, Viewport};
use crate::figures::units::Units;
use crate::files::atomic::{AtomicFile, Durability};
use crate::files::record::Format;
use crate::files::reports::report::Report;
use crate::files::{svg, text};
use crate::sphere::physical::Scenario;

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct OutputArguments {
    /// table, json or csv [default: as the output file ends, or else table; csv for batch and map]
    #[arg(long)]
    format: Option<Format>,
    /// Write to this file, whole or not at all, instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

impl OutputArguments {
    pub fn format_or(&self, default: Format) -> Format {
        let by_name = self.output.as_ref().and_then(|path| path.extension()?.to_str()?.parse().ok());
        self.format.or(by_name).unwrap_or(default)
    }

    pub fn replaces(&self, input: &Path) -> bool {
        let real = |path: &Path| path.canonicalize().ok().filter(|path| path.is_file());
        real(input).is_some_and(|input| self.output.as_deref().and_then(real) == Some(input))
    }

    pub fn stream<T>(&self, write: impl FnOnce(&mut dyn Write) -> Result<T, Streaming>) -> Result<T, Stop> {
        stream(self.output.as_deref(), write)
    }

    pub fn report(&self, report: &dyn Report) -> Result<(), Stop> {
        self.stream(|out| match self.format_or(Format::Table) {
            Format::Table => Ok(out.write_all(spelled(&report.text()).as_bytes())?),
            format => Ok(report.write(out, format)?),
        })
    }
}

/// What can interrupt a stream of results.
pub enum Streaming {
    Write(io::Error),
    Other(Error),
}

impl From<io::Error> for Streaming {
    fn from(error: io::Error) -> Self {
        Self::Write(error)
    }
}

impl From<Error> for Streaming {
    fn from(error: Error) -> Self {
        Self::Other(error)
    }
}

/// Writes to a file, which appears only if all went well, or else to standard output.
pub fn stream<T>(path: Option<&Path>, write: impl FnOnce(&mut dyn Write) -> Result<T, Streaming>) -> Result<T, Stop> {
    let path = path.unwrap_or(Path::new("-"));
    let attempt = || {
        let mut file = AtomicFile::create(path)?;
        let outcome = write(&mut file)?;
        file.commit(Durability::Synced)?;
        Ok(outcome)
    };
    attempt().map_err(|failure| match failure {
        Streaming::Write(error) if path == Path::new("-") => Stop::unwritable("the output", &error),
        Streaming::Write(error) => Stop::unwritable(&text::shown(path), &error),
        Streaming::Other(error) => error.into(),
    })
}

pub fn write_file(path: &Path, content: &str) -> Result<(), Stop> {
    stream(Some(path), |out| Ok(out.write_all(content.as_bytes())?))
}

#[derive(Args)]
#[command(next_help_heading = "Output")]
pub struct PlotArguments {
    /// Also draw a chart
    #[arg(long, value_name = "FILE.svg", value_parser = svg_path)]
    plot: Option<PathBuf>,
    /// Give the chart a logarithmic x axis
    #[arg(long, requires = "plot")]
    log_x: bool,
    /// Give the chart a logarithmic y axis
    #[arg(long, requires = "plot")]
    log_y: bool,
    /// Show the chart, and solve's table, in SI units; needs a real gas
    #[arg(long)]
    si: bool,
}

pub fn svg_path(text: &str) -> Result<PathBuf, Error> {
    let path = PathBuf::from(text);
    match path.extension().filter(|extension| !extension.eq_ignore_ascii_case("svg")) {
        Some(_) => Err(Error::Input(format!("{} would hold an SVG image: end its name in .svg", text::shown(&path)))),
        None => Ok(path),
    }
}

pub fn write_plot(path: &Path, figure: &Figure, caption: &str) -> Result<(), Stop> {
    write_file(path, &svg::render(figure, caption))
}

pub fn units(in_si: bool, scenario: &Scenario) -> Result<Units, Error> {
    if in_si && scenario.physical.is_none() {
        return Err(Error::Input("--si needs a case in real units: give --gas, --temperature and the size".into()));
    }
    Ok(Units { physical: scenario.physical.filter(|_| in_si), n: scenario.case.n })
}

impl PlotArguments {
    pub fn units(&self, scenario: &Scenario) -> Result<Units, Error> {
        units(self.si, scenario)
    }

    /// A case without an equilibrium gets an empty chart, so that no older file stays in its place.
    pub fn draw(&self, caption: &str, figure: impl FnOnce(&Viewport) -> Option<Figure>) -> Result<(), Stop> {
        let viewport =
            Viewport { log_x: self.log_x.then_some(true), log_y: self.log_y.then_some(true), ..Viewport::default() };
        self.plot.as_ref().map_or(Ok(()), |path| {
            write_plot(path, &figure(&viewport).unwrap_or_else(|| Figure::empty("no equilibrium")), caption)
        })
    }
}
