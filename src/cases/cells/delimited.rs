//! A text file as a sheet: CSV and its relatives, in any encoding and with any common separator.

use std::{
    collections::HashMap,
    io::{self, Read},
};

use csv::{ReaderBuilder, StringRecord};

use super::{
    builder::Builder,
    formatting::Formatting,
    refusals::{ROW_LIMIT, damaged, too_many_rows},
    sheet::Sheet,
};
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        files::{Decoded, Origin},
        text::msg,
    },
    cases::{Account, words::has_digit},
};

/// A file with more lines than this is refused before it is parsed. It leaves room for a few
/// empty lines, which are no rows.
const LINE_LIMIT: usize = ROW_LIMIT + 100;

/// The separators that are tried. Of two that fit equally well the later wins, so the comma is the
/// last choice, as it may be a decimal mark.
const SEPARATORS: [u8; 4] = [b',', b'|', b';', b'\t'];

/// The separator is judged from this many records at the start of the file.
const SAMPLE_RECORDS: usize = 200;

/// Those records are sought in this many bytes, since one open quote can make a record endless.
const SAMPLE_BYTES: usize = 1 << 17;

/// The memory of what has been read is given back in steps of at least this many bytes.
const RELEASED_BYTES: usize = 1 << 24;

/// Reads a text file, and notes its encoding and its separator.
pub fn read(file: &Origin, decoded: Decoded, account: &mut Account) -> Result<Sheet> {
    let Decoded { text, encoding, .. } = decoded;
    if text.bytes().filter(|byte| *byte == b'\n').count() > LINE_LIMIT {
        return Err(too_many_rows(file));
    }

    let separator = separator(&text);
    let shown = match separator {
        b'\t' => "Tab".to_owned(),
        other => format!("\"{}\"", char::from(other)),
    };
    let reading = msg!(
        "reading.text",
        encoding = encoding.name(),
        separator = shown
    );
    account.note(Location::file(file), reading);

    let mut sheet = split(file, text, separator)?;
    sheet.separator = Some(separator);
    Ok(sheet)
}

/// Splits a text into rows and cells.
fn split(file: &Origin, mut text: String, separator: u8) -> Result<Sheet> {
    // With one line ending after the last row, every record ends as the others do.
    text.truncate(text.trim_end_matches('\n').len());
    let ends_in_quote = text.ends_with('"');
    text.push('\n');
    let length = text.len() as u64;

    let mut builder = Builder::new(file, "");
    let mut reader = reader(Draining::new(text), separator);
    let mut record = StringRecord::new();
    let mut usual_width = 0;

    while reader
        .read_record(&mut record)
        .map_err(|error| damaged(file, error))?
    {
        // The reader is now past the record's last line.
        let position = reader.position();
        let breaks = record.as_slice().matches('\n').count();
        let is_never_closed =
            position.byte() == length && record.as_slice().ends_with('\n') && !ends_in_quote;
        let line = position.line() as usize - breaks - usize::from(!is_never_closed);

        if is_never_closed || (breaks > 0 && swallows_rows(&record, separator, usual_width)) {
            return Err(Error::input(
                Location::line(file, line),
                msg!("error.open_quote"),
                msg!("hint.save_again"),
            ));
        }
        usual_width = record.len();

        // Where spaces set the columns apart, several count as one.
        let fields = record
            .iter()
            .filter(|field| separator != b' ' || !field.is_empty());
        for (column, field) in fields.enumerate() {
            builder.put_text(column, field);
        }
        builder.end_row(line..=line + breaks)?;
    }

    Ok(builder.finish(Formatting::default()))
}

/// A reader that takes every line as a record, however many fields it has.
fn reader<R: Read>(text: R, separator: u8) -> csv::Reader<R> {
    ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text)
}

/// A text that gives back the memory of what has been read, so that a file and its cells are not
/// both there in full.
struct Draining {
    bytes: Vec<u8>,
    read: usize,
}

impl Draining {
    fn new(text: String) -> Self {
        Self {
            bytes: text.into_bytes(),
            read: 0,
        }
    }
}

impl Read for Draining {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // By quarters, so that moving the rest costs time in proportion to the file.
        if self.read > RELEASED_BYTES.max(self.bytes.len() / 4) {
            self.bytes.drain(..self.read);
            self.bytes.shrink_to_fit();
            self.read = 0;
        }

        let count = (&self.bytes[self.read..]).read(buffer)?;
        self.read += count;
        Ok(count)
    }
}

/// Whether a record with line breaks is really several rows, which a stray quote has joined. Two
/// of its lines then have the width of a row, and figures in the same places. The lines of a
/// wrapped heading, remark or address do not.
fn swallows_rows(record: &StringRecord, separator: u8, width: usize) -> bool {
    let separator = char::from(separator).to_string();
    let is_figure = |field: &str| has_digit(field) && !field.contains(char::is_alphabetic);
    let text = record.iter().collect::<Vec<_>>().join(&separator);

    let mut shapes: HashMap<Vec<bool>, usize> = HashMap::new();
    for line in text.lines() {
        let mut shape: Vec<bool> = line.split(&separator).map(is_figure).collect();
        if shape.len() >= width.max(2) && shape.contains(&true) {
            shape.truncate(width.max(2));
            *shapes.entry(shape).or_default() += 1;
        }
    }
    shapes.into_values().any(|lines| lines > 1)
}

/// The separator that the file declares, as in Excel's `sep=;`, or else the one that gives the
/// most lines the same number of fields. If none splits any line, it is the space, unless the file
/// is a single column.
fn separator(text: &str) -> u8 {
    if let Some(declared) = text
        .strip_prefix("sep=")
        .and_then(|rest| rest.bytes().next())
    {
        return declared;
    }

    let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let lines = sample.lines().filter(|line| !line.is_empty());
    let (spaced, unspaced): (Vec<&str>, Vec<&str>) =
        lines.partition(|line| line.trim().contains(' '));
    let is_one_column = spaced.len() < unspaced.len();

    let mut best = if is_one_column { b',' } else { b' ' };
    let mut best_count = 0;
    for separator in SEPARATORS {
        let count = lines_of_equal_width(sample, separator);
        if count > 0 && count >= best_count {
            best = separator;
            best_count = count;
        }
    }
    best
}

/// How many lines have the most common number of fields, among those that the separator splits.
fn lines_of_equal_width(sample: &str, separator: u8) -> usize {
    let mut lines_by_width: HashMap<usize, usize> = HashMap::new();
    for record in reader(sample.as_bytes(), separator)
        .records()
        .take(SAMPLE_RECORDS)
        .flatten()
    {
        if record.len() > 1 {
            *lines_by_width.entry(record.len()).or_default() += 1;
        }
    }
    lines_by_width.into_values().max().unwrap_or(0)
}
