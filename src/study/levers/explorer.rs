//! Questions about a scenario at other values of its parameters.

use super::{
    choice::Levers,
    map::{Map, axis_around},
};
use crate::{
    analysis::{
        Analysis, Axis, Output, Response, Tipping, bifurcation::Bifurcation,
        sensitivity::Sensitivity,
    },
    base::{diagnostic::Result, progress::Progress},
    scenario::Scenario,
};

/// The values along a bifurcation diagram, unless the user gives a number.
pub const BRANCH_POINTS: u64 = 61;

/// The cells along each side of a map whose axes the user did not choose.
const MAP_CELLS: u64 = 30;

/// The same where rates change with time, and each cell costs some hundred times as much.
const SEASONAL_MAP_CELLS: u64 = 16;

/// Answers questions of the form "what if this parameter were different?".
///
/// They all start from the disease-free state at the scenario's own values, which is settled once.
#[derive(Debug)]
pub struct Explorer<'a> {
    response: Response<'a>,
}

impl<'a> Explorer<'a> {
    /// For a scenario that has not been analysed.
    pub fn new(scenario: &'a Scenario) -> Result<Self> {
        let response = Response::new(scenario)?;
        Ok(Self { response })
    }

    /// For a scenario whose analysis has settled the disease-free state already.
    pub fn of(scenario: &'a Scenario, analysis: &Analysis) -> Self {
        let response = Response::after(scenario, analysis);
        Self { response }
    }

    /// What an output depends on, from the usual number of samples.
    pub fn sensitivity(
        &self,
        output: Output,
        seed: u64,
        progress: &Progress,
    ) -> Result<Sensitivity> {
        let samples = Sensitivity::usual_samples(&self.response, output);
        Sensitivity::new(&self.response, output, samples, seed, progress)
    }

    /// What R0 depends on, and how far each lever must go to bring it to 1.
    pub fn levers(&self, seed: u64, progress: &Progress) -> Result<Levers> {
        let samples = Sensitivity::usual_samples(&self.response, Output::R0);
        Levers::find(&self.response, samples, seed, progress)
    }

    /// The value of one parameter at which R0 is 1.
    pub fn tipping(&self, parameter: usize, progress: &Progress) -> Tipping {
        Tipping::new(&self.response, parameter, progress)
    }

    /// An axis that shows a parameter's current value, its threshold and its own range.
    pub fn axis_around(&self, tipping: &Tipping) -> Axis {
        axis_around(self.response.scenario, tipping, BRANCH_POINTS)
    }

    /// The equilibria along an axis.
    pub fn bifurcation(&self, axis: Axis, progress: &Progress) -> Result<Bifurcation> {
        Bifurcation::new(&self.response, axis, progress)
    }

    /// The equilibria on both sides of a parameter's threshold.
    pub fn bifurcation_around(
        &self,
        tipping: &Tipping,
        progress: &Progress,
    ) -> Result<Bifurcation> {
        self.bifurcation(self.axis_around(tipping), progress)
    }

    /// R0 over two axes.
    pub fn map(&self, across: Axis, up: Axis, progress: &Progress) -> Result<Map> {
        Map::new(&self.response, across, up, progress)
    }

    /// R0 around the thresholds of two parameters.
    pub fn map_around(&self, across: &Tipping, up: &Tipping, progress: &Progress) -> Result<Map> {
        let scenario = self.response.scenario;
        let cells = if scenario.system.depends_on_time() {
            SEASONAL_MAP_CELLS
        } else {
            MAP_CELLS
        };
        let across = axis_around(scenario, across, cells);
        let up = axis_around(scenario, up, cells);
        self.map(across, up, progress)
    }

    /// R0 over a chosen parameter and the best of the other levers, if there is one.
    pub fn map_beside(
        &self,
        chosen: &Tipping,
        seed: u64,
        progress: &Progress,
    ) -> Result<Option<Map>> {
        // Elasticities alone choose the levers, so no samples are needed.
        let levers = Levers::find(&self.response, 0, seed, progress)?;

        levers
            .tippings
            .iter()
            .find(|other| other.parameter != chosen.parameter)
            .map(|other| self.map_around(chosen, other, progress))
            .transpose()
    }
}
