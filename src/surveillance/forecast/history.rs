//! What is known of a series at each origin, on the log scale.

use std::f64::consts::TAU;

use crate::cases::{Interval, Timeline};

/// The weight of the newest count in the quick moving average.
const QUICK_WEIGHT: f64 = 0.5;
/// Its weight in the slow one.
const SLOW_WEIGHT: f64 = 0.2;

/// What is known at each period. A missing count leaves things as they were.
pub struct History {
    /// `ln(1 + count)`, where there is a count.
    pub logs: Vec<Option<f64>>,
    /// The latest of those. Periods before the first count have that count's.
    pub levels: Vec<f64>,
    /// Moving averages of the logarithms.
    pub averages: Vec<Averages>,
    /// Each period's place in the year, also as far past the end as forecasts reach.
    pub harmonics: Vec<Harmonics>,
}

impl History {
    /// Prepares a series for forecasts of up to `horizon` periods.
    pub fn new(timeline: &Timeline, cases: &[Option<f64>], horizon: usize) -> Self {
        let logs: Vec<Option<f64>> = cases.iter().map(|count| count.map(f64::ln_1p)).collect();

        let mut level = logs.iter().find_map(|log| *log).unwrap_or(0.0);
        let mut average = Averages::default();
        let mut seen = 0.0;

        let mut levels = Vec::new();
        let mut averages = Vec::new();
        for log in &logs {
            if let Some(log) = *log {
                level = log;
                seen += 1.0;
                average = average.moved_towards(log, seen);
            }
            levels.push(level);
            averages.push(average);
        }

        let harmonics = (0..cases.len() + horizon).map(|at| Harmonics::new(timeline, at));
        Self {
            logs,
            levels,
            averages,
            harmonics: harmonics.collect(),
        }
    }

    /// How far the level moved into this period.
    pub fn last_change(&self, at: usize) -> f64 {
        self.levels[at] - self.levels[at.saturating_sub(1)]
    }
}

/// Two exponentially weighted moving averages.
#[derive(Clone, Copy, Default)]
pub struct Averages {
    pub quick: f64,
    pub slow: f64,
}

impl Averages {
    /// The averages after one more value, with which `seen` have been seen. Each is a plain mean
    /// for as long as that gives the value more weight, so that the start at zero leaves no trace.
    fn moved_towards(self, value: f64, seen: f64) -> Self {
        let moved =
            |average: f64, weight: f64| average + weight.max(1.0 / seen) * (value - average);
        Self {
            quick: moved(self.quick, QUICK_WEIGHT),
            slow: moved(self.slow, SLOW_WEIGHT),
        }
    }
}

/// The first two harmonics of the year in one period: `sin θ`, `cos θ`, `sin 2θ` and `cos 2θ`,
/// where θ goes round once a year.
#[derive(Clone, Copy)]
pub struct Harmonics {
    pub sin1: f64,
    pub cos1: f64,
    pub sin2: f64,
    pub cos2: f64,
}

impl Harmonics {
    fn new(timeline: &Timeline, at: usize) -> Self {
        let angle = angle_in_year(timeline, at);
        Self {
            sin1: angle.sin(),
            cos1: angle.cos(),
            sin2: (2.0 * angle).sin(),
            cos2: (2.0 * angle).cos(),
        }
    }
}

/// How far round the year a period is, in radians.
pub fn angle_in_year(timeline: &Timeline, at: usize) -> f64 {
    // A year has no whole number of weeks, so a week is placed by its first day.
    let period = timeline.period(at);
    let share_of_year = match timeline.interval {
        Interval::Week => f64::from(period.start.day_of_year()) / Interval::Year.days(),
        interval => f64::from(period.number) / interval.per_year() as f64,
    };
    TAU * share_of_year
}
