//! Parameters from case counts, by maximum likelihood.

mod climb;
mod draws;
mod likelihood;
mod profile;

use climb::{Climber, climb};
use likelihood::Problem;
pub use likelihood::{Observations, Score};
use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::{Gamma, Poisson};
use statrs::distribution::{ContinuousCDF, StudentsT};

use super::{Design, Matrix};
use crate::{
    base::{
        diagnostic::Result,
        progress::Progress,
        stats::{mean, quantile, sorted},
        text::msg,
    },
    scenario::{FitPlan, Scenario},
};

/// Points that are tried for each start; the best of them are climbed from.
const SCREENED_PER_START: u64 = 32;

#[derive(Clone, Copy, Debug)]
pub struct Estimate {
    pub parameter: usize,
    pub value: f64,
    pub interval: [f64; 2],
    pub range: [f64; 2],
    /// The share of the range that the interval covers.
    coverage: f64,
}

impl Estimate {
    /// Whether each end of the interval is only the end of the range.
    pub fn open_ends(&self) -> [bool; 2] {
        [0, 1]
            .map(|end| (self.interval[end] - self.range[end]).abs() <= 1e-7 * self.range[end].abs())
    }

    pub fn is_on_bound(&self) -> bool {
        self.range
            .iter()
            .any(|bound| (self.value - bound).abs() <= 1e-4 * bound.abs())
    }

    pub fn is_pinned_down(&self) -> bool {
        self.open_ends() != [true; 2] && self.coverage < 0.7
    }
}

#[derive(Clone, Debug)]
pub struct Quality {
    pub score: Score,
    pub aic: f64,
    /// The share of a constant mean's deviance that the model accounts for (Cameron and Windmeijer 1996).
    pub explained: f64,
    /// Between each residual and the next.
    pub autocorrelation: f64,
    size: usize,
}

impl Quality {
    /// It explains little, or its counts scatter by more than their own size.
    pub fn is_poor(&self) -> bool {
        self.explained < 0.5 || self.score.dispersion < 1.0
    }

    /// The likelihood takes errors to be independent, so with runs of them its intervals are too narrow.
    pub fn has_runs(&self) -> bool {
        self.autocorrelation > (2.0 / (self.size as f64).sqrt()).max(0.3)
    }
}

#[derive(Clone, Debug)]
pub struct Fit {
    pub estimates: Vec<Estimate>,
    /// Values of the parameters that are plausible together.
    pub draws: Vec<Vec<f64>>,
    /// For each period: the mean, the range that should hold 90% of counts, and the deviance residual.
    pub means: Vec<f64>,
    pub band: Vec<[f64; 2]>,
    pub residuals: Vec<Option<f64>>,
    pub quality: Quality,
    /// The starts that reached the best fit, and all starts. `None` for a saved fit.
    pub starts: Option<[usize; 2]>,
    pub has_converged: bool,
}

fn problem<'a>(
    scenario: &'a Scenario,
    plan: &'a FitPlan,
    data: &'a Observations,
    progress: &Progress,
) -> Result<Problem<'a>> {
    let range = |index: &usize| {
        let parameter = &scenario.parameters[*index];
        let refuse = |key: &'static str, hint: &'static str| {
            parameter
                .definition
                .formula
                .place
                .error(msg!(key, name = parameter.name()), msg!(hint))
        };
        match parameter
            .range
            .map(|range| range.to_array())
            .filter(|[low, high]| low < high)
        {
            _ if scenario.system.parameter_varies(*index) => {
                Err(refuse("error.fit_varying", "hint.fit_varying"))
            }
            range => range.ok_or_else(|| refuse("error.fit_without_range", "hint.no_ranges")),
        }
    };
    let needed = plan.parameters.len() + 3;
    match () {
        () if scenario.model().cases.is_none() => Err(plan
            .place
            .error(msg!("error.counts_no_cases"), msg!("hint.counts_no_cases"))),
        () if data.size() < needed => Err(plan.place.error(
            msg!("error.fit_too_short", count = data.size(), needed = needed),
            msg!("hint.fit_too_short"),
        )),
        () if data.counts.iter().flatten().all(|count| *count == 0.0) => Err(plan
            .place
            .error(msg!("error.fit_all_zero"), msg!("hint.too_short"))),
        () => Ok(Problem {
            scenario,
            parameters: &plan.parameters,
            ranges: plan.parameters.iter().map(range).collect::<Result<_>>()?,
            data,
            progress: progress.silent(),
        }),
    }
}

fn own_point(problem: &Problem<'_>) -> Vec<f64> {
    let rates = problem.scenario.system.evaluator();
    problem
        .parameters
        .iter()
        .enumerate()
        .map(|(at, parameter)| problem.share(at, rates.parameter(*parameter)))
        .collect()
}

fn best_first(climbers: &mut [Climber]) {
    climbers.sort_by(|a, b| b.log_likelihood.total_cmp(&a.log_likelihood));
}

/// Climbs from the scenario's own values and from the best of a Latin hypercube.
fn summits(problem: &Problem<'_>, starts: usize, seed: u64) -> Result<Vec<Climber>> {
    let cube: Vec<_> = (0..problem.parameters.len())
        .map(|at| (at, [0.0, 1.0]))
        .collect();
    let points = Design::latin(&cube, SCREENED_PER_START * starts as u64, seed).points();
    let mut screened: Vec<(f64, Vec<f64>)> = problem
        .log_likelihoods(&points)?
        .into_iter()
        .zip(points)
        .collect();
    screened.sort_by(|a, b| b.0.total_cmp(&a.0));
    // The very best often share one hill, so half the starts come from further down the list.
    let ranks = (0..starts - 1).map(|start| {
        if start < starts / 2 {
            start
        } else {
            starts / 2 + 6 * (start - starts / 2)
        }
    });
    let points = [own_point(problem)]
        .into_iter()
        .chain(ranks.map(|rank| screened[rank].1.clone()));
    let mut climbers: Vec<Climber> = points.map(|point| Climber::new(point, None)).collect();
    climb(problem, &mut climbers, 30)?;
    best_first(&mut climbers);
    climb(problem, &mut climbers[..starts.div_ceil(3)], 150)?;
    best_first(&mut climbers);
    // If no start can be run, this says why.
    problem
        .map(&[climbers[0].point.clone()], drop)?
        .remove(0)
        .map(|()| climbers)
}

impl Fit {
    pub fn new(
        scenario: &Scenario,
        plan: &FitPlan,
        data: &Observations,
        starts: usize,
        seed: u64,
        progress: &Progress,
    ) -> Result<Self> {
        let problem = &problem(scenario, plan, data, progress)?;
        // Chi-squared's 3.84, corrected for few counts as it would be for normal errors.
        let (size, freedom) = (
            plan.parameters.len(),
            (data.size() - plan.parameters.len()) as f64,
        );
        let t = StudentsT::new(0.0, 1.0, freedom).map_or(1.96, |t| t.inverse_cdf(0.975));
        let limit = (data.size() as f64 * (t * t / freedom).ln_1p()).sqrt();
        progress.expect(4);
        let mut summits = summits(problem, starts, seed)?;
        progress.advance(2);
        let mut attempts = 0;
        let (profiles, covariance) = loop {
            let (top, unit) = (summits[0].log_likelihood, Matrix::identity(size, size));
            // The unit cube's own precision, 12, stands in where the data have none.
            let covariance = (&summits[0].information + &unit * 12.0)
                .try_inverse()
                .unwrap_or(unit);
            let plausible = summits
                .iter()
                .take_while(|other| 2.0 * (top - other.log_likelihood) < limit * limit)
                .count();
            let mut profiles =
                profile::profiles(problem, &summits[..plausible], &covariance, limit)?;
            best_first(&mut profiles.visited);
            attempts += 1;
            if profiles.visited[0].log_likelihood < top + 0.02 || attempts == 4 {
                break (profiles, covariance);
            }
            // A profile has found higher ground.
            summits.insert(0, Climber::new(profiles.visited[0].point.clone(), None));
            climb(problem, &mut summits[..1], 150)?;
        };
        progress.advance(1);
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let draws = draws::draws(problem, &profiles.visited, &covariance, &mut random)?;
        let (best, reached) = (
            &summits[0],
            summits
                .iter()
                .filter(|other| summits[0].log_likelihood - other.log_likelihood < 0.1)
                .count(),
        );
        let has_converged =
            best.has_arrived && profiles.visited[0].log_likelihood < best.log_likelihood + 0.02;
        let fit = Self::at(
            problem,
            &best.point,
            &profiles.intervals,
            &draws,
            &mut random,
        )?;
        Ok(Self {
            starts: Some([reached.min(starts), starts]),
            has_converged,
            ..fit
        })
    }

    /// The fit that a saved scenario holds, without searching again.
    pub fn recalled(
        scenario: &Scenario,
        plan: &FitPlan,
        data: &Observations,
        seed: u64,
        progress: &Progress,
    ) -> Option<Self> {
        let problem = &problem(scenario, plan, data, progress).ok()?;
        let shares = |lists: &[(usize, Vec<f64>)]| -> Option<Vec<Vec<f64>>> {
            let of = |(at, parameter): (usize, &usize)| {
                Some(
                    lists
                        .iter()
                        .find(|(own, _)| own == parameter)?
                        .1
                        .iter()
                        .map(|value| problem.share(at, *value))
                        .collect(),
                )
            };
            plan.parameters.iter().enumerate().map(of).collect()
        };
        let (columns, saved) = (shares(&plan.draws)?, shares(&plan.estimates)?);
        let draws: Vec<Vec<f64>> = (0..columns[0].len())
            .map(|row| columns.iter().map(|column| column[row]).collect())
            .collect();
        let (point, intervals): (Vec<f64>, Vec<[f64; 2]>) = saved
            .iter()
            .map(|three| (three[1], [three[0], three[2]]))
            .unzip();
        let fit = Self::at(
            problem,
            &own_point(problem),
            &intervals,
            &draws,
            &mut ChaCha8Rng::seed_from_u64(seed),
        )
        .ok()?;
        // Any change to the values, the model or the counts shows in the likelihood.
        (point == own_point(problem)
            && (fit.quality.score.log_likelihood - plan.log_likelihood?).abs() < 0.01)
            .then_some(fit)
    }

    fn at(
        problem: &Problem<'_>,
        point: &[f64],
        intervals: &[[f64; 2]],
        draws: &[Vec<f64>],
        random: &mut ChaCha8Rng,
    ) -> Result<Self> {
        let (data, means) = (
            problem.data,
            problem.map(&[point.to_vec()], |means| means)?.remove(0)?,
        );
        let (score, courses): (_, Vec<Vec<f64>>) = (
            data.score(&means),
            problem
                .map(draws, |means| means)?
                .into_iter()
                .flatten()
                .collect(),
        );
        let k = score.dispersion;
        let band = |period: usize| {
            let mut count = |mean: f64| {
                Gamma::new(k, mean / k)
                    .ok()
                    .and_then(|gamma| Poisson::new(random.sample(gamma)).ok())
                    .map_or(0.0, |poisson| random.sample(poisson))
            };
            let counts = sorted(
                courses
                    .iter()
                    .flat_map(|course| [course[period]; 10])
                    .map(&mut count),
            );
            [0.05, 0.95].map(|level| quantile(&counts, level).round())
        };
        let residuals: Vec<Option<f64>> = data
            .counts
            .iter()
            .zip(&means)
            .map(|(count, mean)| {
                count.map(|count| deviance(count, *mean, k).sqrt().copysign(count - mean))
            })
            .collect();
        let estimate = |(at, [low, high]): (usize, &[f64; 2])| Estimate {
            parameter: problem.parameters[at],
            value: problem.value(at, point[at]),
            interval: [low.min(point[at]), high.max(point[at])]
                .map(|share| problem.value(at, share)),
            range: problem.ranges[at],
            coverage: high - low,
        };
        Ok(Self {
            estimates: intervals.iter().enumerate().map(estimate).collect(),
            draws: draws.iter().map(|shares| problem.values(shares)).collect(),
            band: (0..means.len()).map(band).collect(),
            quality: quality(data, &means, &residuals, score, point.len()),
            means,
            residuals,
            starts: None,
            has_converged: true,
        })
    }
}

fn deviance(count: f64, mean: f64, dispersion: f64) -> f64 {
    let own = if count > 0.0 {
        count * (count / mean).ln()
    } else {
        0.0
    };
    (2.0 * (own - (count + dispersion) * ((count - mean) / (mean + dispersion)).ln_1p())).max(0.0)
}

fn quality(
    data: &Observations,
    means: &[f64],
    residuals: &[Option<f64>],
    score: Score,
    parameters: usize,
) -> Quality {
    let counts: Vec<f64> = data.counts.iter().flatten().copied().collect();
    let (level, centre) = (
        mean(&counts),
        mean(&residuals.iter().flatten().copied().collect::<Vec<_>>()),
    );
    let missed: f64 = data
        .pairs(means)
        .map(|(count, mean)| deviance(count, mean, score.dispersion))
        .sum();
    let together: f64 = residuals
        .windows(2)
        .filter_map(|pair| Some((pair[0]? - centre) * (pair[1]? - centre)))
        .sum();
    Quality {
        score,
        aic: 2.0 * (parameters + 1) as f64 - 2.0 * score.log_likelihood,
        explained: (1.0
            - missed
                / counts
                    .iter()
                    .map(|count| deviance(*count, level, score.dispersion))
                    .sum::<f64>()
                    .max(1e-9))
        .max(0.0),
        autocorrelation: together
            / residuals
                .iter()
                .flatten()
                .map(|residual| (residual - centre).powi(2))
                .sum::<f64>()
                .max(1e-9),
        size: counts.len(),
    }
}
