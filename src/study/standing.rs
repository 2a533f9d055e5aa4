//! Where one region stands in its last finished period.

use std::{cmp::Ordering, ops::Range};

use serde::Serialize;

use super::{assumptions::Timing, ending::Ending};
use crate::{
    cases::{Region, Timeline},
    surveillance::{
        direction::Direction,
        excess::Comparison,
        growth,
        rt::{self, Rt},
        rules::Level,
        signals::{Judgement, Watch},
    },
};

/// Incidence is stated per this many people.
pub(super) const INCIDENCE_BASE: f64 = 100_000.0;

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

        let is_comparable = judgement.has_history() || previous_cases.is_some();
        match judgement.level() {
            Some(Level::Act) => Self::Act,
            Some(Level::Watch) => Self::Watch,
            None if is_comparable => Self::NoSignal,
            None => Self::Unjudged,
        }
    }
}

/// How high a region's cases are.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Height {
    /// High enough to act on.
    High,
    /// Well above what is expected, but below the threshold.
    Raised,
    /// Near what is expected, or below it.
    Ordinary,
    /// Nothing is expected to hold them against.
    Unknown,
}

/// A region in its last finished period, or in a later one that already calls for action.
#[derive(Clone, Debug)]
pub struct Standing {
    /// The region's position in the file. `None` is the sum of the regions.
    pub region: Option<usize>,
    /// What the period's count calls for.
    pub status: Status,
    /// The baseline and the signals on which the status rests.
    pub judgement: Judgement,
    /// Which of its last periods are unfinished.
    pub ending: Ending,
    /// The period's count.
    pub cases: Option<f64>,
    /// The count of the period before.
    pub previous_cases: Option<f64>,
    /// The limit of the endemic channel, where there is one.
    pub limit: Option<f64>,
    /// The direction of the last few finished counts.
    pub direction: Direction,
    /// Rt in the last finished period.
    pub rt: Option<Rt>,
    /// The cases of the file's last year, or of all of it if that is shorter.
    pub year_cases: f64,
    /// Those cases per 100,000 people, where the population and any of them are known.
    pub incidence: Option<f64>,
    /// Deaths per case over the same time, where the deaths are known and possible.
    pub fatality: Option<f64>,
}

impl Standing {
    /// Judges the series of `watch`, which is made up of the regions in `parts`.
    pub(super) fn new(
        region: Option<usize>,
        watch: &Watch<'_>,
        ending: Ending,
        parts: &[Region],
        timing: Timing,
    ) -> Self {
        let cases = &watch.region.cases;
        let judgement = deciding_judgement(watch, &ending);
        let previous_cases = judgement.at.checked_sub(1).and_then(|before| cases[before]);

        let finished = ending.counts(watch.region);
        let interval = watch.timeline.interval;
        let rt = rt::current(
            &rt::estimate(finished, timing.generation, timing.window),
            finished,
        );
        let direction = Direction::of(finished, interval, growth::recent(finished, interval), rt);

        let can_be_judged =
            !watch.region.is_unknown() && (ending.finished() > 0 || judgement.level().is_some());
        let status = if can_be_judged {
            Status::of(&judgement, previous_cases)
        } else {
            Status::Unjudged
        };

        // Adding zero turns the -0.0 of an empty sum into 0.0.
        let year = last_year(watch.timeline);
        let year_cases = cases[year.clone()].iter().flatten().sum::<f64>() + 0.0;
        let has_year = cases[year.clone()].iter().any(Option::is_some);
        let population = watch.region.population.filter(|_| has_year);
        let is_possible = parts.iter().all(|part| has_possible_deaths(part, &year));

        Self {
            region,
            status,
            ending,
            cases: judgement.cases,
            previous_cases,
            limit: judgement.baseline.limit(),
            judgement,
            direction,
            rt,
            year_cases,
            incidence: population.map(|people| INCIDENCE_BASE * year_cases / people),
            fatality: fatality(watch.region, &year).filter(|_| is_possible),
        }
    }

    pub fn height(&self) -> Height {
        let is_raised = |found: Comparison| {
            let is_halfway = 2.0 * found.observed >= found.expected + found.threshold;
            is_halfway
                || (self.judgement.is_above_limit() == Some(true)
                    && found.observed > found.expected)
        };

        match self.judgement.comparison {
            _ if self.status == Status::Act => Height::High,
            Some(found) if is_raised(found) => Height::Raised,
            Some(_) => Height::Ordinary,
            None => Height::Unknown,
        }
    }

    /// Whether the status is that of an unfinished period, whose count is alarming as it is.
    pub fn is_early_alarm(&self) -> bool {
        self.status == Status::Act && self.ending.unfinished.contains(&self.judgement.at)
    }

    /// The order of the ranking: by status, and then the heavier burden first.
    pub(super) fn by_urgency(&self, other: &Self) -> Ordering {
        let by_burden = other.burden().total_cmp(&self.burden());
        self.status.cmp(&other.status).then(by_burden)
    }

    /// The same where populations are known: the higher incidence first, and the unknown last.
    pub(super) fn by_incidence(&self, other: &Self) -> Ordering {
        let incidence = |own: &Self| own.incidence.unwrap_or(-1.0);
        let by_incidence = incidence(other).total_cmp(&incidence(self));
        let by_status = self.status.cmp(&other.status);
        by_status.then(by_incidence).then(self.by_urgency(other))
    }

    /// The cases that decide the rank within a status. Among regions that need action, only those
    /// beyond the expected ones, or else beyond the limit, count.
    fn burden(&self) -> f64 {
        let cases = self.cases.unwrap_or(0.0);
        if self.status != Status::Act {
            return cases;
        }
        cases - self.judgement.expected.or(self.limit).unwrap_or(0.0)
    }
}

/// The judgement of the last finished period, unless only a later one calls for action.
fn deciding_judgement(watch: &Watch<'_>, ending: &Ending) -> Judgement {
    let finished = watch.judge(ending.judged());
    if finished.level() == Some(Level::Act) {
        return finished;
    }

    let mut later = ending.unfinished.clone().map(|at| watch.judge(at));
    later
        .find(|judgement| judgement.level().is_some())
        .unwrap_or(finished)
}

/// The periods of the timeline's last year, or all of them if it is shorter.
pub(super) fn last_year(timeline: &Timeline) -> Range<usize> {
    let end = timeline.periods.len();
    end.saturating_sub(timeline.interval.per_year())..end
}

/// Deaths per case, over those of the periods in which both are known.
pub(super) fn fatality(region: &Region, periods: &Range<usize>) -> Option<f64> {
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
pub(super) fn has_possible_deaths(region: &Region, periods: &Range<usize>) -> bool {
    periods.clone().all(|at| match region.deaths.get(at) {
        Some(Some(deaths)) => region.cases[at].is_some_and(|cases| *deaths <= cases),
        _ => true,
    })
}
