//! Shared by the benchmarks.

use std::hint::black_box;
use std::time::{Duration, Instant};

/// The median seconds of a call, over a third of a second. `peers.py` times the peers in the same
/// way.
pub fn median_seconds<T>(mut work: impl FnMut() -> T) -> f64 {
    let started = Instant::now();
    let mut times = Vec::new();
    while started.elapsed() < Duration::from_millis(330) {
        let start = Instant::now();
        black_box(work());
        times.push(start.elapsed().as_secs_f64());
    }
    times.sort_by(f64::total_cmp);
    times[times.len() / 2]
}
