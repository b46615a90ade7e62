//! The survey against a scan that is 40 times denser, and each shortcut against the long way.

use proptest::prelude::*;
use proptest::test_runner::TestCaseResult;

use super::family::{Compression, Family};
use super::free_wall::FreeFamilies;
use super::member::Member;
use super::memory::{Memories, Memory};
use super::root_bracket::{RootBracket, RootBrackets};
use super::stretch::Node;
use super::survey::{Interest, Survey};
use crate::error::Failure;
use crate::fluid::{AboveMean, Fluid, Model, Substance};
use crate::numerics::linspace;
use crate::sphere::background::Background;
use crate::sphere::background::shape::Shape;
use crate::sphere::deviation::{Grid, deviation, deviation_within};
use crate::sphere::medium::Medium;
use crate::testing::for_all;

const MOST_N: f64 = 5.0;

fn powers_of_ten(least: f64, most: f64) -> impl Strategy<Value = f64> {
    (least..most).prop_map(|power| 10f64.powf(power))
}

/// Mostly where folds are born in pairs: around the critical temperature, and at small β.
fn fluids() -> impl Strategy<Value = Fluid> {
    let just_below_critical = powers_of_ten(-12.0, -1.0).prop_map(|offset| 1.0 + offset);
    let coldness = prop_oneof![0.0..1.0, 0.8..1.3, just_below_critical, 1.0..20.0];
    let beta = prop_oneof![powers_of_ten(-9.0, -0.01), powers_of_ten(-3.0, -0.5)];
    let mut substances = Substance::samples();
    substances.retain(|substance| substance.model.has_parameters());
    let model = proptest::sample::select(substances);
    (model, beta, coldness).prop_map(|(model, beta, coldness)| {
        let critical = Fluid::at_critical_temperature(model, beta).map_or(0.0, |fluid| fluid.alpha);
        Fluid::unchecked(model, critical * coldness, beta)
    })
}

/// Mostly narrow and deep, so that the centre is packed while the gas around it is still free.
fn media_with_backgrounds() -> impl Strategy<Value = Medium> {
    let shapes = proptest::sample::select(Shape::NAMED.to_vec());
    // The radius is in √z, and the depth is over RT.
    (
        fluids(),
        shapes,
        powers_of_ten(-4.0, 0.5),
        powers_of_ten(-0.5, 2.3),
    )
        .prop_map(|(fluid, shape, radius, depth)| Medium {
            fluid,
            background: Some(Background {
                shape,
                mass: 3.0 * depth * radius,
                radius,
            }),
        })
}

/// Steps 40 times shorter than the survey's, between the same ends. A gas in a background can follow φ(0) rather
/// than the compression, so there they are short in that too, unless the wall is all but a vacuum.
fn scans(family: &Family) -> Vec<Vec<Member>> {
    const STEP: f64 = 0.02;
    const STEP_IN_PHI: f64 = 0.05;
    let mut memory = Memory::new(family.medium());
    let ends = Survey::new(family, Interest::UpTo(MOST_N), &mut memory).ends();
    let scan = |[first, last]: [Node; 2]| {
        let longest = STEP.min((last.compression - first.compression) / 20.0);
        let (mut members, mut compression, mut step) =
            (vec![first.member], first.compression, longest);
        while compression < last.compression {
            compression = Compression((compression + step).0.min(last.compression.0));
            members.push(family.member(compression, 1e-10).unwrap());
            if family.background.is_some() {
                let AboveMean(wall) = family.state_at_rigid_wall(compression, 1e-6).unwrap();
                let stiffness = family.core.rates(family.centre(compression)).phi_rate;
                step = longest
                    .min(STEP_IN_PHI * (-wall).max(1.0) / stiffness.abs())
                    .max(0.01 * longest);
            }
        }
        members
    };
    ends.unwrap().into_iter().map(scan).collect()
}

fn clearly_crosses(step: &[Member], n: f64) -> bool {
    step[0].n.min(step[1].n) < n * (1.0 - 1e-8) && step[0].n.max(step[1].n) > n * (1.0 + 1e-8)
}

/// `search` gives the roots that have an N.
fn misses_nothing(
    families: &[Family],
    search: impl Fn(f64) -> Result<RootBrackets, Failure>,
) -> TestCaseResult {
    let mut all_scans = Vec::new();
    for family in families {
        let scans = scans(family);
        let turns = |pair: &&[Member]| (pair[0].slope > 0.0) != (pair[1].slope > 0.0);
        let folds = scans
            .iter()
            .flat_map(|scan| scan.windows(2))
            .filter(turns)
            .count();
        let stretches = Survey::new(
            family,
            Interest::UpTo(MOST_N),
            &mut Memory::new(family.medium()),
        )
        .stretches()?
        .len();
        prop_assert!(
            stretches >= folds + scans.len(),
            "{stretches} stretches, {folds} folds"
        );
        all_scans.extend(scans);
    }
    // Each N lies just inside a fold, where two roots are closest, or else anywhere.
    let steps = || all_scans.iter().flat_map(|scan| scan.windows(2));
    let telling = steps()
        .enumerate()
        .filter(|(index, step)| index % 40 == 7 || step[0].modes != step[1].modes);
    for n in telling
        .map(|(_, step)| 0.5 * (step[0].n + step[1].n))
        .filter(|&n| n < MOST_N)
    {
        let crossings = steps().filter(|step| clearly_crosses(step, n)).count();
        let found = search(n)?.roots.len();
        prop_assert!(
            found >= crossings,
            "N = {n}: {found} found, {crossings} crossings"
        );
    }
    Ok(())
}

fn misses_nothing_inside_a_rigid_wall(medium: Medium) -> TestCaseResult {
    misses_nothing(&Memory::new(medium).families(), |n| {
        RootBrackets::find(&medium.case(n), &mut Memory::new(medium))
    })
}

#[test]
fn nothing_that_a_dense_scan_finds_is_missed() {
    for_all(
        200,
        fluids().prop_map(Medium::alone),
        misses_nothing_inside_a_rigid_wall,
    );
}

#[test]
fn nor_is_it_in_a_background() {
    for_all(
        200,
        media_with_backgrounds(),
        misses_nothing_inside_a_rigid_wall,
    );
}

#[test]
fn nor_in_a_background_under_a_pressure() {
    for_all(
        100,
        (media_with_backgrounds(), powers_of_ten(-1.0, 0.0)),
        |(medium, pressure)| {
            let families = FreeFamilies::under(medium, pressure, &mut Memories::default())?.all;
            misses_nothing(&families, |n| {
                let mut found = RootBrackets::default();
                for family in &families {
                    found.add(family, n, &mut Memory::new(family.medium()))?;
                }
                Ok(found)
            })
        },
    );
}

/// One phase, two, and two with a vacuum outside.
fn sample_roots() -> Vec<RootBracket> {
    let roots = [
        (0.1053, 0.0595, 3.0),
        (0.2341, 0.0595, 0.7),
        (1e-3, 1e-4, 10.0),
    ]
    .map(|(alpha, beta, n)| {
        let fluid = Fluid::new(Model::VanDerWaals, alpha, beta).unwrap();
        RootBrackets::find(
            &Medium::alone(fluid).case(n),
            &mut Memory::new(Medium::alone(fluid)),
        )
        .unwrap()
        .roots
    });
    roots.concat()
}

#[test]
fn a_neighbour_is_the_member_that_an_integration_gives() {
    const STEP: f64 = 1e-7;
    let mut vacuums = 0;
    for RootBracket { family, guess, .. } in sample_roots() {
        let trace = |compression| family.trace(compression, 1e-13).unwrap();
        let (member, own) = trace(guess);
        vacuums += usize::from(own.vacuum.is_some());
        let neighbour = own.neighbour(STEP * member.rate / member.slope).unwrap();
        let [near, far, unmoved] =
            [neighbour, trace(guess + STEP).1, trace(guess).1].map(|trajectory| {
                let n = trajectory.n();
                trajectory.into_profile(n)
            });
        let [left, whole] =
            [near, unmoved].map(|profile| deviation(&profile, &far, Grid::Always(101)));
        assert!(left < 1e-3 * whole, "{left:e} of {whole:e}");
    }
    assert_eq!(vacuums, 1);
}

#[test]
fn a_defect_gives_the_true_error_even_of_a_spoilt_step() {
    for RootBracket { family, guess, .. } in sample_roots() {
        let (member, exact) = family.trace(guess, 1e-14).unwrap();
        let exact = exact.into_profile(member.n);
        for spoiling in [0.0, 1e-5] {
            let (_, mut rough) = family.trace(guess, 1e-8).unwrap();
            // A bulge in z that leaves the step's ends as they are.
            let terms = &mut rough.layers[0].pieces[1].terms;
            let bulge = spoiling * terms[0][0];
            terms[1][0] += bulge;
            terms[2][0] -= bulge;
            let errors = rough.errors(member.n, member.slope);
            let rough = rough.into_profile(member.n);
            let estimate = deviation_within(&rough, &errors.doubts, 101).max(errors.interface);
            let error = deviation(&rough, &exact, Grid::Always(1001));
            assert!(
                error < 2.0 * estimate && estimate < 30.0 * error,
                "{error:e}, {estimate:e}"
            );
        }
    }
}

#[test]
fn the_central_series_holds_across_the_joints_of_the_fermi_fit() {
    const TOLERANCE: f64 = 1e-12;
    let fluid = Fluid::new(Model::Fermi, 0.0, 0.5).unwrap();
    let family = Memory::new(Medium::alone(fluid)).families()[0];
    for octave in 0..=8 {
        let just_above = 1.0001 * f64::from(1 << octave) / fluid.beta;
        let compression = family.compression_at(fluid.log_density(just_above));
        let (member, trajectory) = family.trace(compression, TOLERANCE).unwrap();
        let errors = trajectory.errors(member.n, member.slope);
        let error = deviation_within(&trajectory.into_profile(member.n), &errors.doubts, 101);
        assert!(error < 25.0 * TOLERANCE, "{octave}: {error:e}");
    }
}

#[test]
fn a_gas_that_is_too_light_for_an_n_has_no_member_with_it() {
    for_all(300, fluids(), |fluid| {
        for family in Memory::new(Medium::alone(fluid)).families() {
            let mut numbers = linspace(-6.0, 3.0, 400).map(|power| 10f64.powf(power));
            if let Some(n) = numbers.find(|&n| family.is_too_light_for(n)) {
                let most = scans(&family)
                    .iter()
                    .flatten()
                    .fold(0.0, |most, member| member.n.max(most));
                prop_assert!(most < 0.995 * n, "{most} against {n}");
            }
        }
        Ok(())
    });
}
