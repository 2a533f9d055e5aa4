//! Where one region stands in a case file's last period.

use std::{cmp::Ordering, ops::Range};

use serde::Serialize;

use super::assumptions::Timing;
use crate::{
    cases::{Region, Timeline},
    surveillance::{
        growth::{self, Trend},
        rt::{self, Rt},
        rules::{Level, Test},
        signals::{Judgement, Watch},
    },
};

/// Incidence is stated per this many people.
const INCIDENCE_BASE: f64 = 100_000.0;

/// What a region's latest count calls for. The most urgent sorts first.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Status {
    /// A rule that calls for action has fired.
    Act,
    /// Only rules that call for watching have fired.
    Watch,
    /// The count is missing.
    NoReport,
    /// There is nothing earlier to compare the count with.
    Unjudged,
    /// The count was compared with earlier ones, and no rule fired.
    NoSignal,
}

impl Status {
    /// The status of a period, given the count of the one before.
    fn of(judgement: &Judgement, previous_cases: Option<f64>) -> Self {
        if judgement.cases.is_none() {
            return Self::NoReport;
        }

        let is_comparable = judgement.baseline.channel.is_some() || previous_cases.is_some();
        match judgement.level() {
            Some(Level::Act) => Self::Act,
            Some(Level::Watch) => Self::Watch,
            None if is_comparable => Self::NoSignal,
            None => Self::Unjudged,
        }
    }
}

/// A region in the file's last period.
#[derive(Clone, Debug)]
pub struct Standing {
    /// The region's position in the file. `None` is the sum of the regions.
    pub region: Option<usize>,
    /// What the period's count calls for.
    pub status: Status,
    /// The baseline and the signals on which the status rests.
    pub judgement: Judgement,
    /// The period's count.
    pub cases: Option<f64>,
    /// The count of the period before.
    pub previous_cases: Option<f64>,
    /// The limit of the endemic channel, where there is one.
    pub limit: Option<f64>,
    /// The direction of the last few counts.
    pub trend: Trend,
    /// Rt in the period.
    pub rt: Option<Rt>,
    /// The cases of the file's last year, or of all of it if that is shorter.
    pub year_cases: f64,
    /// Those cases per 100,000 people, where the population is known.
    pub incidence: Option<f64>,
    /// Deaths per case over the same time, where the deaths are known and possible.
    pub fatality: Option<f64>,
}

impl Standing {
    /// Judges the series of `watch`, which is made up of the regions in `parts`.
    pub(super) fn new(
        region: Option<usize>,
        watch: &Watch<'_>,
        parts: &[Region],
        timing: Timing,
    ) -> Self {
        let cases = &watch.region.cases;
        let last = watch.timeline.periods.len() - 1;
        let judgement = watch.judge(last);
        let previous_cases = last.checked_sub(1).and_then(|before| cases[before]);

        let recent = growth::recent(cases, watch.timeline.interval);
        let rt = rt::estimate(cases, timing.generation, timing.window);

        // Adding zero turns the -0.0 of an empty sum into 0.0.
        let year = last_year(watch.timeline);
        let year_cases = cases[year.clone()].iter().flatten().sum::<f64>() + 0.0;
        let population = watch.region.population;
        let is_possible = parts.iter().all(|part| has_possible_deaths(part, &year));

        Self {
            region,
            status: if watch.region.is_unknown() {
                Status::Unjudged
            } else {
                Status::of(&judgement, previous_cases)
            },
            cases: judgement.cases,
            previous_cases,
            limit: judgement.baseline.limit(),
            judgement,
            trend: Trend::of(recent),
            rt: rt::current(&rt, cases),
            year_cases,
            incidence: population.map(|people| INCIDENCE_BASE * year_cases / people),
            fatality: fatality(watch.region, &year).filter(|_| is_possible),
        }
    }

    /// Whether a rule has fired because the count is above the endemic channel.
    pub fn has_channel_signal(&self) -> bool {
        let signals = &self.judgement.signals;
        signals
            .iter()
            .any(|signal| signal.rule.test == Test::AboveChannel)
    }

    /// The order of the ranking: by status, and then the heavier burden first.
    pub(super) fn by_urgency(&self, other: &Self) -> Ordering {
        let by_burden = other.burden().total_cmp(&self.burden());
        self.status.cmp(&other.status).then(by_burden)
    }

    /// The cases that decide the rank within a status. Among regions that need action, only those
    /// beyond the limit count.
    fn burden(&self) -> f64 {
        let cases = self.cases.unwrap_or(0.0);
        match self.limit {
            Some(limit) if self.status == Status::Act => cases - limit,
            _ => cases,
        }
    }
}

/// The periods of the timeline's last year, or all of them if it is shorter.
pub(super) fn last_year(timeline: &Timeline) -> Range<usize> {
    let end = timeline.periods.len();
    end.saturating_sub(timeline.interval.per_year())..end
}

/// Deaths per case, over those of the periods in which both are known.
fn fatality(region: &Region, periods: &Range<usize>) -> Option<f64> {
    let mut all_deaths = 0.0;
    let mut all_cases = 0.0;
    for at in periods.clone() {
        if let Some(Some(deaths)) = region.deaths.get(at)
            && let Some(cases) = region.cases[at]
        {
            all_deaths += deaths;
            all_cases += cases;
        }
    }
    (all_cases > 0.0).then(|| all_deaths / all_cases)
}

/// Whether every count of deaths in these periods comes with at least as many cases.
fn has_possible_deaths(region: &Region, periods: &Range<usize>) -> bool {
    periods.clone().all(|at| match region.deaths.get(at) {
        Some(Some(deaths)) => region.cases[at].is_some_and(|cases| *deaths <= cases),
        _ => true,
    })
}
