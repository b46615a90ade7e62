//! Which key a whole sequence stands for, in xterm, rxvt, PuTTY, kitty and the Linux console.

use crossterm::event::KeyCode;

use crate::tui::key::{Key, Modifiers};

pub fn character_key(character: char) -> Option<Key> {
    let control = |letter: u8| Key::new(KeyCode::Char(char::from(letter)), Modifiers::CONTROL);
    Some(match character {
        '\r' | '\n' => Key::plain(KeyCode::Enter),
        '\t' => Key::plain(KeyCode::Tab),
        '\x08' | '\x7f' => Key::plain(KeyCode::Backspace),
        '\x1b' => Key::plain(KeyCode::Esc),
        '\0' => control(b' '),
        '\x01'..='\x1a' => control(character as u8 - 0x01 + b'a'),
        '\x1c'..='\x1f' => control(character as u8 - 0x1c + b'4'),
        // kitty numbers the keys that type nothing, such as Shift itself, in this private range.
        '\u{e000}'..='\u{f8ff}' => return None,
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
fn numbered_key(number: &str) -> Option<KeyCode> {
    Some(match number.parse().ok()? {
        1 | 7 => KeyCode::Home,
        3 => KeyCode::Delete,
        4 | 8 => KeyCode::End,
        5 => KeyCode::PageUp,
        6 => KeyCode::PageDown,
        number @ 11..=15 => KeyCode::F(number - 10),
        number @ 17..=21 => KeyCode::F(number - 11),
        number @ 23..=24 => KeyCode::F(number - 12),
        _ => return None,
    })
}

/// A key by its number in Unicode. kitty may add the shifted key's number after a colon.
fn coded_key(number: &str) -> Option<Key> {
    character_key(char::from_u32(number.split(':').next()?.parse().ok()?)?)
}

/// `modifiers` is one more than the sum of 1 for Shift, 2 for Alt, 4 for Ctrl and 8 for Meta, which
/// counts as Alt. A `:3` after it marks a release.
fn modified(key: Key, modifiers: &str) -> Option<Key> {
    let (sum, event) = modifiers.split_once(':').unwrap_or((modifiers, ""));
    let bits = sum.parse::<u16>().unwrap_or(1).saturating_sub(1);
    let held = Modifiers {
        shift: bits & 1 != 0,
        alt: bits & (2 | 8) != 0,
        control: bits & 4 != 0 || key.held.control,
    };
    (event != "3").then(|| Key::new(key.code, held))
}

/// The key of `Esc [`, these parameters and the last byte.
pub fn sequence_key(parameters: &str, last: u8) -> Option<Key> {
    const CONTROL_AND_SHIFT: Modifiers = Modifiers {
        shift: true,
        ..Modifiers::CONTROL
    };
    let mut parts = parameters.split(';');
    let [number, modifiers, character] = [(); 3].map(|()| parts.next().unwrap_or(""));
    match (number, last) {
        // xterm's modifyOtherKeys, and then kitty's form of the same.
        ("27", b'~') => modified(coded_key(character)?, modifiers),
        (_, b'u') => modified(coded_key(number)?, modifiers),
        (_, b'~') => modified(Key::plain(numbered_key(number)?), modifiers),
        // rxvt tells what is held by the last byte.
        (_, b'$') => Some(Key::new(numbered_key(number)?, Modifiers::SHIFT)),
        (_, b'^') => Some(Key::new(numbered_key(number)?, Modifiers::CONTROL)),
        (_, b'@') => Some(Key::new(numbered_key(number)?, CONTROL_AND_SHIFT)),
        ("", b'a'..=b'd') => rxvt_arrow(last, Modifiers::SHIFT),
        ("" | "1", _) => modified(Key::plain(lettered_key(last)?), modifiers),
        _ => None,
    }
}

/// The key of `Esc O`, these parameters and the last byte.
pub fn application_key(parameters: &str, last: u8) -> Option<Key> {
    match last {
        // The keypad sends each of `*+,-./`, the digits and Enter as the character 64 places
        // further on.
        b'j'..=b'y' | b'M' => character_key(char::from(last - 64)),
        b'X' => character_key('='),
        b'a'..=b'd' => rxvt_arrow(last, Modifiers::CONTROL),
        _ => modified(
            Key::plain(lettered_key(last)?),
            parameters.rsplit(';').next()?,
        ),
    }
}

fn rxvt_arrow(letter: u8, held: Modifiers) -> Option<Key> {
    Some(Key::new(lettered_key(letter.to_ascii_uppercase())?, held))
}
