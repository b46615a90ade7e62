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

/// The keys that are held down with another.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Modifiers {
    pub control: bool,
    pub alt: bool,
    pub shift: bool,
}

impl Modifiers {
    pub const NONE: Self = Self {
        control: false,
        alt: false,
        shift: false,
    };
    pub const CONTROL: Self = Self {
        control: true,
        ..Self::NONE
    };
    pub const ALT: Self = Self {
        alt: true,
        ..Self::NONE
    };
    pub const SHIFT: Self = Self {
        shift: true,
        ..Self::NONE
    };
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Key {
    pub code: KeyCode,
    /// A character carries its own case, so Shift is never held with one.
    pub held: Modifiers,
}

impl Key {
    /// It quits whatever the settings say, and whatever is open.
    pub const INTERRUPT: Self = Self {
        code: KeyCode::Char('c'),
        held: Modifiers::CONTROL,
    };

    pub fn plain(code: KeyCode) -> Self {
        Self::new(code, Modifiers::NONE)
    }

    /// A key has one form, however a terminal or the settings spell it.
    pub fn new(code: KeyCode, held: Modifiers) -> Self {
        let code = match code {
            KeyCode::Char(c) if held.control => KeyCode::Char(c.to_ascii_lowercase()),
            KeyCode::Char(c) if held.shift => KeyCode::Char(c.to_ascii_uppercase()),
            // The Linux console sends Shift-Tab as Alt-Tab.
            KeyCode::Tab if held.shift || held.alt => KeyCode::BackTab,
            code => code,
        };
        let held = match code {
            KeyCode::BackTab => Modifiers {
                control: held.control,
                ..Modifiers::NONE
            },
            KeyCode::Char('c') if held.control => Modifiers::CONTROL,
            KeyCode::Char(_) => Modifiers {
                shift: false,
                ..held
            },
            _ => held,
        };
        Self { code, held }
    }

    pub fn with_alt(self) -> Self {
        Self::new(
            self.code,
            Modifiers {
                alt: true,
                ..self.held
            },
        )
    }

    /// The character that it types into a field, if it types one.
    pub fn typed(self) -> Option<char> {
        self.code.as_char().filter(|_| self.held == Modifiers::NONE)
    }

    pub fn parse(name: &str) -> Result<Self, Error> {
        let after = |(prefix, held): (&str, Modifiers)| {
            name.get(..prefix.len())
                .filter(|start| start.eq_ignore_ascii_case(prefix))?;
            Some((name.get(prefix.len() + 1..)?, held))
        };
        let prefixes = [
            ("ctrl", Modifiers::CONTROL),
            ("alt", Modifiers::ALT),
            ("shift", Modifiers::SHIFT),
        ];
        let (rest, held) = prefixes
            .into_iter()
            .find_map(after)
            .unwrap_or((name, Modifiers::NONE));
        let function = rest
            .strip_prefix(['f', 'F'])
            .and_then(|number| number.parse().ok())
            .filter(|number| (1..=12).contains(number));
        let code = match rest.chars().collect::<Vec<_>>()[..] {
            [c] => Some(KeyCode::Char(c)),
            _ => function.map(KeyCode::F).or(NAMED
                .iter()
                .find(|(_, known, _)| same_name(known, rest))
                .map(|(code, ..)| *code)),
        };
        code.map(|code| Self::new(code, held)).ok_or_else(|| {
            let names = NAMED.map(|(_, name, _)| name).join(", ");
            Error::Input(format!(
                "unknown key {}: use one character, f1 to f12, or {names}, after an optional \
                 ctrl-, alt- or shift-",
                quoted(name)
            ))
        })
    }
}

impl fmt::Display for Key {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let Modifiers {
            control,
            alt,
            shift,
        } = self.held;
        for (is_held, prefix) in [(control, "Ctrl-"), (alt, "Alt-"), (shift, "Shift-")] {
            if is_held {
                f.write_str(prefix)?;
            }
        }
        match (
            NAMED.iter().find(|(code, ..)| *code == self.code),
            self.code,
        ) {
            (Some((_, _, shown)), _) => f.write_str(shown),
            (None, KeyCode::Char(c)) if control => write!(f, "{}", c.to_ascii_uppercase()),
            (None, code) => write!(f, "{code}"),
        }
    }
}
