//! Spheres in the gravity of something else.

use std::cell::Cell;

use isosphere::{
    Along, Background, Case, Equilibrium, Fluid, Kind, Landmark, Model, Options, Scheme, Sphere,
    Stability, compare, curves_along, curves_under_pressure, solve, solve_at_energy,
    solve_at_pressure,
};
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::Value;

use crate::agreement::{deviation, has_tiny_core};
use crate::reference::{fluid, worst_distance};
use crate::sampling::{
    LATTICE_GAS, MODERATE, any_fluid, distance, fluid_at, helium, is_core, log_uniform,
};
use crate::testing::for_all;

type Shape = fn(f64, f64) -> Background;
const SHAPES: [(&str, Shape); 3] = [
    ("plummer", Background::plummer),
    ("hernquist", Background::hernquist),
    ("nfw", Background::nfw),
];

/// With the index of its background's shape.
#[derive(Clone, Copy, Debug)]
struct Drawn(Case, usize);

impl Drawn {
    /// The sphere with another N in the same real background.
    fn resized(self, n: f64) -> Option<Case> {
        let (own, radius) = (
            self.0.background()?,
            (n / self.0.gravitational_number()).sqrt(),
        );
        let background = SHAPES[self.1].1(own.mass() / radius.powi(3), own.radius() / radius);
        Case::new(self.0.fluid(), n)
            .ok()?
            .with_background(background)
            .ok()
    }
}

/// Its mass is drawn as the depth of its well, over RT.
fn drawn(
    fluids: impl Strategy<Value = Fluid>,
    n: impl Strategy<Value = f64>,
    depths: [f64; 2],
    radii: [f64; 2],
) -> impl Strategy<Value = Drawn> {
    let numbers = (
        n,
        log_uniform(depths[0], depths[1]),
        log_uniform(radii[0], radii[1]),
    );
    (fluids, 0..SHAPES.len(), numbers).prop_filter_map(
        "out of range",
        |(fluid, shape, (n, depth, radius))| {
            let case = Case::new(fluid, n)
                .ok()?
                .with_background(SHAPES[shape].1(depth * radius / n, radius));
            Some(Drawn(case.ok()?, shape))
        },
    )
}

fn moderate() -> impl Strategy<Value = Drawn> {
    let n = prop_oneof![3 => 0.01..3.0, 2 => log_uniform(1e-4, 30.0)];
    drawn(MODERATE.fluids(), n, [1e-3, 30.0], [1e-3, 10.0])
}

fn solved(case: &Case) -> Vec<Equilibrium> {
    solve(case, &Options::default()).unwrap().equilibria
}

#[test]
fn every_scheme_matches_the_reference() {
    let rows: Vec<Value> =
        serde_json::from_str(include_str!("../reference/background.json")).unwrap();
    for row in &rows {
        let given = &row["case"];
        let [n, mass, radius] =
            ["N", "background_mass", "background_radius"].map(|name| given[name].as_f64().unwrap());
        let (_, shape) = SHAPES
            .iter()
            .find(|(name, _)| given["background"] == *name)
            .unwrap();
        let case = Case::new(fluid(given), n)
            .unwrap()
            .with_background(shape(mass, radius))
            .unwrap();
        let expected = row["equilibria"].as_array().unwrap();
        for &scheme in Scheme::ALL {
            let solution = solve(&case, &Options::default().with_scheme(scheme)).unwrap();
            assert_eq!(solution.equilibria.len(), expected.len(), "{case}");
            for (found, expected) in solution.equilibria.iter().zip(expected) {
                let miss =
                    |name: &str, value: f64| distance(value, expected[name].as_f64().unwrap());
                let (worst, name) = worst_distance(found, expected);
                assert!(worst < 1e-8, "{case}, {scheme}: {name} is off by {worst:e}");
                assert!(miss("background_energy", found.background_energy.unwrap()) < 1e-8);
                assert_eq!(expected["unstable_modes"], found.unstable_modes);
                let at = &expected["profile"][1];
                assert!(
                    distance(
                        found.at(0.5).enclosed_mass(),
                        at["enclosed_mass"].as_f64().unwrap()
                    ) < 1e-8
                );
                let response = found.response();
                for (name, value) in [
                    ("heat_capacity", response.heat_capacity.unwrap().value),
                    ("bulk_modulus", response.bulk_modulus.unwrap().value),
                    (
                        "lowest_squared_frequency",
                        found.squared_frequencies().unwrap()[0],
                    ),
                ] {
                    assert!(
                        miss(name, value) < 1e-5,
                        "{case}, {scheme}: {name} is {value}"
                    );
                }
            }
        }
    }
}

#[test]
fn no_mass_is_exactly_no_background() {
    let case = helium(0.2341, 0.7);
    for (_, shape) in SHAPES {
        let within = solved(&case.with_background(shape(0.0, 0.1)).unwrap());
        let values = |found: &Equilibrium| (found.profile(11), found.free_energy);
        assert!(
            within
                .iter()
                .map(values)
                .eq(solved(&case).iter().map(values))
        );
    }
}

#[test]
fn a_weightless_gas_follows_the_potential() {
    let potentials: [fn(f64) -> f64; 3] = [
        |eta| -1.0 / eta.hypot(0.2),
        |eta| -1.0 / (eta + 0.2),
        |eta| -(eta / 0.2).ln_1p() / eta,
    ];
    for ((_, shape), potential) in SHAPES.into_iter().zip(potentials) {
        let case = Case::new(Fluid::PERFECT, 1e-9)
            .unwrap()
            .with_background(shape(1e9, 0.2));
        let found = &solved(&case.unwrap())[0];
        for eta in [1e-3, 0.1, 0.5] {
            let expected = (potential(1.0) - potential(eta)).exp();
            assert!(distance(found.at(eta).xi / found.wall.xi, expected) < 1e-8);
        }
    }
}

const GALAXY: [(&str, &str); 5] = [
    ("mass", "4.6183498519e10 Msun"),
    ("radius", "10 kpc"),
    ("background", "hernquist"),
    ("background_mass", "6e10 Msun"),
    ("background_radius", "3 kpc"),
];

#[test]
fn a_halo_around_a_galaxy_has_one_temperature() {
    let sphere = Sphere::new(
        GALAXY
            .into_iter()
            .chain([("wall_density", "5.697298736e6 Msun/kpc3")]),
    )
    .unwrap();
    let solution = sphere.solve(&Options::default()).unwrap();
    let [found] = &solution.equilibria[..] else {
        panic!("{solution:?}")
    };
    let n = sphere
        .value("inverse_temperature", &solution, found)
        .unwrap()
        .unwrap();
    let mean_density = 4.6183498519e10 / (4e3 * std::f64::consts::PI / 3.0);
    assert!(distance(n, 0.879_774_7) < 1e-7, "{n}");
    assert!(distance(found.centre.xi * mean_density, 3.119_052e8) < 3e-7);
}

#[test]
fn a_given_centre_is_met_in_a_background() {
    let stated = [
        ("sound_speed", "150 km/s"),
        ("central_density", "0.3 Msun/pc3"),
    ];
    let sphere = Sphere::new(GALAXY[1..].iter().copied().chain(stated)).unwrap();
    // It is checked against what was stated before it is listed.
    let solution = sphere.solve(&Options::default()).unwrap();
    assert_eq!(sphere.given_equilibrium(&solution), Some(0));
    assert!(distance(sphere.case().background().unwrap().radius(), 0.3) < 1e-9);
}

#[test]
fn all_five_agree_and_no_check_fails() {
    let [cases, undecided] = [(); 2].map(|()| Cell::new(0));
    for_all(200, moderate(), |Drawn(case, _)| {
        let solution = solve(&case, &Options::default())?;
        let is_in_core_range = is_core(&solution);
        let within =
            (is_in_core_range && !solution.equilibria.iter().any(has_tiny_core)).then_some(1e-9);
        let comparison = compare(&case, &Options::default(), within)?;
        let checks = comparison.checks();
        prop_assert!(
            checks.iter().all(|check| check.agree != Some(false)),
            "{checks:?}"
        );
        let failures = Vec::from_iter(
            comparison
                .runs()
                .iter()
                .filter_map(|run| Some((run.scheme, run.outcome.as_ref().err()?))),
        );
        prop_assert!(
            !is_in_core_range || comparison.agree(),
            "{failures:?}, {:?}",
            comparison.max_deviation()
        );
        cases.update(|count| count + 1);
        undecided
            .update(|count| count + usize::from(checks.iter().any(|check| check.agree.is_none())));
        Ok(())
    });
    eprintln!(
        "{} of {} had an undecided check",
        undecided.get(),
        cases.get()
    );
    assert!(20 * undecided.get() < cases.get());
}

#[test]
fn no_true_error_is_over_ten_times_its_estimate() {
    for_all(
        100,
        (moderate(), any::<Index>()),
        |(Drawn(case, _), scheme)| {
            let exact = solve(&case, &Options::default().with_tolerance(1e-13)?)?;
            let scheme = *scheme.get(Scheme::ALL);
            let options = Options::default().with_scheme(scheme);
            for (found, exact) in solve(&case, &options)
                .iter()
                .flat_map(|own| &own.equilibria)
                .zip(&exact.equilibria)
            {
                let error = deviation(found, exact) - exact.diagnostics.error_estimate;
                let estimate = found.diagnostics.error_estimate;
                prop_assert!(
                    error <= 10.0 * estimate,
                    "{scheme}: {error:e}, {estimate:e}"
                );
            }
            Ok(())
        },
    );
}

#[test]
fn the_whole_range_is_solved_and_no_check_fails() {
    let whole = drawn(
        any_fluid(),
        log_uniform(1e-12, 1000.0),
        [1e-12, 1e6],
        [1e-6, 1e6],
    );
    for_all(60, whole, |Drawn(case, _)| {
        solve(&case, &Options::default())?;
        let comparison = compare(&case, &Options::default(), None)?;
        let checks = comparison.checks();
        prop_assert!(
            checks.iter().all(|check| check.agree != Some(false)),
            "{checks:?}"
        );
        Ok(())
    });
}

/// A small sphere of this liquid lies within the seed, whose pull leaves its wall saturated. A larger one is
/// all liquid again, until its own gravity does the same.
#[test]
fn a_seed_can_part_the_two_phases_of_a_dense_liquid_twice() {
    let first = Case::new(fluid_at(Model::VanDerWaals, 0.62, 1.16), 0.01).unwrap();
    let first = Drawn(
        first
            .with_background(Background::plummer(3.0, 0.03))
            .unwrap(),
        0,
    );
    let curves = first.0.curves(30.0).unwrap();
    let two_phases = curves
        .curves
        .iter()
        .filter(|curve| curve.kind == Kind::TwoPhase);
    assert_eq!(two_phases.count(), 2);
    let mut kinds = Vec::new();
    for power in -22..4 {
        let case = first.resized(f64::from(power).exp2()).unwrap();
        let comparison = compare(&case, &Options::default(), None).unwrap();
        assert_eq!(comparison.checks()[0].agree, Some(true), "{case}");
        kinds.extend(
            solved(&case)
                .iter()
                .filter(|own| own.stability == Stability::Stable)
                .map(|own| own.kind),
        );
    }
    kinds.dedup();
    assert_eq!(
        kinds,
        [Kind::Liquid, Kind::TwoPhase, Kind::Liquid, Kind::TwoPhase]
    );
}

/// The nearest to this centre, which must be there. Packed centres differ only in their last digits.
fn among<'a>(
    all: impl IntoIterator<Item = &'a Equilibrium>,
    xi_centre: f64,
) -> Result<&'a Equilibrium, TestCaseError> {
    let miss = |found: &Equilibrium| distance(found.centre.xi, xi_centre);
    (all.into_iter().filter(|found| miss(found) < 1e-6))
        .min_by(|a, b| miss(a).total_cmp(&miss(b)))
        .ok_or(TestCaseError::fail(format!("none has {xi_centre}")))
}

#[test]
fn a_point_of_a_curve_is_an_equilibrium_in_the_same_real_background() {
    for_all(60, (moderate(), any::<[Index; 4]>()), |(drawn, indices)| {
        let curves = drawn.0.curves(3.0)?;
        let points = Vec::from_iter(curves.curves.iter().flat_map(|curve| &curve.points));
        let landmarks = || points.iter().filter(|at| at.landmark.is_some());
        for at in indices
            .iter()
            .filter(|_| !points.is_empty())
            .map(|index| index.get(&points))
        {
            let is_clear =
                landmarks().all(|other| (other.n / at.n - 1.0).abs() > 1e-6) && at.xi_centre < 1e11;
            if let Some(case) = drawn.resized(at.n).filter(|_| is_clear) {
                let all = solved(&case);
                let found = among(
                    all.iter().filter(|own| {
                        (own.kind, own.unstable_modes) == (at.kind, at.unstable_modes)
                    }),
                    at.xi_centre,
                )?;
                prop_assert_eq!(found.stability, at.stability, "{:?}", at.n);
                prop_assert!(distance(found.free_energy, at.free_energy) < 1e-7);
            }
        }
        for jump in &curves.transitions {
            prop_assert!(distance(jump.from.free_energy, jump.to.free_energy) < 1e-9);
        }
        Ok(())
    });
}

#[test]
fn an_equilibrium_is_found_again_from_its_pressure_and_from_its_energy() {
    for_all(
        30,
        (moderate(), any::<Index>()),
        |(Drawn(case, _), index)| {
            let solution = solve(&case, &Options::default())?;
            prop_assume!(is_core(&solution) && !solution.equilibria.is_empty());
            let (own, options) = (index.get(&solution.equilibria), Options::default());
            // A liquid's pressure says little of its volume.
            if own.wall.p > 1e-12 {
                let pressed = solve_at_pressure(&case, own.wall.p, &options)?.equilibria;
                let same = pressed
                    .iter()
                    .filter(|each| distance(each.volume, 1.0) < 1e-5);
                prop_assert!(
                    same.count() > 0,
                    "{:?}",
                    Vec::from_iter(pressed.iter().map(|each| each.volume))
                );
            }
            let insulated =
                solve_at_energy(&case, own.energy / case.gravitational_number(), &options)?
                    .equilibria;
            among(
                insulated.iter().map(|each| &each.equilibrium),
                own.centre.xi,
            )?;
            Ok(())
        },
    );
}

#[test]
fn a_point_of_a_path_is_an_equilibrium_of_its_own_case() {
    for_all(
        20,
        (moderate(), any::<(bool, Index)>()),
        |(Drawn(case, _), (heats, index))| {
            let along = if heats {
                Along::Temperature
            } else {
                Along::Volume
            };
            let path = curves_along(&case, along, None, None)?;
            let points = path.curves.iter().flat_map(|curve| &curve.points);
            let points = Vec::from_iter(
                points.filter(|at| at.state.landmark.is_none() && at.state.xi_centre < 1e11),
            );
            prop_assume!(!points.is_empty());
            let at = index.get(&points);
            let (own, first) = (at.case.background().unwrap(), case.background().unwrap());
            prop_assert!(
                own.mass() == first.mass()
                    && distance(own.radius() * at.volume.cbrt(), first.radius()) < 1e-14
            );
            among(&solved(&at.case), at.state.xi_centre)?;
            Ok(())
        },
    );
}

/// This gas is uniform to a millionth, but for the seed at its centre. Its N magnifies the error of an
/// integration about as much.
#[test]
fn a_core_appears_at_the_right_n_in_a_deep_and_narrow_seed() {
    /// From heyoka's Taylor method in extended precision, started at the saturated gas.
    const SATURATES_AT: f64 = 2.621_208_774e-6;
    let fluid = Fluid::new(
        Model::VanDerWaals,
        3.845_781_129_355_299_4e-7,
        3.871_405_288_990_379_5e-8,
    );
    let seed = Background::plummer(48.638_586_960_842_93, 1.366_966_942_941_304_5e-5);
    let case = Case::new(fluid.unwrap(), 2.618_474_183_361_716e-6).unwrap();
    let seeded = Drawn(case.with_background(seed).unwrap(), 0);
    for step in [1e-3, 1e-4, 1e-5] {
        let [before, after] = [1.0 - step, 1.0 + step].map(|factor| {
            let found = solved(&seeded.resized(factor * SATURATES_AT).unwrap());
            Vec::from_iter(found.iter().map(|each| each.kind))
        });
        assert_eq!(before, [Kind::Gas], "{step}");
        assert_eq!(after, [Kind::Gas, Kind::TwoPhase], "{step}");
    }
    let curves = seeded.0.curves(1e-5).unwrap();
    let mut points = curves.curves.iter().flat_map(|curve| &curve.points);
    let saturated = points.find(|at| at.landmark == Some(Landmark::Saturation));
    assert!((saturated.unwrap().n / SATURATES_AT - 1.0).abs() < 1e-7);
}

/// An expansion passes through such a sphere on its way.
#[test]
fn a_path_crosses_the_birth_of_a_core_in_a_deep_and_narrow_seed() {
    for (model, alpha, beta, n, seed) in [
        (
            Model::VanDerWaals,
            3.84,
            0.662,
            5e-4,
            Background::plummer(40.7, 2.32e-3),
        ),
        (
            Model::VanDerWaals,
            0.55,
            0.0553,
            2.95e-4,
            Background::plummer(48.6, 1.54e-3),
        ),
        (
            Model::CarnahanStarling,
            11.88,
            0.415,
            1.78e-4,
            Background::hernquist(3.08, 1.01e-3),
        ),
    ] {
        let case = Case::new(Fluid::new(model, alpha, beta).unwrap(), n).unwrap();
        let path = curves_along(
            &case.with_background(seed).unwrap(),
            Along::Volume,
            None,
            None,
        )
        .unwrap();
        let mut points = path.curves.iter().flat_map(|curve| &curve.points);
        assert!(
            points.any(|at| at.state.landmark == Some(Landmark::Saturation)),
            "{case}"
        );
    }
}

/// The scheme's energy is off by just over the tolerance here, and a gas this dense cannot be cooled to make up for it.
#[test]
fn an_equilibrium_at_the_critical_temperature_is_found_again_from_its_energy() {
    let (alpha, beta) = (1.644_099_409_741_692_4e-3, 1.550_857_651_438_999_6e-4);
    let fluid = Fluid::new(Model::CarnahanStarling, alpha, beta).unwrap();
    let case = Case::new(fluid, 4.489_337_351_473_579e-4).unwrap();
    let seed = Background::nfw(201.416_687_173_353_78, 5.099_830_168_989_042e-3);
    let case = case.with_background(seed).unwrap();
    let own = &solved(&case)[0];
    let energy = own.energy / case.gravitational_number();
    let insulated = solve_at_energy(&case, energy, &Options::default()).unwrap();
    let all = insulated.equilibria.iter().map(|each| &each.equilibrium);
    among(all, own.centre.xi).unwrap();
}

/// The three centres agree to nine digits.
#[test]
fn packed_centres_keep_their_own_stabilities_at_a_given_wall_density() {
    let given = [
        ("helmholtz", LATTICE_GAS),
        ("alpha", "0.00455"),
        ("beta", "0.002565"),
        ("N", "1.45"),
        ("background", "plummer"),
        ("background_mass", "0.0022"),
        ("background_radius", "0.000125"),
    ];
    let options = Options::default();
    let all = Sphere::new(given)
        .unwrap()
        .solve(&options)
        .unwrap()
        .equilibria;
    assert_eq!(
        Vec::from_iter(all.iter().map(|own| own.stability)),
        [
            Stability::Metastable,
            Stability::Unstable,
            Stability::Stable
        ]
    );
    for own in &all {
        let wall = own.wall.xi.to_string();
        let sphere = Sphere::new(given.into_iter().chain([("wall_density", wall.as_str())]));
        let again = sphere.unwrap().solve(&options).unwrap().equilibria;
        let itself = again
            .iter()
            .find(|found| distance(found.centre.p, own.centre.p) < 1e-6);
        assert_eq!(itself.unwrap().stability, own.stability);
    }
}

/// dG = V dP at a fixed temperature, and the greatest mass is a fold of the curves along the mass.
#[test]
fn the_gibbs_energy_has_the_volume_as_its_slope() {
    for (_, shape) in SHAPES {
        let case = helium(0.2341, 0.4)
            .with_background(shape(0.3, 0.4))
            .unwrap();
        let pressure = solved(&case)[0].wall.p;
        let at = |factor: f64| {
            let all = solve_at_pressure(&case, factor * pressure, &Options::default())
                .unwrap()
                .equilibria;
            all.into_iter()
                .find(|each| distance(each.volume, 1.0) < 1e-2)
                .unwrap()
                .gibbs_energy
        };
        assert!(distance((at(1.0 + 1e-6) - at(1.0 - 1e-6)) / 2e-6, pressure) < 1e-4);
        let curves = curves_under_pressure(&case, pressure, None).unwrap();
        let masses = curves
            .curves
            .iter()
            .flat_map(|curve| &curve.points)
            .map(|at| at.mass.unwrap());
        assert!(masses.fold(0.0, f64::max) >= 1.0);
    }
}

#[test]
fn a_seed_lowers_the_transition_and_its_line_still_ends_at_a_critical_point() {
    let alone = helium(0.2341, 0.6);
    let seeded = alone
        .with_background(Background::plummer(0.01, 0.1))
        .unwrap();
    let [without, with] = [alone, seeded].map(|case| case.curves(3.0).unwrap().transitions[0].n);
    assert!(with < without - 0.01, "{with}");
    let diagram = seeded.phases(5.0, None, None).unwrap();
    let line = diagram
        .lines
        .iter()
        .find(|line| line.landmark == Landmark::Transition)
        .unwrap();
    let own = line.points.iter().find(|at| at.temperature == 1.0).unwrap();
    assert!(distance(own.n, with) < 1e-9);
    assert_eq!(line.points.last(), diagram.critical_points.last());
}

#[test]
fn a_table_of_hernquists_profile_gives_its_result() {
    let (mass, radius) = (0.3, 0.1);
    let radii = (0..40).rev().map(|k| 1e-3 * 1.2f64.powi(k));
    let table =
        Background::of_table(radii.map(|r| (r, mass * (r / (r + radius)).powi(2)))).unwrap();
    assert!(table.misfit() < Some(1e-3));
    let case = Case::new(Fluid::PERFECT, 1.2).unwrap();
    let [fitted, exact] =
        [table, Background::hernquist(mass, radius)].map(|own| case.with_background(own).unwrap());
    assert!(compare(&fitted, &Options::default(), None).unwrap().agree());
    let (fitted, exact) = (&solved(&fitted)[0], &solved(&exact)[0]);
    for eta in [0.01, 0.1, 1.0] {
        assert!(
            distance(fitted.at(eta).xi, exact.at(eta).xi) < 5e-3,
            "{eta}"
        );
    }
    assert!(distance(fitted.free_energy, exact.free_energy) < 5e-3);
}

#[test]
fn a_background_out_of_range_is_refused_with_its_bound() {
    for (mass, radius, words) in [
        (-1.0, 0.1, "background mass = -1"),
        (f64::NAN, 0.1, "background mass"),
        (2e9, 1e6, "from 0 to 1e9"),
        (1.0, 0.0, "from 1e-6 to 1e6"),
        (1.0, 1e-5, "rises by 1e4"),
    ] {
        let refusal = helium(0.2341, 1.0).with_background(Background::plummer(mass, radius));
        assert!(
            refusal.clone().unwrap_err().to_string().contains(words),
            "{refusal:?}"
        );
    }
    let weightless = helium(0.2341, 0.0)
        .with_background(Background::nfw(1.0, 1.0))
        .unwrap();
    assert!(
        weightless
            .curves(1.0)
            .unwrap_err()
            .to_string()
            .contains("which sphere")
    );
}
