//! Writing the rows of `batch` and `map`, with a label beside them if they are one shard.

use std::io::Write;
use std::path::{Path, PathBuf};
use std::time::SystemTime;

use super::exit::{Stop, say};
use super::output::{OutputArguments, Streaming, stream};
use crate::error::Error;
use crate::input::document::FORMAT_VERSION;
use crate::output::destination::plain_file;
use crate::output::record::Format;
use crate::output::shards::fingerprint::Fingerprinting;
use crate::output::shards::label::{Label, Run};
use crate::output::shards::shard::Shard;

/// `write` gives its own outcome, and what run the rows belong to if they are a shard.
pub fn write_rows<T>(
    output: &OutputArguments,
    shard: Option<Shard>,
    write: impl FnOnce(&mut dyn Write, Format) -> Result<(T, Option<Run>), Streaming>,
) -> Result<T, Stop> {
    let format = output.format_or(Format::Csv);
    let Some(shard) = shard else {
        return output
            .stream_as(format, |out| write(out, format))
            .map(|(outcome, _)| outcome);
    };
    if !output.fields().is_empty() {
        let advice = "merge needs every column of a shard, so give --fields to merge instead";
        return Err(Error::Input(advice.into()).into());
    }
    let part = part_to_label(output, format);
    let started = SystemTime::UNIX_EPOCH
        .elapsed()
        .unwrap_or_default()
        .as_secs_f64();
    let ((outcome, run), sha256) = output.stream_as(format, |out| {
        let mut out = Fingerprinting::new(out);
        Ok((write(&mut out, format)?, out.fingerprint.hexadecimal()))
    })?;
    if let Some((part, run)) = part.zip(run) {
        let label = Label {
            format_version: FORMAT_VERSION,
            shard: shard.number,
            shards: shard.count,
            started,
            sha256,
            run,
        };
        stream(Some(&Label::path_for(&part)), |out| {
            Ok(out.write_all(label.to_toml()?.as_bytes())?)
        })?;
    }
    Ok(outcome)
}

fn part_to_label(output: &OutputArguments, format: Format) -> Option<PathBuf> {
    if format != Format::Csv {
        say("merge joins only shards that are written as CSV");
        return None;
    }
    let part = plain_file(output.path().unwrap_or(Path::new("-")));
    if part.is_none() {
        say(
            "this shard gets no label, so merge cannot check it fully; write it to a file of its \
             own with --output",
        );
    }
    part
}
