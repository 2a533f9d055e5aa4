//! Reading across the headings of the columns of numbers, one depth at a time.

use super::{caption::Level, column::Column, hint};
use crate::{
    base::{diagnostic::Result, text::msg},
    cases::{
        Options,
        cells::Table,
        time::{Hint, Interval, Unit},
        words::{Meaning, Word},
    },
};

/// What the headings of these columns have in common at each depth, from the top down.
pub fn read(table: &Table<'_>, columns: &[&Column<'_>], options: &Options) -> Result<Vec<Level>> {
    let depths = columns.iter().map(|column| column.headings.len());

    let mut levels = Vec::new();
    for depth in 0..depths.max().unwrap_or(0) {
        let headings = columns
            .iter()
            .filter_map(|column| column.headings.get(depth).copied());

        let hint = match BareNumbers::at(depth, columns) {
            Some(numbers) => {
                let unit = numbers.unit(table, options)?;
                hint::settle(table, headings.clone(), Some(unit), options)?
            }
            // With no word for a unit, a heading may still be a date, even as Excel's number.
            None => {
                let hint = hint::settle(table, headings.clone(), None, options)?;
                let unit = hint.unit.or(Some(Unit::Date));
                let ends_week = columns.iter().any(|column| column.says_week_ending());
                Hint {
                    unit,
                    ends_week,
                    ..hint
                }
            }
        };

        let lower_case = headings.map(str::to_lowercase);
        let letters = lower_case.filter(|heading| heading.len() == 1).collect();
        levels.push(Level { hint, letters });
    }
    Ok(levels)
}

/// The headings at one depth that are only a small number.
struct BareNumbers {
    first: u8,
    highest: u8,
    /// What all the headings of the first such column say.
    meaning: Meaning,
}

impl BareNumbers {
    /// The bare numbers at this depth, if there are any.
    fn at(depth: usize, columns: &[&Column<'_>]) -> Option<Self> {
        let mut found: Option<Self> = None;
        for column in columns {
            let heading = column.headings.get(depth);
            let Some(number) = heading.and_then(|heading| heading.parse::<u8>().ok()) else {
                continue;
            };

            let numbers = found.get_or_insert(Self {
                first: number,
                highest: number,
                meaning: column.meaning,
            });
            numbers.highest = numbers.highest.max(number);
        }
        found
    }

    /// What the numbers count, if a heading, `--interval`, the title or the highest of them says.
    fn unit(&self, table: &Table<'_>, options: &Options) -> Result<Unit> {
        if self
            .meaning
            .has_any(&[Word::Week, Word::Month, Word::Quarter, Word::Date])
            && let Some(named) = Unit::named_by(self.meaning)
        {
            return Ok(named);
        }

        match (options.interval, self.highest) {
            (Some(Interval::Day), _) => Ok(Unit::Day),
            (Some(Interval::Week), _) => Ok(Unit::Week),
            (Some(Interval::Month), _) => Ok(Unit::Month),
            (Some(Interval::Quarter), _) => Ok(Unit::Quarter),
            // No month has so many days.
            (None, 32..) => Ok(Unit::Week),
            (None, _) if title_says_weeks(table) => Ok(Unit::Week),
            (None, 12) => Ok(Unit::Month),
            _ => Err(table.refuse(
                msg!("error.week_or_month", example = self.first.to_string()),
                msg!("hint.interval"),
            )),
        }
    }
}

/// Whether a title has a word for "week" or for "weekly".
fn title_says_weeks(table: &Table<'_>) -> bool {
    let titles = table.titles.join(" ").to_lowercase();
    let titles = titles
        .replace("mingguan", "minggu")
        .replace("weekly", "week");
    Meaning::of(&titles).has(Word::Week)
}
