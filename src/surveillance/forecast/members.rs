//! The ensemble's members: regressions of ln(1 + count) some periods ahead, each fitted again at every origin.

use nalgebra::{SMatrix, SVector};

use crate::cases::{Interval, Timeline};

const TERMS: usize = 8;
type Terms = SVector<f64, TERMS>;

/// Ridge penalties, in units of one period's squared term. They pull a short history towards "no change".
const ON_LEVEL: f64 = 10.0;
const ON_CONSTANT: f64 = 0.01;
const ON_OTHERS: f64 = 1.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Member {
    /// The level, and two harmonics of the year.
    Level,
    /// The same, and the last change.
    Change,
    /// The same, and the distance from two moving averages.
    Smoothed,
    /// As `Smoothed`, without seasons.
    Reverting,
    /// Recent changes alone, carried on as far as they have been before.
    DampedTrend,
}

/// What is known at each period. A missing count leaves things as they were.
pub struct History {
    pub logs: Vec<Option<f64>>,
    pub levels: Vec<f64>,
    /// Moving averages, a quick one and a slow one.
    averages: Vec<[f64; 2]>,
    /// Two harmonics of each period's place in the year, also past the end.
    waves: Vec<[f64; 4]>,
}

impl History {
    pub fn new(timeline: &Timeline, cases: &[Option<f64>], horizon: usize) -> Self {
        let logs: Vec<Option<f64>> = cases.iter().map(|count| count.map(f64::ln_1p)).collect();
        let (mut level, mut average, mut seen) = (
            logs.iter().flatten().next().copied().unwrap_or(0.0),
            [0.0; 2],
            0.0,
        );
        let (mut levels, mut averages) = (Vec::new(), Vec::new());
        for log in &logs {
            if let Some(log) = log {
                (level, seen) = (*log, seen + 1.0);
                average = [(0, 0.5_f64), (1, 0.2)].map(|(at, weight)| {
                    average[at] + weight.max(1.0 / seen) * (level - average[at])
                });
            }
            levels.push(level);
            averages.push(average);
        }
        let wave = |at: usize| {
            let (period, interval) = (timeline.period(at), timeline.interval);
            let share = if interval == Interval::Week {
                f64::from(period.start.day_of_year()) / 365.25
            } else {
                f64::from(period.number) / interval.per_year() as f64
            };
            let angle = std::f64::consts::TAU * share;
            [
                angle.sin(),
                angle.cos(),
                (2.0 * angle).sin(),
                (2.0 * angle).cos(),
            ]
        };
        Self {
            logs,
            levels,
            averages,
            waves: (0..cases.len() + horizon).map(wave).collect(),
        }
    }

    pub fn last_change(&self, at: usize) -> f64 {
        self.levels[at] - self.levels[at.saturating_sub(1)]
    }

    pub fn quick_average(&self, at: usize) -> f64 {
        self.averages[at][0]
    }

    fn terms(&self, member: Member, origin: usize, horizon: usize) -> Terms {
        let (level, change) = (
            self.levels[origin] - self.levels[0],
            self.last_change(origin),
        );
        let ([quick, slow], [a, b, c, d]) = (
            self.averages[origin].map(|average| average - self.levels[origin]),
            self.waves[origin + horizon],
        );
        Terms::from(match member {
            Member::Level => [level, 1.0, 0.0, 0.0, a, b, c, d],
            Member::Change => [level, 1.0, change, 0.0, a, b, c, d],
            Member::Smoothed => [level, 1.0, quick, slow, a, b, c, d],
            Member::Reverting => [level, 1.0, quick, slow, 0.0, 0.0, 0.0, 0.0],
            Member::DampedTrend => [0.0, 0.0, quick, slow, change, 0.0, 0.0, 0.0],
        })
    }

    /// The member's forecast from every origin, each from the pairs that had been seen by then.
    pub fn forecasts(&self, member: Member, horizon: usize) -> Vec<f64> {
        // Without seasons to hold it, a drift seen in a few periods would be carried on in full.
        let on_constant = if member == Member::Reverting {
            ON_LEVEL
        } else {
            ON_CONSTANT
        };
        let penalties = Terms::from_fn(|at, _| {
            [ON_LEVEL, on_constant]
                .get(at)
                .copied()
                .unwrap_or(ON_OTHERS)
        });
        let (mut products, mut sums) = (
            SMatrix::<f64, TERMS, TERMS>::from_diagonal(&penalties),
            Terms::zeros(),
        );
        let forecast = |origin: usize| {
            if let Some((earlier, (from, to))) = origin
                .checked_sub(horizon)
                .and_then(|earlier| Some((earlier, self.logs[earlier].zip(self.logs[origin])?)))
            {
                let terms = self.terms(member, earlier, horizon);
                products += terms * terms.transpose();
                sums += terms * (to - from);
            }
            let change = products.cholesky().map_or(0.0, |factors| {
                factors
                    .solve(&sums)
                    .dot(&self.terms(member, origin, horizon))
            });
            (self.levels[origin] + change).max(0.0)
        };
        (0..self.logs.len()).map(forecast).collect()
    }
}
