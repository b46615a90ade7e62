//! Every limit that a refusal or a note offers is typed back, and must do what it promised.

use std::cell::Cell;

use isosphere::{Along, Error, Options, Sphere, curves_along, solve_at_energy};
use proptest::prelude::*;
use proptest::sample::select;

use crate::sampling::{helium, log_uniform};
use crate::testing::for_all;

type Inputs = Vec<(&'static str, String)>;

fn sphere_of(inputs: &Inputs) -> Result<Sphere, Error> {
    Sphere::new(inputs.iter().map(|(name, text)| (*name, text.as_str())))
}

/// With this value for one input.
fn retyped(inputs: &Inputs, name: &'static str, value: &str) -> Inputs {
    let kept = (inputs.iter()).filter(|(own, _)| *own != name);
    kept.cloned().chain([(name, value.into())]).collect()
}

/// The number and any unit that follow each of these words in the text.
fn limits_after(words: &str, text: &str) -> Vec<String> {
    const ENDS: [&str; 9] = [
        ", ", ". ", ": ", " to ", " for ", " or ", " with ", " would ", " it ",
    ];
    let limit = |rest: &str| {
        let end = ENDS.iter().filter_map(|end| rest.find(end)).min();
        let limit = rest[..end.unwrap_or(rest.len())].trim_end_matches('.');
        limit.trim_end_matches(" ρ̄RT").to_string()
    };
    text.split(words).skip(1).map(limit).collect()
}

const NAMES: [(&str, &str); 10] = [
    ("alpha", "alpha"),
    ("central density", "central_density"),
    ("density", "density"),
    ("temperature", "temperature"),
    ("radius", "radius"),
    ("mass", "mass"),
    ("wall pressure", "wall_pressure"),
    ("contrast", "contrast"),
    ("Emden radius", "emden_radius"),
    ("mu", "mu"),
];

/// The input that a refusal calls out of range.
fn blamed(message: &str) -> Option<&'static str> {
    let is_blamed = |(words, _): &&(&str, &str)| message.starts_with(&format!("{words} = "));
    NAMES.iter().find(is_blamed).map(|(_, name)| *name)
}

fn offers_in(message: &str) -> Vec<(&'static str, String)> {
    let mut offers = Vec::new();
    let range_of = |name| Some((name, message.split_once(&format!("the {name} must be "))?.1));
    let range = range_of("radius").or(range_of("mass"));
    let own = blamed(message).zip(message.split_once("it must be ").map(|(_, bound)| bound));
    if let Some((name, bound)) = own.or(range) {
        let reason = [", since", ", where", ". "]
            .iter()
            .filter_map(|end| bound.find(end))
            .min();
        let bound = &bound[..reason.unwrap_or(bound.len())];
        for words in ["from ", " to ", "at least ", "at most "] {
            offers.extend(
                limits_after(words, bound)
                    .into_iter()
                    .map(|limit| (name, limit)),
            );
        }
    }
    for (words, name) in [
        ("A temperature of at least ", "temperature"),
        ("a central density of at most ", "central_density"),
    ] {
        offers.extend(
            limits_after(words, message)
                .into_iter()
                .map(|limit| (name, limit)),
        );
    }
    offers
}

/// Gives how many limits it typed back.
fn follow_refusal(inputs: &Inputs) -> Result<usize, TestCaseError> {
    let Err(Error::Input(message)) = sphere_of(inputs) else {
        return Ok(0);
    };
    let offers = offers_in(&message);
    for (name, limit) in &offers {
        let Err(second) = sphere_of(&retyped(inputs, name, limit)) else {
            continue;
        };
        // A sphere can have two faults, and a limit mends only that of its own input.
        let other = blamed(&second.to_string()).filter(|other| other != name);
        let has_centre = inputs.iter().any(|(own, _)| *own == "central_density");
        let is_of_other = match *name {
            "central_density" | "temperature" if has_centre => other.is_some(),
            "radius" | "mass" | "density" => other == Some("temperature"),
            _ => false,
        };
        prop_assert!(
            is_of_other,
            "{message}\nbut {name} = {limit} gives: {second}"
        );
    }
    Ok(offers.len())
}

/// `follow` must find at least this share of a limit in each case.
fn follow_all(
    cases: u32,
    least_share: f64,
    strategy: impl Strategy<Value = Inputs>,
    follow: fn(&Inputs) -> Result<usize, TestCaseError>,
) {
    let count = Cell::new(0);
    for_all(cases, strategy, |inputs| {
        count.set(count.get() + follow(&inputs)?);
        Ok(())
    });
    let least = least_share * f64::from(cases);
    assert!(count.get() as f64 > least, "only {} limits", count.get());
}

/// A value between these two in SI units, written in one of these units.
fn amount(
    name: &'static str,
    [least, most]: [f64; 2],
    units: &'static [(&'static str, f64)],
) -> BoxedStrategy<(&'static str, String)> {
    let written = move |(value, (unit, size)): (f64, (&str, f64))| {
        (name, format!("{:.4e} {unit}", value / size))
    };
    (log_uniform(least, most), select(units))
        .prop_map(written)
        .boxed()
}

const LENGTHS: &[(&str, f64)] = &[("m", 1.0), ("km", 1e3), ("AU", 1.5e11), ("Rsun", 7e8)];
const MASSES: &[(&str, f64)] = &[("kg", 1.0), ("Mearth", 6e24), ("Msun", 2e30)];
const DENSITIES: &[(&str, f64)] = &[("kg/m3", 1.0), ("g/cm3", 1e3), ("cm-3", 1e-20)];
const PRESSURES: &[(&str, f64)] = &[("Pa", 1.0), ("bar", 1e5), ("K/cm3", 1.4e-17)];
const TEMPERATURES: &[(&str, f64)] = &[("K", 1.0), ("mK", 1e-3), ("eV", 11604.0)];
const PURE: &[(&str, f64)] = &[("", 1.0)];

fn real_gas() -> impl Strategy<Value = Inputs> {
    let gases = select(&["helium", "hydrogen", "nitrogen", "CO2", "methane"][..]);
    let temperature = amount("temperature", [1.0, 2000.0], TEMPERATURES);
    (select(&["vdw", "pr", "cs"][..]), gases, temperature).prop_map(|(model, gas, temperature)| {
        vec![("model", model.into()), ("gas", gas.into()), temperature]
    })
}

fn fermions() -> impl Strategy<Value = Inputs> {
    let mass = amount("particle_mass", [1e-33, 1e-26], &[("keV", 1.8e-33)]);
    (mass, amount("temperature", [1e-2, 1e10], TEMPERATURES))
        .prop_map(|(mass, temperature)| vec![("model", "fermi".into()), mass, temperature])
}

fn joined(
    matter: impl Strategy<Value = Inputs>,
    sizes: impl Strategy<Value = Inputs>,
) -> impl Strategy<Value = Inputs> {
    (matter, sizes).prop_map(|(matter, sizes)| [matter, sizes].concat())
}

#[test]
fn the_limits_on_a_real_sphere_are_accepted() {
    let sizes = (
        amount("radius", [1e2, 1e12], LENGTHS),
        amount("mass", [1e10, 1e32], MASSES),
        amount("density", [1e-12, 1e15], DENSITIES),
        0..3usize,
    );
    let two_sizes = sizes.prop_map(|(radius, mass, density, left_out)| {
        let mut sizes = vec![radius, mass, density];
        sizes.remove(left_out);
        sizes
    });
    let matter = prop_oneof![real_gas(), fermions()];
    follow_all(5000, 0.8, joined(matter, two_sizes), follow_refusal);
}

#[test]
fn the_limits_around_a_centre_are_accepted() {
    let extent = prop_oneof![
        amount("radius", [1e3, 1e12], LENGTHS),
        amount("mass", [1e15, 1e32], MASSES),
        amount("wall_pressure", [1e-10, 1e11], PRESSURES),
        amount("contrast", [0.5, 1e12], PURE),
        amount("emden_radius", [0.1, 1e8], PURE),
    ];
    let centre = prop_oneof![
        amount("central_density", [1e-9, 1e-4], DENSITIES),
        amount("central_density", [1e-1, 5e3], DENSITIES),
    ];
    let sizes = (centre, extent).prop_map(|(centre, extent)| vec![centre, extent]);
    follow_all(600, 0.3, joined(real_gas(), sizes), follow_refusal);
}

#[test]
fn the_limits_on_pure_numbers_are_accepted() {
    let by_mu = (
        amount("mu", [1e-8, 1e32], PURE),
        amount("N", [1e-2, 1e3], PURE),
    );
    let by_shape = prop_oneof![
        amount("contrast", [1e-3, 1e18], PURE),
        amount("emden_radius", [1e3, 1e9], PURE)
    ];
    let inputs = prop_oneof![
        by_mu.prop_map(|(mu, n)| vec![mu, n]),
        (
            amount("alpha", [1.0, 1e3], PURE),
            amount("beta", [1e-3, 0.9], PURE)
        )
            .prop_map(|(alpha, beta)| vec![alpha, beta, ("N", "1".into())]),
        by_shape.prop_map(|shape| vec![("model", "perfect".into()), shape])
    ];
    follow_all(200, 0.3, inputs, follow_refusal);
}

/// Where a sphere has no equilibrium, each limit in its notes must give one.
fn follow_notes(inputs: &Inputs) -> Result<usize, TestCaseError> {
    let options = Options::default().with_tolerance(1e-6).unwrap();
    let Ok(sphere) = sphere_of(inputs) else {
        return Ok(0);
    };
    let solution = sphere.solve(&options)?;
    let notes = solution.notes.join(" ");
    let has = |name| inputs.iter().any(|(own, _)| *own == name);
    let mut offers: Vec<Inputs> = Vec::new();
    for (words, name, applies) in [
        ("radius the mass can be at most ", "mass", has("radius")),
        ("one the mass can be at most ", "mass", true),
        (
            "and temperature the mass can be at most ",
            "mass",
            has("density"),
        ),
        ("temperature must be at least ", "temperature", true),
        ("pressure of at most ", "wall_pressure", true),
        ("pressure must be at least ", "wall_pressure", true),
        ("a wall pressure of ", "wall_pressure", true),
        ("no equilibrium above N = ", "N", has("N")),
    ] {
        let limits = limits_after(words, &notes).into_iter().filter(|_| applies);
        offers.extend(limits.map(|limit| retyped(inputs, name, &limit)));
    }
    for offer in &offers {
        let found = sphere_of(offer).and_then(|sphere| sphere.solve(&options));
        let count = found.map(|solution| solution.equilibria.len());
        prop_assert!(
            matches!(count, Ok(1..)),
            "{notes}\nbut {offer:?} gives {count:?}"
        );
    }
    Ok(offers.len())
}

#[test]
fn the_limits_in_notes_have_an_equilibrium() {
    let cloud = amount("temperature", [5.0, 50.0], TEMPERATURES).prop_map(|temperature| {
        vec![
            ("model", "perfect".into()),
            ("molar_mass", "2.33 u".into()),
            temperature,
        ]
    });
    let extent = prop_oneof![
        4 => amount("radius", [1e14, 1e16], LENGTHS),
        4 => amount("density", [1e-17, 1e-14], DENSITIES),
        1 => amount("wall_pressure", [1e-12, 1e-10], PRESSURES),
    ];
    let sizes = (amount("mass", [4e30, 4e31], MASSES), extent);
    let clouds = joined(cloud, sizes.prop_map(|(mass, extent)| vec![mass, extent]));
    follow_all(100, 1.0, clouds, follow_notes);

    let pressure = prop_oneof![
        6 => Just(None),
        1 => amount("wall_pressure", [1e2, 1e4], PURE).prop_map(Some)
    ];
    let numbers = (
        amount("alpha", [1e-4, 0.05], PURE),
        amount("N", [2.6, 20.0], PURE),
        pressure,
    );
    let sizeless = numbers.prop_map(|(alpha, n, pressure)| {
        [alpha, ("beta", "0".into()), n]
            .into_iter()
            .chain(pressure)
            .collect()
    });
    follow_all(60, 0.7, sizeless, follow_notes);
}

#[test]
fn the_least_energy_has_an_equilibrium() {
    let options = Options::default().with_tolerance(1e-6).unwrap();
    for_all(4, amount("N", [0.1, 2.0], PURE), |n| {
        let case = sphere_of(&vec![("model", "perfect".into()), n])?.case();
        let notes = solve_at_energy(&case, -1.0, &options)?.notes.join(" ");
        let least = limits_after("total_energy = ", &notes)[0].parse()?;
        prop_assert!(
            !solve_at_energy(&case, least, &options)?
                .equilibria
                .is_empty()
        );
        Ok(())
    });
}

#[test]
fn the_limits_on_a_path_are_accepted_for_either_end() {
    let along = select(&[Along::Temperature, Along::Volume][..]);
    for_all(
        4,
        (0.05..0.25f64, 0.1..2.0f64, along),
        |(alpha, n, along)| {
            for is_start in [true, false] {
                let with_end = |factor| {
                    let (from, to) = (is_start.then_some(factor), (!is_start).then_some(factor));
                    curves_along(&helium(alpha, n), along, from, to).map(drop)
                };
                let message = with_end(1e99).unwrap_err().to_string();
                let limits = ["it must be from ", ") to "].map(|words| {
                    let (_, rest) = message.split_once(words).unwrap();
                    rest.split(' ').next().unwrap().parse::<f64>().unwrap()
                });
                for limit in limits {
                    prop_assert_eq!(with_end(limit), Ok(()), "{}", message);
                }
            }
            Ok(())
        },
    );
}

#[test]
fn a_centre_that_is_too_thin_is_called_so() {
    let inputs: Inputs = [
        ("gas", "hydrogen"),
        ("temperature", "20 K"),
        ("central_density", "1e4 cm-3"),
        ("contrast", "100"),
    ]
    .map(|(name, text)| (name, text.into()))
    .into();
    let message = sphere_of(&inputs).unwrap_err().to_string();
    assert!(message.contains("too thin") && message.ends_with("use the model 'perfect'"));
    assert!(sphere_of(&retyped(&inputs, "model", "perfect")).is_ok());
}
