//! From the terminal's bytes to keys.
//!
//! The crates that parse terminal input wait for ever for the end of an escape sequence, or drop the
//! keypad, or do not know where rxvt's sequences end. This decoder never waits: it says how long a
//! silence it will bear, and is told when that has passed. It finds where a sequence ends, as in
//! ECMA-48, and `sequences` says which key that sequence is.

mod sequences;
#[cfg(test)]
mod tests;

use std::time::Duration;

use crossterm::event::KeyCode;

use self::sequences::{application_key, character_key, sequence_key};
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
/// The button, the column and the row.
const BYTES_IN_MOUSE_REPORT: usize = 3;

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
    /// Esc pressed twice, or the start of rxvt's Alt with an arrow.
    TwoEscapes,
    /// The Esc has been acted on, but a slow link may yet bring the rest, which must not run as
    /// keys.
    ReleasedEscape,
    /// After `Esc [`.
    Sequence(String),
    /// After `Esc O`: the arrows and the keypad in application mode.
    Application(String),
    /// After `Esc [ [`: the Linux console's F1 to F5.
    ConsoleFunction,
    /// After `Esc [ M`: a mouse report that another program left on, with the bytes still to come.
    MouseReport(usize),
    /// A terminal's reply to some other program.
    Reply,
    Paste(Vec<u8>),
}

#[derive(Default)]
pub struct Decoder {
    begun: Begun,
    /// Whether an Esc came just before the key that is begun. That is how Alt is sent.
    has_alt: bool,
    inputs: Vec<Input>,
}

impl Decoder {
    /// How long a silence to bear before calling [`Self::time_out`], if anything is unfinished.
    pub fn patience(&self) -> Option<Duration> {
        match self.begun {
            Begun::Nothing => None,
            Begun::Escape | Begun::TwoEscapes | Begun::Reply => Some(ESC_DELAY),
            Begun::Paste(_) => Some(LONGEST_PAUSE_IN_PASTE),
            _ => Some(LONGEST_SPLIT),
        }
    }

    pub fn time_out(&mut self) -> Vec<Input> {
        self.has_alt = false;
        match std::mem::take(&mut self.begun) {
            Begun::Escape => {
                self.press(KeyCode::Esc);
                self.begun = Begun::ReleasedEscape;
            }
            Begun::TwoEscapes => {
                self.press(KeyCode::Esc);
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
        if matches!(self.begun, Begun::ReleasedEscape) && is_rest_of_sequence(bytes) {
            self.begun = Begun::Escape;
        }
        for &byte in bytes {
            let begun = std::mem::take(&mut self.begun);
            self.begun = self.follow(begun, byte);
            self.has_alt &= !matches!(self.begun, Begun::Nothing | Begun::Escape);
        }
        std::mem::take(&mut self.inputs)
    }

    fn follow(&mut self, begun: Begun, byte: u8) -> Begun {
        match (begun, byte) {
            (Begun::Paste(text), _) => self.follow_paste(text, byte),
            (Begun::Escape, b'[') => Begun::Sequence(String::new()),
            (Begun::Escape, b'O') => Begun::Application(String::new()),
            (Begun::Escape, b']' | b'P' | b'_' | b'^') => Begun::Reply,
            // The end of a reply.
            (Begun::Escape, b'\\') | (Begun::Reply, BELL) => Begun::Nothing,
            (Begun::Escape, ESC) => Begun::TwoEscapes,
            (Begun::Escape, _) => {
                self.has_alt = true;
                self.begin(byte)
            }
            (Begun::TwoEscapes, b'[' | b'O') => {
                self.has_alt = true;
                self.follow(Begun::Escape, byte)
            }
            (Begun::TwoEscapes, _) => {
                self.press(KeyCode::Esc);
                self.follow(Begun::Escape, byte)
            }
            (Begun::Reply, b' '..) => Begun::Reply,
            (Begun::Sequence(parameters), b'[') if parameters.is_empty() => Begun::ConsoleFunction,
            (Begun::Sequence(parameters), b'M') if parameters.is_empty() => {
                Begun::MouseReport(BYTES_IN_MOUSE_REPORT)
            }
            // rxvt ends a shifted key so. In ECMA-48 more would follow.
            (Begun::Sequence(parameters), b'$') if parameters.parse::<u8>().is_ok() => {
                self.finish(sequence_key(&parameters, byte))
            }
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
            // A place beyond column 223 is sent as 0.
            (Begun::MouseReport(1), 0 | b' '..) => Begun::Nothing,
            (Begun::MouseReport(left), 0 | b' '..) => Begun::MouseReport(left - 1),
            (Begun::Character(mut bytes), 0x80..=0xbf) => {
                bytes.push(byte);
                self.follow_character(bytes)
            }
            // Anything else breaks off what was begun, so Ctrl-C always gets through.
            _ => {
                self.has_alt = false;
                self.begin(byte)
            }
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
        let key = key.map(|key| if self.has_alt { key.with_alt() } else { key });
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

/// Whether bytes that come a while after an Esc are the rest of its sequence. That rest arrives in
/// one piece, whereas a `[` that is typed comes alone, or before a letter that ends no key.
fn is_rest_of_sequence(bytes: &[u8]) -> bool {
    match *bytes {
        [b'[', b'0'..=b'?' | b'M', _, ..] | [b'[', b'[', b'A'..=b'E', ..] => true,
        [b'O', b'0'..=b'9', _, ..] => true,
        [b'[', last, ..] => sequence_key("", last).is_some(),
        [b'O', last, ..] => application_key("", last).is_some(),
        _ => false,
    }
}

fn extended(mut parameters: String, byte: u8) -> String {
    if parameters.len() < MOST_PARAMETER_BYTES {
        parameters.push(char::from(byte));
    }
    parameters
}
