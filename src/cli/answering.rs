//! Answers the question of `solve`, `compare`, `saturation` or `curve`.

use super::case_arguments::CaseArguments;
use super::exit::{Outcome, Status, Stop, say, say_ignored};
use super::output::OutputArguments;
use super::plot::{PIN_WITHOUT_GAS, PlotArguments, write_plot};
use crate::error::Error;
use crate::figures::figure::{Figure, Viewport};
use crate::output::record::Format;
use crate::question::showing::Showing;
use crate::question::work::Answer;
use crate::question::{Question, Topic};
use crate::schemes::remarks::in_own_terms;
use crate::thermodynamics::path::Path;

/// The flags of a command that asks one question.
pub trait Asking {
    fn files(&self) -> (&CaseArguments, &OutputArguments, &PlotArguments);
    fn question(&self) -> Result<Question, Stop>;
}

pub fn run(arguments: &impl Asking) -> Outcome {
    let (case, output, plot) = arguments.files();
    case.check_files(output, plot)?;
    let question = arguments.question()?;
    name_unused_pins(&question);
    let answer = question.answer()?;
    let showing = Showing::new(&question, &answer);
    check_choice(&question, &showing)?;
    if let Some(path) = plot.path() {
        write_plot(
            path,
            &checked_figure(&question, &showing),
            &showing.caption(),
        )?;
    }
    let format = output.format_or(Format::Table);
    plot.name_idle_units(format);
    if format == Format::Csv && matches!(question.topic, Topic::Equilibria { .. }) {
        say_notes(&question, &answer);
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

pub fn check_choice(question: &Question, showing: &Showing) -> Result<(), Error> {
    let check = |name, owner, (index, count): (usize, usize)| {
        if index < count {
            return Ok(());
        }
        let bound = format!("from 1 to {owner} count of {count}");
        Err(Error::out_of_range(
            name,
            index.wrapping_add(1) as f64,
            bound,
        ))
    };
    if let Some(choice) = question.equilibrium.zip(showing.count()) {
        check("equilibrium", "this case's", choice)?;
    }
    for choice in showing.pinned_choices() {
        check("a pin's equilibrium", "that pin's", choice)?;
    }
    Ok(())
}

/// It says which flags for the axes had no effect.
pub fn checked_figure(question: &Question, showing: &Showing) -> Figure {
    let figure = showing.printed_figure();
    name_unused_axes(&figure, &question.viewport);
    figure
}

pub fn name_unused_pins(question: &Question) {
    let cases = question.cases();
    if question.scenario.wall_pressure.is_some() {
        if !question.pins.is_empty()
            || matches!(
                question.topic,
                Topic::Equilibria {
                    with_perfect_gas: true,
                    ..
                }
            )
        {
            say_ignored("--pin or --perfect-gas", "under a wall pressure");
        }
    } else if cases.units.shown.is_some()
        && question
            .pins
            .iter()
            .any(|pin| pin.scenario.physical.is_none())
    {
        say_ignored("--pin", PIN_WITHOUT_GAS);
    } else if cases.pins.len() < question.pins.len() {
        say_ignored(
            "--pin",
            "where it repeats another case, or has no size in real units",
        );
    }
    let is_path = matches!(question.topic, Topic::Path { .. });
    if is_path
        && cases
            .pinned()
            .any(|pin| Path::check_gravity(&pin.case).is_err())
    {
        say_ignored(
            "--pin",
            "where its N is too small for a sphere to heat or squeeze",
        );
    }
}

fn name_unused_axes(figure: &Figure, viewport: &Viewport) {
    for (flag, log, axis) in [
        ("--log-x", viewport.log_x, &figure.x),
        ("--log-y", viewport.log_y, &figure.y),
    ] {
        if log == Some(true) && !axis.scale.log {
            say_ignored(
                flag,
                "where that axis's values, or its range, are not positive",
            );
        }
    }
    let is_framed = viewport.x_range.or(viewport.y_range).is_some();
    if is_framed
        && figure
            .series
            .iter()
            .all(|series| figure.lines(series).is_empty())
    {
        say(
            "the chart is empty: no line passes through these ranges. Curves end at --max-n, \
             or at --from and --to",
        );
    }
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
