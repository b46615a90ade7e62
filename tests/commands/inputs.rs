//! Flags, case files and settings.

use serde_json::json;

use crate::run::{Folder, HELIUM};

#[test]
fn bad_input_gets_one_plain_message_and_status_2() {
    let folder = Folder::new();
    folder.write("huge.toml", "#".repeat(1_000_001));
    let refusals = [
        (
            format!("solve {HELIUM} -N -1"),
            "N = -1 is out of range: it must be from 0 to 1000",
        ),
        (
            format!("solve {HELIUM} -N nan"),
            "N: 'nan' is not a finite number",
        ),
        (
            format!("solve {HELIUM} -N 1 --tol 1e-20"),
            "tol = 1e-20 is out of range: it must be from 1e-13 to 1e-3",
        ),
        (
            format!("solve {HELIUM} -N 1 --points 1"),
            "points = 1 is out of range: it must be a whole number from 2 to 1000000",
        ),
        (
            format!("solve {HELIUM} -N 1 --scheme m3"),
            "choose from p-shooting, p-bvp, m1-shooting, m1-bvp, m2",
        ),
        (
            format!("solve {HELIUM} -N 1 --format xml"),
            "choose from table, json, csv",
        ),
        (format!("solve {HELIUM}"), "missing -N"),
        (
            format!("curve {HELIUM} --max-n 2000"),
            "max-n = 2000 is out of range",
        ),
        (
            "saturation --alpha 5 --beta 0.0595".into(),
            "at most 4.01625",
        ),
        (
            "solve --model perfect --beta 0.1 -N 1".into(),
            "beta = 0.1 is out of range",
        ),
        ("solve --preset nope".into(), "choose from paper, "),
        (
            "solve --gas air --temperature 3".into(),
            "choose from helium, neon",
        ),
        (
            "solve --gas He --temperature 4K --radius 3miles".into(),
            "unknown unit 'miles': choose from m, cm, km",
        ),
        (
            "solve --gas He --temperature 4K --radius 1km --mass 1Msun".into(),
            "the mass must be from 3.55777e-28 M☉ to 3.52218e-19 M☉",
        ),
        (
            "saturation --gas argon --temperature 4.5K --density 10".into(),
            "temperature = 4.5 K is out of range: it must be at least 7.54251 K",
        ),
        (
            "solve --model fermi --particle-mass 939.6MeV --temperature 1e5K --mass 1Msun \
             --radius 15km"
                .into(),
            "the radius must be from 28.6579 km to 2.86578e12 km",
        ),
        (
            "solve --model fermi --beta 1,000 -N 1".into(),
            "'1,000' is ambiguous",
        ),
        (
            "map --alpha 0:1:1,000 --beta 0.1".into(),
            "'1,000' is ambiguous",
        ),
        ("slove".into(), "did you mean 'solve'?"),
        ("-N 3 verify".into(), "put the command first"),
        ("map".into(), "missing --alpha, --beta"),
        (
            "batch huge.toml -o huge.toml".into(),
            "would replace its own input",
        ),
        (
            "solve missing.toml".into(),
            "cannot read missing.toml: No such file",
        ),
        ("solve huge.toml".into(), "1 MB"),
        (
            "map --alpha 0:1:0 --beta 0.1".into(),
            "COUNT = 0 is out of range",
        ),
        (
            "map --alpha 0:1:2 --beta 0.1:2:3".into(),
            "beta = 2 is out of range",
        ),
        (
            "batch - --shard 3/2".into(),
            "'3/2' is not K/M with K from 1 to M",
        ),
        (
            "--theme plaid".into(),
            "choose from terminal, dark, light, colour-blind, mono",
        ),
        (String::new(), "use 'isosphere solve'"),
    ];
    for (arguments, message) in refusals {
        let ran = folder.run(&arguments);
        assert!(
            ran.code == 2
                && ran.out.is_empty()
                && ran.err.lines().count() == 1
                && ran.err.contains(message),
            "{arguments}: {}",
            ran.err
        );
    }
}

#[test]
fn a_case_file_gives_the_clean_result_however_it_was_saved() {
    let clean = include_str!("../formats/case-1.toml");
    let utf16 = |text: &str| {
        text.encode_utf16()
            .flat_map(u16::to_le_bytes)
            .collect::<Vec<u8>>()
    };
    let files = [
        clean.into(),
        format!("\u{feff}{}", clean.replace('\n', "\r\n")).into(),
        utf16(&format!("\u{feff}{clean}")),
        utf16(clean),
        clean.to_uppercase().into(),
        [b"# caf\xe9\n", clean.as_bytes()].concat(),
        "α = \"0,2341\"\nβ = 5.95D−02\nn = '0.7'\nScheme = M2\ntolerance = 1d-8".into(),
    ];
    let folder = Folder::new();
    for bytes in files {
        folder.write("case.toml", &bytes);
        let document = folder.json("solve case.toml --points 2");
        let expected = json!([{"model": "van-der-waals", "alpha": 0.2341, "beta": 0.0595, "N": 0.7}, "m2", 1e-8]);
        assert_eq!(
            json!([document["case"], document["scheme"], document["tol"]]),
            expected,
            "{}",
            String::from_utf8_lossy(&bytes)
        );
    }
}

#[test]
fn flags_override_a_file_and_a_case_can_be_saved() {
    let folder = Folder::new();
    folder.write(
        "helium.toml",
        include_str!("../formats/case-1-real-units.toml"),
    );
    let changed =
        folder.json("solve helium.toml --temperature 10K --scheme p-bvp --save-case warm.toml");
    assert_eq!(
        (
            &changed["physical"]["temperature"],
            &changed["physical"]["density"]
        ),
        (&json!(10.0), &json!(10.0))
    );
    let reopened = folder.json("solve warm.toml");
    assert_eq!(
        (&reopened["case"], &reopened["scheme"]),
        (&changed["case"], &json!("p-bvp"))
    );
    assert_eq!(
        folder.json("solve --preset paper --model perfect -N 1")["case"],
        json!({"model": "perfect", "alpha": 0.0, "beta": 0.0, "N": 1.0})
    );
}

#[test]
fn own_constants_give_the_listed_gas() {
    let folder = Folder::new();
    let state = "--temperature 120K --density '0.1 g/cm3' --radius 60km";
    let listed = folder.json(&format!("solve --gas argon {state}"));
    let own = folder.json(&format!(
        "solve --vdw-a '1.355 bar L2/mol2' --vdw-b 0.03201L/mol --molar-mass 39.948g/mol {state}"
    ));
    assert_eq!(listed["case"], own["case"]);
}

#[test]
fn the_settings_template_is_valid_as_it_is_and_uncommented() {
    let folder = Folder::new();
    let path = ".config/isosphere/settings.toml";
    let template = folder.out("settings");
    for text in [
        template.clone(),
        template.replace("\n# ", "\n"),
        include_str!("../formats/settings-1.toml").into(),
    ] {
        folder.write(path, text);
        folder.write(
            ".config/isosphere/themes/mine.toml",
            include_str!("../formats/theme-1.toml"),
        );
        assert!(folder.run("").err.contains("needs a terminal"));
    }
    assert_eq!(folder.json("solve --preset paper")["scheme"], "m1-bvp");
    assert_eq!(
        folder.json("solve --preset paper --scheme m2")["scheme"],
        "m2"
    );
    folder.write(path, "[keys]\nexport = 'q'");
    assert!(
        folder
            .run("")
            .err
            .contains("line 2: the key 'q' clashes: it is bound to both export and quit")
    );
}

#[test]
fn a_listed_gas_has_one_critical_point_under_every_model() {
    let folder = Folder::new();
    // 8a/(27Rb) and a/(27b²), for a = 0.1355 Pa m⁶/mol² and b = 3.201e-5 m³/mol.
    for gas in [
        "--model vdw",
        "--model cs",
        "--model cs --molar-mass 36g/mol",
    ] {
        let document = folder.json(&format!(
            "saturation --gas argon {gas} --temperature 120K --density 100"
        ));
        let critical = |name: &str| document["critical"][name].as_f64().unwrap();
        let pressure = critical("p") * document["physical"]["p_unit"].as_f64().unwrap();
        assert!(
            (120.0 * critical("temperature_ratio") - 150.8503).abs() < 1e-3,
            "{gas}"
        );
        assert!(
            (pressure / 4.897_838e6 - 1.0).abs() < 1e-6,
            "{gas}: {pressure}"
        );
    }
    // A user's own b is the model's: here, the spheres' volume.
    let own = "--vdw-a 0 --vdw-b 0.008L/mol --molar-mass 40g/mol";
    let document = folder.json(&format!(
        "saturation --model cs {own} --temperature 120K --density 100"
    ));
    assert!((document["case"]["beta"].as_f64().unwrap() - 0.02).abs() < 1e-16);
}

#[test]
fn si_applies_to_every_table_and_each_says_how_rough_the_model_is() {
    let folder = Folder::new();
    let water = "--gas H₂O --temperature 20℃ --density '5 mol/L' --si";
    let tables = [
        (
            "saturation",
            "pressure (Pa)                         304334.",
        ),
        ("solve -N 1", "central density (kg/m³)"),
        ("compare -N 1", "central density (kg/m³)"),
        ("curve", "radius (m)"),
    ];
    for (command, text) in tables {
        let table = folder.out(&format!("{command} {water} --plot plot.svg"));
        assert!(
            table.contains(text) && table.contains("4.4× the real one"),
            "{table}"
        );
        assert!(folder.read("plot.svg").contains("4.4×"), "{command}");
        assert!(
            folder.json(&format!("{command} {water}"))["physical"]["caveat"]
                .as_str()
                .unwrap()
                .contains("4.4×")
        );
    }
    let xi = folder.json(&format!("solve -N 1 {water}"))["equilibria"][0]["xi_centre"]
        .as_f64()
        .unwrap();
    let central_density = format!("p-shooting   {:.3}", xi * 5.0 * 18.01528);
    assert!(
        folder
            .out(&format!("compare -N 1 {water}"))
            .contains(&central_density[..central_density.len() - 1])
    );
}

#[test]
fn the_perfect_gas_needs_only_a_molar_mass_and_a_dilute_gas_points_to_it() {
    let folder = Folder::new();
    let cloud = "--temperature 10K --density '1e4 cm-3' --mass '1 solMass'";
    let refused = folder.run(&format!("solve --gas H2 {cloud}"));
    assert!(
        refused.code == 2 && refused.err.contains("use the model 'perfect'"),
        "{}",
        refused.err
    );
    let own = folder.json(&format!(
        "solve --model perfect --molar-mass 2.01588g/mol {cloud} --save-case cloud.toml"
    ));
    assert_eq!(
        own["case"],
        folder.json(&format!("solve --model perfect --gas H2 {cloud}"))["case"]
    );
    assert_eq!(own["case"], folder.json("solve cloud.toml")["case"]);
}

#[test]
fn a_flag_that_has_no_effect_is_named() {
    let folder = Folder::new();
    let helium = "--gas He --temperature 4.5 --density 10";
    folder.write(
        "water.toml",
        "acentric = 0.344\nalpha = 0.1\nbeta = 0.1\nN = 1",
    );
    let unused = [
        ("solve water.toml".into(), "acentric has no effect"),
        (
            "solve --preset paper --quantity p".into(),
            "--quantity has no effect",
        ),
        (
            "curve --preset paper --quantity energy".into(),
            "--quantity has no effect",
        ),
        ("curve --preset paper -N 2".into(), "-N has no effect"),
        (
            format!("saturation {helium} --radius 1km"),
            "--radius has no effect",
        ),
        (
            format!("solve {helium} -N 1 --si --pin vdw:0:0.01:1"),
            "--pin has no effect",
        ),
        (
            format!("solve {helium} -N 1 --model perfect --vdw-a 0"),
            "--vdw-a has no effect",
        ),
        (
            "curve --preset paper --along temperature --pin vdw:0.2341:0.0595:0".into(),
            "--pin has no effect",
        ),
        (
            "solve --preset paper --ascii --format json".into(),
            "--ascii has no effect",
        ),
        (
            "compare --preset weightless --plot plot.svg --log-y".into(),
            "--log-y has no effect",
        ),
        (
            "map --alpha 0:0.1:1 --beta 0.1".into(),
            "--alpha has no effect beyond its first value",
        ),
    ];
    for (arguments, message) in unused {
        let ran = folder.run(&arguments);
        assert!(
            ran.code == 0 && ran.err.contains(message),
            "{arguments}: {}",
            ran.err
        );
    }
    assert_eq!(
        folder
            .run(&format!(
                "saturation {helium} --si --quantity loop --plot plot.svg"
            ))
            .err,
        ""
    );
}
