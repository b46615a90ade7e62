//! A run of equilibria of one kind, with the same unstable modes, along which the factor rises.

use super::chord::Chord;
use super::path::{Path, TOUCHING};
use super::point::Station;
use crate::diagrams::curves::Landmark;
use crate::error::Failure;
use crate::search::family::DENSEST_CENTRE;
use crate::sphere::equilibrium::Kind;

#[derive(Clone, Debug, Default)]
pub struct Leg {
    pub stations: Vec<Station>,
}

impl Leg {
    pub fn ends(&self) -> [Station; 2] {
        [self.stations[0], self.stations[self.stations.len() - 1]]
    }

    fn chord<'a>(&self, path: &'a Path, index: usize) -> Chord<'a> {
        Chord {
            path,
            ends: [self.stations[index], self.stations[index + 1]],
        }
    }

    /// The first chord over which a quantity changes its sign.
    pub fn chord_where<'a>(
        &self,
        path: &'a Path,
        quantity: impl Fn(&Station) -> f64,
    ) -> Option<Chord<'a>> {
        let changes = |pair: &[Station]| quantity(&pair[0]) * quantity(&pair[1]) <= 0.0;
        Some(self.chord(path, self.stations.windows(2).position(changes)?))
    }

    /// The value of a quantity that has one sign along the whole leg, but for rounding at its ends.
    fn typical(&self, quantity: impl Fn(&Station) -> f64) -> f64 {
        self.stations.iter().map(quantity).sum::<f64>() / self.stations.len() as f64
    }

    /// This and the next two hold once the leg is [cut at its landmarks](cut_at_landmarks).
    pub fn is_past_saturation(&self) -> bool {
        self.typical(|station| station.supersaturation) > 0.0
    }

    pub fn is_past_cut(&self) -> bool {
        self.typical(excess_density) > 0.0
    }

    /// Whether its heat capacity along the temperature, or its bulk modulus along the volume, is
    /// negative.
    pub fn runs_backwards(&self) -> bool {
        self.typical(|station| station.turning) < 0.0
    }

    /// Ends at this station, and gives the rest, which starts with it.
    pub fn split_at(&mut self, station: Station) -> Self {
        let count = self.stations.len();
        let before = self
            .stations
            .partition_point(|other| other.factor < station.factor);
        let mut rest = self.stations.split_off(before.clamp(1, count - 1));
        self.stations.push(station);
        rest.insert(0, station);
        Self { stations: rest }
    }
}

/// Positive past the density at which a curve is cut, if nothing limits it.
fn excess_density(station: &Station) -> f64 {
    match station.point.case.fluid.greatest_density() {
        Some(_) => -1.0,
        None => (station.point.state.xi_centre / DENSEST_CENTRE).ln(),
    }
}

/// Cuts the legs at their turns, where they pass saturation, and where they become too dense.
pub fn cut_at_landmarks(path: &Path, legs: Vec<Leg>) -> Result<Vec<Leg>, Failure> {
    let saturated = |station: &mut Station| {
        let is_gas = station.kind() == Kind::Gas;
        station.point.state.landmark = Some(if is_gas {
            Landmark::Saturation
        } else {
            Landmark::Wall
        });
    };
    let legs = cut_where(path, legs, excess_density, |_| {})?;
    let legs = cut_where(path, legs, |station| station.supersaturation, saturated)?;
    cut_where(
        path,
        legs,
        |station| station.turning,
        |station| station.put_on_turn(path.along),
    )
}

fn cut_where(
    path: &Path,
    legs: Vec<Leg>,
    quantity: impl Fn(&Station) -> f64,
    mark: impl Fn(&mut Station),
) -> Result<Vec<Leg>, Failure> {
    let mut pieces = Vec::new();
    for leg in legs {
        let mut piece = vec![leg.stations[0]];
        for pair in leg.stations.windows(2) {
            let [from, to] = [pair[0], pair[1]];
            if (quantity(&from) < 0.0) != (quantity(&to) < 0.0) {
                let is_touching = to.factor <= from.factor * (1.0 + TOUCHING);
                let mut station = match is_touching {
                    true => to,
                    false => Chord {
                        path,
                        ends: [from, to],
                    }
                    .zero_of(&quantity)?,
                };
                mark(&mut station);
                piece.push(station);
                pieces.push(Leg {
                    stations: std::mem::replace(&mut piece, vec![station]),
                });
            }
            piece.push(to);
        }
        pieces.push(Leg { stations: piece });
    }
    Ok(pieces)
}
