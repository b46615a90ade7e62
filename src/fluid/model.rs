//! A model's names.

use std::fmt;
use std::str::FromStr;

use super::helmholtz::{Description, Size, Use};
use super::models::Model;
use crate::error::Error;
use crate::text::choice::pick;

impl Model {
    /// The name in files and on the command line.
    pub fn name(self) -> &'static str {
        self.description().names[0]
    }

    pub(crate) fn title(self) -> &'static str {
        self.description().title
    }

    /// False for the perfect gas, which has neither α nor β.
    pub(crate) fn has_parameters(self) -> bool {
        let Description { alpha, beta, .. } = self.description();
        alpha != Use::Absent || beta != Use::Absent
    }

    pub(crate) fn has_attraction(self) -> bool {
        self.description().alpha != Use::Absent
    }

    /// Whether its β is a degeneracy, and not the molecules' size.
    pub(crate) fn is_degenerate(self) -> bool {
        self.description().size == Size::Degeneracy
    }
}

impl fmt::Display for Model {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Model {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        pick("model", name, Self::ALL.iter().copied(), |model| {
            model.description().names.iter().copied()
        })
    }
}
