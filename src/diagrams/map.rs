//! How many equilibria a fluid can have, over the (α, β) plane.

use std::fmt;
use std::str::FromStr;

use super::bifurcation::{BifurcationDiagram, NARROWEST};
use crate::error::{Error, Failure};
use crate::fluid::{Fluid, Model};
use crate::sphere::case::MOST_N;
use crate::text::number::{self, quoted};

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
    fn through(values: &[f64]) -> Option<Self> {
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
        let value = |text| number::parse(text, 0.0).map_err(Error::Input);
        let (from, to, count, logarithmic) =
            match text.split(':').map(str::trim).collect::<Vec<_>>()[..] {
                [only] => (value(only)?, value(only)?, 1.0, false),
                [from, to, count] => (value(from)?, value(to)?, value(count)?, false),
                [from, to, count, log] if log.eq_ignore_ascii_case("log") => {
                    (value(from)?, value(to)?, value(count)?, true)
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

/// A grid of fluids. Its cells are counted from 0, with α changing fastest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    pub model: Model,
    pub alpha: Sweep,
    pub beta: Sweep,
}

impl Plane {
    pub fn cells(&self) -> usize {
        self.alpha.count * self.beta.count
    }

    /// The plane whose cells have these α and β, if there is one.
    pub fn through(model: Model, cells: &[[f64; 2]]) -> Option<Self> {
        let columns = cells
            .iter()
            .take_while(|[_, beta]| *beta == cells[0][1])
            .count()
            .max(1);
        let alphas: Vec<f64> = cells
            .iter()
            .take(columns)
            .map(|[alpha, _]| *alpha)
            .collect();
        let betas: Vec<f64> = cells
            .iter()
            .step_by(columns)
            .map(|[_, beta]| *beta)
            .collect();
        let plane = Self {
            model,
            alpha: Sweep::through(&alphas)?,
            beta: Sweep::through(&betas)?,
        };
        (0..plane.cells())
            .map(|cell| plane.values(cell))
            .eq(cells.iter().copied())
            .then_some(plane)
    }

    /// A cell's α and β.
    pub fn values(&self, cell: usize) -> [f64; 2] {
        [
            self.alpha.at((cell % self.alpha.count) as f64),
            self.beta.at((cell / self.alpha.count) as f64),
        ]
    }

    /// An error for a cell that is colder than the accepted range.
    pub fn fluid(&self, cell: usize) -> Result<Fluid, Error> {
        let [alpha, beta] = self.values(cell);
        Fluid::new(self.model, alpha, beta)
    }
}

/// What the map says of one fluid.
#[derive(Clone, Debug, PartialEq)]
pub struct Multiplicity {
    /// The most equilibria at any N up to 1000.
    pub most_equilibria: usize,
    /// The widest range of N with that many.
    pub window: Option<[f64; 2]>,
    /// Tc/T.
    pub temperature_ratio: Option<f64>,
    pub n_g: Option<f64>,
    pub n_m: Option<f64>,
    pub folds: Vec<f64>,
    pub transitions: Vec<f64>,
    pub complete: bool,
}

impl Multiplicity {
    pub fn of(fluid: Fluid) -> Result<Self, Failure> {
        let diagram = BifurcationDiagram::new(fluid, MOST_N)?;
        let ranges: Vec<[f64; 2]> = diagram
            .segments
            .iter()
            .map(|segment| segment.stretch.range())
            .collect();
        let count = |n: f64| {
            ranges
                .iter()
                .filter(|[least, most]| *least < n && n < *most)
                .count()
        };
        let mut ends: Vec<f64> = ranges.iter().flatten().map(|n| n.min(MOST_N)).collect();
        ends.sort_by(f64::total_cmp);
        let mut windows: Vec<(usize, [f64; 2])> = Vec::new();
        for pair in ends
            .windows(2)
            .filter(|pair| pair[1] > pair[0] * (1.0 + NARROWEST))
        {
            match (count(0.5 * (pair[0] + pair[1])), windows.last_mut()) {
                (count, Some((same, window))) if count == *same => window[1] = pair[1],
                (count, _) => windows.push((count, [pair[0], pair[1]])),
            }
        }
        let width = |window: &[f64; 2]| window[1] - window[0];
        let best = windows
            .into_iter()
            .max_by(|a, b| a.0.cmp(&b.0).then(width(&a.1).total_cmp(&width(&b.1))));
        Ok(Self {
            most_equilibria: best.map_or(0, |(count, _)| count),
            window: best.map(|(_, window)| window),
            temperature_ratio: diagram
                .phases
                .critical
                .map(|critical| critical.temperature_ratio),
            n_g: diagram.n_g,
            n_m: diagram.n_m,
            folds: diagram
                .folds()
                .map(|(_, node)| node.member.n)
                .filter(|&n| n <= MOST_N)
                .collect(),
            transitions: diagram
                .transitions
                .iter()
                .map(|crossing| crossing.n)
                .collect(),
            complete: diagram.complete,
        })
    }

    /// A short number well inside the window, or 1 where the window is all of N.
    pub fn telling_n(&self) -> Option<f64> {
        let [least, most] = self.window?;
        let middle = if most == MOST_N {
            least + 1.0
        } else {
            0.5 * (least + most)
        };
        (1..17)
            .map(|digits| number::rounded(middle, digits))
            .find(|n| (n - middle).abs() <= 0.5 * (middle - least))
    }
}
