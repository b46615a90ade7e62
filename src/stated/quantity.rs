//! The one table of quantities. Reports, panels, axes, SI units and the help all read it.
//!
//! To add one, write its entry at the end of its group. docs/layout.md has an example.

use std::f64::consts::TAU;

use super::physical::Physical;
use crate::error::Error;
use crate::sphere::equilibrium::{Equilibrium, Kind};
use crate::sphere::observed::free_fall_time;
use crate::sphere::oscillation::Wall;
use crate::sphere::profile::Sample;
use crate::sphere::response::{Estimate, Response};
use crate::sphere::whole::WholeSphere;
use crate::text::choice::pick;

pub struct Entry {
    /// In JSON and CSV, and after `--quantity`.
    pub name: &'static str,
    pub words: &'static str,
    /// As a pure number, and then in SI units.
    pub symbols: [&'static str; 2],
    /// `None` if it is a pure number in any units.
    pub unit: Option<SiUnit>,
    pub source: Source,
    /// Other fields of the reports that are in the same unit.
    pub similar_fields: &'static [&'static str],
}

#[derive(Clone, Copy)]
pub struct SiUnit {
    pub symbol: &'static str,
    /// What the pure number is multiplied by, for a real gas and its N. It is NaN if the gas is
    /// not known well enough.
    pub size: fn(&Physical, f64) -> f64,
}

/// What a quantity is of, and how to get it.
#[derive(Clone, Copy)]
pub enum Source {
    /// It has a value at each radius.
    Profile(fn(&Sample) -> f64),
    /// The same, but it is in the data only when it is asked for.
    Observed(fn(&Equilibrium, &Sample) -> f64),
    /// It has one value for an equilibrium, or `None` where it does not apply.
    Equilibrium(Reach, fn(&Equilibrium) -> Option<f64>),
    /// It takes longer than the equilibrium itself, and has an error of its own.
    Response(fn(&Response) -> Option<Estimate>),
    /// It follows from the lowest ω², which depends on what is held fixed.
    Mode(fn(f64) -> Option<f64>),
    /// It is of a sphere that is heated or squeezed.
    Path(fn(&WholeSphere) -> f64),
    /// The one report that has it gets it by itself.
    Report,
}

/// Where a quantity of an equilibrium appears. Each is also wherever those before it are.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Reach {
    /// In JSON and in the details panel, but in CSV only if it is asked for.
    Asked,
    /// With the equilibria of a case, and in the details panel.
    Lists,
    /// In the data of each point of a curve.
    Curves,
    /// As a chart against N.
    Charts,
}

const fn unit(symbol: &'static str, size: fn(&Physical, f64) -> f64) -> Option<SiUnit> {
    Some(SiUnit { symbol, size })
}

const METRES: Option<SiUnit> = unit("m", Physical::radius);
const DENSITY: Option<SiUnit> = unit("kg/m³", |real, _| real.density);
const KILOGRAMS: Option<SiUnit> = unit("kg", Physical::mass);
const SECONDS: Option<SiUnit> = unit("s", Physical::crossing_time);
const ORBITAL_SPEED: Option<SiUnit> = unit("m/s", |real, n| (n * real.thermal_energy()).sqrt());
const COLUMN: Option<SiUnit> = unit("kg/m²", |real, n| real.density * real.radius(n));
const PASCALS: Option<SiUnit> = unit("Pa", |real, _| real.pressure());
const ENERGY_PER_MASS: Option<SiUnit> = unit("J/kg", |real, _| real.thermal_energy());
const ENTROPY_PER_MASS: Option<SiUnit> = unit("J/kg/K", |real, _| {
    (real.gas.known()).map_or(f64::NAN, |gas| gas.specific_constant())
});

/// Makes the enum and its table from one list, so that neither can lack an entry.
macro_rules! quantities {
    ($($variant:ident: $name:literal, $words:literal, $symbols:expr, $unit:expr, $source:expr
        $(, similar: $similar:expr)?;)+) => {
        #[derive(Clone, Copy, Debug, PartialEq, Eq)]
        pub enum Quantity {
            $($variant,)+
        }

        impl Quantity {
            pub const ALL: &[Self] = &[$(Self::$variant),+];
        }

        static ENTRIES: &[Entry] = &[$(Entry {
            name: $name,
            words: $words,
            symbols: $symbols,
            unit: $unit,
            source: $source,
            similar_fields: [$(&$similar as &[&str],)? &[]][0],
        }),+];
    };
}

use Reach::{Asked, Charts, Curves, Lists};

// An entry is: its variant, then its name, words, symbols, SI unit and source. Reports keep this order.
quantities! {
    // At each radius.
    Radius: "eta", "radius", ["η", "r"], METRES,
        Source::Profile(|at| at.eta),
        similar: ["eta_interface_gas_inside"];
    Density: "xi", "density", ["ξ", "ρ"], DENSITY,
        Source::Profile(|at| at.xi),
        similar: ["xi_gas", "xi_liquid", "critical_xi", "spinodal_xi_gas", "spinodal_xi_liquid", "second_search"];
    Pressure: "p", "pressure", ["p", "p"], PASCALS,
        Source::Profile(|at| at.p),
        similar: ["p_gas", "p_liquid", "critical_p", "spinodal_p_gas", "spinodal_p_liquid"];
    Potential: "phi", "chemical potential", ["φ"; 2], ENERGY_PER_MASS,
        Source::Profile(|at| at.phi);
    Field: "gamma", "gravitational field", ["γ", "g"], unit("m/s²", Physical::surface_gravity),
        Source::Profile(|at| at.gamma);

    // What is observed at each radius.
    EnclosedMass: "enclosed_mass", "enclosed mass", ["m(η)", "m(r)"], KILOGRAMS,
        Source::Observed(|_, at| at.enclosed_mass());
    CircularSpeed: "circular_speed", "circular speed", ["v_c"; 2], ORBITAL_SPEED,
        Source::Observed(|_, at| at.circular_speed());
    ColumnDensity: "column_density", "column density", ["Σ"; 2], COLUMN,
        Source::Observed(|found, at| found.column_density(at.eta));
    BackgroundSpeed: "background_speed", "background's circular speed", ["v_b"; 2], ORBITAL_SPEED,
        Source::Observed(|_, at| at.background_speed());

    // Of an equilibrium.
    CentralDensity: "xi_centre", "central density", ["ξ(0)", "ρ(0)"], DENSITY,
        Source::Equilibrium(Charts, |found| Some(found.centre.xi));
    WallDensity: "xi_wall", "wall density", ["ξ(1)", "ρ(a)"], DENSITY,
        Source::Equilibrium(Charts, |found| Some(found.wall.xi)),
        similar: ["wall_density"];
    CentralPressure: "p_centre", "central pressure", ["p(0)", "p(0)"], PASCALS,
        Source::Equilibrium(Lists, |found| Some(found.centre.p));
    PressureAtWall: "p_wall", "pressure at the wall", ["p(1)", "p(a)"], PASCALS,
        Source::Equilibrium(Lists, |found| Some(found.wall.p));
    CentralPotential: "phi_centre", "central chemical potential", ["φ(0)"; 2], ENERGY_PER_MASS,
        Source::Equilibrium(Lists, |found| Some(found.centre.phi));
    WallPotential: "phi_wall", "wall's chemical potential", ["φ(1)", "φ(a)"], ENERGY_PER_MASS,
        Source::Equilibrium(Lists, |found| Some(found.wall.phi));
    Interface: "eta_interface", "radius of the core", ["η*", "r*"], METRES,
        Source::Equilibrium(Charts, |found| found.eta_interface);
    LiquidMass: "liquid_mass_fraction", "the liquid's share of the mass", ["liquid mass"; 2], None,
        Source::Equilibrium(Lists, |found| found.liquid_mass_fraction);
    SaturatedRadius: "eta_metastable", "radius of saturation", ["saturated"; 2], METRES,
        Source::Equilibrium(Lists, |found| found.eta_metastable);
    EntropyCorrection: "entropy_correction", "entropy correction", ["I_ent"; 2], ENTROPY_PER_MASS,
        Source::Equilibrium(Charts, |found| Some(found.entropy_correction));
    GravitationalEnergy: "gravitational_energy", "gravitational energy", ["W"; 2], ENERGY_PER_MASS,
        Source::Equilibrium(Curves, |found| Some(found.gravitational_energy));
    Energy: "energy", "energy", ["E"; 2], ENERGY_PER_MASS,
        Source::Equilibrium(Charts, |found| Some(found.energy));
    FreeEnergy: "free_energy", "free energy", ["F"; 2], ENERGY_PER_MASS,
        Source::Equilibrium(Charts, |found| Some(found.free_energy));
    Contrast: "contrast", "density contrast", ["contrast"; 2], None,
        Source::Equilibrium(Lists, |found| Some(found.contrast()).filter(|contrast| contrast.is_finite()));
    EmdenRadius: "emden_radius", "Emden radius", ["ξ_max"; 2], None,
        Source::Equilibrium(Lists, |found| Some(found.emden_radius()));
    CentralColumn: "column_density_centre", "central column density", ["Σ(0)"; 2], COLUMN,
        Source::Equilibrium(Asked, |found| Some(found.column_density(0.0)));
    DegenerateRadius: "degenerate_radius", "degenerate core's radius", ["η_deg", "r_deg"], METRES,
        Source::Equilibrium(Asked, Equilibrium::degenerate_radius);
    DegenerateMass: "degenerate_mass", "degenerate core's mass", ["m_deg"; 2], KILOGRAMS,
        Source::Equilibrium(Asked, |found| Some(found.at(found.degenerate_radius()?).enclosed_mass()));
    FreeFallTime: "free_fall_time", "free-fall time", ["t_ff"; 2], SECONDS,
        Source::Equilibrium(Asked, |found| Some(free_fall_time(found.profile.pull_at_wall())).filter(|time| time.is_finite()));
    CentralFreeFallTime: "free_fall_time_centre", "central free-fall time", ["t_ff(0)"; 2], SECONDS,
        Source::Equilibrium(Asked, |found| found.central_free_fall_time());
    BackgroundEnergy: "background_energy", "energy in the background", ["W_b"; 2], ENERGY_PER_MASS,
        Source::Equilibrium(Asked, |found| found.background_energy);

    // Of its lowest mode.
    Period: "period", "period of oscillation", ["2π/ω"; 2], SECONDS,
        Source::Mode(|square| (square > 0.0).then(|| TAU / square.sqrt()));
    GrowthTime: "growth_time", "growth time", ["1/|ω|"; 2], SECONDS,
        Source::Mode(|square| (square < 0.0).then(|| (-square).sqrt().recip()));

    // Its responses.
    HeatCapacity: "heat_capacity", "heat capacity", ["C"; 2], ENTROPY_PER_MASS,
        Source::Response(|response| response.heat_capacity),
        similar: ["heat_capacity_error"];
    BulkModulus: "bulk_modulus", "bulk modulus", ["K"; 2], PASCALS,
        Source::Response(|response| response.bulk_modulus),
        similar: ["bulk_modulus_error"];

    // Of a sphere that is heated or squeezed.
    Temperature: "temperature", "temperature", ["T/T_0", "T"],
        unit("K", |real, _| real.known_temperature().unwrap_or(f64::NAN)),
        Source::Path(|sphere| sphere.temperature),
        similar: ["temperature_jump"];
    Volume: "volume", "volume", ["V/V_0", "V"], unit("m³", Physical::volume),
        Source::Path(|sphere| sphere.volume),
        similar: ["volume_jump"];
    TotalEnergy: "total_energy", "total energy", ["Ea/Gm²", "E"], unit("J", Physical::binding_energy),
        Source::Path(|sphere| sphere.total_energy),
        similar: ["latent_heat"];
    Entropy: "entropy", "entropy", ["S"; 2], ENTROPY_PER_MASS,
        Source::Path(|sphere| sphere.entropy);
    WallPressure: "pressure", "wall pressure", ["P"; 2], PASCALS,
        Source::Path(|sphere| sphere.pressure),
        similar: ["wall_pressure"];
    GibbsEnergy: "gibbs_energy", "Gibbs energy", ["G"; 2], ENERGY_PER_MASS,
        Source::Path(|sphere| sphere.gibbs_energy);
    // The literature on fermions calls these η and Λ.
    InverseTemperature: "inverse_temperature", "inverse temperature", ["N = Gm/aRT"; 2], None,
        Source::Path(|sphere| sphere.n);
    MinusEnergy: "minus_energy", "minus the energy", ["−Ea/Gm²"; 2], None,
        Source::Path(|sphere| -sphere.total_energy);

    // Of one report.
    SpecificVolume: "zeta", "specific volume", ["ζ", "v"], unit("m³/kg", |real, _| real.density.recip()),
        Source::Report,
        similar: ["zeta_gas", "zeta_liquid"];
    CriticalMass: "critical_mass", "critical mass", ["m_c/m", "m_c"], KILOGRAMS,
        Source::Report;
    SoundSpeed: "sound_speed", "sound speed", ["c/c_0", "c"], unit("m/s", |real, _| real.sound_speed()),
        Source::Report;
    SquaredFrequency: "squared_frequencies", "squared frequency", ["ω²"; 2],
        unit("1/s²", |real, n| real.thermal_energy() / real.radius(n).powi(2)),
        Source::Report,
        similar: ["squared_frequencies_fixed_pressure"];
}

impl Quantity {
    pub fn entry(self) -> &'static Entry {
        &ENTRIES[self as usize]
    }

    pub fn name(self) -> &'static str {
        self.entry().name
    }

    /// The name in output, then the words.
    pub fn names(self) -> [&'static str; 2] {
        [self.name(), self.entry().words]
    }

    pub fn among(
        choices: impl IntoIterator<Item = Self> + Clone,
        typed: &str,
    ) -> Result<Self, Error> {
        pick("quantity", typed, choices, |quantity| quantity.names())
    }

    fn with_source(
        is_wanted: impl Fn(Source) -> bool + Clone,
    ) -> impl Iterator<Item = Self> + Clone {
        let all = Self::ALL.iter().copied();
        all.filter(move |quantity| is_wanted(quantity.entry().source))
    }

    /// The radius, and what is drawn against it.
    pub fn of_profiles() -> impl Iterator<Item = Self> + Clone {
        Self::with_source(|source| matches!(source, Source::Profile(_)))
    }

    pub fn observed() -> impl Iterator<Item = Self> + Clone {
        Self::with_source(|source| matches!(source, Source::Observed(_)))
    }

    pub fn is_observed(self) -> bool {
        Self::observed().any(|each| each == self)
    }

    pub fn against_radius() -> Vec<Self> {
        Self::of_profiles().skip(1).collect()
    }

    /// Those of an equilibrium that reach at least this far.
    pub fn of_equilibria(least: Reach) -> impl Iterator<Item = Self> + Clone {
        Self::with_source(
            move |source| matches!(source, Source::Equilibrium(own, _) if own >= least),
        )
    }

    /// Those of an equilibrium that are computed only when they are asked for.
    pub fn on_demand() -> impl Iterator<Item = Self> + Clone {
        Self::with_source(|source| {
            matches!(source, Source::Equilibrium(Asked, _) | Source::Mode(_))
        })
    }

    pub fn against_n() -> Vec<Self> {
        Self::of_equilibria(Charts).collect()
    }

    pub fn of_responses() -> impl Iterator<Item = Self> + Clone {
        Self::with_source(|source| matches!(source, Source::Response(_)))
    }

    pub fn of_paths() -> impl Iterator<Item = Self> + Clone {
        Self::with_source(|source| matches!(source, Source::Path(_)))
    }

    /// Scripts read CSV by position, so the column of a quantity that was added to the table since
    /// format version 1 comes after all the others. `batch` leaves it out.
    pub fn is_newer_than_format(self) -> bool {
        let last_of_group = match self.entry().source {
            Source::Profile(_) | Source::Observed(_) => Self::Field,
            Source::Equilibrium(..) | Source::Mode(_) => Self::FreeEnergy,
            Source::Response(_) => Self::BulkModulus,
            Source::Path(_) => Self::WallPressure,
            Source::Report => Self::SquaredFrequency,
        };
        self as usize > last_of_group as usize
    }

    /// This and the next three give nothing for a quantity with another source.
    pub fn at(self, found: &Equilibrium, sample: &Sample) -> f64 {
        match self.entry().source {
            Source::Profile(of) => of(sample),
            Source::Observed(of) => of(found, sample),
            _ => f64::NAN,
        }
    }

    pub fn of(self, found: &Equilibrium) -> Option<f64> {
        match self.entry().source {
            Source::Equilibrium(_, of) => of(found),
            _ => None,
        }
    }

    /// The same, also for one that depends on the wall.
    pub fn with_wall(self, found: &Equilibrium, wall: Wall) -> Option<f64> {
        match self.entry().source {
            Source::Mode(of) => of(found.lowest_mode(wall)?),
            _ => self.of(found),
        }
    }

    /// A value of this equilibrium for people, times a factor, if its error leaves fewer than
    /// `most` digits.
    pub fn shortened(
        self,
        found: &Equilibrium,
        value: f64,
        factor: f64,
        most: usize,
    ) -> Option<String> {
        let estimate = match self {
            Self::WallDensity | Self::PressureAtWall if found.kind != Kind::Liquid => Estimate {
                value,
                // So rough an estimate cannot vouch for the digit that it falls in.
                error: 10.0 * found.profile_error() * found.fall_in_phi() * value.abs(),
            },
            Self::Pressure | Self::CentralPressure | Self::PressureAtWall => {
                found.pressure_estimate(value)
            }
            // An ω² has six digits.
            Self::Period | Self::GrowthTime => Estimate {
                value,
                error: 1e-5 * value,
            },
            _ => Estimate {
                value,
                error: found.profile_error() * value.abs(),
            },
        };
        (value.is_finite() && estimate.known_digits() < most).then(|| estimate.text(factor, most))
    }

    pub fn of_whole(self, sphere: &WholeSphere) -> Option<f64> {
        match self.entry().source {
            Source::Path(of) => Some(of(sphere)),
            _ if self == Self::SoundSpeed => Some(sphere.temperature.sqrt()),
            _ => None,
        }
    }

    pub fn estimate(self, response: &Response) -> Option<Estimate> {
        match self.entry().source {
            Source::Response(of) => of(response),
            _ => None,
        }
    }
}
