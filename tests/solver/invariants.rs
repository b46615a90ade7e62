//! What must hold for any accepted case.

use isosphere::{Case, Equilibrium, Fluid, Kind, Model, Options, Sample, Stability, curves, solve};
use proptest::prelude::*;

use crate::sampling::{LATTICE_GAS, REDLICH_KWONG, any_case, any_fluid, distance, moderate_case};
use crate::testing::for_all;

/// p and φ by the textbook formulas, each as its repulsive and its attractive term.
fn terms(fluid: &Fluid, xi: f64) -> [[f64; 2]; 2] {
    let alpha = fluid.alpha();
    let y = fluid.beta() * xi;
    let t = alpha / fluid.beta();
    let van_der_waals = [1.0 / (1.0 - y), y / (1.0 - y) - (-y).ln_1p()];
    // Z, and f + Z − 1, of each part.
    let (repulsion, attraction) = match (fluid.model(), fluid.acentric()) {
        (Model::VanDerWaals, _) => (van_der_waals, [-t * y, -2.0 * t * y]),
        (Model::CarnahanStarling, _) => {
            let above = [
                1.0 + y + y * y - y.powi(3),
                y * (8.0 - 9.0 * y + 3.0 * y * y),
            ];
            (
                above.map(|above| above / (1.0 - y).powi(3)),
                [-t * y, -2.0 * t * y],
            )
        }
        (_, Some(omega)) => {
            let kappa = 0.37464 + 1.54226 * omega - 0.26992 * omega * omega;
            let strength = t
                * (1.0 + kappa * (1.0 - (0.4572355289213822 / 0.07779607390388846 / t).sqrt()))
                    .powi(2);
            let z = -strength * y / (1.0 + 2.0 * y - y * y);
            let [upper, lower] = [1.0, -1.0].map(|sign| ((1.0 + sign * 2f64.sqrt()) * y).ln_1p());
            (
                van_der_waals,
                [z, z - strength * (upper - lower) / 8f64.sqrt()],
            )
        }
        _ if fluid.helmholtz() == Some(REDLICH_KWONG) => {
            let z = -t.powf(1.5) * y / (1.0 + y);
            (van_der_waals, [z, z - t.powf(1.5) * y.ln_1p()])
        }
        _ => panic!("{fluid:?} has no formulas here"),
    };
    [
        [xi * repulsion[0], xi * attraction[0]],
        [xi.ln() + repulsion[1], attraction[1]],
    ]
}

/// A profile gives both sides the same p and φ, so they are computed here from the two densities.
fn check_coexistence(fluid: &Fluid, liquid: &Sample, gas: &Sample) -> Result<(), TestCaseError> {
    // Its liquid's ξ has too few digits of 1 − y for that, but is as empty as its gas is full.
    if fluid.helmholtz() == Some(LATTICE_GAS) {
        prop_assert!(distance(fluid.beta() * (liquid.xi + gas.xi), 1.0) < 1e-10);
        return Ok(());
    }
    for (own, other) in terms(fluid, liquid.xi)
        .into_iter()
        .zip(terms(fluid, gas.xi))
    {
        let largest = own
            .iter()
            .chain(&other)
            .fold(0.0, |most: f64, term| most.max(term.abs()));
        let gap = own[0] + own[1] - other[0] - other[1];
        prop_assert!(gap.abs() < 1e-10 * largest, "{liquid:?} against {gas:?}");
    }
    Ok(())
}

/// `p-shooting` puts the wall where γ = −1, so that value shows nothing. What it computes is the
/// density, and a φ that must fall as the case's own N says.
#[test]
fn the_density_holds_the_mass_and_phi_falls_by_the_cases_gravity() {
    for_all(100, moderate_case(), |case| {
        for found in &solve(&case, &Options::default())?.equilibria {
            let interface = found.eta_interface.unwrap_or(1.0);
            let over_sphere = |integrand: &dyn Fn(Sample) -> f64| {
                let at = |eta| integrand(found.at(eta));
                integral(&at, 0.0, interface, 0) + integral(&at, interface, 1.0, 0)
            };
            let mass = over_sphere(&|at| 3.0 * at.eta * at.eta * at.xi);
            let rise = case.gravitational_number() * over_sphere(&|at| at.gamma);
            prop_assert!(distance(mass, 1.0) < 1e-8, "mass {mass}");
            prop_assert!(
                distance(found.wall.phi - found.centre.phi, rise) < 1e-8,
                "rise {rise}"
            );
        }
        Ok(())
    });
}

/// By Lobatto's four points, on halves until they agree with the whole. Two are the ends, so a
/// surface cannot hide between them.
fn integral(integrand: &dyn Fn(f64) -> f64, from: f64, to: f64, depth: usize) -> f64 {
    let lobatto = |from: f64, to: f64| {
        let at = |share: f64| integrand(from + (0.5 + share) * (to - from));
        let ends = integrand(from.next_up()) + integrand(to);
        (to - from) * (ends + 5.0 * (at(-0.05f64.sqrt()) + at(0.05f64.sqrt()))) / 12.0
    };
    let middle = 0.5 * (from + to);
    let halves = lobatto(from, middle) + lobatto(middle, to);
    // A star may be too small for the first points to see.
    let least_depth = if from == 0.0 { 20 } else { 8 };
    if depth == 40 || depth >= least_depth && (halves - lobatto(from, to)).abs() < 1e-12 {
        return halves;
    }
    integral(integrand, from, middle, depth + 1) + integral(integrand, middle, to, depth + 1)
}

fn check_profile(case: &Case, found: &Equilibrium) -> Result<(), TestCaseError> {
    let profile = found.profile(41);
    for at in &profile {
        prop_assert!(
            at.xi >= 0.0
                && (case.fluid().beta() * at.xi <= 1.0 || case.fluid().model() == Model::Fermi)
                && at.gamma <= 0.0,
            "{at:?}"
        );
        prop_assert!(at.p.is_finite() && at.phi.is_finite());
    }
    prop_assert!(
        profile
            .windows(2)
            .all(|pair| pair[1].xi <= pair[0].xi * (1.0 + 1e-12))
    );
    let sides = profile.windows(2).find(|pair| pair[0].eta == pair[1].eta);
    prop_assert_eq!(sides.is_some(), found.kind == Kind::TwoPhase);
    if let Some([liquid, gas]) = sides {
        prop_assert!(liquid.xi > gas.xi && Some(liquid.eta) == found.eta_interface);
        check_coexistence(&case.fluid(), liquid, gas)?;
        prop_assert!(distance(liquid.gamma, gas.gamma) < 1e-10);
    }
    Ok(())
}

#[test]
fn every_equilibrium_keeps_its_mass_and_the_virial_theorem() {
    for_all(1500, any_case(), |case| {
        let solution = solve(&case, &Options::default())?;
        for found in &solution.equilibria {
            let checks = found.diagnostics;
            prop_assert!(
                checks.mass_error < 1e-9 && checks.virial_error < 1e-9,
                "{checks:?}"
            );
            check_profile(&case, found)?;
        }
        let stable = solution
            .equilibria
            .iter()
            .filter(|each| each.stability == Stability::Stable)
            .count();
        prop_assert_eq!(
            stable,
            usize::from(case.fluid().beta() > 0.0 && solution.complete)
        );
        Ok(())
    });
}

/// The curves are sampled far more densely than a solve surveys them.
#[test]
fn a_solve_finds_every_crossing_of_the_curves() {
    for_all(150, (any_fluid(), 0.0..1.0f64), |(fluid, share)| {
        let found = curves(&fluid, 4.0)?;
        let mut landmarks: Vec<f64> = found
            .folds
            .iter()
            .map(|fold| fold.n)
            .chain(found.n_g)
            .chain(found.n_m)
            .chain([0.0, 4.0])
            .collect();
        landmarks.sort_by(f64::total_cmp);
        for gap in landmarks
            .windows(2)
            .filter(|gap| gap[1] <= 4.0 && gap[1] > gap[0] * (1.0 + 1e-8))
        {
            let n = gap[0] + (0.01 + 0.98 * share) * (gap[1] - gap[0]);
            let steps = found
                .curves
                .iter()
                .flat_map(|curve| curve.points.windows(2));
            let crossings = steps
                .filter(|step| (step[0].n < n) != (step[1].n < n))
                .count();
            prop_assert_eq!(
                solve(&Case::new(fluid, n)?, &Options::default())?
                    .equilibria
                    .len(),
                crossings,
                "N = {}",
                n
            );
        }
        Ok(())
    });
}

/// dF/dN = W/N, by a central difference.
#[test]
fn the_free_energy_falls_along_the_curves_as_gravity_does_work() {
    let any_index = any::<prop::sample::Index>();
    for_all(150, (any_fluid(), any_index), |(fluid, index)| {
        let found = curves(&fluid, 5.0)?;
        let all = found.curves.iter().flat_map(|curve| &curve.points);
        let landmarks: Vec<f64> = all
            .clone()
            .filter(|point| point.landmark.is_some())
            .map(|point| point.n)
            .collect();
        let points: Vec<_> = all
            .filter(|point| {
                point.n > 1e-2 && landmarks.iter().all(|n| (n / point.n - 1.0).abs() > 2e-3)
            })
            .collect();
        prop_assume!(!points.is_empty());
        let point = *index.get(&points);
        let step = 1e-5;
        let free_energy = |n: f64| {
            let solution = solve(
                &Case::new(fluid, n).unwrap(),
                &Options::default().with_tolerance(1e-13).unwrap(),
            )
            .unwrap();
            let gap = |each: &Equilibrium| {
                (each.centre.xi / point.xi_centre).ln().abs()
                    + (each.free_energy - point.free_energy).abs()
            };
            solution
                .equilibria
                .iter()
                .min_by(|a, b| gap(a).total_cmp(&gap(b)))
                .unwrap()
                .free_energy
        };
        let slope = (free_energy(point.n * (1.0 + step)) - free_energy(point.n * (1.0 - step)))
            / (2.0 * step);
        prop_assert!(
            distance(slope, point.gravitational_energy) < 1e-5,
            "{} against {:?}",
            slope,
            point
        );
        Ok(())
    });
}
