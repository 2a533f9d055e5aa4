//! The classical Runge-Kutta method with a fixed step, as the studies use it.
//!
//! For `y′ = f(t, y)`, a step of length `h` is
//!
//! ```text
//! k₁ = f(t,       y)
//! k₂ = f(t + h/2, y + h/2·k₁)
//! k₃ = f(t + h/2, y + h/2·k₂)
//! k₄ = f(t + h,   y + h·k₃)
//! y(t + h) = y + h/6·(k₁ + 2k₂ + 2k₃ + k₄)
//! ```
//!
//! Within a step, the state is Hermite's cubic through the values and slopes at its ends.

use super::{
    cubic::Cubic,
    leg::Leg,
    step::{Step, Watch},
};
use crate::{base::diagnostic::Result, model::Evaluator};

/// Times within this share of a step of each other are the same, so that rounding never leaves a
/// sliver of a step.
const SLIVER: f64 = 1e-6;

/// Moves `state` from the leg's start to its end, and shows each step to `watch`.
pub fn advance(leg: &Leg<'_>, dt: f64, state: &mut [f64], watch: &mut Watch<'_>) -> Result<()> {
    let mut from = leg.piece.from;
    let mut stages = Stages::new(leg, from, state);

    while from < leg.piece.until {
        let to = end_of_step(from, dt, leg.piece.until);
        stages.take_step(from, to, state);

        watch(&Step {
            from,
            to,
            state: &stages.end,
            between: &|time, out| stages.interpolate(state, to - from, time - from, out),
        })?;

        // The slope at this step's end is the next one's first.
        state.copy_from_slice(&stages.end);
        std::mem::swap(&mut stages.k1, &mut stages.end_slope);
        from = to;
    }
    Ok(())
}

/// Steps stay on the multiples of `dt`. A switch between two of them splits that step.
fn end_of_step(from: f64, dt: f64, until: f64) -> f64 {
    let next_multiple = ((from / dt + SLIVER).floor() + 1.0) * dt;
    if next_multiple > until - SLIVER * dt {
        until
    } else {
        next_multiple
    }
}

/// The slopes of one step, and the state that they lead to.
struct Stages<'a> {
    f: Slope<'a>,
    k1: Vec<f64>,
    k2: Vec<f64>,
    k3: Vec<f64>,
    k4: Vec<f64>,
    /// The state at the step's end.
    end: Vec<f64>,
    /// The slope there.
    end_slope: Vec<f64>,
}

impl<'a> Stages<'a> {
    /// Stages whose `k1` is ready for a step from the state `y` at this time.
    fn new(leg: &'a Leg<'a>, time: f64, y: &[f64]) -> Self {
        let zeros = vec![0.0; y.len()];
        let mut f = Slope {
            leg,
            rates: leg.rates.clone(),
        };
        let mut k1 = zeros.clone();
        f.evaluate(time, y, 0.0, &zeros, &mut k1);

        Self {
            f,
            k1,
            k2: zeros.clone(),
            k3: zeros.clone(),
            k4: zeros.clone(),
            end: zeros.clone(),
            end_slope: zeros,
        }
    }

    /// Computes the step from the state `y`, whose slope is in `k1`.
    fn take_step(&mut self, from: f64, to: f64, y: &[f64]) {
        let Self {
            f,
            k1,
            k2,
            k3,
            k4,
            end,
            end_slope,
        } = self;
        let h = to - from;

        f.evaluate(from + h / 2.0, y, h / 2.0, k1, k2);
        f.evaluate(from + h / 2.0, y, h / 2.0, k2, k3);
        f.evaluate(to, y, h, k3, k4);

        for i in 0..y.len() {
            end[i] = y[i] + h / 6.0 * (k1[i] + 2.0 * k2[i] + 2.0 * k3[i] + k4[i]);
        }
        f.evaluate(to, end, 0.0, k1, end_slope);
    }

    /// Writes the state when `elapsed` of the step from `y`, of length `h`, has passed.
    fn interpolate(&self, y: &[f64], h: f64, elapsed: f64, out: &mut [f64]) {
        let share = (elapsed / h).clamp(0.0, 1.0);
        for (i, value) in out.iter_mut().enumerate() {
            let cubic = Cubic {
                start: y[i],
                end: self.end[i],
                start_slope: h * self.k1[i],
                end_slope: h * self.end_slope[i],
            };
            *value = cubic.at(share);
        }
    }
}

/// The function `f`: the model's rates of change, and then the rate of new cases.
struct Slope<'a> {
    leg: &'a Leg<'a>,
    rates: Evaluator<'a>,
}

impl Slope<'_> {
    /// Writes `f(time, y + h·k)`.
    fn evaluate(&mut self, time: f64, y: &[f64], h: f64, k: &[f64], out: &mut Vec<f64>) {
        let Self { leg, rates } = self;
        leg.set_time(rates, time, |at| y[at] + h * k[at]);
        rates.load(y.iter().zip(k).map(|(y, k)| y + h * k));

        out.clear();
        out.extend(rates.changes());
    }
}
