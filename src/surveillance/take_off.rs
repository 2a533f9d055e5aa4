//! The Bima study's estimate of R0, reproduced.
//!
//! It fits exponential growth to the cumulative cases. Those always rise, so it gives more than 1
//! even when cases are falling, and no conclusion may rest on it.

use crate::{base::stats::straight_line, cases::Interval};

/// The study's rate of recovery, a month.
const RECOVERY: f64 = 3.75;
/// Its death rate of people, a month.
const HUMAN_DEATH: f64 = 0.0012;
/// Its death rate of mosquitoes, a month.
const MOSQUITO_DEATH: f64 = 1.0;

/// A line fits any two points, so its fit says something only from three.
const FEWEST_POINTS: usize = 3;

/// The curve `intercept · exp(rate · t)` through the cumulative cases, where the first count has
/// t = 1.
#[derive(Clone, Copy, Debug)]
pub struct TakeOff {
    /// The take-off rate, per period.
    pub rate: f64,
    /// The cumulative cases at t = 0.
    pub intercept: f64,
    /// The share of the variance of ln(cumulative cases) that the curve explains.
    pub r_squared: f64,
    /// The R0 that the study's model needs for this rate.
    pub r0: f64,
    /// How many periods were fitted.
    pub periods: usize,
}

/// Fits a line through ln(cumulative cases). `None` if there are too few, or they never rise.
pub fn take_off(cases: &[Option<f64>], interval: Interval) -> Option<TakeOff> {
    // After a missing period the cumulative count is unknown, so the first gap ends the fit.
    let unbroken = cases
        .iter()
        .skip_while(|count| count.is_none())
        .map_while(|count| *count);

    let mut times = Vec::new();
    let mut logs = Vec::new();
    let mut cumulative = 0.0;
    for (time, count) in (1..).zip(unbroken) {
        cumulative += count;
        if cumulative > 0.0 {
            times.push(f64::from(time));
            logs.push(f64::ln(cumulative));
        }
    }
    if times.len() < FEWEST_POINTS || logs.first() == logs.last() {
        return None;
    }

    let line = straight_line(&times, &logs);
    let monthly_rate = line.slope * Interval::Month.days() / interval.days();
    Some(TakeOff {
        rate: line.slope,
        intercept: line.intercept.exp(),
        r_squared: line.r_squared,
        r0: reproduction(monthly_rate),
        periods: times.len(),
    })
}

/// The R0 of the study's host-vector model when its cases grow at the rate λ a month:
///
/// ```text
/// R0² = (λ / (recovery + human death) + 1) (λ / mosquito death + 1)
/// ```
fn reproduction(rate: f64) -> f64 {
    let in_people = rate / (RECOVERY + HUMAN_DEATH) + 1.0;
    let in_mosquitoes = rate / MOSQUITO_DEATH + 1.0;
    (in_people * in_mosquitoes).sqrt()
}
