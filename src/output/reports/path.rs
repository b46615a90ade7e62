//! The result of `curve --along`.

use super::curve_data::{CurveData, Notable, notable};
use super::curves::point_fields;
use super::equilibrium::{fields_of, response_fields};
use super::fields::Fields;
use super::listing::{Row, row};
use super::report::{Content, Table, head_of, heading_with_heat};
use crate::figures::heat::summary;
use crate::output::record::{Record, Value, record};
use crate::sphere::equilibrium::Stability;
use crate::sphere::held::Held;
use crate::stated::quantity::Quantity;
use crate::stated::scenario::Scenario;
use crate::stated::units::Units;
use crate::thermodynamics::curves::{PathCurves, PathTransition};
use crate::thermodynamics::path::Along;
use crate::thermodynamics::point::PathPoint;

/// A landmark is good to about eleven.
const DIGITS: usize = 10;

/// A point's fields, or their names with nulls.
fn fields(at: Option<&PathPoint>) -> Record {
    let mut place = fields_of(Quantity::of_paths(), |each| at?.value(each));
    // The temperature and the volume come first, and the rest after the equilibrium's own.
    let mut totals = place.split_off(2);
    place.extend(record! {
        "alpha": at.map(|at| at.case.fluid.alpha),
        "beta": at.map(|at| at.case.fluid.beta),
    });
    totals.extend(record! {
        "stability_fixed_energy": at.and_then(|at| at.stability_fixed_energy).map(Stability::name),
        "stability_fixed_pressure": at.and_then(|at| at.stability_fixed_pressure).map(Stability::name),
    });
    let response = at.map(|at| at.response).unwrap_or_default();
    [
        place,
        point_fields(at.map(|at| &at.state)),
        totals,
        response_fields(&response),
    ]
    .concat()
}

impl Content for &PathCurves {
    fn json(&self, scenario: &Scenario) -> Record {
        let data = data(self);
        let transitions = |all: &[PathTransition], own: fn(&PathTransition) -> Record| {
            Value::list(
                all.iter()
                    .map(|at| data.transition(own(at), [&at.from, &at.to])),
            )
        };
        let in_bath = transitions(&self.transitions, |at| {
            record! {
                "temperature": at.from.temperature,
                "volume": at.from.volume,
                "N": at.from.case.n,
                "latent_heat": at.latent_heat(),
            }
        });
        let insulated = transitions(&self.transitions_fixed_energy, |at| {
            record! {
                "total_energy": at.from.total_energy,
                "entropy": at.from.entropy,
                "temperature_jump": at.temperature_jump(),
            }
        });
        let under_piston = transitions(&self.transitions_fixed_pressure, |at| {
            record! {
                "pressure": at.from.pressure,
                "gibbs_energy": at.from.gibbs_energy,
                "volume_jump": at.to.volume - at.from.volume,
            }
        });
        let own = record! {
            "along": self.along.name(),
            "from": self.from,
            "to": self.to,
            "complete": self.complete,
            "folds": data.points(&self.folds),
            "turns": data.points(&self.turns),
            "transitions": in_bath,
            "transitions_fixed_energy": (self.along == Along::Temperature).then_some(insulated),
            "transitions_fixed_pressure": (self.along == Along::Volume).then_some(under_piston),
            "curves": data.json(),
        };
        [head_of(scenario, true), own].concat()
    }

    fn table(&self, _: &Scenario, wanted: &Fields) -> Table<'_> {
        data(self).table(wanted, |at| &at.state)
    }

    fn text(&self, scenario: &Scenario, units: Units) -> String {
        let changed = units.of(Held::Temperature.control(self.along));
        let mut text = format!(
            "{}\nThe same sphere, with {} from {} to {}\n",
            heading_with_heat(scenario, units),
            changed.symbol,
            changed.amount(self.from, DIGITS),
            changed.amount(self.to, DIGITS)
        );
        text += &data(self).text(|points| landmarks(self.along, units, points));
        text += "\n";
        for held in Held::natural_to(self.along) {
            text += &format!("{}\n", summary(self, held, &units));
        }
        if !self.complete {
            text += "The curves are cut at ξ(0) = 1e12. ";
        }
        text + "--format csv gives every point.\n"
    }
}

fn data(found: &PathCurves) -> CurveData<'_, PathPoint> {
    let curves = found.curves.iter();
    CurveData {
        curves: curves
            .map(|curve| (curve.kind, &curve.points[..]))
            .collect(),
        fields,
    }
}

/// A row for each landmark and each end, with the stability of the stretch that follows.
fn landmarks(along: Along, units: Units, points: &[PathPoint]) -> Vec<Row> {
    let conditions = Held::natural_to(along);
    let [changed, turning] = conditions.map(|held| held.control(along));
    let quantities = [changed, turning, Quantity::CentralDensity];
    let names = quantities.map(|each| units.heading(each));
    let then = conditions.map(|held| format!("then {}", held.surroundings()));
    let line = |Notable { name, at, next }: Notable<PathPoint>| {
        let values =
            quantities.map(|each| Value::from(at.in_units(each, &units)).text(Some(DIGITS)));
        let standings = conditions.map(|held| {
            next.map_or("-", |next| held.standing([at, next]).name())
                .into()
        });
        row(
            name.replace("_fixed_", " at fixed "),
            values.into_iter().chain(standings),
        )
    };
    let notable = notable(points, |at| at.state.landmark, PathPoint::is_copy_of);
    [row("point", names.into_iter().chain(then))]
        .into_iter()
        .chain(notable.map(line))
        .collect()
}
