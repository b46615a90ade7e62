//! One part's file, and the rows of several in the order of the input.
//!
//! A line-based sort would break a cell that holds a line end.

use std::cmp::Reverse;
use std::collections::BinaryHeap;
use std::fs::{File, Metadata};
use std::io::{self, Read};
use std::os::unix::fs::{FileExt, MetadataExt};
use std::path::{Path, PathBuf};

use csv::{ByteRecord, Reader};

use super::fingerprint::Fingerprinting;
use super::label::Label;
use super::shard::Shard;
use crate::error::Error;
use crate::input::reading::{shown, unreadable};
use crate::output::sheet::unwrap_csv;

pub struct Part {
    pub path: PathBuf,
    content: Content,
    pub header: ByteRecord,
    /// `None` for a part from the first release, or one that was parted from its label.
    pub label: Option<Label>,
    /// Whether it is the very file that its label was written for.
    pub matches_label: bool,
    /// The numbers of its first two rows, as far as it has them.
    first_rows: Vec<usize>,
    pub rows: usize,
}

enum Content {
    /// Opened anew for each read, since there may be more parts than a process can have open.
    File(Metadata),
    /// A pipe can be read only once.
    CopyOfStream(File),
}

impl Part {
    pub fn inspect(path: &Path) -> Result<Self, Error> {
        let refuse = |error: io::Error| unreadable(path, &error);
        let (content, sha256) = Content::open(path).map_err(refuse)?;
        let not_ours = || {
            Error::Input(format!(
                "{} is not the CSV output of batch or map",
                shown(path)
            ))
        };
        let header = content
            .reader(path)
            .byte_headers()
            .map_err(|_| not_ours())?
            .clone();
        if !matches!(header.get(0), Some(b"row" | b"cell")) {
            return Err(not_ours());
        }
        let label = Label::read(path)?;
        let matches_label = label.as_ref().is_none_or(|label| label.sha256 == sha256);
        let mut cursor = Cursor {
            path,
            reader: content.reader(path),
            record: ByteRecord::new(),
        };
        let mut first_rows = Vec::new();
        let mut rows = 0;
        let mut last = None;
        while let Some(number) = cursor.advance()? {
            if last.replace(number) != Some(number) {
                rows += 1;
                first_rows.extend((rows <= 2).then_some(number));
            }
        }
        Ok(Self {
            path: path.into(),
            content,
            header,
            label,
            matches_label,
            first_rows,
            rows,
        })
    }

    pub fn name(&self) -> String {
        shown(&self.path)
    }

    /// By its label, or else by the numbers of its rows.
    pub fn shard_count(&self) -> Option<usize> {
        match (&self.label, &self.first_rows[..]) {
            (Some(label), _) => Some(label.shards),
            (None, &[first, second]) => second.checked_sub(first),
            (None, _) => None,
        }
    }

    /// Which of `count` shards it is, if it can be one of them.
    pub fn shard_among(&self, count: usize) -> Option<Shard> {
        let number = self
            .label
            .as_ref()
            .map(|label| label.shard)
            .or(self.first_rows.first().copied())?;
        let is_possible =
            (1..=count).contains(&number) && self.shard_count().is_none_or(|own| own == count);
        is_possible.then_some(Shard { number, count })
    }
}

impl Content {
    /// Also gives its SHA-256 sum.
    fn open(path: &Path) -> io::Result<(Self, String)> {
        let mut file = File::open(path)?;
        let metadata = file.metadata()?;
        let content = if metadata.is_file() {
            Self::File(metadata)
        } else {
            let mut copy = tempfile::tempfile()?;
            io::copy(&mut file, &mut copy)?;
            Self::CopyOfStream(copy)
        };
        let mut sum = Fingerprinting::new(io::sink());
        io::copy(
            &mut Bytes {
                path,
                content: &content,
                offset: 0,
            },
            &mut sum,
        )?;
        Ok((content, sum.fingerprint.hexadecimal()))
    }

    fn reader<'a>(&'a self, path: &'a Path) -> Reader<Bytes<'a>> {
        Reader::from_reader(Bytes {
            path,
            content: self,
            offset: 0,
        })
    }
}

struct Bytes<'a> {
    path: &'a Path,
    content: &'a Content,
    offset: u64,
}

impl Read for Bytes<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = match self.content {
            Content::CopyOfStream(copy) => copy.read_at(buffer, self.offset)?,
            Content::File(at_first) => {
                let file = File::open(self.path)?;
                let version = |file: &Metadata| (file.ino(), file.len(), file.modified().ok());
                if version(&file.metadata()?) != version(at_first) {
                    return Err(io::Error::other(
                        "it has just changed; wait until its job has ended",
                    ));
                }
                file.read_at(buffer, self.offset)?
            }
        };
        self.offset += count as u64;
        Ok(count)
    }
}

struct Cursor<'a> {
    path: &'a Path,
    reader: Reader<Bytes<'a>>,
    record: ByteRecord,
}

impl Cursor<'_> {
    /// Reads the next record, and gives its row's number.
    fn advance(&mut self) -> Result<Option<usize>, Error> {
        let refuse = |error: io::Error| unreadable(self.path, &error);
        if !self
            .reader
            .read_byte_record(&mut self.record)
            .map_err(|error| refuse(unwrap_csv(error)))?
        {
            return Ok(None);
        }
        let number = std::str::from_utf8(&self.record[0])
            .ok()
            .and_then(|text| text.parse().ok());
        number
            .map(Some)
            .ok_or_else(|| refuse(io::Error::other("a row has no number")))
    }
}

/// Where a record comes from.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Origin {
    /// The input's row, which has a record for each of its equilibria.
    pub row: usize,
    /// An index into the parts.
    pub part: usize,
}

/// Visits the records of all parts, by rising row.
pub fn interleave<E: From<Error>>(
    parts: &[Part],
    mut visit: impl FnMut(Origin, &ByteRecord) -> Result<(), E>,
) -> Result<(), E> {
    let mut cursors = Vec::new();
    let mut queue = BinaryHeap::new();
    for (index, Part { path, content, .. }) in parts.iter().enumerate() {
        let mut cursor = Cursor {
            path,
            reader: content.reader(path),
            record: ByteRecord::new(),
        };
        queue.extend(
            cursor
                .advance()?
                .map(|row| Reverse(Origin { row, part: index })),
        );
        cursors.push(cursor);
    }
    while let Some(Reverse(origin)) = queue.pop() {
        let cursor = &mut cursors[origin.part];
        visit(origin, &cursor.record)?;
        queue.extend(
            cursor
                .advance()?
                .map(|row| Reverse(Origin { row, ..origin })),
        );
    }
    Ok(())
}
