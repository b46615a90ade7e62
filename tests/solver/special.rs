//! The corners of the accepted range, and the limits themselves.

use isosphere::{
    Case, Estimate, Fluid, Kind, Model, Options, Scheme, Solution, Stability, compare, curves,
    solve,
};

use crate::sampling::{distance, fluid_at, helium};

fn solved(fluid: Fluid, n: f64) -> Solution {
    solve(&Case::new(fluid, n).unwrap(), &Options::default())
        .unwrap_or_else(|error| panic!("{fluid:?}, N = {n}: {error}"))
}

#[test]
fn without_gravity_the_closed_forms_are_the_limit_of_a_small_n() {
    let fluid = helium(0.27, 0.0).fluid();
    let weightless = solved(fluid, 0.0);
    let ranks: Vec<_> = weightless
        .equilibria
        .iter()
        .map(|each| (each.kind, each.stability))
        .collect();
    assert_eq!(
        ranks,
        [
            (Kind::Gas, Stability::Metastable),
            (Kind::TwoPhase, Stability::Stable)
        ]
    );
    assert_eq!(weightless.equilibria[0].free_energy, 0.0);
    let gas = 0.954623413619f64;
    let liquid = 11.5136215039; // tests/reference/landmarks.json
    let gas_inside = format!(
        "inside the liquid, with η* = {:.6}",
        ((liquid - 1.0) / (liquid - gas)).cbrt()
    );
    assert!(
        weightless
            .notes
            .iter()
            .any(|note| note.contains(&gas_inside))
    );
    for (n, &scheme) in [1e-12, 1e-40, 1e-300]
        .into_iter()
        .flat_map(|n| Scheme::ALL.iter().map(move |scheme| (n, scheme)))
    {
        let faint = solve(
            &Case::new(fluid, n).unwrap(),
            &Options::default().with_scheme(scheme),
        )
        .unwrap_or_else(|error| panic!("{scheme}, {n:e}: {error}"));
        let core = &faint.equilibria[1];
        let limit = &weightless.equilibria[1];
        assert!(
            distance(core.eta_interface.unwrap(), limit.eta_interface.unwrap()) < 1e-10,
            "{scheme}, {n:e}"
        );
        assert!(
            distance(core.free_energy, limit.free_energy) < 1e-10,
            "{scheme}, {n:e}"
        );
    }
}

#[test]
fn a_mean_density_between_the_spinodals_is_never_uniform() {
    let found = solved(Fluid::new(Model::VanDerWaals, 1.3, 0.3).unwrap(), 0.0).equilibria;
    assert_eq!(
        found.iter().map(|each| each.kind).collect::<Vec<_>>(),
        [Kind::TwoPhase]
    );
}

#[test]
fn the_default_scheme_passes_smoothly_through_the_critical_temperature() {
    let centre = |offset: f64| {
        solved(
            helium(27.0 / 8.0 * 0.0595 * (1.0 + offset), 0.0).fluid(),
            2.0,
        )
        .equilibria[0]
            .centre
            .xi
    };
    let slope = (centre(1e-6) - centre(-1e-6)) / 2e-6;
    for offset in [1e-9, 1e-12, 1e-14, -1e-14, -1e-12, -1e-9] {
        assert!(
            distance(centre(offset), centre(0.0) + slope * offset) < 1e-10,
            "{offset:e}"
        );
    }
}

#[test]
fn the_perfect_gas_says_where_it_ends_and_where_its_list_is_cut() {
    let beyond = solved(Fluid::PERFECT, 2.52);
    assert!(beyond.equilibria.is_empty() && beyond.complete);
    assert_eq!(
        beyond.notes,
        ["There is no equilibrium above N = 2.51755: the gas collapses."]
    );
    let spiral = solved(Fluid::PERFECT, 2.0);
    assert!(
        !spiral.complete
            && spiral
                .notes
                .iter()
                .any(|note| note.contains("cut at ξ(0) = 1e12"))
    );
    assert!(
        spiral
            .equilibria
            .iter()
            .enumerate()
            .all(|(index, each)| each.unstable_modes == index && each.centre.xi <= 1e12)
    );
    assert!(solved(Fluid::PERFECT, 2.002).complete);
}

#[test]
fn every_corner_of_the_range_is_solved_at_every_tolerance() {
    for model in [Model::VanDerWaals, Model::CarnahanStarling] {
        for (beta, coldness) in [1e-9, 1e-4, 1.0 / 3.0, 0.99]
            .into_iter()
            .flat_map(|beta| [0.0, 1.0, 1.0 + 1e-12, 20.0].map(|cold| (beta, cold)))
        {
            for (n, tolerance) in [1e-30, 1e-9, 1e-3, 2.0, 1000.0]
                .into_iter()
                .flat_map(|n| [1e-3, 1e-10, 1e-13].map(|tol| (n, tol)))
            {
                let case = Case::new(fluid_at(model, beta, coldness), n).unwrap();
                let solution = solve(
                    &case,
                    &Options::default().with_tolerance(tolerance).unwrap(),
                );
                let found = solution
                    .unwrap_or_else(|error| panic!("{case:?}, tol {tolerance:e}: {error}"))
                    .equilibria;
                assert_eq!(
                    found
                        .iter()
                        .filter(|each| each.stability == Stability::Stable)
                        .count(),
                    1,
                    "{case:?}"
                );
                assert!(
                    found
                        .iter()
                        .all(|each| each.diagnostics.mass_error <= tolerance.max(1e-11)),
                    "{case:?}, tol {tolerance:e}"
                );
            }
        }
    }
}

#[test]
fn notes_warn_of_tension_and_of_crowded_hard_spheres() {
    let says =
        |solution: Solution, words: &str| solution.notes.iter().any(|note| note.contains(words));
    assert!(says(
        solved(Fluid::new(Model::VanDerWaals, 3.5, 0.7).unwrap(), 1.0),
        "negative pressure"
    ));
    assert!(says(
        solved(Fluid::new(Model::CarnahanStarling, 0.0, 1e-7).unwrap(), 1.0),
        "valid only up to 0.49"
    ));
    assert!(solved(helium(0.1053, 0.0).fluid(), 3.0).notes.is_empty());
}

#[test]
fn what_is_out_of_range_is_refused_with_the_value_and_the_bound() {
    let fluid = |alpha, beta| {
        Fluid::new(Model::VanDerWaals, alpha, beta)
            .unwrap_err()
            .to_string()
    };
    assert_eq!(
        fluid(0.1, 1.0),
        "beta = 1 is out of range: it must be 0, or from 1e-9 to 0.99"
    );
    assert_eq!(
        fluid(5.0, 0.0595),
        "alpha = 5 is out of range: it must be at most 4.01625 with beta = 0.0595, where T/Tc = \
         0.05"
    );
    assert!(
        fluid(f64::NAN, 0.1).starts_with("alpha = NaN")
            && fluid(0.1, f64::NAN).starts_with("beta = NaN")
    );
    assert!(
        Fluid::new(Model::VanDerWaals, 4.01625, 0.0595).is_ok()
            && Fluid::new(Model::Perfect, 0.1, 0.0).is_err()
    );
    assert!(
        [-1e-9, 1000.1, f64::NAN]
            .iter()
            .all(|&n| Case::new(Fluid::PERFECT, n).is_err())
    );
    assert!(
        Options::default().with_tolerance(1e-14).is_err()
            && Options::default().with_points(1).is_err()
    );
    assert!(compare(&helium(0.1, 1.0), &Options::default(), Some(-1.0)).is_err());
}

fn van_der_waals(alpha: f64, beta: f64) -> Fluid {
    Fluid::new(Model::VanDerWaals, alpha, beta).unwrap()
}

#[test]
fn a_mean_density_on_or_beside_a_spinodal_or_saturation_is_solved() {
    // From tests/reference/sphere.py.
    for (alpha, beta, centre) in [(0.78125, 0.2, 3.57399031799), (8.0, 0.75, 1.20191571740)] {
        assert!(
            distance(
                solved(van_der_waals(alpha, beta), 1.0).equilibria[0]
                    .centre
                    .xi,
                centre
            ) < 1e-10
        );
    }
    assert!(
        solved(van_der_waals(0.4999999999999999, 0.0), 1e-3)
            .equilibria
            .is_empty()
    );
    for model in [Model::VanDerWaals, Model::CarnahanStarling] {
        for coldness in [1.0 + 1e-11, 1.0 + 5e-7, 1.001, 1.1, 2.0] {
            // A state's βξ is the β that puts the mean density there.
            let phases = fluid_at(model, 0.5, coldness).phases();
            let pair = phases.saturation.unwrap();
            for state in [
                pair.gas,
                phases.gas_spinodal.unwrap(),
                phases.liquid_spinodal.unwrap(),
                pair.liquid,
            ] {
                for offset in [
                    0.0, 1e-15, -1e-15, 1e-12, -1e-12, 1e-9, -1e-9, 1e-6, -1e-6, 6e-4, -6e-4,
                ] {
                    let fluid = fluid_at(model, 0.5 * state.xi * (1.0 + offset), coldness);
                    curves(&fluid, 1000.0).unwrap_or_else(|error| panic!("{fluid:?}: {error}"));
                    for n in [0.0, 1e-40, 1e-20, 1e-9, 1.0] {
                        let found = solved(fluid, n).equilibria;
                        assert_eq!(
                            found
                                .iter()
                                .filter(|each| each.stability == Stability::Stable)
                                .count(),
                            1,
                            "{fluid:?}, {n}"
                        );
                    }
                }
            }
        }
    }
}

#[test]
fn a_tie_in_free_energy_is_settled_by_saturation_or_else_noted() {
    let stable = |solution: &Solution| {
        solution
            .equilibria
            .iter()
            .find(|each| each.stability == Stability::Stable)
            .unwrap()
            .kind
    };
    assert_eq!(
        stable(&solved(van_der_waals(3.759, 0.747), 0.8007859859992789)),
        Kind::TwoPhase
    );
    assert_eq!(
        stable(&solved(
            van_der_waals(0.17088379644331958, 0.03375482398880387),
            0.0
        )),
        Kind::TwoPhase
    );
    let just_past_transition = helium(0.2341, 0.6884042533316994);
    let is_noted = |solution: &Solution| {
        solution
            .notes
            .iter()
            .any(|note| note.contains("either may be the stable one"))
    };
    assert!(is_noted(
        &solve(
            &just_past_transition,
            &Options::default().with_tolerance(1e-3).unwrap()
        )
        .unwrap()
    ));
    let exact = solve(&just_past_transition, &Options::default()).unwrap();
    assert!(stable(&exact) == Kind::TwoPhase && !is_noted(&exact));
}

#[test]
fn a_fold_at_the_critical_temperature_costs_digits_but_no_equilibrium() {
    let solution = solved(van_der_waals(0.2008125, 0.0595), 1.250603760889885);
    assert_eq!(solution.equilibria.len(), 3);
    assert!(
        solution
            .notes
            .iter()
            .any(|note| note.contains("estimated error"))
    );
    assert_eq!(
        solved(
            van_der_waals(1.1329564708609619, 0.3356907891680792),
            1.211176671146489e-6
        )
        .equilibria
        .len(),
        2
    );
}

#[test]
fn the_entropy_of_a_nearly_uniform_sphere_keeps_its_digits() {
    // To first order ξ − 1 = N(3/5 − η²)/(2K), with K = dp/dξ, so I_ent = −3N²/(350K) when α = 0.
    let y = 0.99f64;
    let n = 0.1;
    let stiffness = (1.0 + 4.0 * y + 4.0 * y * y - 4.0 * y.powi(3) + y.powi(4)) / (1.0 - y).powi(4);
    let found = solved(Fluid::new(Model::CarnahanStarling, 0.0, y).unwrap(), n).equilibria[0]
        .entropy_correction;
    assert!(
        (found * 350.0 * stiffness / (-3.0 * n * n) - 1.0).abs() < 1e-4,
        "{found:e}"
    );
}

/// Its liquid's curve ends on the spinodal a millionth short of this N, where ξ̄ − 1 is nowhere
/// above 1e-3.
#[test]
fn a_nearly_uniform_liquid_ends_where_it_should() {
    let fluid =
        Fluid::peng_robinson(0.36495089254803725, 11.612833241986777, 0.7734373832254485).unwrap();
    let found = solve(
        &Case::new(fluid, 0.00015587429269358938).unwrap(),
        &Options::default(),
    )
    .unwrap();
    let kinds: Vec<Kind> = found.equilibria.iter().map(|each| each.kind).collect();
    assert_eq!(kinds, [Kind::TwoPhase]);
}

/// Within rounding of Tc and 1e-11 of N_G, dξ/dφ is all but infinite at the edge of a tiny core.
#[test]
fn a_tiny_core_at_the_critical_point_costs_only_its_own_digits() {
    let fluid = Fluid::new(Model::VanDerWaals, 0.11308847290481797, 0.0335076956754952).unwrap();
    let found = solve(
        &Case::new(fluid, 1.7036481795614755).unwrap(),
        &Options::default(),
    )
    .unwrap();
    let estimates: Vec<f64> = found
        .equilibria
        .iter()
        .map(|each| each.diagnostics.error_estimate)
        .collect();
    assert!(
        matches!(estimates[..], [gas, tiny, large] if gas.max(large) < 1e-10 && tiny < 1e-2),
        "{estimates:?}"
    );
}

/// Near Tc, or with a mean density near the spinodal's, dφ/du is mostly rounding for the first
/// steps from such a centre.
#[test]
fn a_gas_on_its_spinodal_has_the_modes_of_its_curve() {
    for step in 1..40 {
        let coldness = 1.0 + 0.6f64.powi(step);
        let like = Fluid::new(Model::VanDerWaals, 0.3375 * coldness, 0.1).unwrap();
        let beta = 0.1 * like.phases().gas_spinodal.unwrap().xi * (1.0 - 1e-4);
        let fluid = Fluid::new(Model::VanDerWaals, 3.375 * coldness * beta, beta).unwrap();
        let case = Case::new(fluid, curves(&fluid, 1.0).unwrap().n_m.unwrap()).unwrap();
        let gas = &solve(&case, &Options::default()).unwrap().equilibria[0];
        assert_eq!((gas.kind, gas.unstable_modes), (Kind::Gas, 0), "{case:?}");
    }
}

/// As N goes to 0 the excess density x goes as the cube root of φ, and C tends to
/// 3/2 + 3(1 − ⟨1/x⟩²/⟨1/x²⟩). At N = 1e-16 and a loose tolerance, a profile's error is more than its
/// whole contrast in density.
#[test]
fn at_the_critical_point_a_heat_capacity_is_within_its_error_or_withheld() {
    const LIMIT: f64 = 4.495_501_724;
    let fluid = Fluid::new(Model::VanDerWaals, 1.125, 1.0 / 3.0).unwrap();
    let heat_capacity = |n: f64, options: Options| {
        let solution = solve(&Case::new(fluid, n).unwrap(), &options);
        solution.map(|solution| solution.equilibria[0].response().heat_capacity)
    };
    let [tight, loose] =
        [1e-12, 1e-3].map(|tolerance| Options::default().with_tolerance(tolerance).unwrap());
    let mut gave_up = Vec::new();
    for n in [1e-16f64, 1.3e-16, 1e-15, 1e-14, 1e-12, 1e-10] {
        // The next term is about 0.44 times the cube root of N.
        let is_right =
            |found: Estimate| (found.value - LIMIT).abs() - 0.5 * n.cbrt() <= found.error;
        let found = heat_capacity(n, tight).unwrap().unwrap();
        assert!(is_right(found), "N = {n}: {found:?}");
        assert!(n < 1e-12 || found.error < 1e-4, "N = {n}: {found:?}");
        for scheme in [Scheme::PShooting, Scheme::M1Shooting, Scheme::M2] {
            match heat_capacity(n, loose.with_scheme(scheme)) {
                Ok(found) => assert!(found.is_none_or(is_right), "{scheme}, N = {n}: {found:?}"),
                // So soft a fluid turns the rounding of φ into noise in ξ, which a mesh may chase.
                Err(_) => gave_up.push(scheme),
            }
        }
    }
    assert!(
        gave_up.len() <= 3 && gave_up.iter().all(|&scheme| scheme == Scheme::M2),
        "{gave_up:?}"
    );
}
