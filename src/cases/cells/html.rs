//! A web page as a sheet. Web systems export an HTML table under the name of a workbook.
//!
//! As in a spreadsheet, a merged cell has its text in its first row and column, and the text
//! around the tables becomes rows of its own.

use std::mem;

use html5gum::{DefaultEmitter, StartTag, Token, Tokenizer};

use super::{
    builder::{Builder, LAST_COLUMN},
    formatting::{Formatting, Merge},
    sheet::Sheet,
};
use crate::{
    base::{diagnostic::Result, files::Origin},
    cases::words::is_among,
};

/// The elements whose text is not shown.
const UNSHOWN: &str = "style script title xml";

/// The elements that end a line of text.
const BLOCKS: &str = "br p div h1 h2 h3 h4 h5 h6 caption center li";

/// Whether a text is a web page, or a part of one, with a table in it.
pub fn is_table(file: &Origin, text: &str) -> bool {
    let may_be_page = text.trim_start().starts_with('<') || file.has_extension(&["xls", "xlsx"]);
    let opens_cell = |tag: &[u8]| {
        let name = &tag[..3];
        let is_cell = name.eq_ignore_ascii_case(b"<td") || name.eq_ignore_ascii_case(b"<th");
        is_cell && !tag[3].is_ascii_alphabetic()
    };
    may_be_page && text.as_bytes().windows(4).any(opens_cell)
}

/// Reads all tables of a page, one below the other.
pub fn read(file: &Origin, text: &str) -> Result<Sheet> {
    let mut page = Page {
        builder: Builder::new(file, ""),
        formatting: Formatting::default(),
        line: 1,
        column: 0,
        covered_until: Vec::new(),
        is_in_row: false,
        cell: None,
        text: String::new(),
        is_unshown: false,
    };

    let mut emitter = DefaultEmitter::default();
    emitter.naively_switch_states(true);
    for Ok(token) in Tokenizer::new_with_emitter(text, emitter) {
        match token {
            Token::StartTag(tag) => page.open(&tag)?,
            Token::EndTag(tag) => page.close(&String::from_utf8_lossy(&tag.name))?,
            Token::String(text) if !page.is_unshown => page.text += &String::from_utf8_lossy(&text),
            _ => {}
        }
    }

    page.end_row()?;
    Ok(page.builder.finish(page.formatting.sorted()))
}

/// The state of reading a page. Any end tag may be missing.
struct Page {
    builder: Builder,
    formatting: Formatting,
    /// The row that is being filled, from 1.
    line: usize,
    /// The first column that the next cell may have.
    column: usize,
    /// For each column, the first line that no merged cell from above covers.
    covered_until: Vec<usize>,
    is_in_row: bool,
    /// The column of the cell that is open.
    cell: Option<usize>,
    /// The text since the cell or the line began.
    text: String,
    is_unshown: bool,
}

impl Page {
    fn open(&mut self, tag: &StartTag<()>) -> Result<()> {
        match &*String::from_utf8_lossy(&tag.name) {
            "tr" => self.open_row(tag)?,
            "td" | "th" => self.open_cell(tag)?,
            name if is_among(name, UNSHOWN) => self.is_unshown = !tag.self_closing,
            name => self.close(name)?,
        }
        Ok(())
    }

    fn close(&mut self, name: &str) -> Result<()> {
        match name {
            "td" | "th" => self.end_cell(),
            "tr" => self.end_row()?,
            // A merged cell reaches no further than its part of the table.
            "table" | "thead" | "tbody" | "tfoot" => {
                self.end_row()?;
                self.covered_until.clear();
            }
            _ if is_among(name, UNSHOWN) => self.is_unshown = false,
            _ if is_among(name, BLOCKS) && self.is_in_row => self.text.push(' '),
            _ if is_among(name, BLOCKS) => self.end_row()?,
            _ => {}
        }
        Ok(())
    }

    fn open_row(&mut self, tag: &StartTag<()>) -> Result<()> {
        self.end_row()?;
        self.is_in_row = true;

        let style = attribute(tag, "style").unwrap_or_default().replace(' ', "");
        if attribute(tag, "hidden").is_some() || style.to_lowercase().contains("display:none") {
            self.formatting.hidden_lines.push(self.line..self.line + 1);
        }
        Ok(())
    }

    fn open_cell(&mut self, tag: &StartTag<()>) -> Result<()> {
        if !self.is_in_row {
            self.end_row()?;
            self.is_in_row = true;
        }
        self.end_cell();

        // Step over the cells that are merged down into this row.
        let is_covered = |until: &&usize| **until > self.line;
        let following = self.covered_until.iter().skip(self.column);
        let column = self.column + following.take_while(is_covered).count();

        self.cell = Some(column);
        self.column = (column + span(tag, "colspan")).min(LAST_COLUMN);

        let lines = self.line..self.line + span(tag, "rowspan");
        if lines.len() > 1 {
            let width = self.covered_until.len().max(self.column);
            self.covered_until.resize(width, 0);
            self.covered_until[column..self.column].fill(lines.end);
            self.formatting.merges.push(Merge { column, lines });
        }
        Ok(())
    }

    /// Puts the open cell into the row. Text between the cells is dropped.
    fn end_cell(&mut self) {
        let text = mem::take(&mut self.text);
        if let Some(column) = self.cell.take() {
            self.builder.put_text(column, &text);
        }
    }

    /// Ends a row of a table, or a line of text outside the tables.
    fn end_row(&mut self) -> Result<()> {
        if !self.is_in_row {
            if self.text.trim().is_empty() {
                return Ok(());
            }
            self.cell = Some(0);
        }
        self.end_cell();
        self.builder.end_row(self.line..=self.line)?;

        self.line += 1;
        self.column = 0;
        self.is_in_row = false;
        Ok(())
    }
}

fn attribute(tag: &StartTag<()>, name: &str) -> Option<String> {
    let value = tag.attributes.get(name.as_bytes())?;
    Some(String::from_utf8_lossy(value).into_owned())
}

/// How many columns or rows a cell takes.
fn span(tag: &StartTag<()>, name: &str) -> usize {
    let stated = attribute(tag, name).and_then(|value| value.trim().parse::<u16>().ok());
    usize::from(stated.unwrap_or(1).max(1))
}
