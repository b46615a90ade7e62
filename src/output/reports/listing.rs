//! Equilibria side by side, as text.

use super::equilibrium::{diagnostics, mode_counts, scalars};
use super::report::DIGITS;
use super::si::{dimension_of, scaled};
use crate::output::columns::aligned;
use crate::output::record::{Record, Sampling, Value};
use crate::schemes::options::Options;
use crate::schemes::solve::Solution;
use crate::sphere::case::Factors;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::held::Held;
use crate::sphere::oscillation::Wall;
use crate::sphere::profile::Sample;
use crate::stated::quantity::Quantity;
use crate::stated::units::Units;

pub type Row = Vec<String>;

pub struct Listing<'a> {
    pub solution: &'a Solution,
    pub held: Held,
    pub units: Units,
    /// What else there is to say of each. It stands under their stabilities.
    pub own_fields: Vec<Record>,
    pub notes: Vec<String>,
    pub options: &'a Options,
    pub profiles: Option<Sampling>,
}

pub fn row(name: impl Into<String>, cells: impl IntoIterator<Item = String>) -> Row {
    [name.into()].into_iter().chain(cells).collect()
}

impl Listing<'_> {
    /// No more than the tolerance vouches for.
    pub fn digits(&self) -> usize {
        (-self.options.tolerance.log10()).round().max(5.0) as usize
    }

    pub fn text(&self) -> String {
        let (equilibria, notes) = (&self.solution.equilibria, &self.notes);
        let mut text = String::new();
        if !equilibria.is_empty() {
            text += &format!("\n{}", aligned(&self.side_by_side()));
        }
        if !notes.is_empty() {
            text += &format!("\n{}\n", notes.join("\n"));
        }
        if let Some(sampling) = self.profiles {
            for (found, number) in equilibria.iter().zip(1..) {
                text += &format!(
                    "\nProfile of #{number}\n{}",
                    aligned(&self.profile(found, sampling))
                );
            }
        }
        text
    }

    /// Each equilibrium gives its own rows, with their names, and they are joined.
    fn side_by_side(&self) -> Vec<Row> {
        let of_each = |of: fn(&Equilibrium) -> Option<Vec<f64>>| -> Vec<Vec<f64>> {
            self.solution
                .equilibria
                .iter()
                .map(|found| of(found).unwrap_or_default())
                .collect()
        };
        let spectra = [
            ("", of_each(Equilibrium::squared_frequencies)),
            (
                " at fixed pressure",
                of_each(Equilibrium::squared_frequencies_fixed_pressure),
            ),
        ];
        let mut table: Vec<Row> = Vec::new();
        for index in 0..self.solution.equilibria.len() {
            for (line, (name, cell)) in self.column(index, &spectra).into_iter().enumerate() {
                table.extend((index == 0).then(|| vec![name]));
                table[line].push(cell);
            }
        }
        table
    }

    /// `spectra` has the words for each kind of wall, and every equilibrium's frequencies with it.
    fn column(&self, index: usize, spectra: &[(&str, Vec<Vec<f64>>)]) -> Vec<(String, String)> {
        /// As many as [`Equilibrium::squared_frequencies`] vouches for.
        const FREQUENCY_DIGITS: usize = 6;
        let found = &self.solution.equilibria[index];
        let response = found.response();
        let entry = |(name, value): (&str, Value), digits| {
            entry(name, &value, &self.units, found.factors, digits)
        };
        let mut values = scalars(Some(found));
        let label = match self.held {
            Held::Temperature => "stability at fixed temperature",
            Held::Energy => "stability at fixed energy",
            Held::Pressure => "stability at fixed pressure",
        };
        values[1] = (
            label,
            self.solution.standing(found, self.held).name().into(),
        );
        if self.held != Held::Temperature {
            values[2].0 = "unstable modes at fixed T and V";
        }
        // After the kind and the stability.
        values.splice(3..3, self.own_fields[index].clone());
        if self.units.physical.is_some() && self.solution.wall() == Wall::Free {
            values.insert(3, (Quantity::Radius.name(), 1.0.into()));
        }
        let mut column = vec![(String::new(), format!("#{}", index + 1))];
        column.extend(values.into_iter().map(|field| {
            let shortened = self.shortened(found, field.0);
            let (name, text) = entry(field, self.digits());
            (name, shortened.unwrap_or(text))
        }));
        column.extend(Quantity::of_responses().map(|quantity| {
            let measure = self.units.changed(found.factors).of(quantity);
            let text = quantity
                .estimate(&response)
                .map(|estimate| estimate.text(measure.factor, self.digits()));
            (
                measure.named(quantity.entry().words),
                text.unwrap_or("-".into()),
            )
        }));
        column.extend(
            mode_counts(&response)
                .into_iter()
                .map(|field| entry(field, DIGITS)),
        );
        let frequency = self
            .units
            .changed(found.factors)
            .of(Quantity::SquaredFrequency);
        for (condition, all) in spectra {
            let most_modes = all.iter().map(Vec::len).max().unwrap_or(0);
            column.extend((0..most_modes).map(|mode| {
                let value = Value::from(all[index].get(mode).map(|value| value * frequency.factor));
                (
                    frequency.label_for(&format!("ω² of mode {}{condition}", mode + 1)),
                    value.text(Some(FREQUENCY_DIGITS)),
                )
            }));
        }
        column.extend(
            diagnostics(Some(found))
                .into_iter()
                .map(|field| entry(field, 2)),
        );
        column
    }

    fn shortened(&self, found: &Equilibrium, name: &str) -> Option<String> {
        let quantity = Quantity::ALL.iter().find(|each| each.name() == name)?;
        let factor = self.units.changed(found.factors).of(*quantity).factor;
        quantity.shortened(found, quantity.of(found)?, factor, self.digits())
    }

    fn profile(&self, found: &Equilibrium, sampling: Sampling) -> Vec<Row> {
        let units = self.units.changed(found.factors);
        let header = sampling.quantities().map(|each| units.heading(each));
        let cells = |at: Sample| {
            let cell = |each: Quantity| {
                let (value, factor) = (each.at(found, &at), units.of(each).factor);
                let in_full = || Value::from(value * factor).text(Some(DIGITS - 3));
                let shortened =
                    each.shortened(found, value, factor, (DIGITS - 3).min(self.digits()));
                shortened.unwrap_or_else(in_full)
            };
            sampling.quantities().map(cell).collect()
        };
        let samples = found.profile(sampling.points).into_iter();
        [header.collect()]
            .into_iter()
            .chain(samples.map(cells))
            .collect()
    }
}

/// A field's name and its value, in the units of a sphere with these factors.
pub fn entry(
    name: &str,
    value: &Value,
    units: &Units,
    factors: Factors,
    digits: usize,
) -> (String, String) {
    let own = Quantity::ALL
        .iter()
        .copied()
        .find(|each| each.name() == name);
    let words = own.map_or_else(|| words_for(name), |quantity| quantity.entry().words.into());
    let Some(quantity) = own.or(dimension_of(name).map(|(quantity, _)| quantity)) else {
        return (words, value.text(Some(digits)));
    };
    let measure = units.on_path(quantity, factors).of(quantity);
    (
        measure.named(&words),
        scaled(value, Some(measure.factor)).text(Some(digits)),
    )
}

/// For a field that is no quantity of the table. `xi_gas` is the density of the gas.
fn words_for(name: &str) -> String {
    match (name.rsplit_once('_'), dimension_of(name)) {
        _ if name == "temperature_ratio" => "temperature ratio Tc/T".into(),
        (Some((_, phase)), Some((quantity, _))) => format!("{phase}'s {}", quantity.entry().words),
        _ => name.replace("_fixed_", " at fixed ").replace('_', " "),
    }
}
