//! The greatest mass that a pressure can hold before the fluid collapses or condenses.

use crate::error::Error;
use crate::search::free_wall::FreeFamilies;
use crate::search::memory::Memories;
use crate::search::survey::{Interest, Survey};
use crate::sphere::case::Case;

/// Where the thinnest branch under this pressure ends, over the case's mass. `None` if that branch
/// goes on to every accepted N, as a liquid's does. The pressure is over the case's ρ̄RT.
pub fn critical_mass(
    case: &Case,
    pressure: f64,
    memories: &mut Memories,
) -> Result<Option<f64>, Error> {
    /// At the density of its wall, Bonnor and Ebert's greatest mass has N = 1.8.
    const PAST_GAS: f64 = 3.0;

    let mut thinnest = |medium| {
        Ok::<_, Error>(
            FreeFamilies::under(medium, pressure, memories)?
                .all
                .first()
                .copied(),
        )
    };
    let family = match thinnest(case.medium())? {
        // A gas that is too thin to be listed is a perfect one.
        Some(family) if family.has_thin_wall() => thinnest(case.medium().perfect())?,
        family => family,
    };
    let Some(family) = family.filter(|_| case.n > 0.0) else {
        return Ok(None);
    };
    for reach in [PAST_GAS, case.fluid.model().most_n()] {
        let interest = Interest::UpTo(reach * family.scale_of_n());
        let stretches = Survey::new(&family, interest, memories.of(family.medium())).stretches()?;
        if let Some([_, end]) = stretches.first().map(|first| first.ends())
            && end.edge.is_some()
        {
            return Ok(Some((end.member.n / case.n).powf(1.5)));
        }
    }
    Ok(None)
}
