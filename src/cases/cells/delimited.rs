//! A text file as a sheet: CSV and its relatives, in any encoding and with any common separator.

use std::collections::HashMap;

use csv::{ReaderBuilder, StringRecord};

use super::{
    builder::Builder,
    refusals::{ROW_LIMIT, damaged, too_many_rows},
    sheet::Sheet,
};
use crate::base::files::Decoded;
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        files::{Origin, decode},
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

/// Reads a text file, and notes its encoding and its separator.
pub fn read(file: &Origin, bytes: Vec<u8>, account: &mut Account) -> Result<Sheet> {
    if bytes.iter().filter(|byte| **byte == b'\n').count() > LINE_LIMIT {
        return Err(too_many_rows(file));
    }

    // The bytes are let go at once, so that the file is not in memory twice.
    let Decoded { text, encoding } = decode(&bytes);
    drop(bytes);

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

    split(file, &text, separator)
}

/// Splits a text into rows and cells.
fn split(file: &Origin, text: &str, separator: u8) -> Result<Sheet> {
    let mut builder = Builder::new(file, "");
    let mut reader = reader(text, separator);
    let mut record = StringRecord::new();

    while reader
        .read_record(&mut record)
        .map_err(|error| damaged(file, error))?
    {
        let line = line_of(&record, text);
        if has_open_quote(&record, separator) {
            return Err(Error::input(
                Location::line(file, line),
                msg!("error.open_quote"),
                msg!("hint.save_again"),
            ));
        }

        // Where spaces set the columns apart, several count as one.
        let fields = record
            .iter()
            .filter(|field| separator != b' ' || !field.is_empty());
        for (column, field) in fields.enumerate() {
            builder.put_text(column, field);
        }
        builder.end_row(line)?;
    }

    Ok(builder.finish())
}

/// A reader that takes every line as a record, however many fields it has.
fn reader(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes())
}

/// The line on which a record begins. The reader's own position lies before any empty lines.
fn line_of(record: &StringRecord, text: &str) -> usize {
    let position = record.position();
    let line = position.map_or(0, |position| position.line() as usize);
    let start = position.map_or(0, |position| position.byte() as usize);

    let following = text.as_bytes()[start..].iter();
    line + following.take_while(|byte| **byte == b'\n').count()
}

/// Whether a field runs on into lines that look like rows. A quote that is never closed would
/// swallow the rows after it.
fn has_open_quote(record: &StringRecord, separator: u8) -> bool {
    if !record.as_slice().contains('\n') {
        return false;
    }

    let mut later_lines = record.iter().flat_map(|field| field.lines().skip(1));
    later_lines.any(|line| line.contains(char::from(separator)) && has_digit(line))
}

/// The separator that the file declares, as in Excel's `sep=;`, or else the one that gives the
/// most lines the same number of fields. If none splits any line, it is the space.
fn separator(text: &str) -> u8 {
    if let Some(declared) = text
        .strip_prefix("sep=")
        .and_then(|rest| rest.bytes().next())
    {
        return declared;
    }

    let sample = &text[..text.floor_char_boundary(SAMPLE_BYTES)];
    let mut best = b' ';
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
    for record in reader(sample, separator)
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
