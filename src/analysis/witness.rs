//! The run as a witness against the verdict that infection dies out.
//!
//! R0 speaks of a few cases among settled populations. The run knows nothing of R0.

use crate::{
    base::progress::Progress,
    model::Rhythm,
    scenario::Scenario,
    simulate::{Method, Run, Trajectory},
};

/// A sign needs few digits, and is not worth waiting for.
const ROUGH: Method = Method::Adaptive {
    relative: 1e-5,
    effort: 0.2,
};

/// An outbreak infects this many times as many people at once as were infected at the start,
/// mosquitoes included. A rule of thumb: one mosquito alone may infect a handful.
const OUTBREAK: f64 = 10.0;

/// Infection lasts if the last period keeps this share of what the one before had.
const LASTING: f64 = 0.999;

/// The first periods of a run show its start, and not its long course.
const FEWEST_PERIODS: f64 = 3.0;

/// Infection is held at the threshold of a condition if it stands still in this last part of the run.
const LAST_PART: f64 = 0.1;

/// What the run has that an R0 below 1 does not lead a reader to expect.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Objection {
    /// Infection multiplies before it fades.
    Outbreak,
    /// It comes back undiminished in every period, or is held at the threshold of a condition.
    Lasts,
}

impl Objection {
    /// From a run without any strategy. One that fails has nothing to say.
    pub fn of(scenario: &Scenario, rhythm: Rhythm, progress: &Progress) -> Option<Self> {
        let model = scenario.model();
        let end = scenario.clock.end;
        let run = Run::new(scenario, scenario.system.evaluator(), None, end).ok()?;

        let has_conditions = !scenario.system.state_switches.is_empty();
        let times = match rhythm {
            Rhythm::Periodic(cycle) if end >= FEWEST_PERIODS * cycle.period => {
                vec![end - cycle.period, end]
            }
            Rhythm::Steady if has_conditions => vec![(1.0 - LAST_PART) * end, end],
            _ => vec![end],
        };
        let course: Trajectory = run.trajectory(ROUGH, times, &progress.silent()).ok()?;
        let seeds: f64 = model.infected.iter().map(|&at| run.start[at]).sum();
        let peak = course.outcome.peak?.value;

        // What has sunk to the solver's tolerance may stand still there.
        if let [before, last] = course.total(&model.infected)[..]
            && last >= LASTING * before
            && (rhythm != Rhythm::Steady || before >= LASTING * last)
            && last > f64::EPSILON.sqrt() * peak
        {
            return Some(Self::Lasts);
        }
        (peak > OUTBREAK * seeds).then_some(Self::Outbreak)
    }
}
