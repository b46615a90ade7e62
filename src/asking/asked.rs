//! What was given to one command, still as text.

use std::ffi::OsString;
use std::fmt::Display;
use std::path::{Path, PathBuf};
use std::str::FromStr;
use std::sync::Arc;

use super::flag::{CLASHES, Command, Flag, NEEDS};
use crate::error::Error;
use crate::input::key::Key;
use crate::schemes::options::Options;
use crate::text::number::{self, quoted};

#[derive(Clone, Debug, PartialEq)]
pub struct Asked {
    pub command: Command,
    /// A case file, which the inputs override.
    pub file: Option<PathBuf>,
    pub inputs: Vec<(Key, String)>,
    /// One that takes no value has an empty text.
    pub flags: Vec<(Flag, OsString)>,
    /// The table of measurements itself, if Python has it. `--data` is then only its name.
    pub table: Option<Arc<[u8]>>,
    pub has_chart: bool,
    /// For what neither the inputs nor the file give. Only the command line takes them from the
    /// user's settings, so that a script gives everybody the same answer.
    pub usual: Options,
}

impl Asked {
    pub fn new(command: Command) -> Self {
        Self {
            command,
            file: None,
            inputs: Vec::new(),
            flags: Vec::new(),
            table: None,
            has_chart: false,
            usual: Options::default(),
        }
    }

    #[cfg(feature = "python")]
    pub fn add_input(&mut self, key: Key, text: String) -> Result<(), Error> {
        if self.command.keys().all(|own| own != key) {
            return Err(Error::Input(format!(
                "{} takes no '{}'",
                self.command,
                key.name()
            )));
        }
        self.inputs.push((key, text));
        Ok(())
    }

    /// `name` has `_` for `-`. A flag that takes no value has no text.
    #[cfg(feature = "python")]
    pub fn add_flag(&mut self, name: &str, text: Option<&str>) -> Result<(), Error> {
        use super::flag::Takes;
        let Some(flag) =
            (self.command.flags()).find(|own| own.entry().name == name.replace('-', "_"))
        else {
            let flags = self.command.flags().map(|flag| flag.entry().name);
            let known = Vec::from_iter(self.command.keys().map(Key::name).chain(flags));
            let nearest = known
                .iter()
                .min_by_key(|own| strsim::damerau_levenshtein(own, name));
            return Err(Error::Input(format!(
                "{} takes no {}; the nearest name is '{}'",
                self.command,
                quoted(name),
                nearest.copied().unwrap_or_default()
            )));
        };
        let fault = match (flag.entry().takes, text) {
            (Takes::Nothing, Some(_)) => "takes only True or False",
            (Takes::Word(_) | Takes::Number(_) | Takes::Several(_), None) => "needs a value",
            (Takes::Nothing | Takes::Word(_) | Takes::Number(_), _) if self.has(flag) => {
                "is given twice"
            }
            _ => {
                self.flags.push((flag, text.unwrap_or_default().into()));
                return Ok(());
            }
        };
        Err(Error::Input(format!("'{name}' {fault}")))
    }

    /// Refuses flags that clash, or that lack another.
    pub(super) fn check(&self) -> Result<(), Error> {
        let clash = CLASHES.iter().find(|[a, b]| self.has(*a) && self.has(*b));
        let of_data = self.flags.iter().filter(|(own, _)| own.setting().is_some());
        let mut needs = NEEDS
            .into_iter()
            .chain(of_data.map(|&(own, _)| [own, Flag::Data]));
        let lack = needs.find(|[a, b]| self.has(*a) && !self.has(*b));
        let mut given = self.flags.iter().map(|&(flag, _)| flag);
        let is_studied = |flag: &Flag| *flag == Flag::Equilibrium && self.has(Flag::Convergence);
        let without_chart =
            given.find(|flag| flag.entry().needs_chart && !self.has_chart && !is_studied(flag));
        Err(Error::Input(match (clash, lack, without_chart) {
            (Some([a, b]), ..) => format!("{} cannot be used with {}", a.typed(), b.typed()),
            (_, Some([a, b]), _) => format!("{} needs {}", a.typed(), b.typed()),
            (.., Some(flag)) => format!("{} needs --plot", flag.typed()),
            _ if self.file.is_some() && self.has(Flag::Preset) => {
                "a case file cannot be used with --preset".into()
            }
            _ => return Ok(()),
        }))
    }

    pub fn has_input(&self, key: Key) -> bool {
        self.inputs.iter().any(|(own, _)| *own == key)
    }

    pub fn has(&self, flag: Flag) -> bool {
        self.flags.iter().any(|(own, _)| *own == flag)
    }

    /// A file's name need not be Unicode.
    pub fn path(&self, flag: Flag) -> Option<&Path> {
        let (_, text) = self.flags.iter().find(|(own, _)| *own == flag)?;
        Some(Path::new(text))
    }

    pub fn text(&self, flag: Flag) -> Option<String> {
        Some(self.path(flag)?.to_string_lossy().into())
    }

    /// Each value of a flag. A refusal starts with the flag's name.
    fn read<T, E: Display>(
        &self,
        flag: Flag,
        read: impl Fn(&str) -> Result<T, E>,
    ) -> Result<Vec<T>, Error> {
        let named = |error: E| {
            let (name, reason) = (flag.typed(), error.to_string());
            match reason.starts_with(name.trim_start_matches('-')) {
                true => Error::Input(reason),
                false => Error::Input(format!("{name}: {reason}")),
            }
        };
        let own = self.flags.iter().filter(|(own, _)| *own == flag);
        own.map(|(_, text)| read(&text.to_string_lossy()).map_err(named))
            .collect()
    }

    pub fn values<T: FromStr<Err: Display>>(&self, flag: Flag) -> Result<Vec<T>, Error> {
        self.read(flag, str::parse)
    }

    pub(super) fn value<T: FromStr<Err: Display>>(&self, flag: Flag) -> Result<Option<T>, Error> {
        Ok(self.values(flag)?.pop())
    }

    pub(super) fn number(&self, flag: Flag) -> Result<Option<f64>, Error> {
        Ok(self
            .read(flag, |text| number::parse(text, f64::INFINITY))?
            .pop())
    }

    pub(super) fn range(&self, flag: Flag) -> Result<Option<[f64; 2]>, Error> {
        Ok(self.read(flag, range)?.pop())
    }
}

fn range(text: &str) -> Result<[f64; 2], Error> {
    /// Beyond these, an axis's ticks would be lost in rounding.
    const NARROWEST: f64 = 1e-13;
    const SIZES: std::ops::Range<f64> = 1e-200..1e200;
    let refusal = |why: &str| Error::Input(format!("{} is not {why}", quoted(text)));
    let (low, high) = text.split_once(':').ok_or_else(|| refusal("LOW:HIGH"))?;
    let [low, high] =
        [low, high].map(|end| number::parse(end, f64::INFINITY).map_err(Error::Input));
    let [low, high] = [low?, high?];
    if low >= high {
        return Err(refusal("LOW:HIGH with LOW below HIGH"));
    }
    let size = low.abs().max(high.abs());
    match high - low > NARROWEST * size && SIZES.contains(&size) {
        true => Ok([low, high]),
        false => Err(refusal(
            "a range that rises by 1e-13 of itself or more, with a size from 1e-200 to 1e200",
        )),
    }
}
