//! The ideal Fermi gas. With F_j the Fermi–Dirac integrals over Γ(j + 1), and ψ the logarithm of
//! the fugacity,
//!
//! ```text
//! y = F_½(ψ)        Z = F_3/2/F_½        dp/dξ = F_½/F_−½        σ = 5Z/2 − ψ
//! ```
//!
//! where σ is the entropy of a particle. The solvers start from a density, so the last three are
//! fitted as functions of y, to the last digit or two. That spares inverting F_½.

use crate::fluid::coordinate::{Packing, PlainDensity};
use crate::fluid::helmholtz::{
    Critical, Densest, Description, Helmholtz, KINETIC_ENERGY, Size, Use,
};
use crate::numerics::real::{Dual, Real};

const TERMS: usize = 22;
/// Most of a sphere is in the first piece, where the later terms are all below 2e-18.
const TERMS_IN_FIRST_PIECE: usize = 10;
/// They are y from 0 to 1, from 1 to 2, from 2 to 4, and so on.
const THIN_PIECES: usize = 9;
/// For each, the slope and the offset that take its y to the range from −1 to 1.
const PLACES: [[f64; 2]; THIN_PIECES] = {
    let mut places = [[2.0, -1.0]; THIN_PIECES];
    let mut piece = 1;
    while piece < THIN_PIECES {
        places[piece] = [4.0 / (1 << piece) as f64, -3.0];
        piece += 1;
    }
    places
};
/// Where they end. ψ is 49 there, so Sommerfeld's series in y^(−4/3) holds to exp(−49).
const DENSE: f64 = 256.0;
const CBRT_OF_DENSE: f64 = 6.349_604_207_872_798;

/// For each piece and each [`Fitted`], a polynomial in a variable that runs from −1 to 1 over it. A
/// thin piece's gives the excess over the perfect gas, over y. The last piece's gives the value
/// over its power of y.
#[allow(
    clippy::approx_constant,
    reason = "the virial coefficients are powers of √2"
)]
static FIT: [[[f64; TERMS]; 3]; THIN_PIECES + 1] = include!("fermi_fit.txt");

#[derive(Clone, Copy)]
enum Fitted {
    Stiffness,
    Compressibility,
    Entropy,
}

impl Fitted {
    /// dp/dξ − 1, Z − 1, or σ + ln y − 5/2.
    #[inline(always)]
    fn excess<T: Real>(self, y: T) -> T {
        if y.value() >= DENSE {
            return self.dense_excess(y);
        }
        let piece = piece_at(y.value());
        let [slope, offset] = PLACES[piece];
        let place = y * slope + offset;
        y * match piece {
            0 => polynomial(&FIT[0][self as usize][..TERMS_IN_FIRST_PIECE], place),
            _ => polynomial(&FIT[piece][self as usize], place),
        }
    }

    #[inline(always)]
    fn dense_excess<T: Real>(self, y: T) -> T {
        match self {
            Self::Entropy => self.dense(y) + y.ln() + -2.5,
            _ => self.dense(y) + -1.0,
        }
    }

    /// The whole dp/dξ, Z or σ. A cold star's σ is far below the rounding of its excess.
    #[inline(always)]
    fn dense<T: Real>(self, y: T) -> T {
        let power = y.powf(2.0 / 3.0);
        let place = (power * power).recip() * (2.0 * DENSE * CBRT_OF_DENSE) + -1.0;
        let series = polynomial(&FIT[THIN_PIECES][self as usize], place);
        match self {
            Self::Entropy => series / power,
            _ => series * power,
        }
    }
}

fn piece_at(y: f64) -> usize {
    let octave = (y as u32).checked_ilog2();
    octave.map_or(0, |octave| THIN_PIECES.min(octave as usize + 1))
}

/// Four sums in x⁴, each by Horner's rule. Unlike the steps of a single one, they do not wait for
/// each other.
#[inline(always)]
fn polynomial<T: Real>(terms: &[f64], x: T) -> T {
    let square = x * x;
    let fourth = square * square;
    let (lower, highest) = terms.split_at(terms.len() - 4);
    let mut sums = [T::constant(0.0); 4];
    for (index, &term) in highest.iter().enumerate() {
        sums[(lower.len() + index) % 4] = T::constant(term);
    }
    for (power, &term) in lower.iter().enumerate().rev() {
        sums[power % 4] = sums[power % 4] * fourth + term;
    }
    (sums[0] + sums[2] * square) + (sums[1] + sums[3] * square) * x
}

#[derive(Clone, Copy)]
pub struct Fermi;

impl Helmholtz for Fermi {
    const DESCRIPTION: Description = Description {
        names: &["fermi", "fermi-gas"],
        title: "Fermi gas",
        summary: "Free fermions, such as neutrons or dark matter, which resist crowding.",
        alpha: Use::Absent,
        beta: Use::Required,
        most_beta: 1e9,
        accepts_zero_beta: false,
        densest: Densest::Unlimited,
        trusted_packing: None,
        size: Size::Degeneracy,
        parameters: &[],
    };
    type Coordinate = PlainDensity;

    fn residual<T: Real>(self, at: Packing<T>, t: T) -> T {
        self.residual_energy(at, t) - self.residual_entropy(at, t)
    }

    fn critical_point(self) -> Option<Critical> {
        None
    }

    fn is_alike_between(self, [a, b]: [Packing<f64>; 2]) -> bool {
        piece_at(a.y) == piece_at(b.y)
    }

    /// Its pressure grows as ξ^(5/3).
    fn resists_collapse(self, _: f64) -> bool {
        true
    }

    /// Its fit has no end.
    fn densest_log_x(self, _: f64) -> f64 {
        f64::INFINITY
    }

    // The rest is for digits, which a derivative of a fit would lose.
    #[inline(always)]
    fn compressibility<T: Real>(self, at: Packing<T>, _: T) -> T {
        Fitted::Compressibility.excess(at.y) + 1.0
    }

    #[inline(always)]
    fn stiffness<T: Real>(self, at: Packing<T>, _: T) -> T {
        Fitted::Stiffness.excess(at.y) + 1.0
    }

    #[inline(always)]
    fn residual_energy<T: Real>(self, at: Packing<T>, _: T) -> T {
        Fitted::Compressibility.excess(at.y) * KINETIC_ENERGY
    }

    #[inline(always)]
    fn residual_entropy<T: Real>(self, at: Packing<T>, _: T) -> T {
        Fitted::Entropy.excess(at.y)
    }

    /// From the entropy, since the energy of a cold gas hardly depends on its temperature.
    #[inline(always)]
    fn heat_capacity(self, at: Packing<f64>, _: f64) -> f64 {
        let y = Dual::new(at.y, at.y);
        let entropy_rate = match at.y >= DENSE {
            true => Fitted::Entropy.dense(y).slope,
            false => Fitted::Entropy.excess(y).slope - 1.0,
        };
        -Size::Degeneracy.exponent() * entropy_rate
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    /// Against mpmath's polylogarithm, at 40 digits.
    #[test]
    fn the_fermi_dirac_integrals_are_good_to_fourteen_digits() {
        let table = include_str!("../../../tests/reference/fermi-dirac.csv");
        for line in table.lines().skip(1) {
            let row: Vec<f64> = line.split(',').map(|cell| cell.parse().unwrap()).collect();
            let [psi, minus_half, y, three_halves] = row[..] else {
                panic!("{line}")
            };
            let z = Fitted::Compressibility.excess(y) + 1.0;
            let entropy = Fitted::Entropy.excess(y) - y.ln() + 2.5;
            let errors = [
                y / (Fitted::Stiffness.excess(y) + 1.0) / minus_half - 1.0,
                y * z / three_halves - 1.0,
                (2.5 * z - entropy - psi) / psi.abs().max(1.0),
            ];
            assert!(
                errors.iter().all(|error| error.abs() < 1e-14),
                "ψ = {psi}: {errors:?}"
            );
        }
    }
}
