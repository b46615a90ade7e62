//! Places along a series' lines, for its tag.

/// In a chart that is wider than high, a rise looks this much shorter.
const FLATTENING: f64 = 0.4;

struct Piece {
    from: [f64; 2],
    to: [f64; 2],
    length: f64,
    /// The length of the whole course up to `to`.
    reached: f64,
}

/// Lines in the unit square, measured once.
pub struct Course {
    pieces: Vec<Piece>,
}

impl Course {
    pub fn new(lines: &[Vec<[f64; 2]>]) -> Self {
        let mut reached = 0.0;
        let piece = |ends: &[[f64; 2]]| {
            let (from, to) = (ends[0], ends[1]);
            let across = to[0] - from[0];
            let up = FLATTENING * (to[1] - from[1]);
            let length = (across * across + up * up).sqrt();
            reached += length;
            Piece {
                from,
                to,
                length,
                reached,
            }
        };
        Self {
            pieces: lines
                .iter()
                .flat_map(|line| line.windows(2))
                .map(piece)
                .collect(),
        }
    }

    /// After this share of its length, as it looks.
    fn at(&self, share: f64) -> Option<[f64; 2]> {
        let wanted = share * self.pieces.last()?.reached;
        let piece = self
            .pieces
            .get(self.pieces.partition_point(|piece| piece.reached <= wanted))?;
        let back = (piece.reached - wanted) / piece.length;
        Some([0, 1].map(|k| piece.to[k] - (piece.to[k] - piece.from[k]) * back))
    }

    /// Where the tag of the series with this index may stand, the best place first. Tags are
    /// staggered, so that they part even on equal lines.
    pub fn tag_places(&self, index: usize) -> impl Iterator<Item = [f64; 2]> {
        const TRIES: usize = 20;
        // Steps of the golden ratio spread evenly, however many are taken.
        let share =
            move |attempt: usize| (0.12 + 0.17 * index as f64 + 0.618 * attempt as f64).fract();
        (0..TRIES).filter_map(move |attempt| self.at(share(attempt)))
    }
}
