//! Takes a run through a leg: chooses the method and the tolerances, and changes them on the way.
//!
//! A run begins with the explicit method. That method is stable only while `h·|λ|` is small, where
//! `h` is the step and `λ` the Jacobian's largest eigenvalue. A system is *stiff* when this, and
//! not accuracy, holds the step down. The run then changes to the implicit method for good.

use super::{
    borders::{Motion, Regime, first_crossing},
    field::Field,
    floors::{Floors, Troughs},
    stretch::{Ending, Next, Scheme, Stretch},
};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::msg,
    },
    expr::tape::Stage,
    simulate::{
        leg::Leg,
        pace::stops_of,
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

/// With the usual effort it may take this many, since a large model cannot turn to the implicit
/// method.
const LARGE_MODEL_STEPS: usize = 50_000;

/// Above this many states, the implicit method's dense matrices cost more than they could save.
const MOST_IMPLICIT_STATES: usize = 1000;

/// Landing on a stop cuts steps short, so each allows this many more. A rule of thumb.
const STEPS_PER_STOP: usize = 4;

/// Finding a crossing of a border, and starting again from there, counts as this many steps.
const STEPS_PER_CROSSING: usize = 5;

/// Sliding along this many borders for one step counts as one more.
const SLIDING_STEPS_PER_STEP: usize = 50;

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

/// The adaptive solver of one run. What it learns about the system carries over between legs.
pub struct Adaptive<'a> {
    run: &'a Run<'a>,
    /// The relative tolerance.
    relative: f64,
    scheme: Scheme,
    troughs: Troughs,
    /// The step with which the next stretch would like to begin.
    next_step: f64,
    /// The longest step of the latest leg, with which the next would like to begin.
    longest_step: f64,
    /// The sides of the model's borders, between legs.
    regime: Option<Regime>,
    /// Steps taken so far, in all legs.
    steps: usize,
    /// Those that ended at a border.
    crossings: usize,
    /// Those that slid, once for each border.
    sliding_steps: usize,
    /// Steps after which the run is given up.
    step_limit: usize,
}

impl<'a> Adaptive<'a> {
    /// A solver that gives up after the share `effort` of the usual work.
    pub fn new(run: &'a Run<'a>, relative: f64, effort: f64) -> Self {
        let step_cost = STEP_OVERHEAD + run.rates.system.tape.code(Stage::State).len();
        let usual_limit = (WORK_LIMIT / step_cost).max(LARGE_MODEL_STEPS) as f64;

        Self {
            run,
            relative,
            scheme: Scheme::Explicit,
            troughs: Troughs::Followed,
            next_step: 0.0,
            longest_step: 0.0,
            regime: None,
            steps: 0,
            crossings: 0,
            sliding_steps: 0,
            step_limit: (effort * usual_limit).max(LOWEST_STEP_LIMIT) as usize,
        }
    }

    /// Moves `state` from the leg's start to its end, and shows each step to `watch`.
    pub fn advance(
        &mut self,
        leg: &Leg<'_>,
        state: &mut [f64],
        watch: &mut Watch<'_>,
    ) -> Result<()> {
        let piece = leg.piece;
        let field = Field::new(leg, self.motion_in(leg, state));
        let stops = stops_of(leg, self.run.end);
        let mut time = piece.from;
        let mut failed_at = None;

        self.step_limit += STEPS_PER_STOP * stops.len();
        self.next_step = if leg.begins_phase {
            FIRST_STEP * (piece.until - piece.from)
        } else {
            self.longest_step.max(SHORTEST_CARRIED_STEP)
        };
        self.longest_step = 0.0;

        while time < piece.until {
            self.check_sliding(leg, &field, time)?;
            let ending = self.solve_stretch(&field, &stops, &mut time, state, watch)?;
            for value in state.iter_mut() {
                *value = value.max(0.0);
            }
            if ending != Ending::Failed {
                continue;
            }

            // Each failure changes something: the method, the origin of the solver's clock, and
            // last the tolerance.
            let is_stuck = failed_at.is_some_and(|last| time - last <= SAME_SPOT * piece.until);
            if is_stuck {
                match self.troughs {
                    Troughs::Followed => self.troughs = Troughs::Ignored,
                    Troughs::Ignored => return Err(self.explain_failure(leg, time, state)),
                }
            }
            if state.len() <= MOST_IMPLICIT_STATES {
                self.scheme = Scheme::Implicit;
            }
            self.steps += STEPS_PER_FAILURE;
            failed_at = Some(time);
        }

        self.regime = field.motion.map(|motion| motion.into_inner().regime);
        Ok(())
    }

    /// The rates of a leg under the sides that fit its first state, if the model has borders.
    fn motion_in<'l>(&mut self, leg: &'l Leg<'l>, state: &[f64]) -> Option<Motion<'l>> {
        let is_first = self.regime.is_none();
        let regime = self
            .regime
            .take()
            .or_else(|| Regime::of(leg.rates.system))?;

        let mut motion = Motion::new(leg, regime, self.relative);
        if is_first {
            motion.start(leg.piece.from, state);
        } else {
            motion.settle(leg.piece.from, state, 0.0);
        }
        Some(motion)
    }

    /// Refuses to slide in a model whose conditions read the past. They would find the state on a
    /// border there, and could not tell in which shares its sides were mixed.
    fn check_sliding(&self, leg: &Leg<'_>, field: &Field<'_>, time: f64) -> Result<()> {
        if leg.history.is_none() || field.sliding_borders() == 0 {
            return Ok(());
        }

        let system = leg.rates.system;
        let conditions = system.state_switches.iter().map(|own| own.out);
        let is_read = system.tape.needed_for(conditions);
        let mut past = system.lags.iter().flat_map(|lag| &lag.states);
        if past.any(|(_, input)| is_read[input.index()]) {
            return Err(self.chatter(time));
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
        let mut crossing = None;
        let ending = stretch.solve(field, time, state, &mut |step| {
            if let Some(motion) = &field.motion {
                let mut motion = motion.borrow_mut();
                crossing = first_crossing(&mut motion, step);
                if crossing.is_none() {
                    motion.note(step.to, step.state);
                }
            }

            // Only the part of a step up to a border is right.
            let kept = crossing.as_ref().map(|crossing| Step {
                to: crossing.time,
                state: &crossing.state,
                ..*step
            });
            watch(kept.as_ref().unwrap_or(step))?;
            self.count(step, field, crossing.is_some())?;
            if crossing.is_some() {
                return Ok(Next::Pause);
            }

            let next = self.review(step, &previous, field, &floors);
            previous.copy_from_slice(step.state);
            Ok(next)
        })?;

        if let (Some(crossing), Some(motion)) = (crossing, &field.motion) {
            *time = crossing.time;
            state.copy_from_slice(&crossing.state);
            motion.borrow_mut().settle(*time, state, crossing.lateness);
        }
        Ok(ending)
    }

    /// Takes note of a step. Fails if it is one too many.
    fn count(&mut self, step: &Step<'_>, field: &Field<'_>, has_crossed: bool) -> Result<()> {
        self.steps += 1;
        self.crossings += usize::from(has_crossed);
        self.sliding_steps += field.sliding_borders();

        let at_borders = STEPS_PER_CROSSING * self.crossings;
        let for_sliding = self.sliding_steps / SLIDING_STEPS_PER_STEP;
        if self.steps + at_borders + for_sliding > self.step_limit {
            if at_borders + for_sliding > self.steps {
                return Err(self.chatter(step.to));
            }
            let cause = msg!("cause.too_many_steps", limit = self.step_limit);
            return Err(self.run.failure(step.to, cause));
        }

        self.next_step = step.length().max(SHORTEST_CARRIED_STEP);
        self.longest_step = self.longest_step.max(step.length());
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

        let is_affordable = step.state.len() <= MOST_IMPLICIT_STATES && steps_left > payback;
        is_affordable && step.length() * field.fastest_rate(step.to, step.state) > threshold
    }

    /// The error for a solver that is stuck at this time and state.
    fn explain_failure(&self, leg: &Leg<'_>, time: f64, state: &[f64]) -> Error {
        let mut rates = leg.rates.clone();
        leg.load(&mut rates, time, state);
        let changes: Vec<f64> = rates.changes().collect();

        // A rate that is undefined just ahead says more than the solver's own complaint.
        for share in LOOK_AHEAD {
            let ahead = share * self.run.end;
            let course = state.iter().zip(&changes);
            leg.set_time(&mut rates, time + ahead, |at| state[at]);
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
        self.run.failure(time, cause)
    }

    /// The error for conditions that switch back and forth in a way that cannot be followed.
    fn chatter(&self, time: f64) -> Error {
        let message = msg!("error.solver", time = time, cause = msg!("cause.chatter"));
        let place = &self.run.scenario.clock.place;
        place.error(message, msg!("hint.chatter"))
    }
}
