//! `p-bvp` and `m1-bvp`: a first-order formulation and γ′ + 2γ/η + 3ξ = 0, by collocation.
//!
//! That γ is the fluid's own field. The formulation feels any background's too.

use std::cell::Cell;

use nalgebra::{Matrix2, Vector2};

use super::adaptive::Discretisation;
use super::formulation::Formulation;
use super::mesh_layout::Setting;
use crate::fluid::{AboveDatum, Point};
use crate::numerics::collocation::{self, Problem, Slope};
use crate::numerics::mesh::Shape;
use crate::numerics::newton::Breakdown;
use crate::numerics::real::Dual;
use crate::numerics::zones::{Discrete, Spread, Task, Values};
use crate::sphere::profile::{Profile, Zone};

#[derive(Clone, Copy)]
pub struct Collocation<F>(pub F);

impl<F: Formulation> Discretisation for Collocation<F> {
    const ORDER: usize = collocation::ORDER;
    const SHAPE: Shape = collocation::SHAPE;
    const HEAD_START: f64 = 0.2;
    const CAN_CROWD: bool = true;
    const FIRST_SPACINGS: [f64; 2] = [1.0, 1.5];

    /// Where two parts meet. A single one has no use for it.
    fn parameter(self, _: &Profile, parts: &[Zone]) -> f64 {
        parts[0].to
    }

    fn potential(self, setting: &Setting, zone: usize, _: f64, _: f64, point: &Point) -> f64 {
        self.0.unknown(&setting.branches[zone], point)
    }

    fn point(
        self,
        setting: &Setting,
        zone: usize,
        _: f64,
        _: f64,
        values: &Values,
    ) -> Option<Point> {
        self.0.point(
            &setting.branches[zone],
            values.potential,
            AboveDatum(values.hint),
        )
    }

    fn solve(
        self,
        setting: &Setting,
        task: Task,
        evaluations: &Cell<usize>,
    ) -> Result<Discrete, Breakdown> {
        collocation::solve(
            &FirstOrder {
                formulation: self.0,
                setting,
                evaluations,
            },
            task,
        )
    }
}

struct FirstOrder<'a, F> {
    formulation: F,
    setting: &'a Setting,
    evaluations: &'a Cell<usize>,
}

impl<F: Formulation> Problem for FirstOrder<'_, F> {
    #[inline]
    fn slope(&self, zone: usize, eta: f64, values: &mut Values) -> Option<Slope> {
        self.evaluations.update(|count| count + 1);
        let branch = &self.setting.branches[zone];
        let n = self.setting.n;
        let own_gamma = values.flux;
        let added = (self.setting.background.as_ref())
            .map_or(Dual::fixed(0.0), |own| own.field(Dual::variable(eta)));
        let gamma = own_gamma + added.value;
        let point = self
            .formulation
            .point(branch, values.potential, AboveDatum(values.hint))?;
        values.hint = point.log_density.0;
        let mobility = self.formulation.mobility(branch, &point);
        let at = &point.rates;
        let u_by_unknown = (mobility.value * at.phi_rate).recip();
        let spreading = 2.0 / eta;
        Some(Slope {
            value: Vector2::new(
                n * gamma * mobility.value,
                -spreading * own_gamma - 3.0 * at.xi,
            ),
            by_values: Matrix2::new(
                n * gamma * mobility.rate * u_by_unknown,
                n * mobility.value,
                -3.0 * at.xi_rate * u_by_unknown,
                -spreading,
            ),
            by_position: Vector2::new(
                n * added.slope * mobility.value,
                0.5 * spreading * spreading * own_gamma,
            ),
        })
    }

    fn final_flux(&self) -> f64 {
        -1.0
    }

    fn meeting_potential(&self, zone: usize) -> f64 {
        let branch = &self.setting.branches[zone];
        self.setting.meeting.map_or(f64::NAN, |states| {
            self.formulation
                .unknown(branch, &branch.point(states[zone]))
        })
    }

    fn spread(&self, zone: usize) -> Spread {
        self.setting.spread(zone)
    }
}
