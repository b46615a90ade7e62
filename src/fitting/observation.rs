//! Measurements in SI units, with all that their user knows of how they were made.

use super::measurements::{Column, Measurements, Role};
use super::name::{Name, Values};
use super::point::{Baryons, Point};
use super::settings::{Setting, Settings};
use crate::error::Error;
use crate::sphere::background::Background;
use crate::stated::physical::GRAVITATIONAL_CONSTANT;
use crate::text::choice::same_name;
use crate::text::number::{self, brief, quoted};
use crate::text::quantity::number_and_unit;
use crate::text::units::Dimension;
use crate::text::units::observed::{Base, UnitSize};
use crate::text::units::shown::ShownUnits;

/// In M☉/L☉. SPARC's authors take these for a disc at 3.6 µm, and 1.4 times as much for a bulge.
const MASS_TO_LIGHT: f64 = 0.5;
const BULGE_OVER_DISC: f64 = 1.4;
/// An end of the range that was typed in another unit still takes in the point that lies on it.
const ROUNDING: f64 = 1e-12;

/// What was measured.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Seen {
    ColumnDensity,
    Signal,
    Density,
    CircularSpeed,
    /// ξ against η.
    PureDensity,
}

impl Seen {
    /// Whether it is summed along the line of sight, so that it shows where the wall is.
    pub fn is_projected(self) -> bool {
        matches!(self, Self::ColumnDensity | Self::Signal)
    }

    pub fn shows_wall(self) -> bool {
        self.is_projected() || self == Self::PureDensity
    }
}

#[derive(Clone, Debug, PartialEq)]
pub struct NamedUnit {
    pub symbol: String,
    /// In SI units, or in radians.
    pub size: f64,
}

#[derive(Clone, Debug)]
pub struct Observation {
    pub seen: Seen,
    /// Whether the table calls its signal an extinction.
    pub is_extinction: bool,
    pub has_angles: bool,
    /// The table's own, for the radius and for what was measured.
    pub radius_unit: NamedUnit,
    pub value_unit: NamedUnit,
    pub typed: ShownUnits,
    /// Those that are used, in the table's order. Without errors, each has `top` in their place.
    pub points: Vec<Point>,
    pub has_errors: bool,
    /// The greatest size of any value.
    pub top: f64,
    /// By rising radius, also beyond the points that are used. It is empty if the table has none.
    pub baryons: Vec<(f64, Baryons)>,
    pub contracts: bool,
    pub given: Values,
    pub free: Vec<Name>,
    pub remarks: Vec<String>,
}

impl Observation {
    /// `counted` is the mass of a mole of the particles that cm⁻² counts, or NaN.
    pub fn new(table: &Measurements, settings: &Settings, counted: f64) -> Result<Self, Error> {
        let [radii, measured] = table.axes()?;
        let mut remarks = table.remarks.clone();
        let mut size_of = |column: &Column| match column.role.dimension() {
            Some(dimension) if column.values.iter().any(|value| !value.is_nan()) => {
                let name = column.role.name();
                let size = dimension.unit_size(name, &column.unit)?;
                let assumed = format!(
                    "{name} has no unit, so it is read in {}",
                    dimension.si_unit()
                );
                remarks.extend(column.unit.is_empty().then_some(assumed));
                Ok::<_, Error>(size)
            }
            _ => Ok(UnitSize::ONE),
        };
        let [of_radius, of_value] = [size_of(radii)?, size_of(measured)?];
        let (seen, value_size) = match (measured.role, of_value.in_si(counted)) {
            // Until the particles have a mass, their number is a signal like any other.
            (Role::Signal, _) | (Role::ColumnDensity, Err(_)) => (Seen::Signal, 1.0),
            (Role::ColumnDensity, size) => (Seen::ColumnDensity, size?),
            (Role::Density, size) => (Seen::Density, size?),
            (Role::CircularSpeed, size) => (Seen::CircularSpeed, size?),
            _ => (Seen::PureDensity, 1.0),
        };
        let mut typed = ShownUnits::default();
        typed.note(Dimension::Length, &format!("1 {}", radii.unit));
        (measured.role.dimension())
            .inspect(|&own| typed.note(own, &format!("1 {}", measured.unit)));
        let named = |column: &Column, size| NamedUnit {
            symbol: match column.role.dimension().filter(|_| column.unit.is_empty()) {
                Some(dimension) => dimension.si_unit().into(),
                None => column.unit.clone(),
            },
            size,
        };
        let mut own = Self {
            seen,
            is_extinction: measured.role == Role::Signal && !same_name(&measured.name, "signal"),
            has_angles: of_radius.base == Base::Radians,
            radius_unit: named(radii, of_radius.size),
            value_unit: named(measured, value_size),
            typed,
            points: Vec::new(),
            has_errors: table.column(Role::Error).is_some(),
            top: 0.0,
            baryons: Vec::new(),
            contracts: settings.contracts()?,
            given: Values::default(),
            free: settings.free()?,
            remarks,
        };
        let range = own.take_settings(table, settings, counted)?;
        own.take_points(table, range)?;
        own.leave_out_jump();
        Ok(own)
    }

    /// It gives the least and the greatest radius to use.
    fn take_settings(
        &mut self,
        table: &Measurements,
        settings: &Settings,
        counted: f64,
    ) -> Result<[f64; 2], Error> {
        let has_stars = table
            .column(Role::Disc)
            .or(table.column(Role::Bulge))
            .is_some();
        let has_stars = has_stars && table.column(Role::BackgroundSpeed).is_none();
        self.given[Name::MassToLight] = has_stars.then_some(MASS_TO_LIGHT);
        let mut range = [0.0, f64::INFINITY];
        // The other settings may need the distance.
        let mut typed = Vec::from_iter(&settings.0);
        typed.sort_by_key(|(setting, _)| *setting != Setting::Distance);
        for (setting, text) in typed {
            let name = &setting.name().replace('_', "-");
            let mut without_effect =
                |why| self.remarks.push(format!("--{name} has no effect {why}"));
            match setting {
                Setting::Conversion if self.seen != Seen::Signal => {
                    without_effect("on a table that has no signal")
                }
                Setting::MassToLight if !has_stars => {
                    without_effect("on a table that has no Vdisk or Vbul")
                }
                Setting::NoContraction if self.seen != Seen::CircularSpeed => {
                    without_effect("on a table that is no rotation curve")
                }
                Setting::Distance if self.seen == Seen::PureDensity => {
                    without_effect("on a table in pure numbers")
                }
                Setting::Beam if !self.seen.is_projected() => {
                    return Err(Error::Input(
                        "a beam blurs only a column density or a signal: leave it out".into(),
                    ));
                }
                Setting::Distance => self.given[Name::Distance] = Some(distance(text)?),
                Setting::Conversion => {
                    self.given[Name::Conversion] = Some(self.conversion(text, counted)?)
                }
                Setting::Beam => self.given[Name::Beam] = Some(self.separation(name, text)?),
                Setting::Offset => self.given[Name::Offset] = Some(self.level(table, text)?),
                Setting::From => range[0] = self.separation(name, text)? * (1.0 - ROUNDING),
                Setting::To => range[1] = self.separation(name, text)? * (1.0 + ROUNDING),
                Setting::MassToLight => {
                    let ratio = number::parse(text, 0.0)
                        .map_err(|reason| Error::Input(format!("{name}: {reason}")))?;
                    self.given[Name::MassToLight] = Some(not_negative(name, ratio)?);
                }
                Setting::Columns | Setting::Encoding | Setting::NoContraction | Setting::Free => {}
            }
        }
        if self.has_angles && !self.seen.is_projected() && self.given[Name::Distance].is_none() {
            return Err(self.lack_of_distance("this profile"));
        }
        Ok(range)
    }

    pub fn lack_of_distance(&self, what: &str) -> Error {
        Error::Input(format!(
            "the radii are angles, in {}, but {what} needs lengths: give --distance",
            self.radius_unit.symbol
        ))
    }

    /// As the points have their radii. A bare number is in the table's own unit.
    fn separation(&mut self, name: &str, text: &str) -> Result<f64, Error> {
        let (value, symbol) =
            number_and_unit(text).map_err(|reason| Error::Input(format!("{name}: {reason}")))?;
        let value = not_negative(name, value)?;
        if symbol.is_empty() {
            let own = &self.radius_unit;
            let assumed = format!(
                "--{name} has no unit, so it is read in the table's {}",
                own.symbol
            );
            self.remarks
                .extend((!own.symbol.is_empty() && value != 0.0).then_some(assumed));
            return Ok(value * own.size);
        }
        let unit = Dimension::Separation.unit_size(name, symbol)?;
        let distance = self.given[Name::Distance].filter(|_| !self.free.contains(&Name::Distance));
        match (unit.base == Base::Radians, self.has_angles, distance) {
            _ if self.seen == Seen::PureDensity => Err(Error::Input(format!(
                "{name}: {} must be a pure number, as the table's eta is",
                quoted(text)
            ))),
            (true, true, _) | (false, false, _) => Ok(value * unit.size),
            (true, false, Some(distance)) => Ok(value * unit.size * distance),
            (false, true, Some(distance)) => Ok(value * unit.size / distance),
            (is_angle, ..) => Err(Error::Input(format!(
                "{name}: {} is {}, but the table's radii are in {}. Give it in that unit, or give a fixed --distance",
                quoted(text),
                if is_angle { "an angle" } else { "a length" },
                self.radius_unit.symbol
            ))),
        }
    }

    /// Of what was measured. A bare number is in the table's own unit.
    fn level(&self, table: &Measurements, text: &str) -> Result<f64, Error> {
        let (value, symbol) =
            number_and_unit(text).map_err(|reason| Error::Input(format!("offset: {reason}")))?;
        Ok(value * ratio_to(table.axes()?[1], "offset", symbol)? * self.value_unit.size)
    }

    fn conversion(&mut self, text: &str, counted: f64) -> Result<f64, Error> {
        let (value, typed) = number_and_unit(text)
            .map_err(|reason| Error::Input(format!("conversion: {reason}")))?;
        if typed.is_empty() || value <= 0.0 {
            return Err(Error::Input(format!(
                "conversion: {} must be a column density above 0, with its unit: choose from {}",
                quoted(text),
                Dimension::ColumnDensity.choices()
            )));
        }
        // It may name the signal's unit too, as in cm-2/mag.
        let label = Some(self.value_unit.symbol.as_str()).filter(|own| !own.is_empty());
        let size_of = |symbol: &str| Dimension::ColumnDensity.unit_size("conversion", symbol);
        let without_label =
            |error| size_of(&typed.replace(label.unwrap_or("mag"), "(m/m)")).map_err(|_| error);
        let unit = size_of(typed).or_else(without_label)?;
        self.typed.note(Dimension::ColumnDensity, text);
        Dimension::ColumnDensity.check(value * unit.in_si(counted)?)
    }

    fn take_points(&mut self, table: &Measurements, [from, to]: [f64; 2]) -> Result<(), Error> {
        let [radii, measured] = table.axes()?;
        let errors = table.column(Role::Error);
        let of_errors = errors.map_or(Ok(1.0), |own| ratio_to(measured, "error", &own.unit))?;
        let mut speeds = Vec::new();
        let roles = match table.column(Role::BackgroundSpeed) {
            _ if self.seen != Seen::CircularSpeed => &[][..],
            Some(_) => &[Role::BackgroundSpeed],
            None => &[Role::Gas, Role::Disc, Role::Bulge],
        };
        for own in roles.iter().filter_map(|&role| table.column(role)) {
            speeds.push((
                own,
                ratio_to(measured, own.role.name(), &own.unit)? * self.value_unit.size,
            ));
        }
        let mut gaps = Vec::new();
        for row in 0..radii.values.len() {
            let refuse = |fault: String| Err(Error::Input(format!("row {}: {fault}", row + 1)));
            let mut baryons = Baryons::default();
            for (column, size) in &speeds {
                let speed = column.values[row] * size;
                match column.role {
                    Role::Disc => baryons.stars += speed * speed.abs(),
                    Role::Bulge => baryons.stars += BULGE_OVER_DISC * speed * speed.abs(),
                    _ => baryons.fixed += speed * speed.abs(),
                }
            }
            let error = errors.map_or(1.0, |own| own.values[row]);
            let point = Point {
                radius: radii.values[row] * self.radius_unit.size,
                value: measured.values[row] * self.value_unit.size,
                error: error * of_errors * self.value_unit.size,
                baryons,
            };
            let cells = [
                point.radius,
                point.value,
                point.error,
                baryons.fixed,
                baryons.stars,
            ];
            if point.radius < 0.0 {
                return refuse(format!(
                    "the radius is {}, but it must be 0 or more",
                    brief(radii.values[row], 8)
                ));
            }
            if !speeds.is_empty() && (point.radius + baryons.fixed + baryons.stars).is_finite() {
                self.baryons.push((point.radius, baryons));
            }
            match point {
                _ if point.radius < from || point.radius > to => {}
                _ if cells.iter().any(|own| own.is_nan()) => gaps.push(row + 1),
                _ if error <= 0.0 => {
                    return refuse(format!(
                        "the error is {}, but it must be more than 0",
                        brief(error, 8)
                    ));
                }
                _ if cells.iter().any(|own| own.abs() > LARGEST)
                    || point.error < LARGEST.recip() =>
                {
                    return refuse(format!(
                        "in SI units, its values must be at most {LARGEST:e}, and its error at least {:e}",
                        LARGEST.recip()
                    ));
                }
                _ => self.points.push(point),
            }
        }
        self.remarks.extend(match gaps[..] {
            [] => None,
            [row] => Some(format!("row {row} is left out, since it has an empty cell or a NaN")),
            [first, ..] => Some(format!(
                "{} rows are left out, since each has an empty cell or a NaN. The first is row {first}",
                gaps.len()
            )),
        });
        self.baryons.sort_by(|a, b| a.0.total_cmp(&b.0));
        self.top = self
            .points
            .iter()
            .fold(0.0, |most, own| own.value.abs().max(most));
        if !self
            .points
            .iter()
            .any(|own| own.radius > 0.0 && own.value > 0.0)
        {
            return Err(Error::Input(format!(
                "too few points: of the table's {} rows, {} are whole and between --from and --to, and none of those has a radius and a value above 0",
                radii.values.len(),
                self.points.len()
            )));
        }
        for point in self.points.iter_mut().filter(|_| errors.is_none()) {
            point.error = self.top;
        }
        Ok(())
    }

    /// A computed profile has a liquid's surface in two rows, one for each phase. A model has only one density there.
    fn leave_out_jump(&mut self) {
        let pairs = self.points.windows(2).enumerate();
        let mut twice = pairs.filter(|(_, two)| two[0].radius == two[1].radius);
        let is_computed =
            matches!(self.seen, Seen::Density | Seen::PureDensity) && !self.has_errors;
        if let (Some((at, _)), None, true) = (
            twice.next(),
            twice.next(),
            is_computed && self.points.len() > 2,
        ) {
            self.points.drain(at..at + 2);
            self.remarks.push("two rows have the same radius. They are taken for the two sides of a liquid's surface, and are left out".into());
        }
    }

    /// What a residual is multiplied by where it is reported. Without errors, it is the plain difference.
    pub fn scale_of_residuals(&self) -> f64 {
        if self.has_errors { 1.0 } else { self.top }
    }

    /// Whether its signal is a number of particles for each area.
    pub fn is_counted(&self) -> bool {
        let symbol = &self.value_unit.symbol;
        !symbol.is_empty() && Dimension::ColumnDensity.unit_size("", symbol).is_ok()
    }

    /// Whether it gives a sphere's size and density in real units.
    pub fn has_scale(&self) -> bool {
        (!self.has_angles || self.given[Name::Distance].is_some())
            && (self.seen != Seen::Signal || self.given[Name::Conversion].is_some())
    }

    /// A smooth background for the baryons, in SI units. `None` if they have no mass.
    pub fn background(&self, values: &Values) -> Result<Option<Background>, Error> {
        let distance = values[Name::Distance]
            .filter(|_| self.has_angles)
            .unwrap_or(1.0);
        let with_mass = |&(radius, own): &(f64, Baryons)| {
            let radius = radius * distance;
            (
                radius,
                radius * own.squared_speed(values).max(0.0) / GRAVITATIONAL_CONSTANT,
            )
        };
        let mut pairs = Vec::from_iter(self.baryons.iter().map(with_mass));
        // A galaxy's two sides may each have a row at one radius.
        pairs.dedup_by_key(|(radius, _)| *radius);
        if pairs.iter().all(|&(_, mass)| mass == 0.0) {
            return Ok(None);
        }
        let advised = |error| {
            Error::Input(format!(
                "the halo cannot feel these baryons, since {error}. Give --no-contraction"
            ))
        };
        Background::of_table(pairs).map(Some).map_err(advised)
    }
}

/// No square of a value over its error overflows.
const LARGEST: f64 = 1e60;

fn not_negative(name: &str, value: f64) -> Result<f64, Error> {
    match value < 0.0 {
        true => Err(Error::out_of_range(name, value, "0 or more")),
        false => Ok(value),
    }
}

fn distance(text: &str) -> Result<f64, Error> {
    match number_and_unit(text) {
        Ok((_, "")) => Err(Error::Input(format!(
            "distance: {} needs a unit, such as pc",
            quoted(text)
        ))),
        _ => Dimension::Length.parse_as("distance", text),
    }
}

/// A unit over that of the measured column. Without one, it is that column's.
fn ratio_to(measured: &Column, name: &str, symbol: &str) -> Result<f64, Error> {
    let ratio = match measured.role.dimension() {
        _ if symbol.is_empty() || symbol == measured.unit => Some(1.0),
        Some(own) => own
            .unit_size(name, symbol)?
            .over(own.unit_size(measured.role.name(), &measured.unit)?),
        None => None,
    };
    ratio.ok_or_else(|| {
        Error::Input(format!(
            "{name} is in {}, which cannot be converted to the unit of {}, {}",
            quoted(symbol),
            measured.role.name(),
            quoted(&measured.unit)
        ))
    })
}
