//! Making a sheet, cell by cell.

use std::{borrow::Cow, hash::BuildHasher, ops::RangeInclusive};

use hashbrown::{DefaultHashBuilder, HashTable};

use super::{
    formatting::Formatting,
    refusals::{CELL_LIMIT, ROW_LIMIT, too_many_rows},
    sheet::{Cell, Contents, EMPTY, Row, Sheet},
    value::Value,
    zeros,
};
use crate::base::{diagnostic::Result, files::Origin};

/// Excel has this many columns. A cell that claims to lie further out is put here.
pub const LAST_COLUMN: usize = 1 << 14;

/// A byte-order mark and a space of no width, which come along with pasted text, and the padding
/// and the end-of-file mark of old programs.
const INVISIBLE: [char; 4] = ['\u{feff}', '\u{200b}', '\0', '\u{1a}'];

/// A column that has had so many new texts, and few others, holds names or serial numbers. Looking
/// those up would take a third of the time of reading, and find nothing.
const NOVELTY_OF_A_SERIAL: u32 = 50_000;

/// A text that comes again outweighs this many new ones.
const REPEAT_WEIGHT: u32 = 10;

/// A sheet that is being filled, from the top down and from left to right.
pub struct Builder {
    sheet: Sheet,
    /// The cells that have come as text.
    texts: Known,
    /// The numbers with decimals that a workbook has typed as numbers.
    fractions: Known,
    /// For each column, how many of its texts were new, less a weight for each that was not.
    novelty: Vec<u32>,
    /// Where the row that is being filled begins among the sheet's cells.
    row_start: usize,
    /// The line on which the last row that was kept ends.
    last_line: Option<usize>,
}

impl Builder {
    /// Begins an empty sheet.
    pub fn new(file: &Origin, name: &str) -> Self {
        let mut contents = Contents::default();
        contents.add("", Value::Empty);

        let sheet = Sheet {
            file: file.clone(),
            name: name.to_owned(),
            separator: None,
            formatting: Formatting::default(),
            contents,
            cells: Vec::new(),
            rows: Vec::new(),
        };
        Self {
            sheet,
            texts: Known::default(),
            fractions: Known::default(),
            novelty: Vec::new(),
            row_start: 0,
            last_line: None,
        }
    }

    /// Puts a text in the current row.
    pub fn put_text(&mut self, column: usize, written: &str) {
        let text = tidy(written);
        if !text.is_empty() {
            let contents = &mut self.sheet.contents;
            let column = column.min(LAST_COLUMN);
            if self.novelty.len() <= column {
                self.novelty.resize(column + 1, 0);
            }

            let fresh = contents.next();
            let cell = if self.novelty[column] < NOVELTY_OF_A_SERIAL {
                self.texts.cell(contents, &text, || Value::of(&text))
            } else {
                contents.add(&text, Value::of(&text))
            };

            let run = &mut self.novelty[column];
            *run = if cell == fresh {
                *run + 1
            } else {
                run.saturating_sub(REPEAT_WEIGHT)
            };
            self.put(column, cell);
        }
    }

    /// Puts in a number that a workbook has typed as one, so that the point in its text is never
    /// a thousands mark.
    pub fn put_number(&mut self, column: usize, number: f64) {
        let known = if number.fract() == 0.0 {
            &mut self.texts
        } else {
            &mut self.fractions
        };

        let contents = &mut self.sheet.contents;
        let cell = known.cell(contents, &number.to_string(), || Value::Number(number));
        self.put(column, cell);
    }

    /// Ends the current row, which takes these lines of the file. An empty row is not kept.
    pub fn end_row(&mut self, lines: RangeInclusive<usize>) -> Result<()> {
        let end = self.sheet.cells.len();
        if end > self.row_start {
            self.row_start = end;
            self.sheet.rows.push(Row {
                end: end as u32,
                line: *lines.start() as u32,
                follows_gap: self.last_line.is_some_and(|last| *lines.start() > last + 1),
            });
            self.last_line = Some(*lines.end());
        }

        if self.sheet.rows.len() > ROW_LIMIT || self.row_start > CELL_LIMIT {
            return Err(too_many_rows(&self.sheet.file));
        }
        Ok(())
    }

    /// The sheet, once its last row has been ended.
    pub fn finish(mut self, formatting: Formatting) -> Sheet {
        self.sheet.formatting = formatting;
        zeros::restore(&mut self.sheet);
        self.sheet
    }

    /// Places a cell. Empty ones are stored only where a filled one follows in the row.
    fn put(&mut self, column: usize, cell: Cell) {
        let position = self.row_start + column.min(LAST_COLUMN);
        self.sheet.cells.resize(position, EMPTY);
        self.sheet.cells.push(cell);
    }
}

/// Finds cells by their text, without a second copy of it.
#[derive(Default)]
struct Known {
    table: HashTable<Entry>,
    hasher: DefaultHashBuilder,
}

/// A cell with a part of its text's hash, so that the table can grow without reading the texts.
struct Entry {
    cell: Cell,
    hash: u32,
}

impl Known {
    /// The cell that has this text. It is made if the text is new.
    fn cell(&mut self, contents: &mut Contents, text: &str, value: impl FnOnce() -> Value) -> Cell {
        // The table draws on both ends of a 64-bit hash.
        let widened = |hash: u32| (u64::from(hash) << 32) | u64::from(hash);
        let hash = self.hasher.hash_one(text) as u32;

        let is_same = |entry: &Entry| entry.hash == hash && contents.text(entry.cell) == text;
        if let Some(entry) = self.table.find(widened(hash), is_same) {
            return entry.cell;
        }

        let cell = contents.add(text, value());
        self.table
            .insert_unique(widened(hash), Entry { cell, hash }, |entry| {
                widened(entry.hash)
            });
        cell
    }
}

/// A text without invisible characters, and with single spaces between its words.
fn tidy(written: &str) -> Cow<'_, str> {
    let trimmed = written.trim();

    let mut previous = ' ';
    let is_tidy = trimmed.chars().all(|letter| {
        let is_fine = match letter {
            ' ' => previous != ' ',
            _ => !letter.is_whitespace() && !INVISIBLE.contains(&letter),
        };
        previous = letter;
        is_fine
    });
    if is_tidy {
        return Cow::Borrowed(trimmed);
    }

    let visible = trimmed.replace(INVISIBLE, "");
    let words: Vec<&str> = visible.split_whitespace().collect();
    Cow::Owned(words.join(" "))
}
