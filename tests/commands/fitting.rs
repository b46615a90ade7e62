//! `fit` and `solve --data`, on the simulated tables in `examples/`.

use serde_json::Value;

use crate::run::Folder;

pub const CLOUD: &str = include_str!("../../examples/simulated-cloud.csv");
pub const GALAXY: &str = include_str!("../../examples/simulated-galaxy.csv");
const REAL: &str = "--beam 20arcsec --distance 125pc --temperature 16K --molar-mass 2.33u";

fn folder() -> Folder {
    let folder = Folder::new();
    folder.write("cloud.csv", CLOUD);
    folder.write("galaxy.csv", GALAXY);
    folder
}

fn value(fit: &Value, name: &str) -> f64 {
    fit["values"][name]["value"].as_f64().unwrap()
}

#[track_caller]
fn assert_within_errors(fit: &Value, name: &str, truth: f64) {
    let error = fit["values"][name]["error"].as_f64().unwrap();
    assert!(
        (value(fit, name) - truth).abs() < 2.0 * error,
        "{}",
        fit["values"]
    );
}

/// The cells of each row.
fn rows(table: &str) -> impl Iterator<Item = Vec<&str>> {
    table.lines().skip(2).map(|line| line.split(',').collect())
}

#[test]
fn leaving_out_the_beam_reverses_the_verdict_and_a_note_warns_of_that() {
    let folder = folder();
    let blurred = folder.json("fit cloud.csv --beam 20arcsec");
    assert_within_errors(&blurred, "emden_radius", 6.9);
    assert_within_errors(&blurred, "peak", 30.0);
    assert_eq!(
        (&blurred["verdict"], &blurred["points"]),
        (&"unstable".into(), &40.into())
    );
    let sharp = folder.out("fit cloud.csv");
    assert!(sharp.lines().next().unwrap().contains("locally stable"));
    assert!(sharp.contains("No beam was given"));
}

#[test]
fn a_saved_fit_is_the_same_sphere_and_lies_over_the_points_with_the_same_chi_squared() {
    let folder = folder();
    for (table, flags, of_table) in [
        ("cloud.csv", REAL, "--beam 20arcsec --distance 125pc"),
        ("galaxy.csv", "", ""),
    ] {
        let fit = folder.json(&format!("fit {table} {flags} --save-case fit.toml"));
        assert!(
            !folder.read("fit.toml").contains(" m\""),
            "a length is in metres"
        );
        let solved = folder.json("solve fit.toml --si");
        assert!(
            (solved["physical"]["mass"].as_f64().unwrap() / value(&fit, "mass") - 1.0).abs() < 1e-7
        );
        let beside = folder.run(&format!(
            "solve fit.toml --data {table} {of_table} --plot beside.svg"
        ));
        let expected = format!("χ² = {:.2} for", fit["chi_squared"].as_f64().unwrap());
        assert!(beside.err.contains(&expected), "{expected}: {}", beside.err);
        assert!(folder.read("beside.svg").contains("measured"));
    }
}

#[test]
fn the_figure_has_the_points_the_shares_and_the_residuals() {
    let folder = folder();
    assert_within_errors(
        &folder.json("fit galaxy.csv --plot fit.svg"),
        "sound_speed",
        55e3,
    );
    let svg = folder.read("fit.svg");
    roxmltree::Document::parse(&svg).unwrap();
    for label in [
        "measured",
        "model",
        "halo",
        "baryons",
        "residual / error",
        "radius (kpc)",
    ] {
        assert!(svg.contains(label), "{label}");
    }
}

#[test]
fn a_file_in_sparcs_form_is_read_as_it_is() {
    let folder = folder();
    let mut sparc = "# Distance = 4 Mpc\n# Rad\tVobs\terrV\tVgas\tVdisk\tVbul\tSBdisk\tSBbul\n# kpc\tkm/s\tkm/s\tkm/s\tkm/s\tkm/s\tL/pc^2\tL/pc^2\n".to_string();
    for cells in rows(GALAXY) {
        // The gas pulls outwards, and the three shares add up to the stars' squared speed.
        let stars: f64 = cells[3].parse().unwrap();
        let [gas, disc, bulge] =
            [-0.2f64, 1.0 / 0.5, 0.2 / 0.7].map(|own| stars * own.abs().sqrt().copysign(own));
        sparc += &format!(
            "{}\t{gas}\t{disc}\t{bulge}\t1.0\t0.0\n",
            cells[..3].join("\t")
        );
    }
    folder.write("galaxy.dat", sparc);
    let speed = |arguments: &str| {
        value(
            &folder.json(&format!("fit {arguments} --no-contraction")),
            "sound_speed",
        )
    };
    assert!((speed("galaxy.dat") / speed("galaxy.csv") - 1.0).abs() < 1e-7);
    assert!(speed("galaxy.dat --mass-to-light 0.2") != speed("galaxy.dat"));
}

#[test]
fn a_table_without_a_header_or_errors_is_fitted_once_its_columns_are_named() {
    let folder = folder();
    let mut lines = Vec::from_iter(rows(CLOUD).map(|cells| cells[..2].join(", ")));
    lines.reverse();
    lines.extend(["50, NaN".into(), "60,".into()]);
    folder.write("cloud.txt", lines.join("\n"));
    let refused = folder.run("fit cloud.txt");
    let advice = "--columns 'radius (arcsec),signal (mag)'";
    assert!(
        refused.code == 2 && refused.err.contains(advice),
        "{}",
        refused.err
    );

    let range = "--beam 20arcsec --from 6arcsec --to 1.9arcmin";
    let bare = folder.json(&format!("fit cloud.txt {advice} {range}"));
    let whole = folder.json(&format!("fit cloud.csv {range}"));
    assert_eq!(bare["points"], 37);
    assert!((value(&bare, "emden_radius") / value(&whole, "emden_radius") - 1.0).abs() < 1e-5);
    let error = |fit: &Value| fit["values"]["emden_radius"]["error"].as_f64().unwrap();
    let scatter = (whole["chi_squared"].as_f64().unwrap() / 34.0).sqrt();
    assert!((error(&bare) / error(&whole) / scatter - 1.0).abs() < 1e-4);
    let notes = bare["notes"].to_string();
    assert!(
        notes.contains("equal weights") && notes.contains("2 rows are left out"),
        "{notes}"
    );
}

#[test]
fn our_own_profile_gives_its_case_back() {
    let folder = folder();
    folder.out("solve --alpha 0.2341 --beta 0.0595 -N 3 -o profile.csv");
    let fit = folder.json("fit profile.csv --alpha 0.2341 --beta 0.0595");
    assert!((value(&fit, "N") - 3.0).abs() < 1e-6, "{}", fit["values"]);
}

#[test]
fn errors_that_are_too_small_and_a_halo_that_is_not_needed_are_said_to_be_so() {
    let folder = folder();
    folder.write("tight.csv", CLOUD.replace(",0.30", ",0.10"));
    assert!(
        folder
            .out("fit tight.csv --beam 20arcsec")
            .contains("the errors cannot be believed")
    );
    let alone = rows(GALAXY).map(|cells| format!("{},{},1.5,{}\n", cells[0], cells[3], cells[3]));
    folder.write(
        "stars.csv",
        format!(
            "{}\n{}",
            GALAXY.lines().nth(1).unwrap(),
            String::from_iter(alone)
        ),
    );
    assert!(
        folder
            .out("fit stars.csv --no-contraction")
            .starts_with("These data need no halo")
    );
}

#[test]
fn each_fault_in_a_table_or_its_settings_is_named() {
    let folder = folder();
    folder.write("zero.csv", CLOUD.replacen(",0.30", ",0", 1));
    folder.write("negative.csv", CLOUD.replacen(",0.30", ",-1", 1));
    folder.write("angles.csv", GALAXY.replace("(kpc)", "(arcsec)"));
    for (arguments, cause) in [
        ("zero.csv", "row 1: the error is 0"),
        ("negative.csv", "row 1: the error is -1"),
        ("cloud.csv --to 9arcsec", "too few points"),
        ("angles.csv", "give --distance"),
        ("cloud.csv --beam 0.01pc", "is a length"),
        ("cloud.csv --distance 125", "needs a unit"),
        ("galaxy.csv --beam 1kpc", "a beam blurs only"),
        (
            "cloud.csv --free distance,conversion",
            "cannot be told apart",
        ),
        (
            "galaxy.csv --free radius",
            "does not show where the wall is",
        ),
        ("cloud.csv --free ofset", "offset"),
        ("cloud.csv -o cloud.csv", "cloud.csv"),
    ] {
        let ran = folder.run(&format!("fit {arguments}"));
        assert!(
            ran.code == 2 && ran.err.contains(cause),
            "{arguments}: {}",
            ran.err
        );
    }
    assert_eq!(folder.read("cloud.csv"), CLOUD);
}

#[test]
fn the_manual_quotes_the_commands_own_sentence() {
    let page = include_str!("../../docs/fitting.md").replace('\n', " ");
    let printed = folder().out("fit cloud.csv --beam 20arcsec");
    assert!(page.contains(printed.lines().next().unwrap()), "{printed}");
}

#[test]
fn a_column_that_may_hold_the_errors_or_the_stars_is_not_passed_over_in_silence() {
    let folder = folder();
    for (name, advice) in [
        ("error", "call their column error"),
        ("background_speed", "call that background_speed"),
    ] {
        folder.write("other.csv", GALAXY.replace(name, "unknown"));
        let said = folder.run("fit other.csv --no-contraction").err;
        assert!(said.contains("unknown") && said.contains(advice), "{said}");
    }
}
