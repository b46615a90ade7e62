//! Where labels go, on a screen and on paper alike.
//!
//! A label covers no data and no other label, and no other point is as near to it as its own. One
//! that has no such place is left out. Lengths are the same across as down, and y runs down.

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Area {
    pub left: f64,
    pub top: f64,
    pub right: f64,
    pub bottom: f64,
}

impl Area {
    pub fn new([left, top]: [f64; 2], [width, height]: [f64; 2]) -> Self {
        Self {
            left,
            top,
            right: left + width,
            bottom: top + height,
        }
    }

    /// Zero within it.
    pub fn distance(&self, [x, y]: [f64; 2]) -> f64 {
        let across = (self.left - x).max(x - self.right).max(0.0);
        let down = (self.top - y).max(y - self.bottom).max(0.0);
        // `hypot` would be a tenth of a frame's time.
        (across * across + down * down).sqrt()
    }

    fn holds(&self, other: &Self) -> bool {
        self.left <= other.left
            && other.right <= self.right
            && self.top <= other.top
            && other.bottom <= self.bottom
    }

    /// Words side by side need a `space` between them.
    fn touches(&self, other: &Self, space: f64) -> bool {
        self.left < other.right + space
            && other.left < self.right + space
            && self.top < other.bottom
            && other.top < self.bottom
    }
}

#[derive(Clone)]
pub struct Labels {
    frame: Area,
    /// Of a character.
    character: [f64; 2],
    /// How far from the data a label keeps.
    least_gap: f64,
    /// Points along every line, so close together that no label fits between two.
    pub inked: Vec<[f64; 2]>,
    /// The points that have labels of their own, or could be taken to.
    pub marked: Vec<[f64; 2]>,
    placed: Vec<Area>,
}

impl Labels {
    pub fn new(frame: Area, character: [f64; 2], least_gap: f64) -> Self {
        Self {
            frame,
            character,
            least_gap,
            inked: Vec::new(),
            marked: Vec::new(),
            placed: Vec::new(),
        }
    }

    /// The nearest free place for a point's label, at most `reach` characters across and half as
    /// many down from the place right beside it.
    pub fn beside(&mut self, point: [f64; 2], width: f64, reach: i32) -> Option<Area> {
        let [across, down] = self.character;
        let columns = -reach - (width / across).ceil() as i32..=reach + 1;
        let rows = -(reach + 1) / 2..=(reach + 1) / 2;
        let area = |column: i32, row: i32| {
            let corner = [
                point[0] + (f64::from(column) - 0.5) * across,
                point[1] + (f64::from(row) - 0.5) * down,
            ];
            Area::new(corner, [width, down])
        };
        let mut areas: Vec<Area> = rows
            .flat_map(|row| columns.clone().rev().map(move |column| area(column, row)))
            .collect();
        areas.sort_by(|a, b| a.distance(point).total_cmp(&b.distance(point)));
        let found = areas.into_iter().find(|area| {
            let own = area.distance(point);
            let is_further = |other: &[f64; 2]| *other == point || area.distance(*other) > own;
            own >= self.least_gap && self.marked.iter().all(is_further) && self.is_free(area)
        })?;
        self.placed.push(found);
        Some(found)
    }

    /// A free place for an area's name: centred on a point, or else a row or two above or below it.
    pub fn around(&mut self, [x, y]: [f64; 2], width: f64) -> Option<Area> {
        let [across, down] = self.character;
        let left = x - ((0.5 * width / across).floor() + 0.5) * across;
        let mut areas = [0.0, 1.0, -1.0, 2.0, -2.0]
            .into_iter()
            .map(|row| Area::new([left, y + (row - 0.5) * down], [width, down]));
        let found = areas.find(|area| self.is_free(area))?;
        self.placed.push(found);
        Some(found)
    }

    /// The highest free place right beside a vertical line.
    pub fn along(&mut self, x: f64, width: f64) -> Option<Area> {
        let [across, down] = self.character;
        let rows = ((self.frame.bottom - self.frame.top) / down) as usize;
        let sides = [x + 0.5 * across, x - 0.5 * across - width];
        let top = self.frame.top;
        let mut areas = (0..rows).flat_map(|row| {
            sides.map(|left| Area::new([left, top + down * row as f64], [width, down]))
        });
        let found = areas.find(|area| self.is_free(area))?;
        self.placed.push(found);
        Some(found)
    }

    fn is_free(&self, area: &Area) -> bool {
        let is_clear = |point: &[f64; 2]| area.distance(*point) >= self.least_gap;
        self.frame.holds(area)
            && !self
                .placed
                .iter()
                .any(|other| area.touches(other, self.character[0]))
            && self.inked.iter().chain(&self.marked).all(is_clear)
    }
}

/// Charts for the renderers' tests: a few wandering lines, with marks on them. Each mark's label is
/// a letter of its own, repeated.
#[cfg(test)]
pub fn any_figure() -> impl proptest::strategy::Strategy<Value = super::figure::Figure> {
    use proptest::prelude::*;

    use super::figure::{Axis, Figure, Ink, Mark, Series, Stroke};
    use super::scale::Scale;

    let line = prop::collection::vec([0.0..1.0f64, 0.0..1.0f64], 2..5);
    (prop::collection::vec(line, 1..3), 2..9usize).prop_map(|(lines, length)| {
        let marks = lines
            .iter()
            .flatten()
            .zip('A'..)
            .map(|(&at, letter)| Mark::new(at, letter.to_string().repeat(length)))
            .collect();
        let series = lines
            .into_iter()
            .map(|points| Series::new("", Ink::Faint, Stroke::Solid, points))
            .collect();
        let axis = Axis {
            label: String::new(),
            scale: Scale::linear(0.0, 1.0),
        };
        Figure {
            marks,
            ..Figure::new("", axis, "", false, series)
        }
    })
}
