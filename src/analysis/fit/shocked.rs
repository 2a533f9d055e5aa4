//! Fits with shocks, in the same form as those without.

use super::{
    fitted::Fitted,
    likelihood::{Observations, Score},
    problem::Problem,
    process::{Obstacle, Posterior, Setup},
    quality::Quality,
    result::Fit,
};
use crate::{
    base::{diagnostic::Result, progress::Progress},
    scenario::{FitPlan, Scenario},
};

/// A scenario and its counts, ready to be fitted with shocks and carried forward.
pub struct Shocked<'a> {
    pub(super) problem: Problem<'a>,
    pub setup: Setup<'a>,
}

impl<'a> Shocked<'a> {
    /// The outer error is one that no fit could get past.
    pub fn new(
        scenario: &'a Scenario,
        plan: &'a FitPlan,
        data: &'a Observations,
        progress: &Progress,
    ) -> Result<Result<Self, Obstacle>> {
        let problem = Problem::new(scenario, plan, data, progress)?;
        let setup = Setup::new(problem.clone(), progress);
        Ok(setup.map(|setup| Self { problem, setup }))
    }

    /// Refuses counts that are too few to estimate every parameter.
    pub fn require_enough_counts(&self, plan: &FitPlan) -> Result<()> {
        self.problem.require_enough_counts(plan)
    }

    /// Searches from this many starts. It advances the progress by [`Setup::UNITS`].
    pub fn search(&self, starts: usize, seed: u64) -> Result<Result<Fit, Obstacle>> {
        let posterior = self.setup.search(starts, seed)?;
        Ok(posterior.map(|own| self.fit(own)).ok_or(Obstacle::Unsolved))
    }

    pub(super) fn fit(&self, posterior: Posterior) -> Fit {
        let mut believed = self.problem.data.clone();
        for &period in &posterior.wandering.false_zeros {
            believed.counts[period] = None;
        }

        let data = &believed;
        let score = Score {
            log_likelihood: posterior.log_likelihood,
            dispersion: posterior.dispersion,
        };

        // The size and the persistence of the shocks count as parameters.
        let size = self.problem.size();
        let quality = Quality::new(
            data,
            &posterior.expected,
            &posterior.residuals,
            score,
            size + 2,
        );
        let fitted = |at: usize| {
            Fitted::new(
                &self.problem.coordinates[at],
                posterior.shares[at],
                posterior.intervals[at],
            )
        };

        Fit {
            parameters: (0..size).map(fitted).collect(),
            draws: posterior
                .wandering
                .outsets
                .iter()
                .map(|own| own.values.clone())
                .collect(),
            quality: quality.one_period_ahead(data, &posterior.expected),
            means: posterior.expected,
            band: posterior.band,
            residuals: posterior.residuals,
            starts: posterior.starts,
            has_converged: posterior.has_converged,
            wandering: Some(posterior.wandering),
        }
    }
}
