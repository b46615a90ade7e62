//! Which rows one job does.

use std::str::FromStr;

use crate::error::Error;
use crate::text::number::quoted;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Shard {
    /// Counted from 1.
    pub number: usize,
    pub count: usize,
}

impl Shard {
    pub const WHOLE: Self = Self {
        number: 1,
        count: 1,
    };

    /// Rows, counted from 1, are dealt out in turn, so that the shards cost alike.
    pub fn holds(&self, row: usize) -> bool {
        (row - 1) % self.count == self.number - 1
    }

    /// How many it holds of this many rows.
    pub fn share_of(&self, rows: usize) -> usize {
        rows.saturating_sub(self.number - 1).div_ceil(self.count)
    }
}

impl FromStr for Shard {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self, Error> {
        let whole_number = |text: &str| text.trim().parse::<usize>().ok();
        match text
            .split_once('/')
            .and_then(|(k, m)| whole_number(k).zip(whole_number(m)))
        {
            Some((number, count)) if (1..=count).contains(&number) => Ok(Self { number, count }),
            _ => Err(Error::Input(format!(
                "{} is not K/M with K from 1 to M",
                quoted(text)
            ))),
        }
    }
}
