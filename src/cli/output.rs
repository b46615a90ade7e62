//! Where results and plots go.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::exit::{Stop, is_ascii_forced, say, say_ignored, spelled};
use crate::error::Error;
use crate::figures::figure::{Figure, Viewport};
use crate::figures::units::Units;
use crate::input::reading;
use crate::output::atomic::{AtomicFile, Durability};
use crate::output::record::Format;
use crate::output::reports::report::{PURE_NUMBERS, Report};
use crate::output::svg;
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
        let by_name = self
            .output
            .as_ref()
            .and_then(|path| path.extension()?.to_str()?.parse().ok());
        self.format.or(by_name).unwrap_or(default)
    }

    pub fn path(&self) -> Option<&Path> {
        self.output.as_deref()
    }

    /// Writes in the chosen format. A table is for people, so it keeps to what their terminal can
    /// show.
    pub fn stream_as<T>(
        &self,
        format: Format,
        write: impl FnOnce(&mut dyn Write) -> Result<T, Streaming>,
    ) -> Result<T, Stop> {
        if format != Format::Table {
            warn_if_ascii_is_forced();
        }
        stream(self.output.as_deref(), |out| match format {
            Format::Table => write(&mut Spelled(out)),
            _ => write(out),
        })
    }

    pub fn report(&self, report: &dyn Report) -> Result<(), Stop> {
        let format = self.format_or(Format::Table);
        self.stream_as(format, |out| Ok(report.write(out, format)?))
    }
}

pub fn warn_if_ascii_is_forced() {
    if is_ascii_forced() {
        say_ignored("--ascii", "on CSV and JSON, which are always UTF-8");
    }
}

/// Spells out what is written to it, which must be whole characters.
struct Spelled<'a>(&'a mut dyn Write);

impl Write for Spelled<'_> {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.0
            .write_all(spelled(&String::from_utf8_lossy(bytes)).as_bytes())?;
        Ok(bytes.len())
    }

    fn flush(&mut self) -> io::Result<()> {
        self.0.flush()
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
pub fn stream<T>(
    path: Option<&Path>,
    write: impl FnOnce(&mut dyn Write) -> Result<T, Streaming>,
) -> Result<T, Stop> {
    let path = path.unwrap_or(Path::new("-"));
    let attempt = || {
        let mut file = AtomicFile::create(path)?;
        let outcome = write(&mut file)?;
        file.commit(Durability::Synced)?;
        Ok(outcome)
    };
    attempt().map_err(|failure| match failure {
        Streaming::Write(error) if path == Path::new("-") => Stop::unwritable("the output", &error),
        Streaming::Write(error) => Stop::unwritable(&reading::shown(path), &error),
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
    /// Show the table and the chart in SI units; needs a real gas
    #[arg(long)]
    si: bool,
}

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

pub fn units(in_si: bool, scenario: &Scenario) -> Result<Units, Error> {
    if in_si && scenario.physical.is_none() {
        return Err(Error::Input(
            "--si needs a case in real units: give --gas, --temperature and the size".into(),
        ));
    }
    Ok(Units {
        physical: scenario.physical.filter(|_| in_si),
        n: scenario.case.n,
    })
}

impl PlotArguments {
    pub fn path(&self) -> Option<&Path> {
        self.plot.as_deref()
    }

    pub fn units(&self, scenario: &Scenario, output: &OutputArguments) -> Result<Units, Error> {
        let units = units(self.si, scenario)?;
        if self.si && output.format_or(Format::Table) != Format::Table {
            say(&format!("--si is for tables and charts. {PURE_NUMBERS}"));
        }
        Ok(units)
    }

    /// What to plot: the value of `--quantity`, or the default.
    pub fn quantity<T: Default>(&self, given: Option<T>) -> T {
        if given.is_some() && self.plot.is_none() {
            say_ignored("--quantity", "without --plot");
        }
        given.unwrap_or_default()
    }

    /// A case without an equilibrium gets an empty chart, so that no older file stays in its place.
    pub fn draw(
        &self,
        caption: &str,
        figure: impl FnOnce(&Viewport) -> Option<Figure>,
    ) -> Result<(), Stop> {
        let Some(path) = &self.plot else {
            return Ok(());
        };
        let viewport = Viewport {
            log_x: self.log_x.then_some(true),
            log_y: self.log_y.then_some(true),
            ..Viewport::default()
        };
        let figure = figure(&viewport).unwrap_or_else(|| Figure::empty("no equilibrium"));
        for (flag, is_given, axis) in [
            ("--log-x", self.log_x, &figure.x),
            ("--log-y", self.log_y, &figure.y),
        ] {
            if is_given && !axis.scale.log {
                say_ignored(flag, "where no value on that axis is positive");
            }
        }
        write_plot(path, &figure, caption)
    }
}
