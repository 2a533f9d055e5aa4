//! Any supported file as sheets of cells. Each distinct text is kept, and later parsed, once.

use std::{
    collections::HashMap,
    io::{Cursor, Read},
};

use calamine::{Data, Reader, Sheets};

use super::Account;
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        files::{Origin, decode},
        text::msg,
    },
    expr::numeral::{self, Numeral},
};

const ROW_LIMIT: usize = 10_000_000;
const CELL_LIMIT: usize = 400_000_000;

/// A cell, as the number of its text in the sheet.
pub type Cell = u32;
pub const EMPTY: Cell = 0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Value {
    Empty,
    /// A mark such as `-` or `NA`.
    Missing,
    Number(f64),
    /// `1.234` or `1,234`: thousands in a column of counts, unless the column has decimals.
    Grouped {
        thousands: f64,
        decimal: f64,
    },
    Text,
}

impl Value {
    fn of(text: &str) -> Self {
        const MISSING: [&str; 19] = [
            "-",
            "–",
            "—",
            "--",
            "na",
            "n/a",
            "n.a.",
            "#n/a",
            "nan",
            "null",
            "none",
            "?",
            ".",
            "..",
            "...",
            "…",
            "tad",
            "tidak ada data",
            "no data",
        ];
        if MISSING.iter().any(|mark| text.eq_ignore_ascii_case(mark)) {
            return Self::Missing;
        }
        if ["nihil", "nil"]
            .iter()
            .any(|word| text.eq_ignore_ascii_case(word))
        {
            return Self::Number(0.0);
        }
        let (sign, digits) = text
            .strip_prefix(['-', '−'])
            .map_or((1.0, text.trim_start_matches('\'')), |rest| (-1.0, rest));
        let is_spaced = digits.contains([' ', '\''])
            && digits
                .split([' ', '\''])
                .enumerate()
                .all(|(at, group)| group.len() == 3 || (at == 0 && group.len() < 3));
        let digits = if is_spaced {
            digits.replace([' ', '\''], "")
        } else {
            digits.to_owned()
        };
        match numeral::read(&digits) {
            Some(Numeral::Plain(number)) if number.is_finite() => Self::Number(sign * number),
            Some(Numeral::Ambiguous {
                as_decimal,
                as_thousands,
                ..
            }) => Self::Grouped {
                thousands: sign * as_thousands,
                decimal: sign * as_decimal,
            },
            // R writes 100000 as 1e+05.
            _ => digits
                .parse()
                .ok()
                .filter(|number: &f64| number.is_finite())
                .map_or(Self::Text, |number| Self::Number(sign * number)),
        }
    }

    pub fn number(self) -> Option<f64> {
        match self {
            Self::Number(number)
            | Self::Grouped {
                thousands: number, ..
            } => Some(number),
            _ => None,
        }
    }
}

pub struct Sheet {
    pub file: Origin,
    /// Empty for a text file.
    pub name: String,
    texts: Vec<(Box<str>, Value)>,
    cells: Vec<Cell>,
    /// Where each row ends in `cells`, and its line in the file. Empty rows are not kept.
    rows: Vec<(u32, u32)>,
}

impl Sheet {
    pub fn height(&self) -> usize {
        self.rows.len()
    }

    pub fn row(&self, row: usize) -> &[Cell] {
        &self.cells[row
            .checked_sub(1)
            .map_or(0, |before| self.rows[before].0 as usize)
            ..self.rows[row].0 as usize]
    }

    pub fn cell(&self, row: usize, column: usize) -> Cell {
        self.row(row).get(column).copied().unwrap_or(EMPTY)
    }

    pub fn text(&self, cell: Cell) -> &str {
        &self.texts[cell as usize].0
    }

    pub fn value(&self, cell: Cell) -> Value {
        self.texts[cell as usize].1
    }

    pub fn distinct_cells(&self) -> usize {
        self.texts.len()
    }

    pub fn line(&self, row: usize) -> usize {
        self.rows[row].1 as usize
    }

    pub fn follows_gap(&self, row: usize) -> bool {
        row > 0 && self.line(row) > self.line(row - 1) + 1
    }

    pub fn location(&self, row: Option<usize>) -> Location {
        let file = if self.name.is_empty() {
            self.file.to_string()
        } else {
            format!("{}[{}]", self.file, self.name)
        };
        Location {
            file,
            line: row.map(|row| self.line(row)),
            column: None,
        }
    }
}

struct Builder {
    sheet: Sheet,
    known: HashMap<Box<str>, Cell>,
    row_start: usize,
}

impl Builder {
    fn new(file: &Origin, name: &str) -> Self {
        let sheet = Sheet {
            file: file.clone(),
            name: name.to_owned(),
            texts: vec![("".into(), Value::Empty)],
            cells: Vec::new(),
            rows: Vec::new(),
        };
        Self {
            sheet,
            known: HashMap::new(),
            row_start: 0,
        }
    }

    /// `number` is set where a workbook has typed the cell, so that its point is never a thousands mark.
    fn put(&mut self, column: usize, raw: &str, number: Option<f64>) {
        let key = if number.is_some() {
            &format!("\0{raw}")
        } else {
            raw
        };
        let cell = self.known.get(key).copied().unwrap_or_else(|| {
            let text = raw
                .replace(['\u{feff}', '\u{200b}'], "")
                .split_whitespace()
                .collect::<Vec<_>>()
                .join(" ");
            let twin = if text.is_empty() {
                Some(EMPTY)
            } else {
                self.known
                    .get(text.as_str())
                    .copied()
                    .filter(|_| number.is_none())
            };
            let cell = twin.unwrap_or_else(|| {
                self.sheet.texts.push((
                    text.as_str().into(),
                    number.map_or_else(|| Value::of(&text), Value::Number),
                ));
                self.sheet.texts.len() as Cell - 1
            });
            self.known.extend(
                [(key.into(), cell)]
                    .into_iter()
                    .chain((number.is_none() && text != raw).then(|| (text.into(), cell))),
            );
            cell
        });
        if cell != EMPTY {
            self.sheet.cells.resize(self.row_start + column, EMPTY);
            self.sheet.cells.push(cell);
        }
    }

    fn put_data(&mut self, column: usize, data: &Data) {
        match data {
            Data::Int(number) => self.put(column, &number.to_string(), Some(*number as f64)),
            Data::Float(number) if number.is_finite() => {
                self.put(column, &number.to_string(), Some(*number))
            }
            Data::DateTime(moment)
                if moment.is_datetime() && (1.0..2e5).contains(&moment.as_f64()) =>
            {
                let (year, month, day, ..) = moment.to_ymd_hms_milli();
                self.put(column, &format!("{year}-{month:02}-{day:02}"), None);
            }
            other => self.put(column, &other.to_string(), None),
        }
    }

    fn end_row(&mut self, line: usize) -> Result<()> {
        if self.sheet.cells.len() > self.row_start {
            self.row_start = self.sheet.cells.len();
            self.sheet.rows.push((self.row_start as u32, line as u32));
        }
        if self.sheet.rows.len() > ROW_LIMIT || self.row_start > CELL_LIMIT {
            Err(too_many_rows(&self.sheet.file))
        } else {
            Ok(())
        }
    }
}

fn too_many_rows(file: &Origin) -> Error {
    Error::input(
        Location::file(file),
        msg!("error.too_many_case_rows", limit = ROW_LIMIT),
        msg!("hint.file_too_large"),
    )
}

fn damaged(file: &Origin, cause: impl ToString) -> Error {
    Error::input(
        Location::file(file),
        msg!("error.unreadable", cause = cause.to_string()),
        msg!("hint.save_again"),
    )
}

/// The content decides the format, because files are often misnamed.
pub fn sheets(
    file: &Origin,
    bytes: Vec<u8>,
    limit_megabytes: u64,
    account: &mut Account,
) -> Result<Vec<Sheet>> {
    if bytes.starts_with(b"PK\x03\x04") {
        check_unpacked_size(file, &bytes, limit_megabytes)?;
    } else if !bytes.starts_with(b"\xd0\xcf\x11\xe0") {
        return delimited(file, bytes, account).map(|sheet| vec![sheet]);
    }
    // calamine may panic on a damaged workbook.
    crate::base::diagnostic::contain_panic(|| workbook(file, &bytes))
        .unwrap_or_else(|| Err(damaged(file, "?")))
}

fn check_unpacked_size(file: &Origin, bytes: &[u8], limit_megabytes: u64) -> Result<()> {
    let mut archive =
        zip::ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(file, error))?;
    let too_large = || {
        Error::input(
            Location::file(file),
            msg!("error.file_too_large", limit = limit_megabytes as usize),
            msg!("hint.file_too_large"),
        )
    };
    let mut left = limit_megabytes << 20;
    if archive
        .decompressed_size()
        .is_some_and(|size| size > left.into())
    {
        return Err(too_large());
    }
    // The declared sizes may lie.
    for index in 0..archive.len() {
        let entry = archive
            .by_index(index)
            .map_err(|error| damaged(file, error))?;
        let size = std::io::copy(&mut entry.take(left + 1), &mut std::io::sink())
            .map_err(|error| damaged(file, error))?;
        left = left.checked_sub(size).ok_or_else(too_large)?;
    }
    Ok(())
}

fn workbook(file: &Origin, bytes: &[u8]) -> Result<Vec<Sheet>> {
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))
        .map_err(|error| damaged(file, error))?;
    let mut sheets = Vec::new();
    for about in book
        .sheets_metadata()
        .to_vec()
        .into_iter()
        .filter(|about| about.typ == calamine::SheetType::WorkSheet)
    {
        let (mut builder, mut current) = (Builder::new(file, &about.name), 0);
        let mut put = |(row, column): (usize, usize), data: &Data| {
            if row != current {
                builder.end_row(std::mem::replace(&mut current, row) + 1)?;
            }
            builder.put_data(column.min(1 << 14), data);
            Ok(())
        };
        if let Sheets::Xlsx(book) = &mut book {
            // Cell by cell, so that one stray cell in a far corner does not take all memory.
            let mut cells = book
                .worksheet_cells_reader(&about.name)
                .map_err(|error| damaged(file, error))?;
            while let Some(cell) = cells.next_cell().map_err(|error| damaged(file, error))? {
                put(
                    (
                        cell.get_position().0 as usize,
                        cell.get_position().1 as usize,
                    ),
                    &cell.get_value().clone().into(),
                )?;
            }
        } else {
            let range = book
                .worksheet_range(&about.name)
                .map_err(|error| damaged(file, error))?;
            let (top, left) = range.start().unwrap_or_default();
            range.used_cells().try_for_each(|(row, column, data)| {
                put((top as usize + row, left as usize + column), data)
            })?;
        }
        builder.end_row(current + 1)?;
        sheets.push(builder.sheet);
    }
    Ok(sheets)
}

fn records(text: &str, separator: u8) -> csv::Reader<&[u8]> {
    csv::ReaderBuilder::new()
        .has_headers(false)
        .flexible(true)
        .delimiter(separator)
        .from_reader(text.as_bytes())
}

/// The separator that gives the most lines the same number of fields. A comma comes last, as it may be a decimal mark.
fn separator(text: &str) -> u8 {
    let score = |separator: &u8| {
        let mut widths: HashMap<usize, usize> = HashMap::new();
        records(&text[..text.floor_char_boundary(1 << 17)], *separator)
            .records()
            .take(200)
            .flatten()
            .filter(|record| record.len() > 1)
            .for_each(|record| *widths.entry(record.len()).or_default() += 1);
        widths.into_values().max().unwrap_or(0)
    };
    let declared = text
        .strip_prefix("sep=")
        .and_then(|rest| rest.bytes().next());
    let best = [b',', b'|', b';', b'\t']
        .into_iter()
        .max_by_key(score)
        .filter(|best| score(best) > 0);
    declared.or(best).unwrap_or(b' ')
}

fn delimited(file: &Origin, bytes: Vec<u8>, account: &mut Account) -> Result<Sheet> {
    if bytes.iter().filter(|byte| **byte == b'\n').count() > ROW_LIMIT + 100 {
        return Err(too_many_rows(file));
    }
    let (text, encoding) = decode(&bytes);
    drop(bytes);
    let (mut builder, separator) = (Builder::new(file, ""), separator(&text));
    let name = match separator {
        b'\t' => "Tab".to_owned(),
        other => format!("\"{}\"", char::from(other)),
    };
    account.read(
        Location::file(file),
        msg!("reading.text", encoding = encoding.name(), separator = name),
    );
    let (mut reader, mut record) = (records(&text, separator), csv::StringRecord::new());
    while reader
        .read_record(&mut record)
        .map_err(|error| damaged(file, error))?
    {
        let (byte, line) = record.position().map_or((0, 0), |position| {
            (position.byte() as usize, position.line() as usize)
        });
        let line = line
            + text.as_bytes()[byte..]
                .iter()
                .take_while(|byte| **byte == b'\n')
                .count();
        // A quote that is never closed would swallow the rows after it.
        if record.as_slice().contains('\n')
            && record.iter().any(|field| {
                field.lines().skip(1).any(|part| {
                    part.contains(char::from(separator))
                        && part.contains(|c: char| c.is_ascii_digit())
                })
            })
        {
            return Err(Error::input(
                Location::line(file, line),
                msg!("error.open_quote"),
                msg!("hint.save_again"),
            ));
        }
        record
            .iter()
            .filter(|field| separator != b' ' || !field.is_empty())
            .enumerate()
            .for_each(|(column, field)| builder.put(column, field, None));
        builder.end_row(line)?;
    }
    Ok(builder.sheet)
}
