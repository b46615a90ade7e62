//! The second search, the oscillations and the identities, against the survey and the reference.

use std::cell::RefCell;
use std::collections::BTreeMap;

use isosphere::{Case, Equilibrium, Options, Scheme, compare, curves, solve};
use proptest::strategy::Strategy;
use serde_json::Value;

use crate::reference::fluid;
use crate::sampling::{
    DIETERICI, VIRIAL_SERIES, WHOLE, any_case, distance, helium, is_beside_a_landmark, is_core,
};
use crate::testing::for_all;

#[test]
fn every_schemes_frequencies_match_the_reference() {
    let rows: Vec<Value> =
        serde_json::from_str(include_str!("../reference/response.json")).unwrap();
    assert_eq!(rows.len(), 18);
    for row in rows {
        let case = Case::new(fluid(&row["case"]), row["case"]["N"].as_f64().unwrap()).unwrap();
        for &scheme in Scheme::ALL {
            let solution = solve(&case, &Options::default().with_scheme(scheme)).unwrap();
            let expected = row["equilibria"].as_array().unwrap();
            assert_eq!(solution.equilibria.len(), expected.len());
            for (found, expected) in solution.equilibria.iter().zip(expected) {
                let expected: Vec<f64> =
                    serde_json::from_value(expected["squared_frequencies"].clone()).unwrap();
                let found = found.squared_frequencies().unwrap();
                let is_near = |(found, expected): (&f64, &f64)| distance(*found, *expected) < 1e-6;
                assert!(
                    found.len() == 3 && found.iter().zip(&expected).all(is_near),
                    "{case}, {scheme}: {found:?}"
                );
            }
        }
    }
}

#[test]
fn without_gravity_the_modes_are_sound_in_a_sphere() {
    // The roots of tan k = k, and van der Waals' dp/dξ at ξ = 1.
    let wave_numbers: [f64; 3] = [4.493409457909064, 7.725251836937707, 10.904121659428899];
    let stiffness = (1.0f64 - 0.0595).powi(-2) - 2.0 * 0.1053;
    for n in [0.0, 1e-9] {
        let solution = solve(&helium(0.1053, n), &Options::default()).unwrap();
        let found = solution.equilibria[0].squared_frequencies().unwrap();
        for (found, k) in found.into_iter().zip(wave_numbers) {
            assert!(distance(found, k * k * stiffness) < 1e-8, "{found}");
        }
    }
}

#[test]
fn near_the_critical_point_the_slow_modes_are_still_told_apart() {
    let fluid =
        isosphere::Fluid::new(isosphere::Model::VanDerWaals, 1.124999999, 1.0 / 3.0).unwrap();
    let solution = solve(&Case::new(fluid, 0.0).unwrap(), &Options::default()).unwrap();
    let found = solution.equilibria[0].squared_frequencies().unwrap();
    let ratio = (7.725251836937707f64 / 4.493409457909064).powi(2);
    assert!(distance(found[1] / found[0], ratio) < 1e-6, "{found:?}");
}

/// ξ(φ) is a cube root at the interface, which one long step gets wrong without showing it.
#[test]
fn just_below_the_critical_point_the_two_searches_agree() {
    for (alpha, beta, n) in [
        (0.41097236118152497, 0.12176958849556134, 0.5418312516635323),
        (0.15304599941814997, 0.04534696279056001, 1.2864443577018343),
        (
            1.6680172068697716e-7,
            4.9422732051901467e-8,
            2.010892507158313,
        ),
    ] {
        let fluid = isosphere::Fluid::new(isosphere::Model::VanDerWaals, alpha, beta).unwrap();
        let comparison = compare(&Case::new(fluid, n).unwrap(), &Options::default(), None).unwrap();
        assert_eq!(comparison.checks()[0].agree, Some(true), "{fluid:?}");
    }
}

#[test]
fn a_frequency_passes_through_zero_at_each_fold() {
    for fluid in [isosphere::Fluid::PERFECT, helium(0.2341, 0.0).fluid()] {
        for fold in curves(&fluid, 3.0).unwrap().folds.iter().take(3) {
            let case = Case::new(fluid, fold.n).unwrap();
            let solution = solve(&case, &Options::default()).unwrap();
            let on_fold = solution
                .equilibria
                .iter()
                .find(|found| distance(found.centre.xi, fold.xi_centre) < 1e-6);
            let frequencies = on_fold.unwrap().squared_frequencies().unwrap();
            assert!(
                frequencies[fold.unstable_modes].abs() < 1e-6,
                "{frequencies:?}"
            );
            let is_clear_of_zero = |squared: &&f64| squared.abs() > 1.0;
            assert_eq!(
                frequencies.iter().filter(is_clear_of_zero).count(),
                frequencies.len() - 1
            );
            let comparison = compare(&case, &Options::default(), None).unwrap();
            assert!(
                comparison.checks()[..2]
                    .iter()
                    .all(|check| check.agree.is_none()),
                "{case}"
            );
        }
    }
}

/// With `--nocapture` it prints how often each check had each outcome.
#[test]
fn no_check_fails_anywhere_and_on_the_core_range_each_decides() {
    check_everything(200, any_case());
}

#[test]
fn the_checks_confirm_peng_robinson() {
    check_everything(50, WHOLE.cases_of(WHOLE.peng_robinson()));
}

#[test]
fn the_checks_confirm_the_fermi_gas() {
    check_everything(50, WHOLE.cases_of(WHOLE.fermi()));
}

#[test]
fn the_checks_confirm_formulas() {
    check_everything(50, WHOLE.cases_of(WHOLE.formulas()));
}

#[test]
fn the_checks_confirm_dietericis_pressure() {
    check_everything(30, WHOLE.cases_of(WHOLE.of_pressure(DIETERICI)));
}

#[test]
fn the_checks_confirm_a_virial_series() {
    check_everything(30, WHOLE.cases_of(WHOLE.of_pressure(VIRIAL_SERIES)));
}

#[test]
fn the_checks_confirm_gases_without_close_packing() {
    check_everything(30, WHOLE.cases_of(WHOLE.without_close_packing()));
}

#[test]
fn the_checks_confirm_heavy_molecules() {
    check_everything(20, WHOLE.cases_of(WHOLE.heavy_molecules()));
}

fn check_everything(count: u32, cases: impl Strategy<Value = Case>) {
    /// So near to a landmark, rounding decides on which side of it N lies.
    const ROUNDING: f64 = 1e-10;
    let tally = RefCell::new(BTreeMap::new());
    let faults = RefCell::new(Vec::new());
    for_all(count, cases, |case| {
        let comparison = compare(&case, &Options::default(), None)?;
        let solution = comparison.runs()[0]
            .outcome
            .as_ref()
            .map_err(Clone::clone)?;
        let range = if is_core(solution) { "core" } else { "outside" };
        let count = |name: &'static str, agree: Option<bool>, detail: &str| {
            *tally.borrow_mut().entry((name, range, agree)).or_insert(0) += 1;
            // Without gravity, two phases under a pressure are neutral: their ω² goes to 0 with N.
            let is_all_but_neutral = case.gravitational_number() < 1e-7
                && case.fluid().phases().saturation.is_some()
                && detail.contains("at fixed pressure that is zero");
            let must_decide = || {
                is_core(solution) && !is_all_but_neutral && !is_beside_a_landmark(&case, ROUNDING)
            };
            if agree == Some(false) || agree.is_none() && must_decide() {
                faults
                    .borrow_mut()
                    .push(format!("{case:?} {name} {agree:?} {detail}"));
            }
        };
        for check in comparison.checks() {
            count(check.claim.name(), check.agree, &check.detail);
        }
        let has_frequencies = |found: &Equilibrium| found.squared_frequencies().is_some();
        count(
            "frequencies",
            solution
                .equilibria
                .iter()
                .all(has_frequencies)
                .then_some(true),
            "",
        );
        // Outside the core range a scheme may fail, but those that answer must agree.
        let solutions = comparison.runs().iter().flat_map(|run| &run.outcome);
        let estimates = solutions
            .flat_map(|solution| &solution.equilibria)
            .map(|found| found.diagnostics.error_estimate);
        let allowed = 10.0 * estimates.fold(1e-10, f64::max);
        let have_all_answered = comparison.runs().iter().all(|run| run.outcome.is_ok());
        if let Some(deviation) = comparison.max_deviation() {
            let agree = deviation <= allowed && (comparison.agree() || !have_all_answered);
            count(
                "schemes",
                Some(agree),
                &format!("they deviate by {deviation:e}"),
            );
        }
        Ok(())
    });
    for ((name, range, agree), cases) in tally.take() {
        println!("{name:12}{range:8}{:12}{cases}", format!("{agree:?}"));
    }
    assert!(faults.borrow().is_empty(), "\n{}", faults.take().join("\n"));
}

/// N is 2e-12 below N_G, where a core of no size is not listed but the second search can see one.
#[test]
fn within_rounding_of_a_merger_the_count_is_undecided() {
    let fluid = isosphere::Fluid::new(
        isosphere::Model::VanDerWaals,
        0.008759506554415377,
        0.0012918424939641078,
    )
    .unwrap();
    let comparison = compare(
        &Case::new(fluid, 2.348770098002577).unwrap(),
        &Options::default(),
        None,
    )
    .unwrap();
    assert_eq!(comparison.checks()[0].agree, None);
}

/// Just below N_G the core is tiny, and 3e7 times as dense as the gas that it draws in.
#[test]
fn the_mode_of_a_tiny_dense_core_is_found_or_the_frequencies_are_withheld() {
    let fluid = isosphere::Fluid::peng_robinson(
        -0.10767638312624267,
        2.9796948872965803e-8,
        1.1436408023996479e-9,
    )
    .unwrap();
    let mut found_and_withheld = [0, 0];
    for offset in (0..32).map(|step| 1e-12 * 2f64.powi(step)).chain([0.0]) {
        let n = 2.4061299395486517 + offset;
        let solution = solve(&Case::new(fluid, n).unwrap(), &Options::default()).unwrap();
        let with_core = &solution.equilibria[2];
        assert_eq!(with_core.unstable_modes, 2, "{n}");
        let frequencies = with_core.squared_frequencies();
        found_and_withheld[usize::from(frequencies.is_none())] += 1;
        if let Some(frequencies) = frequencies {
            let gas = fluid.phases().saturation.unwrap().gas.xi;
            assert!(distance(frequencies[0], -2.0 * n * gas) < 0.05, "{n}");
            assert!(frequencies[1] < 0.0 && frequencies[2] > 0.0, "{n}");
        }
    }
    assert!(found_and_withheld.iter().all(|&count| count > 0));
}

/// Their vapour is so thin that a sphere's mass falls by a hundred decades as its core vanishes.
#[test]
fn the_count_decides_for_very_cold_heavy_molecules() {
    for (acentric, alpha, beta, n) in [(0.715, 41.6, 0.39, 0.8), (0.809, 0.0112, 1.036e-4, 0.0556)]
    {
        let fluid = isosphere::Fluid::peng_robinson(acentric, alpha, beta).unwrap();
        let comparison = compare(&Case::new(fluid, n).unwrap(), &Options::default(), None).unwrap();
        assert_eq!(comparison.checks()[0].agree, Some(true));
    }
}
