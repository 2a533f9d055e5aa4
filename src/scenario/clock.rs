//! A scenario's time: its unit, horizon, output grid and calendar.

use jiff::{ToSpan, civil::Date};

use crate::{
    base::{
        diagnostic::{Result, suggest},
        text::{Message, excerpt, msg},
        yaml::{Node, Place},
    },
    expr::{TimeUnit, print::rounded},
    model::FormulaReader,
};

const ROW_LIMIT: usize = 10_000_000;

#[derive(Clone, Debug)]
pub struct Clock {
    pub unit: TimeUnit,
    pub end: f64,
    pub step: f64,
    pub start: Option<Date>,
    pub place: Place,
}

pub fn read_unit(time: &Node) -> Result<TimeUnit> {
    time.only(&["unit", "end", "step", "start"])?;
    let node = time.require("unit")?;
    let word = node.text()?;
    TimeUnit::from_word(word).ok_or_else(|| {
        node.place.error(
            msg!("error.unknown_unit", name = excerpt(word, 40)),
            suggest(word, TimeUnit::ALL.map(TimeUnit::name)),
        )
    })
}

fn looks_like_date(text: &str) -> bool {
    text.split_once('-')
        .is_some_and(|(year, _)| year.len() == 4)
        && text.bytes().all(|b| b.is_ascii_digit() || b == b'-')
}

/// `2018`, `2018-01` or `2018-01-15`.
fn read_date(node: &Node) -> Result<Date> {
    let text = node.text()?;
    let parts: Option<Vec<i16>> = text.split('-').map(|part| part.parse().ok()).collect();
    let date = parts
        .filter(|parts| parts.len() <= 3 && parts[0] >= 1000)
        .and_then(|parts| {
            let part = |index: usize| i8::try_from(parts.get(index).copied().unwrap_or(1)).ok();
            Date::new(parts[0], part(1)?, part(2)?).ok()
        });
    date.ok_or_else(|| {
        node.place.error(
            msg!("error.date", text = excerpt(text, 40)),
            msg!("hint.date"),
        )
    })
}

impl Clock {
    pub fn read(
        time: &Node,
        end: &Node,
        step: Option<&Node>,
        formulas: &mut FormulaReader,
    ) -> Result<Self> {
        let mut clock = Self {
            unit: formulas.unit,
            end: 0.0,
            step: 0.0,
            start: time.optional("start", read_date)?,
            place: time.place.clone(),
        };
        let positive = |value: f64, node: &Node, key: &str| {
            if value > 0.0 {
                Ok(value)
            } else {
                Err(node.place.error(
                    msg!("error.not_positive", name = key, value = value),
                    msg!("hint.not_positive"),
                ))
            }
        };
        clock.end = positive(clock.read_moment(end, formulas)?, end, "end")?;
        clock.step = match step {
            Some(node) => positive(formulas.number(node)?, node, "step")?,
            None if clock.end >= 20.0 => 1.0,
            None => clock.end / 100.0,
        };
        if clock.rows() > ROW_LIMIT {
            return Err(step.unwrap_or(end).place.error(
                msg!(
                    "error.too_many_rows",
                    rows = clock.end / clock.step + 1.0,
                    limit = ROW_LIMIT
                ),
                msg!("hint.too_many_rows"),
            ));
        }
        Ok(clock)
    }

    /// A time as a number, a duration or a date.
    pub fn read_moment(&self, node: &Node, formulas: &mut FormulaReader) -> Result<f64> {
        if !looks_like_date(node.text()?) {
            return formulas.number(node);
        }
        self.time_of(read_date(node)?).ok_or_else(|| {
            node.place.error(
                msg!("error.date_without_start"),
                msg!("hint.date_without_start"),
            )
        })
    }

    /// Rows stand at whole steps, and a last one at the end.
    pub fn rows(&self) -> usize {
        ((self.end / self.step * (1.0 - 1e-12)).ceil() as usize).saturating_add(1)
    }

    pub fn row_times(&self) -> Vec<f64> {
        (0..self.rows()).map(|row| self.time_of_row(row)).collect()
    }

    pub fn time_of_row(&self, row: usize) -> f64 {
        let time = row as f64 * self.step;
        match () {
            () if row + 1 >= self.rows() => self.end,
            () if time.fract() == 0.0 => time,
            // Three steps of 0.1 are 0.3, not 0.30000000000000004.
            () => rounded(time, 14),
        }
    }

    /// Months and years follow the calendar, so that the first of a month is a whole number of months.
    pub fn time_of(&self, date: Date) -> Option<f64> {
        let start = self.start?;
        let months = |date: Date| {
            f64::from(date.year()) * 12.0
                + f64::from(date.month())
                + f64::from(date.day() - 1) / f64::from(date.days_in_month())
        };
        Some(match self.unit {
            TimeUnit::Day | TimeUnit::Week => {
                date.duration_since(start).as_secs_f64() / 86_400.0 / self.unit.days()
            }
            TimeUnit::Month => months(date) - months(start),
            TimeUnit::Year => (months(date) - months(start)) / 12.0,
        })
    }

    /// "day 36", with the date when there is a calendar.
    pub fn moment(&self, time: f64) -> Message {
        let moment = self.unit.moment(time);
        self.date_at(time).map_or(moment.clone(), |date| {
            msg!("unit.dated", moment = moment, date = date)
        })
    }

    /// The day in which a time falls.
    pub fn date_at(&self, time: f64) -> Option<Date> {
        let estimate = self
            .start?
            .checked_add(
                jiff::Span::new()
                    .try_days((time * self.unit.days()) as i64)
                    .ok()?,
            )
            .ok()?;
        // Calendar months stray from their mean length by a few days at most.
        let nearby = (-40..=40)
            .rev()
            .filter_map(|shift: i32| estimate.checked_add(shift.days()).ok());
        nearby
            .into_iter()
            .find(|date| self.time_of(*date).is_some_and(|own| own <= time + 1e-9))
    }
}
