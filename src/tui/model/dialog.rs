//! What can be open on top of a view.

use std::path::PathBuf;

use tui_input::{Input, InputRequest};

use super::parameter::Parameter;
use crate::input::key::Key;
use crate::text::spelling::printable;

/// Long enough for any path, short enough that a stray paste does no harm.
const LONGEST_TEXT: usize = 1024;

#[derive(Clone, Debug)]
pub enum Dialog {
    Help {
        scrolled: usize,
    },
    Presets {
        index: usize,
    },
    Form(Form),
    /// Asks before replacing a file. Declining returns to the form.
    Overwrite {
        file: File,
        form: Box<Form>,
    },
    Command {
        without_terminal: String,
        dashboard: String,
    },
}

#[derive(Clone, Debug, PartialEq)]
pub struct File {
    pub path: PathBuf,
    pub bytes: Vec<u8>,
}

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Purpose {
    Edit(Parameter),
    Gas,
    Export,
    Save,
    Open,
}

#[derive(Clone, Debug)]
pub struct Field {
    pub label: &'static str,
    /// What it sets, in the gas form.
    pub key: Option<Key>,
    pub input: Input,
    /// Until it is edited, typing replaces its whole text.
    pub is_selected: bool,
    /// What it held when the form opened.
    default: String,
    /// Whether the user has typed into it, even if only the same text again.
    is_typed_into: bool,
}

impl Field {
    pub fn new(label: &'static str, text: impl Into<String>) -> Self {
        let default: String = text.into();
        Self {
            label,
            key: None,
            input: Input::new(default.clone()),
            is_selected: true,
            default,
            is_typed_into: false,
        }
    }

    pub fn of_key(key: Key, text: String) -> Self {
        Self {
            key: Some(key),
            ..Self::new(key.entry().label, text)
        }
    }

    /// Whether it holds a value that the user gave, as opposed to a default or nothing.
    pub fn is_users_own(&self) -> bool {
        !self.text().is_empty() && (self.is_typed_into || self.text() != self.default)
    }

    pub fn text(&self) -> &str {
        self.input.value().trim()
    }

    pub fn replace(&mut self, text: impl Into<String>) {
        self.input = Input::new(text.into());
        self.is_selected = true;
    }

    pub fn insert(&mut self, text: &str) {
        self.is_typed_into = true;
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
        self.input.handle(request);
    }
}

#[derive(Clone, Debug)]
pub struct Form {
    pub purpose: Purpose,
    pub fields: Vec<Field>,
    pub index: usize,
    /// Why the last Enter was refused.
    pub error: Option<String>,
    /// What the fields would give, if they are valid.
    pub preview: Option<String>,
}

impl Form {
    pub fn new(purpose: Purpose, fields: Vec<Field>) -> Self {
        Self {
            purpose,
            fields,
            index: 0,
            error: None,
            preview: None,
        }
    }

    pub fn field(&mut self) -> &mut Field {
        &mut self.fields[self.index]
    }
}
