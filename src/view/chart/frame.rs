//! A chart's ranges and ticks, and its marks clipped to the unit square.

use super::{Axis, Chart, Mark, OldPoint, Scale};
use crate::base::text::Locale;

/// A log axis spans at most this many powers of ten.
const DECADES: f64 = 8.0;

#[derive(Clone, Debug)]
pub struct Ruler {
    is_log: bool,
    low: f64,
    high: f64,
    /// Positions from 0 to 1, with their labels.
    pub ticks: Vec<(f64, String)>,
}

fn nice_step(span: f64, most: usize) -> f64 {
    let least = span / most.max(1) as f64;
    let power = 10f64.powf(least.log10().floor());
    [1.0, 2.0, 5.0, 10.0]
        .into_iter()
        .map(|digit| digit * power)
        .find(|step| *step >= least * 0.999)
        .unwrap_or(least)
}

impl Ruler {
    /// A vertical axis starts at zero, so that a small change does not look like a large one, and ends on a tick.
    fn new(
        axis: &Axis,
        values: impl Iterator<Item = f64>,
        is_vertical: bool,
        most: usize,
        locale: Locale,
    ) -> Self {
        let is_log = axis.scale == Scale::Log;
        let warp = |value: f64| if is_log { value.log10() } else { value };
        let spanned = || {
            values.map(warp).filter(|value| value.is_finite()).fold(
                None,
                |range: Option<[f64; 2]>, value| {
                    Some(range.map_or([value; 2], |[low, high]| [low.min(value), high.max(value)]))
                },
            )
        };
        let [mut low, mut high] = axis
            .range
            .map(|range| range.map(warp).to_array())
            .or_else(spanned)
            .unwrap_or([0.0, 1.0]);
        let is_free = axis.range.is_none() && is_vertical;
        if is_free && is_log {
            (low, high) = (low.max(high - DECADES).floor(), high.ceil());
        } else if is_free && axis.scale == Scale::Linear {
            (low, high) = (low.min(0.0), high.max(0.0));
        }
        if high - low <= 1e-12 * high.abs().max(1e-280) {
            high = low + low.abs().max(1.0);
        }
        let step = if is_log {
            nice_step(high - low, most).max(1.0)
        } else {
            nice_step(high - low, most)
        };
        if is_free && axis.scale == Scale::Linear {
            (low, high) = (
                (low / step + 1e-6).floor() * step,
                (high / step - 1e-6).ceil() * step,
            );
        }
        let multiples = ((low / step - 1e-6).ceil() as i64..=(high / step + 1e-6).floor() as i64)
            .take(50)
            .map(|multiple| multiple as f64 * step);
        let ticks: Vec<(f64, String)> = match &axis.scale {
            Scale::Named(ticks) => ticks
                .iter()
                .step_by(if is_vertical {
                    1
                } else {
                    ticks.len().div_ceil(most + 1).max(1)
                })
                .cloned()
                .collect(),
            _ => multiples
                .map(|at| {
                    (
                        at,
                        locale.significant(if is_log { 10f64.powf(at) } else { at }, 7),
                    )
                })
                .collect(),
        };
        let ticks = ticks
            .into_iter()
            .map(|(at, label)| ((at - low) / (high - low), label))
            .filter(|(at, _)| (-1e-6..=1.0 + 1e-6).contains(at));
        Self {
            is_log,
            low,
            high,
            ticks: ticks
                .map(|(at, label)| (at.clamp(0.0, 1.0), label))
                .collect(),
        }
    }

    pub fn position(&self, value: f64) -> f64 {
        // Zero lies far below any log axis, but a line must still be able to head there.
        let warped = if self.is_log && value <= 0.0 {
            self.low - 100.0
        } else if self.is_log {
            value.log10()
        } else {
            value
        };
        (warped - self.low) / (self.high - self.low)
    }
}

#[derive(Clone, Debug)]
pub struct Frame {
    pub x: Ruler,
    pub y: Ruler,
}

fn corners(mark: &Mark) -> Vec<OldPoint> {
    match mark {
        Mark::Line(points) | Mark::Dots(points) => points.clone(),
        Mark::Band(slices) => slices
            .iter()
            .flat_map(|[x, low, high]| [(*x, *low), (*x, *high)])
            .collect(),
        Mark::Boxes(boxes) => boxes.concat(),
    }
}

impl Frame {
    /// `most` is how many intervals between ticks there is room for, across and up.
    pub fn new(chart: &Chart, most: [usize; 2], locale: Locale) -> Self {
        let points: Vec<OldPoint> = chart
            .series
            .iter()
            .flat_map(|series| corners(&series.mark))
            .collect();
        Self {
            x: Ruler::new(
                &chart.x,
                points.iter().map(|point| point.0),
                false,
                most[0],
                locale,
            ),
            y: Ruler::new(
                &chart.y,
                points.iter().map(|point| point.1),
                true,
                most[1],
                locale,
            ),
        }
    }

    fn place(&self, (x, y): OldPoint) -> OldPoint {
        (self.x.position(x), self.y.position(y))
    }

    /// The parts of a mark that are inside the frame, in coordinates from 0 to 1.
    pub fn clip(&self, mark: &Mark) -> Vec<Mark> {
        let is_inside = |value: f64| (-1e-9..=1.0 + 1e-9).contains(&value);
        let held = |point: OldPoint| {
            let (x, y) = self.place(point);
            (x.clamp(0.0, 1.0), y.clamp(0.0, 1.0))
        };
        match mark {
            Mark::Line(points) => self.clip_line(points).into_iter().map(Mark::Line).collect(),
            Mark::Dots(points) => {
                vec![Mark::Dots(
                    points
                        .iter()
                        .map(|point| self.place(*point))
                        .filter(|(x, y)| is_inside(*x) && is_inside(*y))
                        .collect(),
                )]
            }
            Mark::Band(slices) => {
                let runs = slices
                    .split(|slice| {
                        slice.iter().any(|value| value.is_nan())
                            || !is_inside(self.x.position(slice[0]))
                    })
                    .filter(|run| !run.is_empty());
                runs.map(|run| {
                    Mark::Band(
                        run.iter()
                            .map(|[x, low, high]| {
                                [held((*x, *low)).0, held((*x, *low)).1, held((*x, *high)).1]
                            })
                            .collect(),
                    )
                })
                .collect()
            }
            Mark::Boxes(boxes) => vec![Mark::Boxes(
                boxes
                    .iter()
                    .map(|corners| corners.map(held))
                    .filter(|[a, b]| (a.0 - b.0).abs() > 0.0 && (a.1 - b.1).abs() > 0.0)
                    .collect(),
            )],
        }
    }

    /// Liang and Barsky (1984), a segment at a time.
    fn clip_line(&self, points: &[OldPoint]) -> Vec<Vec<OldPoint>> {
        let mut pieces: Vec<Vec<OldPoint>> = Vec::new();
        let mut is_joined = false;
        for pair in points.windows(2) {
            let (a, b) = (self.place(pair[0]), self.place(pair[1]));
            let (mut enter, mut leave) = (0.0, 1.0);
            for (from, to) in [(a.0, b.0), (a.1, b.1)] {
                let (first, second) = (
                    (-1e-9 - from) / (to - from),
                    (1.0 + 1e-9 - from) / (to - from),
                );
                (enter, leave) = (first.min(second).max(enter), first.max(second).min(leave));
            }
            let at = |share: f64| (a.0 + share * (b.0 - a.0), a.1 + share * (b.1 - a.1));
            let is_visible = enter <= leave && (a.0 + a.1 + b.0 + b.1).is_finite();
            match pieces.last_mut() {
                Some(piece) if is_visible && is_joined => piece.push(at(leave)),
                _ if is_visible => pieces.push(vec![at(enter), at(leave)]),
                _ => {}
            }
            is_joined = is_visible && leave == 1.0;
        }
        pieces
    }
}

#[cfg(test)]
mod tests {
    use super::{super::Ink, *};

    #[test]
    fn a_line_that_leaves_the_frame_is_cut_and_not_flattened() {
        let mut chart = Chart::new("", "").line("", Ink::Blue, &[0.0, 1.0, 2.0], &[0.0, 2.0, 0.0]);
        chart.y.range = Some(crate::base::bounds::Bounds::from_array([0.0, 1.0]));
        let pieces = Frame::new(&chart, [4, 4], Locale::default()).clip(&chart.series[0].mark);
        let [Mark::Line(rising), Mark::Line(falling)] = pieces.as_slice() else {
            panic!("{pieces:?}")
        };
        assert!((rising[1].0 - 0.25).abs() < 1e-6 && (falling[0].0 - 0.75).abs() < 1e-6);
    }
}
