//! A scenario's time: its unit, horizon, output grid and calendar.

use jiff::{Span, ToSpan, civil::Date};

use crate::{
    base::{
        text::{Message, msg},
        yaml::Place,
    },
    expr::{TimeUnit, print::rounded},
};

/// An end that passes a whole number of steps by this share or less does so by rounding, and gets
/// no row of its own.
const END_ROUNDING: f64 = 1e-12;

/// The significant digits of a row's time: three steps of 0.1 are 0.3, not 0.30000000000000004.
const TIME_DIGITS: usize = 14;

/// A time that falls short of a day's start by this much does so by rounding, and is in that day.
const MIDNIGHT_ROUNDING: f64 = 1e-9;

/// How many days on either side of an estimated date are searched. Calendar months stray from
/// their mean length by a few days at most, so this is ample.
const SEARCHED_DAYS: i32 = 40;

const SECONDS_IN_DAY: f64 = 86_400.0;

/// The span of a run, which starts at time 0.
#[derive(Clone, Debug)]
pub struct Clock {
    /// The unit of all times and rates.
    pub unit: TimeUnit,
    /// The time at which the run ends.
    pub end: f64,
    /// The time between rows of the output. It is not the solver's step.
    pub step: f64,
    /// The date of time 0, if the scenario has a calendar.
    pub start: Option<Date>,
    /// The end of the data, if the scenario speaks of `now` or was given its case file.
    pub now: Option<f64>,
    pub place: Place,
}

/// The rows of the output.
impl Clock {
    /// How many rows there are. They stand at whole steps, and a last one at the end.
    pub fn rows(&self) -> usize {
        let steps = (self.end / self.step * (1.0 - END_ROUNDING)).ceil();
        (steps as usize).saturating_add(1)
    }

    /// The time of every row.
    pub fn row_times(&self) -> Vec<f64> {
        (0..self.rows()).map(|row| self.time_of_row(row)).collect()
    }

    /// The time of one row, counted from 0.
    pub fn time_of_row(&self, row: usize) -> f64 {
        if row + 1 >= self.rows() {
            return self.end;
        }

        let time = row as f64 * self.step;
        if time.fract() == 0.0 {
            time
        } else {
            rounded(time, TIME_DIGITS)
        }
    }
}

/// The calendar.
impl Clock {
    /// The time at which a day starts, if there is a calendar.
    ///
    /// Months and years follow the calendar, so that the first of a month is a whole number of
    /// months.
    pub fn time_of(&self, date: Date) -> Option<f64> {
        let start = self.start?;
        Some(match self.unit {
            TimeUnit::Day | TimeUnit::Week => {
                let days = date.duration_since(start).as_secs_f64() / SECONDS_IN_DAY;
                days / self.unit.days()
            }
            TimeUnit::Month => in_months(date) - in_months(start),
            TimeUnit::Year => (in_months(date) - in_months(start)) / 12.0,
        })
    }

    /// The day in which a time falls, if there is a calendar and it reaches that far.
    pub fn date_at(&self, time: f64) -> Option<Date> {
        // Estimate the date from the unit's mean length.
        let start = self.start?;
        let days = Span::new()
            .try_days((time * self.unit.days()) as i64)
            .ok()?;
        let estimate = start.checked_add(days).ok()?;

        // Of the days around it, take the last that has begun by then.
        for shift in (-SEARCHED_DAYS..=SEARCHED_DAYS).rev() {
            if let Ok(date) = estimate.checked_add(shift.days())
                && self.time_of(date)? <= time + MIDNIGHT_ROUNDING
            {
                return Some(date);
            }
        }
        None
    }

    /// "day 36", with the date when there is a calendar.
    pub fn moment(&self, time: f64) -> Message {
        let moment = self.unit.moment(time);
        match self.date_at(time) {
            Some(date) => msg!("unit.dated", moment = moment, date = date),
            None => moment,
        }
    }
}

/// A date as a count of months, in which each day is an equal share of its own month.
fn in_months(date: Date) -> f64 {
    let whole = f64::from(date.year()) * 12.0 + f64::from(date.month());
    whole + f64::from(date.day() - 1) / f64::from(date.days_in_month())
}
