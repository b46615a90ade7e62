//! One line of text that can be typed into.

use tui_input::{Input, InputRequest};

use crate::input::key::Key;
use crate::text::spelling::printable;

/// Long enough for any path, short enough that a stray paste does no harm.
const LONGEST_TEXT: usize = 1024;

/// Where a field's text came from.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Origin {
    /// The case had it when the form opened.
    Case,
    Example,
    /// It suits what was typed into another field.
    Suggested,
    Typed,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub label: &'static str,
    /// What it sets, in the gas form.
    pub key: Option<Key>,
    pub input: Input,
    /// Until it is edited, typing replaces its whole text.
    pub is_selected: bool,
    pub origin: Origin,
    /// It does not apply, given the other fields.
    pub is_hidden: bool,
    /// For an empty one, the value that follows from the others.
    pub follows: Option<String>,
}

impl Field {
    pub fn new(label: &'static str, text: impl Into<String>) -> Self {
        Self {
            label,
            key: None,
            input: Input::new(text.into()),
            is_selected: true,
            origin: Origin::Case,
            is_hidden: false,
            follows: None,
        }
    }

    /// Whether it holds a value that the user has just given, as opposed to a default or nothing.
    pub fn is_users_own(&self) -> bool {
        self.origin == Origin::Typed && !self.text().is_empty()
    }

    pub fn text(&self) -> &str {
        self.input.value().trim()
    }

    pub fn replace(&mut self, text: impl Into<String>, origin: Origin) {
        self.input = Input::new(text.into());
        self.is_selected = true;
        self.origin = origin;
    }

    pub fn insert(&mut self, text: &str) {
        if self.is_selected {
            self.input.reset();
        }
        let room = LONGEST_TEXT.saturating_sub(self.input.value().chars().count());
        // A pasted line break or tab is a space.
        printable(&text.replace(char::is_whitespace, " "))
            .chars()
            .take(room)
            .for_each(|c| self.edit(InputRequest::InsertChar(c)));
    }

    pub fn edit(&mut self, request: InputRequest) {
        self.is_selected = false;
        if self
            .input
            .handle(request)
            .is_some_and(|changed| changed.value)
        {
            self.origin = Origin::Typed;
        }
    }
}
