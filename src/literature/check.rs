//! A published value, judged against its printed digits.

use crate::text::choice::names;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    Match,
    /// It differs from the print in the way that is known and explained.
    KnownDifference,
    Mismatch,
}

names!(Verdict {
    Match: "ok",
    KnownDifference: "known difference",
    Mismatch: "MISMATCH"
});

/// What a row is evidence of.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Role {
    Solver,
    /// The unrounded β is inferred from it, so it could hardly fail.
    Beta,
    /// Only that a gas's printed temperature and density give the printed α and β.
    Inputs,
}

names!(Role {
    Solver: "solver",
    Beta: "beta",
    Inputs: "inputs"
});

impl Role {
    pub const ALL: [Self; 3] = [Self::Solver, Self::Beta, Self::Inputs];

    /// What the rows do.
    pub fn words(self) -> &'static str {
        match self {
            Self::Solver => "test the solver",
            Self::Beta => "define beta",
            Self::Inputs => "only test rounded inputs",
        }
    }
}

#[derive(Clone, Debug)]
pub struct Check {
    pub role: Role,
    pub quantity: String,
    pub printed: &'static str,
    /// NaN if what was to be computed does not exist.
    pub computed: f64,
    pub verdict: Verdict,
    pub reason: Option<&'static str>,
}

fn value_of(printed: &str) -> f64 {
    printed.parse().unwrap_or(f64::NAN)
}

/// Whether a value is within one unit of the last printed digit.
fn rounds_to(computed: f64, printed: &str) -> bool {
    let decimals = printed
        .split_once('.')
        .map_or(0, |(_, decimals)| decimals.len());
    (computed - value_of(printed)).abs() < 10f64.powi(-(decimals as i32))
}

impl Check {
    pub fn new(
        quantity: impl Into<String>,
        printed: &'static str,
        computed: impl Into<Option<f64>>,
    ) -> Self {
        let computed = computed.into().unwrap_or(f64::NAN);
        let verdict = if rounds_to(computed, printed) {
            Verdict::Match
        } else {
            Verdict::Mismatch
        };
        Self {
            role: Role::Solver,
            quantity: quantity.into(),
            printed,
            computed,
            verdict,
            reason: None,
        }
    }

    pub fn with_role(self, role: Role) -> Self {
        Self { role, ..self }
    }

    /// For a value that is printed as an approximation.
    pub fn roughly(self, share: f64, reason: &'static str) -> Self {
        let close = (self.computed / value_of(self.printed) - 1.0).abs() <= share;
        Self {
            verdict: if close {
                Verdict::Match
            } else {
                Verdict::Mismatch
            },
            reason: Some(reason),
            ..self
        }
    }

    /// For a printed value that is known to be off. The independent solver in `tests/reference`
    /// gives `right`.
    pub fn known_to_be(self, right: &str, reason: &'static str) -> Self {
        let verdict = if rounds_to(self.computed, right) {
            Verdict::KnownDifference
        } else {
            Verdict::Mismatch
        };
        Self {
            verdict,
            reason: Some(reason),
            ..self
        }
    }
}
