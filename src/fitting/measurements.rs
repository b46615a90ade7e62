//! A table of measurements, as its user has it.

use crate::error::Error;
use crate::text::choice::{pick, same_name};
use crate::text::units::Dimension;

pub const MOST_ROWS: usize = 100_000;

/// What a column holds.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Radius,
    ColumnDensity,
    Signal,
    Density,
    CircularSpeed,
    Error,
    BackgroundSpeed,
    /// SPARC's speeds of the gas, and of the disc and the bulge at a mass-to-light ratio of 1.
    Gas,
    Disc,
    Bulge,
    Eta,
    Xi,
}

impl Role {
    #[rustfmt::skip]
    pub const ALL: [Self; 12] = [
        Self::Radius, Self::ColumnDensity, Self::Signal, Self::Density, Self::CircularSpeed,
        Self::Error, Self::BackgroundSpeed, Self::Gas, Self::Disc, Self::Bulge, Self::Eta, Self::Xi,
    ];

    /// Its own name comes first.
    pub fn names(self) -> &'static [&'static str] {
        match self {
            Self::Radius => &["radius", "r", "Rad"],
            Self::ColumnDensity => &["column_density", "surface_density"],
            Self::Signal => &["signal", "extinction", "A_V"],
            Self::Density => &["density"],
            Self::CircularSpeed => &["circular_speed", "Vobs", "v_c"],
            Self::Error => &["error", "errV", "e_Vobs", "err", "uncertainty"],
            Self::BackgroundSpeed => &["background_speed"],
            Self::Gas => &["Vgas"],
            Self::Disc => &["Vdisk"],
            Self::Bulge => &["Vbul"],
            Self::Eta => &["eta", "η"],
            Self::Xi => &["xi", "ξ"],
        }
    }

    pub fn name(self) -> &'static str {
        self.names()[0]
    }

    pub fn is_called(self, name: &str) -> bool {
        self.names().iter().any(|known| same_name(name, known))
    }

    pub fn is_measured(self) -> bool {
        use Role::*;
        matches!(self, ColumnDensity | Signal | Density | CircularSpeed | Xi)
    }

    pub fn is_of_baryons(self) -> bool {
        matches!(
            self,
            Self::BackgroundSpeed | Self::Gas | Self::Disc | Self::Bulge
        )
    }

    /// `None` if its unit is only a label. An error has that of what was measured.
    pub fn dimension(self) -> Option<Dimension> {
        match self {
            Self::Radius => Some(Dimension::Separation),
            Self::ColumnDensity => Some(Dimension::ColumnDensity),
            Self::Density => Some(Dimension::Density),
            Self::CircularSpeed => Some(Dimension::Speed),
            _ => self.is_of_baryons().then_some(Dimension::Speed),
        }
    }
}

#[derive(Clone, Debug)]
pub struct Column {
    pub role: Role,
    /// As its table calls it.
    pub name: String,
    pub unit: String,
    /// NaN stands for an empty cell.
    pub values: Vec<f64>,
}

impl PartialEq for Column {
    fn eq(&self, other: &Self) -> bool {
        let bits = |own: &f64| own.to_bits();
        (self.role, &self.unit) == (other.role, &other.unit)
            && (self.values.iter().map(bits)).eq(other.values.iter().map(bits))
    }
}

/// A table of what was measured at each radius of a cloud or a galaxy.
#[derive(Clone, Debug, PartialEq)]
pub struct Measurements {
    pub(crate) columns: Vec<Column>,
    /// What was assumed in reading it.
    pub(crate) remarks: Vec<String>,
}

// No part of it is unequal to itself. With this, two handles to one table are compared at once.
impl Eq for Measurements {}

impl Measurements {
    /// Each column has its name, its unit and its values, such as `("radius", "arcsec", &radii)`.
    ///
    /// There must be a `radius`, and one of `column_density`, `signal`, `density` and `circular_speed`.
    /// There may be an `error`, and a `background_speed`. A row with a NaN is left out.
    pub fn new<'a>(
        columns: impl IntoIterator<Item = (&'a str, &'a str, &'a [f64])>,
    ) -> Result<Self, Error> {
        let column = |(name, unit, values): (&str, &str, &[f64])| {
            Ok(Column {
                role: pick("column", name, Role::ALL, |role| {
                    role.names().iter().copied()
                })?,
                name: name.into(),
                unit: unit.trim().into(),
                values: values.into(),
            })
        };
        let columns: Vec<Column> = columns
            .into_iter()
            .map(column)
            .collect::<Result<_, Error>>()?;
        for (index, own) in columns.iter().enumerate() {
            let [name, first] = [own, &columns[0]].map(|each| each.role.name());
            let [rows, of_first] = [own, &columns[0]].map(|each| each.values.len());
            if columns[..index].iter().any(|other| other.role == own.role) {
                return Err(Error::Input(format!("the column {name} is given twice")));
            } else if rows != of_first {
                return Err(Error::Input(format!(
                    "{name} has {rows} values, but {first} has {of_first}"
                )));
            } else if rows > MOST_ROWS {
                return Err(too_long());
            }
        }
        Ok(Self {
            columns,
            remarks: Vec::new(),
        })
    }

    pub(crate) fn column(&self, role: Role) -> Option<&Column> {
        self.columns.iter().find(|own| own.role == role)
    }

    /// Whether it has ξ against η.
    pub(crate) fn is_pure(&self) -> bool {
        self.axes().is_ok_and(|[_, own]| own.role == Role::Xi)
    }

    pub(crate) fn has_baryons(&self) -> bool {
        self.columns.iter().any(|own| own.role.is_of_baryons())
    }

    /// The columns of the radius and of what was measured.
    pub(crate) fn axes(&self) -> Result<[&Column; 2], Error> {
        if let Some((eta, xi)) = self.column(Role::Eta).zip(self.column(Role::Xi)) {
            return Ok([eta, xi]);
        }
        let is_real = |own: &&Column| own.role.is_measured() && own.role != Role::Xi;
        let measured = Vec::from_iter(self.columns.iter().filter(is_real));
        Err(Error::Input(
            match (self.column(Role::Radius), &measured[..]) {
                (Some(radius), [measured]) => return Ok([radius, measured]),
                (_, [first, second, ..]) => format!(
                    "the table has both {} and {}, and only one can be fitted. Name just that one with --columns",
                    first.role.name(),
                    second.role.name()
                ),
                _ => format!("the table lacks a column. {NEEDED}"),
            },
        ))
    }
}

pub const NEEDED: &str = "A fit needs a radius, and one of column_density, signal, density and circular_speed. A signal is anything that is proportional to the column density, such as an extinction";

pub fn too_long() -> Error {
    Error::Input(format!(
        "a table of measurements may have at most {MOST_ROWS} rows"
    ))
}
