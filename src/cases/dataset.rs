//! What reading gives: the counts of every region on one timeline.

use super::{Account, Counts, Interval, Options, Region, Timeline, Weeks, time::Moment};
use crate::base::{diagnostic::Location, files::Origin, text::msg};

const DAYS_IN_WEEK: usize = 7;

/// A daily file with fewer whole weeks than this stays daily.
const FEWEST_WEEKS: usize = 3;

/// The counts of one or more case files.
#[derive(Clone, Debug)]
pub struct Dataset {
    /// The files that were read.
    pub files: Vec<Origin>,
    /// SHA-256 of the files, one after the other.
    pub hash: String,
    /// The options with which they were read.
    pub options: Options,
    /// The periods, from the first that has a count to the last.
    pub timeline: Timeline,
    /// The regions, in the order in which the files first name them.
    pub regions: Vec<Region>,
    /// All regions together. A period that lacks more than a small part of them is missing.
    pub sum: Region,
    /// What was decided while reading, and what to doubt.
    pub account: Account,
}

impl Dataset {
    /// The first file's name, without its extension.
    pub fn name(&self) -> String {
        self.files.first().map(Origin::stem).unwrap_or_default()
    }

    /// Whether the files list patients, one to a row.
    pub fn is_line_list(&self) -> bool {
        self.sum.people.is_some()
    }

    /// The cases of all regions and periods.
    pub fn total(&self) -> f64 {
        self.regions.iter().map(Region::total).sum()
    }

    /// The deaths of all regions and periods, if the files have deaths.
    pub fn total_deaths(&self) -> Option<f64> {
        if self.sum.deaths.is_empty() {
            return None;
        }

        let deaths = self.regions.iter().flat_map(|region| &region.deaths);
        Some(deaths.flatten().sum())
    }

    /// The positions of the periods for which no region has a count.
    pub fn missing(&self) -> Vec<usize> {
        let is_missing = |at: usize| self.regions.iter().all(|region| region.cases[at].is_none());
        (0..self.timeline.periods.len())
            .filter(|&at| is_missing(at))
            .collect()
    }

    /// Adds daily counts up to weeks, and leaves out the days before the first whole week and
    /// after the last. A daily file too short for three weeks stays daily.
    pub fn in_weeks_if_daily(mut self) -> Self {
        if self.timeline.interval != Interval::Day {
            return self;
        }

        // Find the whole weeks.
        let first_day = self.options.weeks.unwrap_or(Weeks::Mmwr).first_day();
        let days = &self.timeline.periods;
        let skipped = days
            .iter()
            .take_while(|day| day.start.weekday() != first_day)
            .count();
        let weeks = days[skipped..].chunks_exact(DAYS_IN_WEEK);
        if weeks.len() < FEWEST_WEEKS {
            return self;
        }
        let left_out = skipped + weeks.remainder().len();

        // Put the counts on a timeline of those weeks.
        let moments: Vec<Moment> = weeks.map(|week| Moment::on(week[0].start)).collect();
        self.timeline = Timeline::lay_out(&moments, Interval::Week, None).timeline;
        let all_cases = self.total();
        for region in self.regions.iter_mut().chain([&mut self.sum]) {
            region.cases = weekly(&region.cases[skipped..]);
            if !region.deaths.is_empty() {
                region.deaths = weekly(&region.deaths[skipped..]);
            }
        }

        let location = Location::file(self.name());
        let cases = (all_cases - self.total()) as usize;
        let warning = msg!("warning.weekly", count = left_out, cases = cases);
        self.account.warn(location, warning);
        self
    }
}

/// The sum of each seven days. A week is missing if any of its days is.
fn weekly(daily: &[Option<f64>]) -> Counts {
    daily
        .chunks_exact(DAYS_IN_WEEK)
        .map(|week| week.iter().copied().sum())
        .collect()
}
