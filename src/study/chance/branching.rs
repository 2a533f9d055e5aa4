//! The chance of a major outbreak by the multi-type branching process.
//!
//! While the infected are few, each starts a chain of transmission that is independent of the
//! others. If the chain from one individual in infected compartment i dies out with chance `q_i`,
//! and that compartment starts with `n_i` individuals, then
//!
//! ```text
//! P(major outbreak) = 1 - q_1^n_1 q_2^n_2 ... q_k^n_k
//! ```

use crate::{
    analysis::{
        Analysis, Outlook, Season, Space, extinction_chances, seasonal_chances, without_infection,
    },
    model::{Host, Model},
    scenario::Scenario,
    simulate::stochastic::Process,
};

/// Two chances that differ by more than this tell different stories. A rule of thumb.
pub(super) const NOTABLE_GAP: f64 = 0.05;

/// The most times of arrival that a curve has.
const ARRIVAL_TIMES: usize = 128;

/// What the branching process says of a scenario.
#[derive(Clone, Debug)]
pub struct Branching {
    /// The individuals infected at the start, by infected compartment.
    pub seeds: Vec<i64>,
    /// The chance of a major outbreak at the disease-free state: from the seeds, or from one
    /// person if there are none.
    pub probability: Option<f64>,
    /// The same from one individual in each infected compartment.
    pub from_one: Vec<f64>,
    /// The same as `probability`, among the people and mosquitoes of the initial state.
    pub at_start: Option<f64>,
    /// Where rates repeat, the chance from one person by the time of arrival.
    pub arrivals: Option<Arrivals>,
    /// Why `probability` does not describe this run, if it does not.
    pub caveat: Option<Caveat>,
}

/// The chance that one case starts a major outbreak, throughout one period.
#[derive(Clone, Debug)]
pub struct Arrivals {
    pub period: f64,
    pub times: Vec<f64>,
    pub chances: Vec<f64>,
    /// The times at which the chance is lowest and highest, and those chances.
    pub safest: Arrival,
    pub riskiest: Arrival,
}

/// One point of that curve.
#[derive(Clone, Copy, Debug)]
pub struct Arrival {
    pub time: f64,
    pub chance: f64,
}

impl Arrivals {
    /// From the chances of each infected compartment at the start of each slice.
    fn new(model: &Model, space: &Space, season: &Season, slices: &[Vec<f64>]) -> Option<Self> {
        let person = first_person(model, space);
        let stride = slices.len().div_ceil(ARRIVAL_TIMES);
        let points = (0..slices.len()).step_by(stride).map(|slice| Arrival {
            time: season.orbit.slices.start(slice),
            chance: slices[slice][person],
        });

        let by_chance = |a: &Arrival, b: &Arrival| a.chance.total_cmp(&b.chance);
        Some(Self {
            period: season.orbit.period(),
            times: points.clone().map(|point| point.time).collect(),
            chances: points.clone().map(|point| point.chance).collect(),
            safest: points.clone().min_by(by_chance)?,
            riskiest: points.max_by(by_chance)?,
        })
    }
}

/// A reason why the branching process does not describe a run.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Caveat {
    /// The model has no branching process.
    Inapplicable,
    /// Infection also arrives from outside.
    Imports,
    /// The run follows a strategy, which the branching process leaves out.
    Strategy,
    /// Rates change without repeating, and the branching process has only those at the start.
    Frozen,
    /// The run follows measured series, and the branching process their usual year.
    UsualYear,
    /// The rates change once a compartment passes a threshold, which a few cases never do.
    Conditions,
    /// The run starts far from the disease-free state.
    Unsettled,
    /// Every chain ends in the long run, but may grow large within a season first.
    OneSeason,
    /// Many cases can sustain themselves although a few cannot.
    Persists,
}

impl Branching {
    pub(super) fn new(process: &Process<'_>, analysis: &Analysis) -> Self {
        let run = &process.run;
        let model = run.model();
        let space = &analysis.space;
        let seeds: Vec<i64> = model.infected.iter().map(|at| process.start[*at]).collect();

        // In the long run, infection meets the disease-free state, or the orbit of the seasons.
        let mut arrivals = None;
        let settled = match analysis.season() {
            Some(season) => seasonal_chances(&run.rates, space, season).map(|slices| {
                arrivals = Arrivals::new(model, space, season, &slices);
                slices[0].iter().map(|chance| 1.0 - chance).collect()
            }),
            None => analysis.threshold.as_ref().and_then(|threshold| {
                extinction_chances(&run.rates, space, &threshold.disease_free)
            }),
        };
        let probability = settled
            .as_ref()
            .map(|extinction| outbreak_chance(model, space, &seeds, extinction));
        let from_one = settled.iter().flatten().map(|q| 1.0 - q).collect();

        // At first it meets the initial state, which may be far from that.
        let at_start = match analysis.season() {
            Some(_) => probability.filter(|_| analysis.starts_in_season()),
            None => extinction_chances(&run.rates, space, &without_infection(model, &run.start))
                .map(|extinction| outbreak_chance(model, space, &seeds, &extinction)),
        };

        Self {
            seeds,
            probability,
            from_one,
            at_start,
            arrivals,
            caveat: caveat(run.scenario, analysis, probability, at_start),
        }
    }

    /// How many individuals are infected at the start.
    pub fn seed_count(&self) -> i64 {
        self.seeds.iter().sum()
    }

    /// Whether anyone is infected at the start.
    pub fn is_seeded(&self) -> bool {
        self.seeds.iter().any(|count| *count > 0)
    }

    /// Whether the chance is that of a single person, as opposed to several or to a mosquito.
    pub fn is_from_one_person(&self, model: &Model) -> bool {
        let mut seeded = model.infected.iter().zip(&self.seeds);
        let is_person = |at: usize| model.hosts[at] == Host::Human;
        self.seed_count() <= 1 && seeded.all(|(&at, &count)| count == 0 || is_person(at))
    }
}

/// The chance that not every seed's chain dies out, given the chance `q` that one does.
fn outbreak_chance(model: &Model, space: &Space, seeds: &[i64], extinction: &[f64]) -> f64 {
    // Without seeds, the question is what one imported case would do.
    if seeds.iter().all(|count| *count == 0) {
        return 1.0 - extinction[first_person(model, space)];
    }

    let all_die_out: f64 = extinction
        .iter()
        .zip(seeds)
        .map(|(q, count)| q.powf(*count as f64))
        .product();
    1.0 - all_die_out
}

/// The place among the infected compartments at which an imported case enters.
fn first_person(model: &Model, space: &Space) -> usize {
    let is_human = |at: &usize| model.hosts[*at] == Host::Human && !space.empty_levels.contains(at);
    model.infected.iter().position(is_human).unwrap_or(0)
}

/// The first reason, if any, why the chance at the disease-free state does not describe the run.
fn caveat(
    scenario: &Scenario,
    analysis: &Analysis,
    settled: Option<f64>,
    at_start: Option<f64>,
) -> Option<Caveat> {
    let Some(settled) = settled else {
        return Some(Caveat::Inapplicable);
    };

    if analysis.has_imports {
        Some(Caveat::Imports)
    } else if scenario.strategy().is_some() {
        Some(Caveat::Strategy)
    } else if analysis.is_frozen() {
        Some(Caveat::Frozen)
    } else if analysis.season().is_some_and(|own| own.usual.is_some()) {
        Some(Caveat::UsualYear)
    } else if !scenario.system.state_switches.is_empty() {
        Some(Caveat::Conditions)
    } else if at_start.is_none_or(|own| (settled - own).abs() > NOTABLE_GAP) {
        Some(Caveat::Unsettled)
    } else if settled == 0.0
        && analysis
            .season()
            .is_some_and(|own| !own.growing().is_empty())
    {
        Some(Caveat::OneSeason)
    } else if analysis.outlook == Outlook::Persists {
        Some(Caveat::Persists)
    } else {
        None
    }
}
