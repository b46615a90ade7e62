//! The last check of an answer: whether it has the values that were held fixed or stated.
//!
//! It reads only the finished equilibrium, and shares no arithmetic with the search that found it.

use super::scenario::Scenario;
use crate::error::Failure;
use crate::sphere::case::Case;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::error_budget::ERRORS_ALLOWED;
use crate::sphere::whole::Fixed;
use crate::text::number::brief;
use crate::text::units::GivenPressure;

/// The searches place an equilibrium to this, however tight the tolerance is.
const LEAST_ERROR: f64 = 1e-11;
/// A value that is off by a factor of 2 is another value, whatever the errors are said to be.
const MOST_MISS: f64 = 0.5;

/// Near the critical point, a smaller N has the rounding of one of this size.
pub const FAINT_N: f64 = 1e-2;

/// A value of an equilibrium, beside the one that it should have.
struct Reading {
    name: &'static str,
    found: f64,
    wanted: f64,
    /// What their difference is measured against, if it is larger than both.
    scale: f64,
}

impl Reading {
    fn check(&self, allowed: f64) -> Result<(), Failure> {
        let scale = self.scale.max(self.found.abs()).max(self.wanted.abs());
        if (self.found - self.wanted).abs() <= allowed.min(MOST_MISS) * scale {
            return Ok(());
        }
        Err(Failure::Unmet(format!(
            "an equilibrium's {} is {}, and not {}",
            self.name,
            brief(self.found, 10),
            brief(self.wanted, 10)
        )))
    }
}

/// `first` is the sphere before it was heated or squeezed.
pub fn check_held(
    found: &Equilibrium,
    fixed: Fixed,
    first: &Case,
    tolerance: f64,
) -> Result<(), Failure> {
    let allowed = ERRORS_ALLOWED * (tolerance.max(found.profile_error()) + LEAST_ERROR);
    let (n, volume) = (found.factors.applied_to(first.n), found.factors.volume);
    match fixed {
        Fixed::Energy(wanted) => Reading {
            name: "total energy",
            found: found.energy / n,
            wanted,
            // Its heat and its binding may all but cancel.
            scale: n.recip().max(1.0),
        }
        .check(allowed),
        Fixed::WallDensity(wanted) => Reading {
            name: "wall density",
            found: found.wall.xi,
            wanted,
            // A soft fluid magnifies an error in φ.
            scale: found.wall.xi.powi(2) / found.wall_stiffness(),
        }
        .check(allowed * found.fall_in_phi()),
        Fixed::Pressure(wanted) => {
            let mass = Reading {
                name: "N",
                found: found.profile.n,
                wanted: n,
                scale: FAINT_N,
            };
            let pressure = Reading {
                name: "wall pressure",
                found: found.wall.p / volume,
                wanted,
                scale: found.wall_stiffness() / volume,
            };
            mass.check(allowed)?;
            pressure.check(allowed * found.fall_in_phi())
        }
    }
}

/// If a sphere was stated by its centre, its contrast or its Emden radius, then one of its case's
/// equilibria must have those values. A list that is not `complete` may end before that one.
pub fn check_stated(
    scenario: &Scenario,
    equilibria: &[Equilibrium],
    complete: bool,
) -> Result<(), Failure> {
    let Some((statement, centre)) = scenario.statement.and_then(|own| Some((own, own.centre?)))
    else {
        return Ok(());
    };
    let Some(found) = scenario
        .described(equilibria)
        .map(|index| &equilibria[index])
    else {
        let lost = "none of the equilibria is the sphere that was described";
        return if complete {
            Err(Failure::Unmet(lost.into()))
        } else {
            Ok(())
        };
    };
    // Beside a fold, the rounding of N moves the whole equilibrium along its curve.
    let shift = (found.centre.xi / centre.xi).ln().abs();
    let error = found.diagnostics.error_estimate + shift + LEAST_ERROR;
    let allowed = ERRORS_ALLOWED * error * found.fall_in_phi();

    let (size, n) = (statement.size, scenario.case.n);
    let reading = |name, found, wanted: Option<f64>| {
        wanted.map(|wanted| Reading {
            name,
            found,
            wanted,
            scale: 0.0,
        })
    };
    // At a liquid's surface the density jumps, and the wall may be put on either side.
    let is_at_surface = || {
        scenario.case.fluid.phases().saturation.is_some_and(|pair| {
            [pair.gas.xi, pair.liquid.xi]
                .iter()
                .any(|xi| (found.wall.xi / xi).ln().abs() <= allowed)
        })
    };
    let contrast = size.contrast.filter(|_| !is_at_surface());
    let mut readings = vec![
        reading("contrast", found.centre.xi / found.wall.xi, contrast),
        reading(
            "Emden radius",
            (3.0 * n * found.centre.xi).sqrt(),
            size.emden_radius,
        ),
    ];
    if let Some(real) = scenario.physical {
        let central = size
            .central_density
            .and_then(|given| given.in_si(real.gas.counted()).ok());
        let pressure = size.wall_pressure.map(GivenPressure::number);
        let at_wall = reading("wall pressure", found.wall.p * real.pressure(), pressure);
        readings.extend([
            reading("central density", found.centre.xi * real.density, central),
            reading("radius", real.radius(n), size.radius),
            reading("mass", real.mass(n), size.mass),
            at_wall.map(|reading| Reading {
                scale: found.wall_stiffness() * real.pressure(),
                ..reading
            }),
        ]);
    }
    readings
        .iter()
        .flatten()
        .try_for_each(|reading| reading.check(allowed))
}
