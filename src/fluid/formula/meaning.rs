//! What a formula means, in a form in which its user can see a mistake.

use super::form::Form;
use crate::fluid::parameters::Fluid;
use crate::numerics::chebyshev::Chebyshev;
use crate::text::number::brief;

impl Fluid {
    /// Z at this y.
    fn compressibility_at(&self, y: f64) -> f64 {
        let xi = y / self.beta;
        if y > 0.0 {
            self.pressure_at(xi) / xi
        } else {
            1.0
        }
    }

    /// The coefficients of y and y² in Z, to five decimals. `None` if Z has no such series.
    fn virial_coefficients(&self) -> Option<[f64; 2]> {
        /// Over this much of y, or of ty, a series of this degree leaves only rounding.
        const REACH: f64 = 0.05;
        const DEGREE: usize = 10;
        const MOST_TAIL: f64 = 1e-11;

        let half_width = 0.5 * REACH / self.t.max(1.0);
        let values: Vec<f64> = Chebyshev::nodes(DEGREE)
            .map(|place| self.compressibility_at(half_width * (1.0 + place)))
            .collect();
        let series = Chebyshev::through(&values);
        let slope = series.derivative();
        let both = [
            slope.at(-1.0) / half_width,
            0.5 * slope.derivative().at(-1.0) / half_width.powi(2),
        ];
        (series.tail() < MOST_TAIL).then(|| both.map(|value| (1e5 * value).round() / 1e5))
    }

    /// The pressure of a user's formula, in a sentence.
    pub(crate) fn meaning(&self) -> Option<String> {
        self.substance.formula()?;
        let term = |(value, power): (f64, &str)| match (value < 0.0, brief(value.abs(), 4).as_str())
        {
            (_, "0") => String::new(),
            (is_negative, size) => {
                let sign = if is_negative { '−' } else { '+' };
                format!(" {sign} {}{power}", if size == "1" { "" } else { size })
            }
        };
        let pressure = match self.virial_coefficients() {
            Some([second, third]) => format!(
                "= 1{} + …",
                [(second, "y"), (third, "y²")].map(term).concat()
            ),
            None => {
                let [thin, denser] = [0.01, 0.1].map(|y| brief(self.compressibility_at(y), 4));
                format!("= {thin} at y = 0.01 and {denser} at y = 0.1")
            }
        };
        Some(format!(
            "At t = α/β = {}, the formula means p/(ρRT) {pressure}",
            brief(self.t, 4)
        ))
    }

    /// The critical point of a user's formula, in a sentence.
    pub(crate) fn critical_point_in_words(&self) -> String {
        match self.substance.critical() {
            Some(at) => format!(
                "Its critical point is at t = {} and y = {}",
                brief(at.t, 6),
                brief(at.y, 6)
            ),
            None => "It has no critical point".into(),
        }
    }

    /// A pressure over RT/b vanishes at y = 0, as f does, but starts as y at every temperature.
    pub(crate) fn doubt_on_formula(&self) -> Option<&'static str> {
        let formula = self.substance.formula()?;
        let starts_as_y = |t: f64| {
            let other = Self::unchecked(self.substance, t * self.beta, self.beta);
            other
                .virial_coefficients()
                .is_some_and(|[second, _]| second == 1.0)
        };
        let is_like_pressure = formula.form() == Form::Helmholtz
            && formula.has_temperature()
            && [self.t, self.t + 1.0].into_iter().all(starts_as_y);
        is_like_pressure.then_some(
            "This formula looks like a pressure, but was read as a Helmholtz energy. If it is a pressure, divide it by y and give it as the compressibility.",
        )
    }
}
