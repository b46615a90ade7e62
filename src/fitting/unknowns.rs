//! Picks what is fitted: what the sphere needs, was not given, and the data can tell.

use super::name::{Name, Values, in_words};
use super::observation::{Observation, Seen};
use super::scaling::{Basis, Span, powers};
use crate::error::Error;

#[derive(Clone, Debug)]
pub struct Unknowns {
    pub free: Vec<Name>,
    /// Those that scale, and keep the values that they have.
    pub held: Vec<Name>,
    /// It also has the start of whatever is free, if one was given.
    pub values: Values,
    pub basis: Basis,
    /// Those that scale, and follow from what was given and what was measured.
    pub known: Vec<Name>,
    /// Whether the wall was put at the last point, since the data do not show it.
    pub has_nominal_wall: bool,
}

/// The name for the radius as the table has it.
pub fn wall_name(data: &Observation) -> Name {
    if data.has_angles {
        Name::AngularRadius
    } else {
        Name::Radius
    }
}

impl Unknowns {
    /// `heat` is the temperature if the gas is known, and otherwise the sound speed.
    pub fn new(
        data: &Observation,
        mut values: Values,
        wanted: &[Name],
        heat: Name,
    ) -> Result<Self, Error> {
        use Name::*;
        let mut wanted_in_all = wanted.iter().copied();
        wanted_in_all.try_for_each(|name| check_applies(name, data, &values, heat))?;
        let is_wanted = |name: Name| {
            wanted
                .iter()
                .any(|&own| own == name || own.is_heat() && name.is_heat())
        };
        let has_extent = values
            .names()
            .chain(wanted.iter().copied())
            .any(Name::is_extent);
        let has_nominal_wall = !data.seen.shows_wall() && !has_extent;
        if has_nominal_wall {
            // A row of zeros lies outside the sphere.
            let inside = data.points.iter().filter(|own| own.value > 0.0);
            values[wall_name(data)] = Some(inside.fold(0.0, |last, own| own.radius.max(last)));
        }
        if data.seen == Seen::PureDensity {
            values = values.with([(Radius, 1.0), (MeanDensity, 1.0)]);
        }
        if data.seen != Seen::Signal {
            values[Conversion] = Some(1.0);
        }
        let held = Span::of(values.names().filter(|&name| !is_wanted(name)))?;
        let known = match data.seen.is_projected() {
            true => held.and([EmdenRadius, wall_name(data), Peak]),
            false => held.and([CentralDensity, SoundSpeed]),
        };
        let (scaling, others): (Vec<Name>, Vec<Name>) =
            wanted.iter().partition(|&&name| powers(name).is_some());
        check_told_apart(&scaling, &held, &known, data, heat)?;

        let has_centre = held
            .names
            .iter()
            .chain(&scaling)
            .any(|name| name.picks_equilibrium());
        let centre = (!has_centre).then_some(CentralDensity);
        let usual = [
            CentralDensity,
            heat,
            Radius,
            Distance,
            Conversion,
            EmdenRadius,
            AngularRadius,
            Peak,
        ];
        let choices = centre.into_iter().chain(scaling).chain(usual);
        let all = held.and(choices.filter(|&name| known.fixes(name)));
        let mut free = [&all.names[held.names.len()..], &others].concat();
        free.sort_by_key(|&name| name as usize);
        Ok(Self {
            free,
            values,
            basis: all.basis()?,
            known: Name::ALL
                .into_iter()
                .filter(|&name| known.fixes(name))
                .collect(),
            held: held.names,
            has_nominal_wall,
        })
    }
}

fn check_applies(name: Name, data: &Observation, values: &Values, heat: Name) -> Result<(), Error> {
    use Name::*;
    let is_pure = data.seen == Seen::PureDensity;
    let why = match name {
        N => "it follows from the central density",
        Alpha | Beta if !is_pure => {
            "a real gas has its own. It can be fitted only to a table of eta and xi"
        }
        CentralDensity | EmdenRadius | Contrast | Alpha | Beta | Offset
            if is_pure && (values[name].is_some() || !matches!(name, Alpha | Beta)) =>
        {
            return Ok(());
        }
        _ if is_pure => "this table is in pure numbers, or this model has none",
        Distance | AngularRadius if !data.has_angles => "the table's radii are lengths",
        Distance if !data.seen.is_projected() => {
            "the baryons' speeds or the densities were derived for one distance"
        }
        Conversion if data.seen != Seen::Signal => "the table has no signal",
        Beam | Peak if !data.seen.is_projected() => "the table has no column density or signal",
        MassToLight if values[name].is_none() => "the table has no Vdisk or Vbul",
        BackgroundMass | BackgroundRadius if values[name].is_none() => {
            "no background was given to start from"
        }
        Temperature | MolarMass | ParticleMass if heat != Temperature => {
            "the gas is not known. Give its molar mass"
        }
        _ => return Ok(()),
    };
    Err(Error::Input(format!(
        "the {} cannot be fitted, since {why}",
        name.words()
    )))
}

fn check_told_apart(
    wanted: &[Name],
    held: &Span,
    known: &Span,
    data: &Observation,
    heat: Name,
) -> Result<(), Error> {
    let mut so_far = held.clone();
    for &name in wanted {
        if so_far.fixes(name) {
            // Those that it could not follow without.
            let is_needed = |&own: &Name| {
                Span::of(so_far.names.iter().copied().filter(|&other| other != own))
                    .is_ok_and(|rest| !rest.fixes(name))
            };
            return Err(Error::Input(format!(
                "the {} cannot be told apart from {}, since it follows from what is given or free. Free fewer inputs, or give fewer",
                name.words(),
                in_words(so_far.names.iter().copied().filter(is_needed))
            )));
        }
        so_far = so_far.and([name]);
    }
    let Some(&lost) = wanted.iter().find(|&&name| !known.fixes(name)) else {
        return Ok(());
    };
    if !data.seen.is_projected() {
        return Err(Error::Input(format!(
            "the {} cannot be fitted, since this profile does not show where the wall is",
            lost.words()
        )));
    }
    let distance = data.has_angles.then_some(Name::Distance);
    let usual = [heat, Name::Conversion]
        .into_iter()
        .chain(distance)
        .filter(|own| {
            !wanted
                .iter()
                .any(|other| other == own || other.is_heat() && own.is_heat())
        });
    let names = wanted.iter().copied().chain(usual);
    Err(not_told_apart(names.filter(|&name| !known.fixes(name))))
}

pub fn not_told_apart(names: impl IntoIterator<Item = Name>) -> Error {
    Error::Input(match Vec::from_iter(names)[..] {
        [only] => format!(
            "the {} cannot be fitted, since it has no effect on these points",
            only.words()
        ),
        ref names => format!(
            "{} cannot be told apart, since the data fix only a combination of them. Give a value for one, and leave it out of --free",
            in_words(names.iter().copied())
        ),
    })
}
