//! What the reports on curves share, whether they run against N or along a path.

use super::equilibrium::fields_of;
use super::fields::Fields;
use super::listing::Row;
use super::report::Table;
use crate::diagrams::curves::{CurvePoint, Landmark};
use crate::output::columns::aligned;
use crate::output::record::{Record, Value, record};
use crate::sphere::equilibrium::Kind;
use crate::stated::quantity::{Quantity, Reach};

/// Curves whose points are a `P`.
pub struct CurveData<'a, P> {
    pub curves: Vec<(Kind, &'a [P])>,
    /// A point's fields, or their names with nulls.
    pub fields: fn(Option<&P>) -> Record,
}

impl<'a, P> CurveData<'a, P> {
    pub fn points(&self, points: &[P]) -> Value {
        Value::list(points.iter().map(|at| (self.fields)(Some(at))))
    }

    pub fn json(&self) -> Value {
        let curve = |&(kind, points): &(Kind, &[P])| record! { "kind": kind.name(), "points": self.points(points) };
        Value::list(self.curves.iter().map(curve))
    }

    /// A transition's own fields, and then its two sides.
    pub fn transition(&self, own: Record, [from, to]: [&P; 2]) -> Record {
        let sides = record! { "from": (self.fields)(Some(from)), "to": (self.fields)(Some(to)) };
        [own, sides].concat()
    }

    /// With any further quantity of a point's `state` that is `wanted`.
    pub fn table(self, wanted: &Fields, state: fn(&P) -> &CurvePoint) -> Table<'a> {
        let further: Vec<Quantity> = Quantity::of_equilibria(Reach::Lists)
            .filter(|each| wanted.has(each.name()))
            .collect();
        let fields = self.fields;
        let row = move |index: usize, at: Option<&P>| {
            let further = fields_of(further.iter().copied(), |each| state(at?).value(each));
            [record! { "curve": index + 1 }, fields(at), further].concat()
        };
        let numbered = self.curves.into_iter().enumerate();
        let points =
            numbered.flat_map(|(index, (_, points))| points.iter().map(move |at| (index, at)));
        Table::new(
            row(0, None),
            points.map(move |(index, at)| row(index, Some(at))),
        )
    }

    /// A section for each curve, with the rows that `landmarks` gives of its points.
    pub fn text(&self, landmarks: impl Fn(&[P]) -> Vec<Row>) -> String {
        let section = |(index, &(kind, points)): (usize, &(Kind, &[P]))| {
            let (number, count) = (index + 1, points.len());
            format!(
                "\nCurve {number}: {kind}, {count} points\n{}",
                aligned(&landmarks(points))
            )
        };
        self.curves.iter().enumerate().map(section).collect()
    }
}

/// A landmark or an end of a curve.
pub struct Notable<'a, P> {
    pub name: &'static str,
    pub at: &'a P,
    pub next: Option<&'a P>,
}

/// Of a point that stands twice it gives the second, which has the stability of what follows.
pub fn notable<P>(
    points: &[P],
    landmark: fn(&P) -> Option<Landmark>,
    are_copies: fn(&P, &P) -> bool,
) -> impl Iterator<Item = Notable<'_, P>> {
    points.iter().enumerate().filter_map(move |(index, at)| {
        let next = points.get(index + 1);
        let name = match landmark(at) {
            _ if next.is_some_and(|next| are_copies(at, next)) => return None,
            Some(landmark) => landmark.name(),
            None if index == 0 => "start",
            None if next.is_none() => "end",
            None => return None,
        };
        Some(Notable { name, at, next })
    })
}
