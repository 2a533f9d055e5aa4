//! The formatting of an OpenDocument workbook (ODF 1.2, part 1, section 9.1).

use quick_xml::events::{BytesStart, Event};

use super::xml::{Archive, attribute, number};
use crate::cases::cells::formatting::{Address, Formatting, Merge};

/// The formatting of each sheet.
pub fn ods(bytes: &[u8]) -> Option<Vec<Formatting>> {
    let mut scan = Scan::default();
    Archive::open(bytes)?.walk("content.xml", |event| {
        if let Event::Start(element) = event {
            scan.start(element);
        }
    })?;
    Some(scan.sheets)
}

/// The state of going through all sheets.
#[derive(Default)]
struct Scan {
    sheets: Vec<Formatting>,
    /// The current row's line, from 1.
    line: usize,
    /// The line after it, and after the equal rows that it stands for.
    next_line: usize,
    column: usize,
}

impl Scan {
    fn start(&mut self, element: &BytesStart<'_>) {
        match element.name().as_ref() {
            "table:table" => {
                self.sheets.push(Formatting::default());
                self.next_line = 1;
            }
            "table:table-row" => self.start_row(element),
            "table:table-cell" | "table:covered-table-cell" => self.start_cell(element),
            _ => {}
        }
    }

    fn start_row(&mut self, element: &BytesStart<'_>) {
        self.line = self.next_line;
        self.next_line += number(element, "number-rows-repeated").unwrap_or(1);
        self.column = 0;

        let is_hidden = attribute(element, "visibility").is_some_and(|value| value != "visible");
        if is_hidden && let Some(sheet) = self.sheets.last_mut() {
            sheet.hidden_lines.push(self.line..self.next_line);
        }
    }

    fn start_cell(&mut self, element: &BytesStart<'_>) {
        let line = self.line;
        let column = self.column;
        self.column += number(element, "number-columns-repeated").unwrap_or(1);

        let Some(sheet) = self.sheets.last_mut() else {
            return;
        };
        if attribute(element, "formula").is_some() && attribute(element, "value-type").is_none() {
            sheet.uncalculated.push(Address { line, column });
        }
        if let Some(rows) = number(element, "number-rows-spanned") {
            let lines = line..line + rows;
            sheet.merges.push(Merge { column, lines });
        }
    }
}
