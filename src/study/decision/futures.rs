//! The same draws of the coming year, under any strategy.

use super::year::{MONTHS, Year};
use crate::{
    analysis::{
        Design,
        fit::{Departure, Outset, Setup},
    },
    base::diagnostic::Result,
    scenario::{ParameterRange, Scenario, Strategy},
};

/// A difference below this share of the cases is within the solver's own error.
const SOLVER_ERROR: f64 = 3e-4;

/// The reported cases of each draw in each period. A draw that failed is `None`.
pub type Courses = Vec<Option<Vec<f64>>>;

/// What all runs of the future share.
pub struct Futures<'a> {
    pub scenario: &'a Scenario,
    pub setup: &'a Setup<'a>,
    pub year: &'a Year,
    pub now: f64,
    /// The fitted parameters, and those that are only assumed.
    pub fitted: &'a [usize],
    pub assumed: &'a [ParameterRange],
    pub seed: u64,
}

impl Futures<'_> {
    /// So many departures, with the assumed values drawn evenly from their ranges.
    pub fn draws(&self, outsets: &[Outset], count: usize) -> Vec<Departure> {
        let design = Design::latin_hypercube(self.assumed, count as u64, self.seed);
        let mut departures = Outset::departures(outsets, count, self.seed);
        for (departure, values) in departures.iter_mut().zip(design.points()) {
            departure.values.extend(values);
        }
        departures
    }

    pub fn run(&self, departures: &[Departure], strategy: Option<&Strategy>) -> Result<Courses> {
        let from_now = strategy.map(|own| own.between(self.now, self.year.end()));
        self.setup.futures(
            departures,
            &self.others(),
            from_now.as_ref(),
            &self.year.edges,
        )
    }

    /// The cases that a strategy averts in one draw within so many months.
    pub fn averted(&self, without: &[f64], with: &[f64], months: usize) -> f64 {
        let all = self.year.total(without, months);
        let averted = all - self.year.total(with, months);
        if averted.abs() < SOLVER_ERROR * all {
            0.0
        } else {
            averted
        }
    }

    /// The same for the whole year, in each draw in which both could be run.
    pub fn averted_in_each(
        &self,
        without: &[Option<Vec<f64>>],
        with: &[Option<Vec<f64>>],
    ) -> Vec<f64> {
        let pairs = without.iter().zip(with);
        let averted =
            pairs.filter_map(|(a, b)| Some(self.averted(a.as_ref()?, b.as_ref()?, MONTHS[2])));
        averted.collect()
    }

    /// What a strategy costs in one draw, if it says.
    pub fn cost(&self, strategy: &Strategy, departure: &Departure) -> Option<f64> {
        let parameters = [self.fitted, &self.others()].concat();
        let rates = self.scenario.rates_at(&parameters, &departure.values);
        self.scenario.amount(strategy.cost.as_ref()?, &rates).ok()
    }

    fn others(&self) -> Vec<usize> {
        self.assumed.iter().map(|own| own.parameter).collect()
    }
}
