//! The temperatures that a phase diagram spans.

use super::slice::{Slice, heated};
use crate::error::Error;
use crate::fluid::{COLDEST, Fluid};
use crate::numerics::filled_in;
use crate::sphere::medium::Medium;
use crate::text::bound::Bound;
use crate::text::number::brief;

/// The probes are at the fluid's natural temperature times 2 to these powers: from just above the
/// coldest that is accepted, to where the attraction is a thousandth of what it was.
const PROBES: std::ops::RangeInclusive<i32> = -4..=10;
/// What is shown in any case, over the natural temperature.
const USUAL: [f64; 2] = [0.8, 1.1];
/// The room around the fluid's own temperature, as a factor.
const MARGIN: f64 = 1.1;
/// They leave a change between two probes known to within a factor of 1.09.
const HALVINGS: usize = 3;
/// In either direction, over the fluid's own temperature. No state of a real gas lies further.
const FURTHEST: f64 = 1e12;

/// Over the fluid's own: its critical temperature, or the one at which a Fermi gas has β = 1.
fn natural_temperature(fluid: Fluid) -> f64 {
    match fluid.coldness() {
        coldness if coldness > 0.0 => coldness,
        _ if fluid.model().is_degenerate() && fluid.beta > 0.0 => fluid.beta.cbrt().powi(2),
        _ => 1.0,
    }
}

/// It holds the fluid's own temperature, and each at which a transition appears or vanishes, or the state
/// without gravity changes its kind.
fn usual(medium: Medium, max_n: f64) -> Result<[f64; 2], Error> {
    let natural = natural_temperature(medium.fluid);
    let mut telling = vec![MARGIN.recip(), MARGIN];
    telling.extend(USUAL.map(|factor| factor * natural));
    // Tc itself is the slowest temperature of all, so the probes are a little off it.
    let probes = PROBES.map(|power| MARGIN * natural * f64::from(power).exp2());
    let mut slices = Vec::new();
    let accepted = Vec::from_iter(probes.filter(|&each| heated(medium, each).is_ok()));
    // A formula may be accepted at none of them, but the fluid itself is.
    for &temperature in if accepted.is_empty() {
        &[1.0][..]
    } else {
        &accepted
    } {
        slices.push(Slice::at(medium, temperature, max_n)?);
    }
    let character = |own: &Slice| {
        (
            own.has_transition(),
            own.bands.first().map(|band| band.kind),
        )
    };
    let filled = filled_in(
        &slices,
        1 << HALVINGS,
        |a, b| if character(a) == character(b) { 1 } else { 2 },
        |[a, b], _| Slice::at(medium, (a.temperature * b.temperature).sqrt(), max_n),
    )?;
    for pair in filled
        .windows(2)
        .filter(|pair| character(&pair[0]) != character(&pair[1]))
    {
        telling.extend([pair[0].temperature / MARGIN, pair[1].temperature * MARGIN]);
    }
    telling.retain(|&each| heated(medium, each).is_ok());
    let least = telling.iter().copied().fold(1.0, f64::min);
    Ok([least, telling.into_iter().fold(1.0, f64::max)])
}

fn check(name: &str, medium: Medium, temperature: f64) -> Result<(), Error> {
    let coldest = (COLDEST * medium.fluid.coldness()).max(FURTHEST.recip());
    if !(coldest..=FURTHEST).contains(&temperature) {
        let bound = format!(
            "from {} to {}",
            Bound::Least.text(coldest),
            brief(FURTHEST, 4)
        );
        return Err(Error::out_of_range(name, temperature, bound));
    }
    let at_end = |error| Error::Input(format!("with {name} = {}, {error}", brief(temperature, 8)));
    heated(medium, temperature).map(drop).map_err(at_end)
}

/// The given ends, or else the usual ones.
pub fn of(medium: Medium, max_n: f64, given: [Option<f64>; 2]) -> Result<[f64; 2], Error> {
    for (name, end) in ["from", "to"].into_iter().zip(given) {
        end.map_or(Ok(()), |end| check(name, medium, end))?;
    }
    let [from, to] = match given {
        [Some(from), Some(to)] => [from, to],
        [from, to] => {
            let usual = usual(medium, max_n)?;
            [from.unwrap_or(usual[0]), to.unwrap_or(usual[1])]
        }
    };
    match (from < to, given) {
        (true, _) => Ok([from, to]),
        (false, [_, None]) => Err(Error::out_of_range(
            "from",
            from,
            format!("less than {}, unless to is given", Bound::Most.text(to)),
        )),
        (false, _) => Err(Error::out_of_range(
            "to",
            to,
            format!("more than from, which is {}", brief(from, 8)),
        )),
    }
}
