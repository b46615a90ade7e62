//! Shared by the unit tests.

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestCaseResult, TestRunner};

/// Checks a property on this many cases, the same on every run. `ISOSPHERE_CASES` sets another
/// number.
#[track_caller]
pub fn for_all<S: Strategy>(cases: u32, strategy: S, check: impl Fn(S::Value) -> TestCaseResult) {
    let config = Config {
        cases: std::env::var("ISOSPHERE_CASES").map_or(cases, |count| count.parse().unwrap()),
        rng_seed: RngSeed::Fixed(2311),
        failure_persistence: None,
        max_shrink_iters: 0,
        max_global_rejects: 1_000_000,
        ..Config::default()
    };
    if let Err(failure) = TestRunner::new(config).run(&strategy, check) {
        panic!("{failure}");
    }
}
