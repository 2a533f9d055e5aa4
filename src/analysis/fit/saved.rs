//! The results of a fit as a scenario has saved them, brought back into the unit cube.

use super::problem::Problem;
use crate::{base::bounds::Bounds, scenario::FitPlan};

/// What a saved fit found, with every value as a share of its parameter's range.
pub struct Saved {
    /// The estimates.
    pub point: Vec<f64>,
    /// Their 95% intervals.
    pub intervals: Vec<Bounds>,
    /// Points that are plausible.
    pub draws: Vec<Vec<f64>>,
}

impl Saved {
    /// `None` unless the plan has an estimate and draws for every parameter of the problem.
    pub fn read(problem: &Problem<'_>, plan: &FitPlan) -> Option<Self> {
        let mut point = Vec::new();
        let mut intervals = Vec::new();
        let mut columns: Vec<Vec<f64>> = Vec::new();

        for coordinate in &problem.coordinates {
            let parameter = coordinate.parameter;
            let share = |value: f64| coordinate.share(value);

            let mut estimates = plan.saved_estimates.iter();
            let estimate = estimates.find(|own| own.parameter == parameter)?.estimate;
            point.push(share(estimate.value));
            intervals.push(estimate.bounds().map(share));

            let mut lists = plan.saved_draws.iter();
            let list = lists.find(|own| own.parameter == parameter)?;
            columns.push(list.values.iter().copied().map(share).collect());
        }

        // The file has a list for each parameter, and a draw takes one entry from every list.
        let draws = (0..columns.first()?.len())
            .map(|row| columns.iter().map(|column| column[row]).collect())
            .collect();

        Some(Self {
            point,
            intervals,
            draws,
        })
    }
}
