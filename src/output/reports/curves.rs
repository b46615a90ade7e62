//! The result of `curve`.

use super::curve_data::{CurveData, Notable, notable};
use super::equilibrium::fields_of;
use super::fields::Fields;
use super::listing::{Row, row};
use super::report::{Content, DIGITS, Table, head_of, heading};
use crate::diagrams::curves::{CurvePoint, Curves, Landmark};
use crate::figures::size::Size;
use crate::figures::summary;
use crate::output::record::{Record, Value, record};
use crate::stated::quantity::Quantity;
use crate::stated::quantity::Reach;
use crate::stated::scenario::Scenario;
use crate::stated::units::Units;
use crate::text::number::brief;

/// A point's fields, or their names with nulls.
pub fn point_fields(at: Option<&CurvePoint>) -> Record {
    let state = record! {
        "N": at.map(|at| at.n),
        "kind": at.map(|at| at.kind.name()),
        "stability": at.map(|at| at.stability.name()),
        "unstable_modes": at.map(|at| at.unstable_modes),
    };
    let values = fields_of(Quantity::of_equilibria(Reach::Curves), |each| {
        at?.value(each)
    });
    let landmark = record! { "landmark": at.and_then(|at| at.landmark).map(Landmark::name) };
    [state, values, landmark].concat()
}

/// The same under a pressure.
fn point_fields_with_mass(at: Option<&CurvePoint>) -> Record {
    let size = record! { "mass": at.and_then(|at| at.mass), "volume": at.and_then(|at| at.volume) };
    [point_fields(at), size].concat()
}

impl Content for &Curves {
    fn json(&self, scenario: &Scenario) -> Record {
        let data = data(self);
        let transitions = self.transitions.iter().map(|at| {
            let mut place = record! { "N": at.n };
            place.extend(at.to.mass.map(|mass| ("mass", mass.into())));
            data.transition(place, [&at.from, &at.to])
        });
        let pressed = self.pressed.map(|pressed| {
            record! {
                "along": "mass",
                "wall_pressure": pressed.pressure,
                "max_mass": pressed.mass_at(self.max_n),
            }
        });
        let own = record! {
            "max_n": self.max_n,
            "complete": self.complete,
            "N_G": self.n_g,
            "N_M": self.n_m,
            "folds": data.points(&self.folds),
            "transitions": Value::list(transitions),
            "curves": data.json(),
        };
        [
            head_of(scenario, pressed.is_some()),
            pressed.unwrap_or_default(),
            own,
        ]
        .concat()
    }

    fn table(&self, _: &Scenario, wanted: &Fields) -> Table<'_> {
        data(self).table(wanted, |at| at)
    }

    fn text(&self, scenario: &Scenario, units: Units) -> String {
        if self.pressed.is_some() {
            return text_under_pressure(self, scenario, units);
        }
        let mut text = format!(
            "{}\nN up to {}\n",
            heading(scenario, units, false),
            brief(self.max_n, DIGITS)
        );
        text += &data(self).text(|points| landmarks(units, points));
        let beyond = [("N_G", self.n_g), ("N_M", self.n_m)]
            .into_iter()
            .filter_map(|(name, n)| Some((name, n.filter(|&n| n > self.max_n)?)));
        text.extend(
            beyond
                .map(|(name, n)| format!("\n{name} = {}, beyond these curves.", brief(n, DIGITS))),
        );
        let remark = match (self.curves.is_empty(), self.complete) {
            (true, _) => "There is no equilibrium at any N.",
            (false, false) => {
                "The curve is cut at ξ(0) = 1e12. --format csv gives every point up to there."
            }
            (false, true) => "--format csv gives every point.",
        };
        format!("{text}\n{remark}{}\n", summary::warnings(self, &units))
    }
}

fn data(found: &Curves) -> CurveData<'_, CurvePoint> {
    let curves = found.curves.iter();
    CurveData {
        curves: curves
            .map(|curve| (curve.kind, &curve.points[..]))
            .collect(),
        fields: match found.pressed {
            Some(_) => point_fields_with_mass,
            None => point_fields,
        },
    }
}

fn text_under_pressure(found: &Curves, scenario: &Scenario, units: Units) -> String {
    let cut = match found.complete {
        true => "",
        false => "Some equilibria are too dense or too thin to be listed. ",
    };
    format!(
        "{}\n{}\n{}\n{}\n{cut}--format csv gives every point.\n",
        heading(scenario, units, true),
        summary::pressure_in_words(found, &units),
        data(found).text(|points| landmarks(units, points)),
        summary::of_curves(found, Size::USUAL_ON_CURVES, &units)
    )
}

/// A row for each landmark and each end, with the stability of the stretch that follows.
fn landmarks(units: Units, points: &[CurvePoint]) -> Vec<Row> {
    let quantities = [
        Quantity::CentralDensity,
        Quantity::WallDensity,
        Quantity::Interface,
    ];
    let sizes = units.physical.iter().flat_map(|_| {
        [
            (Quantity::Radius, "radius"),
            (Quantity::EnclosedMass, "mass"),
        ]
    });
    let of_sizes = sizes
        .clone()
        .map(|(each, words)| units.along_n(each).label_for(words));
    let names = quantities.map(|each| units.along_n(each).named(each.entry().words));
    // In pure numbers, a point's own N does not tell its mass.
    let share = |at: &CurvePoint| at.mass.filter(|_| units.physical.is_none());
    let of_share = points.first().and_then(share).map(|_| "mass m/m_0".into());
    let header = ["N".to_string()]
        .into_iter()
        .chain(of_share)
        .chain(of_sizes)
        .chain(names);
    let line = |Notable { name, at, next }: Notable<CurvePoint>| {
        let own_sizes = (sizes.clone()).map(|(each, _)| at.units(&units).factor(each));
        let values = (share(at).into_iter().chain(own_sizes).map(Some))
            .chain(quantities.map(|each| at.in_units(each, &units)));
        let cells = values.map(|value| Value::from(value).text(Some(8)));
        let then = next.map_or("-", |_| at.standing.name());
        row(
            name,
            [brief(at.n, DIGITS)]
                .into_iter()
                .chain(cells)
                .chain([then.into()]),
        )
    };
    let notable = notable(
        points,
        |at| at.landmark,
        |a, b| a.n == b.n && a.landmark.is_some() && b.landmark.is_some(),
    );
    [row("point", header.chain(["then".into()]))]
        .into_iter()
        .chain(notable.map(line))
        .collect()
}
