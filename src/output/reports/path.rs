//! The result of `curve --along`.

use super::curves::point_fields;
use super::equilibrium::response_fields;
use super::listing::{Row, row};
use super::report::{Report, Table, head_of, heading_with_heat};
use crate::diagrams::curves::Landmark;
use crate::figures::heat::{Held, Reading, summary};
use crate::output::columns::aligned;
use crate::output::record::{Record, Value, record};
use crate::sphere::equilibrium::Stability;
use crate::sphere::physical::Scenario;
use crate::sphere::units::Units;
use crate::thermodynamics::curves::{PathCurve, PathCurves, PathTransition};
use crate::thermodynamics::path::Along;
use crate::thermodynamics::point::PathPoint;

/// A landmark is good to about eleven.
const DIGITS: usize = 10;

pub struct PathReport<'a> {
    pub scenario: Scenario,
    pub curves: &'a PathCurves,
    pub units: Units,
}

/// A point's fields, or their names with nulls.
fn fields(at: Option<&PathPoint>) -> Record {
    let place = record! {
        "temperature": at.map(|at| at.temperature),
        "volume": at.map(|at| at.volume),
        "alpha": at.map(|at| at.case.fluid.alpha),
        "beta": at.map(|at| at.case.fluid.beta),
    };
    let totals = record! {
        "total_energy": at.map(|at| at.total_energy),
        "entropy": at.map(|at| at.entropy),
        "pressure": at.map(|at| at.pressure),
        "stability_fixed_energy": at.and_then(|at| at.stability_fixed_energy).map(Stability::name),
    };
    let response = at.map(|at| at.response).unwrap_or_default();
    [
        place,
        point_fields(at.map(|at| &at.state)),
        totals,
        response_fields(&response),
    ]
    .concat()
}

fn points(points: &[PathPoint]) -> Value {
    Value::list(points.iter().map(|at| fields(Some(at))))
}

/// Each with the fields of its own, and then its two sides.
fn transitions(transitions: &[PathTransition], own: fn(&PathTransition) -> Record) -> Value {
    let sides = |at: &PathTransition| {
        record! {
            "from": fields(Some(&at.from)),
            "to": fields(Some(&at.to)),
        }
    };
    Value::list(transitions.iter().map(|at| [own(at), sides(at)].concat()))
}

impl Report for PathReport<'_> {
    fn json(&self) -> Record {
        let found = self.curves;
        let in_bath = transitions(&found.transitions, |at| {
            record! {
                "temperature": at.from.temperature,
                "volume": at.from.volume,
                "N": at.from.case.n,
                "latent_heat": at.latent_heat(),
            }
        });
        let insulated = transitions(&found.transitions_fixed_energy, |at| {
            record! {
                "total_energy": at.from.total_energy,
                "entropy": at.from.entropy,
                "temperature_jump": at.temperature_jump(),
            }
        });
        let curve = |curve: &PathCurve| {
            record! {
                "kind": curve.kind.name(),
                "points": points(&curve.points),
            }
        };
        let own = record! {
            "along": found.along.name(),
            "from": found.from,
            "to": found.to,
            "complete": found.complete,
            "folds": points(&found.folds),
            "turns": points(&found.turns),
            "transitions": in_bath,
            "transitions_fixed_energy": (found.along == Along::Temperature).then_some(insulated),
            "curves": Value::list(found.curves.iter().map(curve)),
        };
        [head_of(&self.scenario, true), own].concat()
    }

    fn table(&self) -> Table<'_> {
        let row = |index: usize, at| [record! { "curve": index + 1 }, fields(at)].concat();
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
        let changed = self.units.of(Reading::changed(found.along).variable());
        let mut text = format!(
            "{}\nThe same sphere, with {} from {} to {}\n",
            heading_with_heat(&self.scenario),
            changed.symbol,
            changed.amount(found.from, DIGITS),
            changed.amount(found.to, DIGITS)
        );
        for (index, curve) in found.curves.iter().enumerate() {
            let count = curve.points.len();
            text += &format!(
                "\nCurve {}: {}, {count} points\n{}",
                index + 1,
                curve.kind,
                aligned(&self.landmarks(curve))
            );
        }
        text += "\n";
        for held in Held::natural_to(found.along) {
            text += &format!("{}\n", summary(found, held, &self.units));
        }
        if !found.complete {
            text += "The curves are cut at ξ(0) = 1e12. ";
        }
        text + "--format csv gives every point.\n"
    }
}

impl PathReport<'_> {
    /// A row for each landmark and each end, with the stability of the stretch that follows.
    fn landmarks(&self, curve: &PathCurve) -> Vec<Row> {
        let along = self.curves.along;
        let readings = [
            Reading::changed(along),
            Reading::turning(along),
            Reading::CentralDensity,
        ];
        let conditions = Held::natural_to(along);
        let names =
            readings.map(|reading| self.units.of(reading.variable()).label_for(reading.name()));
        let then = conditions.map(|held| format!("then {}", held.surroundings()));
        let mut table = vec![row("point", names.into_iter().chain(then))];

        let points = &curve.points;
        for (index, at) in points.iter().enumerate() {
            let next = points.get(index + 1);
            let is_first_copy = next.is_some_and(|next| next.is_copy_of(at));
            let name = match at.state.landmark.map(Landmark::name) {
                _ if is_first_copy => continue,
                Some(name) => name,
                None if index == 0 => "start",
                None if next.is_none() => "end",
                None => continue,
            };
            let values =
                readings.map(|reading| Value::from(reading.of(at, &self.units)).text(Some(DIGITS)));
            let standings = conditions.map(|held| {
                next.and_then(|next| held.standing([at, next]))
                    .map_or("-", |standing| standing.name())
                    .into()
            });
            table.push(row(name, values.into_iter().chain(standings)));
        }
        table
    }
}
