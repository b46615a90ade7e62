//! Shared by the unit tests.

use std::cell::RefCell;
use std::panic::{AssertUnwindSafe, catch_unwind};

use proptest::strategy::Strategy;
use proptest::test_runner::{Config, RngSeed, TestCaseError, TestCaseResult, TestRunner};

/// Checks a property on this many cases, the same on every run. `ISOSPHERE_CASES` sets another
/// number. A miss does not stop the sample: each is printed as it is found, and all of them at the
/// end.
#[track_caller]
pub fn for_all<S: Strategy>(cases: u32, strategy: S, check: impl Fn(S::Value) -> TestCaseResult) {
    let config = Config {
        cases: std::env::var("ISOSPHERE_CASES").map_or(cases, |count| count.parse().unwrap()),
        rng_seed: RngSeed::Fixed(2311),
        failure_persistence: None,
        max_global_rejects: 1_000_000,
        ..Config::default()
    };
    let misses = RefCell::new(Vec::new());
    let note_any_miss = |value: S::Value| {
        let input = format!("{value:?}");
        let miss = match catch_unwind(AssertUnwindSafe(|| check(value))) {
            Ok(Err(TestCaseError::Fail(reason))) => format!("{input}: {reason}"),
            Err(_) => format!("{input}: it panicked"),
            Ok(passed_or_left_out) => return passed_or_left_out,
        };
        eprintln!("{miss}");
        misses.borrow_mut().push(miss);
        Ok(())
    };
    TestRunner::new(config)
        .run(&strategy, note_any_miss)
        .unwrap();
    let misses = misses.take();
    assert!(
        misses.is_empty(),
        "{} cases fail:\n{}",
        misses.len(),
        misses.join("\n")
    );
}
