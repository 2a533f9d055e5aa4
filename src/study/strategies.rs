//! Each strategy against doing nothing.

use crate::{
    analysis::Design,
    base::{diagnostic::Result, progress::Progress, stats::old_central_95, text::msg},
    scenario::{Scenario, Strategy},
    simulate::{Batch, Course, Method, Run, Trajectory, even_times},
};

/// Runs go on to this multiple of the horizon, to see whether averted cases come back.
pub const AFTERMATH: f64 = 3.0;

/// 95% of the draws.
#[derive(Clone, Debug)]
pub struct Spread {
    pub cases: [f64; 2],
    pub averted: [f64; 2],
    pub averted_share: [f64; 2],
    pub peak: [f64; 2],
    pub delay: [f64; 2],
    pub deaths: [f64; 2],
    /// Infinite where a draw averts nothing.
    pub cost_per_case: [f64; 2],
    /// The share of the draws in which no strategy has fewer cases.
    pub best: f64,
}

#[derive(Clone, Debug)]
pub struct Contender {
    /// `None` is doing nothing.
    pub strategy: Option<Strategy>,
    pub curve: Trajectory,
    pub averted: Option<f64>,
    /// The same over the longer run.
    pub averted_later: Option<f64>,
    pub deaths: Option<f64>,
    pub cost: Option<f64>,
    pub spread: Option<Spread>,
}

impl Contender {
    pub fn cost_per_case(&self) -> Option<f64> {
        Some(self.cost? / self.averted.filter(|averted| *averted > 0.0)?)
    }
}

#[derive(Clone, Debug)]
pub struct Contest {
    pub baseline: Contender,
    /// The fewest cases first.
    pub ranked: Vec<Contender>,
    pub draws: u64,
}

fn deaths(scenario: &Scenario, first: &[f64], last: &[f64]) -> f64 {
    scenario
        .model()
        .deaths()
        .iter()
        .map(|at| last[*at] - first[*at])
        .sum()
}

/// A difference within the solver's own error is none.
fn fewer(without: f64, with: f64) -> f64 {
    if (without - with).abs() < 1e-5 * without {
        0.0
    } else {
        without - with
    }
}

impl Contest {
    pub fn new(scenario: &Scenario, draws: u64, seed: u64, progress: &Progress) -> Result<Self> {
        if scenario.strategies.is_empty() {
            return Err(scenario.refusal(
                msg!("error.missing_key", key = "strategies"),
                msg!("hint.no_strategies"),
            ));
        }
        let (strategies, end): (Vec<_>, _) = (
            [None]
                .into_iter()
                .chain(scenario.strategies.iter().map(Some))
                .collect(),
            scenario.clock.end,
        );
        let (mut all, mut later) = (Vec::<Contender>::new(), Vec::new());
        for strategy in strategies.iter().copied() {
            let run = Run::new(scenario, scenario.system.evaluator(), strategy, end)?;
            let curve = run.trajectory(Method::ACCURATE, even_times(end, 400), progress)?;
            // A model may be written for its own horizon only.
            let longer = Run::new(
                scenario,
                scenario.system.evaluator(),
                strategy,
                AFTERMATH * end,
            )?
            .outcome(
                Method::Adaptive {
                    relative: 1e-6,
                    effort: 0.2,
                },
                progress,
            );
            later.push(longer.ok().and_then(|outcome| outcome.cases));
            let less = |none: Option<f64>, own: Option<f64>| {
                none.zip(own).map(|(none, own)| fewer(none, own))
            };
            all.push(Contender {
                averted: less(
                    all.first().map_or(&curve, |none| &none.curve).outcome.cases,
                    curve.outcome.cases,
                ),
                averted_later: less(later[0], later[all.len()]),
                deaths: (!scenario.model().deaths().is_empty())
                    .then(|| deaths(scenario, &run.start, &curve.outcome.last)),
                cost: strategy
                    .and_then(|strategy| strategy.cost.as_ref())
                    .map(|cost| scenario.amount(cost, &run.rates))
                    .transpose()?,
                strategy: strategy.cloned(),
                curve,
                spread: None,
            });
        }
        let design = Design::uncertainty(scenario, draws, seed).filter(|_| draws > 0);
        if let Some(design) = &design {
            all.iter_mut()
                .zip(spreads(scenario, &strategies, design, progress)?)
                .for_each(|(one, spread)| one.spread = Some(spread));
        }
        let baseline = all.remove(0);
        let burden = |one: &Contender| {
            one.curve
                .outcome
                .cases
                .or(one.curve.outcome.peak.map(|peak| peak.value))
                .unwrap_or(0.0)
        };
        all.sort_by(|a, b| burden(a).total_cmp(&burden(b)));
        progress.check().map(|()| Self {
            baseline,
            ranked: all,
            draws: design.map_or(0, |design| design.count),
        })
    }

    pub fn share_averted(&self, one: &Contender) -> Option<f64> {
        Some(
            one.averted?
                / self
                    .baseline
                    .curve
                    .outcome
                    .cases
                    .filter(|cases| *cases > 0.0)?,
        )
    }

    pub fn delay(&self, one: &Contender) -> Option<f64> {
        Some(one.curve.outcome.peak?.time - self.baseline.curve.outcome.peak?.time)
    }

    /// Most of the cases that it averts within the horizon come afterwards instead.
    pub fn only_postpones(&self, one: &Contender) -> bool {
        self.share_averted(one).is_some_and(|share| share > 0.01)
            && one
                .averted
                .zip(one.averted_later)
                .is_some_and(|(now, later)| later < now / 2.0)
    }
}

/// Every strategy meets the same draws, so that their differences are not blurred by the draws' own.
fn spreads(
    scenario: &Scenario,
    strategies: &[Option<&Strategy>],
    design: &Design,
    progress: &Progress,
) -> Result<Vec<Spread>> {
    progress.expect(design.count * strategies.len() as u64);
    let (points, batch) = (design.points(), Batch::new(scenario, &design.parameters));
    let courses: Vec<Vec<Course>> = strategies
        .iter()
        .map(|strategy| {
            Batch {
                strategy: *strategy,
                ..batch
            }
            .solve(&points, progress)
        })
        .collect::<Result<_>>()?;
    let spread = |(strategy, own): (&Option<&Strategy>, &Vec<Course>)| {
        let over = |of: &dyn Fn(usize) -> f64| old_central_95((0..points.len()).map(of));
        let (rates, averted) = (
            |at: usize| scenario.rates_at(&design.parameters, &points[at]),
            |at: usize| fewer(courses[0][at].cases(), own[at].cases()),
        );
        let cost = |at: usize| {
            scenario
                .amount(strategy.as_ref()?.cost.as_ref()?, &rates(at))
                .ok()
        };
        let is_best = |at: &usize| {
            courses
                .iter()
                .all(|other| fewer(other[*at].cases(), own[*at].cases()) >= 0.0)
        };
        Spread {
            cases: over(&|at| own[at].cases()),
            averted: over(&averted),
            averted_share: over(&|at| averted(at) / courses[0][at].cases().max(f64::MIN_POSITIVE)),
            peak: over(&|at| own[at].peak.value),
            delay: over(&|at| own[at].peak.time - courses[0][at].peak.time),
            deaths: over(&|at| deaths(scenario, &rates(at).initial_values(), &own[at].last)),
            cost_per_case: over(&|at| {
                cost(at).map_or(f64::NAN, |cost| cost / averted(at).max(0.0))
            }),
            best: (0..points.len()).filter(is_best).count() as f64 / points.len() as f64,
        }
    };
    Ok(strategies.iter().zip(&courses).map(spread).collect())
}
