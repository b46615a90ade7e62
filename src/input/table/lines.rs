//! A stream as lines of bounded length, whatever their ends and their code page.

use std::collections::VecDeque;
use std::io::{self, BufRead};

use encoding_rs::Encoding;

use crate::input::reading::MOST_BYTES;

#[derive(Clone, Debug)]
pub struct Line {
    /// Only the start, if the line is too long.
    pub bytes: Vec<u8>,
    pub too_long: bool,
}

impl Line {
    /// As UTF-8 if it is that, and otherwise in the code page.
    pub fn text(&self, code_page: &'static Encoding) -> String {
        let text = std::str::from_utf8(&self.bytes).map_or_else(
            |_| code_page.decode_without_bom_handling(&self.bytes).0,
            Into::into,
        );
        // Files that were joined keep their byte-order marks, and DOS ends a file with Ctrl-Z.
        text.trim_matches(['\u{feff}', '\u{1a}']).into()
    }
}

pub struct Lines<R> {
    source: R,
    after_return: bool,
    /// Lines that were read ahead and given back.
    waiting: VecDeque<Line>,
}

impl<R: BufRead> Lines<R> {
    pub fn new(source: R) -> Self {
        Self {
            source,
            after_return: false,
            waiting: VecDeque::new(),
        }
    }

    pub fn give_back(&mut self, lines: Vec<Line>) {
        lines
            .into_iter()
            .rev()
            .for_each(|line| self.waiting.push_front(line));
    }

    /// A line ends at `\n`, `\r` or `\r\n`.
    pub fn next(&mut self) -> io::Result<Option<Line>> {
        if let Some(line) = self.waiting.pop_front() {
            return Ok(Some(line));
        }
        let mut line = Line {
            bytes: Vec::new(),
            too_long: false,
        };
        while let buffer @ [first, ..] = self.source.fill_buf()? {
            if std::mem::take(&mut self.after_return) && *first == b'\n' {
                self.source.consume(1);
                continue;
            }
            let end = buffer.iter().position(|byte| matches!(byte, b'\n' | b'\r'));
            let part = &buffer[..end.unwrap_or(buffer.len())];
            line.too_long |= line.bytes.len() + part.len() > MOST_BYTES;
            if !line.too_long {
                line.bytes.extend(part);
            }
            let used = part.len() + usize::from(end.is_some());
            self.after_return = buffer[used - 1] == b'\r';
            self.source.consume(used);
            if end.is_some() {
                return Ok(Some(line));
            }
        }
        Ok(Some(line).filter(|line| !line.bytes.is_empty()))
    }
}
