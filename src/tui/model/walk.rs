//! The *walk*: the points of the Curves or the Heat view end to end, as the cursor passes them.

use super::state::State;
use super::view::View;
use crate::diagrams::curves::{CurvePoint, Landmark};
use crate::question::work::Slot;
use crate::thermodynamics::curves::PathCurves;
use crate::thermodynamics::path::Along;
use crate::thermodynamics::point::PathPoint;

#[derive(Clone, Copy, Debug)]
pub struct Step<'a> {
    /// Which unbroken curve it is on.
    pub curve: usize,
    /// Its point's place, or the factor of a path.
    pub place: f64,
    pub point: &'a CurvePoint,
    pub on_path: Option<&'a PathPoint>,
    /// In the Heat view, only one that means something with what is held fixed.
    pub landmark: Option<Landmark>,
}

impl Step<'_> {
    /// A point stands twice where its stability changes.
    pub fn is_at(&self, other: &Self) -> bool {
        (self.curve, self.place) == (other.curve, other.place)
    }
}

impl State {
    /// A sketch has no points to walk or to read.
    pub fn path(&self, along: Along) -> Option<&PathCurves> {
        self.results
            .answer
            .paths
            .get(&along)?
            .first()
            .filter(|own| !own.is_sketch)
    }

    /// Whether what is drawn is a part of the current case's path or phase diagram.
    pub fn is_sketching(&self, slot: Slot) -> bool {
        let (answer, case) = (&self.results.answer, self.scenario.case);
        match slot {
            Slot::Path(along) => (answer.paths.get(&along).and_then(|all| all.first()))
                .is_some_and(|own| own.is_sketch && own.case == case),
            Slot::Phases => (answer.phases.as_ref())
                .is_some_and(|own| own.is_sketch && own.medium == case.medium()),
            _ => false,
        }
    }

    pub fn walk(&self) -> Vec<Step<'_>> {
        if self.view == View::Heat {
            return self.walk_along(self.display.heat.chart.along());
        }
        let curves = self
            .results
            .answer
            .curves
            .iter()
            .take(1)
            .flat_map(|all| all.curves.iter().map(move |own| (all, own)));
        let steps = curves.enumerate().flat_map(|(curve, (all, own))| {
            own.points.iter().map(move |point| Step {
                curve,
                place: point.place,
                point,
                on_path: None,
                landmark: point.landmark.filter(|&landmark| all.heeds(landmark)),
            })
        });
        steps.collect()
    }

    /// From the densest, so that it runs mostly to the right on the charts.
    fn walk_along(&self, along: Along) -> Vec<Step<'_>> {
        let held = self.held();
        let curves = self
            .path(along)
            .into_iter()
            .flat_map(|own| own.curves.iter().rev());
        let steps = curves.enumerate().flat_map(|(curve, own)| {
            own.points.iter().rev().map(move |at| Step {
                curve,
                place: at.factor(),
                point: &at.state,
                on_path: Some(at),
                landmark: at
                    .state
                    .landmark
                    .filter(|&landmark| held.heeds(landmark, along)),
            })
        });
        steps.collect()
    }

    /// The index in a walk that is nearest to the selected equilibrium.
    fn start_of(&self, walk: &[Step]) -> usize {
        let selected = self.equilibrium();
        let distance = |step: &Step| {
            let in_density = selected.map_or(0.0, |found| {
                (step.point.xi_centre / found.centre.xi).ln().abs()
            });
            // A case that is on a transition, within rounding, starts there and not just beside it.
            let head_start = if step.landmark.is_some_and(Landmark::is_transition) {
                1e-6
            } else {
                0.0
            };
            match step.on_path {
                // A path passes through the case itself.
                Some(_) => in_density + 1e3 * step.place.ln().abs() - head_start,
                None => in_density + (step.place - self.scenario.case.n).abs(),
            }
        };
        let nearest =
            (0..walk.len()).min_by(|&a, &b| distance(&walk[a]).total_cmp(&distance(&walk[b])));
        nearest.unwrap_or(0)
    }

    /// An index into the current view's walk.
    pub fn cursor_in(&self, walk: &[Step]) -> usize {
        let moved_to = self
            .display
            .curve_cursor
            .filter(|&index| index < walk.len());
        moved_to.unwrap_or_else(|| self.start_of(walk))
    }

    /// Until the cursor is moved it is on the case itself, which lies between the curves' points.
    pub fn point_at_curve_cursor(&self) -> Option<CurvePoint> {
        let walk = self.walk();
        let nearest = *walk.get(self.cursor_in(&walk))?.point;
        let n = self.scenario.case.n;
        let is_between = self.display.curve_cursor.is_none()
            && nearest.place != n
            && !self.is_stale(Slot::Solve);
        let own = self.equilibrium().filter(|_| is_between);
        let pressed = self.results.answer.curves.first()?.pressed;
        Some(own.map_or(nearest, |found| CurvePoint {
            standing: self.standing(found),
            ..CurvePoint::of(found, n).placed(n, found.factors.volume, pressed)
        }))
    }

    /// Only one that means something with what is held fixed.
    pub fn landmark_at_cursor(&self) -> Option<Landmark> {
        let walk = self.walk();
        let step = walk.get(self.cursor_in(&walk))?;
        let is_on_case = step.on_path.is_some() || step.place == self.scenario.case.n;
        step.landmark
            .filter(|_| self.display.curve_cursor.is_some() || is_on_case)
    }

    /// On the path that the cursor does not walk, it stays with the selected equilibrium.
    pub fn point_on_path(&self, along: Along) -> Option<&PathPoint> {
        let walk = self.walk_along(along);
        let is_walked = along == self.display.heat.chart.along();
        let index = if is_walked {
            self.cursor_in(&walk)
        } else {
            self.start_of(&walk)
        };
        walk.get(index)?.on_path
    }
}
