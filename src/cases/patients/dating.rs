//! The date of each case: which column gives it, and how that is read.

use std::collections::HashSet;

use jiff::civil::Date;

use super::{
    field::{Event, Field},
    list::List,
    memo::Memo,
};
use crate::{
    base::{diagnostic::Result, text::msg},
    cases::{
        Account, DateOrder, Interval, Options, Weeks,
        cells::{Cell, EMPTY, Sheet},
        columns::{
            TimeColumn,
            column::{find, survey, withhold},
            context,
            hint::{LAST_MONTH, note_order, order_in_doubt},
            times,
        },
        time::{DoubtfulDate, Hint, Moment, Stamp, Unit, days_between},
    },
};

/// One order of day and month is taken if so many times as many dates show it as show the other.
const CLEAR_MAJORITY: usize = 4;

/// Another date of the same illness that lies further off than this has another year.
const FURTHEST_WITNESS_DAYS: i64 = 300;

/// A spreadsheet is thought to have swapped days and months only on this many dates of each sort.
const FEWEST_SWAPPED: usize = 4;

/// Reads the time of each row.
pub struct Dating<'a> {
    sheet: &'a Sheet,
    /// The one column of days, or else the columns of the parts of a time.
    parts: Vec<Part>,
    /// Whether they give days.
    has_days: bool,
    /// What the titles add to them.
    context: Stamp,
    /// Another column of days, by which a mistyped year shows.
    witness: Option<Part>,
    /// The column of the dates of report.
    report: Option<Part>,
    /// How the list's dates are read.
    pub hint: Hint,
    /// The interval into which days are gathered.
    interval: Interval,
    weeks: Weeks,
}

/// A column of times.
struct Part {
    index: usize,
    hint: Hint,
    /// Whether the dates that a spreadsheet has recognised have day and month the wrong way round.
    is_swapped: bool,
    known: Memo<Option<Stamp>>,
}

impl<'a> Dating<'a> {
    /// Chooses the column, and says which.
    pub fn new(list: &'a List<'a>, options: &Options, account: &mut Account) -> Result<Self> {
        let mut dating = Self {
            sheet: list.sheet(),
            parts: Vec::new(),
            has_days: true,
            context: Stamp::default(),
            witness: None,
            report: None,
            hint: Hint::of_unit(Some(Unit::Date)),
            interval: options.interval.unwrap_or(Interval::Day),
            weeks: options.assumed_weeks(),
        };

        match choose(list, options)? {
            Some(column) => dating.use_days(list, column, options, account)?,
            None => dating.use_parts(list, options, account)?,
        }
        dating.choose_report(list, options, account)?;
        Ok(dating)
    }

    /// Takes the column that `--reported` names, or else the first that is headed so.
    fn choose_report(
        &mut self,
        list: &List<'_>,
        options: &Options,
        account: &mut Account,
    ) -> Result<()> {
        let can_tell_delays = |index: &usize| {
            let is_other_day =
                matches!(list.fields[*index], Field::Date(_)) && !self.columns().contains(index);
            is_other_day && self.has_days && self.interval == Interval::Day
        };

        let column = match &options.reported {
            None => list
                .all(Field::Date(Event::Report))
                .into_iter()
                .find(can_tell_delays),
            Some(name) => match find(list.table, &list.columns, name)? {
                chosen if can_tell_delays(&chosen) => Some(chosen),
                chosen => {
                    let message = msg!("error.not_reported", name = list.names([chosen]));
                    return Err(list.table.refuse(message, msg!("hint.reported")));
                }
            },
        };

        if let Some(index) = column {
            let is_swapped = self.parts.iter().any(|part| part.is_swapped);
            let own_order = || majority_order(list.columns[index].texts(self.sheet));
            let order = self.hint.order.or_else(own_order);
            self.report = Some(Part::new(index, Hint { order, ..self.hint }, is_swapped));
            list.table.note(
                account,
                msg!("reading.reported", name = list.names([index])),
            );
        }
        Ok(())
    }

    /// The column of the dates of report.
    pub fn report_column(&self) -> Option<usize> {
        self.report.as_ref().map(|report| report.index)
    }

    /// The days from this date to a row's report. A report before it, or most of a year after, is a
    /// slip.
    pub fn delay(&mut self, row: usize, date: Date) -> Option<u8> {
        let report = self.report.as_mut()?;
        let reported = report.read(self.sheet, self.sheet.cell(row, report.index))?;
        u8::try_from(days_between(date, reported.date()?)).ok()
    }

    /// The columns that date a row.
    pub fn columns(&self) -> Vec<usize> {
        self.parts.iter().map(|part| part.index).collect()
    }

    fn use_days(
        &mut self,
        list: &List<'_>,
        column: usize,
        options: &Options,
        account: &mut Account,
    ) -> Result<()> {
        let table = list.table;
        let name = list.names([column]);
        let reading = match list.fields[column] {
            Field::Date(Event::Onset) => msg!("reading.by_onset", name = &name),
            Field::Date(Event::Admission) => msg!("reading.by_admission", name = &name),
            Field::Date(Event::Diagnosis) => msg!("reading.by_diagnosis", name = &name),
            Field::Date(Event::Report) => msg!("reading.by_report", name = &name),
            _ => msg!("reading.date", names = &name),
        };
        table.note(account, reading);

        let cells = distinct_cells(list, column);
        self.hint.order = match options.date_order {
            Some(chosen) => Some(chosen),
            None => date_order(list, &cells)?,
        };
        note_order(table, self.hint.order, account);

        let is_swapped = is_swapped(self.sheet, &cells, self.hint);
        if is_swapped {
            table.warn(account, msg!("warning.swapped_dates", name = name));
        }
        self.parts = vec![Part::new(column, self.hint, is_swapped)];

        let is_of_illness = |event: Event| event.dates_a_case() && event != Event::Entry;
        let others = list.with(|field| matches!(field, Field::Date(event) if is_of_illness(event)));
        let others = others.into_iter().filter(|&other| other != column);
        let witness = others.max_by_key(|&other| list.filled(other));
        self.witness = witness.map(|index| Part::new(index, self.hint, is_swapped));
        Ok(())
    }

    /// Dates a list that has no column of days as a table of counts would be.
    fn use_parts(
        &mut self,
        list: &List<'_>,
        options: &Options,
        account: &mut Account,
    ) -> Result<()> {
        let table = list.table;
        let mut columns = survey(table, &list.sample);
        withhold(&mut columns, &list.with(|field| field != Field::Period));

        // Of several days without a year, only that of the earliest event is read.
        let event = |index: &usize| Event::named_by(list.columns[*index].meaning);
        let mut later = list.all(Field::Period);
        let earliest = later
            .iter()
            .map(event)
            .min()
            .filter(|_| options.date.is_none());
        later.retain(|index| {
            event(index) != Event::Unnamed && earliest.is_some_and(|first| event(index) > first)
        });
        withhold(&mut columns, &later);

        let times = times::mark(table, &mut columns, options)?;
        let own = Stamp::joined(times.start.iter().map(|time| time.parts));
        if own.is_empty()
            && !list
                .with(|field| matches!(field, Field::Date(_)))
                .is_empty()
        {
            let dates = list.names(list.with(|field| matches!(field, Field::Date(_))));
            let message = msg!("error.no_date_of_illness", names = dates);
            return Err(table.refuse(message, msg!("hint.flag_column", flag = "--date")));
        }
        self.has_days = own.day.is_some();
        self.context = context::find(table, own, options, account)?;

        let part = |time: &TimeColumn| Part::new(time.index, time.hint, false);
        self.parts = times.start.iter().map(part).collect();
        if !self.parts.is_empty() {
            table.note(
                account,
                msg!("reading.date", names = list.names(self.columns())),
            );
        }
        Ok(())
    }

    /// The time of a row whose cell in each column is `cell_in` that column.
    pub fn moment(&mut self, cell_in: impl Fn(usize) -> Cell) -> Option<Moment> {
        let mut stamp = Stamp::default();
        for part in &mut self.parts {
            stamp = stamp.or(part.read(self.sheet, cell_in(part.index))?);
        }

        match Moment::new(stamp.or(self.context), None)? {
            Moment::Dated {
                date,
                interval: None,
            } => {
                let interval = Some(self.interval);
                Some(Moment::Dated { date, interval }.moved_to(date, self.weeks))
            }
            // Among days, a bare month is no date.
            _ if self.has_days => None,
            period => Some(period),
        }
    }

    /// Whether another date in the row lies most of a year or more from this one.
    pub fn is_disputed(&mut self, row: usize, date: Date) -> bool {
        let Some(witness) = &mut self.witness else {
            return false;
        };
        let other = witness.read(self.sheet, self.sheet.cell(row, witness.index));
        let other = other.and_then(Stamp::date);
        other.is_some_and(|other| days_between(date, other).abs() > FURTHEST_WITNESS_DAYS)
    }
}

impl Part {
    fn new(index: usize, hint: Hint, is_swapped: bool) -> Self {
        let known = Memo::default();
        Self {
            index,
            hint,
            is_swapped,
            known,
        }
    }

    fn read(&mut self, sheet: &Sheet, cell: Cell) -> Option<Stamp> {
        self.known.get(cell, || {
            let text = sheet.text(cell);
            let stamp = Stamp::parse(text, self.hint)?;
            if self.is_swapped && is_recognised(text) {
                return swapped(stamp);
            }
            Some(stamp)
        })
    }
}

/// The column of days that `--date` names, or else that of the earliest event which is not much
/// emptier than the others. There is none if the list has only parts of times.
fn choose(list: &List<'_>, options: &Options) -> Result<Option<usize>> {
    if let Some(name) = &options.date {
        let chosen = find(list.table, &list.columns, name)?;
        return match list.fields[chosen] {
            Field::Date(_) => Ok(Some(chosen)),
            Field::Period => Ok(None),
            _ => {
                let message = msg!("error.not_times", name = list.names([chosen]));
                Err(list.table.refuse(message, msg!("hint.times")))
            }
        };
    }

    let mut dates: Vec<(Event, usize)> = Vec::new();
    for (index, field) in list.fields.iter().enumerate() {
        if let Field::Date(event) = *field
            && event.dates_a_case()
        {
            dates.push((event, index));
        }
    }
    dates.sort_unstable();

    let fullest = dates.iter().map(|&(_, index)| list.filled(index)).max();
    let is_filled = |index: &usize| Some(2 * list.filled(*index)) >= fullest;
    Ok(dates.into_iter().map(|(_, index)| index).find(is_filled))
}

/// The different cells of a column in the whole table.
fn distinct_cells(list: &List<'_>, column: usize) -> Vec<Cell> {
    let cells = list
        .table
        .body
        .clone()
        .map(|row| list.sheet().cell(row, column));
    let distinct: HashSet<Cell> = cells.filter(|cell| *cell != EMPTY).collect();

    let mut distinct: Vec<Cell> = distinct.into_iter().collect();
    distinct.sort_unstable();
    distinct
}

/// Whether the day or the month comes first in these cells. Where they do not show it, the list's
/// other dates may. A few that show the other order are slips.
fn date_order(list: &List<'_>, cells: &[Cell]) -> Result<Option<DateOrder>> {
    let sheet = list.sheet();
    let texts = cells.iter().map(|cell| sheet.text(*cell));
    let is_in_doubt =
        |text: &&str| DoubtfulDate::parse(text).is_some_and(|date| date.first != date.second);
    let Some(example) = texts.clone().find(is_in_doubt) else {
        return Ok(None);
    };

    let others = list.with(|field| matches!(field, Field::Date(_) | Field::Birth));
    let other_texts = others
        .iter()
        .flat_map(|&index| list.columns[index].texts(sheet));
    match majority_order(texts.clone()).or_else(|| majority_order(texts.chain(other_texts))) {
        Some(order) => Ok(Some(order)),
        None => Err(order_in_doubt(list.table, example)),
    }
}

fn majority_order<'t>(texts: impl Iterator<Item = &'t str>) -> Option<DateOrder> {
    let (mut day_first, mut month_first) = (0, 0);
    for date in texts.filter_map(DoubtfulDate::parse) {
        day_first += usize::from(date.first > LAST_MONTH && date.second <= LAST_MONTH);
        month_first += usize::from(date.second > LAST_MONTH && date.first <= LAST_MONTH);
    }

    if day_first > CLEAR_MAJORITY * month_first {
        Some(DateOrder::Dmy)
    } else {
        (month_first > CLEAR_MAJORITY * day_first).then_some(DateOrder::Mdy)
    }
}

/// Whether a spreadsheet that expects the month first has read the typed dates. It then keeps
/// 13/04 as text and takes 12/04 for December, so that its own dates lie all over the year.
fn is_swapped(sheet: &Sheet, cells: &[Cell], hint: Hint) -> bool {
    let texts = cells.iter().map(|cell| sheet.text(*cell));
    let stamps = |is_own: bool| -> Vec<Stamp> {
        let of_sort = texts.clone().filter(|text| is_recognised(text) == is_own);
        let stamps = of_sort.filter_map(|text| Stamp::parse(text, hint));
        stamps.filter(|stamp| stamp.date().is_some()).collect()
    };

    let (own, typed) = (stamps(true), stamps(false));
    let could_be_month = |stamp: &Stamp| stamp.day <= Some(LAST_MONTH as i8);
    if own.len().min(typed.len()) < FEWEST_SWAPPED
        || !own.iter().all(could_be_month)
        || typed.iter().any(could_be_month)
    {
        return false;
    }

    // The right reading puts more of them into the months that the typed dates have.
    let months: HashSet<_> = typed
        .iter()
        .map(|stamp| (stamp.year, stamp.month))
        .collect();
    let fits = |stamp: &Stamp| months.contains(&(stamp.year, stamp.month));
    let as_swapped = own.iter().filter_map(|stamp| swapped(*stamp)).filter(fits);
    as_swapped.count() > own.iter().filter(|stamp| fits(stamp)).count()
}

/// Whether a date is written as a workbook's own dates are here: with the year first.
fn is_recognised(text: &str) -> bool {
    text.as_bytes().get(4) == Some(&b'-') && text.as_bytes()[..4].iter().all(u8::is_ascii_digit)
}

fn swapped(stamp: Stamp) -> Option<Stamp> {
    let date = Date::new(stamp.year?, stamp.day?, stamp.month?).ok()?;
    Some(Stamp::of_date(date))
}
