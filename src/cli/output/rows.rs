//! Results that are long tables of plain numbers.

use std::io;

use super::target::Output;
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        progress::Progress,
        text::{Locale, msg, say},
    },
    cli::{
        console::output_error,
        csv::{Format, Notation, Rows, read_rows},
    },
    report::export::{self, Kind},
    view::{Block, chart::Figure, plots::Numbers},
};

/// A figure is drawn from the whole table, which takes about 30 bytes of memory for each number.
const MOST_DRAWN: usize = 20_000_000;

/// A table of numbers, apart from its rows.
pub struct RowTable<'a> {
    /// The key under which the JSON has the rows.
    pub key: &'static str,
    pub header: Vec<String>,
    /// What a workbook says about its columns.
    pub explanation: Option<String>,
    pub figure: &'a dyn Fn(&Numbers, Locale) -> Figure,
}

impl Output<'_> {
    /// Refuses a table that is too large for its file, before its rows are computed.
    pub fn check_size(&self, rows: usize, columns: usize) -> Result<()> {
        match self.path.zip(self.kind()) {
            Some((path, Kind::Xlsx)) => export::check_size(rows, columns, path),
            Some((path, Kind::Svg | Kind::Png | Kind::Pdf))
                if rows.saturating_mul(columns) > MOST_DRAWN =>
            {
                Err(Error::input(
                    Location::file(path.display()),
                    msg!("output.too_long", cells = MOST_DRAWN),
                    msg!("output.endings", endings = ".csv, .json"),
                ))
            }
            _ => Ok(()),
        }
    }

    /// How the rows become text. A workbook or a figure is made from their CSV.
    pub fn format(&self, header: Vec<String>) -> Format {
        let notation = match self.kind() {
            Some(Kind::Json) => Notation::Json,
            None if self.console.common.json => Notation::Json,
            _ => Notation::Csv,
        };
        Format::new(header, notation)
    }

    /// Writes the rows that `fill` pushes, as they come if the kind of file allows it.
    ///
    /// `fill` finishes the table, and gives the warnings that should go with it.
    pub fn stream(
        &self,
        table: &RowTable<'_>,
        fill: impl FnOnce(Rows<'_>) -> io::Result<Vec<String>>,
    ) -> Result<()> {
        let console = self.console;
        let format = self.format(table.header.clone());

        if let Some((path, kind)) = self.path.zip(self.kind())
            && console.common.json
            && kind != Kind::Json
        {
            let path = path.display().to_string();
            console.warn(&say!(console.locale, "output.not_json", path = path));
        }
        if let None | Some(Kind::Csv | Kind::Json) = self.kind() {
            return console.write(self.path, |out| {
                fill(Rows::new(out, &format, table.key)?).map(drop)
            });
        }

        let mut text = Vec::new();
        let rows = Rows::new(&mut text, &format, table.key);
        let warnings = rows.and_then(fill).map_err(output_error)?;

        let text = String::from_utf8_lossy(&text);
        let (_header, body) = text.split_once('\n').unwrap_or_default();
        let numbers = Numbers {
            header: table.header.clone(),
            rows: read_rows(body),
        };
        self.write_numbers(table, numbers, warnings)
    }

    /// Writes a workbook of the numbers, or else their figure.
    fn write_numbers(
        &self,
        table: &RowTable<'_>,
        numbers: Numbers,
        warnings: Vec<String>,
    ) -> Result<()> {
        self.write_with(|path| {
            if self.is_table() {
                let notes = [&self.title]
                    .into_iter()
                    .chain(&table.explanation)
                    .chain(&warnings);
                let notes: Vec<&str> = notes.map(String::as_str).collect();
                let lang = self.console.locale.lang;
                return export::write_workbook(
                    &[numbers.into_sheet()],
                    &notes,
                    path,
                    lang,
                    &Progress::default(),
                );
            }

            self.export(path, |locale| {
                let mut figure = (table.figure)(&numbers, locale);
                for warning in &warnings {
                    figure.caption += &format!(" {warning}");
                }
                vec![Block::Figure(figure)]
            })
        })
    }
}
