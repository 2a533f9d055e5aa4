//! One stretch of integration by diffsol, with one method and one set of tolerances.
//!
//! The solver chooses each step so that its estimated error in a state `y` stays near
//! `absolute + relative·|y|` or below.

use std::cell::RefCell;

use diffsol::{
    NalgebraLU, NalgebraMat, NalgebraVec, OdeBuilder, OdeEquations, OdeSolverMethod,
    OdeSolverStopReason, VectorCommon,
};

use super::{
    field::Field,
    scaled::{ScaledField, Units},
};
use crate::{base::diagnostic::Result, simulate::step::Step};

// diffsol's own limits are set wide, because the caller counts the steps and decides when to give
// up.

/// The shortest step that the solver may try.
const SHORTEST_STEP: f64 = 1e-30;

/// How often a step may be refused for its error.
const ERROR_TEST_FAILURES: usize = 200;

/// How often the implicit method's Newton iteration may fail.
const NEWTON_FAILURES: usize = 100_000;

/// The formula by which steps are taken.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scheme {
    /// The Runge-Kutta pair of orders 5 and 4 by Tsitouras (2011), for a mild system.
    Explicit,
    /// The backward differentiation formulas (BDF), for a stiff one.
    Implicit,
}

/// What the watcher wants after a step.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Next {
    Continue,
    /// End the stretch here.
    Pause,
}

/// Why a stretch ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ending {
    /// It reached its last stop.
    Finished,
    /// The watcher asked for it.
    Paused,
    /// The solver could go no further.
    Failed,
}

/// The settings of one stretch.
pub struct Stretch<'a> {
    pub scheme: Scheme,
    /// The relative tolerance.
    pub relative: f64,
    /// Each state's absolute tolerance.
    pub absolute: &'a [f64],
    /// The length of the first step to try.
    pub first_step: f64,
    /// Times to land on, the last of which ends the stretch.
    pub stops: &'a [f64],
}

impl Stretch<'_> {
    /// Moves `time` and `state` on as far as it gets, and shows each step to `watch`.
    ///
    /// An error is always the watcher's. The solver's own failure is an [`Ending`].
    pub fn solve(
        &self,
        field: &Field<'_>,
        time: &mut f64,
        state: &mut [f64],
        watch: &mut dyn FnMut(&Step<'_>) -> Result<Next>,
    ) -> Result<Ending> {
        let units = Units::new(state, self.absolute, self.relative);
        let field = ScaledField::new(field, &units, *time);
        let start = units.scaled(state);

        // The slice that is ignored holds diffsol's parameters, of which there are none.
        let problem = OdeBuilder::<NalgebraMat<f64>>::new()
            .h0(self.first_step)
            .rtol(self.relative)
            .atol(units.scaled(self.absolute))
            .rhs_implicit(
                |y: &[f64], _: &[f64], t: f64, out: &mut [f64]| field.rates(t, y, out),
                |y: &[f64], _: &[f64], t: f64, v: &[f64], out: &mut [f64]| {
                    field.jacobian_times(t, y, v, out)
                },
            )
            .init(|_, _, out| out.copy_from_slice(&start), start.len())
            .build();
        let Ok(mut problem) = problem else {
            return Ok(Ending::Failed);
        };

        problem.ode_options.max_number_timesteps = usize::MAX;
        problem.ode_options.min_timestep = SHORTEST_STEP;
        problem.ode_options.max_error_test_failures = ERROR_TEST_FAILURES;
        problem.ode_options.max_nonlinear_solver_failures = NEWTON_FAILURES;

        match self.scheme {
            Scheme::Explicit => match problem.tsit45() {
                Ok(solver) => self.drive(solver, &units, time, state, watch),
                Err(_) => Ok(Ending::Failed),
            },
            Scheme::Implicit => match problem.bdf::<NalgebraLU<f64>>() {
                Ok(solver) => self.drive(solver, &units, time, state, watch),
                Err(_) => Ok(Ending::Failed),
            },
        }
    }

    /// Steps a solver from stop to stop. Its clock shows zero at the present `time`.
    fn drive<'a, E>(
        &self,
        mut solver: impl OdeSolverMethod<'a, E>,
        units: &Units,
        time: &mut f64,
        state: &mut [f64],
        watch: &mut dyn FnMut(&Step<'_>) -> Result<Next>,
    ) -> Result<Ending>
    where
        E: OdeEquations<V = NalgebraVec<f64>, T = f64> + 'a,
    {
        let origin = *time;
        let scratch = RefCell::new(solver.state().y.clone());
        let mut reached = state.to_vec();

        for &stop in self.stops {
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

                // A step that gets nowhere, or to no number, has failed too.
                let after = solver.state().t;
                units.unscale(solver.state().y.inner().as_slice(), &mut reached);
                if after <= before || reached.iter().any(|value| !value.is_finite()) {
                    return Ok(Ending::Failed);
                }

                let to = match reason {
                    OdeSolverStopReason::TstopReached => stop,
                    _ => stop.min(origin + after),
                };
                let between = |time: f64, out: &mut [f64]| {
                    let clock = (time - origin).clamp(before, after);
                    interpolate(&solver, clock, &mut scratch.borrow_mut(), units, out);
                };
                let next = watch(&Step {
                    from: *time,
                    to,
                    state: &reached,
                    between: &between,
                })?;

                *time = to;
                state.copy_from_slice(&reached);
                if next == Next::Pause {
                    return Ok(Ending::Paused);
                }
            }
        }
        Ok(Ending::Finished)
    }
}

/// Writes the true state at a time on the solver's clock, which lies within its last step. If the
/// solver cannot tell, the step's end stands in.
fn interpolate<'a, E>(
    solver: &impl OdeSolverMethod<'a, E>,
    clock: f64,
    scratch: &mut NalgebraVec<f64>,
    units: &Units,
    out: &mut [f64],
) where
    E: OdeEquations<V = NalgebraVec<f64>, T = f64> + 'a,
{
    let scaled = match solver.interpolate_inplace(clock, scratch) {
        Ok(()) => &*scratch,
        Err(_) => solver.state().y,
    };
    units.unscale(scaled.inner().as_slice(), out);
}
