//! The two bottom rows: a line of explanation or a notice, and the keys that matter now.

use ratatui::layout::{Margin, Rect};

use super::panels::log::tone_style;
use crate::thermodynamics::path::Along;
use crate::tui::bindings::Action::{self, *};
use crate::tui::glyphs::Glyphs;
use crate::tui::model::dialog::{Dialog, Purpose};
use crate::tui::model::parameter::{FORMULA, Parameter};
use crate::tui::model::row::Row;
use crate::tui::model::state::State;
use crate::tui::model::view::{Panel, View};
use crate::tui::widgets::painter::{Painter, Spans, indent, plain, row, styled};

type Hint = (&'static [Action], &'static str);

const VERTICAL: &[Action] = &[Up, Down];
const HORIZONTAL: &[Action] = &[Left, Right];
const ZOOM: Hint = (&[ZoomIn, ZoomOut], "zoom");
const ALWAYS: [Hint; 3] = [(&[Search], "search"), (&[Help], "help"), (&[Quit], "quit")];

/// The most useful first: those at the end are dropped on a narrow screen.
fn hints(state: &State) -> Vec<Hint> {
    const CHART: Hint = (&[Quantity], "next chart");
    const EXPORT: Hint = (&[Export], "export");
    const LANDMARK: Hint = (&[NextLandmark], "next landmark");
    const DETAIL: Hint = (&[MoreDetail], "more digits");
    const BACK: Hint = (&[Cancel], "back");
    const PANEL: Hint = (&[NextPanel], "next panel");
    let is_model = state.row() == Row::Input(Parameter::Model);
    match (state.view, state.panel) {
        (View::Curves | View::Heat, _) => vec![
            (HORIZONTAL, "move"),
            LANDMARK,
            CHART,
            EXPORT,
            ZOOM,
            (&[Enter], "open this point"),
            (VERTICAL, "other branch"),
            (&[Across], "other x axis"),
            DETAIL,
            (&[Pin], "pin"),
        ],
        (View::Phases, _) => vec![
            (&[Up, Down, Left, Right], "move"),
            LANDMARK,
            (&[Enter], "open"),
            (&[Quantity], "map"),
            (&[Across], "other x axis"),
            ZOOM,
            EXPORT,
        ],
        (View::Map, _) => vec![
            (&[Up, Down, Left, Right], "move"),
            (&[Enter], "open this fluid"),
            (&[Quantity], "phases"),
            ZOOM,
            (&[LogY], "logarithmic β"),
            (&[Cancel], "stop"),
            (&[Model], "next model"),
            EXPORT,
        ],
        (View::Fit, _) if state.table.is_none() => vec![(&[Table], "open a table")],
        (View::Fit, Panel::Parameters) => vec![
            (&[Fit], "fit"),
            (HORIZONTAL, "change"),
            (&[Table], "table, beam, distance"),
            EXPORT,
            (&[MoreDetail], "every value"),
            (VERTICAL, "select"),
            (&[Gas], "real gas"),
            (&[Undo], "undo"),
            (&[Command], "command"),
            (&[Cursor], "read a point"),
        ],
        (View::Fit, Panel::Chart) => vec![
            (HORIZONTAL, "move the cursor"),
            ZOOM,
            BACK,
            (&[Fit], "fit"),
            EXPORT,
        ],
        (_, Panel::Chart) => vec![
            (HORIZONTAL, "move the cursor"),
            ZOOM,
            BACK,
            CHART,
            (&[LogX, LogY], "logarithmic axis"),
            (&[FullScreen], "full screen"),
            EXPORT,
        ],
        (View::Compare, _) if state.display.study.is_some() => vec![
            CHART,
            (&[Precision], "back to the differences"),
            (&[Equilibrium], "next equilibrium"),
            (&[FullScreen], "full screen"),
            EXPORT,
        ],
        (View::Compare, _) => vec![
            (&[Looser], "looser"),
            (&[Tighter], "tighter"),
            (&[Precision], "convergence"),
            (&[MoreDetail], "more detail"),
            (&[Reference], "change reference"),
            (&[Differences], "profiles"),
            (&[Equilibrium], "next equilibrium"),
            CHART,
        ],
        (_, Panel::Equilibria) => vec![
            (VERTICAL, "select"),
            (&[Enter], "every number"),
            BACK,
            PANEL,
            (HORIZONTAL, "adjust N"),
        ],
        (_, Panel::Log) => vec![
            (VERTICAL, "scroll"),
            (&[FullScreen], "full screen"),
            BACK,
            PANEL,
        ],
        (_, Panel::Parameters) => vec![
            (VERTICAL, "select"),
            if state.row().is_choice() {
                (HORIZONTAL, "change it")
            } else {
                (&[Enter], "type a value")
            },
            if is_model {
                (&[Formula], "own formula")
            } else {
                (&[Gas], "real gas")
            },
            (&[Presets], "presets"),
            if is_model {
                (&[Gas], "real gas")
            } else {
                (&[Formula], "own formula")
            },
            CHART,
            (&[Equilibrium], "next equilibrium"),
            (&[Undo], "undo"),
            EXPORT,
            PANEL,
        ],
    }
}

fn explanation(state: &State) -> &'static str {
    let landmark = || Some(state.landmark_at_cursor()?.meaning());
    match (state.view, state.panel) {
        (View::Curves, _) => landmark().unwrap_or(
            "Each point is an equilibrium of this fluid, at another size. + is the cursor.",
        ),
        (View::Heat, _) => landmark().unwrap_or(match state.display.heat.chart.along() {
            Along::Temperature if state.units().physical.is_some() => {
                "Each point is this same sphere at another temperature. + is the cursor."
            }
            Along::Temperature => {
                "Each point is this same sphere at another temperature. It began at T_0."
            }
            Along::Volume => "Each point is this same mass in another volume. It began in V_0.",
        }),
        (View::Phases, _) => {
            "Each place is a sphere of this mean density, in a heat bath. + is the cursor."
        }
        (View::Map, _) => {
            "Each cell is a fluid. Its number is the most equilibria that it has at any N."
        }
        (View::Compare, Panel::Chart)
            if !state.display.profiles_first && state.display.study.is_none() =>
        {
            "Each line is the largest difference near that radius. The cursor reads it."
        }
        (View::Compare, _) => {
            "Five numerical methods solve the same sphere. Their differences are errors."
        }
        (View::Fit, _) if state.table.is_none() => {
            "This view draws the sphere over your own measurements, and fits it to them."
        }
        (View::Fit, Panel::Chart) => "The cursor reads the nearest point, and the model there.",
        (_, Panel::Parameters) => state.explanation_of(state.row()),
        (_, Panel::Chart) => "The cursor reads the solution itself, so its values are exact.",
        (_, Panel::Equilibria) => {
            "These are all the states in which the pressure balances the gravity."
        }
        (_, Panel::Log) => "The log shows each step of the solver, and its notes on the result.",
    }
}

pub fn explain(painter: &mut Painter, area: Rect, state: &State) {
    painter.line(
        indent(row(area, 0), 1),
        &[styled(explanation(state), painter.theme.faint)],
    );
}

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    if let Some(notice) = &state.notice {
        // It takes the place of the explanation, and grows upwards.
        let height = painter.wrap(&notice.text, area.width - 2).len().clamp(1, 3) as u16;
        let place = Rect {
            y: area.y + 1 - height,
            height,
            ..area
        };
        painter.clear(place);
        let style = tone_style(painter.theme, notice.tone).bold();
        painter.paragraph(place.inner(Margin::new(1, 0)), &notice.text, style);
    }
    let spans = |keys: &str, word: &str| {
        vec![
            styled(format!(" {keys}"), painter.theme.key),
            plain(format!(" {word} ")),
        ]
    };
    let bound = |&(actions, word): &Hint| {
        // In ASCII the arrows have no glyphs, so their letters stand for them.
        let label = |&action: &Action| {
            let mut labels = state.look.keymap.keys(action).map(|key| key.to_string());
            labels
                .find(|label| painter.glyphs != Glyphs::Ascii || label.is_ascii())
                .unwrap_or_else(|| state.look.keymap.label(action))
        };
        let labels: Vec<String> = actions.iter().map(label).collect();
        if labels.iter().all(String::is_empty) {
            return Spans::new();
        }
        spans(
            &labels.join(if labels.iter().all(|label| label.chars().count() == 1) {
                ""
            } else {
                "/"
            }),
            word,
        )
    };
    let fixed = |hints: &[(&str, &str)]| {
        hints
            .iter()
            .flat_map(|(keys, word)| {
                spans(
                    &keys.replace("↑↓", painter.glyphs.pick("↑↓", "Up/Down")),
                    word,
                )
            })
            .collect()
    };
    let line: Spans = match &state.dialog {
        Some(Dialog::Form(form)) if matches!(form.purpose, Purpose::Gas | Purpose::Background) => {
            fixed(&[
                ("Type", "a value"),
                ("↑↓", "go to another field"),
                ("Del", "clear"),
                ("Enter", "solve"),
                ("Esc", "cancel"),
            ])
        }
        Some(Dialog::Form(form)) if form.purpose == Purpose::Table => fixed(&[
            ("Type", "a value"),
            ("↑↓", "go to another field"),
            ("Enter", "open"),
            ("Esc", "cancel"),
        ]),
        Some(Dialog::Form(form)) if form.purpose == Purpose::Export => {
            fixed(&[("Tab", "format"), ("Enter", "write"), ("Esc", "cancel")])
        }
        Some(Dialog::Form(form)) if form.purpose == Purpose::Edit(FORMULA) => fixed(&[
            ("↑↓", "pick an example"),
            ("Enter", "apply"),
            ("Esc", "cancel"),
        ]),
        Some(Dialog::Form(_)) => fixed(&[("Enter", "apply"), ("Esc", "cancel")]),
        Some(Dialog::Overwrite { .. }) => {
            fixed(&[("y", "overwrite"), ("n", "choose another name")])
        }
        Some(Dialog::Search(_)) => fixed(&[
            ("Type", "to search"),
            ("↑↓", "select"),
            ("Enter", "run it"),
            ("Esc", "close"),
        ]),
        Some(Dialog::Command { .. }) => bound(&(&[Cancel], "close")),
        None => {
            let always: Spans = ALWAYS.iter().flat_map(bound).collect();
            let mut room = isize::try_from(usize::from(area.width) + 1).unwrap_or(0)
                - painter.width(&always) as isize;
            let fits = |hint: &Spans| {
                room -= painter.width(hint) as isize;
                room > 0
            };
            hints(state)
                .iter()
                .map(bound)
                .take_while(fits)
                .flatten()
                .chain(always.clone())
                .collect()
        }
    };
    painter.line(row(area, 1), &line);
}
