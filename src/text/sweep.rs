//! A range of values, as in `0:0.6:61` or `1e-9:0.3:40:log`.

use std::fmt;
use std::str::FromStr;

use super::number::{self, quoted};
use crate::error::Error;

const MOST_STEPS: usize = 1_000_000;

/// Values from one end to the other, evenly or in equal ratios.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sweep {
    pub from: f64,
    pub to: f64,
    pub count: usize,
    pub logarithmic: bool,
}

impl Sweep {
    /// The sweep with these values, if there is one.
    pub fn through(values: &[f64]) -> Option<Self> {
        let even = Self {
            from: *values.first()?,
            to: *values.last()?,
            count: values.len(),
            logarithmic: false,
        };
        let gives_them =
            |sweep: &Self| (0..sweep.count).all(|index| sweep.at(index as f64) == values[index]);
        [
            even,
            Self {
                logarithmic: true,
                ..even
            },
        ]
        .into_iter()
        .find(gives_them)
    }

    /// The value `position` steps from the start, without the last digits' noise.
    pub fn at(&self, position: f64) -> f64 {
        let share = position / (self.count.max(2) - 1) as f64;
        let value = if self.logarithmic {
            self.from * (self.to / self.from).powf(share)
        } else {
            self.from + (self.to - self.from) * share
        };
        match share {
            0.0 => self.from,
            1.0 => self.to,
            _ => number::rounded(value, 14),
        }
    }
}

impl FromStr for Sweep {
    type Err = Error;

    /// `FROM:TO:COUNT`, `FROM:TO:COUNT:log`, or one value.
    fn from_str(text: &str) -> Result<Self, Error> {
        // The Fermi gas's β goes up to a thousand, so `1,000` could mean that.
        let value = |text| number::parse(text, 1000.0).map_err(Error::Input);
        let steps = |text| number::parse(text, f64::INFINITY).map_err(Error::Input);
        let (from, to, count, logarithmic) =
            match text.split(':').map(str::trim).collect::<Vec<_>>()[..] {
                [only] => (value(only)?, value(only)?, 1.0, false),
                [from, to, count] => (value(from)?, value(to)?, steps(count)?, false),
                [from, to, count, log] if log.eq_ignore_ascii_case("log") => {
                    (value(from)?, value(to)?, steps(count)?, true)
                }
                _ => {
                    return Err(Error::Input(format!(
                        "{} is not FROM:TO:COUNT or FROM:TO:COUNT:log",
                        quoted(text)
                    )));
                }
            };
        if count.fract() != 0.0 || !(1.0..=MOST_STEPS as f64).contains(&count) {
            return Err(Error::out_of_range(
                "COUNT",
                count,
                format!("a whole number from 1 to {MOST_STEPS}"),
            ));
        }
        if logarithmic && from.min(to) <= 0.0 {
            return Err(Error::out_of_range(
                "the lower end",
                from.min(to),
                "above 0 in a logarithmic range",
            ));
        }
        Ok(Self {
            from,
            to,
            count: count as usize,
            logarithmic,
        })
    }
}

impl fmt::Display for Sweep {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let log = if self.logarithmic { ":log" } else { "" };
        write!(
            f,
            "{}:{}:{}{log}",
            number::exact(self.from),
            number::exact(self.to),
            self.count
        )
    }
}
