//! What the views of a curve share, whether it runs against N or along a path.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};

use super::{figures, list, sidebar};
use crate::text::number::significant;
use crate::tui::model::state::State;
use crate::tui::widgets::painter::{Painter, indent, plain, row};
use crate::tui::widgets::table::{self, Column};

/// Draws the sentence that sums the curve up, and at most `charts` charts. It returns the line
/// above them for the case, and the sidebar unless one chart fills the screen.
pub fn summary_and_charts(
    painter: &mut Painter,
    area: Rect,
    state: &State,
    sentence: &str,
    charts: usize,
) -> (Rect, Option<Rect>) {
    let rows = painter.wrap(sentence, area.width - 1).len().max(1) as u16;
    let [case, answer, rest] = Layout::vertical([Length(1), Length(rows), Fill(1)]).areas(area);
    painter.paragraph(indent(answer, 1), sentence, painter.theme.title);
    if state.display.full_screen {
        figures::draw(painter, rest, state, 1);
        return (case, None);
    }
    let [left, right] = Layout::horizontal([Length(sidebar::width(area)), Fill(1)]).areas(rest);
    figures::draw(painter, right, state, charts);
    (case, Some(left))
}

pub fn cursor_title(landmark: Option<&str>) -> String {
    landmark.map_or("Cursor".into(), |name| format!("Cursor · {name}"))
}

/// Labelled values, under the first line of the cursor's panel.
pub fn values(
    painter: &mut Painter,
    inside: Rect,
    values: impl Iterator<Item = (String, Option<f64>)>,
    when_absent: &str,
) {
    for (index, (label, value)) in values.enumerate() {
        // A margin on each side, and a space between.
        let taken = painter.spell(&label).chars().count() + 3;
        let room = usize::from(inside.width).saturating_sub(taken);
        let text = value.map_or(when_absent.into(), |value| fitted(value, room));
        list::entry(painter, row(inside, index + 1), &label, &text);
    }
}

/// With as many digits as fit, up to eight.
pub fn fitted(value: f64, room: usize) -> String {
    let mut texts = (2..=8).rev().map(|digits| significant(value, digits));
    texts
        .find(|text| text.len() <= room)
        .unwrap_or_else(|| significant(value, 1))
}

pub struct Landmarks<'a> {
    /// Each one's name, and its place as text.
    pub listed: Vec<(&'a str, String)>,
    pub heading_of_places: String,
    pub under_cursor: Option<usize>,
    pub when_none: &'a str,
    /// It is shown where the list leaves it `glossary_rows`.
    pub glossary: &'a str,
    pub glossary_rows: u16,
}

impl Landmarks<'_> {
    pub fn draw(self, painter: &mut Painter, inside: Rect, has_curve: bool) {
        let faint = painter.theme.faint;
        let count = self.listed.len();
        if count == 0 {
            let words = if has_curve { self.when_none } else { "" };
            painter.paragraph(indent(inside, 1), words, faint);
            return;
        }
        let below = Rect {
            height: inside.height.saturating_sub(count as u16 + 2),
            ..row(inside, count + 2)
        };
        if below.height >= self.glossary_rows {
            painter.paragraph(below.inner(Margin::new(1, 0)), self.glossary, faint);
        }
        let names = self.listed.iter().map(|(name, _)| vec![plain(*name)]);
        let places = self.listed.iter().map(|(_, place)| vec![plain(place)]);
        let columns = vec![
            Column::text("", 0, names),
            Column::numbers(self.heading_of_places, 0, places),
        ];
        table::draw(painter, inside, columns, self.under_cursor);
    }
}
