//! A quantity that is known at some times, and joined between them.

/// How a curve goes from one known value to the next.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Between {
    /// In a straight line.
    Linear,
    /// Each value holds until the next.
    Steps,
}

/// A time, and the value at it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Knot {
    pub time: f64,
    pub value: f64,
}

/// A function of time. Beyond its knots it holds the nearest value, unless it repeats.
#[derive(Clone, Debug, PartialEq)]
pub struct Curve {
    /// At least one, in the order of their times.
    knots: Vec<Knot>,
    between: Between,
    repeats: bool,
}

impl Curve {
    /// A curve through the knots, whose times must rise.
    pub fn new(knots: Vec<Knot>, between: Between) -> Self {
        Self {
            knots,
            between,
            repeats: false,
        }
    }

    /// A curve that begins again at its last knot. There must be at least two.
    pub fn repeating(knots: Vec<Knot>, between: Between) -> Self {
        Self {
            knots,
            between,
            repeats: true,
        }
    }

    pub fn knots(&self) -> &[Knot] {
        &self.knots
    }

    pub fn between(&self) -> Between {
        self.between
    }

    /// The time after which it repeats, if it does.
    pub fn period(&self) -> Option<f64> {
        let last = self.knots.last().filter(|_| self.repeats)?;
        Some(last.time - self.knots[0].time)
    }

    pub fn value(&self, time: f64) -> f64 {
        let time = self.within_period(time);
        let (knot, slope) = self.piece(time);
        knot.value + slope * (time - knot.time)
    }

    /// The slope just after a time.
    pub fn slope(&self, time: f64) -> f64 {
        let (_, slope) = self.piece(self.within_period(time));
        slope
    }

    /// The part from one time to a later one, as a curve that repeats.
    pub fn repeated_between(&self, from: f64, to: f64) -> Self {
        let knot = |time: f64| Knot {
            time,
            value: self.value(time),
        };
        let inside = self
            .knots
            .iter()
            .filter(|own| from < own.time && own.time < to);

        let knots = [knot(from)]
            .into_iter()
            .chain(inside.copied())
            .chain([knot(to)]);
        Self::repeating(knots.collect(), self.between)
    }

    /// The times after `from` and up to `to` at which it bends or jumps, in order.
    pub fn switches(&self, from: f64, to: f64) -> Vec<f64> {
        let times_in = |knots: &[Knot], shift: f64| -> Vec<f64> {
            let first = knots.partition_point(|knot| knot.time + shift <= from);
            let times = knots[first..].iter().map(|knot| knot.time + shift);
            times.take_while(|time| *time <= to).collect()
        };
        let Some(period) = self.period() else {
            return times_in(&self.knots, 0.0);
        };

        // The last knot of one round is the first of the next.
        let round_of = |time: f64| ((time - self.knots[0].time) / period).floor() as i64;
        let own = &self.knots[..self.knots.len() - 1];
        (round_of(from)..=round_of(to))
            .flat_map(|round| times_in(own, round as f64 * period))
            .collect()
    }

    /// The corners of its graph from one time to a later one, between which it is straight.
    pub fn outline(&self, from: f64, to: f64) -> Vec<Knot> {
        let at = |time: f64| Knot {
            time,
            value: self.value(time),
        };
        if from >= to {
            return Vec::new();
        }

        let mut corners = vec![at(from)];
        for time in self.switches(from, to).into_iter().chain([to]) {
            if self.between == Between::Steps {
                let value = corners[corners.len() - 1].value;
                corners.push(Knot { time, value });
            }
            if self.between == Between::Linear || time < to {
                corners.push(at(time));
            }
        }
        corners
    }

    /// Whether it has any such time. The bounds may be infinite.
    pub fn may_switch(&self, from: f64, to: f64) -> bool {
        let spans_period = self.period().is_some_and(|period| to - from >= period);
        spans_period || !self.switches(from, to).is_empty()
    }

    /// The least and the greatest value from one time to another.
    pub fn extremes(&self, from: f64, to: f64) -> (f64, f64) {
        let (start, end) = (self.within_period(from), self.within_period(to));
        let wraps = self
            .period()
            .is_some_and(|period| end < start || to - from >= period);

        let passed = if wraps {
            &self.knots
        } else {
            let first = self.knots.partition_point(|knot| knot.time <= start);
            let last = self.knots.partition_point(|knot| knot.time <= end);
            &self.knots[first..last.max(first)]
        };

        let ends = [self.value(from), self.value(to)];
        let values = || passed.iter().map(|knot| knot.value).chain(ends);
        let least = values().fold(f64::INFINITY, f64::min);
        let greatest = values().fold(f64::NEG_INFINITY, f64::max);
        (least, greatest)
    }

    /// The time among the knots that stands for this one.
    fn within_period(&self, time: f64) -> f64 {
        let start = self.knots[0].time;
        match self.period() {
            Some(period) => start + (time - start).rem_euclid(period),
            None => time,
        }
    }

    /// The knot from which the curve goes on to a time, and its slope from there.
    fn piece(&self, time: f64) -> (Knot, f64) {
        let passed = self.knots.partition_point(|knot| knot.time <= time);
        let knot = self.knots[passed.saturating_sub(1)];

        match self.knots.get(passed) {
            Some(next) if passed > 0 && self.between == Between::Linear => {
                (knot, (next.value - knot.value) / (next.time - knot.time))
            }
            _ => (knot, 0.0),
        }
    }
}

/// A measured quantity in the two forms that a tape can read.
#[derive(Clone, Debug, PartialEq)]
pub struct Measured {
    /// As runs follow it.
    pub course: Curve,
    /// A curve that repeats, and stands in for it where R0 needs one.
    pub usual: Curve,
}

impl Measured {
    pub fn curve(&self, is_usual: bool) -> &Curve {
        if is_usual { &self.usual } else { &self.course }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    fn knots() -> Vec<Knot> {
        let points = [(0.0, 10.0), (2.0, 20.0), (6.0, 0.0)];
        points.map(|(time, value)| Knot { time, value }).to_vec()
    }

    #[test]
    fn a_curve_joins_its_knots_and_holds_beyond_them() {
        let line = Curve::new(knots(), Between::Linear);
        let steps = Curve::new(knots(), Between::Steps);
        let times = [-1.0, 1.0, 2.0, 5.0, 9.0];

        assert_eq!(times.map(|t| line.value(t)), [10.0, 15.0, 20.0, 5.0, 0.0]);
        assert_eq!(times.map(|t| steps.value(t)), [10.0, 10.0, 20.0, 20.0, 0.0]);
        assert_eq!(line.extremes(1.0, 5.0), (5.0, 20.0));
        assert_eq!(line.switches(0.0, 6.0), [2.0, 6.0]);
    }

    #[test]
    fn a_repeating_curve_begins_again() {
        let curve = Curve::repeating(knots(), Between::Linear);

        assert_eq!(
            [-5.0, 7.0, 14.0].map(|t| curve.value(t)),
            [15.0, 15.0, 20.0]
        );
        assert_eq!(curve.switches(-1.0, 12.0), [0.0, 2.0, 6.0, 8.0, 12.0]);
        assert_eq!(curve.extremes(5.0, 7.0), (0.0, 20.0));
    }
}
