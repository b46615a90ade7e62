//! The member next to one that has been integrated, from the derivatives that it carries.
//!
//! A step of Newton's method so needs no further integration. Its error is about the square of the
//! step, and shows in the neighbour's [defect](super::defect) like any other.

use super::equations::{MEAN_EXCESS, Unknowns, Y};
use super::member::Member;
use super::trajectory::Trajectory;
use super::vacuum::Vacuum;
use crate::numerics::runge_kutta::Piece;

/// Each squares a distance that is tiny to begin with.
const NEWTON_STEPS: usize = 2;

impl Trajectory {
    /// The neighbour with this N, if the curve is straight enough for one step of Newton's method to
    /// reach it. `own` is this trajectory's member. The step's error is less than its square, which
    /// may be up to `most_square`.
    pub fn moved_to(self, n: f64, own: &Member, most_square: f64) -> Option<Self> {
        let step = (n - own.n) / own.rate / self.straight_fall();
        let neighbour =
            (step * step <= most_square).then(|| self.neighbour((n - own.n) / own.slope))??;
        ((neighbour.n() / n - 1.0).abs() <= own.tolerance).then_some(neighbour)
    }

    /// The fall over which it is nearly straight at the centre, where it is least so.
    fn straight_fall(&self) -> f64 {
        /// At the usual tolerances, the central series reaches this share of the way.
        const REACH_OF_SERIES: f64 = 0.1;
        let core = &self.layers[0].pieces;
        (core[0].end() / REACH_OF_SERIES)
            .min(core[core.len() - 1].end())
            .min(1.0)
    }

    /// The member whose φ(0) is higher by `phi_change`. `None` if that would use up a step, or if
    /// this one ends on a spinodal or a merger.
    pub fn neighbour(self, phi_change: f64) -> Option<Self> {
        let Self {
            mut layers, vacuum, ..
        } = self;
        let shifted = |unknowns: Unknowns| Unknowns {
            z: unknowns.z + phi_change * unknowns.z_change,
            mean_excess: unknowns.mean_excess + phi_change * unknowns.mean_change,
            ..unknowns
        };
        let pieces = layers.iter_mut().flat_map(|layer| &mut layer.pieces);
        for term in pieces.flat_map(|piece| &mut piece.terms) {
            *term = shifted((*term).into()).into();
        }

        // The centre is where y = 0.
        let series = layers[0].pieces.first_mut()?;
        let centre = zero_near(series, Y, 0.0);
        series.start_at(centre);
        series.terms[0][Y] = 0.0;
        layers[0].raise_top(-centre);

        let has_one_phase = layers.len() == 1;
        let rise = if has_one_phase { -centre } else { 0.0 };
        let vacuum = vacuum.map(|Vacuum { fall, unknowns }| Vacuum {
            fall: fall + rise,
            unknowns: shifted(unknowns),
        });
        let outer = layers.last_mut()?;
        let lowest = outer.greatest_fall();
        let last = outer.pieces.last_mut()?;
        let wall_z = match vacuum {
            Some(vacuum) => vacuum.wall_z(),
            None => {
                last.length = zero_near(last, MEAN_EXCESS, last.length);
                let (y, _) = last.component(Y, last.length);
                outer.equations.measure.z_at(y)
            }
        };
        let is_within_steps =
            last.length > 0.0 && last.end() < lowest && layers[0].pieces[0].length > 0.0;
        is_within_steps.then(|| Self::new(layers, vacuum, wall_z))
    }
}

fn zero_near(piece: &Piece, unknown: usize, offset: f64) -> f64 {
    (0..NEWTON_STEPS).fold(offset, |offset, _| {
        let (value, slope) = piece.component(unknown, offset);
        offset - value / slope
    })
}
