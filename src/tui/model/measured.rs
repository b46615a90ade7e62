//! The table of measurements that is open, and what is asked of it.

use std::collections::BTreeMap;
use std::path::Path;
use std::sync::Arc;

use crate::error::Error;
use crate::fitting::fitted::Fit;
use crate::fitting::measurements::Measurements;
use crate::fitting::observation::{Seen, Setting, Settings};
use crate::fitting::problem::{Known, Matched, Problem};
use crate::fitting::table;
use crate::input::key::{Group, Key};
use crate::input::partial_case::PartialCase;
use crate::schemes::options::Options;
use crate::stated::scenario::Scenario;
use crate::text::units::shown::ShownUnits;

/// The fields of its form that follow the file, each with its label.
pub const FIELDS: [(Setting, &str); 11] = [
    (Setting::Columns, "columns"),
    (Setting::Beam, "beam"),
    (Setting::From, "from"),
    (Setting::To, "to"),
    (Setting::Distance, "distance"),
    (Setting::Conversion, "conversion"),
    (Setting::Offset, "offset"),
    (Setting::MassToLight, "mass-to-light"),
    (Setting::NoContraction, "no-contraction"),
    (Setting::Free, "free"),
    (Setting::Encoding, "encoding"),
];

/// In a saved state, beside the settings.
const FILE: &str = "data";

#[derive(Clone, Debug)]
pub struct OpenTable {
    pub table: Arc<Measurements>,
    pub source: String,
    pub settings: Settings,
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
            settings: problem.settings.clone(),
            asked: None,
            last: None,
        }
    }
}

impl OpenTable {
    pub fn read(path: &Path, settings: Settings) -> Result<Self, Error> {
        Ok(Self {
            table: table::open(path, &settings)?.into(),
            source: path.to_string_lossy().into(),
            settings,
            asked: None,
            last: None,
        })
    }

    /// For the saved state. The file is named in full, since the next start may be in another folder.
    pub fn stored(&self) -> BTreeMap<String, String> {
        let file = std::path::absolute(&self.source)
            .map_or(self.source.clone(), |own| own.to_string_lossy().into());
        let settings = self
            .settings
            .0
            .iter()
            .map(|(own, text)| (own.name().into(), text.clone()));
        settings.chain([(FILE.into(), file)]).collect()
    }

    pub fn restored(stored: &BTreeMap<String, String>) -> Option<Result<Self, Error>> {
        let settings = stored
            .iter()
            .filter_map(|(name, text)| Some((name.parse().ok()?, text.clone())));
        Some(Self::read(
            Path::new(stored.get(FILE)?),
            Settings(settings.collect()),
        ))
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
        let mut settings = self.settings.clone();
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
            sphere: Known::Wholly((*scenario).into(), index),
            units,
        }
    }

    /// The fit that starts from this sphere. It keeps the model, the gas and the background.
    pub fn fit_from(&self, scenario: &Scenario) -> Result<Problem, Error> {
        let mut problem = Problem {
            settings: self.settings.clone(),
            ..self.beside(scenario, None, ShownUnits::default())
        };
        let data = problem.observation()?;
        let is_pure = data.seen == Seen::PureDensity;
        let has_own_choice = data.free.iter().any(|name| !name.is_of_view());
        // A temperature that the user has stated stays, and so does a sound speed that the data cannot give.
        let was_fitted = |fit: &Fit| fit.model.unknowns.free.iter().any(|name| name.is_heat());
        let last = self.last.as_ref().and_then(|(_, own)| own.fit.as_ref());
        let is_gas_known = scenario.physical.is_some_and(|own| own.gas.is_known);
        let keeps_heat = !data.has_scale() || is_gas_known && !last.is_some_and(was_fitted);
        let is_kept = |key: Key| match key.entry().group {
            Group::Solver | Group::Surroundings => false,
            // Pure numbers say nothing of a real cloud, which is then taken for a perfect gas.
            _ if scenario.physical.is_none() && !is_pure => false,
            _ if has_own_choice => true,
            _ if matches!(key, Key::Temperature | Key::SoundSpeed) => keeps_heat,
            Group::Sphere | Group::Observed | Group::Insulation => false,
            _ => !matches!(key, Key::N | Key::WallDensity),
        };
        let stated = match is_pure {
            true => scenario.case.into(),
            false => *scenario,
        };
        let mut inputs = PartialCase::entries(&stated, &Options::default());
        inputs.retain(|(key, _)| is_kept(*key));
        problem.sphere = Known::InPart(inputs, Box::default());
        problem.units = scenario.typed;
        Ok(problem)
    }
}
