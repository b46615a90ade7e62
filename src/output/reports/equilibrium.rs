//! The fields of one equilibrium, in any report.

use crate::output::record::{Record, UnsampledProfile, Value, record};
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::profile::Sample;
use crate::sphere::response::{Estimate, Response};
use crate::sphere::units::{Units, Variable};

pub struct Scalar {
    pub name: &'static str,
    pub variable: Option<Variable>,
    pub of: fn(&Equilibrium) -> Option<f64>,
}

const fn scalar(
    name: &'static str,
    variable: Option<Variable>,
    of: fn(&Equilibrium) -> Option<f64>,
) -> Scalar {
    Scalar { name, variable, of }
}

pub const SCALARS: [Scalar; 13] = [
    scalar("xi_centre", Some(Variable::Density), |found| {
        Some(found.centre.xi)
    }),
    scalar("xi_wall", Some(Variable::Density), |found| {
        Some(found.wall.xi)
    }),
    scalar("p_centre", Some(Variable::Pressure), |found| {
        Some(found.centre.p)
    }),
    scalar("p_wall", Some(Variable::Pressure), |found| {
        Some(found.wall.p)
    }),
    scalar("phi_centre", Some(Variable::Potential), |found| {
        Some(found.centre.phi)
    }),
    scalar("phi_wall", Some(Variable::Potential), |found| {
        Some(found.wall.phi)
    }),
    scalar("eta_interface", Some(Variable::Radius), |found| {
        found.eta_interface
    }),
    scalar("liquid_mass_fraction", None, |found| {
        found.liquid_mass_fraction
    }),
    scalar("eta_metastable", Some(Variable::Radius), |found| {
        found.eta_metastable
    }),
    scalar("entropy_correction", Some(Variable::Entropy), |found| {
        Some(found.entropy_correction)
    }),
    scalar("gravitational_energy", Some(Variable::Energy), |found| {
        Some(found.gravitational_energy)
    }),
    scalar("energy", Some(Variable::Energy), |found| Some(found.energy)),
    scalar("free_energy", Some(Variable::Energy), |found| {
        Some(found.free_energy)
    }),
];

impl Scalar {
    pub fn in_units(&self, equilibrium: &Equilibrium, units: &Units) -> Option<f64> {
        Some(
            (self.of)(equilibrium)?
                * self
                    .variable
                    .map_or(1.0, |variable| units.of(variable).factor),
        )
    }
}

/// An equilibrium's scalars, or their names with nulls.
pub fn scalars(found: Option<&Equilibrium>) -> Record {
    let mut fields = record! {
        "kind": found.map(|found| found.kind.name()),
        "stability": found.map(|found| found.stability.name()),
        "unstable_modes": found.map(|found| found.unstable_modes),
    };
    fields.extend(
        SCALARS
            .iter()
            .map(|scalar| (scalar.name, found.and_then(scalar.of).into())),
    );
    fields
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
    let value = |of: Option<Estimate>| of.map(|estimate| estimate.value);
    record! {
        "heat_capacity": value(response.heat_capacity),
        "bulk_modulus": value(response.bulk_modulus),
        "unstable_modes_fixed_energy": response.unstable_modes_fixed_energy,
        "unstable_modes_fixed_pressure": response.unstable_modes_fixed_pressure,
    }
}

/// All that JSON says of it, with its profile at this many radii.
pub fn in_full(found: &Equilibrium, points: usize) -> Record {
    let response = found.response();
    let error = |of: Option<Estimate>| of.map(|estimate| estimate.error);
    let errors = record! {
        "heat_capacity_error": error(response.heat_capacity),
        "bulk_modulus_error": error(response.bulk_modulus),
    };
    let profile = UnsampledProfile {
        equilibrium: Box::new(found.clone()),
        points,
        si_factors: None,
    };
    let details = record! {
        "squared_frequencies": found.squared_frequencies().map(Value::list),
        "diagnostics": [diagnostics(Some(found)), errors].concat(),
        "profile": Value::Profile(profile),
    };
    [scalars(Some(found)), response_fields(&response), details].concat()
}

pub fn sample_fields(at: Option<&Sample>) -> Record {
    let [xi, p, phi, gamma] = at.map_or([f64::NAN; 4], Sample::quantities);
    record! { "eta": at.map(|at| at.eta), "xi": xi, "p": p, "phi": phi, "gamma": gamma }
}

/// The names of [`profile_rows`], with nulls.
pub fn blank_profile_row() -> Record {
    let number = record! { "equilibrium": Value::Null };
    [
        number,
        sample_fields(None),
        scalars(None),
        response_fields(&Response::default()),
    ]
    .concat()
}

/// A row of CSV for each radius of the equilibrium with this index.
pub fn profile_rows(
    index: usize,
    found: &Equilibrium,
    points: usize,
) -> impl Iterator<Item = Record> + use<> {
    let own = [scalars(Some(found)), response_fields(&found.response())].concat();
    let row = move |at: Sample| {
        [
            record! { "equilibrium": index + 1 },
            sample_fields(Some(&at)),
            own.clone(),
        ]
        .concat()
    };
    found.profile(points).into_iter().map(row)
}
