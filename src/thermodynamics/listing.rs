//! From the equilibria that have a given energy, pressure or wall density to a solution: their ranks and the notes.

use crate::error::Error;
use crate::schemes::notes::{self, AT_BEST_LOCALLY_STABLE};
use crate::schemes::options::Options;
use crate::schemes::solve::{Solution, solve};
use crate::sphere::case::Case;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::ranking::{Contender, rank};
use crate::sphere::response::Estimate;
use crate::sphere::whole::{Fixed, WholeSphere};
use crate::stated::verification::check_held;

/// Why there is no equilibrium.
pub struct Shortfall {
    /// The nearest value that has one.
    pub limit: Option<f64>,
    pub note: String,
}

pub struct Listing {
    pub case: Case,
    pub fixed: Fixed,
    /// By rising central density.
    pub found: Vec<(Contender, Equilibrium)>,
    /// Those beyond the limits, which are rivals all the same, each with its potential.
    pub lost: Vec<(Contender, Estimate)>,
    /// A note for each limit past which a further equilibrium may lie.
    pub cuts: Vec<String>,
}

/// A potential with this relative error.
pub fn potential(fixed: Fixed, sphere: &WholeSphere, error: f64) -> Estimate {
    let value = fixed.potential(sphere);
    Estimate {
        value,
        error: error * value.abs().max(1.0),
    }
}

/// Equilibria at different temperatures are no rivals, so each is ranked among those at its own.
fn rank_in_own_case(found: &mut Equilibrium, first: &Case) -> Result<(), Error> {
    /// Beside a fold, the rounding of N moves a centre by its square root.
    const SAME_CENTRE: f64 = 1e-4;
    if found.unstable_modes > 0 || !first.fluid.resists_collapse() {
        return Ok(());
    }
    let is_alike = |own: &&Equilibrium| {
        (own.kind, own.unstable_modes) == (found.kind, 0)
            && (own.centre.xi / found.centre.xi).ln().abs() <= SAME_CENTRE
    };
    let all = solve(&first.changed(found.factors), &Options::default())?.equilibria;
    // Centres that are packed tightly are all alike, so the wall decides.
    let distance = |own: &Equilibrium| (own.wall.xi - found.wall.xi).abs();
    let nearest = (all.iter().filter(is_alike)).min_by(|a, b| distance(a).total_cmp(&distance(b)));
    if let Some(itself) = nearest {
        found.stability = itself.stability;
    }
    Ok(())
}

impl Listing {
    pub fn into_solution(
        self,
        options: &Options,
        shortfall: impl FnOnce() -> Result<Shortfall, Error>,
    ) -> Result<Solution, Error> {
        let Self { case, fixed, .. } = self;
        let mut rivals = Vec::new();
        let mut equilibria = Vec::new();
        for (contender, found) in self.found {
            check_held(&found, fixed, &case, options.tolerance)?;
            let error = found.diagnostics.error_estimate;
            rivals.push((
                contender,
                potential(fixed, &WholeSphere::of(&found, &case), error),
            ));
            equilibria.push(found);
        }
        rivals.extend(self.lost);
        let tie = match fixed.held() {
            Some(_) => rank(&rivals).mark(&mut equilibria),
            None => equilibria
                .iter_mut()
                .try_for_each(|found| rank_in_own_case(found, &case))
                .map(|()| None)?,
        };

        let (deciding, collapse) = match fixed {
            Fixed::Energy(_) => ("entropy", "raises"),
            Fixed::Pressure(_) => ("Gibbs energy", "lowers"),
            Fixed::WallDensity(_) => ("free energy", "lowers"),
        };
        let complete = self.cuts.is_empty();
        let mut notes = Vec::new();
        let mut limit = None;
        if equilibria.is_empty() && complete {
            let shortfall = shortfall()?;
            limit = shortfall.limit;
            notes.push(shortfall.note);
        } else if !case.fluid.resists_collapse() {
            let cause = case.fluid.cause_of_collapse();
            notes.push(format!(
                "{cause}, a complete collapse {collapse} the {deciding} without bound. {AT_BEST_LOCALLY_STABLE}"
            ));
        }
        notes.extend(self.cuts);
        notes.extend(tie.map(|pair| notes::on_tie(pair, deciding)));
        for (index, each) in equilibria.iter().enumerate() {
            notes.extend(notes::on_equilibrium(index, each, options.tolerance));
        }
        Ok(Solution {
            case,
            fixed: Some(fixed),
            limit,
            gas_inside: None,
            is_on_merger: false,
            scheme: options.scheme,
            complete,
            notes,
            equilibria,
        })
    }
}
