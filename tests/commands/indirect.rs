//! Spheres whose gas or temperature is known only indirectly.

use serde_json::Value;

use crate::run::{Folder, column};

const SHAPED: &str = "--mass 2.1Msun --radius 12500AU --emden-radius 6.9";
const CLUSTER: &str = "--dispersion 5km/s --mass 1e5Msun --radius 10pc";
const HALO: &str = "--mass 4.6e10Msun --radius 10kpc --wall-density '3.1e6 Msun/kpc3'";
/// G M☉, in m³/s².
const SUN: f64 = 6.6743e-11 * 1.988_409_87e30;
const PARSEC: f64 = 3.085_677_581_491_367e16;
const GAS_CONSTANT: f64 = 8.314_462_618_153_24;

#[track_caller]
fn assert_near(value: &Value, expected: f64) {
    assert!(
        (value.as_f64().unwrap() / expected - 1.0).abs() < 1e-8,
        "{value} for {expected}"
    );
}

#[test]
fn a_sound_speed_stands_for_the_gas_the_temperature_or_the_molar_mass() {
    let folder = Folder::new();
    let alone = folder.json(&format!("solve {CLUSTER} --si"));
    assert_near(&alone["case"]["N"], 1e5 * SUN / (10.0 * PARSEC * 25e6));
    let found = &alone["equilibria"][0];
    for unknown in [
        &alone["physical"]["temperature"],
        &alone["physical"]["molar_mass"],
        &found["heat_capacity_si"],
    ] {
        assert!(unknown.is_null(), "{unknown}");
    }
    let with_gas = folder.json(&format!("solve {CLUSTER} --molar-mass 2u"));
    assert_near(
        &with_gas["physical"]["temperature"],
        25e6 * 2e-3 / GAS_CONSTANT,
    );
    let with_temperature = folder.json(&format!("solve {CLUSTER} --temperature 1e4K"));
    assert_near(
        &with_temperature["physical"]["molar_mass"],
        GAS_CONSTANT * 1e4 / 25e6,
    );
    for other in [with_gas, with_temperature] {
        assert_near(
            &other["equilibria"][0]["xi_centre"],
            found["xi_centre"].as_f64().unwrap(),
        );
    }
}

#[test]
fn no_output_shows_a_temperature_that_is_not_known() {
    let folder = Folder::new();
    for command in [
        "solve --details",
        "solve --format ecsv --details",
        "curve --along temperature",
        "curve --along temperature --format ecsv",
        "compare",
    ] {
        let text = folder.out(&format!("{command} {CLUSTER} --plot chart.svg"))
            + &folder.read("chart.svg");
        let shows_kelvin = [" K,", " K ", "(K)", "/K", "\"K\"", " K)"]
            .iter()
            .any(|sign| text.contains(sign));
        assert!(!shows_kelvin && !text.contains("NaN"), "{command}: {text}");
    }
}

#[test]
fn the_temperature_that_follows_from_a_shape_gives_that_shape() {
    let folder = Folder::new();
    let found = folder.json(&format!("solve {SHAPED} --molar-mass 2.33u"));
    let kelvin = &found["physical"]["temperature"];
    let boxed = folder.json(&format!("solve --model perfect --molar-mass 2.33u --temperature {kelvin}K --mass 2.1Msun --radius 12500AU"));
    assert_near(&boxed["equilibria"][0]["emden_radius"], 6.9);
    assert!(
        folder
            .out(&format!("solve {SHAPED}"))
            .contains("The temperature is 16.9362 K if")
    );
}

#[test]
fn a_counted_mass_applies_going_in_and_coming_out() {
    let folder = Folder::new();
    let cloud = "solve --molar-mass 2.33u --temperature 10K --emden-radius 3 --central-density '1e5 cm-3' --counted-mass 2.8u";
    assert_near(
        &folder.json(&format!("{cloud} --si"))["equilibria"][0]["xi_centre_si"],
        1e11 * 2.8 * 1.660_539_066_6e-27,
    );
    let text = folder.out(cloud);
    let row = text
        .lines()
        .find(|line| line.starts_with("central density (cm⁻³)"));
    assert!(row.unwrap().ends_with(" 100000"), "{text}");
}

#[test]
fn a_saved_case_keeps_each_as_it_was_typed() {
    let folder = Folder::new();
    for (sphere, line) in [
        (CLUSTER.to_string(), "sound_speed = \"5 km/s\""),
        (
            format!("{CLUSTER} --molar-mass 2u --counted-mass 2.8u"),
            "counted_mass = \"2.8 u\"",
        ),
        (format!("{SHAPED} --molar-mass 2.33u"), "emden_radius = 6.9"),
        (HALO.to_string(), "wall_density = \"3100000 Msun/kpc3\""),
        (
            "--model perfect --wall-density 0.3".to_string(),
            "wall_density = \"0.3\"",
        ),
    ] {
        let first = folder.out(&format!("solve {sphere} --save-case case.toml"));
        let saved = folder.read("case.toml");
        assert!(
            saved.contains(line) && !saved.contains("temperature"),
            "{saved}"
        );
        let table = |text: &str| text.split("\n\n").nth(1).unwrap().to_string();
        assert_eq!(table(&folder.out("solve case.toml")), table(&first));
    }
}

#[test]
fn what_cannot_be_is_refused_with_its_cause_and_its_limit() {
    let folder = Folder::new();
    let contradiction =
        "--molar-mass 2.33u --temperature 10K --mass 1Msun --radius 0.1pc --sound-speed";
    let dense = "--mass 4.6e10Msun --radius 10kpc --wall-density";
    for (flags, message) in [
        (
            format!("{contradiction} 0.25km/s"),
            "contradicts the temperature: at 10 K this gas has √(RT) = 0.188903 km/s",
        ),
        (
            format!("{dense} '2e7 Msun/kpc3'"),
            "at most 10981600 M☉/kpc³, since at any temperature",
        ),
        (format!("{dense} 0.3"), "needs a unit"),
        (format!("{HALO} --contrast 14"), "leave out the contrast"),
        (format!("{HALO} --energy 0.1"), "give one or the other"),
        (
            format!("{SHAPED} --molar-mass 2u --temperature 10K"),
            "or else the temperature",
        ),
        (
            format!("{SHAPED} --gas helium"),
            "only in the model 'perfect'",
        ),
        (format!("{CLUSTER} --model fermi"), "missing the gas"),
        (
            format!("{CLUSTER} --units cm-3"),
            "needs --molar-mass or --counted-mass",
        ),
        (
            "--dispersion 5 --mass 1e5Msun --radius 10pc".into(),
            "needs a unit",
        ),
        (
            "--dispersion 5km/s --density '1 cm-3' --radius 10pc".into(),
            "needs their mass",
        ),
    ] {
        let ran = folder.run(&format!("solve {flags}"));
        assert!(
            ran.code == 2 && ran.err.contains(message),
            "{flags}: {}",
            ran.err
        );
    }
    assert!(
        folder
            .run(&format!("compare {HALO}"))
            .err
            .contains("several temperatures")
    );

    let too_thin = folder.out(&format!("solve {dense} '1e6 Msun/kpc3'"));
    let (_, least) = too_thin
        .split_once("the wall density must be at least ")
        .unwrap();
    let least = least.lines().next().unwrap().trim_end_matches('.');
    for flags in [
        format!("{contradiction} 0.188903km/s"),
        format!("{dense} '10981600 M☉/kpc³'"),
        format!("{dense} '{least}'"),
    ] {
        assert!(
            folder.out(&format!("solve {flags}")).contains("#1"),
            "{flags}"
        );
    }
}

#[test]
fn a_temperature_beats_a_saved_wall_density_and_is_named_beside_a_typed_one() {
    let folder = Folder::new();
    let both = folder.run(&format!("solve {HALO} --dispersion 150km/s"));
    assert!(
        both.err
            .contains("--sound-speed has no effect with a wall density"),
        "{}",
        both.err
    );
    folder.out(&format!("solve {HALO} --save-case halo.toml"));
    assert!(
        folder
            .out("solve halo.toml --dispersion 150km/s")
            .contains("sound speed of 150 km/s")
    );
}

#[test]
fn a_table_gives_what_solve_does() {
    let folder = Folder::new();
    for (table, sphere) in [
        (
            "mass (Msun),radius (pc),dispersion (km/s)\n1e5,10,5",
            CLUSTER,
        ),
        ("mass,radius,emden_radius\n2.1 Msun,12500 AU,6.9", SHAPED),
        (
            "mass radius wall_density\nMsun kpc Msun/kpc3\n4.6e10 10 3.1e6",
            HALO,
        ),
    ] {
        folder.write("cases.txt", table);
        let rows = folder.out("batch cases.txt");
        let solved = folder.out(&format!(
            "solve {sphere} --points 2 --fields sound_speed_si,xi_centre_si,verdict"
        ));
        for name in ["sound_speed_si", "xi_centre_si", "verdict"] {
            let each: Vec<String> = column(&solved, name).into_iter().step_by(2).collect();
            assert_eq!(column(&rows, name), each, "{table}");
        }
    }
}

#[test]
fn a_table_that_is_complete_without_them_only_carries_them() {
    let folder = Folder::new();
    for (header, row) in [
        (
            "gas,temperature,density (kg/m3),radius (km)",
            "CO2,280,50,600",
        ),
        (
            "model,molar_mass,temperature,mass,density",
            "perfect,2.33 u,10,1 Msun,1e4 cm-3",
        ),
        ("alpha,beta,N", "0.2341,0.0595,0.7"),
        ("model,N", "perfect,1"),
    ] {
        let with = |name: &str, cell: &str| {
            folder.write("cases.csv", format!("{header},{name}\n{row},{cell}\n"));
            folder.run("batch cases.csv")
        };
        for name in [
            "dispersion",
            "sound_speed (km/s)",
            "dispersion (mag)",
            "wall_density",
            "counted_mass",
        ] {
            for cell in ["0.3", "high", "2.8 u"] {
                let (named, other) = (with(name, cell), with("remark", cell));
                assert_eq!(
                    named.out,
                    other.out.replace("remark", name),
                    "{header}, {name}"
                );
                assert!(
                    named.code == 0
                        && (named.err.contains("carried through") || name.contains('(')),
                    "{name}: {}",
                    named.err
                );
            }
        }
    }
    let mixed = "molar_mass,temperature,dispersion (km/s),mass,radius\n2 u,1e4,9,1e5 Msun,10 pc\n2 u,,5,1e5 Msun,10 pc\n";
    folder.write("cases.csv", mixed);
    let speeds = column(
        &folder.out("batch cases.csv --model perfect --fields sound_speed_si"),
        "sound_speed_si",
    );
    assert!(
        speeds[0].starts_with("6447.6") && speeds[1] == "5000",
        "{speeds:?}"
    );
}

#[test]
fn parts_with_a_wall_density_merge_into_the_whole() {
    let folder = Folder::new();
    folder.write("cases.csv", "mass,radius,wall_density\n1 Msun,1 pc,0.07 Msun/pc3\n1 Msun,1 pc,0.01 Msun/pc3\n1 Msun,1 pc,0.2 Msun/pc3\n");
    for part in 1..=2 {
        folder.out(&format!(
            "batch cases.csv --details --shard {part}/2 -o part-{part}.csv"
        ));
    }
    assert_eq!(
        folder.out("merge part-1.csv part-2.csv"),
        folder.out("batch cases.csv --details")
    );
}

#[test]
fn a_temperature_can_be_a_share_of_the_critical_one() {
    let folder = Folder::new();
    for (typed, share) in [("Tc", 1.0), ("'0.9 Tc'", 0.9), ("1.5T_c", 1.5)] {
        for model in ["vdw", "pr"] {
            let found = folder.json(&format!(
                "saturation --gas CO2 --density 100 --model {model} --temperature {typed}"
            ));
            let critical = found["physical"]["critical_temperature"].as_f64().unwrap();
            assert_near(&found["physical"]["temperature"], share * critical);
        }
    }
    let found = folder.json("phases --alpha 0.2 --beta 0.05 --from 0.9Tc --to Tc");
    assert_near(&found["to"], 0.2 / (27.0 / 8.0 * 0.05));
    for (inputs, words) in [
        (
            "--molar-mass 2u --model perfect --temperature 0.9Tc",
            "has no critical point",
        ),
        ("--gas CO2 --temperature=-1Tc", "more than 0"),
    ] {
        let ran = folder.run(&format!("solve {inputs} --density 1 --radius 1km"));
        assert!(ran.err.contains(words), "{}", ran.err);
    }
}
