//! The commands as another program calls them. They read the same inputs and give the same messages,
//! but print nothing.

use super::answering::{Asking, check_choice, checked_figure, name_unused_pins};
use super::arguments::question_of;
pub use super::arguments::run_on;
pub use super::batch::solve_next;
use super::exit::{Stop, embedded};
pub use super::parallel::{allowed_cores, parse_threads};
use super::solve;
use crate::error::Error;
use crate::input::key::Key;
use crate::output::svg;
use crate::question::Question;
use crate::question::showing::Showing;
use crate::question::work::Answer;

/// The flags that say where a command's output goes, and in what form.
const OF_OUTPUT: [&str; 6] = ["output", "format", "fields", "plot", "ascii", "help"];

/// A command with its flags.
#[derive(Clone, Debug)]
pub struct Call {
    pub command: String,
    pub inputs: Vec<(Key, String)>,
    /// The command's own flags, such as `--along=volume`.
    flags: Vec<String>,
}

/// With what the command would have said on standard error.
pub struct Remarked<T> {
    pub value: T,
    pub remarks: Vec<String>,
}

fn remarked<T>(work: impl FnOnce() -> Result<T, Stop>) -> Result<Remarked<T>, Error> {
    match embedded(work) {
        (Ok(value), remarks) => Ok(Remarked { value, remarks }),
        (Err(Stop::BadInput(message)), _) => Err(Error::Input(message)),
        (Err(Stop::Failed(report)), _) => Err(Error::Input(format!("{report:#}"))),
        (Err(Stop::PipeClosed), _) => Err(Error::Input("the reader of the output has gone".into())),
    }
}

impl Call {
    pub fn new(command: String) -> Self {
        Self {
            command,
            inputs: Vec::new(),
            flags: Vec::new(),
        }
    }

    /// `name` has `_` for `-`. A switch has no text.
    pub fn add_flag(&mut self, name: &str, text: Option<&str>) -> Result<(), Error> {
        if OF_OUTPUT.contains(&name) {
            return Err(Error::Input(format!(
                "'{name}' is not an input: a result has to_dict() and plot()"
            )));
        }
        let flag = format!("--{}", name.replace('_', "-"));
        self.flags
            .push(text.map_or(flag.clone(), |text| format!("{flag}={text}")));
        Ok(())
    }

    fn words(&self, last: &[&str]) -> Vec<String> {
        let inputs = self
            .inputs
            .iter()
            .map(|(key, text)| format!("{}={text}", key.flag()));
        let start = ["isosphere".to_string(), self.command.clone()];
        let last = last.iter().map(ToString::to_string);
        start
            .into_iter()
            .chain(inputs)
            .chain(self.flags.clone())
            .chain(last)
            .collect()
    }

    /// A real gas always gets its SI values.
    pub fn question(&self) -> Result<Remarked<Question>, Error> {
        remarked(|| {
            // Reading a command line takes longer than a solve, which an optimiser calls again and again.
            let mut question = match self.command == "solve" && self.flags.is_empty() {
                true => solve::Arguments::of(&self.inputs).question()?,
                false => question_of(&self.words(&[]))?,
            };
            name_unused_pins(&question);
            question.units.adds_si = question.scenario.physical.is_some();
            Ok(question)
        })
    }

    /// The question that it asks with `--plot`.
    pub fn question_for_chart(&self) -> Result<Remarked<Question>, Error> {
        remarked(|| question_of(&self.words(&["--plot=chart.svg"])))
    }
}

/// As SVG.
pub fn chart(question: &Question, answer: &Answer) -> Result<Remarked<String>, Error> {
    remarked(|| {
        let showing = Showing::new(question, answer);
        check_choice(question, &showing)?;
        Ok(svg::render(
            &checked_figure(question, &showing),
            &showing.caption(),
        ))
    })
}
