//! The result of `fit`.

use super::fields::Fields;
use super::report::{Report, Table, head, head_of};
use crate::fitting::fitted::{Fit, Fitted, Rival};
use crate::fitting::name::Name;
use crate::fitting::point::Point;
use crate::output::columns::aligned;
use crate::output::record::{Record, Value, names, record};
use crate::stated::units::Units;
use crate::text::bound::Bound;

fn of_value(own: Fitted) -> Record {
    let limit = |wanted| {
        own.limit
            .filter(|(side, _)| *side == wanted)
            .map(|(_, limit)| limit)
    };
    record! {
        "value": own.value,
        "error": own.error,
        "lower_limit": limit(Bound::Least),
        "upper_limit": limit(Bound::Most),
    }
}

/// The points that were used, with the radii and the values in units of these sizes.
fn points(fit: &Fit, [across, upwards]: [f64; 2]) -> Table<'_> {
    let data = &fit.model.data;
    let row = move |point: Option<(&Point, f64)>| {
        record! {
            "radius": point.map(|(own, _)| own.radius / across),
            "measured": point.map(|(own, _)| own.value / upwards),
            "error": point.filter(|_| data.has_errors).map(|(own, _)| own.error / upwards),
            "model": point.map(|(_, model)| model / upwards),
            "residual": point.map(|(own, model)| (own.value - model) / if data.has_errors { own.error } else { upwards }),
        }
    };
    let pairs = data.points.iter().zip(fit.best.predict(data, &data.points));
    Table::new(row(None), pairs.map(move |pair| row(Some(pair))))
}

impl Report for &Fit {
    fn json(&self) -> Record {
        let values = self
            .values
            .iter()
            .map(|&(name, own)| (name.name(), of_value(own).into()));
        let rival = |own: &Rival| {
            let value = |&(name, _): &(Name, Fitted)| {
                (
                    name.name(),
                    record! { "value": own.trial.value(name) }.into(),
                )
            };
            record! {
                "chi_squared": own.chi_squared,
                "values": Record::from_iter(self.values.iter().map(value)),
                "verdict": own.verdict.map(|own| own.name()),
            }
        };
        let table = points(self, [1.0; 2]);
        let rows = Vec::from_iter(table.rows);
        let column = |(index, &(name, _)): (usize, &(&'static str, Value))| {
            (
                name,
                Value::list(rows.iter().map(|row| row[index].1.clone())),
            )
        };
        let columns = table
            .blank
            .iter()
            .enumerate()
            .filter(|(_, (name, _))| *name != "residual");
        let own = record! {
            "summary": self.sentence(),
            "values": Record::from_iter(values),
            "free": Value::list(self.free()),
            "covariance": Value::list(self.covariance().into_iter().map(Value::list)),
            "chi_squared": self.chi_squared(),
            "points": self.residuals().len(),
            "residuals": Value::list(self.residuals().iter().copied()),
            "verdict": self.verdict(),
            "other_fits": Value::list(self.rivals.iter().map(rival)),
            "notes": Value::list(self.notes()),
            "data": Record::from_iter(columns.map(column)),
        };
        let start = self
            .scenario
            .as_ref()
            .map_or_else(|_| head(Value::Null), |own| head_of(own, true));
        [start, own].concat()
    }

    fn table(&self, _: &Fields) -> Table<'_> {
        points(self, [1.0; 2])
    }

    fn tidy_columns(&self) -> Vec<String> {
        let mut columns = names(&points(self, [1.0; 2]).blank);
        columns.retain(|name| name != "error" || self.model.data.has_errors);
        columns
    }

    fn with_own_units(&self) -> Option<(Table<'_>, Vec<String>)> {
        let (across, upwards) = (self.shown.across(), self.shown.upwards());
        let of_residual = if self.model.data.has_errors {
            ""
        } else {
            &upwards.symbol
        };
        let symbols = [
            &across.symbol,
            &upwards.symbol,
            &upwards.symbol,
            &upwards.symbol,
            of_residual,
        ];
        Some((
            points(self, [across.size, upwards.size]),
            symbols.map(String::from).into(),
        ))
    }

    fn about(&self) -> (Units, Vec<String>) {
        (
            Units::default(),
            [vec![self.sentence()], self.notes()].concat(),
        )
    }

    fn text(&self) -> String {
        let row = |&(name, own): &(Name, Fitted)| {
            let origin = match own.error {
                _ if self.model.unknowns.free.contains(&name) => "fitted",
                _ if self.best.values[name].is_some() && !self.is_nominal(name) => "given",
                _ if self.is_nominal(name) => "the last point",
                _ => "follows",
            };
            vec![name.words(), self.amount(name, own), origin.into()]
        };
        let notes = String::from_iter(
            self.own_notes()
                .iter()
                .map(|note| format!("Note: {note}\n")),
        );
        let freedom = self.residuals().len() - self.free().len();
        format!(
            "{}\n\n{}\nIt has {}, with {freedom} degrees of freedom.\n{notes}\n--plot FILE.svg draws the fit, and --save-case FILE keeps the sphere for the other commands.\n",
            self.sentence(),
            aligned(&Vec::from_iter(self.values.iter().map(row))),
            self.chi_squared_in_words(),
        )
    }
}
