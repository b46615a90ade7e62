//! Finds the minima of χ²: it polishes the best start of each row by Levenberg and Marquardt's method.

use nalgebra::DMatrix;
use rmpfit::{MPConfig, MPError, MPFitter, MPPar, MPResult, MPSide};

use super::model::{Model, Trial};
use super::name::Name;
use super::observation::Seen;
use super::point::{Point, binned};
use super::starts;
use super::unknowns::{not_told_apart, wall_name};
use crate::error::{Error, Failure};
use crate::schemes::observer::Observer;

/// A longer table is searched in this many bins, and only its minima are polished on every row.
const MOST_POINTS: usize = 200;
const MOST_POLISHED_AGAIN: usize = 3;
/// How far a coordinate may go beyond its starts. The data have long stopped changing there.
const MARGIN: f64 = 7.0;
/// For derivatives, in the coordinates. The model is smooth to about 1e-10.
const STEP: f64 = 1e-5;
/// Of χ². A descent ends when a step gains less than this.
const ROUGH_GAIN: f64 = 1e-2;
const LAST_GAIN: f64 = 1e-10;
/// Of the least χ². A start that stalls this far above it is given up.
const HOPELESS: f64 = 30.0;
/// The residual of a trial that has no sphere. It is worse than any other.
const REFUSED: f64 = 1e130;

/// A place in the space of what is free. Each coordinate is a logarithm, unless its value may be zero.
#[derive(Clone, Debug)]
pub struct Minimum {
    pub place: Vec<f64>,
    /// Infinite where there is no sphere.
    pub chi_squared: f64,
}

#[derive(Clone)]
pub struct Search<'a> {
    pub model: &'a Model,
    points: &'a [Point],
    /// Of each coordinate.
    pub limits: Vec<[f64; 2]>,
    /// Whether a liquid's surface is smoothed out.
    is_softened: bool,
    observer: &'a dyn Observer,
}

impl Model {
    /// The value for each unit of a coordinate that is no logarithm.
    pub fn linear_unit(&self, name: Name) -> Option<f64> {
        match name {
            Name::Offset => Some(0.1 * self.data.top),
            Name::Alpha => self.unknowns.values[Name::Beta],
            _ => None,
        }
    }

    pub fn value_at(&self, name: Name, coordinate: f64) -> f64 {
        self.linear_unit(name)
            .map_or(coordinate.exp(), |unit| unit * coordinate)
    }

    pub fn trial_at(&self, place: &[f64]) -> Result<Trial, Error> {
        let pairs = self.unknowns.free.iter().zip(place);
        self.trial(self.values_with(pairs.map(|(&name, &own)| self.value_at(name, own))))
    }
}

/// The search, and every minimum that it has found, from the lowest.
pub fn minima<'a>(
    model: &'a Model,
    observer: &'a dyn Observer,
) -> Result<(Search<'a>, Vec<Minimum>), Error> {
    let (points, free) = (&model.data.points, &model.unknowns.free);
    let few = binned(points, MOST_POINTS);
    let coordinate = |name: Name, value: f64| {
        model
            .linear_unit(name)
            .map_or(value.ln(), |unit| value / unit)
    };
    let mut seen: Vec<Vec<f64>> = Vec::new();
    let mut rough = Search {
        model,
        points: &few,
        limits: vec![[f64::INFINITY, f64::NEG_INFINITY]; free.len()],
        is_softened: false,
        observer,
    };
    let (mut starts, mut refusal) = (Vec::new(), None);
    let rows = match free.is_empty() {
        true => vec![vec![model.values_with([])]],
        false => starts::rows(model, &few)?,
    };
    for row in rows {
        let mut tried = Vec::new();
        for values in row {
            observer.proceed()?;
            let place = Vec::from_iter(
                free.iter()
                    .map(|&name| coordinate(name, values[name].unwrap_or(f64::NAN))),
            );
            if seen.contains(&place) || !place.iter().all(|own| own.is_finite()) {
                continue;
            }
            for (limits, (own, &name)) in rough.limits.iter_mut().zip(place.iter().zip(free)) {
                // A density goes as the inverse square of the core's radius.
                let margin = MARGIN
                    * if name == Name::CentralDensity || name == Name::Offset {
                        2.0
                    } else {
                        1.0
                    };
                *limits = [limits[0].min(own - margin), limits[1].max(own + margin)];
            }
            seen.push(place.clone());
            match model.trial_at(&place) {
                Ok(trial) => tried.push(rough.judged(place, &trial)),
                Err(error) => drop(refusal.get_or_insert(error)),
            }
        }
        starts.extend(lowest_first(tried).into_iter().next());
    }
    let mut starts = lowest_first(starts);
    if starts.is_empty() {
        return Err(match refusal {
            Some(error) if free.is_empty() => error,
            Some(error) => Error::Input(format!(
                "no sphere with the given inputs is anywhere near these data. For one that was tried, {error}"
            )),
            None => {
                Error::Input("no sphere with the given inputs is anywhere near these data".into())
            }
        });
    }
    rough.check_told_apart(&starts)?;

    let polish = |search: &Search, starts: &[Minimum], gain: f64| {
        let polished = starts
            .iter()
            .map(|own| search.descended(&own.place, None, gain));
        polished.collect::<Result<_, _>>().map(lowest_first)
    };
    if model.substance.model.has_attraction()
        && matches!(model.data.seen, Seen::Density | Seen::PureDensity)
    {
        // A descent would stop where the surface meets a point, since χ² jumps there.
        let softened = Search {
            is_softened: true,
            ..rough.clone()
        };
        starts.extend(polish(&softened, &starts, ROUGH_GAIN)?);
    }
    // A poor start can creep along a valley for hundreds of steps, so each first shows what it is worth.
    let mut found = polish(&rough, &starts, ROUGH_GAIN)?;
    let least = found.first().map_or(0.0, |own| own.chi_squared);
    let least = if model.data.has_errors {
        least.max(1.0)
    } else {
        least
    };
    found.retain(|own| own.chi_squared <= HOPELESS * least);
    found = polish(&rough, &found, LAST_GAIN)?;
    let whole = Search {
        model,
        points,
        limits: rough.limits.clone(),
        is_softened: false,
        observer,
    };
    if few.len() < points.len() {
        found.truncate(MOST_POLISHED_AGAIN);
        found = polish(&whole, &found, LAST_GAIN)?;
    } else {
        found = rough.across_kinks(found)?;
    }
    match found.is_empty() {
        true => Err(Failure::no_convergence("no fit has a finite χ²").into()),
        false => Ok((whole, found)),
    }
}

/// Each one once, and only those that have a sphere.
fn lowest_first(mut all: Vec<Minimum>) -> Vec<Minimum> {
    /// In the coordinates. Two polished results of one minimum are far nearer.
    const SAME: f64 = 1e-3;
    all.retain(|own| own.chi_squared.is_finite());
    all.sort_by(|a, b| a.chi_squared.total_cmp(&b.chi_squared));
    let mut distinct: Vec<Minimum> = Vec::new();
    for new in all {
        let is_same = |old: &Minimum| {
            old.place
                .iter()
                .zip(&new.place)
                .all(|(a, b)| (a - b).abs() < SAME)
        };
        distinct.extend((!distinct.iter().any(is_same)).then_some(new));
    }
    distinct
}

impl Search<'_> {
    fn residuals(&self, trial: &Trial) -> Vec<f64> {
        match self.is_softened {
            true => trial.softened_residuals(&self.model.data, self.points),
            false => trial.residuals(&self.model.data, self.points),
        }
    }

    fn judged(&self, place: Vec<f64>, trial: &Trial) -> Minimum {
        let residuals = self.residuals(trial);
        let sum: f64 = residuals.iter().map(|own| own * own).sum();
        Minimum {
            place,
            chi_squared: if sum.is_nan() { f64::INFINITY } else { sum },
        }
    }

    fn at(&self, place: Vec<f64>) -> Minimum {
        match self.model.trial_at(&place) {
            Ok(trial) => self.judged(place, &trial),
            Err(_) => Minimum {
                place,
                chi_squared: f64::INFINITY,
            },
        }
    }

    /// The nearest minimum, with the coordinate of the index `held` kept as it is.
    pub fn polished(&self, start: &[f64], held: Option<usize>) -> Result<Minimum, Failure> {
        self.descended(start, held, LAST_GAIN)
    }

    fn descended(
        &self,
        start: &[f64],
        held: Option<usize>,
        least_gain: f64,
    ) -> Result<Minimum, Failure> {
        let first = self.at(start.into());
        if start.len() == held.iter().len() || !first.chi_squared.is_finite() {
            return Ok(first);
        }
        let parameter = |(index, (own, [low, high])): (usize, (&f64, &[f64; 2]))| MPPar {
            fixed: held == Some(index),
            limited_low: true,
            limited_up: true,
            limit_low: (1.0 + low - own).min(1.0),
            limit_up: (1.0 + high - own).max(1.0),
            step: 0.1 * STEP,
            // As the wall passes a point outwards, χ² changes as a square root.
            side: MPSide::Left,
            ..MPPar::new()
        };
        let mut polishing = Polishing {
            search: self,
            start,
            parameters: start
                .iter()
                .zip(&self.limits)
                .enumerate()
                .map(parameter)
                .collect(),
            config: MPConfig {
                // The first step is then about a factor of e.
                step_factor: 1.0,
                xtol: 1e-8,
                ftol: least_gain,
                ..MPConfig::new()
            },
        };
        let mut shifted = vec![1.0; start.len()];
        let outcome = polishing.mpfit(&mut shifted);
        self.observer.proceed()?;
        let last = self.at(polishing.place(&shifted));
        Ok(
            if outcome.is_ok() && last.chi_squared <= first.chi_squared {
                last
            } else {
                first
            },
        )
    }

    /// The derivatives of some values of a trial, with a column for each coordinate. They are taken from
    /// below if there is a sphere there. `None` if there is none on either side.
    pub fn derivatives(
        &self,
        place: &[f64],
        of: impl Fn(&Trial) -> Vec<f64>,
    ) -> Option<DMatrix<f64>> {
        let here = of(&self.model.trial_at(place).ok()?);
        let mut matrix = DMatrix::zeros(here.len(), place.len());
        for index in 0..place.len() {
            let after = |step: f64| {
                let mut moved = place.to_vec();
                moved[index] += step;
                self.model.trial_at(&moved).ok().map(|own| of(&own))
            };
            let side = |step: f64| Some((step, after(step)?, after(2.0 * step)?));
            let (step, near, far) = side(-STEP).or_else(|| side(STEP))?;
            for (row, here) in here.iter().enumerate() {
                matrix[(row, index)] =
                    (4.0 * (near[row] - here) - (far[row] - here)) / (2.0 * step);
            }
        }
        Some(matrix)
    }

    pub fn jacobian(&self, place: &[f64]) -> Option<DMatrix<f64>> {
        self.derivatives(place, |trial| self.residuals(trial))
    }

    /// Refuses inputs that were freed, if at every start some change of them leaves the points as they are.
    fn check_told_apart(&self, starts: &[Minimum]) -> Result<(), Error> {
        /// Of a singular value, where each input's own effect is 1. The derivatives have about five digits.
        const LOST: f64 = 1e-5;
        /// Of the direction that is lost.
        const LEAST_SHARE: f64 = 0.05;

        let free = &self.model.unknowns.free;
        let lost_at = |start: &Minimum| {
            let mut jacobian = self.jacobian(&start.place)?;
            let greatest = jacobian
                .column_iter()
                .fold(0.0, |most, own| own.norm().max(most));
            for mut column in jacobian.column_iter_mut() {
                let length = column.norm();
                column *= if length > LOST * greatest {
                    length.recip()
                } else {
                    0.0
                };
            }
            let eigen = jacobian
                .tr_mul(&jacobian)
                .try_symmetric_eigen(f64::EPSILON, 1000)?;
            let least = eigen.eigenvalues.imin();
            let shares = eigen.eigenvectors.column(least).into_owned();
            let names = free
                .iter()
                .zip(&shares)
                .filter(|(_, share)| share.abs() > LEAST_SHARE);
            (eigen.eigenvalues[least] < LOST * LOST)
                .then(|| Vec::from_iter(names.map(|(&name, _)| name)))
        };
        let is_own_choice = self.model.data.free.iter().any(|name| free.contains(name));
        let lost: Option<Vec<_>> = is_own_choice
            .then(|| starts.iter().map(lost_at).collect())
            .flatten();
        lost.map_or(Ok(()), |mut all| Err(not_told_apart(all.swap_remove(0))))
    }

    /// Without a beam, χ² has a kink wherever the wall crosses a point, and can have a minimum on each
    /// kink and between any two. So this tries those around the best. The points are sorted.
    fn across_kinks(&self, mut found: Vec<Minimum>) -> Result<Vec<Minimum>, Failure> {
        const NEIGHBOURS: usize = 3;
        const MAX_ROUNDS: usize = 10;
        /// Of a point's radius, so that a wall on it is surely inside it.
        const JUST_INSIDE: f64 = 1.0 - 1e-9;
        /// Of the way to the next point. A minimum just past a kink is too narrow to be found from further off.
        const BETWEEN: [f64; 2] = [0.01, 0.5];
        /// Of the last point's radius.
        const BEYOND: f64 = 1.1;

        let (data, free) = (&self.model.data, &self.model.unknowns.free);
        let moves_wall = [
            (Name::AngularRadius, 1.0),
            (Name::Radius, 1.0),
            (Name::Distance, -1.0),
        ];
        let mover = moves_wall
            .iter()
            .find_map(|(name, power)| Some((free.iter().position(|own| own == name)?, power)));
        let is_sharp =
            data.given[Name::Beam].is_none_or(|own| own == 0.0) && !free.contains(&Name::Beam);
        let Some((index, power)) = mover.filter(|_| data.seen.is_projected() && is_sharp) else {
            return Ok(found);
        };
        let mut tried = Vec::new();
        for _ in 0..MAX_ROUNDS {
            let Some((best, Ok(trial))) = found
                .first()
                .map(|own| (own.clone(), self.model.trial_at(&own.place)))
            else {
                break;
            };
            let wall = trial.sphere.value(wall_name(data));
            let next = self.points.partition_point(|own| own.radius < wall);
            let around =
                next.saturating_sub(NEIGHBOURS)..(next + NEIGHBOURS).min(self.points.len());
            let untried = Vec::from_iter(
                around.filter(|at| !tried.contains(at) && self.points[*at].radius > 0.0),
            );
            for &at in &untried {
                let radius = self.points[at].radius;
                let outer = self
                    .points
                    .get(at + 1)
                    .map_or(BEYOND * radius, |own| own.radius);
                let with_wall = |target: f64| {
                    let mut place = best.place.clone();
                    place[index] += power * (target / wall).ln();
                    place
                };
                for share in BETWEEN {
                    found.push(self.polished(&with_wall(radius + share * (outer - radius)), None)?);
                }
                // A kink is held by force, so it is known to be a minimum only if it is the lowest.
                let on_kink = self.polished(&with_wall(JUST_INSIDE * radius), Some(index))?;
                found.extend(Some(on_kink).filter(|own| own.chi_squared < best.chi_squared));
            }
            found = lowest_first(found);
            tried.extend(untried);
        }
        Ok(found)
    }
}

/// MPFIT measures its steps by the size of its parameters, so each is 1 at the start.
struct Polishing<'a> {
    search: &'a Search<'a>,
    start: &'a [f64],
    parameters: Vec<MPPar>,
    config: MPConfig,
}

impl Polishing<'_> {
    fn place(&self, shifted: &[f64]) -> Vec<f64> {
        let pairs = self.start.iter().zip(shifted);
        pairs.map(|(start, own)| start + (own - 1.0)).collect()
    }
}

impl MPFitter for Polishing<'_> {
    fn eval(&mut self, shifted: &[f64], deviates: &mut [f64]) -> MPResult<()> {
        let search = self.search;
        search.observer.proceed().map_err(|_| MPError::Eval)?;
        let residuals =
            (search.model.trial_at(&self.place(shifted))).map(|own| search.residuals(&own));
        match residuals
            .ok()
            .filter(|all| all.iter().all(|own| own.is_finite()))
        {
            Some(residuals) => deviates.copy_from_slice(&residuals),
            None => deviates.fill(REFUSED),
        }
        Ok(())
    }

    fn number_of_points(&self) -> usize {
        self.search.points.len()
    }

    fn config(&self) -> &MPConfig {
        &self.config
    }

    fn parameters(&self) -> &[MPPar] {
        &self.parameters
    }
}
