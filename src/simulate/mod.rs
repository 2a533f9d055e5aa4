//! Running a model forward in time.

mod adaptive;
mod batch;
mod cubic;
mod guard;
mod landmarks;
mod lanes;
mod outcome;
mod rk4;
mod run;
mod solver;
pub mod stochastic;

pub use adaptive::{Settled, come_to_rest, settle};
pub use batch::{Batch, Course};
pub use cubic::Cubic;
pub use outcome::Outcome;
pub use rk4::hermite;
pub use run::{Adjustment, Move, Phase, Run};

use crate::base::{diagnostic::Result, progress::Progress, text::msg, yaml::Place};

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Method {
    /// `effort` is the share of the usual work after which the run is given up.
    Adaptive {
        relative: f64,
        effort: f64,
    },
    Rk4 {
        dt: f64,
    },
}

impl Method {
    /// Leaves several digits to spare beyond any that a report prints.
    pub const RELATIVE_TOLERANCE: f64 = 1e-8;
    pub const ACCURATE: Self = Self::Adaptive {
        relative: Self::RELATIVE_TOLERANCE,
        effort: 1.0,
    };
}

/// One step of a solver. A state is the compartments followed by the cumulative cases.
pub struct Step<'a> {
    pub from: f64,
    pub to: f64,
    /// The state at `to`.
    pub state: &'a [f64],
    /// Writes the state at a time within the step.
    pub between: &'a dyn Fn(f64, &mut [f64]),
}

/// States at chosen times, one column for each compartment and a last one for cumulative cases.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trajectory {
    pub times: Vec<f64>,
    pub columns: Vec<Vec<f64>>,
    pub outcome: Outcome,
}

impl Trajectory {
    pub fn total(&self, columns: &[usize]) -> Vec<f64> {
        (0..self.times.len())
            .map(|row| {
                columns
                    .iter()
                    .map(|column| self.columns[*column][row])
                    .sum()
            })
            .collect()
    }

    /// The rows at these of its times.
    pub fn only(&self, times: Vec<f64>) -> Self {
        let rows: Vec<usize> = times
            .iter()
            .map(|time| self.times.partition_point(|own| own < time))
            .collect();
        let columns = self
            .columns
            .iter()
            .map(|column| rows.iter().map(|row| column[*row]).collect())
            .collect();
        Self {
            times,
            columns,
            outcome: self.outcome.clone(),
        }
    }

    /// Adds the peak's own row, so that a drawn curve reaches it.
    pub fn with_peak(mut self) -> Self {
        if let Some((Err(row), time)) = self.outcome.peak.map(|peak| {
            (
                self.times.binary_search_by(|own| own.total_cmp(&peak.time)),
                peak.time,
            )
        }) {
            self.times.insert(row, time);
            self.columns
                .iter_mut()
                .zip(&self.outcome.at_peak)
                .for_each(|(column, value)| column.insert(row, value.max(0.0)));
        }
        self
    }

    pub fn cumulative_cases(&self) -> &[f64] {
        self.columns.last().map_or(&[], Vec::as_slice)
    }
}

/// `intervals + 1` times from 0 to `end`.
pub fn even_times(end: f64, intervals: usize) -> Vec<f64> {
    (0..=intervals)
        .map(|index| {
            if index == intervals {
                end
            } else {
                end * index as f64 / intervals as f64
            }
        })
        .collect()
}

const FIXED_STEP_LIMIT: usize = 100_000_000;

pub fn check_fixed_step(dt: f64, end: f64) -> Result<()> {
    let flag = Place::Flag("--dt".to_owned());
    if !(dt > 0.0 && dt.is_finite()) {
        return Err(flag.error(
            msg!("error.not_positive", name = "dt", value = dt),
            msg!("hint.not_positive"),
        ));
    }
    if end / dt > FIXED_STEP_LIMIT as f64 {
        return Err(flag.error(
            msg!(
                "error.too_many_steps",
                steps = end / dt,
                limit = FIXED_STEP_LIMIT
            ),
            msg!("hint.larger_step"),
        ));
    }
    Ok(())
}

impl Run<'_> {
    /// Gives `row` the state at each of the rising `times`. At a pulse's time that is the state after it.
    pub fn stream(
        &self,
        method: Method,
        times: impl IntoIterator<Item = f64>,
        progress: &Progress,
        row: &mut dyn FnMut(f64, &[f64]) -> Result<()>,
    ) -> Result<Outcome> {
        let mut adaptive = match method {
            Method::Adaptive { relative, effort } => {
                adaptive::Adaptive::new(self, relative, effort)
            }
            Method::Rk4 { dt } => {
                check_fixed_step(dt, self.end).map(|()| adaptive::Adaptive::new(self, 1.0, 1.0))?
            }
        };
        let (mut guard, mut tracker) =
            (guard::Guard::new(self, method), outcome::Tracker::new(self));
        let mut state: Vec<f64> = self.start.iter().copied().chain([0.0]).collect();
        let (mut times, mut rates, mut between) = (
            times.into_iter().peekable(),
            self.rates.clone(),
            state.clone(),
        );
        for phase in &self.phases {
            phase.begin(&mut rates, &mut state)?;
            let mut checked = rates.clone();
            let mut watch = |step: &Step<'_>| {
                progress.check()?;
                guard.check(&mut checked, step)?;
                tracker.step(&checked, step);
                while let Some(time) = times.next_if(|time| *time < step.to * (1.0 - 1e-13)) {
                    (step.between)(time, &mut between);
                    between
                        .iter_mut()
                        .for_each(|value| *value = value.max(0.0) + 0.0);
                    row(time, &between)?;
                }
                Ok(())
            };
            // A step of no length checks the phase's first state, and gives its row exactly.
            let nudged = if phase.until > phase.from {
                phase.from * (1.0 + 2e-13) + f64::MIN_POSITIVE
            } else {
                phase.from
            };
            watch(&Step {
                from: phase.from,
                to: nudged,
                state: &state,
                between: &|_, out| out.copy_from_slice(&state),
            })?;
            match method {
                Method::Adaptive { .. } => {
                    adaptive.advance(&rates, phase, &mut state, &mut watch)?
                }
                Method::Rk4 { dt } => rk4::advance(&rates, dt, phase, &mut state, &mut watch)?,
            }
            state
                .iter_mut()
                .for_each(|value| *value = value.max(0.0) + 0.0);
        }
        times.try_for_each(|time| row(time, &state))?;
        Ok(tracker.finish(&state))
    }

    pub fn outcome(&self, method: Method, progress: &Progress) -> Result<Outcome> {
        self.stream(method, [], progress, &mut |_, _| Ok(()))
    }

    pub fn trajectory(
        &self,
        method: Method,
        times: Vec<f64>,
        progress: &Progress,
    ) -> Result<Trajectory> {
        let mut columns = vec![Vec::with_capacity(times.len()); self.start.len() + 1];
        let outcome = self.stream(method, times.iter().copied(), progress, &mut |_, state| {
            columns
                .iter_mut()
                .zip(state)
                .for_each(|(column, value)| column.push(*value));
            Ok(())
        })?;
        Ok(Trajectory {
            times,
            columns,
            outcome,
        })
    }
}

#[cfg(test)]
mod tests;
