//! Which rules fire in a period, and on which numbers. A rule that needs a missing count stays silent.

use super::{
    channel::{Baseline, baseline},
    rules::{Level, Rule, Test},
};
use crate::cases::{Interval, Region, Timeline};

#[derive(Clone, Copy, Debug)]
pub struct Signal<'a> {
    pub rule: &'a Rule,
    pub at: usize,
    pub level: Level,
    /// What was seen, over `span` periods, and what it was compared with.
    pub observed: f64,
    pub reference: f64,
    pub span: usize,
}

pub struct Watch<'a> {
    pub timeline: &'a Timeline,
    pub region: &'a Region,
    pub rules: &'a [Rule],
    pub excluded_years: &'a [i16],
}

impl<'a> Watch<'a> {
    pub fn baseline(&self, at: usize) -> Baseline {
        baseline(self.timeline, &self.region.cases, at, self.excluded_years)
    }

    /// The cases of the `span` periods that end with `at`.
    fn total(&self, at: usize, span: usize) -> Option<f64> {
        self.region.cases[(at + 1).checked_sub(span)?..=at]
            .iter()
            .copied()
            .sum()
    }

    /// The mean for one period of a year of which most is known.
    fn mean_of_year(&self, year: i16) -> Option<f64> {
        let [from, until] = [year, year + 1].map(|year| {
            self.timeline
                .periods
                .partition_point(|period| period.year < year)
        });
        let (sum, count) = self.region.cases[from..until]
            .iter()
            .flatten()
            .fold((0.0, 0), |(sum, count), cases| (sum + cases, count + 1));
        (10 * count >= 9 * self.timeline.interval.per_year()).then(|| sum / count as f64)
    }

    fn fatality(&self, at: usize) -> Option<(f64, f64)> {
        let (deaths, cases) = ((*self.region.deaths.get(at)?)?, self.region.cases[at]?);
        (cases > 0.0 && deaths <= cases).then_some((deaths, deaths / cases))
    }

    /// The observed number, the reference and the span, if the test holds.
    fn apply(&self, rule: &Rule, at: usize, baseline: Baseline) -> Option<(f64, f64, usize)> {
        let (cases, interval) = (self.region.cases[at]?, self.timeline.interval);
        let periods_in = |days: f64| ((days / interval.days()).round() as usize).max(1);
        let times = |observed: f64, reference: f64, factor: f64, span: usize| {
            (observed >= rule.min_cases && observed >= factor * reference)
                .then_some((observed, reference, span))
        };
        match rule.test {
            Test::TimesLastYear { factor } if interval <= Interval::Month => {
                let span = periods_in(Interval::Month.days());
                let observed = self
                    .total(at, span)
                    .filter(|observed| *observed >= rule.min_cases)?;
                times(
                    observed,
                    span as f64 * self.mean_of_year(self.timeline.periods[at].year - 1)?,
                    factor,
                    span,
                )
            }
            Test::YearOnYear { factor } if interval < Interval::Year => {
                let (span, periods) = (interval.per_year(), &self.timeline.periods);
                periods
                    .get(at + 1)
                    .is_none_or(|next| next.year > periods[at].year)
                    .then_some(())?;
                times(
                    self.total(at, span)?,
                    self.total(at.checked_sub(span)?, span)?,
                    factor,
                    span,
                )
            }
            Test::TimesLastYear { .. } | Test::YearOnYear { .. } => None,
            _ if cases < rule.min_cases => None,
            Test::AboveChannel => baseline
                .channel
                .filter(|channel| cases > channel.limit)
                .map(|channel| (cases, channel.limit, 1)),
            Test::AfterNone { days } => (self.region.cases[at.checked_sub(1)?]? == 0.0
                && self.total(at - 1, periods_in(days))? == 0.0)
                .then_some((cases, 0.0, periods_in(days))),
            Test::Rising { periods } => {
                let run = &self.region.cases[at.checked_sub(periods)?..=at];
                run.windows(2)
                    .all(|pair| pair[0] < pair[1])
                    .then_some((cases, run[0]?, periods))
            }
            Test::TimesPrevious { factor } => {
                times(cases, self.region.cases[at.checked_sub(1)?]?, factor, 1)
            }
            Test::Fatality { factor, min_deaths } => {
                let ((deaths, now), (_, before)) =
                    (self.fatality(at)?, self.fatality(at.checked_sub(1)?)?);
                (deaths >= min_deaths && now >= factor * before).then_some((now, before, 1))
            }
        }
    }

    /// The most urgent first.
    pub fn signals(&self, at: usize) -> Vec<Signal<'a>> {
        let baseline = self.baseline(at);
        let fire = |rule: &'a Rule| {
            self.apply(rule, at, baseline)
                .map(|(observed, reference, span)| Signal {
                    rule,
                    at,
                    level: rule.levels[usize::from(baseline.channel.is_none())],
                    observed,
                    reference,
                    span,
                })
        };
        let mut signals: Vec<Signal<'a>> = self.rules.iter().filter_map(fire).collect();
        signals.sort_by_key(|signal| signal.level);
        signals
    }
}
