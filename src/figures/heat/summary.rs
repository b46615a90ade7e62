//! What a path says under one condition, in a sentence.

use crate::diagrams::curves::Landmark;
use crate::search::family::DENSEST_CENTRE;
use crate::sphere::equilibrium::Kind;
use crate::sphere::held::{Held, Standing};
use crate::stated::quantity::Quantity;
use crate::stated::relativity::Relativity;
use crate::stated::units::Units;
use crate::text::number::brief;
use crate::thermodynamics::curves::{PathCurves, PathTransition};
use crate::thermodynamics::path::Along;
use crate::thermodynamics::point::PathPoint;

const DIGITS: usize = 5;

pub fn summary(curves: &PathCurves, held: Held, units: &Units) -> String {
    let effects = curves.points().filter_map(|at| {
        let physical = units.physical?.changed(at.factors());
        Some(Relativity::at_least(
            &at.case,
            &physical,
            at.state.xi_centre,
            at.state.gravitational_energy,
        ))
    });
    on_landmarks(curves, held, units) + &Relativity::on_curve(effects)
}

fn on_landmarks(curves: &PathCurves, held: Held, units: &Units) -> String {
    let start = match held {
        Held::Temperature => "In a heat bath",
        Held::Energy => "Insulated,",
        Held::Pressure => "At fixed pressure",
    };
    let along = curves.along;
    if curves.curves.is_empty() {
        return match curves.complete {
            true => format!("{start} it has no equilibrium in this range."),
            false => {
                format!("{start} it is denser than the cut, ξ(0) = {DENSEST_CENTRE:e}, throughout.")
            }
        };
    }
    if !Held::natural_to(along).contains(&held) {
        let other = if along == Along::Temperature {
            "volumes"
        } else {
            "temperatures"
        };
        return format!("{start} its rivals have other {other}, so they are not ranked here.");
    }

    let control = held.control(along);
    let place = |at: &PathPoint| {
        let measure = units.of(control);
        let value = at.in_units(control, units).unwrap_or(f64::NAN);
        // The literature on fermions gives every temperature as N.
        let as_n = match at.case.mu().filter(|_| control == Quantity::Temperature) {
            Some(_) => format!(" (N = {})", brief(at.case.n, DIGITS)),
            None => String::new(),
        };
        measure.equation(value / measure.factor, DIGITS) + &as_n
    };
    let events: Vec<String> = held
        .transitions(curves)
        .iter()
        .map(|at| {
            format!(
                "{} at {}{}",
                change(at, held),
                place(&at.from),
                consequence(at, held, units)
            )
        })
        .collect();
    if !events.is_empty() {
        return format!("{start} it {}.", events.join(". It "));
    }

    // A transition would leave every fold or turn metastable, had it been told from rounding.
    let turning_points = if held == Held::Temperature {
        &curves.folds
    } else {
        &curves.turns
    };
    let is_stable = |at: &&PathPoint| held.standing_at(at) == Standing::Stable;
    if let Some(at) = turning_points.iter().find(is_stable) {
        return format!(
            "{start} it jumps near {}, by too little to resolve.",
            place(at)
        );
    }

    let is_unlisted =
        |at: &&PathPoint| at.state.landmark == Some(Landmark::TransitionFixedPressure);
    if let Some(at) = curves
        .points()
        .find(is_unlisted)
        .filter(|_| held == Held::Pressure)
    {
        return format!(
            "{start} it jumps at {}, to a state beyond the accepted range.",
            place(at)
        );
    }
    let is_ranked = curves.case.fluid.resists_collapse() && curves.complete;
    match end_of_thinnest(curves, held) {
        Some(end) if !is_ranked => format!(
            "{start} the {} gives way at {}.",
            end.state.kind,
            place(end)
        ),
        _ if is_ranked => format!("{start} it changes smoothly, with no jump in this range."),
        _ => format!("{start} nothing gives way in this range."),
    }
}

/// As the sphere is cooled or squeezed.
fn change(at: &PathTransition, held: Held) -> &'static str {
    let (before, after) = match held {
        Held::Pressure => (at.from, at.to),
        _ => (at.to, at.from),
    };
    match (before.state.kind, after.state.kind) {
        (Kind::Gas, Kind::TwoPhase | Kind::Liquid) => "condenses",
        _ if after.central_density() > before.central_density() => "collapses",
        _ => "expands",
    }
}

fn consequence(at: &PathTransition, held: Held, units: &Units) -> String {
    if held == Held::Pressure {
        let shrinking = brief(at.from.volume / at.to.volume, DIGITS - 1);
        return format!(", where its volume falls by a factor of {shrinking}");
    }
    if held == Held::Energy {
        let temperature = units.of(Quantity::Temperature);
        // Enough to show two digits of the jump itself.
        let shared_digits = (at.from.temperature / at.temperature_jump())
            .abs()
            .log10()
            .ceil();
        let digits = (shared_digits.min(10.0) as usize + 2).max(DIGITS - 1);
        let [before, after] =
            [at.to, at.from].map(|side| temperature.amount(side.temperature, digits));
        return format!("; {} jumps from {before} to {after}", temperature.symbol);
    }
    let energy = units.changed(at.from.factors()).of(Quantity::TotalEnergy);
    let unit = if energy.unit.is_empty() {
        " Gm²/a"
    } else {
        ""
    };
    format!(
        ", with latent heat {}{unit}",
        energy.amount(at.latent_heat(), DIGITS - 1)
    )
}

/// The landmark at which the thinnest curve gains its first unstable mode, or ends without one.
fn end_of_thinnest(curves: &PathCurves, held: Held) -> Option<&PathPoint> {
    let points = &curves.curves.first()?.points;
    let holds = |step: &&[PathPoint]| held.standing([&step[0], &step[1]]) != Standing::Unstable;
    let last = &points.windows(2).take_while(holds).last()?[1];
    let is_last = points.last().is_some_and(|end| std::ptr::eq(end, last));
    let landmark = last.state.landmark?;
    (!is_last || landmark == Landmark::Spinodal).then_some(last)
}
