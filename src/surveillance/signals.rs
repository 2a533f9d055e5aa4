//! Which rules fire in a period, and on which numbers.
//!
//! A rule that needs a missing count stays silent.

use std::sync::Arc;

use super::{
    channel::{Baseline, baseline},
    excess::{Comparison, Excess, Strictness},
    expected::Expectations,
    growth::{self, FEWEST_POINTS, Trend},
    rules::{Level, Rule, Test, Urgency},
};
use crate::{
    base::stats::median,
    cases::{Interval, Region, Timeline},
};

/// A rule of thumb: a year has a mean only if this percentage of its periods have a count.
const KNOWN_PERCENT: usize = 90;

/// One period of one region, held against its baseline and all the rules.
#[derive(Clone, Debug)]
pub struct Judgement {
    /// The period's position on the timeline.
    pub at: usize,
    /// Its count.
    pub cases: Option<f64>,
    /// What the earlier years say of it.
    pub baseline: Baseline,
    /// Its count without an epidemic, if a rule asks for that and there are enough earlier years.
    pub expected: Option<f64>,
    /// The cases up to it against those expected, as the first such rule compares them.
    pub comparison: Option<Comparison>,
    /// The most urgent first, and within a level in the order of the rules.
    pub signals: Vec<Signal>,
}

impl Judgement {
    /// The level of the most urgent signal. `None` if no rule fired.
    pub fn level(&self) -> Option<Level> {
        self.signals.first().map(|signal| signal.level)
    }

    /// Whether earlier years say what is usual for the period.
    pub fn has_history(&self) -> bool {
        self.expected.is_some() || self.baseline.channel.is_some()
    }

    /// Whether the count is above the endemic limit, however small it is. `None` without either.
    pub fn is_above_limit(&self) -> Option<bool> {
        Some(self.cases? > self.baseline.limit()?)
    }
}

/// A rule that has fired.
#[derive(Clone, Debug)]
pub struct Signal {
    /// The rule.
    pub rule: Arc<Rule>,
    /// What it calls for in this period.
    pub level: Level,
    /// Why it fired.
    pub evidence: Evidence,
}

/// The numbers on which a test holds. They are cases, or for fatality deaths per case.
#[derive(Clone, Copy, Debug)]
pub struct Evidence {
    /// What was seen.
    pub observed: f64,
    /// What it was compared with.
    pub reference: f64,
    /// How many periods the test looked at.
    pub span: usize,
    /// The count from which it holds, for a test of an excess.
    pub threshold: Option<f64>,
}

impl Evidence {
    fn new(observed: f64, reference: f64, span: usize) -> Self {
        Self {
            observed,
            reference,
            span,
            threshold: None,
        }
    }

    /// The evidence of a comparison, if it shows an excess.
    fn of_excess(comparison: Comparison) -> Option<Self> {
        comparison.is_unusual().then_some(Self {
            threshold: Some(comparison.threshold),
            ..Self::new(comparison.observed, comparison.expected, comparison.span)
        })
    }

    /// Keeps the evidence if what was seen is at least `factor` times the reference.
    fn if_at_least(self, factor: f64) -> Option<Self> {
        (self.observed >= factor * self.reference).then_some(self)
    }
}

/// One region under a set of rules.
pub struct Watch<'a> {
    /// The periods of the region's counts.
    pub timeline: &'a Timeline,
    /// The counts.
    pub region: &'a Region,
    /// How many of them are fully reported.
    pub finished: usize,
    /// The rules, in the order of their file.
    rules: &'a [Arc<Rule>],
    /// Epidemic years, which the endemic channel and the expected counts leave out.
    excluded_years: &'a [i16],
    expectations: Expectations<'a>,
}

impl<'a> Watch<'a> {
    pub fn new(
        timeline: &'a Timeline,
        region: &'a Region,
        finished: usize,
        rules: &'a [Arc<Rule>],
        excluded_years: &'a [i16],
    ) -> Self {
        Self {
            timeline,
            region,
            finished,
            // More patients without a place are no outbreak anywhere. They count in the sum.
            rules: if region.is_unknown() { &[] } else { rules },
            excluded_years,
            expectations: Expectations::new(timeline, &region.cases, excluded_years),
        }
    }

    /// A period's count without an epidemic, if a rule asks for that and there are enough years.
    pub fn expected(&self, at: usize) -> Option<f64> {
        let is_asked = self
            .rules
            .iter()
            .any(|rule| matches!(rule.test, Test::AboveExpected(_)));
        is_asked.then(|| self.expectations.mean(at)).flatten()
    }

    /// What the earlier years say of a period, which may lie past the end.
    pub fn baseline(&self, at: usize) -> Baseline {
        baseline(self.timeline, &self.region.cases, at, self.excluded_years)
    }

    /// Applies every rule to a period. In an unfinished one, only a signal to act counts, and only
    /// one that further reports cannot undo.
    pub fn judge(&self, at: usize) -> Judgement {
        let baseline = self.baseline(at);

        let mut signals = Vec::new();
        for rule in self.rules {
            if let Some(evidence) = self.apply(rule, at, baseline) {
                signals.push(Signal {
                    rule: Arc::clone(rule),
                    level: self.level(rule.urgency, at, baseline),
                    evidence,
                });
            }
        }
        signals.sort_by_key(|signal| signal.level);
        if at >= self.finished {
            signals.retain(|signal| {
                signal.level == Level::Act && !matches!(signal.rule.test, Test::Fatality { .. })
            });
        }

        let comparison = self.rules.iter().find_map(|rule| match rule.test {
            Test::AboveExpected(strictness) => self.over_season(strictness, rule.min_cases, at),
            _ => None,
        });
        Judgement {
            at,
            cases: self.region.cases[at],
            baseline,
            expected: self.expected(at),
            comparison,
            signals,
        }
    }

    /// The level of a rule's signal in a period with this baseline.
    fn level(&self, urgency: Urgency, at: usize, baseline: Baseline) -> Level {
        let is_urgent = match urgency {
            Urgency::Watch => false,
            Urgency::Act => true,
            Urgency::ActWithoutChannel => baseline.channel.is_none(),
            Urgency::ActWithoutHistory => self.expectations.curve_for(at).is_none(),
        };
        if is_urgent { Level::Act } else { Level::Watch }
    }

    /// The evidence, if the rule fires.
    fn apply(&self, rule: &Rule, at: usize, baseline: Baseline) -> Option<Evidence> {
        let cases = self.region.cases[at]?;
        let min_cases = rule.min_cases;

        match rule.test {
            // These add up several periods, and the minimum applies to the sum.
            Test::AboveExpected(strictness) => {
                Evidence::of_excess(self.over_season(strictness, min_cases, at)?)
            }
            Test::AboveRecent(strictness) => {
                Evidence::of_excess(self.excess(strictness, min_cases).over_recent(at)?)
            }
            Test::TimesLastYear { factor } => self.last_month(at, min_cases)?.if_at_least(factor),
            Test::YearOnYear { factor } => self.ending_year(at, min_cases)?.if_at_least(factor),

            // For the others it applies to the period's own count.
            _ if cases < min_cases => None,
            Test::SustainedGrowth { days, factor } => self.sustained_growth(at, days, factor),
            Test::AboveChannel => above_channel(cases, baseline),
            Test::AfterNone { days } => self.after_none(at, days),
            Test::Rising { periods } => self.rising(at, periods),
            Test::TimesPrevious { factor } => self.against_previous(at)?.if_at_least(factor),
            Test::Fatality { factor, min_deaths } => {
                self.fatality(at, min_deaths)?.if_at_least(factor)
            }
        }
    }

    fn excess(&self, strictness: Strictness, fewest_cases: f64) -> Excess<'_> {
        Excess {
            timeline: self.timeline,
            cases: &self.region.cases,
            strictness,
            fewest_cases,
        }
    }

    fn over_season(&self, strictness: Strictness, min_cases: f64, at: usize) -> Option<Comparison> {
        let curve = self.expectations.curve_for(at)?;
        self.excess(strictness, min_cases).over_season(curve, at)
    }

    /// The period's count against that of `days` before, if cases have clearly grown by the factor
    /// since, did so before the last period too, and are not only back at their earlier level.
    fn sustained_growth(&self, at: usize, days: f64, factor: f64) -> Option<Evidence> {
        let cases = &self.region.cases[..=at];
        let interval = self.timeline.interval;
        let span = self.periods_in(days).max(FEWEST_POINTS).min(cases.len());
        let first = cases.len() - span;

        let evidence = Evidence::new(cases[at]?, cases[first]?, span);
        let earlier = median(
            cases[first.saturating_sub(span)..=first]
                .iter()
                .flatten()
                .copied(),
        );
        if evidence.observed < factor.sqrt() * earlier.max(evidence.reference) {
            return None;
        }

        let growth = growth::over_last(cases, interval, span)?;
        let is_fast = growth.rate.value * (span - 1) as f64 >= factor.ln();
        let midway = median(cases[first + 1..at].iter().flatten().copied());
        let is_sustained = midway >= factor.powf(0.25) * earlier;
        (is_fast && is_sustained && growth.trend() == Trend::Growing).then_some(evidence)
    }

    /// The cases of the month up to `at`, against the mean for as long a time in the year before.
    fn last_month(&self, at: usize, min_cases: f64) -> Option<Evidence> {
        if self.timeline.interval > Interval::Month {
            return None;
        }

        let span = self.periods_in(Interval::Month.days());
        let observed = self.total(at, span).filter(|total| *total >= min_cases)?;
        let usual = self.mean_of_year(self.timeline.periods[at].year - 1)?;
        Some(Evidence::new(observed, span as f64 * usual, span))
    }

    /// The cases of the year up to `at`, against those of the year before. Only the last period of
    /// a calendar year, or the last that is finished, is tested.
    fn ending_year(&self, at: usize, min_cases: f64) -> Option<Evidence> {
        let periods = &self.timeline.periods;
        let year = periods[at].year;
        let ends_year =
            periods.get(at + 1).is_none_or(|next| next.year > year) || at + 1 == self.finished;
        if self.timeline.interval == Interval::Year || !ends_year {
            return None;
        }

        let span = self.timeline.interval.per_year();
        Some(Evidence::new(
            self.total(at, span).filter(|total| *total >= min_cases)?,
            self.total(at.checked_sub(span)?, span)?,
            span,
        ))
    }

    /// The period's count, if the `days` before it had no case.
    fn after_none(&self, at: usize, days: f64) -> Option<Evidence> {
        let before = at.checked_sub(1)?;
        let span = self.periods_in(days);

        // The period before settles most counts, and spares adding up the rest.
        if self.region.cases[before]? != 0.0 || self.total(before, span)? != 0.0 {
            return None;
        }
        Some(Evidence::new(self.region.cases[at]?, 0.0, span))
    }

    /// The period's count against that `span` periods earlier, if each step between was a rise.
    fn rising(&self, at: usize, span: usize) -> Option<Evidence> {
        let run = &self.region.cases[at.checked_sub(span)?..=at];
        for step in run.windows(2) {
            if step[1]? <= step[0]? {
                return None;
            }
        }

        Some(Evidence::new(run[span]?, run[0]?, span))
    }

    /// The period's count against the one before.
    fn against_previous(&self, at: usize) -> Option<Evidence> {
        Some(Evidence::new(
            self.region.cases[at]?,
            self.region.cases[at.checked_sub(1)?]?,
            1,
        ))
    }

    /// The period's deaths per case against those of the one before, if it has enough deaths.
    fn fatality(&self, at: usize, min_deaths: f64) -> Option<Evidence> {
        if self.deaths(at)? < min_deaths {
            return None;
        }
        Some(Evidence::new(
            self.deaths_per_case(at)?,
            self.deaths_per_case(at.checked_sub(1)?)?,
            1,
        ))
    }

    /// `None` if they are missing, or the file has no deaths.
    fn deaths(&self, at: usize) -> Option<f64> {
        *self.region.deaths.get(at)?
    }

    /// `None` without cases, or with more deaths than cases.
    fn deaths_per_case(&self, at: usize) -> Option<f64> {
        let deaths = self.deaths(at)?;
        let cases = self.region.cases[at]?;
        (cases > 0.0 && deaths <= cases).then(|| deaths / cases)
    }

    /// The nearest whole number of periods, and at least one.
    fn periods_in(&self, days: f64) -> usize {
        self.timeline.interval.periods_in(days)
    }

    /// The cases of the `span` periods that end with `at`, if all are known.
    fn total(&self, at: usize, span: usize) -> Option<f64> {
        let first = (at + 1).checked_sub(span)?;
        self.region.cases[first..=at].iter().copied().sum()
    }

    /// The mean for one period of a calendar year of which most is known.
    fn mean_of_year(&self, year: i16) -> Option<f64> {
        let periods = &self.timeline.periods;
        let start = periods.partition_point(|period| period.year < year);
        let end = periods.partition_point(|period| period.year <= year);

        let mut sum = 0.0;
        let mut known = 0;
        for count in self.region.cases[start..end].iter().flatten() {
            sum += count;
            known += 1;
        }

        let is_mostly_known = 100 * known >= KNOWN_PERCENT * self.timeline.interval.per_year();
        is_mostly_known.then(|| sum / known as f64)
    }
}

/// A count against the channel's limit, if it is above it.
fn above_channel(cases: f64, baseline: Baseline) -> Option<Evidence> {
    let limit = baseline.limit()?;
    (cases > limit).then_some(Evidence::new(cases, limit, 1))
}
