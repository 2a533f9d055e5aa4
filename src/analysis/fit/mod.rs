//! Parameters from case counts, by maximum likelihood.
//!
//! Counts are negative binomial around the model's reported cases. Fisher scoring climbs from the
//! best points of a Latin hypercube, profiles of the likelihood give each parameter's interval, and
//! draws in proportion to the likelihood give the band of counts to expect.

mod climb;
mod draws;
mod fitted;
mod likelihood;
mod prediction;
mod problem;
mod profile;
mod quality;
mod saved;
mod search;

pub use fitted::{Doubt, Fitted};
pub use likelihood::Observations;
use problem::Problem;
use quality::Quality;
use rand::SeedableRng;
use rand_chacha::ChaCha8Rng;
use saved::Saved;
use search::{Search, Starts};

use super::afford_runs;
use crate::{
    base::{bounds::Bounds, diagnostic::Result, progress::Progress, text::msg},
    scenario::{FitPlan, Scenario},
};

/// A saved fit still holds if its log-likelihood comes out the same to within this. Saving rounds
/// the values, so it cannot be exact.
const SAME_LIKELIHOOD: f64 = 0.01;

/// About how many runs each start takes for each parameter, and how many its profile and draws do.
const RUNS_PER_START: usize = 50;
const RUNS_PER_PROFILE: usize = 500;

/// The parameters that fit the counts best, and how far they can be trusted.
#[derive(Clone, Debug)]
pub struct Fit {
    /// In the order of the plan.
    pub parameters: Vec<Fitted>,
    /// Values of the parameters that are plausible together.
    pub draws: Vec<Vec<f64>>,
    /// For each period, the mean count at the estimates.
    pub means: Vec<f64>,
    /// For each period, the range that should hold 90% of counts.
    pub band: Vec<Bounds>,
    /// For each period that has a count, the deviance residual.
    pub residuals: Vec<Option<f64>>,
    pub quality: Quality,
    /// `None` for a saved fit.
    pub starts: Option<Starts>,
    /// The search came to rest, and nothing better turned up afterwards.
    pub has_converged: bool,
}

impl Fit {
    /// Searches for the best fit, from this many starts.
    pub fn new(
        scenario: &Scenario,
        plan: &FitPlan,
        data: &Observations,
        starts: usize,
        seed: u64,
        progress: &Progress,
    ) -> Result<Self> {
        let problem = Problem::new(scenario, plan, data, progress)?;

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

    /// The fit that a saved scenario holds, without searching again. `None` if it has none, or has
    /// changed since.
    pub fn recalled(
        scenario: &Scenario,
        plan: &FitPlan,
        data: &Observations,
        seed: u64,
        progress: &Progress,
    ) -> Option<Self> {
        let problem = Problem::new(scenario, plan, data, progress).ok()?;
        let saved = saved_if_unchanged(&problem, plan)?;

        let mut random = ChaCha8Rng::seed_from_u64(seed);
        Self::at(
            &problem,
            &saved.point,
            &saved.intervals,
            &saved.draws,
            &mut random,
        )
        .ok()
    }

    /// Whether the scenario, as it stands, has the likelihood that its saved fit had.
    pub fn still_holds(
        scenario: &Scenario,
        plan: &FitPlan,
        data: &Observations,
        progress: &Progress,
    ) -> bool {
        let problem = Problem::new(scenario, plan, data, progress);
        problem.is_ok_and(|problem| saved_if_unchanged(&problem, plan).is_some())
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
        })
    }
}

/// What the plan has saved, if it is still the fit of this problem.
fn saved_if_unchanged(problem: &Problem<'_>, plan: &FitPlan) -> Option<Saved> {
    let saved = Saved::read(problem, plan)?;
    if saved.point != problem.own_point() {
        return None;
    }

    // Any change to the other values, the model or the counts shows in the likelihood.
    let means = problem.means(&saved.point).ok()?;
    let change = problem.data.score(&means).log_likelihood - plan.log_likelihood?;
    (change.abs() < SAME_LIKELIHOOD).then_some(saved)
}
