//! R0, cases and the peak as functions of the parameters.

use rayon::prelude::*;
use serde::Serialize;

use super::{Space, disease_free, reproduction::next_generation_matrix};
use crate::{
    base::{
        diagnostic::Result,
        progress::Progress,
        text::{Message, msg},
    },
    model::Evaluator,
    scenario::Scenario,
    simulate::Batch,
};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Output {
    R0,
    /// Cumulative cases at the end
    Cases,
    /// The most people infected at one time
    Peak,
}

#[derive(Debug)]
pub struct Response<'a> {
    pub scenario: &'a Scenario,
    pub space: Space,
    /// The disease-free state at the scenario's own values, from which the others are found.
    known: Option<Vec<f64>>,
}

impl<'a> Response<'a> {
    pub fn new(scenario: &'a Scenario) -> Result<Self> {
        let mut rates = scenario.system.evaluator();
        let start = scenario.initial_state(&mut rates)?;
        let space = Space::new(&rates, &start);
        Ok(Self {
            scenario,
            known: disease_free::disease_free_state(&rates, &space, &start),
            space,
        })
    }

    pub fn disease_free(&self, rates: &Evaluator<'_>, start: &[f64]) -> Option<Vec<f64>> {
        let near = self
            .known
            .as_ref()
            .and_then(|known| disease_free::near(rates, &self.space, start, known));
        // Other values may break a total that the scenario's own conserve.
        near.or_else(|| disease_free::disease_free_state(rates, &Space::new(rates, start), start))
    }

    /// With rates that depend on time, frozen at the start.
    pub fn r0(&self, parameters: &[usize], point: &[f64]) -> Result<f64> {
        let none = |reason: Message| self.scenario.refusal(reason, msg!("hint.no_r0"));
        if self.scenario.model().infected.is_empty() {
            return Err(self
                .scenario
                .refusal(msg!("r0.no_infected"), msg!("hint.list_infected")));
        }
        let mut rates = self.scenario.rates_at(parameters, point);
        let start = self.scenario.initial_state(&mut rates)?;
        let state = self
            .disease_free(&rates, &start)
            .ok_or_else(|| none(msg!("r0.no_disease_free")))?;
        next_generation_matrix(&rates, &state)
            .map(|matrices| matrices.radius)
            .map_err(none)
    }

    /// Fails, naming the point, if any has no value.
    pub fn values(
        &self,
        output: Output,
        parameters: &[usize],
        points: &[Vec<f64>],
        relative: f64,
        progress: &Progress,
    ) -> Result<Vec<f64>> {
        let (scenario, model) = (self.scenario, self.scenario.model());
        let courses = || {
            Batch {
                relative,
                ..Batch::new(scenario, parameters)
            }
            .solve(points, progress)
        };
        match output {
            Output::R0 => {
                let one = |point: &Vec<f64>| {
                    progress.check()?;
                    progress.advance(1);
                    self.r0(parameters, point)
                        .map_err(|error| scenario.blame(parameters, point, error))
                };
                points
                    .par_iter()
                    .map(one)
                    .collect::<Vec<_>>()
                    .into_iter()
                    .collect()
            }
            Output::Cases if model.cases.is_none() => Err(self
                .scenario
                .refusal(msg!("error.counts_no_cases"), msg!("hint.counts_no_cases"))),
            Output::Peak if model.infected_people().is_empty() => Err(self
                .scenario
                .refusal(msg!("r0.no_infected"), msg!("hint.list_infected"))),
            Output::Cases => Ok(courses()?.iter().map(|course| course.cases()).collect()),
            Output::Peak => Ok(courses()?.iter().map(|course| course.peak.value).collect()),
        }
    }
}
