//! A second search for every equilibrium, which shares only the fluid and its background with the survey.
//!
//! The survey frees the equations of N, and follows curves of equilibria by their slopes. This
//! works at the case's own N instead, in another variable and with another integrator. It takes the
//! mass that each central state leads to, and finds every state for which that is the sphere's own.

mod all_roots;
mod mass;

use self::all_roots::{Outcome, Undecided, all_roots};
use self::mass::{Filling, Sphere};
use crate::error::Failure;
use crate::fluid::{AboveDatum, Branch, Fluid};
use crate::sphere::case::Case;
use crate::sphere::equilibrium::Kind;

/// Gravity this faint changes no digit, but still tells the arrangements of two phases apart.
const FAINTEST_N: f64 = 1e-30;
/// How far in log-density a range of centres reaches past what can be a root, so that none lies on
/// its end. It is no round number, so that none lies on the edge of a piece either.
const OVERHANG: f64 = 0.2718;
/// The widest piece of log-density to start from: a quarter of a turn of the perfect gas's spiral.
const WIDEST: f64 = 2.4;
/// In ln ξ(0), a little more than one turn of that spiral. Each turn is narrower than the last, so
/// if this one has no root, no later one has.
const ONE_TURN: f64 = 10.0;

#[derive(Clone, Copy, Debug)]
pub struct Found {
    pub kind: Kind,
    pub xi_centre: f64,
    /// Of `xi_centre`, relatively.
    pub error: f64,
}

#[derive(Clone, Debug, Default)]
pub struct SecondSearch {
    /// By rising central density, up to the cut.
    pub found: Vec<Found>,
    pub has_more_past_cut: bool,
    pub doubts: Vec<Doubt>,
}

/// A range of ξ(0) in which the list may have too many or too few.
#[derive(Clone, Copy, Debug)]
pub struct Doubt {
    pub least_xi: f64,
    pub most_xi: f64,
    pub reason: &'static str,
}

/// `proceed` is asked before each integration. `cut` is the greatest ξ(0) to list where nothing
/// resists collapse.
pub fn search(
    case: &Case,
    cut: f64,
    proceed: &dyn Fn() -> Result<(), Failure>,
) -> Result<SecondSearch, Failure> {
    let phases = case.fluid.phases();
    let n = case.n.max(FAINTEST_N);
    let (gas, background) = (Branch::gas(case.fluid, &phases), case.pulling());
    let (cut, densest) = match case.fluid.resists_collapse() {
        true => (f64::INFINITY, case.fluid.densest_needed()),
        false => (cut, cut * ONE_TURN.exp()),
    };
    let mut ranges = Vec::from_iter(Centres::of_one_phase(
        Sphere {
            n,
            background,
            core: gas,
            shell: None,
        },
        densest,
    ));
    if let Some(liquid) = Branch::liquid(case.fluid, &phases) {
        ranges.extend(Centres::of_one_phase(
            Sphere {
                n,
                background,
                core: liquid,
                shell: None,
            },
            densest,
        ));
        ranges.extend(Centres::of_two_phases(
            Sphere {
                n,
                background,
                core: liquid,
                shell: Some(gas),
            },
            densest,
        ));
    }
    let mut search = SecondSearch::default();
    for centres in ranges {
        let excess_mass = |place: f64, tolerance: f64| {
            proceed()?;
            Ok(centres
                .sphere
                .weigh(centres.at(place), tolerance)
                .map(|weighed| weighed.excess))
        };
        let Outcome { roots, undecided } = all_roots(excess_mass, &centres.edges)?;
        let xi = |centre| centres.sphere.core.rates(centre).xi;
        let doubt = |least, most, reason| Doubt {
            least_xi: xi(least),
            most_xi: xi(most),
            reason,
        };
        for Undecided { from, to, reason } in undecided {
            search
                .doubts
                .push(doubt(centres.at(from), centres.at(to), reason));
        }
        for root in roots {
            let [least, centre, most] =
                [-root.error, 0.0, root.error].map(|shift| centres.at(root.place + shift));
            let weighed =
                [least, most].map(|centre| centres.sphere.weigh(centre, all_roots::TIGHT));
            let [Some(lighter), Some(heavier)] = weighed else {
                search.doubts.push(doubt(least, most, all_roots::STALLED));
                continue;
            };
            let kinds = [lighter, heavier].map(|weighed| centres.kind_of(weighed.filling));
            if kinds[0] != kinds[1] {
                let reason = "N is within rounding of where a curve of equilibria ends";
                search.doubts.push(doubt(least, most, reason));
            }
            let error = (xi(most) - xi(least)) / xi(centre);
            search.found.extend(kinds[0].or(kinds[1]).map(|kind| Found {
                kind,
                xi_centre: xi(centre),
                error,
            }));
        }
    }
    let is_listed = |found: &Found| found.xi_centre <= cut;
    search.has_more_past_cut = case.is_unknown_past(cut) || !search.found.iter().all(is_listed);
    search.found.retain(is_listed);
    // One sure root past the cut settles all that is asked there.
    let is_settled = search.has_more_past_cut;
    search
        .doubts
        .retain(|doubt| doubt.least_xi <= cut || !is_settled);
    search
        .found
        .sort_by(|a, b| a.xi_centre.total_cmp(&b.xi_centre));
    Ok(search)
}

/// A range of central states, as a function of a *place* in which the mass is smooth.
struct Centres {
    sphere: Sphere,
    /// The places between which to start, rising.
    edges: Vec<f64>,
}

impl Centres {
    /// The centre is at least as dense as the mean. A liquid here stays one past saturation.
    fn of_one_phase(sphere: Sphere, densest: f64) -> Option<Self> {
        let branch = &sphere.core;
        let mean = branch.mean_density();
        let room_below = mean - branch.lowest;
        if room_below <= 0.0 || mean > branch.highest {
            return None;
        }
        let first = mean - OVERHANG.min(0.5 * room_below);
        let last = match densest_centre(&sphere, mean, densest) {
            Some(bound) => bound + OVERHANG,
            None if branch.fluid.greatest_density().is_some() => branch.highest,
            None => branch.above_datum(branch.fluid.log_density(densest)),
        };
        Some(Self {
            sphere,
            edges: even_edges(first.0, last.0.min(branch.highest.0)),
        })
    }

    /// A liquid that turns to gas wherever it reaches saturation. The place is the square root of
    /// the centre's log-density above saturation, since a small core's radius goes as that.
    fn of_two_phases(sphere: Sphere, densest: f64) -> Option<Self> {
        let branch = &sphere.core;
        let AboveDatum(mean) = branch.mean_density();
        let base = AboveDatum(mean.max(0.0));
        let fluid: Fluid = branch.fluid;
        let last = densest_centre(&sphere, base, densest)
            .unwrap_or(branch.above_datum(fluid.log_density(densest)));
        let overhang = OVERHANG.min(0.5 * base.0);
        let mut edges = even_edges(base.0 - overhang, last.0 + overhang);
        // Near the critical point the phases are close, and small cores differ on that scale.
        let gas = sphere.shell?;
        let gap = branch.datum.log_density - gas.absolute(gas.saturated?);
        while edges[0] == 0.0 && edges[1] > 10.0 * gap {
            edges.insert(1, edges[1] / 30.0);
        }
        Some(Self {
            sphere,
            edges: edges.into_iter().map(f64::sqrt).collect(),
        })
    }

    fn at(&self, place: f64) -> AboveDatum {
        AboveDatum(if self.sphere.shell.is_some() {
            place * place
        } else {
            place
        })
    }

    /// What a root with this filling is. `None` if it is no equilibrium, or one of another range.
    fn kind_of(&self, filling: Filling) -> Option<Kind> {
        match filling {
            Filling::Gas => Some(Kind::Gas),
            Filling::TwoPhases => Some(Kind::TwoPhase),
            Filling::Liquid => self.sphere.shell.is_some().then_some(Kind::Liquid),
            Filling::StretchedLiquid => Some(Kind::Liquid),
            Filling::TornLiquid => None,
        }
    }
}

/// No equilibrium has a denser centre than this, if its wall is no denser than `wall`.
///
/// |γ| is at most ξ_max·η, and at most 1/η². The two cross at η = ξ_max^(−1/3), and so the integral
/// of |γ| is less than (3/2)·ξ_max^(1/3). This takes twice that, and adds the fall in any
/// background.
fn densest_centre(sphere: &Sphere, wall: AboveDatum, densest: f64) -> Option<AboveDatum> {
    /// Where nothing limits ξ_max but the bound itself, each round narrows it.
    const ROUNDS: usize = 9;

    let branch = &sphere.core;
    let bound = |greatest_density: f64| {
        let rise = 3.0 * sphere.n * greatest_density.cbrt() + sphere.fall_in_background(1.0);
        branch.at_phi(branch.point(wall).phi + rise, wall)
    };
    if let Some(density) = branch.fluid.greatest_density() {
        return Some(bound(density)?.log_density);
    }
    let first = bound(densest)
        .filter(|centre| branch.fluid.resists_collapse() && centre.rates.xi < 0.5 * densest)?;
    let centre = (0..ROUNDS).try_fold(first, |centre, _| bound(centre.rates.xi))?;
    Some(centre.log_density)
}

fn even_edges(first: f64, last: f64) -> Vec<f64> {
    let pieces = ((last - first) / WIDEST).ceil().max(1.0) as usize;
    crate::numerics::linspace(first, last, pieces + 1).collect()
}
