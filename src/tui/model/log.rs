//! The solver log: bounded, and scrollable.

use std::collections::VecDeque;

const MOST_LINES: usize = 2000;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tone {
    Detail,
    Plain,
    Heading,
    Good,
    Warning,
    Error,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Message {
    pub tone: Tone,
    pub text: String,
}

#[derive(Clone, Debug, Default)]
pub struct Log {
    pub lines: VecDeque<Message>,
    /// How many lines from the end the reader is. At 0 the log follows its end.
    pub scrolled: usize,
}

impl Log {
    pub fn add(&mut self, tone: Tone, text: impl Into<String>) {
        if self.lines.len() == MOST_LINES {
            self.lines.pop_front();
        }
        self.lines.push_back(Message {
            tone,
            text: text.into(),
        });
        self.scroll(isize::from(self.scrolled > 0));
    }

    pub fn scroll(&mut self, back: isize) {
        self.scrolled = self
            .scrolled
            .saturating_add_signed(back)
            .min(self.lines.len().saturating_sub(1));
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn it_is_bounded_and_holds_the_readers_place() {
        let mut log = Log::default();
        (0..3000).for_each(|line| log.add(Tone::Plain, line.to_string()));
        log.scroll(5);
        log.add(Tone::Plain, "new");
        assert_eq!(
            (
                log.lines.len(),
                log.lines[MOST_LINES - 1 - log.scrolled].text.as_str()
            ),
            (MOST_LINES, "2994")
        );
    }
}
