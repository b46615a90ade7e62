//! A background in flags, files, tables and figures.

use crate::run::{Folder, column};

const HALO: &str = "--mass 4.6e10Msun --radius 10kpc --sound-speed 150km/s";
const STARS: &str = "--background hernquist --background-mass 6e10Msun --background-radius 3kpc";

fn centre(folder: &Folder, arguments: &str) -> f64 {
    folder.json(&format!("solve {arguments}"))["equilibria"][0]["xi_centre"]
        .as_f64()
        .unwrap()
}

/// The rotation curve of those stars, from the outside in, with one gap.
fn table_of_stars() -> String {
    /// G times their mass, in kpc (km/s)².
    const PULL: f64 = 4.300_917e-6 * 6e10;
    let row = |k: i32| {
        let radius = 12.0 * 0.8f64.powi(k);
        let speed = (PULL * radius).sqrt() / (radius + 3.0);
        format!(
            "{radius},{}\n",
            if k == 5 {
                String::new()
            } else {
                speed.to_string()
            }
        )
    };
    String::from("radius (kpc),circular_speed (km/s)\n") + &String::from_iter((0..35).map(row))
}

#[test]
fn a_table_gives_its_profiles_result_and_a_saved_case_outlives_it() {
    let folder = Folder::new();
    folder.write("stars.csv", table_of_stars());
    let exact = centre(&folder, &format!("{HALO} {STARS}"));
    let fitted = centre(
        &folder,
        &format!("{HALO} --background stars.csv --save-case halo.toml"),
    );
    assert!((fitted / exact - 1.0).abs() < 5e-3, "{fitted}, {exact}");
    std::fs::create_dir(folder.path("cases")).unwrap();
    std::fs::rename(folder.path("stars.csv"), folder.path("cases/stars.csv")).unwrap();
    folder.write("cases/own.toml", "background = 'stars.csv'");
    assert_eq!(centre(&folder, &format!("cases/own.toml {HALO}")), fitted);
    assert_eq!(centre(&folder, "halo.toml"), fitted);
    assert!(
        folder
            .out("solve halo.toml")
            .contains("smooth fit to its table")
    );
    assert!(
        folder
            .out("solve halo.toml --radius 20kpc")
            .contains("The table ends at 0.6 of")
    );
    assert_eq!(
        centre(&folder, "halo.toml --background none"),
        centre(&folder, HALO)
    );
}

#[test]
fn a_faulty_table_is_refused_by_its_row() {
    let folder = Folder::new();
    for (rows, words) in [
        ("1,1\n2,\n3,-2\n4,4\n5,5", "row 3 has a negative mass"),
        (
            "1,1\n2,2\n3,3\n2,4\n5,5",
            "row 4 repeats the radius of row 2",
        ),
        ("0,0\n1,1\n2,2\n3,3", "at least 4 whole rows"),
        (
            "1,1\n2 kpc,2\n3,3\n4,4",
            "row 2: only one of its two values has a unit",
        ),
        ("1,1\n2,2\n3,3\n4,4", "table needs units"),
    ] {
        folder.write("stars.csv", format!("radius,enclosed_mass\n{rows}\n"));
        let ran = folder.run(&format!("solve {HALO} --background stars.csv"));
        assert!(ran.err.contains(words), "{words}: {}", ran.err);
    }
}

#[test]
fn a_background_that_cannot_be_used_is_refused_and_never_left_out() {
    let folder = Folder::new();
    let seed = "--background plummer --background-mass 0.1 --background-radius 0.1";
    for (arguments, words) in [
        (format!("solve {HALO} {seed}"), "needs a unit"),
        (
            format!("solve --preset paper {STARS}"),
            "must be a pure number",
        ),
        (
            "solve --preset paper --background-mass 1".into(),
            "missing the background's shape",
        ),
        (
            "solve --preset paper --background nfw --background-mass 1".into(),
            "missing the background radius",
        ),
        (
            "solve --preset paper --background plumer".into(),
            "is no file, and none of",
        ),
        (
            format!("solve --model perfect --contrast 3 {seed}"),
            "only without a background",
        ),
        (
            format!("solve --preset weightless {seed}"),
            "more than 0 in a background",
        ),
        (
            format!("curve --alpha 0.2 --beta 0.05 {seed}"),
            "which sphere",
        ),
        (format!("map {seed}"), "--background"),
    ] {
        let ran = folder.run(&arguments);
        assert!(
            ran.out.is_empty() && ran.err.contains(words),
            "{arguments}: {}",
            ran.err
        );
    }
}

#[test]
fn each_row_of_a_batch_has_its_own_background_and_a_catalogues_is_only_carried() {
    let folder = Folder::new();
    let rows = "perfect,0.5,plummer,0.1,0.2\nperfect,0.5,nfw,0.1,0.2\nperfect,0.5,,,\nperfect,0.5,nfw,-1,0.2\n";
    folder.write(
        "cases.csv",
        format!("model,N,background,background_mass,background_radius\n{rows}"),
    );
    let table = folder.run("batch cases.csv").out;
    let sphere = "--model perfect -N 0.5";
    let around = |shape| {
        format!("{sphere} --background {shape} --background-mass 0.1 --background-radius 0.2")
    };
    for (cell, arguments) in
        column(&table, "xi_centre")
            .iter()
            .zip([around("plummer"), around("nfw"), sphere.into()])
    {
        assert_eq!(cell.parse(), Ok(centre(&folder, &arguments)));
    }
    assert!(column(&table, "status")[3].contains("background mass = -1"));
    assert!(column(&table, "background_energy")[0].starts_with('-'));

    folder.write(
        "sky.csv",
        "model,N,background,background_radius\nperfect,0.5,21.3,7\n",
    );
    let ran = folder.run("batch sky.csv");
    assert_eq!(
        column(&ran.out, "xi_centre")[0].parse(),
        Ok(centre(&folder, sphere))
    );
    assert!(!ran.out.contains("background_energy") && ran.err.contains("only carried through"));
}

#[test]
fn a_curve_in_real_units_does_not_depend_on_the_sphere_that_it_starts_from() {
    let folder = Folder::new();
    let seeded = "--gas helium --temperature 4.5K --density 10 --background plummer --background-mass 1e18kg --background-radius 100km";
    let [first, second] = ["", "--radius 300km"].map(|size| {
        folder.json(&format!("curve {seeded} {size} --si"))["transitions"][0]["radius_si"]
            .as_f64()
            .unwrap()
    });
    assert!((first / second - 1.0).abs() < 1e-9);
    let solved = folder.out(&format!("solve {seeded} --radius {first}"));
    assert!(solved.contains("coexists"), "{solved}");
}

#[test]
fn a_rotation_curve_has_its_shares_and_a_pin_has_its_own_background() {
    let folder = Folder::new();
    let table = folder.out(&format!(
        "solve {HALO} {STARS} --observables --format csv --quantity circular_speed --plot speed.svg"
    ));
    assert_eq!(column(&table, "background_speed").len(), 101);
    assert!(
        !folder
            .out(&format!("solve {HALO} --observables --format csv"))
            .contains("background_speed")
    );
    for words in [">fluid<", ">background<", ">both together<"] {
        assert!(folder.read("speed.svg").contains(words), "{words}");
    }
    let pins = "--pin perfect:0:0:0.3 --pin perfect:0:0:0.3@plummer,6,0.25";
    let found = folder.json(&format!("solve --preset hot-gas {pins}"));
    let shapes = [0, 1].map(|index| found["pins"][index]["case"]["background"].as_str());
    assert_eq!(shapes, [None, Some("plummer")]);
}
