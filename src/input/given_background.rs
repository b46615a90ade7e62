//! From a background as it was given to that of a case, and back.

use super::given::{Amount, GivenBackground, GivenShape};
use crate::error::Error;
use crate::sphere::background::Background;
use crate::sphere::background::shape::{MOST_SPHERES, Nested, Shape};
use crate::text::choice::same_name;
use crate::text::number::{brief, quoted};
use crate::text::quantity::number_and_unit;
use crate::text::units::Dimension;

/// What is typed for no background.
pub const NO_BACKGROUND: &str = "none";
/// The word that a fit's numbers follow, where a case is saved.
const FIT: &str = "plummers";

/// What can be typed, besides the name of a file.
pub fn names_of_shapes() -> Vec<&'static str> {
    let named = Shape::NAMED.map(|shape| shape.names()[0]);
    [&[NO_BACKGROUND], &named[..]].concat()
}

impl Amount {
    pub fn parse(name: &str, dimension: Dimension, text: &str) -> Result<Self, Error> {
        let refuse = |reason: String| Error::Input(format!("{name}: {reason}"));
        match number_and_unit(text).map_err(refuse)? {
            (value, "") => Ok(Self::Pure(value + 0.0)),
            // Unlike a sphere's, it may be nothing, and its sign is judged with its limits.
            (value @ ..=0.0, unit) => Ok(Self::InSi(
                value * dimension.parse_as(name, &format!("1 {unit}"))? + 0.0,
            )),
            _ => dimension.parse_as(name, text).map(Self::InSi),
        }
    }

    pub fn number(self) -> f64 {
        let (Self::Pure(value) | Self::InSi(value)) = self;
        value
    }
}

impl GivenShape {
    /// Any text but a name or a fit's numbers is the name of a file.
    pub fn parse(text: &str) -> Result<Self, Error> {
        if let Some(shape) = Self::without_file(text) {
            return shape;
        }
        #[cfg(feature = "cli")]
        if let path = super::folders::expand(text.trim())
            && path.is_file()
        {
            return super::background_table::read(&path);
        }
        Err(Error::Input(format!(
            "background: {} is no file, and none of {}",
            quoted(text),
            names_of_shapes().join(", ")
        )))
    }

    /// `None` if it could only be a file.
    pub fn without_file(text: &str) -> Option<Result<Self, Error>> {
        let mut named = Shape::NAMED.into_iter();
        match text.trim().split_once(' ') {
            Some((FIT, numbers)) => Some(nested(numbers).map(Self::Named).ok_or_else(|| {
                Error::Input(format!("background: the numbers after '{FIT}' are not as isosphere wrote them; give the table again"))
            })),
            _ if same_name(text, NO_BACKGROUND) => Some(Ok(Self::Absent)),
            _ => named.find(|shape| same_name(shape.names()[0], text)).map(|shape| Ok(Self::Named(shape))),
        }
    }
}

/// The text that gives a shape back. A table's is its fit, so that a saved case needs no other file.
pub fn written_shape(shape: &Shape) -> String {
    let Shape::Nested(own) = shape else {
        return shape.names()[0].into();
    };
    let numbers = [own.ratio, own.reach, own.misfit]
        .into_iter()
        .chain(own.masses);
    let words = numbers.map(|own| {
        if own == 0.0 {
            "0".into()
        } else {
            format!("{own:e}")
        }
    });
    format!("{FIT} {}", Vec::from_iter(words).join(" "))
}

fn nested(text: &str) -> Option<Shape> {
    /// Any table within the limits on a radius has a smaller one.
    const MOST_RATIO: f32 = 1e4;
    let numbers: Vec<f32> = text
        .split_whitespace()
        .map(|word| word.parse().ok())
        .collect::<Option<_>>()?;
    let (&[ratio, reach, misfit], masses) = numbers.split_first_chunk()?;
    let masses: [f32; MOST_SPHERES] = masses.try_into().ok()?;
    let is_sound = numbers.iter().all(|own| own.is_finite() && *own >= 0.0)
        && (1.0..MOST_RATIO).contains(&ratio)
        && (masses.iter().sum::<f32>() - 1.0).abs() < 1e-3;
    is_sound.then_some(Shape::Nested(Nested {
        ratio,
        masses,
        reach,
        misfit,
    }))
}

impl From<Option<Background>> for GivenBackground {
    fn from(pure: Option<Background>) -> Self {
        Self {
            shape: pure.map(|own| GivenShape::Named(own.shape)),
            mass: pure.map(|own| Amount::Pure(own.mass)),
            radius: pure.map(|own| Amount::Pure(own.radius)),
        }
    }
}

impl GivenBackground {
    pub fn is_given(&self) -> bool {
        self.shape.is_some_and(|shape| shape != GivenShape::Absent)
    }

    /// Its own values, and `lower`'s where it has none. They are in SI units if the case `is_real`.
    pub fn over(&self, lower: &Self, is_real: bool) -> Result<Option<Background>, Error> {
        let refuse = |reason: &str| Err(Error::Input(reason.into()));
        let has_amounts = self.mass.or(self.radius).is_some();
        let left_over = match lower.shape {
            Some(GivenShape::Fitted(_, amounts)) => amounts.map(Some),
            _ => [lower.mass, lower.radius],
        };
        let (shape, [mass, radius]) = match self.shape.or(lower.shape) {
            Some(GivenShape::Fitted(..))
                if self.shape.is_some() && has_amounts
                    || self.shape.is_none() && lower.mass.or(lower.radius).is_some() =>
            {
                return refuse("a table gives the background's mass and radius: leave those out");
            }
            Some(GivenShape::Fitted(shape, amounts)) if self.shape.is_some() => {
                (shape, amounts.map(Some))
            }
            Some(GivenShape::Fitted(shape, _) | GivenShape::Named(shape)) => (
                shape,
                [self.mass.or(left_over[0]), self.radius.or(left_over[1])],
            ),
            Some(GivenShape::Absent) if self.shape.is_some() || !has_amounts => return Ok(None),
            _ if has_amounts || lower.mass.or(lower.radius).is_some() => {
                return refuse("missing the background's shape: give plummer, hernquist or nfw");
            }
            _ => return Ok(None),
        };
        let value = |name: &str, dimension: Dimension, amount| match (amount, is_real) {
            (Some(Amount::InSi(value)), true) | (Some(Amount::Pure(value)), false) => Ok(value),
            (None, _) => Err(format!("missing the background {name}")),
            (Some(_), true) if matches!(shape, Shape::Nested(_)) => {
                Err("the background's table needs units, since the case is in real units".into())
            }
            (Some(Amount::Pure(value)), true) => Err(format!(
                "background {name}: '{}' needs a unit, since the case is in real units: choose from {}",
                brief(value, 15),
                dimension.choices()
            )),
            (Some(_), false) => Err(format!(
                "the background {name} must be a pure number, over the sphere's own, since the case is not in real units"
            )),
        };
        Ok(Some(Background {
            shape,
            mass: value("mass", Dimension::Mass, mass).map_err(Error::Input)?,
            radius: value("radius", Dimension::Length, radius).map_err(Error::Input)?,
        }))
    }
}
