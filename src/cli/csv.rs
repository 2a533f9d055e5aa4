//! Rows of numbers, streamed as CSV or as a JSON array of objects.

use std::io::{self, Write};

use serde::Serialize;
use serde_json::{Map, Value};

use crate::view::json;

/// Whole numbers below this size are exact, and are written without a decimal point.
const WHOLE_LIMIT: f64 = 1e15;

/// The room that a row reserves for each of its numbers.
const BYTES_PER_NUMBER: usize = 24;

/// The two ways of writing a table.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Notation {
    Csv,
    Json,
}

/// How a row becomes text. Any thread can use it.
#[derive(Clone, Debug)]
pub struct Format {
    /// The names of the columns, quoted as the notation asks.
    columns: Vec<String>,
    notation: Notation,
}

impl Format {
    /// Column names are checked names of a model, so they cannot be formulas. But a level in one
    /// is the user's text.
    pub fn new(names: Vec<String>, notation: Notation) -> Self {
        let quoted = |name: String| match notation {
            Notation::Json => Value::String(name).to_string(),
            Notation::Csv if name.contains([',', '"']) => {
                format!("\"{}\"", name.replace('"', "\"\""))
            }
            Notation::Csv => name,
        };
        let columns = names.into_iter().map(quoted).collect();
        Self { columns, notation }
    }

    /// One row as text. A value that is not finite is missing: empty in CSV, and `null` in JSON.
    ///
    /// In JSON every row begins with a comma, so that rows can be joined without knowing which is
    /// the first.
    pub fn row(&self, values: impl IntoIterator<Item = f64>) -> String {
        let mut line = Vec::with_capacity(BYTES_PER_NUMBER * self.columns.len());
        match self.notation {
            Notation::Csv => self.write_csv(values, &mut line),
            Notation::Json => self.write_json(values, &mut line),
        }
        String::from_utf8(line).unwrap_or_default()
    }

    fn write_csv(&self, values: impl IntoIterator<Item = f64>, line: &mut Vec<u8>) {
        for (index, value) in values.into_iter().take(self.columns.len()).enumerate() {
            if index > 0 {
                line.push(b',');
            }
            if value.is_finite() {
                write_number(value, line);
            }
        }
        line.push(b'\n');
    }

    fn write_json(&self, values: impl IntoIterator<Item = f64>, line: &mut Vec<u8>) {
        line.extend(b",\n{");
        for (index, (value, name)) in values.into_iter().zip(&self.columns).enumerate() {
            if index > 0 {
                line.push(b',');
            }
            line.extend(name.as_bytes());
            line.push(b':');
            write_number(value, line);
        }
        line.push(b'}');
    }
}

/// Writes the shortest digits that read back as the same number, or `null` if it is not finite.
fn write_number(value: f64, line: &mut Vec<u8>) {
    // Writing to memory cannot fail.
    let _ = if value.fract() == 0.0 && value.abs() < WHOLE_LIMIT {
        serde_json::to_writer(line, &(value as i64))
    } else {
        serde_json::to_writer(line, &value)
    };
}

/// The numbers of rows that a format has made, in either notation. A missing one is NaN.
///
/// The digits are those that read back exactly, so nothing is lost.
pub fn read_rows(text: &str) -> Vec<Vec<f64>> {
    if notation_of(text) == Notation::Csv {
        let number = |cell: &str| cell.parse().unwrap_or(f64::NAN);
        return text
            .lines()
            .map(|line| line.split(',').map(number).collect())
            .collect();
    }

    let rows: Vec<Map<String, Value>> =
        serde_json::from_str(&format!("[{}]", &text[1..])).unwrap_or_default();
    let number = |value: &Value| value.as_f64().unwrap_or(f64::NAN);
    rows.iter()
        .map(|row| row.values().map(number).collect())
        .collect()
}

fn notation_of(rows: &str) -> Notation {
    if rows.starts_with(",\n{") {
        Notation::Json
    } else {
        Notation::Csv
    }
}

/// A table that is being written.
pub struct Rows<'a> {
    out: &'a mut dyn Write,
    format: &'a Format,
    /// Whether no row has been written yet.
    is_empty: bool,
}

impl<'a> Rows<'a> {
    /// Begins the table: with its header in CSV, and with `key` for its rows in JSON.
    pub fn new(out: &'a mut dyn Write, format: &'a Format, key: &str) -> io::Result<Self> {
        match format.notation {
            Notation::Csv => writeln!(out, "{}", format.columns.join(","))?,
            Notation::Json => write!(out, "{{\"{key}\":[")?,
        }

        Ok(Self {
            out,
            format,
            is_empty: true,
        })
    }

    /// Adds one row.
    pub fn push(&mut self, values: impl IntoIterator<Item = f64>) -> io::Result<()> {
        self.push_text(&self.format.row(values))
    }

    /// Adds one or more rows that a format of the same columns has made.
    pub fn push_text(&mut self, text: &str) -> io::Result<()> {
        // A job may be collected in another notation than that of its parts.
        if notation_of(text) != self.format.notation {
            return read_rows(text)
                .into_iter()
                .try_for_each(|row| self.push(row));
        }

        // The first row of an array loses its comma.
        let mut bytes = text.as_bytes();
        if self.is_empty && self.format.notation == Notation::Json {
            bytes = &bytes[1..];
        }

        self.is_empty = false;
        self.out.write_all(bytes)
    }

    /// Ends the table. In JSON the keys of `about` follow the rows.
    pub fn finish(self, about: &impl Serialize) -> io::Result<()> {
        if self.format.notation == Notation::Csv {
            return Ok(());
        }

        write!(self.out, "\n]")?;
        if let Value::Object(entries) = json::to_value(about) {
            for (key, value) in entries {
                write!(self.out, ",\n\"{key}\":{value}")?;
            }
        }
        writeln!(self.out, "}}")
    }
}
