//! How heavy can a molecular cloud be before the pressure around it makes it collapse?
//!
//! Run it with `cargo run --release --example cloud_under_pressure`.

use isosphere::{Error, Options, Solution, Sphere, Stability};

/// In metres.
const ASTRONOMICAL_UNIT: f64 = 1.495978707e11;

/// Hydrogen and helium, at about the temperature and the outside pressure of Barnard 68.
fn cloud(solar_masses: f64) -> Result<Sphere, Error> {
    Sphere::new([
        ("model", "perfect"),
        ("molar_mass", "2.33 u"),
        ("temperature", "16 K"),
        ("wall_pressure", "2.3e5 K/cm3"),
        ("mass", &format!("{solar_masses} Msun")),
    ])
}

/// The radius in AU of the equilibrium that survives small disturbances, if there is one.
fn radius(cloud: &Sphere, solution: &Solution) -> Result<Option<f64>, Error> {
    let lasting = solution
        .equilibria
        .iter()
        .find(|found| found.stability != Stability::Unstable);
    // η is 1 at the edge, so the unit of η is the cloud's radius.
    let metres = lasting.map(|found| cloud.si_unit("eta", found));
    Ok(metres.transpose()?.map(|metres| metres / ASTRONOMICAL_UNIT))
}

fn main() -> Result<(), Error> {
    for solar_masses in [0.5, 1.0, 1.5, 1.9, 2.1] {
        let cloud = cloud(solar_masses)?;
        let solution = cloud.solve(&Options::default())?;
        match radius(&cloud, &solution)? {
            Some(radius) => println!("{solar_masses} M☉: the cloud's radius is {radius:.0} AU."),
            None => println!("{solar_masses} M☉: {}", solution.notes.join(" ")),
        }
    }
    Ok(())
}

/// Their mass is 1.1822 c⁴/√(G³P), with c the speed of sound. That is 1.995 M☉ here.
#[test]
fn the_cloud_holds_up_to_the_mass_of_bonnor_and_ebert() -> Result<(), Error> {
    let radius_of = |solar_masses| {
        let cloud = cloud(solar_masses)?;
        radius(&cloud, &cloud.solve(&Options::default())?)
    };
    assert!((radius_of(1.9)?.unwrap() - 13_347.8).abs() < 0.1);
    assert!(radius_of(1.99)?.is_some());
    assert!(radius_of(2.0)?.is_none());
    main()
}
