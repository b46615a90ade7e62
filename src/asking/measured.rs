//! What `fit` and `--data` ask of a table of measurements.

use std::path::Path;
use std::sync::Arc;

use super::asked::Asked;
use super::case::{SavedCase, name_unused_parameters};
use super::flag::Flag;
use super::remarks::Remarks;
use super::topic::Posed;
use crate::error::Error;
use crate::fitting::name::Name;
use crate::fitting::problem::{Known, Problem};
use crate::fitting::settings::Settings;
use crate::fitting::table;
use crate::input::case_file;
use crate::input::key::{Group, Key};
use crate::input::partial_case::PartialCase;
use crate::question::work::Answer;
use crate::question::{Question, Topic};
use crate::schemes::options::Options;
use crate::sphere::case::Case;
use crate::stated::units::UnitChoice;
use crate::text::units::shown::ShownUnits;

impl Asked {
    /// The fit of its table with the inputs that it has, if it names a table.
    pub fn problem(&self) -> Result<Option<Problem>, Error> {
        let Some(path) = self.path(Flag::Data) else {
            return Ok(None);
        };
        let typed = |(flag, text): &(Flag, std::ffi::OsString)| {
            Some((flag.setting()?, text.to_string_lossy().into()))
        };
        let settings = Settings(self.flags.iter().filter_map(typed).collect());
        let table = match &self.table {
            Some(bytes) => table::read(&bytes[..], path, &settings),
            None if path == Path::new("-") => table::read(std::io::stdin(), path, &settings),
            None => table::open(path, &settings),
        };
        let is_of_sphere = |(key, _): &&(Key, String)| {
            !matches!(key.entry().group, Group::Solver | Group::Surroundings)
        };
        let inputs = self.inputs.iter().filter(is_of_sphere).cloned().collect();
        Ok(Some(Problem {
            table: Arc::new(table?),
            source: path.to_string_lossy().into(),
            settings,
            sphere: Known::InPart(inputs, self.lower(PartialCase::default())?.into()),
            equilibrium: match self.value::<usize>(Flag::Equilibrium)? {
                Some(0) => return Err(Error::out_of_range("equilibrium", 0.0, "1 or more")),
                number => number.map(|own| own - 1),
            },
            units: match self.text(Flag::Units).as_deref() {
                None if self.has(Flag::Si) => "m,kg,kg/m3,kg/m2,m/s,Pa,K".parse()?,
                None | Some("pure") => ShownUnits::default(),
                Some(list) => list.parse()?,
            },
        }))
    }

    pub(super) fn posed_fit(&self) -> Result<Posed, Error> {
        self.check()?;
        let problem = self
            .problem()?
            .ok_or_else(|| Error::Input("missing the table of measurements".into()))?;
        let mut remarks = Remarks(problem.observation()?.remarks);
        let given = PartialCase::of_entries(self.inputs.clone())?;
        let substance = given.substance_over(&self.lower(PartialCase::default())?)?;
        name_unused_parameters(&given, substance, Key::flag, &mut remarks);
        if self.text(Flag::Units).as_deref() == Some("pure") {
            remarks.ignored("--units pure", "on a fit, which has the units of its table");
        }
        let question = Question {
            // The sphere is what is asked for, so any stands in for it.
            scenario: Case::PAPER.into(),
            options: Options::default(),
            topic: Topic::Fit,
            pins: Vec::new(),
            units: UnitChoice::default(),
            equilibrium: None,
            viewport: self.viewport()?,
            problem: Some(problem.into()),
        };
        Ok(Posed {
            question,
            remarks,
            saved: None,
        })
    }

    /// For `solve --data`, which fits nothing of the sphere.
    pub(super) fn problem_beside(
        &self,
        question: &Question,
        remarks: &mut Remarks,
    ) -> Result<Option<Arc<Problem>>, Error> {
        let Some(mut problem) = self.problem()? else {
            return Ok(None);
        };
        problem.sphere = Known::Wholly(question.scenario.into());
        problem.equilibrium = question.equilibrium;
        let data = problem.observation()?;
        if data.has_angles
            && data.given[Name::Distance].is_none()
            && question.scenario.physical.is_some()
        {
            return Err(data.lack_of_distance("a sphere in real units"));
        }
        remarks.0.extend(data.remarks);
        for flag in [Flag::Quantity, Flag::Pin, Flag::PerfectGas]
            .into_iter()
            .filter(|&flag| self.has(flag) && self.has_chart)
        {
            remarks.ignored(
                &flag.typed(),
                "on the chart of --data, which shows what was measured",
            );
        }
        Ok(Some(problem.into()))
    }

    /// The case file of a fit, which can be written only once that is known.
    pub fn saved_fit(
        &self,
        question: &Question,
        answer: &Answer,
    ) -> Result<Option<SavedCase>, Error> {
        let fit = answer.matched.as_ref().and_then(|own| own.fit.as_ref());
        let Some((path, fit)) = self
            .path(Flag::SaveCase)
            .zip(fit)
            .filter(|_| question.topic == Topic::Fit)
        else {
            return Ok(None);
        };
        let is_no_case = |error| {
            Error::Input(format!(
                "--save-case: the fitted sphere is no case that can be solved, since {error}"
            ))
        };
        Ok(Some(SavedCase {
            path: path.into(),
            text: case_file::write(
                &fit.scenario.clone().map_err(is_no_case)?,
                &Options::default(),
            ),
        }))
    }
}
