//! R0, cases and the peak as functions of the parameters.

use rayon::prelude::*;
use serde::Serialize;

use super::{Analysis, Space, disease_free, reproduction::next_generation_matrix};
use crate::{
    base::{diagnostic::Result, progress::Progress, text::msg},
    model::Evaluator,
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
}

impl<'a> Response<'a> {
    /// Settles the disease-free state at the scenario's own values.
    pub fn new(scenario: &'a Scenario) -> Result<Self> {
        let mut rates = scenario.system.evaluator();
        let start = scenario.initial_state(&mut rates)?;
        let space = Space::new(&rates, &start);
        let known = disease_free::disease_free_state(&rates, &space, &start);

        Ok(Self {
            scenario,
            space,
            known,
        })
    }

    /// Takes the disease-free state from the scenario's analysis, which has settled it already.
    pub fn after(scenario: &'a Scenario, analysis: &Analysis) -> Self {
        Self {
            scenario,
            space: analysis.space.clone(),
            known: analysis.disease_free.clone(),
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
        let space = Space::new(rates, start);
        disease_free::disease_free_state(rates, &space, start)
    }

    /// R0 at one point. Rates that depend on time are frozen at the start.
    pub fn r0(&self, parameters: &[usize], point: &[f64]) -> Result<f64> {
        let scenario = self.scenario;
        if scenario.model().infected.is_empty() {
            return Err(scenario.refusal(msg!("r0.no_infected"), msg!("hint.list_infected")));
        }

        let mut rates = scenario.rates_at(parameters, point);
        let start = scenario.initial_state(&mut rates)?;
        let Some(state) = self.disease_free(&rates, &start) else {
            return Err(scenario.refusal(msg!("r0.no_disease_free"), msg!("hint.no_r0")));
        };

        match next_generation_matrix(&rates, &state) {
            Ok(matrices) => Ok(matrices.radius),
            Err(reason) => Err(scenario.refusal(reason, msg!("hint.no_r0"))),
        }
    }

    /// R0 at each point. Fails, naming the point, if any has none.
    pub fn r0s(
        &self,
        parameters: &[usize],
        points: &[Vec<f64>],
        progress: &Progress,
    ) -> Result<Vec<f64>> {
        let results: Vec<Result<f64>> = points
            .par_iter()
            .map(|point| {
                progress.check()?;
                progress.advance(1);
                self.r0(parameters, point)
                    .map_err(|error| self.scenario.blame(parameters, point, error))
            })
            .collect();

        // The error is that of the first point in the list, whichever thread failed first.
        results.into_iter().collect()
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
