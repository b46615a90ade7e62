//! What goes wrong on a remote terminal.

use rustix::process::Signal;
use vt100::Color;

#[cfg(debug_assertions)]
use crate::session::ENDLESS_MAP;
use crate::session::{BINARY, Home, Session, eventually};

/// Visits every view and dialog.
fn tour(session: &mut Session) {
    let stops = [
        ("2", "solves for"),
        ("3", "Landmarks"),
        ("4", "Isotherm"),
        ("5", "critical point"),
        ("v", "most equilibria"),
        ("1?", "Search for"),
        ("presets\r", "Presets"),
        ("/real gas\r", "State a sphere"),
        ("\ru", "Equilibria, SI"),
    ];
    for (keys, text) in stops {
        session.send(keys);
        session.expect(text);
    }
}

fn cells(session: &Session) -> impl Iterator<Item = &vt100::Cell> {
    (0..24).flat_map(move |row| {
        (0..80).filter_map(move |column| session.parser.screen().cell(row, column))
    })
}

#[test]
#[cfg(debug_assertions)]
fn a_dropped_link_ends_it_and_resume_brings_the_work_back() {
    for (start, busy) in [
        (&["--ctty", BINARY][..], false),
        (&[BINARY], false),
        (&["--ctty", BINARY], true),
        (&[BINARY], true),
    ] {
        let home = Home::new();
        let mut session = home.spawn(start, &[ENDLESS_MAP], (200, 60));
        session.expect("converged");
        session.send(if busy { "n3\r5v" } else { "n3\r" });
        session.expect(if busy { "computing" } else { "14.286" });
        // A lost link waits only briefly for the save, which a busy machine can delay.
        eventually("the case is saved", || {
            home.read(crate::resume::STATE).contains("N = 3")
        });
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
    let mut session = home.launch(&[], &[("ISOSPHERE_TEST_FAULT", "panic")], (80, 24));
    session.expect("converged");
    session.send("n");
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
        ["Parameters", "11.945", "quit"]
            .into_iter()
            .for_each(|text| session.expect(text));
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
    session.send("\x1b[99~");
    assert_eq!(session.settle(), 0, "an unknown sequence changes nothing");
}

#[test]
fn a_repeating_key_draws_only_the_newest_state() {
    let home = Home::new();
    let mut session = home.open(&[]);
    session.settle();
    let one_screen = session.received.len();
    let before = session.received.len();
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
fn in_ascii_every_byte_is_ascii() {
    let settings = [
        (&[][..], &[("LANG", "C")][..]),
        (&["--ascii"], &[]),
        (&[], &[("LC_ALL", "POSIX")]),
        (&[], &[("TERM", "vt100")]),
    ];
    for (arguments, variables) in settings {
        let home = Home::new();
        let mut session = home.launch(arguments, variables, (80, 24));
        ["density xi", "eta*"]
            .into_iter()
            .for_each(|text| session.expect(text));
        tour(&mut session);
        session.send("Gné\r");
        session.expect("is not a number");
        assert!(session.received.is_ascii());
    }
}

#[test]
fn the_linux_console_starts_in_ascii_and_can_be_switched() {
    let home = Home::new();
    let mut session = home.launch(&[], &[("TERM", "linux")], (80, 24));
    session.expect("density xi");
    tour(&mut session);
    assert!(session.received.is_ascii());
    session.send("G");
    session.expect("density ρ");
}

#[test]
fn a_flag_and_a_key_switch_the_glyphs() {
    let has_braille = |session: &Session| {
        session
            .screen()
            .chars()
            .any(|c| ('\u{2801}'..='\u{28ff}').contains(&c))
    };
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
    let selected: String = cells(&session)
        .filter(|cell| cell.inverse())
        .map(vt100::Cell::contents)
        .collect();
    assert!(
        selected.contains("▸gravity") && selected.contains("11.945"),
        "{selected}"
    );
    tour(&mut session);
    assert!(!session.output().contains("38;") && !session.output().contains("48;"));
}

#[test]
fn the_default_theme_keeps_to_the_terminals_own_colours() {
    let home = Home::new();
    let mut session = home.open(&[]);
    session.settle();
    assert!(cells(&session).all(|cell| cell.bgcolor() == Color::Default
        && matches!(cell.fgcolor(), Color::Default | Color::Idx(0..16))));
    assert!(cells(&session).any(|cell| cell.fgcolor() != Color::Default));
    tour(&mut session);
    assert!(!session.output().contains("38;2;") && !session.output().contains("48;"));
}

#[test]
fn any_size_is_survived_with_a_dialog_open() {
    let home = Home::new();
    let mut session = home.launch(&[], &[], (0, 0));
    session.until("the alternate screen", |session| {
        session.parser.screen().alternate_screen()
    });
    session.send("g");
    for (columns, rows) in [(1, 1), (60, 18), (0, 0), (300, 2), (2, 90)] {
        session.resize(columns, rows);
        session.settle();
    }
    session.resize(40, 10);
    session.expect("Too small");
    session.resize(80, 24);
    session.expect("State a sphere");
}

#[test]
fn constant_empty_and_underflowing_data_draw_no_invented_line() {
    let rows_with_dots = |session: &Session| {
        session
            .screen()
            .lines()
            .filter(|row| {
                row.chars()
                    .skip(28)
                    .any(|c| ('\u{2801}'..='\u{28ff}').contains(&c))
            })
            .count()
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
    assert!(session.screen().lines().all(|row| {
        row.chars()
            .skip(60)
            .all(|c| !('\u{2801}'..='\u{28ff}').contains(&c))
    }));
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
fn an_unfinished_sequence_does_not_block_ctrl_c() {
    for unfinished in ["\x1b[2", "\x1b[200~3", "\x1b]0;", "\x1bO", "\x1b[1;"] {
        let home = Home::new();
        let mut session = home.open(&[]);
        session.send(unfinished);
        session.send("\x03");
        assert_eq!(session.exit_code(), 0, "{unfinished:?}");
    }
}

#[test]
fn the_keypad_types_and_an_unbound_key_gives_a_hint() {
    let home = Home::new();
    let mut session = home.open(&[]);
    session.send("n\x1bOs\x1bOn\x1bOp\x1bOM");
    session.expect("14.286");
    session.send("#");
    session.expect("The key # does nothing. Press / to search");
}

#[test]
fn sigterm_and_ctrl_c_end_it_on_a_stalled_link() {
    for code in [143, 0] {
        let home = Home::new();
        let mut session = home.open(&[]);
        session.stall();
        session.send("3");
        session.settle();
        if code == 0 {
            session.send("\x03")
        } else {
            session.signal(Signal::TERM)
        }
        assert_eq!(session.exit_code(), code);
    }
}

#[test]
fn the_shells_kill_ends_it_while_it_is_stopped() {
    // By Ctrl-Z, by a stop that it cannot see coming, and by Ctrl-Z followed by `bg`.
    for (stop, then) in [("TSTP", ""), ("STOP", ""), ("TSTP", "bg;")] {
        let home = Home::new();
        let script = format!(
            "set -m; sh -c 'echo $$ > pid; exec \"$0\"' '{BINARY}'; {then} kill %1; kill -s CONT \
             %1; exec sleep 1000"
        );
        let mut session = home.spawn(&["--ctty", "sh", "-c", &script], &[], (80, 24));
        session.expect("converged");
        let pid = home.read("pid");
        std::process::Command::new("sh")
            .args(["-c", &format!("kill -s {stop} {pid}")])
            .status()
            .unwrap();
        eventually("it has ended", || {
            std::fs::read_to_string(format!("/proc/{}/stat", pid.trim()))
                .map_or(true, |status| status.contains(") Z"))
        });
        session.until("the terminal is restored", Session::is_restored);
    }
}

#[test]
fn a_key_that_comes_with_a_resize_is_not_lost() {
    let home = Home::new();
    let mut session = home.open(&[]);
    for step in 1..=30 {
        session.resize(80 + step % 2, 24);
        session.send("\x1b[C");
        session.expect(&format!("◂ {} ▸", f64::from(90 + step) / 100.0));
    }
}

#[test]
fn a_node_with_many_cores_gets_four_solver_threads() {
    let home = Home::new();
    let mut session = home.launch(&[], &[("SLURM_CPUS_PER_TASK", "256")], (80, 24));
    session.expect("converged");
    session.send("2w3");
    session.settle();
    assert_eq!(
        session
            .thread_files("comm")
            .iter()
            .filter(|name| *name == "solver\n")
            .count(),
        4
    );
}

/// A limit on processes does not bind root, but threads with huge stacks meet a limit on memory in
/// the same way.
#[test]
fn it_works_with_the_threads_that_there_are_or_names_the_limit() {
    let gigabyte_stacks = [("RUST_MIN_STACK", "1073741824")];
    let with_room_for =
        |threads: usize| format!("ulimit -v {}; exec '{BINARY}'", (2 * threads + 1) << 19);
    let home = Home::new();
    let mut session = home.spawn(
        &["--ctty", "sh", "-c", &with_room_for(1)],
        &gigabyte_stacks,
        (80, 24),
    );
    session.expect("Solving on 1 of");
    session.send("n3\r");
    session.expect("14.286");
    session.send("q");
    assert_eq!(session.exit_code(), 0);
    assert!(home.read(crate::resume::STATE).contains("N = 3"));

    let mut session = home.spawn(
        &["--ctty", "sh", "-c", &with_room_for(0)],
        &gigabyte_stacks,
        (200, 24),
    );
    assert_eq!(session.exit_code(), 1);
    assert!(
        session
            .screen()
            .contains("it needs a thread to solve on, but a limit")
    );
}
