//! Peng–Robinson, the Fermi gas and the user's formula.

use isosphere::{
    Along, Case, Error, Fluid, Insulated, Model, Options, Scheme, Stability, curves, curves_along,
    solve, solve_at_energy,
};
use proptest::prelude::*;
use serde_json::Value;

use crate::sampling::{LATTICE_GAS, WHOLE, distance, log_uniform};
use crate::testing::for_all;

fn fermi(beta: f64, n: f64) -> Case {
    Case::new(Fluid::new(Model::Fermi, 0.0, beta).unwrap(), n).unwrap()
}

#[test]
fn the_papers_fluids_typed_as_formulas_give_the_same_equilibria() {
    compare_with_built_in(
        Fluid::from_formula,
        ["-ln(1 - y) - t*y", "(4*y - 3*y^2)/(1 - y)^2 - t*y"],
    );
}

#[test]
fn the_papers_fluids_typed_as_pressures_give_the_same_equilibria() {
    compare_with_built_in(
        Fluid::from_compressibility,
        ["1/(1 - y) - t*y", "(1 + y + y^2 - y^3)/(1 - y)^3 - t*y"],
    );
}

/// The `texts` are for van der Waals and for Carnahan–Starling.
fn compare_with_built_in(read: fn(&str, f64, f64) -> Result<Fluid, Error>, texts: [&str; 2]) {
    for_all(300, WHOLE.cases_of(WHOLE.papers_fluids()), |case| {
        let built_in = case.fluid();
        let text = texts[usize::from(built_in.model() != Model::VanDerWaals)];
        let typed = read(text, built_in.alpha(), built_in.beta())?;
        let expected = solve(&case, &Options::default())?;
        let found = solve(
            &Case::new(typed, case.gravitational_number())?,
            &Options::default(),
        )?;
        // On a landmark, the last digit of either decides the count.
        let counts_nearby = [1.0 - 1e-9, 1.0 + 1e-9].map(|factor| {
            let nearby =
                Case::new(built_in, (factor * case.gravitational_number()).min(1000.0)).unwrap();
            solve(&nearby, &Options::default())
                .unwrap()
                .equilibria
                .len()
        });
        if counts_nearby[0] != counts_nearby[1] {
            return Ok(());
        }
        prop_assert_eq!(found.equilibria.len(), expected.equilibria.len());
        for (found, expected) in found.equilibria.iter().zip(&expected.equilibria) {
            let allowed = 1e-10
                + 2.0 * (found.diagnostics.error_estimate + expected.diagnostics.error_estimate);
            let pairs = [
                (found.centre.xi, expected.centre.xi),
                (found.wall.xi, expected.wall.xi),
                (found.energy, expected.energy),
                (found.free_energy, expected.free_energy),
                (
                    found.eta_interface.unwrap_or(0.0),
                    expected.eta_interface.unwrap_or(0.0),
                ),
            ];
            prop_assert!(
                pairs.iter().all(|&(a, b)| distance(a, b) <= allowed),
                "{pairs:?}, {allowed:e}"
            );
            prop_assert_eq!(
                (found.kind, found.unstable_modes),
                (expected.kind, expected.unstable_modes)
            );
            if let Some((a, b)) = found
                .response()
                .heat_capacity
                .zip(expected.response().heat_capacity)
            {
                prop_assert!(
                    (a.value - b.value).abs() <= a.error + b.error,
                    "{a:?} {b:?}"
                );
            }
        }
        Ok(())
    });
}

/// Built from the parser's pieces. Most are refused, and the rest are strange fluids.
fn any_formula(frames: &'static [&'static str]) -> impl Strategy<Value = String> {
    let leaves = ["y", "y", "t", "(1 - y)", "(1 + y)", "2", "0.3", "40"];
    let leaf = proptest::sample::select(leaves.to_vec()).prop_map(String::from);
    let term = leaf.prop_recursive(4, 12, 2, |inner| {
        let operator = proptest::sample::select(vec!["+", "-", "*", "*", "/", "^"]);
        let function = proptest::sample::select(vec!["ln", "exp", "sqrt", "-"]);
        prop_oneof![
            3 => (inner.clone(), operator, inner.clone()).prop_map(|(a, operator, b)| format!("({a} {operator} {b})")),
            1 => (function, inner).prop_map(|(function, a)| format!("{function}({a})")),
        ]
    });
    (proptest::sample::select(frames), term).prop_map(|(frame, term)| frame.replace('#', &term))
}

#[test]
fn no_helmholtz_energy_panics_hangs_or_is_silently_wrong() {
    let frames = &[
        "#",
        "-ln(1 - y) + #",
        "-ln(1 - y) - y*#",
        "-ln(1 - y) - t*y*#",
        "-ln(1 - y) - t*y + y^2*#",
    ];
    try_formulas(any_formula(frames), Fluid::from_formula);
}

#[test]
fn no_pressure_panics_hangs_or_is_silently_wrong() {
    let frames = &[
        "#",
        "1 + y*#",
        "1/(1 - y) - t*y*#",
        "exp(-y*#)/(1 - y)",
        "1 - t*y + y^2*#",
    ];
    try_formulas(any_formula(frames), Fluid::from_compressibility);
}

/// Each is refused, fails by name, or is solved; and a second scheme, which takes the pressure where
/// the first takes its slope, never contradicts an answer.
fn try_formulas(
    formulas: impl Strategy<Value = String>,
    read: fn(&str, f64, f64) -> Result<Fluid, isosphere::Error>,
) {
    let numbers = (log_uniform(1e-4, 0.9), 0.0..8.0, log_uniform(0.05, 30.0));
    for_all(600, (formulas, numbers), |(text, (beta, t, n))| {
        let Ok(fluid) = read(&text, t * beta, beta) else {
            return Ok(());
        };
        let case = Case::new(fluid, n)?;
        let by = |scheme| solve(&case, &Options::default().with_scheme(scheme));
        if let (Ok(first), Ok(second)) = (by(Scheme::PShooting), by(Scheme::M1Bvp)) {
            for (a, b) in first.equilibria.iter().zip(&second.equilibria) {
                let allowed =
                    1e-9 + 10.0 * (a.diagnostics.error_estimate + b.diagnostics.error_estimate);
                prop_assert!(distance(a.centre.xi, b.centre.xi) <= allowed, "{a:?} {b:?}");
                prop_assert!(a.free_energy.is_finite() && a.energy.is_finite());
            }
        }
        Ok(())
    });
}

#[test]
fn a_lattice_gas_bears_any_weight() {
    let fluid = Fluid::from_formula(LATTICE_GAS, 0.0, 1e-6).unwrap();
    let solution = solve(&Case::new(fluid, 1000.0).unwrap(), &Options::default()).unwrap();
    // A full ball of radius β^(1/3) has W = −(3/5) N/β^(1/3).
    let ball = &solution.equilibria[0];
    assert!(
        distance(ball.centre.xi, 1e6) < 1e-14 && distance(ball.gravitational_energy, -6e4) < 1e-8
    );
}

#[test]
fn a_formula_that_runs_out_of_digits_says_so() {
    let soft = Fluid::from_compressibility("1 + y^0.35", 0.0, 0.01).unwrap();
    let failure = solve(&Case::new(soft, 10.0).unwrap(), &Options::default()).unwrap_err();
    assert!(failure.to_string().contains("grows so slowly"), "{failure}");

    let lossy = Fluid::from_formula("1 + (1/y - 1)*ln(1 - y) - t*y", 0.0, 0.01).unwrap();
    let sound = Fluid::from_formula(LATTICE_GAS, 0.0, 0.01).unwrap();
    let at = |fluid, n| solve(&Case::new(fluid, n).unwrap(), &Options::default());
    let centre = |fluid| at(fluid, 0.5).unwrap().equilibria[0].centre.xi;
    assert!(distance(centre(lossy), centre(sound)) < 1e-10);
    assert!(
        matches!(at(lossy, 30.0), Err(Error::Solver(failure)) if failure.to_string().contains("loses its digits"))
    );
}

/// Its radius is that of a polytrope of index 3/2, whose centre is 5.99071 times as dense as its
/// mean.
#[test]
fn a_cold_fermi_gas_is_a_white_dwarf() {
    let star = &solve(&fermi(0.1, 1000.0), &Options::default())
        .unwrap()
        .equilibria[0];
    // W = −(6/7) Gm²/R.
    let radius = -6.0 / 7.0 * 1000.0 / star.gravitational_energy;
    assert!(distance(star.centre.xi * radius.powi(3), 5.99071) < 1e-5);
    assert!(star.stability == Stability::Stable);
}

/// `halos.json` scales its coldest stars instead of integrating them, so it is good to about 1e-7.
#[test]
fn a_galaxys_halo_has_its_cores_and_its_bare_star() {
    let rows: Vec<Value> = serde_json::from_str(include_str!("../reference/halos.json")).unwrap();
    for row in rows {
        let [beta, n] = ["beta", "N"].map(|name| row["case"][name].as_f64().unwrap());
        let solution = solve(&fermi(beta, n), &Options::default()).unwrap();
        let expected = row["equilibria"].as_array().unwrap();
        assert!(
            solution.complete && solution.equilibria.len() == expected.len(),
            "{row}"
        );
        for (found, expected) in solution.equilibria.iter().zip(expected) {
            let off = |own, name: &str| distance(own, expected[name].as_f64().unwrap());
            assert!(off(found.centre.xi, "xi_centre") < 1e-6, "{expected}");
            assert!(off(found.free_energy, "free_energy") < 1e-6, "{expected}");
            assert_eq!(expected["unstable_modes"], found.unstable_modes);
        }
        assert_eq!(
            solution.equilibria.last().unwrap().stability,
            Stability::Stable
        );
    }
}

#[test]
fn the_fermi_gas_is_never_cut_and_keeps_its_transition() {
    assert!(curves(&fermi(1e-24, 1.0).fluid(), 3.0).unwrap().complete);
    let transition = |mu: f64| {
        let case = fermi(6.0 / (std::f64::consts::PI.sqrt() * mu), 1.0);
        let path = curves_along(&case, Along::Temperature, None, None).unwrap();
        assert!(path.complete && path.transitions.len() == 1, "μ = {mu}");
        path.transitions[0].from.case.gravitational_number()
    };
    for (mu, n) in [(1e3, 1.07689), (1e4, 0.35435), (1e5, 0.10548)] {
        assert!((transition(mu) - n).abs() < 6e-6, "μ = {mu}");
    }
    let far = [1e7, 1e9].map(transition);
    assert!(far.is_sorted_by(|a, b| a > b) && far[0] < 0.01, "{far:?}");

    // Its halo is all but uniform, sixty e-folds below its centre.
    let faint = fermi(3.7637444440868395e-21, 2.6075236862926077e-6);
    let all = solve(&faint, &Options::default()).unwrap().equilibria;
    assert_eq!(all.len(), 3);
    let isosphere::Diagnostics {
        error_estimate,
        mass_error,
        ..
    } = all[1].diagnostics;
    assert!(
        error_estimate < 1e-10 && mass_error < 1e-11,
        "{error_estimate} {mass_error}"
    );
    assert_eq!(
        solve(&faint, &Options::default().with_tolerance(1e-12).unwrap())
            .unwrap()
            .equilibria
            .len(),
        3
    );

    let insulated = solve_at_energy(&fermi(1e-8, 1.0), -0.3, &Options::default()).unwrap();
    let is_stable = |found: &&Insulated| found.equilibrium.stability == Stability::Stable;
    assert_eq!(insulated.equilibria.iter().filter(is_stable).count(), 1);
}

/// Chavanis (Phys. Rev. E 65, 056123, 2002) gives about 82.5 and 2600 for these two.
#[test]
fn the_fermi_gas_first_folds_and_first_turns_at_the_known_degeneracies() {
    let traced = |mu: f64| {
        curves_along(
            &fermi(6.0 / (std::f64::consts::PI.sqrt() * mu), 1.0),
            Along::Temperature,
            None,
            None,
        )
        .unwrap()
    };
    assert_eq!([81.0, 84.0].map(|mu| traced(mu).folds.len()), [0, 2]);
    assert_eq!([2550.0, 2750.0].map(|mu| traced(mu).turns.len()), [0, 2]);
}

#[test]
fn peng_robinson_is_refused_where_it_would_condense_again() {
    let refusal = |acentric, alpha| {
        Fluid::peng_robinson(acentric, alpha, 0.1).map_err(|error| error.to_string())
    };
    assert!(
        refusal(0.45, 0.0)
            .unwrap_err()
            .contains("T/Tc must be at most 20700")
    );
    assert!(refusal(1.01, 1.0).unwrap_err().contains("from -0.4 to 1"));
    let case = Case::new(refusal(0.45, 0.01).unwrap(), 1.0).unwrap();
    let error = curves_along(&case, Along::Temperature, None, Some(1e4)).unwrap_err();
    assert!(error.to_string().contains("condenses again"), "{error}");
}
