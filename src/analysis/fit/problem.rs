//! What is fitted to what: from a point of the unit cube to the mean counts there.
//!
//! The search works in the unit cube, where each parameter is a share of its range.

use super::likelihood::Observations;
use crate::{
    base::{bounds::Bounds, diagnostic::Result, progress::Progress, text::msg},
    scenario::{FitPlan, Scenario},
    simulate::{Batch, Course},
};

/// Added to every mean, so that a model that has died out can still be told how wrong it is.
const FLOOR: f64 = 1e-6;

/// A range that spans this factor or more is stretched by its logarithm.
const WIDE_RANGE: f64 = 10.0;

/// A fit needs this many more counts than parameters.
const SPARE_COUNTS: usize = 3;

/// The runs' relative tolerance. It is tighter than a batch's usual one, since slopes come from
/// the differences between runs.
const TOLERANCE: f64 = 1e-7;

/// A run that is very stiff is given up after this share of the usual work, and counts as bad.
const EFFORT: f64 = 0.01;

/// One axis of the unit cube.
#[derive(Clone, Copy, Debug)]
pub struct Coordinate {
    /// The parameter's place in the scenario's list.
    pub parameter: usize,
    pub range: Bounds,
}

impl Coordinate {
    /// Fails for a parameter that changes with time, or has no range to search in.
    fn new(scenario: &Scenario, parameter: usize) -> Result<Self> {
        let own = &scenario.parameters[parameter];
        let place = &own.definition.formula.place;

        if scenario.system.parameter_varies(parameter) {
            let message = msg!("error.fit_varying", name = own.name());
            return Err(place.error(message, msg!("hint.fit_varying")));
        }
        let Some(range) = own.range.filter(|range| range.lower < range.upper) else {
            let message = msg!("error.fit_without_range", name = own.name());
            return Err(place.error(message, msg!("hint.no_ranges")));
        };

        Ok(Self { parameter, range })
    }

    /// The parameter's value at a share of its range.
    pub fn value(&self, share: f64) -> f64 {
        let Bounds { lower, upper } = self.range;
        if share >= 1.0 {
            upper
        } else if self.is_logarithmic() {
            lower * (upper / lower).powf(share)
        } else {
            lower + share * (upper - lower)
        }
    }

    /// The share of the range at which a value lies. One outside the range gets the nearer end.
    pub fn share(&self, value: f64) -> f64 {
        let Bounds { lower, upper } = self.range;
        let share = if self.is_logarithmic() {
            (value.max(lower) / lower).ln() / (upper / lower).ln()
        } else {
            (value - lower) / (upper - lower)
        };
        share.clamp(0.0, 1.0)
    }

    fn is_logarithmic(&self) -> bool {
        self.range.lower > 0.0 && self.range.upper >= WIDE_RANGE * self.range.lower
    }
}

/// A scenario, the parameters that may move, and the counts that it should follow.
#[derive(Clone)]
pub struct Problem<'a> {
    pub scenario: &'a Scenario,
    /// The parameter of each coordinate.
    pub parameters: &'a [usize],
    pub coordinates: Vec<Coordinate>,
    pub data: &'a Observations,
    progress: Progress,
}

impl<'a> Problem<'a> {
    /// Checks that there is something to fit, and enough to fit it to.
    pub fn new(
        scenario: &'a Scenario,
        plan: &'a FitPlan,
        data: &'a Observations,
        progress: &Progress,
    ) -> Result<Self> {
        let place = &plan.place;
        if scenario.model().cases.is_none() {
            return Err(place.error(msg!("error.counts_no_cases"), msg!("hint.counts_no_cases")));
        }

        require_counts(plan, data, SPARE_COUNTS)?;
        if data.present().all(|count| count == 0.0) {
            return Err(place.error(msg!("error.fit_all_zero"), msg!("hint.too_short")));
        }

        let coordinates = plan
            .parameters
            .iter()
            .map(|&parameter| Coordinate::new(scenario, parameter))
            .collect::<Result<_>>()?;

        Ok(Self {
            scenario,
            parameters: &plan.parameters,
            coordinates,
            data,
            progress: progress.silent(),
        })
    }

    /// Refuses counts that are too few to estimate every parameter.
    pub fn require_enough_counts(&self, plan: &FitPlan) -> Result<()> {
        require_counts(plan, self.data, self.size() + SPARE_COUNTS)
    }

    /// The point of the cube at which the parameters have these values.
    pub fn shares(&self, values: &[f64]) -> Vec<f64> {
        let pairs = self.coordinates.iter().zip(values);
        pairs
            .map(|(coordinate, value)| coordinate.share(*value))
            .collect()
    }

    /// The number of parameters that are fitted.
    pub fn size(&self) -> usize {
        self.coordinates.len()
    }

    /// The scenario's own values, as a point of the cube.
    pub fn own_point(&self) -> Vec<f64> {
        let rates = self.scenario.system.evaluator();
        self.coordinates
            .iter()
            .map(|coordinate| coordinate.share(rates.parameter(coordinate.parameter)))
            .collect()
    }

    /// The parameters' values at a point of the cube.
    pub fn values(&self, point: &[f64]) -> Vec<f64> {
        self.coordinates
            .iter()
            .zip(point)
            .map(|(coordinate, share)| coordinate.value(*share))
            .collect()
    }

    /// The mean count of each period at one point.
    pub fn means(&self, point: &[f64]) -> Result<Vec<f64>> {
        self.all_means(&[point.to_vec()])?.remove(0)
    }

    /// The mean counts at each point, or why the point has none.
    pub fn all_means(&self, points: &[Vec<f64>]) -> Result<Vec<Result<Vec<f64>>>> {
        self.map(points, |means| means)
    }

    /// The log-likelihood at each point. It is minus infinity where the model fails.
    pub fn log_likelihoods(&self, points: &[Vec<f64>]) -> Result<Vec<f64>> {
        let results = self.map(points, |means| self.data.score(&means).log_likelihood)?;
        let heights = results.into_iter().map(|result| match result {
            Ok(height) if !height.is_nan() => height,
            _ => f64::NEG_INFINITY,
        });
        Ok(heights.collect())
    }

    /// Runs the model at each point, and gives what `keep` makes of the mean counts.
    fn map<T: Send>(
        &self,
        points: &[Vec<f64>],
        keep: impl Fn(Vec<f64>) -> T + Sync,
    ) -> Result<Vec<Result<T>>> {
        let edges = self.data.edges.as_slice();
        let batch = Batch {
            times: edges,
            end: edges[edges.len() - 1],
            relative: TOLERANCE,
            effort: EFFORT,
            ..Batch::new(self.scenario, self.parameters)
        };

        let all_values: Vec<Vec<f64>> = points.iter().map(|point| self.values(point)).collect();
        batch.map(&all_values, &self.progress, |values, course| {
            course
                .and_then(|course| self.reported_cases(values, &course))
                .map(&keep)
                .map_err(|error| self.scenario.blame(self.parameters, values, error))
        })
    }

    /// The cases that a run at these values would have reported in each period.
    fn reported_cases(&self, values: &[f64], course: &Course) -> Result<Vec<f64>> {
        let rates = self.scenario.rates_at(self.parameters, values);
        let reporting = self.scenario.reporting(&rates)?;

        // Each row ends with the cumulative cases.
        let width = course.last.len();
        let totals: Vec<f64> = course
            .rows
            .chunks(width)
            .map(|row| row[width - 1])
            .collect();

        Ok(totals
            .windows(2)
            .map(|pair| reporting * (pair[1] - pair[0]).max(0.0) + FLOOR)
            .collect())
    }
}

fn require_counts(plan: &FitPlan, data: &Observations, needed: usize) -> Result<()> {
    if data.size() < needed {
        let message = msg!("error.fit_too_short", count = data.size(), needed = needed);
        return Err(plan.place.error(message, msg!("hint.fit_too_short")));
    }
    Ok(())
}
