//! The saved state.

use rustix::process::Signal;

use crate::session::{BINARY, Home, eventually};

pub const STATE: &str = ".local/state/isosphere/session.toml";

#[test]
fn a_killed_dashboard_comes_back_with_its_case_scheme_view_and_pins() {
    let home = Home::new();
    let mut session = home.open(&[]);
    session.send(" a0.27\rs3");
    eventually("the view is saved", || home.read(STATE).contains("curves"));
    session.signal(Signal::KILL);
    // A start that changes nothing must not replace it.
    let mut bare = home.open(&[]);
    bare.send("q");
    assert_eq!(bare.exit_code(), 0);
    let mut resumed = home.open(&["--resume"]);
    ["p-bvp", "α = 0.27", "Landmarks", "α = 0.2341"]
        .into_iter()
        .for_each(|text| resumed.expect(text));
}

#[test]
fn a_damaged_state_costs_a_warning_and_is_kept() {
    let home = Home::new();
    home.write(STATE, "format_version = 1\nview = \"sol");
    let mut session = home.open(&["--resume"]);
    ["saved state is damaged", "11.945"]
        .into_iter()
        .for_each(|text| session.expect(text));
    assert!(
        home.read(".local/state/isosphere/session.damaged")
            .ends_with("\"sol")
    );
}

#[test]
fn a_second_dashboard_costs_a_warning() {
    let home = Home::new();
    let mut first = home.open(&["-N", "2"]);
    eventually("the first has saved", || home.read(STATE).contains("N = 2"));
    let mut second = home.open(&[]);
    second.expect("Another dashboard is open");
    for (session, keys) in [(&mut first, "n1\rq"), (&mut second, "n3\rq")] {
        session.send(keys);
        assert_eq!(session.exit_code(), 0);
    }
    home.open(&["--resume"]).expect("14.286");
}

#[test]
fn an_unwritable_or_full_home_costs_a_warning() {
    // A file in the folder's place stops even root, and a size limit of zero is a full disk.
    let blocked = Home::new();
    let full = Home::new();
    blocked.write(".local", "");
    full.write(STATE, "earlier");
    let limited = format!("ulimit -f 0; exec '{BINARY}'");
    for mut session in [
        blocked.launch(&[], &[], (80, 24)),
        full.spawn(&["--ctty", "sh", "-c", &limited], &[], (80, 24)),
    ] {
        session.expect("converged");
        session.send("n3\r");
        ["Cannot save the state", "14.286"]
            .into_iter()
            .for_each(|text| session.expect(text));
        session.send("q");
        assert_eq!(session.exit_code(), 0);
    }
    assert_eq!(full.read(STATE), "earlier");
}

#[test]
fn a_state_that_cannot_be_read_is_not_called_damaged_and_is_not_lost() {
    let home = Home::new();
    // Reading a folder fails, as reading a good file does while its server is away.
    home.write(&format!("{STATE}/content"), "good");
    let mut session = home.open(&["--resume"]);
    session.expect("Cannot read the saved state");
    session.settle();
    assert_eq!(home.read(&format!("{STATE}/content")), "good");
    session.send("n3\rq");
    assert_eq!(session.exit_code(), 0);
    assert_eq!(
        home.read(".local/state/isosphere/session.unread/content"),
        "good"
    );
    assert!(home.read(STATE).contains("N = 3"));
}

#[test]
#[cfg(debug_assertions)]
fn quitting_waits_for_a_slow_save() {
    let home = Home::new();
    let stall = ".local/state/isosphere/stall";
    home.write(stall, "");
    let mut session = home.launch(&[], &[("ISOSPHERE_TEST_FAULT", "stalled-save")], (80, 24));
    session.expect("converged");
    session.send("n3\rq");
    session.expect("saving the state");
    std::fs::remove_file(home.path(stall)).unwrap();
    assert_eq!(session.exit_code(), 0);
    assert!(home.read(STATE).contains("N = 3"));
}

#[test]
fn the_state_folder_is_private() {
    use std::os::unix::fs::PermissionsExt;
    let older = Home::new();
    older.write(STATE, "");
    for home in [Home::new(), older] {
        let _session = home.open(&["-N", "2"]);
        eventually("it has saved", || home.read(STATE).contains("N = 2"));
        let folder = std::fs::metadata(home.path(".local/state/isosphere")).unwrap();
        assert_eq!(folder.permissions().mode() & 0o777, 0o700);
    }
}
