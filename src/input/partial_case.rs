//! From what was given to a whole case, and back.

pub use super::given::PartialCase;
use super::given::{GivenGas, GivenHeat};
use super::given_background::written_shape;
use super::given_heat::wall_density;
use super::key::{Group, Key};
use super::limits::Candidate;
use super::sizing::{Sizing, of_shape, only_for_perfect_gas};
use crate::error::Error;
use crate::fluid::{Description, Fluid, Model, ParameterValues, Substance, Use, Values};
use crate::schemes::options::Options;
use crate::sphere::case::{Case, Factors};
use crate::stated::physical::{Physical, RealBackground};
use crate::stated::scenario::Scenario;
use crate::stated::size::{Centre, Heat, Size, Statement};
use crate::text::number;
use crate::text::units::{GivenEnergy, GivenPressure};

/// What a command needs, and what it may assume.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Need {
    Case,
    /// A case, or only a mass under a wall pressure.
    Sphere,
    /// The same, from a row of a table, where there are no flags to suggest.
    Row,
    /// N is not needed, and is 0 if it is not given.
    Fluid,
    /// What is missing is taken from the paper's case.
    Anything,
}

/// A case, its real gas, and the centre by which it was stated.
type Resolved = (Case, Option<Physical>, Option<Centre>);

impl From<Case> for PartialCase {
    fn from(
        Case {
            fluid,
            n,
            background,
        }: Case,
    ) -> Self {
        Self {
            model: Some(fluid.model()),
            parameters: fluid.substance.parameters(),
            alpha: Some(fluid.alpha),
            beta: Some(fluid.beta),
            n: Some(n),
            background: background.into(),
            ..Self::default()
        }
    }
}

/// The input that says how hot a real sphere is, unless that follows from the others.
pub fn heat_key(scenario: &Scenario) -> Option<Key> {
    match scenario.statement.map(|own| own.heat) {
        Some(Heat::Follows) => None,
        Some(Heat::SoundSpeed(_)) => Some(Key::SoundSpeed),
        _ if scenario.physical?.gas.is_known => Some(Key::Temperature),
        _ => Some(Key::SoundSpeed),
    }
}

/// The inputs that say how large a sphere is, with their values.
pub fn size_values(scenario: &Scenario) -> Vec<(Key, f64)> {
    let n = scenario.case.n;
    let own = match (scenario.statement, scenario.physical) {
        (Some(Statement { size, .. }), physical) => {
            let density = size.density.and(physical).map(|physical| physical.density);
            vec![
                (Key::Density, density),
                (Key::Radius, size.radius),
                (Key::Mass, size.mass),
            ]
        }
        (None, Some(physical)) => {
            // The radius is what a person would edit, but only a short one is sure to give this
            // very N.
            let radius = number::rounded(physical.radius(n), 12);
            let is_exact = n > 0.0 && physical.gravitational_number(radius) == n;
            let second = if is_exact {
                (Key::Radius, Some(radius))
            } else {
                (Key::N, Some(n))
            };
            vec![(Key::Density, Some(physical.density)), second]
        }
        (None, None) => vec![(Key::N, Some(n))],
    };
    let observed = Key::of_groups(&[Group::Observed]).chain([Key::WallDensity]);
    let observed = observed.map(|key| (key, key.read(scenario)));
    let all = own.into_iter().chain(observed);
    all.filter_map(|(key, value)| Some((key, value?))).collect()
}

#[cfg(feature = "cli")]
impl Scenario {
    /// Another mass under the same pressure, which has this case at the present mean density. The
    /// factors give it a volume at which that case is an accepted one.
    pub fn with_mass_of(&self, case: Case, factors: Factors) -> Self {
        let moved = self.with_case(case).changed(factors);
        let mass = moved.physical.map(|physical| physical.mass(moved.case.n));
        let restated = mass.and_then(|mass| moved.restated(Key::Mass, mass).ok());
        restated.unwrap_or(moved)
    }

    /// With one input given anew, as a flag would give it over a case file.
    pub fn restated(&self, key: Key, value: f64) -> Result<Self, Error> {
        let entry = (self.physical).map_or((key, number::exact(value)), |_| key.with(value));
        self.restated_by(vec![entry])
    }

    /// The same with several, as they were typed.
    pub fn restated_by(&self, entries: Vec<(Key, String)>) -> Result<Self, Error> {
        let mut old = PartialCase::of_entries(PartialCase::entries(self, &Options::default()))?;
        // A sphere that is known only by its N keeps its mass as it is heated or squeezed.
        if let (None, Some(physical)) =
            (self.statement, self.physical.filter(|_| self.case.n > 0.0))
        {
            (old.n, old.size.radius) = (None, None);
            old.size.mass = Some(physical.mass(self.case.n));
        }
        let new = PartialCase::of_entries(entries)?.resolve_over(&old, Need::Row)?;
        Ok(Self {
            typed: self.typed,
            ..new
        })
    }
}

impl PartialCase {
    /// The keys and values that give a substance back.
    pub fn entries_of(substance: Substance) -> Vec<(Key, String)> {
        let parameters = substance.parameters();
        let own = parameters
            .iter()
            .map(|(parameter, value)| (Key::OfModel(parameter), value.to_string()));
        [(Key::Model, substance.model.name().into())]
            .into_iter()
            .chain(own)
            .collect()
    }

    /// The same for a scenario's background.
    pub fn entries_of_background(scenario: &Scenario) -> Vec<(Key, String)> {
        let shape =
            (scenario.case.background).map(|own| (Key::Background, written_shape(&own.shape)));
        let amount = |key: Key| Some(key.written(key.read(scenario)?, scenario));
        (shape.into_iter())
            .chain(Key::of_groups(&[Group::Background]).filter_map(amount))
            .collect()
    }

    /// The keys and values that give a scenario back, for a case file or a command line.
    pub fn entries(scenario: &Scenario, options: &Options) -> Vec<(Key, String)> {
        let fluid = scenario.case.fluid;
        let mut entries = Self::entries_of(fluid.substance);
        let numbers: &[Key] = match scenario.physical {
            Some(physical) => {
                entries.extend(GivenGas::entries(&physical.gas, fluid.substance));
                &Vec::from_iter(heat_key(scenario))
            }
            None if fluid.model().has_attraction() => &[Key::Alpha, Key::Beta],
            None if fluid.model().has_parameters() => &[Key::Beta],
            None => &[],
        };
        let known = |&key: &Key| Some((key, key.read(scenario)?));
        let values = numbers
            .iter()
            .filter_map(known)
            .chain(size_values(scenario));
        entries.extend(values.map(|(key, value)| key.written(value, scenario)));
        entries.extend(Self::entries_of_background(scenario));
        entries.extend((scenario.energy).map(|own| (Key::Energy, own.written(number::exact))));
        entries.extend(scenario.fixed.map(|held| (Key::Fixed, held.name().into())));
        entries.extend([
            (Key::Scheme, options.scheme.name().into()),
            (Key::Tolerance, format!("{:e}", options.tolerance)),
        ]);
        entries
    }

    #[cfg(feature = "cli")]
    pub fn has_whole_size(&self) -> bool {
        self.size.is_whole(self.heat.is_given())
    }

    /// Whether its temperature is to be found.
    pub fn gives_temperature(&self) -> bool {
        self.size.gives_temperature() || self.size.wall_density.is_some()
    }

    /// Whether it has a use for a sound speed, a wall density or a counted mass that a table offers.
    pub fn lacks(&self, key: Key) -> bool {
        let lacks_heat = !self.heat.is_given() && !self.gives_temperature();
        let has_gas_and_heat = self.heat.temperature.is_some() && self.gas.is_known();
        match key {
            Key::SoundSpeed => {
                self.is_physical()
                    && (lacks_heat || self.heat.temperature.is_some() && !has_gas_and_heat)
            }
            Key::WallDensity => lacks_heat && self.n.is_none() && self.size.shape().is_none(),
            _ => self.is_physical() && !has_gas_and_heat,
        }
    }

    #[cfg(feature = "cli")]
    pub fn has_background(&self) -> bool {
        self.background.is_given()
    }

    pub fn options(&self, fallback: Options) -> Options {
        Options {
            scheme: self.scheme.unwrap_or(fallback.scheme),
            tolerance: self.tolerance.unwrap_or(fallback.tolerance),
            ..fallback
        }
    }

    pub(super) fn is_physical(&self) -> bool {
        self.gas != GivenGas::default() || self.heat.is_given() || self.size.has_units()
    }

    /// Refuses a β that is out of range for this case's own model, and for the default one.
    pub fn check_beta(&self) -> Result<(), Error> {
        let usual = Model::default().description();
        let own = self.model.map_or(usual, Model::description);
        let widest = Description {
            most_beta: own.most_beta.max(usual.most_beta),
            size: own.size,
            ..usual
        };
        self.beta.map_or(Ok(()), |beta| widest.check_beta(beta))
    }

    /// The same for N. With no model, it may yet be that of a Fermi gas.
    pub fn check_n(&self) -> Result<(), Error> {
        let is_of_any = |n| self.model.is_none() && (0.0..=Model::Fermi.most_n()).contains(&n);
        match self.n.filter(|&n| !is_of_any(n)) {
            Some(n) => Case::check_n(self.model.unwrap_or_default(), n),
            None => Ok(()),
        }
    }

    pub fn parameters(&self) -> &ParameterValues {
        &self.parameters
    }

    /// A formula implies its model, and a listed gas brings its own parameters.
    pub fn substance_over(&self, lower: &Self) -> Result<Substance, Error> {
        let model = |own: &Self| {
            own.model
                .or(own.model_of_formula())
                .or(own.mu.map(|_| Model::Fermi))
        };
        let parameters = |own: &Self| own.parameters.over(&own.gas.parameters());
        Substance::new(
            model(self)
                .or(model(lower))
                .unwrap_or(self.usual_model(lower)),
            &parameters(self).over(&parameters(lower)),
        )
    }

    /// A cloud or a cluster, of which no more than a particle's mass is known, is a perfect gas.
    fn usual_model(&self, lower: &Self) -> Model {
        let is_cloud = |own: &Self| {
            own.heat.sound_speed.is_some()
                || own.size.shape().is_some()
                || own.size.central_density.is_some()
                || (own.size.wall_pressure.is_some() || own.size.wall_density.is_some())
                    && own.is_physical()
        };
        let is_real_fluid =
            |own: &Self| own.gas.has_constants() || own.alpha.or(own.beta).is_some();
        let both = [self, lower];
        match both.into_iter().any(is_cloud) && !both.into_iter().any(is_real_fluid) {
            true => Model::Perfect,
            false => Model::default(),
        }
    }

    fn model_of_formula(&self) -> Option<Model> {
        let mut given = self.parameters.iter().map(|(parameter, _)| parameter);
        Some(
            given
                .find(|parameter| parameter.values == Values::Formulas)?
                .model(),
        )
    }

    /// Refuses a case that gives one thing in two ways.
    pub fn check(&self) -> Result<(), Error> {
        let clash = if self.mu.is_some() && (self.is_physical() || self.beta.is_some()) {
            "mu follows from beta and N, or from the particles and the sphere: give one or the other. \
             It is the Fermi gas's degeneracy. A mean molecular weight is a molar mass, such as 2.33u"
        } else if self.is_physical() && (self.alpha.is_some() || self.beta.is_some()) {
            "alpha and beta follow from the gas, its temperature and its density: give one or \
             the other"
        } else if let Some(clash) = self.size.clash(self.n.is_some(), self.heat.is_given()) {
            return Err(Error::Input(clash));
        } else if self
            .model
            .zip(self.model_of_formula())
            .is_some_and(|(named, implied)| named != implied)
        {
            "a formula is a model of its own: leave the other model out"
        } else if let Some(clash) = self.gas.clash() {
            clash
        } else {
            return Ok(());
        };
        Err(Error::Input(clash.into()))
    }

    /// Its own values, and `lower`'s where it has none.
    pub fn resolve_over(&self, lower: &Self, need: Need) -> Result<Scenario, Error> {
        self.check()?;
        let substance = self.substance_over(lower)?;
        (self.n).map_or(Ok(()), |n| Case::check_n(substance.model, n))?;
        let heat = match self.size.gives_temperature() {
            true => GivenHeat::default(),
            false => self.heat.over(lower.heat, &self.gas.over(&lower.gas)),
        };
        // A temperature that is typed beats a wall density that is left over.
        let left_over = Size {
            wall_density: lower.size.wall_density.filter(|_| !self.heat.is_given()),
            ..lower.size
        };
        let size = self.size.over(&left_over, heat.is_given());
        let is_real = self.is_physical() || lower.is_physical();
        let background = self.background.over(&lower.background, is_real)?;
        if let Some(shape) = background
            .and(size.shape())
            .filter(|_| size.central_density.is_none())
        {
            return Err(Error::Input(format!(
                "{shape} stands for N only without a background. With one, give it beside a central density in real units, or leave it out"
            )));
        }
        let real_background = background.filter(|_| is_real).map(RealBackground);
        let (mut case, physical, centre) = match is_real {
            true => self.in_real_units(lower, &size, heat, substance, real_background, need)?,
            false => self.in_numbers(lower, &size, substance, need)?,
        };
        if background.is_some()
            && need == Need::Fluid
            && self.n.or(lower.n).is_none()
            && case.n == 0.0
        {
            if !is_real {
                return Err(Error::Input(
                    "missing N, which says which sphere the background's mass and radius refer to"
                        .into(),
                ));
            }
            // A real background is the same for any sphere, but a case needs one to measure it by.
            case.n = 1.0;
        }
        let around = real_background
            .zip(physical)
            .map(|(own, physical)| own.around(&physical, case.n));
        case.background = around.or(background);
        let wall_pressure = size.held_pressure();
        let energy = self.energy_over(lower, &size, physical.is_some())?;
        // A flag for N replaces whatever N followed from.
        let gives_n = self.n.is_none() && (centre.is_some() || size.mass.or(size.radius).is_some());
        let scenario = Scenario {
            case,
            physical,
            background: real_background,
            statement: gives_n.then_some(Statement {
                size,
                centre: centre.filter(|_| wall_pressure.is_none()),
                heat: heat.as_stated(),
            }),
            wall_pressure,
            energy,
            wall_density: wall_density(&size, physical, self.typed.over(lower.typed))?,
            fixed: self.fixed.or(lower.fixed),
            typed: self.typed.over(lower.typed),
        };
        match physical.and(self.alpha.or(self.beta).or(self.mu)) {
            Some(_) => scenario.with_case(Case {
                background: case.background,
                ..self.numbers_over(&case.into(), substance, need)?
            }),
            None => scenario,
        }
        .checked()
    }

    /// A pressure or a wall density that is typed beats an energy that is left over.
    fn energy_over(
        &self,
        lower: &Self,
        size: &Size,
        is_real: bool,
    ) -> Result<Option<GivenEnergy>, Error> {
        let is_under_pressure = size.held_pressure().is_some();
        let is_beaten = is_under_pressure && self.size.wall_pressure.is_some()
            || self.size.wall_density.is_some();
        let fault = match self.energy.or(lower.energy.filter(|_| !is_beaten)) {
            Some(_) if is_under_pressure => {
                "--energy holds the volume fixed and a wall pressure holds the temperature: give one or the other"
            }
            Some(_) if size.wall_density.is_some() => {
                "the energy and the wall density each take the place of the temperature: give one or the other"
            }
            Some(energy) if energy.has_unit() && !is_real => {
                "the energy must be a pure number, over Gm²/a, since the case has no real gas"
            }
            energy => return Ok(energy),
        };
        Err(Error::Input(fault.into()))
    }

    fn in_numbers(
        &self,
        lower: &Self,
        size: &Size,
        substance: Substance,
        need: Need,
    ) -> Result<Resolved, Error> {
        if let Some(GivenPressure::Pascals(_)) = size.wall_pressure {
            return Err(Error::Input(
                "the wall pressure must be a pure number, over ρ̄RT, since the case has no real gas"
                    .into(),
            ));
        }
        let Some(shape) = size.shape().filter(|_| self.n.is_none()) else {
            // The perfect gas's N is then only the unit of its temperature.
            let needs_no_n = size.wall_density.is_some() && substance.model == Model::Perfect;
            if needs_no_n && self.n.or(lower.n).is_none() {
                return Ok((
                    Case::new(self.numbers_over(lower, substance, Need::Fluid)?.fluid, 1.0)?,
                    None,
                    None,
                ));
            }
            return Ok((self.numbers_over(lower, substance, need)?, None, None));
        };
        let fluid = self
            .numbers_over(lower, substance, Need::Fluid)
            .map_err(|error| match substance.model {
                Model::Perfect => error,
                _ => only_for_perfect_gas(shape),
            })?
            .fluid;
        let (sphere, centre) = of_shape(size, &fluid)?;
        Ok((Case::new(fluid, sphere.n())?, None, Some(centre)))
    }

    fn in_real_units(
        &self,
        lower: &Self,
        size: &Size,
        heat: GivenHeat,
        substance: Substance,
        background: Option<RealBackground>,
        need: Need,
    ) -> Result<Resolved, Error> {
        let (gas, units) = (self.gas.over(&lower.gas), self.typed.over(lower.typed));
        if size.wall_density.is_some()
            && !heat.is_given()
            && matches!(need, Need::Case | Need::Fluid)
        {
            return Err(Error::Input("a wall density can give several temperatures, which 'solve' lists. This command needs one: give the temperature or the sound speed".into()));
        }
        let matter = heat.matter(gas, substance, background, size, units)?;
        if need == Need::Fluid && *size == Size::default() {
            return Err(Error::Input("missing the density".into()));
        }
        let Sizing {
            physical,
            n,
            centre,
        } = matter.sized(size, !matches!(need, Need::Case | Need::Fluid))?;
        let n = (self.n.or(n).or(lower.n).or(Self::assumed_n(need)))
            .ok_or_else(|| Error::Input("give two of radius, mass and density, not 1".into()))?;
        let candidate = Candidate {
            matter: &matter,
            physical,
            size,
            n,
        };
        Ok((candidate.case()?, Some(physical), centre))
    }

    fn assumed_n(need: Need) -> Option<f64> {
        match need {
            Need::Case | Need::Sphere | Need::Row => None,
            Need::Fluid => Some(0.0),
            Need::Anything => Some(Case::PAPER.n),
        }
    }

    pub(super) fn numbers_over(
        &self,
        lower: &Self,
        substance: Substance,
        need: Need,
    ) -> Result<Case, Error> {
        let is_fermi = substance.model == Model::Fermi;
        if let Some(mu) = self
            .mu
            .or(lower.mu.filter(|_| is_fermi && self.beta.is_none()))
        {
            // It refuses an α.
            Fluid::new(Model::Fermi, self.alpha.unwrap_or(0.0), 1.0)?;
            let assumed = Self::assumed_n(need).filter(|&n| n > 0.0);
            return match self.n.or(lower.n).or(assumed) {
                _ if !is_fermi => Err(Error::Input("mu is a number of the Fermi gas: leave the other model out".into())),
                Some(n) => Case::of_fermions(mu, n),
                None if need == Need::Fluid => Err(Error::Input(
                    "missing N: this command holds beta fixed, and mu gives beta only at one N. For the caloric curve at a fixed mu, use curve --along temperature".into(),
                )),
                None => Err(Error::Input("missing N, which gives the temperature of the sphere with this mu. On a path, -N 1 is as good a start as any".into())),
            };
        }
        let assumed = (need == Need::Anything).then_some(Case::PAPER.fluid);
        let inherit = |usage: Use, lower: Option<f64>, assumed: Option<f64>| match usage {
            Use::Absent => Some(0.0),
            Use::ZeroByDefault => lower.or(Some(0.0)),
            Use::Required => lower.or(assumed),
        };
        let description = substance.model.description();
        let alpha = inherit(
            description.alpha,
            lower.alpha,
            assumed.map(|fluid| fluid.alpha),
        );
        let beta = inherit(
            description.beta,
            lower.beta,
            assumed.map(|fluid| fluid.beta),
        );
        let values = [
            (Key::Alpha, self.alpha.or(alpha)),
            (Key::Beta, self.beta.or(beta)),
            (Key::N, self.n.or(lower.n).or(Self::assumed_n(need))),
        ];
        if let [(_, Some(alpha)), (_, Some(beta)), (_, Some(n))] = values {
            return Case::new(Fluid::of(substance, alpha, beta)?, n);
        }
        let missing = values
            .iter()
            .filter(|(_, value)| value.is_none())
            .map(|(key, _)| *key);
        Err(Error::Input(match need {
            Need::Row => format!(
                "missing {}",
                missing.map(Key::name).collect::<Vec<_>>().join(", ")
            ),
            _ => format!(
                "missing {}: give the numbers, or --preset, a case file or --gas",
                missing.map(Key::flag).collect::<Vec<_>>().join(", ")
            ),
        }))
    }
}
