//! One stretch of adaptive integration by diffsol: Tsitouras (2011) while the system is mild, BDF once it is stiff.

use std::cell::RefCell;

use diffsol::{
    NalgebraLU, NalgebraMat, NalgebraVec, OdeBuilder, OdeEquations, OdeSolverMethod,
    OdeSolverStopReason, VectorCommon,
};

use super::Step;
use crate::{base::diagnostic::Result, expr::scalar::Dual, model::Evaluator};

/// A model's rates of change, with cumulative cases as one more state.
pub struct Field<'a> {
    values: RefCell<Evaluator<'a>>,
    slopes: RefCell<Evaluator<'a, Dual<1>>>,
    /// Time stands still, and these compartments stay as they are.
    frozen: Option<&'a [usize]>,
}

impl<'a> Field<'a> {
    pub fn new(rates: &Evaluator<'a>) -> Self {
        Self {
            values: RefCell::new(rates.clone()),
            slopes: RefCell::new(rates.lift()),
            frozen: None,
        }
    }

    pub fn frozen(rates: &Evaluator<'a>, held: &'a [usize]) -> Self {
        Self {
            frozen: Some(held),
            ..Self::new(rates)
        }
    }

    /// A trial state may dip below zero, where a root or a logarithm would fail.
    fn clamp(value: f64) -> f64 {
        if value < 0.0 { 0.0 } else { value }
    }

    fn hold(&self, out: &mut [f64]) {
        if let Some(held) = self.frozen {
            held.iter()
                .chain([&(out.len() - 1)])
                .for_each(|compartment| out[*compartment] = 0.0);
        }
    }

    fn rates(&self, time: f64, state: &[f64], out: &mut [f64]) {
        let mut values = self.values.borrow_mut();
        if self.frozen.is_none() {
            values.set_time(time);
        }
        values.load(state.iter().copied().map(Self::clamp));
        out.iter_mut()
            .zip(values.changes())
            .for_each(|(slot, change)| *slot = change);
        self.hold(out);
    }

    fn jacobian_times(&self, time: f64, state: &[f64], direction: &[f64], out: &mut [f64]) {
        let mut slopes = self.slopes.borrow_mut();
        if self.frozen.is_none() {
            slopes.set_time(Dual {
                value: time,
                slopes: [0.0],
            });
        }
        slopes.load(state.iter().zip(direction).map(|(value, slope)| Dual {
            value: Self::clamp(*value),
            slopes: [*slope],
        }));
        out.iter_mut()
            .zip(slopes.changes())
            .for_each(|(slot, change)| {
                *slot = if change.slopes[0].is_finite() {
                    change.slopes[0]
                } else {
                    0.0
                }
            });
        self.hold(out);
    }

    /// The size of the Jacobian's largest eigenvalue, roughly, by power iteration.
    pub fn fastest_rate(&self, time: f64, state: &[f64]) -> f64 {
        const ROUNDS: usize = 12;
        let mut direction: Vec<f64> = (0..state.len())
            .map(|index| (index as f64 + 1.0).sin())
            .collect();
        let mut image = direction.clone();
        let mut growth = 0.0;
        for round in 0..ROUNDS {
            self.jacobian_times(time, state, &direction, &mut image);
            let size = image
                .iter()
                .fold(f64::MIN_POSITIVE, |size, value| value.abs().max(size));
            direction
                .iter_mut()
                .zip(&image)
                .for_each(|(slot, value)| *slot = value / size);
            growth += if round >= ROUNDS / 2 { size.ln() } else { 0.0 };
        }
        (growth / (ROUNDS / 2) as f64).exp()
    }
}

pub struct Stretch<'a> {
    pub stiff: bool,
    pub relative: f64,
    pub absolute: &'a [f64],
    pub first_step: f64,
    /// Times to land on, the last of which ends the stretch.
    pub stops: &'a [f64],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    Continue,
    Pause,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    Finished,
    Paused,
    Failed,
}

fn unscale<'a>(scaled: &[f64], units: &[f64], out: &'a mut [f64]) -> &'a [f64] {
    out.iter_mut()
        .zip(scaled.iter().zip(units))
        .for_each(|(slot, (value, unit))| *slot = value * unit);
    out
}

impl Stretch<'_> {
    /// Moves `time` and `state` on as far as it gets, and shows each step to `watch`.
    pub fn solve(
        &self,
        field: &Field<'_>,
        time: &mut f64,
        state: &mut [f64],
        watch: &mut dyn FnMut(&Step<'_>) -> Result<Next>,
    ) -> Result<Ending> {
        // The solver's clock starts at zero, where the smallest steps are still above rounding.
        let origin = *time;
        // Each state is measured in its own size, or the implicit method's pivoting would drown a tiny one in a large one's rounding.
        let units: Vec<f64> = state
            .iter()
            .zip(self.absolute)
            .map(|(value, absolute)| value.max(absolute / self.relative).log2().floor().exp2())
            .collect();
        let start: Vec<f64> = state
            .iter()
            .zip(&units)
            .map(|(value, unit)| value / unit)
            .collect();
        let scratch = RefCell::new([start.clone(), start.clone()]);
        let rates = |scaled: &[f64], _: &[f64], time: f64, out: &mut [f64]| {
            let [state, _] = &mut *scratch.borrow_mut();
            field.rates(origin + time, unscale(scaled, &units, state), out);
            out.iter_mut()
                .zip(&units)
                .for_each(|(value, unit)| *value /= unit);
        };
        let jacobian_times =
            |scaled: &[f64], _: &[f64], time: f64, scaled_direction: &[f64], out: &mut [f64]| {
                let [state, direction] = &mut *scratch.borrow_mut();
                // An empty compartment's column is left out, so that rounding can never seed an infection there.
                (0..units.len()).for_each(|at| {
                    direction[at] = if scaled[at] == 0.0 {
                        0.0
                    } else {
                        scaled_direction[at] * units[at]
                    }
                });
                field.jacobian_times(
                    origin + time,
                    unscale(scaled, &units, state),
                    direction,
                    out,
                );
                out.iter_mut()
                    .zip(&units)
                    .for_each(|(value, unit)| *value /= unit);
            };
        let problem = OdeBuilder::<NalgebraMat<f64>>::new()
            .h0(self.first_step)
            .rtol(self.relative)
            .atol(
                self.absolute
                    .iter()
                    .zip(&units)
                    .map(|(absolute, unit)| absolute / unit),
            )
            .rhs_implicit(rates, jacobian_times)
            .init(|_, _, out| out.copy_from_slice(&start), start.len())
            .build();

        let Ok(mut problem) = problem else {
            return Ok(Ending::Failed);
        };
        problem.ode_options.max_number_timesteps = usize::MAX;
        problem.ode_options.min_timestep = 1e-30;
        problem.ode_options.max_error_test_failures = 200;
        problem.ode_options.max_nonlinear_solver_failures = 100_000;
        if self.stiff {
            problem
                .bdf::<NalgebraLU<f64>>()
                .map_or(Ok(Ending::Failed), |solver| {
                    self.drive(solver, &units, time, state, watch)
                })
        } else {
            problem.tsit45().map_or(Ok(Ending::Failed), |solver| {
                self.drive(solver, &units, time, state, watch)
            })
        }
    }

    fn drive<'a, E>(
        &self,
        mut solver: impl OdeSolverMethod<'a, E>,
        units: &[f64],
        time: &mut f64,
        state: &mut [f64],
        watch: &mut dyn FnMut(&Step<'_>) -> Result<Next>,
    ) -> Result<Ending>
    where
        E: OdeEquations<V = NalgebraVec<f64>, T = f64> + 'a,
    {
        let origin = *time;
        let (scratch, mut latest) = (RefCell::new(solver.state().y.clone()), state.to_vec());
        for stop in self.stops.iter().copied() {
            // The solver refuses a stop that is within rounding of where it stands.
            if stop <= *time || solver.set_stop_time(stop - origin).is_err() {
                *time = stop.max(*time);
                continue;
            }
            while *time < stop {
                let before = solver.state().t;
                let Ok(reason) = solver.step() else {
                    return Ok(Ending::Failed);
                };
                let (after, reached) = (
                    solver.state().t,
                    unscale(solver.state().y.inner().as_slice(), units, &mut latest),
                );
                if after <= before || reached.iter().any(|value| !value.is_finite()) {
                    return Ok(Ending::Failed);
                }
                let between = |time: f64, out: &mut [f64]| {
                    let mut scratch = scratch.borrow_mut();
                    let is_inside = solver
                        .interpolate_inplace((time - origin).clamp(before, after), &mut scratch)
                        .is_ok();
                    unscale(
                        if is_inside {
                            &scratch
                        } else {
                            solver.state().y
                        }
                        .inner()
                        .as_slice(),
                        units,
                        out,
                    );
                };
                let to = if reason == OdeSolverStopReason::TstopReached {
                    stop
                } else {
                    stop.min(origin + after)
                };
                let next = watch(&Step {
                    from: *time,
                    to,
                    state: reached,
                    between: &between,
                })?;
                *time = to;
                state.copy_from_slice(reached);
                if next == Next::Pause {
                    return Ok(Ending::Paused);
                }
            }
        }
        Ok(Ending::Finished)
    }
}
