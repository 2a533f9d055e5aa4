//! The range and the ticks of one axis.
//!
//! A log axis is treated as a linear axis of exponents, so ranges and steps here are in powers of
//! ten for it.

use super::axis::{Axis, Scale, Tick};
use crate::base::{bounds::Bounds, text::Locale};

/// A log axis that chooses its own range reaches this many powers of ten below its highest value.
const DECADES: f64 = 8.0;

/// Zero is put this many powers of ten below a log axis. It has no logarithm, but a line must
/// still be able to head there.
const DECADES_TO_ZERO: f64 = 100.0;

/// A range this narrow, relative to its upper end, is taken for a single value and rounding error.
const FLAT_RANGE: f64 = 1e-12;

/// Stands in for an upper end of zero, against which no range would count as narrow.
const SMALLEST_END: f64 = 1e-280;

/// A tick that misses the end of an axis by this share of a step, or of the axis, is on it. This
/// allows for rounding error.
const TICK_SLACK: f64 = 1e-6;

/// A round step will do if it is this share of the least step, so that rounding error does not
/// force the next larger one.
const NEARLY_ENOUGH: f64 = 0.999;

/// A bound on the work for an absurd range. No real axis has room for this many ticks.
const MOST_TICKS: usize = 50;

/// Enough digits to tell ticks apart, and too few to show their rounding error.
const LABEL_DIGITS: usize = 7;

/// The way that an axis runs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(super) enum Direction {
    Across,
    Up,
}

/// An axis whose range and ticks are settled.
#[derive(Clone, Debug)]
pub struct Ruler {
    is_log: bool,
    /// The values at the two ends, or their exponents on a log axis.
    ends: Bounds,
    /// The ticks, at positions from 0 to 1.
    pub ticks: Vec<Tick>,
}

impl Ruler {
    /// Settles an axis for these values, with room for `most` intervals between its ticks.
    pub(super) fn new(
        axis: &Axis,
        values: impl Iterator<Item = f64>,
        direction: Direction,
        most: usize,
        locale: Locale,
    ) -> Self {
        let is_log = axis.scale == Scale::Log;
        let is_free = axis.range.is_none() && direction == Direction::Up;

        // Find the range. Only a vertical axis without a given range reaches beyond its data.
        let mut ends = extent(axis, values);
        if is_free {
            ends = widened(ends, &axis.scale);
        }
        ends = with_some_width(ends);

        // Choose the step, and let a free linear axis end on a tick.
        let mut step = round_step(ends.width(), most);
        if is_log {
            step = step.max(1.0);
        }
        if is_free && axis.scale == Scale::Linear {
            ends = out_to_ticks(ends, step);
        }

        let ticks = match (&axis.scale, direction) {
            (Scale::Named(ticks), Direction::Up) => ticks.clone(),
            (Scale::Named(ticks), Direction::Across) => thinned(ticks, most),
            (scale, _) => numbered_ticks(ends, step, scale, locale),
        };
        Self {
            is_log,
            ends,
            ticks: placed(ticks, ends),
        }
    }

    /// Where a value lies: 0 at the start of the axis, and 1 at its end.
    pub fn position(&self, value: f64) -> f64 {
        let along = if !self.is_log {
            value
        } else if value <= 0.0 {
            self.ends.lower - DECADES_TO_ZERO
        } else {
            value.log10()
        };
        (along - self.ends.lower) / self.ends.width()
    }
}

/// The range that the axis was given, or else that of the values it can show, or else 0 to 1.
fn extent(axis: &Axis, values: impl Iterator<Item = f64>) -> Bounds {
    let along = |value: f64| match axis.scale {
        Scale::Log => value.log10(),
        Scale::Linear | Scale::Named(_) => value,
    };

    if let Some(range) = axis.range {
        return range.map(along);
    }

    let mut shown = values.map(along).filter(|value| value.is_finite());
    match shown.next() {
        Some(first) => shown.fold(Bounds::new(first, first), Bounds::including),
        None => Bounds::new(0.0, 1.0),
    }
}

/// The range of a vertical axis that may choose its own.
fn widened(ends: Bounds, scale: &Scale) -> Bounds {
    match scale {
        // It starts at zero, so that a small change does not look like a large one.
        Scale::Linear => ends.including(0.0),
        // It spans whole powers of ten.
        Scale::Log => {
            let lowest = ends.lower.max(ends.upper - DECADES);
            Bounds::new(lowest.floor(), ends.upper.ceil())
        }
        Scale::Named(_) => ends,
    }
}

/// Makes room above a range that is a single value, since positions are shares of its width.
fn with_some_width(mut ends: Bounds) -> Bounds {
    if ends.width() <= FLAT_RANGE * ends.upper.abs().max(SMALLEST_END) {
        ends.upper = ends.lower + ends.lower.abs().max(1.0);
    }
    ends
}

/// The smallest step of 1, 2 or 5 times a power of ten that covers the width in `most` steps.
fn round_step(width: f64, most: usize) -> f64 {
    let least = width / most.max(1) as f64;
    let power = 10f64.powf(least.log10().floor());

    for digit in [1.0, 2.0, 5.0, 10.0] {
        let step = digit * power;
        if step >= least * NEARLY_ENOUGH {
            return step;
        }
    }
    least
}

/// Moves both ends outwards to a multiple of the step.
fn out_to_ticks(ends: Bounds, step: f64) -> Bounds {
    Bounds {
        lower: (ends.lower / step + TICK_SLACK).floor() * step,
        upper: (ends.upper / step - TICK_SLACK).ceil() * step,
    }
}

/// A tick at each multiple of the step, labelled with its value.
fn numbered_ticks(ends: Bounds, step: f64, scale: &Scale, locale: Locale) -> Vec<Tick> {
    let first = (ends.lower / step - TICK_SLACK).ceil() as i64;
    let last = (ends.upper / step + TICK_SLACK).floor() as i64;

    let mut ticks = Vec::new();
    for multiple in (first..=last).take(MOST_TICKS) {
        let at = multiple as f64 * step;
        let value = match scale {
            Scale::Log => 10f64.powf(at),
            Scale::Linear | Scale::Named(_) => at,
        };

        let label = locale.significant(value, LABEL_DIGITS);
        ticks.push(Tick { at, label });
    }
    ticks
}

/// Every so many of the ticks, so that at most `most` intervals are left between them.
fn thinned(ticks: &[Tick], most: usize) -> Vec<Tick> {
    let stride = ticks.len().div_ceil(most + 1).max(1);
    ticks.iter().step_by(stride).cloned().collect()
}

/// The ticks that lie on the axis, at positions from 0 to 1.
fn placed(ticks: Vec<Tick>, ends: Bounds) -> Vec<Tick> {
    let on_axis = Bounds::new(-TICK_SLACK, 1.0 + TICK_SLACK);

    let mut placed = Vec::new();
    for Tick { at, label } in ticks {
        let position = (at - ends.lower) / ends.width();
        if on_axis.contains(position) {
            let at = position.clamp(0.0, 1.0);
            placed.push(Tick { at, label });
        }
    }
    placed
}
