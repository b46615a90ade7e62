//! The real binary in a pseudo-terminal.

mod files;
mod manual;
mod remote;
mod resume;
mod session;

use session::Home;

#[test]
fn it_opens_solved_and_solves_again_when_n_is_typed() {
    let home = Home::new();
    let mut session = home.open(&[]);
    session.expect("11.945");
    session.send("n3\r");
    session.expect("14.286");
    session.send("q");
    assert_eq!(session.exit_code(), 0);
}

#[test]
#[cfg(debug_assertions)]
fn keys_never_wait_for_a_solve() {
    let home = Home::new();
    let mut session = home.launch(
        &["--view", "map", "--threads", "1"],
        &[session::ENDLESS_MAP],
        (120, 40),
    );
    session.expect("computing");
    session.send("?");
    session.expect("type the gravity N");
    session.send("stop the work\r");
    session.expect("stopped at");
}
