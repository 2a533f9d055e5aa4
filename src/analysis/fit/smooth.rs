//! Fits of a smooth run, by maximum likelihood.
//!
//! Counts are negative binomial around the model's reported cases. Fisher scoring climbs from the
//! best points of a Latin hypercube, profiles of the likelihood give each parameter's interval, and
//! draws in proportion to the likelihood give the band of counts to expect.

use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;

use super::{
    draws,
    fitted::Fitted,
    likelihood::Observations,
    prediction,
    problem::Problem,
    quality::Quality,
    result::Fit,
    saved::Saved,
    search::{self, Search},
};
use crate::{
    analysis::afford_runs,
    base::{bounds::Bounds, diagnostic::Result, progress::Progress, text::msg},
    scenario::{FitPlan, Scenario},
};

/// About how many runs each start takes for each parameter, and how many its profile and draws do.
const RUNS_PER_START: usize = 50;
const RUNS_PER_PROFILE: usize = 500;

impl Fit {
    /// Searches for the best fit, from this many starts.
    pub fn smooth(
        scenario: &Scenario,
        plan: &FitPlan,
        data: &Observations,
        starts: usize,
        seed: u64,
        progress: &Progress,
    ) -> Result<Self> {
        let problem = Problem::new(scenario, plan, data, progress)?;
        problem.require_enough_counts(plan)?;

        let runs = (RUNS_PER_START * starts + RUNS_PER_PROFILE) * (problem.size() + 1);
        afford_runs(scenario, runs as u64, msg!("hint.smaller_fit"))?;

        // The climbs count for two units, and the profiles and the draws for one each.
        progress.expect(4);
        let summits = search::summits(&problem, starts, seed)?;
        progress.advance(2);
        let search = Search::around(&problem, summits)?;
        progress.advance(1);

        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let profiles = &search.profiles;
        let draws = draws::draws(&problem, &profiles.visited, &search.covariance, &mut random)?;

        let best = &search.best().point;
        Ok(Self {
            starts: Some(search.starts(starts)),
            has_converged: search.has_converged(),
            ..Self::at(&problem, best, &profiles.intervals, &draws, &mut random)?
        })
    }

    /// The fit without shocks that was saved.
    pub(super) fn smooth_as_saved(problem: &Problem<'_>, saved: &Saved, seed: u64) -> Option<Self> {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        Self::at(
            problem,
            &saved.point,
            &saved.intervals,
            &saved.draws,
            &mut random,
        )
        .ok()
    }

    /// Describes the fit at a point. The point, the intervals and the draws are in the unit cube.
    fn at(
        problem: &Problem<'_>,
        point: &[f64],
        intervals: &[Bounds],
        draws: &[Vec<f64>],
        random: &mut ChaCha8Rng,
    ) -> Result<Self> {
        let data = problem.data;
        let means = problem.means(point)?;
        let score = data.score(&means);
        let residuals = data.residuals(&means, score.dispersion);

        let parameters = (0..intervals.len())
            .map(|at| Fitted::new(&problem.coordinates[at], point[at], intervals[at]))
            .collect();

        Ok(Self {
            parameters,
            draws: draws.iter().map(|shares| problem.values(shares)).collect(),
            band: prediction::band(problem, draws, means.len(), score.dispersion, random)?,
            quality: Quality::new(data, &means, &residuals, score, point.len()),
            means,
            residuals,
            starts: None,
            has_converged: true,
            wandering: None,
        })
    }
}
