//! How often the initial infections start a major outbreak: by the branching process, and by
//! simulation.

mod branching;
mod request;
mod simulated;

use branching::NOTABLE_GAP;
pub use branching::{Arrivals, Branching, Caveat};
use request::affordable_runs;
pub use request::{Request, Runs};
pub use simulated::Simulated;
use simulated::{record_of_infected, usual_major_from};

use crate::{
    analysis::Analysis,
    base::{
        bounds::Bounds,
        diagnostic::Result,
        progress::Progress,
        text::{Message, msg},
    },
    scenario::Scenario,
    simulate::stochastic::{
        Cost, Process, Sampler, Summary,
        forward::{self, Limits, Snapshot},
    },
};

/// The work, in exact events, of the runs that stand in for a branching process that misleads.
const FALLBACK_WORK: f64 = 2e8;

/// The fewest runs between two showings of a growing result.
const SMALLEST_BATCH: u64 = 50;

/// The chance of a major outbreak, by each method that was used.
#[derive(Clone, Debug)]
pub struct Chance {
    pub branching: Branching,
    /// `None` if no runs were asked for, or they would take too long.
    pub simulated: Option<Simulated>,
    /// The distribution over time from the forward equation, for a small population.
    pub exact: Option<Vec<Snapshot>>,
    pub warnings: Vec<Message>,
}

/// The method whose result is the one to tell an official.
#[derive(Clone, Copy, Debug)]
pub enum Answer<'a> {
    /// The chance by the branching process.
    Branching(f64),
    /// The runs, where the branching process does not describe them.
    Simulated(&'a Simulated),
}

impl Chance {
    /// Answers the question by itself, apart from any other study of the scenario.
    ///
    /// A number that does not describe the run must not stand alone. So if the branching process
    /// has a caveat, some runs are made even when the request has none.
    pub fn alone(scenario: &Scenario, mut request: Request, progress: &Progress) -> Result<Self> {
        let process = Process::of(scenario)?;
        let analysis = Analysis::new(scenario, progress)?;
        let chance = Self::without_runs(scenario, &process, &analysis)?;

        if chance.branching.caveat.is_some() && matches!(request.runs, Runs::None) {
            request.runs = Runs::Within(FALLBACK_WORK);
        }
        chance.with_runs(&process, request, progress, &|_| {})
    }

    /// Does exactly what the request says. `show` sees the result grow as runs finish.
    pub fn new(
        scenario: &Scenario,
        analysis: &Analysis,
        request: Request,
        progress: &Progress,
        show: &dyn Fn(&Self),
    ) -> Result<Self> {
        let process = Process::of(scenario)?;
        let chance = Self::without_runs(scenario, &process, analysis)?;
        chance.with_runs(&process, request, progress, show)
    }

    /// The branching process alone.
    fn without_runs(
        scenario: &Scenario,
        process: &Process<'_>,
        analysis: &Analysis,
    ) -> Result<Self> {
        if scenario.model().infected.is_empty() {
            return Err(scenario.refusal(msg!("r0.no_infected"), msg!("hint.list_infected")));
        }
        if let Some(flaw) = &analysis.flaw {
            return Err(flaw.error());
        }

        Ok(Self {
            branching: Branching::new(process, analysis),
            simulated: None,
            exact: None,
            warnings: process.warnings.clone(),
        })
    }

    /// Settles how to simulate and how much, and makes those runs.
    fn with_runs(
        mut self,
        process: &Process<'_>,
        request: Request,
        progress: &Progress,
        show: &dyn Fn(&Self),
    ) -> Result<Self> {
        let cost = Cost::of(process, progress);
        let sampler = request.choose_sampler(&cost);
        let planned = match request.runs {
            Runs::None => return Ok(self),
            Runs::Exactly(runs) => Some(runs),
            Runs::Within(work) => affordable_runs(work, cost.work(sampler)),
        };
        let Some(planned) = planned else {
            self.warnings.push(msg!("chance.too_costly"));
            return Ok(self);
        };
        process.check(sampler, &cost)?;

        self.simulate(process, request, sampler, planned, progress, show)?;
        Ok(self)
    }

    /// Adds the planned runs, and the exact distribution if it takes only a moment.
    fn simulate(
        &mut self,
        process: &Process<'_>,
        request: Request,
        sampler: Sampler,
        planned: u64,
        progress: &Progress,
        show: &dyn Fn(&Self),
    ) -> Result<()> {
        let seed = request.seed;
        let record = record_of_infected(process);
        let major_from = request
            .major_from
            .unwrap_or_else(|| usual_major_from(process, progress));
        let mut summary = Summary::new(process, &record, major_from)?;

        // Each batch adds a quarter, so the first result comes soon and later ones come seldom.
        progress.expect(planned);
        while summary.runs() < planned {
            let done = summary.runs();
            let batch = (done / 4).max(SMALLEST_BATCH);
            let runs = done..planned.min(done + batch);
            process.ensemble(sampler, &record, seed, runs, &mut summary, progress)?;

            self.simulated = Some(Simulated {
                sampler,
                seed,
                planned,
                times: record.times.clone(),
                summary: summary.clone(),
            });
            show(self);
        }

        // Most populations are too large for this, which is no error. Being cancelled is one.
        self.exact = forward::solve(process, &record.times, Limits::IN_PASSING, progress).ok();
        progress.check()
    }

    /// Whether the runs contradict the branching process, as in a small population or a short run.
    pub fn disagrees(&self) -> bool {
        let Some(probability) = self.branching.probability else {
            return false;
        };
        let Some(simulated) = &self.simulated else {
            return false;
        };

        let interval = simulated.interval();
        let agreeable = Bounds::new(interval.lower - NOTABLE_GAP, interval.upper + NOTABLE_GAP);
        self.branching.is_seeded() && !agreeable.contains(probability)
    }

    /// The branching process where it describes the run, and otherwise the simulation. `None` if
    /// that is missing too, or its runs never see infection.
    pub fn answer(&self) -> Option<Answer<'_>> {
        if let Some(probability) = self.branching.probability
            && self.branching.caveat.is_none()
            && !self.disagrees()
        {
            return Some(Answer::Branching(probability));
        }

        let simulated = self.simulated.as_ref()?;
        let has_infection = self.branching.is_seeded() || simulated.summary.cases.mean() > 0.0;
        has_infection.then_some(Answer::Simulated(simulated))
    }
}
