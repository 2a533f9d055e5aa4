//! A table's rows as records: a region, a period and its counts.

use std::collections::HashMap;

use indexmap::IndexSet;

use super::{
    keys::{Keys, NotATime},
    naming,
    numbers::Numbers,
    pile::{Count, Measure, Pile, Place, Record, Source},
    summaries::{self, Role},
    totals::{Label, Totals},
};
use crate::{
    base::{
        diagnostic::Result,
        text::{excerpt, listing, msg},
    },
    cases::{
        Account, Options,
        cells::{Cell, EMPTY, Sheet, Table, Value},
        columns::{Layout, Series},
        people::Person,
        time::{Moment, Stamp},
        weather::WeatherColumn,
        words::is_kind_of_place,
    },
};

/// A column with more values than this is not offered as a filter.
const MOST_CLASSES: usize = 24;

/// Adds a table's records to the pile, and checks them against the table's own totals.
pub fn read_rows(
    table: &Table<'_>,
    layout: &Layout<'_>,
    options: &Options,
    pile: &mut Pile,
    account: &mut Account,
) -> Result<()> {
    let mut reader = Reader::new(table, layout, options, pile);
    for (&row, role) in layout
        .rows
        .iter()
        .zip(summaries::roles(table.sheet, layout, options))
    {
        reader.read(row, role)?;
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
    weather_columns: Vec<WeatherColumn>,
    /// The last row that has a number in one of those. Below it there may be footers.
    last_with_counts: Option<usize>,
    /// The last column that belongs to the table.
    last_headed: Option<usize>,
    /// For each series, the number of the place that its headings name.
    places_of_series: Vec<Option<u32>>,
    /// The number of each place that a row has named.
    places_of_rows: HashMap<Vec<Cell>, u32>,
    /// The columns that tell places apart.
    place_columns: Vec<usize>,
    /// The last subheading that names a kind of place, such as "Kota".
    section: Cell,
    /// The places that were kept although their names say "total".
    doubtful_places: IndexSet<Cell>,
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

        pile.weeks = pile.weeks.or(layout.times.weeks);

        let mut places_of_series = Vec::new();
        for series in &layout.series {
            let name = series.region.as_deref().filter(|_| !series.is_total);
            places_of_series.push(name.map(|name| pile.add_place(Place::named(name))));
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
            weather_columns: layout.weather(),
            last_with_counts,
            last_headed: layout.last_column(sheet),
            places_of_series,
            places_of_rows: HashMap::new(),
            place_columns: layout.places.telling(),
            section: first_section(table),
            doubtful_places: IndexSet::new(),
            skipped: Vec::new(),
        }
    }

    /// Reads one row: a summary, a note, or the records of all series.
    fn read(&mut self, row: usize, role: Role) -> Result<()> {
        let sheet = self.table.sheet;
        if self.read_as_summary(row, role) || self.read_as_section(row) {
            self.skipped.push(sheet.line(row));
            return Ok(());
        }

        let time = self.keys.read(row);
        if self.is_note(row, time.is_ok()) {
            self.skipped.push(sheet.line(row));
            return Ok(());
        }

        // Any other row must be sound.
        let time = time.map_err(|NotATime(cell)| {
            let message = msg!("error.not_a_time", text = excerpt(sheet.text(cell), 40));
            self.table.refuse_row(row, message, msg!("hint.times"))
        })?;
        self.check_length(row)?;
        self.check_places(row)?;

        if let (Role::LikelyPlace, Some(column)) = (role, self.layout.places.name) {
            self.doubtful_places.insert(self.keys.filled(column));
        }
        let place = self.place();
        self.add_records(row, time, place)?;
        self.totals.end_row(row);
        Ok(())
    }

    /// Whether a row sums up others. If it is their total, it is kept to be checked.
    fn read_as_summary(&mut self, row: usize, role: Role) -> bool {
        let label = match role {
            Role::OtherSummary => return true,
            Role::ProvenTotal => Label::Proven,
            Role::Total => Label::Total,
            Role::LikelyPlace if !self.keys.names_place_as_total(row) => Label::Total,
            Role::Plain if self.keys.is_unlabelled(row) && self.has_counts(row) => Label::None,
            Role::Plain | Role::ProvenPlace | Role::LikelyPlace => return false,
        };

        let time = self.keys.own_time(row);
        self.totals.add_total_row(row, time, label);
        true
    }

    /// Whether a row says of what kind the places below it are, as in the tables of BPS.
    fn read_as_section(&mut self, row: usize) -> bool {
        let sheet = self.table.sheet;
        let mut cells = sheet.filled(row);
        let (Some(only), None) = (cells.next(), cells.next()) else {
            return false;
        };

        let is_section =
            self.layout.places.name.is_some() && is_kind_of_place(sheet.text(only.cell));
        if is_section {
            self.section = only.cell;
        }
        is_section
    }

    /// Whether a row is a footer, a subheading or the like. A row that has a time is a record even
    /// without counts, which are then missing.
    fn is_note(&self, row: usize, has_time: bool) -> bool {
        if self.has_counts(row) {
            return false;
        }
        if !has_time || self.keys.is_unlabelled(row) {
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
        let is_text_file = sheet.separator.is_some();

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
        for (rank, &column) in self.layout.places.all.iter().enumerate() {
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

    /// The number in the pile of the place that the last row names.
    fn place(&mut self) -> u32 {
        let columns = self.place_columns.iter();
        let mut cells: Vec<Cell> = columns.map(|&column| self.keys.filled(column)).collect();
        cells.push(self.section);

        let sheet = self.table.sheet;
        *self.places_of_rows.entry(cells).or_insert_with(|| {
            let cell_in = |column: usize| self.keys.filled(column);
            let mut place = naming::place(sheet, &self.layout.places, self.options, cell_in);

            // Of "Kota/Municipality" the first word is enough.
            if place.kind.is_empty() {
                let mut words = sheet.text(self.section).split(['/', ' ']);
                place.kind = words.next().unwrap_or_default().to_owned();
            }
            self.pile.add_place(place)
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

            let record = Record {
                place: self.places_of_series[index].unwrap_or(place_of_row),
                moment: self.pile.add_moment(moment),
                source: self.source,
                line: self.table.sheet.line(row) as u32,
                cases: Count::new(cases),
                deaths: Count::new(deaths),
                population: Count::new(self.population(row, series)),
                person: Person::default(),
                delay: None,
            };
            self.pile.records.push(record);
            self.totals.add(index, time, cases);

            // Where periods stand side by side, the row's weather is not that of any one.
            if series.stamp.is_empty() {
                self.add_weather(row, &record);
            }
        }
        Ok(())
    }

    fn add_weather(&mut self, row: usize, record: &Record) {
        for &column in &self.weather_columns {
            let value = self.table.sheet.value_at(row, column.index).decimal();
            self.pile.weather.extend(value.map(|value| Measure {
                place: record.place,
                moment: record.moment,
                column,
                value,
            }));
        }
    }

    /// A row's population for a series. What is not at least one person is taken as unknown.
    fn population(&self, row: usize, series: &Series) -> Option<f64> {
        let people = |column: &usize| {
            let value = self.table.sheet.value_at(row, *column);
            let has_decimals = self.layout.columns[*column].has_fractions;
            if has_decimals {
                value.decimal()
            } else {
                value.number()
            }
        };
        let sum: Option<f64> = series.population.iter().map(people).sum();
        sum.filter(|people| *people >= 1.0)
    }

    /// Notes what was passed over, and checks the totals.
    fn finish(mut self, account: &mut Account) -> Result<()> {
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
        for column in &self.weather_columns {
            let element = column.element.name();
            let column = self.layout.name(column.index);
            table.note(
                account,
                msg!("reading.weather", element = element, column = column),
            );
        }
        if let Some(warning) = self.numbers.warning() {
            table.warn(account, warning);
        }
        if !self.doubtful_places.is_empty() {
            let names = listing(
                self.doubtful_places
                    .iter()
                    .map(|cell| table.sheet.text(*cell)),
            );
            table.warn(account, msg!("warning.kept_as_place", names = names));
        }

        // Running totals do not add up to anything.
        if self.options.cumulative {
            self.totals.excuse_differences();
        }
        self.totals.check(account)
    }
}

/// The kind of place that is named between a table's headings and its first counts, if any is.
fn first_section(table: &Table<'_>) -> Cell {
    let sheet = table.sheet;
    let Some(row) = table
        .body
        .start
        .checked_sub(1)
        .filter(|row| *row > table.top)
    else {
        return EMPTY;
    };

    let cells: Vec<Cell> = sheet.filled(row).map(|filled| filled.cell).collect();
    match cells[..] {
        [only] if is_kind_of_place(sheet.text(only)) => only,
        _ => EMPTY,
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
    // Words that hardly repeat are no classes, and may be about single people.
    let repeats = |&index: &usize| layout.columns[index].distinct.len() <= MOST_CLASSES;
    let column = layout.labels.iter().copied().find(repeats)?;
    let value = sheet.text(sheet.cell(layout.rows[0], column));
    Some(format!("{}={value}", layout.name(column)))
}
