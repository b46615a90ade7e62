//! Shared by the unit tests.

use proptest::test_runner::{Config, RngSeed};

/// The same cases on every run. `ISOSPHERE_CASES` sets how many, for a longer run than the default.
pub fn seeded(cases: u32) -> Config {
    let cases = std::env::var("ISOSPHERE_CASES").map_or(cases, |count| count.parse().unwrap());
    let unshrunk = Config { max_shrink_iters: 0, max_global_rejects: 1_000_000, ..Config::default() };
    Config { cases, rng_seed: RngSeed::Fixed(2311), failure_persistence: None, ..unshrunk }
}
