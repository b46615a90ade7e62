//! Answers the question of `solve`, `compare`, `saturation`, `curve`, `phases` or `fit`.

use std::path::PathBuf;

use clap::Args;

use super::exit::{Outcome, Status, Stop, say, say_all, say_ignored};
use super::flags::{Asking, Which};
use super::output::{OutputArguments, write_file};
use super::overlap;
use super::plot::{svg_path, write_plot};
use crate::asking::{
    Asked, Command, Flag, Posed, Remarks, SavedCase, check_choice, checked_figure,
};
use crate::fitting::problem::Matched;
use crate::input::settings::Settings;
use crate::output::record::Format;
use crate::question::showing::Showing;
use crate::question::work::Answer;
use crate::question::{Question, Topic};
use crate::schemes::remarks::in_own_terms;

#[derive(Args)]
pub struct Arguments<C: Which> {
    #[command(flatten)]
    asking: Asking<C>,
    #[command(flatten)]
    output: OutputArguments,
    /// Also draw a chart
    #[arg(long, value_name = "FILE.svg", value_parser = svg_path, help_heading = "Output")]
    plot: Option<PathBuf>,
}

impl<C: Which> Arguments<C> {
    pub fn asked(&self) -> Asked {
        Asked {
            has_chart: self.plot.is_some(),
            ..self.asking.asked.clone()
        }
    }
}

pub fn save(case: Option<SavedCase>) -> Result<(), Stop> {
    case.map_or(Ok(()), |case| write_file(&case.path, &case.text))
}

pub fn run<C: Which>(arguments: &Arguments<C>) -> Outcome {
    let (mut asked, output) = (arguments.asked(), &arguments.output);
    let plot = arguments.plot.as_deref();
    // `--save-case` may replace the case file: that is how a case is changed.
    overlap::check(asked.file.as_deref(), &[output.checked_path()?, plot])?;
    overlap::check([], &[output.path(), plot, asked.path(Flag::SaveCase)])?;
    overlap::check(
        asked.path(Flag::Data),
        &[output.path(), plot, asked.path(Flag::SaveCase)],
    )?;
    if matches!(asked.command, Command::Solve | Command::Compare) {
        asked.usual = Settings::load()?.options;
    }
    let Posed {
        question,
        remarks,
        saved,
    } = asked.posed()?;
    say_all(remarks);
    save(saved)?;
    let answer = question.answer()?;
    let showing = Showing::new(&question, &answer);
    check_choice(&question, &showing)?;
    save(asked.saved_fit(&question, &answer)?)?;
    if let Some(path) = plot {
        let mut remarks = Remarks::default();
        let figure = checked_figure(&question, &showing, &mut remarks);
        say_all(remarks);
        write_plot(path, &figure, &showing.caption())?;
    }
    let format = output.format_or(Format::Table);
    // `--units` is for people, so it does nothing where they get only data.
    let has_units = asked.text(Flag::Units).is_some_and(|list| list != "pure");
    if has_units && matches!(format, Format::Csv | Format::Json) && plot.is_none() {
        say_ignored(
            "--units",
            match question.topic {
                Topic::Fit => {
                    "on the numbers of CSV and JSON, which are in SI units. For a table in these units, use --format ecsv"
                }
                _ => {
                    "on the numbers of CSV and JSON. They are pure numbers, and --si adds SI units. For a table in these units, use --format ecsv"
                }
            },
        );
    }
    if matches!(format, Format::Csv | Format::Ecsv)
        && matches!(question.topic, Topic::Equilibria { .. })
    {
        say_notes(&question, &answer);
    }
    match answer.matched.as_deref() {
        Some(matched) if question.topic != Topic::Fit => say(&matched.caption()),
        Some(Matched { fit: Some(fit), .. }) if matches!(format, Format::Csv | Format::Ecsv) => {
            [vec![fit.sentence()], fit.own_notes()]
                .concat()
                .iter()
                .for_each(|note| say(note));
        }
        _ => {}
    }
    showing
        .report()
        .map_or(Ok(()), |report| output.report(&*report))?;
    let Some(failed) = answer.comparison.as_ref().filter(|found| !found.agree()) else {
        return Ok(Status::Answered);
    };
    if format != Format::Table {
        say(&failed.verdict());
    }
    Ok(Status::Failed)
}

/// CSV has no place for them.
fn say_notes(question: &Question, answer: &Answer) {
    let units = question.units().for_words(&question.scenario);
    let own = answer
        .solution
        .iter()
        .flat_map(|found| in_own_terms(&question.scenario, found, units));
    own.for_each(|note| say(&note));
    for pinned in &answer.overlays {
        for note in &pinned.notes {
            say(&format!("{}: {note}", pinned.case));
        }
    }
}
