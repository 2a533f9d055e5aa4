//! The sheets of a workbook, read by calamine.

use std::{
    io::{self, Cursor, Read},
    ops::Range,
};

use calamine::{Data, Reader, SheetType, SheetVisible, Sheets, Xlsx};
use zip::ZipArchive;

use super::{
    builder::Builder,
    formatting::{Address, Formatting},
    refusals::{SIZE_LIMIT_MEGABYTES, damaged, too_large},
    scan,
    sheet::Sheet,
};
use crate::{
    base::{
        diagnostic::{Location, Result, contain_panic},
        files::Origin,
        text::msg,
    },
    cases::Account,
};

/// The days since the end of 1899 that are taken as dates: from 1900 to the 25th century. Below 1
/// there is only a time of day.
const DATE_SERIALS: Range<f64> = 1.0..2e5;

/// A file's bytes, for calamine to seek in.
type Bytes<'a> = Cursor<&'a [u8]>;

/// Refuses a zipped workbook that is over the limit when it is unpacked.
pub fn check_unpacked_size(file: &Origin, bytes: &[u8]) -> Result<()> {
    let limit = SIZE_LIMIT_MEGABYTES << 20;
    let mut archive = ZipArchive::new(Cursor::new(bytes)).map_err(|error| damaged(file, error))?;
    if archive
        .decompressed_size()
        .is_some_and(|size| size > limit.into())
    {
        return Err(too_large(file));
    }

    // The declared sizes may lie, so unpack each entry and count.
    let mut left = limit;
    for index in 0..archive.len() {
        let entry = archive
            .by_index(index)
            .map_err(|error| damaged(file, error))?;
        let size = io::copy(&mut entry.take(left + 1), &mut io::sink())
            .map_err(|error| damaged(file, error))?;
        left = left.checked_sub(size).ok_or_else(|| too_large(file))?;
    }
    Ok(())
}

/// The worksheets of a workbook, without its charts and macros.
pub fn read(file: &Origin, bytes: &[u8], account: &mut Account) -> Result<Vec<Sheet>> {
    // calamine may panic on a damaged workbook.
    contain_panic(|| read_sheets(file, bytes, account)).unwrap_or_else(|| Err(damaged(file, "?")))
}

fn read_sheets(file: &Origin, bytes: &[u8], account: &mut Account) -> Result<Vec<Sheet>> {
    let mut book = calamine::open_workbook_auto_from_rs(Cursor::new(bytes))
        .map_err(|error| damaged(file, error))?;
    let listed = book.sheets_metadata().to_vec();

    let scanned = match book {
        Sheets::Xlsx(_) => scan::xlsx(bytes),
        Sheets::Xls(_) => scan::xls(bytes),
        Sheets::Ods(_) => scan::ods(bytes),
        Sheets::Xlsb(_) => None,
    };
    let formattings = scanned.filter(|all| all.len() == listed.len());
    let formattings = formattings.unwrap_or_else(|| {
        account.note(Location::file(file), msg!("reading.not_scanned"));
        vec![Formatting::default(); listed.len()]
    });

    let mut sheets = Vec::new();
    for (about, mut formatting) in listed.iter().zip(formattings) {
        if about.typ != SheetType::WorkSheet {
            continue;
        }
        formatting.is_hidden = about.visible != SheetVisible::Visible;

        let mut copier = Copier::new(file, &about.name, formatting.sorted());
        match &mut book {
            Sheets::Xlsx(book) => copier.copy_cell_by_cell(book)?,
            book => copier.copy_at_once(book)?,
        }
        sheets.push(copier.finish()?);
    }
    Ok(sheets)
}

/// Copies the cells of one worksheet, which come row by row, into a sheet.
struct Copier<'a> {
    file: &'a Origin,
    /// The worksheet's name.
    name: &'a str,
    builder: Builder,
    formatting: Formatting,
    /// The worksheet's row that is being filled, from 1.
    line: usize,
}

impl<'a> Copier<'a> {
    fn new(file: &'a Origin, name: &'a str, formatting: Formatting) -> Self {
        Self {
            file,
            name,
            builder: Builder::new(file, name),
            formatting,
            line: 1,
        }
    }

    /// XLSX can be streamed, so that one stray cell in a far corner does not take all memory.
    fn copy_cell_by_cell(&mut self, book: &mut Xlsx<Bytes<'_>>) -> Result<()> {
        let file = self.file;
        let mut cells = book
            .worksheet_cells_reader(self.name)
            .map_err(|error| damaged(file, error))?;

        while let Some(cell) = cells.next_cell().map_err(|error| damaged(file, error))? {
            let (row, column) = cell.get_position();
            let data = Data::from(cell.get_value().clone());
            self.put(row as usize, column as usize, &data)?;
        }
        Ok(())
    }

    /// The other formats are read as one rectangle of cells.
    fn copy_at_once(&mut self, book: &mut Sheets<Bytes<'_>>) -> Result<()> {
        let range = book
            .worksheet_range(self.name)
            .map_err(|error| damaged(self.file, error))?;

        let (top, left) = range.start().unwrap_or_default();
        for (row, column, data) in range.used_cells() {
            self.put(top as usize + row, left as usize + column, data)?;
        }
        Ok(())
    }

    /// Copies one cell. A date becomes a text such as 2024-01-31.
    fn put(&mut self, row: usize, column: usize, data: &Data) -> Result<()> {
        let line = row + 1;
        if line != self.line {
            self.builder.end_row(self.line..=self.line)?;
            self.line = line;
        }

        // What stands in for the value of a formula that was never calculated is no count.
        let uncalculated = &self.formatting.uncalculated;
        if uncalculated
            .binary_search(&Address { line, column })
            .is_ok()
        {
            return Ok(());
        }

        let builder = &mut self.builder;
        match data {
            Data::Int(number) => builder.put_number(column, *number as f64),
            Data::Float(number) if number.is_finite() => builder.put_number(column, *number),
            Data::DateTime(time) if time.is_datetime() && DATE_SERIALS.contains(&time.as_f64()) => {
                let (year, month, day, ..) = time.to_ymd_hms_milli();
                builder.put_text(column, &format!("{year}-{month:02}-{day:02}"));
            }
            other => builder.put_text(column, &other.to_string()),
        }
        Ok(())
    }

    /// Ends the last row.
    fn finish(mut self) -> Result<Sheet> {
        self.builder.end_row(self.line..=self.line)?;
        Ok(self.builder.finish(self.formatting))
    }
}
