//! Why a real sphere is outside the accepted range, in terms of what its user typed.
//!
//! β, N and T/Tc each have limits. A value that is offered meets all of those that it bears on.

use super::sizing::Matter;
use crate::error::Error;
use crate::fluid::{self, COLDEST};
use crate::sphere::case::{Case, Factors};
use crate::stated::physical::Physical;
use crate::stated::size::Size;
use crate::text::bound::Bound;
use crate::text::number::brief;
use crate::text::units::shown::Measured;

/// A real sphere that may be out of range.
pub struct Candidate<'a> {
    pub matter: &'a Matter,
    pub physical: Physical,
    pub size: &'a Size,
    pub n: f64,
}

impl Candidate<'_> {
    pub fn case(&self) -> Result<Case, Error> {
        let refusal = match self.at(Factors::NONE) {
            Ok(case) => return Ok(case),
            Err(refusal) => refusal,
        };
        let description = self.matter.substance.model.description();
        let beta = self.physical.beta(self.matter.substance);
        let least_temperature = self.least_temperature();
        let warmer = least_temperature
            .as_ref()
            .map_or(String::new(), |(least, _)| {
                format!(". A temperature of at least {least} would do")
            });
        Err(Error::Input(
            if self.physical.checked_beta(self.matter.substance).is_err() {
                self.on_density(beta) + &warmer + description.advice_on(beta)
            } else if self.physical.fluid(self.matter.substance).is_ok() {
                format!(
                    "for this gas and size, {refusal}. N is Gm/(aRT), so less mass or more heat would lower it{warmer}"
                )
            } else if let Some((least, cause)) = least_temperature {
                let given = self
                    .matter
                    .amount(Measured::Temperature, self.physical.temperature);
                let gas = self.physical.gas.title();
                format!(
                    "temperature = {given} is out of range: it must be at least {least} for {gas}, where {cause}"
                )
            } else {
                return Err(refusal);
            },
        ))
    }

    /// Whether N follows from a radius or a mass that was typed.
    fn has_own_size(&self) -> bool {
        self.size.radius.or(self.size.mass).is_some()
    }

    /// Whether the mean density was typed, or follows from two scales that were.
    fn has_own_density(&self) -> bool {
        self.size.density.is_some() || self.size.scales() >= 2
    }

    /// The case of the same mass, heated and let out.
    fn at(&self, factors: Factors) -> Result<Case, Error> {
        let fluid = self
            .physical
            .changed(factors)
            .fluid(self.matter.substance)?;
        match self.has_own_size() {
            true => Case::new(fluid, factors.applied_to(self.n)),
            false => Case::new(fluid, self.n),
        }
    }

    /// With the limit that sets it, if heat alone makes the sphere an accepted one.
    fn least_temperature(&self) -> Option<(String, String)> {
        let substance = self.matter.substance;
        let description = substance.model.description();
        // Heat changes the mean density of a sphere that is stated in any other way.
        if self.size.central_density.is_some()
            || !self.has_own_density()
            || !self.physical.gas.is_known
        {
            return None;
        }
        let critical = self
            .physical
            .gas
            .under(substance)
            .critical_temperature(substance);
        let excess = self.physical.beta(substance) / description.most_beta;
        let most_n = substance.model.most_n();
        let needs = [
            critical.map(|critical| {
                (
                    COLDEST * critical / self.physical.temperature,
                    format!("T/Tc = {COLDEST}"),
                )
            }),
            self.has_own_size()
                .then(|| (self.n / most_n, format!("N = {}", brief(most_n, 4)))),
            (description.size == fluid::Size::Degeneracy).then(|| {
                let factor = excess.powf(description.size.exponent().recip());
                (
                    factor,
                    format!("beta = {}", brief(description.most_beta, 4)),
                )
            }),
        ];
        let (factor, cause) = needs
            .into_iter()
            .flatten()
            .max_by(|a, b| a.0.total_cmp(&b.0))?;
        // As far past the limit as its rounding can go.
        let temperature = factor * (1.0 + 1e-5);
        self.at(Factors {
            temperature,
            volume: 1.0,
        })
        .ok()?;
        let least = factor * self.physical.temperature;
        Some((
            self.matter
                .bound(Measured::Temperature, least, Bound::Least),
            cause,
        ))
    }

    fn on_density(&self, beta: f64) -> String {
        let Self { matter, size, .. } = *self;
        let description = matter.substance.model.description();
        let (least_beta, most_beta) = (description.size.least_beta(), description.most_beta);
        let density = self.physical.density;
        let given = matter.amount(Measured::Density, density);
        let gas = self.physical.gas.name.unwrap_or("this gas");
        let on_beta = format!(
            "beta must be from {least_beta:e} to {}",
            brief(most_beta, 4)
        );

        // By how much the density can change. N goes as the density if the radius stays, and as its
        // cube root if the mass does.
        let most_n = matter.substance.model.most_n();
        let room = most_n / self.n;
        let most_for_n = match (size.mass, size.radius) {
            (Some(_), _) => room.powi(3),
            (None, Some(_)) => room,
            (None, None) => f64::INFINITY,
        };
        let (least, most) = (least_beta / beta, most_for_n.min(most_beta / beta));
        let causes = match most < most_beta / beta {
            true => format!("{on_beta}, and N at most {}", brief(most_n, 4)),
            false => on_beta,
        };
        let range = |measured, least, most| {
            let least = matter.bound(measured, least, Bound::Least);
            format!(
                "from {least} to {}",
                matter.bound(measured, most, Bound::Most)
            )
        };
        match (size.central_density, size.mass.and(size.radius)) {
            (Some(_), _) => format!(
                "this sphere's mean density of {given} is too high for {gas}, since beta must be at most {}. \
                 With a central density of at most {} it would not be",
                brief(most_beta, 4),
                matter.bound(Measured::Density, density * most_beta / beta, Bound::Most)
            ),
            (None, Some(_)) if most <= least && least < room => {
                let mass = size.mass.unwrap_or_default();
                format!(
                    "this mass and radius have a mean density of {given}, which is out of range for {gas}. \
                     With this radius and temperature the mass must be {}, since {causes}",
                    range(
                        Measured::Mass,
                        mass * least,
                        mass * room.min(most_beta / beta)
                    )
                )
            }
            _ if most <= least || !self.has_own_density() => format!(
                "neither {given} nor any other mean density suits so large a sphere of {gas} at this temperature, since {causes}. \
                 Give less mass or more heat"
            ),
            (None, Some(radius)) => format!(
                "this mass and radius have a mean density of {given}, which is out of range for {gas}. \
                 With this mass and temperature the radius must be {}, since {causes}",
                range(
                    Measured::Length,
                    radius / most.cbrt(),
                    radius / least.cbrt()
                )
            ),
            (None, None) => format!(
                "density = {given} is out of range: it must be {} for {gas}, since {causes}",
                range(Measured::Density, density * least, density * most)
            ),
        }
    }
}
