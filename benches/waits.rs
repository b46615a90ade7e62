//! Times the calls that take long enough for a user to notice, on one thread. It prints a line for
//! each: the seconds, a tab, and its name. It uses only what the release 13f78b7 has, so that it can
//! time that too.

mod timing;

use std::hint::black_box;
use std::time::Instant;

use isosphere::{Along, Case, Error, Fluid, Model, Options, curves_along, solve_at_energy};
use proptest::prelude::*;
use proptest::strategy::ValueTree;
use proptest::test_runner::TestRunner;

const LATTICE_GAS: &str = "1 + (1 - y)*ln(1 - y)/y - t*y";
const REDLICH_KWONG: &str = "-ln(1 - y) - t^1.5*ln(1 + y)";
const SAMPLE: usize = 400;

#[derive(Clone, Copy, Debug)]
enum Wait {
    Path(Along),
    Energy(f64),
}

impl Wait {
    fn on(self, case: &Case) -> Result<(), Error> {
        match self {
            Self::Path(along) => curves_along(case, along, None, None).map(drop),
            Self::Energy(energy) => solve_at_energy(case, energy, &Options::default()).map(drop),
        }
    }
}

/// `ISOSPHERE_BENCH` is "named" to leave out the sample, and "earlier" for an earlier commit's.
fn is_asked_for(run: &str) -> bool {
    std::env::var("ISOSPHERE_BENCH").is_ok_and(|asked| asked == run)
}

/// A fluid of one of the six kinds, with this Tc/T if it has a critical point.
fn fluid(kind: usize, beta: f64, coldness: f64) -> Result<Fluid, Error> {
    let with_alpha = |alpha| match kind {
        0 => Fluid::new(Model::VanDerWaals, alpha, beta),
        1 => Fluid::new(Model::CarnahanStarling, alpha, beta),
        2 => Fluid::peng_robinson(0.344, alpha, beta),
        3 => Fluid::from_formula(LATTICE_GAS, alpha, beta),
        4 => Fluid::from_formula(REDLICH_KWONG, alpha, beta),
        _ => Fluid::new(Model::Fermi, 0.0, beta),
    };
    let critical = with_alpha(beta)?.phases().critical;
    with_alpha(beta * coldness / critical.map_or(1.0, |point| point.temperature_ratio))
}

/// β, N and T/Tc are even in their logarithms.
fn slowest_of_sample() -> Result<(f64, Case, Wait), Error> {
    let waits = prop_oneof![
        Just(Wait::Path(Along::Temperature)),
        Just(Wait::Path(Along::Volume)),
        (-2.0..2.0).prop_map(Wait::Energy),
    ];
    let draws = (0..6usize, -9.0..-0.005, -1.3..1.3, -2.0..3.0, waits);
    let mut seeded = TestRunner::deterministic();
    let mut timed = Vec::new();
    for _ in 0..SAMPLE {
        let draw = draws.new_tree(&mut seeded).expect("nothing is filtered");
        let (kind, beta, coldness, n, wait) = draw.current();
        let [beta, coldness, n] = [beta, coldness, n].map(|exponent| 10f64.powf(exponent));
        let case = Case::new(fluid(kind, beta, coldness)?, n)?;
        let started = Instant::now();
        if let Err(error) = wait.on(&case) {
            eprintln!("{wait:?} of {case} failed: {error}");
            // An earlier commit may give up on a case, and the user has waited for that too.
            if !is_asked_for("earlier") {
                return Err(error);
            }
        }
        timed.push((started.elapsed().as_secs_f64(), case, wait));
    }
    timed.sort_by(|a, b| b.0.total_cmp(&a.0));
    Ok(timed[0])
}

fn main() -> Result<(), Error> {
    let heating = Wait::Path(Along::Temperature);
    #[rustfmt::skip]
    let named = [
        ("The default case's caloric curve", Fluid::new(Model::VanDerWaals, 0.2341, 0.0595)?, 0.9, heating),
        ("The Fermi gas's caloric curve at β = 2e-5, N = 1", Fluid::new(Model::Fermi, 0.0, 2e-5)?, 1.0, heating),
        ("`solve --energy 0.9`, at α = β = 1e-7 and N = 0.8", Fluid::new(Model::VanDerWaals, 1e-7, 1e-7)?, 0.8, Wait::Energy(0.9)),
        ("The same with the formula f = −ln(1 − y) − t²y", Fluid::from_formula("-ln(1-y)-t*t*y", 1e-7, 1e-7)?, 0.8, Wait::Energy(0.9)),
        ("A lattice gas's caloric curve at β = 8e-8", Fluid::from_formula(LATTICE_GAS, 5.09196e-8, 8.04796e-8)?, 2.91952, heating),
    ];
    for (name, fluid, n, wait) in named {
        let case = Case::new(fluid, n)?;
        wait.on(&case)?;
        let seconds = timing::median_seconds(|| wait.on(black_box(&case)));
        println!("{seconds}\t{name}");
    }
    if is_asked_for("named") {
        return Ok(());
    }
    let (seconds, case, wait) = slowest_of_sample()?;
    println!("{seconds}\tThe slowest of {SAMPLE} seeded paths and energies");
    eprintln!("The slowest was {wait:?} of {case}.");
    Ok(())
}
