//! The flags for reading case files, and for judging what they hold.

use std::path::PathBuf;

use clap::Args;

use super::words;
use crate::{
    cases::{self, Cutoff, DateOrder, Interval, Weeks},
    study::{Assumptions, Criteria},
};

// How to read a case file. The dashboard and scenarios take the same flags, so a new one must also
// be added to `cases::options`.
#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Reading case files")]
#[group(skip)]
pub struct ReadingFlags {
    /// The column of case counts, by heading, letter or number
    #[arg(long, value_name = "COLUMN")]
    count: Option<String>,
    /// The column of dates or periods
    #[arg(long, value_name = "COLUMN")]
    date: Option<String>,
    /// The column of regions; "sheet" or "file" takes their names instead
    #[arg(long, value_name = "COLUMN")]
    region: Option<String>,
    /// Keep only the rows with this value; may be repeated
    #[arg(long = "where", value_name = "COLUMN=VALUE")]
    filters: Vec<String>,
    /// The one sheet to read, by name or number
    #[arg(long)]
    sheet: Option<String>,
    /// The year, for a table that has only months or weeks
    #[arg(long, value_parser = clap::value_parser!(i16).range(1900..=2200))]
    year: Option<i16>,
    /// What one count covers; rows of other lengths are left out
    #[arg(long, value_parser = words::parser::<words::Interval, Interval>())]
    interval: Option<Interval>,
    /// Whether the day or the month comes first in dates
    #[arg(long, value_parser = words::parser::<words::DateOrder, DateOrder>())]
    date_order: Option<DateOrder>,
    /// How weeks are numbered [default: inferred, else mmwr]
    #[arg(long, value_parser = words::parser::<words::Weeks, Weeks>())]
    weeks: Option<Weeks>,
    /// Add up rows that have the same region and period
    #[arg(long)]
    sum: bool,
    /// Keep only this region; may be repeated
    #[arg(long, value_name = "REGION")]
    only: Vec<String>,
    /// Each row is a patient, where that cannot be told
    #[arg(long)]
    line_list: bool,
    /// The counts are running totals, which may restart each year
    #[arg(long)]
    cumulative: bool,
    /// Read as if the file ended on this day, or with this week, month or year
    #[arg(long, value_name = "DATE", value_parser = Cutoff::parse)]
    until: Option<Cutoff>,
    /// When the file was exported; later periods are unfinished [default: --until, else today]
    #[arg(long, value_name = "DATE", value_parser = Cutoff::parse)]
    as_of: Option<Cutoff>,
    /// The column of a patient list's dates of report, for the nowcast
    #[arg(long, value_name = "COLUMN")]
    reported: Option<String>,
    /// A table of rainfall, temperature, humidity or an El Niño index, for forecasts
    #[arg(long, value_name = "FILE")]
    weather: Option<String>,
    /// A table of the regions' populations, by which they are ranked by incidence
    #[arg(long, value_name = "FILE")]
    population: Option<String>,
    /// A GeoJSON file of the regions [default: the one .geojson beside the case file, if it fits]
    #[arg(long, value_name = "FILE")]
    map: Option<String>,
}

impl ReadingFlags {
    /// The options that these flags give.
    pub fn options(&self) -> cases::Options {
        cases::Options {
            count: self.count.clone(),
            date: self.date.clone(),
            region: self.region.clone(),
            filters: self.filters.clone(),
            sheet: self.sheet.clone(),
            year: self.year,
            interval: self.interval,
            date_order: self.date_order,
            weeks: self.weeks,
            sum: self.sum,
            only: self.only.clone(),
            line_list: self.line_list,
            cumulative: self.cumulative,
            until: self.until.clone(),
            as_of: self.as_of.clone(),
            reported: self.reported.clone(),
            weather: self.weather.clone(),
            population: self.population.clone(),
            map: self.map.clone(),
            needs_no_map: false,
            report_date: None,
            is_vouched_for: false,
        }
    }
}

// What growth and Rt are estimated with.
#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Estimates")]
#[group(skip)]
pub struct EstimateFlags {
    /// The mean generation time: a number of the file's periods, or a duration [default: "3 weeks"]
    #[arg(long, value_name = "TIME")]
    generation_mean: Option<String>,
    /// Its standard deviation [default: "1 week"]
    #[arg(long, value_name = "TIME")]
    generation_sd: Option<String>,
    /// The periods in each window of Rt [default: 7 days, 3 weeks or 2 months]
    #[arg(long, value_name = "N", value_parser = clap::value_parser!(u16).range(1..))]
    window: Option<u16>,
}

impl EstimateFlags {
    /// The assumptions that these flags give.
    pub fn assumptions(&self) -> Assumptions {
        Assumptions {
            generation_mean: self.generation_mean.clone(),
            generation_sd: self.generation_sd.clone(),
            window: self.window,
        }
    }
}

// What counts as a signal of an outbreak.
#[derive(Clone, Debug, Args)]
#[command(next_help_heading = "Signals")]
#[group(skip)]
pub struct SignalFlags {
    /// Your own outbreak rules [default: scenarios/rules/klb.yaml, else the bundled ones]
    #[arg(long, value_name = "FILE")]
    rules: Option<PathBuf>,
    /// Epidemic years to leave out of the endemic channel
    #[arg(
        long,
        alias = "exclude-year",
        value_name = "YEARS",
        value_delimiter = ','
    )]
    exclude_years: Vec<i16>,
}

impl SignalFlags {
    /// The criteria that these flags give.
    pub fn criteria(&self) -> Criteria {
        Criteria {
            rules: self.rules.clone(),
            exclude_years: self.exclude_years.clone(),
        }
    }
}

// Another case file for a scenario.
#[derive(Clone, Debug, Args)]
#[group(skip)]
pub struct DataFlags {
    /// A case file to put in place of the scenario's own; the calendar moves to match
    #[arg(long, value_name = "FILE", help_heading = "Reading case files")]
    pub data: Option<String>,
    #[command(flatten)]
    pub reading: ReadingFlags,
}

// A scenario, perhaps with another case file.
#[derive(Clone, Debug, Args)]
#[group(skip)]
pub struct ScenarioArgument {
    /// A path or a bundled name
    #[arg(help_heading = None)]
    pub scenario: PathBuf,
    #[command(flatten)]
    pub data: DataFlags,
}
