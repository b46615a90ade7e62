//! The published values of how the perfect gas answers heat, pressure and a push.

use super::check::Check;
use crate::error::Error;
use crate::fluid::Fluid;
use crate::schemes::options::Options;
use crate::schemes::solve::solve;
use crate::sphere::case::Case;
use crate::thermodynamics::curves::{PathCurves, curves_along};
use crate::thermodynamics::path::Along;
use crate::thermodynamics::point::PathPoint;

pub fn perfect_gas(along: Along) -> Result<PathCurves, Error> {
    curves_along(&Case::new(Fluid::PERFECT, 1.0)?, along, None, None)
}

fn contrast(at: &PathPoint) -> f64 {
    at.state.xi_centre / at.state.xi_wall
}

fn frequencies(n: f64) -> Result<Vec<f64>, Error> {
    let solution = solve(&Case::new(Fluid::PERFECT, n)?, &Options::default())?;
    Ok(solution
        .equilibria
        .first()
        .and_then(|found| found.squared_frequencies())
        .unwrap_or_default())
}

/// The caloric curve's first turn, where the heat capacity is zero. The digits are Katz and
/// Okamoto's (astro-ph/0004179).
pub fn antonov(caloric: &PathCurves) -> Vec<Check> {
    let turn = caloric.turns.first().copied();
    vec![
        Check::new(
            "Antonov: least energy/N",
            "-0.335",
            turn.map(|at| at.total_energy),
        ),
        Check::new("Antonov: N there", "2.03", turn.map(|at| at.case.n)),
        Check::new(
            "Antonov: xi(0)/xi(1) there",
            "709",
            turn.as_ref().map(contrast),
        ),
    ]
}

/// Its first fold, where the heat capacity is infinite (Semelin et al., astro-ph/9908073).
pub fn emden(caloric: &PathCurves) -> Result<Vec<Check>, Error> {
    let fold = caloric.folds.first().copied();
    let lowest = fold.map(|at| frequencies(at.case.n)).transpose()?;
    Ok(vec![
        Check::new(
            "Emden: N with infinite heat capacity",
            "2.517551",
            fold.map(|at| at.case.n),
        ),
        Check::new(
            "Emden: xi(0)/xi(1) there",
            "32.1",
            fold.as_ref().map(contrast),
        ),
        Check::new(
            "Emden: lowest squared frequency there",
            "0.000000",
            lowest.and_then(|all| all.first().copied()),
        ),
    ])
}

/// The first turn of the pressure (de Vega and Sánchez, astro-ph/0505561).
pub fn bonnor_ebert() -> Result<Vec<Check>, Error> {
    let turn = perfect_gas(Along::Volume)?.turns.first().copied();
    Ok(vec![
        Check::new(
            "Bonnor and Ebert: N with no bulk modulus",
            "2.4345",
            turn.map(|at| at.case.n),
        ),
        Check::new(
            "Bonnor and Ebert: xi(0)/xi(1) there",
            "14.04",
            turn.as_ref().map(contrast),
        ),
    ])
}

/// Without gravity the modes are those of sound in a sphere: ω = k, with tan k = k.
pub fn sound() -> Result<Vec<Check>, Error> {
    let squares = frequencies(0.0)?;
    let check = |(index, printed): (usize, &'static str)| {
        Check::new(
            format!("sound in a sphere: frequency {}", index + 1),
            printed,
            squares.get(index).map(|square| square.sqrt()),
        )
    };
    Ok(["4.493409", "7.725252", "10.904122"]
        .into_iter()
        .enumerate()
        .map(check)
        .collect())
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::literature::presets::Preset;

    #[test]
    fn the_presets_lie_on_the_first_turns() {
        for (name, along) in [
            ("antonov", Along::Temperature),
            ("bonnor-ebert", Along::Volume),
        ] {
            let turn = perfect_gas(along).unwrap().turns[0];
            assert!(
                (Preset::named(name).unwrap().case().unwrap().n - turn.case.n).abs() < 1e-10,
                "{name}"
            );
        }
    }
}
