//! The survey against a scan that is 40 times denser, and each shortcut against the long way.

use proptest::prelude::*;

use super::family::{Compression, Family};
use super::integration::Member;
use super::memory::Memory;
use super::root_bracket::{RootBracket, RootBrackets};
use super::survey::{Interest, Survey};
use crate::fluid::{Fluid, Model, Substance};
use crate::numerics::linspace;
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

/// Even steps 40 times shorter than the survey's, between the same ends.
fn scan(family: &Family) -> Vec<Member> {
    let ends = Survey::new(
        family,
        Interest::UpTo(MOST_N),
        &mut Memory::new(family.medium()),
    )
    .ends();
    let [[first, last]] = ends.unwrap()[..] else {
        return Vec::new();
    };
    let count = 20 + (50.0 * (last.compression - first.compression)) as usize;
    let inner = linspace(first.compression.0, last.compression.0, count).skip(1);
    let members = inner.map(|compression| family.member(Compression(compression), 1e-10).unwrap());
    [first.member].into_iter().chain(members).collect()
}

fn clearly_crosses(step: &[Member], n: f64) -> bool {
    step[0].n.min(step[1].n) < n * (1.0 - 1e-8) && step[0].n.max(step[1].n) > n * (1.0 + 1e-8)
}

#[test]
fn nothing_that_a_dense_scan_finds_is_missed() {
    for_all(200, fluids(), |fluid| {
        let phases = fluid.phases();
        let mut scans = Vec::new();
        for family in Family::all(Medium::alone(fluid), &phases) {
            let scan = scan(&family);
            let turns = |pair: &&[Member]| (pair[0].slope > 0.0) != (pair[1].slope > 0.0);
            let folds = scan.windows(2).filter(turns).count();
            let stretches = Survey::new(
                &family,
                Interest::UpTo(MOST_N),
                &mut Memory::new(family.medium()),
            )
            .stretches()?
            .len();
            prop_assert!(
                scan.is_empty() || stretches > folds,
                "{stretches} stretches, {folds} folds"
            );
            scans.push(scan);
        }
        // Each N lies just inside a fold, where two roots are closest, or else anywhere.
        let steps = || scans.iter().flat_map(|scan| scan.windows(2));
        let telling = steps()
            .enumerate()
            .filter(|(index, step)| index % 40 == 7 || step[0].modes != step[1].modes);
        for n in telling
            .map(|(_, step)| 0.5 * (step[0].n + step[1].n))
            .filter(|&n| n < MOST_N)
        {
            let crossings = steps().filter(|step| clearly_crosses(step, n)).count();
            let found = RootBrackets::find(
                &Medium::alone(fluid).case(n),
                &mut Memory::new(Medium::alone(fluid)),
            )?
            .roots
            .len();
            prop_assert!(
                found >= crossings,
                "N = {n}: {found} found, {crossings} crossings"
            );
        }
        Ok(())
    });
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
                let most = scan(&family)
                    .iter()
                    .fold(0.0, |most, member| member.n.max(most));
                prop_assert!(most < 0.995 * n, "{most} against {n}");
            }
        }
        Ok(())
    });
}
