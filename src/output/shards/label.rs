//! The small file beside a part that says which shard of which run it is. The CSV itself so stays
//! plain.

use std::fmt;
use std::io;
use std::path::{Path, PathBuf};

use serde::{Deserialize, Serialize};

use crate::diagrams::map::Plane;
use crate::error::Error;
use crate::input::document::FORMAT_VERSION;
use crate::input::partial_case::PartialCase;
use crate::input::reading;
use crate::output::reports::batch::Further;
use crate::output::stored_substance::StoredSubstance;
use crate::text::spelling::{printable, shell_word};

pub const EXTENSION: &str = "shard";

#[derive(Clone, Debug, Serialize, Deserialize)]
pub struct Label {
    pub format_version: u32,
    pub shard: usize,
    pub shards: usize,
    /// Seconds since 1970. Of two runs in one folder, the later is taken to be the one that is
    /// meant.
    pub started: f64,
    /// Of the part, so that a label cannot vouch for a file that was replaced or cut short.
    pub sha256: String,
    pub run: Run,
}

/// What all shards of one run have in common.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
pub struct Run {
    /// Of the whole input, not of this shard.
    pub rows: usize,
    pub input_sha256: String,
    #[serde(flatten)]
    pub command: Command,
}

/// The options that change a result.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(tag = "command", rename_all = "lowercase")]
pub enum Command {
    Batch {
        scheme: String,
        tol: f64,
        #[serde(default)]
        response: bool,
        /// The flags that give inputs, and `--si`.
        #[serde(default, skip_serializing_if = "String::is_empty")]
        flags: String,
        /// How many columns of results follow the input's own, if more than `response` gives.
        further_columns: Option<usize>,
        #[serde(default, skip_serializing_if = "std::ops::Not::not")]
        has_pressure: bool,
    },
    Map {
        #[serde(flatten)]
        substance: StoredSubstance,
        alpha: String,
        beta: String,
    },
}

impl Command {
    pub fn map(plane: &Plane) -> Self {
        Self::Map {
            substance: plane.substance.into(),
            alpha: plane.alpha.to_string(),
            beta: plane.beta.to_string(),
        }
    }

    pub fn further_columns(&self) -> usize {
        let &Self::Batch {
            response,
            further_columns,
            ..
        } = self
        else {
            return 0;
        };
        further_columns.unwrap_or(
            Further {
                response,
                ..Further::default()
            }
            .columns(),
        )
    }

    pub fn plane(&self) -> Option<Plane> {
        let Self::Map {
            substance,
            alpha,
            beta,
        } = self
        else {
            return None;
        };
        Some(Plane {
            substance: substance.restore().ok()?,
            alpha: alpha.parse().ok()?,
            beta: beta.parse().ok()?,
        })
    }
}

impl fmt::Display for Command {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str(&printable(&match self {
            Self::Batch {
                scheme,
                tol,
                response,
                flags,
                ..
            } => {
                let response = if *response { " --response" } else { "" };
                format!("batch TABLE --scheme {scheme} --tol {tol:e}{response}{flags}")
            }
            Self::Map {
                substance,
                alpha,
                beta,
            } => {
                let inputs = substance
                    .restore()
                    .map(PartialCase::entries_of)
                    .unwrap_or_default();
                let flags = inputs
                    .iter()
                    .map(|(key, value)| format!(" {} {}", key.flag(), shell_word(value)));
                format!(
                    "map{} --alpha {alpha} --beta {beta}",
                    flags.collect::<String>()
                )
            }
        }))
    }
}

impl Label {
    pub fn path_for(part: &Path) -> PathBuf {
        let mut path = part.as_os_str().to_owned();
        path.push(format!(".{EXTENSION}"));
        path.into()
    }

    /// `None` if the part has none.
    pub fn read(part: &Path) -> Result<Option<Self>, Error> {
        // A link to a part has no label of its own.
        let path = Self::path_for(&part.canonicalize().unwrap_or_else(|_| part.into()));
        let refuse = |error: io::Error| reading::unreadable(&path, &error);
        let content = match reading::read_bytes(&path) {
            Err(error) if reading::is_absent(&error) => return Ok(None),
            bytes => bytes
                .and_then(|bytes| reading::decode_small(&bytes))
                .map_err(refuse)?,
        };
        let label: Self =
            toml::from_str(&content).map_err(|error| refuse(io::Error::other(error.message())))?;
        if label.format_version != FORMAT_VERSION || !(1..=label.shards).contains(&label.shard) {
            return Err(refuse(io::Error::other(
                "it is damaged, or from a later isosphere",
            )));
        }
        Ok(Some(label))
    }

    pub fn to_toml(&self) -> io::Result<String> {
        let fields = toml::to_string(self).map_err(io::Error::other)?;
        Ok(format!(
            "# For 'isosphere merge'. Keep it beside the part.\n{fields}"
        ))
    }
}
