//! What can be open on top of a view.

use std::path::PathBuf;

use super::field::Field;
use super::parameter::Parameter;
use super::search::Search;

#[derive(Clone, Debug)]
pub enum Dialog {
    Search(Search),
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
    Background,
    Table,
    Export,
    Save,
    Open,
}

#[derive(Clone, Debug)]
pub struct Form {
    pub purpose: Purpose,
    pub fields: Vec<Field>,
    pub index: usize,
    /// Why the last Enter was refused.
    pub error: Option<String>,
    /// What the fields would give, or why they give nothing yet.
    pub preview: Option<Result<String, String>>,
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
