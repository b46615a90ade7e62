//! A program written against what the third release added to the library. It names each of those
//! items with its type, and must go on compiling unchanged.

use std::fmt::Debug;

use isosphere::{
    Case, Equilibrium, Error, Landmark, Options, PathCurves, PathPoint, PathTransition,
    PressureSolution, Sample, Scheme, Solution, Sphere, Stability, UnderPressure,
    solve_at_pressure,
};

fn is_shareable<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
fn is_value<T: Copy + Debug + PartialEq + Send + Sync + 'static>() {}

fn barnard_68() -> Result<Sphere, Error> {
    Sphere::new([
        ("model", "perfect"),
        ("molar_mass", "2.33 u"),
        ("temperature", "16 K"),
        ("radius", "12500 AU"),
        ("emden_radius", "6.9"),
    ])
}

#[test]
fn a_sphere_is_stated_and_observed() -> Result<(), Error> {
    is_value::<Sphere>();
    let sphere = barnard_68()?;
    let (case, pressure): (Case, Option<f64>) = (sphere.case(), sphere.wall_pressure());
    assert_eq!(pressure, None);
    let solution: Solution = sphere.solve(&Options::default())?;
    assert_eq!(solution.case, case);
    let index: Option<usize> = sphere.given_equilibrium(&solution);
    let cloud: &Equilibrium = &solution.equilibria[index.unwrap()];
    assert_eq!(cloud.stability, Stability::Metastable);

    let wall: Sample = cloud.wall;
    let values: [f64; 6] = [
        sphere.si_unit("eta", cloud)? / 1.495_978_707e11 / 12500.0,
        cloud.emden_radius() / 6.9,
        cloud.contrast() * wall.xi / cloud.centre.xi,
        wall.enclosed_mass(),
        wall.circular_speed(),
        1.0 + cloud.column_density(1.0),
    ];
    assert!(values.iter().all(|value| (value - 1.0).abs() < 1e-9));
    let frequencies: Option<Vec<f64>> = cloud.squared_frequencies_fixed_pressure();
    assert!(frequencies.unwrap()[0] < 0.0);
    Ok(())
}

#[test]
fn a_mass_is_held_by_a_pressure() -> Result<(), Error> {
    is_shareable::<(PressureSolution, UnderPressure)>();
    let case = barnard_68()?.case();
    let solution: PressureSolution = solve_at_pressure(&case, 0.2, &Options::default())?;
    let given: (Case, f64, Scheme, bool) = (
        solution.case,
        solution.wall_pressure,
        solution.scheme,
        solution.complete,
    );
    assert_eq!(given, (case, 0.2, Scheme::PShooting, true));
    let _: &Vec<String> = &solution.notes;
    let thinnest: &UnderPressure = &solution.equilibria[0];
    let _: (Case, f64) = (thinnest.case, thinnest.gibbs_energy);
    assert!((thinnest.equilibrium.wall.p / thinnest.volume / 0.2 - 1.0).abs() < 1e-9);

    let _: fn(&PathPoint) -> (f64, Option<Stability>) =
        |at| (at.gibbs_energy, at.stability_fixed_pressure);
    let _: fn(&PathCurves) -> &Vec<PathTransition> = |curves| &curves.transitions_fixed_pressure;
    assert_eq!(
        Landmark::TransitionFixedPressure.name(),
        "transition_fixed_pressure"
    );
    Ok(())
}
