//! Solving one deterministic run, leg by leg.
//!
//! A solver only takes steps. Each step is then shown to the [`Guard`], which checks it, to the
//! [`Tracker`], which follows the peak, and to [`Rows`], which writes the rows that fall within it.

use std::iter::Peekable;

use super::{
    adaptive::Adaptive,
    fractional::Fractional,
    guard::Guard,
    itinerary::Itinerary,
    leg::Leg,
    method::{Method, check_fixed_step, step_flag},
    outcome::Outcome,
    piece::Piece,
    rk4,
    run::Run,
    step::{Step, Watch},
    times::{TIME_ROUNDING, is_clearly_before},
    tracker::Tracker,
    trajectory::Trajectory,
};
use crate::base::{diagnostic::Result, progress::Progress, text::msg};

/// Takes a row's time and state. An error from it ends the run.
type WriteRow<'a> = dyn FnMut(f64, &[f64]) -> Result<()> + 'a;

impl Run<'_> {
    /// Solves the run, and keeps only what it comes to.
    pub fn outcome(&self, method: Method, progress: &Progress) -> Result<Outcome> {
        self.stream(method, [], progress, &mut |_, _| Ok(()))
    }

    /// Solves the run, and keeps its state at each of the rising `times`.
    pub fn trajectory(
        &self,
        method: Method,
        times: Vec<f64>,
        progress: &Progress,
    ) -> Result<Trajectory> {
        let mut columns = vec![Vec::with_capacity(times.len()); self.start.len() + 1];
        let outcome = self.stream(method, times.iter().copied(), progress, &mut |_, state| {
            for (column, value) in columns.iter_mut().zip(state) {
                column.push(*value);
            }
            Ok(())
        })?;

        Ok(Trajectory {
            times,
            columns,
            outcome,
        })
    }

    /// Solves the run, and gives `write` the state at each of the rising `times` as it is reached.
    ///
    /// At a pulse's time that is the state after the pulse.
    pub fn stream(
        &self,
        method: Method,
        times: impl IntoIterator<Item = f64>,
        progress: &Progress,
        write: &mut WriteRow<'_>,
    ) -> Result<Outcome> {
        let mut solver = Solver::new(self, method)?;
        let mut guard = Guard::new(self, method);
        let mut tracker = Tracker::new(self);
        let mut itinerary = Itinerary::new(self);

        // There are no cases at the start.
        let mut state = [self.start.as_slice(), &[0.0]].concat();
        let mut rows = Rows {
            times: times.into_iter().peekable(),
            state: state.clone(),
            write,
        };

        for phase in &self.phases {
            itinerary.begin(phase, &mut state)?;

            while let Some(leg) = itinerary.next_leg(phase)? {
                let mut checked_rates = leg.rates.clone();
                let mut watch = |step: &Step<'_>| {
                    progress.check()?;
                    if let Some(history) = leg.history {
                        history.borrow_mut().record(step);
                    }
                    guard.check(&leg, &mut checked_rates, step)?;
                    tracker.step(&checked_rates, step);
                    rows.write_within(step)
                };

                show_first_state(leg.piece, &state, &mut watch)?;
                solver.advance(&leg, &mut state, &mut watch)?;
                raise_to_zero(&mut state);
            }
        }

        rows.write_remaining(&state)?;
        Ok(tracker.finish(&state))
    }
}

/// A [`Method`], with what it remembers from one leg to the next.
enum Solver<'a> {
    Adaptive(Adaptive<'a>),
    Fractional(Fractional<'a>),
    Rk4 { dt: f64 },
}

impl<'a> Solver<'a> {
    /// Fails for a fixed step that cannot be used.
    fn new(run: &'a Run<'a>, method: Method) -> Result<Self> {
        match method {
            Method::Adaptive { relative, effort } if run.is_fractional() => {
                Ok(Self::Fractional(Fractional::new(run, relative, effort)))
            }
            Method::Adaptive { relative, effort } => {
                Ok(Self::Adaptive(Adaptive::new(run, relative, effort)))
            }
            Method::Rk4 { .. } if run.is_fractional() => {
                let message = msg!("error.rk4_fractional");
                Err(step_flag().error(message, msg!("hint.rk4_fractional")))
            }
            Method::Rk4 { dt } => {
                check_fixed_step(dt, run.end)?;
                Ok(Self::Rk4 { dt })
            }
        }
    }

    /// Moves `state` from the leg's start to its end, and shows each step to `watch`.
    fn advance(&mut self, leg: &Leg<'_>, state: &mut [f64], watch: &mut Watch<'_>) -> Result<()> {
        match self {
            Self::Adaptive(solver) => solver.advance(leg, state, watch),
            Self::Fractional(solver) => solver.advance(leg, state, watch),
            Self::Rk4 { dt } => rk4::advance(leg, *dt, state, watch),
        }
    }
}

/// The rows that are still to be written.
struct Rows<'a, 'w, Times: Iterator<Item = f64>> {
    times: Peekable<Times>,
    /// Room for one row.
    state: Vec<f64>,
    write: &'a mut WriteRow<'w>,
}

impl<Times: Iterator<Item = f64>> Rows<'_, '_, Times> {
    /// Writes the rows that are due before the step's end. One at its very end waits for the next
    /// step, because a pulse may come between the two.
    fn write_within(&mut self, step: &Step<'_>) -> Result<()> {
        while let Some(time) = self.times.next_if(|&time| is_clearly_before(time, step.to)) {
            (step.between)(time, &mut self.state);
            raise_to_zero(&mut self.state);
            (self.write)(time, &self.state)?;
        }
        Ok(())
    }

    /// Writes the run's last state in all rows that are left.
    fn write_remaining(self, state: &[f64]) -> Result<()> {
        for time in self.times {
            (self.write)(time, state)?;
        }
        Ok(())
    }
}

/// Shows a step of next to no length, which checks the piece's first state and gives its row
/// exactly.
fn show_first_state(piece: Piece, state: &[f64], watch: &mut Watch<'_>) -> Result<()> {
    // The step ends just late enough to hold a row at the piece's start, even at time 0.
    let to = if piece.until > piece.from {
        piece.from * (1.0 + 2.0 * TIME_ROUNDING) + f64::MIN_POSITIVE
    } else {
        piece.from
    };

    watch(&Step {
        from: piece.from,
        to,
        state,
        between: &|_, out| out.copy_from_slice(state),
    })
}

/// Takes away the dips below zero that are the solver's own error.
fn raise_to_zero(state: &mut [f64]) {
    for value in state {
        // Adding zero turns -0 into 0.
        *value = value.max(0.0) + 0.0;
    }
}
