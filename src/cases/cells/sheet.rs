//! A sheet of cells.
//!
//! Case files repeat a few names, dates and small numbers many times. So each distinct text is
//! kept, and later parsed, once, and a cell is only the number of its text.

use super::{formatting::Formatting, value::Value};
use crate::base::{diagnostic::Location, files::Origin};

/// A cell, as the number of its text in the sheet. Equal texts are one cell, except far down a
/// column in which nearly all texts differ.
pub type Cell = u32;

/// The cell whose text is empty.
pub const EMPTY: Cell = 0;

/// A worksheet, or the whole of a text file.
///
/// Rows are counted from 0, and empty rows are not kept, so a row's number is not its line.
pub struct Sheet {
    /// The file that holds the sheet.
    pub file: Origin,
    /// Empty for a text file.
    pub name: String,
    /// What sets the columns of a text file apart.
    pub separator: Option<u8>,
    /// What the file says of the sheet besides its cells.
    pub formatting: Formatting,
    /// What each distinct cell holds.
    pub(super) contents: Contents,
    /// The cells of all rows, one row after the other.
    pub(super) cells: Vec<Cell>,
    pub(super) rows: Vec<Row>,
}

/// What the distinct cells hold. A list of patients has millions, so their texts share one string.
#[derive(Default)]
pub(super) struct Contents {
    texts: String,
    /// Where each text ends. It begins where the one before it ends.
    ends: Vec<u32>,
    values: Vec<Value>,
}

impl Contents {
    /// Makes a new distinct cell.
    pub fn add(&mut self, text: &str, value: Value) -> Cell {
        self.texts.push_str(text);
        self.ends.push(self.texts.len() as u32);
        self.values.push(value);
        self.values.len() as Cell - 1
    }

    /// The number that the next new cell gets.
    pub fn next(&self) -> Cell {
        self.values.len() as Cell
    }

    pub fn text(&self, cell: Cell) -> &str {
        let cell = cell as usize;
        let start = if cell == 0 { 0 } else { self.ends[cell - 1] };
        &self.texts[start as usize..self.ends[cell] as usize]
    }
}

/// Where a row is.
pub(super) struct Row {
    /// Where it ends among the sheet's cells. It begins where the row before it ends.
    pub end: u32,
    /// Its line in the file, from 1.
    pub line: u32,
    pub follows_gap: bool,
}

/// A cell that is not empty, in its row.
#[derive(Clone, Copy)]
pub struct Filled {
    pub column: usize,
    pub cell: Cell,
}

impl Sheet {
    /// How many rows are not empty.
    pub fn height(&self) -> usize {
        self.rows.len()
    }

    /// How many different cells there are. Every cell's number is below this.
    pub fn distinct_cells(&self) -> usize {
        self.contents.values.len()
    }

    /// The cells of a row, up to the last that is not empty.
    pub fn row(&self, row: usize) -> &[Cell] {
        let start = if row == 0 { 0 } else { self.rows[row - 1].end };
        let end = self.rows[row].end;
        &self.cells[start as usize..end as usize]
    }

    /// The cells of a row that are not empty.
    pub fn filled(&self, row: usize) -> impl Iterator<Item = Filled> + '_ {
        let cells = self.row(row).iter().enumerate();
        cells
            .map(|(column, &cell)| Filled { column, cell })
            .filter(|filled| filled.cell != EMPTY)
    }

    /// The texts of a row that are not empty.
    pub fn texts(&self, row: usize) -> impl Iterator<Item = &str> {
        self.filled(row).map(|filled| self.text(filled.cell))
    }

    /// The numbers of a row.
    pub fn numbers(&self, row: usize) -> impl Iterator<Item = f64> + '_ {
        let cells = self.row(row).iter();
        cells.filter_map(|cell| self.value(*cell).number())
    }

    /// The cell in a row and a column. Past the row's end it is empty.
    pub fn cell(&self, row: usize, column: usize) -> Cell {
        self.row(row).get(column).copied().unwrap_or(EMPTY)
    }

    /// The same, but in a cell that the file has merged downwards, what its top says.
    pub fn merged_cell(&self, row: usize, column: usize) -> Cell {
        let own = self.cell(row, column);
        if own != EMPTY {
            return own;
        }

        let top_line = self.formatting.top_of_merge(self.line(row), column);
        let top = top_line.and_then(|line| self.row_at(line));
        top.map_or(EMPTY, |top| self.cell(top, column))
    }

    /// The row on a line of the file, unless that line is empty.
    pub fn row_at(&self, line: usize) -> Option<usize> {
        let found = self
            .rows
            .binary_search_by_key(&line, |row| row.line as usize);
        found.ok()
    }

    /// A cell's text, with single spaces between its words and none around them.
    pub fn text(&self, cell: Cell) -> &str {
        self.contents.text(cell)
    }

    /// What a cell's text is.
    pub fn value(&self, cell: Cell) -> Value {
        self.contents.values[cell as usize]
    }

    /// What the cell in a row and a column holds.
    pub fn value_at(&self, row: usize, column: usize) -> Value {
        self.value(self.cell(row, column))
    }

    /// A row's line in the file, from 1.
    pub fn line(&self, row: usize) -> usize {
        self.rows[row].line as usize
    }

    /// Whether the line above a row is empty, and another row comes before that.
    pub fn follows_gap(&self, row: usize) -> bool {
        self.rows[row].follows_gap
    }

    /// The sheet as messages name it: `file`, or `file[sheet]`.
    pub fn location(&self) -> Location {
        if self.name.is_empty() {
            Location::file(&self.file)
        } else {
            Location::file(format!("{}[{}]", self.file, self.name))
        }
    }

    /// A row as messages name it.
    pub fn location_of(&self, row: usize) -> Location {
        Location {
            line: Some(self.line(row)),
            ..self.location()
        }
    }
}
