//! A command that has been run, with what can be made of its answer.

use pyo3::prelude::*;
use pyo3::types::PyDict;

use super::calling::{heeded, unlocked};
use super::keywords;
use super::node::Node;
use crate::cli::embedding::{self, Call};
use crate::error::Error;
use crate::output::reports::report::Report;
use crate::question::Question;
use crate::question::showing::Showing;
use crate::question::work::Answer;

#[pyclass(frozen, module = "isosphere._core")]
pub struct Answered {
    call: Call,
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
        let mut call = Call::new(command);
        keywords::add(&mut call, keywords)?;
        let (question, answer) = unlocked(py, |is_interrupted| {
            let question = call.question()?;
            let answer = question.value.answer_unless(is_interrupted)?;
            Ok((question, answer))
        })?;
        Ok(Self {
            call,
            question: heeded(py, question)?,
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

    /// As SVG. The keywords are the command's flags for a chart.
    fn chart(&self, py: Python, keywords: &Bound<PyDict>) -> PyResult<String> {
        let mut call = self.call.clone();
        keywords::add(&mut call, keywords)?;
        let chart = unlocked(py, |is_interrupted| {
            let asked = call.question_for_chart()?;
            // A chart may need more, such as the perfect gas behind a curve.
            let mut chart = match asked.value.requests().eq(self.question.requests()) {
                true => embedding::chart(&asked.value, &self.answer)?,
                false => {
                    embedding::chart(&asked.value, &asked.value.answer_unless(is_interrupted)?)?
                }
            };
            chart.remarks.extend(asked.remarks);
            Ok(chart)
        })?;
        heeded(py, chart)
    }
}
