//! What reading gives: the counts of every region on one timeline.

use jiff::civil::Date;

use super::{
    Account, Counts, Interval, Options, Region, Timeline, joined::map::Mapping, time::Moment,
};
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
    /// The regions on their map, if they have one.
    pub mapping: Option<Mapping>,
    /// The last day of which the files can know. A period that ends later is unfinished.
    pub as_of: Date,
    /// The day up to which a list with dates of report holds them.
    pub end_of_reports: Option<Date>,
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

    /// Adds daily counts up to weeks. The days before the first whole week are left out, and those
    /// after the last make an unfinished week. A daily file too short for three weeks stays daily.
    pub fn in_weeks_if_daily(mut self) -> Self {
        if self.timeline.interval != Interval::Day {
            return self;
        }

        // Find the weeks.
        let first_day = self.options.assumed_weeks().first_day();
        let days = &self.timeline.periods;
        let skipped = days
            .iter()
            .take_while(|day| day.start.weekday() != first_day)
            .count();
        if days.len() - skipped < FEWEST_WEEKS * DAYS_IN_WEEK {
            return self;
        }
        self.as_of = self.as_of.min(days[days.len() - 1].start);

        // Put the counts on a timeline of those weeks.
        let weeks = days[skipped..].chunks(DAYS_IN_WEEK);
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
        self.account.note(location.clone(), msg!("reading.weekly"));
        let cases = (all_cases - self.total()) as usize;
        if cases > 0 {
            self.account
                .warn(location, msg!("warning.weekly", cases = cases));
        }
        self
    }
}

/// The sum of each seven days, and of those that remain. A week is missing if any of its days is.
fn weekly(daily: &[Option<f64>]) -> Counts {
    let weeks = daily.chunks(DAYS_IN_WEEK);
    weeks.map(|week| week.iter().copied().sum()).collect()
}
