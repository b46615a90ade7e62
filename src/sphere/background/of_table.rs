//! A smooth background from a table, as a sum of Plummer spheres with no negative mass.

use std::array::from_fn;

use nalgebra::{DMatrix, DVector};

use super::Background;
use super::shape::{MOST_SPHERES, Nested, Shape};
use crate::error::Error;
use crate::numerics::nonnegative::least_squares;
use crate::text::number::brief;

/// With fewer, the table says next to nothing of the shape.
const LEAST_ROWS: usize = 4;
/// Of the narrowest sphere over the first radius. A narrower one could put a point mass where the table
/// cannot see it.
const INNERMOST: f64 = 0.5;
/// Of the widest sphere over the last radius. It is then nearly uniform, as a speed that still rises needs.
const OUTERMOST: f64 = 3.0;
/// Of the greatest speed. The error of a lesser speed counts as if it were this one's.
const SLOW: f64 = 0.1;
/// Beside columns of unit length. It keeps them independent, however few the rows are.
const RIDGE: f64 = 1e-6;

/// A row's number, its radius, and the mass within that.
#[derive(Clone, Copy)]
struct Row {
    number: usize,
    radius: f64,
    mass: f64,
}

impl Background {
    /// A smooth background through pairs of a radius and the mass within it, in any order. A pair with a
    /// NaN is left out. [`misfit`](Self::misfit) says how well it fits.
    ///
    /// The result has its whole mass, and the radius of its narrowest part, in the units of the pairs.
    pub fn of_table(pairs: impl IntoIterator<Item = (f64, f64)>) -> Result<Self, Error> {
        let rows = sorted_rows(pairs)?;
        let [first, last] = [rows[0].radius, rows[rows.len() - 1].radius];
        let radius = INNERMOST * first;
        let ratio = (OUTERMOST * last / radius).powf(((MOST_SPHERES - 1) as f64).recip()) as f32;
        let squared_speed = |row: &Row| row.mass / row.radius;
        let greatest = rows.iter().map(squared_speed).fold(0.0, f64::max);
        // An error in the square, times this, is about one in the speed.
        let weight = |row: &Row| (squared_speed(row) / greatest + SLOW * SLOW).sqrt().recip();

        let mut matrix = DMatrix::zeros(rows.len() + MOST_SPHERES, MOST_SPHERES);
        let lengths: [f64; MOST_SPHERES] = from_fn(|k| {
            let sphere = Self::plummer(1.0, f64::from(ratio).powi(k as i32));
            let mut column = matrix.column_mut(k);
            for (index, row) in rows.iter().enumerate() {
                let x = row.radius / radius;
                column[index] = -x * sphere.field(x) * weight(row);
            }
            let length = column.normalize_mut();
            column[rows.len() + k] = RIDGE;
            length
        });
        let wanted = rows
            .iter()
            .map(|row| squared_speed(row) / greatest * weight(row));
        let wanted = DVector::from_iterator(matrix.nrows(), wanted.chain([0.0; MOST_SPHERES]));
        let fitted = least_squares(matrix, wanted);
        let masses: [f64; MOST_SPHERES] = from_fn(|k| fitted[k] / lengths[k]);
        let whole: f64 = masses.iter().sum();

        let mut nested = Nested {
            ratio,
            masses: masses.map(|mass| (mass / whole) as f32),
            reach: (last / radius) as f32,
            misfit: 0.0,
        };
        let with = |nested| Self {
            shape: Shape::Nested(nested),
            mass: whole * greatest * radius,
            radius,
        };
        let miss = |row: &Row| {
            (-row.radius * with(nested).field(row.radius)).sqrt() - squared_speed(row).sqrt()
        };
        let worst = rows
            .iter()
            .map(miss)
            .fold(0.0, |most, own| own.abs().max(most));
        nested.misfit = (worst / greatest.sqrt()) as f32;
        Ok(with(nested))
    }

    /// If it is of a table: how far its circular speed is from the table's at most, over the table's
    /// greatest.
    pub fn misfit(&self) -> Option<f64> {
        match self.shape {
            Shape::Nested(nested) => Some(nested.misfit.into()),
            _ => None,
        }
    }

    /// What a reader should know of one that is of a table.
    pub(crate) fn remark_on_table(&self) -> Option<String> {
        /// Of the last radius. It allows for the rounding of a wall that was put there.
        const SLACK: f64 = 1e-6;
        let Shape::Nested(Nested { reach, misfit, .. }) = self.shape else {
            return None;
        };
        let last = f64::from(reach) * self.radius;
        let beyond = match last < 1.0 - SLACK {
            true => format!(
                " The table ends at {} of the wall's radius, and beyond that the background is a guess.",
                brief(last, 3)
            ),
            false => String::new(),
        };
        Some(format!(
            "The background is a smooth fit to its table. Their circular speeds differ by at most {} % of the greatest.{beyond}",
            brief(100.0 * f64::from(misfit), 2)
        ))
    }
}

/// Without any at the centre, which says nothing.
fn sorted_rows(pairs: impl IntoIterator<Item = (f64, f64)>) -> Result<Vec<Row>, Error> {
    let mut rows = Vec::new();
    for ((radius, mass), number) in pairs.into_iter().zip(1..) {
        let fault = match (radius, mass) {
            _ if radius.is_nan() || mass.is_nan() || (radius, mass) == (0.0, 0.0) => continue,
            (..0.0, _) => "a negative radius",
            (_, ..0.0) => "a negative mass",
            (0.0, _) => "a mass within a radius of 0",
            _ if radius.is_infinite() || mass.is_infinite() => "an infinite value",
            _ => {
                rows.push(Row {
                    number,
                    radius,
                    mass,
                });
                continue;
            }
        };
        return Err(Error::Input(format!("row {number} has {fault}")));
    }
    rows.sort_by(|a, b| a.radius.total_cmp(&b.radius));
    let fault = if let Some(pair) = rows
        .windows(2)
        .find(|pair| pair[0].radius == pair[1].radius)
    {
        format!(
            "row {} repeats the radius of row {}",
            pair[1].number, pair[0].number
        )
    } else if rows.len() < LEAST_ROWS {
        format!(
            "a background needs at least {LEAST_ROWS} whole rows with a radius above 0, but the table has {}",
            rows.len()
        )
    } else if rows.iter().all(|row| row.mass == 0.0) {
        "no row has any mass".into()
    } else {
        return Ok(rows);
    };
    Err(Error::Input(fault))
}
