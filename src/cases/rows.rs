//! A table's rows as records: a region, a period and its counts.

use std::collections::{HashMap, HashSet};

use super::{
    Options,
    assemble::{Pile, Record},
    calendar::Moment,
    columns::{Layout, TimeColumn},
    grid::{Cell, EMPTY, Sheet, Value},
    header::Table,
    stamp::Stamp,
    totals::Totals,
    words::{Summary, summary},
};
use crate::base::{
    diagnostic::{Error, Result},
    text::{Message, excerpt, listing, msg},
};

/// No place has had this many cases in any period; such a number is a code or a slip.
const COUNT_LIMIT: f64 = 1e10;

struct Reader<'a> {
    sheet: &'a Sheet,
    layout: &'a Layout,
    /// Columns in which `12.000` is twelve.
    with_decimals: HashSet<usize>,
    stamps: HashMap<(usize, Cell), Option<Stamp>>,
    summaries: Vec<Option<Option<Summary>>>,
    /// The last cell of each column that was not empty, for cells merged downwards.
    above: Vec<Cell>,
    marks: usize,
}

impl Reader<'_> {
    fn refuse(&self, row: usize, message: Message, hint: Message) -> Error {
        Error::input(self.sheet.location(Some(row)), message, hint)
    }

    fn count(&mut self, row: usize, column: usize) -> Result<Option<f64>> {
        let cell = self.sheet.cell(row, column);
        let number = match self.sheet.value(cell) {
            Value::Empty => return Ok(None),
            Value::Missing => {
                self.marks += 1;
                return Ok(None);
            }
            Value::Grouped { decimal, .. } if self.with_decimals.contains(&column) => Some(decimal),
            other => other.number(),
        };
        let whole = number.filter(|number| {
            (0.0..COUNT_LIMIT).contains(number) && (number - number.round()).abs() < 1e-6
        });
        let refusal = || {
            self.refuse(
                row,
                msg!(
                    "error.not_a_count",
                    text = excerpt(self.sheet.text(cell), 40),
                    column = &self.layout.names[column]
                ),
                msg!("hint.not_a_count"),
            )
        };
        whole
            .map(|number| Some(number.round() + 0.0))
            .ok_or_else(refusal)
    }

    /// An empty part beside a filled one, as forms are filled in, adds nothing.
    fn sum(&mut self, row: usize, columns: &[usize]) -> Result<Option<f64>> {
        columns.iter().try_fold(None, |sum: Option<f64>, column| {
            Ok(self
                .count(row, *column)?
                .map(|count| count + sum.unwrap_or(0.0))
                .or(sum))
        })
    }

    fn summary(&mut self, row: usize) -> Option<Summary> {
        let (sheet, layout) = (self.sheet, self.layout);
        let first_count = layout
            .series
            .iter()
            .flat_map(|series| &series.cases)
            .min()
            .copied()
            .unwrap_or(0);
        let keys = layout
            .times
            .iter()
            .map(|time| time.index)
            .chain(layout.regions.iter().copied());
        let leading = (0..first_count)
            .find(|column| sheet.cell(row, *column) != EMPTY)
            .filter(|column| {
                *column == 0 || sheet.cell(layout.rows[0], *column) != sheet.cell(row, *column)
            });
        let cells = keys
            .chain(layout.labels.iter().map(|(column, _)| *column))
            .chain(leading)
            .map(|column| sheet.cell(row, column));
        cells
            .filter(|cell| sheet.value(*cell) == Value::Text)
            .find_map(|cell| {
                *self.summaries[cell as usize].get_or_insert_with(|| summary(sheet.text(cell)))
            })
    }

    fn stamp(&mut self, time: TimeColumn, cell: Cell) -> Option<Stamp> {
        *self
            .stamps
            .entry((time.index, cell))
            .or_insert_with(|| Stamp::whole(self.sheet.text(cell), time.hint))
    }

    fn filled_down(&mut self, row: usize, column: usize) -> Cell {
        let cell = self.sheet.cell(row, column);
        if cell != EMPTY {
            self.above[column] = cell;
        }
        self.above[column]
    }

    /// The error is the cell that is not a time.
    fn time(&mut self, row: usize, has_own_region: bool) -> Result<Stamp, Cell> {
        let mut all = Stamp::default();
        for time in self.layout.times.iter().copied() {
            let (own, merged) = (
                self.sheet.cell(row, time.index),
                self.filled_down(row, time.index),
            );
            let inherited = self.stamp(time, merged);
            let is_year_beside_more = self.layout.times.len() > 1
                && inherited.is_some_and(|stamp| !stamp.is_finer_than_a_year());
            let is_row_empty_of_time = self
                .layout
                .times
                .iter()
                .all(|time| self.sheet.cell(row, time.index) == EMPTY);
            if own != EMPTY || is_year_beside_more || (has_own_region && is_row_empty_of_time) {
                all = all.or(inherited.ok_or(merged)?);
            } else if self.layout.times.len() == 1 {
                return Err(own);
            }
        }
        Ok(all)
    }
}

/// "1. Medan" is Medan.
fn without_number(name: &str) -> &str {
    let rest = name.trim_start_matches(|c: char| c.is_ascii_digit());
    rest.strip_prefix(". ")
        .filter(|_| rest.len() < name.len())
        .unwrap_or(name)
}

pub fn read(table: &Table<'_>, layout: &Layout, options: &Options, pile: &mut Pile) -> Result<()> {
    let sheet = table.sheet;
    let count_columns: Vec<usize> = layout
        .series
        .iter()
        .filter(|series| !series.is_total)
        .flat_map(|series| series.cases.iter().copied())
        .collect();
    let has_counts = |row: usize| {
        count_columns
            .iter()
            .any(|column| sheet.value(sheet.cell(row, *column)).number().is_some())
    };
    let is_decimal = |column: &usize| {
        let mut values = layout
            .rows
            .iter()
            .map(|row| sheet.value(sheet.cell(*row, *column)))
            .filter(|value| value.number().is_some());
        values.all(|value| {
            matches!(value, Value::Grouped { decimal, .. } if decimal.fract() == 0.0)
                || value == Value::Number(0.0)
        })
    };
    let with_decimals = layout
        .series
        .iter()
        .flat_map(|series| series.cases.iter().chain(&series.deaths))
        .copied()
        .filter(|column| layout.rows.len() > 2 && is_decimal(column))
        .collect();
    let mut reader = Reader {
        sheet,
        layout,
        with_decimals,
        stamps: HashMap::new(),
        summaries: vec![None; sheet.distinct_cells()],
        above: vec![EMPTY; layout.names.len()],
        marks: 0,
    };
    let source = pile.begin(table, layout);
    let whole_name = match options
        .region
        .as_deref()
        .filter(|_| layout.regions.is_empty())
    {
        Some("sheet") => sheet.name.clone(),
        Some(_) => sheet.file.stem(),
        None => String::new(),
    };
    let (mut totals, mut skipped, mut regions) = (Totals::new(layout), Vec::new(), HashMap::new());
    let headed: Vec<Option<u32>> = layout
        .series
        .iter()
        .map(|series| {
            series
                .region
                .as_deref()
                .filter(|_| !series.is_total)
                .map(|name| pile.region(name, ""))
        })
        .collect();
    let last_with_counts = layout.rows.iter().copied().rfind(|row| has_counts(*row));
    let heading_width = table
        .headings
        .iter()
        .rposition(|headings| !headings.is_empty())
        .map(|last| last + 1);

    for row in layout.rows.iter().copied() {
        let own_region = layout
            .regions
            .first()
            .map_or(EMPTY, |column| sheet.cell(row, *column));
        let is_unlabelled = own_region == EMPTY
            && layout
                .times
                .iter()
                .all(|time| sheet.cell(row, time.index) == EMPTY)
            && !(layout.times.is_empty() && layout.regions.is_empty());
        let kind = reader.summary(row);
        if kind.is_some() || (is_unlabelled && has_counts(row)) {
            let stamp = layout
                .times
                .iter()
                .filter_map(|time| reader.stamp(*time, sheet.cell(row, time.index)))
                .fold(Stamp::default(), Stamp::or);
            if kind != Some(Summary::Other) {
                totals.claim(sheet, row, stamp, kind.is_none());
            }
            skipped.push(sheet.line(row));
            continue;
        }
        let places: Vec<Cell> = layout
            .regions
            .iter()
            .map(|column| reader.filled_down(row, *column))
            .collect();
        let time = reader.time(row, own_region != EMPTY);
        let is_footer = Some(row) > last_with_counts && (layout.times.is_empty() || time.is_err());
        let has_words = count_columns
            .iter()
            .any(|column| sheet.value(sheet.cell(row, *column)) == Value::Text);
        if is_footer
            || (!has_counts(row)
                && (time.is_err() || is_unlabelled || (!has_words && layout.times.is_empty())))
        {
            skipped.push(sheet.line(row));
            continue;
        }
        let time = time.map_err(|cell| {
            reader.refuse(
                row,
                msg!("error.not_a_time", text = excerpt(sheet.text(cell), 40)),
                msg!("hint.times"),
            )
        })?;
        // An unquoted 1,234 in a file of commas would else be read as 1.
        if heading_width.is_some_and(|width| {
            sheet.name.is_empty()
                && sheet
                    .row(row)
                    .iter()
                    .skip(width)
                    .any(|cell| sheet.value(*cell).number().is_some())
        }) {
            return Err(reader.refuse(row, msg!("error.row_too_long"), msg!("hint.row_too_long")));
        }
        if let Some(column) = layout
            .regions
            .iter()
            .zip(&places)
            .find(|(column, cell)| {
                (**column == layout.regions[0] && **cell == EMPTY)
                    || (sheet.value(**cell) == Value::Missing && options.filters.is_empty())
            })
            .map(|(column, _)| *column)
        {
            return Err(reader.refuse(
                row,
                msg!("error.no_region", column = &layout.names[column]),
                msg!("hint.no_region"),
            ));
        }
        let [name, other] = [0, 1].map(|at| places.get(at).copied());
        let region = *regions.entry((name, other)).or_insert_with(|| {
            pile.region(
                name.map_or(&whole_name, |cell| without_number(sheet.text(cell))),
                other.map_or("", |cell| sheet.text(cell)),
            )
        });
        let end = layout
            .end
            .and_then(|end| reader.stamp(end, sheet.cell(row, end.index)));
        for (index, series) in layout.series.iter().enumerate() {
            if series.is_total {
                continue;
            }
            let (cases, deaths) = (
                reader.sum(row, &series.cases)?,
                reader.sum(row, &series.deaths)?,
            );
            let stamp = series.stamp.or(time).or(layout.context);
            let Some(moment) = Moment::new(stamp, end) else {
                // A form has a column for the 31st of every month.
                if cases.is_none() {
                    continue;
                } else {
                    return Err(reader.refuse(
                        row,
                        msg!("error.no_such_period"),
                        msg!("hint.times"),
                    ));
                }
            };
            let population = series
                .population
                .and_then(|column| sheet.value(sheet.cell(row, column)).number())
                .filter(|number| *number >= 1.0);
            totals.add(index, time, cases);
            let (region, moment) = (headed[index].unwrap_or(region), pile.moment(moment));
            pile.push(
                Record {
                    region,
                    moment,
                    source,
                    line: sheet.line(row) as u32,
                    cases: cases.unwrap_or(f64::NAN),
                    deaths: deaths.unwrap_or(f64::NAN),
                },
                population,
            );
        }
        totals.end_row(sheet, row);
    }
    if !skipped.is_empty() {
        table.note(
            &mut pile.account,
            msg!(
                "reading.rows_skipped",
                count = skipped.len(),
                lines = listing(skipped.iter().map(usize::to_string))
            ),
        );
    }
    if table.top > 0 && !table.titles.is_empty() {
        table.note(
            &mut pile.account,
            msg!(
                "reading.titles",
                text = excerpt(&table.titles.join("; "), 120)
            ),
        );
    }
    if reader.marks > 0 {
        pile.account.warn(
            sheet.location(None),
            msg!("warning.marks", count = reader.marks),
        );
    }
    totals.finish(sheet, &mut pile.account)
}
