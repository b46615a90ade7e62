//! `tests/reference/landmarks.json`, and solving exactly on a landmark.

use isosphere::{Case, Kind, Landmark, Options, Stability, curves, solve};
use serde_json::Value;

use crate::reference::fluid;
use crate::sampling::{distance, helium};

#[test]
fn the_landmarks_match_the_reference() {
    check_landmarks(include_str!("../reference/landmarks.json"), 16, 1e-8);
    check_landmarks(include_str!("../reference/fluids-landmarks.json"), 10, 1e-7);
}

fn check_landmarks(json: &str, count: usize, within: f64) {
    let rows: Vec<Value> = serde_json::from_str(json).unwrap();
    assert_eq!(rows.len(), count);
    for row in rows {
        let found = curves(&fluid(&row["case"]), 30.0).unwrap();
        let pair = found.fluid.phases().saturation;
        assert_eq!(pair.is_some(), row["saturation"].is_object());
        for (name, value) in pair.iter().flat_map(|pair| {
            [
                ("xi_gas", pair.gas.xi),
                ("xi_liquid", pair.liquid.xi),
                ("p", pair.gas.p),
                ("phi", pair.gas.phi),
            ]
        }) {
            assert!(
                distance(value, row["saturation"][name].as_f64().unwrap()) <= within,
                "{}",
                row["case"]
            );
        }
        let folds = found.folds.iter().map(|fold| fold.n).collect();
        let transitions = found
            .transitions
            .iter()
            .map(|transition| transition.n)
            .collect();
        let lists: [(&str, Vec<f64>); 4] = [
            ("N_G", Vec::from_iter(found.n_g)),
            ("N_M", Vec::from_iter(found.n_m)),
            ("folds", folds),
            ("transitions", transitions),
        ];
        for (name, values) in lists {
            let expected: Vec<f64> = match &row[name] {
                Value::Array(list) => list.iter().filter_map(Value::as_f64).collect(),
                single => Vec::from_iter(single.as_f64()),
            };
            let same = values.len() == expected.len()
                && values
                    .iter()
                    .zip(&expected)
                    .all(|(a, b)| distance(*a, *b) <= within);
            assert!(same, "{}: {name} {values:?}, not {expected:?}", row["case"]);
        }
    }
}

#[test]
fn each_landmark_can_be_solved_exactly() {
    let fluid = helium(0.2341, 0.0).fluid();
    let found = curves(&fluid, 5.0).unwrap();
    let at = |n: f64| {
        solve(&Case::new(fluid, n).unwrap(), &Options::default())
            .unwrap()
            .equilibria
    };
    let kinds = |n: f64| at(n).iter().map(|each| each.kind).collect::<Vec<_>>();
    let n_g = found.n_g.unwrap();
    let n_m = found.n_m.unwrap();
    let fold = found.folds[0];
    for n in [n_g, n_m, fold.n] {
        assert_eq!(kinds(n), [Kind::Gas, Kind::TwoPhase], "N = {n}");
    }
    assert!(
        distance(
            at(n_g)[0].centre.xi,
            fluid.phases().saturation.unwrap().gas.xi
        ) < 1e-10
    );
    assert!(
        distance(
            at(n_m)[0].centre.xi,
            fluid.phases().gas_spinodal.unwrap().xi
        ) < 1e-12
    );
    assert!(
        distance(
            at(fold.n)[1].eta_interface.unwrap(),
            fold.eta_interface.unwrap()
        ) < 1e-8
    );
    let counts = [
        fold.n * (1.0 - 1e-10),
        fold.n * (1.0 + 1e-10),
        n_g * (1.0 - 1e-10),
        n_g * (1.0 + 1e-10),
        n_m * (1.0 - 1e-10),
        n_m * (1.0 + 1e-10),
    ];
    assert_eq!(counts.map(|n| at(n).len()), [1, 3, 3, 2, 2, 1]);
}

#[test]
fn stability_passes_from_gas_to_core_at_the_transition() {
    let found = curves(&helium(0.2341, 0.0).fluid(), 5.0).unwrap();
    let transition = found.transitions[0];
    assert!((transition.from.free_energy - transition.to.free_energy).abs() < 1e-11);
    for point in found
        .curves
        .iter()
        .flat_map(|curve| &curve.points)
        .filter(|point| point.landmark != Some(Landmark::Transition))
    {
        let lowest =
            point.unstable_modes == 0 && (point.kind == Kind::Gas) == (point.n < transition.n);
        assert_eq!(point.stability == Stability::Stable, lowest, "{point:?}");
    }
}
