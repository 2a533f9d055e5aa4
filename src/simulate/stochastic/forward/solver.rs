//! Takes the distribution through a run's phases and windows, on lattices of growing size.

use super::{generator::Generator, lattice::Lattice, limits::Limits, snapshot::Snapshot};
use crate::{
    base::{diagnostic::Result, progress::Progress},
    model::Evaluator,
    simulate::{phase::Move, stochastic::process::Process, times::just_after},
};

/// The most chance that may leak past the ceilings.
const LEAK: f64 = 1e-7;

/// At first a population may grow by this many individuals.
const HEADROOM: i64 = 16;

/// However short a stretch of time is, its Poisson sum has about this many terms. A rule of thumb.
const TERMS_PER_STRETCH: f64 = 12.0;

/// The distribution at each of the rising `times`. Fails if that would pass the limits.
pub fn solve(
    process: &Process<'_>,
    times: &[f64],
    limits: Limits,
    progress: &Progress,
) -> Result<Vec<Snapshot>> {
    let mut ceilings = first_ceilings(process, limits)?;

    loop {
        let lattice = Lattice::new(process, &ceilings, limits, progress)?;
        let mut solver = Solver::new(&lattice, times, limits, progress);
        if solver.run()? == Leak::Small {
            return Ok(solver.snapshots);
        }

        for ceiling in &mut ceilings {
            *ceiling += *ceiling / 2;
        }
    }
}

/// Each compartment's first ceiling: its whole population, and some room for births.
fn first_ceilings(process: &Process<'_>, limits: Limits) -> Result<Vec<i64>> {
    let mut ceilings = vec![0; process.start.len()];

    for population in process.run.model().populations() {
        let size: i64 = population.iter().map(|&member| process.start[member]).sum();
        if size > limits.states as i64 {
            return Err(limits.refusal(process.run.scenario));
        }
        for &member in population.iter() {
            ceilings[member] = size + HEADROOM;
        }
    }
    Ok(ceilings)
}

/// How much chance has passed the ceilings.
#[derive(Clone, Copy, PartialEq, Eq)]
enum Leak {
    Small,
    /// The lattice is too small, and its results are of no use.
    TooLarge,
}

/// One attempt, on one lattice.
struct Solver<'a> {
    lattice: &'a Lattice<'a>,
    /// The times of the snapshots.
    times: &'a [f64],
    limits: Limits,
    progress: &'a Progress,
    /// How many stretches the windows and the snapshots cut the run into, at most.
    stretches: usize,
    /// The model under the present phase's parameter values.
    evaluator: Evaluator<'a>,
    /// The last stretch's generator, where the next can use it too.
    generator: Option<Generator<'a>>,
    /// How far the distribution has come.
    time: f64,
    /// The chance of each state, and of the leak.
    chances: Vec<f64>,
    /// The cases expected so far.
    cases: f64,
    /// The snapshots so far.
    snapshots: Vec<Snapshot>,
}

impl<'a> Solver<'a> {
    /// A solver at time 0, when the process is certain to be at its start.
    fn new(
        lattice: &'a Lattice<'a>,
        times: &'a [f64],
        limits: Limits,
        progress: &'a Progress,
    ) -> Self {
        let process = lattice.process;
        let windows: usize = process.windows.iter().map(Vec::len).sum();
        let mut chances = lattice.no_chances();
        chances[0] = 1.0;

        Self {
            lattice,
            times,
            limits,
            progress,
            stretches: times.len() + windows,
            evaluator: process.run.rates.clone(),
            generator: None,
            time: 0.0,
            chances,
            cases: 0.0,
            snapshots: Vec::new(),
        }
    }

    /// Takes all snapshots, but stops as soon as too much has leaked.
    fn run(&mut self) -> Result<Leak> {
        let lattice = self.lattice;
        let process = lattice.process;

        // Among the lattice's jumps, the pulses' come after the events'.
        let mut jump = process.events.all.len();

        for (phase, windows) in process.run.phases.iter().zip(&process.windows) {
            phase.apply_settings(&mut self.evaluator)?;
            self.generator = None;
            for &pulse in &phase.moves {
                self.chances = match pulse {
                    Move::Share { fraction, .. } => {
                        lattice.after_pulse(jump, fraction, &self.chances)
                    }
                    Move::Arrival { amount, .. } => {
                        lattice.after_arrival(jump, amount, &self.chances)
                    }
                };
                jump += 1;
            }

            for &until in windows {
                if self.cross_window(until)? == Leak::TooLarge {
                    return Ok(Leak::TooLarge);
                }
            }
        }

        // Snapshots at the very end are still to be taken.
        while let Some(due) = self.next_due() {
            self.take_snapshot(due);
        }
        Ok(Leak::Small)
    }

    /// Moves on to a window's end, and takes the snapshots that are due before it.
    fn cross_window(&mut self, until: f64) -> Result<Leak> {
        while self.time < until {
            let due = self.next_due().unwrap_or(f64::INFINITY);
            if due <= just_after(self.time) {
                self.take_snapshot(due);
                continue;
            }

            self.evolve_to(until.min(due))?;
            if self.chances[self.lattice.leak()] > LEAK {
                return Ok(Leak::TooLarge);
            }
        }
        Ok(Leak::Small)
    }

    /// Moves the distribution on to a time in the same window.
    fn evolve_to(&mut self, to: f64) -> Result<()> {
        let generator = match self.generator.take() {
            Some(generator) => generator,
            None => Generator::between(self.lattice, &mut self.evaluator, self.time, to)?,
        };
        self.check_work(&generator)?;

        self.cases += generator.evolve(to - self.time, &mut self.chances, self.progress)?;
        self.time = to;

        if !self.lattice.process.events.depends_on_time {
            self.generator = Some(generator);
        }
        Ok(())
    }

    /// Fails if a whole run at this generator's rates would be too much work.
    fn check_work(&self, generator: &Generator<'_>) -> Result<()> {
        let run = &self.lattice.process.run;

        // Each term of a Poisson sum follows every transition once.
        let terms = generator.fastest * run.end + TERMS_PER_STRETCH * self.stretches as f64;
        if terms * self.lattice.targets.len() as f64 > self.limits.work {
            return Err(self.limits.refusal(run.scenario));
        }
        Ok(())
    }

    /// The time of the next snapshot, if one is left.
    fn next_due(&self) -> Option<f64> {
        self.times.get(self.snapshots.len()).copied()
    }

    /// Keeps the distribution as it is, as that of the time `due`.
    fn take_snapshot(&mut self, due: f64) {
        let snapshot = Snapshot::new(self.lattice, &self.chances, due, self.cases);
        self.snapshots.push(snapshot);
    }
}
