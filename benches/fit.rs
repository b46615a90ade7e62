//! Prints a line of JSON with the seconds of some fits to the simulated tables in `examples/`.

mod timing;

use isosphere::{Error, Measurements, fit};

const CLOUD: &str = include_str!("../examples/simulated-cloud.csv");

/// With each row this many times, at slightly different radii.
fn cloud(copies: usize) -> Result<Measurements, Error> {
    let mut columns = [const { Vec::new() }; 3];
    for (line, copy) in
        (CLOUD.lines().skip(2)).flat_map(|line| (0..copies).map(move |copy| (line, copy)))
    {
        let shifts = [0.1 * copy as f64 / copies as f64, 0.0, 0.0];
        for ((column, cell), shift) in columns.iter_mut().zip(line.split(',')).zip(shifts) {
            column.push(cell.parse::<f64>().expect("the table has only numbers") + shift);
        }
    }
    let [radii, signal, errors] = columns.each_ref().map(Vec::as_slice);
    Measurements::new([
        ("radius", "arcsec", radii),
        ("signal", "mag", signal),
        ("error", "", errors),
    ])
}

fn seconds(table: &Measurements, input: (&str, &str)) -> Result<f64, Error> {
    fit(table, [input])?;
    Ok(timing::median_seconds(|| fit(table, [input])))
}

fn main() -> Result<(), Error> {
    let galaxy = Measurements::read("examples/simulated-galaxy.csv", None)?;
    let clouds = [1, 10, 100, 1000].map(|copies| seconds(&cloud(copies)?, ("beam", "20 arcsec")));
    let all = serde_json::json!({
        "galaxy": seconds(&galaxy, ("no_contraction", "yes"))?,
        "contracted": seconds(&galaxy, ("no_contraction", "no"))?,
        "clouds": clouds.into_iter().collect::<Result<Vec<_>, _>>()?,
    });
    println!("{all}");
    Ok(())
}
