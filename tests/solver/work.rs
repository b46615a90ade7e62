//! Counts of work, which guard the speed without timing anything.

use std::fmt::Write;

use isosphere::{Options, Scheme, solve};

use crate::sampling::helium;

/// A count to the nearest factor of √2, so that another platform's last digit of `exp` does not
/// move it.
fn coarsely(count: usize) -> f64 {
    2f64.powf((2.0 * (count as f64).log2()).round() / 2.0)
        .round()
}

#[test]
fn the_benchmark_cases_cost_what_they_did() {
    let mut table = String::from("alpha  N   scheme      evaluations  mesh points\n");
    for ((alpha, n), &scheme) in [(0.1053, 3.0), (0.2341, 3.0), (0.2341, 0.7)]
        .into_iter()
        .flat_map(|case| Scheme::ALL.iter().map(move |scheme| (case, scheme)))
    {
        let found = solve(&helium(alpha, n), &Options::default().with_scheme(scheme))
            .unwrap()
            .equilibria;
        let evaluations = coarsely(found.iter().map(|each| each.diagnostics.evaluations).sum());
        let points = coarsely(found.iter().map(|each| each.diagnostics.mesh_points).sum());
        writeln!(
            table,
            "{alpha} {n:<3} {scheme:<11} {evaluations:>11} {points:>12}"
        )
        .unwrap();
    }
    insta::assert_snapshot!(table);
}
