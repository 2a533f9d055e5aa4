//! A fit that a scenario has saved, without searching again.

use super::{
    likelihood::Observations, problem::Problem, process::Noise, result::Fit, saved::Saved,
    shocked::Shocked,
};
use crate::{
    base::progress::Progress,
    scenario::{FitPlan, SavedNoise, Scenario},
};

/// A saved fit still holds if its log-likelihood comes out the same to within this. Saving rounds
/// the values, so it cannot be exact.
const SAME_LIKELIHOOD: f64 = 0.01;

impl Fit {
    /// `None` if the scenario has no saved fit, or has changed since.
    pub fn recalled(
        scenario: &Scenario,
        plan: &FitPlan,
        data: &Observations,
        seed: u64,
        progress: &Progress,
    ) -> Option<Self> {
        let problem = Problem::new(scenario, plan, data, progress).ok()?;
        let saved = saved_if_unchanged(&problem, plan, progress)?;
        let Some(noise) = &plan.saved_noise else {
            return Self::smooth_as_saved(&problem, &saved, seed);
        };

        let shocked = Shocked::new(scenario, plan, data, progress).ok()?.ok()?;
        let mut noises = noises(noise);
        let best = (&saved.point[..], noises.next()?);
        let mut posterior =
            shocked
                .setup
                .recall(best, saved.draws.into_iter().zip(noises), seed)?;
        posterior.shares = saved.point;
        posterior.intervals = saved.intervals;
        Some(shocked.fit(posterior))
    }

    /// Whether the scenario, as it stands, has the likelihood that its saved fit had.
    pub fn still_holds(
        scenario: &Scenario,
        plan: &FitPlan,
        data: &Observations,
        progress: &Progress,
    ) -> bool {
        let problem = Problem::new(scenario, plan, data, progress);
        problem.is_ok_and(|problem| saved_if_unchanged(&problem, plan, progress).is_some())
    }
}

/// The likeliest noise, and then that of each draw.
fn noises(saved: &SavedNoise) -> impl Iterator<Item = Noise> {
    (0..saved.shock.len()).map_while(|at| {
        Some(Noise {
            shock: saved.shock[at],
            persistence: *saved.persistence.get(at)?,
            scatter: *saved.scatter.get(at)?,
        })
    })
}

/// What the plan has saved, if it is still the fit of this problem.
fn saved_if_unchanged(problem: &Problem<'_>, plan: &FitPlan, progress: &Progress) -> Option<Saved> {
    let saved = Saved::read(problem, plan)?;
    if saved.point != problem.own_point() {
        return None;
    }

    // Any change to the other values, the model or the counts shows in the likelihood.
    let log_likelihood = match &plan.saved_noise {
        None => {
            problem
                .data
                .score(&problem.means(&saved.point).ok()?)
                .log_likelihood
        }
        Some(noise) => {
            let shocked = Shocked::new(problem.scenario, plan, problem.data, progress)
                .ok()?
                .ok()?;
            shocked
                .setup
                .log_likelihood(&saved.point, noises(noise).next()?)?
        }
    };
    ((log_likelihood - plan.log_likelihood?).abs() < SAME_LIKELIHOOD).then_some(saved)
}
