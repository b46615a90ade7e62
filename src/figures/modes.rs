//! The shapes of an equilibrium's radial oscillations.

use std::str::FromStr;

use super::figure::{Figure, GAP, Ink, Series, Stroke, Viewport};
use super::profiles::{cursor_radius, interface_rule, radii, radius_axis, window};
use crate::error::Error;
use crate::schemes::solve::Solution;
use crate::sphere::oscillation::{Mode, Spectrum};
use crate::stated::quantity::Quantity;
use crate::stated::units::Units;
use crate::text::choice::pick;
use crate::text::number::brief;

/// What can be plotted against the radius.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Plotted {
    Profile(Quantity),
    Modes,
}

impl Default for Plotted {
    fn default() -> Self {
        Self::Profile(Quantity::Density)
    }
}

impl Plotted {
    pub fn all() -> Vec<Self> {
        let profiles = Quantity::against_radius().into_iter().map(Self::Profile);
        let observed = Quantity::observed();
        // The chart of the circular speed has it as one of its shares.
        let observed = observed
            .filter(|&own| own != Quantity::BackgroundSpeed)
            .map(Self::Profile);
        profiles.chain([Self::Modes]).chain(observed).collect()
    }

    /// The name in output, then the word.
    pub fn names(self) -> [&'static str; 2] {
        match self {
            Self::Profile(quantity) => quantity.names(),
            Self::Modes => ["modes", "oscillations"],
        }
    }

    /// For a chart that can show only what the schemes solve for.
    pub fn quantity(self) -> Quantity {
        match self {
            Self::Profile(quantity) if !quantity.is_observed() => quantity,
            _ => Quantity::Density,
        }
    }
}

impl FromStr for Plotted {
    type Err = Error;

    fn from_str(name: &str) -> Result<Self, Error> {
        pick("quantity", name, Self::all(), |plotted| plotted.names())
    }
}

/// An unstable mode is dotted, as an unstable curve is.
pub fn figure(
    solution: &Solution,
    chosen: usize,
    spectrum: &Spectrum,
    units: Units,
    viewport: &Viewport,
) -> Figure {
    let equilibrium = &solution.equilibria[chosen];
    let radius = units.of(Quantity::Radius);
    let frequency = units.of(Quantity::SquaredFrequency);
    let whole = radii(equilibrium, viewport);
    let window = window(whole, &units, viewport);
    let series = |(index, mode): (usize, &Mode)| {
        let zones: Vec<Vec<[f64; 2]>> = (mode.shape.iter())
            .map(|zone| {
                zone.iter()
                    .map(|[eta, height]| [eta * radius.factor, *height])
                    .collect()
            })
            .collect();
        let stroke = if mode.squared_frequency < 0.0 {
            Stroke::Dotted
        } else {
            Stroke::Solid
        };
        let label = frequency.reading(mode.squared_frequency, 4);
        Series {
            tag: char::from_digit(index as u32 + 1, 36),
            ..Series::new(label, Ink::Colour(index), stroke, zones.join(&GAP))
        }
    };
    let mut figure = Figure::new(
        format!("modes of #{}", chosen + 1),
        radius_axis(window, &units),
        "η√ξ δη",
        viewport.log_y == Some(true),
        spectrum.modes.iter().enumerate().map(series).collect(),
    );
    figure.heading = format!("{}: {}", figure.title, figure.y.label);
    figure.remark = spectrum
        .empty_modes()
        .map(|modes| format!("next to no mass moves in {modes}"));
    figure.rules.extend(interface_rule(equilibrium, &units));
    if viewport.shows_cursor {
        let eta = cursor_radius(whole, viewport);
        let heights: Vec<f64> = spectrum
            .modes
            .iter()
            .map(|mode| mode.height_at(eta))
            .collect();
        let listed: Vec<String> = heights.iter().map(|&height| brief(height, 3)).collect();
        figure.cursor = Some([eta * radius.factor, heights[0]]);
        figure.reading = vec![radius.reading(eta, 10), listed.join(", ")];
    }
    figure
}
