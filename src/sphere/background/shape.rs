//! How a background's mass is spread, with its radius and its mass as the units.
//!
//! A new shape is one variant, and its arm in `pull` and in `depth`.

use crate::numerics::real::Real;

/// As many as it takes to follow a cusp over five decades of radius to 0.1 %.
pub const MOST_SPHERES: usize = 32;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Shape {
    Plummer,
    Hernquist,
    Nfw,
    /// What a table is fitted with.
    Nested(Nested),
}

/// Plummer spheres around one centre. The first has the radius 1, and each is `ratio` times as wide as
/// the last.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Nested {
    pub ratio: f32,
    pub masses: [f32; MOST_SPHERES],
    /// The last radius of its table.
    pub reach: f32,
    /// How far its circular speed is from the table's at most, over the table's greatest.
    pub misfit: f32,
}

impl Nested {
    /// The mass and the inverse radius of each that has any mass.
    fn spheres(&self) -> impl Iterator<Item = (f64, f64)> {
        let narrowing = f64::from(self.ratio).recip();
        let inverses = std::iter::successors(Some(1.0), move |last| Some(last * narrowing));
        let masses = self.masses.iter().map(|&mass| f64::from(mass));
        masses.zip(inverses).filter(|&(mass, _)| mass > 0.0)
    }

    fn pull<T: Real>(&self, y: T) -> T {
        self.spheres()
            .fold(T::constant(0.0), |sum, (mass, inverse)| {
                sum + plummer_pull(y * inverse.powi(2)) * (mass * inverse.powi(3))
            })
    }
}

impl Shape {
    pub const NAMED: [Self; 3] = [Self::Plummer, Self::Hernquist, Self::Nfw];

    /// As it is typed, and then in words.
    pub fn names(&self) -> [&'static str; 2] {
        match self {
            Self::Plummer => ["plummer", "Plummer"],
            Self::Hernquist => ["hernquist", "Hernquist"],
            Self::Nfw => ["nfw", "NFW"],
            Self::Nested(_) => ["plummers", "tabulated"],
        }
    }

    /// Whether its density goes as 1/x at the centre, so that its field does not vanish there.
    pub fn has_cusp(&self) -> bool {
        matches!(self, Self::Hernquist | Self::Nfw)
    }

    /// With h the mass within x. In a cusp this is h/x² as a function of y = x, and otherwise h/x³ as a
    /// function of y = x². Either way it is a power series in y.
    #[inline(always)]
    pub fn pull<T: Real>(&self, y: T) -> T {
        match self {
            Self::Plummer => plummer_pull(y),
            Self::Hernquist => ((y + 1.0) * (y + 1.0)).recip(),
            Self::Nfw => nfw_pull(y),
            Self::Nested(nested) => nested.pull(y),
        }
    }

    /// How far the potential at x lies above that at the centre. Each is written so as to keep its
    /// digits at a small x.
    pub fn depth(&self, x: f64) -> f64 {
        match self {
            Self::Plummer => {
                let root = (1.0 + x * x).sqrt();
                x * x / (root * (1.0 + root))
            }
            Self::Hernquist => x / (1.0 + x),
            Self::Nfw => x * ((1.0 + x).recip() - nfw_pull(x)),
            Self::Nested(nested) => (nested.spheres())
                .map(|(mass, inverse)| mass * inverse * Self::Plummer.depth(x * inverse))
                .sum(),
        }
    }
}

fn plummer_pull<T: Real>(square: T) -> T {
    ((square + 1.0) * (square + 1.0).sqrt()).recip()
}

/// (ln(1 + x) − x/(1 + x))/x². An integration waits for it at every stage, so its divisions and its sums are
/// arranged not to wait for each other.
#[inline(always)]
fn nfw_pull<T: Real>(x: T) -> T {
    /// Further in, the two terms cancel to less than a fifth.
    const NEAR_CENTRE: f64 = 0.5;

    let over_sum = (x + 1.0).recip();
    if x.value() > NEAR_CENTRE {
        let over_square = (x * x).recip();
        return ((x + 1.0).ln() - x * over_sum) * over_square;
    }
    // With w = x/(2 + x), the logarithm is 2w + 2w³(1/3 + w²/5 + …), and no term is negative. Here w is at most
    // 1/5, so twelve of them reach rounding.
    let inverse = (x + 2.0).recip();
    let w = x * inverse;
    let square = w * w;
    let fourth = square * square;
    let eighth = fourth * fourth;
    let two_terms = |first: f64| square * (first + 2.0).recip() + first.recip();
    let four_terms = |first: f64| two_terms(first) + two_terms(first + 4.0) * fourth;
    let sum = four_terms(3.0) + (four_terms(11.0) + four_terms(19.0) * eighth) * eighth;
    over_sum * inverse + w * inverse * inverse * 2.0 * sum
}
