//! The table of measurements that is open, and what is asked of it.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use crate::error::Error;
use crate::fitting::fitted::Fit;
use crate::fitting::measurements::Measurements;
use crate::fitting::problem::{Known, Matched, Problem};
use crate::fitting::settings::{Setting, Settings};
use crate::fitting::table;
use crate::input::key::{Group, Key};
use crate::input::partial_case::PartialCase;
use crate::schemes::options::Options;
use crate::stated::scenario::Scenario;
use crate::text::units::shown::ShownUnits;

/// What a field of its form gives.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Given {
    Setting(Setting),
    /// An input of the sphere, which every fit keeps.
    Input(Key),
}

/// The fields of its form that follow the file, each with its label.
pub const FIELDS: [(Given, &str); 13] = [
    (Given::Setting(Setting::Columns), "columns"),
    (Given::Setting(Setting::Beam), "beam"),
    (Given::Setting(Setting::From), "from"),
    (Given::Setting(Setting::To), "to"),
    (Given::Setting(Setting::Distance), "distance"),
    (Given::Input(Key::Temperature), "temperature"),
    (Given::Input(Key::MolarMass), "molar-mass"),
    (Given::Setting(Setting::Conversion), "conversion"),
    (Given::Setting(Setting::Offset), "offset"),
    (Given::Setting(Setting::MassToLight), "mass-to-light"),
    (Given::Setting(Setting::NoContraction), "no-contraction"),
    (Given::Setting(Setting::Free), "free"),
    (Given::Setting(Setting::Encoding), "encoding"),
];

/// Those fields that are filled in.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Filled {
    pub settings: Settings,
    pub inputs: Vec<(Key, String)>,
}

impl Filled {
    pub fn of<'a>(text_of: impl Fn(Given) -> Option<&'a str>) -> Self {
        let mut own = Self::default();
        for (given, _) in FIELDS {
            match (given, text_of(given)) {
                (Given::Setting(setting), Some(text)) => {
                    own.settings.0.push((setting, text.into()))
                }
                (Given::Input(key), Some(text)) => own.inputs.push((key, text.into())),
                (_, None) => {}
            }
        }
        own
    }

    pub fn text(&self, given: Given) -> Option<&str> {
        match given {
            Given::Setting(setting) => self.settings.text(setting),
            Given::Input(key) => text_in(&self.inputs, key),
        }
    }
}

impl From<&Problem> for Filled {
    fn from(problem: &Problem) -> Self {
        Self::of(|given| match (given, &problem.sphere) {
            (Given::Setting(setting), _) => problem.settings.text(setting),
            (Given::Input(key), Known::InPart(inputs, _)) => text_in(inputs, key),
            (Given::Input(_), Known::Wholly(..)) => None,
        })
    }
}

fn text_in(inputs: &[(Key, String)], key: Key) -> Option<&str> {
    inputs
        .iter()
        .find(|(own, _)| *own == key)
        .map(|(_, text)| text.as_str())
}

impl Given {
    fn name(self) -> &'static str {
        match self {
            Self::Setting(setting) => setting.name(),
            Self::Input(key) => key.name(),
        }
    }
}

/// In a saved state, beside the fields.
const FILE: &str = "data";
const IS_FITTED: &str = "fitted";

/// Where the case came from, before any small changes.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum CaseOrigin {
    User,
    ThisTable,
    /// Its temperature and its background then say nothing of this table.
    OtherTable,
}

#[derive(Clone, Debug)]
pub struct OpenTable {
    pub table: Arc<Measurements>,
    pub source: String,
    pub filled: Filled,
    /// How many of the values and notes have been scrolled past.
    pub scrolled: usize,
    pub origin: CaseOrigin,
    /// The fit that is being worked on.
    pub asked: Option<Arc<Problem>>,
    /// The last to end. It is shown for as long as its sphere is the case.
    pub last: Option<(Arc<Problem>, Arc<Matched>)>,
}

impl From<&Problem> for OpenTable {
    fn from(problem: &Problem) -> Self {
        Self {
            table: problem.table.clone(),
            source: problem.source.clone(),
            filled: problem.into(),
            scrolled: 0,
            origin: CaseOrigin::User,
            asked: None,
            last: None,
        }
    }
}

impl OpenTable {
    pub fn read(path: &Path, filled: Filled) -> Result<Self, Error> {
        Ok(Self {
            table: table::open(path, &filled.settings)?.into(),
            source: path.to_string_lossy().into(),
            filled,
            scrolled: 0,
            origin: CaseOrigin::User,
            asked: None,
            last: None,
        })
    }

    /// For the saved state. The file is named in full, since the next start may be in another folder.
    pub fn stored(&self, scenario: &Scenario) -> BTreeMap<String, String> {
        let file = std::path::absolute(&self.source)
            .map_or(self.source.clone(), |own| own.to_string_lossy().into());
        let fields = FIELDS
            .iter()
            .filter_map(|&(own, _)| Some((own.name(), self.filled.text(own)?)));
        let is_fitted = self.would_fit_again(scenario).then_some((IS_FITTED, "yes"));
        let all = fields.chain([(FILE, file.as_str())]).chain(is_fitted);
        all.map(|(name, text)| (name.into(), text.into())).collect()
    }

    /// Not if its fit was given an input on the command line that the form does not have.
    fn would_fit_again(&self, scenario: &Scenario) -> bool {
        let (Some(fit), Some((last, _))) = (self.fit_of(scenario), &self.last) else {
            return false;
        };
        // This is asked after every key, so it does not read the table again.
        let kept = self.inputs_for_fit(scenario, fit.model.data.has_scale());
        match (&last.sphere, kept) {
            (Known::InPart(given, of_file), Ok(kept)) => {
                **of_file == PartialCase::default()
                    && given.iter().all(|(key, _)| text_in(&kept, *key).is_some())
            }
            _ => false,
        }
    }

    /// A fit is made again, since its errors are not stored.
    pub fn restored(
        stored: &BTreeMap<String, String>,
        scenario: &Scenario,
    ) -> Option<Result<Self, Error>> {
        let filled = Filled::of(|own| stored.get(own.name()).map(String::as_str));
        let with_fit = |own: Self| Self {
            asked: stored
                .get(IS_FITTED)
                .and_then(|_| own.fit_from(scenario).ok())
                .map(Arc::new),
            ..own
        };
        Some(Self::read(Path::new(stored.get(FILE)?), filled).map(with_fit))
    }

    /// The user has stated a gas and a temperature, which are newer than those of the form.
    pub fn yield_to_case(&mut self) {
        self.filled.inputs.clear();
        self.origin = CaseOrigin::User;
    }

    pub fn fit_of(&self, scenario: &Scenario) -> Option<&Fit> {
        let fit = self.last.as_ref()?.1.fit.as_ref()?;
        // Another unit to show it in makes no other sphere.
        let is_same = |own: &Scenario| {
            Scenario {
                typed: scenario.typed,
                ..*own
            } == *scenario
        };
        fit.scenario.as_ref().is_ok_and(is_same).then_some(fit)
    }

    /// The sphere as it is, over the points.
    pub fn beside(&self, scenario: &Scenario, index: Option<usize>, units: ShownUnits) -> Problem {
        let mut settings = self.filled.settings.clone();
        let free = settings
            .free()
            .unwrap_or_default()
            .into_iter()
            .filter(|name| name.is_of_view());
        let free = Vec::from_iter(free.map(|name| name.name())).join(",");
        settings.0.retain(|(own, _)| *own != Setting::Free);
        settings
            .0
            .extend((!free.is_empty()).then_some((Setting::Free, free)));
        // So that the command for this chart, too, leaves the sphere as it is.
        if scenario.case.background.is_none() && self.table.has_baryons() {
            settings.0.retain(|(own, _)| *own != Setting::NoContraction);
            settings.0.push((Setting::NoContraction, String::new()));
        }
        Problem {
            table: self.table.clone(),
            source: self.source.clone(),
            settings,
            sphere: Known::Wholly((*scenario).into()),
            equilibrium: index,
            units,
        }
    }

    /// The fit that starts from this sphere.
    pub fn fit_from(&self, scenario: &Scenario) -> Result<Problem, Error> {
        let problem = |has_scale: bool| -> Result<Problem, Error> {
            Ok(Problem {
                table: self.table.clone(),
                source: self.source.clone(),
                settings: self.filled.settings.clone(),
                sphere: Known::InPart(self.inputs_for_fit(scenario, has_scale)?, Box::default()),
                equilibrium: None,
                units: match self.origin {
                    CaseOrigin::OtherTable => ShownUnits::default(),
                    _ => scenario.typed,
                },
            })
        };
        // Whether the data have a scale depends on the gas, but not on its temperature.
        problem(problem(true)?.observation()?.has_scale())
    }

    /// It keeps the case's model, gas and background, unless the form names another gas. The case's
    /// temperature stays only where the data have no scale, and so cannot give one.
    fn inputs_for_fit(
        &self,
        scenario: &Scenario,
        has_scale: bool,
    ) -> Result<Vec<(Key, String)>, Error> {
        let is_pure = self.table.is_pure();
        let (stated, typed) = match is_pure {
            true => (scenario.case.into(), &[][..]),
            false => (*scenario, &self.filled.inputs[..]),
        };
        let has = |key| text_in(typed, key).is_some();
        let has_own_choice = (self.filled.settings.free()?.iter()).any(|name| !name.is_of_view());
        let is_own = self.origin != CaseOrigin::OtherTable;
        let mut inputs = PartialCase::entries(&stated, &Options::default());
        inputs.retain(|&(key, _)| match key.entry().group {
            Group::Solver | Group::Surroundings => false,
            // Pure numbers say nothing of a real cloud, which is then taken for a perfect gas.
            _ if scenario.physical.is_none() && !is_pure => false,
            Group::Background => is_own,
            _ if matches!(key, Key::Temperature | Key::SoundSpeed) => {
                !has(Key::Temperature) && is_own && (!has_scale || has_own_choice)
            }
            Group::ListedGas | Group::OwnGas | Group::Particle | Group::Substance => {
                !has(Key::MolarMass)
            }
            _ if has_own_choice => true,
            Group::Sphere | Group::Observed | Group::Insulation => false,
            _ => !matches!(key, Key::N | Key::WallDensity),
        });
        inputs.extend_from_slice(typed);
        Ok(inputs)
    }
}

/// The command's messages name its flags. This puts the fields of the form in their place, such as 'beam'.
pub fn naming_fields(message: &str) -> String {
    let named = |text: String, (_, label): &(Given, &str)| {
        text.replace(&format!("--{label}"), &format!("'{label}'"))
    };
    FIELDS.iter().fold(message.into(), named)
}
