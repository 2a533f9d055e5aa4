//! A scenario's case data, and how far the model is from it.

use super::{Assumptions, ChannelSeries, Criteria, Estimates, Situation};
use crate::{
    base::{bounds::Bounds, diagnostic::Result, progress::Progress},
    cases::{Dataset, Interval},
    scenario::{Clock, DataSource},
    simulate::{Method, Run},
};

/// A model within this factor of the reported cases is not called far from them.
const NEAR_FACTOR: f64 = 2.0;

/// A smaller total counts as this much in a ratio, so that none against none gives 1.
const HALF_A_CASE: f64 = 0.5;

/// An edge of a period may miss an end of the run by this much and still count as reached, since
/// dates are turned into model time with rounding.
const EDGE_ROUNDING: f64 = 1e-9;

/// A scenario's case data, with the model's cases in the same periods.
#[derive(Debug)]
pub struct Observed {
    /// The data, judged under the default assumptions.
    pub situation: Situation,
    /// The model's reported cases in each period of the data that the run covers.
    pub modelled: Vec<Option<f64>>,
    /// `None` when the model counts no cases, or the data has no count.
    pub gap: Option<Gap>,
}

/// The model's cases against the reported ones.
#[derive(Clone, Copy, Debug)]
pub struct Gap {
    pub footing: Footing,
    /// The first and the last period of the data that is compared.
    pub periods: Bounds<usize>,
    /// The share of the model's cases that is taken to be reported, and that `modelled` counts.
    pub reporting: f64,
    /// The data's cases in those periods.
    pub reported: f64,
    /// The model's reported cases, over the time that the footing names.
    pub modelled: f64,
    /// Model over data, for equal lengths of time.
    pub ratio: f64,
}

/// What is set against what.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Footing {
    /// The periods that both the run and the data cover.
    SamePeriods,
    /// They share no period, so the whole run is set against the nearest year of data.
    NearestYear,
}

impl Gap {
    /// Whether the model's numbers are too far from the data to plan on.
    pub fn is_far(self) -> bool {
        !(1.0 / NEAR_FACTOR..=NEAR_FACTOR).contains(&self.ratio)
    }
}

impl Observed {
    /// Reads the case data, and solves the run once more to count its cases period by period.
    pub fn new(run: &Run<'_>, source: &DataSource, progress: &Progress) -> Result<Self> {
        let situation = Situation::new(
            source.read(progress)?,
            &Assumptions::default(),
            &Criteria::default(),
            progress,
        )?;

        let data = &situation.data;
        if run.model().cases.is_none() {
            return Ok(Self {
                modelled: vec![None; data.sum.cases.len()],
                gap: None,
                situation,
            });
        }

        let modelled = Modelled::new(run, data, progress)?;
        Ok(Self {
            gap: modelled.gap(run, data, situation.ending.counts(&data.sum)),
            modelled: modelled.by_period,
            situation,
        })
    }
}

/// What the case data says on its own, for the sum of its regions.
#[derive(Debug)]
pub struct Background {
    /// The endemic channel over the whole timeline.
    pub channel: ChannelSeries,
    /// Growth, Rt and the seasons.
    pub estimates: Estimates,
}

impl Background {
    pub(super) fn new(situation: &Situation) -> Self {
        Self {
            channel: ChannelSeries::new(situation, None),
            estimates: Estimates::of(situation, None),
        }
    }
}

/// The cases of a run that would have been reported.
struct Modelled {
    /// In each period of the data. `None` where the run does not cover the period.
    by_period: Vec<Option<f64>>,
    /// From the start of the run to its end.
    whole_run: f64,
    /// The share of all cases that these are.
    reporting: f64,
    /// Whether the run starts before the data does.
    precedes_data: bool,
}

impl Modelled {
    fn new(run: &Run<'_>, data: &Dataset, progress: &Progress) -> Result<Self> {
        let edges = edges(&run.scenario.clock, data).unwrap_or_default();
        let reached = within(&edges, run.end);

        let times = reached.iter().map(|&at| edges[at].clamp(0.0, run.end));
        let trajectory = run.trajectory(Method::ACCURATE, times.collect(), progress)?;
        let reporting = run.scenario.reporting(&run.rates)?;

        // A period's cases are what the running total gains between its two edges.
        let mut by_period = vec![None; data.sum.cases.len()];
        let totals = trajectory.cumulative_cases();
        for (&period, pair) in reached.iter().zip(totals.windows(2)) {
            by_period[period] = Some(reporting * (pair[1] - pair[0]));
        }

        Ok(Self {
            by_period,
            whole_run: reporting * trajectory.outcome.cases.unwrap_or(0.0),
            reporting,
            precedes_data: edges.first().is_some_and(|&first| first > 0.0),
        })
    }

    /// Compares with the finished counts, on the best footing that there is.
    fn gap(&self, run: &Run<'_>, data: &Dataset, finished: &[Option<f64>]) -> Option<Gap> {
        self.gap_in_same_periods(finished)
            .or_else(|| self.gap_to_nearest_year(run, data.timeline.interval, finished))
    }

    /// `None` if no period has both a count and the model's cases.
    fn gap_in_same_periods(&self, cases: &[Option<f64>]) -> Option<Gap> {
        let shared: Vec<usize> = counted_periods(cases)
            .filter(|&at| self.by_period[at].is_some())
            .collect();

        let reported = total(cases, &shared);
        let modelled = total(&self.by_period, &shared);

        Some(Gap {
            footing: Footing::SamePeriods,
            periods: extent(&shared)?,
            reporting: self.reporting,
            reported,
            modelled,
            ratio: ratio(modelled, reported),
        })
    }

    /// `None` if the data has no count at all.
    fn gap_to_nearest_year(
        &self,
        run: &Run<'_>,
        interval: Interval,
        cases: &[Option<f64>],
    ) -> Option<Gap> {
        let counted = counted_periods(cases);
        let year: Vec<usize> = if self.precedes_data {
            counted.take(interval.per_year()).collect()
        } else {
            counted.rev().take(interval.per_year()).collect()
        };

        // The ratio scales the run to the length of the data.
        let data_days = year.len() as f64 * interval.days();
        let run_days = run.end * run.scenario.clock.unit.days();
        let stretch = data_days / run_days;

        let reported = total(cases, &year);
        Some(Gap {
            footing: Footing::NearestYear,
            periods: extent(&year)?,
            reporting: self.reporting,
            reported,
            modelled: self.whole_run,
            ratio: ratio(self.whole_run * stretch, reported),
        })
    }
}

/// The model's time at the start of each period, and at the end of the last. `None` without a
/// calendar.
pub fn edges(clock: &Clock, data: &Dataset) -> Option<Vec<f64>> {
    (0..=data.timeline.periods.len())
        .map(|at| clock.time_of(data.timeline.period(at).start))
        .collect()
}

/// The positions of the edges that a run to `end` reaches.
pub fn within(edges: &[f64], end: f64) -> Vec<usize> {
    let run = Bounds::new(-EDGE_ROUNDING, end * (1.0 + EDGE_ROUNDING));
    (0..edges.len())
        .filter(|&at| run.contains(edges[at]))
        .collect()
}

/// The periods for which the data has a count.
fn counted_periods(cases: &[Option<f64>]) -> impl DoubleEndedIterator<Item = usize> {
    (0..cases.len()).filter(|&at| cases[at].is_some())
}

/// The first and the last of these periods, if there are any.
fn extent(periods: &[usize]) -> Option<Bounds<usize>> {
    let first = periods.iter().min()?;
    let last = periods.iter().max()?;
    Some(Bounds::new(*first, *last))
}

/// The sum of the counts in these periods.
fn total(counts: &[Option<f64>], periods: &[usize]) -> f64 {
    periods.iter().filter_map(|&at| counts[at]).sum()
}

/// Model over data, also where either is zero.
fn ratio(modelled: f64, reported: f64) -> f64 {
    modelled.max(HALF_A_CASE) / reported.max(HALF_A_CASE)
}
