//! Spheres that are stated by their centre or held by a pressure, and what is observed of them.

use std::f64::consts::PI;

use isosphere::{
    Along, Case, Equilibrium, Error, Fluid, Kind, Landmark, Model, Options, Scheme, Sphere,
    Stability, curves_along, solve, solve_at_pressure,
};
use proptest::prelude::*;
use proptest::sample::Index;
use serde_json::Value;

use crate::sampling::{any_case, distance, helium, moderate_case};
use crate::testing::for_all;
use crate::thermodynamics::{any_sphere, rows};

fn number(value: &Value) -> f64 {
    value.as_f64().unwrap()
}

fn equilibria(case: &Case) -> Vec<Equilibrium> {
    solve(case, &Options::default()).unwrap().equilibria
}

fn relative(value: f64, expected: f64) -> f64 {
    distance(value / expected, 1.0)
}

#[test]
fn every_scheme_has_the_reference_column_densities_and_frequencies() {
    for (case, row) in rows(include_str!("../reference/observed.json")) {
        for &scheme in Scheme::ALL {
            let solution = solve(&case, &Options::default().with_scheme(scheme)).unwrap();
            let expected = row["equilibria"].as_array().unwrap();
            assert_eq!(solution.equilibria.len(), expected.len());
            for (found, expected) in solution.equilibria.iter().zip(expected) {
                let frequencies = found.squared_frequencies_fixed_pressure().unwrap();
                let of_modes = (0..3).map(|k| {
                    distance(
                        frequencies[k],
                        number(&expected["squared_frequencies_fixed_pressure"][k]),
                    )
                });
                let lines = expected["column_density"].as_array().unwrap().iter();
                let of_lines = lines.map(|line| {
                    distance(
                        found.column_density(number(&line["eta"])),
                        number(&line["value"]),
                    )
                });
                for off in of_modes.chain(of_lines) {
                    assert!(off < 1e-6, "{case}, {scheme}: {off:e}");
                }
            }
        }
    }
}

#[test]
fn every_scheme_has_the_reference_equilibria_under_a_pressure() {
    for (case, row) in rows(include_str!("../reference/fixed-pressure.json")) {
        for &scheme in Scheme::ALL {
            let options = Options::default().with_scheme(scheme);
            let context = format!("{case}, P = {}, {scheme}", row["pressure"]);
            let solution = solve_at_pressure(&case, number(&row["pressure"]), &options)
                .unwrap_or_else(|error| panic!("{context}: {error}"));
            let expected = row["equilibria"].as_array().unwrap();
            assert_eq!(solution.equilibria.len(), expected.len(), "{context}");
            assert!(solution.complete, "{context}");
            for (held, expected) in solution.equilibria.iter().zip(expected) {
                let found = &held.equilibrium;
                for (name, own) in [
                    ("volume", held.volume),
                    ("N", held.case.gravitational_number()),
                    ("gibbs_energy", held.gibbs_energy),
                    ("xi_centre", found.centre.xi),
                    ("eta_interface", found.eta_interface.unwrap_or(0.0)),
                ] {
                    let off = distance(own, expected[name].as_f64().unwrap_or(0.0));
                    assert!(off < 1e-7, "{context}: {name} is off by {off:e}");
                }
                assert_eq!(found.kind.name(), expected["kind"]);
                assert_eq!(found.unstable_modes, expected["unstable_modes"]);
                let modes = found.response().unstable_modes_fixed_pressure.unwrap();
                assert_eq!(modes, expected["unstable_modes_fixed_pressure"]);
                assert_eq!(
                    found.stability == Stability::Unstable,
                    modes > 0,
                    "{context}"
                );
            }
            let by_potential = solution
                .equilibria
                .iter()
                .min_by(|a, b| a.gibbs_energy.total_cmp(&b.gibbs_energy));
            let is_stable = by_potential
                .is_some_and(|lowest| lowest.equilibrium.stability == Stability::Stable);
            assert_eq!(is_stable, case.fluid().beta() > 0.0, "{context}");
        }
    }
}

#[test]
fn a_weightless_sphere_is_a_uniform_ball_that_rings_as_an_open_pipe() {
    let case = helium(0.1053, 0.0);
    let found = &equilibria(&case)[0];
    for eta in [0.0, 0.3, 0.999, 1.0] {
        assert!(distance(found.column_density(eta), 2.0 * (1.0 - eta * eta).sqrt()) < 1e-14);
        assert!(distance(found.at(eta).enclosed_mass(), eta.powi(3)) < 1e-14);
        assert!(distance(found.at(eta).circular_speed(), eta) < 1e-14);
    }
    let stiffness = (1.0f64 - 0.0595).powi(-2) - 2.0 * 0.1053;
    for (own, k) in found
        .squared_frequencies_fixed_pressure()
        .unwrap()
        .into_iter()
        .zip([1.0, 2.0, 3.0])
    {
        assert!(distance(own, (k * PI).powi(2) * stiffness) < 1e-7);
    }
}

fn described(inputs: &[(&str, &str)]) -> (Sphere, Equilibrium) {
    let sphere = Sphere::new(inputs.iter().copied()).unwrap();
    let mut solution = sphere.solve(&Options::default()).unwrap();
    let index = sphere.given_equilibrium(&solution).unwrap();
    (sphere, solution.equilibria.swap_remove(index))
}

#[test]
fn the_critical_bonnor_ebert_sphere_is_the_turn_of_the_pressure() {
    let path = curves_along(
        &Case::new(Fluid::PERFECT, 1.0).unwrap(),
        Along::Volume,
        None,
        None,
    )
    .unwrap();
    let turn = &equilibria(&path.turns[0].case)[0];
    assert!(distance(turn.emden_radius(), 6.450751) < 1e-7);
    assert!(distance(turn.contrast(), 14.04203) < 4e-7);
    assert!(turn.squared_frequencies_fixed_pressure().unwrap()[0].abs() < 1e-7);

    let (_, stated) = described(&[("model", "perfect"), ("contrast", "14.04203")]);
    assert!(distance(stated.emden_radius(), 6.450751) < 3e-7);
}

#[test]
fn a_cloud_like_barnard_68_has_its_published_size_however_it_is_stated() {
    const PARTICLE: f64 = 2.33 * 1.660_539_066_60e-27;
    let gas = [
        ("model", "perfect"),
        ("molar_mass", "2.33 u"),
        ("temperature", "16 K"),
    ];
    for size in [
        [("radius", "12500 AU"), ("emden_radius", "6.9")],
        [("mass", "1.98391144 Msun"), ("contrast", "16.56123203")],
        [
            ("wall_pressure", "3.195329105e-12 Pa"),
            ("emden_radius", "6.9"),
        ],
        [
            ("central_density", "239554.8521 cm-3"),
            ("radius", "12500 AU"),
        ],
    ] {
        let (sphere, cloud) = described(&[&gas[..], &size].concat());
        let in_si = |name: &str, pure: f64| pure * sphere.si_unit(name, &cloud).unwrap();
        for (own, expected, digits) in [
            (sphere.case().gravitational_number(), 2.4660407, 8),
            (cloud.contrast(), 16.561232, 8),
            (in_si("enclosed_mass", 1.0) / 1.988_409_87e30, 1.98391, 6),
            (in_si("p", cloud.wall.p), 3.19533e-12, 6),
            (
                in_si("column_density", cloud.column_density(0.0)) / PARTICLE / 1e4,
                3.52730e22,
                6,
            ),
            (
                cloud.squared_frequencies_fixed_pressure().unwrap()[0],
                -0.529875,
                6,
            ),
        ] {
            assert_eq!(
                format!("{own:.*e}", digits - 1),
                format!("{expected:.*e}", digits - 1),
                "{size:?}"
            );
        }
    }
}

/// A real gas, its temperature and a mean density that have this fluid's α and β.
fn real_inputs(fluid: Fluid) -> (Vec<(&'static str, String)>, f64) {
    const MOLAR_MASS: f64 = 0.004;
    const TEMPERATURE: f64 = 100.0;
    let mut inputs = vec![
        ("model", fluid.model().name().to_string()),
        ("molar_mass", format!("{MOLAR_MASS} kg/mol")),
        ("temperature", format!("{TEMPERATURE} K")),
    ];
    inputs.extend(
        fluid
            .acentric()
            .map(|value| ("acentric", value.to_string())),
    );
    inputs.extend(fluid.helmholtz().map(|text| ("helmholtz", text.into())));
    if fluid.model() == Model::Fermi {
        let at_unit_density = [("density", "1".to_string()), ("N", "1".into())];
        let beta = sphere_of(&[&inputs[..], &at_unit_density].concat())
            .unwrap()
            .case()
            .fluid()
            .beta();
        return (inputs, fluid.beta() / beta);
    }
    // The mean density is 1 kg/m³.
    let a = fluid.alpha() * 8.314_462_618_153_24 * TEMPERATURE * MOLAR_MASS;
    inputs.push(("vdw_a", format!("{a:e} Pa m6/mol2")));
    inputs.push(("vdw_b", format!("{:e} m3/mol", fluid.beta() * MOLAR_MASS)));
    (inputs, 1.0)
}

fn sphere_of(inputs: &[(&str, String)]) -> Result<Sphere, Error> {
    Sphere::new(inputs.iter().map(|(name, text)| (*name, text.as_str())))
}

#[test]
fn any_equilibrium_is_found_again_from_its_own_centre() {
    for_all(
        300,
        (any_case(), any::<Index>(), 0..5usize),
        |(case, index, extent)| {
            let n = case.gravitational_number();
            let (mut inputs, density) = real_inputs(case.fluid());
            let by_mean = [("density", format!("{density:e}")), ("N", format!("{n:e}"))];
            let first = sphere_of(&[&inputs[..], &by_mean].concat())?;
            let all = equilibria(&first.case());
            prop_assume!(!all.is_empty());
            let found = index.get(&all);
            // From its centre a liquid turns to gas at saturation, and is never stretched past it.
            prop_assume!(found.kind != Kind::Liquid || found.eta_metastable.is_none());

            let in_si = |name: &str, pure: f64| pure * first.si_unit(name, found).unwrap();
            let (name, value, unit) = [
                ("radius", in_si("eta", 1.0), "m"),
                ("mass", in_si("enclosed_mass", 1.0), "kg"),
                ("wall_pressure", in_si("p", found.wall.p), "Pa"),
                ("contrast", found.contrast(), ""),
                ("emden_radius", found.emden_radius(), ""),
            ][extent];
            // The centre and the wall are given to sixteen digits. That must leave enough of them in
            // what the sphere depends on: its room below close packing, the depth of its centre below
            // saturation, its fall in density, and the mass of its outermost layers.
            let fluid = first.case().fluid();
            let room = if fluid.model() == Model::Fermi {
                1.0
            } else {
                1.0 - fluid.beta() * found.centre.xi
            };
            let edge_of_core = found.eta_interface.map_or(1.0, |eta| eta * (1.0 - 1e-9));
            let fall = 1.0 - found.at(edge_of_core).xi / found.centre.xi;
            // Around a dense core a halo can be nearly uniform: its density falls by only about N.
            let outermost = match name {
                "mass" => found.wall.xi,
                "contrast" | "wall_pressure" => n / fall,
                _ => 1.0,
            };
            let condition =
                (found.centre.phi - found.wall.phi).max(1.0) / (room * fall * outermost.min(1.0));
            prop_assume!(
                (0.0..1e8).contains(&condition)
                    && (1e-60..1e60).contains(&value.abs())
                    && fluid.beta() != 1e-9
            );

            inputs.push((
                "central_density",
                format!("{:e}", in_si("xi", found.centre.xi)),
            ));
            inputs.push((name, format!("{value:e} {unit}")));
            let sphere = sphere_of(&inputs)?;
            let solution = sphere.solve(&Options::default())?;
            let again = &solution.equilibria[sphere.given_equilibrium(&solution).unwrap()];
            let allowed = 1e-8 + 1e-11 * condition + 100.0 * found.diagnostics.error_estimate;
            // A liquid that is saturated at the wall is also the last of the two-phase family.
            let is_all_liquid = |own: &Equilibrium| {
                own.kind == Kind::Liquid || own.eta_interface > Some(1.0 - allowed)
            };
            prop_assert!(
                again.kind == found.kind || (is_all_liquid(again) && is_all_liquid(found)),
                "{:?} for {:?}",
                again.kind,
                found.kind
            );
            for (own, expected) in [
                (sphere.case().gravitational_number(), n),
                (sphere.si_unit("xi", again)?, density),
            ] {
                prop_assert!(
                    relative(own, expected) < allowed,
                    "by {name}: {own} for {expected}"
                );
            }
            // Beside a fold the centre is known only to the root of that.
            prop_assert!(relative(again.centre.xi, found.centre.xi) < allowed.sqrt());
            Ok(())
        },
    );
}

#[test]
fn any_equilibrium_is_found_again_from_its_own_wall_pressure() {
    for_all(40, (any_sphere(), any::<Index>()), |(case, index)| {
        let all = equilibria(&case);
        prop_assume!(!all.is_empty());
        let found = index.get(&all);
        prop_assume!(found.wall.p.abs() > 1e-250);
        let held = solve_at_pressure(&case, found.wall.p, &Options::default())?;
        let is_same = |own: &&isosphere::UnderPressure| {
            own.equilibrium.kind == found.kind
                && relative(own.volume, 1.0) < 1e-5
                && relative(own.equilibrium.centre.xi, found.centre.xi) < 1e-5
        };
        let volumes: Vec<f64> = held.equilibria.iter().map(|own| own.volume).collect();
        prop_assert_eq!(
            held.equilibria.iter().filter(is_same).count(),
            1,
            "{:?}",
            volumes
        );

        let stable = held
            .equilibria
            .iter()
            .filter(|own| own.equilibrium.stability == Stability::Stable);
        let stable: Vec<_> = stable.collect();
        prop_assert!(stable.len() <= 1);
        prop_assert!(
            stable.len() == 1 || !held.complete || case.fluid().beta() == 0.0 || found.wall.p < 0.0
        );
        for own in &held.equilibria {
            let modes = own.equilibrium.response().unstable_modes_fixed_pressure;
            prop_assert!(modes.is_none_or(
                |modes| (modes > 0) == (own.equilibrium.stability == Stability::Unstable)
            ));
            prop_assert!(stable.iter().all(|best| best.gibbs_energy
                <= own.gibbs_energy + 1e-9 * own.gibbs_energy.abs().max(1.0)));
        }
        Ok(())
    });
}

#[test]
fn any_column_density_integrates_to_the_mass() {
    for_all(60, (any_case(), any::<Index>()), |(case, index)| {
        let all = equilibria(&case);
        prop_assume!(!all.is_empty());
        let found = index.get(&all);
        // Simpson's rule in ln η, on panels that are halved until their ends, middle and quarters agree.
        let ring = |x: f64| 1.5 * (2.0 * x).exp() * found.column_density(x.exp());
        let simpson =
            |a: f64, b: f64| (b - a) / 6.0 * (ring(a) + 4.0 * ring(0.5 * (a + b)) + ring(b));
        let mut panels: Vec<(f64, f64)> = (0..100)
            .map(|k| (-0.2 * f64::from(k + 1), -0.2 * f64::from(k)))
            .collect();
        let mut mass = 0.0;
        while let Some((a, b)) = panels.pop() {
            let middle = 0.5 * (a + b);
            let finer = simpson(a, middle) + simpson(middle, b);
            match (finer - simpson(a, b)).abs() < 1e-10 || b - a < 1e-9 {
                true => mass += finer,
                false => panels.extend([(a, middle), (middle, b)]),
            }
        }
        prop_assert!(distance(mass, 1.0) < 1e-7, "{mass}");
        Ok(())
    });
}

#[test]
fn the_free_walls_frequencies_lie_below_and_between_the_rigid_ones() {
    for_all(100, moderate_case(), |case| {
        for found in equilibria(&case) {
            let both = found
                .squared_frequencies()
                .zip(found.squared_frequencies_fixed_pressure());
            let Some((rigid, free)) = both else { continue };
            let is_below = |low: f64, high: f64| low <= high + 1e-6 * high.abs().max(1.0);
            prop_assert!(
                free.iter()
                    .zip(&rigid)
                    .all(|(&free, &rigid)| is_below(free, rigid))
            );
            prop_assert!(
                rigid
                    .iter()
                    .zip(&free[1..])
                    .all(|(&rigid, &free)| is_below(rigid, free))
            );
        }
        Ok(())
    });
}

#[test]
fn a_curve_along_the_volume_has_maxwells_transition() {
    let case = helium(0.2341, 0.7);
    let path = curves_along(&case, Along::Volume, Some(0.9), Some(2.0)).unwrap();
    // Its other side lies outside the range that was asked for.
    let [transition] = &path.transitions_fixed_pressure[..] else {
        panic!("{:?}", path.transitions_fixed_pressure)
    };
    let (gas, core) = (transition.from, transition.to);
    assert!(
        relative(gas.pressure, core.pressure) < 1e-10
            && distance(gas.gibbs_energy, core.gibbs_energy) < 1e-10
    );
    for (share, kind) in [(0.999, Kind::Gas), (1.001, Kind::TwoPhase)] {
        let held = solve_at_pressure(&case, share * gas.pressure, &Options::default()).unwrap();
        let mut found = held.equilibria.iter().map(|own| &own.equilibrium);
        assert_eq!(
            found
                .find(|own| own.stability == Stability::Stable)
                .unwrap()
                .kind,
            kind
        );
    }

    // Under faint gravity it is the fluid's own saturation.
    let faint = helium(0.2341, 1e-4);
    let path = curves_along(&faint, Along::Volume, None, None).unwrap();
    let saturation = faint.fluid().phases().saturation.unwrap();
    assert!(
        relative(
            path.transitions_fixed_pressure[0].from.pressure,
            saturation.gas.p
        ) < 1e-3
    );
}

#[test]
fn a_planet_is_not_called_stable_where_a_gas_beyond_the_limits_would_beat_it() {
    let planet = helium(0.6, 30.0);
    let path = curves_along(&planet, Along::Volume, None, None).unwrap();
    let points = path.curves.iter().flat_map(|curve| &curve.points);
    let transition = points
        .into_iter()
        .find(|at| at.state.landmark == Some(Landmark::TransitionFixedPressure))
        .unwrap();
    // A perfect gas without gravity has the Gibbs energy 1 + ln P.
    assert!(distance(transition.gibbs_energy, 1.0 + transition.pressure.ln()) < 1e-6);
    let just_above =
        solve_at_pressure(&planet, 1.1 * transition.pressure, &Options::default()).unwrap();
    assert!(
        just_above
            .equilibria
            .iter()
            .any(|own| own.equilibrium.stability == Stability::Stable)
    );

    let held = solve_at_pressure(&planet, 0.9 * transition.pressure, &Options::default()).unwrap();
    assert!(!held.complete && held.notes[0].contains("a thinner equilibrium"));
    assert!(
        !held.equilibria.is_empty()
            && held
                .equilibria
                .iter()
                .all(|own| own.equilibrium.stability != Stability::Stable)
    );
}
