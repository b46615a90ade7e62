//! Seeded random cases.

use isosphere::{Case, Error, Fluid, Model, Solution, Sphere, curves};
use proptest::prelude::*;

pub fn distance(value: f64, expected: f64) -> f64 {
    let distance = (value - expected).abs() / expected.abs().max(1.0);
    if distance.is_nan() {
        f64::INFINITY
    } else {
        distance
    }
}

pub fn helium(alpha: f64, n: f64) -> Case {
    Case::new(Fluid::new(Model::VanDerWaals, alpha, 0.0595).unwrap(), n).unwrap()
}

/// The range on which all five schemes must work.
pub fn is_core(solution: &Solution) -> bool {
    let critical = solution.case.fluid().phases().critical;
    // There a rounding in φ moves the density by up to its cube root, whatever the scheme.
    let is_critical = |xi: f64| {
        critical.is_some_and(|point| {
            (point.temperature_ratio - 1.0).abs() < 1e-4 && (xi / point.xi - 1.0).abs() < 0.02
        })
    };
    solution.case.gravitational_number() <= 30.0
        && critical.is_none_or(|point| 1.0 / point.temperature_ratio >= 0.299)
        && solution.equilibria.iter().all(|each| {
            let [centre, wall] = [each.centre.xi, each.wall.xi];
            centre <= 1e4 && wall >= 1e-30 && !is_critical(centre) && !is_critical(wall)
        })
}

/// Within this distance in N, which is a relative one if N > 1.
pub fn is_beside_a_landmark(case: &Case, distance: f64) -> bool {
    let n = case.gravitational_number();
    let found = curves(&case.fluid(), (2.0 * n).clamp(1e-6, 1000.0)).unwrap();
    let points = found.curves.iter().flat_map(|curve| &curve.points);
    points
        .filter(|point| point.landmark.is_some())
        .any(|point| (point.n - n).abs() < distance * n.max(1.0))
}

pub fn log_uniform(least: f64, most: f64) -> impl Strategy<Value = f64> {
    (least.ln()..most.ln()).prop_map(f64::exp)
}

fn signed(sizes: impl Strategy<Value = f64>) -> impl Strategy<Value = f64> {
    (sizes, any::<bool>()).prop_map(|(size, negative)| if negative { -size } else { size })
}

pub const REDLICH_KWONG: &str = "-ln(1 - y) - t^1.5*ln(1 + y)";
pub const LATTICE_GAS: &str = "1 + (1 - y)*ln(1 - y)/y - t*y";
pub const DIETERICI: &str = "exp(-t*y)/(1 - y)";
pub const VIRIAL_SERIES: &str = "1 + (1 - t)*y + y^2";

/// The same substance as `like`, with this α and β.
pub fn with_numbers(like: Fluid, alpha: f64, beta: f64) -> Fluid {
    match (like.acentric(), like.helmholtz(), like.compressibility()) {
        (Some(acentric), ..) => Fluid::peng_robinson(acentric, alpha, beta),
        (_, Some(text), _) => Fluid::from_formula(text, alpha, beta),
        (.., Some(text)) => Fluid::from_compressibility(text, alpha, beta),
        _ => Fluid::new(like.model(), alpha, beta),
    }
    .unwrap()
}

/// The case as the library's `Sphere` takes it, with one more input.
pub fn stated(case: &Case, (name, value): (&str, f64)) -> Result<Sphere, Error> {
    let fluid = case.fluid();
    let numbers = [
        ("alpha", Some(fluid.alpha())),
        ("beta", Some(fluid.beta())),
        ("N", Some(case.gravitational_number())),
        ("acentric", fluid.acentric()),
        (name, Some(value)),
    ];
    let numbers = numbers.map(|(name, value)| (name, value.map(|own| format!("{own:e}"))));
    let texts = [
        ("model", Some(fluid.model().name())),
        ("helmholtz", fluid.helmholtz()),
        ("compressibility", fluid.compressibility()),
    ];
    let all = numbers
        .iter()
        .map(|(name, text)| (*name, text.as_deref()))
        .chain(texts);
    Sphere::new(all.filter_map(|(name, text)| Some((name, text?))))
}

/// A fluid of this model, with its Tc/T.
pub fn fluid_at(model: Model, beta: f64, coldness: f64) -> Fluid {
    cooled(Fluid::new(model, 0.5, 0.5).unwrap(), beta, coldness)
}

/// The same substance as `like`, with this Tc/T.
pub fn cooled(like: Fluid, beta: f64, coldness: f64) -> Fluid {
    let ratio_at_beta = with_numbers(like, beta, beta)
        .phases()
        .critical
        .unwrap()
        .temperature_ratio;
    with_numbers(like, beta * coldness / ratio_at_beta, beta)
}

/// How far a sample reaches.
#[derive(Clone, Copy)]
pub struct Range {
    least_beta: f64,
    /// The Fermi gas's β.
    least_degeneracy: f64,
    /// Tc/T.
    coldest: f64,
    /// |1 − Tc/T|.
    nearest_critical: f64,
    most_n: f64,
    /// To a landmark, in N and relatively.
    nearest_landmark: f64,
}

pub const WHOLE: Range = Range {
    least_beta: 1e-9,
    least_degeneracy: 1e-24,
    coldest: 20.0,
    nearest_critical: 1e-14,
    most_n: 1000.0,
    nearest_landmark: 1e-13,
};
/// Mostly within the core range.
pub const MODERATE: Range = Range {
    least_beta: 5e-5,
    least_degeneracy: 5e-5,
    coldest: 1.0 / 0.3,
    nearest_critical: 1e-14,
    most_n: 30.0,
    nearest_landmark: 1e-7,
};

impl Range {
    /// The same substances as these, at any temperature and density.
    pub fn fluids_like(self, likes: impl Strategy<Value = Fluid>) -> impl Strategy<Value = Fluid> {
        let beta = prop_oneof![log_uniform(self.least_beta, 0.99), 0.01..0.99, 0.01..0.15];
        let near_critical =
            signed(log_uniform(self.nearest_critical, 0.1)).prop_map(|offset| 1.0 + offset);
        let coldness =
            prop_oneof![1 => Just(0.0), 4 => 0.0..2.0, 2 => 1.0..self.coldest, 2 => near_critical];
        (likes, beta, coldness).prop_map(|(like, beta, coldness)| cooled(like, beta, coldness))
    }

    pub fn papers_fluids(self) -> impl Strategy<Value = Fluid> {
        let model = prop_oneof![2 => Just(Model::VanDerWaals), 1 => Just(Model::CarnahanStarling)];
        self.fluids_like(model.prop_map(|model| Fluid::new(model, 0.5, 0.5).unwrap()))
    }

    /// Past ω = 0.439 the hottest are refused.
    pub fn peng_robinson(self) -> impl Strategy<Value = Fluid> {
        self.fluids_like(
            (-0.4..0.439).prop_map(|acentric| Fluid::peng_robinson(acentric, 0.5, 0.5).unwrap()),
        )
    }

    pub fn fermi(self) -> impl Strategy<Value = Fluid> {
        prop_oneof![
            log_uniform(self.least_beta, 1000.0),
            log_uniform(self.least_degeneracy, 1000.0)
        ]
        .prop_map(|beta| Fluid::new(Model::Fermi, 0.0, beta).unwrap())
    }

    pub fn formulas(self) -> impl Strategy<Value = Fluid> {
        let text = prop_oneof![Just(REDLICH_KWONG), Just(LATTICE_GAS)];
        self.fluids_like(text.prop_map(|text| Fluid::from_formula(text, 0.5, 0.5).unwrap()))
    }

    pub fn of_pressure(mut self, text: &'static str) -> impl Strategy<Value = Fluid> {
        // Any colder, its vapour is thinner than the least number, and the fluid is refused.
        if text == VIRIAL_SERIES {
            self.coldest = self.coldest.min(13.9);
        }
        self.fluids_like(Just(Fluid::from_compressibility(text, 0.5, 0.5).unwrap()))
    }

    /// They have no attraction. Only the first two resist collapse.
    pub fn without_close_packing(self) -> impl Strategy<Value = Fluid> {
        let text =
            prop_oneof![3 => Just("1 + y"), 1 => Just("1 + y^(2/3)"), 1 => Just("1 + y/(1 + y)")];
        (text, log_uniform(self.least_beta, 0.99))
            .prop_map(|(text, beta)| Fluid::from_compressibility(text, 0.0, beta).unwrap())
    }

    /// Those whose hottest isotherms are refused.
    pub fn heavy_molecules(self) -> impl Strategy<Value = Fluid> {
        let beta = log_uniform(self.least_beta, 0.99);
        (0.439..1.0, beta, 0.1..self.coldest).prop_map(|(acentric, beta, coldness)| {
            cooled(
                Fluid::peng_robinson(acentric, 0.5, 0.5).unwrap(),
                beta,
                coldness,
            )
        })
    }

    pub fn fluids(self) -> impl Strategy<Value = Fluid> {
        let without_size = log_uniform(1e-6, 0.6)
            .prop_map(|alpha| Fluid::new(Model::VanDerWaals, alpha, 0.0).unwrap());
        prop_oneof![
            12 => self.papers_fluids(),
            1 => Just(Fluid::PERFECT),
            1 => without_size,
            3 => self.peng_robinson(),
            2 => self.fermi(),
            2 => self.formulas(),
        ]
    }

    pub fn cases_of(self, fluids: impl Strategy<Value = Fluid>) -> impl Strategy<Value = Case> {
        cases(fluids, self.most_n, self.nearest_landmark)
    }
}

pub fn any_fluid() -> impl Strategy<Value = Fluid> {
    WHOLE.fluids()
}

/// A third of the cases lie beside a landmark of their fluid, at a relative distance from `nearest`
/// to 0.1 %.
fn cases(
    fluids: impl Strategy<Value = Fluid>,
    most_n: f64,
    nearest: f64,
) -> impl Strategy<Value = Case> {
    let n =
        prop_oneof![3 => 0.0..3.0, 3 => log_uniform(1e-2, most_n), 1 => log_uniform(1e-12, 1e-2)];
    let beside = proptest::option::weighted(
        0.45,
        (
            any::<proptest::sample::Index>(),
            signed(log_uniform(nearest, 1e-3)),
        ),
    );
    (fluids, n, beside).prop_map(move |(fluid, n, beside)| {
        let near_landmark = beside.and_then(|(index, offset)| {
            let found =
                curves(&fluid, 0.99 * most_n).unwrap_or_else(|error| panic!("{fluid:?}: {error}"));
            let points = found.curves.iter().flat_map(|curve| &curve.points);
            let landmarks: Vec<f64> = points
                .filter(|point| point.landmark.is_some())
                .map(|point| point.n)
                .collect();
            (!landmarks.is_empty()).then(|| index.get(&landmarks) * (1.0 + offset))
        });
        Case::new(fluid, near_landmark.unwrap_or(n)).unwrap()
    })
}

pub fn any_case() -> impl Strategy<Value = Case> {
    WHOLE.cases_of(any_fluid())
}

/// Mostly within the core range.
pub fn moderate_case() -> impl Strategy<Value = Case> {
    MODERATE.cases_of(MODERATE.fluids())
}

/// Within 0.001 of Tc, and one in seven at Tc itself.
pub fn near_critical_case() -> impl Strategy<Value = Case> {
    let like = prop_oneof![
        3 => Just(Fluid::new(Model::VanDerWaals, 0.5, 0.5).unwrap()),
        1 => Just(Fluid::new(Model::CarnahanStarling, 0.5, 0.5).unwrap()),
        1 => (-0.4..0.439).prop_map(|acentric| Fluid::peng_robinson(acentric, 0.5, 0.5).unwrap()),
        1 => Just(Fluid::from_formula(LATTICE_GAS, 0.5, 0.5).unwrap()),
    ];
    let beta = prop_oneof![log_uniform(1e-3, 0.7), 0.01..0.7];
    let offset =
        prop_oneof![1 => Just(0.0), 2 => -1e-3..1e-3, 4 => signed(log_uniform(1e-14, 1e-3))];
    let n = prop_oneof![0.0..3.0, log_uniform(1e-2, 30.0)];
    (like, beta, offset, n)
        .prop_map(|(like, beta, offset, n)| Case::new(cooled(like, beta, 1.0 + offset), n).unwrap())
}
