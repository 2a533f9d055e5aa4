//! Forecasts of a case series from the series alone.
//!
//! One pass through history makes the forecast from every origin, and learns the members' weights and the spread from
//! the errors that had been seen by that origin. So the backtest scores the very method that forecasts.

mod backtest;
mod members;

pub use backtest::Backtest;
use members::{History, Member};
use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::cases::{Interval, Timeline};

pub const LEVELS: [f64; 9] = [0.025, 0.05, 0.1, 0.25, 0.5, 0.75, 0.9, 0.95, 0.975];
pub const FEWEST_COUNTS: usize = 6;
const SEASONAL_YEARS: usize = 2;

/// Student's t has this many degrees of freedom, or fewer while few errors have been seen.
const FREEDOM: usize = 10;
/// An error's variance is taken as proportional to one of these plus Poisson's 1 / count, whichever has fitted best.
const NOISE_FLOORS: [f64; 6] = [0.003, 0.01, 0.03, 0.1, 0.3, 3.0];
/// The weights of the plain variance beside that one, and of how lively the last periods were.
const PLAIN: f64 = 0.2;
const LIVELY: f64 = 0.1;
/// Counts grow more slowly than a lognormal tail would let them.
const UPPER_TAIL: f64 = 0.15;

/// A predictive distribution of ln(1 + count).
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Prediction {
    centre: f64,
    scale: f64,
    freedom: usize,
}

impl Prediction {
    fn count_at(self, t: f64) -> f64 {
        let step = self.scale * t;
        (self.centre + step - UPPER_TAIL * step.max(0.0).powi(2) / (1.0 + step.abs()))
            .exp_m1()
            .max(0.0)
    }

    fn law(freedom: usize) -> Option<StudentsT> {
        StudentsT::new(0.0, 1.0, freedom as f64).ok()
    }

    /// Whole counts at [`LEVELS`].
    pub fn quantiles(self) -> [f64; 9] {
        static TABLE: std::sync::LazyLock<Vec<[f64; 9]>> = std::sync::LazyLock::new(|| {
            (0..=FREEDOM)
                .map(|freedom| {
                    LEVELS.map(|level| {
                        Prediction::law(freedom).map_or(0.0, |law| law.inverse_cdf(level))
                    })
                })
                .collect()
        });
        TABLE[self.freedom].map(|t| self.count_at(t).round())
    }

    pub fn chance_above(self, limit: f64) -> f64 {
        let mut ends = [-1e3, 1e3];
        for _ in 0..50 {
            let middle = (ends[0] + ends[1]) / 2.0;
            ends[usize::from(self.count_at(middle) > limit.floor() + 0.5)] = middle;
        }
        Self::law(self.freedom).map_or(f64::NAN, |law| law.sf(ends[0]))
    }
}

/// Sums over the ensemble's past errors.
#[derive(Default)]
struct Errors {
    count: f64,
    squares: f64,
    /// For each noise floor: the squares over their variance's shape, and the shape's logarithms.
    shaped: [[f64; 2]; 6],
}

impl Errors {
    fn add(&mut self, error: f64, centre: f64) {
        (self.count, self.squares) = (self.count + 1.0, self.squares + error * error);
        for ([squares, logs], shape) in self
            .shaped
            .iter_mut()
            .zip(NOISE_FLOORS.map(|floor| floor + (-centre).exp()))
        {
            (*squares, *logs) = (*squares + error * error / shape, *logs + shape.ln());
        }
    }

    fn variance(&self, centre: f64, horizon: usize) -> f64 {
        let misfit =
            |at: &usize| self.count * (self.shaped[*at][0] + 1e-12).ln() + self.shaped[*at][1];
        let best = (0..NOISE_FLOORS.len())
            .min_by(|a, b| misfit(a).total_cmp(&misfit(b)))
            .unwrap_or(0);
        let learned = (1.0 - PLAIN) * self.shaped[best][0] * (NOISE_FLOORS[best] + (-centre).exp())
            + PLAIN * self.squares;
        // One made-up error keeps a short or flat history from promising certainty.
        (learned + 0.1 * horizon as f64 + (-centre).exp().min(0.5)) / (self.count + 1.0)
    }
}

fn ensemble(history: &History, members: &[Member], horizon: usize) -> Vec<Prediction> {
    let forecasts: Vec<Vec<f64>> = members
        .iter()
        .map(|member| history.forecasts(*member, horizon))
        .collect();
    let (mut misses, mut errors, mut predictions) = (
        vec![1e-9; members.len()],
        Errors::default(),
        Vec::<Prediction>::new(),
    );
    let (mut lively, mut all_liveliness, mut seen) = (0.0, 1e-9, 0.0);
    for origin in 0..history.logs.len() {
        let past = origin
            .checked_sub(horizon)
            .filter(|past| history.logs[*past].is_some() && seen >= 2.0 + horizon as f64);
        if let Some((past, log)) = past.zip(history.logs[origin]) {
            misses
                .iter_mut()
                .zip(&forecasts)
                .for_each(|(miss, own)| *miss += (log - own[past]).powi(2));
            errors.add(log - predictions[past].centre, predictions[past].centre);
        }
        if history.logs[origin].is_some() {
            let jump = history.last_change(origin).powi(2)
                / (2.0 * (-history.quick_average(origin)).exp() + 0.05);
            (lively, all_liveliness, seen) =
                (0.6 * lively + 0.4 * jump, all_liveliness + jump, seen + 1.0);
        }
        let weights = || misses.iter().map(|miss| miss.powi(-2));
        let centre = weights()
            .zip(&forecasts)
            .map(|(weight, own)| weight * own[origin])
            .sum::<f64>()
            / weights().sum::<f64>();
        let variance = errors.variance(centre, horizon)
            * (1.0 - LIVELY + LIVELY * (lively * seen / all_liveliness).min(30.0));
        let freedom = FREEDOM.min(errors.count as usize + 2);
        predictions.push(Prediction {
            centre,
            scale: (variance * (1.0 - 2.0 / FREEDOM as f64)).sqrt(),
            freedom,
        });
    }
    predictions
}

/// The forecasts from every origin of a series.
#[derive(Clone, Debug, PartialEq)]
pub struct Replay {
    /// By horizon from 1, and then by origin. `None` where the count is missing or too few came before.
    pub predictions: Vec<Vec<Option<Prediction>>>,
    /// The first origin with enough history to learn the seasons from.
    pub seasonal_from: usize,
}

impl Replay {
    pub fn new(timeline: &Timeline, cases: &[Option<f64>], horizon: usize) -> Self {
        let history = History::new(timeline, cases, horizon);
        let nth_count = |count: usize| {
            (0..cases.len())
                .filter(|at| cases[*at].is_some())
                .nth(count - 1)
                .unwrap_or(cases.len())
        };
        let has_seasons = timeline.interval != Interval::Year;
        let (first, seasonal_from) = (
            nth_count(FEWEST_COUNTS),
            if has_seasons {
                nth_count(SEASONAL_YEARS * timeline.interval.per_year())
            } else {
                cases.len()
            },
        );
        let at_horizon = |horizon: usize| {
            let plain = ensemble(&history, &[Member::Reverting, Member::DampedTrend], horizon);
            let seasonal = ensemble(
                &history,
                &[Member::Level, Member::Change, Member::Smoothed],
                horizon,
            );
            let chosen = |origin: usize| {
                if origin < seasonal_from {
                    plain[origin]
                } else {
                    seasonal[origin]
                }
            };
            (0..cases.len())
                .map(|origin| (origin >= first && cases[origin].is_some()).then(|| chosen(origin)))
                .collect()
        };
        Self {
            predictions: (1..=horizon).map(at_horizon).collect(),
            seasonal_from,
        }
    }
}
