//! Blocks as a file of the kind that its extension names: their tables, their figures, or all.

mod csv;
mod kind;
mod picture;
mod pixels;
#[cfg(test)]
mod tests;
mod workbook;

use std::path::Path;

pub use csv::text_cell;
pub use kind::{Kind, unfit};
pub use workbook::check_size;

use super::{Options, write as write_report};
use crate::{
    base::{
        diagnostic::Result,
        files::{Existing, write_whole},
        progress::Progress,
        text::{Lang, Locale},
    },
    view::{
        Block, Document,
        sheet::{self, Sheet},
    },
};

/// Writes the tables (csv, xlsx), the figures and maps (svg, png) or all blocks (pdf), whole or
/// not at all.
///
/// A first block that is a section gives the file its title. Tables have all their digits if the
/// blocks come from [`sheet::unrounded`], and otherwise those that they show.
pub fn write(blocks: &[Block], path: &Path, lang: Lang, progress: &Progress) -> Result<()> {
    let locale = Locale::print(lang);
    let fitting = Kind::fitting(blocks);

    let bytes = match Kind::of(path).filter(|kind| fitting.contains(kind)) {
        Some(Kind::Csv) => csv::bytes(&sheets_for_csv(blocks, locale)),
        Some(Kind::Xlsx) => {
            let sheets = Sheet::all_in(blocks, locale);
            workbook::bytes(&sheets, &sheet::notes(blocks), path, locale, progress)?
        }
        Some(Kind::Svg) => picture::svg(blocks, locale)?.into_bytes(),
        Some(Kind::Png) => pixels::png(&picture::svg(blocks, locale)?, path)?,
        Some(Kind::Pdf) => {
            let document = document(blocks, path);
            return write_report(&document, lang, &Options::default(), path, progress).map(drop);
        }
        Some(Kind::Json) | None => return Err(unfit(path, &fitting)),
    };
    put(&bytes, path, progress)
}

/// Writes a workbook of values that never were blocks, with these sentences on a last sheet.
pub fn write_workbook(
    sheets: &[Sheet],
    notes: &[&str],
    path: &Path,
    lang: Lang,
    progress: &Progress,
) -> Result<()> {
    let bytes = workbook::bytes(sheets, notes, path, Locale::print(lang), progress)?;
    put(&bytes, path, progress)
}

fn put(bytes: &[u8], path: &Path, progress: &Progress) -> Result<()> {
    progress.check()?;
    write_whole(path, Existing::Replace, |out| out.write_all(bytes))
}

/// A table that is alone goes without the key numbers, so that any program can read the file.
fn sheets_for_csv(blocks: &[Block], locale: Locale) -> Vec<Sheet> {
    let mut tables = blocks.iter().filter_map(|block| match block {
        Block::Table(table) => Some(table),
        _ => None,
    });

    match (tables.next(), tables.next()) {
        (Some(table), None) => vec![Sheet::of_table(table, locale)],
        _ => Sheet::all_in(blocks, locale),
    }
}

/// The blocks as a document that begins on page one. Without a title, it takes the file's name.
fn document(blocks: &[Block], path: &Path) -> Document {
    let (title, blocks) = match blocks {
        [Block::Section(title), rest @ ..] => (title.clone(), rest),
        _ => {
            let name = path.file_stem().unwrap_or_default();
            (name.to_string_lossy().into_owned(), blocks)
        }
    };

    Document {
        title,
        subtitle: env!("CARGO_PKG_NAME").to_owned(),
        summary: blocks.to_vec(),
        body: Vec::new(),
        data: serde_json::Value::Null,
    }
}
