//! Prints the time that `batch` takes for a table of real gases, over its time for the same cases in
//! pure numbers.

use std::error::Error;
use std::fmt::Write;
use std::path::Path;
use std::process::Command;
use std::time::Instant;

const ROWS: usize = 5000;
/// The two tables take turns this often, so that both meet the same machine.
const ROUNDS: usize = 7;

/// Its output, and the seconds that it took.
fn batch(table: &Path, flags: &[&str]) -> Result<(Vec<u8>, f64), Box<dyn Error>> {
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

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let [real, pure] = ["real.csv", "pure.csv"].map(|name| folder.path().join(name));

    // Each row has a fluid of its own, or all share one. Those are the cheapest rows that there are,
    // so reading their units counts the most.
    for (name, warming) in [
        ("each at its own temperature", 0.02),
        ("all of one fluid", 0.0),
    ] {
        let mut table = String::from("gas,temperature,density,radius\n");
        for row in 0..ROWS {
            let (celsius, kilometres) = (5.0 + warming * row as f64, 100 + row);
            writeln!(table, "CO2,{celsius:.2} C,0.05 g/cm3,{kilometres} km")?;
        }
        std::fs::write(&real, table)?;
        let numbers = String::from_utf8(batch(&real, &["--fields", "alpha,beta,N"])?.0)?;
        // A case stands once for each of its equilibria.
        let mut cases: Vec<&str> = numbers.lines().collect();
        cases.dedup();
        assert_eq!(cases.len(), 1 + ROWS);
        std::fs::write(&pure, cases.join("\n"))?;

        let mut ratios = Vec::new();
        for _ in 0..ROUNDS {
            ratios.push(batch(&real, &[])?.1 / batch(&pure, &[])?.1);
        }
        ratios.sort_by(f64::total_cmp);
        println!(
            "{}",
            serde_json::json!({ "rows": name, "ratio": ratios[ROUNDS / 2] })
        );
    }
    Ok(())
}
