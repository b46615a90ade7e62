//! Properties of the equilibria against N.

use std::str::FromStr;

use super::figure::{Axis, Figure, GAP, Ink, Mark, Series, Stroke, Viewport};
use super::scale::Scale;
use super::units::{Measure, Units, Variable};
use crate::diagrams::curves::{CurvePoint, Curves};
use crate::error::Error;
use crate::sphere::equilibrium::Stability;
use crate::text::choice::pick;

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Property {
    #[default]
    CentralDensity,
    WallDensity,
    Interface,
    Entropy,
    Energy,
    FreeEnergy,
}

impl Property {
    pub const ALL: [Self; 6] = [
        Self::CentralDensity,
        Self::WallDensity,
        Self::Interface,
        Self::Entropy,
        Self::Energy,
        Self::FreeEnergy,
    ];

    /// The name in output, then the words.
    pub fn names(self) -> [&'static str; 2] {
        match self {
            Self::CentralDensity => ["xi_centre", "central density"],
            Self::WallDensity => ["xi_wall", "wall density"],
            Self::Interface => ["eta_interface", "radius of the core"],
            Self::Entropy => ["entropy_correction", "entropy correction"],
            Self::Energy => ["energy", "energy"],
            Self::FreeEnergy => ["free_energy", "free energy"],
        }
    }

    fn measure(self, units: &Units) -> Measure {
        units.of(match self {
            Self::CentralDensity | Self::WallDensity => Variable::Density,
            Self::Interface => Variable::Radius,
            Self::Entropy => Variable::Entropy,
            Self::Energy | Self::FreeEnergy => Variable::Energy,
        })
    }

    pub fn symbol(self, units: &Units) -> String {
        let [centre, wall, interface] = Units { n: 1.0, ..*units }.landmark_symbols();
        [
            centre,
            wall,
            interface,
            "I_ent".into(),
            "E".into(),
            "F".into(),
        ][self as usize]
            .clone()
    }

    pub fn of(self, point: &CurvePoint, units: &Units) -> Option<f64> {
        let value = match self {
            Self::CentralDensity => point.xi_centre,
            Self::WallDensity => point.xi_wall,
            Self::Interface => {
                point.eta_interface? * f64::from(units.physical.is_none() || point.n > 0.0)
            }
            Self::Entropy => point.entropy_correction,
            Self::Energy => point.energy,
            Self::FreeEnergy => point.free_energy,
        };
        Some(
            value
                * self
                    .measure(&Units {
                        n: point.n,
                        ..*units
                    })
                    .factor,
        )
    }
}

impl FromStr for Property {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        pick("quantity", name, Self::ALL, |property| property.names())
    }
}

/// Another fluid's curves on the same chart.
pub struct Companion<'a> {
    pub curves: &'a Curves,
    pub label: String,
    pub tag: char,
    pub ink: Ink,
}

pub fn perfect_companion(curves: &Curves) -> Companion<'_> {
    Companion {
        curves,
        label: "perfect gas".into(),
        tag: 'P',
        ink: Ink::Faint,
    }
}

/// In SI units the temperature and the mean density are fixed, so N is shown as the sphere's
/// radius.
fn abscissa(n: f64, units: &Units) -> f64 {
    units.physical.map_or(n, |physical| physical.radius(n))
}

pub fn figure(
    property: Property,
    main: &Curves,
    companions: &[Companion],
    cursor: Option<&CurvePoint>,
    units: Units,
    viewport: &Viewport,
) -> Figure {
    let point = |at: &CurvePoint| {
        [
            abscissa(at.n, &units),
            property.of(at, &units).unwrap_or(f64::NAN),
        ]
    };
    let points = |curves: &Curves, stability: Option<Stability>| -> Vec<[f64; 2]> {
        let kept = |at: &CurvePoint| {
            if stability.is_none_or(|wanted| at.stability == wanted) {
                point(at)
            } else {
                GAP
            }
        };
        curves
            .curves
            .iter()
            .flat_map(|curve| curve.points.iter().map(kept).chain([GAP]))
            .collect()
    };
    // In the palettes the third colour is green and the fourth red, as stable and unstable are in
    // tables.
    let styles = [
        (Stability::Stable, Stroke::Solid),
        (Stability::Metastable, Stroke::Dashed),
        (Stability::Unstable, Stroke::Dotted),
    ];
    let own = styles
        .into_iter()
        .zip([2, 1, 3])
        .map(|((stability, stroke), ink)| {
            Series::new(
                stability.name(),
                Ink::Colour(ink),
                stroke,
                points(main, Some(stability)),
            )
        });
    let others = companions.iter().map(|other| Series {
        tag: Some(other.tag),
        // The spiral's central density runs to 1e12.
        sets_range: other.ink != Ink::Faint
            || !matches!(property, Property::CentralDensity)
            || viewport.log_y == Some(true),
        ..Series::new(
            &other.label,
            other.ink,
            if other.ink == Ink::Faint {
                Stroke::Dotted
            } else {
                Stroke::Solid
            },
            points(other.curves, None),
        )
    });
    let series: Vec<Series> = own
        .chain(others)
        .filter(|series| series.points.iter().any(|point| point[1].is_finite()))
        .collect();

    let all = || main.curves.iter().flat_map(|curve| &curve.points);
    let last = abscissa(
        if !main.fluid.resists_collapse() {
            main.max_n.min(3.0)
        } else {
            main.max_n
        },
        &units,
    );
    let log_x = viewport.log_x == Some(true);
    let x = Axis {
        label: units.physical.map_or("N", |_| "a (m)").into(),
        scale: Scale {
            low: if log_x { 1e-3 * last } else { 0.0 },
            high: last,
            log: log_x,
        },
    };
    let log_y = viewport
        .log_y
        .unwrap_or(property == Property::CentralDensity && all().any(|at| at.xi_centre > 200.0));
    let label = property
        .measure(&Units { n: 1.0, ..units })
        .label_for(&property.symbol(&units));
    let mut figure = Figure::new(property.names()[1], x, &label, log_y, series);
    figure.marks = all()
        .filter_map(|at| {
            Some(Mark {
                at: figure.plotted(point(at)),
                label: at.landmark?.name().into(),
            })
        })
        .collect();
    // Two curves can meet at a landmark, or share its value.
    figure.marks.sort_by(|a, b| a.at[0].total_cmp(&b.at[0]));
    figure.marks.dedup_by(|a, b| {
        a.label == b.label
            && a.at[0] == b.at[0]
            && (a.at[1] - b.at[1]).abs() <= 1e-9 * a.at[1].abs()
    });
    if let Some(at) = cursor.map(|at| figure.plotted(point(at))) {
        figure.cursor = Some(at);
        figure.zoom_about(viewport.zoom, at);
    }
    figure
}
