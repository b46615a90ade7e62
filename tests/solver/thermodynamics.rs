//! Heat capacities, the curves of one sphere, and its equilibria at a given energy.

use isosphere::{
    Along, Case, Equilibrium, Error, Estimate, Fluid, Kind, Landmark, Model, Options, PathCurves,
    PathPoint, Scheme, Stability, curves, curves_along, solve, solve_at_energy,
};
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::Value;

use crate::reference::fluid;
use crate::sampling::{
    REDLICH_KWONG, any_case, any_fluid, distance, helium, log_uniform, moderate_case, with_numbers,
};
use crate::testing::for_all;

pub fn rows(json: &str) -> Vec<(Case, Value)> {
    let rows: Vec<Value> = serde_json::from_str(json).unwrap();
    let case =
        |row: &Value| Case::new(fluid(&row["case"]), row["case"]["N"].as_f64().unwrap()).unwrap();
    rows.into_iter().map(|row| (case(&row), row)).collect()
}

fn factor(point: &PathPoint) -> f64 {
    point.temperature * point.volume
}

fn points(found: &PathCurves) -> Vec<&PathPoint> {
    found
        .curves
        .iter()
        .flat_map(|curve| &curve.points)
        .collect()
}

pub fn any_sphere() -> impl Strategy<Value = Case> {
    let n =
        prop_oneof![4 => 0.05..3.0, 3 => log_uniform(1e-2, 1000.0), 1 => log_uniform(1e-9, 1e-2)];
    // A galaxy's halo takes many seconds for each path, and has a test of its own.
    let fluids = any_fluid().prop_filter("a halo", |fluid| {
        fluid.model() != Model::Fermi || fluid.beta() >= 1e-9
    });
    (fluids, n).prop_map(|(fluid, n)| Case::new(fluid, n).unwrap())
}

fn any_path() -> impl Strategy<Value = (Case, Along)> {
    (
        any_sphere(),
        prop_oneof![2 => Just(Along::Temperature), 1 => Just(Along::Volume)],
    )
}

fn traced(case: &Case, along: Along) -> Result<PathCurves, TestCaseError> {
    curves_along(case, along, None, None).map_err(|error| TestCaseError::fail(error.to_string()))
}

#[test]
fn every_scheme_has_the_reference_responses() {
    for (case, row) in rows(include_str!("../reference/response.json")) {
        for &scheme in Scheme::ALL {
            let solution = solve(&case, &Options::default().with_scheme(scheme)).unwrap();
            let expected = row["equilibria"].as_array().unwrap();
            assert_eq!(solution.equilibria.len(), expected.len());
            for (found, expected) in solution.equilibria.iter().zip(expected) {
                let response = found.response();
                for (name, own) in [
                    ("heat_capacity", response.heat_capacity),
                    ("bulk_modulus", response.bulk_modulus),
                ] {
                    let Estimate { value, error, .. } = own.unwrap();
                    let off = distance(value, expected[name].as_f64().unwrap());
                    assert!(off < 1e-6, "{case}, {scheme}: {name} is off by {off:e}");
                    assert!(
                        error < 1e-6 * value.abs().max(1.0),
                        "{case}, {scheme}: {error:e}"
                    );
                }
                assert_eq!(
                    response.unstable_modes_fixed_energy.unwrap(),
                    expected["unstable_modes_fixed_energy"]
                );
                assert_eq!(
                    response.unstable_modes_fixed_pressure.unwrap(),
                    expected["unstable_modes_fixed_pressure"]
                );
            }
        }
    }
}

#[test]
fn a_response_is_within_its_estimate() {
    let schemes = proptest::sample::select(Scheme::ALL);
    for_all(
        300,
        (moderate_case(), schemes, log_uniform(1e-10, 1e-4)),
        |(case, scheme, tolerance)| {
            let tight = solve(&case, &Options::default().with_tolerance(1e-13).unwrap()).unwrap();
            let options = Options::default()
                .with_scheme(scheme)
                .with_tolerance(tolerance)
                .unwrap();
            let loose = solve(&case, &options)
                .map(|found| found.equilibria)
                .unwrap_or_default();
            for (tight, loose) in tight.equilibria.iter().zip(&loose) {
                let [tight, loose] = [tight, loose].map(|found| found.response());
                for pair in [
                    (tight.heat_capacity, loose.heat_capacity),
                    (tight.bulk_modulus, loose.bulk_modulus),
                ] {
                    if let (Some(tight), Some(loose)) = pair {
                        prop_assert!(
                            (tight.value - loose.value).abs() <= tight.error + loose.error,
                            "{tight:?} {loose:?}"
                        );
                    }
                }
                for pair in [
                    (
                        tight.unstable_modes_fixed_energy,
                        loose.unstable_modes_fixed_energy,
                    ),
                    (
                        tight.unstable_modes_fixed_pressure,
                        loose.unstable_modes_fixed_pressure,
                    ),
                ] {
                    prop_assert!(
                        pair.0.is_none() || pair.1.is_none() || pair.0 == pair.1,
                        "{pair:?}"
                    );
                }
            }
            Ok(())
        },
    );
}

/// A liquid whose wall is all but on its spinodal, where the density is nearly vertical in the radius.
#[test]
fn the_response_beside_a_spinodal_does_not_depend_on_the_scheme() {
    let fluid = Fluid::new(
        Model::CarnahanStarling,
        3.297503057791665,
        0.24579369823413183,
    )
    .unwrap();
    let case = Case::new(fluid, 0.005682314079361356).unwrap();
    let [shot, collocated] = [Scheme::PShooting, Scheme::PBvp].map(|scheme| {
        let options = Options::default()
            .with_scheme(scheme)
            .with_tolerance(1e-13)
            .unwrap();
        solve(&case, &options).unwrap().equilibria[0]
            .response()
            .bulk_modulus
            .unwrap()
            .value
    });
    assert!((shot - collocated).abs() < 5e-12, "{shot} and {collocated}");
}

/// Insulation cannot add a mode, so this also holds the response to the search's count.
#[test]
fn a_negative_heat_capacity_needs_an_unstable_mode() {
    for_all(1000, any_case(), |case| {
        for found in solve(&case, &Options::default()).unwrap().equilibria {
            if let Some(capacity) = found.response().heat_capacity {
                prop_assert!(
                    found.unstable_modes > 0 || capacity.value > 0.0,
                    "{capacity:?}"
                );
            }
        }
        Ok(())
    });
}

#[test]
fn without_gravity_the_responses_are_the_fluids_own() {
    let single = solve(&helium(0.1053, 0.0), &Options::default())
        .unwrap()
        .equilibria[0]
        .response();
    let stiffness = (1.0f64 - 0.0595).powi(-2) - 2.0 * 0.1053;
    assert!(distance(single.heat_capacity.unwrap().value, 1.5) < 1e-13);
    assert!(distance(single.bulk_modulus.unwrap().value, stiffness) < 1e-13);

    // Two phases keep their pressure in any volume, and take latent heat.
    let two_phase = |temperature: f64| {
        let solution = solve(&helium(0.27 / temperature, 0.0), &Options::default()).unwrap();
        solution
            .equilibria
            .into_iter()
            .find(|found| found.kind == Kind::TwoPhase)
            .unwrap()
    };
    let energy = |temperature: f64| temperature * two_phase(temperature).energy;
    let slope = (energy(1.0 + 1e-5) - energy(1.0 - 1e-5)) / 2e-5;
    let response = two_phase(1.0).response();
    assert!(distance(response.heat_capacity.unwrap().value, slope) < 1e-8);
    assert_eq!(response.bulk_modulus.unwrap().value, 0.0);
    assert_eq!(response.unstable_modes_fixed_pressure, Some(0));
}

#[test]
fn on_a_fold_only_the_counts_are_known() {
    for (fewer, fold) in curves(&Fluid::PERFECT, 3.0)
        .unwrap()
        .folds
        .iter()
        .take(3)
        .enumerate()
    {
        let solution = solve(
            &Case::new(Fluid::PERFECT, fold.n).unwrap(),
            &Options::default(),
        )
        .unwrap();
        let is_fold =
            |found: &&isosphere::Equilibrium| distance(found.centre.xi, fold.xi_centre) < 1e-4;
        let response = solution.equilibria.iter().find(is_fold).unwrap().response();
        assert_eq!(
            (response.heat_capacity, response.bulk_modulus),
            (None, None)
        );
        assert_eq!(response.unstable_modes_fixed_energy, Some(fewer));
        assert_eq!(response.unstable_modes_fixed_pressure, Some(fewer + 1));
    }
}

#[test]
fn every_scheme_has_the_reference_equilibria_at_fixed_energy() {
    let rows = rows(include_str!("../reference/fixed-energy.json"));
    assert_eq!(rows.len(), 23);
    for (case, row) in rows {
        let energy = row["total_energy"].as_f64().unwrap();
        let expected = row["equilibria"].as_array().unwrap();
        for &scheme in Scheme::ALL {
            let solution = solve_at_energy(&case, energy, &Options::default().with_scheme(scheme))
                .unwrap_or_else(|error| panic!("{case}, {energy}, {scheme}: {error}"));
            // The reference stops there.
            let is_listed =
                |found: &&isosphere::Insulated| found.case.gravitational_number() <= 100.0;
            let found: Vec<_> = solution.equilibria.iter().filter(is_listed).collect();
            assert_eq!(found.len(), expected.len(), "{case}, {energy}");
            for (found, expected) in found.into_iter().zip(expected) {
                let own = &found.equilibrium;
                for (name, value) in [
                    ("N", Some(found.case.gravitational_number())),
                    ("alpha", Some(found.case.fluid().alpha())),
                    ("beta", Some(found.case.fluid().beta())),
                    ("xi_centre", Some(own.centre.xi)),
                    ("eta_interface", own.eta_interface),
                    ("entropy", Some(found.entropy)),
                ] {
                    assert_eq!(
                        value.is_some(),
                        expected[name].is_number(),
                        "{case}, {energy}: {name}"
                    );
                    let off = value.map_or(0.0, |value| {
                        distance(value, expected[name].as_f64().unwrap())
                    });
                    assert!(
                        off < 1e-7,
                        "{case}, {energy}, {scheme}: {name} is off by {off:e}"
                    );
                }
                assert_eq!(own.kind.name(), expected["kind"]);
                assert_eq!(own.unstable_modes, expected["unstable_modes"]);
                let modes = own.response().unstable_modes_fixed_energy.unwrap();
                assert_eq!(modes, expected["unstable_modes_fixed_energy"]);
                assert_eq!(own.stability == Stability::Unstable, modes > 0);
            }
        }
    }
}

#[test]
fn below_antonovs_limit_there_is_plainly_none() {
    let sphere = Case::new(Fluid::PERFECT, 1.0).unwrap();
    let solution = solve_at_energy(&sphere, -0.34, &Options::default()).unwrap();
    assert!(solution.equilibria.is_empty() && solution.complete);
    assert!(solution.notes[0].contains("no equilibrium below total_energy = -0.3345"));

    // The spiral winds into this energy, and the limit on T/Tc comes before that one.
    assert!(
        !solve_at_energy(&sphere, -0.25, &Options::default())
            .unwrap()
            .complete
    );
    assert!(
        !solve_at_energy(&helium(0.2341, 0.7), -50.0, &Options::default())
            .unwrap()
            .complete
    );
}

#[test]
fn bad_input_gets_its_value_and_its_bound() {
    let message = |outcome: Result<(), Error>| match outcome {
        Err(Error::Input(message)) => message,
        other => panic!("{other:?}"),
    };
    let sphere = helium(0.2341, 0.7);
    let at_energy =
        |case, energy| message(solve_at_energy(&case, energy, &Options::default()).map(drop));
    let along = |along, from, to| message(curves_along(&sphere, along, from, to).map(drop));
    for (message, value, bound) in [
        (
            at_energy(helium(0.2341, 0.0), 1.0),
            "N = 0 ",
            "from 1e-20 to 1000",
        ),
        (at_energy(sphere, f64::NAN), "energy = NaN", "finite"),
        (
            at_energy(sphere, 1e30),
            "energy = 1e30",
            "at most 1.49999e20",
        ),
        (
            along(Along::Temperature, Some(0.01), None),
            "from = 0.01",
            "T/Tc = 0.05",
        ),
        (
            along(Along::Temperature, Some(2.0), Some(1.0)),
            "to = 1 ",
            "at least 2.00001",
        ),
        (
            along(Along::Volume, None, Some(1e9)),
            "to = 1e9",
            "59500000 (where beta = 1e-9)",
        ),
        (
            along(Along::Volume, Some(f64::NAN), None),
            "from = NaN",
            "beta = 0.99",
        ),
    ] {
        assert!(
            message.contains(value) && message.contains(bound),
            "{message}"
        );
    }
}

/// Each step of a curve, but for the copies of a point that stands twice.
fn steps(found: &PathCurves) -> impl Iterator<Item = (&PathPoint, &PathPoint)> {
    let pairs = found
        .curves
        .iter()
        .flat_map(|curve| curve.points.windows(2));
    pairs
        .map(|pair| (&pair[0], &pair[1]))
        .filter(|(a, b)| (factor(a) / factor(b)).ln().abs() > 1e-9)
}

/// By the mean value theorem, a ratio of two changes lies between the slopes on the way. `slack` is
/// for a slope that peaks between the ends, as a share of its size.
fn is_mean_slope(rise: f64, run: f64, slopes: [f64; 2], slack: f64, noise: f64) -> bool {
    let [a, b] = slopes.map(|slope| slope * run);
    let margin = slack * a.abs().max(b.abs()) + noise;
    a.min(b) - margin <= rise && rise <= a.max(b) + margin
}

fn check_laws(case: &Case, along: Along) -> Result<(), TestCaseError> {
    let found = traced(case, along)?;
    for (a, b) in steps(&found) {
        let [n_a, n_b] = [a, b].map(|point| point.case.gravitational_number());
        let value = |of: Option<Estimate>| of.map(|estimate| estimate.value);
        if along == Along::Temperature {
            let heat = b.total_energy - a.total_energy;
            let noise = 1e-10 * (a.state.energy.abs() + n_a + a.entropy.abs()).max(1.0);
            prop_assert!(
                is_mean_slope(b.entropy - a.entropy, heat, [n_a, n_b], 0.0, noise),
                "{a:?} {b:?}"
            );
            if let (Some(c_a), Some(c_b)) = (
                value(a.response.heat_capacity),
                value(b.response.heat_capacity),
            ) {
                let warming = 1.0 / n_b - 1.0 / n_a;
                prop_assert!(
                    is_mean_slope(heat, warming, [c_a, c_b], 0.02, noise / n_a),
                    "{a:?} {b:?}"
                );
            }
        } else if let (Some(k_a), Some(k_b)) = (
            value(a.response.bulk_modulus),
            value(b.response.bulk_modulus),
        ) {
            // A thin atmosphere's pressure spans decades in one step.
            if (a.pressure / b.pressure).ln().abs() < 0.5 {
                let slopes = [-k_a / a.volume.powi(2), -k_b / b.volume.powi(2)];
                let noise = 1e-10 * a.pressure.abs().max(a.state.xi_wall / a.volume);
                prop_assert!(
                    is_mean_slope(
                        b.pressure - a.pressure,
                        b.volume - a.volume,
                        slopes,
                        0.02,
                        noise
                    ),
                    "{a:?} {b:?}"
                );
            }
        }
    }
    Ok(())
}

#[test]
fn the_laws_of_thermodynamics_hold_along_every_branch() {
    for_all(60, any_path(), |(case, along)| check_laws(&case, along));
}

/// Beside a fold, a point's own small error in N moves it along its curve.
#[test]
fn a_heat_capacity_on_a_path_is_solves_within_their_errors() {
    for_all(12, any_path(), |(case, along)| {
        for at in points(&traced(&case, along)?).into_iter().step_by(3) {
            let is_same = |own: &&Equilibrium| {
                (own.kind, own.unstable_modes) == (at.state.kind, at.state.unstable_modes)
                    && (own.centre.xi / at.state.xi_centre - 1.0).abs() < 1e-6
            };
            let solution = solve(&at.case, &Options::default())?;
            let same = Vec::from_iter(solution.equilibria.iter().filter(is_same));
            // On a fold there is no heat capacity, and rounding decides which equilibria there are.
            if let ([same], Some(own)) = (&same[..], at.response.heat_capacity)
                && let Some(other) = same.response().heat_capacity
            {
                let gap = (own.value - other.value).abs();
                prop_assert!(
                    gap <= own.error + other.error,
                    "{}: {own:?}, {other:?}",
                    at.case
                );
            }
        }
        Ok(())
    });
}

/// On an unstable branch of each, dP/dV has a peak that is narrower than the usual step.
#[test]
fn a_peak_in_the_response_has_a_point_of_its_own() {
    let hard_spheres = Fluid::new(
        Model::CarnahanStarling,
        0.035884845318306,
        0.0017304295361298572,
    );
    let dense = Fluid::new(Model::VanDerWaals, 0.5035488037931117, 0.7803499606148762);
    for (fluid, n) in [
        (hard_spheres, 48.6845698435266),
        (dense, 151.81438153017046),
    ] {
        check_laws(&Case::new(fluid.unwrap(), n).unwrap(), Along::Volume).unwrap();
    }
}

/// Poincaré's rule of turning points.
#[test]
fn a_mode_is_gained_or_lost_exactly_at_each_turn() {
    for_all(60, any_path(), |(case, along)| {
        let modes = |point: &PathPoint| match along {
            Along::Temperature => point.response.unstable_modes_fixed_energy,
            _ => point.response.unstable_modes_fixed_pressure,
        };
        let is_turn = |point: &PathPoint| point.state.landmark == Some(Landmark::Turn);
        for curve in traced(&case, along)?.curves {
            let stretches: Vec<&[PathPoint]> = curve
                .points
                .split(is_turn)
                .filter(|run| !run.is_empty())
                .collect();
            let mut counts = Vec::new();
            for stretch in &stretches {
                let mut own: Vec<usize> = stretch.iter().filter_map(modes).collect();
                own.dedup();
                prop_assert!(own.len() == 1, "{own:?} from {:?}", stretch[0]);
                counts.push(own[0]);
            }
            prop_assert!(
                counts.windows(2).all(|pair| pair[0].abs_diff(pair[1]) == 1),
                "{counts:?}"
            );
            for pair in curve.points.windows(2) {
                let change = pair[0]
                    .state
                    .unstable_modes
                    .abs_diff(pair[1].state.unstable_modes);
                let is_fold = pair
                    .iter()
                    .all(|point| point.state.landmark == Some(Landmark::Fold));
                prop_assert_eq!(change, usize::from(is_fold), "{:?}", pair);
            }
        }
        Ok(())
    });
}

/// The steps over which a quantity passes a value, by rising central density.
fn crossings(
    found: &PathCurves,
    quantity: fn(&PathPoint) -> f64,
    value: f64,
) -> Vec<[PathPoint; 2]> {
    let pairs = found
        .curves
        .iter()
        .flat_map(|curve| curve.points.windows(2));
    let passing = pairs.filter(|pair| (quantity(&pair[0]) < value) != (quantity(&pair[1]) < value));
    passing.map(|pair| [pair[0], pair[1]]).collect()
}

fn holds_centre([a, b]: &[PathPoint; 2], xi: f64) -> bool {
    let [a, b] = [a, b].map(|point| point.state.xi_centre);
    0.98 * a.min(b) <= xi && xi <= 1.02 * a.max(b)
}

/// Values beside landmarks, where a curve is most easily wrong, and between two points anywhere.
fn any_places() -> impl Strategy<Value = Vec<(Index, bool, f64)>> {
    let offset = (log_uniform(1e-7, 0.3), any::<bool>())
        .prop_map(|(size, up)| if up { size } else { -size });
    proptest::collection::vec((any::<Index>(), any::<bool>(), offset), 12)
}

fn beside(found: &PathCurves, index: Index, at_landmark: bool) -> Option<&PathPoint> {
    let mut points = points(found);
    points.retain(|point| !at_landmark || point.state.landmark.is_some());
    (!points.is_empty()).then(|| *index.get(&points))
}

#[test]
fn at_any_factor_the_curves_cross_the_equilibria_that_solve_finds() {
    for_all(60, (any_path(), any_places()), |((case, along), places)| {
        let found = traced(&case, along)?;
        for (index, at_landmark, offset) in places {
            let Some(near) = beside(&found, index, at_landmark) else {
                continue;
            };
            let scale = 1.0 + offset;
            let place = factor(near) * scale;
            if !(found.from < place && place < found.to) {
                continue;
            }
            let own = near.case.fluid();
            let (beta, n) = match along {
                Along::Temperature if own.model() == Model::Fermi => (
                    own.beta() / scale.powf(1.5),
                    near.case.gravitational_number() / scale,
                ),
                Along::Temperature => (own.beta(), near.case.gravitational_number() / scale),
                _ => (
                    own.beta() / scale,
                    near.case.gravitational_number() / scale.cbrt(),
                ),
            };
            let there = Case::new(with_numbers(own, own.alpha() / scale, beta), n).unwrap();
            let solution = solve(&there, &Options::default()).unwrap();
            let crossings = crossings(&found, factor, place);
            prop_assert_eq!(
                crossings.len(),
                solution.equilibria.len(),
                "at {}: {:?}",
                place,
                there
            );
            let is_tied = solution
                .notes
                .iter()
                .any(|note| note.contains("same free energy"));
            for expected in &solution.equilibria {
                let is_it = |step: &[PathPoint; 2]| {
                    let state = step[0].state;
                    (state.kind, state.unstable_modes) == (expected.kind, expected.unstable_modes)
                        && (is_tied || state.stability == expected.stability)
                        && holds_centre(step, expected.centre.xi)
                };
                prop_assert!(
                    crossings.iter().any(is_it),
                    "at {place}: {expected:?} in {crossings:?}"
                );
            }
        }
        Ok(())
    });
}

#[test]
fn at_any_energy_the_caloric_curve_crosses_the_equilibria_that_are_found() {
    for_all(20, (any_sphere(), any_places()), |(case, places)| {
        let found = traced(&case, Along::Temperature)?;
        for (index, at_landmark, offset) in places.into_iter().take(2) {
            let Some(near) = beside(&found, index, at_landmark) else {
                continue;
            };
            let energy = near.total_energy + offset * near.total_energy.abs().max(0.1);
            let solution = solve_at_energy(&case, energy, &Options::default())
                .map_err(|error| TestCaseError::fail(format!("at {energy}: {error}")))?;
            let crossings = crossings(&found, |point| point.total_energy, energy);
            let mut within = solution.equilibria;
            within.retain(|each| found.from < each.temperature && each.temperature < found.to);
            prop_assert_eq!(crossings.len(), within.len(), "at {}", energy);
            for each in &within {
                let own = &each.equilibrium;
                let n = each.case.gravitational_number();
                prop_assert!(
                    distance(own.energy, energy * n) < 1e-9 * n.max(1.0),
                    "at {energy}: {each:?}"
                );
                let is_it = |step: &[PathPoint; 2]| {
                    step[0].stability_fixed_energy == Some(own.stability)
                        && holds_centre(step, own.centre.xi)
                };
                prop_assert!(
                    crossings.iter().any(is_it),
                    "at {energy}: {each:?} in {crossings:?}"
                );
            }
        }
        Ok(())
    });
}

#[test]
fn the_papers_helium_has_both_transitions() {
    let found = curves_along(&helium(0.2341, 0.7), Along::Temperature, None, None).unwrap();
    let ([in_bath], [insulated]) = (&found.transitions[..], &found.transitions_fixed_energy[..])
    else {
        panic!(
            "{:?} {:?}",
            found.transitions, found.transitions_fixed_energy
        );
    };
    assert_eq!(
        (in_bath.from.state.kind, in_bath.to.state.kind),
        (Kind::TwoPhase, Kind::Gas)
    );
    // The latent heat is T ΔS.
    let latent_heat = in_bath.to.state.energy - in_bath.from.state.energy;
    assert!(
        latent_heat > 0.0
            && distance(latent_heat, in_bath.to.entropy - in_bath.from.entropy) < 1e-10
    );
    assert!(distance(insulated.from.entropy, insulated.to.entropy) < 1e-11);
    assert!(distance(insulated.from.total_energy, insulated.to.total_energy) < 1e-10);
    assert!(insulated.from.temperature > insulated.to.temperature);
}

/// Exactly on each landmark, the energy still gives that equilibrium, once.
#[test]
fn a_landmarks_own_energy_gives_it_back() {
    let dense = Case::new(Fluid::new(Model::VanDerWaals, 2.8, 0.7).unwrap(), 1.0).unwrap();
    for case in [helium(0.2341, 0.7), helium(0.2341, 3.0), dense] {
        let found = curves_along(&case, Along::Temperature, None, None).unwrap();
        for point in points(&found)
            .into_iter()
            .filter(|point| point.state.landmark.is_some())
        {
            let solution = solve_at_energy(&case, point.total_energy, &Options::default()).unwrap();
            let is_it = |each: &&isosphere::Insulated| {
                distance(each.temperature, point.temperature) < 1e-5
                    && distance(each.entropy, point.entropy) < 1e-8
            };
            assert_eq!(
                solution.equilibria.iter().filter(is_it).count(),
                1,
                "{point:?} {solution:?}"
            );
        }
    }
}

/// A user who opens a landmark has a case that lies exactly on it.
#[test]
fn the_same_sphere_has_the_same_landmarks_from_any_of_them() {
    let names = |found: &PathCurves| {
        let counts = [
            found.folds.len(),
            found.turns.len(),
            found.transitions.len(),
            found.transitions_fixed_energy.len(),
        ];
        (counts, found.curves.len())
    };
    for along in [Along::Temperature, Along::Volume] {
        let first = curves_along(&helium(0.2341, 0.9), along, None, None).unwrap();
        for point in points(&first)
            .into_iter()
            .filter(|point| point.state.landmark.is_some())
        {
            let again = curves_along(&point.case, along, None, None).unwrap();
            assert_eq!(names(&again), names(&first), "{point:?}");
        }
    }
}

/// Its gas ends on a spinodal just past a fold.
#[test]
fn two_landmarks_close_together_are_each_found_once() {
    let fluid = Fluid::new(Model::VanDerWaals, 1.0793111299374156, 0.13892738344603114).unwrap();
    let case = Case::new(fluid, 117.58841707537299).unwrap();
    let found = curves_along(&case, Along::Volume, Some(2e5), Some(5e5)).unwrap();
    assert_eq!(
        found
            .folds
            .iter()
            .filter(|fold| distance(fold.volume, 203730.852) < 1e-6)
            .count(),
        1
    );
}

/// Its rival, a dense ball, changes its kind at Tc, which is the middle of the gas's own range.
#[test]
fn a_gas_is_metastable_on_both_sides_of_its_rivals_critical_temperature() {
    let fluid = Fluid::new(
        Model::CarnahanStarling,
        2.2980001199124377e-5,
        1.574975776638707e-6,
    )
    .unwrap();
    let found = curves_along(
        &Case::new(fluid, 1.0792758183510507).unwrap(),
        Along::Temperature,
        None,
        None,
    )
    .unwrap();
    for step in crossings(&found, factor, 3.05) {
        assert_eq!(
            step[0].state.stability == Stability::Stable,
            step[0].state.xi_centre > 3e5
        );
    }
}

#[test]
fn an_energy_just_beside_a_folds_keeps_its_digits() {
    let fluid = Fluid::new(Model::CarnahanStarling, 0.0, 0.00016864570085586337).unwrap();
    let case = Case::new(fluid, 2.4980030419874755).unwrap();
    let solution = solve_at_energy(&case, -3.3577177918808223, &Options::default()).unwrap();
    assert!(
        solution.equilibria[0]
            .equilibrium
            .diagnostics
            .error_estimate
            < 1e-10
    );
}

/// The gas and the two phases overlap only in a sliver, in which their potentials are equal within
/// rounding.
#[test]
fn under_faint_gravity_a_lone_equilibrium_is_stable() {
    for step in 0..12 {
        let case = helium(0.2341, 5e-4 * 1.5f64.powi(step));
        for along in [Along::Temperature, Along::Volume] {
            let found = curves_along(&case, along, None, None).unwrap();
            for place in [found.from * 1.001, found.to / 1.001] {
                let [[lone, _]] = crossings(&found, factor, place)[..] else {
                    panic!("{case} at {place}")
                };
                assert_eq!(lone.state.stability, Stability::Stable, "{case} at {place}");
                assert_ne!(lone.stability_fixed_energy, Some(Stability::Metastable));
            }
        }
    }
    let faintest = Fluid::new(Model::CarnahanStarling, 2.379, 0.22).unwrap();
    curves_along(
        &Case::new(faintest, 4e-10).unwrap(),
        Along::Volume,
        None,
        None,
    )
    .unwrap();
}

/// Its c_v is 3/2 − 2t²y, which is positive up to close packing only while t < √0.75.
#[test]
fn a_path_ends_before_the_fluids_own_heat_capacity_is_negative() {
    let sphere = |t: f64| {
        let fluid = Fluid::from_formula("-ln(1 - y) + t^2*y", t * 0.0595, 0.0595).unwrap();
        Case::new(fluid, 3.6).unwrap()
    };
    let found = curves_along(&sphere(0.6), Along::Temperature, None, None).unwrap();
    assert!((0.6 / 0.75f64.sqrt()..1.0).contains(&found.from));
    let refusal = solve_at_energy(&sphere(0.9), 1.0, &Options::default()).unwrap_err();
    assert!(refusal.to_string().contains("c_v must be positive"));

    let response = solve(&sphere(6.7), &Options::default()).unwrap().equilibria[0].response();
    let capacity = response.heat_capacity.unwrap();
    assert!(capacity.value < 0.0 && capacity.error > 0.0);
    assert_eq!(response.unstable_modes_fixed_energy, None);
}

#[test]
fn the_range_reaches_a_formula_that_condenses_when_hot() {
    let fluid = Fluid::from_formula("-ln(1 - y) - y/t", 0.1, 0.0595).unwrap();
    let found = curves_along(
        &Case::new(fluid, 0.9).unwrap(),
        Along::Temperature,
        None,
        None,
    )
    .unwrap();
    assert!(found.transitions.iter().any(|at| at.from.temperature > 7.0));
}

#[test]
fn a_branch_that_is_lost_in_rounding_is_no_curve_of_its_own() {
    for (fluid, n) in [
        (
            Fluid::peng_robinson(
                -0.12445358275415612,
                0.0007639998163588018,
                7.793911259527248e-6,
            ),
            4.338894685684889e-6,
        ),
        (
            Fluid::new(Model::VanDerWaals, 0.49469298698630104, 0.14468088469009413),
            0.0001010727924092455,
        ),
    ] {
        let found = curves_along(
            &Case::new(fluid.unwrap(), n).unwrap(),
            Along::Temperature,
            None,
            None,
        )
        .unwrap();
        assert_eq!((found.curves.len(), found.folds.len()), (2, 1));
    }
}

/// Over this range of N the unstable cores emerge from rounding, which still blurs the place of their fold.
#[test]
fn a_faint_fold_is_listed_once_and_joins_its_two_branches() {
    for step in 0..20 {
        let case = helium(0.2341, 3e-5 * 1.15f64.powi(step));
        for (along, curves) in [(Along::Temperature, 2), (Along::Volume, 3)] {
            let found = curves_along(&case, along, None, None).unwrap();
            assert_eq!(
                (found.curves.len(), found.folds.len()),
                (curves, 1),
                "{case}"
            );
        }
    }
}

/// It is 3e-7 below Tc, and its two phases span only 0.3 % of the volume.
#[test]
fn a_narrow_range_of_two_phases_is_not_stepped_over() {
    let fluid = Fluid::peng_robinson(
        -0.17278014415359708,
        0.9960359774824241,
        0.16946992040280606,
    )
    .unwrap();
    let found = curves_along(
        &Case::new(fluid, 1.64e-9).unwrap(),
        Along::Volume,
        None,
        None,
    )
    .unwrap();
    let [[between, _]] = crossings(&found, factor, 0.6698)[..] else {
        panic!("{:?}", found.curves.len())
    };
    assert_eq!(between.state.kind, Kind::TwoPhase);
}

/// The search leaves out temperatures that are too cold for the energy. That must not lose the states
/// of a fluid whose molecules repel, which have more energy than their heat.
#[test]
fn a_fluid_that_stores_energy_keeps_its_cold_equilibria_at_a_fixed_energy() {
    let repelling = Fluid::from_formula("-ln(1 - y) + t*y", 5.0, 0.5).unwrap();
    let degenerate = Fluid::new(Model::Fermi, 0.0, 30.0).unwrap();
    for fluid in [repelling, degenerate] {
        let case = Case::new(fluid, 1.0).unwrap();
        let energy = solve(&case, &Options::default()).unwrap().equilibria[0].energy;
        assert!(energy > 3.0, "{case}: {energy}");
        let found = solve_at_energy(&case, energy, &Options::default()).unwrap();
        assert!(
            (found.equilibria[0].temperature - 1.0).abs() < 1e-8,
            "{case}"
        );
    }
}

/// Between two folds of a halo with a core, the central density rises and falls again.
#[test]
fn a_turn_is_found_where_the_central_density_turns_back_beside_a_fold() {
    let fermi = Fluid::new(Model::Fermi, 0.0, 1.2061022602157466e-9).unwrap();
    let case = Case::new(fermi, 1.7355157184838708).unwrap();
    let turns = curves_along(&case, Along::Temperature, None, None)
        .unwrap()
        .turns;
    assert!(
        turns
            .iter()
            .any(|turn| (turn.temperature - 0.8535088).abs() < 1e-6)
    );
    for turn in turns {
        assert!(
            turn.response.heat_capacity.unwrap().value.abs() < 1e-6,
            "{turn:?}"
        );
    }
}

/// Another branch has the same central density at a temperature that is 9 % lower.
#[test]
fn an_energy_just_beside_a_fold_is_sought_on_its_own_branch() {
    let fluid = Fluid::from_formula(REDLICH_KWONG, 3.7158123623117945e-8, 1.2821038820838472e-8);
    let case = Case::new(fluid.unwrap(), 1.8424680407793776).unwrap();
    let found = solve_at_energy(&case, -0.27612844224911776, &Options::default()).unwrap();
    assert_eq!(found.equilibria.len(), 5);
    assert!((found.equilibria[2].temperature - 0.984073942).abs() < 1e-8);
}
