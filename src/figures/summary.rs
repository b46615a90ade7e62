//! What a fluid's curves say, in a sentence.

use crate::diagrams::curves::{CurvePoint, Curves};
use crate::fluid::Model;
use crate::sphere::case::Case;
use crate::sphere::equilibrium::{Kind, Stability};
use crate::sphere::relativity::Relativity;
use crate::sphere::units::Units;

pub fn of_curves(curves: &Curves, units: &Units) -> String {
    on_landmarks(curves, units) + &warnings(curves, units)
}

/// The sentences that follow it, each after a space.
pub fn warnings(curves: &Curves, units: &Units) -> String {
    let fluid = curves.fluid;
    let points = curves.curves.iter().flat_map(|curve| &curve.points);
    let on_mu = match fluid.model() {
        Model::Fermi => " Here β is fixed and μ changes, so this is not the caloric curve.",
        _ => "",
    };
    on_mu.to_string()
        + &Relativity::on_curve(points.filter_map(|at| {
            let case = Case { fluid, n: at.n };
            Some(Relativity::at_least(
                &case,
                &units.physical?,
                at.xi_centre,
                at.gravitational_energy,
            ))
        }))
}

fn on_landmarks(curves: &Curves, units: &Units) -> String {
    let size = |n: f64| units.size().equation(units.size_at(n), 5);
    let points = || curves.curves.iter().flat_map(|curve| &curve.points);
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

#[cfg(test)]
mod tests {
    use super::*;
    use crate::diagrams::curves::curves;
    use crate::fluid::{Fluid, Model};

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
            let sentence = of_curves(&curves(&fluid, 3.0).unwrap(), &Units::default());
            assert!(sentence.contains(words), "{sentence}");
        }
    }
}
