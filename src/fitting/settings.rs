//! What a user can say of a table of measurements, as it was typed.

use super::name::Name;
use crate::error::Error;
use crate::text::choice::names;
use crate::text::number::quoted;

/// What can be said of a table. Each is a flag, a keyword in Python and a field of the dashboard's form.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Setting {
    Columns,
    Encoding,
    Distance,
    Conversion,
    Beam,
    Offset,
    From,
    To,
    MassToLight,
    NoContraction,
    Free,
}

names! {
    Setting, typed as "setting" {
        Columns: "columns",
        Encoding: "encoding",
        Distance: "distance",
        Conversion: "conversion",
        Beam: "beam",
        Offset: "offset",
        From: "from",
        To: "to",
        MassToLight: "mass_to_light",
        NoContraction: "no_contraction",
        Free: "free",
    }
}

impl Setting {
    pub fn flag(self) -> String {
        format!("--{}", self.name().replace('_', "-"))
    }
}

/// As they were typed.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Settings(pub Vec<(Setting, String)>);

impl Settings {
    pub fn text(&self, setting: Setting) -> Option<&str> {
        let (_, text) = self.0.iter().rfind(|(own, _)| *own == setting)?;
        Some(text)
    }

    pub fn free(&self) -> Result<Vec<Name>, Error> {
        let mut free: Vec<Name> = Vec::new();
        let typed = self.text(Setting::Free).unwrap_or_default().split(',');
        for name in typed.filter(|name| !name.trim().is_empty()) {
            let name = name.parse()?;
            free.extend((!free.contains(&name)).then_some(name));
        }
        Ok(free)
    }

    /// Whether a halo is to feel the table's baryons.
    pub fn contracts(&self) -> Result<bool, Error> {
        match self.text(Setting::NoContraction) {
            None | Some("false" | "no") => Ok(true),
            Some("" | "true" | "yes") => Ok(false),
            Some(other) => Err(Error::Input(format!(
                "no_contraction: {} is not yes or no",
                quoted(other)
            ))),
        }
    }
}
