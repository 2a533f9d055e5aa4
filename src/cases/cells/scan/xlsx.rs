//! The formatting of an XLSX workbook (ECMA-376, part 1, section 18.3).

use std::collections::HashMap;

use quick_xml::events::{BytesStart, Event};

use super::xml::{Archive, attribute, is_set, number};
use crate::cases::cells::formatting::{Address, Formatting, Merge};

/// The formatting of each sheet.
pub fn xlsx(bytes: &[u8]) -> Option<Vec<Formatting>> {
    let mut archive = Archive::open(bytes)?;

    // The workbook lists its sheets by keys, and another file gives the path of each key.
    let mut keys = Vec::new();
    let mut asks_for_calculation = false;
    archive.walk("xl/workbook.xml", |event| {
        if let Event::Start(element) = event {
            match element.local_name().as_ref() {
                "sheet" => keys.push(attribute(element, "id")),
                "calcPr" => asks_for_calculation = is_set(element, "fullCalcOnLoad"),
                _ => {}
            }
        }
    })?;

    let mut targets = HashMap::new();
    archive.walk("xl/_rels/workbook.xml.rels", |event| {
        if let Event::Start(element) = event {
            targets.extend(attribute(element, "Id").zip(attribute(element, "Target")));
        }
    })?;

    let mut formattings = Vec::new();
    for key in keys {
        let target = targets.get(&key?)?;
        let path = match target.strip_prefix('/') {
            Some(from_root) => from_root.to_owned(),
            None => format!("xl/{target}"),
        };

        let mut scan = Scan::default();
        archive.walk(&path, |event| scan.visit(event))?;
        formattings.push(scan.finish(asks_for_calculation));
    }
    Some(formattings)
}

/// The state of going through one sheet.
#[derive(Default)]
struct Scan {
    formatting: Formatting,
    line: usize,
    /// The column after the current cell's.
    next_column: usize,
    cell: Cell,
    is_in_value: bool,
    /// The formulas whose value is 0.
    zeros: Vec<Address>,
    /// Whether any formula has another value.
    has_results: bool,
}

/// What has been seen of the current cell.
#[derive(Default)]
struct Cell {
    has_formula: bool,
    /// The value that was saved with the formula.
    value: Option<String>,
    /// Whether that is text, which may rightly be empty.
    is_text: bool,
}

impl Scan {
    fn visit(&mut self, event: &Event<'_>) {
        match event {
            Event::Start(element) => self.start(element),
            Event::Text(text) if self.is_in_value => {
                self.cell.value = Some(text.xml10_content().into_owned());
            }
            Event::End(element) => {
                self.is_in_value = false;
                if element.local_name().as_ref() == "c" && self.cell.has_formula {
                    self.end_formula();
                }
            }
            _ => {}
        }
    }

    fn start(&mut self, element: &BytesStart<'_>) {
        match element.local_name().as_ref() {
            "row" => {
                self.line = number(element, "r").unwrap_or(self.line + 1);
                self.next_column = 0;
                if is_set(element, "hidden") {
                    self.formatting.hidden_lines.push(self.line..self.line + 1);
                }
            }
            "c" => {
                let address = attribute(element, "r").and_then(|text| Address::parse(&text));
                self.next_column = address.map_or(self.next_column, |at| at.column) + 1;
                self.cell = Cell {
                    is_text: attribute(element, "t").is_some_and(|kind| kind == "str"),
                    ..Cell::default()
                };
            }
            "f" => self.cell.has_formula = true,
            "v" if self.cell.has_formula => {
                self.is_in_value = true;
                self.cell.value = self.cell.is_text.then(String::new);
            }
            "mergeCell" => self.formatting.merges.extend(merge(element)),
            _ => {}
        }
    }

    fn end_formula(&mut self) {
        let address = Address {
            line: self.line,
            column: self.next_column.saturating_sub(1),
        };
        match self.cell.value.as_deref() {
            None => self.formatting.uncalculated.push(address),
            Some("0") => self.zeros.push(address),
            Some(_) => self.has_results = true,
        }
    }

    /// Some programs save 0 for every formula, and ask the spreadsheet to calculate on opening.
    fn finish(mut self, asks_for_calculation: bool) -> Formatting {
        if asks_for_calculation && !self.has_results {
            self.formatting.uncalculated.extend(self.zeros);
        }
        self.formatting
    }
}

/// The first column of a merged range such as `A2:A9`.
fn merge(element: &BytesStart<'_>) -> Option<Merge> {
    let range = attribute(element, "ref")?;
    let (first, last) = range.split_once(':')?;
    let first = Address::parse(first)?;
    let last = Address::parse(last)?;

    Some(Merge {
        column: first.column,
        lines: first.line..last.line.checked_add(1)?,
    })
}
