//! The pass that finds the columns of times, and chooses those that date a row.

use jiff::civil::Date;

use super::{
    column::{Column, find, with_values},
    hint,
    kind::Kind,
    numbering,
};
use crate::{
    base::{diagnostic::Result, text::msg},
    cases::{
        Options,
        cells::{Sheet, Table},
        time::{Hint, Interval, Moment, Stamp, Unit, Weeks},
        words::{Meaning, Word},
    },
};

/// A cell of more words than this is a note, and does not count against a column of times.
const WORDS_OF_A_TIME: usize = 3;

/// Two columns of times are compared in this many rows.
const COMPARED_ROWS: usize = 200;

/// Words that make a column of numbers a figure, even beside a word for time, as in "cases_week".
const FIGURES: [Word; 7] = [
    Word::Cumulative,
    Word::Cases,
    Word::Deaths,
    Word::Population,
    Word::Other,
    Word::Age,
    Word::Number,
];

/// A column of times.
#[derive(Clone, Copy)]
pub struct TimeColumn {
    pub index: usize,
    /// How its cells are read.
    pub hint: Hint,
    /// The parts of a time that its cells give. Only which are there matters, not their values.
    pub parts: Stamp,
}

impl TimeColumn {
    /// Whether it needs no other column: it has the year, and a time within it.
    fn is_whole(&self) -> bool {
        self.parts.year.is_some() && self.parts.is_finer_than_a_year()
    }

    fn has_days(&self) -> bool {
        self.parts.day.is_some()
    }
}

/// The columns that date a row.
pub struct Times {
    /// One column of whole times, or else columns for the year and the month, week or day. There
    /// are none if the headings or the titles hold the time.
    pub start: Vec<TimeColumn>,
    /// The last day of each row's period.
    pub end: Option<TimeColumn>,
    /// How the weeks are numbered, if a heading or a column of dates beside them shows it.
    pub weeks: Option<Weeks>,
}

impl Times {
    /// The indices of all these columns.
    pub fn indices(&self) -> impl Iterator<Item = usize> + '_ {
        self.start.iter().chain(&self.end).map(|time| time.index)
    }
}

/// Marks all columns of times, and chooses among them.
pub fn mark(table: &Table<'_>, columns: &mut [Column<'_>], options: &Options) -> Result<Times> {
    let chosen = match &options.date {
        Some(name) => Some(find(table, columns, name)?),
        None => None,
    };

    let mut found = Vec::new();
    let mut doubt = None;
    for column in columns.iter_mut() {
        let is_chosen = chosen == Some(column.index);
        let is_figure = column.is_numeric && !numbers_may_be_times(table.sheet, column);
        if !is_chosen && (is_figure || column.kind == Kind::Blank) {
            continue;
        }

        match read_as_times(table, column, options) {
            Ok(Some(time)) => {
                column.kind = Kind::Time;
                found.push(time);
            }
            Ok(None) if is_chosen => {
                let message = msg!("error.not_times", name = column.name());
                return Err(table.refuse(message, msg!("hint.times")));
            }
            Ok(None) => {}
            // A doubt about a column that was not asked for does not matter.
            Err(_) if chosen.is_some() && !is_chosen => {}
            Err(error) if is_chosen => return Err(error),
            Err(error) => {
                column.kind = Kind::Time;
                doubt.get_or_insert((error, column.distinct.len()));
            }
        }
    }

    // Nor does one about a column that says no more than another, as 202401 beside "January 2024".
    if let Some((error, variety)) = doubt {
        let says_as_much =
            |time: &TimeColumn| time.is_whole() && columns[time.index].distinct.len() == variety;
        if !found.iter().any(says_as_much) {
            return Err(error);
        }
    }

    let choice = Choice {
        table,
        columns,
        found,
        chosen,
    };
    choice.make()
}

/// Whether a column of numbers is worth trying as times. Any small count would pass for a week, so
/// its heading must name a time, or it must be the first column and look like periods.
fn numbers_may_be_times(sheet: &Sheet, column: &Column<'_>) -> bool {
    let is_time = |heading: &&str| Stamp::find(heading, Hint::default()).is_some();
    let is_one_period = column.headings.iter().any(is_time);

    // Under "Minggu ke", a column headed 3 holds the counts of week 3.
    let is_numbered = matches!(column.headings, [_, .., lowest] if lowest.parse::<u8>().is_ok());

    if column.meaning.has_any(&FIGURES) || is_one_period || is_numbered {
        return false;
    }
    if Unit::named_by(column.meaning).is_some() {
        return true;
    }

    // As in 2024, 202405 and 20240531.
    let is_period = |text: &str| matches!(text.len(), 4 | 6 | 8) || text.parse::<u32>().is_err();
    column.index == 0
        && !column.meaning.has_any(&[Word::Code, Word::Region])
        && column.sample(sheet).all(is_period)
}

/// The column as one of times, if at least half of its cells are times.
fn read_as_times(
    table: &Table<'_>,
    column: &Column<'_>,
    options: &Options,
) -> Result<Option<TimeColumn>> {
    let unit = Unit::named_by(column.meaning);
    let sample = column.sample(table.sheet);
    let lacks_year = hint::lack_years(sample.clone());
    let stamps: Vec<Stamp> = sample
        .clone()
        .filter_map(|text| read_leniently(text, unit, lacks_year))
        .collect();

    let is_note = |text: &str| text.split(' ').count() > WORDS_OF_A_TIME || text.contains(':');
    let entries = sample.filter(|text| !is_note(text)).count();
    if stamps.is_empty() || 2 * stamps.len() < entries {
        return Ok(None);
    }

    Ok(Some(TimeColumn {
        index: column.index,
        hint: hint::settle(table, column.texts(table.sheet), unit, options)?,
        parts: Stamp::joined(stamps),
    }))
}

/// A text as a time in its heading's unit, or else as a week with its year, such as 202437.
fn read_leniently(text: &str, unit: Option<Unit>, lacks_year: bool) -> Option<Stamp> {
    let read_as = |unit| {
        Stamp::parse(
            text,
            Hint {
                lacks_year,
                ..Hint::of_unit(unit)
            },
        )
    };
    if let Some(stamp) = read_as(unit) {
        return Some(stamp);
    }
    read_as(Some(Unit::Week)).filter(|stamp| stamp.year.is_some() && stamp.week.is_some())
}

/// The choice among a table's columns of times.
struct Choice<'a> {
    table: &'a Table<'a>,
    columns: &'a [Column<'a>],
    /// All columns of times.
    found: Vec<TimeColumn>,
    /// The column that `--date` names.
    chosen: Option<usize>,
}

impl Choice<'_> {
    /// One column of whole times is best. Failing that, columns of parts are joined, and failing
    /// that, the ends of the periods date them.
    fn make(&self) -> Result<Times> {
        let parts = self.parts();
        let end = self.end();

        let mut times = Times {
            start: Vec::new(),
            end: None,
            weeks: None,
        };

        if let Some(whole) = self.whole(&parts)? {
            // An end with fewer values than there are periods is not theirs.
            times.end =
                end.filter(|end| whole.has_days() && self.variety(end) >= self.variety(&whole));
            times.start = vec![self.with_ends_of_weeks(whole)];
        } else if let Some(end) = end.filter(|end| self.is_finer_than(end, &parts)) {
            times.start = vec![self.with_ends_of_weeks(end)];
        } else if parts.is_empty() {
            times.start.extend(self.edited());
        } else {
            times.start = parts;
        }

        times.weeks = self.numbering(&times.start);
        Ok(times)
    }

    /// The first column of dates whose heading says that they end something.
    fn end(&self) -> Option<TimeColumn> {
        self.dates()
            .find(|time| self.meaning(time).has(Word::End) && !self.is_chosen(time))
    }

    /// The first column of the dates on which the rows were written.
    fn edited(&self) -> Option<TimeColumn> {
        self.dates()
            .find(|time| self.meaning(time).has(Word::Edited))
    }

    fn dates(&self) -> impl Iterator<Item = TimeColumn> {
        let all = self.found.iter().copied();
        all.filter(|time| time.is_whole() && time.has_days())
    }

    /// Whether the ends of the periods say more than these parts, as weeks do beside years.
    fn is_finer_than(&self, end: &TimeColumn, parts: &[TimeColumn]) -> bool {
        let known = Stamp::joined(parts.iter().map(|time| time.parts));
        let are_coarse = known.week.is_none() && known.day.is_none() && self.chosen.is_none();
        parts.is_empty() || (are_coarse && self.columns[end.index].says_week_ending())
    }

    /// The column, read as the last days of weeks if its heading and its steps say so.
    fn with_ends_of_weeks(&self, mut time: TimeColumn) -> TimeColumn {
        let column = &self.columns[time.index];
        if column.meaning.has(Word::End) {
            let dates: Vec<Moment> = self.sample_dates(&time).map(Moment::on).collect();
            let is_weekly = Moment::implied_interval(&dates) == Some(Interval::Week);
            time.hint.ends_week = is_weekly || column.says_week_ending();
        }
        time
    }

    fn sample_dates(&self, time: &TimeColumn) -> impl Iterator<Item = Date> {
        let texts = self.columns[time.index].sample(self.table.sheet);
        texts.filter_map(|text| Stamp::parse(text, time.hint)?.date())
    }

    /// How the weeks in these columns are numbered, if the table shows it.
    fn numbering(&self, start: &[TimeColumn]) -> Option<Weeks> {
        let weeks = start.iter().find(|time| time.parts.week.is_some())?;
        let named = numbering::named(self.table.sheet, &self.columns[weeks.index]);

        named.or_else(|| {
            self.dates().find_map(|time| {
                let are_ends = self.meaning(&time).has(Word::End);
                numbering::of_dates(self.sample_dates(&time), are_ends)
            })
        })
    }

    /// The columns of parts of a time, of which each adds a part that those before it lack. The
    /// chosen column comes first.
    fn parts(&self) -> Vec<TimeColumn> {
        let all = self.found.iter().filter(|time| !time.is_whole());
        let chosen = all.clone().filter(|time| self.is_chosen(time));

        let mut parts = Vec::new();
        let mut known = Stamp::default();
        for time in chosen.chain(all) {
            // Once the user has chosen months, a column of weeks is no part of them.
            let is_rival = self.chosen.is_some()
                && known.is_finer_than_a_year()
                && known.day.is_none()
                && time.parts.is_finer_than_a_year();

            let with_it = known.or(time.parts);
            if with_it != known && !is_rival {
                known = with_it;
                parts.push(*time);
            }
        }
        parts
    }

    /// The one column of whole times that dates the rows, if there is one.
    fn whole(&self, parts: &[TimeColumn]) -> Result<Option<TimeColumn>> {
        let mut wholes = self.found.clone();
        wholes.retain(TimeColumn::is_whole);
        if self.chosen.is_some() {
            return Ok(wholes.into_iter().find(|time| self.is_chosen(time)));
        }

        // The day on which a month's report was sent does not date its counts.
        let periods: Vec<TimeColumn> = self
            .found
            .iter()
            .copied()
            .filter(|time| !time.has_days())
            .collect();
        wholes.retain(|time| !periods.iter().any(|period| self.is_sent_for(time, period)));

        // A column with fewer values than one of the parts is too coarse.
        let of_parts = self.greatest_variety(parts);
        wholes.retain(|time| self.variety(time) >= of_parts);
        wholes.retain(|time| !self.meaning(time).has_any(&[Word::End, Word::Edited]));

        // A column of months beside one of days says nothing new, nor does one unchanging date.
        let finest = self.greatest_variety(&wholes);
        wholes.retain(|time| {
            self.variety(time) == finest || (time.has_days() && self.variety(time) > 1)
        });

        // Two columns of days that do not go together date different things.
        if wholes.iter().any(|time| self.variety(time) != finest) {
            let rivals = wholes.iter().map(|time| &self.columns[time.index]);
            let names = with_values(self.table.sheet, rivals);
            return Err(self.table.refuse(
                msg!("error.two_dates", names = names),
                msg!("hint.flag_column", flag = "--date"),
            ));
        }
        Ok(wholes.first().copied())
    }

    /// Whether a column of days tells when the rows about these periods were sent: by a time of
    /// day, or by lying mostly in other months.
    fn is_sent_for(&self, days: &TimeColumn, periods: &TimeColumn) -> bool {
        if !days.has_days() || !periods.parts.is_finer_than_a_year() {
            return false;
        }

        let sheet = self.table.sheet;
        let has_clock = |text: &str| text.contains(':') && !text.contains("00:00");
        let month = |row: usize, time: &TimeColumn| {
            Stamp::parse(sheet.text(sheet.cell(row, time.index)), time.hint)?.month
        };

        let rows = self.table.body.clone().take(COMPARED_ROWS);
        let agree: Vec<bool> = rows
            .filter_map(|row| Some(month(row, days)? == month(row, periods)?))
            .collect();
        let others = agree.iter().filter(|agrees| !**agrees).count();
        2 * others > agree.len() || self.columns[days.index].sample(sheet).any(has_clock)
    }

    fn is_chosen(&self, time: &TimeColumn) -> bool {
        self.chosen == Some(time.index)
    }

    fn meaning(&self, time: &TimeColumn) -> Meaning {
        self.columns[time.index].meaning
    }

    /// How many different values a column has. The more, the finer its times.
    fn variety(&self, time: &TimeColumn) -> usize {
        self.columns[time.index].distinct.len()
    }

    fn greatest_variety(&self, times: &[TimeColumn]) -> usize {
        times
            .iter()
            .map(|time| self.variety(time))
            .max()
            .unwrap_or(0)
    }
}
