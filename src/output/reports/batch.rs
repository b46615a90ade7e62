//! The rows of `batch`.

use std::collections::HashSet;

use super::equilibrium::{fields_of, relativity, response_fields, scalars_among};
use super::fields::Fields;
use super::si::{dimension_of, scaled, si_fields};
use super::solution::verdict;
use crate::error::Error;
use crate::input::case_table::Row;
use crate::input::key::Key;
use crate::output::record::{Record, Value, defused, names, record};
use crate::output::tidy::{Source, Tidy, sources_of};
use crate::schemes::solve::Solution;
use crate::sphere::case::{Case, Factors, MOST_N};
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::response::Response;
use crate::sphere::whole::WholeSphere;
use crate::stated::quantity::{Quantity, Reach};
use crate::stated::scenario::Scenario;
use crate::stated::units::Units;
use crate::text::number;
use crate::text::units::shown::ShownUnits;

/// Under a wall pressure or with a wall density, an equilibrium has numbers of its own.
fn case_fields(row: Option<&Row>, found: Option<&Equilibrium>) -> Record {
    let (model, [alpha, beta, n]) = match row.map(|row| (&row.case, &row.given)) {
        Some((Ok(scenario), _)) => {
            let Case { fluid, n, .. } = scenario
                .case
                .changed(found.map_or(Factors::NONE, |found| found.factors));
            (
                Some(fluid.model().name().to_string()),
                // Without an equilibrium, no temperature gives them.
                [fluid.alpha, fluid.beta, n]
                    .map(|own| (found.is_some() || scenario.wall_density.is_none()).then_some(own)),
            )
        }
        // A cell that is no number is left out, or one bad row would turn its whole column into
        // text.
        Some((Err(_), [model, alpha, beta, n])) => (
            Some(defused(model)),
            [alpha, beta, n].map(|given| number::parse(given, MOST_N).ok()),
        ),
        None => (None, [None; 3]),
    };
    record! {
        "row": row.map(|row| row.number),
        "model": model,
        "alpha": alpha,
        "beta": beta,
        "N": n,
    }
}

fn carried(row: &Row) -> impl Iterator<Item = Value> {
    row.carried
        .iter()
        .map(|cell| Value::Verbatim(defused(cell)))
}

/// The cells of the output that repeat the input.
pub fn input_cells(row: &Row, has_own_cases: bool) -> Vec<String> {
    let case = case_fields(Some(row), None)
        .into_iter()
        .map(|(_, value)| value);
    // The row's number and its model come first.
    case.take(if has_own_cases { 2 } else { usize::MAX })
        .chain(carried(row))
        .map(|value| value.csv_cell())
        .collect()
}

/// Nothing here varies from run to run, so that shards merge into exactly what one run writes.
fn fields(
    row: Option<&Row>,
    solution: Option<&Solution>,
    found: Option<(usize, &Equilibrium)>,
    status: &str,
) -> Record {
    let checks = record! {
        "error_estimate": found.map(|(_, found)| found.diagnostics.error_estimate),
        "complete": solution.map(|solution| solution.complete),
        "status": defused(status),
    };
    let equilibrium = record! { "equilibrium": found.map(|(index, _)| index + 1) };
    let scalars = scalars_among(usual_quantities(), found.map(|(_, found)| found));
    let parts = [
        case_fields(row, found.map(|(_, found)| found)),
        equilibrium,
        scalars,
        checks,
    ];
    let mut fields = Record::with_capacity(parts.iter().map(Record::len).sum());
    parts.into_iter().for_each(|part| fields.extend(part));
    fields
}

/// The columns that were asked for. They come after all the others.
#[derive(Clone, Debug, Default)]
pub struct Further {
    pub response: bool,
    /// The table gives spheres by their centre, contrast or Emden radius.
    pub has_centres: bool,
    pub has_pressure: bool,
    pub has_wall_density: bool,
    pub has_verdict: bool,
    pub in_si: bool,
    /// Further ones by name, which come last of all.
    pub added: Fields,
    /// With these, it has every column that could be among them.
    pub wanted: Fields,
}

impl Further {
    /// Those that a table with these inputs gets unasked.
    pub fn for_inputs(has: impl Fn(Key) -> bool, lacks_temperature: bool) -> Self {
        let mut further = Self {
            has_centres: [Key::CentralDensity, Key::Contrast, Key::EmdenRadius]
                .into_iter()
                .any(&has),
            has_pressure: has(Key::WallPressure),
            has_verdict: has(Key::Fixed),
            has_wall_density: has(Key::WallDensity),
            in_si: lacks_temperature,
            ..Self::default()
        };
        if lacks_temperature {
            further.add(["temperature_si", "sound_speed_si"]);
            further.add_verdict();
        }
        further.add(has(Key::Background).then_some(Quantity::BackgroundEnergy.name()));
        further
    }

    fn add(&mut self, names: impl IntoIterator<Item = &'static str>) {
        self.added.0.extend(names.into_iter().map(String::from));
    }

    /// With the critical mass, where that can apply.
    pub fn add_verdict(&mut self) {
        self.add(
            (self.has_pressure || self.has_centres || self.has_verdict).then_some("critical_mass"),
        );
        self.has_verdict = true;
    }

    pub fn add_details(&mut self) {
        self.add(Quantity::on_demand().map(Quantity::name));
        self.add_verdict();
    }

    pub fn has(&self, quantity: &str) -> bool {
        self.wanted.has(quantity) || self.added.has(quantity)
    }

    /// Whether each equilibrium may have its own α, β and N.
    pub fn has_own_cases(&self) -> bool {
        self.has_pressure || self.has_wall_density
    }

    pub fn columns(&self) -> usize {
        self.fields(None, None, None).len()
    }

    fn fields(
        &self,
        scenario: Option<&Scenario>,
        solution: Option<&Solution>,
        found: Option<&Equilibrium>,
    ) -> Record {
        let has_all = !self.wanted.is_empty();
        let mut fields = Record::new();
        let blank = response_fields(&Response::default());
        if self.response || blank.iter().any(|(name, _)| self.wanted.has(name)) {
            fields.extend(found.map_or(blank, |found| response_fields(&found.response())));
        }
        let blank = relativity(None, None);
        if blank.iter().any(|(name, _)| self.wanted.has(name)) {
            fields.extend(relativity(found, scenario.and_then(|own| own.physical)));
        }
        if self.has_centres || has_all {
            let newer =
                Quantity::of_equilibria(Reach::Lists).filter(|each| each.is_newer_than_format());
            fields.extend(fields_of(newer, |each| each.of(found?)));
            let index = scenario
                .zip(solution)
                .and_then(|(scenario, solution)| scenario.described(&solution.equilibria));
            fields.extend(record! { "given_equilibrium": index.map(|index| index + 1) });
        }
        let whole = scenario
            .zip(found)
            .map(|(scenario, found)| WholeSphere::of(found, &scenario.case));
        for (has_them, totals) in [
            (
                self.has_pressure,
                &[Quantity::Volume, Quantity::GibbsEnergy][..],
            ),
            (self.has_wall_density, &[Quantity::Temperature]),
        ] {
            let totals = totals.iter().copied().filter(|_| has_them);
            fields.extend(fields_of(totals, |each| each.of_whole(&whole?)));
        }
        if self.in_si || has_all {
            // An equilibrium's own N gives its radius and mass.
            let own = scenario.filter(|own| found.is_some() || own.wall_pressure.is_none());
            // Without an equilibrium, the temperature that stood in for the unknown one means nothing.
            let own = own.filter(|own| found.is_some() || own.wall_density.is_none());
            let n = own.map(|own| own.case.n);
            let pure = [
                record! { "N": n },
                scalars_among(usual_quantities(), found),
                fields.clone(),
            ]
            .concat();
            let units = own.map(|own| Units::new(own, Some(ShownUnits::default())));
            fields.extend(si_fields(&pure, units.unwrap_or_default()));
            let is_new =
                |(name, _): &(&str, Value)| !pure.iter().chain(&fields).any(|(own, _)| own == name);
            let asked = Fields([&self.wanted.0[..], &self.added.0].concat());
            let inputs = Record::from_iter(asked.inputs(&pure, own).into_iter().filter(is_new));
            fields.extend(inputs);
            // A core that collapses has its mass and temperature too, to set beside its critical mass.
            if own.is_none()
                && self.added.has("critical_mass")
                && scenario.is_some_and(|own| own.wall_pressure.is_some())
            {
                let known = Fields(
                    ["mass_si", "temperature_si", "sound_speed_si"]
                        .map(String::from)
                        .into(),
                );
                for (name, value) in known.inputs(&Record::new(), scenario) {
                    fields
                        .iter_mut()
                        .filter(|field| field.0 == name)
                        .for_each(|field| field.1 = value.clone());
                }
            }
        }
        if self.has_verdict || self.wanted.has("verdict") || self.wanted.has("held_fixed") {
            let solved = scenario.zip(solution);
            let held = solved.map(|(scenario, solution)| solution.held(scenario).name());
            fields.extend(record! { "held_fixed": held });
            let judged = solved.zip(found);
            fields.extend(verdict(
                judged.map(|((scenario, solution), found)| (scenario, solution, found)),
            ));
        }
        if has_all || !self.added.is_empty() {
            fields.extend(self.on_demand(scenario.zip(solution), found));
        }
        fields
    }

    /// Those that take longer than the solution, with their SI values.
    fn on_demand(
        &self,
        solved: Option<(&Scenario, &Solution)>,
        found: Option<&Equilibrium>,
    ) -> Record {
        let factors = found.map_or(Factors::NONE, |found| found.factors);
        let mut fields = Record::new();
        for quantity in Quantity::on_demand()
            .chain([Quantity::CriticalMass])
            .filter(|each| self.has(each.name()))
        {
            let pure = solved.and_then(|(scenario, solution)| match quantity {
                Quantity::CriticalMass => solution.critical_mass(scenario),
                _ => quantity.with_wall(found?, solution.held(scenario).wall()),
            });
            fields.push((quantity.name(), pure.into()));
            if let Some((_, si_name)) =
                dimension_of(quantity.name()).filter(|_| self.in_si || !self.wanted.is_empty())
            {
                let unit = solved.and_then(|(own, _)| {
                    Units::new(own, Some(ShownUnits::default()))
                        .changed(factors)
                        .in_si(quantity)
                });
                fields.push((si_name, scaled(&pure.into(), unit)));
            }
        }
        fields
    }
}

fn usual_quantities() -> impl Iterator<Item = Quantity> {
    Quantity::of_equilibria(Reach::Lists).filter(|each| !each.is_newer_than_format())
}

/// A carried column keeps its name, unless that is taken or empty.
pub fn header(carried: &[String], further: &Further) -> Vec<String> {
    let mut header = names(&fields(None, None, None, ""));
    let last = names(&further.fields(None, None, None));
    // `--fields` must not rename a column of the input, and finds the first of two.
    let kept = Further {
        wanted: Fields::default(),
        ..further.clone()
    };
    let mut taken: HashSet<String> = names(&kept.fields(None, None, None))
        .into_iter()
        .chain(header.clone())
        .collect();
    for (index, name) in carried.iter().enumerate() {
        let candidates = [defused(name), format!("input_{}", defused(name))]
            .into_iter()
            .filter(|_| !name.is_empty());
        header.extend(
            candidates
                .chain((index + 1..).map(|number| format!("input_{number}")))
                .find(|name| taken.insert(name.clone())),
        );
    }
    header.extend(last);
    header
}

/// The columns of ECSV: these, or else the usual ones. `further` comes to have what they are made of.
pub fn tidy(
    carried: &[String],
    further: &mut Further,
    units: Option<ShownUnits>,
) -> Result<Tidy, Error> {
    let is_usual = further.wanted.is_empty();
    further.add_verdict();
    if is_usual {
        further.wanted = Fields(header(&[], further));
        let of_sphere = ["radius_si", "mass_si", "temperature_si", "sound_speed_si"];
        (further.wanted.0).extend(
            of_sphere
                .into_iter()
                .filter(|_| units.is_some())
                .map(String::from),
        );
    }
    let wanted = further.wanted.0.clone();
    further.wanted = sources_of(&wanted);
    let header = header(carried, further);
    let end = header.len() - further.columns();
    let source = Source {
        header: &header,
        carried: end - carried.len()..end,
        units,
        has_kelvin: true,
    };
    source.tidy(&wanted, is_usual)
}

/// One for each equilibrium, or one that says why there is none.
pub fn rows(row: &Row, outcome: &Result<Solution, Error>, further: &Further) -> Vec<Vec<Value>> {
    let values = |record: Record| record.into_iter().map(|(_, value)| value);
    let line = |found: Option<(usize, &Equilibrium)>, status: &str| {
        let own = fields(Some(row), outcome.as_ref().ok(), found, status);
        let last = further.fields(
            row.case.as_ref().ok(),
            outcome.as_ref().ok(),
            found.map(|(_, found)| found),
        );
        values(own)
            .chain(carried(row))
            .chain(values(last))
            .collect()
    };
    match outcome {
        Ok(solution) if solution.equilibria.is_empty() => vec![line(None, "none")],
        Ok(solution) => solution
            .equilibria
            .iter()
            .enumerate()
            .map(|found| line(Some(found), "ok"))
            .collect(),
        Err(error) => vec![line(None, &error.to_string())],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn carried_text_cannot_become_a_formula() {
        assert_eq!(
            ["=1+1", "@SUM(A1)", "-2+3", "+cmd", "-1.5e3", "a=b"].map(defused),
            ["'=1+1", "'@SUM(A1)", "'-2+3", "'+cmd", "-1.5e3", "a=b"]
        );
    }
}
