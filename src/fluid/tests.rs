//! The models against their own Helmholtz energies, and against thermodynamics.

use super::coordinate::{Coordinate, Packing, PlainDensity};
use super::formula::EXAMPLES;
use super::helmholtz::{Critical, Description, Helmholtz};
use super::models::fermi::Fermi;
use super::models::with_model;
use super::{AboveMean, AroundMean, Fluid, LogDensity, Substance, critical};
use crate::numerics::real::Real;

/// A model's Helmholtz energy alone, without its replacements.
#[derive(Clone, Copy)]
struct Derived<M>(M);

impl<M: Helmholtz> Helmholtz for Derived<M> {
    const DESCRIPTION: Description = M::DESCRIPTION;
    type Coordinate = M::Coordinate;

    fn residual<T: Real>(self, at: Packing<T>, t: T) -> T {
        self.0.residual(at, t)
    }

    fn critical_point(self) -> Option<Critical> {
        critical::find(self)
    }
}

fn check_replacements<M: Helmholtz>(model: M) {
    let derived = Derived(model);
    for x in [0.0, 1e-12, 0.01, 0.5, 30.0, 1e8] {
        for t in [0.0, 3.0, 200.0] {
            let at = M::Coordinate::packing(x);
            let (caloric, together) = (model.residual_caloric(at, t), model.isothermal(at, t, 0.0));
            let pairs = [
                (model.compressibility(at, t), derived.compressibility(at, t)),
                (model.stiffness(at, t), derived.stiffness(at, t)),
                (model.residual_energy(at, t), derived.residual_energy(at, t)),
                (
                    model.residual_entropy(at, t),
                    derived.residual_entropy(at, t),
                ),
                (model.heat_capacity(at, t), derived.heat_capacity(at, t)),
                (caloric.energy, derived.residual_energy(at, t)),
                (caloric.entropy, derived.residual_entropy(at, t)),
                (together.compressibility, derived.compressibility(at, t)),
                (together.stiffness, derived.stiffness(at, t)),
                (together.phi, derived.isothermal(at, t, 0.0).phi),
            ];
            // The second derivative of a fit has lost two or three digits.
            let is_fitted = M::DESCRIPTION.names == Fermi::DESCRIPTION.names;
            let rounding = if is_fitted {
                1e-12 * (1.0 + x.powf(2.0 / 3.0))
            } else {
                2e-15
            };
            for (own, derived) in pairs {
                // Duals leave x roundings of an attraction that is not linear in y.
                let attraction = match M::DESCRIPTION.parameters.first() {
                    Some(_) => {
                        (1.0 + x)
                            * (model.compressibility(at, 0.0) - model.compressibility(at, t)).abs()
                    }
                    None => 0.0,
                };
                let size = 1.0 + own.abs() + t * at.y + attraction + x.ln_1p();
                assert!(
                    (own - derived).abs() < rounding * size,
                    "x = {x}, t = {t}: {own}, {derived}"
                );
            }
        }
    }
    if let Some(stated) = model.critical_point() {
        let found = derived.critical_point().unwrap();
        assert!((found.y / stated.y - 1.0).abs() < 1e-14);
        assert!((found.t / stated.t - 1.0).abs() < 1e-15);
    }
}

#[test]
fn what_a_model_replaces_agrees_with_what_is_derived() {
    for Substance { model, extras } in Substance::samples() {
        with_model!(model, &extras, own => check_replacements(own));
    }
}

/// The steps pass each place at which a formula or a fit changes its branch.
#[test]
fn states_taken_together_are_those_taken_one_by_one() {
    let lattice_gas = Fluid::from_formula("1 + (1 - y)*ln(1 - y)/y - t*y", 0.1, 0.06).unwrap();
    let dieterici = Fluid::from_compressibility("exp(-t*y)/(1 - y)", 0.1, 0.06).unwrap();
    for fluid in fluids().into_iter().chain([lattice_gas, dieterici]) {
        let states = AroundMean::new(fluid);
        for step in -450..45 {
            let heights: [_; 6] =
                std::array::from_fn(|k| AboveMean(f64::from(step) / 3.0 - 0.1 * k as f64));
            for (height, together) in heights.into_iter().zip(states.at_each(heights).phi_rate) {
                let alone = states.at(height).0.phi_rate;
                assert!(
                    (together - alone).abs() <= 1e-13 * (1.0 + alone.abs()),
                    "{fluid:?} at {height:?}: {together}, {alone}"
                );
            }
        }
    }
}

/// Each model, at those of these α and β that it accepts.
fn fluids() -> Vec<Fluid> {
    let of_model = |model: Substance| {
        let parameters = [
            (0.3, 0.06),
            (0.9, 0.06),
            (0.0, 0.06),
            (0.1, 0.0),
            (0.0, 3.0),
            (0.0, 0.0),
        ];
        let accepted = parameters.map(|(alpha, beta)| Fluid::of(model, alpha, beta));
        assert!(accepted.iter().any(Result::is_ok), "{model:?}");
        accepted.into_iter().flatten()
    };
    Substance::samples()
        .into_iter()
        .flat_map(of_model)
        .collect()
}

/// Its attraction is van der Waals', whose energy is −αξ whatever β does.
#[derive(Clone, Copy)]
struct AttractingAndDegenerate;

impl Helmholtz for AttractingAndDegenerate {
    const DESCRIPTION: Description = Fermi::DESCRIPTION;
    type Coordinate = PlainDensity;

    fn critical_point(self) -> Option<Critical> {
        None
    }

    fn residual<T: Real>(self, at: Packing<T>, t: T) -> T {
        -t * at.y
    }
}

#[test]
fn an_attraction_keeps_its_energy_when_beta_falls_with_temperature() {
    let at = PlainDensity::packing(0.5);
    let energy = AttractingAndDegenerate.residual_energy(at, 2.0);
    assert!((energy + 2.0 * at.y).abs() < 1e-15);
}

fn slope(function: impl Fn(f64) -> f64) -> f64 {
    (function(1e-5) - function(-1e-5)) / 2e-5
}

#[test]
fn along_an_isotherm_dp_is_xi_dphi() {
    for fluid in fluids() {
        for u in [-3.0, 0.5, 4.0].map(LogDensity) {
            let at = fluid.rates(u);
            let pairs = [
                (slope(|step| fluid.state(u + step).xi), at.xi_rate),
                (slope(|step| fluid.state(u + step).phi), at.phi_rate),
                (slope(|step| fluid.state(u + step).p), at.xi * at.phi_rate),
                (
                    slope(|step| fluid.rates(u + step).phi_rate),
                    fluid.phi_curvature(&at),
                ),
                (fluid.log_density(at.xi).0, u.0),
            ];
            for (found, expected) in pairs {
                assert!(
                    (found - expected).abs() < 1e-8 * (1.0 + expected.abs()),
                    "{fluid:?}"
                );
            }
        }
    }
}

/// (∂e/∂v) at fixed T is T(∂p/∂T) − p, which tests the energy against the pressure of other fluids.
#[test]
fn the_energy_obeys_the_thermodynamic_equation_of_state() {
    for fluid in fluids() {
        let pressure_when_heated = |step: f64| {
            let heated = fluid.changed(step.exp(), 1.0);
            heated.state(heated.log_density(2.0)).p
        };
        let energy = |step: f64| {
            let u = fluid.log_density((0.5 + step).recip());
            fluid.caloric(u.0, &fluid.rates(u)).energy
        };
        assert!(
            (slope(energy) - slope(pressure_when_heated)).abs() < 1e-7,
            "{fluid:?}"
        );
    }
}

/// Both of `compare`'s routes to the energy call `caloric`, so no check there would see it wrong.
/// The Helmholtz energy over RT is φ − p/ξ, and e is minus its slope in ln T at a fixed density.
#[test]
fn the_energy_and_entropy_follow_from_the_free_energys_change_with_temperature() {
    for fluid in fluids() {
        for xi in [0.01, 1.0, 12.0] {
            let free_energy = |step: f64| {
                let heated = fluid.changed(step.exp(), 1.0);
                let state = heated.state(heated.log_density(xi));
                state.phi - state.p / xi
            };
            let u = fluid.log_density(xi);
            let found = fluid.caloric(u.0, &fluid.rates(u));
            let energy = -slope(free_energy);
            let misfits = [
                found.energy - energy,
                found.entropy - (energy - free_energy(0.0)),
            ];
            assert!(
                misfits
                    .iter()
                    .all(|misfit| misfit.abs() < 1e-8 * (1.0 + energy.abs())),
                "{fluid:?}, {xi}: {misfits:?}"
            );
        }
    }
}

#[test]
fn a_tiny_excess_of_density_keeps_its_digits() {
    for fluid in fluids() {
        let around = AroundMean::new(fluid);
        assert!(
            (around.at(AboveMean(1e-30)).1 / (1e-30 * around.mean.xi_rate) - 1.0).abs() < 1e-14
        );
        for height in [0.04, -2.0] {
            let (rates, excess) = around.at(AboveMean(height));
            assert!((rates.xi - 1.0 - excess).abs() < 2e-15, "{fluid:?}");
        }
    }
}

#[test]
fn redlich_and_kwongs_critical_point_and_saturation_are_found() {
    // In closed form, y_c = 2^(1/3) − 1 and t_c^1.5 = 1/(3y_c²).
    let redlich_kwong = Substance::with("formula", EXAMPLES[0].text);
    let critical = redlich_kwong.critical().unwrap();
    let y = 2f64.cbrt() - 1.0;
    assert!(
        (critical.y - y).abs() < 1e-14 && (critical.t.powf(1.5) * 3.0 * y * y - 1.0).abs() < 1e-14
    );
    // On both sides of where the series takes over, and at the coldest.
    for coldness in [1.0 + 1e-6, 1.0019, 1.0021, 2.0, 20.0] {
        let fluid = Fluid::of(redlich_kwong, 0.1 * critical.t * coldness, 0.1).unwrap();
        let phases = fluid.phases();
        let pair = phases.saturation.unwrap();
        let liquid = fluid.state(pair.liquid.log_density);
        let rounding = 1e-14 * fluid.t.powf(1.5);
        assert!((liquid.phi - pair.gas.phi).abs() < rounding, "{coldness}");
        assert!(
            (liquid.p - pair.gas.p).abs() < rounding * liquid.xi,
            "{coldness}"
        );
        let spinodals = [
            phases.gas_spinodal.unwrap(),
            phases.liquid_spinodal.unwrap(),
        ];
        assert!([pair.gas, spinodals[0], spinodals[1], liquid].is_sorted_by(|a, b| a.xi < b.xi));
        assert!(
            spinodals
                .iter()
                .all(|state| fluid.rates(state.log_density).phi_rate.abs() < rounding)
        );
    }
}
