//! `--response`, `--energy` and `--along`, as scripts use them.

use serde_json::Value;

use crate::run::{Folder, HELIUM, column};

const REAL: &str = "--gas helium --temperature 4.5K --density 10 --radius 1800km";
const RESPONSE: &str =
    "heat_capacity,bulk_modulus,unstable_modes_fixed_energy,unstable_modes_fixed_pressure";

#[track_caller]
fn assert_near(value: &Value, expected: f64) {
    let value = value.as_f64().unwrap();
    assert!(
        (value / expected - 1.0).abs() < 1e-7,
        "{value} is not {expected}"
    );
}

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

#[test]
fn batch_adds_the_responses_last_and_only_when_asked() {
    let folder = Folder::new();
    folder.write(
        "cases.csv",
        "alpha,beta,N,heat_capacity\n0.2341,0.0595,0.7,mine\n0,0,3,too\n",
    );
    assert!(
        folder
            .out("batch cases.csv")
            .lines()
            .next()
            .unwrap()
            .ends_with("status,heat_capacity")
    );
    let table = folder.out("batch cases.csv --response");
    assert!(
        table
            .lines()
            .next()
            .unwrap()
            .ends_with(&format!("status,input_heat_capacity,{RESPONSE}"))
    );
    assert_eq!(
        column(&table, "unstable_modes_fixed_energy"),
        ["0", "0", "0", ""]
    );
    assert!(column(&table, "heat_capacity")[1].starts_with("-6.92"));
}

#[test]
fn solve_and_compare_give_each_equilibriums_response() {
    let folder = Folder::new();
    let solved = folder.json(&format!("solve {HELIUM} -N 0.7"));
    let compared = folder.json(&format!("compare {HELIUM} -N 0.7"));
    for name in RESPONSE.split(',') {
        let own = number(&solved["equilibria"][1][name]);
        assert!(
            (number(&compared["runs"][4]["equilibria"][1][name]) - own).abs() < 1e-7,
            "{name}"
        );
    }
    assert!(
        folder
            .out(&format!("solve {HELIUM} -N 0.7 --format csv"))
            .lines()
            .next()
            .unwrap()
            .ends_with(&format!("{RESPONSE},contrast,emden_radius"))
    );
}

#[test]
fn an_insulated_sphere_keeps_its_size_in_si_units() {
    let folder = Folder::new();
    let pure = folder.json(&format!("solve {REAL} --energy 0.5 --si"));
    let [mass, radius] = ["mass", "radius"].map(|name| number(&pure["physical"][name]));
    let joules = 0.5 * 6.6743e-11 * mass * mass / radius;
    assert_near(&pure["total_energy_si"], joules);

    for energy in [
        format!("{joules:e}J"),
        format!("'{:e} kJ/kg'", 1e-3 * joules / mass),
    ] {
        let found = &folder.json(&format!(
            "solve {REAL} --energy {energy} --si --plot one.svg"
        ))["equilibria"][0];
        assert_near(&found["N"], number(&pure["equilibria"][0]["N"]));
        assert_near(&found["mass_si"], mass);
        assert_near(
            &found["temperature_si"],
            4.5 * number(&found["temperature"]),
        );
        assert_near(&found["energy_si"], joules / mass);
        assert_near(&found["profile"]["p_si"][0], number(&found["p_centre_si"]));
    }
    assert!(folder.read("one.svg").contains("insulated"));
}

#[test]
fn a_path_takes_its_ends_in_units_and_gives_its_points_in_them() {
    let folder = Folder::new();
    let heated = folder.json(&format!(
        "curve {REAL} --along temperature --from 3K --to '-267.15 C' --si"
    ));
    assert_near(&heated["from"], 3.0 / 4.5);
    assert_near(&heated["to"], 6.0 / 4.5);
    let transition = &heated["transitions"][0];
    let [from, to] = ["from", "to"].map(|side| &transition[side]);
    let entropy_gain = number(&to["entropy_si"]) - number(&from["entropy_si"]);
    let heat = number(&transition["temperature_si"]) * entropy_gain * number(&from["mass_si"]);
    assert_near(&transition["latent_heat_si"], heat);

    let squeezed = folder.json(&format!(
        "curve {REAL} --along volume --from 20kg/m3 --to 3600km --si"
    ));
    assert_near(&squeezed["from"], 0.5);
    assert_near(&squeezed["to"], 8.0);
    for point in [&heated, &squeezed].map(|found| &found["curves"][0]["points"][0]) {
        let case = format!(
            "--gas helium --temperature {} --mass {} --radius {}",
            point["temperature_si"], point["mass_si"], point["radius_si"]
        );
        let same = &folder.json(&format!("solve {case} --si"))["equilibria"][0];
        assert_near(&point["pressure_si"], number(&same["p_wall_si"]));
        assert_near(&point["bulk_modulus_si"], number(&same["bulk_modulus_si"]));
        assert_near(&point["heat_capacity"], number(&same["heat_capacity"]));
    }
}

#[test]
fn a_pinned_path_has_its_case_in_columns_of_its_own() {
    let table = Folder::new().out(&format!(
        "curve {HELIUM} -N 0.7 --along volume --pin vdw:0.1:0.05:2 --format csv"
    ));
    let mut cases = column(&table, "case_N");
    cases.dedup();
    assert_eq!(cases, ["0.7", "2"]);
}

#[test]
fn bad_input_is_refused_with_its_value() {
    let folder = Folder::new();
    for (arguments, words) in [
        (
            format!("solve {HELIUM} -N 0 --energy 1"),
            "N = 0 is out of range",
        ),
        (
            format!("solve {HELIUM} -N 1 --energy inf"),
            "'inf' is not a finite number",
        ),
        (format!("solve {HELIUM} -N 1 --energy 1J"), "no real gas"),
        (format!("solve {REAL} --energy 1K"), "in J, erg or J/kg"),
        (format!("curve {HELIUM} --along temperature"), "N"),
        (
            format!("curve {HELIUM} -N 1 --along time"),
            "choose from temperature, volume",
        ),
        (
            format!("curve {HELIUM} -N 1 --along volume --from -1"),
            "from = -1 is out of range",
        ),
        (
            format!(
                "curve {HELIUM} -N 1 --along volume --plot a.svg --quantity inverse_temperature"
            ),
            "choose from pressure",
        ),
    ] {
        let ran = folder.run(&arguments);
        assert!(
            ran.code == 2 && ran.err.contains(words),
            "{arguments}: {}",
            ran.err
        );
    }
}

#[test]
fn a_path_without_a_listed_transition_says_why() {
    let folder = Folder::new();
    for (arguments, words) in [
        (
            format!("{HELIUM} -N 0.005 --along temperature"),
            "by too little to resolve",
        ),
        (
            "--model perfect -N 1 --along temperature".into(),
            "the gas gives way at",
        ),
    ] {
        let text = folder.out(&format!("curve {arguments}"));
        assert!(text.contains(words) && !text.contains("smoothly"), "{text}");
    }
}

#[test]
fn a_range_in_units_is_named_in_them_and_densities_come_in_either_order() {
    let folder = Folder::new();
    let path = folder.json(&format!(
        "curve {REAL} --along volume --from 5kg/m3 --to 20kg/m3"
    ));
    assert_eq!([number(&path["from"]), number(&path["to"])], [0.5, 2.0]);
    let refused = folder.run(&format!("curve {REAL} --along temperature --from 0.1K"));
    assert!(refused.err.contains("--from '0.1K'"), "{}", refused.err);
}

#[test]
fn only_a_molecular_gas_is_warned_of_its_rotation() {
    let folder = Folder::new();
    for (gas, is_warned) in [("CO2", true), ("hydrogen", true), ("xenon", false)] {
        let text = folder.out(&format!(
            "solve --gas {gas} --temperature 400K --density 20 -N 1 --details"
        ));
        assert_eq!(text.contains("rotation"), is_warned, "{text}");
    }
}
