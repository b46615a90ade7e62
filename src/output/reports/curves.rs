//! The result of `curve`.

use super::report::{DIGITS, Report, Table, head_of, heading, rows};
use crate::diagrams::curves::{Curve, CurvePoint, Curves, Landmark};
use crate::figures::property::Property;
use crate::output::columns::aligned;
use crate::output::record::{Record, Value, record};
use crate::sphere::physical::Scenario;
use crate::sphere::units::{Units, Variable};
use crate::text::number::brief;

pub struct CurvesReport<'a> {
    pub scenario: Scenario,
    pub curves: &'a Curves,
    pub units: Units,
}

/// A point's fields, or their names with nulls.
pub fn point_fields(at: Option<&CurvePoint>) -> Record {
    record! {
        "N": at.map(|at| at.n),
        "kind": at.map(|at| at.kind.name()),
        "stability": at.map(|at| at.stability.name()),
        "unstable_modes": at.map(|at| at.unstable_modes),
        "xi_centre": at.map(|at| at.xi_centre),
        "xi_wall": at.map(|at| at.xi_wall),
        "eta_interface": at.and_then(|at| at.eta_interface),
        "entropy_correction": at.map(|at| at.entropy_correction),
        "gravitational_energy": at.map(|at| at.gravitational_energy),
        "energy": at.map(|at| at.energy),
        "free_energy": at.map(|at| at.free_energy),
        "landmark": at.and_then(|at| at.landmark).map(Landmark::name),
    }
}

impl Report for CurvesReport<'_> {
    fn json(&self) -> Record {
        let found = self.curves;
        let transitions = found.transitions.iter().map(|at| {
            record! {
                "N": at.n,
                "from": point_fields(Some(&at.from)),
                "to": point_fields(Some(&at.to)),
            }
        });
        let curve = |curve: &Curve| {
            record! {
                "kind": curve.kind.name(),
                "points": Value::list(curve.points.iter().map(|at| point_fields(Some(at)))),
            }
        };
        let own = record! {
            "max_n": found.max_n,
            "complete": found.complete,
            "N_G": found.n_g,
            "N_M": found.n_m,
            "folds": Value::list(found.folds.iter().map(|at| point_fields(Some(at)))),
            "transitions": Value::list(transitions),
            "curves": Value::list(found.curves.iter().map(curve)),
        };
        [head_of(&self.scenario, false), own].concat()
    }

    fn table(&self) -> Table<'_> {
        let row = |index: usize, at| [record! { "curve": index + 1 }, point_fields(at)].concat();
        let numbered = self.curves.curves.iter().enumerate();
        let rows = numbered.flat_map(move |(index, curve)| {
            curve.points.iter().map(move |at| row(index, Some(at)))
        });
        Table::new(row(0, None), rows)
    }

    fn units(&self) -> Units {
        self.units
    }

    fn text(&self) -> String {
        let found = self.curves;
        let mut text = format!(
            "{}\nN up to {}\n",
            heading(&self.scenario, false),
            brief(found.max_n, DIGITS)
        );
        for (index, curve) in found.curves.iter().enumerate() {
            let last = curve.points.len() - 1;
            let mut notable: Vec<_> = curve
                .points
                .iter()
                .enumerate()
                .filter(|(k, at)| at.landmark.is_some() || [0, last].contains(k))
                .collect();
            // Of a point that stands twice, the second has the stability of the stretch that
            // follows.
            notable.reverse();
            notable.dedup_by(|a, b| a.1.n == b.1.n);
            let records: Vec<Record> = notable
                .into_iter()
                .rev()
                .map(|(k, at)| self.row(at, k == 0, k == last))
                .collect();
            let mut table = rows(&records, 8);
            table[0]
                .iter_mut()
                .for_each(|name| *name = self.label(name));
            text += &format!(
                "\nCurve {}: {}, {} points\n{}",
                index + 1,
                curve.kind,
                last + 1,
                aligned(&table)
            );
        }
        let beyond = [("N_G", found.n_g), ("N_M", found.n_m)]
            .into_iter()
            .filter_map(|(name, n)| Some((name, n.filter(|&n| n > found.max_n)?)));
        text.extend(
            beyond
                .map(|(name, n)| format!("\n{name} = {}, beyond these curves.", brief(n, DIGITS))),
        );
        let remark = match (found.curves.is_empty(), found.complete) {
            (true, _) => "There is no equilibrium at any N.",
            (false, false) => {
                "The curve is cut at ξ(0) = 1e12. --format csv gives every point up to there."
            }
            (false, true) => "--format csv gives every point.",
        };
        format!("{text}\n{remark}\n")
    }
}

impl CurvesReport<'_> {
    /// In SI units the temperature and the mean density are fixed, so each N is a sphere of another
    /// size.
    fn row(&self, at: &CurvePoint, is_first: bool, is_last: bool) -> Record {
        let place = record! {
            "point": at.landmark.map_or(if is_first { "start" } else { "end" }, Landmark::name),
            "N": brief(at.n, DIGITS),
        };
        let size = self.units.physical.map(|physical| {
            record! { "radius (m)": physical.radius(at.n), "mass (kg)": physical.mass(at.n) }
        });
        let state = record! {
            "xi_centre": Property::CentralDensity.of(at, &self.units),
            "xi_wall": Property::WallDensity.of(at, &self.units),
            "eta_interface": Property::Interface.of(at, &self.units),
            "then": (!is_last).then(|| at.stability.name()),
        };
        [place, size.unwrap_or_default(), state].concat()
    }

    fn label(&self, name: &str) -> String {
        // Any N above 0 has the same units.
        let units = Units {
            n: 1.0,
            ..self.units
        };
        match name {
            "xi_centre" | "xi_wall" => units.of(Variable::Density).label_for(name),
            "eta_interface" => units.of(Variable::Radius).label_for(name),
            _ => name.into(),
        }
    }
}
