//! A formula that is 0/0 at y = 0 loses its digits in a thin gas. There a polynomial stands in for
//! it, which passes through its values on both sides of y = 0.

use std::array::from_fn;
use std::cell::RefCell;
use std::f64::consts::PI;

use super::isotherm::{Isotherm, Kept, Terms, from_terms};
use crate::numerics::real::Real;

/// An even number, so that none is at y = 0.
const NODES: usize = 14;

/// In Newton's form, on Chebyshev's nodes.
struct Polynomial {
    nodes: [f64; NODES],
    divided_differences: [Terms; NODES],
}

impl Polynomial {
    fn through(width: f64, quantity: &dyn Fn(f64) -> Terms) -> Self {
        let nodes = from_fn(|k| width * (PI * (k as f64 + 0.5) / NODES as f64).cos());
        let mut table = nodes.map(quantity);
        for gap in 1..NODES {
            for k in (gap..NODES).rev() {
                let run = nodes[k] - nodes[k - gap];
                table[k] = from_fn(|term| (table[k][term] - table[k - 1][term]) / run);
            }
        }
        Self {
            nodes,
            divided_differences: table,
        }
    }

    fn at<T: Real>(&self, y: T, term: usize) -> T {
        let steps = self.nodes.iter().zip(&self.divided_differences).rev();
        steps.fold(T::constant(0.0), |sum, (node, difference)| {
            sum * (y + -node) + difference[term]
        })
    }
}

/// `quantity` is asked only at the nodes, and only once for an isotherm.
pub fn interpolated<T: Real>(y: T, t: T, isotherm: Isotherm, quantity: &dyn Fn(f64) -> Terms) -> T {
    thread_local! {
        static KEPT: RefCell<Kept<Polynomial>> = const { RefCell::new(Kept::EMPTY) };
    }
    KEPT.with_borrow_mut(|kept| {
        let polynomial = kept.of(isotherm, || Polynomial::through(isotherm.bridge, quantity));
        from_terms(t, |term| polynomial.at(y, term))
    })
}
