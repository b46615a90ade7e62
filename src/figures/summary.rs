//! What a fluid's curves say, in a sentence.

use super::size::Size;
use crate::diagrams::curves::{CurvePoint, Curves, Transition};
use crate::fluid::Model;
use crate::sphere::case::Case;
use crate::sphere::equilibrium::{Kind, Stability};
use crate::sphere::held::{Held, Standing};
use crate::stated::quantity::Quantity;
use crate::stated::relativity::Relativity;
use crate::stated::units::Units;
use crate::text::bound::Bound;

pub fn of_curves(curves: &Curves, across: Size, units: &Units) -> String {
    on_landmarks(curves, across, units) + &warnings(curves, units)
}

/// Such as "under a wall pressure of 1 bar". It is empty for curves against N.
pub fn pressure_in_words(curves: &Curves, units: &Units) -> String {
    curves.pressed.map_or(String::new(), |pressed| {
        let unit = if units.physical.is_some() {
            ""
        } else {
            " ρ̄RT"
        };
        let amount = units.of(Quantity::WallPressure).amount(pressed.pressure, 8);
        format!("under a wall pressure of {amount}{unit}")
    })
}

/// The sentences that follow it, each after a space.
pub fn warnings(curves: &Curves, units: &Units) -> String {
    let fluid = curves.fluid;
    let on_mu = match fluid.model() {
        Model::Fermi if curves.pressed.is_none() => {
            " Here β is fixed and μ changes, so this is not the caloric curve."
        }
        _ => "",
    };
    on_mu.to_string()
        + &Relativity::on_curve(curves.points().filter_map(|at| {
            let fluid = fluid.changed(1.0, at.volume.unwrap_or(1.0));
            let case = Case {
                fluid,
                n: at.n,
                background: None,
            };
            Some(Relativity::at_least(
                &case,
                &at.units(units).physical?,
                at.xi_centre,
                at.gravitational_energy,
            ))
        }))
}

fn on_landmarks(curves: &Curves, across: Size, units: &Units) -> String {
    let (measure, word) = across.measure_on(curves, units);
    let size = |n: f64| match measure.unit.is_empty() {
        false => format!(
            "a {word} of {}",
            measure.amount(across.on(curves, n, units), 5)
        ),
        true => measure.equation(across.on(curves, n, units), 5),
    };
    // Somebody will type the greatest mass back.
    let limit = |n: f64, side: Bound| match (curves.pressed, units.physical) {
        (None, _) => size(n),
        (_, None) => format!(
            "{} = {}",
            measure.symbol,
            side.text(across.on(curves, n, units))
        ),
        _ => format!(
            "a {word} of {} {}",
            side.text(across.on(curves, n, units)),
            measure.unit
        ),
    };
    let points = || curves.points();
    let least_n = |holds: &dyn Fn(&CurvePoint) -> bool| {
        points()
            .filter(|at| holds(at))
            .map(|at| at.n)
            .reduce(f64::min)
    };
    let from = |n: f64| {
        if n == 0.0 {
            "at any size".into()
        } else {
            format!("from {}", size(n))
        }
    };
    let end = size(curves.max_n);
    let Some(greatest_n) = points().map(|at| at.n).reduce(f64::max) else {
        return "There is no equilibrium at any size.".into();
    };
    if curves.held != Held::Temperature {
        return where_it_survives(curves, limit);
    }
    if !curves.fluid.resists_collapse() {
        return match greatest_n < curves.max_n {
            true => format!(
                "There is no liquid, and past {} the gas collapses.",
                size(greatest_n)
            ),
            false => format!("There is no liquid, and the gas holds up to {end} at least."),
        };
    }
    if curves.fluid.phases().saturation.is_none() {
        let first_fold = curves.folds.iter().map(|fold| fold.n).reduce(f64::min);
        return match (first_fold, curves.transitions.first()) {
            (Some(possible), Some(stable)) => format!(
                "No liquid, but a dense core is possible {}, and stable {}.",
                from(possible),
                from(stable.n)
            ),
            (Some(possible), None) => format!(
                "No liquid, but a dense core is possible {}.",
                from(possible)
            ),
            (None, _) => {
                format!("There is no liquid, and one equilibrium at each size up to {end}.")
            }
        };
    }
    let possible = least_n(&|at| at.kind == Kind::TwoPhase);
    let stable = least_n(&|at| at.kind == Kind::TwoPhase && at.stability == Stability::Stable);
    let is_all_liquid =
        least_n(&|at| at.kind == Kind::Liquid && at.stability == Stability::Stable) == Some(0.0);
    match (possible, stable) {
        (None, _) if is_all_liquid => format!("The sphere is all liquid up to {end} at least."),
        (None, _) => format!("No liquid core is possible up to {end}."),
        (_, Some(stable)) if is_all_liquid => format!(
            "The sphere is all liquid at first, and a core under gas {}.",
            from(stable)
        ),
        (Some(possible), Some(stable)) if possible == stable => {
            format!("A liquid core is possible and stable {}.", from(stable))
        }
        (Some(possible), Some(stable)) => format!(
            "A liquid core is possible {}, and stable {}.",
            from(possible),
            from(stable)
        ),
        (Some(possible), None) => format!(
            "A liquid core is possible {}, but not stable up to {end}.",
            from(possible)
        ),
    }
}

/// At a fixed energy or pressure.
fn where_it_survives(curves: &Curves, limit: impl Fn(f64, Bound) -> String) -> String {
    let size = |n: f64| limit(n, Bound::Most);
    let survives =
        |at: &CurvePoint| !matches!(at.standing, Standing::Unstable | Standing::Undecided);
    let runs = curves
        .curves
        .iter()
        .flat_map(|curve| curve.points.split(|at| !survives(at)));
    let in_words = |run: &[CurvePoint]| {
        let least = run.iter().map(|at| at.place).reduce(f64::min)?;
        let most = run.iter().map(|at| at.place).reduce(f64::max)?;
        let range = match (least > 0.0, most < curves.max_n) {
            (false, false) => format!("up to {} at least", size(most)),
            (false, true) => format!("up to {}", size(most)),
            (true, false) => format!("from {}", limit(least, Bound::Least)),
            (true, true) => format!("from {} to {}", limit(least, Bound::Least), size(most)),
        };
        let state = state_of(&run[0], least);
        (most > least).then(|| format!("{state} {range}"))
    };
    let states: Vec<String> = runs.filter_map(in_words).collect();
    let transition = |at: &Transition| {
        let (from, to) = (state_of(&at.from, 0.0), state_of(&at.to, at.n));
        format!(
            " The stable state jumps from {from} to {to} at {}.",
            size(at.n)
        )
    };
    match states.is_empty() {
        false if curves.pressed.is_some() => format!(
            "Under this pressure, these survive small disturbances: {}.{}",
            states.join("; "),
            String::from_iter(curves.transitions.iter().map(transition))
        ),
        true => format!(
            "At fixed {}, no equilibrium is known to be stable up to {}.",
            curves.held,
            size(curves.max_n)
        ),
        false => format!(
            "At fixed {}, these are locally stable: {}.",
            curves.held,
            states.join("; ")
        ),
    }
}

/// Of a run of points that starts at this place.
fn state_of(at: &CurvePoint, start: f64) -> &'static str {
    match at.kind {
        Kind::Gas if start > 0.0 => "a dense core",
        Kind::Gas => "the gas",
        Kind::TwoPhase => "a liquid core",
        Kind::Liquid => "the liquid",
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagrams::curves::curves;
    use crate::fluid::{Fluid, Model};

    /// Bonnor and Ebert's limit, and Antonov's.
    #[test]
    fn the_perfect_gas_gives_way_at_its_classical_limits() {
        for (held, limit) in [
            (Held::Pressure, 2.434_503_067_88),
            (Held::Energy, 2.030_854_510_56),
        ] {
            let found = crate::diagrams::curves::curves_holding(
                crate::sphere::medium::Medium::alone(Fluid::PERFECT),
                3.0,
                held,
            )
            .unwrap();
            let points = found.curves.iter().flat_map(|curve| &curve.points);
            let turns = points.filter(|at| at.landmark == Some(crate::Landmark::Turn));
            let places: Vec<f64> = turns.map(|at| at.n).collect();
            assert!(
                places.len() == 2 && (places[0] - limit).abs() < 1e-8,
                "{places:?}"
            );
            // Insulated, it survives past the fold at its greatest N.
            let most = if held == Held::Energy {
                "2.5176"
            } else {
                "2.4345"
            };
            let sentence = of_curves(&found, Size::N, &Units::default());
            assert!(
                sentence.ends_with(&format!("the gas up to N = {most}.")),
                "{sentence}"
            );
        }
    }

    #[test]
    fn each_kind_of_fluid_has_its_sentence() {
        for (alpha, beta, words) in [
            (
                0.2341,
                0.0595,
                "liquid core is possible from N = 0.66807, and stable from N = 0.6884",
            ),
            (0.27, 0.0595, "possible and stable at any size"),
            (2.8, 0.7, "a core under gas from N = 2.5746"),
            (0.1053, 0.0595, "one equilibrium at each size"),
            (0.0, 0.0012, "dense core is possible"),
            (0.0, 0.0, "past N = 2.5176 the gas collapses"),
            (0.6, 0.0, "no equilibrium"),
        ] {
            let fluid = Fluid::new(Model::VanDerWaals, alpha, beta).unwrap();
            let sentence = of_curves(&curves(&fluid, 3.0).unwrap(), Size::N, &Units::default());
            assert!(sentence.contains(words), "{sentence}");
        }
    }
}
