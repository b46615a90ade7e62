//! The result of a fit.

use std::fmt;

use nalgebra::{DMatrix, DVector};

use super::case::Solved;
use super::minimum::{Minimum, Search, minima};
use super::model::{Model, Profiles, Trial};
use super::name::{Name, in_words};
use super::observation::Seen;
use super::scaling::powers;
use super::shown::Shown;
use super::uncertainty::{Open, Uncertainty};
use crate::error::Error;
use crate::input::sphere::Sphere;
use crate::schemes::observer::Observer;
use crate::sphere::held::Standing;
use crate::stated::scenario::Scenario;
use crate::text::bound::Bound;
use crate::text::choice::pick;

/// A verdict is tested this many standard deviations away.
pub const SURE: usize = 3;

/// A value of a fitted sphere, in SI units. An angle is in radians, and a signal in its own unit.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Fitted {
    /// At the least χ².
    pub value: f64,
    /// One standard deviation. It is 0 for what was given, and `None` if the data do not bound the value.
    pub error: Option<f64>,
    /// Where χ² has risen by 1, if the data bound it on one side only.
    pub(crate) limit: Option<(Bound, f64)>,
}

/// Another minimum of χ², which is almost as low.
#[derive(Clone)]
pub struct Rival {
    pub chi_squared: f64,
    pub trial: Trial,
    pub verdict: Option<Standing>,
}

/// A sphere that was fitted to measurements. It prints as a sentence that says what the sphere is.
#[derive(Clone)]
pub struct Fit {
    pub(crate) model: Model,
    pub(crate) best: Trial,
    pub(crate) shown: Shown,
    pub(crate) values: Vec<(Name, Fitted)>,
    covariance: DMatrix<f64>,
    residuals: Vec<f64>,
    pub(crate) rivals: Vec<Rival>,
    /// Whether the sphere itself was given, and was only laid over the points.
    pub(crate) is_given: bool,
    pub(crate) scenario: Result<Scenario, Error>,
    /// Only if the data show where its wall is, or it was given.
    pub(crate) solved: Option<Solved>,
    /// The standard deviations through which its verdict stays the same, up to [`SURE`]. It is not needed
    /// where the Emden radius decides.
    pub(crate) holds_through: usize,
}

impl Fit {
    /// `given` is the sphere, if that is not to be fitted.
    pub(crate) fn of(
        model: Model,
        given: Option<Solved>,
        observer: &dyn Observer,
    ) -> Result<Self, Error> {
        check_enough_points(&model)?;
        let (search, mut found) = minima(&model, observer)?;
        let uncertainty = Uncertainty::of(&search, found.remove(0))?;
        let best = model.trial_at(&uncertainty.best.place)?;
        let (data, free) = (&model.data, &model.unknowns.free);

        let names = Vec::from_iter(
            Name::ALL
                .into_iter()
                .filter(|&name| is_reported(name, &model, &best)),
        );
        let covariance = uncertainty.of_values(&search, &names);
        let fitted = |(index, &name): (usize, &Name)| {
            /// Of the value. What follows from the given values alone has no error but that of rounding.
            const EXACT: f64 = 1e-9;
            let open = uncertainty.open.iter().find(|own| free[own.index] == name);
            let limit = |(side, at): &(Bound, Minimum)| {
                Some((*side, model.trial_at(&at.place).ok()?.value(name)))
            };
            let (value, error) = (best.value(name), covariance[(index, index)].abs().sqrt());
            let is_exact = !free.contains(&name)
                && (best.values[name].is_some() || error < EXACT * value.abs());
            let error = if is_exact {
                Some(0.0)
            } else {
                Some(error).filter(|own| own.is_finite())
            };
            (
                name,
                Fitted {
                    value,
                    error,
                    limit: open.and_then(|own| limit(own.limit.as_ref()?)),
                },
            )
        };
        let values: Vec<(Name, Fitted)> = names.iter().enumerate().map(fitted).collect();
        let of_free = Vec::from_iter(
            free.iter()
                .filter_map(|name| names.iter().position(|own| own == name)),
        );

        let is_given = given.is_some();
        let solved = |trial: &Trial| {
            given
                .clone()
                .or_else(|| data.seen.shows_wall().then(|| model.solved(trial))?)
        };
        let scale = data.scale_of_residuals();
        let rival = |own: Minimum| {
            let trial = model.trial_at(&own.place).ok()?;
            Some(Rival {
                chi_squared: own.chi_squared * scale * scale,
                verdict: solved(&trial)
                    .map(|own| own.verdict)
                    .filter(|_| data.seen.shows_wall()),
                trial,
            })
        };
        let known = |name| {
            values
                .iter()
                .find(|(own, _)| *own == name)
                .map(|(_, own)| own.value)
        };
        let mut fit = Self {
            shown: Shown::new(data, model.units, best.gas, known),
            covariance: covariance.select_rows(&of_free).select_columns(&of_free),
            residuals: best
                .residuals(data, &data.points)
                .into_iter()
                .map(|own| own * scale)
                .collect(),
            rivals: uncertainty
                .rivals(found)
                .into_iter()
                .filter_map(rival)
                .collect(),
            scenario: given
                .as_ref()
                .map_or_else(|| model.scenario(&best), |own| Ok(own.scenario)),
            solved: solved(&best),
            holds_through: SURE,
            model: model.clone(),
            is_given,
            values,
            best,
        };
        if let (Some(verdict), None, false) = (fit.standing(), fit.past_critical(), is_given) {
            fit.holds_through = holds_through(&search, &uncertainty, verdict);
        }
        Ok(fit)
    }

    pub(crate) fn of_name(&self, name: Name) -> Option<Fitted> {
        let (_, own) = self.values.iter().find(|(own, _)| *own == name)?;
        Some(*own)
    }

    pub(crate) fn standing(&self) -> Option<Standing> {
        let verdict = self
            .solved
            .as_ref()
            .map_or(Standing::Undecided, |own| own.verdict);
        self.model.data.seen.shows_wall().then_some(verdict)
    }

    /// Whether it only says where the last point is.
    pub(crate) fn is_nominal(&self, name: Name) -> bool {
        self.model.unknowns.has_nominal_wall && matches!(name, Name::Radius | Name::AngularRadius)
    }

    /// If not, at most the way in which it is seen was fitted.
    pub(crate) fn varies_sphere(&self) -> bool {
        !self.is_given
            && !self
                .model
                .unknowns
                .free
                .iter()
                .all(|name| name.is_of_view())
    }

    pub(crate) fn is_bonnor_ebert(&self) -> bool {
        matches!(self.model.profiles, Profiles::Shared(..)) && !self.is_given
    }

    /// By how many standard deviations a perfect gas's Emden radius is above the critical one.
    pub(crate) fn past_critical(&self) -> Option<f64> {
        let own = self
            .of_name(Name::EmdenRadius)
            .filter(|_| self.is_bonnor_ebert())?;
        Some((own.value - CRITICAL_EMDEN_RADIUS) / own.error.filter(|&error| error > 0.0)?)
    }

    /// One of the values that are known, by its name in JSON, such as `"emden_radius"` or `"mass"`.
    pub fn value(&self, name: &str) -> Option<Fitted> {
        self.of_name(name.parse().ok()?)
    }

    /// The names of the values that were fitted.
    pub fn free(&self) -> Vec<&'static str> {
        self.model
            .unknowns
            .free
            .iter()
            .map(|name| name.name())
            .collect()
    }

    /// Of the [free](Self::free) values, in their order. It is NaN for one that the data do not bound.
    pub fn covariance(&self) -> Vec<Vec<f64>> {
        let rows = self.covariance.row_iter();
        rows.map(|row| row.iter().copied().collect()).collect()
    }

    /// The sum of the squared residuals.
    pub fn chi_squared(&self) -> f64 {
        self.residuals.iter().map(|own| own * own).sum()
    }

    /// For each point that was used, in the table's order: the measured value less the model's, over its
    /// error if it has one.
    pub fn residuals(&self) -> &[f64] {
        &self.residuals
    }

    /// At fixed pressure, as [`Sphere::verdict`] names it. There is none for a rotation curve or a density
    /// in real units, which do not show where the wall is.
    pub fn verdict(&self) -> Option<&'static str> {
        self.standing().map(Standing::name)
    }

    /// The fitted sphere. If the data do not give its scale, it is in pure numbers.
    pub fn sphere(&self) -> Result<Sphere, Error> {
        self.scenario.clone().map(Sphere)
    }

    /// The points that are predicted with these values in place of the fitted ones, in SI units. Each
    /// name must be one that was fitted or given.
    pub fn model<'a>(
        &self,
        values: impl IntoIterator<Item = (&'a str, f64)>,
    ) -> Result<Vec<f64>, Error> {
        let (mut all, data) = (self.best.values, &self.model.data);
        let is_input = |name: &Name| {
            let may_be_added =
                *name == Name::Offset || *name == Name::Beam && data.seen.is_projected();
            let is_fixed = self.is_given && *name == Name::EmdenRadius;
            may_be_added
                || self.best.values[*name].is_some() && self.of_name(*name).is_some() && !is_fixed
        };
        let inputs = Name::ALL.into_iter().filter(is_input);
        for (name, value) in values {
            let name = pick(
                "input of this fit",
                name,
                inputs.clone(),
                |own| [own.name()],
            )?;
            let (is_accepted, bound) = match name {
                Name::Offset => (value.is_finite(), "finite"),
                Name::Beam | Name::MassToLight | Name::BackgroundMass | Name::Alpha => {
                    (value >= 0.0 && value.is_finite(), "0 or more")
                }
                _ => (value > 0.0 && value.is_finite(), "more than 0"),
            };
            if !is_accepted {
                return Err(Error::out_of_range(name.name(), value, bound));
            }
            all[name] = Some(value);
        }
        Ok(self.model.trial(all)?.predict(data, &data.points))
    }
}

/// Where Bonnor and Ebert's sphere has the greatest mass for its pressure. A test holds it to the search.
pub const CRITICAL_EMDEN_RADIUS: f64 = 6.450_751;

impl fmt::Debug for Fit {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Fit")
            .field("values", &self.values)
            .finish_non_exhaustive()
    }
}

fn check_enough_points(model: &Model) -> Result<(), Error> {
    let mut radii = Vec::from_iter(model.data.points.iter().map(|own| own.radius));
    radii.sort_by(f64::total_cmp);
    radii.dedup();
    let free = &model.unknowns.free;
    match radii.len() > free.len() {
        true => Ok(()),
        false => Err(Error::Input(format!(
            "too few points: fitting {} takes at least {} at different radii, but only {} can be used",
            in_words(free.iter().copied()),
            free.len() + 1,
            radii.len()
        ))),
    }
}

fn is_reported(name: Name, model: &Model, best: &Trial) -> bool {
    use Name::*;
    let (data, unknowns) = (&model.data, &model.unknowns);
    match name {
        _ if unknowns.free.contains(&name) => true,
        _ if powers(name).is_none() => best.values[name].is_some(),
        _ if data.seen == Seen::PureDensity => {
            matches!(name, CentralDensity | EmdenRadius | Contrast | N)
        }
        _ if !unknowns.known.contains(&name) => false,
        Temperature => best.gas.is_known,
        Conversion => data.seen == Seen::Signal,
        Peak => data.seen.is_projected(),
        EmdenRadius | Contrast | WallPressure => !unknowns.has_nominal_wall,
        MeanDensity => best.values[name].is_some(),
        N => false,
        _ => true,
    }
}

/// The contrast does most to decide a verdict, so the fit is moved along that.
fn holds_through(search: &Search, uncertainty: &Uncertainty, verdict: Standing) -> usize {
    let is_unstable = |own: Standing| own == Standing::Unstable;
    let differs = |place: &[f64]| {
        let solved = search
            .model
            .trial_at(place)
            .ok()
            .and_then(|own| search.model.solved(&own));
        solved.is_some_and(|own| is_unstable(own.verdict) != is_unstable(verdict))
    };
    let open = &uncertainty.open;
    let mut ends = open.iter().flat_map(Open::ends);
    if uncertainty.covariance.is_none() || ends.any(|own| differs(&own.place)) {
        return 0;
    }
    let step = uncertainty.step_in(search, Name::Contrast);
    let differs_at = |steps: f64| {
        let moved = |step: &DVector<f64>| {
            Vec::from_iter(
                uncertainty
                    .best
                    .place
                    .iter()
                    .zip(step)
                    .map(|(own, step)| own + steps * step),
            )
        };
        step.as_ref().is_some_and(|step| differs(&moved(step)))
    };
    // Nothing is known of an open value beyond one standard deviation.
    let most = if open.is_empty() { SURE } else { 1 };
    (1..=most)
        .take_while(|&steps| !differs_at(steps as f64) && !differs_at(-(steps as f64)))
        .count()
}
