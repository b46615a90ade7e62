//! Reading formulas, sound and unsound.

use proptest::prelude::*;

use super::expression::evaluate;
use super::*;
use crate::fluid::coordinate::{Coordinate, FreeVolume};
use crate::fluid::{Fluid, LogDensity};
use crate::numerics::worse;
use crate::testing::for_all;

fn refusal(text: &str, alpha: f64) -> String {
    Fluid::from_formula(text, alpha, 0.1)
        .unwrap_err()
        .to_string()
}

fn value(text: &str, y: f64, t: f64) -> Result<f64, Error> {
    let steps = parser::parse(&on_one_line(text))
        .map_err(|mistake| Error::Input(mistake.to_string()))?
        .into_steps();
    Ok(evaluate(&steps, FreeVolume::packing(y / (1.0 - y)), t))
}

#[test]
fn operators_bind_as_in_mathematics() {
    let (y, t) = (0.25f64, 3.0f64);
    for (text, expected) in [
        ("-y^2", -y * y),
        ("y^-1*t", t / y),
        ("2^t^2", 512.0),
        ("1 - y - t/2/y", 1.0 - y - t / 2.0 / y),
        ("t**y − 2·y × -t", t.powf(y) + 2.0 * y * t),
        ("--+y^(1/3)", y.cbrt()),
        (
            "ln (3 - 3*y) + exp(-t)*sqrt(y)",
            (3.0 - 3.0 * y).ln() + (-t).exp() * y.sqrt(),
        ),
        (
            "ln(2 + t*y) + ln(t - y) + (y - t)^-3",
            (2.0 + t * y).ln() + (t - y).ln() + (y - t).powi(-3),
        ),
        ("1.e1 + .5E-1*y^0", 10.05),
        // As a textbook prints them.
        ("−ln(1 − y) − ty", -(1.0 - y).ln() - t * y),
        (
            "(4y − 3y²)/(1 − y)²",
            (4.0 * y - 3.0 * y * y) / (1.0 - y).powi(2),
        ),
        (
            "(1 + √t)² ln[(1 + (1 + √2)y)/(1 − y)]/√8",
            (1.0 + t.sqrt()).powi(2) * ((1.0 + (1.0 + 2f64.sqrt()) * y) / 0.75).ln() / 8f64.sqrt(),
        ),
        ("t^1.5 log(1 + y)", t.powf(1.5) * y.ln_1p()),
        ("2πy⁻¹ + pi", std::f64::consts::PI * 9.0),
        ("e^{-t}y + log10(100)", (-t).exp() * y + 2.0),
        ("2y/t*y(1 - y)", 2.0 * y / t * y * (1.0 - y)),
        ("2·10^3 + 2·1.5 + 1e−1", 2003.1),
        // As other programs take them.
        ("1d0 - LOG(y)\r\n\t+ Sqrt[t]", 1.0 - y.ln() + t.sqrt()),
    ] {
        let found = value(text, y, t).unwrap();
        assert!((found / expected - 1.0).abs() < 1e-14, "{text}: {found}");
    }
}

/// A formula's text, with the value that plain arithmetic gives it at `Y` and `T`.
#[derive(Clone, Debug)]
struct Written {
    text: String,
    value: f64,
    /// The largest value on the way, which sets the rounding.
    largest: f64,
    binds_as: Binding,
}

/// From the loosest to the tightest.
#[derive(Clone, Copy, Debug, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Signed,
    Power,
    Operand,
}

const Y: f64 = 0.3;
const T: f64 = 1.7;

impl Written {
    /// With brackets only if mathematics needs them there.
    fn within(&self, place: Binding) -> String {
        match self.binds_as < place {
            true => format!("[{}]", self.text),
            false => self.text.clone(),
        }
    }

    fn combined(self, other: Self, form: usize) -> Self {
        use Binding::*;
        let (a, b) = (self.value, other.value);
        // A negative base has a power only at a whole exponent, and so has no slope.
        let raised = if a > 0.0 { a.powf(b) } else { f64::NAN };
        let join = |left, sign: &str, right| self.within(left) + sign + &other.within(right);
        let (text, value, binds_as) = match form {
            0 => (join(Sum, " + ", Product), a + b, Sum),
            1 => (join(Sum, "−", Product), a - b, Sum),
            2 => (join(Product, "*", Signed), a * b, Product),
            3 => (join(Product, " · ", Signed), a * b, Product),
            4 => (join(Product, "/", Signed), a / b, Product),
            5 => (join(Operand, "^", Signed), raised, Power),
            6 => (join(Operand, "**", Signed), raised, Power),
            7 => (
                format!("{} ({})", self.within(Power), other.text),
                a * b,
                Product,
            ),
            8 => (
                format!("{} y²t", self.within(Power)),
                a * Y * Y * T,
                Product,
            ),
            9 => (format!("-{}", self.within(Signed)), -a, Signed),
            10 => (format!("{}⁻²", self.within(Operand)), a.powi(-2), Power),
            11 => (format!("√{}", self.within(Operand)), a.sqrt(), Power),
            12 => (format!("log({})", self.text), a.ln(), Operand),
            _ => (format!("exp({})", self.text), a.exp(), Operand),
        };
        // A value near 0 magnifies rounding as much as a large one does.
        let own = worse(value.abs(), value.abs().recip());
        Self {
            text,
            value,
            largest: worse(own, worse(self.largest, other.largest)),
            binds_as,
        }
    }
}

#[test]
fn a_written_formula_has_the_value_that_it_was_made_from() {
    let leaves = [
        ("y", Y),
        ("t", T),
        ("1", 1.0),
        ("2", 2.0),
        (".5", 0.5),
        ("15d-1", 1.5),
    ];
    let leaf = proptest::sample::select(leaves.to_vec()).prop_map(|(text, value)| Written {
        text: text.into(),
        value,
        largest: 1.0,
        binds_as: Binding::Operand,
    });
    let any_formula = leaf.prop_recursive(5, 24, 2, |inner| {
        (inner.clone(), inner, 0..14usize).prop_map(|(a, b, form)| a.combined(b, form))
    });
    for_all(20_000, any_formula, |written| {
        prop_assume!(written.largest < 1e3);
        let read = value(&written.text, Y, T)?;
        prop_assert!((read / written.value - 1.0).abs() < 1e-9, "{read}");
        Ok(())
    });
}

#[test]
fn a_formula_need_hold_only_at_its_own_temperature() {
    // Each is van der Waals' at t = 4, with another t.
    for (text, t) in [("y*sqrt(t-3)", 1.0), ("y*sqrt((t-3.9)*(4.1-t))", 0.1)] {
        let own = Fluid::from_formula(&format!("-ln(1-y) - {text}"), 0.4, 0.1).unwrap();
        let plain = Fluid::from_formula(EXAMPLES[3].text, 0.1 * t, 0.1).unwrap();
        let u = LogDensity(1.0);
        assert!((own.state(u).p - plain.state(u).p).abs() < 1e-13, "{text}");
    }
    assert!(refusal("-ln(1-y)-y*sqrt(t-3)", 0.2).starts_with("at t = alpha/beta = 2,"));
}

#[test]
fn a_mistake_is_pointed_at_by_its_column() {
    let deep = format!("{}y{}", "(".repeat(51), ")".repeat(51));
    for (text, words) in [
        ("-ln(1 - ) - t*y", "column 9: expected a number"),
        (
            "−ln(1 − y) − y2",
            "column 15: expected +, -, *, / or ^, but it goes on '2'",
        ),
        ("-tan(1 - y)", "column 2: expected y, t, pi, ln, log10, exp"),
        ("[1 - y)", "column 7: expected an operator or ']'"),
        (
            "y*0·5",
            "column 4: this can be read in two ways: write 0.5 or",
        ),
        (
            "1/2y",
            "column 4: this can be read in two ways: write a/(b*c)",
        ),
        (
            "y/(1 - y) (1 + y)",
            "column 11: this can be read in two ways",
        ),
        (
            "y^2t",
            "column 4: this can be read in two ways: write a^(b*c)",
        ),
        ("e^-ty", "column 5: this can be read in two ways"),
        (
            "√2y",
            "column 3: this can be read in two ways: write √(a*b)",
        ),
        (
            "ln(1 + y)(1 - y)",
            "column 10: this can be read in two ways",
        ),
        ("y²^3", "column 3"),
        ("2e - 1", "column 2"),
        (
            "-ln(1 - y",
            "column 10: expected an operator or ')', but the formula ends",
        ),
        ("-ln 1 - y", "column 5: expected '('"),
        ("y + 1e999", "column 5: expected a finite number"),
        ("0,5*y", "column 2"),
        ("y)", "column 2"),
        ("", "column 1"),
        (
            &deep,
            "column 51: this is level 51 of brackets, and it may have at most 50",
        ),
        (
            &"y".repeat(1001),
            "1001 characters, and may have at most 1000",
        ),
    ] {
        assert!(refusal(text, 0.1).contains(words), "{}", refusal(text, 0.1));
    }
}

#[test]
fn a_formula_that_breaks_a_condition_is_refused_with_the_cause() {
    for (text, alpha, words) in [
        (
            "1 - ln(1 - y)",
            0.0,
            "must vanish at y = 0, but it is about 1",
        ),
        ("-ln(1 - y)/y", 0.0, "must vanish at y = 0"),
        (
            "(exp(y) - 1)/y - ln(1 - y)",
            0.0,
            "must vanish at y = 0, but it is about 1",
        ),
        ("ln(y) - ln(1 - y)", 0.0, "must vanish at y = 0"),
        ("y - t*y^2", 0.1, "without bound"),
        ("ln(1 - y)", 0.0, "without bound"),
        ("-t*ln(1 - y)", 0.0, "without bound"),
        ("-ln(1 - 2*y)", 0.0, "not a finite number"),
        ("-ln(1 - y) + y/t", 0.0, "not a finite number"),
        (
            "-ln(1 - y) + 0.001*y/(y - 0.41)",
            0.0,
            "not smooth near y = 0.41",
        ),
        (
            "-ln(1 - y) - t*y + y^2*exp(-200*(y - 0.7)^2)",
            0.4,
            "one loop at most",
        ),
        ("-ln(1 - y) - 3000*y", 0.0, "beyond the formula's range"),
        ("-ln(1 - y) - 3.37501*y", 0.0, "too shallow"),
    ] {
        assert!(
            refusal(text, alpha).contains(words),
            "{text}: {}",
            refusal(text, alpha)
        );
    }
}

/// φ = ln(y/(1 − y)) − 2ty + 1 − ln β, and the liquid's 1 − y is the gas's y.
#[test]
fn the_lattice_gas_keeps_its_digits_at_both_ends() {
    let fluid = Fluid::from_formula(EXAMPLES[1].text, 3.0, 0.1).unwrap();
    for log_x in [-1e4, -300.0, -40.0, -20.0, -3.0, 0.0, 20.0] {
        let state = fluid.state(LogDensity(log_x - 0.1f64.ln()));
        let expected = log_x - 6.0 * state.xi + 1.0 - 0.1f64.ln();
        assert!(
            (state.phi - expected).abs() < 1e-11 * expected.abs(),
            "{log_x}: {}",
            state.phi
        );
    }
    let warm = Fluid::from_formula(EXAMPLES[1].text, 0.3, 0.1)
        .unwrap()
        .phases();
    let pair = warm.saturation.unwrap();
    assert!((pair.gas.xi + pair.liquid.xi - 10.0).abs() < 1e-13);
    assert!((warm.critical.unwrap().temperature_ratio - 1.5).abs() < 1e-14);
}

#[test]
fn any_zero_over_zero_keeps_its_digits() {
    let pairs = [
        ("1 - (1 - y)*ln(1/(1 - y))/y - t*y", EXAMPLES[1].text, 1e-12),
        (
            "((1 + y)^2 - 1)/y - 2 - y - ln(1 - y) - t*y",
            EXAMPLES[3].text,
            1e-12,
        ),
        (
            "-t*((1 + y)^3 - 1 - 3*y)/y^2 + 3*t - ln(1 - y)",
            EXAMPLES[3].text,
            1e-9,
        ),
    ];
    for (lossy, sound, within) in pairs {
        let [lossy, sound] =
            [lossy, sound].map(|text| Fluid::from_formula(text, 0.15, 0.1).unwrap());
        for u in [-200.0, -30.0, -8.0, -1.0, 1.0, 5.0].map(LogDensity) {
            let error = (lossy.state(u).phi - sound.state(u).phi).abs()
                + (lossy.rates(u).phi_rate - sound.rates(u).phi_rate).abs();
            assert!(
                error < within && error < 10.0 * lossy.lost_digits(u) + 1e-13,
                "{lossy:?}, {u:?}: {error:e}"
            );
        }
    }
}

#[test]
fn a_loop_that_no_temperature_closes_still_has_its_phases() {
    let saturation =
        |fluid: Result<Fluid, Error>| fluid.unwrap().phases().saturation.unwrap().liquid.xi;
    let athermal = saturation(Fluid::from_formula("-ln(1 - y) - 5*y", 0.0, 0.1));
    assert!(
        (athermal / saturation(Fluid::from_formula(EXAMPLES[3].text, 0.5, 0.1)) - 1.0).abs()
            < 1e-14
    );
}

#[test]
fn a_formula_is_kept_once_and_the_shelf_has_an_end() {
    assert!(std::ptr::eq(
        Formula::read(" -ln(1 - y)\n", None).unwrap(),
        Formula::read("-ln(1\t- y)", None).unwrap()
    ));
    let mut shelf = Shelf {
        formulas: BTreeMap::new(),
        bytes: 0,
    };
    let formula = |number: usize| Formula {
        text: number.to_string(),
        steps: Box::new([]),
        findings: Findings::NONE,
    };
    let kept = (0..100)
        .take_while(|&number| shelf.keep(formula(number), 2000).is_ok())
        .count();
    assert!((5..20).contains(&kept) && shelf.bytes <= 2000);
}

#[test]
fn no_text_makes_it_panic() {
    let longest = [
        "-".repeat(999) + "y",
        "y^".repeat(499) + "y",
        "y*".repeat(499) + "t",
        "√".repeat(999) + "y",
        "ln(1+".repeat(50) + "y" + &")".repeat(50),
    ];
    for text in longest {
        // Some are sound fluids without close packing.
        let refusals = [Fluid::from_formula, Fluid::from_compressibility]
            .map(|read| read(&text, 0.1, 0.1).is_err());
        assert!(refusals.contains(&true));
    }
    let pieces = [
        "y", "t", "1", "0", "1e308", ".", "e", "+", "-", "*", "/", "^", "(", ")", "ln(", "exp(",
        "sqrt(", " ", "é", "\0", "√", "²", "·", "[", "]", "pi",
    ];
    for_all(
        3000,
        proptest::collection::vec(proptest::sample::select(pieces.to_vec()), 0..14),
        |pieces| {
            let text = pieces.concat();
            if let Some(column) = Formula::first_mistake(&text) {
                prop_assert!((1..=text.chars().count() + 1).contains(&column));
                let pointer = format!("column {column}:");
                prop_assert!(refusal(&text, 0.1).contains(&pointer));
            } else {
                let _ = Fluid::from_formula(&text, 0.1, 0.1);
                let _ = Fluid::from_compressibility(&format!("1 + y*({text})"), 0.1, 0.1);
            }
            Ok(())
        },
    );
}

#[test]
fn a_formula_in_the_wrong_form_is_refused_or_doubted() {
    let as_z = |text| {
        Fluid::from_compressibility(text, 0.2, 0.1)
            .unwrap_err()
            .to_string()
    };
    assert!(refusal("1/(1 - y) - t*y", 0.2).contains("give it as the compressibility"));
    assert!(as_z("-ln(1 - y) - t*y").contains("Z must be 1 at y = 0, but it is about 0"));
    assert!(as_z("y/(1 - y) - t*y^2").contains("divide it by y"));
    assert!(as_z("1.001 + y").contains("about 1.001"));
    assert!(as_z("1 + (1 - t)*y").contains("without bound"));
    assert!(as_z("1/(1 - y/3)").contains("near y = 3"));

    let doubt = |text| {
        Fluid::from_formula(text, 0.2, 0.1)
            .unwrap()
            .doubt_on_formula()
    };
    assert!(doubt("y/(1 - y) - t*y^2").is_some());
    assert!([doubt("y"), doubt("-ln(1 - y)"), doubt(EXAMPLES[0].text)] == [None; 3]);
}

#[test]
fn a_formula_may_have_its_left_side_and_is_then_held_to_it() {
    let read =
        |text, wanted| Formula::read(text, wanted).map(|own| (own.form(), own.text.as_str()));
    assert_eq!(
        read("Z = 1 + y", None),
        Ok((super::Form::Compressibility, "1 + y"))
    );
    assert_eq!(
        read("f=y", Some(super::Form::Helmholtz)),
        Ok((super::Form::Helmholtz, "y"))
    );
    assert!(read("Z = y", None).is_err() && read("Z = y", Some(super::Form::Helmholtz)).is_err());
    assert!(read("p = y", None).is_err());
    assert_eq!(Formula::first_mistake("Z = 1 + ?"), Some(9));
}

#[test]
fn a_formula_shows_the_pressure_that_it_means() {
    let meaning = |fluid: Result<Fluid, Error>| fluid.unwrap().meaning().unwrap();
    let dieterici = meaning(Fluid::from_compressibility("exp(-t*y)/(1 - y)", 0.3, 0.1));
    assert!(dieterici.ends_with("= 1 − 2y + 2.5y² + …"), "{dieterici}");
    assert!(meaning(Fluid::from_formula(EXAMPLES[3].text, 0.1, 0.1)).ends_with("= 1 + y² + …"));
    assert!(
        meaning(Fluid::from_compressibility("1 + sqrt(y)", 0.0, 0.1)).contains("1.1 at y = 0.01")
    );
}

/// Each f is the integral in closed form.
#[test]
fn a_pressure_gives_the_states_of_its_helmholtz_energy() {
    for (z, f) in [
        ("1/(1 - y) - t^1.5*y/(1 + y)", EXAMPLES[0].text),
        ("-ln(1 - y)/y - t*y", EXAMPLES[1].text),
        ("1 + (1 - t)*y + y^2", "(1 - t)*y + y^2/2"),
        ("1 + y^(2/3)", "1.5*y^(2/3)"),
        ("((1 + y)^2 - 1)/(2*y)", "y/2"),
    ] {
        let pair = [
            Fluid::from_compressibility(z, 0.25, 0.1),
            Fluid::from_formula(f, 0.25, 0.1),
        ]
        .map(Result::unwrap);
        for u in [-200.0, -30.0, -8.0, -1.0, 0.0, 1.0, 2.7, 5.0, 12.0].map(LogDensity) {
            let [own, expected] = pair.map(|fluid| {
                let (state, rates) = (fluid.state(u), fluid.rates(u));
                let thermal = fluid.thermal(u, &rates);
                [
                    state.p,
                    state.phi,
                    rates.phi_rate,
                    fluid.caloric(u.0, &rates).energy,
                    thermal.heat_capacity,
                    thermal.marginal_entropy,
                ]
            });
            for (own, expected) in own.into_iter().zip(expected) {
                assert!(
                    (own - expected).abs() < 1e-11 * expected.abs().max(1.0),
                    "{z}, {u:?}: {own} for {expected}"
                );
            }
        }
    }
}

#[test]
fn the_critical_points_of_pressures_are_those_in_closed_form() {
    let root = 3f64.sqrt();
    for (text, t, y) in [
        ("exp(-t*y)/(1 - y)", 4.0, 0.5),
        ("1 + (1 - t)*y + y^2", 1.0 + root, root.recip()),
    ] {
        let found = Formula::read(text, None)
            .unwrap()
            .findings
            .critical
            .unwrap();
        assert!(
            (found.t - t).abs() < 1e-13 && (found.y - y).abs() < 1e-13,
            "{text}"
        );
    }
}

#[test]
fn only_a_pressure_that_outgrows_the_power_four_thirds_resists_collapse() {
    let resists = |text, alpha| {
        Fluid::from_compressibility(text, alpha, 0.1)
            .unwrap()
            .resists_collapse()
    };
    assert!(resists("1 + y^0.4", 0.0) && resists("1 + t*y", 0.1));
    assert!(!resists("1 + y^(1/3)", 0.0) && !resists("1 + t*y", 0.0));
}
