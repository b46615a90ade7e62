//! `isosphere merge`. A line-based sort would break a cell that holds a line end, and could not notice a lost shard.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::File;
use std::io;
use std::path::PathBuf;

use clap::Args;
use csv::{ByteRecord, Reader};

use super::exit::{Outcome, Status};
use super::output::stream;
use crate::error::Error;
use crate::files::record::unwrap_csv;
use crate::files::text::{shown, unreadable};

#[derive(Args)]
#[command(after_help = "Example:\n  isosphere merge part-*.csv --output results.csv")]
pub struct Arguments {
    /// The CSV output of every shard, in any order
    #[arg(required = true)]
    files: Vec<PathBuf>,
    /// Write to this file, whole or not at all, instead of standard output
    #[arg(short, long, value_name = "FILE")]
    output: Option<PathBuf>,
}

struct Part<'a> {
    path: &'a PathBuf,
    reader: Reader<File>,
    record: ByteRecord,
}

impl<'a> Part<'a> {
    /// Its first record is the header.
    fn open(path: &'a PathBuf) -> Result<Self, Error> {
        let mut reader = Reader::from_reader(File::open(path).map_err(|error| unreadable(path, &error))?);
        match reader.byte_headers().cloned() {
            Ok(record) if matches!(record.get(0), Some(b"row" | b"cell")) => Ok(Self { path, reader, record }),
            _ => Err(Error::Input(format!("{} is not the CSV output of batch or map", shown(path)))),
        }
    }

    /// Reads the next record, and gives its row's number.
    fn advance(&mut self) -> Result<Option<usize>, Error> {
        if !self.reader.read_byte_record(&mut self.record).map_err(|error| unreadable(self.path, &unwrap_csv(error)))? {
            return Ok(None);
        }
        let number = std::str::from_utf8(&self.record[0]).ok().and_then(|text| text.parse().ok());
        number.map(Some).ok_or_else(|| unreadable(self.path, &io::Error::other("a row has no number")))
    }
}

pub fn run(arguments: &Arguments) -> Outcome {
    let mut parts: Vec<Part> = arguments.files.iter().map(Part::open).collect::<Result<_, _>>()?;
    let header = parts[0].record.clone();
    if let Some(other) = parts.iter().find(|part| part.record != header) {
        return Err(
            Error::Input(format!("{} and {} have different columns", shown(parts[0].path), shown(other.path))).into()
        );
    }
    stream(arguments.output.as_deref(), |out| {
        let mut writer = csv::Writer::from_writer(out);
        writer.write_byte_record(&header).map_err(unwrap_csv)?;
        let mut queue = BinaryHeap::new();
        for (index, part) in parts.iter_mut().enumerate() {
            queue.extend(part.advance()?.map(|number| Reverse((number, index))));
        }
        let mut last = (0, usize::MAX);
        while let Some(Reverse(next @ (number, index))) = queue.pop() {
            if next != last && number != last.0 + 1 {
                let fault = if number <= last.0 {
                    format!("row {number} is in two files")
                } else {
                    format!("row {} is missing", last.0 + 1)
                };
                return Err(Error::Input(format!("{fault}: give each shard of one run once")).into());
            }
            writer.write_byte_record(&parts[index].record).map_err(unwrap_csv)?;
            queue.extend(parts[index].advance()?.map(|number| Reverse((number, index))));
            last = next;
        }
        Ok(writer.flush()?)
    })?;
    Ok(Status::Answered)
}
