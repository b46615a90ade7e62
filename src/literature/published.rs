//! The published values, each recomputed.

use super::check::{Check, Role};
use super::presets::UNROUNDED_BETA;
use super::responses;
use crate::diagrams::curves::{Curves, curves};
use crate::error::{Error, Failure};
use crate::fluid::gas::Gas;
use crate::fluid::{Fluid, Model, PhasePair, Substance};
use crate::numerics::roots::{Known, find_root};
use crate::schemes::options::Options;
use crate::schemes::solve::{Solution, solve};
use crate::sphere::case::Case;
use crate::sphere::equilibrium::Equilibrium;
use crate::stated::physical::Physical;
use crate::thermodynamics::path::Along;

const PRINTED_BETA: f64 = 0.0595;

pub fn verify() -> Result<Vec<Check>, Error> {
    let caloric = responses::perfect_gas(Along::Temperature)?;
    Ok([
        condensation(UNROUNDED_BETA)?,
        weightless(UNROUNDED_BETA)?,
        strong_gravity()?,
        perfect_gas()?,
        responses::antonov(&caloric),
        other_authors()?,
        real_gases()?
            .into_iter()
            .map(|check| check.with_role(Role::Inputs))
            .collect(),
        responses::emden(&caloric)?,
        responses::bonnor_ebert()?,
        responses::sound()?,
    ]
    .concat())
}

fn van_der_waals(alpha: f64, beta: f64) -> Result<Fluid, Error> {
    Fluid::new(Model::VanDerWaals, alpha, beta)
}

fn solved(fluid: Fluid, n: f64) -> Result<Solution, Error> {
    solve(&Case::new(fluid, n)?, &Options::default())
}

fn densest(fluid: Fluid, n: f64) -> Result<Equilibrium, Error> {
    solved(fluid, n)?
        .equilibria
        .pop()
        .ok_or_else(|| Failure::no_convergence("a published equilibrium was not found").into())
}

fn saturation(alpha: f64, beta: f64) -> Result<PhasePair, Error> {
    van_der_waals(alpha, beta)?
        .phases()
        .saturation
        .ok_or_else(|| Failure::no_convergence("a published saturation was not found").into())
}

fn root(
    mut function: impl FnMut(f64) -> Result<f64, Error>,
    from: f64,
    to: f64,
) -> Result<f64, Error> {
    let from = Known {
        x: from,
        value: function(from)?,
    };
    let to = Known {
        x: to,
        value: function(to)?,
    };
    find_root(function, from, to, 1e-10)
}

fn condensation(beta: f64) -> Result<Vec<Check>, Error> {
    let fluid = van_der_waals(0.2341, beta)?;
    let Curves {
        n_g, n_m, folds, ..
    } = curves(&fluid, 1.0)?;
    let at_spinodal = n_m.map(|n| solved(fluid, n)).transpose()?;
    let at_saturation = n_g.map(|n| densest(fluid, n)).transpose()?;
    Ok(vec![
        Check::new(
            "alpha 0.2341: xi_gas",
            "1.868",
            saturation(0.2341, beta)?.gas.xi,
        ),
        Check::new("alpha 0.2341: N_G", "0.845", n_g),
        Check::new("alpha 0.2341: N_M", "0.993", n_m),
        Check::new(
            "alpha 0.2341: supersaturated core at N_M",
            "0.31",
            at_spinodal.and_then(|found| found.equilibria.first()?.eta_metastable),
        ),
        Check::new(
            "alpha 0.2341: least N with a liquid core",
            "0.6662",
            folds.first().map(|fold| fold.n),
        ),
        Check::new(
            "alpha 0.2341: eta* at that N",
            "0.2167",
            folds.first().and_then(|fold| fold.eta_interface),
        )
        .known_to_be(
            "0.21637",
            "N is flat there: moving eta* by 3e-4 changes it by less than 1e-6",
        ),
        Check::new(
            "alpha 0.2341: eta* at N = 0.9",
            "0.3379",
            densest(fluid, 0.9)?.eta_interface,
        ),
        Check::new(
            "alpha 0.2341: outer eta* at N_G",
            "0.3262",
            at_saturation.and_then(|found| found.eta_interface),
        ),
    ])
}

fn weightless(beta: f64) -> Result<Vec<Check>, Error> {
    let limit = root(
        |alpha| Ok(saturation(alpha, beta)?.gas.xi - 1.0),
        0.25,
        0.29,
    )?;
    let implied = root(
        |beta| Ok(saturation(0.2671972, beta)?.gas.xi - 1.0),
        0.058,
        0.061,
    )?;
    let at_rest = solved(van_der_waals(0.27, beta)?, 0.0)?;
    let pair = saturation(0.27, PRINTED_BETA)?;
    Ok(vec![
        Check::new("alpha at which xi_gas = 1", "0.2671972", limit)
            .roughly(
                0.5e-6 / beta,
                "beta is inferred from this value, to five digits",
            )
            .with_role(Role::Beta),
        Check::new("beta implied by that alpha", "0.0595", implied).with_role(Role::Beta),
        Check::new(
            "alpha 0.27: eta* at N = 0",
            "0.1652",
            at_rest
                .equilibria
                .last()
                .and_then(|found| found.eta_interface),
        ),
        Check::new("alpha 0.27, beta 0.0595: xi_gas", "0.955", pair.gas.xi),
        Check::new(
            "alpha 0.27, beta 0.0595: xi_liquid",
            "11.514",
            pair.liquid.xi,
        ),
        Check::new(
            "alpha 0.27: eta* with the gas inside",
            "0.9999",
            at_rest.gas_inside.and_then(|found| found.eta_interface),
        )
        .known_to_be("0.9985", "the paper's own formula gives the computed value"),
    ])
}

fn strong_gravity() -> Result<Vec<Check>, Error> {
    const ASYMPTOTE: &str = "a limit for large N, met within 1 %";
    let fluid = van_der_waals(0.2341, PRINTED_BETA)?;
    let heavy = densest(fluid, 375.0)?;
    Ok(vec![
        Check::new(
            "beta 0.0595: eta* at N = 3",
            "0.42",
            densest(fluid, 3.0)?.eta_interface,
        ),
        Check::new(
            "beta 0.0595: xi(0) at N = 375, against 1/beta",
            "16.807",
            heavy.centre.xi,
        )
        .roughly(0.01, ASYMPTOTE),
        Check::new(
            "beta 0.0595: eta* at N = 375, against beta^(1/3)",
            "0.3904",
            heavy.eta_interface,
        )
        .roughly(0.01, ASYMPTOTE),
    ])
}

fn perfect_gas() -> Result<Vec<Check>, Error> {
    let folds = curves(&Fluid::PERFECT, 3.0)?.folds;
    let count = |n| solved(Fluid::PERFECT, n).map(|found| found.equilibria.len() as f64);
    Ok(vec![
        Check::new(
            "perfect gas: greatest N",
            "2.5175",
            folds.first().map(|fold| fold.n),
        ),
        Check::new(
            "perfect gas: second fold",
            "1.84",
            folds.get(1).map(|fold| fold.n),
        ),
        Check::new("perfect gas: equilibria at N = 1.85", "3", count(1.85)?),
        Check::new("perfect gas: equilibria at N = 2.5", "2", count(2.5)?),
    ])
}

fn other_authors() -> Result<Vec<Check>, Error> {
    const NOT_UNIQUE: &str =
        "the paper found only the thinnest; the densest is likely Aronson and Hansen's steep curve";
    let hard_spheres = curves(&Fluid::new(Model::CarnahanStarling, 0.0, 1e-7)?, 3.0)?;
    let neutrons = van_der_waals(0.0, 0.0012)?;
    let mut checks = vec![
        Check::new(
            "Stahl et al.: least N with several equilibria",
            "0.15",
            hard_spheres
                .folds
                .iter()
                .map(|fold| fold.n)
                .reduce(f64::min),
        )
        .known_to_be("0.13219", "printed only as an approximate threshold"),
    ];
    for n in [1.588, 1.597] {
        let count = solved(neutrons, n)?.equilibria.len() as f64;
        checks.push(
            Check::new(
                format!("Aronson and Hansen: equilibria at N = {n}"),
                "1",
                count,
            )
            .known_to_be("3", NOT_UNIQUE),
        );
    }
    Ok(checks)
}

fn real_gases() -> Result<Vec<Check>, Error> {
    const ROUNDED: &str = "the printed temperatures and densities are rounded, so within 2 %";
    let states = [
        ("helium", 10.0, 10.0, "0.1053"),
        ("helium", 10.0, 4.5, "0.2341"),
        ("SO2", 67.6, 820.0, "0.1053"),
        ("SO2", 67.6, 369.0, "0.2341"),
    ];
    let mut checks = Vec::new();
    for (name, density, temperature, alpha) in states {
        let fluid = Physical {
            gas: Gas::named(name)?,
            temperature,
            density,
        }
        .fluid(Substance::VAN_DER_WAALS)?;
        checks.push(
            Check::new(
                format!("{name}, {density} kg/m3, {temperature} K: alpha"),
                alpha,
                fluid.alpha,
            )
            .roughly(0.02, ROUNDED),
        );
        if alpha == "0.2341" {
            checks.push(
                Check::new(
                    format!("{name}, {density} kg/m3: beta"),
                    "0.0595",
                    fluid.beta,
                )
                .roughly(0.02, ROUNDED),
            );
        }
    }
    Ok(checks)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::literature::check::Verdict;

    #[test]
    fn the_printed_beta_does_not_give_the_printed_values() {
        let mismatches = |beta| {
            let checks = [condensation(beta).unwrap(), weightless(beta).unwrap()].concat();
            checks
                .iter()
                .filter(|check| check.verdict == Verdict::Mismatch)
                .count()
        };
        assert_eq!(mismatches(UNROUNDED_BETA), 0);
        assert!(mismatches(PRINTED_BETA) >= 7);
    }
}
