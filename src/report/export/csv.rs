//! Sheets as CSV, with a point before decimals and dates as codes in either language.

use crate::{
    base::text::inert,
    view::sheet::{Sheet, Value},
};

/// The file. Several sheets follow each other, each after an empty line and under its caption.
pub fn bytes(sheets: &[Sheet]) -> Vec<u8> {
    let mut lines = Vec::new();
    for sheet in sheets {
        if !lines.is_empty() {
            lines.push(String::new());
        }
        if sheets.len() > 1 && !sheet.caption.is_empty() {
            lines.push(field(&Value::text(&sheet.caption)));
        }

        let header: Vec<Value> = sheet.header.iter().map(|text| Value::text(text)).collect();
        lines.push(line(&header));
        lines.extend(sheet.rows.iter().map(|row| line(row)));
    }
    (lines.join("\n") + "\n").into_bytes()
}

fn line(values: &[Value]) -> String {
    values.iter().map(field).collect::<Vec<_>>().join(",")
}

fn field(value: &Value) -> String {
    match value {
        Value::Empty => String::new(),
        Value::Text(text) => quoted(text_cell(text)),
        Value::Number(number) => number.to_string(),
        Value::Percent(percent) => format!("{percent}%"),
        Value::Day(day) => day.to_string(),
        Value::Month(day) => format!("{}-{:02}", day.year(), day.month()),
    }
}

/// A spreadsheet set to Indonesian parts cells at semicolons, so those are quoted too.
fn quoted(text: String) -> String {
    if text.contains([',', ';', '"']) {
        format!("\"{}\"", text.replace('"', "\"\""))
    } else {
        text
    }
}

/// Text as a cell. A spreadsheet would run one that begins like a formula.
pub fn text_cell(text: &str) -> String {
    let text = inert(text);
    if text.trim_start().starts_with(['=', '+', '-', '@']) {
        format!("'{text}")
    } else {
        text
    }
}
