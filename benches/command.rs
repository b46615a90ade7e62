//! Shared by the benchmarks of `batch`.

use std::error::Error;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

/// Two tables take turns this often, so that both meet the same machine.
const ROUNDS: usize = 7;

/// Its output, and the seconds that it took.
pub fn batch(table: &Path, flags: &[&str]) -> Result<(Vec<u8>, f64), Box<dyn Error>> {
    let started = Instant::now();
    let mut command = Command::new(env!("CARGO_BIN_EXE_isosphere"));
    let ran = command
        .args(["batch", "--threads", "1"])
        .arg(table)
        .args(flags)
        .output()?;
    assert!(
        ran.status.success(),
        "{}",
        String::from_utf8_lossy(&ran.stderr)
    );
    Ok((ran.stdout, started.elapsed().as_secs_f64()))
}

/// The median of the first table's time over the second's.
pub fn time_ratio(table: &Path, other: &Path) -> Result<f64, Box<dyn Error>> {
    let mut ratios = Vec::new();
    for _ in 0..ROUNDS {
        ratios.push(batch(table, &[])?.1 / batch(other, &[])?.1);
    }
    ratios.sort_by(f64::total_cmp);
    Ok(ratios[ROUNDS / 2])
}
