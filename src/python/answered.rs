//! A command that has been run, with what can be made of its answer.

use std::io::Write;

use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::calling::{unlocked, warn};
use super::keywords;
use super::node::Node;
use crate::asking::{Asked, Posed, Remarks, SavedCase, check_choice, checked_figure};
use crate::error::Error;
use crate::input::reading;
use crate::output::atomic::{AtomicFile, Durability};
use crate::output::reports::report::Report;
use crate::output::svg;
use crate::question::Question;
use crate::question::showing::Showing;
use crate::question::work::Answer;

#[pyclass(frozen, module = "isosphere._core")]
pub struct Answered {
    asked: Asked,
    question: Question,
    answer: Answer,
}

impl Answered {
    fn report<T>(&self, read: impl FnOnce(&dyn Report) -> T) -> Result<T, Error> {
        let showing = Showing::new(&self.question, &self.answer);
        let report = showing
            .report()
            .ok_or_else(|| Error::Input("this command has no report".into()))?;
        Ok(read(&*report))
    }
}

#[pymethods]
impl Answered {
    #[new]
    fn new(py: Python, command: String, keywords: &Bound<PyDict>) -> PyResult<Self> {
        let mut asked = Asked::new(command.parse()?);
        keywords::add(&mut asked, keywords)?;
        let (posed, answer) = unlocked(py, |is_interrupted| {
            let mut posed = asked.posed()?;
            save_case(posed.saved.take())?;
            // A real gas always gets its SI values.
            posed.question.units.adds_si = posed.question.scenario.physical.is_some();
            let answer = posed.question.answer_unless(is_interrupted)?;
            check_choice(&posed.question, &Showing::new(&posed.question, &answer))?;
            save_case(asked.saved_fit(&posed.question, &answer)?)?;
            Ok((posed, answer))
        })?;
        warn(py, posed.remarks.0)?;
        Ok(Self {
            asked,
            question: posed.question,
            answer,
        })
    }

    /// Its JSON.
    fn document(&self, py: Python) -> PyResult<Node> {
        unlocked(py, |_| self.report(|report| Node::from(report.json())))
    }

    /// Its table for people.
    fn text(&self, py: Python) -> PyResult<String> {
        unlocked(py, |_| self.report(|report| report.text()))
    }

    /// What it is of, in a line.
    fn caption(&self) -> String {
        Showing::new(&self.question, &self.answer).caption()
    }

    /// The points that a fit predicts, with these values in place of its own.
    fn model(&self, py: Python, values: Vec<(String, f64)>) -> PyResult<Vec<f64>> {
        let fit = self
            .answer
            .matched
            .as_ref()
            .and_then(|own| own.fit.as_ref());
        let fit = fit.ok_or_else(|| Error::Input("this result is no fit".into()))?;
        unlocked(py, |_| {
            fit.model(values.iter().map(|(name, value)| (name.as_str(), *value)))
        })
    }

    /// As SVG. The keywords are the command's flags for a chart.
    fn chart(&self, py: Python, keywords: &Bound<PyDict>) -> PyResult<String> {
        let mut asked = self.asked.clone();
        asked.has_chart = true;
        keywords::add(&mut asked, keywords)?;
        let (chart, Remarks(remarks)) = unlocked(py, |is_interrupted| {
            let Posed {
                question,
                mut remarks,
                ..
            } = asked.posed()?;
            // A chart may need more, such as the perfect gas behind a curve.
            let is_new = !question.requests().eq(self.question.requests());
            let anew = is_new
                .then(|| question.answer_unless(is_interrupted))
                .transpose()?;
            let showing = Showing::new(&question, anew.as_ref().unwrap_or(&self.answer));
            check_choice(&question, &showing)?;
            let figure = checked_figure(&question, &showing, &mut remarks);
            Ok((svg::render(&figure, &showing.caption()), remarks))
        })?;
        warn(py, remarks)?;
        Ok(chart)
    }
}

fn save_case(saved: Option<SavedCase>) -> Result<(), Error> {
    let Some(saved) = saved else {
        return Ok(());
    };
    let written = AtomicFile::create(&saved.path).and_then(|mut file| {
        file.write_all(saved.text.as_bytes())?;
        file.commit(Durability::Synced)
    });
    written.map_err(|error| {
        let (path, reason) = (reading::shown(&saved.path), reading::reason(&error));
        Error::Input(format!("cannot write {path}: {reason}"))
    })
}
