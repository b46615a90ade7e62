//! Any text is either refused or read as a person would read it.

use proptest::prelude::*;
use proptest::sample::select;

use super::Dimension::*;
use crate::testing::for_all;

#[test]
fn reads_quantities_as_people_type_them() {
    let cases = [
        (Temperature, "4.5 K", 4.5),
        (Temperature, "4,5k", 4.5),
        (Temperature, "−20 °C", 253.15),
        (Temperature, "1eV", 11604.518),
        (Length, "60km", 6e4),
        (Length, "1\u{a0}800 km", 1.8e6),
        (Length, "12\u{202f}345\u{202f}678,5", 12_345_678.5),
        (Mass, "1 Msun", 1.98841e30),
        (Density, "1e-3 g/cm3", 1.0),
        (Density, "10 kg m⁻³", 10.0),
        (Density, "10 kg/m^3", 10.0),
        (Attraction, "1.355 L^2*bar/mol^2", 0.1355),
        (Covolume, "0.0237 L/mol", 2.37e-5),
        (Temperature, "20℃", 293.15),
        (Mass, "2 M⊙", 3.97682e30),
        (Mass, "2×10³⁰ kg", 2e30),
        (Length, "10^3km", 1e6),
        (Mass, "1.5 x 10^-3 g", 1.5e-6),
        (Attraction, "1.355 L2 bar mol-2", 0.1355),
        (Attraction, "135.5 kPa dm⁶ mol⁻²", 0.1355),
        // As astropy prints them.
        (Temperature, "20.0 deg_C", 293.15),
        (Mass, "1.0 solMass", 1.98841e30),
        (Mass, "1.0 earthMass", 5.972168e24),
        (Length, "1.0 solRad", 6.957e8),
        (Length, "1.0 AU", 1.495979e11),
        (Length, "1.0 lyr", 9.46073e15),
        (Density, "1.0 g / cm3", 1e3),
        (Density, "1.0 solMass / pc3", 6.767905e-20),
        (Attraction, "1.355 bar l2 / mol2", 0.1355),
        (Covolume, "32.0 cm3 / mol", 3.2e-5),
        (MolarMass, "4.0 g mol-1", 4e-3),
        (CriticalPressure, "22064000", 2.2064e7),
        // An exponent need not be whole.
        (Mass, "10^6.1 kg", 1_258_925.4),
        (Mass, "10**6.1", 1_258_925.4),
        (Mass, "2*10^{-0,5} kg", 0.632_455_5),
        (Mass, "10^(6.1) * kg", 1_258_925.4),
        // Prefixes go by rule.
        (Length, "2 Mpc", 6.171355e22),
        (Length, "2 kiloparsecs", 6.171355e19),
        (Length, "1 parsec", 3.085678e16),
        (Temperature, "50 nK", 5e-8),
        (Temperature, "3 µK", 3e-6),
        (Temperature, "3 uK", 3e-6),
        (Temperature, "15 MK", 1.5e7),
        (Temperature, "1 meV", 11.604518),
        (Density, "1 (g/cm)^3/g2", 1e3),
        // Units for particles leave out c², k_B and "per particle", or spell them out.
        (Temperature, "1 keV/k_B", 11_604_518.0),
        (Density, "0.3 GeV/cm3", 5.347986e-22),
        (Density, "0.3 GeV/c^2/cm^3", 5.347986e-22),
        (MolarMass, "2.33 amu", 2.33e-3),
        (MolarMass, "2.33 m_p", 2.346954e-3),
        (MolarMass, "2.33 m_H", 2.348232e-3),
        (ParticleMass, "1 m_e", 9.109384e-31),
        (ParticleMass, "m_e", 9.109384e-31),
        (MolarMass, "m_H", 1.007825e-3),
        (ParticleMass, "1 m_n", 1.674927e-27),
        (ParticleMass, "1 meV", 1.782662e-39),
        // In a usual unit, letter case and spaces are forgiven.
        (Length, "60 KM", 6e4),
        (Mass, "1 m_sun", 1.98841e30),
        (Density, "1 G/CM3", 1e3),
        (Density, "1 gcm-3", 1e3),
        (Temperature, "4 Kelvin", 4.0),
        (ParticleMass, "1 MEV/C2", 1.782662e-30),
    ];
    for (dimension, text, value) in cases {
        assert!(
            (dimension.parse(text).unwrap() / value - 1.0).abs() < 1e-6,
            "{text}"
        );
    }
}

#[test]
fn a_density_in_moles_or_particles_takes_the_molar_mass() {
    let of_hydrogen = |text| {
        super::GivenDensity::parse(text)
            .unwrap()
            .in_si(2e-3)
            .unwrap()
    };
    assert_eq!(of_hydrogen("5 mol/L"), 10.0);
    assert_eq!(of_hydrogen("10 kg/m3"), 10.0);
    for text in [
        "6.02214076e23 cm-3",
        "6.02214076e23 1 / cm3",
        "6.02214076e23/cm³",
        "6.02214076e-16 fm-3",
        "6.02214076×10^23.0 cm^{-3}",
    ] {
        assert!((of_hydrogen(text) / 2e3 - 1.0).abs() < 1e-14, "{text}");
    }
}

#[test]
fn says_what_is_wrong() {
    let message =
        |dimension: super::Dimension, text| dimension.parse(text).unwrap_err().to_string();
    assert_eq!(
        message(Mass, "3 stone"),
        "mass: unknown unit 'stone': choose from kg, g, t, Mearth, Mjup, Msun"
    );
    assert!(message(Temperature, "1 mev").contains("unknown unit"));
    assert!(message(Temperature, "1,500 K").contains("ambiguous"));
    assert!(message(Attraction, "1 L2 bar mol-1").contains("measures something else"));
    assert!(message(Mass, "2x100 kg").contains("unknown unit"));
    for constant in [MolarMass, Covolume, CriticalPressure] {
        assert!(message(constant, "220.64").contains("needs a unit"));
    }
    assert!(message(Length, "-2 km").starts_with("radius = -2000 is out of range"));
}

#[test]
fn what_a_person_could_read_otherwise_is_refused() {
    let numbers = [
        "10*2",
        "10^^2",
        "10***2",
        "2^10",
        "10^2^2",
        "10³2",
        "10⁶·¹",
        "10⁶.¹",
        "2·5",
        "1e3.5",
        "1/2",
        "2 10^3",
        "2.10^3",
        "12 500",
        "5 1",
        "2×10-3",
        "10-3",
        "10^400",
    ];
    for number in numbers {
        assert!(Mass.parse(number).is_err(), "{number}");
        assert!(Mass.parse(&format!("{number} Msun")).is_err(), "{number}");
    }
    for (dimension, text) in [
        (Density, "1 (g/cm)^3"),
        (Density, "1 g/cm^3.1"),
        (Density, "1 bar"),
        (Temperature, "1 J"),
        (Temperature, "1 mC"),
        (MolarMass, "4 g"),
        (Mass, "50 keV"),
        (Mass, "1 ft"),
        (Length, "1 C"),
        (CriticalPressure, "22 mpa"),
    ] {
        assert!(dimension.parse(text).is_err(), "{text}");
    }
}

/// A number as a person might write it, and its value by plain arithmetic.
fn written_number() -> impl Strategy<Value = (String, f64)> {
    let power = (-90..90i32, 0..5usize).prop_map(|(tenths, form)| {
        let exponent = f64::from(tenths) / 10.0;
        match form {
            0 => (format!("10^{exponent}"), exponent),
            1 => (format!("10**{exponent}"), exponent),
            2 => (format!("10^{{{exponent}}}").replace('-', "−"), exponent),
            3 => (format!("10 ^ ({exponent})"), exponent),
            _ => (format!("10{}", raised(tenths / 10)), f64::from(tenths / 10)),
        }
    });
    let times = select(&["*", " * ", "×", " x ", "·"][..]);
    (1..9999u32, power, times, 0..5usize).prop_map(|(hundredths, (ten, exponent), times, form)| {
        let factor = f64::from(hundredths) / 100.0;
        let whole = exponent.trunc();
        match form {
            0 => (ten, 10f64.powf(exponent)),
            1 => (
                format!("{factor}{times}{ten}"),
                factor * 10f64.powf(exponent),
            ),
            2 => (format!("{factor}e{whole}"), factor * 10f64.powf(whole)),
            3 => (format!("{factor}D{whole:+}"), factor * 10f64.powf(whole)),
            _ => (factor.to_string().replace('.', ","), factor),
        }
    })
}

fn raised(exponent: i32) -> String {
    let letters: Vec<char> = "⁰¹²³⁴⁵⁶⁷⁸⁹".chars().collect();
    let raise = |c: char| c.to_digit(10).map_or('⁻', |digit| letters[digit as usize]);
    exponent.to_string().chars().map(raise).collect()
}

/// One of these units with any prefix, or one of the others, and its size. The sizes are written
/// out again here, so that they do not come from the reader's own table.
fn written_unit(
    prefixed: &'static [(&'static str, f64)],
    others: &'static [(&'static str, f64)],
) -> impl Strategy<Value = (String, f64)> {
    #[rustfmt::skip]
    const PREFIXES: &[(&str, f64)] = &[
        ("", 1.0), ("f", 1e-15), ("p", 1e-12), ("n", 1e-9), ("µ", 1e-6), ("m", 1e-3), ("c", 1e-2),
        ("d", 0.1), ("k", 1e3), ("M", 1e6), ("G", 1e9), ("T", 1e12),
    ];
    prop_oneof![
        (select(PREFIXES), select(prefixed))
            .prop_map(|((prefix, scale), (name, size))| (format!("{prefix}{name}"), scale * size)),
        select(others).prop_map(|(name, size)| (name.to_string(), size)),
    ]
}

#[test]
fn a_written_density_has_the_value_that_it_was_made_from() {
    let mass = written_unit(
        &[("g", 1e-3), ("eV", 1.782_661_922e-36)],
        &[
            ("M_sun", 1.988_409_87e30),
            ("M⊕", 5.972_167_9e24),
            ("m_p", 1.672_621_924e-27),
        ],
    );
    let length = written_unit(
        &[("m", 1.0), ("pc", 3.085_677_581e16)],
        &[("AU", 1.495_978_707e11), ("R☉", 6.957e8)],
    );
    let any_density = (
        written_number(),
        select(&["", " ", "  ", " * "][..]),
        mass,
        length,
        0..9usize,
    );
    for_all(
        20_000,
        any_density,
        |((number, value), gap, (mass, kilograms), (length, metres), form)| {
            let unit = [
                format!("{mass}/{length}3"),
                format!("{mass} / {length}^3"),
                format!("{mass}·{length}⁻³"),
                format!("{length}-3 {mass}"),
                format!("{mass}*{length}**-3"),
                format!("{mass}.{length}^{{-3}}"),
                format!("{mass}/({length}² {length})"),
                format!("{mass}/{length}/{length}2"),
                format!("({mass}/{length})^3/{mass}^2"),
            ];
            let text = format!("{number}{gap}{}", unit[form]);
            let expected = value * kilograms / metres.powi(3);
            match Density.parse(&text) {
                Ok(read) => prop_assert!((read / expected - 1.0).abs() < 1e-8, "{text}: {read:e}"),
                Err(error) => {
                    prop_assert!(!(1.1e-60..0.9e60).contains(&expected), "{text}: {error}")
                }
            }
            Ok(())
        },
    );
}

/// A unit's exponents can make up only a dimension, so any digit outside them is the number's.
#[test]
fn no_digit_of_a_number_is_dropped() {
    let pieces = [
        "10", "1", "2", ".", ",", "^", "*", "×", "·", "e", "-", " ", "(", ")", "³", "/",
    ];
    for_all(
        20_000,
        prop::collection::vec(select(pieces.to_vec()), 1..7),
        |pieces| {
            let number = pieces.concat();
            let read = |number: &str| Mass.parse(&format!("{number} kg")).ok();
            let Some(value) = read(&number) else {
                return Ok(());
            };
            for (at, _) in number.match_indices(['1', '2']) {
                let changed = format!("{}7{}", &number[..at], &number[at + 1..]);
                prop_assert!(read(&changed) != Some(value), "{number}");
            }
            Ok(())
        },
    );
}

#[test]
fn any_text_gives_a_positive_value_or_a_message() {
    for_all(2000, "[-−0-9.,eEd]{0,8} ?(K|eV|°C|\\PC{0,6})", |text| {
        prop_assert!(Temperature.parse(&text).map_or_else(
            |error| error.to_string().contains("temperature"),
            |value| value > 0.0
        ));
        Ok(())
    });
}

#[test]
fn what_is_written_reads_back() {
    for_all(2000, -59.0..59.0f64, |exponent| {
        let value = 10f64.powf(exponent);
        for dimension in [
            Temperature,
            Length,
            Mass,
            Density,
            MolarMass,
            Attraction,
            Covolume,
            CriticalTemperature,
            CriticalPressure,
            ParticleMass,
        ] {
            prop_assert_eq!(dimension.parse(&dimension.write(value)), Ok(value));
        }
        Ok(())
    });
}
