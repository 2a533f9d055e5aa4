//! The options themselves, and the flags that would give them.

use jiff::civil::Date;

use super::flag::Flag;
use crate::cases::time::{Cutoff, DateOrder, Interval, Weeks};

/// How to read a case file. What is not set, the reader infers.
///
/// A column is named by its heading, its letter or its number.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Options {
    /// The column of case counts.
    pub count: Option<String>,
    /// The column of dates or periods.
    pub date: Option<String>,
    /// The column of regions. `sheet` or `file` takes their names instead.
    pub region: Option<String>,
    /// Conditions of the form `COLUMN=VALUE`, which a row must meet to be read.
    pub filters: Vec<String>,
    /// The one sheet to read, by name or number.
    pub sheet: Option<String>,
    /// The year, for a table that has only months or weeks.
    pub year: Option<i16>,
    /// What one count covers. Rows of other lengths are left out.
    pub interval: Option<Interval>,
    /// Whether the day or the month comes first in dates.
    pub date_order: Option<DateOrder>,
    /// How weeks are numbered.
    pub weeks: Option<Weeks>,
    /// Whether rows that have the same region and period are added up. If not, they are refused.
    pub sum: bool,
    /// The regions to keep. If there are none, all are kept.
    pub only: Vec<String>,
    /// Whether each row is a patient, where the file leaves that in doubt.
    pub line_list: bool,
    /// Whether the counts are running totals, which may restart each year.
    pub cumulative: bool,
    /// The time after which nothing is read.
    pub until: Option<Cutoff>,
    /// When the file was exported.
    pub as_of: Option<Cutoff>,
    /// The column of the dates on which patients were reported.
    pub reported: Option<String>,
    /// The path of a table of the weather, for forecasts.
    pub weather: Option<String>,
    /// The path of a table of the regions' populations.
    pub population: Option<String>,
    /// The path of a GeoJSON file of the regions.
    pub map: Option<String>,
    /// Whether a map beside the case file would go unseen, and so is not read. No flag sets it.
    pub needs_no_map: bool,
    /// The date of the report that is being made, which stands in for today. No flag here sets it.
    pub report_date: Option<Date>,
    /// Whether a scenario names the file as its cases, which vouches for a column of numbers whose
    /// heading says nothing. No flag sets it.
    pub is_vouched_for: bool,
}

impl Options {
    /// The numbering of weeks where the file shows none: as chosen, or else from Sunday.
    pub(in crate::cases) fn assumed_weeks(&self) -> Weeks {
        self.weeks.unwrap_or(Weeks::Mmwr)
    }

    /// The time up to which a list of patients holds all reports, if the flags say so.
    pub(in crate::cases) fn end_of_reports(&self) -> Option<&Cutoff> {
        let until = self.until.as_ref().filter(|_| self.reported.is_some());
        self.as_of.as_ref().or(until)
    }

    /// The flags that give these options, word by word.
    pub fn words(&self) -> Vec<String> {
        let year = self.year.map(|year| year.to_string());
        let single_values = [
            (Flag::Count, self.count.as_deref()),
            (Flag::Date, self.date.as_deref()),
            (Flag::Region, self.region.as_deref()),
            (Flag::Sheet, self.sheet.as_deref()),
            (Flag::Year, year.as_deref()),
            (Flag::Interval, self.interval.map(Interval::name)),
            (Flag::DateOrder, self.date_order.map(DateOrder::name)),
            (Flag::Weeks, self.weeks.map(Weeks::name)),
            (Flag::Until, self.until.as_ref().map(|until| &*until.text)),
            (Flag::AsOf, self.as_of.as_ref().map(|as_of| &*as_of.text)),
            (Flag::Reported, self.reported.as_deref()),
            (Flag::Weather, self.weather.as_deref()),
            (Flag::Population, self.population.as_deref()),
            (Flag::Map, self.map.as_deref()),
        ];

        let mut words = Vec::new();
        for (flag, value) in single_values {
            if let Some(value) = value {
                words.extend([flag.name(), value]);
            }
        }
        for filter in &self.filters {
            words.extend([Flag::Where.name(), filter]);
        }
        for region in &self.only {
            words.extend([Flag::Only.name(), region]);
        }

        let switches = [
            (Flag::Sum, self.sum),
            (Flag::LineList, self.line_list),
            (Flag::Cumulative, self.cumulative),
        ];
        for (flag, is_on) in switches {
            if is_on {
                words.push(flag.name());
            }
        }

        words.into_iter().map(str::to_owned).collect()
    }
}
