//! A case with all that its user knows of it.

use super::physical::{Physical, RealBackground};
use super::relativity::Relativity;
use super::size::{Heat, Size, Statement};
use crate::error::Error;
use crate::fluid::{Model, roughness};
use crate::sphere::case::{Case, Factors};
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::held::Held;
use crate::sphere::observed::free_fall_time;
use crate::sphere::whole::Fixed;
use crate::text::number::brief;
use crate::text::units::shown::{Measured, ShownUnits};
use crate::text::units::{GivenEnergy, GivenPressure};

/// A case, and what it is in real units if that is known.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scenario {
    pub case: Case,
    pub physical: Option<Physical>,
    pub statement: Option<Statement>,
    /// A real sphere's, which stays as it is when that sphere changes. The case has it in pure numbers.
    pub background: Option<RealBackground>,
    /// With this the sphere finds its own radius, and the case gives only its mass and temperature.
    pub wall_pressure: Option<GivenPressure>,
    /// With this the sphere finds its own temperature, and the case gives only its mass and volume.
    pub energy: Option<GivenEnergy>,
    /// Over the mean density. With this, too, the sphere finds its own temperature.
    pub wall_density: Option<f64>,
    /// What its user said is held fixed. See [`Scenario::held`].
    pub fixed: Option<Held>,
    /// The units that its user typed.
    pub typed: ShownUnits,
}

impl From<Case> for Scenario {
    fn from(case: Case) -> Self {
        Self {
            case,
            physical: None,
            statement: None,
            background: None,
            wall_pressure: None,
            energy: None,
            wall_density: None,
            fixed: None,
            typed: ShownUnits::default(),
        }
    }
}

impl Scenario {
    /// What is held fixed, which decides the verdict on each equilibrium.
    pub fn held(&self) -> Held {
        let own = self.fixed.filter(|_| !self.has_own_surroundings());
        own.unwrap_or(self.usual_held())
    }

    /// Whether a given pressure or energy leaves no choice of what is held fixed.
    pub fn has_own_surroundings(&self) -> bool {
        self.wall_pressure.is_some() || self.energy.is_some()
    }

    /// Otherwise each equilibrium has its own volume or temperature, and so is a case of its own.
    pub fn is_one_case(&self) -> bool {
        !self.has_own_surroundings() && self.wall_density.is_none()
    }

    /// A sphere that is known by its shape or by the pressure around it is a cloud, with no box.
    pub fn usual_held(&self) -> Held {
        let is_cloud = self.statement.is_some_and(|Statement { size, .. }| {
            size.shape().is_some() || size.wall_pressure.is_some()
        });
        match is_cloud || self.wall_pressure.is_some() {
            _ if self.energy.is_some() => Held::Energy,
            true => Held::Pressure,
            false => Held::Temperature,
        }
    }

    pub fn holding(self, held: Held) -> Self {
        Self {
            fixed: (held != self.usual_held()).then_some(held),
            ..self
        }
    }

    /// Another case of the same gas. The gas is dropped if no temperature and density give that
    /// case. If both have a background, a real one stays.
    pub fn with_case(&self, mut case: Case) -> Self {
        let physical = self.physical.and_then(|physical| physical.following(&case));
        let background = (physical.zip(case.background)).map(|(physical, pure)| {
            let real = (self.background).unwrap_or(RealBackground::of(pure, &physical, case.n));
            if case.n > 0.0 && case != self.case {
                case.background = Some(real.around(&physical, case.n));
            }
            real
        });
        // Under another model a mass and a radius give the same sphere, but a centre does not.
        let is_same_sphere = |own: &Statement| {
            let fluid = physical.and_then(|physical| physical.fluid(case.fluid.substance).ok());
            own.size.is_plain()
                && (physical, case.n, fluid) == (self.physical, self.case.n, Some(case.fluid))
        };
        Self {
            case,
            physical,
            background,
            statement: (self.statement).filter(|own| case == self.case || is_same_sphere(own)),
            wall_pressure: self
                .wall_pressure
                .filter(|_| physical.is_some() == self.physical.is_some()),
            energy: (self.energy).filter(|own| physical.is_some() || !own.has_unit()),
            ..*self
        }
        .holding(self.held())
    }

    /// Itself, unless its background is out of range for its case.
    pub fn checked(self) -> Result<Self, Error> {
        match self.case.background {
            Some(_) if self.case.n == 0.0 => Err(Error::out_of_range(
                "N",
                0.0,
                "more than 0 in a background, whose mass and radius are compared with the sphere's",
            )),
            own => self.case.within(own).and(Ok(self)),
        }
    }

    /// Such as ", in a Plummer background", or nothing.
    pub fn where_it_lies(&self) -> String {
        (self.case.background).map_or(String::new(), |own| format!(", in {}", own.kind_in_words()))
    }

    /// The same with its real mass and radius.
    fn in_real_background(&self, units: ShownUnits) -> String {
        self.background
            .map_or(String::new(), |RealBackground(own)| {
                let amount = |measured, value| units.of(measured).amount(value, f64::NAN, 6);
                let (mass, radius) = (
                    amount(Measured::Mass, own.mass),
                    amount(Measured::Length, own.radius),
                );
                format!(", in {}", own.in_words(&mass, &radius))
            })
    }

    /// The same sphere, heated and let out, under the same pressure if it is held by one.
    pub fn changed(&self, factors: Factors) -> Self {
        Self {
            case: self.case.changed(factors),
            physical: self.physical.map(|physical| physical.changed(factors)),
            statement: self.statement.filter(|_| factors == Factors::NONE),
            wall_pressure: self.wall_pressure.map(|pressure| match pressure {
                GivenPressure::Pure(pure) => {
                    GivenPressure::Pure(pure * factors.volume / factors.temperature)
                }
                pascals => pascals,
            }),
            energy: self.energy.filter(|_| factors == Factors::NONE),
            wall_density: self.wall_density.filter(|_| factors == Factors::NONE),
            ..*self
        }
        .holding(self.held())
    }

    /// The case's own rigid sphere at its own temperature, with no given pressure, energy or wall density.
    pub fn in_its_box(&self) -> Self {
        match self.is_one_case() {
            true => *self,
            false => self.under(None),
        }
    }

    /// The same case under this pressure. Only two of its radius, mass and density still state it.
    pub fn under(&self, wall_pressure: Option<GivenPressure>) -> Self {
        let restated = |own: Statement| Statement {
            size: Size {
                wall_pressure,
                wall_density: None,
                ..own.size
            },
            heat: match own.heat {
                Heat::Follows => Heat::Temperature,
                given => given,
            },
            ..own
        };
        Self {
            statement: match wall_pressure.or(self.wall_pressure).is_some()
                || self.wall_density.is_some()
            {
                true => (self.statement.filter(|own| own.size.is_plain())).map(restated),
                false => self.statement,
            },
            wall_pressure,
            energy: None,
            wall_density: None,
            ..*self
        }
        .holding(wall_pressure.map_or(self.held(), |_| Held::Pressure))
    }

    /// What decides its equilibria in place of its volume or its temperature, if anything does.
    pub fn fixed_value(&self) -> Option<Fixed> {
        let n = self.case.n;
        let energy = self.energy.and_then(|given| {
            let joules = match given {
                GivenEnergy::Pure(pure) => return Some(pure),
                GivenEnergy::Joules(joules) => joules,
                GivenEnergy::JoulesPerKilogram(each) => each * self.physical?.mass(n),
            };
            Some(joules / self.physical?.binding_energy(n))
        });
        (self.held_pressure().map(Fixed::Pressure))
            .or(energy.map(Fixed::Energy))
            .or(self.wall_density.map(Fixed::WallDensity))
    }

    /// Over the case's ρ̄RT.
    pub fn held_pressure(&self) -> Option<f64> {
        match self.wall_pressure? {
            GivenPressure::Pure(pure) => Some(pure),
            GivenPressure::Pascals(pascals) => Some(pascals / self.physical?.pressure()),
        }
    }

    /// Of this case's equilibria, the index of the one that was described by its centre.
    pub fn described(&self, equilibria: &[Equilibrium]) -> Option<usize> {
        /// Beside a fold, the rounding of N moves a centre by its square root, or at a cusp by its
        /// cube root.
        const FURTHEST: f64 = 1e-3;
        let centre = self.statement.filter(|_| self.is_one_case())?.centre?;
        let distances = equilibria.iter().map(|found| {
            (
                found.kind != centre.kind,
                (found.centre.xi / centre.xi).ln().abs(),
            )
        });
        let near = distances
            .enumerate()
            .filter(|(_, (_, distance))| *distance <= FURTHEST);
        let nearest = near.min_by(|(_, a), (_, b)| a.0.cmp(&b.0).then(a.1.total_cmp(&b.1)));
        nearest.map(|(index, _)| index)
    }

    /// Those that its user typed, and for the rest those that suit its size.
    pub fn own_units(&self) -> ShownUnits {
        let Some(physical) = self.physical else {
            return self.typed;
        };
        // Without gravity it has no size, but its curves against N have.
        let n = if self.case.n > 0.0 { self.case.n } else { 1.0 };
        let units = (self.typed).suiting(
            physical.radius(n),
            physical.mass(n),
            physical.pressure(),
            physical.crossing_time(n) * free_fall_time(n),
        );
        match physical.gas.counted().is_nan() {
            true => units.without_counts(),
            false => units,
        }
    }

    /// The model and its numbers. A real mass under a pressure, or with a given wall density, has
    /// other numbers in each equilibrium.
    pub fn title(&self) -> String {
        match self.physical.is_some()
            && (self.wall_pressure.is_some() || self.wall_density.is_some())
        {
            true => self.case.fluid.substance.title(),
            false => self.case.to_string(),
        }
    }

    /// Such as "2 M☉ of a perfect gas (2.33 u) at 16 K, within 12500 AU". Under a pressure each
    /// equilibrium has its own radius, and without gravity the sphere has no size.
    pub fn sphere_in_words(&self, units: ShownUnits, digits: usize) -> Option<String> {
        let physical = self.physical?;
        let (n, counted) = (self.case.n, physical.gas.counted());
        let amount = |measured, value| units.of(measured).amount(value, counted, digits);
        let gas = match (physical.gas.name, self.case.fluid.model()) {
            (Some(name), _) => name.into(),
            _ if !physical.gas.is_known => "a perfect gas".into(),
            (None, Model::Perfect) => format!("a perfect gas ({})", physical.gas.mass_in_words(6)),
            (None, Model::Fermi) => format!("fermions ({})", physical.gas.mass_in_words(6)),
            (None, _) => format!("a gas ({})", physical.gas.mass_in_words(6)),
        };
        let gas = match physical.heat() {
            _ if self.wall_density.is_some() => gas,
            (_, measured @ Measured::Temperature, value) => {
                format!("{gas} at {}", amount(measured, value))
            }
            (name, measured, value) => {
                format!("{gas} with a {name} of {}", amount(measured, value))
            }
        };
        let mass = amount(Measured::Mass, physical.mass(n));
        Some(match self.wall_pressure {
            _ if n == 0.0 => format!("{gas} and {}", amount(Measured::Density, physical.density)),
            Some(_) => format!("{mass} of {gas}"),
            None => format!(
                "{mass} of {gas}, within {}",
                amount(Measured::Length, physical.radius(n))
            ),
        })
    }

    /// The same with its mean density.
    pub fn describe_physical(&self, units: ShownUnits) -> Option<String> {
        let (physical, words) = self.physical.zip(self.sphere_in_words(units, 6))?;
        let density =
            units
                .of(Measured::Density)
                .amount(physical.density, physical.gas.counted(), 6);
        Some(
            match self.case.n == 0.0 || self.wall_pressure.is_some() {
                true => words,
                false => format!("{words}, with a mean density of {density}"),
            } + &self.in_real_background(units),
        )
    }

    /// Everything that a figure's caption must say.
    pub fn caption(&self, units: ShownUnits) -> String {
        match self.describe_physical(units) {
            Some(physical) => {
                Vec::from_iter([self.title(), physical].into_iter().chain(self.caveat())).join("; ")
            }
            None => self.case.to_string(),
        }
    }

    /// Unless the real gas is known to be monatomic, or there is none.
    pub fn heat_caveat(&self) -> Option<&'static str> {
        let is_degenerate = self.case.fluid.model().is_degenerate();
        let is_noble = self
            .physical?
            .gas
            .listing()
            .is_some_and(|listed| listed.is_monatomic());
        (!is_degenerate && !is_noble && self.physical?.gas.is_known).then_some(
            "Energies and heat capacities leave out a molecule's rotation and vibration.",
        )
    }

    /// Under a pressure, the case's own radius means nothing.
    fn relativity(&self) -> Option<Relativity> {
        let at_wall = Relativity::at_wall(&self.case, &self.physical?).notable();
        at_wall.filter(|_| self.wall_pressure.is_none())
    }

    /// How rough the model is for the real gas, if there is one. Relativity matters more than that.
    pub fn caveat(&self) -> Option<String> {
        let physical = self.physical?;
        Some(match self.relativity() {
            Some(effect) => format!(
                "The model leaves out relativity, but 2Gm/(ac²) is {} for this sphere",
                brief(effect.compactness, 3)
            ),
            None => roughness::caveat(
                &physical.gas.known()?,
                self.case.fluid.substance,
                physical.temperature,
            ),
        })
    }

    /// The caveat, unless it says only what anyone knows who picks a perfect gas or free fermions.
    pub fn pressing_caveat(&self) -> Option<String> {
        let is_idealised =
            self.physical?.gas.name.is_none() && !self.case.fluid.model().has_attraction();
        self.caveat()
            .filter(|_| !is_idealised || self.relativity().is_some())
    }
}

/// A case that stays on a chart beside another.
#[cfg(feature = "cli")]
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Pinned {
    pub scenario: Scenario,
    /// Counted from 0. `None` leaves it to the chart.
    pub equilibrium: Option<usize>,
}
