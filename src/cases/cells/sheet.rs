//! A sheet of cells.
//!
//! Case files repeat a few names, dates and small numbers many times. So each distinct text is
//! kept, and later parsed, once, and a cell is only the number of its text.

use super::value::Value;
use crate::base::{diagnostic::Location, files::Origin};

/// A cell, as the number of its text in the sheet. Equal cells have equal texts.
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
    /// What each distinct cell holds.
    pub(super) contents: Vec<Content>,
    /// The cells of all rows, one row after the other.
    pub(super) cells: Vec<Cell>,
    pub(super) rows: Vec<Row>,
}

/// What a cell holds.
pub(super) struct Content {
    pub text: Box<str>,
    pub value: Value,
}

/// Where a row is.
pub(super) struct Row {
    /// Where it ends among the sheet's cells. It begins where the row before it ends.
    pub end: u32,
    /// Its line in the file, from 1.
    pub line: u32,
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
        self.contents.len()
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

    /// A cell's text, with single spaces between its words and none around them.
    pub fn text(&self, cell: Cell) -> &str {
        &self.contents[cell as usize].text
    }

    /// What a cell's text is.
    pub fn value(&self, cell: Cell) -> Value {
        self.contents[cell as usize].value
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
        row > 0 && self.line(row) > self.line(row - 1) + 1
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
