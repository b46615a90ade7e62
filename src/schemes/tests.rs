//! That the checks can fail, on wrong equations and wrong equilibria, and pass on any fluid.

use std::cell::Cell;

use super::adaptive::Adaptive;
use super::bvp::Collocation;
use super::checks::{self, Claim};
use super::compare::{Comparison, compare};
use super::formulation::{Density, Formulation, Mobility};
use super::observer::{Observer, Progress, Silent, Work};
use super::options::Options;
use super::p_shooting::rough_profile;
use super::refine::{Method, converge};
use super::scheme::Scheme;
use super::solve::{Plan, Solution, solve};
use crate::diagrams::curves::curves;
use crate::error::Failure;
use crate::fluid::{AboveDatum, Branch, Fluid, Model, Point};
use crate::search::root_bracket::RootBracket;
use crate::sphere::background::Background;
use crate::sphere::case::Case;
use crate::sphere::equilibrium::{Equilibrium, Stability};
use crate::sphere::medium::Medium;

/// The P equation with one coefficient off by a part in a million.
#[derive(Clone, Copy)]
struct Miscopied;

impl Formulation for Miscopied {
    fn unknown(self, branch: &Branch, point: &Point) -> f64 {
        Density.unknown(branch, point)
    }
    fn point(self, branch: &Branch, unknown: f64, hint: AboveDatum) -> Option<Point> {
        Density.point(branch, unknown, hint)
    }
    fn mobility(self, branch: &Branch, point: &Point) -> Mobility {
        let right = Density.mobility(branch, point);
        Mobility {
            value: right.value * (1.0 + 1e-6),
            ..right
        }
    }
}

fn plan(n: f64) -> Plan {
    Plan::new(&Case { n, ..Case::PAPER }, &Silent).unwrap()
}

fn root(plan: &Plan, index: usize) -> RootBracket {
    plan.roots.as_ref().unwrap().roots[index]
}

fn run(mut method: impl Method, meant: &RootBracket) -> Result<Equilibrium, Failure> {
    converge(
        &mut method,
        meant,
        Options::default().accuracy(),
        &mut Work::new(&Silent, 1),
    )
}

/// The comparison at N = 3 with this in place of `p-bvp`'s own outcome.
fn compared_with(outcome: Result<Equilibrium, Failure>) -> Comparison {
    let plan = plan(3.0);
    let options = Options::default();
    let mut comparison = Comparison::new(plan.case, options, None);
    for &scheme in Scheme::ALL {
        let mut solution = plan.solve(&options.with_scheme(scheme), &Silent);
        if scheme == Scheme::PBvp {
            solution = outcome.clone().map(|found| Solution {
                equilibria: vec![found],
                ..solution.unwrap()
            });
        }
        comparison.add(scheme, solution);
    }
    comparison
}

#[test]
fn a_wrong_equation_is_not_called_converged_and_fails_the_verdict() {
    let root = root(&plan(3.0), 0);
    assert!(
        compared_with(run(
            Adaptive::new(Collocation(Density), root).unwrap(),
            &root
        ))
        .agree()
    );
    let comparison = compared_with(run(
        Adaptive::new(Collocation(Miscopied), root).unwrap(),
        &root,
    ));
    assert!(!comparison.agree());
    assert!(
        comparison
            .verdict()
            .starts_with("p-bvp failed; the others agree"),
        "{}",
        comparison.verdict()
    );
}

#[test]
fn a_wrong_equation_that_passes_its_own_checks_fails_the_verdict() {
    let root = root(&plan(3.0 * (1.0 + 1e-5)), 0);
    let comparison = compared_with(Ok(run(
        Adaptive::new(Collocation(Density), root).unwrap(),
        &root,
    )
    .unwrap()));
    assert!(
        !comparison.agree() && comparison.verdict().contains("DISAGREE"),
        "{}",
        comparison.verdict()
    );
}

#[test]
fn landing_on_the_neighbouring_equilibrium_is_reported() {
    let plan = plan(0.7);
    let outcome = run(
        Adaptive::new(Collocation(Density), root(&plan, 2)).unwrap(),
        &root(&plan, 1),
    );
    assert!(
        outcome
            .unwrap_err()
            .to_string()
            .starts_with("landed on a different equilibrium: two-phase with xi(0) = 11.2086")
    );
}

struct Impatient(Cell<usize>);

impl Observer for Impatient {
    fn see(&self, _: Progress) -> Result<(), Failure> {
        self.0.update(|seen| seen + 1);
        if self.0.get() >= 2 {
            Err(Failure::Cancelled)
        } else {
            Ok(())
        }
    }
}

#[test]
fn every_scheme_stops_at_once_when_cancelled() {
    for &scheme in Scheme::ALL {
        let observer = Impatient(Cell::new(0));
        assert_eq!(
            plan(0.7)
                .solve(&Options::default().with_scheme(scheme), &observer)
                .unwrap_err(),
            Failure::Cancelled
        );
        assert_eq!(observer.0.get(), 2, "{scheme}");
    }
}

/// The schemes know nothing of these models but their Helmholtz energies. The schemes integrate dφ
/// = dp/ξ in three forms, and dF/dN = W/N ties the energy and the entropy to them.
#[test]
fn every_scheme_solves_a_fluid_that_it_has_never_heard_of() {
    let redlich_kwong = Fluid::from_formula("-ln(1 - y) - t^1.5*ln(1 + y)", 0.13, 0.04).unwrap();
    let fold = curves(&redlich_kwong, 3.0).unwrap().folds[0].n;
    let degenerate = |beta| Fluid::new(Model::Fermi, 0.0, beta).unwrap();
    let cases = [
        (redlich_kwong, 1.01 * fold, 3),
        (redlich_kwong, 3.0, 1),
        (degenerate(2.0), 1e-3, 1),
        (degenerate(2.0), 10.0, 1),
        (degenerate(2e-3), 2.3, 3),
    ];
    for (fluid, n, count) in cases {
        let comparison = compare(
            &Medium::alone(fluid).case(n),
            &Options::default(),
            Some(1e-9),
        )
        .unwrap();
        assert!(
            comparison.agree(),
            "{fluid:?}, {n}: {}",
            comparison.verdict()
        );
        let at = |n| solve(&Medium::alone(fluid).case(n), &Options::default()).unwrap();
        let solution = at(n);
        assert_eq!(solution.equilibria.len(), count, "{fluid:?}, {n}");
        assert!(solution.complete);
        assert_eq!(
            solution.equilibria[solution.favoured()].stability,
            Stability::Stable
        );
        let step = 1e-5;
        let heavier = at(n * (1.0 + step)).equilibria;
        let lighter = at(n * (1.0 - step)).equilibria;
        for (index, found) in solution.equilibria.iter().enumerate() {
            let slope = (heavier[index].free_energy - lighter[index].free_energy) / (2.0 * step);
            assert!(
                (slope / found.gravitational_energy - 1.0).abs() < 1e-5,
                "{fluid:?}, {n}"
            );
        }
    }
}

/// The checks' outcomes at N = 0.7, where there are three equilibria, after this was done to the
/// plan and then to each equilibrium of every scheme.
fn outcomes_after(to_plan: fn(&mut Plan), to_each: fn(&mut Equilibrium)) -> Vec<Option<bool>> {
    let mut plan = plan(0.7);
    to_plan(&mut plan);
    outcomes_of(&plan, |solution| {
        solution.equilibria.iter_mut().for_each(to_each)
    })
}

fn outcomes_of(plan: &Plan, to_solution: impl Fn(&mut Solution)) -> Vec<Option<bool>> {
    let options = Options::default();
    let mut comparison = Comparison::new(plan.case, options, None);
    for &scheme in Scheme::ALL {
        let mut solution = plan.solve(&options.with_scheme(scheme), &Silent).unwrap();
        to_solution(&mut solution);
        comparison.add(scheme, Ok(solution));
    }
    for claim in Claim::ALL {
        comparison.check(claim, &Silent).unwrap();
    }
    let outcomes: Vec<_> = comparison
        .checks()
        .iter()
        .map(|check| check.agree)
        .collect();
    assert!(comparison.schemes_agree());
    assert_eq!(comparison.agree(), !outcomes.contains(&Some(false)));
    assert_eq!(comparison.agree(), !comparison.verdict().contains("FAILED"));
    outcomes
}

fn only_failing(claim: Claim) -> [Option<bool>; 3] {
    Claim::ALL.map(|each| Some(each != claim))
}

fn roots(plan: &mut Plan) -> &mut Vec<RootBracket> {
    &mut plan.roots.as_mut().unwrap().roots
}

#[test]
fn a_fault_that_all_five_schemes_share_fails_its_own_check() {
    assert_eq!(outcomes_after(|_| (), |_| ()), [Some(true); 3]);

    let dropped: fn(&mut Plan) = |plan| roots(plan).retain(|root| root.modes == 0);
    let doubled: fn(&mut Plan) = |plan| roots(plan).extend_from_within(2..);
    for fault in [dropped, doubled] {
        assert_eq!(outcomes_after(fault, |_| ()), only_failing(Claim::Count));
    }
    let overlooked: fn(&mut Plan) = |plan| roots(plan)[1].modes = 0;
    let invented: fn(&mut Plan) = |plan| roots(plan)[0].modes = 1;
    // A mode that is invented for the stable equilibrium makes the wrong one stable, too.
    assert_eq!(
        outcomes_after(|plan| roots(plan)[2].modes = 1, |_| ()),
        [Some(true), Some(false), Some(false)]
    );
    for fault in [overlooked, invented] {
        assert_eq!(outcomes_after(fault, |_| ()), only_failing(Claim::Modes));
    }
    let without_entropy: fn(&mut Equilibrium) =
        |found| found.free_energy += found.entropy_correction;
    let without_gravity: fn(&mut Equilibrium) = |found| found.energy -= found.gravitational_energy;
    let slightly_off: fn(&mut Equilibrium) = |found| found.gravitational_energy *= 1.0 + 1e-7;
    for fault in [without_entropy, without_gravity, slightly_off] {
        assert_eq!(outcomes_after(|_| (), fault), only_failing(Claim::Energies));
    }
}

#[test]
fn a_wrong_count_of_modes_at_fixed_pressure_fails_its_check() {
    // This cloud is stable in a box, but not under a piston.
    let cloud = Plan::new(&Case::new(Fluid::PERFECT, 2.5).unwrap(), &Silent).unwrap();
    let solution = cloud.solve(&Options::default(), &Silent).unwrap();
    let right = |found: &Equilibrium| found.response().unstable_modes_fixed_pressure;
    assert_eq!(checks::modes(&solution, right).agree, Some(true));
    let as_in_a_box = |found: &Equilibrium| Some(found.unstable_modes);
    assert_eq!(checks::modes(&solution, as_in_a_box).agree, Some(false));
}

#[test]
fn a_wrong_label_of_stability_fails_a_check() {
    use Stability::{Metastable, Stable, Unstable};
    let labelled = |plan: &Plan, labels: &[Stability]| {
        outcomes_of(plan, |solution| {
            let pairs = solution.equilibria.iter_mut().zip(labels);
            pairs.for_each(|(found, &label)| found.stability = label);
        })
    };
    let three = plan(0.7);
    assert_eq!(
        labelled(&three, &[Metastable, Unstable, Stable]),
        [Some(true); 3]
    );
    for (labels, claim) in [
        ([Stable, Unstable, Metastable], Claim::Energies),
        ([Stable, Unstable, Stable], Claim::Energies),
        ([Metastable, Unstable, Metastable], Claim::Energies),
        ([Metastable, Metastable, Stable], Claim::Modes),
        ([Unstable, Unstable, Stable], Claim::Modes),
    ] {
        assert_eq!(labelled(&three, &labels), only_failing(claim), "{labels:?}");
    }
    let collapsing = Plan::new(&Case::new(Fluid::PERFECT, 1.0).unwrap(), &Silent).unwrap();
    assert_eq!(
        labelled(&collapsing, &[Stable]),
        only_failing(Claim::Energies)
    );

    let by_one_scheme = outcomes_of(&three, |solution| {
        if solution.scheme == Scheme::M2 {
            solution.equilibria[0].stability = Stable;
            solution.equilibria[2].stability = Metastable;
        }
    });
    assert_eq!(by_one_scheme, only_failing(Claim::Energies));
}

/// Only the default scheme reaches the cut, so its solution alone is checked.
fn count_after(case: Case, fault: impl Fn(&mut Solution)) -> Option<bool> {
    let mut solution = solve(&case, &Options::default()).unwrap();
    fault(&mut solution);
    let mut comparison = Comparison::new(case, Options::default(), None);
    comparison.add(solution.scheme, Ok(solution));
    comparison.check(Claim::Count, &Silent).unwrap();
    comparison.checks()[0].agree
}

#[test]
fn a_wrong_claim_to_be_complete_or_cut_fails_the_count() {
    let degenerate = Fluid::new(Model::Fermi, 0.0, 1e-7).unwrap();
    let most_dilute = Fluid::new(Model::Fermi, 0.0, 3.082791333997099e-9).unwrap();
    for (fluid, n, is_complete) in [
        (Fluid::PERFECT, 2.0, false),
        (Fluid::PERFECT, 2.4, true),
        (Fluid::PERFECT, 3.0, true),
        (degenerate, 1.0, true),
        (degenerate, 3.0, true),
        (most_dilute, 25.780068773532513, true),
        (Case::PAPER.fluid, 0.7, true),
    ] {
        for claimed in [true, false] {
            let outcome = count_after(Medium::alone(fluid).case(n), |found| {
                found.complete = claimed
            });
            assert_eq!(outcome, Some(claimed == is_complete), "{fluid:?}, {n}");
        }
    }
}

#[test]
fn a_doubt_in_one_place_excuses_no_miss_in_another() {
    let fluid = Case::PAPER.fluid;
    let landmarks = curves(&fluid, 3.0).unwrap();
    // The gas beside the fold's core, and the large core beside one of no size.
    for (n, dropped) in [(landmarks.folds[0].n, 0), (landmarks.n_g.unwrap(), 1)] {
        let case = Medium::alone(fluid).case(n);
        assert_eq!(count_after(case, |_| ()), None);
        let lose = |found: &mut Solution| drop(found.equilibria.remove(dropped));
        assert_eq!(count_after(case, lose), Some(false), "{n}");
        let invent = |found: &mut Solution| {
            let mut copy = found.equilibria[dropped].clone();
            copy.centre.xi *= 0.9;
            found.equilibria.push(copy);
        };
        assert_eq!(count_after(case, invent), Some(false), "{n}");
    }
}

/// A count to the nearest factor of √2, so that another platform's last digit of `exp` does not
/// move it.
fn coarsely(count: usize) -> f64 {
    2f64.powf((2.0 * (count as f64).log2()).round() / 2.0)
        .round()
}

/// Counts of evaluations guard the speed without timing anything.
#[test]
fn the_benchmark_cases_cost_what_they_did() {
    let helium = |alpha| Fluid::new(Model::VanDerWaals, alpha, 0.0595).unwrap();
    let hard_spheres = Fluid::new(Model::CarnahanStarling, 0.0, 1e-7).unwrap();
    let mut table = String::from("case        step         evaluations  mesh points\n");
    for (name, fluid, n, schemes) in [
        ("one phase", helium(0.1053), 3.0, Scheme::ALL),
        ("two phases", helium(0.2341), 3.0, Scheme::ALL),
        ("three", helium(0.2341), 0.7, Scheme::ALL),
        ("seven", hard_spheres, 2.045, &[Scheme::PShooting]),
    ] {
        let mut add = |step: &str, evaluations: usize, points: usize| {
            table += &format!(
                "{name:<11} {step:<12} {:>11} {:>12}\n",
                coarsely(evaluations),
                coarsely(points)
            );
        };
        let plan = Plan::new(&Medium::alone(fluid).case(n), &Silent).unwrap();
        let survey = plan.roots.as_ref().unwrap();
        add("survey", survey.cost.evaluations, 0);

        let mut start = Work::new(&Silent, 1);
        for &root in &survey.roots {
            rough_profile(root, &mut start).unwrap();
        }
        add("first guess", start.evaluations, 0);

        for &scheme in schemes {
            let solution = plan
                .solve(&Options::default().with_scheme(scheme), &Silent)
                .unwrap();
            let each = solution.equilibria.iter().map(|found| found.diagnostics);
            add(
                scheme.name(),
                each.clone().map(|each| each.evaluations).sum(),
                each.map(|each| each.mesh_points).sum(),
            );
        }
    }
    insta::assert_snapshot!(table);
}

fn seeded() -> Case {
    Case::PAPER
        .with_background(Background::hernquist(1e-3, 0.1))
        .unwrap()
}

#[test]
fn a_scheme_that_drops_the_background_is_caught() {
    let options = Options::default();
    let plan = Plan::new(&seeded(), &Silent).unwrap();
    let mut without = Plan::new(&seeded(), &Silent).unwrap();
    for root in without.roots.iter_mut().flat_map(|found| &mut found.roots) {
        root.family.background = None;
    }
    for &faulty in Scheme::ALL {
        let mut comparison = Comparison::new(plan.case, options, None);
        for &scheme in Scheme::ALL {
            let own = if scheme == faulty { &without } else { &plan };
            comparison.add(scheme, own.solve(&options.with_scheme(scheme), &Silent));
        }
        assert!(!comparison.schemes_agree(), "{faulty}");
    }
}

#[test]
fn energies_that_drop_the_background_are_caught() {
    let plan = Plan::new(&seeded(), &Silent).unwrap();
    assert_eq!(outcomes_of(&plan, |_| {}), [Some(true); 3]);
    let without = |solution: &mut Solution| {
        for found in &mut solution.equilibria {
            found.sink_to(-found.background_energy.unwrap());
        }
    };
    assert_eq!(
        outcomes_of(&plan, without),
        [Some(true), Some(true), Some(false)]
    );
}
