//! The options themselves, and the flags that would give them.

use std::iter;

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
        let flags = self.flags().into_iter();
        flags
            .flat_map(|(flag, value)| iter::once(flag.to_owned()).chain(value))
            .collect()
    }

    /// The same, each with its value unless it is a switch.
    pub fn flags(&self) -> Vec<(&'static str, Option<String>)> {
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

        let filters = self
            .filters
            .iter()
            .map(|own| (Flag::Where, Some(own.as_str())));
        let regions = self.only.iter().map(|own| (Flag::Only, Some(own.as_str())));
        let mut flags: Vec<(Flag, Option<&str>)> = single_values.to_vec();
        flags.retain(|(_, value)| value.is_some());
        flags.extend(filters.chain(regions));

        let switches = [
            (Flag::Sum, self.sum),
            (Flag::LineList, self.line_list),
            (Flag::Cumulative, self.cumulative),
        ];
        flags.extend(
            switches
                .iter()
                .filter(|(_, is_on)| *is_on)
                .map(|(flag, _)| (*flag, None)),
        );

        let named = flags.into_iter();
        named
            .map(|(flag, value)| (flag.name(), value.map(str::to_owned)))
            .collect()
    }
}
