//! The tables that DHIS2 Chap hands to an external model. Their headings are fixed, so nothing is
//! inferred.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;
use jiff::civil::Date;

use super::{
    plain::{PlainFile, PlainTable},
    region::Region,
    time::{Interval, Moment, Timeline, Week, Weeks, days_between},
    weather::columns_among,
};
use crate::base::{
    diagnostic::Result,
    files::Origin,
    text::{excerpt, msg},
    yaml::Place,
};

const PERIOD: &str = "time_period";
const LOCATION: &str = "location";
const CASES: &str = "disease_cases";

/// The counts and the weather of the past.
pub struct History {
    pub timeline: Timeline,
    pub regions: Vec<Region>,
}

/// A place and a period that is to be forecast.
pub struct Request {
    /// Both as the file spells them.
    pub period: String,
    pub location: String,
    /// The location's position in the history.
    pub region: usize,
    /// The period's position on its timeline, past the end.
    pub at: usize,
}

impl History {
    /// Reads `train_data` or `historic_data`.
    pub fn read(origin: &Origin) -> Result<Self> {
        let file = PlainFile::read(origin)?;
        let table = Keyed::new(&file, origin)?;
        let counts = file.table_with(CASES, &Place::Flag(origin.to_string()))?;
        let cases = counts.numbers(counts.column, &mut Vec::new())?;

        let moments: Vec<Moment> = table.keys.iter().map(|key| Moment::on(key.start)).collect();
        let laid_out = Timeline::lay_out(&moments, table.interval, None);
        let timeline = laid_out.timeline;

        let mut regions: IndexMap<&str, Region> = IndexMap::new();
        for ((key, moment), count) in table.keys.iter().zip(&moments).zip(cases) {
            if count.is_some_and(|count| count < 0.0) {
                let message = msg!("error.chap_negative");
                return Err(table
                    .plain
                    .refuse_row(key.row, message, msg!("hint.chap_negative")));
            }
            let region = regions.entry(key.location).or_insert_with(|| Region {
                name: key.location.to_owned(),
                cases: vec![None; timeline.periods.len()],
                ..Region::default()
            });
            region.cases[laid_out.positions[moment]] = count;
        }

        for column in columns_among(&table.plain.headings()) {
            let values = table.plain.numbers(column.index, &mut Vec::new())?;
            for ((key, moment), value) in table.keys.iter().zip(&moments).zip(values) {
                let last_day = timeline.last_day(laid_out.positions[moment]);
                let observation = value.and_then(|value| column.observe(value, last_day));
                regions[key.location].weather.extend(observation);
            }
        }

        Ok(Self {
            timeline,
            regions: regions.into_values().collect(),
        })
    }

    /// Reads `future_data`, whose periods must be among the `horizon` after the history.
    pub fn requests(&self, origin: &Origin, horizon: usize) -> Result<Vec<Request>> {
        let file = PlainFile::read(origin)?;
        let table = Keyed::new(&file, origin)?;

        let length = self.timeline.periods.len();
        let ahead = length..length + horizon;
        let starts: Vec<(usize, Date)> = ahead
            .map(|at| (at, self.timeline.period(at).start))
            .collect();
        let names = self.regions.iter().map(|region| &*region.name);
        let regions: HashMap<&str, usize> = names.zip(0..).collect();

        let request = |key: &Key<'_>| {
            let refusal = |message| {
                table
                    .plain
                    .refuse_row(key.row, message, msg!("hint.chap_future"))
            };
            let is_its_period = |(_, start): &&(usize, Date)| {
                table.interval == self.timeline.interval
                    && days_between(*start, key.start).abs() <= 1
            };

            let &(at, _) = starts.iter().find(is_its_period).ok_or_else(|| {
                refusal(msg!(
                    "error.chap_horizon",
                    period = key.period,
                    limit = horizon
                ))
            })?;
            let &region = regions.get(key.location).ok_or_else(|| {
                refusal(msg!(
                    "error.chap_location",
                    name = excerpt(key.location, 60)
                ))
            })?;
            Ok(Request {
                period: key.period.to_owned(),
                location: key.location.to_owned(),
                region,
                at,
            })
        };
        table.keys.iter().map(request).collect()
    }
}

/// A table with the period and the location of each row.
struct Keyed<'a> {
    plain: PlainTable<'a>,
    interval: Interval,
    keys: Vec<Key<'a>>,
}

struct Key<'a> {
    row: usize,
    period: &'a str,
    start: Date,
    location: &'a str,
}

impl<'a> Keyed<'a> {
    fn new(file: &'a PlainFile, origin: &Origin) -> Result<Self> {
        let place = Place::Flag(origin.to_string());
        let locations = file.table_with(LOCATION, &place)?.column;
        let plain = file.table_with(PERIOD, &place)?;

        let mut interval = None;
        let mut seen = HashSet::new();
        let mut keys = Vec::new();
        for &row in &plain.rows {
            let period = plain.text(row, plain.column);
            let location = plain.text(row, locations);

            let parsed =
                parse_period(period).filter(|(_, own)| *interval.get_or_insert(*own) == *own);
            let Some((start, _)) = parsed else {
                let message = msg!("error.not_a_time", text = excerpt(period, 40));
                return Err(plain.refuse_row(row, message, msg!("hint.chap_period")));
            };
            if !seen.insert((start, location)) {
                let name = excerpt(&format!("{location} {period}"), 80);
                let message = msg!("error.repeated_name", name = name);
                return Err(plain.refuse_row(row, message, msg!("hint.repeated")));
            }
            keys.push(Key {
                row,
                period,
                start,
                location,
            });
        }

        let interval = interval.ok_or_else(|| {
            plain.refuse(msg!("error.table_without_rows"), msg!("hint.chap_period"))
        })?;
        Ok(Self {
            plain,
            interval,
            keys,
        })
    }
}

/// The first day and the length of a period in any of Chap's spellings.
fn parse_period(text: &str) -> Option<(Date, Interval)> {
    if let Some((first, last)) = text.split_once('/') {
        let (first, last): (Date, Date) = (first.parse().ok()?, last.parse().ok()?);
        return (days_between(first, last) == 6).then_some((first, Interval::Week));
    }

    let (year, rest) = text.split_at_checked(4)?;
    let year: i16 = year.parse().ok().filter(|year| *year > 0)?;
    let rest = rest.strip_prefix('-').unwrap_or(rest);

    for (mark, weeks) in [("SunW", Weeks::Mmwr), ("S", Weeks::Mmwr), ("W", Weeks::Iso)] {
        if let Some(number) = rest.strip_prefix(mark) {
            let last = if weeks.has_53(year) { 53 } else { 52 };
            let number = number.parse().ok().filter(|own| (1..=last).contains(own))?;
            return Some((weeks.start(Week { year, number }), Interval::Week));
        }
    }
    Some((
        Date::new(year, rest.parse().ok()?, 1).ok()?,
        Interval::Month,
    ))
}
