//! Exports, cases, settings and themes, from the dashboard.

use std::process::Command;

use vt100::Color;

use crate::session::{BINARY, Home, Session, side_by_side};

#[test]
fn every_view_exports_in_every_format() {
    let home = Home::new();
    let mut session = home.open(&[]);
    for (view, ready, column) in [
        ('1', "11.945", "gamma"),
        ('2', "All five", "scheme"),
        ('3', "spinodal", "landmark"),
        ('4', "wall", "zeta"),
        ('5', "critical point", "stable_above"),
        ('v', "blank: colder", "max_equilibria"),
        ('6', "caloric curve", "heat_capacity"),
    ] {
        session.send(&view.to_string());
        session.expect(ready);
        session.settle();
        for extension in ["csv", "json", "svg"] {
            session.send(&format!("xview{view}.{extension}\r"));
            session.expect(&format!("Wrote view{view}.{extension}"));
        }
        assert!(
            home.read(&format!("view{view}.csv"))
                .lines()
                .next()
                .unwrap()
                .contains(column)
        );
        let json: serde_json::Value =
            serde_json::from_str(&home.read(&format!("view{view}.json"))).unwrap();
        assert_eq!(json["format_version"], 1);
        let svg = home.read(&format!("view{view}.svg"));
        assert!(roxmltree::Document::parse(&svg).is_ok() && svg.contains("van der Waals"));
    }
}

#[test]
fn it_asks_before_overwriting_and_says_when_it_cannot_write() {
    let home = Home::new();
    home.write("mine.csv", "precious");
    let mut session = home.open(&[]);
    session.send("xmine.csv\r");
    session.expect("already exists");
    session.send("n");
    session.expect("Export the Solve view");
    assert_eq!(home.read("mine.csv"), "precious");
    session.send("\ry");
    session.expect("Wrote mine.csv");
    assert!(home.read("mine.csv").starts_with("equilibrium,eta"));
    session.send("xnowhere/a.csv\r");
    session.expect("cannot write nowhere/a.csv");
}

#[test]
fn a_case_is_saved_and_opened() {
    let home = Home::new();
    home.write("typo.toml", "\nalpah = 1");
    let mut session = home.open(&["-N", "3"]);
    session.send("W\rn1\r");
    session.expect("12.193");
    session.send("Rtypo.toml\r");
    session.expect("line 2: unknown key 'alpah'");
    session.send("\x15case.toml\r");
    session.expect("14.286");
}

#[test]
fn the_command_line_is_offered_to_the_clipboard_and_reproduces_the_screen() {
    let home = Home::new();
    let mut session = home.launch(
        &[
            "--gas",
            "sulfur dioxide",
            "--temperature",
            "369",
            "--density",
            "67.6",
            "-N",
            "3",
        ],
        &[],
        (300, 40),
    );
    session.expect("converged");
    session.send("y");
    session.expect("This screen again");
    assert!(
        session.output().contains("\x1b]52;c;aXNvc3BoZXJlIHNvbHZl"),
        "'isosphere solve' in Base64"
    );
    let screen = session.screen();
    let rows = screen
        .lines()
        .skip_while(|row| !row.contains("isosphere solve"));
    let (before, _) = rows
        .clone()
        .next()
        .unwrap()
        .split_once("isosphere solve")
        .unwrap();
    let in_dialog = |row: &str| {
        String::from_iter(
            row.chars()
                .skip(before.chars().count())
                .take_while(|&c| c != '│'),
        )
    };
    let line = String::from_iter(
        rows.map(in_dialog)
            .take_while(|part| !part.trim().is_empty()),
    )
    .replacen("isosphere", &format!("'{BINARY}'"), 1);
    let output = Command::new("sh")
        .args(["-c", &format!("{line} --format json")])
        .env("HOME", home.path(""))
        .current_dir(home.path(""))
        .output()
        .unwrap();
    let json: serde_json::Value = serde_json::from_slice(&output.stdout).unwrap();
    session.send("\r");
    session.expect(&format!(
        "{:.2}",
        json["equilibria"][0]["xi_centre_si"].as_f64().unwrap()
    ));
}

#[test]
fn settings_apply_and_a_flag_beats_them() {
    let home = Home::new();
    home.write(
        ".config/isosphere/settings.toml",
        "theme = 'mine'\nglyphs = 'blocks'\nscheme = 'm2'\ntol = 1d-6\n[keys]\nquit = 'Q'",
    );
    home.write(
        ".config/isosphere/themes/mine.toml",
        "base = 'light'\n[styles]\ntitle = '#102030'",
    );
    let mut session = home.open(&["--scheme", "p-bvp"]);
    ["p-bvp converged", "1e-6", "▀", "Q quit"]
        .into_iter()
        .for_each(|text| session.expect(text));
    let colours = |session: &crate::session::Session| {
        let screen = session.parser.screen();
        let (row, column) = (screen.rows(0, u16::MAX).zip(0..))
            .find_map(|(line, row)| Some((row, line.split_once("Profiles")?.0.chars().count())))?;
        screen
            .cell(row, column as u16)
            .map(|cell| (cell.fgcolor(), cell.bgcolor()))
    };
    assert_eq!(
        colours(&session),
        Some((Color::Rgb(16, 32, 48), Color::Idx(231)))
    );
    session.send("qtt");
    session.expect("Theme: dark");
    session.until("a dark background", |session| {
        colours(session).is_some_and(|(_, background)| background == Color::Idx(234))
    });
    session.send("Q");
    assert_eq!(session.exit_code(), 0);
}

#[test]
fn batch_shows_progress_on_a_terminal() {
    let home = Home::new();
    home.write(
        "cases.csv",
        &format!("alpha,beta,N\n{}", "0.2341,0.0595,0.7\n".repeat(500)),
    );
    let mut session = home.launch(
        &["batch", "cases.csv", "--output", "out.csv"],
        &[],
        (80, 24),
    );
    assert_eq!(session.exit_code(), 0);
    assert!(session.output().contains("rows") && session.output().contains('%'));
}

#[test]
fn on_a_terminal_a_failure_is_reported_with_its_cause_and_advice() {
    let home = Home::new();
    let arguments = ["solve", "--preset", "paper", "--output", "nowhere/out.txt"];
    let mut session = home.launch(&arguments, &[], (80, 24));
    assert_eq!(session.exit_code(), 1);
    let report = [
        "cannot write nowhere/out.txt",
        "No such file",
        "Suggestion: make the folder first",
    ];
    report.into_iter().for_each(|text| session.expect(text));
}

/// The command that `y` shows first.
fn offered_command(session: &mut Session) -> String {
    session.send("y");
    session.expect("Command line");
    session.settle();
    let screen = session.screen();
    let rows = screen
        .lines()
        .filter_map(|row| row.split('│').find(|part| part.contains(" --")));
    let command = rows.map(str::trim).next().unwrap().to_string();
    session.send("\r");
    command
}

#[test]
fn the_command_of_a_view_makes_its_chart_and_its_data_again() {
    let argon = [
        "--gas",
        "argon",
        "--temperature",
        "130",
        "--density",
        "100",
        "-N",
        "1",
        "--si",
    ];
    let cases: [(&[&str], &str, &str); 18] = [
        (&[], "n1\r n2\r n3\r", "solve"),
        (&[], "n0.7\reoivYc++", "solve"),
        (&[], "vvvv", "solve"),
        (&argon, " n2\r kkk\r110\rn3\r", "solve"),
        (&[], "[[[[[e2vc+", "compare"),
        (&[], "2sd", "compare"),
        (&[], " a0.25\r3vi", "curves"),
        (&argon, " kkkk\r120\r3.++", "curves"),
        (&[], "n3\r4v+", "isotherm"),
        (&["--view", "map"], "", "map"),
        (&[], "6F", "heat"),
        (&[], "n0.7\rF", "solve"),
        (&[], "FF3", "curves"),
        (&[], "mmm m mn2\r", "solve"),
        (&[], "M\r a0.25\r3", "curves"),
        (&["--model", "fermi", "--view", "map"], "", "map"),
        (&[], " n0.7\r6vv.+", "heat"),
        (&argon, "6vvvFF-", "heat"),
    ];
    side_by_side(cases, |(arguments, keys, view)| {
        let home = Home::new();
        let mut session = home.open(arguments);
        // Wide enough for the command to stand on one row.
        session.resize(
            if view == "map" { 200 } else { 600 },
            if view == "map" { 18 } else { 30 },
        );
        for key in keys.chars() {
            session.settle();
            session.send(&key.to_string());
        }
        session.settle();
        for extension in ["svg", "csv"] {
            session.send(&format!("xscreen.{extension}\r"));
            session.expect(&format!("Wrote screen.{extension}"));
        }
        let command = offered_command(&mut session);
        let line = format!("{} -o again.csv", command.replacen("isosphere", BINARY, 1));
        let ran = Command::new("sh")
            .args(["-c", &line])
            .env("XDG_CONFIG_HOME", home.path("none"))
            .current_dir(home.path(""))
            .output()
            .unwrap();
        assert!(ran.status.success(), "{command}: {ran:?}");
        assert!(
            home.read("screen.svg") == home.read(&format!("isosphere-{view}.svg")),
            "{command}"
        );
        // `saturation` gives the saturated states, not the isotherm's.
        assert!(
            view == "isotherm" || home.read("screen.csv") == home.read("again.csv"),
            "{command}"
        );
    });
}

#[test]
fn a_table_without_a_header_is_opened_fitted_exported_and_resumed() {
    let simulated = include_str!("../../examples/simulated-cloud.csv");
    let rows = simulated
        .lines()
        .skip(2)
        .map(|line| line.replace(",0.30", "\n"));
    let home = Home::new();
    home.write("cloud.txt", &String::from_iter(rows));
    let mut session = home.open(&[]);
    session.send("Tcloud.txt\r");
    session.expect("radius (arcsec),signal (mag)");
    session.send("\t20arcsec\r");
    session.expect("Opened 40 points");
    session.send("S");
    session.expect("Emden radius of 6.86");
    session.send("xfit.svg\r");
    session.expect("Wrote fit.svg");
    assert!(home.read("fit.svg").contains("in a beam of 20 arcsec"));
    session.send("q");
    assert_eq!(session.exit_code(), 0);
    home.open(&["--resume"]).expect("Emden radius of 6.86");
    home.open(&["--resume", "--emden-radius", "5"])
        .expect("This sphere is not fitted");
}
