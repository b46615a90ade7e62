//! Everything that a fit can be given, can vary, or derives.

use std::ops::{Index, IndexMut};

use crate::text::choice::names;

/// In the order in which a result lists them.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Name {
    CentralDensity,
    SoundSpeed,
    Temperature,
    Radius,
    AngularRadius,
    Mass,
    EmdenRadius,
    Contrast,
    WallPressure,
    MeanDensity,
    N,
    /// What a cloud shows through its centre, before the beam and the offset.
    Peak,
    Distance,
    Conversion,
    Beam,
    Offset,
    MassToLight,
    BackgroundMass,
    BackgroundRadius,
    MolarMass,
    ParticleMass,
    Alpha,
    Beta,
}

names! {
    Name, typed as "input to fit" {
        CentralDensity: "central_density",
        SoundSpeed: "sound_speed" | "dispersion",
        Temperature: "temperature",
        Radius: "radius",
        AngularRadius: "angular_radius",
        Mass: "mass",
        EmdenRadius: "emden_radius" | "xi_max",
        Contrast: "contrast",
        WallPressure: "wall_pressure",
        MeanDensity: "density",
        N: "N",
        Peak: "peak",
        Distance: "distance",
        Conversion: "conversion",
        Beam: "beam",
        Offset: "offset",
        MassToLight: "mass_to_light",
        BackgroundMass: "background_mass",
        BackgroundRadius: "background_radius",
        MolarMass: "molar_mass",
        ParticleMass: "particle_mass",
        Alpha: "alpha",
        Beta: "beta",
    }
}

impl Name {
    #[rustfmt::skip]
    pub const ALL: [Self; 23] = [
        Self::CentralDensity, Self::SoundSpeed, Self::Temperature, Self::Radius, Self::AngularRadius,
        Self::Mass, Self::EmdenRadius, Self::Contrast, Self::WallPressure, Self::MeanDensity, Self::N,
        Self::Peak, Self::Distance, Self::Conversion, Self::Beam, Self::Offset, Self::MassToLight,
        Self::BackgroundMass, Self::BackgroundRadius, Self::MolarMass, Self::ParticleMass,
        Self::Alpha, Self::Beta,
    ];

    pub fn words(self) -> String {
        match self {
            Self::EmdenRadius => "Emden radius".into(),
            Self::MeanDensity => "mean density".into(),
            Self::N => "gravity N".into(),
            Self::MassToLight => "mass-to-light ratio".into(),
            Self::Alpha => "attraction α".into(),
            Self::Beta => "size β".into(),
            _ => self.name().replace('_', " "),
        }
    }

    pub fn is_heat(self) -> bool {
        matches!(self, Self::SoundSpeed | Self::Temperature)
    }

    /// Whether it is of the way in which a sphere is seen, and changes no sphere.
    pub fn is_of_view(self) -> bool {
        matches!(
            self,
            Self::Distance | Self::Conversion | Self::Beam | Self::Offset | Self::MassToLight
        )
    }

    /// Whether it can say where the wall is, counted from a centre.
    pub fn is_extent(self) -> bool {
        use Name::*;
        matches!(
            self,
            Radius | AngularRadius | Mass | EmdenRadius | Contrast | WallPressure | MeanDensity
        )
    }

    /// With one of these, a statement names one equilibrium. Without, it can have several.
    pub fn picks_equilibrium(self) -> bool {
        matches!(
            self,
            Self::CentralDensity | Self::EmdenRadius | Self::Contrast
        )
    }
}

/// Such as "the mass, the radius and the temperature".
pub fn in_words(names: impl IntoIterator<Item = Name>) -> String {
    listed(
        names
            .into_iter()
            .map(|name| format!("the {}", name.words())),
    )
}

pub fn listed(parts: impl IntoIterator<Item = String>) -> String {
    let mut parts = Vec::from_iter(parts);
    let last = parts.pop().unwrap_or_default();
    match parts.is_empty() {
        true => last,
        false => format!("{} and {last}", parts.join(", ")),
    }
}

/// In SI units.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Values([Option<f64>; Name::ALL.len()]);

impl Index<Name> for Values {
    type Output = Option<f64>;

    fn index(&self, name: Name) -> &Option<f64> {
        &self.0[name as usize]
    }
}

impl IndexMut<Name> for Values {
    fn index_mut(&mut self, name: Name) -> &mut Option<f64> {
        &mut self.0[name as usize]
    }
}

impl Values {
    pub fn with(mut self, pairs: impl IntoIterator<Item = (Name, f64)>) -> Self {
        for (name, value) in pairs {
            self[name] = Some(value);
        }
        self
    }

    pub fn names(&self) -> impl Iterator<Item = Name> + Clone {
        Name::ALL.into_iter().filter(|&name| self[name].is_some())
    }
}
