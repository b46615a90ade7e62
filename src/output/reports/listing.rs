//! Equilibria side by side, as text.

use super::equilibrium::{diagnostics, mode_counts, on_demand, scalars};
use super::report::DIGITS;
use super::si::{dimension_of, scaled};
use crate::output::columns::aligned;
use crate::output::record::{Record, Sampling, Value};
use crate::schemes::options::Options;
use crate::schemes::solve::Solution;
use crate::sphere::case::Factors;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::held::Held;
use crate::sphere::profile::Sample;
use crate::stated::quantity::Quantity;
use crate::stated::scenario::Scenario;
use crate::stated::units::Units;

pub type Row = Vec<String>;

pub struct Listing<'a> {
    pub scenario: &'a Scenario,
    pub solution: &'a Solution,
    /// The indices of the equilibria that it has.
    pub listed: &'a [usize],
    pub units: Units,
    pub options: &'a Options,
    /// Whether it has every row, and not only the chief ones.
    pub is_whole: bool,
    /// What else there is to say of each equilibrium. It stands under their stabilities.
    pub own_fields: Vec<Record>,
}

/// What most people want to know of this sphere's equilibria, besides the verdict.
pub fn chief_fields(scenario: &Scenario, solution: &Solution) -> Vec<&'static str> {
    use Quantity::*;
    let (fluid, model) = (scenario.case.fluid, scenario.case.fluid.model());
    let is_real = scenario.physical.is_some();
    let has_own_heat = solution.fixed.is_some() && !solution.has_own_radii();
    let has_kelvin = scenario.physical.is_none_or(|own| own.gas.is_known);
    let has_cores = (solution.equilibria.iter()).any(|found| found.eta_interface.is_some());
    let has_rivals = solution.equilibria.len() > 1 && fluid.resists_collapse();
    let chief = [
        (Temperature, has_own_heat && has_kelvin),
        (SoundSpeed, is_real && scenario.wall_density.is_some()),
        (Volume, solution.has_own_radii() && !is_real),
        (CentralDensity, true),
        (WallDensity, scenario.wall_density.is_none()),
        (Contrast, !model.has_parameters()),
        (EmdenRadius, !model.has_parameters()),
        (CentralPressure, model.has_parameters()),
        (PressureAtWall, !solution.has_own_radii()),
        (CentralColumn, is_real && !model.has_parameters()),
        (Interface, has_cores),
        (LiquidMass, has_cores),
        (DegenerateRadius, model.is_degenerate()),
        (DegenerateMass, model.is_degenerate()),
        (FreeEnergy, has_rivals && solution.fixed.is_none()),
        (GibbsEnergy, has_rivals && solution.has_own_radii()),
        (Entropy, has_rivals && scenario.energy.is_some()),
        (FreeFallTime, true),
        (Period, true),
        (GrowthTime, true),
    ];
    let others = [
        ("kind", model.has_attraction()),
        ("N", has_own_heat && !is_real),
        ("error_estimate", true),
    ];
    let all = chief
        .map(|(quantity, applies)| (quantity.name(), applies))
        .into_iter()
        .chain(others);
    all.filter_map(|(name, applies)| applies.then_some(name))
        .collect()
}

pub fn row(name: impl Into<String>, cells: impl IntoIterator<Item = String>) -> Row {
    [name.into()].into_iter().chain(cells).collect()
}

impl Listing<'_> {
    /// No more than the tolerance vouches for.
    pub fn digits(&self) -> usize {
        /// More than any measurement has.
        const CHIEF_DIGITS: usize = 6;
        let known = (-self.options.tolerance.log10()).round().max(5.0) as usize;
        if self.is_whole {
            known
        } else {
            known.min(CHIEF_DIGITS)
        }
    }

    pub fn profiles(&self, sampling: Sampling) -> String {
        let of_one = |&index: &usize| {
            let rows = self.profile(&self.solution.equilibria[index], sampling);
            format!("Profile of #{}\n{}", index + 1, aligned(&rows))
        };
        Vec::from_iter(self.listed.iter().map(of_one)).join("\n")
    }

    /// Each equilibrium gives its own rows, with their names, and they are joined.
    pub fn side_by_side(&self) -> String {
        let of_each = |of: fn(&Equilibrium) -> Option<Vec<f64>>| -> Vec<Vec<f64>> {
            let all = self.solution.equilibria.iter().filter(|_| self.is_whole);
            all.map(|found| of(found).unwrap_or_default()).collect()
        };
        let spectra = [
            ("", of_each(Equilibrium::squared_frequencies)),
            (
                " at fixed pressure",
                of_each(Equilibrium::squared_frequencies_fixed_pressure),
            ),
        ];
        let mut table: Vec<Row> = Vec::new();
        for &index in self.listed {
            for (line, (name, cell)) in self.column(index, &spectra).into_iter().enumerate() {
                table.extend((line == table.len()).then(|| vec![name]));
                table[line].push(cell);
            }
        }
        table.retain(|row| row[1..].iter().any(|cell| cell != "-"));
        aligned(&table)
    }

    /// Its kind, its verdict and its numbers, but for its responses and its diagnostics.
    fn values(&self, index: usize) -> Record {
        let found = &self.solution.equilibria[index];
        let held = self.solution.held(self.scenario);
        let label = match held {
            Held::Temperature => "stability at fixed temperature",
            Held::Energy => "stability at fixed energy",
            Held::Pressure => "stability at fixed pressure",
        };
        let mut values = scalars(Some(found));
        values[1] = (label, self.solution.standing(found, held).name().into());
        if held != Held::Temperature {
            values[2].0 = "unstable modes at fixed T and V";
        }
        // After the kind and the stability.
        values.splice(3..3, self.own_fields[index].clone());
        let radius = Quantity::Radius.name();
        if self.units.physical.is_some() && self.solution.has_own_radii() {
            values.insert(3, (radius, 1.0.into()));
        }
        let chief = chief_fields(self.scenario, self.solution);
        let is_wanted =
            |name: &str| self.is_whole || chief.contains(&name) || [label, radius].contains(&name);
        values.retain(|(name, _)| is_wanted(name));
        [values, on_demand(Some(found), held.wall(), is_wanted)].concat()
    }

    /// `spectra` has the words for each kind of wall, and every equilibrium's frequencies with it.
    fn column(&self, index: usize, spectra: &[(&str, Vec<Vec<f64>>)]) -> Vec<(String, String)> {
        /// As many as [`Equilibrium::squared_frequencies`] vouches for.
        const FREQUENCY_DIGITS: usize = 6;
        let found = &self.solution.equilibria[index];
        let entry = |(name, value): (&str, Value), digits| {
            entry(name, &value, &self.units, found.factors, digits)
        };
        let mut column = vec![(String::new(), format!("#{}", index + 1))];
        column.extend(self.values(index).into_iter().map(|field| {
            let shortened = self.shortened(found, field.0);
            let (name, text) = entry(field, self.digits());
            (name, shortened.unwrap_or(text))
        }));
        if !self.is_whole {
            column.push(entry(
                ("error_estimate", found.diagnostics.error_estimate.into()),
                2,
            ));
            return column;
        }
        let response = found.response();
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
        let value = quantity.with_wall(found, self.solution.held(self.scenario).wall())?;
        quantity.shortened(found, value, factor, self.digits())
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
        let samples = sampling.samples(found).into_iter();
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
