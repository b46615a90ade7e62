//! The fields of one equilibrium, in any report.

use std::sync::Arc;

use crate::output::record::{Record, Sampling, UnsampledProfile, Value, record};
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::oscillation::Wall;
use crate::sphere::profile::Sample;
use crate::sphere::response::{Estimate, Response};
use crate::stated::physical::Physical;
use crate::stated::quantity::{Quantity, Reach};
use crate::stated::relativity::Relativity;

/// An equilibrium's scalars, or their names with nulls.
pub fn scalars(found: Option<&Equilibrium>) -> Record {
    scalars_among(Quantity::of_equilibria(Reach::Lists), found)
}

pub fn scalars_among(
    quantities: impl Iterator<Item = Quantity>,
    found: Option<&Equilibrium>,
) -> Record {
    let mut fields = record! {
        "kind": found.map(|found| found.kind.name()),
        "stability": found.map(|found| found.stability.name()),
        "unstable_modes": found.map(|found| found.unstable_modes),
    };
    fields.extend(fields_of(quantities, |quantity| quantity.of(found?)));
    fields
}

pub fn fields_of(
    quantities: impl IntoIterator<Item = Quantity>,
    value: impl Fn(Quantity) -> Option<f64>,
) -> Record {
    let field = |quantity: Quantity| (quantity.name(), value(quantity).into());
    quantities.into_iter().map(field).collect()
}

/// Or their names with nulls.
pub fn relativity(found: Option<&Equilibrium>, physical: Option<Physical>) -> Record {
    let effect = found
        .zip(physical)
        .map(|(found, physical)| Relativity::of(found, &physical));
    record! {
        "compactness": effect.map(|effect| effect.compactness),
        "pressure_over_rest_energy": effect.map(|effect| effect.pressure_ratio),
    }
}

pub fn diagnostics(found: Option<&Equilibrium>) -> Record {
    let checks = found.map(|found| found.diagnostics);
    record! {
        "iterations": checks.map(|checks| checks.iterations),
        "evaluations": checks.map(|checks| checks.evaluations),
        "mesh_points": checks.map(|checks| checks.mesh_points),
        "error_estimate": checks.map(|checks| checks.error_estimate),
        "mass_error": checks.map(|checks| checks.mass_error),
        "virial_error": checks.map(|checks| checks.virial_error),
        "seconds": checks.map(|checks| checks.seconds),
    }
}

/// Or their names with nulls, from the default.
pub fn response_fields(response: &Response) -> Record {
    let values = fields_of(Quantity::of_responses(), |quantity| {
        Some(quantity.estimate(response)?.value)
    });
    [values, mode_counts(response)].concat()
}

pub fn mode_counts(response: &Response) -> Record {
    record! {
        "unstable_modes_fixed_energy": response.unstable_modes_fixed_energy,
        "unstable_modes_fixed_pressure": response.unstable_modes_fixed_pressure,
    }
}

fn response_errors(response: &Response) -> Record {
    let error = |of: Option<Estimate>| of.map(|estimate| estimate.error);
    record! {
        "heat_capacity_error": error(response.heat_capacity),
        "bulk_modulus_error": error(response.bulk_modulus),
    }
}

/// The fields that `of` gives, each to be computed when it is needed.
fn of_response(found: &Arc<Equilibrium>, of: fn(&Response) -> Record) -> Record {
    let field = |(index, (name, _))| {
        let found = Arc::clone(found);
        (
            name,
            Value::later(move || of(found.kept_response()).swap_remove(index).1),
        )
    };
    of(&Response::default())
        .into_iter()
        .enumerate()
        .map(field)
        .collect()
}

/// Those that are computed only on demand, as far as they are wanted, or their names with nulls.
pub fn on_demand(
    found: Option<&Equilibrium>,
    wall: Wall,
    is_wanted: impl Fn(&str) -> bool,
) -> Record {
    let wanted = Quantity::on_demand().filter(|each| is_wanted(each.name()));
    fields_of(wanted, |each| each.with_wall(found?, wall))
}

/// All that JSON says of it.
pub fn in_full(found: &Equilibrium, sampling: Sampling, wall: Wall) -> Record {
    let shared = Arc::new(found.clone());
    let frequencies = |of: fn(&Equilibrium) -> Option<Vec<f64>>| {
        let found = Arc::clone(&shared);
        Value::later(move || of(&found).map(Value::list).into())
    };
    let profile = UnsampledProfile {
        equilibrium: Arc::clone(&shared),
        sampling,
        si_columns: Vec::new(),
    };
    let mut checks = diagnostics(Some(found));
    checks.extend(of_response(&shared, response_errors));
    let mut fields = scalars(Some(found));
    fields.extend(of_response(&shared, response_fields));
    fields.extend(record! {
        "squared_frequencies": frequencies(Equilibrium::squared_frequencies),
        "squared_frequencies_fixed_pressure": frequencies(Equilibrium::squared_frequencies_fixed_pressure),
        "diagnostics": checks,
        "profile": Value::Profile(profile),
    });
    fields.extend(Quantity::on_demand().map(|quantity| {
        let found = Arc::clone(&shared);
        (
            quantity.name(),
            Value::later(move || quantity.with_wall(&found, wall).into()),
        )
    }));
    fields
}

/// The names of [`profile_rows`], with nulls.
pub fn blank_profile_row(sampling: Sampling) -> Record {
    let number = record! { "equilibrium": Value::Null };
    [
        number,
        fields_of(sampling.quantities(), |_| None),
        scalars(None),
        response_fields(&Response::default()),
    ]
    .concat()
}

/// A row of CSV for each radius of the equilibrium with this index.
pub fn profile_rows(
    index: usize,
    found: &Equilibrium,
    sampling: Sampling,
) -> impl Iterator<Item = Record> {
    let own = [scalars(Some(found)), response_fields(&found.response())].concat();
    let row = move |at: Sample| {
        [
            record! { "equilibrium": index + 1 },
            fields_of(sampling.quantities(), |each| Some(each.at(found, &at))),
            own.clone(),
        ]
        .concat()
    };
    sampling.samples(found).into_iter().map(row)
}
