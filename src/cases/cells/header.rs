//! Finding the tables in a sheet: their titles, their rows of headings, and their body.

use std::ops::Range;

use super::{
    register,
    rows::{begin_differently, is_data, is_numbering, is_tags, is_title},
    sheet::{EMPTY, Sheet},
    table::Table,
    value::Value,
};
use crate::cases::{time::Mention, words::Summary};

/// A table has at most this many rows of headings.
const HEADING_ROWS: usize = 6;

/// A table starts within this many rows that are not empty.
const PREAMBLE_ROWS: usize = 200;

/// A row of a preamble has at most this many cells: a key and its value.
const CELLS_OF_A_PREAMBLE: usize = 2;

/// The tables of a sheet, from the top down.
pub fn tables(sheet: &Sheet) -> Vec<Table<'_>> {
    let mut tables: Vec<Table<'_>> = Vec::new();
    let mut from = 0;

    while let Some(mut table) = table_from(sheet, from) {
        // A heading repeated at a page break is still under the first title.
        let previous = tables
            .iter()
            .rfind(|previous| !previous.is_of_other_figures());
        if let Some(previous) = previous
            && !table.is_of_other_figures()
            && Mention::of(&table.titles.join(" ; ")).stamp.is_empty()
        {
            table.titles.clone_from(&previous.titles);
        }

        from = table.body.end;
        tables.push(table);
    }
    tables
}

/// The first table at or below a row.
fn table_from(sheet: &Sheet, from: usize) -> Option<Table<'_>> {
    let head = Head::find(sheet, from)?;
    let body = head.body_start..head.body_end(sheet);

    let all_rows = head.rows.iter().copied().chain(body.clone());
    let width = all_rows.map(|row| sheet.row(row).len()).max().unwrap_or(0);

    Some(Table {
        sheet,
        titles: titles(sheet, from..body.start, &head),
        headings: headings(sheet, &head.rows, width),
        top: head.top(),
        body,
    })
}

/// The top of a table.
struct Head {
    /// The rows of headings. There may be none.
    rows: Vec<usize>,
    /// The first row of data.
    body_start: usize,
    /// Whether the headings could be those of a list, whose rows need not hold a number.
    may_be_list: bool,
}

impl Head {
    /// Goes down from a row to the first row of data, and keeps the headings above it.
    fn find(sheet: &Sheet, from: usize) -> Option<Self> {
        let mut rows: Vec<usize> = Vec::new();
        let of_list = register::heading(sheet, from);

        for row in from..sheet.height().min(from + PREAMBLE_ROWS) {
            let is_counts = || is_data(sheet, row, rows.first().copied());
            let begins_body = match of_list {
                Some(heading) if row <= heading => false,
                Some(heading) => register::is_entry(sheet, row, heading) || is_counts(),
                None => is_counts(),
            };
            if begins_body {
                return Some(Self {
                    rows,
                    body_start: row,
                    may_be_list: of_list.is_some(),
                });
            }

            let marks_columns =
                !rows.is_empty() && (is_tags(sheet, row) || is_numbering(sheet, row));
            let is_title = match of_list {
                Some(heading) if row == heading => false,
                Some(heading) if row < heading => !is_upper_tier(sheet, row, heading),
                _ => is_title(sheet, row),
            };
            if marks_columns || is_title {
                continue;
            }

            // What came before may prove not to have been the headings.
            let follows_preamble = rows
                .last()
                .is_some_and(|above| is_preamble(sheet, *above, row));
            if sheet.follows_gap(row) || rows.len() == HEADING_ROWS || follows_preamble {
                rows.clear();
            }
            rows.push(row);
        }
        None
    }

    /// The first row of headings, or of the body when there are none.
    fn top(&self) -> usize {
        self.rows.first().copied().unwrap_or(self.body_start)
    }

    /// The row after the body's last. That is the sheet's end, unless another table follows.
    fn body_end(&self, sheet: &Sheet) -> usize {
        let Some(next_heading) = self.repeated_heading(sheet) else {
            return sheet.height();
        };

        // The rows after the last with numbers are the titles of the next table.
        let is_body = |row: &usize| {
            let has_entries = self.may_be_list || sheet.numbers(*row).next().is_some();
            has_entries && !is_title(sheet, *row)
        };
        let last = (self.body_start..next_heading).rfind(is_body);
        last.unwrap_or(self.body_start) + 1
    }

    /// The row in which the first heading comes again. Another table begins there.
    fn repeated_heading(&self, sheet: &Sheet) -> Option<usize> {
        let first = sheet.filled(*self.rows.first()?).next()?;
        if sheet.value(first.cell) != Value::Text {
            return None;
        }

        (self.body_start + 1..sheet.height()).find(|&row| {
            sheet.text(sheet.cell(row, first.column)) == sheet.text(first.cell)
                && sheet.filled(row).count() > 1
        })
    }
}

/// Whether a row above the headings of a list belongs to them, and not to the preamble.
fn is_upper_tier(sheet: &Sheet, row: usize, heading: usize) -> bool {
    let is_near = row + HEADING_ROWS > heading;
    is_near && !is_title(sheet, row) && !is_data(sheet, row, None)
}

/// Narrow rows above the real headings are a preamble, such as "Kabupaten, Jember".
fn is_preamble(sheet: &Sheet, row: usize, next: usize) -> bool {
    begin_differently(sheet, row, next) && sheet.filled(row).count() <= CELLS_OF_A_PREAMBLE
}

/// The text of each row above the table's top, and of the titles among its headings.
fn titles(sheet: &Sheet, rows: Range<usize>, head: &Head) -> Vec<String> {
    let is_among_headings = |row: usize| is_title(sheet, row) && !head.rows.contains(&row);

    let mut titles = Vec::new();
    for row in rows.filter(|&row| row < head.top() || is_among_headings(row)) {
        let title = sheet.texts(row).collect::<Vec<_>>().join(" ");

        // A lone "Total" is a row's label, but "Jumlah kasus DBD" is a title.
        if title.contains(' ') || Summary::of(&title).is_none() {
            titles.push(title);
        }
    }
    titles
}

/// Each column's headings, from the top down.
///
/// A merged cell has its text only in its first column. So an empty heading that has another below
/// it belongs to the merged cell on its left, unless a heading above starts anew there.
fn headings<'a>(sheet: &'a Sheet, rows: &[usize], width: usize) -> Vec<Vec<&'a str>> {
    let mut columns = vec![Vec::new(); width];
    let mut starts_anew = vec![false; width];

    for (level, &row) in rows.iter().enumerate() {
        let lower_rows = &rows[level + 1..];
        let mut current = EMPTY;

        for (column, headings) in columns.iter_mut().enumerate() {
            let own = sheet.cell(row, column);
            let has_lower = lower_rows
                .iter()
                .any(|lower| sheet.cell(*lower, column) != EMPTY);
            if own != EMPTY {
                starts_anew[column] |= own != current;
                current = own;
            } else if starts_anew[column] || !has_lower {
                current = EMPTY;
            }

            // A heading that is repeated downwards counts once.
            let text = sheet.text(current);
            if current != EMPTY && headings.last() != Some(&text) {
                headings.push(text);
            }
        }
    }
    columns
}
