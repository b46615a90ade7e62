//! The names and shapes that scripts depend on.

use serde_json::{Value, json};

use crate::run::{Folder, HELIUM, column};

#[track_caller]
fn has(object: &Value, names: &str) {
    names
        .split(' ')
        .for_each(|name| assert!(object.get(name).is_some(), "no {name} in {object}"));
}

#[test]
fn solve_as_json() {
    let document = Folder::new().json(&format!("solve {HELIUM} -N 0.9 --points 5"));
    assert_eq!(document["format_version"], 1);
    assert_eq!(
        document["case"],
        json!({"model": "van-der-waals", "alpha": 0.2341, "beta": 0.0595, "N": 0.9})
    );
    assert_eq!(
        (&document["scheme"], &document["complete"]),
        (&json!("p-shooting"), &json!(true))
    );
    let [gas, core] = &document["equilibria"].as_array().unwrap()[..] else {
        panic!("{document}")
    };
    has(
        core,
        "kind stability unstable_modes xi_centre xi_wall p_centre p_wall phi_centre phi_wall \
         eta_interface liquid_mass_fraction",
    );
    has(
        core,
        "eta_metastable entropy_correction gravitational_energy energy free_energy",
    );
    has(
        &core["diagnostics"],
        "iterations evaluations mesh_points error_estimate mass_error virial_error seconds",
    );
    has(&core["profile"], "eta xi p phi gamma");
    assert!(
        gas["eta_interface"].is_null()
            && gas["eta_metastable"].is_number()
            && core["eta_metastable"].is_null()
    );
    let interface = &core["eta_interface"];
    assert_eq!(
        core["profile"]["eta"],
        json!([0.0, 0.25, interface, interface, 0.5, 0.75, 1.0])
    );
    let sides = [2, 3].map(|index| core["profile"]["xi"][index].as_f64().unwrap());
    assert!((sides[0] - 10.0036417773).abs() < 1e-9 && (sides[1] - 1.87263650283).abs() < 1e-9);
}

#[test]
fn no_equilibrium_is_an_answer() {
    let folder = Folder::new();
    assert_eq!(
        folder.json("solve --model perfect -N 3")["equilibria"],
        json!([])
    );
    assert!(
        folder
            .out("solve --model perfect -N 3")
            .contains("no equilibrium above N = 2.51755")
    );
    assert_eq!(
        folder
            .out("solve --model perfect -N 3 --format csv")
            .lines()
            .count(),
        1
    );
    assert_eq!(folder.json("compare --model perfect -N 3")["agree"], true);
}

#[test]
fn csv_keeps_every_digit_of_the_json() {
    let folder = Folder::new();
    let case = "solve --preset large-core --points 3";
    let from_csv: Vec<f64> = column(&folder.out(&format!("{case} --format csv")), "xi")
        .iter()
        .map(|cell| cell.parse().unwrap())
        .collect();
    assert_eq!(
        json!(from_csv),
        folder.json(case)["equilibria"][0]["profile"]["xi"]
    );
}

#[test]
fn no_csv_needs_more_than_a_split_at_commas() {
    let folder = Folder::new();
    folder.write(
        "cases.csv",
        "alpha,beta,N\n9,0.05,1\n0,2,1\n#N/A,0,1\n0,0,5\"\n0,0,1,2\n0,0,1\n",
    );
    let commands = ["batch cases.csv", "map --alpha 0:9:3 --beta 0.05", "verify"].map(String::from);
    let on_a_case = ["solve", "compare", "saturation", "curve"]
        .map(|command| format!("{command} --preset paper"));
    for command in commands.into_iter().chain(on_a_case) {
        let table = folder.run(&format!("{command} --format csv")).out;
        let commas = |line: &str| line.matches(',').count();
        let in_header = commas(table.lines().next().unwrap());
        assert!(
            table.lines().count() > 1 && table.lines().all(|line| commas(line) == in_header),
            "{command}"
        );
        assert!(!table.contains(['"', '#']), "{command}");
    }
}

#[test]
fn compare_exits_1_when_the_schemes_disagree() {
    let folder = Folder::new();
    let document = folder.json("compare --preset three-equilibria");
    let runs = document["runs"].as_array().unwrap();
    assert_eq!(
        runs.iter()
            .map(|run| run["scheme"].as_str().unwrap())
            .collect::<Vec<_>>(),
        ["p-shooting", "p-bvp", "m1-shooting", "m1-bvp", "m2"]
    );
    assert!(
        runs.iter()
            .all(|run| run["error"].is_null() && run["equilibria"].as_array().unwrap().len() == 3)
    );
    assert!(document["agree"] == true && document["max_deviation"].as_f64().unwrap() < 1e-10);
    let strict = folder.run("compare --preset three-equilibria --tol 1e-4 --within 1e-12");
    assert!(strict.code == 1 && strict.out.contains("DISAGREE"));
    assert_eq!(
        folder
            .run("solve --preset spinodal-centre --scheme m2")
            .code,
        1
    );
}

#[test]
fn compare_gives_its_checks_and_solve_its_modes() {
    let folder = Folder::new();
    let document = folder.json("compare --preset three-equilibria --tol 1e-3");
    assert_eq!(document["within"], 1e-2);
    for (index, name) in ["count", "modes", "energies"].into_iter().enumerate() {
        let check = &document["checks"][index];
        assert!(check["name"] == name && check["agree"] == true, "{check}");
    }
    let solved = folder.json("solve --preset three-equilibria --plot modes.svg --quantity modes");
    for (index, found) in solved["equilibria"].as_array().unwrap().iter().enumerate() {
        let again = document["second_search"][index].as_f64().unwrap();
        assert!((found["xi_centre"].as_f64().unwrap() / again - 1.0).abs() < 1e-10);
        let lowest = found["squared_frequencies"][0].as_f64().unwrap();
        assert_eq!(lowest < 0.0, found["stability"] == "unstable");
    }
    assert!(folder.read("modes.svg").contains("0.8165"));

    assert!(
        folder
            .run("compare --preset spinodal-centre")
            .out
            .contains("Count undecided")
    );
}

#[test]
fn pins_and_si_units_add_to_the_data_at_its_end() {
    let folder = Folder::new();
    let case = "solve --gas argon --temperature 130 --density 100 -N 3 --points 2";
    let pins = "--pin vdw:argon:140:100:1 --pin vdw:argon:130:100:2";
    let plain = folder.out(&format!("{case} --format csv"));
    let full = folder.out(&format!("{case} {pins} --si --format csv --plot three.svg"));
    // The contrast and the Emden radius are newer than these columns, and so follow them.
    for (plain, full) in plain.lines().zip(full.lines()) {
        let (released, newer) = plain.split_at(plain.rmatch_indices(',').nth(1).unwrap().0);
        assert!(full.starts_with(released) && full.ends_with(newer));
    }
    assert!(
        full.lines()
            .next()
            .unwrap()
            .ends_with("bulk_modulus_si,model,alpha,beta,N,contrast,emden_radius")
    );
    let mut cases = column(&full, "N");
    cases.dedup();
    assert_eq!(cases, ["3", "1", "2"]);
    let [pure, in_si] = ["xi", "xi_si"].map(|name| column(&full, name)[0].parse::<f64>().unwrap());
    assert_eq!(in_si, 100.0 * pure);
    assert!(folder.read("three.svg").contains("T = 140 K"));

    let document = folder.json(&format!("{case} {pins} --si"));
    let warmer = &document["pins"][0];
    assert_eq!(warmer["physical"]["temperature"], 140.0);
    assert_eq!(
        *warmer["equilibria"][0]["profile"]["eta_si"]
            .as_array()
            .unwrap()
            .last()
            .unwrap(),
        warmer["physical"]["radius"]
    );

    let curves = folder.json(&format!("curve {HELIUM} --pin cs:0:0.01:1"));
    assert_eq!(curves["pins"][0]["case"]["model"], "carnahan-starling");
    for bad in [
        "--x-range 2:1",
        "--x-range 1",
        "--equilibrium 9",
        "--pin vdw:1",
    ] {
        assert_eq!(
            folder.run(&format!("{case} --plot bad.svg {bad}")).code,
            2,
            "{bad}"
        );
    }
}

#[test]
fn saturation_and_curve_as_json() {
    let folder = Folder::new();
    let cold = folder.json(&format!("saturation {HELIUM}"));
    assert_eq!(
        cold["case"],
        json!({"model": "van-der-waals", "alpha": 0.2341, "beta": 0.0595})
    );
    has(&cold["critical"], "temperature_ratio xi p");
    has(
        &cold["saturation"],
        "xi_gas xi_liquid zeta_gas zeta_liquid p phi",
    );
    has(&cold["spinodal"], "xi_gas xi_liquid p_gas p_liquid");
    let warm = folder.json("saturation --alpha 0.1053 --beta 0.0595");
    assert!(
        warm["critical"].is_object() && warm["saturation"].is_null() && warm["spinodal"].is_null()
    );
    let curves = folder.json(&format!("curve {HELIUM}"));
    let landmarks = [
        &curves["N_G"],
        &curves["N_M"],
        &curves["folds"][0]["N"],
        &curves["transitions"][0]["N"],
    ];
    assert!(
        landmarks
            .iter()
            .zip([
                0.846785740846,
                0.993765645074,
                0.668072186146,
                0.688403564932
            ])
            .all(|(found, n)| (found.as_f64().unwrap() - n).abs() < 1e-10)
    );
    assert_eq!(curves["curves"].as_array().unwrap().len(), 2);
}

#[test]
fn tables() {
    let folder = Folder::new();
    insta::assert_snapshot!("verify", folder.out("verify"));
    insta::assert_snapshot!(
        "headers",
        [
            "solve --preset paper",
            "compare --preset paper",
            "saturation --preset paper",
            "curve --preset paper",
            "map --alpha 0 --beta 0.1",
            "verify"
        ]
        .map(|command| format!(
            "{command}\n  {}\n",
            folder
                .out(&format!("{command} --format csv"))
                .lines()
                .next()
                .unwrap()
        ))
        .concat()
    );
    assert!(
        folder
            .shell("LANG=C isosphere solve --preset weightless")
            .out
            .is_ascii()
    );
}

#[test]
fn each_plot_has_its_axes_and_its_case() {
    let folder = Folder::new();
    let plots = [
        (
            "solve --preset paper --quantity gamma",
            ["η", "γ", "N = 0.9"],
        ),
        (
            "solve --gas He --temperature 4.5 --density 10 -N 1 --si",
            ["r (m)", "ρ (kg/m³)", "helium at 4.5 K"],
        ),
        ("compare --preset paper", ["η", "|Δξ|", "m1-bvp"]),
        (
            "curve --preset paper --quantity eta_interface",
            ["η*", "fold", "α = 0.2341"],
        ),
        ("saturation --preset paper", ["ζ", "critical", "β = 0.0595"]),
        (
            "map --alpha 0:0.3:4 --beta 0.01:0.1:3:log",
            ["α", "β", "T = Tc"],
        ),
    ];
    for (command, expected) in plots {
        folder.out(&format!("{command} --plot plot.svg"));
        let page = folder.read("plot.svg");
        let document = roxmltree::Document::parse(&page).unwrap();
        let texts: String = document
            .descendants()
            .filter_map(|node| node.text())
            .collect();
        assert!(
            expected.iter().all(|text| texts.contains(text)) && !page.contains("NaN"),
            "{command}"
        );
    }
}

#[test]
fn output_failures_exit_1_and_a_closed_pipe_is_quiet() {
    let folder = Folder::new();
    for target in [
        "--output nowhere/out.txt",
        "--plot nowhere/out.svg",
        "> /dev/full",
    ] {
        let ran = folder.run(&format!("solve --preset paper {target}"));
        assert!(
            ran.code == 1 && ran.err.starts_with("isosphere: cannot write"),
            "{}",
            ran.err
        );
    }
    for command in [
        "solve --preset large-core --points 1e5 --format csv",
        "solve --preset paper --points 1e5 --format json",
        "map --alpha 0:1:9999 --beta 0.1:0.2:9999",
    ] {
        assert_eq!(
            folder
                .shell(&format!("(isosphere {command}; echo $? >&2) | head -c 10"))
                .err,
            "0\n"
        );
    }
}

#[test]
fn help_completions_and_the_manual_cover_the_commands() {
    let folder = Folder::new();
    assert!(folder.out("--help").contains("Examples:"));
    for shell in ["bash", "zsh", "fish"] {
        let script = folder.out(&format!("completions {shell}"));
        for word in ["gravitational-number", "stahl-seven", "krypton"] {
            assert!(script.contains(word), "{shell}: {word}");
        }
    }
    let manual = folder.out("man");
    assert!(
        manual.contains(".TH isosphere 1")
            && manual.contains("ISOSPHERE BATCH")
            && manual.contains("shard")
    );
}

#[test]
fn the_short_help_fits_two_screens_and_the_long_one_has_every_flag() {
    let folder = Folder::new();
    for command in [
        "",
        "solve",
        "compare",
        "saturation",
        "curve",
        "phases",
        "batch",
        "map",
    ] {
        let short = folder.out(&format!("{command} -h"));
        assert!(short.lines().count() <= 48, "{short}");
        assert!(short.contains("--beta") && short.contains("--help lists every option"));
        assert!(!short.contains("--compressibility"));
        let long = folder.out(&format!("{command} --help"));
        assert!(long.contains("--compressibility") && long.contains("Example"));
    }
}
