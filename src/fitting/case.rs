//! A fitted sphere as a case, which every other command can take, and the verdict on it.

use super::model::{Model, Trial};
use super::name::Name;
use super::observation::Seen;
use super::shown::Shown;
use crate::error::Error;
use crate::fluid::Fluid;
use crate::input::given::GivenGas;
use crate::input::given_background::written_shape;
use crate::input::key::Key;
use crate::input::partial_case::{Need, PartialCase};
use crate::schemes::options::Options;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::held::{Held, Standing};
use crate::stated::scenario::Scenario;
use crate::text::number::{exact, rounded};
use crate::thermodynamics::solving::solve_stated;

/// A case, and the one of its equilibria that is meant.
#[derive(Clone)]
pub struct Solved {
    pub scenario: Scenario,
    pub equilibrium: Equilibrium,
    /// At fixed pressure.
    pub verdict: Standing,
}

impl Model {
    /// Whether the fit gives the sphere in real units.
    pub fn is_real(&self) -> bool {
        let is_known = |name| self.unknowns.known.contains(&name);
        self.data.seen != Seen::PureDensity
            && is_known(Name::CentralDensity)
            && is_known(Name::SoundSpeed)
    }

    pub fn scenario(&self, trial: &Trial) -> Result<Scenario, Error> {
        /// Few enough for a case file to keep each value in its own unit.
        const DIGITS: usize = 12;

        let shown = Shown::new(&self.data, self.units, trial.gas, |name| {
            Some(trial.sphere.value(name))
        });
        let written = |key: Key, name: Name, value: f64| {
            let unit = shown.unit(name);
            let text = format!(
                "{} {}",
                exact(rounded(value / unit.size, DIGITS)),
                unit.symbol
            );
            (key, text.trim_end().to_string())
        };
        let with = |key: Key, name: Name| written(key, name, trial.value(name));
        let mut entries = PartialCase::entries_of(self.substance);
        if self.is_real() {
            entries.extend(GivenGas::entries(&trial.gas, self.substance));
            entries.extend([
                match trial.gas.is_known {
                    true => with(Key::Temperature, Name::Temperature),
                    false => with(Key::SoundSpeed, Name::SoundSpeed),
                },
                with(Key::CentralDensity, Name::CentralDensity),
                with(Key::Radius, Name::Radius),
            ]);
        } else if self.substance == Fluid::PERFECT.substance {
            entries.push(with(Key::EmdenRadius, Name::EmdenRadius));
        } else {
            let fluid = self.fluid_in_numbers(&trial.values)?;
            entries.extend([
                Key::Alpha.with(fluid.alpha),
                Key::Beta.with(fluid.beta),
                with(Key::N, Name::N),
            ]);
        }
        if let Some(own) = trial.felt {
            entries.extend([
                (Key::Background, written_shape(&own.shape)),
                written(Key::BackgroundMass, Name::BackgroundMass, own.mass),
                written(Key::BackgroundRadius, Name::BackgroundRadius, own.radius),
            ]);
        }
        let scenario =
            PartialCase::of_entries(entries)?.resolve_over(&PartialCase::default(), Need::Row)?;
        let scenario = Scenario {
            typed: self.units.over(scenario.typed),
            ..scenario
        };
        Ok(if self.data.seen.shows_wall() {
            scenario.holding(Held::Pressure)
        } else {
            scenario
        })
    }

    /// By the ordinary search, which so also checks that the trial is an equilibrium.
    pub fn solved(&self, trial: &Trial) -> Option<Solved> {
        /// Beside a fold, the rounding of N moves a centre by its square root.
        const SAME_CENTRE: f64 = 1e-3;

        let scenario = self.scenario(trial).ok()?;
        let solution = solve_stated(&scenario, &Options::default()).ok()?;
        let centre =
            trial.sphere.value(Name::CentralDensity) / trial.sphere.value(Name::MeanDensity);
        let distance = |own: &Equilibrium| (own.centre.xi / centre).ln().abs();
        let nearest = solution
            .equilibria
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        let found = nearest.filter(|own| distance(own) < SAME_CENTRE)?;
        Some(Solved {
            scenario,
            verdict: solution.standing(found, Held::Pressure),
            equilibrium: found.clone(),
        })
    }
}
