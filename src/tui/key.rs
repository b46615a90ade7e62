//! One key: as the terminal sends it, as the settings name it, and as the screen shows it.

use std::fmt;

use crossterm::event::KeyCode;

use crate::error::Error;
use crate::text::choice::same_name;
use crate::text::number::quoted;

/// A key's name in the settings file, and on the screen.
const NAMED: [(KeyCode, &str, &str); 15] = [
    (KeyCode::Up, "up", "↑"),
    (KeyCode::Down, "down", "↓"),
    (KeyCode::Left, "left", "←"),
    (KeyCode::Right, "right", "→"),
    (KeyCode::Enter, "enter", "Enter"),
    (KeyCode::Esc, "esc", "Esc"),
    (KeyCode::Tab, "tab", "Tab"),
    (KeyCode::BackTab, "backtab", "Shift-Tab"),
    (KeyCode::PageUp, "pageup", "PgUp"),
    (KeyCode::PageDown, "pagedown", "PgDn"),
    (KeyCode::Home, "home", "Home"),
    (KeyCode::End, "end", "End"),
    (KeyCode::Backspace, "backspace", "Backspace"),
    (KeyCode::Delete, "delete", "Del"),
    (KeyCode::Char(' '), "space", "Space"),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    pub code: KeyCode,
    pub control: bool,
    /// Only for keys that are not characters, which carry their own case.
    pub shift: bool,
}

impl Key {
    /// It quits whatever the settings say, and whatever is open.
    pub const INTERRUPT: Self = Self {
        code: KeyCode::Char('c'),
        control: true,
        shift: false,
    };

    pub fn plain(code: KeyCode) -> Self {
        Self {
            code,
            control: false,
            shift: false,
        }
    }

    pub fn parse(name: &str) -> Result<Self, Error> {
        let after = |prefix: &str| {
            name.get(..prefix.len())
                .filter(|start| start.eq_ignore_ascii_case(prefix))
                .and(name.get(prefix.len() + 1..))
        };
        let (rest, control, shift) = after("ctrl")
            .map(|rest| (rest, true, false))
            .or(after("shift").map(|rest| (rest, false, true)))
            .unwrap_or((name, false, false));
        let function = rest
            .strip_prefix(['f', 'F'])
            .and_then(|number| number.parse().ok())
            .filter(|number| (1..=12).contains(number));
        let code = match rest.chars().collect::<Vec<_>>()[..] {
            [c] if control => Some(KeyCode::Char(c.to_ascii_lowercase())),
            [c] => Some(KeyCode::Char(if shift {
                c.to_ascii_uppercase()
            } else {
                c
            })),
            _ => function.map(KeyCode::F).or(NAMED
                .iter()
                .find(|(_, known, _)| same_name(known, rest))
                .map(|(code, ..)| *code)),
        };
        let code = code.ok_or_else(|| {
            let names = NAMED.map(|(_, name, _)| name).join(", ");
            Error::Input(format!(
                "unknown key {}: use one character, f1 to f12, or {names}, after an optional \
                 ctrl- or shift-",
                quoted(name)
            ))
        })?;
        Ok(Self::new(
            if shift && code == KeyCode::Tab {
                KeyCode::BackTab
            } else {
                code
            },
            control,
            shift,
        ))
    }

    pub fn new(code: KeyCode, control: bool, shift: bool) -> Self {
        Self {
            code,
            control,
            shift: shift && !matches!(code, KeyCode::Char(_) | KeyCode::BackTab),
        }
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let name = NAMED
            .iter()
            .find(|(code, ..)| *code == self.code)
            .map_or(self.code.to_string(), |(_, _, shown)| shown.to_string());
        match (self.control, self.shift) {
            (true, _) => write!(f, "Ctrl-{}", name.to_uppercase()),
            (_, true) => write!(f, "Shift-{name}"),
            _ => f.write_str(&name),
        }
    }
}
