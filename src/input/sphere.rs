//! The library's way to state a sphere as the command line does.

use super::key::{Group, Key};
use super::partial_case::{Need, PartialCase};
use crate::error::Error;
use crate::schemes::options::Options;
use crate::schemes::remarks::in_own_terms;
use crate::schemes::solve::Solution;
use crate::sphere::case::Case;
use crate::sphere::equilibrium::Equilibrium;
use crate::sphere::whole::WholeSphere;
use crate::stated::quantity::{Quantity, Reach};
use crate::stated::scenario::Scenario;
use crate::stated::units::Units;
use crate::text::choice::pick;
use crate::text::units::shown::ShownUnits;
use crate::thermodynamics::solving::solve_stated;

/// A sphere as its user knows it: in real units, by its centre, or under a pressure.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Sphere(pub(crate) Scenario);

/// Inputs as the library takes them.
pub fn entries_by_name<'a>(
    inputs: impl IntoIterator<Item = (&'a str, &'a str)>,
) -> Result<Vec<(Key, String)>, Error> {
    let keys = Key::all().filter(|key| key.entry().group != Group::Solver);
    let mut entries = Vec::new();
    for (name, text) in inputs {
        let key = pick("input", name, keys.clone(), |key| {
            key.entry().names.iter().copied()
        })?;
        if entries.iter().any(|&(earlier, _)| earlier == key) {
            return Err(Error::Input(format!("'{}' is given twice", key.name())));
        }
        entries.push((key, text.into()));
    }
    Ok(entries)
}

impl Sphere {
    /// Each input has the name that it has in a case file, and a value as it would be typed there,
    /// such as `("radius", "12500 AU")`.
    pub fn new<'a>(inputs: impl IntoIterator<Item = (&'a str, &'a str)>) -> Result<Self, Error> {
        let given = PartialCase::of_entries(entries_by_name(inputs)?)?;
        given
            .resolve_over(&PartialCase::default(), Need::Row)
            .map(Self)
    }

    /// Its pure numbers. If only a mass and a wall pressure were given, this is that mass at some
    /// convenient volume.
    pub fn case(&self) -> Case {
        self.0.case
    }

    /// Over the case's ρ̄RT, if the sphere is to find its own radius under a pressure.
    pub fn wall_pressure(&self) -> Option<f64> {
        self.0.held_pressure()
    }

    /// Every equilibrium, with notes in the units that were given. Under a [wall
    /// pressure](Self::wall_pressure) they are those of [`solve_at_pressure`](crate::solve_at_pressure).
    pub fn solve(&self, options: &Options) -> Result<Solution, Error> {
        let mut solution = solve_stated(&self.0, options)?;
        solution.notes = in_own_terms(&self.0, &solution, self.0.own_units());
        Ok(solution)
    }

    /// The index of the equilibrium that was described by its centre, its contrast or its Emden
    /// radius.
    pub fn given_equilibrium(&self, solution: &Solution) -> Option<usize> {
        self.0.described(&solution.equilibria)
    }

    /// The verdict on one of its solution's equilibria, for what is held fixed: `"stable"`,
    /// `"metastable"`, `"locally stable"`, `"unstable"` or `"undecided"`.
    pub fn verdict(&self, solution: &Solution, found: &Equilibrium) -> &'static str {
        solution.standing(found, self.0.held()).name()
    }

    /// A pure number of one of its solution's equilibria, by its name in JSON, such as `"growth_time"`
    /// or `"temperature"`. It is `None` where it does not apply.
    pub fn value(
        &self,
        quantity: &str,
        solution: &Solution,
        found: &Equilibrium,
    ) -> Result<Option<f64>, Error> {
        let of_equilibria = Quantity::of_equilibria(Reach::Lists).chain(Quantity::on_demand());
        let choices = (of_equilibria.chain(Quantity::of_paths())).chain([Quantity::SoundSpeed]);
        let quantity = Quantity::among(choices, quantity)?;
        let of_whole = || quantity.of_whole(&WholeSphere::of(found, &solution.case));
        Ok(quantity
            .with_wall(found, self.0.held().wall())
            .or_else(of_whole))
    }

    /// The greatest mass that the thinnest branch can hold at this temperature, over the sphere's own.
    /// It is `None` unless a pressure is held fixed, and if that branch has no end.
    pub fn critical_mass(&self, solution: &Solution) -> Option<f64> {
        solution.critical_mass(&self.0)
    }

    /// What a pure number of this equilibrium is multiplied by to give SI units. `quantity` is its
    /// name in JSON, such as `"eta"` for the radius or `"column_density"`.
    pub fn si_unit(&self, quantity: &str, found: &Equilibrium) -> Result<f64, Error> {
        let quantity = Quantity::among(Quantity::ALL.iter().copied(), quantity)?;
        let units = Units::new(&self.0, Some(ShownUnits::default()));
        match units.physical {
            Some(real)
                if quantity
                    .entry()
                    .unit
                    .is_some_and(|unit| (unit.size)(&real, 1.0).is_nan()) =>
            {
                Err(Error::Input(format!(
                    "the SI unit of '{}' needs the molar mass",
                    quantity.name()
                )))
            }
            Some(_) => Ok(units.on_path(quantity, found.factors).factor(quantity)),
            None => Err(Error::Input(
                "SI units need a sphere with a real gas".into(),
            )),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::error::Failure;
    use crate::stated::size::Statement;

    #[test]
    fn a_sphere_that_misses_what_was_stated_is_not_listed() {
        let gas = [
            ("gas", "CO2"),
            ("temperature", "280 K"),
            ("central_density", "50"),
        ];
        let plants: [(_, fn(&mut Statement)); 6] = [
            (("contrast", "1.5"), |own| {
                own.size.contrast = Some(1.500_01)
            }),
            (("emden_radius", "1"), |own| {
                own.size.emden_radius = Some(1.000_01)
            }),
            (("radius", "1e6"), |own| own.size.radius = Some(1.000_01e6)),
            (("mass", "1e20"), |own| own.size.mass = Some(1.000_01e20)),
            (("wall_pressure", "1e6 Pa"), |own| {
                own.size.wall_pressure =
                    Some(crate::text::units::GivenPressure::Pascals(1.000_01e6))
            }),
            (("contrast", "1.5"), |own| {
                own.centre.iter_mut().for_each(|centre| centre.xi *= 1.1)
            }),
        ];
        for (extent, plant) in plants {
            let mut sphere = Sphere::new(gas.into_iter().chain([extent])).unwrap();
            assert!(sphere.solve(&Options::default()).is_ok(), "{extent:?}");
            sphere.0.statement.iter_mut().for_each(plant);
            let outcome = sphere.solve(&Options::default()).map(|_| ());
            assert!(
                matches!(outcome, Err(Error::Solver(Failure::Unmet(_)))),
                "{extent:?}: {outcome:?}"
            );
        }
    }
}
