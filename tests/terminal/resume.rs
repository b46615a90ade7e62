//! The saved state.

use rustix::process::Signal;

use crate::session::{BINARY, Home, eventually};

const STATE: &str = ".local/state/isosphere/session.toml";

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
    ["p-bvp", "α = 0.27", "Landmarks", "α=0.2341"].into_iter().for_each(|text| resumed.expect(text));
}

#[test]
fn a_damaged_state_costs_a_warning_and_is_kept() {
    let home = Home::new();
    home.write(STATE, "format_version = 1\nview = \"sol");
    let mut session = home.open(&["--resume"]);
    ["saved state is damaged", "11.945"].into_iter().for_each(|text| session.expect(text));
    assert!(home.read(".local/state/isosphere/session.damaged").ends_with("\"sol"));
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
    let (blocked, full) = (Home::new(), Home::new());
    blocked.write(".local", "");
    full.write(STATE, "earlier");
    let limited = format!("ulimit -f 0; exec '{BINARY}'");
    for mut session in
        [blocked.launch(&[], &[], (80, 24)), full.spawn(&["--ctty", "sh", "-c", &limited], &[], (80, 24))]
    {
        session.expect("converged");
        session.send("n3\r");
        ["Cannot save the state", "14.286"].into_iter().for_each(|text| session.expect(text));
        session.send("q");
        assert_eq!(session.exit_code(), 0);
    }
    assert_eq!(full.read(STATE), "earlier");
}
