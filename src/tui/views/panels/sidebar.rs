//! The left column: as many panels on the case as there is room for.

use ratatui::layout::Constraint::{Fill, Length};
use ratatui::layout::{Layout, Rect};

use super::{details, parameters, saturation, sphere};
use crate::tui::model::row::Row;
use crate::tui::model::state::State;
use crate::tui::model::view::{Panel, View};
use crate::tui::widgets::painter::Painter;

/// The longest word beside a value of six digits needs this.
const NARROW: u16 = 28;
/// The least heights of the panels below the parameters.
const SATURATION: u16 = 8;
/// It keeps two rows even on the lowest screen.
const LEAST_SATURATION: u16 = 4;
const SPHERE: u16 = 11;
const DETAILS: u16 = 12;

pub fn width(screen: Rect) -> u16 {
    if screen.width >= 120 { 38 } else { NARROW }
}

/// That which shows every parameter, and the first rows of the saturation.
pub fn least_height(state: &State) -> u16 {
    Row::all(&state.scenario).len() as u16 + 1 + LEAST_SATURATION
}

pub fn draw(painter: &mut Painter, area: Rect, state: &State) {
    let rows = least_height(state)
        .min(area.height)
        .saturating_sub(LEAST_SATURATION);
    let [top, rest] = Layout::vertical([Length(rows), Fill(1)]).areas(area);
    // It shares its last row with the panel below.
    parameters::draw(
        painter,
        Rect {
            height: rows + 1,
            ..top
        },
        state,
    );
    below_parameters(painter, rest, state);
    painter.join_to_panel_above(rest);
}

fn below_parameters(painter: &mut Painter, rest: Rect, state: &State) {
    let has_sphere = state.view == View::Solve && rest.height >= SATURATION + SPHERE;
    // Without room for both, the picture shows while the user picks an equilibrium.
    if state.panel == Panel::Equilibria && !has_sphere {
        return sphere::draw(painter, rest, state);
    }
    let for_sphere = if has_sphere { SPHERE } else { 0 };
    let for_saturation = if state.view == View::Solve {
        SATURATION
    } else {
        2 * SATURATION
    };
    let for_details = rest
        .height
        .checked_sub(for_saturation + for_sphere)
        .filter(|&left| left >= DETAILS);
    let heights = [
        Fill(1),
        Length(for_sphere),
        Length(for_details.unwrap_or(0)),
    ];
    let [middle, picture, bottom] = Layout::vertical(heights).areas(rest);
    saturation::draw(painter, middle, state);
    if has_sphere {
        sphere::draw(painter, picture, state);
    }
    if for_details.is_some() {
        details::draw_chief(painter, bottom, state);
    }
}
