//! What the views of a curve share, whether it runs against N or along a path.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Margin, Rect};

use super::{figures, list, sidebar};
use crate::diagrams::curves::{CurvePoint, Landmark};
use crate::sphere::equilibrium::Stability;
use crate::sphere::held::Standing;
use crate::tui::model::state::State;
use crate::tui::views::headline;
use crate::tui::widgets::painter::{Painter, indent, plain, row, styled};
use crate::tui::widgets::table::{self, Column};

/// Draws the case, the sentence that sums the curve up, and the charts. It gives the sidebar, unless
/// one chart fills the screen.
pub fn summary_and_charts(
    painter: &mut Painter,
    area: Rect,
    state: &State,
    sentence: &str,
) -> Option<Rect> {
    let area = headline::of_case(painter, area, state);
    let rows = painter.wrap(sentence, area.width - 1).len().max(1) as u16;
    let [answer, rest] = Layout::vertical([Length(rows), Fill(1)]).areas(area);
    painter.paragraph(indent(answer, 1), sentence, painter.theme.title);
    if state.display.full_screen {
        figures::draw(painter, rest, state, 1);
        return None;
    }
    let [left, right] = Layout::horizontal([Length(sidebar::width(area)), Fill(1)]).areas(rest);
    figures::draw(painter, right, state, 2);
    Some(left)
}

/// The point under the cursor.
pub struct Point<'a> {
    pub state: &'a CurvePoint,
    pub standing: Standing,
    /// Each with its names, from the fullest. A word stands for a value that is absent.
    pub values: Vec<(Vec<String>, Result<f64, &'a str>)>,
}

/// Draws its panel at the top of the sidebar, with room for this many values, and gives the rest.
pub fn draw_point(
    painter: &mut Painter,
    sidebar: Rect,
    state: &State,
    rows: usize,
    point: Option<Point>,
) -> Rect {
    let [area, rest] = Layout::vertical([Length(rows as u16 + 3), Fill(1)]).areas(sidebar);
    let landmark = point.as_ref().and(state.landmark_at_cursor());
    let title = landmark.map_or("Cursor".into(), |landmark| {
        format!("Cursor · {}", landmark.word())
    });
    let inside = painter.panel(area, &title, false);
    let Some(point) = point else { return rest };
    let standing = styled(
        point.standing.name(),
        painter.theme.stability(point.standing.drawn_as()),
    );
    let verdict = match landmark.is_some_and(Landmark::is_transition) {
        true => vec![styled(
            "two states coexist",
            painter.theme.stability(Stability::Stable),
        )],
        false => vec![plain(format!("{} ", point.state.kind)), standing],
    };
    painter.line(indent(inside, 1), &verdict);
    for ((names, value), line) in point.values.iter().zip(inside.rows().skip(1)) {
        match value {
            Ok(value) => list::number(painter, line, names, *value, state.digits()),
            Err(word) => list::entry(painter, line, &names[names.len() / 2], word),
        }
    }
    rest
}

pub struct Landmarks {
    /// Each with its place, by which they rise.
    pub listed: Vec<(Landmark, f64)>,
    pub heading_of_places: String,
    pub under_cursor: Option<usize>,
}

impl Landmarks {
    pub fn draw(self, painter: &mut Painter, area: Rect, state: &State) {
        let inside = painter.panel(area, "Landmarks", false);
        let faint = painter.theme.faint;
        if self.listed.is_empty() {
            let words = if state.walk().is_empty() {
                ""
            } else {
                "None in this range."
            };
            painter.paragraph(indent(inside, 1), words, faint);
            return;
        }
        let is_listed = |named: &Landmark| {
            self.listed
                .iter()
                .any(|(own, _)| own.word() == named.word())
        };
        let meanings = Landmark::NAMED
            .into_iter()
            .filter(is_listed)
            .map(|own| format!("{}: {}", own.word(), own.meaning()));
        let glossary = Vec::from_iter(meanings).join("\n");
        let used = self.listed.len() + 2;
        let below = Rect {
            height: inside.height.saturating_sub(used as u16),
            ..row(inside, used)
        };
        let below = below.inner(Margin::new(1, 0));
        if painter.wrap(&glossary, below.width).len() <= below.height.into() {
            painter.paragraph(below, &glossary, faint);
        }
        // The longest name has ten letters.
        let room = usize::from(inside.width).saturating_sub(13);
        let names = self.listed.iter().map(|(own, _)| vec![plain(own.word())]);
        let places = self
            .listed
            .iter()
            .map(|&(_, place)| vec![plain(list::fitted(place, state.digits(), room))]);
        let columns = vec![
            Column::text("", 0, names),
            Column::numbers(self.heading_of_places, 0, places),
        ];
        table::draw(painter, inside, columns, self.under_cursor);
    }
}
