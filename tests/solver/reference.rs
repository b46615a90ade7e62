//! `tests/reference/equilibria.json`, which an independent SciPy solver wrote.

use isosphere::{Case, Equilibrium, Fluid, Options, Scheme, solve};
use serde_json::Value;

use crate::sampling::{distance, is_core};

pub fn fluid(case: &Value) -> Fluid {
    let [alpha, beta] = ["alpha", "beta"].map(|name| case[name].as_f64().unwrap());
    match (
        case["acentric"].as_f64(),
        case["helmholtz"].as_str(),
        case["compressibility"].as_str(),
    ) {
        (Some(acentric), ..) => Fluid::peng_robinson(acentric, alpha, beta),
        (_, Some(text), _) => Fluid::from_formula(text, alpha, beta),
        (.., Some(text)) => Fluid::from_compressibility(text, alpha, beta),
        _ => Fluid::new(
            case["model"].as_str().unwrap().parse().unwrap(),
            alpha,
            beta,
        ),
    }
    .unwrap()
}

fn cases() -> Vec<(Case, Vec<Value>)> {
    cases_in(include_str!("../reference/equilibria.json"))
}

fn cases_in(json: &str) -> Vec<(Case, Vec<Value>)> {
    let rows: Vec<Value> = serde_json::from_str(json).unwrap();
    let case =
        |row: &Value| Case::new(fluid(&row["case"]), row["case"]["N"].as_f64().unwrap()).unwrap();
    rows.iter()
        .map(|row| (case(row), row["equilibria"].as_array().unwrap().clone()))
        .collect()
}

/// The largest distance from the reference, and in what.
pub fn worst_distance(found: &Equilibrium, expected: &Value) -> (f64, String) {
    let scalars = [
        ("xi_centre", Some(found.centre.xi)),
        ("xi_wall", Some(found.wall.xi)),
        ("p_centre", Some(found.centre.p)),
        ("p_wall", Some(found.wall.p)),
        ("phi_centre", Some(found.centre.phi)),
        ("phi_wall", Some(found.wall.phi)),
        ("eta_interface", found.eta_interface),
        ("liquid_mass_fraction", found.liquid_mass_fraction),
        ("entropy_correction", Some(found.entropy_correction)),
        ("gravitational_energy", Some(found.gravitational_energy)),
        ("energy", Some(found.energy)),
        ("free_energy", Some(found.free_energy)),
    ];
    let mut distances = Vec::new();
    for (name, value) in scalars {
        assert_eq!(value.is_some(), expected[name].is_number(), "{name}");
        distances.extend(value.map(|value| {
            (
                distance(value, expected[name].as_f64().unwrap()),
                name.to_string(),
            )
        }));
    }
    for row in expected["profile"].as_array().unwrap() {
        let at = found.at(row["eta"].as_f64().unwrap());
        for (name, value) in [
            ("xi", at.xi),
            ("p", at.p),
            ("phi", at.phi),
            ("gamma", at.gamma),
        ] {
            distances.push((
                distance(value, row[name].as_f64().unwrap()),
                format!("{name}({})", at.eta),
            ));
        }
    }
    distances
        .into_iter()
        .max_by(|a, b| a.0.total_cmp(&b.0))
        .unwrap()
}

fn check(case: &Case, expected: &[Value], scheme: Scheme, within: f64) {
    let solution = solve(case, &Options::default().with_scheme(scheme))
        .unwrap_or_else(|error| panic!("{case}, {scheme}: {error}"));
    assert_eq!(
        solution.equilibria.len(),
        expected.len(),
        "{case}, {scheme}"
    );
    for (found, expected) in solution.equilibria.iter().zip(expected) {
        assert_eq!(found.kind.name(), expected["kind"], "{case}");
        assert_eq!(found.unstable_modes, expected["unstable_modes"], "{case}");
        let (distance, name) = worst_distance(found, expected);
        assert!(
            distance <= within,
            "{case}, {scheme}: {name} is off by {distance:e}"
        );
    }
}

#[test]
fn the_default_scheme_matches_every_case() {
    let cases = cases();
    assert_eq!(cases.len(), 49);
    for (case, expected) in cases {
        check(&case, &expected, Scheme::PShooting, 1e-8);
    }
}

#[test]
fn every_scheme_matches_on_the_core_range() {
    let core: Vec<_> = cases()
        .into_iter()
        .filter(|(case, _)| is_core(&solve(case, &Options::default()).unwrap()))
        .collect();
    assert_eq!(core.len(), 46);
    for ((case, expected), &scheme) in core
        .iter()
        .flat_map(|row| Scheme::ALL.iter().map(move |scheme| (row, scheme)))
    {
        check(case, expected, scheme, 1e-7);
    }
}

#[test]
fn every_scheme_matches_for_the_further_models() {
    let mut cases = cases_in(include_str!("../reference/fluids-equilibria.json"));
    cases.extend(cases_in(include_str!("../reference/compressibility.json")));
    assert_eq!(cases.len(), 25 + 10);
    for (case, expected) in cases {
        let is_core = is_core(&solve(&case, &Options::default()).unwrap());
        for &scheme in Scheme::ALL
            .iter()
            .filter(|&&scheme| is_core || scheme == Scheme::PShooting)
        {
            check(&case, &expected, scheme, 1e-7);
        }
    }
}
