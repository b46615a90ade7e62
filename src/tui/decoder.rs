//! From the terminal's bytes to keys.
//!
//! crossterm's reader waits for ever for the end of an escape sequence, and drops the keypad. This
//! one never waits: it says how long a silence it will bear, and is told when that has passed. The
//! sequences are those of ECMA-48, with the keys of xterm, rxvt and the Linux console.

use std::time::Duration;

use crossterm::event::KeyCode;

use super::key::Key;

/// How long an Esc is held back in case it starts a sequence. Much longer would make closing a
/// dialog feel slow.
const ESC_DELAY: Duration = Duration::from_millis(150);
/// The longest that a slow link is taken to delay the rest of a sequence, or of a paste.
const LONGEST_SPLIT: Duration = Duration::from_secs(1);
const LONGEST_PAUSE_IN_PASTE: Duration = Duration::from_secs(2);
/// Several times the parameters of any key.
const MOST_PARAMETER_BYTES: usize = 32;
/// Far more than a field takes. The rest of a paste is dropped.
const MOST_PASTED_BYTES: usize = 65_536;

const ESC: u8 = 0x1b;
const CTRL_C: u8 = 0x03;
const BELL: u8 = 0x07;
const PASTE_END: &[u8] = b"\x1b[201~";

#[derive(Clone, Debug, PartialEq)]
pub enum Input {
    Key(Key),
    Paste(String),
}

/// What the bytes so far have begun.
#[derive(Default)]
enum Begun {
    #[default]
    Nothing,
    Character(Vec<u8>),
    Escape,
    /// The Esc has been acted on, but a slow link may yet bring the rest, which must not run as
    /// keys.
    ReleasedEscape,
    /// After `Esc [`.
    Sequence(String),
    /// After `Esc O`: the arrows and the keypad in application mode.
    Application(String),
    /// After `Esc [ [`: the Linux console's F1 to F5.
    ConsoleFunction,
    /// A terminal's reply to some other program.
    Reply,
    Paste(Vec<u8>),
}

#[derive(Default)]
pub struct Decoder {
    begun: Begun,
    inputs: Vec<Input>,
}

impl Decoder {
    /// How long a silence to bear before calling [`Self::time_out`], if anything is unfinished.
    pub fn patience(&self) -> Option<Duration> {
        match self.begun {
            Begun::Nothing => None,
            Begun::Escape | Begun::Reply => Some(ESC_DELAY),
            Begun::Paste(_) => Some(LONGEST_PAUSE_IN_PASTE),
            _ => Some(LONGEST_SPLIT),
        }
    }

    pub fn time_out(&mut self) -> Vec<Input> {
        match std::mem::take(&mut self.begun) {
            Begun::Escape => {
                self.press(KeyCode::Esc);
                self.begun = Begun::ReleasedEscape;
            }
            // The paste never ended, so the Ctrl-C in it was typed.
            Begun::Paste(text) if text.contains(&CTRL_C) => {
                self.inputs.push(Input::Key(Key::INTERRUPT))
            }
            Begun::Paste(text) => self.paste(&text),
            _ => {}
        }
        std::mem::take(&mut self.inputs)
    }

    /// The keys that these bytes complete.
    pub fn feed(&mut self, bytes: &[u8]) -> Vec<Input> {
        if bytes == [CTRL_C] && matches!(self.begun, Begun::Paste(_)) {
            self.begun = Begun::Nothing;
        }
        for &byte in bytes {
            let begun = std::mem::take(&mut self.begun);
            self.begun = self.follow(begun, byte);
        }
        std::mem::take(&mut self.inputs)
    }

    fn follow(&mut self, begun: Begun, byte: u8) -> Begun {
        match (begun, byte) {
            (Begun::Paste(text), _) => self.follow_paste(text, byte),
            (Begun::Escape | Begun::ReleasedEscape, b'[') => Begun::Sequence(String::new()),
            (Begun::Escape | Begun::ReleasedEscape, b'O') => Begun::Application(String::new()),
            (Begun::Escape, b']' | b'P' | b'_' | b'^') => Begun::Reply,
            // The end of a reply.
            (Begun::Escape, b'\\') | (Begun::Reply, BELL) => Begun::Nothing,
            // Alt and a key arrive as Esc and that key.
            (Begun::Escape, _) => {
                self.press(KeyCode::Esc);
                self.begin(byte)
            }
            (Begun::Reply, b' '..) => Begun::Reply,
            (Begun::Sequence(parameters), b'[') if parameters.is_empty() => Begun::ConsoleFunction,
            (Begun::Sequence(parameters), b' '..=b'?') => {
                Begun::Sequence(extended(parameters, byte))
            }
            (Begun::Sequence(parameters), b'~') if parameters == "200" => Begun::Paste(Vec::new()),
            (Begun::Sequence(parameters), b'@'..=b'~') => {
                self.finish(sequence_key(&parameters, byte))
            }
            (Begun::Application(parameters), b'0'..=b';') => {
                Begun::Application(extended(parameters, byte))
            }
            (Begun::Application(parameters), b' '..=b'~') => {
                self.finish(application_key(&parameters, byte))
            }
            (Begun::ConsoleFunction, b'A'..=b'E') => {
                self.finish(Some(Key::plain(KeyCode::F(byte - b'A' + 1))))
            }
            (Begun::Character(mut bytes), 0x80..=0xbf) => {
                bytes.push(byte);
                self.follow_character(bytes)
            }
            // Anything else breaks off what was begun, so Ctrl-C always gets through.
            _ => self.begin(byte),
        }
    }

    fn begin(&mut self, byte: u8) -> Begun {
        match byte {
            ESC => Begun::Escape,
            0x80.. => self.follow_character(vec![byte]),
            _ => self.finish(character_key(char::from(byte))),
        }
    }

    fn follow_character(&mut self, bytes: Vec<u8>) -> Begun {
        match std::str::from_utf8(&bytes) {
            Ok(text) => self.finish(text.chars().next().and_then(character_key)),
            Err(error) if error.error_len().is_none() => Begun::Character(bytes),
            Err(_) => Begun::Nothing,
        }
    }

    fn follow_paste(&mut self, mut text: Vec<u8>, byte: u8) -> Begun {
        if text.len() == MOST_PASTED_BYTES {
            // The last few bytes are kept, to see the end by.
            text.remove(MOST_PASTED_BYTES - PASTE_END.len());
        }
        text.push(byte);
        match text.strip_suffix(PASTE_END) {
            Some(whole) => {
                self.paste(whole);
                Begun::Nothing
            }
            None => Begun::Paste(text),
        }
    }

    fn finish(&mut self, key: Option<Key>) -> Begun {
        self.inputs.extend(key.map(Input::Key));
        Begun::Nothing
    }

    fn press(&mut self, code: KeyCode) {
        self.inputs.push(Input::Key(Key::plain(code)));
    }

    fn paste(&mut self, text: &[u8]) {
        self.inputs
            .push(Input::Paste(String::from_utf8_lossy(text).into()));
    }
}

fn extended(mut parameters: String, byte: u8) -> String {
    if parameters.len() < MOST_PARAMETER_BYTES {
        parameters.push(char::from(byte));
    }
    parameters
}

fn character_key(character: char) -> Option<Key> {
    let control = |letter: u8| Key::new(KeyCode::Char(char::from(letter)), true, false);
    Some(match character {
        '\r' | '\n' => Key::plain(KeyCode::Enter),
        '\t' => Key::plain(KeyCode::Tab),
        '\x08' | '\x7f' => Key::plain(KeyCode::Backspace),
        '\x1b' => Key::plain(KeyCode::Esc),
        '\0' => control(b' '),
        '\x01'..='\x1a' => control(character as u8 - 0x01 + b'a'),
        '\x1c'..='\x1f' => control(character as u8 - 0x1c + b'4'),
        _ if character.is_control() => return None,
        _ => Key::plain(KeyCode::Char(character)),
    })
}

/// The keys that end in the same letter after `Esc [` and after `Esc O`.
fn lettered_key(letter: u8) -> Option<KeyCode> {
    Some(match letter {
        b'A' => KeyCode::Up,
        b'B' => KeyCode::Down,
        b'C' => KeyCode::Right,
        b'D' => KeyCode::Left,
        b'F' => KeyCode::End,
        b'H' => KeyCode::Home,
        b'P'..=b'S' => KeyCode::F(letter - b'P' + 1),
        b'Z' => KeyCode::BackTab,
        _ => return None,
    })
}

/// The key of `Esc [ number ~`.
fn numbered_key(number: u8) -> Option<KeyCode> {
    Some(match number {
        1 | 7 => KeyCode::Home,
        3 => KeyCode::Delete,
        4 | 8 => KeyCode::End,
        5 => KeyCode::PageUp,
        6 => KeyCode::PageDown,
        11..=15 => KeyCode::F(number - 10),
        17..=21 => KeyCode::F(number - 11),
        23..=24 => KeyCode::F(number - 12),
        _ => return None,
    })
}

/// `modifiers` is one more than the sum of 1 for Shift and 4 for Ctrl. A `:3` after it marks a
/// release.
fn modified(code: KeyCode, modifiers: &str) -> Option<Key> {
    let (held, event) = modifiers.split_once(':').unwrap_or((modifiers, ""));
    let bits = held.parse::<u8>().unwrap_or(1).saturating_sub(1);
    (event != "3").then(|| Key::new(code, bits & 4 != 0, bits & 1 != 0))
}

fn sequence_key(parameters: &str, last: u8) -> Option<Key> {
    let (number, modifiers) = parameters.split_once(';').unwrap_or((parameters, ""));
    match last {
        b'~' => modified(numbered_key(number.parse().ok()?)?, modifiers),
        b'u' => modified(
            character_key(char::from_u32(number.parse().ok()?)?)?.code,
            modifiers,
        ),
        // rxvt's shifted arrows.
        b'a'..=b'd' if parameters.is_empty() => Some(Key::new(
            lettered_key(last.to_ascii_uppercase())?,
            false,
            true,
        )),
        _ if matches!(number, "" | "1") => modified(lettered_key(last)?, modifiers),
        _ => None,
    }
}

fn application_key(parameters: &str, last: u8) -> Option<Key> {
    match last {
        // The keypad sends each of `*+,-./`, the digits and Enter as the character 64 places
        // further on.
        b'j'..=b'y' | b'M' => character_key(char::from(last - 64)),
        b'X' => character_key('='),
        _ => modified(lettered_key(last)?, parameters.rsplit(';').next()?),
    }
}

#[cfg(test)]
mod tests {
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
        assert_eq!(decoded("\x1b5"), "Esc 5");
        assert_eq!(decoded("\x1b||[A"), "Esc [ A");
    }

    #[test]
    fn an_unknown_or_unfinished_sequence_costs_only_itself() {
        assert_eq!(decoded("\x1b[?1;2cq\x1b[99~n"), "q n");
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
        let any_noise = "(\x1b|\x1b\\[|\x1b\\[200~|[0-9;O\\[\\]P]|\\PC){0,6}";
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
}
