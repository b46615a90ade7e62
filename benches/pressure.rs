//! Prints the time that `batch` takes for spheres under a pressure, over its time for the same spheres
//! inside a rigid wall.

mod command;

use std::error::Error;
use std::fmt::Write;

use command::{batch, time_ratio};

const ROWS: usize = 2000;

/// The cells of the row at a place from 0 to 1.
type Cells = fn(f64) -> String;

const TABLES: [(&str, &str, Cells); 4] = [
    ("clouds of perfect gas", "model,molar_mass", |place| {
        // Up to the greatest mass, where the two equilibria merge.
        let (kelvins, share) = (10.0 + 10.0 * place, (7.0 * place).fract());
        let mass = (0.05 + 1.1 * share) * (kelvins / 10.0).powi(2);
        format!("perfect,2.33 u,{kelvins} K,{mass} Msun,1e5 K/cm3")
    }),
    (
        "nitrogen, all at one temperature and pressure",
        "model,gas",
        |place| format!("vdw,nitrogen,110 K,{} kg,10 bar", 1e19 + 2e21 * place),
    ),
    (
        "nitrogen, each at its own temperature",
        "model,gas",
        |place| {
            format!(
                "vdw,nitrogen,{} K,{} kg,10 bar",
                105.0 + 30.0 * place,
                1e19 + 2e21 * (7.0 * place).fract()
            )
        },
    ),
    (
        "planets of water, each under its own pressure",
        "model,gas",
        |place| {
            format!(
                "pr,water,300 K,{} Mearth,{} bar",
                0.01 + (7.0 * place).fract(),
                1e-3 * 1e4f64.powf(place)
            )
        },
    ),
];

fn main() -> Result<(), Box<dyn Error>> {
    let folder = tempfile::tempdir()?;
    let [pressed, rigid] = ["pressed.csv", "rigid.csv"].map(|name| folder.path().join(name));
    for (name, matter, cells) in TABLES {
        let rows = Vec::from_iter((0..ROWS).map(|row| cells(row as f64 / ROWS as f64)));
        let header = format!("{matter},temperature,mass,wall_pressure");
        std::fs::write(&pressed, format!("{header}\n{}\n", rows.join("\n")))?;

        // Each row's rigid wall is where its first equilibrium has its own.
        let found = String::from_utf8(batch(&pressed, &["--fields", "equilibrium,radius_si"])?.0)?;
        let radii = Vec::from_iter(found.lines().filter_map(|line| line.strip_prefix("1,")));
        assert_eq!(radii.len(), ROWS);
        let mut table = format!("{matter},temperature,mass,radius\n");
        for (row, radius) in rows.iter().zip(radii) {
            let (sphere, _pressure) = row.rsplit_once(',').ok_or("a row has no pressure")?;
            writeln!(table, "{sphere},{radius} m")?;
        }
        std::fs::write(&rigid, table)?;

        let ratio = time_ratio(&pressed, &rigid)?;
        println!("{}", serde_json::json!({ "rows": name, "ratio": ratio }));
    }
    Ok(())
}
