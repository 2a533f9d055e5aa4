//! A table's rows as records: a region, a period and its counts.

use std::collections::HashMap;

use super::{
    keys::{Key, Keys, NotATime, PlaceCells},
    numbers::Numbers,
    pile::{Count, Pile, Record, Source},
    totals::{Label, Totals},
};
use crate::{
    base::{
        diagnostic::Result,
        text::{excerpt, listing, msg},
    },
    cases::{
        Account, Options,
        cells::{EMPTY, Sheet, Table, Value},
        columns::{Layout, Series},
        time::{Moment, Stamp},
        words::Summary,
    },
};

/// Adds a table's records to the pile, and checks them against the table's own totals.
pub fn read_rows(
    table: &Table<'_>,
    layout: &Layout<'_>,
    options: &Options,
    pile: &mut Pile,
    account: &mut Account,
) -> Result<()> {
    let mut reader = Reader::new(table, layout, options, pile);
    for &row in &layout.rows {
        reader.read(row)?;
    }
    reader.finish(account)
}

/// The state of reading one table, from the top down.
struct Reader<'a> {
    table: &'a Table<'a>,
    layout: &'a Layout<'a>,
    options: &'a Options,
    pile: &'a mut Pile,
    keys: Keys<'a>,
    numbers: Numbers<'a>,
    totals: Totals<'a>,
    /// The table's number in the pile.
    source: u32,
    /// The columns of cases, without those of totals.
    count_columns: Vec<usize>,
    /// The last row that has a number in one of those. Below it there may be footers.
    last_with_counts: Option<usize>,
    /// The last column that has a heading.
    last_headed: Option<usize>,
    /// For each series, the number of the place that its headings name.
    places_of_series: Vec<Option<u32>>,
    /// The number of each place that a row has named.
    places_of_rows: HashMap<PlaceCells, u32>,
    /// The lines that gave no records.
    skipped: Vec<usize>,
}

impl<'a> Reader<'a> {
    fn new(
        table: &'a Table<'a>,
        layout: &'a Layout<'a>,
        options: &'a Options,
        pile: &'a mut Pile,
    ) -> Self {
        let sheet = table.sheet;
        let source = pile.add_source(Source {
            location: sheet.location(),
            filter: example_filter(sheet, layout),
        });

        let mut places_of_series = Vec::new();
        for series in &layout.series {
            let name = series.region.as_deref().filter(|_| !series.is_total);
            places_of_series.push(name.map(|name| pile.add_place(name, "")));
        }

        let cases = layout.counted().flat_map(|series| &series.cases);
        let count_columns: Vec<usize> = cases.copied().collect();
        let mut rows = layout.rows.iter().copied();
        let last_with_counts = rows.rfind(|&row| has_number(sheet, row, &count_columns));

        Self {
            table,
            layout,
            options,
            pile,
            keys: Keys::new(sheet, layout),
            numbers: Numbers::new(table, layout),
            totals: Totals::new(sheet, layout),
            source,
            count_columns,
            last_with_counts,
            last_headed: table
                .headings
                .iter()
                .rposition(|headings| !headings.is_empty()),
            places_of_series,
            places_of_rows: HashMap::new(),
            skipped: Vec::new(),
        }
    }

    /// Reads one row: a summary, a note, or the records of all series.
    fn read(&mut self, row: usize) -> Result<()> {
        let sheet = self.table.sheet;
        if self.read_as_summary(row) {
            self.skipped.push(sheet.line(row));
            return Ok(());
        }

        let key = self.keys.read(row);
        if self.is_note(row, &key) {
            self.skipped.push(sheet.line(row));
            return Ok(());
        }

        // Any other row must be sound.
        let time = key.time.map_err(|NotATime(cell)| {
            let message = msg!("error.not_a_time", text = excerpt(sheet.text(cell), 40));
            self.table.refuse_row(row, message, msg!("hint.times"))
        })?;
        self.check_length(row)?;
        self.check_places(row)?;

        let place = self.place(key.place);
        self.add_records(row, time, place)?;
        self.totals.end_row(row);
        Ok(())
    }

    /// Whether a row sums up others. If it is their total, it is kept to be checked.
    fn read_as_summary(&mut self, row: usize) -> bool {
        let label = match self.keys.summary(row) {
            Some(Summary::Other) => return true,
            Some(Summary::Total) => Label::Total,
            None if self.keys.is_unlabelled(row) && self.has_counts(row) => Label::None,
            None => return false,
        };

        let time = self.keys.own_time(row);
        self.totals.add_total_row(row, time, label);
        true
    }

    /// Whether a row is a footer, a subheading or the like. A row that has a time is a record even
    /// without counts, which are then missing.
    fn is_note(&self, row: usize, key: &Key) -> bool {
        if self.has_counts(row) {
            return false;
        }
        if key.time.is_err() || self.keys.is_unlabelled(row) {
            return true;
        }
        if !self.layout.times.start.is_empty() {
            return false;
        }

        // Words in place of the counts are an error, unless they stand below the last counts.
        let sheet = self.table.sheet;
        let mut counts = self.count_columns.iter();
        let has_words = counts.any(|&column| sheet.value_at(row, column) == Value::Text);
        let is_footer = self.last_with_counts.is_none_or(|last| row > last);
        is_footer || !has_words
    }

    fn has_counts(&self, row: usize) -> bool {
        has_number(self.table.sheet, row, &self.count_columns)
    }

    /// Refuses a line of a text file that has numbers past its headings. An unquoted 1,234 in a
    /// file of commas would else be read as 1.
    fn check_length(&self, row: usize) -> Result<()> {
        let sheet = self.table.sheet;
        let is_text_file = sheet.name.is_empty();

        if is_text_file && let Some(last) = self.last_headed {
            let mut surplus = sheet.row(row).iter().skip(last + 1);
            if surplus.any(|cell| sheet.value(*cell).is_number()) {
                let message = msg!("error.row_too_long");
                return Err(self
                    .table
                    .refuse_row(row, message, msg!("hint.row_too_long")));
            }
        }
        Ok(())
    }

    /// Refuses a row without a region. So too a row with a mark such as NA for any of its places,
    /// which may be the total of a larger one, unless the user has chosen the rows.
    fn check_places(&self, row: usize) -> Result<()> {
        for (rank, &column) in self.layout.places.iter().enumerate() {
            let cell = self.keys.filled(column);
            let lacks_region = rank == 0 && cell == EMPTY;
            let is_marked = self.table.sheet.value(cell) == Value::Missing;

            if lacks_region || (is_marked && self.options.filters.is_empty()) {
                let message = msg!("error.no_region", column = self.layout.name(column));
                return Err(self.table.refuse_row(row, message, msg!("hint.no_region")));
            }
        }
        Ok(())
    }

    /// The number in the pile of the place that a row names.
    fn place(&mut self, cells: PlaceCells) -> u32 {
        let sheet = self.table.sheet;
        *self.places_of_rows.entry(cells).or_insert_with(|| {
            let name = match cells.name {
                Some(cell) => without_number(sheet.text(cell)),
                None => &name_of_whole(sheet, self.options),
            };
            let qualifier = cells.qualifier.map_or("", |cell| sheet.text(cell));
            self.pile.add_place(name, qualifier)
        })
    }

    /// Adds a row's record for each series.
    fn add_records(&mut self, row: usize, time: Stamp, place_of_row: u32) -> Result<()> {
        let layout = self.layout;
        let end = self.keys.end(row);

        for (index, series) in layout.series.iter().enumerate() {
            if series.is_total {
                continue;
            }
            let cases = self.numbers.sum(row, &series.cases)?;
            let deaths = self.numbers.sum(row, &series.deaths)?;

            // The heading, the row and the title each give parts of the time.
            let stamp = series.stamp.or(time).or(layout.context);
            let Some(moment) = Moment::new(stamp, end) else {
                // A form has a column for the 31st of every month.
                if cases.is_none() {
                    continue;
                }
                let message = msg!("error.no_such_period");
                return Err(self.table.refuse_row(row, message, msg!("hint.times")));
            };

            let place = self.places_of_series[index].unwrap_or(place_of_row);
            if let Some(population) = self.population(row, series) {
                self.pile.add_population(place, moment, population);
            }

            let record = Record {
                place,
                moment: self.pile.add_moment(moment),
                source: self.source,
                line: self.table.sheet.line(row) as u32,
                cases: Count::new(cases),
                deaths: Count::new(deaths),
            };
            self.pile.records.push(record);
            self.totals.add(index, time, cases);
        }
        Ok(())
    }

    /// A row's population for a series. What is not at least one person is taken as unknown.
    fn population(&self, row: usize, series: &Series) -> Option<f64> {
        let number = self
            .table
            .sheet
            .value_at(row, series.population?)
            .number()?;
        (number >= 1.0).then_some(number)
    }

    /// Notes what was passed over, and checks the totals.
    fn finish(self, account: &mut Account) -> Result<()> {
        let table = self.table;

        if !self.skipped.is_empty() {
            let count = self.skipped.len();
            let lines = listing(self.skipped.iter().map(usize::to_string));
            table.note(
                account,
                msg!("reading.rows_skipped", count = count, lines = lines),
            );
        }
        if table.top > 0 && !table.titles.is_empty() {
            let text = excerpt(&table.titles.join("; "), 120);
            table.note(account, msg!("reading.titles", text = text));
        }
        if self.numbers.marks > 0 {
            table.warn(account, msg!("warning.marks", count = self.numbers.marks));
        }

        self.totals.check(account)
    }
}

/// Whether a row has a number in any of these columns.
fn has_number(sheet: &Sheet, row: usize, columns: &[usize]) -> bool {
    columns
        .iter()
        .any(|&column| sheet.value_at(row, column).is_number())
}

/// A filter on the table's first column of labels, with the value of its first row.
fn example_filter(sheet: &Sheet, layout: &Layout<'_>) -> Option<String> {
    let column = *layout.labels.first()?;
    let value = sheet.text(sheet.cell(layout.rows[0], column));
    Some(format!("{}={value}", layout.name(column)))
}

/// The region of a table without a column of places: what `--region sheet` or `--region file`
/// names, or else the region without a name.
fn name_of_whole(sheet: &Sheet, options: &Options) -> String {
    match options.region.as_deref() {
        Some("sheet") => sheet.name.clone(),
        Some(_) => sheet.file.stem(),
        None => String::new(),
    }
}

/// "1. Medan" is Medan.
fn without_number(name: &str) -> &str {
    let after_digits = name.trim_start_matches(|c: char| c.is_ascii_digit());
    match after_digits.strip_prefix(". ") {
        Some(rest) if after_digits.len() < name.len() => rest,
        _ => name,
    }
}
