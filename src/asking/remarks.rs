//! What a user should be told of flags that had no effect, and the choices that only an answer can check.

use crate::error::Error;
use crate::figures::figure::Figure;
use crate::question::showing::Showing;
use crate::question::{Question, Topic};
use crate::thermodynamics::path::Path;

pub const PIN_WITHOUT_GAS: &str =
    "in real units, where no state of this gas has its alpha and beta";

/// The command says them on standard error, and Python gives them as warnings.
#[derive(Debug, Default)]
pub struct Remarks(pub Vec<String>);

/// No flag is ignored silently. It is no error, since a script may pass the same flags to several
/// commands.
pub fn ignored(flag: &str, why: &str) -> String {
    format!("{flag} has no effect {why}")
}

impl Remarks {
    pub fn ignored(&mut self, flag: &str, why: &str) {
        self.0.push(ignored(flag, why));
    }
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

/// It remarks on the flags for the axes that had no effect.
pub fn checked_figure(question: &Question, showing: &Showing, remarks: &mut Remarks) -> Figure {
    let (figure, viewport) = (showing.printed_figure(), &question.viewport);
    for (flag, log, axis) in [
        ("--log-x", viewport.log_x, &figure.x),
        ("--log-y", viewport.log_y, &figure.y),
    ] {
        if log == Some(true) && !axis.scale.log {
            remarks.ignored(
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
            .all(|series| figure.lines(series).is_empty() && figure.dots(series).is_empty())
    {
        remarks.0.push(
            "the chart is empty: no line passes through these ranges. Curves end at --max-n, \
             or at --from and --to"
                .into(),
        );
    }
    figure
}

pub fn name_unused_pins(question: &Question, remarks: &mut Remarks) {
    let cases = question.cases();
    if !question.scenario.is_one_case() {
        if !question.pins.is_empty()
            || matches!(
                question.topic,
                Topic::Equilibria {
                    with_perfect_gas: true,
                    ..
                }
            )
        {
            remarks.ignored(
                "--pin or --perfect-gas",
                "with an energy or a wall density, or under a wall pressure",
            );
        }
    } else if cases.units.shown.is_some()
        && question
            .pins
            .iter()
            .any(|pin| pin.scenario.physical.is_none())
    {
        remarks.ignored("--pin", PIN_WITHOUT_GAS);
    } else if cases.pins.len() < question.pins.len() {
        remarks.ignored(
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
        remarks.ignored(
            "--pin",
            "where its N is too small for a sphere to heat or squeeze",
        );
    }
}
