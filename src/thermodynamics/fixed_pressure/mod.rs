//! Every equilibrium of a mass that is held by the pressure around it, and finds its own radius.
//!
//! The [families with a free wall](crate::search::free_wall) give each equilibrium's centre and volume.
//! A scheme then solves the rigid sphere of that volume.

#[cfg(test)]
mod tests;

use super::listing::{Listing, Shortfall};
use super::outside::Outside;
use super::path::{Along, Path, TOUCHING};
use super::point::TOLERANCE;
use super::snapshot::Snapshot;
use crate::error::{Error, Failure};
use crate::numerics::roots::{Known, find_root};
use crate::schemes::observer::{Observer, Progress, Silent, Work};
use crate::schemes::options::Options;
use crate::schemes::scheme::Scheme;
use crate::schemes::solve::{Solution, solve_for};
use crate::search::family::{DENSEST_CENTRE, Family};
use crate::search::free_wall::{FreeFamilies, Settled};
use crate::search::memory::Memories;
use crate::search::root_bracket::{RootBracket, RootBrackets};
use crate::search::survey::{Interest, Survey};
use crate::sphere::case::Case;
use crate::sphere::equilibrium::{Equilibrium, Kind};
use crate::sphere::error_budget::{ErrorBudget, Term};
use crate::sphere::ranking::Contender;
use crate::sphere::whole::{Fixed, WholeSphere};
use crate::stated::verification::FAINT_N;
use crate::text::bound::Bound;

/// An equilibrium under a given wall pressure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct UnderPressure {
    /// The case that the sphere is at this equilibrium's volume.
    pub case: Case,
    /// Over the volume of the case that was given.
    pub volume: f64,
    /// F + PV over mRT, less a constant.
    pub gibbs_energy: f64,
    /// In the units of its own case. Its `stability` is at fixed pressure.
    pub equilibrium: Equilibrium,
}

/// Every equilibrium of a mass at one temperature and wall pressure.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct PressureSolution {
    /// The sphere, at any one volume.
    pub case: Case,
    /// Over that case's ρ̄RT.
    pub wall_pressure: f64,
    /// The scheme that solved it.
    pub scheme: Scheme,
    /// False if a further equilibrium may be thinner or denser than the limits allow.
    pub complete: bool,
    /// Plain sentences on what a reader should know about the result.
    pub notes: Vec<String>,
    /// By rising central density, in the units of the case that was given. There may be none.
    pub equilibria: Vec<UnderPressure>,
}

/// Finds every equilibrium of the same mass at the same temperature, of any volume, whose pressure
/// at the wall is `wall_pressure` times the case's ρ̄RT. It needs no starting guess.
pub fn solve_at_pressure(
    case: &Case,
    wall_pressure: f64,
    options: &Options,
) -> Result<PressureSolution, Error> {
    let solution = under_pressure(
        case,
        wall_pressure,
        options,
        &mut Memories::default(),
        &Silent,
    )?;
    let with_its_case = |equilibrium: Equilibrium| UnderPressure {
        case: case.changed(equilibrium.factors),
        volume: equilibrium.factors.volume,
        gibbs_energy: WholeSphere::of(&equilibrium, case).gibbs_energy,
        equilibrium,
    };
    Ok(PressureSolution {
        case: *case,
        wall_pressure,
        scheme: solution.scheme,
        complete: solution.complete,
        notes: solution.notes,
        equilibria: solution.equilibria.into_iter().map(with_its_case).collect(),
    })
}

/// `memories` saves time, and changes nothing else.
pub fn under_pressure(
    case: &Case,
    pressure: f64,
    options: &Options,
    memories: &mut Memories,
    observer: &dyn Observer,
) -> Result<Solution, Error> {
    let path = Path::new(case, Along::Volume)?;
    let families = FreeFamilies::under(case.medium(), pressure, memories)?;
    let [densest, thinnest] = &path.limits;
    if thinnest.factor <= densest.factor * (1.0 + TOUCHING) {
        return Err(Error::Input(format!(
            "this sphere cannot find its own radius: it is at two limits at once, {} and {}",
            densest.cause, thinnest.cause
        )));
    }
    let mut brackets = RootBrackets::default();
    for family in &families.all {
        observer.proceed()?;
        brackets.add(family, case.n, memories.of(family.medium()))?;
    }

    let mut may_be_denser = families.has_too_dense_wall && case.fluid.beta > 0.0;
    // So thin a fluid is a perfect gas, whose pressure at the wall is below ρ̄RT.
    let mut may_be_thinner = pressure > 0.0 && pressure * thinnest.factor < 1.0;
    let mut may_be_past_cut = case.is_unknown_past(DENSEST_CENTRE);
    // A sphere that is too dense to list is bound far more tightly than any that is listed.
    let mut is_best_too_dense = false;
    let mut accepted = Vec::new();
    for root in &brackets.roots {
        let settled = Settled::in_bracket(root, TOLERANCE)?;
        let centre = settled.central_density(&root.family);
        if settled.volume < densest.factor * (1.0 - TOUCHING) {
            may_be_denser = true;
            is_best_too_dense |= root.modes == 0 && !root.family.is_stretched_at_free_wall();
        } else if settled.volume > thinnest.factor * (1.0 + TOUCHING) {
            may_be_thinner = true;
        } else if !case.fluid.resists_collapse() && centre * settled.volume > DENSEST_CENTRE {
            may_be_past_cut = true;
        } else {
            accepted.push((centre, root, settled));
        }
    }
    accepted.sort_by(|a, b| a.0.total_cmp(&b.0));
    observer.see(Progress::Surveyed {
        equilibria: accepted.len(),
        integrations: brackets.cost.integrations,
    })?;

    let outside = Outside::of(&path, &[]);
    let mut found = Vec::new();
    for ((_, root, settled), number) in accepted.into_iter().zip(1..) {
        let work = &mut Work::new(observer, number);
        let solved = by_scheme(&path, pressure, &root.family, &settled, options, work)?;
        let would_evaporate =
            || outside.lead_of(&WholeSphere::of(&solved, case), pressure.ln()) > 0.0;
        let contender = Contender {
            unstable_modes: root.modes,
            is_beaten: !case.fluid.resists_collapse()
                || is_best_too_dense
                || root.family.is_stretched_at_free_wall()
                || solved.kind == Kind::Gas && solved.is_past_saturation()
                || would_evaporate(),
        };
        found.push((contender, solved));
    }

    let past_cut = format!("at ξ(0) = {DENSEST_CENTRE:e}");
    let limits = [
        (may_be_denser, "where ", &densest.cause, "denser"),
        (may_be_thinner, "where ", &thinnest.cause, "thinner"),
        (may_be_past_cut, "", &past_cut, "denser"),
    ];
    let cuts = limits.into_iter().filter(|(may_be, ..)| *may_be);
    let listing = Listing {
        case: *case,
        fixed: Fixed::Pressure(pressure),
        found,
        lost: Vec::new(),
        cuts: Vec::from_iter(cuts.map(|(_, word, place, side)| {
            format!("The list is cut {word}{place}: a {side} equilibrium may have this pressure.")
        })),
    };
    listing.into_solution(options, || shortfall(case, pressure, memories))
}

/// The scheme's own solution, at the volume where that has the pressure.
fn by_scheme(
    path: &Path,
    pressure: f64,
    family: &Family,
    settled: &Settled,
    options: &Options,
    work: &mut Work,
) -> Result<Equilibrium, Failure> {
    /// Only right beside a fold of the rigid sphere is the volume off by enough to need even one.
    const MAX_CORRECTIONS: usize = 4;
    /// What the search leaves in the wall's state, for each unit by which φ falls.
    const IN_SEARCH: f64 = 10.0 * TOLERANCE;

    let (rigid, compression) = settled.in_rigid_wall(family, path.case.medium())?;
    let (modes, volume_slope) = (settled.wall.rigid_modes, settled.wall.volume_slope);
    let mut volume = settled.volume;
    for correction in 0..=MAX_CORRECTIONS {
        // `p-shooting` keeps the centre, and lets N follow. So a fold of the rigid sphere, which is no
        // special place under a pressure, costs it no digits.
        let bracket = match options.scheme == Scheme::PShooting && correction == 0 {
            true => RootBracket::at_centre(rigid, compression, path.case_at(volume).n, modes),
            false => Snapshot::new(path, rigid.kind, volume)?.bracket_near(modes, compression)?,
        };
        let mut found = solve_for(&bracket, options, work)?;
        found.factors = path.factors(volume);

        // A gas's pressure is known relatively, and a liquid's to a share of its stiffness.
        let wanted = pressure * volume;
        let scale = found.wall_stiffness().max(wanted.abs());
        let (surplus, fall) = (found.wall.p - wanted, found.fall_in_phi());
        let allowed = options.tolerance.max(found.profile_error()) + IN_SEARCH;
        // Within rounding of Tc the rigid sphere has another saturation, and that centre another N.
        let n = path.case_at(volume).n;
        if (found.profile.n - n).abs() > allowed * n.max(FAINT_N) {
            continue;
        }
        if surplus.abs() <= allowed * fall * scale {
            let in_volume = TOLERANCE * fall * scale / found.wall.xi * volume_slope.abs();
            // At a turn the pressure goes as the square of the distance, with a curvature of about N.
            let at_turn = (TOLERANCE * fall / found.profile.n.min(1.0)).sqrt();
            found.allow_for(ErrorBudget::of([(Term::Turn, in_volume.min(at_turn))]));
            return Ok(found);
        }
        volume *= 1.0 - surplus / found.wall.xi * volume_slope;
    }
    Err(Failure::no_convergence(format!(
        "the volume of #{} did not settle",
        work.number
    )))
}

/// For a mass that has no equilibrium under this pressure, nor any beyond the limits.
fn shortfall(case: &Case, pressure: f64, memories: &mut Memories) -> Result<Shortfall, Error> {
    let limit = match pressure > 0.0 {
        // A Gibbs energy that is bounded below has a minimum.
        true if case.fluid.resists_collapse() => {
            let lost = "the survey found no equilibrium, though one must exist";
            return Err(Failure::no_convergence(lost).into());
        }
        true => Some(greatest_pressure(case, pressure, memories)?),
        false => (case.fluid.phases().liquid_spinodal)
            .map(|spinodal| spinodal.p)
            .filter(|&least| least < 0.0),
    };
    let note = match limit {
        Some(most) if most > 0.0 => format!(
            "There is no equilibrium above a wall pressure of {} ρ̄RT: the gas collapses.",
            Bound::Most.text(most)
        ),
        Some(least) => format!(
            "There is no equilibrium below a wall pressure of {} ρ̄RT: the fluid cannot bear more tension.",
            Bound::Least.text(least)
        ),
        None => {
            "There is no equilibrium: this sphere needs a pressure above 0 to hold it together."
                .into()
        }
    };
    Ok(Shortfall { limit, note })
}

/// The greatest mass that any centre gives under a pressure, as its N at the case's mean density.
fn greatest_n(case: &Case, pressure: f64, memories: &mut Memories) -> Result<f64, Error> {
    let mut greatest: f64 = 0.0;
    for family in FreeFamilies::under(case.medium(), pressure, memories)?.all {
        let memory = memories.of(family.medium());
        for stretch in Survey::new(&family, Interest::UpTo(case.n), memory).stretches()? {
            greatest = greatest.max(stretch.range()[1]);
        }
    }
    Ok(greatest)
}

/// The greatest pressure that a mass can bear, which is less than the given one.
fn greatest_pressure(case: &Case, given: f64, memories: &mut Memories) -> Result<f64, Error> {
    /// The steps down to a pressure that it bears, and enough of them for the whole range.
    const STEP: f64 = 1e-3;
    const MAX_STEPS: usize = 170;

    if case.fluid.alpha == 0.0 && case.pulling().is_none() {
        // The perfect gas's greatest mass goes as the pressure to the power −1/2.
        return Ok(given * (greatest_n(case, given, memories)? / case.n).powi(3));
    }
    let mut room = |pressure| Ok::<_, Error>(greatest_n(case, pressure, memories)? / case.n - 1.0);
    let mut too_high = Known {
        x: given,
        value: room(given)?,
    };
    for _ in 0..MAX_STEPS {
        let lower = Known {
            x: STEP * too_high.x,
            value: room(STEP * too_high.x)?,
        };
        if lower.value >= 0.0 {
            return find_root(room, lower, too_high, TOLERANCE);
        }
        too_high = lower;
    }
    Err(Failure::no_convergence("no pressure was found that this mass can bear").into())
}
