//! A program written against what the second release added to the library. It names each of those
//! items with its type, and must go on compiling unchanged.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::str::FromStr;

use isosphere::{
    Along, Case, Check, Claim, CurvePoint, EnergySolution, Equilibrium, Error, Estimate, Fluid,
    Insulated, Kind, Landmark, Model, Options, PathCurve, PathCurves, PathPoint, PathTransition,
    Response, Scheme, Stability, compare, curves_along, solve, solve_at_energy,
};

fn is_shareable<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
fn is_value<T: Copy + Debug + PartialEq + Send + Sync + 'static>() {}
fn is_choice<T: Copy + Default + Display + Eq + Hash + FromStr<Err = Error>>() {}
fn is_comparable<T: PartialEq>() {}
fn is_exact<T: Eq>() {}
fn is_copied<T: Copy>() {}

#[test]
fn the_types_keep_their_traits_and_names() {
    is_value::<(Claim, Estimate, Response, PathPoint, Along)>();
    is_shareable::<(Check, PathCurve, PathCurves, PathTransition)>();
    is_shareable::<(EnergySolution, Insulated)>();
    is_choice::<Along>();
    is_comparable::<Check>();
    is_exact::<Claim>();
    is_copied::<PathTransition>();
    assert_eq!(Response::default().heat_capacity, None);
    assert_eq!(Along::default(), Along::Temperature);

    let models = [Model::PengRobinson, Model::Fermi, Model::Formula];
    assert_eq!(
        models.map(Model::name),
        ["peng-robinson", "fermi", "formula"]
    );
    assert_eq!(models.map(|model| model as usize), [3, 4, 5]);
    let claims = [Claim::Count, Claim::Modes, Claim::Energies];
    assert_eq!(claims.map(Claim::name), ["count", "modes", "energies"]);
    let paths = [Along::Temperature, Along::Volume];
    assert_eq!(paths.map(Along::name), ["temperature", "volume"]);
    let landmarks = [
        Landmark::Turn,
        Landmark::Critical,
        Landmark::TransitionFixedEnergy,
    ];
    assert_eq!(
        landmarks.map(Landmark::name),
        ["turn", "Tc", "transition_fixed_energy"]
    );
}

#[test]
fn fluids_with_parameters_of_their_own() -> Result<(), Error> {
    let real: Fluid = Fluid::peng_robinson(0.2, 0.1, 0.05)?;
    let acentric: Option<f64> = real.acentric();
    assert_eq!((real.model(), acentric), (Model::PengRobinson, Some(0.2)));

    let typed: Fluid = Fluid::from_formula("-ln(1-y) - t*y", 0.1, 0.05)?;
    let formula: Option<&'static str> = typed.helmholtz();
    assert_eq!(
        (typed.model(), formula),
        (Model::Formula, Some("-ln(1-y) - t*y"))
    );
    Ok(())
}

#[test]
fn responses_frequencies_and_checks() -> Result<(), Error> {
    let case = Case::new(Fluid::PERFECT, 1.0)?;
    let found = &solve(&case, &Options::default())?.equilibria[0];
    let frequencies: Option<Vec<f64>> = found.squared_frequencies();
    assert!(frequencies.unwrap()[0] > 0.0);

    let response: Response = found.response();
    let _: [Option<Estimate>; 2] = [response.heat_capacity, response.bulk_modulus];
    let modes: [Option<usize>; 2] = [
        response.unstable_modes_fixed_energy,
        response.unstable_modes_fixed_pressure,
    ];
    assert_eq!(modes, [Some(0); 2]);
    let Estimate { value, error, .. } = response.heat_capacity.unwrap();
    let _: [f64; 2] = [value, error];

    let comparison = compare(&case, &Options::default(), None)?;
    let densities: &[f64] = comparison.second_search();
    assert!((densities[0] - found.centre.xi).abs() < 1e-6);
    let checks: &[Check] = comparison.checks();
    let Check {
        claim,
        agree,
        detail,
        ..
    } = checks[0].clone();
    let _: String = detail;
    assert_eq!((claim, agree), (Claim::Count, Some(true)));
    Ok(())
}

#[test]
fn a_sphere_heated_and_insulated() -> Result<(), Error> {
    let case = Case::new(Fluid::new(Model::VanDerWaals, 0.2341, 0.0595)?, 0.7)?;
    let path: PathCurves = curves_along(&case, Along::Temperature, Some(0.9), Some(1.1))?;
    let _: (Case, Along, [f64; 2], bool) =
        (path.case, path.along, [path.from, path.to], path.complete);
    let _: [&Vec<PathPoint>; 2] = [&path.folds, &path.turns];
    let _: [&Vec<PathTransition>; 2] = [&path.transitions, &path.transitions_fixed_energy];
    let curves: &Vec<PathCurve> = &path.curves;
    let _: (Kind, &Vec<PathPoint>) = (curves[0].kind, &curves[0].points);

    let transition = path.transitions[0];
    let [from, to]: [PathPoint; 2] = [transition.from, transition.to];
    let _: [f64; 4] = [from.temperature, from.volume, from.entropy, from.pressure];
    let _: (Case, Response, Option<Stability>, CurvePoint) =
        (to.case, to.response, to.stability_fixed_energy, to.state);
    assert_eq!(
        transition.latent_heat(),
        to.total_energy - from.total_energy
    );
    assert_eq!(transition.temperature_jump(), 0.0);

    let found: EnergySolution = solve_at_energy(&case, to.total_energy, &Options::default())?;
    let _: (Case, f64, Scheme, bool) =
        (found.case, found.total_energy, found.scheme, found.complete);
    let _: (&Vec<String>, &Vec<Insulated>) = (&found.notes, &found.equilibria);
    let first = &found.equilibria[0];
    let _: (Case, f64, &Equilibrium) = (first.case, first.entropy, &first.equilibrium);
    let is_the_same = |each: &Insulated| (each.temperature - to.temperature).abs() < 1e-8;
    assert!(found.equilibria.iter().any(is_the_same));
    Ok(())
}
