//! Seeded random cases.

use isosphere::{Case, Fluid, Model, Solution, curves};
use proptest::prelude::*;

pub fn distance(value: f64, expected: f64) -> f64 {
    let distance = (value - expected).abs() / expected.abs().max(1.0);
    if distance.is_nan() {
        f64::INFINITY
    } else {
        distance
    }
}

pub fn helium(alpha: f64, n: f64) -> Case {
    Case::new(Fluid::new(Model::VanDerWaals, alpha, 0.0595).unwrap(), n).unwrap()
}

/// The range on which all five schemes must work.
pub fn is_core(solution: &Solution) -> bool {
    let temperature = solution
        .case
        .fluid()
        .phases()
        .critical
        .map_or(f64::INFINITY, |point| 1.0 / point.temperature_ratio);
    solution.case.gravitational_number() <= 30.0
        && temperature >= 0.299
        && (temperature - 1.0).abs() >= 1e-3
        && solution
            .equilibria
            .iter()
            .all(|each| each.centre.xi <= 1e4 && each.wall.xi >= 1e-30)
}

pub fn log_uniform(least: f64, most: f64) -> impl Strategy<Value = f64> {
    (least.ln()..most.ln()).prop_map(f64::exp)
}

fn signed(sizes: impl Strategy<Value = f64>) -> impl Strategy<Value = f64> {
    (sizes, any::<bool>()).prop_map(|(size, negative)| if negative { -size } else { size })
}

/// The fluid with this Tc/T.
pub fn fluid_at(model: Model, beta: f64, coldness: f64) -> Fluid {
    let ratio_at_beta = Fluid::new(model, beta, beta)
        .unwrap()
        .phases()
        .critical
        .unwrap()
        .temperature_ratio;
    Fluid::new(model, beta * coldness / ratio_at_beta, beta).unwrap()
}

fn fluids(least_beta: f64, coldest: f64, nearest_critical: f64) -> impl Strategy<Value = Fluid> {
    let model = prop_oneof![2 => Just(Model::VanDerWaals), 1 => Just(Model::CarnahanStarling)];
    let beta = prop_oneof![log_uniform(least_beta, 0.99), 0.01..0.99, 0.01..0.15];
    let near_critical = signed(log_uniform(nearest_critical, 0.1)).prop_map(|offset| 1.0 + offset);
    let coldness =
        prop_oneof![1 => Just(0.0), 4 => 0.0..2.0, 2 => 1.0..coldest, 2 => near_critical];
    let with_size =
        (model, beta, coldness).prop_map(|(model, beta, coldness)| fluid_at(model, beta, coldness));
    let without_size = log_uniform(1e-6, 0.6)
        .prop_map(|alpha| Fluid::new(Model::VanDerWaals, alpha, 0.0).unwrap());
    prop_oneof![
        12 => with_size,
        1 => Just(Fluid::PERFECT),
        1 => without_size,
    ]
}

pub fn any_fluid() -> impl Strategy<Value = Fluid> {
    fluids(1e-9, 20.0, 1e-14)
}

/// A third of the cases lie beside a landmark of their fluid, at a relative distance from `nearest`
/// to 0.1 %.
fn cases(
    fluids: impl Strategy<Value = Fluid>,
    most_n: f64,
    nearest: f64,
) -> impl Strategy<Value = Case> {
    let n =
        prop_oneof![3 => 0.0..3.0, 3 => log_uniform(1e-2, most_n), 1 => log_uniform(1e-12, 1e-2)];
    let beside = proptest::option::weighted(
        0.45,
        (
            any::<proptest::sample::Index>(),
            signed(log_uniform(nearest, 1e-3)),
        ),
    );
    (fluids, n, beside).prop_map(move |(fluid, n, beside)| {
        let near_landmark = beside.and_then(|(index, offset)| {
            let found =
                curves(&fluid, 0.99 * most_n).unwrap_or_else(|error| panic!("{fluid:?}: {error}"));
            let points = found.curves.iter().flat_map(|curve| &curve.points);
            let landmarks: Vec<f64> = points
                .filter(|point| point.landmark.is_some())
                .map(|point| point.n)
                .collect();
            (!landmarks.is_empty()).then(|| index.get(&landmarks) * (1.0 + offset))
        });
        Case::new(fluid, near_landmark.unwrap_or(n)).unwrap()
    })
}

pub fn any_case() -> impl Strategy<Value = Case> {
    cases(any_fluid(), 1000.0, 1e-13)
}

/// Mostly within the core range.
pub fn moderate_case() -> impl Strategy<Value = Case> {
    cases(fluids(5e-5, 1.0 / 0.3, 1.002e-3), 30.0, 1e-7)
}
