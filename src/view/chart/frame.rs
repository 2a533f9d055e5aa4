//! A chart's two rulers, and its marks clipped to the unit square between them.

use super::{
    figure::Chart,
    mark::{Corners, Mark, Point, Slice},
    ruler::{Direction, Ruler},
};
use crate::base::{bounds::Bounds, text::Locale};

/// How far rounding error may put a point outside the unit square that belongs on its edge.
const EDGE_SLACK: f64 = 1e-9;

/// The positions along either axis that count as inside the frame.
const INSIDE: Bounds = Bounds::new(-EDGE_SLACK, 1.0 + EDGE_SLACK);

/// How many intervals between ticks there is room for.
#[derive(Clone, Copy, Debug)]
pub struct Room {
    pub across: usize,
    pub up: usize,
}

/// Takes a chart's data to the unit square, whose origin is at the bottom left.
#[derive(Clone, Debug)]
pub struct Frame {
    pub x: Ruler,
    pub y: Ruler,
}

impl Frame {
    /// Settles both axes of a chart.
    pub fn new(chart: &Chart, room: Room, locale: Locale) -> Self {
        let points: Vec<Point> = chart
            .series
            .iter()
            .flat_map(|series| series.mark.points())
            .collect();
        let xs = points.iter().map(|point| point.x);
        let ys = points.iter().map(|point| point.y);

        Self {
            x: Ruler::new(&chart.x, xs, Direction::Across, room.across, locale),
            y: Ruler::new(&chart.y, ys, Direction::Up, room.up, locale),
        }
    }

    /// The parts of a mark that are inside the frame, in coordinates from 0 to 1.
    pub fn clip(&self, mark: &Mark) -> Vec<Mark> {
        match mark {
            Mark::Line(points) => self.clip_line(points),
            Mark::Dots(points) => vec![self.clip_dots(points)],
            Mark::Band(slices) => self.clip_band(slices),
            Mark::Boxes(boxes) => vec![self.clip_boxes(boxes)],
        }
    }

    /// Where a point of the data lies, which may be outside the unit square.
    fn place(&self, point: Point) -> Point {
        Point::new(self.x.position(point.x), self.y.position(point.y))
    }

    /// Cuts a line where it leaves the frame or has a gap, a segment at a time.
    fn clip_line(&self, points: &[Point]) -> Vec<Mark> {
        let mut pieces: Vec<Vec<Point>> = Vec::new();
        // Whether the last piece reaches the start of the segment at hand.
        let mut is_joined = false;

        for pair in points.windows(2) {
            let from = self.place(pair[0]);
            let to = self.place(pair[1]);
            let Some(visible) = visible_shares(from, to) else {
                is_joined = false;
                continue;
            };

            let end = from.towards(to, visible.upper);
            if is_joined && let Some(piece) = pieces.last_mut() {
                piece.push(end);
            } else {
                pieces.push(vec![from.towards(to, visible.lower), end]);
            }
            is_joined = visible.upper == 1.0;
        }

        pieces.into_iter().map(Mark::Line).collect()
    }

    /// Leaves out the dots that are outside.
    fn clip_dots(&self, points: &[Point]) -> Mark {
        let placed = points.iter().map(|point| self.place(*point));
        Mark::dots(placed.filter(|point| INSIDE.contains(point.x) && INSIDE.contains(point.y)))
    }

    /// Parts a band at its gaps, and flattens it against the bottom and the top of the frame.
    fn clip_band(&self, slices: &[Slice]) -> Vec<Mark> {
        slices
            .split(|slice| !self.shows(slice))
            .filter(|run| !run.is_empty())
            .map(|run| Mark::band(run.iter().map(|slice| self.clip_slice(*slice))))
            .collect()
    }

    /// Whether a slice has both its edges, and lies between the sides of the frame.
    fn shows(&self, slice: &Slice) -> bool {
        let has_gap = slice.y.lower.is_nan() || slice.y.upper.is_nan();
        !has_gap && INSIDE.contains(self.x.position(slice.x))
    }

    fn clip_slice(&self, slice: Slice) -> Slice {
        let bottom = self.place(slice.bottom()).clamped();
        let top = self.place(slice.top()).clamped();
        Slice {
            x: bottom.x,
            y: Bounds::new(bottom.y, top.y),
        }
    }

    /// Cuts boxes at the edges of the frame, and leaves out those of which no area is left.
    fn clip_boxes(&self, boxes: &[Corners]) -> Mark {
        let mut clipped = Vec::new();

        for corners in boxes {
            let from = self.place(corners.from).clamped();
            let to = self.place(corners.to).clamped();
            if (from.x - to.x).abs() > 0.0 && (from.y - to.y).abs() > 0.0 {
                clipped.push(Corners { from, to });
            }
        }
        Mark::Boxes(clipped)
    }
}

/// The shares of the way along a segment between which it is inside the unit square.
///
/// This is the method of Liang and Barsky (1984). The segment is `from + s (to - from)` for `s`
/// from 0 to 1. Each axis keeps it inside for one interval of `s`, and it is visible where all
/// three intervals overlap.
fn visible_shares(from: Point, to: Point) -> Option<Bounds> {
    let across = shares_inside(from.x, to.x);
    let up = shares_inside(from.y, to.y);

    let enter = up.lower.max(across.lower.max(0.0));
    let leave = up.upper.min(across.upper.min(1.0));

    let is_finite = (from.x + from.y + to.x + to.y).is_finite();
    (is_finite && enter <= leave).then_some(Bounds::new(enter, leave))
}

/// The shares of the way at which one coordinate crosses the two edges of the frame.
///
/// They are infinite for a coordinate that does not change, which needs no case of its own.
fn shares_inside(from: f64, to: f64) -> Bounds {
    let at_start = (INSIDE.lower - from) / (to - from);
    let at_end = (INSIDE.upper - from) / (to - from);
    Bounds::new(at_start.min(at_end), at_start.max(at_end))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::view::chart::Ink;

    #[test]
    fn a_line_that_leaves_the_frame_is_cut_and_not_flattened() {
        let mut chart = Chart::new("", "").line("", Ink::Blue, &[0.0, 1.0, 2.0], &[0.0, 2.0, 0.0]);
        chart.y.range = Some(Bounds::new(0.0, 1.0));

        let frame = Frame::new(&chart, Room { across: 4, up: 4 }, Locale::default());
        let pieces = frame.clip(&chart.series[0].mark);

        let [Mark::Line(rising), Mark::Line(falling)] = pieces.as_slice() else {
            panic!("{pieces:?}")
        };
        assert!((rising[1].x - 0.25).abs() < 1e-6);
        assert!((falling[0].x - 0.75).abs() < 1e-6);
    }
}
