//! Meshes on [0, 1], and their redistribution to a wanted spacing.

#[derive(Clone, Debug)]
pub struct Mesh {
    pub points: Vec<f64>,
}

/// How a method wants its meshes shaped.
#[derive(Clone, Copy, Debug)]
pub struct Shape {
    pub least_intervals: usize,
    /// The most that the spacing may change over a unit of length.
    pub grading: f64,
}

impl Mesh {
    pub fn intervals(&self) -> usize {
        self.points.len() - 1
    }

    pub fn widths(&self) -> impl Iterator<Item = f64> {
        self.points.windows(2).map(|pair| pair[1] - pair[0])
    }

    /// A smoothly graded mesh with about `wanted[i]` as its spacing within this mesh's interval i.
    /// `None` if that takes more than `most_intervals`.
    pub fn redistribute(
        &self,
        wanted: &[f64],
        shape: Shape,
        most_intervals: usize,
    ) -> Option<Mesh> {
        let spacing = self.graded_spacing(wanted, shape);
        // With spacing h linear in x, the number of intervals is the integral of dx/h.
        let growth: Vec<f64> = spacing.windows(2).map(|h| (h[1] / h[0]).ln()).collect();
        let counts: Vec<f64> = self
            .widths()
            .enumerate()
            .map(|(i, width)| width / spacing[i] / relative_exp(growth[i]))
            .collect();
        let total: f64 = counts.iter().sum();
        if !(0.0..=most_intervals as f64).contains(&total) {
            return None;
        }
        let intervals = (total.ceil() as usize).max(shape.least_intervals);
        let mut points = Vec::with_capacity(intervals + 1);
        let mut old = 0;
        let mut passed = 0.0;
        for new in 0..intervals {
            let count = total * new as f64 / intervals as f64;
            while old + 1 < counts.len() && passed + counts[old] <= count {
                passed += counts[old];
                old += 1;
            }
            let within = count - passed;
            points.push(
                self.points[old]
                    + spacing[old] * within * relative_exp(growth[old] * within / counts[old]),
            );
        }
        points.push(1.0);
        points.is_sorted_by(|a, b| a < b).then_some(Mesh { points })
    }

    /// The spacing at each point.
    fn graded_spacing(&self, wanted: &[f64], shape: Shape) -> Vec<f64> {
        let last = self.intervals();
        let widest = 1.0 / shape.least_intervals as f64;
        let mut spacing: Vec<f64> = (0..=last)
            .map(|i| {
                (wanted[i.saturating_sub(1)] * wanted[i.min(last - 1)])
                    .sqrt()
                    .min(widest)
            })
            .collect();
        let allowed = |i: usize| shape.grading * (self.points[i + 1] - self.points[i]);
        for i in 0..last {
            spacing[i + 1] = spacing[i + 1].min(spacing[i] + allowed(i));
        }
        for i in (0..last).rev() {
            spacing[i] = spacing[i].min(spacing[i + 1] + allowed(i));
        }
        spacing
    }
}

/// (exp x − 1)/x.
fn relative_exp(x: f64) -> f64 {
    if x == 0.0 { 1.0 } else { x.exp_m1() / x }
}

#[cfg(test)]
mod tests {
    use super::*;

    const SHAPE: Shape = Shape {
        least_intervals: 4,
        grading: 0.2,
    };

    #[test]
    fn a_fine_region_blends_into_the_coarse_one() {
        let coarse = Mesh {
            points: vec![0.0, 0.01, 0.02, 1.0],
        };
        let widths: Vec<f64> = coarse
            .redistribute(&[1e-3, 1e-3, 1.0], SHAPE, 1000)
            .unwrap()
            .widths()
            .collect();
        assert!(widths[0] <= 1e-3 && widths.len() < 60);
        assert!(
            widths
                .windows(2)
                .all(|pair| (pair[1] / pair[0]).ln().abs() <= 0.2 + 1e-9)
        );
    }

    #[test]
    fn the_limit_holds() {
        assert!(
            Mesh {
                points: vec![0.0, 1.0]
            }
            .redistribute(&[1e-4], SHAPE, 1000)
            .is_none()
        );
    }
}
