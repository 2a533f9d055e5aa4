//! Making a sheet, cell by cell.

use std::collections::HashMap;

use super::{
    refusals::{CELL_LIMIT, ROW_LIMIT, too_many_rows},
    sheet::{Cell, Content, EMPTY, Row, Sheet},
    value::Value,
};
use crate::base::{diagnostic::Result, files::Origin};

/// A byte-order mark and a space of no width, which come along with pasted text.
const INVISIBLE: [char; 2] = ['\u{feff}', '\u{200b}'];

/// A sheet that is being filled, from the top down and from left to right.
pub struct Builder {
    sheet: Sheet,
    /// The cell of each text that has come, both as it was written and as it was tidied.
    known: HashMap<Box<str>, Cell>,
    /// Where the row that is being filled begins among the sheet's cells.
    row_start: usize,
}

impl Builder {
    /// Begins an empty sheet.
    pub fn new(file: &Origin, name: &str) -> Self {
        let empty = Content {
            text: "".into(),
            value: Value::Empty,
        };
        let sheet = Sheet {
            file: file.clone(),
            name: name.to_owned(),
            contents: vec![empty],
            cells: Vec::new(),
            rows: Vec::new(),
        };

        Self {
            sheet,
            known: HashMap::new(),
            row_start: 0,
        }
    }

    /// Puts a text in the current row.
    pub fn put_text(&mut self, column: usize, written: &str) {
        let cell = match self.known.get(written) {
            Some(cell) => *cell,
            None => self.learn_text(written),
        };
        self.put(column, cell);
    }

    /// Puts in a number that a workbook has typed as one, so that the point in its text is never
    /// a thousands mark.
    pub fn put_number(&mut self, column: usize, text: &str, number: f64) {
        // The prefix keeps it apart from the same digits as text.
        let key = format!("\0{text}");
        let cell = match self.known.get(key.as_str()) {
            Some(cell) => *cell,
            None => {
                let cell = self.add_content(text, Value::Number(number));
                self.known.insert(key.into(), cell);
                cell
            }
        };
        self.put(column, cell);
    }

    /// Ends the current row, which is at this line of the file. An empty row is not kept.
    pub fn end_row(&mut self, line: usize) -> Result<()> {
        let end = self.sheet.cells.len();
        if end > self.row_start {
            self.row_start = end;
            self.sheet.rows.push(Row {
                end: end as u32,
                line: line as u32,
            });
        }

        if self.sheet.rows.len() > ROW_LIMIT || self.row_start > CELL_LIMIT {
            return Err(too_many_rows(&self.sheet.file));
        }
        Ok(())
    }

    /// The sheet, once its last row has been ended.
    pub fn finish(self) -> Sheet {
        self.sheet
    }

    /// Finds or makes the cell of a text that has not been written so before.
    fn learn_text(&mut self, written: &str) -> Cell {
        let text = tidy(written);
        let cell = if text.is_empty() {
            EMPTY
        } else if let Some(twin) = self.known.get(text.as_str()) {
            *twin
        } else {
            self.add_content(&text, Value::of(&text))
        };

        self.known.insert(written.into(), cell);
        if text != written {
            self.known.insert(text.into(), cell);
        }
        cell
    }

    /// Makes a new distinct cell.
    fn add_content(&mut self, text: &str, value: Value) -> Cell {
        let cell = self.sheet.contents.len() as Cell;
        let text = text.into();
        self.sheet.contents.push(Content { text, value });
        cell
    }

    /// Places a cell. Empty ones are stored only where a filled one follows in the row.
    fn put(&mut self, column: usize, cell: Cell) {
        if cell != EMPTY {
            self.sheet.cells.resize(self.row_start + column, EMPTY);
            self.sheet.cells.push(cell);
        }
    }
}

/// A text without invisible characters, and with single spaces between its words.
fn tidy(written: &str) -> String {
    let visible = written.replace(INVISIBLE, "");
    let words: Vec<&str> = visible.split_whitespace().collect();
    words.join(" ")
}
