//! The path along the volume is another way to the equilibria under a pressure. It knows only rigid
//! walls, so it checks the search with a free one.

use proptest::prelude::*;
use proptest::sample::Index;

use super::*;
use crate::diagrams::under_pressure::curves_under_pressure;
use crate::fluid::{Fluid, Model};
use crate::sphere::equilibrium::Stability;
use crate::sphere::held::Standing;
use crate::sphere::medium::Medium;
use crate::sphere::response::Response;
use crate::testing::for_all;
use crate::thermodynamics::fixed::{self, Condition};
use crate::thermodynamics::point::PathNode;
use crate::thermodynamics::segment::Segment;

struct Pressure(f64);

impl Pressure {
    /// A gas's pressure is known relatively, and a liquid's to a share of its stiffness.
    fn scale(&self, near: &PathNode) -> f64 {
        near.wall
            .stiffness
            .max(near.point.pressure.abs())
            .max(self.0.abs())
    }
}

impl Condition for Pressure {
    const ALONG: Along = Along::Volume;
    const NAME: &str = "pressure";
    /// An empty wall's surplus is only −1, while φ can fall by 1e11 on the way to it.
    const MOST_SURPLUS: f64 = 0.1;

    fn fixed(&self) -> Fixed {
        Fixed::Pressure(self.0)
    }

    fn surplus(&self, sphere: &WholeSphere, near: &PathNode) -> f64 {
        match self.0 <= 0.0 && near.kind() != Kind::Liquid {
            // Its pressure is positive, even where that underflows.
            true => 1.0,
            false => (sphere.pressure - self.0) / self.scale(near),
        }
    }

    /// About the fall in φ.
    fn size(&self, node: &PathNode) -> f64 {
        node.point.state.gravitational_energy.abs().max(1.0)
    }

    fn slope(&self, response: &Response, near: &PathNode) -> Option<f64> {
        Some(-response.bulk_modulus?.value / (near.point.volume * self.scale(near)))
    }

    fn cuts(&self, path: &Path, segments: &[Segment]) -> Vec<String> {
        let [densest, thinnest] = &path.limits;
        // Squeezing raises a pressure, and turns a core under gas into a liquid that may be stretched.
        let may_be_denser = |segment: &Segment| {
            let end = segment.nodes[0];
            let may_be_stretched = self.0 <= 0.0 && end.kind() == Kind::TwoPhase;
            end.factor <= densest.factor * (1.0 + TOUCHING)
                && (end.point.pressure < self.0 || may_be_stretched)
        };
        let may_be_thinner = self.0 > 0.0 && self.0 * thinnest.factor < 1.0;
        let is_cut = may_be_thinner || segments.iter().any(may_be_denser);
        Vec::from_iter(is_cut.then(String::new))
    }

    fn shortfall(&self, segments: &[Segment]) -> Shortfall {
        let ends = segments.iter().flat_map(Segment::ends);
        let pressures = ends.map(|end| end.point.pressure);
        let limit = pressures.fold(0.0, if self.0 > 0.0 { f64::max } else { f64::min });
        Shortfall {
            limit: (limit != 0.0).then_some(limit),
            note: String::new(),
        }
    }
}

fn along_path(case: &Case, pressure: f64) -> Result<Solution, Error> {
    let path = Path::new(case, Along::Volume)?;
    // A gas is never under tension, so the plain part of the path has nothing for a pressure below 0.
    let is_far_enough =
        |node: &PathNode| node.factor > 1.0 && (node.point.pressure < pressure || pressure <= 0.0);
    let last = fixed::far_enough(&path, is_far_enough)?.unwrap_or(path.limits[1].factor);
    let ends = [path.limits[0].factor, last];
    // Around a star with a thin halo, the path's N has only seven digits.
    let options = Options::default().with_tolerance(1e-7)?;
    fixed::solve(&Pressure(pressure), &path, ends, &options, &Silent)
}

fn log_uniform(least: f64, most: f64) -> impl Strategy<Value = f64> {
    (least.ln()..most.ln()).prop_map(f64::exp)
}

fn fluids() -> impl Strategy<Value = Fluid> {
    let model = prop_oneof![
        Just(Model::VanDerWaals),
        Just(Model::CarnahanStarling),
        Just(Model::PengRobinson)
    ];
    let beta = prop_oneof![log_uniform(1e-9, 0.99), 0.01..0.99];
    let near_critical = (log_uniform(1e-8, 0.1), any::<bool>())
        .prop_map(|(offset, is_cold)| 1.0 + if is_cold { offset } else { -offset });
    let coldness = prop_oneof![3 => 0.0..2.0, 1 => 1.0..20.0, 1 => near_critical];
    let molecules = (model, beta, coldness).prop_map(|(model, beta, coldness)| {
        let unit = Fluid::new(model, beta, beta).unwrap();
        Fluid::new(model, beta * coldness / unit.coldness(), beta).unwrap()
    });
    prop_oneof![
        8 => molecules,
        2 => log_uniform(1e-24, 1e3).prop_map(|beta| Fluid::new(Model::Fermi, 0.0, beta).unwrap()),
        1 => log_uniform(1e-6, 2.0).prop_map(|alpha| Fluid::new(Model::VanDerWaals, alpha, 0.0).unwrap()),
        1 => Just(Fluid::PERFECT),
    ]
}

#[test]
fn the_path_along_the_volume_has_the_same_equilibria() {
    let n = prop_oneof![3 => 0.05..4.0, 1 => log_uniform(1e-12, 1e3), 1 => 4.0..40.0];
    let pressure = prop_oneof![
        5 => log_uniform(1e-3, 10.0),
        3 => log_uniform(1e-30, 1e6),
        1 => log_uniform(1e-250, 1e100),
        1 => log_uniform(1e-3, 1e3).prop_map(|tension| -tension),
        1 => Just(0.0),
    ];
    for_all(150, (fluids(), n, pressure), |(fluid, n, pressure)| {
        let case = Medium::alone(fluid).case(n);
        let memories = &mut Memories::default();
        let mut direct = under_pressure(&case, pressure, &Options::default(), memories, &Silent)?;
        let mut checking = along_path(&case, pressure)?;
        let centres = direct
            .equilibria
            .iter()
            .map(|own| own.centre.xi / own.factors.volume);
        prop_assert!(centres.is_sorted_by(|a, b| *a <= b * (1.0 + 1e-9)));
        // A cold liquid has the same centre with and without an atmosphere, so rounding orders them.
        for solution in [&mut direct, &mut checking] {
            solution.equilibria.sort_by_key(|own| own.kind as u8);
        }
        // The path reads a liquid's pressure off its density, which cannot show so small a one.
        let is_rounding = |own: &Equilibrium| {
            own.kind == Kind::Liquid && own.wall.p.abs() < 1e-8 * own.wall_stiffness()
        };
        let is_ranked = !checking.equilibria.iter().any(is_rounding);
        let outline = |solution: &Solution| {
            let each = solution.equilibria.iter();
            Vec::from_iter(each.map(|own| {
                (
                    own.kind,
                    own.unstable_modes,
                    is_ranked.then_some(own.stability),
                )
            }))
        };
        prop_assert_eq!(outline(&direct), outline(&checking));
        for (own, other) in direct.equilibria.iter().zip(&checking.equilibria) {
            let allowed =
                10.0 * (own.diagnostics.error_estimate + other.diagnostics.error_estimate);
            for ratio in [
                own.factors.volume / other.factors.volume,
                own.centre.xi / other.centre.xi,
            ] {
                prop_assert!((ratio - 1.0).abs() <= allowed, "{ratio} against {allowed}");
            }
        }
        // Under tension, the path cannot tell whether a liquid lies beyond its densest case.
        prop_assert!(direct.complete == checking.complete || (pressure <= 0.0 && direct.complete));
        if checking.complete {
            let [own, other] = [direct.limit, checking.limit].map(|limit| limit.unwrap_or(1.0));
            prop_assert!((own / other - 1.0).abs() < 1e-9, "{own} against {other}");
        }
        Ok(())
    });
}

#[test]
fn a_cold_liquid_under_less_than_its_vapour_pressure_is_only_metastable() {
    let fluid = Fluid::new(Model::VanDerWaals, 19.4, 0.3547).unwrap();
    let vapour_pressure = fluid.phases().saturation.unwrap().gas.p;
    assert!(vapour_pressure < 1e-18);
    for (share, expected) in [(0.5, Stability::Metastable), (2.0, Stability::Stable)] {
        let case = Medium::alone(fluid).case(11.0);
        let found = solve_at_pressure(&case, share * vapour_pressure, &Options::default()).unwrap();
        let mut all = found.equilibria.iter().map(|own| &own.equilibrium);
        let liquid = all.find(|own| own.kind == Kind::Liquid).unwrap();
        assert_eq!(liquid.stability, expected);
    }
}

#[test]
fn what_is_remembered_changes_no_digit() {
    let shared = &mut Memories::default();
    for (fluid, n, pressure) in [
        (Fluid::PERFECT, 2.3, 0.45),
        (Fluid::PERFECT, 1.1, 4.0),
        (Case::PAPER.fluid, 0.7, 0.6),
        (Case::PAPER.fluid, 0.8, 0.6),
    ] {
        let [remembering, afresh] = [&mut *shared, &mut Memories::default()].map(|memories| {
            let found = under_pressure(
                &Medium::alone(fluid).case(n),
                pressure,
                &Options::default(),
                memories,
                &Silent,
            );
            let all = found.unwrap().equilibria.into_iter();
            Vec::from_iter(all.map(|own| (own.factors.volume, own.centre.xi)))
        });
        assert!(!afresh.is_empty());
        assert_eq!(remembering, afresh);
    }
}

#[test]
fn the_curves_along_the_mass_have_what_solve_finds_for_that_mass() {
    let pressure =
        prop_oneof![4 => log_uniform(1e-2, 10.0), 2 => log_uniform(1e-20, 1e3), 1 => -3.0..0.0];
    let strategy = (fluids(), 0.05..4.0, pressure, any::<Index>());
    for_all(60, strategy, |(fluid, n, pressure, index)| {
        let curves = curves_under_pressure(&Medium::alone(fluid).case(n), pressure, None)?;
        // At a landmark, rounding decides what there is.
        let plain = curves
            .points()
            .filter(|at| at.landmark.is_none() && at.n > 1e-6);
        let plain = Vec::from_iter(plain);
        prop_assume!(!plain.is_empty());
        let at = index.get(&plain);
        let volume = at.volume.unwrap();
        prop_assert!(
            (at.n * volume.cbrt() / (n * at.mass.unwrap().powf(2.0 / 3.0)) - 1.0).abs() < 1e-12
        );

        let own = Case::new(fluid.changed(1.0, volume), at.n)?;
        let found = solve_at_pressure(&own, pressure * volume, &Options::default())?;
        let distance = |own: &&UnderPressure| {
            let is_other_kind = own.equilibrium.kind != at.kind;
            (own.equilibrium.centre.xi / at.xi_centre).ln().abs()
                + own.volume.ln().abs()
                + f64::from(is_other_kind)
        };
        let nearest = found
            .equilibria
            .iter()
            .min_by(|a, b| distance(a).total_cmp(&distance(b)));
        // A point's tolerance is ten times that of the search under a pressure.
        let allowed =
            |own: &UnderPressure| 1e-6 + 100.0 * own.equilibrium.diagnostics.error_estimate;
        prop_assert!(
            nearest.is_some_and(|own| distance(&own) < allowed(own)),
            "{at:?}"
        );
        let same = &nearest.unwrap().equilibrium;
        prop_assert_eq!(
            (Standing::of_ranked(same), same.unstable_modes),
            (at.standing, at.unstable_modes),
            "{:?}",
            at
        );
        Ok(())
    });
}
