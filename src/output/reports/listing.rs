//! Equilibria side by side, as text.

use super::equilibrium::diagnostics;
use super::report::DIGITS;
use crate::output::columns::aligned;
use crate::output::record::{Value, names};
use crate::schemes::options::Options;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::profile::Sample;
use crate::sphere::quantity::Quantity;
use crate::sphere::quantity::Reach;
use crate::sphere::response::Response;
use crate::sphere::units::Units;

pub type Row = Vec<String>;

pub struct Listing<'a> {
    /// Each in the units of its own case.
    pub columns: Vec<(&'a Equilibrium, Units)>,
    /// What else there is to say of each. It stands under their stabilities.
    pub further_rows: Vec<Row>,
    pub notes: &'a [String],
    pub options: &'a Options,
    pub prints_profiles: bool,
}

/// No more than the tolerance vouches for.
pub fn digits(options: &Options) -> usize {
    (-options.tolerance.log10()).round().max(5.0) as usize
}

pub fn row(name: impl Into<String>, cells: impl IntoIterator<Item = String>) -> Row {
    [name.into()].into_iter().chain(cells).collect()
}

impl Listing<'_> {
    pub fn text(&self) -> String {
        let mut text = String::new();
        if !self.columns.is_empty() {
            text += &format!("\n{}", aligned(&self.side_by_side()));
        }
        if !self.notes.is_empty() {
            text += &format!("\n{}\n", self.notes.join("\n"));
        }
        if self.prints_profiles {
            for (index, (found, units)) in self.columns.iter().enumerate() {
                text += &format!(
                    "\nProfile of #{}\n{}",
                    index + 1,
                    aligned(&self.profile(found, units))
                );
            }
        }
        text
    }

    fn row(&self, name: impl Into<String>, cell: impl Fn(&Equilibrium, &Units) -> String) -> Row {
        row(
            name,
            self.columns.iter().map(|(found, units)| cell(found, units)),
        )
    }

    fn label(&self, name: &str, quantity: Quantity) -> String {
        self.columns[0].1.of(quantity).label_for(name)
    }

    fn side_by_side(&self) -> Vec<Row> {
        let mut table = vec![
            row(
                "",
                (1..=self.columns.len()).map(|number| format!("#{number}")),
            ),
            self.row("kind", |found, _| found.kind.to_string()),
            self.row("stability", |found, _| found.stability.to_string()),
            self.row("unstable_modes", |found, _| {
                found.unstable_modes.to_string()
            }),
        ];
        table.extend(self.further_rows.iter().cloned());
        table.extend(Quantity::of_equilibria(Reach::Lists).map(|quantity| {
            self.row(self.label(quantity.name(), quantity), |found, units| {
                Value::from(units.value(quantity, found)).text(Some(digits(self.options)))
            })
        }));
        table.extend(self.response_rows());
        table.extend(self.frequency_rows());
        for (k, name) in names(&diagnostics(None)).into_iter().enumerate() {
            table.push(self.row(name, |found, _| diagnostics(Some(found))[k].1.text(Some(2))));
        }
        table
    }

    fn response_rows(&self) -> Vec<Row> {
        let responses: Vec<Response> = self
            .columns
            .iter()
            .map(|(found, _)| found.response())
            .collect();
        let values = |quantity: Quantity| {
            let cells = responses
                .iter()
                .zip(&self.columns)
                .map(|(response, (_, units))| {
                    quantity.estimate(response).map_or("-".into(), |estimate| {
                        estimate.text(units.of(quantity).factor, digits(self.options))
                    })
                });
            row(self.label(quantity.name(), quantity), cells)
        };
        let counts = |name: &str, of: fn(&Response) -> Option<usize>| {
            row(
                name,
                responses
                    .iter()
                    .map(|response| Value::from(of(response)).text(Some(DIGITS))),
            )
        };
        let modes = [
            counts("unstable_modes_fixed_energy", |response| {
                response.unstable_modes_fixed_energy
            }),
            counts("unstable_modes_fixed_pressure", |response| {
                response.unstable_modes_fixed_pressure
            }),
        ];
        Quantity::of_responses().map(values).chain(modes).collect()
    }

    /// One for each mode.
    fn frequency_rows(&self) -> Vec<Row> {
        /// As many as [`Equilibrium::squared_frequencies`] vouches for.
        const FREQUENCY_DIGITS: usize = 6;

        let in_units = |(found, units): &(&Equilibrium, Units)| {
            let factor = units.of(Quantity::SquaredFrequency).factor;
            found
                .squared_frequencies()
                .into_iter()
                .flatten()
                .map(|value| value * factor)
                .collect()
        };
        let spectra: Vec<Vec<f64>> = self.columns.iter().map(in_units).collect();
        let of_mode = |mode: usize| {
            let name = self.label(
                &format!("squared_frequency_{}", mode + 1),
                Quantity::SquaredFrequency,
            );
            row(
                name,
                spectra.iter().map(|spectrum| {
                    Value::from(spectrum.get(mode).copied()).text(Some(FREQUENCY_DIGITS))
                }),
            )
        };
        let most_modes = spectra.iter().map(Vec::len).max().unwrap_or(0);
        (0..most_modes).map(of_mode).collect()
    }

    fn profile(&self, found: &Equilibrium, units: &Units) -> Vec<Row> {
        let header = Quantity::of_profiles().map(|each| units.of(each).label_for(each.name()));
        let cells = |at: Sample| {
            let values = Quantity::of_profiles().map(|each| each.at(&at) * units.of(each).factor);
            values
                .map(|value| Value::from(value).text(Some(DIGITS - 3)))
                .collect()
        };
        let samples = found.profile(self.options.points).into_iter();
        [header.collect()]
            .into_iter()
            .chain(samples.map(cells))
            .collect()
    }
}
