//! Rows of numbers, streamed as CSV or as a JSON array of objects.

use std::io::{self, Write};

use serde::Serialize;

use crate::view::json;

/// How a row becomes text. Any thread can use it.
#[derive(Clone, Debug)]
pub struct Format {
    columns: Vec<String>,
    is_json: bool,
}

impl Format {
    /// Column names are checked names of a model, so they need no quoting and cannot be formulas.
    pub fn new(columns: Vec<String>, is_json: bool) -> Self {
        Self { columns, is_json }
    }

    /// Each number has the shortest digits that read back the same. One that is not finite is missing.
    pub fn row(&self, values: impl IntoIterator<Item = f64>) -> String {
        let mut line = Vec::with_capacity(24 * self.columns.len());
        line.extend(if self.is_json { &b",\n{"[..] } else { b"" });
        for (index, (value, name)) in values.into_iter().zip(&self.columns).enumerate() {
            line.extend((index > 0).then_some(b','));
            line.extend(
                ["\"", name, "\":"]
                    .iter()
                    .filter(|_| self.is_json)
                    .flat_map(|part| part.bytes()),
            );
            // Writing to memory cannot fail.
            let _ = match value {
                _ if !value.is_finite() && !self.is_json => Ok(()),
                _ if value.fract() == 0.0 && value.abs() < 1e15 => {
                    serde_json::to_writer(&mut line, &(value as i64))
                }
                _ => serde_json::to_writer(&mut line, &value),
            };
        }
        line.push(if self.is_json { b'}' } else { b'\n' });
        String::from_utf8(line).unwrap_or_default()
    }
}

pub struct Rows<'a> {
    out: &'a mut dyn Write,
    format: Format,
    is_first: bool,
}

impl<'a> Rows<'a> {
    /// In JSON the rows stand under `key`.
    pub fn new(out: &'a mut dyn Write, format: Format, key: &str) -> io::Result<Self> {
        if format.is_json {
            write!(out, "{{\"{key}\":[")
        } else {
            writeln!(out, "{}", format.columns.join(","))
        }?;
        Ok(Self {
            out,
            format,
            is_first: true,
        })
    }

    pub fn push(&mut self, values: impl IntoIterator<Item = f64>) -> io::Result<()> {
        self.push_text(&self.format.row(values))
    }

    /// Adds one or more rows that the same format has made.
    pub fn push_text(&mut self, text: &str) -> io::Result<()> {
        let first_comma = usize::from(std::mem::take(&mut self.is_first) && self.format.is_json);
        self.out.write_all(&text.as_bytes()[first_comma..])
    }

    /// JSON ends with the keys of `rest`.
    pub fn finish(self, rest: &impl Serialize) -> io::Result<()> {
        if !self.format.is_json {
            return Ok(());
        }
        write!(self.out, "\n]")?;
        for (key, value) in json::to_value(rest).as_object().into_iter().flatten() {
            write!(self.out, ",\n\"{key}\":{value}")?;
        }
        writeln!(self.out, "}}")
    }
}
