//! Equilibria side by side, as text.

use super::equilibrium::{diagnostics, mode_counts, scalars};
use super::report::DIGITS;
use super::si::{dimension_of, scaled};
use crate::output::columns::aligned;
use crate::output::record::{Record, Sampling, Value};
use crate::schemes::notes::with_modes;
use crate::schemes::options::Options;
use crate::schemes::solve::Solution;
use crate::sphere::case::Factors;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::profile::Sample;
use crate::sphere::quantity::Quantity;
use crate::sphere::units::Units;

pub type Row = Vec<String>;

pub struct Listing<'a> {
    pub solution: &'a Solution,
    pub units: Units,
    /// What else there is to say of each. It stands under their stabilities.
    pub own_fields: Vec<Record>,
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
        let Solution {
            equilibria, notes, ..
        } = self.solution;
        let mut text = String::new();
        if !equilibria.is_empty() {
            text += &format!("\n{}", aligned(&self.side_by_side()));
        }
        let notes = with_modes(notes, equilibria);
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
        let equilibria = &self.solution.equilibria;
        let spectra: Vec<_> = equilibria
            .iter()
            .map(|found| found.squared_frequencies().unwrap_or_default())
            .collect();
        let most_modes = spectra.iter().map(Vec::len).max().unwrap_or(0);
        let mut table: Vec<Row> = Vec::new();
        for (index, spectrum) in spectra.iter().enumerate() {
            for (line, (name, cell)) in self
                .column(index, spectrum, most_modes)
                .into_iter()
                .enumerate()
            {
                table.extend((index == 0).then(|| vec![name]));
                table[line].push(cell);
            }
        }
        table
    }

    fn column(&self, index: usize, spectrum: &[f64], modes: usize) -> Vec<(String, String)> {
        /// As many as [`Equilibrium::squared_frequencies`] vouches for.
        const FREQUENCY_DIGITS: usize = 6;
        let found = &self.solution.equilibria[index];
        let response = found.response();
        let entry = |(name, value): (&str, Value), digits| {
            entry(name, &value, &self.units, found.factors, digits)
        };
        let mut values = scalars(Some(found));
        // After the kind and the stability.
        values.splice(3..3, self.own_fields[index].clone());
        let mut column = vec![(String::new(), format!("#{}", index + 1))];
        column.extend(values.into_iter().map(|field| entry(field, self.digits())));
        column.extend(Quantity::of_responses().map(|quantity| {
            let measure = self.units.changed(found.factors).of(quantity);
            let text = quantity
                .estimate(&response)
                .map(|estimate| estimate.text(measure.factor, self.digits()));
            (
                measure.label_for(quantity.name()),
                text.unwrap_or("-".into()),
            )
        }));
        column.extend(
            mode_counts(&response)
                .into_iter()
                .map(|field| entry(field, DIGITS)),
        );
        column.extend((0..modes).map(|mode| {
            let measure = self
                .units
                .changed(found.factors)
                .of(Quantity::SquaredFrequency);
            let value = Value::from(spectrum.get(mode).map(|value| value * measure.factor));
            (
                measure.label_for(&format!("squared_frequency_{}", mode + 1)),
                value.text(Some(FREQUENCY_DIGITS)),
            )
        }));
        column.extend(
            diagnostics(Some(found))
                .into_iter()
                .map(|field| entry(field, 2)),
        );
        column
    }

    fn profile(&self, found: &Equilibrium, sampling: Sampling) -> Vec<Row> {
        let units = self.units.changed(found.factors);
        let header = sampling.quantities().map(|each| units.heading(each));
        let cells = |at: Sample| {
            let values = sampling
                .quantities()
                .map(|each| each.at(found, &at) * units.of(each).factor);
            values
                .map(|value| Value::from(value).text(Some(DIGITS - 3)))
                .collect()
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
    let Some((quantity, _)) = dimension_of(name) else {
        return (name.into(), value.text(Some(digits)));
    };
    let measure = units.on_path(quantity, factors).of(quantity);
    (
        measure.label_for(name),
        scaled(value, Some(measure.factor)).text(Some(digits)),
    )
}
