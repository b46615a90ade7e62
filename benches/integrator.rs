//! The project's DOP853 against the `ivp` crate's, on the isothermal Lane–Emden equation. It is the
//! reason for having one.

#![allow(dead_code, unused_imports)]

#[path = "../src/numerics/runge_kutta.rs"]
mod runge_kutta;
#[path = "../src/numerics/tableau.rs"]
mod tableau;
mod timing;

use std::hint::black_box;

use ivp::prelude::{FirstOrderSystem, Ivp, Method};
use runge_kutta::{Ode, Stepper};

const TOLERANCE: f64 = 1e-12;
const FROM: f64 = 0.1;
const TO: f64 = 9.0;
/// With the derivatives with respect to the centre, as in the solvers.
const START: [f64; 4] = [-FROM * FROM / 6.0, -FROM / 3.0, 1.0, -FROM / 3.0];

struct LaneEmden;

impl Ode for LaneEmden {
    type Coefficients = f64;
    fn coefficients<const K: usize>(&self, radii: [f64; K]) -> [f64; K] {
        radii
    }
    fn slope(&self, s: &f64, y: &[f64; 4]) -> [f64; 4] {
        let density = y[0].exp();
        [
            y[1],
            -2.0 * y[1] / s - density,
            y[3],
            -2.0 * y[3] / s - density * y[2],
        ]
    }
    fn allowance(&self, _: f64, y: &[f64; 4], _: &[f64; 4]) -> [f64; 4] {
        y.map(|value| TOLERANCE * (1.0 + value.abs()))
    }
    fn longest_step(&self, _: f64, _: &[f64; 4], _: &[f64; 4]) -> f64 {
        f64::INFINITY
    }
}

impl FirstOrderSystem for LaneEmden {
    fn derivative(&self, s: f64, y: &[f64], slope: &mut [f64]) {
        slope.copy_from_slice(&self.slope(&s, &[y[0], y[1], y[2], y[3]]));
    }
}

fn own() -> f64 {
    let mut stepper = Stepper::new(&LaneEmden, FROM, black_box(START), 0.01);
    while stepper.t < TO && stepper.advance(TO).is_ok() {}
    stepper.y[0]
}

fn from_crate() -> f64 {
    let solver = Ivp::first_order(&LaneEmden, FROM, TO, &START)
        .method(Method::DOP853)
        .rtol(TOLERANCE)
        .atol(TOLERANCE);
    solver
        .solve()
        .ok()
        .and_then(|solution| solution.iter().last().map(|(_, y)| y[0]))
        .unwrap_or(f64::NAN)
}

fn main() {
    assert!((own() - from_crate()).abs() < 1e-10);
    println!(
        "{}",
        timing::median_seconds(from_crate) / timing::median_seconds(own)
    );
}
