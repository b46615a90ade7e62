//! The five schemes against each other, and their errors against their tolerances.

use isosphere::{Case, Equilibrium, Fluid, Model, Options, Scheme, compare, convergence, solve};
use proptest::prelude::*;

use crate::reference::fluid;
use crate::sampling::{
    DIETERICI, LATTICE_GAS, any_case, distance, helium, is_beside_a_landmark, is_core,
    moderate_case, near_critical_case,
};
use crate::testing::for_all;

/// What the error estimate covers, from the reported values alone.
pub fn deviation(a: &Equilibrium, b: &Equilibrium) -> f64 {
    let values = |each: &Equilibrium| {
        each.profile(101)
            .iter()
            .map(|at| [at.xi, at.p, at.phi, at.gamma])
            .collect::<Vec<_>>()
    };
    let own = values(a);
    let other = values(b);
    let largest = |values: &mut dyn Iterator<Item = f64>| {
        values.fold(0.0, |most: f64, value| most.max(value.abs()))
    };
    let relative = |k: usize| {
        largest(&mut own.iter().zip(&other).map(|(a, b)| a[k] - b[k]))
            / largest(&mut own.iter().map(|at| at[k])).max(1.0)
    };
    largest(
        &mut (0..4)
            .map(relative)
            .chain(a.eta_interface.zip(b.eta_interface).map(|(a, b)| a - b))
            .chain(a.eta_metastable.zip(b.eta_metastable).map(|(a, b)| a - b)),
    )
}

fn at_tolerance(tolerance: f64) -> Options {
    Options::default().with_tolerance(tolerance).unwrap()
}

/// A core adds what the gas would leave of the mass if it filled the sphere. Rounding of 1e-15 in the
/// gas's mass changes so small an addition by more than 1e-9 of itself. This is the manual's exception to the core range.
pub fn has_tiny_core(found: &Equilibrium) -> bool {
    let added = 1.0 - found.wall.xi / found.centre.xi;
    found
        .liquid_mass_fraction
        .is_some_and(|share| share * added < 1e-6)
}

/// Near Tc the curves are all but flat around a fold, so the rounding of N moves an equilibrium by more
/// than 1e-9. This is the manual's other exception.
fn is_on_critical_plateau(case: &Case) -> bool {
    let critical = case.fluid().phases().critical;
    critical.is_some_and(|point| (point.temperature_ratio - 1.0).abs() < 1e-4)
        && is_beside_a_landmark(case, 1e-3)
}

#[test]
fn all_five_agree_on_the_core_range() {
    for_all(300, moderate_case(), |case| {
        let solution = solve(&case, &Options::default())?;
        prop_assume!(is_core(&solution));
        if is_on_critical_plateau(&case) {
            // A scheme may give up there, but those that answer must be within their estimates.
            let comparison = compare(&case, &Options::default(), None)?;
            let solutions = comparison.runs().iter().flat_map(|run| &run.outcome);
            let all = solutions.flat_map(|solution| &solution.equilibria);
            let estimate = all.fold(1e-10, |most, found| {
                found.diagnostics.error_estimate.max(most)
            });
            prop_assert!(comparison.max_deviation() <= Some(10.0 * estimate));
            return Ok(());
        }
        // Around a tiny core the schemes must still agree, within what their own estimates allow.
        let within = (!solution.equilibria.iter().any(has_tiny_core)).then_some(1e-9);
        let comparison = compare(&case, &Options::default(), within)?;
        let failures: Vec<_> = comparison
            .runs()
            .iter()
            .filter_map(|run| Some((run.scheme, run.outcome.as_ref().err()?)))
            .collect();
        prop_assert!(
            comparison.agree(),
            "{failures:?}, deviation {:?}",
            comparison.max_deviation()
        );
        Ok(())
    });
}

#[test]
fn all_five_agree_at_the_critical_temperature() {
    for_all(200, near_critical_case(), |case| {
        let comparison = compare(&case, &Options::default(), None)?;
        let exact = solve(&case, &at_tolerance(1e-13))?;
        for run in comparison.runs() {
            let solution = (run.outcome.as_ref())
                .map_err(|failure| TestCaseError::fail(format!("{}: {failure}", run.scheme)))?;
            for (found, exact) in solution.equilibria.iter().zip(&exact.equilibria) {
                let error = deviation(found, exact) - exact.diagnostics.error_estimate;
                let estimate = found.diagnostics.error_estimate;
                prop_assert!(
                    error <= 10.0 * estimate,
                    "{}: {error:e}, {estimate:e}",
                    run.scheme
                );
            }
        }
        let deviation = comparison.max_deviation().unwrap();
        prop_assert!(
            comparison.agree() && (deviation <= 1e-9 || !is_core(&exact)),
            "{deviation:e}"
        );
        Ok(())
    });
}

#[test]
fn each_scheme_has_the_order_that_the_manual_claims() {
    let manual = include_str!("../../docs/accuracy.md");
    let cases = [
        helium(0.1053, 3.0),
        helium(0.2341, 3.0),
        helium(0.2008125, 3.0),
        helium(0.2341, 0.9),
        helium(0.15, 10.0),
        Case::new(Fluid::PERFECT, 2.4).unwrap(),
        Case::new(Fluid::new(Model::Fermi, 0.0, 0.05).unwrap(), 3.0).unwrap(),
    ];
    let studies = cases.map(|case| {
        convergence(
            &case,
            solve(&case, &Options::default()).unwrap().equilibria.len() - 1,
        )
        .unwrap()
    });
    for (index, scheme) in Scheme::ALL.iter().enumerate() {
        let row = (manual.lines()).find(|line| line.starts_with(&format!("| `{scheme}` |")));
        let claimed: f64 = row
            .unwrap()
            .split('|')
            .nth(4)
            .unwrap()
            .trim()
            .parse()
            .unwrap();
        let mut orders = studies.each_ref().map(|study| study[index].order.unwrap());
        orders.sort_by(f64::total_cmp);
        // The errors scatter, and a shooting scheme's steps have limits besides the tolerance.
        let median = orders[orders.len() / 2];
        assert!((median - claimed).abs() <= 1.5, "{scheme}: {orders:?}");
        assert!(orders[0] >= claimed - 3.0, "{scheme}: {orders:?}");
        for runs in studies.iter().map(|study| &study[index].runs) {
            let fall = runs[0].error / runs[runs.len() - 1].error;
            assert!(fall > 1e4, "{scheme}: {runs:?}");
        }
    }
}

#[test]
fn the_true_error_is_within_the_tolerance_and_the_estimate() {
    for_all(300, (moderate_case(), 3..=10i32), |(case, digits)| {
        let exact = solve(&case, &at_tolerance(1e-13))?;
        let tolerance = 10f64.powi(-digits);
        prop_assume!(is_core(&exact));
        for &scheme in Scheme::ALL {
            let solution = match solve(&case, &at_tolerance(tolerance).with_scheme(scheme)) {
                Err(_) if is_on_critical_plateau(&case) => continue,
                outcome => {
                    outcome.map_err(|error| TestCaseError::fail(format!("{scheme}: {error}")))?
                }
            };
            for (found, exact) in solution.equilibria.iter().zip(&exact.equilibria) {
                let error = deviation(found, exact) - exact.diagnostics.error_estimate;
                let estimate = found.diagnostics.error_estimate;
                prop_assert!(
                    error <= 10.0 * tolerance && error <= 3.0 * estimate + 1e-13,
                    "{scheme}: error {error:e}, estimate {estimate:e}"
                );
            }
        }
        Ok(())
    });
}

/// Among them are the hardest of 25,000 seeded cases: one beside a fold near the critical point, and
/// one around a tiny core.
#[test]
fn against_45_digits_the_estimates_hold() {
    let rows: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("../reference/more-digits.json")).unwrap();
    assert_eq!(rows.len(), 8);
    for row in rows {
        let case = Case::new(fluid(&row["case"]), row["case"]["N"].as_f64().unwrap()).unwrap();
        let exact: Vec<f64> = serde_json::from_value(row["xi"].clone()).unwrap();
        let index = row["equilibrium"].as_u64().unwrap() as usize - 1;
        for (&scheme, tolerance) in Scheme::ALL
            .iter()
            .flat_map(|each| [(each, 1e-10), (each, 1e-13)])
        {
            let solution = solve(&case, &at_tolerance(tolerance).with_scheme(scheme)).unwrap();
            let found = &solution.equilibria[index];
            let in_density = (0..=100u8)
                .zip(&exact)
                .map(|(step, xi)| (found.at(f64::from(step) / 100.0).xi - xi).abs() / exact[0]);
            let interfaces = found.eta_interface.zip(row["eta_interface"].as_f64());
            let errors = in_density.chain(interfaces.map(|(own, exact)| (own - exact).abs()));
            let error = errors.fold(0.0, f64::max);
            let estimate = found.diagnostics.error_estimate;
            // As in the sample above, which takes p-shooting's own estimate as a bound.
            let factor = if scheme == Scheme::PShooting {
                1.0
            } else {
                3.0
            };
            assert!(
                error <= factor * estimate,
                "{case}, {scheme}: {error:e}, {estimate:e}"
            );
        }
    }
}

/// The liquid's wall is all but on its spinodal, where dξ/dφ is 2e5. The steps there are short, so
/// little of the inversion's rounding reaches the mass, and it excuses no larger error.
#[test]
fn m1_shooting_keeps_its_digits_beside_a_spinodal_at_the_wall() {
    let van_der_waals = Fluid::new(Model::VanDerWaals, 1.2599840532612083, 0.3727018528162465);
    let peng_robinson = Fluid::peng_robinson(0.0, 1.706170794804631, 0.2902943292824723);
    for (fluid, n) in [
        (van_der_waals.unwrap(), 0.003413939804835329),
        (peng_robinson.unwrap(), 0.004948573960749638),
    ] {
        for offset in [0.0, 1.7e-8, 1e-7, 1e-6] {
            let case = Case::new(fluid, n * (1.0 - offset)).unwrap();
            let exact = &solve(&case, &at_tolerance(1e-13)).unwrap().equilibria[0];
            for tolerance in [1e-10, 1e-12] {
                let options = at_tolerance(tolerance).with_scheme(Scheme::M1Shooting);
                let found = &solve(&case, &options).unwrap().equilibria[0];
                let error = deviation(found, exact);
                let estimate = found.diagnostics.error_estimate + exact.diagnostics.error_estimate;
                assert!(
                    error < estimate.min(5e-10),
                    "{case}: {error:e}, {estimate:e}"
                );
            }
        }
    }
}

/// A step nearly as long as η can be accurate at its end and not inside, in two solutions alike.
#[test]
fn m1_shootings_estimate_covers_the_first_step_after_its_series() {
    let peng_robinson =
        Fluid::peng_robinson(-0.36962681502712746, 0.3205136190729579, 0.4160330159407908);
    let hard_spheres = Fluid::new(
        Model::CarnahanStarling,
        0.11954818812502775,
        0.05284231191924945,
    );
    for (fluid, n) in [
        (peng_robinson, 7.206569822505219),
        (hard_spheres, 6.506646132797102),
    ] {
        let case = Case::new(fluid.unwrap(), n).unwrap();
        let exact = &solve(&case, &at_tolerance(1e-13)).unwrap().equilibria[0];
        let options = at_tolerance(1e-5).with_scheme(Scheme::M1Shooting);
        let found = &solve(&case, &options).unwrap().equilibria[0];
        assert!(
            deviation(found, exact) <= found.diagnostics.error_estimate,
            "{case}"
        );
    }
}

/// In the first, rounding in the gas's mass sizes a tiny core beside a fold. In the second, an
/// inversion misses the saturated gas within rounding of Tc.
#[test]
fn the_estimate_covers_the_rounding_in_a_soft_gas_around_a_core() {
    let lattice_gas = Fluid::from_formula(LATTICE_GAS, 0.7514148254929446, 0.3676244289244598);
    let critical =
        Fluid::peng_robinson(-0.1998166780868888, 1.5412908762237076, 0.26224204229477704);
    for (fluid, n) in [
        (lattice_gas, 0.004268165034772173),
        (critical, 0.39591460828941777),
    ] {
        let case = Case::new(fluid.unwrap(), n).unwrap();
        let comparison = compare(&case, &Options::default(), None).unwrap();
        let solutions: Vec<_> = comparison
            .runs()
            .iter()
            .flat_map(|run| &run.outcome)
            .collect();
        assert!(solutions.len() > 1);
        for solution in &solutions[1..] {
            for (found, exact) in solution.equilibria.iter().zip(&solutions[0].equilibria) {
                let estimate = found.diagnostics.error_estimate + exact.diagnostics.error_estimate;
                assert!(
                    deviation(found, exact) <= 3.0 * estimate,
                    "{case}, {}",
                    solution.scheme
                );
            }
        }
    }
}

/// At Tc, ξ has a cusp. On a mesh that did not close in on it, two solutions in a row missed it by nearly
/// the same amount in these cases. In the first two, T is 1e-6 from Tc, and the cusp's tip is rounded.
#[test]
fn m1_bvps_estimate_covers_the_cusp_at_the_critical_density() {
    let van_der_waals = |alpha, beta| Fluid::new(Model::VanDerWaals, alpha, beta);
    let lattice_gas = Fluid::from_formula(LATTICE_GAS, 0.09168599739727895, 0.04584302469954601);
    let dieterici =
        Fluid::from_compressibility(DIETERICI, 0.32135697926778206, 0.08033947067673493);
    let heavy = Fluid::peng_robinson(
        0.38579553551976437,
        0.11835221495408789,
        0.02013698495233331,
    );
    for (fluid, n) in [
        (dieterici, 0.958864473036071),
        (heavy, 1.2436908531162647),
        (lattice_gas, 2.413451909629023),
        (
            van_der_waals(0.8793230688469107, 0.2605401685644818),
            2.6010806306802015,
        ),
        (
            van_der_waals(0.9551775627079542, 0.28301557419748447),
            8.172706563369578,
        ),
        (
            van_der_waals(1.2346316053030908, 0.36581677194190215),
            6.525470379285383,
        ),
    ] {
        let case = Case::new(fluid.unwrap(), n).unwrap();
        let comparison = compare(&case, &Options::default(), None).unwrap();
        let own = solve(&case, &Options::default().with_scheme(Scheme::M1Bvp)).unwrap();
        let estimates = (own.equilibria.iter()).map(|found| found.diagnostics.error_estimate);
        let estimate = estimates.fold(0.0, f64::max);
        let error = comparison.max_deviation().unwrap();
        assert!(error <= 3.0 * estimate, "{case}: {error:e}, {estimate:e}");
    }
}

/// Its φ is 1e6, whose rounding is more than gravity changes it by.
#[test]
fn m2_keeps_its_digits_in_a_packed_liquid_under_faint_gravity() {
    let fluid = Fluid::new(
        Model::CarnahanStarling,
        16.126865210764556,
        0.9885520719729118,
    );
    let case = Case::new(fluid.unwrap(), 5.3895247418893085e-9).unwrap();
    assert!(
        compare(&case, &Options::default(), Some(1e-10))
            .unwrap()
            .agree()
    );
}

/// Beside a spinodal the local error stalls too, but it is only rounding and must not cost the answer.
#[test]
fn m1_bvp_answers_with_its_centre_beside_a_spinodal() {
    let fluid = Fluid::peng_robinson(0.3450457503680693, 0.8278314825329786, 0.12981119035785232);
    let case = Case::new(fluid.unwrap(), 0.0016309124198279233).unwrap();
    let comparison = compare(&case, &Options::default(), Some(1e-9)).unwrap();
    assert!(comparison.agree());
}

/// Near Tc, beside a fold and beside the interface. Two solutions in a row have nearly the same
/// error in φ(0) here, which is a hundred times larger in ξ where the fluid is softest.
#[test]
fn the_estimate_covers_an_error_that_only_the_inside_magnifies() {
    for (alpha, beta, n, tolerance) in [
        (
            0.2269334530166925,
            0.02163552092934593,
            1.157043978774802,
            1e-8,
        ),
        (
            0.20065616937181407,
            0.018895235862030936,
            1.8869436121983172,
            1e-5,
        ),
    ] {
        let case = Case::new(Fluid::new(Model::CarnahanStarling, alpha, beta).unwrap(), n).unwrap();
        let exact = solve(&case, &at_tolerance(1e-11).with_scheme(Scheme::PBvp)).unwrap();
        let rough = solve(&case, &at_tolerance(tolerance)).unwrap();
        for (found, exact) in rough.equilibria.iter().zip(&exact.equilibria) {
            assert!(
                deviation(found, exact) <= found.diagnostics.error_estimate,
                "{case}"
            );
        }
    }
}

#[test]
fn the_estimate_covers_a_core_whose_size_is_decided_by_rounding() {
    let rows: Vec<serde_json::Value> =
        serde_json::from_str(include_str!("../reference/all-but-saturated.json")).unwrap();
    let mut cores = 0;
    for row in rows {
        let [alpha, n, exact] =
            ["alpha", "N", "eta_interface"].map(|key| row[key].as_f64().unwrap());
        let comparison = compare(&helium(alpha, n), &Options::default(), None).unwrap();
        let solutions = comparison.runs().iter().flat_map(|run| &run.outcome);
        for found in solutions.flat_map(|solution| &solution.equilibria) {
            if let Some(eta) = found.eta_interface {
                let estimate = found.diagnostics.error_estimate;
                assert!(
                    (eta - exact).abs() <= estimate && estimate < 1e-4,
                    "{row}: {eta} ± {estimate}"
                );
                cores += 1;
            }
        }
    }
    assert!(cores > 40);
}

/// Just past N_G and near Tc, rounding keeps Newton's corrections to η* near 1e-6 of it.
#[test]
fn m2_does_not_chase_rounding_around_a_tiny_core() {
    let fluid = Fluid::new(Model::VanDerWaals, 0.9871459576215227, 0.2916033477136855).unwrap();
    for step in 0..10 {
        let case = Case::new(fluid, 0.0009801991037770065 + 1e-14 * f64::from(step)).unwrap();
        let [own, other] = [Scheme::M2, Scheme::PBvp].map(|scheme| {
            solve(&case, &Options::default().with_scheme(scheme))
                .unwrap()
                .equilibria
        });
        for (own, other) in own.iter().zip(&other) {
            assert!(
                deviation(own, other) <= 3.0 * own.diagnostics.error_estimate,
                "{case:?}"
            );
        }
    }
}

#[test]
fn anywhere_a_scheme_agrees_or_says_why_it_failed() {
    for_all(120, any_case(), |case| {
        let comparison = compare(&case, &Options::default(), None)?;
        let exact = comparison.runs()[0].outcome.as_ref().unwrap();
        for solution in comparison
            .runs()
            .iter()
            .filter_map(|run| run.outcome.as_ref().ok())
        {
            for (found, exact) in solution.equilibria.iter().zip(&exact.equilibria) {
                let error = deviation(found, exact);
                prop_assert!(
                    error <= 1e-7 + exact.diagnostics.error_estimate,
                    "{}: {error:e}",
                    solution.scheme
                );
            }
        }
        Ok(())
    });
}

#[test]
fn the_differences_are_real_and_shrink_with_the_tolerance() {
    let case = helium(0.2341, 3.0);
    let pairwise = |tolerance| {
        let found: Vec<_> = Scheme::ALL
            .iter()
            .map(|&scheme| solve(&case, &at_tolerance(tolerance).with_scheme(scheme)).unwrap())
            .collect();
        let pairs = (0..5).flat_map(|a| (0..a).map(move |b| (a, b)));
        pairs
            .map(|(a, b)| deviation(&found[a].equilibria[0], &found[b].equilibria[0]))
            .collect::<Vec<_>>()
    };
    let loose = pairwise(1e-4);
    let tight = pairwise(1e-11);
    assert!(
        loose.iter().all(|&each| each > 1e-11 && each < 1e-4),
        "{loose:?}"
    );
    assert!(
        loose
            .iter()
            .zip(&tight)
            .all(|(loose, tight)| *tight < 0.01 * loose),
        "{tight:?}"
    );
}

#[test]
fn one_schemes_failure_leaves_the_others_standing() {
    let at_spinodal = helium(
        0.2341,
        isosphere::curves(&helium(0.2341, 0.0).fluid(), 1.0)
            .unwrap()
            .n_m
            .unwrap(),
    );
    let comparison = compare(&at_spinodal, &Options::default(), None).unwrap();
    assert!(!comparison.agree());
    assert_eq!(
        comparison.runs()[0]
            .outcome
            .as_ref()
            .unwrap()
            .equilibria
            .len(),
        2
    );
    assert!(
        comparison.runs()[4]
            .outcome
            .as_ref()
            .unwrap_err()
            .to_string()
            .starts_with("singular Jacobian")
    );
}

#[test]
fn a_coarse_mesh_does_not_lead_to_the_neighbour_across_a_shallow_fold() {
    let fluid = Fluid::new(Model::VanDerWaals, 0.042727891917033, 0.030143119578815127).unwrap();
    let comparison = compare(
        &Case::new(fluid, 2.447031673823024).unwrap(),
        &at_tolerance(1e-4),
        Some(1e-4),
    )
    .unwrap();
    assert!(
        comparison.agree(),
        "{:?}",
        comparison.runs()[4].outcome.as_ref().err()
    );
}

#[test]
fn the_estimate_is_honest_just_outside_an_interface_that_is_near_its_spinodal() {
    let fluid = Fluid::new(
        Model::CarnahanStarling,
        0.7402923632505369,
        0.06748798976373967,
    )
    .unwrap();
    let found = |options: Options| {
        solve(&Case::new(fluid, 0.21598238209212509).unwrap(), &options)
            .unwrap()
            .equilibria
            .remove(0)
    };
    let rough = found(at_tolerance(1e-7).with_scheme(Scheme::M1Shooting));
    assert!(deviation(&rough, &found(at_tolerance(1e-12))) <= rough.diagnostics.error_estimate);
}

/// The central series reaches the wall of these stiff fluids, or nearly, and so needs more Gauss
/// points than a step.
#[test]
fn a_nearly_uniform_spheres_energy_is_within_the_estimate() {
    for (alpha, beta, n) in [
        (0.0, 0.5955658442216767, 3.0),
        (7.439249306597639, 0.136149, 1.5),
    ] {
        let case = Case::new(Fluid::new(Model::CarnahanStarling, alpha, beta).unwrap(), n).unwrap();
        let [own, other] = [Scheme::PShooting, Scheme::PBvp].map(|scheme| {
            solve(&case, &Options::default().with_scheme(scheme))
                .unwrap()
                .equilibria
                .remove(0)
        });
        let gap = (own.gravitational_energy / other.gravitational_energy - 1.0).abs();
        assert!(gap <= own.diagnostics.error_estimate, "{case}: {gap:e}");
    }
}

/// One step of `m1-shooting` could cross the whole edge of this core, and its error go unseen.
#[test]
fn the_estimate_covers_the_edge_of_a_hard_core() {
    for (alpha, beta, n, tolerance) in [
        (0.0, 0.06349036211464815, 16.795874974737398, 1e-5),
        (
            0.09077271864096709,
            0.040691421199332965,
            19.186703683816678,
            1e-7,
        ),
    ] {
        let case = Case::new(Fluid::new(Model::VanDerWaals, alpha, beta).unwrap(), n).unwrap();
        let exact = solve(&case, &at_tolerance(1e-12))
            .unwrap()
            .equilibria
            .remove(0);
        for &scheme in Scheme::ALL {
            let found = solve(&case, &at_tolerance(tolerance).with_scheme(scheme))
                .unwrap()
                .equilibria
                .remove(0);
            assert!(
                deviation(&found, &exact) <= found.diagnostics.error_estimate,
                "{case}, {scheme}"
            );
        }
    }
}

/// Which of two equilibria is stable, and whether they tie, rests on this.
#[test]
fn the_estimate_covers_the_free_energy() {
    for_all(500, any_case(), |case| {
        let exact = solve(&case, &at_tolerance(1e-13))?.equilibria;
        for (found, exact) in solve(&case, &Options::default())?
            .equilibria
            .iter()
            .zip(&exact)
        {
            let largest_term = exact
                .free_energy
                .abs()
                .max(-exact.gravitational_energy)
                .max(1.0);
            let error = (found.free_energy - exact.free_energy).abs() / largest_term;
            let estimate = found.diagnostics.error_estimate + exact.diagnostics.error_estimate;
            prop_assert!(error <= estimate, "error {error:e}, estimate {estimate:e}");
        }
        Ok(())
    });
}

/// The perfect gas's third and fourth folds, from a Lane–Emden integration in extended precision.
#[test]
fn the_estimate_covers_the_place_of_a_fold() {
    for (n, xi_centre) in [
        (2.047949243214391, 181538.35034857714),
        (1.985375516752041, 21642689.59502716),
    ] {
        let found = solve(&Case::new(Fluid::PERFECT, n).unwrap(), &at_tolerance(1e-13))
            .unwrap()
            .equilibria;
        let is_covered = |each: &Equilibrium| {
            distance(each.centre.xi, xi_centre) <= each.diagnostics.error_estimate
        };
        assert!(found.iter().any(is_covered), "{n}");
    }
}
