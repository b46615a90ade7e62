//! The rows of `batch`'s table in chunks, read ahead on a thread of their own if there is one.

use std::io::{self, BufRead};
use std::sync::mpsc::{Receiver, RecvTimeoutError, SyncSender, sync_channel};
use std::time::Duration;

use crate::input::case_table::{CaseTable, Row};
use crate::input::key::Key;
use crate::input::reading::MOST_BYTES;
use crate::output::reports::batch::input_cells;
use crate::output::shards::fingerprint::Fingerprint;
use crate::output::shards::shard::Shard;
use crate::system::threads;

/// When input pauses this long, as from a pipe, the rows so far are solved without waiting for
/// more.
const PAUSE: Duration = Duration::from_millis(50);
/// Enough to keep the solvers busy. A row can be a megabyte long, so more would cost memory.
const ROWS_READ_AHEAD: usize = 64;
const MOST_BYTES_IN_A_CHUNK: usize = 4 * MOST_BYTES;

/// What is known once the whole table has been read.
pub struct Summary {
    /// Of all shards.
    pub rows: usize,
    /// Worked out only for a shard.
    pub input_sha256: Option<String>,
    pub remarks: Vec<String>,
}

enum Item {
    Row(Box<Row>),
    End(Summary),
}

struct Reader<R> {
    table: CaseTable<R>,
    shard: Option<Shard>,
    rows: usize,
    input: Fingerprint,
}

impl<R: BufRead> Reader<R> {
    fn next(&mut self) -> io::Result<Item> {
        while let Some(row) = self.table.next_row()? {
            self.rows = row.number;
            if self.shard.is_some() {
                self.input.add_row(input_cells(
                    &row,
                    self.table.has(Key::WallPressure) || self.table.has(Key::WallDensity),
                ));
            }
            if self.shard.is_none_or(|shard| shard.holds(row.number)) {
                return Ok(Item::Row(row.into()));
            }
        }
        let input_sha256 = self.shard.map(|_| self.input.clone().hexadecimal());
        Ok(Item::End(Summary {
            rows: self.rows,
            input_sha256,
            remarks: self.table.remarks(),
        }))
    }

    fn send_all(mut self, sender: &SyncSender<io::Result<Item>>) {
        let mut has_more = true;
        while has_more {
            let item = self.next();
            has_more = matches!(item, Ok(Item::Row(_)));
            has_more &= sender.send(item).is_ok();
        }
    }
}

enum Source<R> {
    Thread(Receiver<io::Result<Item>>),
    Direct(Box<Reader<R>>),
}

pub struct Feed<R> {
    source: Source<R>,
    summary: Option<Summary>,
}

impl<R: BufRead + Send + 'static> Feed<R> {
    /// A thread is of use only if the input can pause, or other threads would wait for it.
    pub fn start(table: CaseTable<R>, shard: Option<Shard>, reads_ahead: bool) -> Self {
        let reader = Reader {
            table,
            shard,
            rows: 0,
            input: Fingerprint::default(),
        };
        let (sender, receiver) = sync_channel(ROWS_READ_AHEAD);
        let handed_over = match reads_ahead {
            true => threads::hand_over("reader", reader, move |reader| reader.send_all(&sender)),
            false => Err(reader),
        };
        let source = match handed_over {
            Ok(()) => Source::Thread(receiver),
            Err(reader) => Source::Direct(Box::new(reader)),
        };
        Self {
            source,
            summary: None,
        }
    }
}

impl<R: BufRead> Feed<R> {
    /// At most this many rows, or `None` after the last.
    pub fn next_chunk(&mut self, most_rows: usize) -> io::Result<Option<Vec<Row>>> {
        let mut chunk = Vec::new();
        let mut bytes = 0;
        while self.summary.is_none() && chunk.len() < most_rows && bytes <= MOST_BYTES_IN_A_CHUNK {
            let item = match &mut self.source {
                Source::Direct(reader) => reader.next()?,
                Source::Thread(items) if chunk.is_empty() => {
                    items.recv().map_err(io::Error::other)??
                }
                Source::Thread(items) => match items.recv_timeout(PAUSE) {
                    Err(RecvTimeoutError::Timeout) => break,
                    item => item.map_err(io::Error::other)??,
                },
            };
            match item {
                Item::Row(row) => {
                    bytes += row
                        .carried
                        .iter()
                        .chain(&row.given)
                        .map(|cell| cell.len() + size_of::<String>())
                        .sum::<usize>();
                    chunk.push(*row);
                }
                Item::End(summary) => self.summary = Some(summary),
            }
        }
        Ok(Some(chunk).filter(|chunk| !chunk.is_empty()))
    }

    pub fn summary(&mut self) -> io::Result<Summary> {
        self.summary
            .take()
            .ok_or_else(|| io::Error::other("it was not read to its end"))
    }
}
