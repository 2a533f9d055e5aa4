//! Rows of numbers, streamed as CSV or as a JSON array of objects.

use std::io::{self, Write};

use serde_json::Value;

pub struct Rows<'a> {
    out: &'a mut dyn Write,
    /// The quoted keys, for JSON.
    keys: Option<Vec<String>>,
    is_first: bool,
    line: Vec<u8>,
}

/// The shortest digits that read back as the same number. One that is not finite is `missing`.
fn put_number(line: &mut Vec<u8>, value: f64, missing: &str) -> io::Result<()> {
    match value {
        _ if !value.is_finite() => line.write_all(missing.as_bytes()),
        _ if value.fract() == 0.0 && value.abs() < 1e15 => Ok(serde_json::to_writer(line, &(value as i64))?),
        _ => Ok(serde_json::to_writer(line, &value)?),
    }
}

impl<'a> Rows<'a> {
    /// Column names are checked names of a model, so they need no quoting and cannot be formulas.
    /// With `json`, the rows stand under that key.
    pub fn new(out: &'a mut dyn Write, columns: &[String], json: Option<&str>) -> io::Result<Self> {
        match json {
            Some(key) => write!(out, "{{\"{key}\":[")?,
            None => writeln!(out, "{}", columns.join(","))?,
        }
        Ok(Self {
            out,
            keys: json.map(|_| columns.iter().map(|name| format!("{}:", Value::from(name.as_str()))).collect()),
            is_first: true,
            line: Vec::new(),
        })
    }

    pub fn push(&mut self, values: impl IntoIterator<Item = f64>) -> io::Result<()> {
        self.line.clear();
        if self.keys.is_some() {
            self.line.extend(if std::mem::take(&mut self.is_first) { &b"\n{"[..] } else { b",\n{" });
        }
        for (index, value) in values.into_iter().enumerate() {
            self.line.extend((index > 0).then_some(b','));
            self.line.extend(self.keys.iter().flat_map(|keys| keys[index].bytes()));
            put_number(&mut self.line, value, if self.keys.is_some() { "null" } else { "" })?;
        }
        self.line.push(if self.keys.is_some() { b'}' } else { b'\n' });
        self.out.write_all(&self.line)
    }

    /// JSON ends with the keys of `rest`.
    pub fn finish(self, rest: &Value) -> io::Result<()> {
        if self.keys.is_none() {
            return Ok(());
        }
        write!(self.out, "\n]")?;
        for (key, value) in rest.as_object().into_iter().flatten() {
            write!(self.out, ",\n\"{key}\":{value}")?;
        }
        writeln!(self.out, "}}")
    }
}
