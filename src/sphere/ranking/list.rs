//! The rule itself, for a list of equilibria.

use crate::sphere::equilibrium::{Equilibrium, Stability};
use crate::sphere::response::Estimate;

/// What the ranking needs to know of an equilibrium, or of a segment of a curve.
#[derive(Clone, Copy, Debug)]
pub struct Contender {
    pub unstable_modes: usize,
    /// Whether some state that is not among its rivals is known to do better: a collapsed one, or a
    /// mist of the other phase.
    pub is_beaten: bool,
}

impl Contender {
    pub fn may_win(self) -> bool {
        self.unstable_modes == 0 && !self.is_beaten
    }

    pub fn stability(self, is_lowest: bool) -> Stability {
        match self.unstable_modes {
            0 if is_lowest && !self.is_beaten => Stability::Stable,
            0 => Stability::Metastable,
            _ => Stability::Unstable,
        }
    }
}

pub fn are_tied(a: Estimate, b: Estimate) -> bool {
    (a.value - b.value).abs() <= a.error + b.error
}

pub struct Ranking {
    /// In the order of the list.
    pub stabilities: Vec<Stability>,
    /// The stable one and one that ties with it, in the same order.
    pub tie: Option<[usize; 2]>,
}

impl Ranking {
    /// Writes it into the first equilibria of the list. It gives two of those that tie, if any do.
    pub fn mark(self, equilibria: &mut [Equilibrium]) -> Option<[usize; 2]> {
        for (found, stability) in equilibria.iter_mut().zip(self.stabilities) {
            found.stability = stability;
        }
        let tie = self.tie.filter(|&[_, later]| later < equilibria.len());
        for index in tie.into_iter().flatten() {
            equilibria[index].coexists = true;
        }
        tie
    }
}

/// The list has each equilibrium with its potential.
pub fn rank(list: &[(Contender, Estimate)]) -> Ranking {
    let potential = |index: usize| list[index].1;
    let mut order: Vec<usize> = (0..list.len())
        .filter(|&index| list[index].0.may_win())
        .collect();
    order.sort_by(|&a, &b| potential(a).value.total_cmp(&potential(b).value));
    let stability = |index: usize| list[index].0.stability(order.first() == Some(&index));
    Ranking {
        stabilities: (0..list.len()).map(stability).collect(),
        tie: match order[..] {
            [a, b, ..] if are_tied(potential(a), potential(b)) => Some([a.min(b), a.max(b)]),
            _ => None,
        },
    }
}
