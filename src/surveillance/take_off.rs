//! The Bima study's estimate, reproduced. Cumulative counts always rise, so no conclusion may rest on it.

use serde::Serialize;

use crate::{base::stats::old_straight_line, cases::Interval};

/// The study's rates, a month: recovery, and the deaths of people and of mosquitoes.
const RECOVERY: f64 = 3.75;
const HUMAN_DEATH: f64 = 0.0012;
const MOSQUITO_DEATH: f64 = 1.0;

#[derive(Clone, Copy, Debug, Serialize)]
pub struct TakeOff {
    /// Per period.
    pub rate: f64,
    /// Cumulative cases at period 0.
    pub intercept: f64,
    pub r_squared: f64,
    pub r0: f64,
    pub periods: usize,
}

/// A line through ln(cumulative cases), up to the first missing period: after it the cumulative count is unknown.
pub fn take_off(cases: &[Option<f64>], interval: Interval) -> Option<TakeOff> {
    let known = cases
        .iter()
        .skip_while(|count| count.is_none())
        .map_while(|count| *count);
    let cumulative = known.scan(0.0, |sum, count| {
        *sum += count;
        Some(*sum)
    });
    let (xs, ys): (Vec<f64>, Vec<f64>) = (1..)
        .zip(cumulative)
        .filter(|(_, sum)| *sum > 0.0)
        .map(|(period, sum)| (f64::from(period), f64::ln(sum)))
        .unzip();
    if xs.len() < 3 || ys.first() == ys.last() {
        return None;
    }
    let [rate, intercept, r_squared] = old_straight_line(&xs, &ys);
    let monthly = rate * Interval::Month.days() / interval.days();
    let r0 = ((monthly / (RECOVERY + HUMAN_DEATH) + 1.0) * (monthly / MOSQUITO_DEATH + 1.0)).sqrt();
    Some(TakeOff {
        rate,
        intercept: intercept.exp(),
        r_squared,
        r0,
        periods: xs.len(),
    })
}
