//! From a size as it was given to the mean density and N.

use crate::error::Error;
use crate::fluid::gas::Gas;
use crate::fluid::{Fluid, Substance};
use crate::search::outwards::{Cutout, Extent, Refusal, cut_out};
use crate::sphere::medium::Medium;
use crate::stated::physical::{Physical, RealBackground, UNIT_SPHERE, radius_of};
use crate::stated::size::{Centre, Size};
use crate::text::bound::Bound;
use crate::text::number::brief;
use crate::text::units::shown::{Measured, ShownUnits};
use crate::text::units::{Dimension, GivenPressure};

/// A real gas at a temperature.
pub struct Matter {
    pub gas: Gas,
    pub substance: Substance,
    pub temperature: f64,
    pub background: Option<RealBackground>,
    /// For messages.
    pub units: ShownUnits,
}

pub struct Sizing {
    pub physical: Physical,
    /// `None` if only the mean density is given.
    pub n: Option<f64>,
    pub centre: Option<Centre>,
}

fn centre_of(sphere: &Cutout) -> Centre {
    Centre {
        kind: sphere.kind,
        xi: sphere.mean_density.recip(),
    }
}

/// The perfect gas has no scale, so its contrast or its Emden radius gives N by itself.
pub fn of_shape(size: &Size, fluid: &Fluid) -> Result<(Cutout, Centre), Error> {
    let (extent, name, target) = match size.contrast {
        Some(contrast) => (Extent::Contrast, "contrast", contrast),
        None => (
            Extent::EmdenRadius,
            "Emden radius",
            size.emden_radius.unwrap_or(0.0),
        ),
    };
    if fluid.alpha != 0.0 || fluid.beta != 0.0 {
        return Err(only_for_perfect_gas(&format!("the {name}")));
    }
    let sphere = cut_out(Medium::alone(*fluid), extent, target)
        .map_err(|refusal| explained(refusal, name, &brief(target, 6), Bound::text))?;
    let centre = centre_of(&sphere);
    Ok((sphere, centre))
}

pub fn only_for_perfect_gas(name: &str) -> Error {
    Error::Input(format!(
        "{name} stands for N only in the model 'perfect'. For any other, give it with a real gas, its temperature and its central density"
    ))
}

/// `limit` writes a value of the extent as its user would.
fn explained(
    refusal: Refusal,
    name: &str,
    given: &str,
    limit: impl Fn(Bound, f64) -> String,
) -> Error {
    let outwards = match name == Dimension::Pressure.name() {
        true => Bound::Most,
        false => Bound::Least,
    };
    let bound = |side: Bound, value| format!("{} {}", side.words(), limit(side, value));
    let bound = match refusal {
        Refusal::Failed(failure) => return failure.into(),
        Refusal::BetweenSpinodals(..) => "of a centre that is not between the spinodals".into(),
        // A radius or a mass starts from nothing.
        Refusal::TooSmall(at_centre) if at_centre.abs() < 1e-30 => "more than 0".into(),
        Refusal::TooSmall(at_centre) => {
            format!(
                "{}, just past its value at the centre",
                bound(outwards, at_centre)
            )
        }
        Refusal::TooLarge(furthest, cause) => format!(
            "{} with this centre, since beyond that {cause}",
            bound(outwards.opposite(), furthest)
        ),
        Refusal::InJump([liquid, gas]) => format!(
            "{} or {} with this centre, since the density jumps at the liquid's surface",
            bound(Bound::Most, liquid),
            bound(Bound::Least, gas)
        ),
    };
    Error::Input(format!(
        "{name} = {given} is out of range: it must be {bound}"
    ))
}

impl Matter {
    pub fn at(&self, density: f64) -> Physical {
        Physical {
            gas: self.gas,
            temperature: self.temperature,
            density,
        }
    }

    pub fn amount(&self, measured: Measured, value: f64) -> String {
        self.units.of(measured).amount(value, self.gas.counted(), 6)
    }

    pub fn bound(&self, measured: Measured, value: f64, side: Bound) -> String {
        let unit = self.units.of(measured);
        unit.bound(value, self.gas.counted(), side)
    }

    fn beta_per_density(&self) -> f64 {
        match self.substance.model.has_parameters() {
            true => self.at(1.0).beta(self.substance),
            false => 0.0,
        }
    }

    /// The nearest density whose β is well inside the accepted range.
    fn accepted(&self, density: f64) -> f64 {
        let least_beta = self.substance.model.description().size.least_beta();
        match self.beta_per_density() {
            0.0 => density,
            size => density.clamp(10.0 * least_beta / size, 0.5 / size),
        }
    }

    /// `may_be_held` says whether a mass and a wall pressure are enough.
    pub fn sized(&self, size: &Size, may_be_held: bool) -> Result<Sizing, Error> {
        let pressure = match size.wall_pressure {
            Some(GivenPressure::Pure(value)) => Some(Dimension::Pressure.parse(&brief(value, 15))?),
            given => given.map(GivenPressure::number),
        };
        let [density, central] = [size.density, size.central_density].map(|given| {
            given
                .map(|given| given.in_si(self.gas.counted()))
                .transpose()
        });
        if let Some(central) = central? {
            let sphere = self.cut_out(central, size, pressure)?;
            return Ok(Sizing {
                physical: self.at(central * sphere.mean_density),
                n: Some(sphere.n()),
                centre: Some(centre_of(&sphere)),
            });
        }
        if size.shape().is_some() {
            return self.with_shape(size, density?, pressure);
        }
        let (density, radius) = match (size.radius, size.mass, density?, pressure) {
            (radius, None, Some(density), _) => (density, radius),
            (Some(radius), Some(mass), None, _) => (
                Dimension::Density.check(mass / (UNIT_SPHERE * radius.powi(3)))?,
                Some(radius),
            ),
            (None, Some(mass), Some(density), _) => (density, Some(radius_of(mass, density))),
            (None, Some(mass), None, Some(pressure)) if may_be_held => {
                let density = self.any_density(mass, pressure);
                (density, Some(radius_of(mass, density)))
            }
            (None, Some(_), None, Some(_)) => {
                return Err(Error::Input("a mass and a wall pressure can have several radii, which 'solve' lists. This command needs one: give the radius or the mean density".into()));
            }
            _ => {
                return Err(Error::Input(format!(
                    "give two of radius, mass and density, not {}. A central density and a radius, or a mass and a wall pressure, will also do",
                    size.scales()
                )));
            }
        };
        let physical = self.at(density);
        Ok(Sizing {
            physical,
            n: radius.map(|radius| physical.gravitational_number(radius)),
            centre: None,
        })
    }

    /// A mass under a pressure needs a case only as the unit of its volume. This one is the perfect
    /// gas at that pressure, or the nearest that is accepted.
    fn any_density(&self, mass: f64, pressure: f64) -> f64 {
        let ideal = pressure / self.at(1.0).thermal_energy();
        let density = self.accepted(if pressure > 0.0 { ideal } else { 1e3 });
        let n = self
            .at(density)
            .gravitational_number(radius_of(mass, density));
        density * (0.9 * self.substance.model.most_n() / n).min(1.0).powi(3)
    }

    fn with_shape(
        &self,
        size: &Size,
        density: Option<f64>,
        pressure: Option<f64>,
    ) -> Result<Sizing, Error> {
        let (sphere, centre) = of_shape(size, &self.at(self.accepted(1.0)).fluid(self.substance)?)?;
        // At a fixed N the radius and the mass go as the density to the power of −1/2.
        let unit = self.at(1.0);
        let n = sphere.n();
        let density = density
            .or(size.radius.map(|radius| (unit.radius(n) / radius).powi(2)))
            .or(size.mass.map(|mass| (unit.mass(n) / mass).powi(2)))
            .or(pressure.map(|pressure| pressure / unit.pressure() * sphere.mean_density / sphere.wall_pressure))
            .ok_or_else(|| Error::Input("missing the size: give one of radius, mass, density, central density and wall pressure".into()))?;
        Ok(Sizing {
            physical: self.at(Dimension::Density.check(density)?),
            n: Some(n),
            centre: Some(centre),
        })
    }

    /// The sphere with this central density, out to the extent that the size gives.
    pub fn cut_out(
        &self,
        central: f64,
        size: &Size,
        pressure: Option<f64>,
    ) -> Result<Cutout, Error> {
        // Only the mean density is held to the limits on β, so the centre may lie beyond them.
        let accepted = self.accepted(central);
        let fluid = self
            .at(accepted)
            .fluid(self.substance)?
            .changed(1.0, accepted / central);
        let refuse_centre = |bound: String| {
            let given = self.amount(Measured::Density, central);
            Error::Input(format!(
                "central density = {given} is out of range: it must be {bound}"
            ))
        };
        let density = |side: Bound, share: f64| {
            let limit = self.bound(Measured::Density, share * central, side);
            format!("{} {limit}", side.words())
        };
        let description = self.substance.model.description();
        if let Some(packed) = fluid.greatest_density().filter(|&packed| packed <= 1.0) {
            let most = packed.min(description.most_beta / fluid.beta);
            return Err(refuse_centre(format!(
                "{}, since a little beyond that the molecules fill all space",
                density(Bound::Most, most)
            )));
        }
        if 0.0 < fluid.beta && fluid.beta <= fluid.least_beta() {
            return Err(Error::Input(format!(
                "central density = {} is too thin for this model: it gives beta = {}, and beta must be at least {:e} at the mean density{}",
                self.amount(Measured::Density, central),
                brief(fluid.beta, 3),
                fluid.least_beta(),
                description.advice_on(0.0)
            )));
        }

        // The sphere whose Emden radius is 1, if its density were uniform.
        let (unit, unit_n) = (self.at(central), 1.0 / 3.0);
        let choices = [
            (
                size.radius,
                Extent::EmdenRadius,
                "radius",
                Some((Measured::Length, unit.radius(unit_n))),
            ),
            (
                size.mass,
                Extent::Mass,
                "mass",
                Some((Measured::Mass, unit.mass(unit_n))),
            ),
            (
                pressure,
                Extent::Pressure,
                "wall pressure",
                Some((Measured::Pressure, unit.pressure())),
            ),
            (size.contrast, Extent::Contrast, "contrast", None),
            (size.emden_radius, Extent::EmdenRadius, "Emden radius", None),
        ];
        let Some((Some(given), extent, name, scale)) =
            choices.into_iter().find(|(given, ..)| given.is_some())
        else {
            return Err(Error::Input("with the central density, give one of radius, mass, wall pressure, contrast and Emden radius".into()));
        };
        let target = scale.map_or(given, |(_, unit)| given / unit);
        let typed = scale.map_or(brief(given, 6), |(measured, _)| {
            self.amount(measured, given)
        });
        let limit = |side: Bound, value: f64| match scale {
            Some((measured, unit)) => self.bound(measured, value * unit, side),
            None => side.text(value),
        };
        let background = (self.background).map(|own| own.around(&unit, unit_n));
        if let Some(own) = background.filter(|own| !(own.mass >= 0.0 && own.radius > 0.0)) {
            own.check(unit_n)?;
        }
        cut_out(Medium { fluid, background: background.filter(|own| own.mass > 0.0) }, extent, target).map_err(|refusal| match refusal {
            Refusal::BetweenSpinodals(gas, Some(liquid)) => refuse_centre(format!(
                "{} for a gas, or {} for a liquid. Between these two spinodals the fluid is unstable at this temperature",
                density(Bound::Most, gas),
                density(Bound::Least, liquid)
            )),
            Refusal::BetweenSpinodals(gas, None) => refuse_centre(format!("{}, the gas's spinodal", density(Bound::Most, gas))),
            other => explained(other, name, &typed, limit),
        })
    }
}
