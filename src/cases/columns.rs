//! The roles of a table's columns: which hold the time and the region, and which rows are wanted.

use std::collections::HashSet;

use super::{
    Account, Interval, Options,
    counts::{self, Series},
    grid::{Cell, EMPTY, Value},
    header::Table,
    options::DateOrder,
    stamp::{Hint, Stamp, doubtful_pair},
    words::{Meaning, Word, same, summary},
};
use crate::base::{
    diagnostic::{Error, Result, suggest},
    text::{Message, excerpt, listing, msg},
};

/// A column's kind is judged from this many of its distinct cells.
const SAMPLE: usize = 400;

pub struct Column<'a> {
    pub index: usize,
    pub headings: &'a [&'a str],
    pub meaning: Meaning,
    /// In the order of the rows, without empty cells and those of summary rows.
    pub distinct: Vec<Cell>,
    pub is_numeric: bool,
    pub has_fractions: bool,
}

impl Column<'_> {
    /// As a spreadsheet names it.
    fn letters(&self) -> String {
        let digits = std::iter::successors(Some(self.index), |rest| (rest / 26).checked_sub(1))
            .map(|rest| char::from(b'A' + (rest % 26) as u8));
        digits.collect::<Vec<_>>().into_iter().rev().collect()
    }

    pub fn name(&self) -> String {
        if self.headings.is_empty() {
            self.letters()
        } else {
            self.headings.join(" ")
        }
    }
}

#[derive(Clone, Copy)]
pub struct TimeColumn {
    pub index: usize,
    pub hint: Hint,
}

/// A column of times, with the parts of a time that it gives.
type Timed = (TimeColumn, Stamp);

pub struct Layout {
    /// The rows that pass `--where`.
    pub rows: Vec<usize>,
    pub times: Vec<TimeColumn>,
    /// The last day of each row's period.
    pub end: Option<TimeColumn>,
    /// The parts of the time that only a title, a name or `--year` gives.
    pub context: Stamp,
    /// The column that names regions, and then the other columns of places.
    pub regions: Vec<usize>,
    /// The columns of words that differ between rows, with their names.
    pub labels: Vec<(usize, String)>,
    pub series: Vec<Series>,
    pub names: Vec<String>,
}

impl Table<'_> {
    pub fn refuse(&self, message: Message, hint: Message) -> Error {
        Error::input(self.sheet.location(Some(self.top)), message, hint)
    }

    pub fn note(&self, account: &mut Account, message: Message) {
        account.read(self.sheet.location(None), message);
    }

    fn columns(&self, rows: &[usize]) -> Vec<Column<'_>> {
        let sheet = self.sheet;
        let mut last_seen = vec![usize::MAX; sheet.distinct_cells()];
        let column = |index: usize| {
            let headings = self.headings[index].as_slice();
            let cells = rows
                .iter()
                .map(|row| sheet.cell(*row, index))
                .filter(|cell| {
                    *cell != EMPTY
                        && std::mem::replace(&mut last_seen[*cell as usize], index) != index
                });
            let mut distinct: Vec<Cell> = cells
                .filter(|cell| sheet.value(*cell) != Value::Missing)
                .collect();
            if distinct.len() > 1 {
                distinct.retain(|cell| {
                    sheet.value(*cell) != Value::Text || summary(sheet.text(*cell)).is_none()
                });
            }
            let values = || {
                rows.iter()
                    .take(20 * SAMPLE)
                    .map(|row| sheet.value(sheet.cell(*row, index)))
            };
            let (numbers, texts) = (
                values().filter(|value| value.number().is_some()).count(),
                values().filter(|value| *value == Value::Text).count(),
            );
            let fractions = values()
                .filter_map(Value::number)
                .filter(|number| number.fract() != 0.0)
                .count();
            let meaning = headings
                .iter()
                .fold(Meaning::default(), |meaning, heading| {
                    meaning.and(Meaning::of(heading))
                });
            Column {
                index,
                headings,
                meaning,
                distinct,
                is_numeric: numbers >= texts,
                has_fractions: 4 * fractions > numbers,
            }
        };
        (0..self.headings.len()).map(column).collect()
    }

    /// By its heading, any one level of it, its letter or its number.
    pub fn find<'c, 'h>(
        &self,
        columns: &'c [Column<'h>],
        wanted: &str,
    ) -> Result<Vec<&'c Column<'h>>> {
        let tests: [&dyn Fn(&Column<'_>) -> bool; 3] = [
            &|column| same(&column.name(), wanted),
            &|column| column.headings.iter().any(|heading| same(heading, wanted)),
            &|column| column.letters() == wanted || (column.index + 1).to_string() == wanted,
        ];
        let found = tests
            .iter()
            .map(|test| {
                columns
                    .iter()
                    .filter(|column| test(column))
                    .collect::<Vec<_>>()
            })
            .find(|found| !found.is_empty());
        let names: Vec<String> = columns.iter().map(Column::name).collect();
        found.ok_or_else(|| {
            self.refuse(
                msg!("error.no_such_column", name = excerpt(wanted, 40)),
                suggest(wanted, names.iter().map(String::as_str)),
            )
        })
    }

    /// Filters on one column are alternatives; those on different columns must all hold.
    fn filtered(&self, options: &Options) -> Result<Vec<usize>> {
        let mut rows: Vec<usize> = self.body.clone().collect();
        let columns = self.columns(if options.filters.is_empty() {
            &[]
        } else {
            &rows
        });
        let mut wanted: Vec<(usize, HashSet<Cell>)> = Vec::new();
        for filter in &options.filters {
            let (name, value) = filter.split_once('=').ok_or_else(|| {
                self.refuse(
                    msg!("error.where", text = excerpt(filter, 40)),
                    msg!("hint.where"),
                )
            })?;
            let column = self.find(&columns, name)?[0];
            let cells: HashSet<Cell> = rows
                .iter()
                .map(|row| self.sheet.cell(*row, column.index))
                .collect::<HashSet<_>>()
                .into_iter()
                .filter(|cell| same(self.sheet.text(*cell), value))
                .collect();
            if cells.is_empty() {
                return Err(self.refuse(
                    msg!(
                        "error.no_such_value",
                        column = column.name(),
                        value = excerpt(value, 40)
                    ),
                    suggest(
                        value,
                        column.distinct.iter().map(|cell| self.sheet.text(*cell)),
                    ),
                ));
            }
            match wanted.iter_mut().find(|(index, _)| *index == column.index) {
                Some((_, known)) => known.extend(cells),
                None => wanted.push((column.index, cells)),
            }
        }
        for (index, cells) in &wanted {
            // A cell merged downwards holds for the empty ones below it.
            let mut above = EMPTY;
            let passing: HashSet<usize> = self
                .body
                .clone()
                .filter(|row| {
                    above = Some(self.sheet.cell(*row, *index))
                        .filter(|cell| *cell != EMPTY)
                        .unwrap_or(if cells.contains(&EMPTY) { EMPTY } else { above });
                    cells.contains(&above)
                })
                .collect();
            rows.retain(|row| passing.contains(row));
        }
        Ok(rows)
    }

    /// How these texts are to be read as times, or a refusal where two readings are possible.
    pub fn hint<'t>(
        &self,
        texts: impl Iterator<Item = &'t str> + Clone,
        meaning: Meaning,
        options: &Options,
    ) -> Result<Hint> {
        let named = [
            Word::Week,
            Word::Month,
            Word::Quarter,
            Word::Year,
            Word::Day,
            Word::Date,
        ]
        .into_iter()
        .find(|unit| meaning.has(*unit));
        let mut hint = Hint {
            unit: named,
            order: options.date_order,
        };
        let pairs: Vec<(u32, u32, u32)> = texts.clone().filter_map(doubtful_pair).collect();
        if hint.order.is_none() && !pairs.is_empty() {
            let (days_first, days_second) = (
                pairs.iter().any(|pair| pair.0 > 12),
                pairs.iter().any(|pair| pair.1 > 12),
            );
            // The first of each month over several years cannot be the first days of each January.
            let monthly = |day: fn(&(u32, u32, u32)) -> u32| {
                pairs.len() > 12 && pairs.iter().all(|pair| day(pair) == day(&pairs[0]))
            };
            hint.order = Some(
                match (
                    days_first || (!days_second && monthly(|pair| pair.0)),
                    days_second || (!days_first && monthly(|pair| pair.1)),
                ) {
                    (true, false) => DateOrder::Dmy,
                    (false, true) => DateOrder::Mdy,
                    _ if pairs.iter().all(|pair| pair.0 == pair.1) => DateOrder::Dmy,
                    _ => {
                        return Err(self.refuse(
                            msg!(
                                "error.date_order",
                                example = excerpt(
                                    texts
                                        .clone()
                                        .find(|text| doubtful_pair(text).is_some())
                                        .unwrap_or(""),
                                    30
                                )
                            ),
                            msg!("hint.date_order"),
                        ));
                    }
                },
            );
        }
        if !matches!(named, Some(Word::Week | Word::Month | Word::Quarter)) {
            let as_weeks = Hint {
                unit: Some(Word::Week),
                ..hint
            };
            let weeks: Vec<(Stamp, &str)> = texts
                .filter_map(|text| Some((Stamp::whole(text, as_weeks)?, text)))
                .filter(|(stamp, text)| {
                    stamp.week.is_some()
                        && stamp.year.is_some()
                        && !text.contains(char::is_alphabetic)
                })
                .collect();
            let is_in_doubt = weeks.first().filter(|(first, text)| {
                text.len() == 6
                    && text.parse::<u32>().is_ok()
                    && weeks.iter().all(|(stamp, _)| stamp.year == first.year)
            });
            if options.interval == Some(Interval::Week) && !weeks.is_empty()
                || weeks
                    .iter()
                    .filter(|(stamp, _)| stamp.week > Some(12))
                    .count()
                    > 1
            {
                hint = as_weeks;
            } else if let (Some((_, example)), None) = (is_in_doubt, options.interval) {
                return Err(self.refuse(
                    msg!("error.week_or_month", example = *example),
                    msg!("hint.interval"),
                ));
            }
        }
        Ok(hint)
    }

    /// The parts of a time that most of a column's cells give.
    fn as_time(
        &self,
        column: &Column<'_>,
        options: &Options,
        is_chosen: bool,
    ) -> Result<Option<(TimeColumn, Stamp)>> {
        let is_named = column.meaning.has_any(&[
            Word::Date,
            Word::Year,
            Word::Month,
            Word::Week,
            Word::Quarter,
            Word::Day,
        ]);
        let is_something_else = column.meaning.has_any(&[Word::Cases, Word::Deaths, Word::Population, Word::Other, Word::Age, Word::Number])
                || column.headings.iter().any(|heading| Stamp::read(heading, Hint::default()).is_some())
            // Under "Minggu ke", a column headed 3 holds the counts of week 3.
            || matches!(column.headings, [_, .., lowest] if lowest.parse::<u8>().is_ok());
        let texts = column.distinct.iter().map(|cell| self.sheet.text(*cell));
        let leads_with_periods = column.index == 0
            && texts
                .clone()
                .take(SAMPLE)
                .all(|text| matches!(text.len(), 4 | 6 | 8) || text.parse::<u32>().is_err());
        if !is_chosen
            && column.is_numeric
            && (is_something_else
                || !(is_named
                    || (leads_with_periods
                        && !column.meaning.has_any(&[Word::Code, Word::Region]))))
        {
            return Ok(None);
        }
        let lenient = |text: &str| {
            [column.meaning, Meaning::default().with(Word::Week)]
                .into_iter()
                .enumerate()
                .find_map(|(attempt, meaning)| {
                    let unit = [
                        Word::Week,
                        Word::Month,
                        Word::Quarter,
                        Word::Year,
                        Word::Day,
                        Word::Date,
                    ]
                    .into_iter()
                    .find(|unit| meaning.has(*unit));
                    Stamp::whole(text, Hint { unit, order: None }).filter(|stamp| {
                        attempt == 0 || (stamp.year.is_some() && stamp.week.is_some())
                    })
                })
        };
        let stamps: Vec<Stamp> = texts.clone().take(SAMPLE).filter_map(lenient).collect();
        let others = texts
            .clone()
            .take(SAMPLE)
            .filter(|text| text.split(' ').count() <= 3 && !text.contains(':'))
            .count();
        if stamps.is_empty() || 2 * stamps.len() < others {
            return Ok(None);
        }
        let hint = self.hint(texts, column.meaning, options)?;
        Ok(Some((
            TimeColumn {
                index: column.index,
                hint,
            },
            stamps.into_iter().fold(Stamp::default(), Stamp::or),
        )))
    }

    /// One column of whole times, or else columns for the year and the month, week or day. Also all columns about time.
    fn times(
        &self,
        columns: &[Column<'_>],
        options: &Options,
    ) -> Result<(Vec<Timed>, Option<TimeColumn>, Vec<usize>)> {
        let chosen = options
            .date
            .as_deref()
            .map(|name| self.find(columns, name))
            .transpose()?
            .map(|found| found[0].index);
        let mut found = Vec::new();
        for column in columns {
            match self.as_time(column, options, chosen == Some(column.index)) {
                Ok(None) if chosen == Some(column.index) => {
                    return Err(self.refuse(
                        msg!("error.not_times", name = column.name()),
                        msg!("hint.times"),
                    ));
                }
                Err(_) if chosen.is_some_and(|chosen| chosen != column.index) => {}
                other => found.extend(other?),
            }
        }
        let all = found.iter().map(|(time, _)| time.index).collect();
        let of = |time: &TimeColumn| &columns[time.index];
        let (mut whole, parts): (Vec<_>, Vec<_>) = found
            .iter()
            .copied()
            .partition(|(_, stamp)| stamp.year.is_some() && stamp.is_finer_than_a_year());
        let end = whole
            .iter()
            .find(|(time, stamp)| {
                of(time).meaning.has(Word::End) && stamp.day.is_some() && Some(time.index) != chosen
            })
            .map(|(time, _)| *time);
        whole.retain(|(time, _)| {
            chosen.map_or(!of(time).meaning.has(Word::End), |chosen| {
                chosen == time.index
            })
        });
        let mut joined: Vec<(TimeColumn, Stamp)> = Vec::new();
        for (time, stamp) in parts
            .iter()
            .filter(|(time, _)| Some(time.index) == chosen)
            .chain(&parts)
        {
            let known = joined
                .iter()
                .fold(Stamp::default(), |known, (_, stamp)| known.or(*stamp));
            let is_rival = chosen.is_some()
                && known.is_finer_than_a_year()
                && stamp.is_finer_than_a_year()
                && known.day.is_none();
            joined.extend((known.or(*stamp) != known && !is_rival).then_some((*time, *stamp)));
        }
        let most_in_a_part = joined
            .iter()
            .map(|(time, _)| of(time).distinct.len())
            .max()
            .unwrap_or(0);
        whole.retain(|(time, _)| chosen.is_some() || of(time).distinct.len() >= most_in_a_part);
        // A column of months beside one of days says nothing new.
        let finest = whole
            .iter()
            .map(|(time, _)| of(time).distinct.len())
            .max()
            .unwrap_or(0);
        whole.retain(|(time, stamp)| stamp.day.is_some() || of(time).distinct.len() == finest);
        if whole
            .iter()
            .any(|(time, _)| of(time).distinct.len() != finest)
        {
            return Err(self.refuse(
                msg!(
                    "error.two_dates",
                    names = listing(whole.iter().map(|(time, _)| of(time).name()))
                ),
                msg!("hint.flag_column", flag = "--date"),
            ));
        }
        Ok(match (whole.first(), end) {
            (Some(first), end) => (
                vec![*first],
                end.filter(|end| first.1.day.is_some() && of(end).distinct.len() >= finest),
                all,
            ),
            (None, Some(end)) if joined.is_empty() => (
                found
                    .into_iter()
                    .filter(|(time, _)| time.index == end.index)
                    .collect(),
                None,
                all,
            ),
            (None, _) => (joined, None, all),
        })
    }

    /// The parts of the time that the table itself lacks.
    fn context(&self, own: Stamp, options: &Options, account: &mut Account) -> Result<Stamp> {
        let titles: Vec<&str> = self
            .titles
            .iter()
            .map(|title| super::words::before_file_date(title))
            .collect();
        let texts = [
            titles.join(" ; "),
            self.sheet.name.clone(),
            self.sheet.file.stem(),
        ];
        let mentions = texts.each_ref().map(|text| Stamp::mentioned(text));
        let given = Stamp {
            year: options.year,
            ..Stamp::default()
        };
        let all = mentions
            .iter()
            .fold(given, |all, (stamp, _)| all.or(*stamp));
        let context = match () {
            () if own.is_empty() && all.week.is_some() => Stamp {
                month: None,
                quarter: None,
                ..all
            },
            () if own.is_empty() => all,
            () if own.day.is_some() && own.month.is_none() => Stamp {
                year: all.year.filter(|_| own.year.is_none()),
                month: all.month,
                ..Stamp::default()
            },
            () => Stamp {
                year: all.year.filter(|_| own.year.is_none()),
                ..Stamp::default()
            },
        };
        if own.is_empty() && mentions[..2].iter().any(|(_, is_partial)| *is_partial) {
            return Err(self.refuse(msg!("error.partial_year"), msg!("hint.times")));
        }
        if own.or(context).year.is_none() {
            return Err(if own.is_empty() {
                self.refuse(msg!("error.no_time"), msg!("hint.no_time"))
            } else {
                self.refuse(msg!("error.no_year"), msg!("hint.no_year"))
            });
        }
        if !context.is_empty() {
            let parts = [
                context.year.map(|year| year.to_string()),
                context.month.map(|month| format!("{month:02}")),
                context.week.map(|week| format!("W{week:02}")),
                context.quarter.map(|quarter| format!("Q{quarter}")),
            ];
            let period = parts.into_iter().flatten().collect::<Vec<_>>().join("-");
            let differs = |stamp: &Stamp| {
                (context.year.is_some()
                    && options.year.is_none()
                    && stamp.year.is_some_and(|year| Some(year) != context.year))
                    || (context.month.is_some()
                        && stamp
                            .month
                            .is_some_and(|month| Some(month) != context.month))
            };
            if mentions.iter().any(|(stamp, _)| differs(stamp)) {
                account.warn(
                    self.sheet.location(None),
                    msg!("warning.context_differs", period = &period),
                );
            }
            self.note(
                account,
                msg!(
                    if options.year.is_some() {
                        "reading.year_flag"
                    } else {
                        "reading.context"
                    },
                    period = period
                ),
            );
        }
        Ok(context)
    }

    /// The finest column of places comes first, unless `--region` chooses.
    fn regions(
        &self,
        words: &[&Column<'_>],
        columns: &[Column<'_>],
        rows_repeat: bool,
        options: &Options,
    ) -> Result<Vec<usize>> {
        let is_category = |column: &Column<'_>| {
            let says = |word: Word| {
                column
                    .distinct
                    .iter()
                    .take(SAMPLE)
                    .all(|cell| Meaning::of(self.sheet.text(*cell)).has(word))
            };
            column
                .meaning
                .has_any(&[Word::Sex, Word::Age, Word::Disease, Word::Other])
                || says(Word::Sex)
                || says(Word::Age)
                || column.distinct.iter().take(SAMPLE).any(|cell| {
                    Meaning::of(self.sheet.text(*cell)).has_any(&[Word::Cases, Word::Deaths])
                        && column.distinct.len() < 8
                })
        };
        let is_place =
            |column: &&Column<'_>| column.meaning.has(Word::Region) && !column.distinct.is_empty();
        let mut places: Vec<&Column<'_>> = words.iter().copied().filter(is_place).collect();
        let finest = places
            .iter()
            .map(|column| column.distinct.len())
            .max()
            .unwrap_or(0);
        if finest <= 1 && rows_repeat {
            let unnamed = words
                .iter()
                .copied()
                .filter(|column| !is_category(column) && column.distinct.len() > 1)
                .min_by_key(|column| {
                    (
                        column.meaning.has(Word::Code),
                        std::cmp::Reverse(column.distinct.len()),
                    )
                });
            places.extend(unnamed.or_else(|| {
                columns.iter().find(|column| {
                    is_place(column) && column.meaning.has(Word::Code) && column.distinct.len() > 1
                })
            }));
        }
        // Among constant columns the last is the smallest place.
        places.sort_by_key(|column| {
            (
                std::cmp::Reverse(column.distinct.len()),
                column.meaning.has(Word::Code),
                if column.distinct.len() == 1 {
                    columns.len() - column.index
                } else {
                    0
                },
            )
        });
        let mut places: Vec<usize> = places.iter().map(|column| column.index).collect();
        match options
            .region
            .as_deref()
            .map(|name| (name, self.find(columns, name)))
        {
            Some((_, Ok(found))) => {
                places.retain(|index| *index != found[0].index);
                places.insert(0, found[0].index);
            }
            Some(("sheet" | "file", _)) => places.clear(),
            Some((_, Err(error))) => return Err(error),
            None => {}
        }
        Ok(places)
    }

    fn check_diseases(
        &self,
        words: &[&Column<'_>],
        options: &Options,
        account: &mut Account,
    ) -> Result<()> {
        for column in words.iter().filter(|column| {
            !options.filters.iter().any(|filter| {
                filter
                    .split_once('=')
                    .is_some_and(|(name, _)| same(name, &column.name()))
            })
        }) {
            let values = || {
                column
                    .distinct
                    .iter()
                    .take(SAMPLE)
                    .map(|cell| self.sheet.text(*cell))
            };
            let count = |word: Word| {
                values()
                    .filter(|value| Meaning::of(value).has(word))
                    .count()
            };
            let dengue = values().find(|value| {
                Meaning::of(value).has(Word::Cases) || value.to_lowercase().contains("berdarah")
            });
            if !column.meaning.has(Word::Disease)
                && (count(Word::OtherDisease) == 0 || dengue.is_none())
            {
                continue;
            }
            if column.distinct.len() > 1 {
                let example = format!(
                    "{}={}",
                    column.name(),
                    dengue.or(values().next()).unwrap_or("")
                );
                return Err(self.refuse(
                    msg!(
                        "error.diseases",
                        column = column.name(),
                        values = listing(values())
                    ),
                    msg!("hint.where_example", example = example),
                ));
            }
            if dengue.is_none() {
                account.warn(
                    self.sheet.location(None),
                    msg!("warning.not_dengue", value = listing(values())),
                );
            }
        }
        Ok(())
    }
}

pub fn layout(table: &Table<'_>, options: &Options, account: &mut Account) -> Result<Layout> {
    let (sheet, rows) = (table.sheet, table.filtered(options)?);
    let with_numbers: Vec<usize> = rows
        .iter()
        .copied()
        .filter(|row| {
            sheet
                .row(*row)
                .iter()
                .filter(|cell| **cell != EMPTY)
                .count()
                > 1
                && sheet
                    .row(*row)
                    .iter()
                    .any(|cell| sheet.value(*cell).number().is_some())
        })
        .collect();
    let columns = table.columns(&with_numbers);
    let (times, end, about_time) = table.times(&columns, options)?;
    let words: Vec<&Column<'_>> = columns
        .iter()
        .filter(|column| !column.is_numeric && !about_time.contains(&column.index))
        .collect();
    table.check_diseases(&words, options, account)?;

    let mut seen = HashSet::new();
    let time_of = |row: &usize| {
        times
            .iter()
            .map(|(time, _)| sheet.cell(*row, time.index))
            .collect::<Vec<_>>()
    };
    let rows_repeat = with_numbers
        .iter()
        .map(time_of)
        .filter(|cells| !cells.contains(&EMPTY))
        .any(|cells| !seen.insert(cells));
    let regions = table.regions(&words, &columns, rows_repeat, options)?;
    let is_value = |column: &&Column<'_>| {
        column.is_numeric && !about_time.contains(&column.index) && !regions.contains(&column.index)
    };
    let has_regions = regions
        .first()
        .is_some_and(|index| columns[*index].distinct.len() > 1);
    let series = counts::series(
        table,
        &columns,
        &columns.iter().filter(is_value).collect::<Vec<_>>(),
        &with_numbers,
        has_regions,
        options,
        account,
    )?;
    let own = times
        .iter()
        .map(|(_, stamp)| *stamp)
        .chain(series.iter().map(|series| series.stamp))
        .fold(Stamp::default(), Stamp::or);
    let context = table.context(own, options, account)?;

    let named = |indices: &mut dyn Iterator<Item = usize>| {
        listing(indices.map(|index| columns[index].name()))
    };
    if !times.is_empty() {
        table.note(
            account,
            msg!(
                "reading.date",
                names = named(
                    &mut times
                        .iter()
                        .map(|(time, _)| time.index)
                        .chain(end.map(|end| end.index))
                )
            ),
        );
    }
    if let Some(order) = times.iter().find_map(|(time, _)| time.hint.order) {
        table.note(
            account,
            msg!(if order == DateOrder::Dmy {
                "reading.day_first"
            } else {
                "reading.month_first"
            }),
        );
    }
    regions.first().into_iter().for_each(|index| {
        table.note(
            account,
            msg!("reading.region", name = columns[*index].name()),
        )
    });
    let used: HashSet<usize> = times
        .iter()
        .map(|(time, _)| time.index)
        .chain(end.map(|end| end.index))
        .chain(regions.first().copied())
        .chain(series.iter().flat_map(Series::columns))
        .collect();
    let skipped: Vec<usize> = columns
        .iter()
        .filter(|column| !used.contains(&column.index) && !column.distinct.is_empty())
        .map(|column| column.index)
        .collect();
    if !skipped.is_empty() {
        table.note(
            account,
            msg!(
                "reading.columns_skipped",
                count = skipped.len(),
                names = named(&mut skipped.iter().copied())
            ),
        );
    }
    if rows.len() < table.body.len() {
        table.note(
            account,
            msg!(
                "reading.filtered",
                count = table.body.len() - rows.len(),
                filters = listing(&options.filters)
            ),
        );
    }
    Ok(Layout {
        rows,
        times: times.into_iter().map(|(time, _)| time).collect(),
        end,
        context,
        regions,
        labels: words
            .iter()
            .filter(|column| column.distinct.len() > 1)
            .map(|column| (column.index, column.name()))
            .collect(),
        series,
        names: columns.iter().map(Column::name).collect(),
    })
}
