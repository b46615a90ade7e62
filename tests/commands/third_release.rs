//! Files that the third release wrote, with the keys that it added to format version 1.

use crate::run::{Folder, column};

#[test]
fn its_cases_mean_what_they_did_and_are_saved_as_they_were() {
    let folder = Folder::of_release("third-release");
    for (file, n, count) in [
        ("case-centre.toml", 4.6140362087515845, 1),
        ("case-density.toml", 1.5537744479250446, 1),
        ("case-pressure.toml", 1.1373965611937957, 1),
        ("case-shape.toml", 2.4660407223724787, 2),
    ] {
        let solved = folder.json(&format!("solve {file} --save-case again.toml"));
        assert!((solved["case"]["N"].as_f64().unwrap() / n - 1.0).abs() < 1e-14);
        assert_eq!(solved["equilibria"].as_array().unwrap().len(), count);
        assert_eq!(folder.read("again.toml"), folder.read(file));
    }
}

#[test]
fn its_parts_merge_with_each_other_and_with_new_ones() {
    let folder = Folder::of_release("third-release");
    folder.out(
        "batch clouds.csv --model perfect --molar-mass 2.33u --temperature 16K --si --shard 2/2 -o new.csv",
    );
    for second in ["clouds-part-2.csv", "new.csv"] {
        let merged = folder.out(&format!("merge clouds-part-1.csv {second}"));
        assert_eq!(column(&merged, "status"), ["ok", "none"]);
    }
}
