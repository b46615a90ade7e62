//! The part of the (α, β) plane that the Map view shows, and the cells known so far.

use std::collections::HashMap;

use crate::diagrams::map::{Multiplicity, Plane};
use crate::error::Error;
use crate::fluid::{Fluid, Substance};
use crate::text::number::rounded;
use crate::text::sweep::Sweep;

/// Past T/Tc = 0.05 at any β, for every built-in model.
const MOST_ALPHA: f64 = 300.0;
const MOST_ZOOM: i32 = 10;
/// Past this many, the cells that are out of sight are forgotten.
const MOST_REMEMBERED: usize = 40_000;

#[derive(Clone, Debug)]
pub struct MapWindow {
    substance: Substance,
    zoom: i32,
    pub log_beta: bool,
    /// In steps from the corner of the whole plane, as α and β.
    cursor: [i64; 2],
    origin: [i64; 2],
    counts: [i64; 2],
    pub is_stopped: bool,
    pub plane: Plane,
    /// `None` outside the accepted range.
    fluids: Vec<Option<Fluid>>,
    known: HashMap<[u64; 2], Result<Multiplicity, Error>>,
}

fn key(fluid: &Fluid) -> [u64; 2] {
    [fluid.alpha.to_bits(), fluid.beta.to_bits()]
}

impl Default for MapWindow {
    fn default() -> Self {
        let substance = Substance::VAN_DER_WAALS;
        let nothing = Sweep {
            from: 0.0,
            to: 0.0,
            count: 1,
            logarithmic: false,
        };
        let plane = Plane {
            substance,
            alpha: nothing,
            beta: nothing,
        };
        Self {
            substance,
            zoom: 0,
            log_beta: false,
            cursor: [0; 2],
            origin: [0; 2],
            counts: [0; 2],
            is_stopped: false,
            plane,
            fluids: Vec::new(),
            known: HashMap::new(),
        }
    }
}

impl MapWindow {
    fn steps(&self) -> [f64; 2] {
        // About 17 rows up to the β at which the mean density is the critical one.
        let critical_beta = self
            .substance
            .critical()
            .map_or(1.0 / 3.0, |critical| critical.y);
        let beta = if self.log_beta {
            0.5
        } else {
            rounded(0.06 * critical_beta, 1)
        };
        [0.025, beta].map(|step| step * 0.5f64.powi(self.zoom))
    }

    fn values(&self, [column, row]: [i64; 2]) -> [f64; 2] {
        let [alpha, beta] = self.steps();
        [
            alpha * column as f64,
            if self.log_beta {
                10f64.powf(beta * row as f64 - 9.0)
            } else {
                beta * (row + 1) as f64
            },
        ]
        .map(|value| rounded(value, 14))
    }

    fn nearest(&self, [alpha, beta]: [f64; 2]) -> [i64; 2] {
        let steps = self.steps();
        let row = if self.log_beta {
            (beta.max(1e-9).log10() + 9.0) / steps[1]
        } else {
            beta / steps[1] - 1.0
        };
        [
            (alpha.min(MOST_ALPHA) / steps[0]).round() as i64,
            row.round() as i64,
        ]
    }

    /// Opens on a fluid, with room for this many columns and rows.
    pub fn open(&mut self, fluid: &Fluid, counts: [i64; 2]) {
        let substance = if fluid.model().has_parameters() {
            fluid.substance
        } else {
            Substance::VAN_DER_WAALS
        };
        if substance != self.substance {
            self.known.clear();
            // With β alone there is room for its whole range.
            let has_attraction = substance.model.has_attraction();
            if has_attraction != self.substance.model.has_attraction() {
                self.log_beta = !has_attraction;
                self.origin = [0; 2];
                self.fluids.clear();
            }
        }
        if self.fluids.is_empty() {
            self.zoom = i32::from(substance.model.has_attraction()) + i32::from(counts[1] >= 48);
        }
        self.substance = substance;
        self.counts = counts;
        self.move_to(self.nearest([fluid.alpha, fluid.beta]));
    }

    pub fn resize(&mut self, counts: [i64; 2]) {
        self.counts = counts;
        self.move_to(self.cursor);
    }

    pub fn step(&mut self, [across, up]: [i64; 2]) {
        self.move_to([self.cursor[0] + across, self.cursor[1] + up]);
    }

    /// Changes the grid, keeping the cursor on its fluid and at its place on the screen.
    pub fn rescale(&mut self, zoom_change: i32, log_beta: bool) {
        let values = self.values(self.cursor);
        let old = self.cursor;
        self.zoom = (self.zoom + zoom_change).clamp(if log_beta { 0 } else { -2 }, MOST_ZOOM);
        self.log_beta = log_beta;
        let cursor = self.nearest(values);
        self.origin = [0, 1].map(|k| self.origin[k] + cursor[k] - old[k]);
        self.move_to(cursor);
    }

    fn move_to(&mut self, cursor: [i64; 2]) {
        let model = self.substance.model;
        let most_beta = model.description().most_beta;
        let mut last = self.nearest([
            if model.has_attraction() {
                MOST_ALPHA
            } else {
                0.0
            },
            most_beta,
        ]);
        last[1] -= i64::from(self.values(last)[1] > most_beta);
        let counts = [0, 1].map(|k| self.counts[k].max(2).min(last[k] + 1));
        self.cursor = [0, 1].map(|k| cursor[k].clamp(0, last[k]));
        self.origin = [0, 1].map(|k| {
            self.origin[k]
                .clamp(self.cursor[k] + 1 - counts[k], self.cursor[k])
                .clamp(0, last[k] + 1 - counts[k])
        });
        let from = self.values(self.origin);
        let to = self.values([0, 1].map(|k| self.origin[k] + counts[k] - 1));
        let sweep = |k: usize| Sweep {
            from: from[k],
            to: to[k],
            count: counts[k] as usize,
            logarithmic: k == 1 && self.log_beta,
        };
        let plane = Plane {
            substance: self.substance,
            alpha: sweep(0),
            beta: sweep(1),
        };
        if plane != self.plane {
            // A formula's other conditions take longer to check, and are left to the jobs.
            let fluid = |cell: usize| {
                let [alpha, beta] = plane.values(cell);
                Fluid::within_limits(plane.substance, alpha, beta).ok()
            };
            self.fluids = (0..plane.cells()).map(fluid).collect();
            self.plane = plane;
            self.is_stopped = false;
        }
        if self.known.len() > MOST_REMEMBERED {
            self.known = self
                .fluids
                .iter()
                .flatten()
                .filter_map(|fluid| self.known.remove_entry(&key(fluid)))
                .collect();
        }
    }

    pub fn cursor_cell(&self) -> usize {
        (self.cursor[1] - self.origin[1]) as usize * self.plane.alpha.count
            + (self.cursor[0] - self.origin[0]) as usize
    }

    /// `None` until it is computed, and outside the accepted range.
    pub fn multiplicity(&self, cell: usize) -> Option<&Result<Multiplicity, Error>> {
        self.known.get(&key(self.fluids.get(cell)?.as_ref()?))
    }

    /// The most equilibria in each cell, where that is known.
    pub fn counts(&self) -> Vec<Option<usize>> {
        (0..self.plane.cells())
            .map(|cell| Some(self.multiplicity(cell)?.as_ref().ok()?.most_equilibria))
            .collect()
    }

    pub fn learn(&mut self, fluid: &Fluid, multiplicity: Result<Multiplicity, Error>) {
        self.known.insert(key(fluid), multiplicity);
    }

    /// The cells still to compute: the cursor's, then every eighth, every fourth, every second, and
    /// the rest.
    pub fn missing(&self) -> Vec<Fluid> {
        let mut cells: Vec<usize> = (0..self.fluids.len())
            .filter(|&cell| self.multiplicity(cell).is_none())
            .collect();
        let coarseness = |cell: usize| {
            ((cell % self.plane.alpha.count) | (cell / self.plane.alpha.count) | 8).trailing_zeros()
        };
        cells.sort_by_key(|&cell| {
            (
                cell != self.cursor_cell(),
                std::cmp::Reverse(coarseness(cell)),
            )
        });
        cells
            .into_iter()
            .filter_map(|cell| self.fluids[cell])
            .collect()
    }

    pub fn percent_done(&self) -> usize {
        let done = (0..self.fluids.len())
            .filter(|&cell| self.multiplicity(cell).is_some())
            .count();
        (100 * done)
            .checked_div(self.fluids.iter().flatten().count())
            .unwrap_or(100)
    }
}
