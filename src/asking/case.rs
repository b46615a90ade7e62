//! The sphere that a command is asked about, and the units that it is shown in.

use std::path::PathBuf;

use super::asked::Asked;
use super::flag::Flag;
use super::remarks::Remarks;
use crate::error::Error;
use crate::fluid::Substance;
use crate::input::case_file;
use crate::input::key::{Group, Key};
use crate::input::partial_case::{Need, PartialCase};
use crate::literature::presets::Preset;
use crate::schemes::options::Options;
use crate::sphere::held::Held;
use crate::stated::scenario::Scenario;
use crate::stated::units::UnitSystem;
use crate::text::units::shown::ShownUnits;

pub struct Stated {
    pub scenario: Scenario,
    pub options: Options,
    pub remarks: Remarks,
    pub saved: Option<SavedCase>,
}

/// A case file that is to be written.
pub struct SavedCase {
    pub path: PathBuf,
    pub text: String,
}

/// `name` gives the words for where each parameter was given.
pub fn name_unused_parameters(
    given: &PartialCase,
    substance: Substance,
    name: fn(Key) -> String,
    remarks: &mut Remarks,
) {
    for (parameter, _) in given.parameters().iter() {
        let model = parameter.model();
        if model != substance.model {
            remarks.ignored(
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

impl Asked {
    /// The case that the inputs give, over the file or the preset, or else over `base`.
    pub fn stated_over(&self, base: PartialCase, need: Need) -> Result<Stated, Error> {
        self.check()?;
        let given = PartialCase::of_entries(self.inputs.iter().map(|(key, text)| (*key, text)))?;
        let lower = self.lower(base)?;
        let scenario = given.resolve_over(&lower, need)?;
        let options = given.options(lower.options(self.usual));

        let mut remarks = Remarks::default();
        let fluid = scenario.case.fluid;
        name_unused_parameters(&given, fluid.substance, Key::flag, &mut remarks);
        // The commands that solve a case have it among their notes.
        let doubt = (need == Need::Fluid)
            .then(|| fluid.doubt_on_formula())
            .flatten();
        remarks.0.extend(doubt.map(String::from));
        let on_table = scenario
            .case
            .background
            .and_then(|own| own.remark_on_table());
        remarks.0.extend(on_table.filter(|_| need == Need::Fluid));
        if self.file.is_some() {
            let in_file = |key: Key| format!("the case file's {}", key.name());
            name_unused_parameters(&lower, fluid.substance, in_file, &mut remarks);
        }
        for &(key, _) in &self.inputs {
            if let Some(why) = self.why_unused(key, &scenario, need) {
                remarks.ignored(&key.flag(), &why);
            }
        }
        let saved = self.path(Flag::SaveCase).map(|path| SavedCase {
            path: path.into(),
            text: case_file::write(&scenario, &options),
        });
        Ok(Stated {
            scenario,
            options,
            remarks,
            saved,
        })
    }

    /// What the inputs override.
    pub(super) fn lower(&self, base: PartialCase) -> Result<PartialCase, Error> {
        match (&self.file, self.preset()?) {
            (Some(path), _) => case_file::read(path),
            (_, Some(preset)) => of_preset(&preset),
            _ => Ok(base),
        }
    }

    pub fn preset(&self) -> Result<Option<Preset>, Error> {
        self.text(Flag::Preset)
            .as_deref()
            .map(Preset::named)
            .transpose()
    }

    fn why_unused(&self, key: Key, scenario: &Scenario, need: Need) -> Option<String> {
        let model = scenario.case.fluid.model();
        let has_all = |keys: &[Key]| keys.iter().all(|&key| self.has_input(key));
        let is_size_unused =
            need == Need::Fluid && !self.has(Flag::SaveCase) && scenario.case.background.is_none();
        let any_size = "on this command, whose result is the same for a sphere of any size";
        Some(match key {
            Key::Attraction | Key::Covolume | Key::CriticalTemperature | Key::CriticalPressure
                if !model.has_attraction() =>
            {
                format!("on the {}", model.title())
            }
            Key::BackgroundMass | Key::BackgroundRadius if scenario.case.background.is_none() => {
                "with --background none".into()
            }
            Key::SpinStates if !model.is_degenerate() => "without --model fermi".into(),
            Key::Gas if has_all(&[Key::MolarMass, Key::Attraction, Key::Covolume]) => {
                "when its molar mass, a_vdW and b_vdW are all given".into()
            }
            Key::Temperature | Key::SoundSpeed
                if self.has_input(Key::WallDensity) && need == Need::Sphere =>
            {
                "with a wall density, since each equilibrium finds its own temperature".into()
            }
            Key::N if is_size_unused => any_size.into(),
            // Together they give the density.
            Key::Radius | Key::Mass
                if is_size_unused
                    && !has_all(&[Key::Radius, Key::Mass])
                    && !Key::of_groups(&[Group::Observed]).any(|key| self.has_input(key)) =>
            {
                any_size.into()
            }
            _ => return None,
        })
    }

    /// The units that the flags ask for, if they do. A list of units joins those that were typed.
    pub fn units_for(&self, scenario: &mut Scenario) -> Result<Option<UnitSystem>, Error> {
        let is_si = self.has(Flag::Si);
        let (system, flag) = match self.text(Flag::Units).as_deref() {
            Some("pure") => (UnitSystem::Pure, is_si.then_some("--si")),
            Some(list) => {
                let units = list.parse::<ShownUnits>()?;
                let cannot_count =
                    (scenario.physical).is_some_and(|own| own.gas.counted().is_nan());
                if cannot_count && units != units.without_counts() {
                    return Err(Error::Input("--units: a unit that counts particles needs --molar-mass or --counted-mass".into()));
                }
                scenario.typed = units.over(scenario.typed);
                (UnitSystem::Own, Some("--units"))
            }
            None if is_si => (UnitSystem::Si, Some("--si")),
            None => return Ok(None),
        };
        match flag.filter(|_| scenario.physical.is_none()) {
            Some(flag) => Err(Error::Input(format!(
                "{flag} needs a case in real units: give --gas, --temperature and the size"
            ))),
            None => Ok(Some(system)),
        }
    }
}
