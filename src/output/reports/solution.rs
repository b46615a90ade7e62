//! The result of `solve`.

use super::report::{DIGITS, Report, Table, head_of, heading, rows};
use crate::figures::units::{Units, Variable};
use crate::output::columns::aligned;
use crate::output::record::{Record, UnsampledProfile, Value, names, record};
use crate::schemes::observer::count_equilibria;
use crate::schemes::options::Options;
use crate::schemes::solve::Solution;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::physical::Scenario;
use crate::sphere::profile::Sample;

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

fn squared_frequencies(found: &Equilibrium) -> Value {
    found.squared_frequencies().map(Value::list).into()
}

pub fn equilibria(solution: &Solution, points: usize) -> Value {
    Value::list(solution.equilibria.iter().map(|found| {
        let profile = UnsampledProfile {
            equilibrium: Box::new(found.clone()),
            points,
            si_factors: None,
        };
        let details = record! {
            "squared_frequencies": squared_frequencies(found),
            "diagnostics": diagnostics(Some(found)),
            "profile": Value::Profile(profile),
        };
        [scalars(Some(found)), details].concat()
    }))
}

fn sample_fields(at: Option<&Sample>) -> Record {
    let [xi, p, phi, gamma] = at.map_or([f64::NAN; 4], Sample::quantities);
    record! { "eta": at.map(|at| at.eta), "xi": xi, "p": p, "phi": phi, "gamma": gamma }
}

/// A row of CSV for one radius of the equilibrium with this index, or the header's names.
pub fn profile_row(index: usize, at: Option<&Sample>, found: Option<&Equilibrium>) -> Record {
    [
        record! { "equilibrium": index + 1 },
        sample_fields(at),
        scalars(found),
    ]
    .concat()
}

pub fn profile_rows(solution: &Solution, points: usize) -> impl Iterator<Item = Record> {
    let numbered = solution.equilibria.iter().enumerate();
    numbered.flat_map(move |(index, found)| {
        found
            .profile(points)
            .into_iter()
            .map(move |at| profile_row(index, Some(&at), Some(found)))
    })
}

pub struct SolutionReport<'a> {
    pub scenario: Scenario,
    pub options: &'a Options,
    pub solution: &'a Solution,
    pub units: Units,
    /// In the text.
    pub prints_profiles: bool,
}

impl Report for SolutionReport<'_> {
    fn json(&self) -> Record {
        let solution = self.solution;
        let gas_inside = solution.gas_inside.as_ref();
        let fields = record! {
            "scheme": solution.scheme.name(),
            "tol": self.options.tolerance,
            "complete": solution.complete,
            "notes": Value::list(solution.notes.iter().cloned()),
            "equilibria": equilibria(solution, self.options.points),
            "eta_interface_gas_inside": gas_inside.and_then(|found| found.eta_interface),
        };
        [head_of(&self.scenario, true), fields].concat()
    }

    fn table(&self) -> Table<'_> {
        Table::new(
            profile_row(0, None, None),
            profile_rows(self.solution, self.options.points),
        )
    }

    fn units(&self) -> Units {
        self.units
    }

    fn text(&self) -> String {
        let Solution {
            equilibria,
            scheme,
            notes,
            ..
        } = self.solution;
        let mut text = format!(
            "{}\n{} by {scheme}, tol {:e}\n",
            heading(&self.scenario, true),
            count_equilibria(equilibria.len()),
            self.options.tolerance
        );
        if !equilibria.is_empty() {
            text += &format!("\n{}", aligned(&self.side_by_side()));
        }
        text.extend(
            notes
                .iter()
                .enumerate()
                .map(|(index, note)| format!("{}{note}\n", if index == 0 { "\n" } else { "" })),
        );
        for (index, found) in equilibria
            .iter()
            .enumerate()
            .filter(|_| self.prints_profiles)
        {
            text += &format!(
                "\nProfile of #{}\n{}",
                index + 1,
                aligned(&self.profile(found))
            );
        }
        text
    }
}

impl SolutionReport<'_> {
    fn side_by_side(&self) -> Vec<Vec<String>> {
        let row = |name: String, cell: &dyn Fn(usize, &Equilibrium) -> String| {
            [name]
                .into_iter()
                .chain(
                    self.solution
                        .equilibria
                        .iter()
                        .enumerate()
                        .map(|(index, found)| cell(index, found)),
                )
                .collect()
        };
        let mut table = vec![
            row(String::new(), &|index, _| format!("#{}", index + 1)),
            row("kind".into(), &|_, found| found.kind.to_string()),
            row("stability".into(), &|_, found| found.stability.to_string()),
            row("unstable_modes".into(), &|_, found| {
                found.unstable_modes.to_string()
            }),
        ];
        // No more digits than the tolerance vouches for.
        let digits = (-self.options.tolerance.log10()).round().max(5.0) as usize;
        table.extend(SCALARS.iter().map(|scalar| {
            let name = scalar.variable.map_or(scalar.name.into(), |variable| {
                self.units.of(variable).label_for(scalar.name)
            });
            row(name, &|_, found| {
                Value::from(scalar.in_units(found, &self.units)).text(Some(digits))
            })
        }));
        table.extend(self.frequency_rows());
        for (k, name) in names(&diagnostics(None)).into_iter().enumerate() {
            table.push(row(name, &|_, found| {
                diagnostics(Some(found))[k].1.text(Some(2))
            }));
        }
        table
    }

    /// One for each mode.
    fn frequency_rows(&self) -> Vec<Vec<String>> {
        /// As many as [`Equilibrium::squared_frequencies`] vouches for.
        const FREQUENCY_DIGITS: usize = 6;
        let measure = self.units.of(Variable::SquaredFrequency);
        let spectra: Vec<Vec<f64>> = (self.solution.equilibria.iter())
            .map(|found| found.squared_frequencies().unwrap_or_default())
            .collect();
        let row = |mode: usize| {
            let name = measure.label_for(&format!("squared_frequency_{}", mode + 1));
            let cells = spectra.iter().map(|spectrum| {
                let value = spectrum.get(mode).map(|value| value * measure.factor);
                Value::from(value).text(Some(FREQUENCY_DIGITS))
            });
            [name].into_iter().chain(cells).collect()
        };
        let most_modes = spectra.iter().map(Vec::len).max().unwrap_or(0);
        (0..most_modes).map(row).collect()
    }

    fn profile(&self, found: &Equilibrium) -> Vec<Vec<String>> {
        let measures = [
            Variable::Radius,
            Variable::Density,
            Variable::Pressure,
            Variable::Potential,
            Variable::Field,
        ]
        .map(|variable| self.units.of(variable));
        let scaled = |at: Sample| {
            let [eta, xi, p, phi, gamma] = measures.map(|measure| measure.factor);
            sample_fields(Some(&Sample {
                eta: at.eta * eta,
                xi: at.xi * xi,
                p: at.p * p,
                phi: at.phi * phi,
                gamma: at.gamma * gamma,
            }))
        };
        let mut table = rows(
            &found
                .profile(self.options.points)
                .into_iter()
                .map(scaled)
                .collect::<Vec<_>>(),
            DIGITS - 3,
        );
        table[0]
            .iter_mut()
            .zip(measures)
            .for_each(|(name, measure)| *name = measure.label_for(name));
        table
    }
}
