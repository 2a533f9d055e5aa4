//! How often the initial infections start a major outbreak: by the branching process, and by simulation.

use crate::{
    analysis::{Analysis, extinction_chances, without_infection},
    base::{
        diagnostic::Result,
        progress::Progress,
        text::{Message, msg},
    },
    model::Host,
    scenario::Scenario,
    simulate::{
        Method, even_times,
        stochastic::{
            Cost, Process, Record, Sampler, Summary,
            forward::{self, Limits, Snapshot},
        },
    },
};

const INTERVALS: usize = 100;
const MOST_RUNS: f64 = 1000.0;
const FEWEST_RUNS: f64 = 50.0;

#[derive(Clone, Copy, Debug)]
pub enum Runs {
    None,
    Exactly(u64),
    /// As many as this much work allows, counted in exact events.
    Within(f64),
}

#[derive(Clone, Copy, Debug)]
pub struct Request {
    pub runs: Runs,
    pub sampler: Option<Sampler>,
    pub seed: u64,
    pub major_from: Option<u64>,
}

impl Request {
    pub fn new(runs: Runs, seed: u64) -> Self {
        Self {
            runs,
            sampler: None,
            seed,
            major_from: None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Simulated {
    pub sampler: Sampler,
    pub seed: u64,
    pub planned: u64,
    pub times: Vec<f64>,
    /// Its one column is the people infected.
    pub summary: Summary,
}

impl Simulated {
    pub fn share(&self) -> f64 {
        self.summary.major as f64 / self.summary.runs() as f64
    }

    /// Wilson's 95% interval.
    pub fn interval(&self) -> [f64; 2] {
        let (share, pull) = (self.share(), 1.96_f64.powi(2) / self.summary.runs() as f64);
        let reach = (pull * (share * (1.0 - share) + pull / 4.0)).sqrt();
        [-reach, reach].map(|side| ((share + pull / 2.0 + side) / (1.0 + pull)).clamp(0.0, 1.0))
    }
}

#[derive(Clone, Debug)]
pub struct Chance {
    /// The individuals infected at the start, by infected compartment.
    pub seeds: Vec<i64>,
    /// The chance of a major outbreak from the seeds, or from one person if there are none, at the disease-free state.
    pub probability: Option<f64>,
    /// The same from one individual in each infected compartment.
    pub from_one: Vec<f64>,
    /// The same as `probability`, among the people and mosquitoes of the initial state.
    pub at_start: Option<f64>,
    /// Why `probability` does not describe this run, if it does not.
    pub caveat: Option<Message>,
    pub simulated: Option<Simulated>,
    /// For a small population.
    pub exact: Option<Vec<Snapshot>>,
    pub warnings: Vec<Message>,
}

/// A tenth of the deterministic epidemic, but well above what chains of transmission reach before they fail.
fn major_from(process: &Process<'_>, progress: &Progress) -> u64 {
    let (run, model) = (&process.run, process.run.model());
    let people: f64 = run
        .start
        .iter()
        .zip(&model.hosts)
        .filter(|(_, host)| **host == Host::Human)
        .map(|(count, _)| count)
        .sum();
    let cases = run
        .outcome(
            Method::Adaptive {
                relative: 1e-5,
                effort: 0.2,
            },
            progress,
        )
        .ok()
        .and_then(|outcome| outcome.cases);
    crate::expr::print::rounded(people.sqrt().max(cases.unwrap_or(0.0) / 10.0).max(5.0), 1) as u64
}

impl Chance {
    /// `show` sees the result grow as runs finish.
    pub fn new(
        scenario: &Scenario,
        analysis: &Analysis,
        request: Request,
        progress: &Progress,
        show: &dyn Fn(&Self),
    ) -> Result<Self> {
        let (process, model) = (Process::of(scenario)?, scenario.model());
        if model.infected.is_empty() {
            return Err(scenario.refusal(msg!("r0.no_infected"), msg!("hint.list_infected")));
        }
        let mut chance = Self::by_branching(&process, analysis);
        let cost = Cost::of(&process, progress);
        let is_hurried = |work: f64| {
            FEWEST_RUNS * cost.work(cost.choice()) > 2.0 * work
                && 3.0 * cost.work(Sampler::Leap) < cost.work(Sampler::Exact)
        };
        let usual = if matches!(request.runs, Runs::Within(work) if is_hurried(work)) {
            Sampler::Leap
        } else {
            cost.choice()
        };
        let sampler = request.sampler.unwrap_or(usual);
        let planned = match request.runs {
            Runs::None => return Ok(chance),
            Runs::Exactly(runs) => runs,
            Runs::Within(work) if cost.work(sampler) * FEWEST_RUNS > 10.0 * work => {
                chance.warnings.push(msg!("chance.too_costly"));
                return Ok(chance);
            }
            Runs::Within(work) => ((work / cost.work(sampler) / FEWEST_RUNS).floor() * FEWEST_RUNS)
                .clamp(FEWEST_RUNS, MOST_RUNS) as u64,
        };
        process.check(sampler, &cost)?;
        let people = Some(model.infected_people())
            .filter(|people| !people.is_empty())
            .unwrap_or_else(|| model.infected.clone());
        let can_return = scenario.system.sealed.is_some()
            || process
                .run
                .phases
                .iter()
                .any(|phase| !phase.moves.is_empty());
        let record = Record {
            times: even_times(process.run.end, INTERVALS),
            columns: vec![people],
            ends_when_clear: !can_return,
        };
        let mut summary = Summary::new(
            &process,
            &record,
            request
                .major_from
                .unwrap_or_else(|| major_from(&process, progress)),
        )?;
        progress.expect(planned);
        while summary.runs() < planned {
            let done = summary.runs();
            process.ensemble(
                sampler,
                &record,
                request.seed,
                done..planned.min(done + (done / 4).max(50)),
                &mut summary,
                progress,
            )?;
            chance.simulated = Some(Simulated {
                sampler,
                seed: request.seed,
                planned,
                times: record.times.clone(),
                summary: summary.clone(),
            });
            show(&chance);
        }
        chance.exact = forward::solve(&process, &record.times, Limits::IN_PASSING, progress).ok();
        progress.check().map(|()| chance)
    }

    fn by_branching(process: &Process<'_>, analysis: &Analysis) -> Self {
        let (run, model) = (&process.run, process.run.model());
        let seeds: Vec<i64> = model
            .infected
            .iter()
            .map(|compartment| process.start[*compartment])
            .collect();
        let first_person = model
            .infected
            .iter()
            .position(|compartment| model.hosts[*compartment] == Host::Human)
            .unwrap_or(0);
        let is_unseeded = seeds.iter().all(|count| *count == 0);
        let from_seeds = |chances: &Vec<f64>| match is_unseeded {
            true => 1.0 - chances[first_person],
            false => {
                1.0 - chances
                    .iter()
                    .zip(&seeds)
                    .map(|(chance, count)| chance.powf(*count as f64))
                    .product::<f64>()
            }
        };
        let chances = analysis
            .threshold
            .as_ref()
            .and_then(|threshold| extinction_chances(&run.rates, &threshold.disease_free));
        let probability = chances.as_ref().map(from_seeds);
        let at_start = extinction_chances(&run.rates, &without_infection(model, &run.start))
            .as_ref()
            .map(from_seeds);
        let caveat = match probability.zip(at_start) {
            None => Some(msg!("chance.no_branching")),
            _ if analysis.has_imports => Some(msg!("chance.imports")),
            _ if run.scenario.strategy().is_some() => Some(msg!("chance.strategy")),
            _ if analysis.depends_on_time => Some(msg!("chance.frozen")),
            Some((settled, first)) if (settled - first).abs() > 0.05 => {
                Some(msg!("chance.unsettled"))
            }
            _ if super::Outlook::of(analysis) == super::Outlook::Persists => {
                Some(msg!("chance.persists"))
            }
            _ => None,
        };
        let from_one = chances
            .into_iter()
            .flatten()
            .map(|chance| 1.0 - chance)
            .collect();
        Self {
            seeds,
            probability,
            from_one,
            at_start,
            caveat,
            simulated: None,
            exact: None,
            warnings: process.warnings.clone(),
        }
    }

    /// The simulation contradicts the branching process, as in a small population or a short run.
    pub fn disagrees(&self) -> bool {
        let is_seeded = self.seeds.iter().any(|count| *count > 0);
        self.probability
            .zip(self.simulated.as_ref())
            .is_some_and(|(probability, simulated)| {
                let [low, high] = simulated.interval();
                is_seeded && !(low - 0.05..=high + 0.05).contains(&probability)
            })
    }
}
