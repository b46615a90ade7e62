//! What is to be fitted, and the work of fitting it.

use std::sync::Arc;

use super::case::Solved;
use super::fitted::Fit;
use super::measurements::Measurements;
use super::model::{Model, Profiles};
use super::name::{Name, Values};
use super::observation::{Observation, Seen};
use super::radial::Radial;
use super::scaling::{Span, powers};
use super::settings::{Setting, Settings};
use super::shown::Shown;
use super::unknowns::Unknowns;
use crate::error::Error;
use crate::fluid::Fluid;
use crate::fluid::gas::Gas;
use crate::input::given_background::written_shape;
use crate::input::key::Key;
use crate::input::partial_case::{Need, PartialCase};
use crate::input::sphere::entries_by_name;
use crate::input::unfinished::Unfinished;
use crate::schemes::observer::{Observer, Silent};
use crate::schemes::options::Options;
use crate::sphere::background::Background;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::held::{Held, Standing};
use crate::stated::scenario::Scenario;
use crate::text::unit_symbols::AVOGADRO;
use crate::text::units::shown::ShownUnits;
use crate::thermodynamics::solving::solve_stated;

/// What is known of the sphere.
#[derive(Clone, Debug, PartialEq)]
pub enum Known {
    /// Some of its inputs, over those of a file. The rest is fitted.
    InPart(Vec<(Key, String)>, Box<PartialCase>),
    /// All of it. Only the way in which it is seen may be fitted.
    Wholly(Box<Scenario>),
}

#[derive(Clone, Debug, PartialEq)]
pub struct Problem {
    pub table: Arc<Measurements>,
    /// The name of its file.
    pub source: String,
    pub settings: Settings,
    pub sphere: Known,
    /// The index of the one to draw, if the whole sphere is given.
    pub equilibrium: Option<usize>,
    /// Those that were asked for.
    pub units: ShownUnits,
}

/// The points, and the sphere beside them. A sphere that is wholly known may have no equilibrium.
#[derive(Clone, Debug)]
pub struct Matched {
    pub shown: Shown,
    pub fit: Option<Fit>,
}

/// Fits a sphere to measurements, by least squares. It needs no starting guess.
///
/// Each input has the name of a flag of `isosphere fit`, with `_` for `-`, and a value as it would be
/// typed there. What the sphere needs, and is not given, is fitted.
///
/// ```
/// use isosphere::{Measurements, fit};
///
/// // The simulated rotation curve of a halo whose sound speed is 29 km/s.
/// let radii = [0.5, 1.0, 2.0, 3.0, 4.0, 5.0, 6.0];
/// let speeds = [9.3, 17.9, 30.7, 38.3, 42.4, 44.5, 45.5];
/// let galaxy = Measurements::new([
///     ("radius", "kpc", &radii[..]),
///     ("circular_speed", "km/s", &speeds),
///     ("error", "km/s", &[0.5; 7]),
/// ])?;
/// let halo = fit(&galaxy, [("to", "6 kpc")])?;
/// let speed = halo.value("sound_speed").unwrap();
/// assert!((speed.value - 29e3).abs() < 3.0 * speed.error.unwrap()); // m/s
/// # Ok::<(), isosphere::Error>(())
/// ```
pub fn fit<'a>(
    measurements: &Measurements,
    inputs: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Result<Fit, Error> {
    let (mut settings, mut of_sphere) = (Settings::default(), Vec::new());
    for (name, text) in inputs {
        match name.parse() {
            Ok(Setting::Columns | Setting::Encoding) | Err(_) => of_sphere.push((name, text)),
            Ok(setting) => settings.0.push((setting, text.into())),
        }
    }
    let problem = Problem {
        table: Arc::new(measurements.clone()),
        source: String::new(),
        settings,
        sphere: Known::InPart(entries_by_name(of_sphere)?, Box::default()),
        equilibrium: None,
        units: ShownUnits::default(),
    };
    problem
        .matched(&Silent)?
        .fit
        .ok_or_else(without_equilibrium)
}

fn without_equilibrium() -> Error {
    Error::Input(
        "the given sphere has no equilibrium. Leave out one of its inputs, which is then fitted"
            .into(),
    )
}

impl Problem {
    fn unfinished(
        &self,
        inputs: &[(Key, String)],
        lower: &PartialCase,
    ) -> Result<Unfinished, Error> {
        let is_pure = self.table.is_pure();
        PartialCase::of_entries(inputs.iter().cloned())?.unfinished_over(lower, !is_pure)
    }

    /// It refuses what is wrong with the table and its settings, without any fit.
    pub fn observation(&self) -> Result<Observation, Error> {
        let gas = match &self.sphere {
            Known::InPart(inputs, lower) => Some(self.unfinished(inputs, lower)?.gas),
            Known::Wholly(scenario) => scenario.physical.map(|own| own.gas),
        };
        Observation::new(
            &self.table,
            &self.settings,
            gas.unwrap_or(Gas::UNKNOWN).counted(),
        )
    }

    pub fn matched(&self, observer: &dyn Observer) -> Result<Matched, Error> {
        let data = Arc::new(self.observation()?);
        let fit = match &self.sphere {
            Known::InPart(inputs, lower) => {
                Some(self.fitted(&data, &self.unfinished(inputs, lower)?, lower, observer)?)
            }
            Known::Wholly(scenario) => {
                let solution = solve_stated(scenario, &Options::default())?;
                let found = (self.equilibrium)
                    .or(solution.selected(scenario))
                    .and_then(|index| solution.equilibria.get(index));
                let beside = |found: &Equilibrium| {
                    self.beside(
                        &data,
                        scenario,
                        found,
                        solution.standing(found, Held::Pressure),
                        observer,
                    )
                };
                found.map(beside).transpose()?
            }
        };
        let alone = || Shown::new(&data, self.units.over(data.typed), Gas::UNKNOWN, |_| None);
        Ok(Matched {
            shown: fit.as_ref().map_or_else(alone, |own| own.shown.clone()),
            fit,
        })
    }

    fn fitted(
        &self,
        data: &Arc<Observation>,
        stated: &Unfinished,
        lower: &PartialCase,
        observer: &dyn Observer,
    ) -> Result<Fit, Error> {
        let values = given_values(stated, data)?;
        let is_pure = data.seen == Seen::PureDensity;
        let baryons = match data.contracts && !data.baryons.is_empty() {
            true => data.background(&data.given)?,
            false => None,
        };
        // A fit that was saved has the table's baryons already.
        let background = stated
            .background
            .filter(|own| own.misfit().is_none() || data.baryons.is_empty());
        if baryons.and(background).is_some() {
            return Err(Error::Input("a sphere can feel only one background, but the table has baryons too. Leave one out, or give --no-contraction".into()));
        }
        let is_felt = baryons.is_some()
            || background.is_some() && (data.contracts || data.seen != Seen::CircularSpeed);
        let has_no_scale = stated.substance == Fluid::PERFECT.substance && !is_felt;

        let is_wanted = |name: Name| {
            data.free
                .iter()
                .any(|&own| own == name || own.is_heat() && name.is_heat())
        };
        let held = Span::of(values.names().filter(|&name| !is_wanted(name)))?;
        let is_whole = [Name::CentralDensity, Name::SoundSpeed, Name::Radius]
            .into_iter()
            .all(|name| held.fixes(name));
        let has_centre = held.names.contains(&Name::CentralDensity)
            || has_no_scale && held.names.iter().any(|name| name.picks_equilibrium());
        let keeps_n = stated.is_solved_as_whole && !is_wanted(Name::CentralDensity);
        if keeps_n || self.equilibrium.is_some() || is_whole && !has_centre {
            return self.among_equilibria(data, stated, lower, baryons, observer);
        }
        if is_pure && background.is_some() {
            return Err(Error::Input("in pure numbers, a background's mass and radius refer to one sphere: give its N too".into()));
        }

        let heat = if stated.gas.is_known && !is_pure {
            Name::Temperature
        } else {
            Name::SoundSpeed
        };
        let model = Model {
            data: data.clone(),
            unknowns: Unknowns::new(data, values, &data.free, heat)?,
            substance: stated.substance,
            gas: stated.gas,
            background,
            profiles: match has_no_scale {
                true => Profiles::Shared(Radial::of_perfect_gas()?, None),
                false => Profiles::Integrated(baryons),
            },
            units: self.units.over(data.typed).over(stated.typed),
        };
        if !has_no_scale {
            check_stated_by_centre(&model)?;
        }
        Fit::of(model, None, observer)
    }

    /// A sphere that is stated without its centre can have several equilibria, and one of them fits best.
    fn among_equilibria(
        &self,
        data: &Arc<Observation>,
        stated: &Unfinished,
        lower: &PartialCase,
        baryons: Option<Background>,
        observer: &dyn Observer,
    ) -> Result<Fit, Error> {
        if let Some(name) = data.free.iter().find(|name| !name.is_of_view()) {
            return Err(Error::Input(format!(
                "the {} cannot be fitted while the other inputs fix the whole sphere. Leave out N, or one of the sizes",
                name.words()
            )));
        }
        let mut inputs = stated.inputs.clone();
        if let Some(own) = baryons {
            inputs.set_value(Key::Background, &written_shape(&own.shape))?;
            for (key, text) in [
                Key::BackgroundMass.with(own.mass),
                Key::BackgroundRadius.with(own.radius),
            ] {
                inputs.set_value(key, &text)?;
            }
        }
        let scenario = inputs.resolve_over(lower, Need::Sphere)?;
        let solution = solve_stated(&scenario, &Options::default())?;
        let count = solution.equilibria.len();
        if let Some(index) = self
            .equilibrium
            .filter(|&index| index >= count && count > 0)
        {
            return Err(Error::out_of_range(
                "equilibrium",
                (index + 1) as f64,
                format!("from 1 to {count}"),
            ));
        }
        let described = self
            .equilibrium
            .or(scenario.described(&solution.equilibria));
        let mut best: Option<Fit> = None;
        for (_, found) in solution
            .equilibria
            .iter()
            .enumerate()
            .filter(|(index, _)| described.is_none_or(|own| own == *index))
        {
            let own = self.beside(
                data,
                &scenario,
                found,
                solution.standing(found, Held::Pressure),
                observer,
            )?;
            best = best
                .filter(|best| best.chi_squared() <= own.chi_squared())
                .or(Some(own));
        }
        best.ok_or_else(without_equilibrium)
    }

    /// One equilibrium beside the points. What it lacks to be compared with them is fitted, such as
    /// the size of a sphere in pure numbers.
    fn beside(
        &self,
        data: &Arc<Observation>,
        scenario: &Scenario,
        found: &Equilibrium,
        verdict: Standing,
        observer: &dyn Observer,
    ) -> Result<Fit, Error> {
        let (profile, wall) = (&found.profile, found.emden_radius());
        if profile.n == 0.0 {
            return Err(Error::out_of_range(
                "N",
                0.0,
                "more than 0 beside measurements",
            ));
        }
        let physical = scenario.physical.filter(|_| data.seen != Seen::PureDensity);
        let real = physical
            .map(|own| own.changed(found.factors))
            .into_iter()
            .flat_map(|own| {
                [
                    (Name::CentralDensity, own.density * found.centre.xi),
                    (Name::SoundSpeed, own.sound_speed()),
                ]
            });
        let values = data.given.with([(Name::EmdenRadius, wall)]).with(real);
        let gas = physical.map_or(Gas::UNKNOWN, |own| own.gas);
        let wanted = Vec::from_iter(data.free.iter().copied().filter(|name| name.is_of_view()));
        // The table has its own baryons' speeds, without any smoothing.
        let background = profile
            .background
            .filter(|own| own.misfit().is_none() || data.baryons.is_empty());
        let in_emdens_units =
            |own: Background| own.for_sphere((profile.n * wall).recip(), wall.recip());
        let model = Model {
            data: data.clone(),
            unknowns: Unknowns::new(data, values, &wanted, Name::SoundSpeed)?,
            substance: scenario.case.fluid.substance,
            gas,
            background: None,
            profiles: Profiles::Shared(
                Arc::new(Radial::of(profile, wall)),
                background.map(in_emdens_units),
            ),
            units: self.units.over(data.typed).over(scenario.typed),
        };
        let solved = Solved {
            scenario: *scenario,
            equilibrium: found.clone(),
            verdict,
        };
        Fit::of(model, Some(solved), observer)
    }
}

fn given_values(stated: &Unfinished, data: &Observation) -> Result<Values, Error> {
    let (size, gas) = (stated.size, stated.gas);
    let mut values = data.given;
    for (name, given) in [
        (Name::CentralDensity, size.central_density),
        (Name::MeanDensity, size.density),
    ] {
        values[name] = given.map(|own| own.in_si(gas.counted())).transpose()?;
    }
    let named = stated.background.filter(|own| own.misfit().is_none());
    let molar_mass = gas.known().map(|own| own.molar_mass);
    let wanted =
        |name: Name, value: Option<f64>| (name, value.filter(|_| data.free.contains(&name)));
    let pairs = [
        (Name::Temperature, stated.temperature),
        (Name::SoundSpeed, stated.sound_speed),
        (Name::Radius, size.radius),
        (Name::Mass, size.mass),
        (Name::EmdenRadius, size.emden_radius),
        (Name::Contrast, size.contrast),
        (
            Name::WallPressure,
            size.wall_pressure.map(|own| own.number()),
        ),
        (Name::BackgroundMass, named.map(|own| own.mass)),
        (Name::BackgroundRadius, named.map(|own| own.radius)),
        wanted(Name::MolarMass, molar_mass),
        wanted(Name::ParticleMass, molar_mass.map(|own| own / AVOGADRO)),
        (Name::Alpha, stated.alpha),
        (Name::Beta, stated.beta),
    ];
    Ok(values.with(
        pairs
            .into_iter()
            .filter_map(|(name, value)| Some((name, value?))),
    ))
}

/// A fluid or a background with a scale of its own is integrated from a known centre.
fn check_stated_by_centre(model: &Model) -> Result<(), Error> {
    let (data, names) = (&model.data, &model.unknowns.basis.names);
    let what = match model.substance == Fluid::PERFECT.substance {
        true => "a sphere in a background".into(),
        false => format!("the model '{}'", model.substance.model),
    };
    let is_pure = data.seen == Seen::PureDensity;
    let extents = names
        .iter()
        .filter(|name| name.is_extent() && (is_pure || **name != Name::MeanDensity))
        .count();
    let is_stated = names.contains(&Name::CentralDensity)
        && (is_pure || extents == 1 && names.iter().any(|name| name.is_heat()));
    let is_plain = |&name: &Name| name != Name::Peak && powers(name).is_some();
    Err(match () {
        _ if !is_pure
            && !model.is_real()
            && data.has_angles
            && data.given[Name::Distance].is_none() =>
        {
            data.lack_of_distance(&what)
        }
        _ if !is_pure && !model.is_real() => Error::Input(format!(
            "{what} needs the sphere in real units, which a signal alone does not give: give --conversion, or the temperature"
        )),
        _ if is_stated && names.iter().all(is_plain) => return Ok(()),
        _ => Error::Input(format!(
            "{what} is fitted by its centre. So give or free at most one of radius, mass, wall pressure, contrast and Emden radius, and no mean density or peak"
        )),
    })
}
