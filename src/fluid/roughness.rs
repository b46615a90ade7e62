//! How far a model is from the real gas that it stands for.

use super::gas::Gas;
use super::parameters::Fluid;
use super::substance::Substance;
use crate::text::number::brief;

/// The T/Tc at which the acentric factor gives the measured vapour pressure.
const PITZER_TEMPERATURE: f64 = 0.7;
/// Below this T/Tc nearly every listed gas is solid, and [`real_vapour_pressure`] is no guide.
const COLDEST_ESTIMATE: f64 = 0.4;
/// That estimate is good to a factor of about two. So it is surely nearer to the truth than the
/// model only where they differ by more than this.
const LEAST_TELLING_RATIO: f64 = 4.0;

/// One sentence, short enough for a row of an 80-column screen.
pub fn caveat(gas: &Gas, substance: Substance, temperature: f64) -> String {
    if substance.model.is_degenerate() {
        return "The model is of free fermions, which must stay far slower than light".into();
    }
    let critical = gas.critical_temperature(substance);
    let measured = gas.listing().map(|listed| listed.acentric);
    // 0 is what the model assumes when it is not told.
    if measured.is_none() && substance.acentric() == Some(0.0) {
        return "The model takes ω = 0 and can be far off, so give the acentric factor".into();
    }
    if let Some((acentric, critical)) = measured
        .or(gas.critical.and(substance.acentric()))
        .zip(critical)
    {
        return format!(
            "The model's vapour pressure is {}",
            vapour_pressure_remark(substance, acentric, temperature / critical)
        );
    }
    let remark = match (gas.listing(), critical) {
        (_, Some(_)) if gas.critical.is_some() => {
            "has this critical point, but its vapour pressure can be far off".into()
        }
        (_, Some(critical)) => {
            format!(
                "has Tc = {} K, but its vapour pressure can be far off",
                brief(critical, 4)
            )
        }
        (Some(listed), None) => {
            let critical = gas
                .critical_temperature(Substance::VAN_DER_WAALS)
                .unwrap_or_default();
            format!(
                "never condenses, but real {} can below {} K",
                listed.name,
                brief(critical, 3)
            )
        }
        (None, None) => "never condenses, as a real gas would when cold and dense".into(),
    };
    format!("The model {remark}")
}

fn vapour_pressure_remark(substance: Substance, acentric: f64, reduced_temperature: f64) -> String {
    let ratio_at = |reduced_temperature| {
        model_vapour_pressure(substance, reduced_temperature)
            / real_vapour_pressure(acentric, reduced_temperature)
    };
    let at_pitzer = brief(ratio_at(PITZER_TEMPERATURE), 2);
    let is_close = at_pitzer == "1";
    let measured = match is_close {
        true => "right to 5 % at 0.7 Tc".into(),
        false => format!("{at_pitzer}× the real one at 0.7 Tc"),
    };
    let ratio = ratio_at(reduced_temperature.max(COLDEST_ESTIMATE));
    let here = match ratio {
        // Every model is exact at Tc, so in between it is no worse.
        _ if reduced_temperature >= PITZER_TEMPERATURE && is_close => {
            return "right only to about 5 %".into();
        }
        _ if reduced_temperature >= PITZER_TEMPERATURE => return measured,
        _ if ratio.max(ratio.recip()) < LEAST_TELLING_RATIO => "less sure here".into(),
        0.01..1e4 if reduced_temperature >= COLDEST_ESTIMATE => {
            format!("about {}× here", brief(ratio, 1))
        }
        _ => "far worse here".into(),
    };
    format!("{measured}, {here}")
}

/// p*/pc, which depends on T/Tc alone.
fn model_vapour_pressure(substance: Substance, reduced_temperature: f64) -> f64 {
    let pressure = || {
        let critical = Fluid::at_critical_temperature(substance, 1.0)?;
        let phases =
            Fluid::unchecked(substance, critical.alpha / reduced_temperature, 1.0).phases();
        Some(phases.saturation?.gas.p / phases.critical?.p)
    };
    pressure().unwrap_or(f64::NAN)
}

/// p*/pc on the Clausius–Clapeyron line through the critical point and the measured point at 0.7
/// Tc. For water at 20 °C it is 1.5 times too high.
fn real_vapour_pressure(acentric: f64, reduced_temperature: f64) -> f64 {
    let way_along = (1.0 / reduced_temperature - 1.0) / (1.0 / PITZER_TEMPERATURE - 1.0);
    10f64.powf(-(1.0 + acentric) * way_along)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::fluid::gas::{CriticalConstants, LISTED};

    #[test]
    fn van_der_waals_water_is_said_to_be_far_off() {
        // Van der Waals has p*/pc = 0.20046 at 0.7 Tc, and water 10^−1.3443. At 20 °C the true
        // ratio is 130.
        assert_eq!(
            caveat(
                &Gas::named("water").unwrap(),
                Substance::VAN_DER_WAALS,
                293.15
            ),
            "The model's vapour pressure is 4.4× the real one at 0.7 Tc, about 80× here"
        );
    }

    #[test]
    fn an_estimate_is_given_only_where_it_is_better_than_the_model() {
        // The model's vapour pressure over CoolProp's.
        for (model, gas, temperature, true_ratio) in [
            ("pr", "oxygen", 54.5, 1.13),
            ("pr", "helium", 2.5, 0.95),
            ("pr", "water", 273.7, 0.792),
            ("cs", "oxygen", 54.5, 1.89),
            ("vdw", "hydrogen", 14.0, 1.44),
            ("vdw", "nitrogen", 63.3, 7.51),
            ("vdw", "water", 273.7, 282.0),
            ("vdw", "ethane", 90.5, 1140.0),
        ] {
            let gas = Gas::named(gas).unwrap();
            let substance = Substance::with(model, gas.listing().unwrap().acentric);
            let text = caveat(&gas, substance, temperature);
            let verdict = text.rsplit(", ").next().unwrap();
            match verdict.strip_prefix("about ") {
                Some(rest) => {
                    let estimate: f64 = rest.trim_end_matches("× here").parse().unwrap();
                    assert!((0.5..2.0).contains(&(estimate / true_ratio)), "{text}");
                }
                None if true_ratio > 4.0 => assert_eq!(verdict, "far worse here"),
                None => assert_eq!(verdict, "less sure here"),
            }
        }
    }

    #[test]
    fn without_an_acentric_factor_no_accuracy_is_claimed() {
        let critical = CriticalConstants {
            temperature: 647.1,
            pressure: 22.06e6,
        };
        let water = Gas::with_critical_point(18.015e-3, critical).unwrap();
        let text = |acentric: f64| caveat(&water, Substance::with("pr", acentric), 373.15);
        assert!(text(0.0).contains("give the acentric factor") && !text(0.0).contains('%'));
        assert!(text(0.344).contains("right to 5 % at 0.7 Tc"));
    }

    #[test]
    fn every_caveat_fits_one_row() {
        for gas in LISTED.map(Gas::from) {
            let critical = gas.critical_temperature(Substance::VAN_DER_WAALS).unwrap();
            for model in Substance::samples() {
                for reduced_temperature in [0.05, 0.41, 0.69, 2.0] {
                    for gas in [gas, Gas { name: None, ..gas }] {
                        let text = caveat(&gas, model, reduced_temperature * critical);
                        assert!(text.chars().count() < 80 && !text.contains("NaN"), "{text}");
                    }
                }
            }
        }
    }
}
