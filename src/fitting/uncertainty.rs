//! The errors of a fit, and the values that its data do not bound.

use nalgebra::{DMatrix, DVector};

use super::minimum::{Minimum, Search};
use super::model::Trial;
use super::name::Name;
use crate::error::Failure;
use crate::text::bound::Bound;

/// In the coordinates. A value with a smaller error than this is bounded.
const DOUBTFUL: f64 = 0.15;
/// How far a coordinate is pushed, to see whether χ² ever rises by 1.
const STRIDES: [f64; 6] = [1.0, 2.0, 4.0, 8.0, 16.0, 32.0];
/// A derived value that changes by this factor on the way is not bounded either.
const UNBOUNDED_FACTOR: f64 = 3.0;

/// A free value that the data do not bound.
#[derive(Clone)]
pub struct Open {
    /// Its index among those that are free.
    pub index: usize,
    /// The fits at its far ends, which are as good as the best within one standard deviation.
    pub far: Vec<Minimum>,
    /// Where χ² has risen by 1 on its other side, if it does.
    pub limit: Option<(Bound, Minimum)>,
}

impl Open {
    /// The furthest fits on either side that are still as good as the best.
    pub fn ends(&self) -> impl Iterator<Item = &Minimum> {
        self.far.iter().chain(self.limit.iter().map(|(_, at)| at))
    }
}

pub struct Uncertainty {
    pub best: Minimum,
    /// By how much χ² rises at one standard deviation. Without errors, the scatter sets it.
    pub variance: f64,
    /// Of the coordinates, with those that are open held fixed. `None` if it is singular even so.
    pub covariance: Option<DMatrix<f64>>,
    pub open: Vec<Open>,
}

/// How pushing a coordinate one way has ended.
enum Push {
    Unbounded(Minimum),
    /// The last fit that was as good as the best, and the coordinate of the first that was not.
    Bounded(Minimum, f64),
}

impl Uncertainty {
    pub fn of(search: &Search, mut best: Minimum) -> Result<Self, Failure> {
        /// Each is for a push that has found a lower χ², as one along a plateau does.
        const MAX_ROUNDS: usize = 4;
        /// Of the variance.
        const LEAST_GAIN: f64 = 1e-6;

        for _ in 1..MAX_ROUNDS {
            let (own, pushed) = Self::around(search, &best)?;
            let lowest = pushed
                .into_iter()
                .min_by(|a, b| a.chi_squared.total_cmp(&b.chi_squared));
            match lowest
                .filter(|lowest| lowest.chi_squared < best.chi_squared - LEAST_GAIN * own.variance)
            {
                Some(lower) => best = search.polished(&lower.place, None)?,
                None => return Ok(own),
            }
        }
        Ok(Self::around(search, &best)?.0)
    }

    /// It also gives the last good fit of each push.
    fn around(search: &Search, best: &Minimum) -> Result<(Self, Vec<Minimum>), Failure> {
        let (data, count) = (&search.model.data, best.place.len());
        let freedom = data.points.len().saturating_sub(count).max(1);
        let variance = if data.has_errors {
            1.0
        } else {
            best.chi_squared / freedom as f64
        };
        let jacobian = search.jacobian(&best.place);
        let covariance =
            |held: &[usize]| Some(inverse_without(jacobian.as_ref()?, held)? * variance);
        let whole = covariance(&[]);
        let (mut open, mut pushed) = (Vec::new(), Vec::new());
        for index in (0..count).filter(|&index| {
            whole
                .as_ref()
                .is_none_or(|own| own[(index, index)].sqrt() > DOUBTFUL)
        }) {
            let most = best.chi_squared + variance;
            let pushes = [
                (Bound::Least, push(search, best, index, -1.0, most)?),
                (Bound::Most, push(search, best, index, 1.0, most)?),
            ];
            let is_open = pushes
                .iter()
                .any(|(_, own)| matches!(own, Push::Unbounded(_)));
            let mut own = Open {
                index,
                far: Vec::new(),
                limit: None,
            };
            for (side, push) in pushes {
                let (Push::Unbounded(last) | Push::Bounded(last, _)) = &push;
                pushed.push(last.clone());
                match push {
                    Push::Unbounded(far) => own.far.push(far),
                    Push::Bounded(good, bad) if is_open => {
                        own.limit = Some((side, limit(search, index, good, bad, most)?))
                    }
                    Push::Bounded(..) => {}
                }
            }
            open.extend(is_open.then_some(own));
        }
        let own = Self {
            best: best.clone(),
            variance,
            covariance: covariance(&Vec::from_iter(open.iter().map(|own| own.index))),
            open,
        };
        Ok((own, pushed))
    }

    /// The covariance of these values of the best fit. It is NaN for those that the data do not bound.
    pub fn of_values(&self, search: &Search, names: &[Name]) -> DMatrix<f64> {
        let values = |trial: &Trial| Vec::from_iter(names.iter().map(|&name| trial.value(name)));
        let at = |own: &Minimum| {
            Some(DVector::from_vec(values(
                &search.model.trial_at(&own.place).ok()?,
            )))
        };
        let found = || {
            let (slopes, best) = (
                search.derivatives(&self.best.place, values)?,
                at(&self.best)?,
            );
            let mut whole = &slopes * self.covariance.as_ref()? * slopes.transpose();
            // For a parabola, adding the way to the limit gives just the covariance with nothing held.
            for (_, limit) in self.open.iter().filter_map(|own| own.limit.as_ref()) {
                let change = at(limit)? - &best;
                whole += &change * change.transpose();
            }
            let ends: Vec<_> = self
                .open
                .iter()
                .flat_map(Open::ends)
                .map(at)
                .collect::<Option<_>>()?;
            for (index, &name) in names.iter().enumerate() {
                let is_open = self
                    .open
                    .iter()
                    .any(|own| search.model.unknowns.free[own.index] == name);
                let runs_away = |own: &DVector<f64>| {
                    name != Name::Offset
                        && (own[index] / best[index]).ln().abs() > UNBOUNDED_FACTOR.ln()
                };
                if is_open || ends.iter().any(runs_away) {
                    whole.row_mut(index).fill(f64::NAN);
                    whole.column_mut(index).fill(f64::NAN);
                }
            }
            Some(whole)
        };
        found().unwrap_or(DMatrix::from_element(names.len(), names.len(), f64::NAN))
    }

    /// The change of the coordinates that raises a value by one standard deviation, at the least cost in χ².
    pub fn step_in(&self, search: &Search, name: Name) -> Option<DVector<f64>> {
        let slopes = search
            .derivatives(&self.best.place, |trial| vec![trial.value(name)])?
            .transpose();
        let step = self.covariance.as_ref()? * slopes.column(0);
        let size = step.dot(&slopes.column(0)).sqrt();
        size.is_normal().then(|| step / size)
    }

    /// Of these minima, those that fit almost as well as the best, and are plainly other spheres.
    pub fn rivals(&self, minima: Vec<Minimum>) -> Vec<Minimum> {
        /// Both in standard deviations.
        const NEAR: f64 = 2.0;
        const APART: f64 = 2.0;

        let is_open = |index: usize| self.open.iter().any(|own| own.index == index);
        let are_apart = |a: &Minimum, b: &Minimum| {
            let differs = |index: usize| {
                let variance = self
                    .covariance
                    .as_ref()
                    .map_or(f64::INFINITY, |own| own[(index, index)]);
                let widening = self
                    .open
                    .iter()
                    .filter_map(|own| own.limit.as_ref())
                    .map(|(_, own)| (own.place[index] - self.best.place[index]).powi(2));
                (a.place[index] - b.place[index]).abs()
                    > APART * (variance + widening.sum::<f64>()).sqrt()
            };
            (0..a.place.len()).any(|index| !is_open(index) && differs(index))
        };
        let mut rivals: Vec<Minimum> = Vec::new();
        for new in minima {
            let is_near = new.chi_squared < self.best.chi_squared + NEAR * NEAR * self.variance;
            if is_near
                && rivals
                    .iter()
                    .chain([&self.best])
                    .all(|old| are_apart(old, &new))
            {
                rivals.push(new);
            }
        }
        rivals
    }
}

/// (JᵀJ)⁻¹ of the columns that are not `held`, with zeros for those that are.
fn inverse_without(jacobian: &DMatrix<f64>, held: &[usize]) -> Option<DMatrix<f64>> {
    let mut normal = jacobian.tr_mul(jacobian);
    for &index in held {
        normal.row_mut(index).fill(0.0);
        normal.column_mut(index).fill(0.0);
        normal[(index, index)] = 1.0;
    }
    let mut inverse = normal.cholesky()?.inverse();
    held.iter().for_each(|&index| inverse[(index, index)] = 0.0);
    inverse.iter().all(|own| own.is_finite()).then_some(inverse)
}

fn refitted(
    search: &Search,
    near: &Minimum,
    index: usize,
    coordinate: f64,
) -> Result<Minimum, Failure> {
    let mut place = near.place.clone();
    place[index] = coordinate;
    search.polished(&place, Some(index))
}

fn push(
    search: &Search,
    best: &Minimum,
    index: usize,
    direction: f64,
    most: f64,
) -> Result<Push, Failure> {
    /// If the spheres end within this, as they do at close packing, then that is a bound.
    const NEAR_END: f64 = 2.0;

    let [low, high] = search.limits[index];
    let mut last = best.clone();
    for stride in STRIDES {
        let goal = (best.place[index] + direction * stride).clamp(low, high);
        if goal == last.place[index] {
            break;
        }
        let next = refitted(search, &last, index, goal)?;
        if next.chi_squared.is_infinite() && stride > NEAR_END {
            break;
        } else if next.chi_squared > most {
            return Ok(Push::Bounded(last, goal));
        }
        last = next;
    }
    Ok(Push::Unbounded(last))
}

/// Where χ² passes `most`, between a good fit and a bad coordinate.
fn limit(
    search: &Search,
    index: usize,
    mut good: Minimum,
    mut bad: f64,
    most: f64,
) -> Result<Minimum, Failure> {
    /// They find a limit to about 0.2 %, after the longest stride.
    const HALVINGS: usize = 13;
    for _ in 0..HALVINGS {
        let middle = refitted(search, &good, index, 0.5 * (good.place[index] + bad))?;
        match middle.chi_squared > most {
            true => bad = middle.place[index],
            false => good = middle,
        }
    }
    Ok(good)
}
