//! R0, cases and the peak as functions of the parameters.

use std::{
    collections::{HashMap, HashSet},
    sync::OnceLock,
};

use rayon::prelude::*;
use serde::Serialize;

use super::{
    Analysis, Space, cost,
    disease_free::{self, Baseline, people_remain, unsettled, without_infection},
    flaws::Flaw,
    reproduction::Transmission,
    seasonal::{Periodic, Way},
};
use crate::{
    base::{
        diagnostic::{Error, Result},
        progress::Progress,
        text::{Message, msg},
    },
    model::{Evaluator, Rhythm},
    scenario::Scenario,
    simulate::Batch,
};

/// A number that a scenario comes to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Output {
    /// The basic reproduction number.
    R0,
    /// Cumulative cases at the end.
    Cases,
    /// The most people infected at one time.
    Peak,
}

/// A scenario's outputs at other values of its parameters.
///
/// The methods take `parameters`, which are places in the scenario's list, and points that hold
/// one value for each of them. All other parameters stay as the scenario has them.
#[derive(Debug)]
pub struct Response<'a> {
    pub scenario: &'a Scenario,
    /// Where the equilibria live at the scenario's own values.
    pub space: Space,
    /// The disease-free state at the scenario's own values, from which the others are found.
    known: Option<Vec<f64>>,
    /// A slip in the model that leaves it without an R0 at any values.
    flaw: Option<Flaw>,
    /// Where the equilibria live with people held at their number, in a large model that needs it.
    held_space: Option<Space>,
    /// The work of one R0, once it has been estimated.
    work: OnceLock<f64>,
}

impl<'a> Response<'a> {
    /// Settles the disease-free state at the scenario's own values.
    pub fn new(scenario: &'a Scenario) -> Result<Self> {
        let mut rates = scenario.system.evaluator();
        let start = scenario.initial_state(&mut rates)?;
        let space = Space::new(&rates, &start);
        let known = disease_free::disease_free_state(&rates, &space, &start);

        let cleared = without_infection(scenario.model(), &start);
        let flaw = Flaw::find(scenario, &rates, &space, known.as_ref().unwrap_or(&cleared));

        Ok(Self {
            held_space: held_space(scenario, &space, &start, known.as_deref()),
            scenario,
            space,
            known,
            flaw,
            work: OnceLock::new(),
        })
    }

    /// Takes the disease-free state from the scenario's analysis, which has settled it already.
    pub fn after(scenario: &'a Scenario, analysis: &Analysis) -> Self {
        let known = analysis.disease_free.as_deref();
        Self {
            held_space: held_space(scenario, &analysis.space, &analysis.start, known),
            scenario,
            space: analysis.space.clone(),
            known: analysis.disease_free.clone(),
            flaw: analysis.flaw.clone(),
            work: OnceLock::new(),
        }
    }

    /// The slip in the model that leaves it without an R0, if it has one.
    pub fn flaw(&self) -> Option<Error> {
        self.flaw.as_ref().map(Flaw::error)
    }

    /// Whether so many values of R0 are worth computing unasked.
    pub fn is_cheap(&self, count: u64) -> bool {
        count as f64 * self.work_of_r0() <= cost::IN_PASSING
    }

    /// Refuses so many values of an output where they would take a large model more than some
    /// minutes.
    pub fn afford(&self, output: Output, count: u64, hint: Message) -> Result<()> {
        let most = self.affordable(output, cost::AT_MOST);
        if count > most {
            let message = msg!(
                "error.too_many_points",
                count = count as f64,
                most = most as f64
            );
            return Err(self.scenario.refusal(message, hint));
        }
        Ok(())
    }

    /// How many values of an output take a large model no more than some seconds. A small one has
    /// no limit.
    pub fn affordable_in_passing(&self, output: Output) -> u64 {
        self.affordable(output, cost::IN_PASSING)
    }

    /// Whether R0 comes from an iteration that stops at about five digits.
    pub fn has_rough_r0(&self) -> bool {
        let rates = self.scenario.system.evaluator().in_usual_year();
        let is_periodic = matches!(rates.rhythm(), Rhythm::Periodic(_));
        is_periodic && Way::of(&rates, &self.space) != Way::Whole
    }

    /// Why values of R0 will be missing, if a slip, the size or the seasons are the cause.
    pub fn obstacle(&self) -> Option<Message> {
        if let Some(flaw) = &self.flaw {
            return Some(flaw.message.clone());
        }
        if self.is_too_dense() {
            return Some(msg!("r0.too_dense"));
        }

        let rates = self.scenario.system.evaluator().in_usual_year();
        let is_periodic = matches!(rates.rhythm(), Rhythm::Periodic(_));
        if self.space.infected.is_empty() || !is_periodic {
            return None;
        }

        let refusal = self.r0(&[], &[]).err()?;
        Some(refusal.diagnostics().first()?.message.clone())
    }

    fn is_too_dense(&self) -> bool {
        self.space.is_large() && self.work_of_r0() > cost::AT_MOST
    }

    fn affordable(&self, output: Output, work: f64) -> u64 {
        if !self.space.is_large() {
            return u64::MAX;
        }

        let each = match output {
            Output::R0 => self.work_of_r0(),
            Output::Cases | Output::Peak => cost::of_run(&self.scenario.system.evaluator()),
        };
        (work / each) as u64
    }

    fn work_of_r0(&self) -> f64 {
        *self.work.get_or_init(|| self.estimate_work_of_r0())
    }

    fn estimate_work_of_r0(&self) -> f64 {
        let rates = self.scenario.system.evaluator().in_usual_year();
        let own = cost::of_r0(&rates, &self.space, rates.rhythm());
        match self.held_space {
            Some(_) => own + cost::of_settling(&rates, &self.space),
            None => own,
        }
    }

    /// The disease-free state that `start` leads to under other rates.
    pub fn disease_free(&self, rates: &Evaluator<'_>, start: &[f64]) -> Option<Vec<f64>> {
        if let Some(known) = &self.known
            && let Some(state) = disease_free::near(rates, &self.space, start, known)
        {
            return Some(state);
        }

        // Other values may break a total that the scenario's own conserve.
        if self.space.is_large() && self.space.laws.is_empty() {
            return disease_free::disease_free_state(rates, &self.space, start);
        }
        let space = Space::new(rates, start);
        disease_free::disease_free_state(rates, &space, start)
    }

    /// R0 at one point. Rates that change without repeating are frozen at the start.
    pub fn r0(&self, parameters: &[usize], point: &[f64]) -> Result<f64> {
        let scenario = self.scenario;
        if self.space.infected.is_empty() {
            return Err(scenario.refusal(msg!("r0.no_infected"), msg!("hint.list_infected")));
        }
        if let Some(flaw) = self.flaw() {
            return Err(flaw);
        }

        let mut rates = scenario.rates_at(parameters, point);
        let start = scenario.initial_state(&mut rates)?;
        let refusal = |reason| scenario.refusal(reason, msg!("hint.no_r0"));

        if self.is_too_dense() {
            return Err(refusal(msg!("r0.too_dense")));
        }

        let usual = rates.in_usual_year();
        if let Rhythm::Periodic(cycle) = usual.rhythm() {
            let periodic = Periodic::new(scenario, &usual, &self.space, &start, cycle);
            return Ok(periodic.map_err(refusal)?.r0);
        }

        let settled = self.disease_free(&rates, &start);
        let baseline = Baseline::new(scenario, &rates, &start, settled, self.held_space.as_ref())
            .ok_or_else(|| refusal(unsettled(&rates)))?;
        let transmission = Transmission::at(&rates, &self.space, baseline.state());
        transmission.radius().map_err(refusal)
    }

    /// R0 at each point. Fails, naming the point, if any has none.
    pub fn r0s(
        &self,
        parameters: &[usize],
        points: &[Vec<f64>],
        progress: &Progress,
    ) -> Result<Vec<f64>> {
        // Points that differ only in what the model does not use, such as the effect of a
        // strategy, share one result.
        let unused: HashSet<usize> = HashSet::from_iter(self.scenario.system.unused_parameters());
        let mut firsts: HashMap<Vec<u64>, usize> = HashMap::new();
        let mut sources = Vec::with_capacity(points.len());
        for (at, point) in points.iter().enumerate() {
            let values = parameters.iter().zip(point);
            let used = values.filter(|(parameter, _)| !unused.contains(parameter));
            let key = used.map(|(_, value)| value.to_bits()).collect();
            sources.push(*firsts.entry(key).or_insert(at));
        }

        let results: Vec<Result<Option<f64>>> = points
            .par_iter()
            .enumerate()
            .map(|(at, point)| {
                progress.check()?;
                progress.advance(1);
                let r0 = (sources[at] == at).then(|| self.r0(parameters, point));
                r0.transpose()
                    .map_err(|error| self.scenario.blame(parameters, point, error))
            })
            .collect();

        // The error is that of the first point in the list, whichever thread failed first.
        let found: Vec<Option<f64>> = results.into_iter().collect::<Result<_>>()?;
        Ok(sources.into_iter().filter_map(|at| found[at]).collect())
    }

    /// An output at each point. Fails, naming the point, if any has no value.
    ///
    /// `relative` is the tolerance of the runs, of which R0 needs none.
    pub fn values(
        &self,
        output: Output,
        parameters: &[usize],
        points: &[Vec<f64>],
        relative: f64,
        progress: &Progress,
    ) -> Result<Vec<f64>> {
        let scenario = self.scenario;
        let batch = || Batch {
            relative,
            ..Batch::new(scenario, parameters)
        };

        match output {
            Output::R0 => self.r0s(parameters, points, progress),
            Output::Cases if scenario.model().cases.is_none() => {
                Err(scenario.refusal(msg!("error.counts_no_cases"), msg!("hint.counts_no_cases")))
            }
            Output::Cases => {
                let courses = batch().solve(points, progress)?;
                Ok(courses.iter().map(|course| course.cases()).collect())
            }
            Output::Peak if scenario.model().infected_people().is_empty() => {
                Err(scenario.refusal(msg!("r0.no_infected"), msg!("hint.list_infected")))
            }
            Output::Peak => {
                let courses = batch().solve(points, progress)?;
                Ok(courses.iter().map(|course| course.peak.value).collect())
            }
        }
    }
}

/// The space in which people are held, for a large model whose people do not settle by themselves.
fn held_space(
    scenario: &Scenario,
    space: &Space,
    start: &[f64],
    settled: Option<&[f64]>,
) -> Option<Space> {
    let has_people = |state| people_remain(scenario.model(), start, state);
    if !space.is_large() || settled.is_some_and(has_people) {
        return None;
    }
    Some(Space::new(&scenario.held_system()?.evaluator(), start))
}
