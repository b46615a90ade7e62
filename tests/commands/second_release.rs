//! Files that the second release wrote, with the keys that it added to format version 1.

use serde_json::json;

use crate::run::{Folder, column};

#[test]
fn its_cases_mean_what_they_did_and_are_saved_as_they_were() {
    let folder = Folder::of_release("second-release");
    let own_gas = json!({"model": "peng-robinson", "alpha": 0.20028442771091298,
        "beta": 0.031596919612420296, "N": 0.5, "acentric": 0.344});
    let fermi = json!({"model": "fermi", "alpha": 0.0, "beta": 0.024790516470163528, "N": 1.0});
    let formula = json!({"model": "formula", "alpha": 0.1, "beta": 0.05, "N": 0.5,
        "helmholtz": "-ln(1-y) - t*y"});
    for (file, case) in [
        ("case-own-gas.toml", own_gas),
        ("case-fermi.toml", fermi),
        ("case-formula.toml", formula),
    ] {
        let solved = folder.json(&format!("solve {file} --save-case again.toml"));
        assert_eq!(solved["case"], case);
        assert_eq!(folder.read("again.toml"), folder.read(file));
    }
}

#[test]
fn its_parts_merge_with_each_other_and_with_new_ones() {
    let folder = Folder::of_release("second-release");
    let grid = "--alpha 0:0.4:2 --beta 0.05:0.1:2";
    for (name, command, rows) in [
        ("batch", "batch cases.csv".to_string(), 2),
        (
            "map",
            format!("map --model peng-robinson --acentric 0.2 {grid}"),
            4,
        ),
        (
            "formula-map",
            format!("map --helmholtz '-ln(1-y) - t*y' {grid}"),
            4,
        ),
    ] {
        folder.out(&format!("{command} --shard 2/2 -o new-{name}.csv"));
        for second in [format!("{name}-part-2.csv"), format!("new-{name}.csv")] {
            let merged = folder.run(&format!("merge {name}-part-1.csv {second}"));
            assert!(
                merged.code == 0 && !merged.err.contains("warning"),
                "{}",
                merged.err
            );
            assert_eq!(column(&merged.out, "status"), vec!["ok"; rows]);
        }
    }
}
