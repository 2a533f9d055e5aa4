//! Sheets as an XLSX workbook. Text is always written as a string, so it cannot be a formula.

use std::path::Path;

use jiff::civil::Date;
use rust_xlsxwriter::{DocProperties, ExcelDateTime, Format, Workbook, Worksheet, XlsxError};

use super::kind::{Kind, refusal};
use crate::{
    base::{
        diagnostic::{Error, Result},
        progress::Progress,
        text::{Locale, excerpt, inert, msg, say},
        today::today,
    },
    view::sheet::{Sheet, Value},
};

/// What spreadsheets can open, less some rows for the caption and the header.
const MOST_ROWS: usize = 1_000_000;
const MOST_COLUMNS: usize = 16_384;
const LONGEST_TEXT: usize = 32_000;

/// A workbook is made in memory, at about a hundred bytes for each cell.
const MOST_CELLS: usize = 5_000_000;

/// The widths of columns, in characters. Longer text wraps.
const NARROWEST: usize = 12;
const WIDEST: usize = 60;
const NOTES_WIDTH: u16 = 110;

/// Refuses a table that is too large for a workbook.
pub fn check_size(rows: usize, columns: usize, path: &Path) -> Result<()> {
    if rows <= MOST_ROWS && columns <= MOST_COLUMNS && rows * columns <= MOST_CELLS {
        return Ok(());
    }

    let message = msg!(
        "output.too_large",
        rows = MOST_ROWS,
        columns = MOST_COLUMNS,
        cells = MOST_CELLS
    );
    Err(refusal(path, message, &[Kind::Csv]))
}

/// The file, with a worksheet for each sheet and a last one for any notes.
pub fn bytes(
    sheets: &[Sheet],
    notes: &[&str],
    path: &Path,
    locale: Locale,
    progress: &Progress,
) -> Result<Vec<u8>> {
    let failed = |error: XlsxError| {
        let path = path.display().to_string();
        Error::System(msg!(
            "error.unwritable",
            path = path,
            cause = error.to_string()
        ))
    };

    let mut workbook = Workbook::new();
    for (index, sheet) in sheets.iter().enumerate() {
        progress.check()?;
        check_size(sheet.rows.len(), sheet.header.len(), path)?;

        let name = say!(locale, "output.table", number = index + 1);
        workbook.push_worksheet(of_sheet(sheet, &name).map_err(failed)?);
    }
    if !notes.is_empty() {
        let name = locale.word("output.notes");
        workbook.push_worksheet(of_notes(notes, &name).map_err(failed)?);
    }

    // With the day in place of the time, a job's workbook has the same bytes as a direct one.
    let made = excel_date(today()).map_err(failed)?;
    workbook.set_properties(&DocProperties::new().set_creation_datetime(&made));
    workbook.save_to_buffer().map_err(failed)
}

/// A table under its caption, with a header that stays in view.
fn of_sheet(sheet: &Sheet, name: &str) -> Result<Worksheet, XlsxError> {
    let formats = Formats::new();
    let mut page = Worksheet::new();
    page.set_name(name)?;

    let mut top = 0;
    if !sheet.caption.is_empty() {
        page.write_string(0, 0, fitted(&sheet.caption))?;
        top = 2;
    }

    for (column, heading) in (0..).zip(&sheet.header) {
        page.write_string_with_format(top, column, fitted(heading), &formats.heading)?;
        page.set_column_width(column, width(sheet, column.into()) as f64)?;
    }
    page.set_freeze_panes(top + 1, 0)?;

    for (row, values) in (top + 1..).zip(&sheet.rows) {
        for (column, value) in (0..).zip(values) {
            formats.write(&mut page, row, column, value)?;
        }
    }
    Ok(page)
}

/// A sentence to a row.
fn of_notes(notes: &[&str], name: &str) -> Result<Worksheet, XlsxError> {
    let formats = Formats::new();
    let mut page = Worksheet::new();
    page.set_name(name)?;
    page.set_column_width(0, NOTES_WIDTH)?;

    for (row, note) in (0..).zip(notes) {
        formats.write(&mut page, row, 0, &Value::text(note))?;
    }
    Ok(page)
}

/// How each kind of cell looks. The spreadsheet adds the marks of its own language.
struct Formats {
    heading: Format,
    text: Format,
    percent: Format,
    day: Format,
    month: Format,
}

impl Formats {
    fn new() -> Self {
        Self {
            heading: Format::new().set_bold().set_text_wrap(),
            // Marked as text, a cell stays text even after it is edited.
            text: Format::new().set_text_wrap().set_quote_prefix(),
            percent: Format::new().set_num_format("0.0##%"),
            day: Format::new().set_num_format("yyyy-mm-dd"),
            month: Format::new().set_num_format("yyyy-mm"),
        }
    }

    fn write(
        &self,
        page: &mut Worksheet,
        row: u32,
        column: u16,
        value: &Value,
    ) -> Result<(), XlsxError> {
        match value {
            Value::Empty => return Ok(()),
            Value::Text(text) => {
                page.write_string_with_format(row, column, fitted(text), &self.text)
            }
            Value::Number(number) => page.write_number(row, column, *number),
            Value::Percent(percent) => {
                page.write_number_with_format(row, column, percent / 100.0, &self.percent)
            }
            Value::Day(day) => {
                page.write_datetime_with_format(row, column, excel_date(*day)?, &self.day)
            }
            Value::Month(day) => {
                page.write_datetime_with_format(row, column, excel_date(*day)?, &self.month)
            }
        }?;
        Ok(())
    }
}

/// Room for a column's longest text, and for the longest word of its heading.
fn width(sheet: &Sheet, column: usize) -> usize {
    let texts = sheet.rows.iter().filter_map(|row| match &row[column] {
        Value::Text(text) => Some(text.as_str()),
        _ => None,
    });

    let lengths = texts
        .chain(sheet.header[column].split(' '))
        .map(|text| text.chars().count());
    (lengths.max().unwrap_or(0) + 2).clamp(NARROWEST, WIDEST)
}

fn fitted(text: &str) -> String {
    excerpt(&inert(text), LONGEST_TEXT)
}

fn excel_date(day: Date) -> Result<ExcelDateTime, XlsxError> {
    ExcelDateTime::from_ymd(day.year() as u16, day.month() as u8, day.day() as u8)
}
