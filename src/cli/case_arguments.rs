//! The flags that say which case is meant.

use std::path::PathBuf;

use clap::Args;

use super::exit::{Stop, say_ignored};
use super::output::{OutputArguments, write_file};
use super::overlap;
use super::plot::PlotArguments;
use crate::error::Error;
use crate::fluid::{Model, Size, Substance};
use crate::input::case_file;
use crate::input::key::Key;
use crate::input::partial_case::{Need, PartialCase};
use crate::input::settings::Settings;
use crate::literature::presets::Preset;
use crate::schemes::options::Options;
use crate::sphere::physical::Scenario;
use crate::text::units::Dimension;

/// Values are read as text, so that flags, files and forms all share one reader.
#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Case")]
pub struct CaseArguments {
    /// A TOML case file; flags override it
    #[arg(value_name = "FILE", conflicts_with = "preset")]
    pub file: Option<PathBuf>,
    /// A case from the papers, such as paper or stahl; an unknown name lists them
    #[arg(long, value_name = "NAME")]
    preset: Option<String>,
    #[command(flatten)]
    substance: SubstanceArguments,
    /// The attraction, from 0 up to where T/Tc = 0.05
    #[arg(long, allow_hyphen_values = true)]
    alpha: Option<String>,
    /// The molecules' size: 0, or 1e-9 to 0.99. For the Fermi gas its degeneracy, up to 1000
    #[arg(long, allow_hyphen_values = true)]
    beta: Option<String>,
    /// Gm/(aRT), from 0 to 1000
    #[arg(short = 'N', long, value_name = "N", allow_hyphen_values = true)]
    gravitational_number: Option<String>,
    /// Also write the case to a TOML file
    #[arg(long, value_name = "FILE")]
    save_case: Option<PathBuf>,
    #[command(flatten)]
    real: RealArguments,
}

#[derive(Args, Default, PartialEq)]
pub struct SubstanceArguments {
    #[arg(long, help = models_in_words())]
    model: Option<String>,
    /// Peng-Robinson's acentric factor, from -0.4 to 0.45 [default: the listed gas's, or 0]
    #[arg(long, value_name = "OMEGA", allow_hyphen_values = true)]
    acentric: Option<String>,
    /// Your own fluid: its residual Helmholtz energy over RT, in y = beta*xi and t = alpha/beta,
    /// such as '-ln(1 - y) - t^1.5*ln(1 + y)'
    #[arg(long, value_name = "FORMULA", allow_hyphen_values = true)]
    helmholtz: Option<String>,
}

fn models_in_words() -> String {
    let names = |model: &Model| match model.description().names {
        [name, short, ..] if short.len() <= 3 => format!("{name} ({short})"),
        _ => model.name().into(),
    };
    let all: Vec<String> = Model::ALL.iter().map(names).collect();
    format!("{} [default: {}]", all.join(", "), Model::default())
}

impl SubstanceArguments {
    fn flags(&self) -> [(Key, &Option<String>); 3] {
        [
            (Key::Model, &self.model),
            (Key::Acentric, &self.acentric),
            (Key::Helmholtz, &self.helmholtz),
        ]
    }

    fn name_what_is_unused(&self, substance: Substance) {
        if self.acentric.is_some() && substance.acentric().is_none() {
            say_ignored("--acentric", "without --model peng-robinson");
        }
    }

    pub fn resolve(&self) -> Result<Substance, Error> {
        let given = partial(&self.flags())?;
        given.check()?;
        let substance = given.substance_over(&PartialCase::default())?;
        self.name_what_is_unused(substance);
        Ok(substance)
    }
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Case in real units")]
struct RealArguments {
    /// A name or a formula, such as helium or SO2
    #[arg(long)]
    gas: Option<String>,
    /// Such as 4.5K or "20 C"
    #[arg(long, allow_hyphen_values = true)]
    temperature: Option<String>,
    /// Such as 60km; give two of radius, mass and density
    #[arg(long, allow_hyphen_values = true)]
    radius: Option<String>,
    /// Such as 1Msun
    #[arg(long, allow_hyphen_values = true)]
    mass: Option<String>,
    /// The mean density, such as "10 kg/m3"
    #[arg(long, allow_hyphen_values = true)]
    density: Option<String>,
    /// Of your own gas, such as "4.003 g/mol"
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    molar_mass: Option<String>,
    /// Of your own gas, such as "0.0346 bar L2/mol2"
    #[arg(long, value_name = "A", allow_hyphen_values = true)]
    vdw_a: Option<String>,
    /// Of your own gas, such as "0.0237 L/mol"
    #[arg(long, value_name = "B", allow_hyphen_values = true)]
    vdw_b: Option<String>,
    /// Of your own gas, in place of a and b, such as 647.1K
    #[arg(long, value_name = "TC", allow_hyphen_values = true)]
    critical_temperature: Option<String>,
    /// Of your own gas, such as 22.06MPa
    #[arg(long, value_name = "PC", allow_hyphen_values = true)]
    critical_pressure: Option<String>,
    /// In place of the molar mass, such as 1.0087u or 50keV
    #[arg(long, value_name = "M", allow_hyphen_values = true)]
    particle_mass: Option<String>,
    /// Of the Fermi gas's particles [default: 2]
    #[arg(long, value_name = "G", allow_hyphen_values = true)]
    spin_states: Option<String>,
}

#[derive(Args, Default, PartialEq)]
#[command(next_help_heading = "Solver")]
pub struct SolverArguments {
    /// p-shooting, p-bvp, m1-shooting, m1-bvp or m2 [default: p-shooting]
    #[arg(long)]
    pub scheme: Option<String>,
    /// The accuracy, from 1e-13 to 1e-3 [default: 1e-10]
    #[arg(long, allow_hyphen_values = true)]
    pub tol: Option<String>,
}

fn partial(flags: &[(Key, &Option<String>)]) -> Result<PartialCase, Error> {
    let mut partial = PartialCase::default();
    flags
        .iter()
        .try_for_each(|(key, text)| text.iter().try_for_each(|text| partial.set(*key, text)))?;
    Ok(partial)
}

impl SolverArguments {
    pub fn over(&self, fallback: Options) -> Result<Options, Error> {
        Ok(partial(&[(Key::Scheme, &self.scheme), (Key::Tolerance, &self.tol)])?.options(fallback))
    }
}

impl CaseArguments {
    /// The case that the flags give, over the file or preset, or else over `base`.
    pub fn resolve_over(
        &self,
        base: PartialCase,
        need: Need,
        solver: &SolverArguments,
        fallback: Options,
    ) -> Result<(Scenario, Options), Stop> {
        let real = &self.real;
        let quantity = Key::Quantity;
        let own = [
            (Key::Alpha, &self.alpha),
            (Key::Beta, &self.beta),
            (Key::N, &self.gravitational_number),
            (Key::Gas, &real.gas),
            (quantity(Dimension::Temperature), &real.temperature),
            (quantity(Dimension::Length), &real.radius),
            (quantity(Dimension::Mass), &real.mass),
            (quantity(Dimension::Density), &real.density),
            (quantity(Dimension::MolarMass), &real.molar_mass),
            (quantity(Dimension::Attraction), &real.vdw_a),
            (quantity(Dimension::Covolume), &real.vdw_b),
            (
                quantity(Dimension::CriticalTemperature),
                &real.critical_temperature,
            ),
            (
                quantity(Dimension::CriticalPressure),
                &real.critical_pressure,
            ),
            (quantity(Dimension::ParticleMass), &real.particle_mass),
            (Key::SpinStates, &real.spin_states),
        ];
        let flags = partial(&[&self.substance.flags()[..], &own].concat())?;
        let lower = match (&self.file, &self.preset) {
            (Some(path), _) => case_file::read(path)?,
            (_, Some(name)) => Preset::named(name)?.case()?.into(),
            _ => base,
        };
        let scenario = flags.resolve_over(&lower, need)?;
        let options = solver.over(lower.options(fallback))?;
        self.name_what_is_unused(&scenario, need);
        if self.file.is_some() && lower.gives_acentric() && scenario.case.fluid.acentric().is_none()
        {
            say_ignored("the case file's acentric", "without model peng-robinson");
        }
        if let Some(path) = &self.save_case {
            write_file(path, &case_file::write(&scenario, &options))?;
        }
        Ok((scenario, options))
    }

    fn name_what_is_unused(&self, scenario: &Scenario, need: Need) {
        let real = &self.real;
        let name = |flags: &[(&str, &Option<String>)], why: &str| {
            flags
                .iter()
                .filter(|(_, value)| value.is_some())
                .for_each(|(flag, _)| say_ignored(flag, why));
        };
        let model = scenario.case.fluid.model();
        self.substance
            .name_what_is_unused(scenario.case.fluid.substance);
        if !model.has_attraction() {
            let constants = [
                ("--vdw-a", &real.vdw_a),
                ("--vdw-b", &real.vdw_b),
                ("--critical-temperature", &real.critical_temperature),
                ("--critical-pressure", &real.critical_pressure),
            ];
            name(&constants, &format!("on the {}", model.title()));
        }
        if model.description().size != Size::Degeneracy {
            name(
                &[("--spin-states", &real.spin_states)],
                "without --model fermi",
            );
        }
        if real.molar_mass.is_some() && real.vdw_a.is_some() && real.vdw_b.is_some() {
            name(
                &[("--gas", &real.gas)],
                "when its molar mass, a and b are all given",
            );
        }
        if need == Need::Fluid && self.save_case.is_none() {
            let why = "on this command, whose result is the same for a sphere of any size";
            name(&[("-N", &self.gravitational_number)], why);
            // Together they give the density.
            if real.radius.is_none() || real.mass.is_none() {
                name(&[("--radius", &real.radius), ("--mass", &real.mass)], why);
            }
        }
    }

    pub fn preset(&self) -> Option<Preset> {
        Preset::named(self.preset.as_deref()?).ok()
    }

    /// `--save-case` may replace the case file: that is how a case is changed.
    pub fn check_files(&self, output: &OutputArguments, plot: &PlotArguments) -> Result<(), Error> {
        overlap::check(self.file.as_deref(), &[output.path(), plot.path()])?;
        overlap::check([], &[output.path(), plot.path(), self.save_case.as_deref()])
    }

    pub fn case(&self, solver: &SolverArguments) -> Result<(Scenario, Options), Stop> {
        self.resolve_over(
            PartialCase::default(),
            Need::Case,
            solver,
            Settings::load()?.options,
        )
    }

    pub fn fluid(&self) -> Result<Scenario, Stop> {
        Ok(self
            .resolve_over(
                PartialCase::default(),
                Need::Fluid,
                &SolverArguments::default(),
                Options::default(),
            )?
            .0)
    }
}

/// A number in a flag of a command's own.
pub fn number(text: &str) -> Result<f64, Error> {
    crate::text::number::parse(text, f64::INFINITY).map_err(Error::Input)
}
