//! The decoder against what terminals send.

use proptest::prelude::*;

use super::*;
use crate::testing::for_all;

/// What comes of the pieces, in the keys' names. Each `|` is a silence as long as the decoder
/// will bear.
fn decoded(pieces: &str) -> String {
    let mut decoder = Decoder::default();
    let mut inputs = Vec::new();
    for (index, piece) in pieces.split('|').enumerate() {
        if index > 0 {
            inputs.extend(decoder.time_out());
        }
        inputs.extend(decoder.feed(piece.as_bytes()));
    }
    let name = |input| match input {
        Input::Key(key) => key.to_string(),
        Input::Paste(text) => format!("<{text}>"),
    };
    inputs.into_iter().map(name).collect::<Vec<_>>().join(" ")
}

#[test]
fn each_terminals_keys_are_known() {
    assert_eq!(
        decoded("nα\x08\x7f\r\t\x13"),
        "n α Backspace Backspace Enter Tab Ctrl-S"
    );
    assert_eq!(
        decoded("\x1b[A\x1bOB\x1b[1;2C\x1b[d\x1b[Z"),
        "↑ ↓ Shift-→ Shift-← Shift-Tab"
    );
    assert_eq!(
        decoded("\x1b[5~\x1b[3~\x1bOP\x1b[[E\x1b[24~"),
        "PgUp Del F1 F5 F12"
    );
    assert_eq!(decoded("\x1b[113u\x1b[113;1:3u"), "q");
}

/// The key that a capability of terminfo stands for, if the dashboard has a use for it.
fn key_of_capability(name: &str) -> Option<String> {
    let plain = match name {
        "kcuu1" => "↑",
        "kcud1" => "↓",
        "kcub1" => "←",
        "kcuf1" => "→",
        "khome" => "Home",
        "kend" => "End",
        "kpp" => "PgUp",
        "knp" => "PgDn",
        "kdch1" => "Del",
        "kbs" => "Backspace",
        "kcbt" => "Shift-Tab",
        "kent" => "Enter",
        "kDC" => "Shift-Del",
        "kHOM" => "Shift-Home",
        "kEND" => "Shift-End",
        "kLFT" => "Shift-←",
        "kRIT" => "Shift-→",
        "kLFT3" => "Alt-←",
        "kRIT3" => "Alt-→",
        "kLFT5" => "Ctrl-←",
        "kRIT5" => "Ctrl-→",
        "kDC5" => "Ctrl-Del",
        _ => {
            let number: u8 = name.strip_prefix("kf")?.parse().ok()?;
            return (1..=12).contains(&number).then(|| format!("F{number}"));
        }
    };
    Some(plain.into())
}

#[test]
fn every_key_in_terminfo_is_one_key_and_leaves_the_next_alone() {
    let rows = include_str!("../../../tests/terminfo/keys.tsv").lines();
    assert!(rows.clone().count() > 500);
    for row in rows {
        let [terminal, name, written] = row.split('\t').collect::<Vec<_>>()[..] else {
            panic!("{row}");
        };
        let bytes: String = serde_json::from_str(written).unwrap();
        let key = decoded(&bytes);
        assert!(!key.contains(' ') && !key.contains("Esc"), "{row}: {key}");
        assert_eq!(
            decoded(&format!("{bytes}7")).trim(),
            format!("{key} 7").trim(),
            "{row}"
        );
        // A VT100 has no F5 to F10, so terminfo lends them the keypad, which we need for numbers.
        let is_borrowed = terminal == "vt100" && name.starts_with("kf") && key.len() == 1;
        if let Some(expected) = key_of_capability(name).filter(|_| !is_borrowed) {
            assert_eq!(key, expected, "{row}");
        }
    }
}

#[test]
fn alt_with_a_key_is_one_key() {
    assert_eq!(
        decoded("\x1b\x7f\x1bb\x1bé\x1b\r\x1b\x1b[D\x1b\x1bOC\x1b[1;3Ds"),
        "Alt-Backspace Alt-b Alt-é Alt-Enter Alt-← Alt-→ Alt-← s"
    );
    assert_eq!(decoded("\x1b\x1b|q"), "Esc Esc q");
}

#[test]
fn a_key_that_comes_by_its_number_keeps_what_is_held() {
    assert_eq!(
        decoded("\x1b[27;5;99~\x1b[9;2u\x1b[27;2;9~\x1b[109:77;2u\x1b[99;69u\x1b[57441;2u"),
        "Ctrl-C Shift-Tab Shift-Tab M Ctrl-C"
    );
}

#[test]
fn a_mouse_report_is_ignored() {
    assert_eq!(
        decoded("\x1b[M qE1\x1b[M#\0q2\x1b[<0;81;37M3\x1b[32;81;37M4"),
        "1 2 3 4"
    );
}

#[test]
fn a_bracket_that_is_typed_after_esc_is_a_key() {
    assert_eq!(decoded("\x1b|[n"), "Esc [ n");
    let mut decoder = Decoder::default();
    decoder.feed(&[ESC]);
    decoder.time_out();
    for letter in ['[', 'a'] {
        let key = Key::plain(KeyCode::Char(letter));
        assert_eq!(decoder.feed(&[letter as u8]), [Input::Key(key)]);
    }
}

#[test]
fn the_keypad_types_in_application_mode() {
    assert_eq!(
        decoded("\x1bOp\x1bOn\x1bOy\x1bOm\x1bOk\x1bOl\x1bOM"),
        "0 . 9 - + , Enter"
    );
}

#[test]
fn a_split_sequence_is_mended_and_its_tail_never_runs() {
    assert_eq!(decoded("\x1b|[5~q"), "Esc PgUp q");
    assert_eq!(decoded("\x1b|[200~q3\x1b[201~"), "Esc <q3>");
    assert_eq!(decoded("\x1b||[A"), "Esc [ A");
}

#[test]
fn an_unknown_or_unfinished_sequence_costs_only_itself() {
    assert_eq!(decoded("\x1b[?1;2cq\x1b[?2004;2$y\x1b[99~n"), "q n");
    assert_eq!(decoded("\x1b]11;rgb:1/2/3\x07q\x1bP>q1\x1b\\n"), "q n");
    assert_eq!(decoded("\x1b[2|q"), "q");
    assert_eq!(decoded("\x1b[200~3|q"), "<3> q");
}

#[test]
fn a_huge_paste_is_cut_but_still_ends() {
    let pasted = decoded(&format!(
        "\x1b[200~{}\x1b[201~q",
        "5".repeat(2 * MOST_PASTED_BYTES)
    ));
    assert!(pasted.len() < MOST_PASTED_BYTES && pasted.ends_with("55> q"));
}

#[test]
fn ctrl_c_gets_through_after_anything() {
    let any_noise = "(\x1b|\x1b\\[|\x1b\\[200~|[0-9;OM$\\[\\]P]|\\PC){0,6}";
    for_all(2000, any_noise, |noise| {
        let mut decoder = Decoder::default();
        decoder.feed(noise.as_bytes());
        prop_assert_eq!(
            decoder.feed(&[CTRL_C]).pop(),
            Some(Input::Key(Key::INTERRUPT))
        );
        Ok(())
    });
}
