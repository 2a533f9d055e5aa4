//! Which of a file's last periods are unfinished. Signals, trends, Rt, forecasts and fits all
//! follow what is decided here.

use std::ops::Range;

use crate::{
    cases::{Counts, Dataset, Interval, Region},
    surveillance::{nowcast::Nowcasts, partial::fully_reported},
};

/// A week of a list is finished once this share of its reports has usually come.
const ENOUGH_REPORTS: f64 = 0.9;

/// Why periods are unfinished.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cause {
    /// They had not ended when the file was exported.
    NotEnded,
    /// The list's delays show that many of their reports are still to come.
    Delayed,
    /// Their counts drop as only missing reports make them.
    LooksPartial,
}

/// How a series ends.
#[derive(Clone, Debug)]
pub struct Ending {
    /// The positions of the unfinished periods, which reach to the end of the timeline.
    pub unfinished: Range<usize>,
    /// Why the first of them is unfinished. `None` if there are none.
    pub cause: Option<Cause>,
}

impl Ending {
    /// The ending of a file as a whole.
    pub fn of(data: &Dataset) -> Self {
        let timeline = &data.timeline;
        let length = timeline.periods.len();
        let mut ending = Self {
            unfinished: length..length,
            cause: None,
        };

        let open = (0..length)
            .rev()
            .take_while(|&at| timeline.last_day(at) > data.as_of);
        ending.cut_to(length - open.count(), Cause::NotEnded);

        if timeline.interval == Interval::Day {
            ending.follow_weeks(data);
        } else if let Some(nowcasts) = nowcasts(data) {
            let short = nowcasts
                .weeks
                .iter()
                .find(|week| week.share < ENOUGH_REPORTS);
            ending.cut_to(short.map_or(length, |week| week.at), Cause::Delayed);
        } else {
            let counts = comparable_sum(data, ending.finished());
            ending.cut_to(
                fully_reported(timeline, &counts, ending.finished()),
                Cause::LooksPartial,
            );
        }
        ending
    }

    /// The ending of one of the file's regions, whose own reports may be late too.
    pub fn of_region(&self, data: &Dataset, region: &Region) -> Self {
        let mut own = self.clone();
        if data.regions.len() > 1 {
            own.cut_to(
                fully_reported(&data.timeline, &region.cases, self.finished()),
                Cause::LooksPartial,
            );
        }
        own
    }

    /// How many periods are finished.
    pub fn finished(&self) -> usize {
        self.unfinished.start
    }

    /// The period that a verdict is for: the last finished one, or the first if none is.
    pub fn judged(&self) -> usize {
        self.finished().saturating_sub(1)
    }

    /// A region's finished counts.
    pub fn counts<'a>(&self, region: &'a Region) -> &'a [Option<f64>] {
        &region.cases[..self.finished()]
    }

    fn cut_to(&mut self, finished: usize, cause: Cause) {
        if finished < self.unfinished.start {
            self.unfinished.start = finished;
            self.cause = Some(cause);
        }
    }

    /// Days are too uneven to show missing reports, so they are unfinished if their week lacks some.
    fn follow_weeks(&mut self, daily: &Dataset) {
        let weekly = daily.clone().in_weeks_if_daily();
        if weekly.timeline.interval == Interval::Day {
            return;
        }

        let of_weeks = Self::of(&weekly);
        if let Some(cause) = of_weeks.cause.filter(|cause| *cause != Cause::NotEnded) {
            let first = weekly.timeline.period(of_weeks.finished()).start;
            let days = &daily.timeline.periods;
            self.cut_to(days.partition_point(|day| day.start < first), cause);
        }
    }
}

/// The nowcasts of a weekly list that has enough dates of report.
pub fn nowcasts(data: &Dataset) -> Option<Nowcasts> {
    let people = data
        .sum
        .people
        .as_ref()
        .filter(|_| data.timeline.interval == Interval::Week)?;
    Nowcasts::new(
        &data.timeline,
        &data.sum.cases,
        &people.reports,
        data.end_of_reports?,
    )
}

/// The sum of the regions that have reported for the last of the first `end` periods, so that one
/// which has not is no drop.
fn comparable_sum(data: &Dataset, end: usize) -> Counts {
    let has_reported = |region: &&Region| end > 0 && region.cases[end - 1].is_some();
    let reporting: Vec<&Region> = data.regions.iter().filter(has_reported).collect();
    if reporting.len() == data.regions.len() {
        return data.sum.cases.clone();
    }

    let sum = |at: usize| {
        reporting
            .iter()
            .filter_map(|region| region.cases[at])
            .reduce(|a, b| a + b)
    };
    (0..data.sum.cases.len()).map(sum).collect()
}
