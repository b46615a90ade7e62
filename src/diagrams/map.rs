//! How many equilibria a fluid can have, over the (α, β) plane.

use super::bifurcation::{BifurcationDiagram, NARROWEST};
use crate::error::{Error, Failure};
use crate::fluid::{COLDEST, Fluid, Substance};
use crate::sphere::case::MOST_N;
use crate::sphere::medium::Medium;
use crate::text::number;
use crate::text::sweep::Sweep;

/// A grid of fluids. Its cells are counted from 0, with α changing fastest.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Plane {
    pub substance: Substance,
    pub alpha: Sweep,
    pub beta: Sweep,
}

impl Plane {
    pub fn cells(&self) -> usize {
        self.alpha.count * self.beta.count
    }

    /// The plane whose cells have these α and β, if there is one.
    pub fn through(substance: Substance, cells: &[[f64; 2]]) -> Option<Self> {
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
            substance,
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

    pub fn is_too_cold(&self, cell: usize) -> bool {
        let [alpha, beta] = self.values(cell);
        Fluid::unchecked(self.substance, alpha, beta).coldness() * COLDEST > 1.0
    }

    /// An error for a cell that is colder than the accepted range.
    pub fn fluid(&self, cell: usize) -> Result<Fluid, Error> {
        let [alpha, beta] = self.values(cell);
        Fluid::of(self.substance, alpha, beta)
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
        let diagram = BifurcationDiagram::new(Medium::alone(fluid), MOST_N)?;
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
                .map(|crossing| crossing.place)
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
