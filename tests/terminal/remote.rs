//! What goes wrong on a remote terminal.

use rustix::process::Signal;
use vt100::Color;

use crate::session::{BINARY, Home, Session, eventually};

/// Visits every view and dialog.
fn tour(session: &mut Session) {
    let stops = [
        ("2", "Deviations"),
        ("3", "Landmarks"),
        ("4", "Isotherm"),
        ("5", "most equilibria"),
        ("1?", "the gravity"),
        ("?p", "Presets"),
        ("pg", "Real gas"),
        ("\ru", "Equilibria, SI"),
    ];
    for (keys, text) in stops {
        session.send(keys);
        session.expect(text);
    }
}

fn cells(session: &Session) -> impl Iterator<Item = &vt100::Cell> {
    (0..24).flat_map(move |row| (0..80).filter_map(move |column| session.parser.screen().cell(row, column)))
}

#[test]
fn a_dropped_link_ends_it_and_resume_brings_the_work_back() {
    for (start, busy) in
        [(&["--ctty", BINARY][..], false), (&[BINARY], false), (&["--ctty", BINARY], true), (&[BINARY], true)]
    {
        let home = Home::new();
        let mut session = home.spawn(start, &[], (200, 60));
        session.expect("converged");
        session.send(if busy { "n3\r5" } else { "n3\r" });
        session.expect(if busy { "computing" } else { "14.286" });
        session.hang_up();
        assert_eq!(session.exit_code(), 129);
        home.open(&["--resume", "--view", "solve"]).expect("14.286");
    }
}

#[test]
fn the_terminal_is_restored_on_quit_interrupt_and_sigterm() {
    for (keys, code) in [("q", 0), ("\x03", 0), ("n\x03", 0), ("", 143)] {
        let home = Home::new();
        let mut session = home.open(&[]);
        assert!(!session.is_restored());
        if keys.is_empty() {
            session.signal(Signal::TERM)
        } else {
            session.send(keys)
        }
        assert_eq!(session.exit_code(), code);
        assert!(session.is_restored(), "{keys:?}");
    }
}

#[test]
#[cfg(debug_assertions)]
fn the_terminal_is_restored_before_a_panic_is_reported() {
    let home = Home::new();
    let mut session = home.launch(&[], &[("ISOSPHERE_TEST_PANIC", "1")], (80, 24));
    assert_eq!(session.exit_code(), 101);
    assert!(
        session.output().contains("\x1b[?1049h")
            && session.is_restored()
            && session.screen().contains("asked to panic")
    );
}

#[test]
fn it_suspends_cleanly_and_repaints_fully() {
    let home = Home::new();
    let mut session = home.open(&[]);
    for signal in [None, Some(Signal::TSTP), Some(Signal::STOP)] {
        match signal {
            None => session.send("\x1a"),
            Some(signal) => session.signal(signal),
        }
        eventually("it stops", || session.status_field(0) == "T");
        session.settle();
        assert_eq!(session.is_restored(), signal != Some(Signal::STOP));
        session.parser.process(b"\x1b[2J");
        session.signal(Signal::CONT);
        ["Parameters", "11.945", "quit"].into_iter().for_each(|text| session.expect(text));
        assert!(!session.is_restored());
    }
}

#[test]
fn idle_it_writes_nothing_and_uses_no_processor() {
    let home = Home::new();
    let mut session = home.open(&[]);
    session.settle();
    let ticks = |session: &Session| [11, 12].map(|field| session.status_field(field));
    let before = ticks(&session);
    assert_eq!(session.settle() + session.settle(), 0);
    assert_eq!(ticks(&session), before);
    session.send("Z");
    assert_eq!(session.settle(), 0, "an unbound key changes nothing");
}

#[test]
fn a_repeating_key_draws_only_the_newest_state() {
    let home = Home::new();
    let mut session = home.open(&[]);
    session.settle();
    let (one_screen, before) = (session.received.len(), session.received.len());
    // The link delivers the keys in one burst.
    session.signal(Signal::STOP);
    eventually("it stops", || session.status_field(0) == "T");
    session.send(&"\x1b[C".repeat(210));
    session.signal(Signal::CONT);
    session.expect("14.286");
    session.settle();
    assert!(session.received.len() - before < 6 * one_screen);
}

#[test]
fn a_step_of_n_sends_under_four_kilobytes() {
    let home = Home::new();
    let mut session = home.launch(&["-N", "0.66"], &[], (120, 36));
    session.expect("converged");
    session.settle();
    let mut steps: Vec<usize> = (0..5).map(|_| (session.send("\x1b[C"), session.settle()).1).collect();
    steps.sort_unstable();
    // On a busy machine a step can outlast its frame, and then draws twice.
    assert!((1..4000).contains(&steps[2]), "{steps:?}");
}

#[test]
fn in_ascii_every_byte_is_ascii() {
    for (arguments, variables) in [(&[][..], &[("LANG", "C")][..]), (&["--ascii"], &[]), (&[], &[("LC_ALL", "POSIX")])]
    {
        let home = Home::new();
        let mut session = home.launch(arguments, variables, (80, 24));
        ["density xi", "eta*"].into_iter().for_each(|text| session.expect(text));
        tour(&mut session);
        session.send("Gné\r");
        session.expect("is not a number");
        assert!(session.received.is_ascii());
    }
}

#[test]
fn a_flag_and_a_key_switch_the_glyphs() {
    let has_braille = |session: &Session| session.screen().chars().any(|c| ('\u{2801}'..='\u{28ff}').contains(&c));
    let home = Home::new();
    let mut session = home.open(&["--glyphs", "blocks"]);
    session.expect("▀");
    assert!(!has_braille(&session));
    session.send("G");
    session.until("ASCII", |session| session.screen().is_ascii());
    session.send("G");
    session.until("Braille", has_braille);
}

#[test]
fn without_colour_the_selection_still_shows() {
    let home = Home::new();
    let mut session = home.launch(&[], &[("NO_COLOR", "1")], (80, 24));
    session.expect("11.945");
    session.settle();
    let selected: String = cells(&session).filter(|cell| cell.inverse()).map(vt100::Cell::contents).collect();
    assert!(selected.contains("▸N") && selected.contains("11.945"), "{selected}");
    tour(&mut session);
    assert!(!session.output().contains("38;") && !session.output().contains("48;"));
}

#[test]
fn the_default_theme_keeps_to_the_terminals_own_colours() {
    let home = Home::new();
    let mut session = home.open(&[]);
    session.settle();
    assert!(
        cells(&session).all(
            |cell| cell.bgcolor() == Color::Default && matches!(cell.fgcolor(), Color::Default | Color::Idx(0..16))
        )
    );
    assert!(cells(&session).any(|cell| cell.fgcolor() != Color::Default));
    tour(&mut session);
    assert!(!session.output().contains("38;2;") && !session.output().contains("48;"));
}

#[test]
fn any_size_is_survived_with_a_dialog_open() {
    let home = Home::new();
    let mut session = home.launch(&[], &[], (0, 0));
    session.until("the alternate screen", |session| session.parser.screen().alternate_screen());
    session.send("g");
    for (columns, rows) in [(1, 1), (60, 18), (0, 0), (300, 2), (2, 90)] {
        session.resize(columns, rows);
        session.settle();
    }
    session.resize(40, 10);
    session.expect("Too small");
    session.resize(80, 24);
    session.expect("Real gas");
}

#[test]
fn constant_empty_and_underflowing_data_draw_no_invented_line() {
    let rows_with_dots = |session: &Session| {
        session.screen().lines().filter(|row| row.chars().any(|c| ('\u{2801}'..='\u{28ff}').contains(&c))).count()
    };
    let home = Home::new();
    let mut session = home.open(&["--alpha", "0.1", "-N", "0"]);
    session.settle();
    assert_eq!(rows_with_dots(&session), 1);
    // Outside the core, ξ underflows to zero, which a logarithm cannot show.
    session.send("n1000\r");
    session.expect("16.79");
    session.send("Y");
    session.expect("1e-");
    session.settle();
    assert!(session.screen().lines().all(|row| row.chars().skip(60).all(|c| !('\u{2801}'..='\u{28ff}').contains(&c))));
    session.send("mmn3\r");
    session.expect("no equilibrium above");
    session.settle();
    assert_eq!(rows_with_dots(&session), 0);
}

#[test]
fn pasted_text_goes_into_a_field_and_never_runs() {
    let home = Home::new();
    let mut session = home.open(&[]);
    session.send("\x1b[200~q5\x1b]0;title\x07\x1b[201~");
    session.expect("q5?]0;title?");
    session.send("\x15\x1b[200~3\n\x1b[201~\r");
    session.expect("14.286");
}

#[test]
fn ctrl_h_deletes_and_a_key_release_is_ignored() {
    let home = Home::new();
    let mut session = home.open(&[]);
    session.send("\x1b[113;1:3un37\x08\r");
    session.expect("14.286");
}

#[test]
fn an_arrow_key_that_arrives_in_pieces_is_still_an_arrow() {
    let home = Home::new();
    let mut session = home.open(&[]);
    session.send("?");
    session.expect("Help");
    session.send("\x1b");
    session.until("the help closed", |session| !session.screen().contains("Help"));
    session.send("[C");
    session.expect("0.91");
}

#[test]
fn a_key_that_comes_with_a_resize_is_not_lost() {
    let home = Home::new();
    let mut session = home.open(&[]);
    for step in 1..=30 {
        session.resize(80 + step % 2, 24);
        session.send("\x1b[C");
        session.expect(&format!("▸N      {} ", f64::from(90 + step) / 100.0));
    }
}

#[test]
fn a_node_with_many_cores_gets_four_solver_threads() {
    let home = Home::new();
    let mut session = home.launch(&["--view", "map"], &[("SLURM_CPUS_PER_TASK", "256")], (200, 60));
    session.expect("computing");
    session.send("2w3");
    session.expect("Landmarks");
    let threads = std::fs::read_dir(session.process_folder().join("task")).unwrap();
    let solvers = threads
        .filter(|thread| std::fs::read_to_string(thread.as_ref().unwrap().path().join("comm")).unwrap() == "solver\n");
    assert_eq!(solvers.count(), 4);
}
