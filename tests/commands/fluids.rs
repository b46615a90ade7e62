//! The further models, as scripts use them.

use serde_json::Value;

use crate::run::{Folder, column};

const REDLICH_KWONG: &str = "-ln(1 - y) - t^1.5*ln(1 + y)";

#[track_caller]
fn assert_near(value: &Value, expected: f64, within: f64) {
    let value = value.as_f64().unwrap();
    assert!(
        (value / expected - 1.0).abs() < within,
        "{value} is not {expected}"
    );
}

/// The values are those of the Python package `thermo`, for the same constants.
#[test]
fn peng_robinsons_water_boils_near_the_real_pressure() {
    let folder = Folder::new();
    let state = "--model pr --temperature 293.15K --density 1 --si";
    let listed = folder.json(&format!("saturation --gas water {state}"));
    assert_eq!(listed["case"]["acentric"], 0.3443);
    let own = format!(
        "--molar-mass 18.01528g/mol --critical-temperature {} --critical-pressure {} --acentric \
         0.3443",
        listed["physical"]["critical_temperature"],
        5.537e-1 / (27.0 * 3.049e-5 * 3.049e-5)
    );
    let own = folder.json(&format!("saturation {own} {state} --save-case own.toml"));
    for found in [&listed, &own, &folder.json("saturation own.toml --si")] {
        assert_near(&found["saturation"]["p_si"], 1951.6599, 1e-7);
        assert_near(&found["saturation"]["xi_liquid_si"], 851.14610, 1e-7);
    }
    assert_eq!(
        folder.json("saturation own.toml --gas argon")["case"]["acentric"],
        -0.00219
    );
}

#[test]
fn a_fermi_gas_takes_its_particle() {
    let folder = Folder::new();
    let state = "--model fermi --temperature 1e10K --density 1e14 -N 1 --si";
    let neutrons = folder.json(&format!(
        "solve {state} --particle-mass 939.56542052MeV --save-case star.toml"
    ));
    let mass = 1.674_927_498_04e-27;
    let wavelength =
        6.626_070_15e-34 / (2.0 * std::f64::consts::PI * mass * 1.380_649e-23 * 1e10f64).sqrt();
    let beta = 1e14 * wavelength.powi(3) / (2.0 * mass);
    assert_near(&neutrons["case"]["beta"], beta, 1e-9);
    assert_eq!(folder.json("solve star.toml")["case"], neutrons["case"]);
    assert_near(
        &folder.json(&format!(
            "solve {state} --particle-mass 1.00866491595u --spin-states 4"
        ))["case"]["beta"],
        0.5 * beta,
        1e-9,
    );

    // Heating keeps the particles, and so thins the degeneracy.
    let hot = &folder.json(
        "curve star.toml --along temperature --to 4e10K \
        --si",
    )["curves"][0]["points"][0];
    assert_near(&hot["beta"], beta / 8.0, 1e-9);
    assert_near(
        &hot["mass_si"],
        neutrons["physical"]["mass"].as_f64().unwrap(),
        1e-12,
    );
    assert!(
        folder
            .out("saturation star.toml")
            .contains("the Fermi gas has no liquid")
    );
}

#[test]
fn a_formula_stays_text_wherever_it_goes() {
    let folder = Folder::new();
    let case = format!("--helmholtz '{REDLICH_KWONG}' --alpha 0.2 --beta 0.0595 -N 0.6");
    let solved = folder.json(&format!("solve {case} --save-case case.toml --plot xi.svg"));
    assert_eq!(
        (&solved["case"]["model"], &solved["case"]["helmholtz"]),
        (&"formula".into(), &REDLICH_KWONG.into())
    );
    assert_eq!(folder.json("solve case.toml")["case"], solved["case"]);
    assert!(folder.read("xi.svg").contains("t^1.5*ln(1"));
    assert_eq!(
        folder.json("solve case.toml --model vdw")["case"].get("helmholtz"),
        None
    );

    let as_text = format!("'{REDLICH_KWONG}");
    assert_eq!(
        column(
            &folder.out("saturation case.toml --format csv"),
            "helmholtz"
        ),
        [as_text.as_str()]
    );
    let pinned = folder.out("solve case.toml -N 3 --pin pr=0.1:0.2:0.05:3 --points 2 --format csv");
    assert!(
        pinned
            .lines()
            .next()
            .unwrap()
            .ends_with("model,alpha,beta,N,acentric,helmholtz,contrast,emden_radius")
    );
    assert_eq!(column(&pinned, "helmholtz")[0], as_text);
    assert_eq!(column(&pinned, "acentric").last().unwrap(), "0.1");
}

#[test]
fn batch_reads_each_models_own_column_and_reads_its_own_output() {
    let folder = Folder::new();
    let rows = [
        "model,alpha,beta,N,acentric,helmholtz".to_string(),
        "pr,0.41,0.0595,3,-0.39,".into(),
        "fermi,,10,1,,".into(),
        format!(",0.2,0.0595,2,,{REDLICH_KWONG}"),
        // As the first release read them: both are only carried through.
        "vdw,0.2,0.0595,3,7,any text".into(),
        ",0.2,0.0595,3,7,-1.25".into(),
    ];
    folder.write("cases.csv", rows.join("\n"));
    let table = folder.out("batch cases.csv");
    assert_eq!(
        column(&table, "model"),
        [
            "peng-robinson",
            "fermi",
            "formula",
            "van-der-waals",
            "van-der-waals"
        ]
    );
    let single = folder.json("solve --model pr --acentric -0.39 --alpha 0.41 --beta 0.0595 -N 3");
    assert_eq!(
        column(&table, "xi_centre")[0],
        single["equilibria"][0]["xi_centre"].to_string()
    );
    assert!(
        folder
            .run("batch cases.csv")
            .err
            .contains("row 4's model does not read 'acentric'")
    );
    folder.write("again.csv", &table);
    assert_eq!(
        column(&folder.out("batch again.csv"), "xi_centre"),
        column(&table, "xi_centre")
    );
}

#[test]
fn a_map_of_any_model_is_split_merged_and_drawn() {
    let folder = Folder::new();
    for (substance, alpha) in [
        (format!("--helmholtz '{REDLICH_KWONG}'"), "--alpha 0:0.3:3"),
        ("--model pr --acentric 0.2".into(), "--alpha 0:0.3:3"),
        ("--model fermi".into(), ""),
    ] {
        let map = format!("map {substance} {alpha} --beta 0.01:0.1:3:log");
        let whole = folder.out(&format!("{map} --plot whole.svg"));
        for shard in [1, 2] {
            folder.out(&format!("{map} --shard {shard}/2 -o part-{shard}.csv"));
        }
        folder.write("whole.csv", &whole);
        for parts in ["part-*.csv", "whole.csv"] {
            assert_eq!(
                folder.out(&format!("merge {parts} --plot merged.svg")),
                whole
            );
            assert!(
                folder.read("merged.svg") == folder.read("whole.svg"),
                "{map}"
            );
        }
    }
}

#[test]
fn bad_input_is_refused_with_its_cause() {
    let folder = Folder::new();
    folder.write(
        "case.toml",
        "beta = 0.1\nN = 1\nhelmholtz = '-ln(1 - y) - t 2'\n",
    );
    for (arguments, words) in [
        ("case.toml", "line 3"),
        ("case.toml", "column 16"),
        ("--model formula --beta 0.1 -N 1", "missing helmholtz"),
        (
            "--model vdw --helmholtz y --beta 0.1 -N 1",
            "a model of its own",
        ),
        (
            "--helmholtz '-ln(1 - y)' --beta 0 -N 1",
            "beta = 0 is out of range",
        ),
        ("--model fermi --beta 2e9 -N 1", "from 1e-24 to 1e9"),
        (
            "--model fermi --alpha 1 --beta 1 -N 1",
            "0 or left out for the Fermi gas",
        ),
        (
            "--model pr --acentric 1.5 --alpha 1 --beta 0.1 -N 1",
            "from -0.4 to 1",
        ),
        (
            "--model fermi --particle-mass 1 --temperature 1 --density 1 -N 1",
            "needs a unit",
        ),
        (
            "--model fermi --particle-mass 1u --spin-states 0.5 --temperature 1 --density 1 -N 1",
            "a whole number",
        ),
        (
            "--molar-mass 4u --critical-pressure 1bar --temperature 1 --density 1 -N 1",
            "give both",
        ),
    ] {
        let ran = folder.run(&format!("solve {arguments}"));
        assert!(
            ran.code == 2 && ran.err.contains(words),
            "{arguments}: {}",
            ran.err
        );
    }
}

#[test]
fn an_equilibrium_past_the_cut_is_never_said_not_to_exist() {
    let folder = Folder::new();
    for command in ["solve", "compare"] {
        let text = folder.out(&format!(
            "{command} --compressibility '1 + y/(1 + y)' --beta 1e-3 -N 3"
        ));
        assert!(text.contains("there may be denser equilibria"), "{text}");
        let text = text.replace("no equilibrium is stable", "none is stable");
        let qualified = text.matches("no equilibrium up to ξ(0) = 1e12").count();
        assert!(
            qualified > 0 && qualified == text.matches("no equilibrium").count(),
            "{text}"
        );
    }
}

#[test]
fn a_note_says_when_a_listed_mode_moves_next_to_no_mass() {
    let folder = Folder::new();
    let star = "solve --model fermi --beta 300 -N 1000";
    let note = "In modes 1, 2 and 3 of #1, next to no mass moves";
    assert!(folder.out(star).contains(note));
    assert!(folder.json(star)["notes"].to_string().contains(note));
    // This atmosphere is as thin, but the star all but fills the sphere, and has the lowest mode.
    let filling = folder.json("solve --model fermi --beta 1000 -N 300");
    assert!(filling["equilibria"][0]["xi_wall"].as_f64().unwrap() < 1e-4);
    assert!(!filling["notes"].to_string().contains("In modes 1"));
}

/// The value is that of the Python package `thermo`.
#[test]
fn peng_robinson_takes_a_heavy_molecule() {
    let dodecane = "--molar-mass 170.33g/mol --critical-temperature 658K --critical-pressure 18.2bar --acentric 0.574";
    let found = Folder::new().json(&format!(
        "saturation --model pr {dodecane} --temperature 489.5K --density 1 --si"
    ));
    assert_near(&found["saturation"]["p_si"], 103_235.86, 1e-7);
}

#[test]
fn a_result_that_relativity_would_change_says_so() {
    let folder = Folder::new();
    let neutrons = "--model fermi --particle-mass 1.008665u --temperature 5MeV --mass 10Msun";
    let within = |radius: &str| {
        folder.json(&format!(
            "solve {neutrons} --radius {radius} --observables --points 4001"
        ))
    };
    let collapsed = within("20km");
    assert!(
        collapsed["notes"]
            .to_string()
            .contains("#1 would be a black hole")
    );

    // The profile's own rotation curve and centre give the same.
    let star = &collapsed["equilibria"][0];
    let number = |value: &Value| value.as_f64().unwrap();
    let heat = number(&collapsed["physical"]["phi_unit"]) / 299_792_458f64.powi(2);
    let speeds = star["profile"]["circular_speed"].as_array().unwrap();
    let peak = speeds.iter().map(number).fold(0.0, f64::max);
    assert_near(
        &star["compactness"],
        2.0 * number(&collapsed["case"]["N"]) * peak * peak * heat,
        1e-6,
    );
    assert_near(
        &star["pressure_over_rest_energy"],
        heat * number(&star["p_centre"]) / number(&star["xi_centre"]),
        1e-12,
    );

    for command in ["compare", "curve", "curve --along temperature"] {
        let text = folder.out(&format!("{command} {neutrons} --radius 20km"));
        assert!(
            text.contains("Relativity ") || text.contains("would be a black hole"),
            "{text}"
        );
    }
    // A relativistic star of this mass has a centre four or five times as dense.
    let text = folder.out(
        "solve --model fermi --particle-mass m_n --temperature 1e11K --mass 0.7Msun --radius 30km",
    );
    assert!(
        text.contains("Relativity would change #1: 2Gm(r)/(rc²) reaches 0.07")
            && !text.contains('%'),
        "{text}"
    );
    let planet = folder.out("solve --gas CO2 --temperature 280K --density 50 --radius 1000km");
    assert!(!planet.to_lowercase().contains("relativity"));
}

#[test]
fn mu_stands_for_beta_and_has_the_literatures_caloric_curve() {
    let folder = Folder::new();
    let path = folder.json("curve --mu 1000 -N 1 --along temperature");
    assert_near(&path["transitions"][0]["N"], 1.07689, 1e-5);
    assert_eq!(
        path["case"],
        folder.json("solve --preset fermi-mu-1e3")["case"]
    );
    let chart = folder.out("curve --preset fermi-mu-1e3 --along temperature --quantity inverse_temperature --plot - -o data.csv");
    assert!(chart.contains("Gm/aRT"), "{chart}");

    folder.write("cases.csv", "mu,N\n1000,4\n");
    assert_eq!(
        column(&folder.out("batch cases.csv --fields beta,mu"), "beta")[0][..8],
        *"0.027081"
    );
    // Beside β it may be a mean molecular weight.
    folder.write("carried.csv", "model,beta,N,mu\nfermi,0.5,1,2.33\n");
    assert_eq!(column(&folder.out("batch carried.csv"), "beta"), ["0.5"]);
}

#[test]
fn a_pressure_is_a_fluid_in_flags_files_tables_and_pins() {
    let folder = Folder::new();
    let (z, numbers) = ("exp(-t*y)/(1 - y)", "--alpha 0.27 --beta 0.055 -N 0.3");
    let solved = folder.json(&format!(
        "solve --compressibility '{z}' {numbers} --save-case z.toml"
    ));
    assert_eq!(solved["case"]["compressibility"], z);
    assert_near(
        &solved["equilibria"][0]["xi_centre"],
        1.172_486_957_89,
        1e-9,
    );
    assert_eq!(folder.json("solve z.toml")["case"], solved["case"]);
    assert!(
        folder
            .out("solve z.toml")
            .contains("p/(ρRT) = 1 − 3.909y + 8.14y² + …")
    );
    assert!(
        folder.json("solve z.toml --helmholtz '-ln(1 - y)'")["case"]["compressibility"].is_null()
    );
    assert_eq!(
        folder.json(&format!(
            "curve --preset paper --pin 'formula={z}:0.27:0.055:0.3'"
        ))["pins"][0]["case"]["compressibility"],
        z
    );

    // A column of plain numbers is somebody's own Z.
    folder.write(
        "cases.csv",
        format!("alpha,beta,N,compressibility\n0.27,0.055,0.3,{z}\n0.1,0.055,0.3,0.98\n"),
    );
    let models = column(&folder.out("batch cases.csv"), "model");
    assert_eq!(
        [&models[0], &models[models.len() - 1]],
        ["formula", "van-der-waals"]
    );

    let pressure = folder.out(&format!(
        "solve --helmholtz 'y/(1 - y) - t*y^2' {}",
        numbers.replace("0.27", "0.1")
    ));
    assert!(pressure.contains("looks like a pressure"));
}
