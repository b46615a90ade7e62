//! Every equilibrium of a mass and a radius, at any temperature, that has a given density at its wall.
//!
//! That is how the isothermal Jeans model joins the core of a halo to its outskirts.

use super::fixed::{self, Condition};
use super::listing::Shortfall;
use super::path::{Along, Path, TOUCHING};
use super::point::PathNode;
use super::segment::{Segment, cut_where};
use super::snapshot::Snapshot;
use crate::error::{Error, Failure};
use crate::fluid::Fluid;
use crate::numerics::roots::{Known, find_root};
use crate::schemes::observer::Observer;
use crate::schemes::options::Options;
use crate::schemes::solve::Solution;
use crate::sphere::case::Case;
use crate::sphere::equilibrium::Kind;
use crate::sphere::response::Response;
use crate::sphere::whole::{Fixed, WholeSphere};
use crate::text::bound::Bound;

/// `wanted` is over the mean density.
pub fn with_wall_density(
    case: &Case,
    wanted: f64,
    options: &Options,
    observer: &dyn Observer,
) -> Result<Solution, Error> {
    let path = Path::new(case, Along::Temperature)?;
    let mut reached = f64::NAN;
    // Past all landmarks, heat only evens the sphere out.
    let hot_enough = fixed::far_enough(&path, |node| {
        reached = reached.max(node.point.state.xi_wall);
        reached >= wanted
    })?;
    let bound = format!(
        "at most {} of the mean density, where {}",
        Bound::Most.text(reached),
        path.reach.cause
    );
    let hottest = hot_enough.ok_or_else(|| Error::out_of_range("wall density", wanted, bound))?;
    let condition = WallDensity(wanted);
    let range = [condition.coldest(&path, hottest)?, hottest];
    fixed::solve(&condition, &path, range, options, observer)
}

struct WallDensity(f64);

impl WallDensity {
    /// A factor below which no equilibrium has this wall density.
    ///
    /// In the perfect gas, more mass inside makes the density fall faster. So at one temperature the
    /// thinnest centre has the densest wall, and that wall only thins as the sphere is cooled.
    fn coldest(&self, path: &Path, hottest: f64) -> Result<f64, Failure> {
        /// In the logarithm of the factor. The search for it stops at a tenth of that.
        const MARGIN: f64 = 0.01;

        let limit = path.limits[0].factor;
        if path.case.fluid != Fluid::PERFECT {
            return Ok(limit);
        }
        // It is counted from the hot end, and is negative too where the sphere has collapsed.
        let excess_after = |cooling: f64| {
            let snapshot = Snapshot::new(path, Kind::Gas, hottest * (-cooling).exp())?;
            let thinnest = snapshot
                .roots
                .first()
                .map(|root| snapshot.solve_for(path, root));
            let excess = |node: PathNode| self.excess(node.point.state.xi_wall);
            Ok::<_, Failure>(thinnest.transpose()?.map_or(-1.0, excess))
        };
        let known = |x: f64| excess_after(x).map(|value| Known { x, value });
        let mut warmer = known(0.0)?;
        for step in 1..=(hottest / limit).ln() as usize {
            let colder = known(step as f64)?;
            if colder.value < 0.0 {
                let cooling = find_root(excess_after, warmer, colder, 0.1 * MARGIN / colder.x)?;
                return Ok(limit.max(hottest * (-cooling - MARGIN).exp()));
            }
            warmer = colder;
        }
        Ok(limit)
    }

    /// It spans many decades, so this is a logarithm. A wall that underflows is thinner than any given one.
    fn excess(&self, wall_density: f64) -> f64 {
        (wall_density.max(f64::MIN_POSITIVE) / self.0).ln()
    }
}

impl Condition for WallDensity {
    const ALONG: Along = Along::Temperature;
    const NAME: &str = "wall density";
    /// A wall at the critical point has no stiffness, and any error would pass there.
    const MOST_SURPLUS: f64 = 1e-3;

    fn fixed(&self) -> Fixed {
        Fixed::WallDensity(self.0)
    }

    fn monotonic(&self, path: &Path, segments: Vec<Segment>) -> Result<Vec<Segment>, Failure> {
        cut_where(path, segments, |node| node.wall.warming.atan(), |_| {})
    }

    fn surplus(&self, sphere: &WholeSphere, _: &PathNode) -> f64 {
        self.excess(sphere.wall_density)
    }

    /// The wall gathers its error over the fall of φ, and a soft fluid magnifies it.
    fn size(&self, node: &PathNode) -> f64 {
        let state = node.point.state;
        let fall = (state.xi_centre / self.0).ln().max(state.n).max(1.0);
        fall / (node.wall.stiffness / state.xi_wall).min(1.0)
    }

    fn slope(&self, _: &Response, near: &PathNode) -> Option<f64> {
        Some(near.wall.warming)
    }

    fn cuts(&self, path: &Path, segments: &[Segment]) -> Vec<String> {
        let coldest = &path.limits[0];
        let is_on_its_way = |segment: &Segment| {
            let end = segment.nodes[0];
            let nears_it = self.excess(end.point.state.xi_wall) * end.wall.warming > 0.0;
            end.factor <= coldest.factor * (1.0 + TOUCHING) && nears_it
        };
        let note = format!(
            "The list is cut where {}: a colder equilibrium may have this wall density.",
            coldest.cause
        );
        Vec::from_iter(segments.iter().any(is_on_its_way).then_some(note))
    }

    fn shortfall(&self, segments: &[Segment]) -> Shortfall {
        let ends = segments.iter().flat_map(Segment::ends);
        let least = ends
            .map(|end| end.point.state.xi_wall)
            .filter(|&own| own > self.0)
            .fold(f64::INFINITY, f64::min);
        let note = format!(
            "No temperature gives a wall density below {} of the mean density: a colder sphere collapses before its wall gets so thin.",
            Bound::Least.text(least)
        );
        Shortfall {
            limit: Some(least),
            note,
        }
    }
}
