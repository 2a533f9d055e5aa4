//! Where dengue stands in a case file: each region's estimates and signals, and the regions ranked.

use std::{borrow::Cow, path::PathBuf};

use rayon::prelude::*;
use serde::Serialize;

use crate::{
    base::{
        diagnostic::Result,
        progress::Progress,
        text::msg,
        yaml::{Node, Place, Value},
    },
    cases::{Dataset, Interval, Region},
    expr::TimeUnit,
    model::FormulaReader,
    surveillance::{
        Generation,
        growth::{self, Growth, Trend},
        rt::{self, Rt},
        rules::{self, Level, Rule},
        season::{self, Cycle, Season},
        signals::Watch,
        take_off::{TakeOff, take_off},
    },
};

#[derive(Clone, Debug, Default)]
pub struct Assumptions {
    /// The mean generation time: a number of the file's periods, or a duration [default: "3 weeks"]
    pub generation_mean: Option<String>,
    /// Its standard deviation [default: "1 week"]
    pub generation_sd: Option<String>,
    /// The periods in each window of Rt [default: 7 days, 3 weeks or 1 month]
    pub window: Option<u16>,
}

#[derive(Clone, Debug, Default)]
pub struct Criteria {
    /// Your own outbreak rules [default: scenarios/rules/klb.yaml, else the bundled ones]
    pub rules: Option<PathBuf>,
    /// Epidemic years to leave out of the endemic channel
    pub exclude_years: Vec<i16>,
}

/// Assumptions in a series' own periods.
#[derive(Clone, Copy, Debug, Serialize)]
pub struct Timing {
    pub generation: Generation,
    pub window: usize,
}

impl Assumptions {
    /// Bare numbers are in periods of `given`, and the result is in periods of `wanted`.
    pub fn timing(&self, given: Interval, wanted: Interval) -> Result<Timing> {
        let periods = |flag: &str, text: &Option<String>, default_days: f64| {
            let Some(text) = text else {
                return Ok(default_days / wanted.days());
            };
            let node = Node {
                place: Place::Flag(flag.to_owned()),
                value: Value::Text(text.clone()),
            };
            let number = FormulaReader {
                unit: TimeUnit::Day,
                warnings: Vec::new(),
            }
            .number(&node)?;
            let periods = if text.contains(char::is_alphabetic) {
                number / wanted.days()
            } else {
                number * (given.days() / wanted.days())
            };
            if (1e-3..=1e3).contains(&periods) {
                Ok(periods)
            } else {
                Err(node.place.error(
                    msg!("error.generation", value = periods),
                    msg!("hint.generation"),
                ))
            }
        };
        let [mean, sd] = Generation::DENGUE_DAYS;
        let generation = Generation {
            mean: periods("--generation-mean", &self.generation_mean, mean)?,
            sd: periods("--generation-sd", &self.generation_sd, sd)?,
        };
        let window = self.window.map(|window| {
            (f64::from(window) * given.days() / wanted.days())
                .round()
                .max(1.0) as usize
        });
        Ok(Timing {
            generation,
            window: window.unwrap_or([7, 3, 1, 1, 1][wanted as usize]),
        })
    }
}

#[derive(Clone, Debug)]
pub struct Estimates {
    pub take_off: Option<TakeOff>,
    pub phases: Vec<Growth>,
    pub recent: Option<Growth>,
    pub rt: Vec<Rt>,
    pub profile: Vec<Season>,
    pub periodogram: Vec<Cycle>,
}

impl Estimates {
    pub fn new(data: &Dataset, region: &Region, timing: Timing) -> Self {
        let (cases, interval) = (&region.cases, data.timeline.interval);
        Self {
            take_off: take_off(cases, interval),
            phases: growth::rising_phases(cases, interval),
            recent: growth::recent(cases, interval),
            rt: rt::estimate(cases, timing.generation, timing.window),
            profile: season::profile(&data.timeline, cases),
            periodogram: season::periodogram(cases),
        }
    }
}

/// The most urgent first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Status {
    Act,
    Watch,
    NoReport,
    /// There is nothing earlier to compare the count with.
    Unjudged,
    NoSignal,
}

/// A region in the file's last period.
#[derive(Clone, Debug)]
pub struct Standing {
    /// `None` is the sum of the regions.
    pub region: Option<usize>,
    pub status: Status,
    pub cases: Option<f64>,
    pub limit: Option<f64>,
    pub trend: Trend,
    pub rt: Option<Rt>,
    /// Over the last year of the file, or all of it if that is shorter: cases, cases per 100,000, and deaths per case.
    pub year_cases: f64,
    pub incidence: Option<f64>,
    pub fatality: Option<f64>,
}

#[derive(Debug)]
pub struct Situation {
    /// Daily counts have been added up to whole weeks, because a single day says nothing against a channel.
    pub data: Dataset,
    pub timing: Timing,
    pub rules: Vec<Rule>,
    pub assumptions: Assumptions,
    pub criteria: Criteria,
    pub whole: Standing,
    pub ranked: Vec<Standing>,
}

impl Situation {
    pub fn new(
        read: Dataset,
        assumptions: &Assumptions,
        criteria: &Criteria,
        progress: &Progress,
    ) -> Result<Self> {
        let given = read.timeline.interval;
        let data = read.in_weeks_if_daily();
        let whole = Standing {
            region: None,
            status: Status::NoReport,
            cases: None,
            limit: None,
            trend: Trend::Unclear,
            rt: None,
            year_cases: 0.0,
            incidence: None,
            fatality: None,
        };
        let (timing, rules) = (
            assumptions.timing(given, data.timeline.interval)?,
            rules::load(&rules::origin(criteria.rules.as_deref()))?,
        );
        let mut situation = Self {
            data,
            timing,
            rules,
            assumptions: assumptions.clone(),
            criteria: criteria.clone(),
            whole,
            ranked: Vec::new(),
        };
        situation.whole = situation.standing(None);
        let mut ranked: Vec<Standing> = (0..situation.data.regions.len())
            .into_par_iter()
            .map(|index| progress.check().map(|()| situation.standing(Some(index))))
            .collect::<Result<_>>()?;
        // Among regions that need action, the most cases beyond the usual come first.
        let weight = |standing: &Standing| {
            standing.cases.unwrap_or(0.0)
                - standing
                    .limit
                    .filter(|_| standing.status == Status::Act)
                    .unwrap_or(0.0)
        };
        ranked.sort_by(|a, b| {
            a.status
                .cmp(&b.status)
                .then(weight(b).total_cmp(&weight(a)))
        });
        situation.ranked = ranked;
        Ok(situation)
    }

    pub fn region(&self, region: Option<usize>) -> &Region {
        region.map_or(&self.data.sum, |index| &self.data.regions[index])
    }

    pub fn last(&self) -> usize {
        self.data.timeline.periods.len() - 1
    }

    pub fn watch(&self, region: Option<usize>) -> Watch<'_> {
        Watch {
            timeline: &self.data.timeline,
            region: self.region(region),
            rules: &self.rules,
            excluded_years: &self.criteria.exclude_years,
        }
    }

    /// The sum, if there are several regions, and then the ranked regions.
    pub fn standings(&self) -> Cow<'_, [Standing]> {
        if self.ranked.len() > 1 {
            Cow::Owned([std::slice::from_ref(&self.whole), &self.ranked].concat())
        } else {
            Cow::Borrowed(&self.ranked)
        }
    }

    /// The periods that incidence and fatality cover.
    pub fn last_year(&self) -> std::ops::Range<usize> {
        (self.last() + 1).saturating_sub(self.data.timeline.interval.per_year())..self.last() + 1
    }

    fn standing(&self, index: Option<usize>) -> Standing {
        let (watch, last, region, interval) = (
            self.watch(index),
            self.last(),
            self.region(index),
            self.data.timeline.interval,
        );
        let (cases, limit) = (
            region.cases[last],
            watch.baseline(last).channel.map(|channel| channel.limit),
        );
        let status = match watch.signals(last).first().map(|signal| signal.level) {
            _ if cases.is_none() => Status::NoReport,
            Some(Level::Act) => Status::Act,
            Some(Level::Watch) => Status::Watch,
            None if limit.is_none()
                && last
                    .checked_sub(1)
                    .and_then(|before| region.cases[before])
                    .is_none() =>
            {
                Status::Unjudged
            }
            None => Status::NoSignal,
        };
        let year_cases = region.cases[self.last_year()].iter().flatten().sum::<f64>() + 0.0;
        let pairs: Vec<(f64, f64)> = self
            .last_year()
            .filter_map(|at| (*region.deaths.get(at)?).zip(region.cases[at]))
            .collect();
        let (deaths, among) = pairs
            .iter()
            .fold((0.0, 0.0), |sum, pair| (sum.0 + pair.0, sum.1 + pair.1));
        let is_possible = self
            .data
            .regions
            .iter()
            .filter(|other| index.is_none() || std::ptr::eq(*other, region))
            .all(|part| {
                self.last_year().all(|at| {
                    part.deaths
                        .get(at)
                        .is_none_or(|deaths| *deaths <= part.cases[at])
                })
            });
        Standing {
            region: index,
            status,
            cases,
            limit,
            trend: growth::trend(growth::recent(&region.cases, interval)),
            rt: rt::estimate(&region.cases, self.timing.generation, self.timing.window)
                .pop()
                .filter(|rt| rt.at == last),
            year_cases,
            incidence: region
                .population
                .map(|population| 1e5 * year_cases / population),
            fatality: (among > 0.0 && is_possible).then_some(deaths / among),
        }
    }
}
