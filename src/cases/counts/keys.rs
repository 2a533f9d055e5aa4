//! Reading what a row is about: its time, its places, or that it sums up other rows.

use std::collections::HashMap;

use crate::cases::{
    cells::{Cell, EMPTY, Sheet, Value},
    columns::{Layout, TimeColumn},
    time::Stamp,
    words::Summary,
};

/// A cell that should have been a time.
#[derive(Clone, Copy)]
pub struct NotATime(pub Cell);

/// Reads the keys of one table's rows, which must come from the top down.
pub struct Keys<'a> {
    sheet: &'a Sheet,
    layout: &'a Layout<'a>,
    /// The leftmost column of cases.
    first_count: usize,
    /// The last cell of each column that was not empty, for cells merged downwards.
    above: Vec<Cell>,
    /// The time of each cell that has been read, in its column.
    stamps: HashMap<CellInColumn, Option<Stamp>>,
    /// For each of the sheet's cells, once it has been read, the summary that it labels.
    summaries: Vec<Option<Option<Summary>>>,
}

/// The same text may be a week in one column and a month in another.
#[derive(PartialEq, Eq, Hash)]
struct CellInColumn {
    column: usize,
    cell: Cell,
}

impl<'a> Keys<'a> {
    pub fn new(sheet: &'a Sheet, layout: &'a Layout<'a>) -> Self {
        let counts = layout.series.iter().flat_map(|series| &series.cases);
        Self {
            sheet,
            layout,
            first_count: counts.min().copied().unwrap_or(0),
            above: vec![EMPTY; layout.columns.len()],
            stamps: HashMap::new(),
            summaries: vec![None; sheet.distinct_cells()],
        }
    }

    /// How a row sums up other rows, if one of its labels says that it does.
    pub fn summary(&mut self, row: usize) -> Option<Summary> {
        let sheet = self.sheet;
        let layout = self.layout;

        let times = layout.times.start.iter().map(|time| time.index);
        let words = layout.places.all.iter().chain(&layout.labels).copied();
        let mut columns = times.chain(words).chain(self.leading_column(row));

        columns.find_map(|column| {
            let cell = sheet.cell(row, column);
            if sheet.value(cell) != Value::Text {
                return None;
            }
            *self.summaries[cell as usize].get_or_insert_with(|| Summary::of(sheet.text(cell)))
        })
    }

    /// Whether the word "total" stands in a column of places, and so may be part of a name.
    pub fn names_place_as_total(&self, row: usize) -> bool {
        let mut cells = self
            .layout
            .places
            .all
            .iter()
            .map(|&column| self.sheet.cell(row, column));
        cells.any(|cell| Summary::of(self.sheet.text(cell)) == Some(Summary::TotalOrName))
    }

    /// The first filled column before the counts, since "Jumlah" often stands under "No". Past the
    /// table's first column, what the first row says too is no label of a summary.
    fn leading_column(&self, row: usize) -> Option<usize> {
        let cell = |row: usize, column: usize| self.sheet.cell(row, column);
        let column = (0..self.first_count).find(|&column| cell(row, column) != EMPTY)?;

        let is_constant = column > 0 && cell(row, column) == cell(self.layout.rows[0], column);
        (!is_constant).then_some(column)
    }

    /// Whether a row has neither a region nor a time of its own, in a table whose rows have.
    pub fn is_unlabelled(&self, row: usize) -> bool {
        let has_keys = !self.layout.times.start.is_empty() || self.layout.places.name.is_some();
        has_keys && !self.has_own_region(row) && !self.has_own_time(row)
    }

    fn has_own_region(&self, row: usize) -> bool {
        let region = self.layout.places.name;
        region.is_some_and(|column| self.sheet.cell(row, column) != EMPTY)
    }

    fn has_own_time(&self, row: usize) -> bool {
        let times = &self.layout.times.start;
        times
            .iter()
            .any(|time| self.sheet.cell(row, time.index) != EMPTY)
    }

    /// Reads the next row that is no summary, and gives the parts of the time that it has. Its
    /// cells hold for the empty ones below them.
    pub fn read(&mut self, row: usize) -> Result<Stamp, NotATime> {
        let places = &self.layout.places;

        // A place's code is not that of the next place, which has none.
        if self.has_own_region(row) {
            for &column in &places.codes {
                let is_same = places
                    .name
                    .is_some_and(|name| self.sheet.cell(row, name) == self.above[name]);
                if !is_same {
                    self.above[column] = EMPTY;
                }
            }
        }

        for &column in places.all.iter().chain(&places.codes).chain(&places.kind) {
            self.fill_down(row, column);
        }
        self.time(row)
    }

    /// What a column of places or times says in the row that was read last.
    pub fn filled(&self, column: usize) -> Cell {
        self.above[column]
    }

    /// The parts of the time that stand in a summary row itself, such as the year of a subtotal.
    pub fn own_time(&mut self, row: usize) -> Stamp {
        let times = &self.layout.times.start;
        Stamp::joined(times.iter().filter_map(|time| self.own_stamp(row, time)))
    }

    /// The last day of a row's period, if the table has a column for it.
    pub fn end(&mut self, row: usize) -> Option<Stamp> {
        let end = self.layout.times.end.as_ref()?;
        self.own_stamp(row, end)
    }

    /// A row's time, from all its columns of times.
    fn time(&mut self, row: usize) -> Result<Stamp, NotATime> {
        let times = &self.layout.times.start;
        let mut all = Stamp::default();

        for time in times {
            let own = self.sheet.cell(row, time.index);
            self.fill_down(row, time.index);
            let merged = self.filled(time.index);
            let stamp = self.stamp(time, merged);

            // An empty cell is merged with the one above if it is a year over its months, or if
            // the row is another region's of the same time.
            let is_year =
                times.len() > 1 && stamp.is_some_and(|stamp| !stamp.is_finer_than_a_year());
            if own != EMPTY || is_year || (self.has_own_region(row) && !self.has_own_time(row)) {
                all = all.or(stamp.ok_or(NotATime(merged))?);
            } else if times.len() == 1 {
                return Err(NotATime(own));
            }
        }
        Ok(all)
    }

    /// Remembers a row's cell for the rows below it, unless it is empty.
    fn fill_down(&mut self, row: usize, column: usize) {
        let cell = self.sheet.cell(row, column);
        if cell != EMPTY {
            self.above[column] = cell;
        }
    }

    /// The time in a row's own cell.
    fn own_stamp(&mut self, row: usize, time: &TimeColumn) -> Option<Stamp> {
        self.stamp(time, self.sheet.cell(row, time.index))
    }

    /// The time in a cell, which is parsed only once.
    fn stamp(&mut self, time: &TimeColumn, cell: Cell) -> Option<Stamp> {
        let column = time.index;
        let known = self.stamps.entry(CellInColumn { column, cell });
        *known.or_insert_with(|| Stamp::parse(self.sheet.text(cell), time.hint))
    }
}
