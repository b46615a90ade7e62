//! The phase diagram, against a reference and against `solve`.

use isosphere::{
    Case, Equilibrium, Fluid, Landmark, Model, Options, PhaseDiagram, PhaseLine, PhasePoint,
    Stability, curves, phases, solve,
};
use proptest::prelude::*;

use crate::sampling::{MODERATE, distance, fluid_at, with_numbers};
use crate::testing::for_all;

fn diagram(fluid: &Fluid) -> PhaseDiagram {
    phases(fluid, 5.0, None, None).unwrap_or_else(|error| panic!("{fluid:?}: {error}"))
}

fn any_fluid() -> impl Strategy<Value = Fluid> {
    prop_oneof![
        5 => MODERATE.papers_fluids(),
        2 => MODERATE.peng_robinson(),
        1 => MODERATE.fermi(),
        1 => MODERATE.formulas(),
    ]
}

fn heated(fluid: Fluid, temperature: f64) -> Fluid {
    let thinning = if fluid.model() == Model::Fermi {
        temperature.powf(1.5)
    } else {
        1.0
    };
    with_numbers(fluid, fluid.alpha() / temperature, fluid.beta() / thinning)
}

fn stable(fluid: Fluid, n: f64) -> Option<Equilibrium> {
    let solution = solve(&Case::new(fluid, n).unwrap(), &Options::default()).unwrap();
    (solution.equilibria.into_iter()).find(|found| found.stability == Stability::Stable)
}

fn transitions(diagram: &PhaseDiagram) -> impl Iterator<Item = &PhaseLine> {
    (diagram.lines.iter()).filter(|line| line.landmark == Landmark::Transition)
}

/// From an independent integration with SciPy, which finds where the least slope of N vanishes.
#[test]
fn van_der_waals_has_the_references_critical_points_from_any_temperature() {
    for (beta, alpha, n) in [
        (0.0595, 0.168_006_174, 1.556_448_62),
        (0.03, 0.041_983_939, 2.454_232_72),
    ] {
        for coldness in [0.1, 0.9, 1.0, 3.0] {
            let found = diagram(&fluid_at(Model::VanDerWaals, beta, coldness));
            let [critical] = found.critical_points[..] else {
                panic!("{:?}", found.critical_points)
            };
            assert!(
                distance(critical.fluid.alpha(), alpha) < 2e-8,
                "{critical:?}"
            );
            assert!(distance(critical.n, n) < 2e-8, "{critical:?}");
            // The transition passes Tc in one piece, and ends there with the two folds.
            assert_eq!(transitions(&found).count(), 1);
            let ending = found
                .lines
                .iter()
                .filter(|line| line.points.last() == Some(&critical));
            assert_eq!(ending.count(), 3);
        }
    }
}

/// Chavanis (Physical Review E 65, 056123, 2002) gives μ ≈ 82.5 for the canonical critical point, and his
/// later papers 83.
#[test]
fn the_fermi_gas_has_its_transition_on_the_hot_side() {
    let found = diagram(&Fluid::new(Model::Fermi, 0.0, 0.01).unwrap());
    let critical = found.critical_points[0];
    assert_eq!(transitions(&found).next().unwrap().points[0], critical);
    let mu = 6.0 * critical.n.powf(1.5) / (std::f64::consts::PI.sqrt() * critical.fluid.beta());
    assert!((81.5..84.0).contains(&mu), "{mu}");
}

#[test]
fn solve_agrees_with_the_region_at_any_place() {
    let places = prop::collection::vec((0.0..1.0f64, 0.01..3.0f64), 12);
    let compared = std::cell::Cell::new(0);
    for_all(40, (any_fluid(), places), |(fluid, places)| {
        let found = diagram(&fluid);
        for (share, n) in places {
            let temperature = found.from * (found.to / found.from).powf(share);
            let steps = found.lines.iter().flat_map(|line| line.points.windows(2));
            let passing = steps
                .filter(|step| (step[0].temperature..=step[1].temperature).contains(&temperature));
            let gap = |step: &&[PhasePoint]| (step[0].n - n).abs().min((step[1].n - n).abs());
            let Some(&[first, second]) = passing.min_by(|a, b| gap(a).total_cmp(&gap(b))) else {
                continue;
            };
            // Between two points, a line and the kinds beside it are known only as well as they agree.
            let [of_first, of_second] =
                [first, second].map(|at| (n > at.n, at.stable[usize::from(n > at.n)]));
            if of_first == of_second {
                let kind = stable(heated(fluid, temperature), n).map(|own| own.kind);
                prop_assert_eq!(kind, of_first.1, "at {} and N = {}", temperature, n);
                compared.update(|count| count + 1);
            }
        }
        Ok(())
    });
    assert!(compared.get() > 150, "{}", compared.get());
}

#[test]
fn the_lines_are_the_transitions_of_the_curves_and_the_stable_state_jumps_across_them() {
    for_all(25, (any_fluid(), 0.0..1.0f64), |(fluid, share)| {
        let found = diagram(&fluid);
        let temperature = found.from * (found.to / found.from).powf(share);
        let spans = |line: &&PhaseLine| {
            line.points[0].temperature <= temperature
                && temperature <= line.points[line.points.len() - 1].temperature
        };
        let own = curves(&heated(fluid, temperature), 5.0)?.transitions;
        prop_assert_eq!(
            transitions(&found).filter(spans).count(),
            own.len(),
            "at {}",
            temperature
        );
        for line in transitions(&found).filter(|line| line.points.len() > 4) {
            // The points crowd at a line's ends, where the jump is too small to be told from a slope.
            let middle = (line.points[0].temperature
                * line.points[line.points.len() - 1].temperature)
                .sqrt();
            let at = line
                .points
                .iter()
                .find(|at| at.temperature >= middle)
                .unwrap();
            let [below, above] =
                [1.0 - 1e-7, 1.0 + 1e-7].map(|factor| stable(at.fluid, at.n * factor).unwrap());
            prop_assert!(above.centre.xi > 1.01 * below.centre.xi, "{at:?}");
            prop_assert_eq!([Some(below.kind), Some(above.kind)], at.stable);
        }
        Ok(())
    });
}

fn has_only_true_ends(fluid: Fluid) -> Result<(), TestCaseError> {
    let found = diagram(&fluid);
    for line in transitions(&found) {
        for end in [line.points[0], line.points[line.points.len() - 1]] {
            let is_at_edge =
                [found.from, found.to].contains(&end.temperature) || !(0.05..4.9).contains(&end.n);
            prop_assert!(
                is_at_edge || found.critical_points.contains(&end),
                "{end:?}"
            );
        }
        // However small the jump is, there is a stable state on either side of it.
        prop_assert!(line.points.iter().all(|at| !at.stable.contains(&None)));
    }
    for critical in &found.critical_points {
        let folds = |factor: f64| {
            curves(&heated(critical.fluid, factor), 5.0)
                .unwrap()
                .folds
                .len()
        };
        prop_assert_ne!(folds(1.0 - 1e-4), folds(1.0 + 1e-4), "{:?}", critical);
    }
    Ok(())
}

#[test]
fn a_transition_ends_only_at_a_critical_point_or_without_gravity() {
    for_all(40, any_fluid(), has_only_true_ends);
}

/// In these dense fluids the folds merge when the core is still tiny, or the core grows from nothing.
#[test]
fn a_transition_to_a_tiny_core_ends_at_its_critical_point() {
    for (model, beta) in [
        (Model::VanDerWaals, 0.156_124),
        (Model::VanDerWaals, 0.156_433),
        (Model::VanDerWaals, 0.2),
        (Model::CarnahanStarling, 0.061_054),
        (Model::PengRobinson, 0.120_283),
    ] {
        has_only_true_ends(fluid_at(model, beta, 1.0)).unwrap();
    }
}
