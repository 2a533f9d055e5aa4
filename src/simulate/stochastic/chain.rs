//! The Jember study's Markov chain: fixed steps, with at most one event in each.

use rand::RngExt;

use super::{Cost, Process, events::pick, path::Path};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::msg,
        yaml::Place,
    },
    model::Evaluator,
};

pub fn advance(
    process: &Process<'_>,
    mut evaluator: Evaluator<'_>,
    dt: f64,
    path: &mut Path<'_>,
    until: f64,
) -> Result<()> {
    let (events, mut rates, mut total) = (&process.events, Vec::new(), None);
    // A step that ends within rounding of a row's time belongs to that row.
    let end_of = |step: u64| step as f64 * dt * (1.0 - 1e-12);
    while end_of(path.work + 1) <= until && !path.is_over() {
        let time = path.work as f64 * dt;
        let rate: f64 = match total.filter(|_| !events.depends_on_time) {
            Some(rate) => rate,
            None => events
                .rates(&mut evaluator, time, &path.counts, &mut rates)
                .map(|()| rates.iter().sum())?,
        };
        if rate * dt > 1.0 + 1e-12 {
            return Err(step_too_long(process, dt, time, rate, path));
        }
        path.work += 1;
        path.wait_until(end_of(path.work));
        total = Some(rate);
        let point = path.random.random::<f64>() / dt;
        if let Some(index) = (point < rate)
            .then(|| pick(rates.iter().copied(), point))
            .flatten()
        {
            path.jump(events.all[index].jump, 1);
            path.note_infection();
            total = None;
        }
        if path.work.is_multiple_of(1 << 16) {
            path.progress.check()?;
        }
    }
    path.wait_until(until);
    Ok(())
}

/// The step that is named leaves room for the busiest time of the whole run, and for chance.
fn step_too_long(process: &Process<'_>, dt: f64, time: f64, rate: f64, path: &Path<'_>) -> Error {
    let longest = 0.4 / Cost::of(process, path.progress).highest_rate.max(rate);
    let power = 10f64.powf(longest.log10().floor());
    let step = [5.0, 2.0, 1.0]
        .into_iter()
        .map(|digit| digit * power)
        .find(|step| *step <= longest)
        .unwrap_or(power);
    let step = crate::expr::print::number(crate::expr::print::rounded(step, 1));
    Place::Flag("--dt".to_owned()).error(
        msg!(
            "error.chances_past_one",
            dt = dt,
            time = time,
            total = rate * dt
        ),
        msg!("hint.chain_step", step = step),
    )
}
