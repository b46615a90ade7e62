//! A sphere stays the one that was stated, and has one verdict.

use crate::run::{Folder, column};

const CLOUD: &str = "--model perfect --molar-mass 2.33u --temperature 16K";

#[test]
fn a_saved_case_holds_what_was_typed() {
    let folder = Folder::new();
    folder.out(&format!(
        "solve {CLOUD} --mass 1Msun --radius 10000AU --save-case b.toml"
    ));
    let saved = folder.read("b.toml");
    assert!(
        saved.contains("radius = \"10000 AU\"\nmass = \"1 Msun\"\n") && !saved.contains("density"),
        "{saved}"
    );
    let mass = folder.json("solve b.toml --radius 12000AU")["physical"]["mass"].as_f64();
    assert!((mass.unwrap() / 1.988_409_87e30 - 1.0).abs() < 1e-12);
}

#[test]
fn a_size_that_only_fixes_the_mass_is_said_to() {
    let text = Folder::new().out(&format!(
        "solve {CLOUD} --contrast 5 --radius 10000AU --wall-pressure 2.3e5K/cm3"
    ));
    assert!(
        text.contains("3 equilibria")
            && text.contains("the contrast and the radius only fixed the mass"),
        "{text}"
    );
}

#[test]
fn the_table_the_figure_and_the_data_have_one_verdict() {
    let folder = Folder::new();
    let barnard = format!("{CLOUD} --radius 12500AU --emden-radius 6.9");
    for (flag, held, verdict) in [
        ("", "pressure", "unstable"),
        ("--fixed temperature", "temperature", "locally stable"),
        ("--fixed energy", "energy", "locally stable"),
    ] {
        let text = folder.out(&format!(
            "solve {barnard} {flag} --plot a.svg --save-case a.toml"
        ));
        let label = format!("stability at fixed {held}");
        let row = text.lines().find_map(|line| line.strip_prefix(&label));
        assert!(row.unwrap().trim_start().starts_with(verdict), "{text}");
        let figure = folder.read("a.svg");
        let mut dashes = figure.split("stroke-dasharray=\"").skip(1);
        let has_dots = dashes.any(|pattern| !pattern.starts_with("none"));
        assert_eq!(has_dots, row.unwrap().contains("unstable"), "{flag}");
        assert!(
            folder
                .out("compare a.toml")
                .contains(&format!("#1 gas, {verdict} at fixed {held}"))
        );

        let data = folder.json("solve a.toml");
        assert_eq!(data["held_fixed"], held);
        assert_eq!(data["equilibria"][0]["verdict"], verdict);
        assert_eq!(data["equilibria"][0]["stability"], "metastable");
        assert_eq!(
            column(&folder.out("solve a.toml --fields verdict"), "verdict")[0],
            verdict
        );
    }
}

#[test]
fn batch_gives_a_verdict_where_it_is_asked_for() {
    let folder = Folder::new();
    let rows = |cell: &str| format!("model,N,fixed\nperfect,2.466,{cell}\n");
    folder.write("own.csv", rows("pressure"));
    let table = folder.out("batch own.csv");
    assert!(
        table
            .lines()
            .next()
            .unwrap()
            .ends_with(",fixed,held_fixed,verdict")
    );
    assert_eq!(column(&table, "verdict"), ["unstable"; 2]);

    // A table with a column of that name for something else gives the rows that it always did.
    folder.write("other.csv", rows("true"));
    let ran = folder.run("batch other.csv");
    assert!(
        ran.code == 0 && !ran.out.contains("verdict") && ran.err.contains("only carried through")
    );
    let by_flag = folder.out("batch other.csv --fixed energy");
    assert_eq!(column(&by_flag, "verdict"), ["locally stable"; 2]);
}

#[test]
fn a_saved_case_holds_its_energy() {
    let folder = Folder::new();
    let real = "--gas helium --temperature 4.5K --density 10 --radius 1800km --energy 3e3J/kg";
    for inputs in ["--preset three-equilibria --energy 1", real] {
        let first = folder.json(&format!("solve {inputs} --save-case a.toml"));
        let again = folder.json("solve a.toml");
        assert_eq!(again["held_fixed"], "energy");
        assert_eq!(again["total_energy"], first["total_energy"]);
        let ran = folder.run("compare a.toml");
        assert!(
            ran.code == 0 && ran.err.contains("the energy has no effect"),
            "{}",
            ran.err
        );
    }
    // What is typed beats what is left over.
    assert_eq!(
        folder.json("solve a.toml --wall-pressure 1bar")["held_fixed"],
        "pressure"
    );
}

#[test]
fn a_curve_along_the_mass_keeps_the_pressure() {
    let folder = Folder::new();
    let cloud = "--model perfect --molar-mass 2.33u --temperature 10K --mass 2Msun --wall-pressure 1e5K/cm3";
    let found = folder.json(&format!("curve {cloud} --along mass --si"));
    let fold = &found["folds"][0];
    let number = |name: &str| fold[name].as_f64().unwrap();
    // Bonnor and Ebert's mass is 1.18223 c⁴/√(G³P).
    let sound_squared = 1.380_649e-23 * 10.0 / (2.33 * 1.660_539_068e-27);
    let pressure = 1e11 * 1.380_649e-23;
    let greatest =
        1.182_23 * sound_squared * sound_squared / (6.674_3e-11f64.powi(3) * pressure).sqrt();
    assert!((number("mass_si") / greatest - 1.0).abs() < 1e-5);
    assert!((number("mass") * 2.0 - 1.1816).abs() < 1e-4);
    for point in found["curves"][0]["points"].as_array().unwrap() {
        let at_wall = point["xi_wall_si"].as_f64().unwrap() * sound_squared;
        assert!((at_wall / pressure - 1.0).abs() < 1e-8, "{point}");
    }
    let text = folder.out(&format!("curve {cloud} --along mass --plot mass.svg"));
    assert!(
        text.contains("the gas up to a mass of 1.18168 M☉"),
        "{text}"
    );
    assert!(folder.read("mass.svg").contains("under a wall pressure of"));

    let ran = folder.run("curve --preset paper --along mass");
    assert!(ran.code == 2 && ran.err.contains("missing --wall-pressure"));
}
