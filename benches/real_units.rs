//! Prints the time that `batch` takes for a table of real gases, over its time for the same cases in
//! pure numbers.

mod command;

use std::error::Error;
use std::fmt::Write;

use command::{batch, time_ratio};

const ROWS: usize = 5000;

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

        let ratio = time_ratio(&real, &pure)?;
        println!("{}", serde_json::json!({ "rows": name, "ratio": ratio }));
    }
    Ok(())
}
