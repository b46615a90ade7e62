//! The bottom row: the keys that matter now, or a notice.

use ratatui::layout::Rect;

use super::panels::log::tone_style;
use crate::tui::bindings::Action::{self, *};
use crate::tui::glyphs::Glyphs;
use crate::tui::model::dialog::{Dialog, Purpose};
use crate::tui::model::parameter::FORMULA;
use crate::tui::model::state::State;
use crate::tui::model::view::{Panel, View};
use crate::tui::widgets::painter::{Painter, Spans, indent, plain, row, styled};

type Hint = (&'static [Action], &'static str);

const VERTICAL: &[Action] = &[Up, Down];
const HORIZONTAL: &[Action] = &[Left, Right];
const ZOOM: Hint = (&[ZoomIn, ZoomOut], "zoom");
const ALWAYS: [Hint; 2] = [(&[Help], "help"), (&[Quit], "quit")];

/// The most useful first: those at the end are dropped on a narrow screen.
fn hints(state: &State) -> &'static [Hint] {
    match (state.view, state.panel) {
        (View::Curves, _) => &[
            (HORIZONTAL, "move"),
            (&[PreviousLandmark, NextLandmark], "landmark"),
            (&[Enter], "solve"),
            (&[Quantity], "quantity"),
            ZOOM,
            (&[Pin], "pin"),
            (VERTICAL, "other curve"),
            (&[Perfect], "perfect gas"),
            (&[Export], "export"),
        ],
        (View::Heat, _) => &[
            (HORIZONTAL, "move"),
            (&[Fixed], "fixed"),
            (&[Quantity], "chart"),
            (&[PreviousLandmark, NextLandmark], "landmark"),
            (&[Enter], "solve"),
            ZOOM,
            (VERTICAL, "other branch"),
            (&[Pin], "pin"),
            (&[Export], "export"),
        ],
        (View::Map, _) => &[
            (&[Up, Down, Left, Right], "move"),
            (&[Enter], "open"),
            ZOOM,
            (&[LogY], "log β"),
            (&[Cancel], "stop"),
            (&[Model], "model"),
            (&[Export], "export"),
        ],
        (_, Panel::Chart) => &[
            (HORIZONTAL, "cursor"),
            ZOOM,
            (&[Quantity], "quantity"),
            (&[LogX, LogY], "log"),
            (&[FullScreen], "full"),
            (&[Cancel], "back"),
            (VERTICAL, "equilibrium"),
            (&[Export], "export"),
        ],
        (View::Compare, _) => &[
            (VERTICAL, "equilibrium"),
            (HORIZONTAL, "N"),
            (&[Looser, Tighter], "tol"),
            (&[Reference, Scheme], "reference"),
            (&[Differences], "chart"),
            (&[Precision], "work"),
            (&[Quantity], "quantity"),
            (&[Cursor], "cursor"),
            (&[FullScreen], "full"),
            (&[Export], "export"),
        ],
        (_, Panel::Equilibria) => &[
            (VERTICAL, "select"),
            (HORIZONTAL, "N"),
            (&[Enter], "details"),
            (&[Others], "others"),
            (&[NextPanel], "panel"),
            (&[Cancel], "back"),
        ],
        (_, Panel::Log) => &[
            (VERTICAL, "scroll"),
            (&[PageUp, PageDown], "page"),
            (&[FullScreen], "full"),
            (&[NextPanel], "panel"),
            (&[Cancel], "back"),
        ],
        (_, Panel::Parameters) => &[
            (VERTICAL, "select"),
            (HORIZONTAL, "adjust"),
            (&[Enter], "edit"),
            (&[Scheme], "scheme"),
            (&[Quantity], "plot"),
            (&[Presets], "presets"),
            (&[Undo], "undo"),
            (&[Export], "export"),
            (&[Equilibrium], "equilibrium"),
            (&[Cursor], "cursor"),
            (&[NextPanel], "panel"),
            (&[Gas], "gas"),
            (&[Pin], "pin"),
        ],
    }
}

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    if let Some(notice) = &state.notice {
        let height = painter.wrap(&notice.text, area.width - 2).len().min(3) as u16;
        let area = Rect {
            y: area.bottom() - height,
            height,
            ..area
        };
        painter.clear(area);
        painter.paragraph(
            Rect {
                width: area.width - 2,
                ..indent(area, 1)
            },
            &notice.text,
            tone_style(painter.theme, notice.tone).bold(),
        );
        return;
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
            .flat_map(|(keys, word)| spans(keys, word))
            .collect()
    };
    let line: Spans = match &state.dialog {
        Some(Dialog::Form(form)) if form.purpose == Purpose::Gas => fixed(&[
            ("Tab", "next field"),
            ("Del", "clear"),
            ("Enter", "apply"),
            ("Esc", "cancel"),
        ]),
        Some(Dialog::Form(form)) if form.purpose == Purpose::Export => {
            fixed(&[("Tab", "format"), ("Enter", "write"), ("Esc", "cancel")])
        }
        Some(Dialog::Form(form)) if form.purpose == Purpose::Edit(FORMULA) => {
            fixed(&[("Tab", "example"), ("Enter", "apply"), ("Esc", "cancel")])
        }
        Some(Dialog::Form(_)) => fixed(&[("Enter", "apply"), ("Esc", "cancel")]),
        Some(Dialog::Overwrite { .. }) => {
            fixed(&[("y", "overwrite"), ("n", "choose another name")])
        }
        Some(Dialog::Presets { .. }) => [
            (VERTICAL, "select"),
            (&[Enter][..], "load"),
            (&[Cancel], "close"),
        ]
        .iter()
        .flat_map(bound)
        .collect(),
        Some(Dialog::Help { .. }) => [(VERTICAL, "scroll"), (&[Cancel][..], "close"), ALWAYS[1]]
            .iter()
            .flat_map(bound)
            .collect(),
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
    painter.line(row(area, 0), &line);
}
