//! The Jember study's Markov chain: fixed steps, with at most one event in each.
//!
//! In a step of length `dt`, with `aⱼ` for the rate of event `j` at the step's start,
//!
//! ```text
//! P(event j)  = aⱼ·dt
//! P(no event) = 1 − Σ aⱼ·dt
//! ```
//!
//! So the step must be short enough for the chances to sum to at most 1.

use rand::RngExt;

use super::{cost::Cost, events::pick, path::Path, process::Process};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::msg,
    },
    expr::print::{number, rounded},
    model::Evaluator,
    simulate::method::step_flag,
};

/// Rounding may move a step's end, or the sum of its chances, by this share.
const ROUNDING: f64 = 1e-12;

/// Steps between looks at whether the work has been cancelled.
const STEPS_BETWEEN_CHECKS: u64 = 1 << 16;

/// With the step that an error suggests, the chances sum to at most this at the busiest time of
/// the deterministic run. The rest is room for chance.
const SUGGESTED_CHANCE: f64 = 0.4;

/// Takes all steps that end by `until`. The path's `work` counts the steps since time 0.
pub fn advance(
    process: &Process<'_>,
    mut evaluator: Evaluator<'_>,
    dt: f64,
    path: &mut Path<'_>,
    until: f64,
) -> Result<()> {
    let events = &process.events;
    let mut rates = Vec::new();
    let mut known_total = None;

    while end_of_step(path.work + 1, dt) <= until && !path.is_over() {
        // Most steps have no event, and then only time can have changed the rates.
        let time = path.work as f64 * dt;
        let total: f64 = match known_total {
            Some(total) if !events.depends_on_time => total,
            _ => {
                events.rates(&mut evaluator, time, &path.counts, &mut rates)?;
                rates.iter().sum()
            }
        };
        known_total = Some(total);
        if total * dt > 1.0 + ROUNDING {
            return Err(step_too_long(process, dt, time, total, path));
        }

        path.work += 1;
        path.wait_until(end_of_step(path.work, dt));

        // One draw decides both whether there is an event, and which.
        let point = path.random.random::<f64>() / dt;
        if point < total
            && let Some(index) = pick(rates.iter().copied(), point)
        {
            path.jump(events.all[index].jump, 1);
            path.note_infection();
            known_total = None;
        }

        if path.work.is_multiple_of(STEPS_BETWEEN_CHECKS) {
            path.progress.check()?;
        }
    }

    path.wait_until(until);
    Ok(())
}

/// When this many steps are over. It is a hair early, so that a step that ends within rounding of
/// a row's time belongs to that row.
#[inline]
fn end_of_step(steps: u64, dt: f64) -> f64 {
    steps as f64 * dt * (1.0 - ROUNDING)
}

/// The error for a step whose chances sum past 1. It names a step that would do for the whole run.
fn step_too_long(process: &Process<'_>, dt: f64, time: f64, rate: f64, path: &Path<'_>) -> Error {
    let busiest = Cost::of(process, path.progress).highest_rate.max(rate);
    let step = round_down(SUGGESTED_CHANCE / busiest);

    let message = msg!(
        "error.chances_past_one",
        dt = dt,
        time = time,
        total = rate * dt
    );
    let hint = msg!("hint.chain_step", step = number(rounded(step, 1)));
    step_flag().error(message, hint)
}

/// The nearest number at or below this one that is 1, 2 or 5 times a power of ten.
fn round_down(value: f64) -> f64 {
    let power = 10f64.powf(value.log10().floor());
    for digit in [5.0, 2.0] {
        if digit * power <= value {
            return digit * power;
        }
    }
    power
}
