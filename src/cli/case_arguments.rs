//! The flags that say which case is meant.

use std::path::PathBuf;

use clap::Args;

use super::exit::{Stop, is_embedded, say, say_ignored};
use super::flags::{AsObserved, Flags, InNumbers, InRealUnits, OfSurroundings};
use super::output::{OutputArguments, write_file};
use super::overlap;
use super::plot::PlotArguments;
use crate::error::Error;
use crate::fluid::{Model, Substance};
use crate::input::case_file;
use crate::input::key::Key;
use crate::input::partial_case::{Need, PartialCase};
use crate::input::settings::Settings;
use crate::literature::presets::Preset;
use crate::schemes::options::Options;
use crate::sphere::held::Held;
use crate::stated::scenario::Scenario;

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Case")]
pub struct CaseArguments {
    /// A TOML case file; flags override it
    #[arg(value_name = "FILE", conflicts_with = "preset")]
    pub file: Option<PathBuf>,
    /// A ready-made case, such as paper; an unknown name lists them
    #[arg(long, value_name = "NAME")]
    preset: Option<String>,
    #[command(flatten)]
    numbers: Flags<InNumbers>,
    #[command(flatten)]
    surroundings: Flags<OfSurroundings>,
    /// Also write the case to a TOML file
    #[arg(long, value_name = "FILE")]
    save_case: Option<PathBuf>,
    #[command(flatten)]
    real: Flags<InRealUnits>,
    #[command(flatten)]
    observed: Flags<AsObserved>,
}

/// `name` gives the words for where each parameter was given.
pub fn name_unused_parameters(given: &PartialCase, substance: Substance, name: fn(Key) -> String) {
    for (parameter, _) in given.parameters().iter() {
        let model = parameter.model();
        if model != substance.model {
            say_ignored(
                &name(Key::OfModel(parameter)),
                &format!("without --model {model}"),
            );
        }
    }
}

fn of_preset(preset: &Preset) -> Result<PartialCase, Error> {
    let mut case = PartialCase::from(preset.case()?);
    if preset.held != Held::default() {
        case.set(Key::Fixed, preset.held.name())?;
    }
    Ok(case)
}

impl CaseArguments {
    /// The case that the flags give, over the file or preset, or else over `base`.
    pub fn resolve_over(
        &self,
        base: PartialCase,
        need: Need,
        solver: &PartialCase,
        fallback: Options,
    ) -> Result<(Scenario, Options), Stop> {
        let flags = PartialCase::of_entries(self.given().cloned())?;
        let lower = match (&self.file, &self.preset) {
            (Some(path), _) => case_file::read(path)?,
            (_, Some(name)) => of_preset(&Preset::named(name)?)?,
            _ => base,
        };
        let scenario = flags.resolve_over(&lower, need)?;
        let options = solver.options(lower.options(fallback));
        let substance = scenario.case.fluid.substance;
        name_unused_parameters(&flags, substance, Key::flag);
        // The commands that solve a case have it among their notes.
        if need == Need::Fluid
            && let Some(doubt) = scenario.case.fluid.doubt_on_formula()
        {
            say(doubt);
        }
        if self.file.is_some() {
            name_unused_parameters(&lower, substance, |key| {
                format!("the case file's {}", key.name())
            });
        }
        for &(key, _) in self.given() {
            if let Some(why) = self.why_unused(key, substance.model, need) {
                say_ignored(&key.flag(), &why);
            }
        }
        if let Some(path) = &self.save_case {
            write_file(path, &case_file::write(&scenario, &options))?;
        }
        Ok((scenario, options))
    }

    /// As if each of these were a flag of `solve`, which reads the three groups as one.
    #[cfg(feature = "python")]
    pub fn of(given: Vec<(Key, String)>) -> Self {
        Self {
            numbers: given.into(),
            ..Self::default()
        }
    }

    fn given(&self) -> impl Iterator<Item = &(Key, String)> {
        self.numbers
            .given
            .iter()
            .chain(&self.real.given)
            .chain(&self.observed.given)
            .chain(&self.surroundings.given)
    }

    pub fn has(&self, key: Key) -> bool {
        self.given().any(|(own, _)| *own == key)
    }

    fn why_unused(&self, key: Key, model: Model, need: Need) -> Option<String> {
        let has_all = |keys: &[Key]| keys.iter().all(|&key| self.has(key));
        let is_size_unused = need == Need::Fluid && self.save_case.is_none();
        let any_size = "on this command, whose result is the same for a sphere of any size";
        Some(match key {
            Key::Attraction | Key::Covolume | Key::CriticalTemperature | Key::CriticalPressure
                if !model.has_attraction() =>
            {
                format!("on the {}", model.title())
            }
            Key::SpinStates if !model.is_degenerate() => "without --model fermi".into(),
            Key::Gas if has_all(&[Key::MolarMass, Key::Attraction, Key::Covolume]) => {
                "when its molar mass, a_vdW and b_vdW are all given".into()
            }
            Key::N if is_size_unused => any_size.into(),
            // Together they give the density.
            Key::Radius | Key::Mass
                if is_size_unused
                    && !has_all(&[Key::Radius, Key::Mass])
                    && self.observed.given.is_empty() =>
            {
                any_size.into()
            }
            _ => return None,
        })
    }

    pub fn preset(&self) -> Option<Preset> {
        Preset::named(self.preset.as_deref()?).ok()
    }

    /// `--save-case` may replace the case file: that is how a case is changed.
    pub fn check_files(&self, output: &OutputArguments, plot: &PlotArguments) -> Result<(), Error> {
        overlap::check(self.file.as_deref(), &[output.checked_path()?, plot.path()])?;
        overlap::check([], &[output.path(), plot.path(), self.save_case.as_deref()])
    }

    pub fn resolve(&self, need: Need, solver: &PartialCase) -> Result<(Scenario, Options), Stop> {
        let fallback = match need {
            Need::Fluid => Options::default(),
            // A program's results must not depend on who runs it.
            _ if is_embedded() => Options::default(),
            _ => Settings::load()?.options,
        };
        self.resolve_over(PartialCase::default(), need, solver, fallback)
    }

    /// For a command that takes no solver's flags.
    pub fn scenario(&self, need: Need) -> Result<Scenario, Stop> {
        Ok(self.resolve(need, &PartialCase::default())?.0)
    }
}

/// A number in a flag of a command's own.
pub fn number(text: &str) -> Result<f64, Error> {
    crate::text::number::parse(text, f64::INFINITY).map_err(Error::Input)
}
