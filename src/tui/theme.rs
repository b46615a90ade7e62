//! Colours, from the built-in theme files or a user's own.

use std::path::Path;

use ratatui::style::{Color, Modifier, Style};

use crate::error::Error;
use crate::figures::figure::Ink;
use crate::input::document::{self, Entry};
use crate::input::{folders, reading};
use crate::sphere::equilibrium::Stability;
use crate::text::choice::pick;
use crate::text::number::quoted;

struct BuiltIn {
    names: &'static [&'static str],
    source: &'static str,
}

/// The first is the default, and the base of a user's theme that names no other.
const BUILT_IN: [BuiltIn; 5] = [
    BuiltIn {
        names: &["terminal", "default"],
        source: include_str!("../../themes/terminal.toml"),
    },
    BuiltIn {
        names: &["dark"],
        source: include_str!("../../themes/dark.toml"),
    },
    BuiltIn {
        names: &["light"],
        source: include_str!("../../themes/light.toml"),
    },
    BuiltIn {
        names: &["colour-blind", "color-blind"],
        source: include_str!("../../themes/colour-blind.toml"),
    },
    BuiltIn {
        names: &["mono"],
        source: include_str!("../../themes/mono.toml"),
    },
];

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Theme {
    pub name: String,
    pub text: Style,
    pub border: Style,
    pub focus: Style,
    pub title: Style,
    pub faint: Style,
    pub key: Style,
    pub selection: Style,
    pub good: Style,
    pub warning: Style,
    pub error: Style,
    series: Vec<Style>,
    levels: Vec<Style>,
}

#[derive(Clone, Copy)]
enum Role {
    Base,
    Single(fn(&mut Theme) -> &mut Style),
    List(fn(&mut Theme) -> &mut Vec<Style>),
}

const ROLES: &[(&[&str], Role)] = &[
    (&["base"], Role::Base),
    (&["text"], Role::Single(|theme| &mut theme.text)),
    (&["border"], Role::Single(|theme| &mut theme.border)),
    (&["focus"], Role::Single(|theme| &mut theme.focus)),
    (&["title"], Role::Single(|theme| &mut theme.title)),
    (&["faint"], Role::Single(|theme| &mut theme.faint)),
    (&["key"], Role::Single(|theme| &mut theme.key)),
    (&["selection"], Role::Single(|theme| &mut theme.selection)),
    (&["good"], Role::Single(|theme| &mut theme.good)),
    (&["warning"], Role::Single(|theme| &mut theme.warning)),
    (&["error"], Role::Single(|theme| &mut theme.error)),
    (&["series"], Role::List(|theme| &mut theme.series)),
    (&["levels"], Role::List(|theme| &mut theme.levels)),
];

impl Theme {
    fn built_in(name: &str) -> Result<Self, Error> {
        let found = pick("theme", name, &BUILT_IN, |theme| {
            theme.names.iter().copied()
        })?;
        Self::default().with(
            &document::parse(found.source, found.names[0])?,
            found.names[0],
        )
    }

    /// A file, a user's theme in the config folder, or a built-in one.
    fn find(name: &str) -> Result<Self, Error> {
        let is_path = name.contains('/') || name.to_lowercase().ends_with(".toml");
        let own = folders::config()
            .map(|folder| folder.join("themes").join(format!("{name}.toml")))
            .filter(|path| path.is_file());
        match if is_path {
            Some(folders::expand(name))
        } else {
            own
        } {
            Some(path) => Self::from_entries(&document::read(&path)?, &path),
            None => Self::built_in(name)
                .map_err(|error| Error::Input(format!("{error}, or give the path of a file"))),
        }
    }

    fn from_entries(entries: &[Entry], path: &Path) -> Result<Self, Error> {
        let base = entries
            .iter()
            .find(|entry| matches!(entry.key_among(ROLES), Ok(Role::Base)));
        let base = base.map_or_else(
            || Self::built_in(BUILT_IN[0].names[0]),
            |entry| entry.read(Self::built_in),
        )?;
        base.with(
            entries,
            &reading::shown(Path::new(path.file_stem().unwrap_or_default())),
        )
    }

    /// The themes that the key cycles through, starting with the named one.
    pub fn cycle_from(name: &str) -> Result<Vec<Self>, Error> {
        let mut themes = BUILT_IN
            .iter()
            .map(|theme| Self::built_in(theme.names[0]))
            .collect::<Result<Vec<_>, _>>()?;
        let first = Self::find(name)?;
        match themes.iter().position(|theme| *theme == first) {
            Some(index) => themes.rotate_left(index),
            None => themes.insert(0, first),
        }
        Ok(themes)
    }

    fn with(mut self, entries: &[Entry], name: &str) -> Result<Self, Error> {
        self.name = name.into();
        for entry in entries {
            entry.expect_section(&["styles", "colours", "colors"])?;
            match entry.key_among(ROLES)? {
                Role::Base => {}
                Role::Single(slot) => *slot(&mut self) = entry.read(style)?,
                Role::List(_) if entry.items.is_empty() => {
                    return Err(entry.refuse("this list needs at least one style"));
                }
                Role::List(slot) => {
                    *slot(&mut self) = entry
                        .items
                        .iter()
                        .map(|item| style(item))
                        .collect::<Result<_, _>>()
                        .map_err(|error| entry.refuse(error))?
                }
            }
        }
        Ok(self)
    }

    pub fn ink(&self, ink: Ink) -> Style {
        match ink {
            Ink::Colour(index) => self
                .series
                .get(index % self.series.len().max(1))
                .copied()
                .unwrap_or_default(),
            Ink::Level(step) => (self.levels.get(step).or(self.levels.last()))
                .copied()
                .unwrap_or_default(),
            Ink::State(stability) => self.stability(stability),
            Ink::Faint => self.faint,
        }
    }

    pub fn stability(&self, stability: Stability) -> Style {
        match stability {
            Stability::Stable => self.good,
            Stability::Metastable => self.warning,
            Stability::Unstable => self.error.remove_modifier(Modifier::BOLD),
        }
    }
}

/// Words such as `bold cyan on 234`.
fn style(words: &str) -> Result<Style, Error> {
    let colour = |word: &str| {
        let hint = "use a name such as cyan or light-red, a number up to 255, or #rrggbb";
        word.parse::<Color>()
            .map_err(|_| Error::Input(format!("unknown colour {}: {hint}", quoted(word))))
    };
    let lower = words.to_lowercase();
    let mut style = Style::new();
    let mut words = lower.split_whitespace();
    while let Some(word) = words.next() {
        style = match word {
            "default" => style,
            "bold" => style.bold(),
            "dim" => style.dim(),
            "italic" => style.italic(),
            "underline" => style.underlined(),
            "reverse" => style.reversed(),
            "on" => style.bg(colour(words.next().unwrap_or_default())?),
            _ => style.fg(colour(word)?),
        };
    }
    Ok(style)
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::for_all;

    fn own(text: &str) -> Result<Theme, Error> {
        Theme::from_entries(&document::parse(text, "mine.toml")?, Path::new("mine.toml"))
    }

    #[test]
    fn a_users_theme_may_override_only_part() {
        let mine = own("base = 'dark'\n[styles]\nFocus = 'bold #ff8800 on black'").unwrap();
        let dark = Theme::built_in("dark").unwrap();
        assert_eq!(
            mine.focus,
            Style::new()
                .bold()
                .fg(Color::Rgb(255, 136, 0))
                .bg(Color::Black)
        );
        assert_eq!(
            Theme {
                name: dark.name.clone(),
                focus: dark.focus,
                ..mine
            },
            dark
        );
        assert_eq!(
            own("boarder = 'red'").unwrap_err().to_string(),
            "mine.toml, line 1: unknown key 'boarder'; did you mean 'border'?"
        );
    }

    #[test]
    fn any_style_is_read_or_refused_with_its_line() {
        let any_words = "(bold |on |#|[0-9]{1,3} |[a-fé€]{1,6} ?){0,4}";
        for_all(500, any_words, |words| {
            let outcome = own(&format!("text = '{words}'"));
            if let Err(error) = outcome {
                prop_assert!(
                    error
                        .to_string()
                        .starts_with("mine.toml, line 1: unknown colour")
                );
            }
            Ok(())
        });
    }
}
