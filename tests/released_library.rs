//! A program written against the first release of the library. It names every public item with its
//! type, and must go on compiling unchanged. Add to it only in a file for a later release.

use std::fmt::{Debug, Display};
use std::hash::Hash;
use std::process::ExitCode;
use std::str::FromStr;

use isosphere::{
    Case, Comparison, CriticalPoint, Curve, CurvePoint, Curves, Diagnostics, Equilibrium, Error,
    Failure, Fluid, Kind, Landmark, Model, Options, PhasePair, Phases, Run, Sample, Scheme,
    Solution, Stability, State, Transition, compare, curves, solve,
};

fn is_shareable<T: Clone + Debug + Send + Sync + Unpin + 'static>() {}
fn is_value<T: Copy + Debug + PartialEq + Send + Sync + 'static>() {}
fn is_name<T: Copy + Debug + Display + Eq + Hash>() {}
fn is_choice<T: Default + FromStr<Err = Error>>() {}
fn is_error<T: std::error::Error + Clone + PartialEq + Send + Sync + 'static>() {}

const PERFECT: Fluid = Fluid::PERFECT;
const SCHEMES: &[Scheme] = Scheme::ALL;

#[test]
fn the_types_keep_their_traits() {
    is_value::<(Fluid, Case, Options, State, Sample, Diagnostics)>();
    is_value::<(Phases, PhasePair, CriticalPoint, CurvePoint, Landmark)>();
    is_shareable::<(
        Solution,
        Equilibrium,
        Comparison,
        Run,
        Curves,
        Curve,
        Transition,
    )>();
    is_name::<Model>();
    is_name::<Scheme>();
    is_name::<Kind>();
    is_name::<Stability>();
    is_choice::<Model>();
    is_choice::<Scheme>();
    is_error::<Error>();
    is_error::<Failure>();
    let _: fn() -> ExitCode = isosphere::run_command_line;
    assert_eq!(Phases::default(), PERFECT.phases());
    assert_eq!(Diagnostics::default().iterations, 0usize);
    let failures = [
        Failure::MeshLimit(1usize),
        Failure::SingularJacobian(String::new()),
        Failure::NoConvergence(String::new()),
        Failure::DifferentEquilibrium(String::new()),
        Failure::Cancelled,
    ];
    for failure in failures {
        assert_eq!(Error::from(failure.clone()), Error::Solver(failure));
    }
    assert_eq!(Error::Input("why".to_string()).to_string(), "why");
}

#[test]
fn the_names_stay() {
    let models = [Model::VanDerWaals, Model::Perfect, Model::CarnahanStarling];
    assert_eq!(
        models.map(Model::name),
        ["van-der-waals", "perfect", "carnahan-starling"]
    );
    let schemes = [
        Scheme::PShooting,
        Scheme::PBvp,
        Scheme::M1Shooting,
        Scheme::M1Bvp,
        Scheme::M2,
    ];
    assert_eq!(schemes, SCHEMES);
    assert_eq!(
        schemes.map(Scheme::name),
        ["p-shooting", "p-bvp", "m1-shooting", "m1-bvp", "m2"]
    );
    assert_eq!(
        [Kind::Gas, Kind::TwoPhase, Kind::Liquid].map(Kind::name),
        ["gas", "two-phase", "liquid"]
    );
    let stabilities = [
        Stability::Stable,
        Stability::Metastable,
        Stability::Unstable,
    ];
    assert_eq!(
        stabilities.map(Stability::name),
        ["stable", "metastable", "unstable"]
    );
    let landmarks = [
        Landmark::Saturation,
        Landmark::Spinodal,
        Landmark::Fold,
        Landmark::Transition,
        Landmark::Wall,
    ];
    assert_eq!(
        landmarks.map(Landmark::name),
        ["N_G", "N_M", "fold", "transition", "wall"]
    );
}

fn helium() -> Result<Fluid, Error> {
    Fluid::new(Model::VanDerWaals, 0.2341, 0.0595)
}

#[test]
fn a_fluid_and_its_curves() -> Result<(), Error> {
    let fluid = helium()?;
    assert_eq!(
        (fluid.model(), fluid.alpha(), fluid.beta()),
        (Model::VanDerWaals, 0.2341, 0.0595)
    );
    let Phases {
        critical,
        saturation,
        gas_spinodal,
        liquid_spinodal,
        ..
    } = fluid.phases();
    let CriticalPoint {
        temperature_ratio,
        xi,
        p,
        ..
    } = critical.unwrap();
    let PhasePair { gas, liquid, .. } = saturation.unwrap();
    let states: [State; 4] = [gas, gas_spinodal.unwrap(), liquid_spinodal.unwrap(), liquid];
    let _: [f64; 6] = [temperature_ratio, xi, p, gas.xi, gas.p, gas.phi];
    assert!(states.is_sorted_by(|a, b| a.xi < b.xi));

    let found: Curves = curves(&fluid, 2.0)?;
    let _: (Fluid, f64, [Option<f64>; 2], bool) = (
        found.fluid,
        found.max_n,
        [found.n_g, found.n_m],
        found.complete,
    );
    let _: (&Vec<CurvePoint>, &Vec<Transition>, &Vec<Curve>) =
        (&found.folds, &found.transitions, &found.curves);
    let _: (Kind, &Vec<CurvePoint>) = (found.curves[0].kind, &found.curves[0].points);
    let Transition { n, from, to, .. } = found.transitions[0];
    let _: (Kind, Stability, usize, Option<f64>) =
        (to.kind, to.stability, to.unstable_modes, to.eta_interface);
    let _: [f64; 4] = [
        to.entropy_correction,
        to.gravitational_energy,
        to.energy,
        to.xi_wall,
    ];
    assert_eq!((to.n, to.landmark), (n, Some(Landmark::Transition)));
    assert!(from.xi_centre < to.xi_centre && (from.free_energy - to.free_energy).abs() < 1e-12);
    Ok(())
}

#[test]
fn a_case_solved_and_compared() -> Result<(), Error> {
    let case: Case = Case::new(helium()?, 3.0)?;
    let _: (Fluid, f64, String) = (case.fluid(), case.gravitational_number(), case.to_string());
    let options: Options = Options::default()
        .with_scheme(Scheme::M2)
        .with_tolerance(1e-8)?
        .with_points(11usize)?;
    let Solution {
        case: solved,
        scheme,
        complete,
        notes,
        equilibria,
        ..
    } = solve(&case, &options)?;
    let _: (bool, Vec<String>, &Vec<Equilibrium>) = (complete, notes, &equilibria);
    assert_eq!((solved, scheme), (case, Scheme::M2));

    let found = &equilibria[0];
    let _: (Kind, Stability, usize) = (found.kind, found.stability, found.unstable_modes);
    let _: [Option<f64>; 3] = [
        found.eta_interface,
        found.liquid_mass_fraction,
        found.eta_metastable,
    ];
    let _: [f64; 4] = [
        found.entropy_correction,
        found.gravitational_energy,
        found.energy,
        found.free_energy,
    ];
    let checks: Diagnostics = found.diagnostics;
    let _: [usize; 3] = [checks.iterations, checks.evaluations, checks.mesh_points];
    let _: [f64; 4] = [
        checks.error_estimate,
        checks.mass_error,
        checks.virial_error,
        checks.seconds,
    ];
    let samples: Vec<Sample> = found.profile(11usize);
    let Sample {
        eta,
        xi,
        p,
        phi,
        gamma,
        ..
    } = found.at(0.0);
    let _: [f64; 4] = [eta, p, phi, gamma];
    assert_eq!([samples[0], samples[12]], [found.centre, found.wall]);
    assert!((xi - 14.28613).abs() < 1e-5);

    let comparison: Comparison = compare(&case, &options, Some(1e-7))?;
    let runs: &[Run] = comparison.runs();
    let _: (Scheme, &Result<Solution, Failure>) = (runs[0].scheme, &runs[0].outcome);
    let deviation: Option<f64> = comparison.max_deviation();
    assert!(comparison.agree() && deviation.is_some() && runs.len() == 5);
    Ok(())
}
