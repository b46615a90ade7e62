//! An axis's range, and round ticks along it.

use crate::text::number::brief;

/// A logarithmic axis spans at most this many decades: an atmosphere can fall by hundreds.
const MOST_DECADES: f64 = 13.0;
/// A range narrower than this, relatively, is rounding around a constant.
const NARROWEST: f64 = 1e-12;

/// Nearer to zero than this, differences underflow.
const TINY: f64 = 1e-280;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Scale {
    pub low: f64,
    pub high: f64,
    pub log: bool,
}

#[derive(Clone, Debug, PartialEq)]
pub struct Tick {
    /// From 0 to 1 along the axis.
    pub place: f64,
    pub label: String,
}

/// 1, 2 or 5 times a power of ten, from the first that is at least `least`.
fn round_steps(least: f64) -> impl Iterator<Item = f64> {
    let decade = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0, 10.0, 20.0, 50.0, 100.0]
        .into_iter()
        .map(move |factor| factor * decade)
        .filter(move |step| *step >= least * (1.0 - 1e-9))
}

impl Scale {
    pub fn linear(low: f64, high: f64) -> Self {
        Self {
            low,
            high,
            log: false,
        }
    }

    /// From the least to the greatest value, or from 0 to 1 if there is none. It is logarithmic
    /// only if they are all positive.
    pub fn around(values: &[f64], log: bool) -> Self {
        let low = values.iter().copied().reduce(f64::min).unwrap_or(0.0);
        let high = values.iter().copied().reduce(f64::max).unwrap_or(1.0);
        Self {
            low,
            high,
            log: log && low > TINY,
        }
    }

    /// A round range around the values that can be shown. It is linear if a logarithm could show
    /// none.
    pub fn fit(values: impl Iterator<Item = f64> + Clone, log: bool) -> Self {
        let values = values.filter(|value| value.abs() < 1e300);
        let log = log && values.clone().any(|value| value > TINY);
        let shown = values.filter(|&value| !log || value > TINY);
        let (low, high) = shown.fold((f64::INFINITY, f64::NEG_INFINITY), |(low, high), value| {
            (low.min(value), high.max(value))
        });
        if low > high {
            return Self::linear(0.0, 1.0);
        }
        if high - low <= NARROWEST * low.abs().max(high.abs()) + TINY * NARROWEST {
            let margin = if high.abs() <= TINY {
                1.0
            } else {
                0.5 * high.abs()
            };
            return Self {
                low: low - margin,
                high: high + margin,
                log,
            };
        }
        if log {
            let margin = (high / low).min(1e9).powf(0.03);
            let low = low.max(high * 10f64.powf(-MOST_DECADES));
            return Self {
                low: low / margin,
                high: high * margin,
                log,
            };
        }
        let step = round_steps((high - low) / 12.0)
            .next()
            .unwrap_or(high - low);
        let low = if low > 0.0 && low < 0.1 * high {
            0.0
        } else {
            low
        };
        Self::linear(
            (low / step + 1e-6).floor() * step,
            (high / step - 1e-6).ceil() * step,
        )
    }

    /// The same kind of scale, unless it is logarithmic and these ends are not positive.
    pub fn between(&self, [low, high]: [f64; 2]) -> Self {
        Self {
            low,
            high,
            log: self.log && low > TINY,
        }
    }

    /// From 0 at `low` to 1 at `high`. It is not finite for a value that the scale cannot show.
    pub fn place(&self, value: f64) -> f64 {
        if self.log {
            (value.ln() - self.low.ln()) / (self.high.ln() - self.low.ln())
        } else {
            (value - self.low) / (self.high - self.low)
        }
    }

    pub fn value(&self, place: f64) -> f64 {
        match place {
            1.0 => self.high,
            _ if self.log => self.low * (self.high / self.low).powf(place),
            _ => self.low + (self.high - self.low) * place,
        }
    }

    /// The part that is 2^`zoom` times shorter, centred on the place `about` as far as the ends
    /// allow.
    pub fn zoomed(&self, zoom: u32, about: f64) -> Self {
        let width = 0.5f64.powi(zoom as i32);
        let start =
            (if about.is_finite() { about } else { 0.5 } - 0.5 * width).clamp(0.0, 1.0 - width);
        Self {
            low: self.value(start),
            high: self.value(start + width),
            log: self.log,
        }
    }

    /// A slightly wider range for an axis of this many character cells, on which round ticks at
    /// least `apart` cells from each other stand exactly in the middles of cells. `None` if that
    /// would waste much of the axis.
    pub fn aligned(&self, cells: usize, apart: usize) -> Option<Self> {
        let (low, high) = if self.log {
            (self.low.log10(), self.high.log10())
        } else {
            (self.low, self.high)
        };
        if cells < 2 * apart || (self.log && high - low < 2.5) {
            return None;
        }
        let steps = round_steps((high - low) / 11.0).filter(|step| !self.log || *step >= 1.0);
        let choices = steps.flat_map(|step| {
            (apart..=(cells - 1) / 2).map(move |count| (step / count as f64, count))
        });
        let start = |unit: f64| (low / unit + 0.499).floor();
        let suits = |&(unit, _): &(f64, usize)| {
            (start(unit) + cells as f64 - 0.501) * unit >= high
                && high - low >= 0.72 * unit * cells as f64
        };
        // A little unused room is a fair price for more ticks.
        let cost =
            |&(unit, count): &(f64, usize)| unit * (1.0 + 0.12 * count as f64 / apart as f64);
        let (unit, _) = choices
            .filter(suits)
            .min_by(|a, b| cost(a).total_cmp(&cost(b)))?;
        let [low, high] = [0.0, cells as f64]
            .map(|cell| (start(unit) + cell - 0.5) * unit)
            .map(|end| if self.log { 10f64.powf(end) } else { end });
        Some(Self {
            low,
            high,
            log: self.log,
        })
    }

    /// The densest set of round ticks that `fits`, or the sparsest set if none does.
    pub fn ticks(&self, fits: impl Fn(&[Tick]) -> bool) -> Vec<Tick> {
        let mut sets = if self.has_decades() {
            self.logarithmic_sets()
        } else {
            self.linear_sets()
        };
        sets.retain(|ticks| !ticks.is_empty());
        let chosen = sets
            .iter()
            .position(|ticks| fits(ticks))
            .unwrap_or(sets.len().saturating_sub(1));
        sets.into_iter().nth(chosen).unwrap_or_default()
    }

    /// The places of the round values between these ticks, and beyond them.
    pub fn minor_ticks(&self, ticks: &[Tick]) -> Vec<f64> {
        /// With more decades than this, the digits of each would merge, so only the decades get a tick.
        const MOST_DECADES_WITH_DIGITS: f64 = 7.0;

        let [first, second, ..] = ticks else {
            return Vec::new();
        };
        let values: Vec<f64> = if self.has_decades() {
            let digits = if (self.high / self.low).log10() > MOST_DECADES_WITH_DIGITS {
                1
            } else {
                9
            };
            let decades = self.low.log10().floor() as i32..=self.high.log10().floor() as i32;
            let of_decade =
                |decade| (1..=digits).map(move |digit| f64::from(digit) * 10f64.powi(decade));
            decades.flat_map(of_decade).collect()
        } else {
            let start = self.value(first.place);
            let step = self.value(second.place) - start;
            // A step of 2 is cut into halves of 1, and any other into fifths.
            let parts = if format!("{step:.1e}").starts_with("2.0") {
                4
            } else {
                5
            };
            let counts = -parts..=parts * ticks.len() as i32;
            counts
                .map(|count| start + step * f64::from(count) / f64::from(parts))
                .collect()
        };
        let places = values.into_iter().map(|value| self.place(value));
        places.filter(|place| (0.0..=1.0).contains(place)).collect()
    }

    /// Whether its ticks follow the decades.
    fn has_decades(&self) -> bool {
        self.log && self.high > 4.0 * self.low
    }

    fn labelled(
        &self,
        values: impl Iterator<Item = f64>,
        label: impl Fn(f64) -> String,
    ) -> Vec<Tick> {
        let inside = values
            .map(|value| (self.place(value), value))
            .filter(|(place, _)| (-1e-9..=1.0 + 1e-9).contains(place));
        inside
            .map(|(place, value)| Tick {
                place: place.clamp(0.0, 1.0),
                label: label(value),
            })
            .collect()
    }

    fn linear_sets(&self) -> Vec<Vec<Tick>> {
        let largest = self.low.abs().max(self.high.abs());
        let set = |step: f64| {
            let label = |value: f64| match brief(value, 14) {
                plain if value == 0.0 || (1e-3..1e5).contains(&largest) => plain,
                rounded => format!("{:e}", rounded.parse().unwrap_or(value)),
            };
            let first = (self.low / step).floor();
            self.labelled(
                (0..14).map(|count| (first + f64::from(count)) * step),
                label,
            )
        };
        round_steps((self.high - self.low) / 11.0)
            .map(set)
            .collect()
    }

    fn logarithmic_sets(&self) -> Vec<Vec<Tick>> {
        let decades = self.low.log10().floor() as i32..=self.high.log10().ceil() as i32;
        let set = |every: i32, factors: &[f64]| {
            let values = decades
                .clone()
                .filter(|decade| decade % every == 0)
                .flat_map(|decade| {
                    factors
                        .iter()
                        .map(move |factor| factor * 10f64.powi(decade))
                });
            self.labelled(values, |value| {
                if (0.009..1001.0).contains(&value) {
                    brief(value, 1)
                } else {
                    format!("{value:.0e}")
                }
            })
        };
        let within_decades = [set(1, &[1.0, 2.0, 5.0]), set(1, &[1.0, 3.0])];
        within_decades
            .into_iter()
            .chain([1, 2, 3, 5, 10, 20, 50, 100].map(|every| set(every, &[1.0])))
            .filter(|ticks| ticks.len() <= 12)
            .collect()
    }
}

#[cfg(test)]
mod tests {
    use proptest::prelude::*;

    use super::*;
    use crate::testing::for_all;

    fn labels(scale: Scale, most: usize) -> Vec<String> {
        scale
            .ticks(|ticks| ticks.len() <= most)
            .into_iter()
            .map(|tick| tick.label)
            .collect()
    }

    #[test]
    fn ticks_are_round() {
        assert_eq!(
            labels(Scale::linear(0.0, 1.0), 6),
            ["0", "0.2", "0.4", "0.6", "0.8", "1"]
        );
        assert_eq!(
            labels(Scale::linear(0.999_997, 1.000_004), 4),
            ["0.999998", "1", "1.000002", "1.000004"]
        );
        assert_eq!(
            labels(Scale::linear(0.0, 6e4 * 100.0), 4),
            ["0", "2e6", "4e6", "6e6"]
        );
        assert_eq!(
            labels(
                Scale {
                    low: 3e-7,
                    high: 200.0,
                    log: true
                },
                5
            ),
            ["1e-6", "1e-4", "0.01", "1", "100"]
        );
    }

    #[test]
    fn aligned_ticks_stand_in_the_middles_of_cells() {
        for (scale, cells, apart) in [
            (Scale::linear(0.0, 1.0), 48, 7),
            (Scale::linear(-3.0, 0.0), 7, 2),
            (
                Scale {
                    low: 3e-7,
                    high: 200.0,
                    log: true,
                },
                20,
                3,
            ),
        ] {
            let aligned = scale.aligned(cells, apart).unwrap();
            assert!(
                aligned.low <= scale.low
                    && aligned.high >= scale.high
                    && aligned.place(scale.high) > 0.8,
                "{aligned:?}"
            );
            let is_central = |tick: &Tick| ((tick.place * cells as f64).fract() - 0.5).abs() < 1e-6;
            let ticks = aligned.ticks(|ticks| ticks.iter().all(is_central));
            assert!(
                ticks.len() >= 2 && ticks.iter().all(is_central),
                "{ticks:?}"
            );
        }
    }

    #[test]
    fn any_data_gives_a_range_with_ticks_at_their_true_places() {
        let any_values = prop::collection::vec(prop::num::f64::ANY, 0..4);
        for_all(2000, (any_values, any::<bool>()), |(values, log)| {
            let scale = Scale::fit(values.iter().copied(), log);
            prop_assert!(
                scale.low < scale.high && (scale.high - scale.low).is_finite(),
                "{scale:?}"
            );
            let ticks = scale.ticks(|ticks| ticks.len() <= 8);
            prop_assert!(!ticks.is_empty(), "{scale:?}");
            for tick in ticks {
                prop_assert!(
                    (scale.place(tick.label.parse().unwrap()) - tick.place).abs() < 1e-3,
                    "{tick:?} on {scale:?}"
                );
            }
            Ok(())
        });
    }
}
