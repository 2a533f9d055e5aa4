//! Takes a run through a phase: chooses the method and the tolerances, and changes them on the way.
//!
//! A run begins with the explicit method. That method is stable only while `h·|λ|` is small, where
//! `h` is the step and `λ` the Jacobian's largest eigenvalue. A system is *stiff* when this, and
//! not accuracy, holds the step down. The run then changes to the implicit method for good.

use super::{
    field::Field,
    floors::{Floors, Troughs},
    stretch::{Ending, Next, Scheme, Stretch},
};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::{Message, msg},
    },
    expr::tape::Stage,
    model::Evaluator,
    simulate::{
        landmarks::landmarks,
        phase::Phase,
        run::Run,
        step::{Step, Watch},
    },
};

/// Tape operations times steps after which a run is given up: some seconds of work.
const WORK_LIMIT: usize = 200_000_000;

/// What a step costs apart from the model's rates, in tape operations. A rule of thumb.
const STEP_OVERHEAD: usize = 100;

/// A run may take this many steps, however large the model and however small the effort.
const LOWEST_STEP_LIMIT: f64 = 5000.0;

/// A failure counts as this many steps, so that failing again and again also uses up the limit.
const STEPS_PER_FAILURE: usize = 100;

/// Two failures within this share of the time at the phase's end are at the same spot.
const SAME_SPOT: f64 = 1e-9;

/// The first step to try in a phase, as a share of it. The solver soon finds a better one.
const FIRST_STEP: f64 = 1e-4;

/// No stretch begins with `h·|λ|` above this, which is well within stability.
const FIRST_STEP_STIFFNESS: f64 = 0.1;

/// A stretch takes over the last one's step, but counts it as at least this long.
const SHORTEST_CARRIED_STEP: f64 = 1e-12;

/// Steps between tests for stiffness, each of which costs about as much as a few steps.
const STIFFNESS_TEST_INTERVAL: usize = 100;

/// From this `h·|λ|`, it is stability that holds the step down.
const STIFF: f64 = 1.0;

/// With more steps than this ahead, [`NEARLY_STIFF`] is reason enough to try the implicit method.
const CRAWL_STEPS: f64 = 1e6;

/// See [`CRAWL_STEPS`].
const NEARLY_STIFF: f64 = 0.05;

/// A rule of thumb: the implicit method's matrices pay off when more explicit steps are left than
/// this, plus [`PAYBACK_STEPS_PER_STATE`] for each state.
const PAYBACK_STEPS: f64 = 1500.0;

/// See [`PAYBACK_STEPS`].
const PAYBACK_STEPS_PER_STATE: f64 = 20.0;

/// How far beyond a failure to look for an undefined rate, in shares of the run.
const LOOK_AHEAD: &[f64] = &[0.0, 1e-9, 1e-6];

/// The adaptive solver of one run. What it learns about the system carries over between phases.
pub struct Adaptive<'a> {
    run: &'a Run<'a>,
    /// The relative tolerance.
    relative: f64,
    scheme: Scheme,
    troughs: Troughs,
    /// The step with which the next stretch would like to begin.
    next_step: f64,
    /// Steps taken so far, in all phases.
    steps: usize,
    /// Steps after which the run is given up.
    step_limit: usize,
}

impl<'a> Adaptive<'a> {
    /// A solver that gives up after the share `effort` of the usual work.
    pub fn new(run: &'a Run<'a>, relative: f64, effort: f64) -> Self {
        let step_cost = STEP_OVERHEAD + run.rates.system.tape.code(Stage::State).len();
        let usual_limit = (WORK_LIMIT / step_cost) as f64;

        Self {
            run,
            relative,
            scheme: Scheme::Explicit,
            troughs: Troughs::Followed,
            next_step: 0.0,
            steps: 0,
            step_limit: (effort * usual_limit).max(LOWEST_STEP_LIMIT) as usize,
        }
    }

    /// Moves `state` from the phase's start to its end, and shows each step to `watch`.
    pub fn advance(
        &mut self,
        rates: &Evaluator<'a>,
        phase: &Phase,
        state: &mut [f64],
        watch: &mut Watch<'_>,
    ) -> Result<()> {
        let field = Field::new(rates);
        let stops = landmarks(rates, phase.from, phase.until);
        let mut time = phase.from;
        let mut failed_at = None;
        self.next_step = FIRST_STEP * (phase.until - phase.from);

        while time < phase.until {
            let ending = self.solve_stretch(&field, &stops, &mut time, state, watch)?;
            for value in state.iter_mut() {
                *value = value.max(0.0);
            }
            if ending != Ending::Failed {
                continue;
            }

            // Each failure changes something: the method, the origin of the solver's clock, and
            // last the tolerance.
            let is_stuck = failed_at.is_some_and(|last| time - last <= SAME_SPOT * phase.until);
            if is_stuck {
                match self.troughs {
                    Troughs::Followed => self.troughs = Troughs::Ignored,
                    Troughs::Ignored => return Err(self.explain_failure(rates, time, state)),
                }
            }
            self.scheme = Scheme::Implicit;
            self.steps += STEPS_PER_FAILURE;
            failed_at = Some(time);
        }
        Ok(())
    }

    /// Solves until the last stop, or until the method or the floors have to change.
    fn solve_stretch(
        &mut self,
        field: &Field<'_>,
        stops: &[f64],
        time: &mut f64,
        state: &mut [f64],
        watch: &mut Watch<'_>,
    ) -> Result<Ending> {
        let floors = Floors::new(self.run, state, self.troughs);
        let stable_step = FIRST_STEP_STIFFNESS / field.fastest_rate(*time, state);
        let stretch = Stretch {
            scheme: self.scheme,
            relative: self.relative,
            absolute: &floors.absolute_tolerances(self.relative),
            first_step: self.next_step.min(stable_step),
            stops,
        };

        let mut previous = state.to_vec();
        stretch.solve(field, time, state, &mut |step| {
            watch(step)?;
            self.count(step)?;

            let next = self.review(step, &previous, field, &floors);
            previous.copy_from_slice(step.state);
            Ok(next)
        })
    }

    /// Takes note of a step. Fails if it is one too many.
    fn count(&mut self, step: &Step<'_>) -> Result<()> {
        self.steps += 1;
        if self.steps > self.step_limit {
            let cause = msg!("cause.too_many_steps", limit = self.step_limit);
            return Err(self.failure(step.to, cause));
        }

        self.next_step = step.length().max(SHORTEST_CARRIED_STEP);
        Ok(())
    }

    /// Decides whether the stretch can go on after a step from the state `previous`.
    fn review(
        &mut self,
        step: &Step<'_>,
        previous: &[f64],
        field: &Field<'_>,
        floors: &Floors,
    ) -> Next {
        let is_test_due = self.steps.is_multiple_of(STIFFNESS_TEST_INTERVAL);
        if self.scheme == Scheme::Explicit && is_test_due && self.is_stiff(field, step) {
            self.scheme = Scheme::Implicit;
            return Next::Pause;
        }

        // Only the implicit method minds a state that has outgrown its unit.
        let has_soared = self.scheme == Scheme::Implicit && floors.has_soared(step.state);
        if has_soared || floors.has_sunk(previous, step.state) {
            Next::Pause
        } else {
            Next::Continue
        }
    }

    /// Whether the step is held down by stability, and enough of the run is left to pay for the
    /// implicit method's matrices.
    fn is_stiff(&self, field: &Field<'_>, step: &Step<'_>) -> bool {
        let steps_left = (self.run.end - step.to) / step.length();
        let payback = PAYBACK_STEPS + PAYBACK_STEPS_PER_STATE * step.state.len() as f64;
        let threshold = if steps_left > CRAWL_STEPS {
            NEARLY_STIFF
        } else {
            STIFF
        };

        steps_left > payback && step.length() * field.fastest_rate(step.to, step.state) > threshold
    }

    /// The error for a solver that is stuck at this time and state.
    fn explain_failure(&self, rates: &Evaluator<'_>, time: f64, state: &[f64]) -> Error {
        let mut rates = rates.clone();
        rates.set_time(time);
        rates.load(state.iter().copied());
        let changes: Vec<f64> = rates.changes().collect();

        // A rate that is undefined just ahead says more than the solver's own complaint.
        for share in LOOK_AHEAD {
            let ahead = share * self.run.end;
            let course = state.iter().zip(&changes);
            rates.set_time(time + ahead);
            rates.load(course.map(|(value, change)| (value + ahead * change).max(0.0)));

            if let Err(error) = rates.check(f64::INFINITY, || msg!("when.at", time = time)) {
                return error;
            }
        }

        // Otherwise name the compartment that changes fastest.
        let names = &self.run.model().names;
        let fastest = (0..names.len())
            .max_by(|&a, &b| changes[a].abs().total_cmp(&changes[b].abs()))
            .unwrap_or(0);
        let cause = msg!(
            "cause.too_fast",
            name = &names[fastest],
            value = state[fastest]
        );
        self.failure(time, cause)
    }

    /// The error that ends a run at this time.
    fn failure(&self, time: f64, cause: Message) -> Error {
        let message = msg!("error.solver", time = time, cause = cause);
        self.run
            .scenario
            .clock
            .place
            .error(message, msg!("hint.solver"))
    }
}
