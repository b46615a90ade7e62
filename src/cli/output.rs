//! Where results go.

use std::io::{self, Write};
use std::path::{Path, PathBuf};

use clap::Args;

use super::exit::{Stop, is_ascii_forced, say_ignored, spelled};
use crate::error::Error;
use crate::input::reading;
use crate::output::atomic::{AtomicFile, Durability};
use crate::output::record::Format;
use crate::output::reports::fields::Fields;
use crate::output::reports::report::Report;

#[derive(Args, Default)]
#[command(next_help_heading = "Output")]
pub struct OutputArguments {
    /// table, json, csv, or ecsv for a tidy table with units [default: as the output file ends, or else table; csv for batch and map]
    #[arg(long)]
    format: Option<Format>,
    /// Write to this file, whole or not at all, instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
    /// Give CSV or ECSV with just these columns, such as eta_si,xi_si,temperature_si. Any quantity or input
    /// may be named
    #[arg(long, value_name = "NAMES")]
    fields: Option<Fields>,
}

impl OutputArguments {
    pub fn format_or(&self, default: Format) -> Format {
        let by_name = self
            .output
            .as_ref()
            .and_then(|path| path.extension()?.to_str()?.parse().ok());
        let of_fields = self.fields.as_ref().map(|_| Format::Csv);
        self.format.or(by_name).or(of_fields).unwrap_or(default)
    }

    pub fn fields(&self) -> Fields {
        self.fields.clone().unwrap_or_default()
    }

    pub fn path(&self) -> Option<&Path> {
        self.output.as_deref()
    }

    /// The same, unless its name promises a format that is not written and `--format` names none.
    pub fn checked_path(&self) -> Result<Option<&Path>, Error> {
        let unexplained = self.path().filter(|_| self.format.is_none());
        unexplained.map_or(Ok(()), check_extension)?;
        Ok(self.path())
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
        self.stream_as(format, |out| {
            Ok(report.write(out, format, &self.fields())??)
        })
    }
}

/// Another program would fail on our text under such a name. Any other name may hold text.
pub fn check_extension(path: &Path) -> Result<(), Error> {
    #[rustfmt::skip]
    const OTHER_FORMATS: [&str; 32] = [
        "fits", "fit", "fts", "hdf5", "hdf", "h5", "nc", "asdf", "vot", "xml", "html",
        "npy", "npz", "pkl", "pickle", "mat", "rds", "parquet", "feather", "xls", "xlsx", "ods",
        "svg", "png", "jpg", "pdf", "eps", "gz", "bz2", "xz", "zst", "zip",
    ];
    let extension = path.extension().unwrap_or_default().to_string_lossy();
    if !OTHER_FORMATS.contains(&extension.to_lowercase().as_str()) {
        return Ok(());
    }
    Err(Error::Input(format!(
        "{} would not be a .{extension} file. The formats are CSV (.csv), ECSV (.ecsv), JSON (.json) and a \
         table for people (such as .txt), and --plot draws SVG",
        reading::shown(path)
    )))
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
