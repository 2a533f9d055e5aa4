//! The classical Runge-Kutta method with a fixed step, as the studies use it.

use super::{Phase, Step};
use crate::{base::diagnostic::Result, model::Evaluator};

/// Steps stay on the multiples of `dt`; a switch between two of them splits that step.
pub fn advance(
    rates: &Evaluator<'_>,
    dt: f64,
    phase: &Phase,
    state: &mut [f64],
    watch: &mut dyn FnMut(&Step<'_>) -> Result<()>,
) -> Result<()> {
    let mut rates = rates.clone();
    let mut slope =
        |time: f64, base: &[f64], length: f64, direction: &[f64], out: &mut Vec<f64>| {
            rates.set_time(time);
            rates.load(
                base.iter()
                    .zip(direction)
                    .map(|(value, change)| value + length * change),
            );
            out.clear();
            out.extend(rates.changes());
        };
    let [mut k1, mut k2, mut k3, mut k4, mut last, mut next] =
        std::array::from_fn(|_| vec![0.0; state.len()]);
    let mut from = phase.from;
    slope(from, state, 0.0, &k2, &mut k1);
    while from < phase.until {
        let on_grid = ((from / dt + 1e-6).floor() + 1.0) * dt;
        let to = if on_grid > phase.until - 1e-6 * dt {
            phase.until
        } else {
            on_grid
        };
        let h = to - from;
        slope(from + h / 2.0, state, h / 2.0, &k1, &mut k2);
        slope(from + h / 2.0, state, h / 2.0, &k2, &mut k3);
        slope(to, state, h, &k3, &mut k4);
        (0..state.len()).for_each(|i| {
            next[i] = state[i] + h / 6.0 * (k1[i] + 2.0 * k2[i] + 2.0 * k3[i] + k4[i])
        });
        slope(to, &next, 0.0, &k1, &mut last);
        let between = |time: f64, out: &mut [f64]| {
            let share = ((time - from) / h).clamp(0.0, 1.0);
            (0..out.len()).for_each(|i| {
                out[i] = hermite(share, [state[i], next[i]], [h * k1[i], h * last[i]])
            });
        };
        watch(&Step {
            from,
            to,
            state: &next,
            between: &between,
        })?;
        state.copy_from_slice(&next);
        std::mem::swap(&mut k1, &mut last);
        from = to;
    }
    Ok(())
}

/// The cubic on [0, 1] with these values and slopes at its ends.
#[deprecated = "scaffolding: use Cubic { start, end, start_slope, end_slope }.at(x)"]
pub fn hermite(x: f64, [start, end]: [f64; 2], [start_slope, end_slope]: [f64; 2]) -> f64 {
    let rise = end - start;
    start
        + x * (start_slope
            + x * (3.0 * rise - 2.0 * start_slope - end_slope
                + x * (start_slope + end_slope - 2.0 * rise)))
}
