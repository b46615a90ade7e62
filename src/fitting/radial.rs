//! A sphere's profile in Emden's units, as polynomials that are quick to read.
//!
//! A radius x is over √(RT/(4πGρ(0))), a density over ρ(0), and a pressure over ρ(0)RT.

use std::f64::consts::PI;
use std::sync::{Arc, LazyLock};

use crate::error::Failure;
use crate::fluid::Fluid;
use crate::numerics::gauss::EIGHT;
use crate::numerics::piecewise::{Panel, Piecewise};
use crate::search::family::DENSEST_CENTRE;
use crate::search::outwards::{Extent, cut_out};
use crate::sphere::medium::Medium;
use crate::sphere::profile::Profile;

/// Of each panel, relatively. It is far below any measurement's error, and lets a derivative be taken
/// by differences.
const TOLERANCE: f64 = 1e-9;
const POINTS: usize = 12;
/// The x² of the first panel. The perfect gas's density has its nearest pole at x² = −10.7.
const FIRST: f64 = 4.0;
/// A cusp takes this many halvings, and a thin atmosphere a few dozen panels.
const MAX_HALVINGS: usize = 30;
const MAX_PANELS: usize = 400;

pub struct Radial {
    /// The density, the mean density inside, and the pressure, against x².
    table: Piecewise<3>,
    /// The x of a liquid's surface.
    pub interface: Option<f64>,
    /// The greatest x that it holds.
    pub end: f64,
}

impl Radial {
    /// The perfect gas has only this one profile, since it has no scale.
    pub fn of_perfect_gas() -> Result<Arc<Self>, Failure> {
        static EMDEN: LazyLock<Option<Arc<Radial>>> = LazyLock::new(|| {
            let widest = cut_out(
                Medium::alone(Fluid::PERFECT),
                Extent::Volume,
                0.5 * DENSEST_CENTRE,
            )
            .ok()?;
            Some(Arc::new(Radial::of(&widest.profile, widest.emden_radius)))
        });
        (EMDEN.clone())
            .ok_or_else(|| Failure::no_convergence("the perfect gas could not be integrated"))
    }

    /// Out to x = `end`.
    pub fn of(profile: &Profile, end: f64) -> Self {
        let central = profile.centre().xi;
        let of_wall = 3.0 * profile.n * central;
        let mut table = Piecewise {
            edges: vec![0.0],
            panels: Vec::new(),
        };
        for (index, zone) in profile.zones.iter().enumerate() {
            let values = |square: f64| {
                let eta = (square / of_wall).sqrt();
                let at = profile.sample_in(index, eta);
                let mean = if eta > 0.0 {
                    -at.own_gamma / eta
                } else {
                    central
                };
                [at.xi, mean, at.p].map(|own| own / central)
            };
            let last = (zone.to.powi(2) * of_wall).min(end * end);
            let first = zone.from.powi(2) * of_wall;
            let doubling =
                |&inner: &f64| (inner < last).then(|| (2.0 * inner).max(FIRST).min(last));
            for outer in std::iter::successors(Some(first), doubling).skip(1) {
                extend(&mut table, &values, outer, MAX_HALVINGS);
            }
        }
        let interface = profile.interface().map(|eta| eta * of_wall.sqrt());
        Self {
            table,
            interface: interface.filter(|&x| x < end),
            end,
        }
    }

    pub fn density(&self, x: f64) -> f64 {
        self.table.at(x * x)[0]
    }

    pub fn mean_density(&self, x: f64) -> f64 {
        self.table.at(x * x)[1]
    }

    pub fn pressure(&self, x: f64) -> f64 {
        self.table.at(x * x)[2]
    }

    /// The first radius past this one at which the polynomial changes.
    pub fn edge_after(&self, x: f64) -> f64 {
        let edges = &self.table.edges;
        let next = edges.get(edges.partition_point(|edge| edge.sqrt() <= x));
        next.map_or(f64::INFINITY, |edge| edge.sqrt())
    }

    /// The density summed along the line that passes the centre at this distance, inside this wall.
    pub fn column(&self, distance: f64, wall: f64) -> f64 {
        let Piecewise { edges, panels } = &self.table;
        let (nearest, furthest) = (distance * distance, wall * wall);
        let first = edges[1..].partition_point(|&edge| edge <= nearest);
        let (mut half, mut depth) = (0.0, 0.0);
        for (panel, ends) in panels.iter().zip(edges.windows(2)).skip(first) {
            if nearest.max(ends[0]) >= furthest {
                break;
            }
            let deeper = (ends[1].min(furthest) - nearest).sqrt();
            let nodes = EIGHT.array_over(depth, deeper);
            let densities = panel.first_at(nodes.map(|(depth, _)| nearest + depth * depth));
            let terms = nodes.iter().zip(densities);
            half += terms.map(|((_, weight), own)| weight * own).sum::<f64>();
            depth = deeper;
        }
        2.0 * half
    }
}

/// Adds the panels from the table's last edge to `outer`.
fn extend(
    table: &mut Piecewise<3>,
    values: &impl Fn(f64) -> [f64; 3],
    outer: f64,
    halvings: usize,
) {
    /// Of the mean density inside. A thinner atmosphere needs no digits of its own.
    const THINNEST: f64 = 1e-8;

    let inner = table.edges[table.edges.len() - 1];
    // Chebyshev's points leave out the ends, where the error is greatest.
    let points: [f64; POINTS] = std::array::from_fn(|k| {
        let angle = PI * (k as f64 + 0.5) / POINTS as f64;
        inner + 0.5 * (outer - inner) * (1.0 - angle.cos())
    });
    let panel = Panel::through(&points, &points.map(values));
    let [at_inner, at_outer] = [inner, outer].map(values);
    let misfit = |edge, at: [f64; 3]| (panel.at(edge)[0] - at[0]).abs();
    let allowed = TOLERANCE * (at_inner[0] + THINNEST * at_inner[1]);
    let is_rough = misfit(inner, at_inner).max(misfit(outer, at_outer)) > allowed;
    // Between edges that are all but equal, the points would coincide.
    let has_room = outer - inner > TOLERANCE * outer;
    if is_rough && has_room && halvings > 0 && table.panels.len() < MAX_PANELS {
        extend(table, values, 0.5 * (inner + outer), halvings - 1);
        return extend(table, values, outer, halvings - 1);
    }
    table.edges.push(outer);
    table.panels.push(if has_room {
        panel
    } else {
        Panel::through(&[inner], &[at_inner])
    });
}
