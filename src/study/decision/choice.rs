//! What each strategy would achieve, against doing nothing on the same draws.

use super::{
    futures::{Courses, Futures},
    year::{MONTHS, month},
};
use crate::{
    analysis::fit::Departure,
    base::{
        bounds::{Bounds, Estimate},
        diagnostic::Result,
        stats::{middle, quantile, sorted},
        text::msg,
    },
    scenario::Strategy,
};

/// If fewer draws than this share can be run, those that can are no fair sample.
const LEAST_RUN: f64 = 0.9;

/// The quantiles of a period's band.
const BAND: Bounds = Bounds::new(0.05, 0.95);

/// The reported cases that are expected.
#[derive(Clone, Debug)]
pub struct Course {
    /// The median of each period, with the middle 90%.
    pub periods: Vec<Estimate>,
    /// The total within each of [`MONTHS`].
    pub totals: [Estimate; 3],
}

/// One strategy. Its figures are medians with the middle 95% of the draws.
#[derive(Clone, Debug)]
pub struct Choice {
    pub strategy: Strategy,
    pub course: Course,
    /// The reported cases that it averts within each of [`MONTHS`].
    pub averted: [Estimate; 3],
    /// The year's, as a share of those without action.
    pub share: Estimate,
    pub cost: Option<Estimate>,
    /// `None` also if it averts nothing.
    pub cost_per_case: Option<Estimate>,
    /// The share of the draws in which it averts most. Equals share a draw.
    pub chance_best: f64,
    /// How many fewer it averts if it is begun a month later. `None` if it is itself late.
    pub lost_by_waiting: Option<Estimate>,
    /// The name of the strategy that it is a month's delay of.
    pub late_version_of: Option<String>,
}

impl Choice {
    /// The cases that it averts in the year.
    pub fn averted_in_year(&self) -> Estimate {
        self.averted[2]
    }

    /// Whether most of what it has averted at some time has come back by the year's end.
    pub fn only_postpones(&self) -> bool {
        let most = self.averted[0].value.max(self.averted[1].value);
        most > 0.0 && self.averted[2].value < most / 2.0
    }
}

/// Doing nothing, and the strategies by the cases that they avert in the year.
pub struct Ranking {
    pub baseline: Course,
    pub choices: Vec<Choice>,
    /// The draws that could be run.
    pub draws: usize,
}

impl Futures<'_> {
    pub fn rank(&self, departures: &[Departure]) -> Result<Ranking> {
        let strategies = &self.scenario.strategies;
        let month = month(&self.scenario.clock);
        let late: Vec<Strategy> = strategies.iter().map(|own| own.delayed(month)).collect();
        let twin_of = |late: &Strategy| {
            strategies
                .iter()
                .position(|own| own.does_the_same(late, self.year.end()))
        };
        let twins: Vec<Option<usize>> = late.iter().map(twin_of).collect();
        let original =
            |at: usize| (0..twins.len()).find(|&own| own != at && twins[own] == Some(at));

        let mut all = vec![self.run(departures, None)?];
        for strategy in strategies {
            all.push(self.run(departures, Some(strategy))?);
        }
        let runs = Runs::new(self, departures, &all)?;

        let mut choices = Vec::new();
        for (at, strategy) in strategies.iter().enumerate() {
            let mut choice = runs.choice(strategy, at + 1);
            if let Some(original) = original(at) {
                choice.late_version_of = Some(strategies[original].name.clone());
            } else {
                let later = match twins[at] {
                    Some(twin) => all[twin + 1].clone(),
                    None => self.run(departures, Some(&late[at]))?,
                };
                choice.lost_by_waiting = Some(middle(&self.averted_in_each(&later, &all[at + 1])));
            }
            choices.push(choice);
        }

        choices.sort_by(|a, b| {
            b.averted_in_year()
                .value
                .total_cmp(&a.averted_in_year().value)
        });
        Ok(Ranking {
            baseline: runs.course(0),
            choices,
            draws: runs.draws.len(),
        })
    }
}

/// The draws that every strategy could be run in.
struct Runs<'a> {
    futures: &'a Futures<'a>,
    /// Each with its course without action, and then under each strategy.
    draws: Vec<(&'a Departure, Vec<&'a [f64]>)>,
}

impl<'a> Runs<'a> {
    fn new(
        futures: &'a Futures<'a>,
        departures: &'a [Departure],
        all: &'a [Courses],
    ) -> Result<Self> {
        let of_draw = |(draw, departure): (usize, &'a Departure)| {
            let courses: Option<Vec<&[f64]>> = all.iter().map(|own| own[draw].as_deref()).collect();
            Some((departure, courses?))
        };
        let draws: Vec<_> = departures.iter().enumerate().filter_map(of_draw).collect();

        if (draws.len() as f64) < LEAST_RUN * departures.len() as f64 {
            let message = msg!(
                "error.futures_fail",
                count = departures.len() - draws.len(),
                all = departures.len()
            );
            return Err(futures.scenario.refusal(message, msg!("hint.futures_fail")));
        }
        Ok(Self { futures, draws })
    }

    fn each(&self, measure: impl Fn(&[&[f64]]) -> f64) -> Vec<f64> {
        self.draws
            .iter()
            .map(|(_, courses)| measure(courses))
            .collect()
    }

    fn course(&self, at: usize) -> Course {
        let year = self.futures.year;
        let period = |period: usize| {
            let cases = sorted(self.each(|all| all[at][period]));
            Estimate::within(
                quantile(&cases, 0.5),
                BAND.map(|level| quantile(&cases, level)),
            )
        };
        Course {
            periods: (0..year.periods.len()).map(period).collect(),
            totals: MONTHS.map(|months| middle(&self.each(|all| year.total(all[at], months)))),
        }
    }

    fn choice(&self, strategy: &Strategy, at: usize) -> Choice {
        let futures = self.futures;
        let averted_by = |all: &[&[f64]], at: usize| futures.averted(all[0], all[at], MONTHS[2]);
        let averted = self.each(|all| averted_by(all, at));
        let without = |all: &[&[f64]]| futures.year.total(all[0], MONTHS[2]).max(f64::MIN_POSITIVE);

        let wins = self.each(|all| {
            let scores: Vec<f64> = (1..all.len()).map(|own| averted_by(all, own)).collect();
            let most = scores.iter().copied().fold(f64::NEG_INFINITY, f64::max);
            let winners = scores.iter().filter(|own| **own == most).count();
            if scores[at - 1] == most {
                1.0 / winners as f64
            } else {
                0.0
            }
        });

        let costs = self
            .draws
            .iter()
            .map(|(departure, _)| futures.cost(strategy, departure));
        let costs: Option<Vec<f64>> = costs.collect();
        let per_case = costs.as_ref().map(|costs| {
            let ratios = costs
                .iter()
                .zip(&averted)
                .map(|(cost, averted)| cost / averted.max(0.0));
            middle(&Vec::from_iter(ratios))
        });

        Choice {
            strategy: strategy.clone(),
            course: self.course(at),
            averted: MONTHS
                .map(|months| middle(&self.each(|all| futures.averted(all[0], all[at], months)))),
            share: middle(&self.each(|all| averted_by(all, at) / without(all))),
            cost: costs.as_deref().map(middle),
            cost_per_case: per_case.filter(|own| own.value.is_finite()),
            chance_best: wins.iter().sum::<f64>() / wins.len() as f64,
            lost_by_waiting: None,
            late_version_of: None,
        }
    }
}
