//! Tables, and how a wide one is parted to fit.

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::math::Math;
use crate::base::text::Locale;

/// Words are not wrapped to fewer characters than this. A rule of thumb for what is easy to read.
const NARROWEST_WRAP: usize = 14;

/// What stands in one row of one column.
#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Cell {
    Text(String),
    Math(Math),
    /// Text with rounded numbers, and behind it the same with all their digits.
    Rounded(Rounded),
}

/// What a reader is shown, and what a spreadsheet is given.
#[derive(Clone, Debug, Serialize)]
#[serde(transparent)]
pub struct Rounded {
    pub shown: String,
    #[serde(skip)]
    pub exact: String,
}

impl Cell {
    /// The name of a compartment or a parameter, set as mathematics.
    pub fn name(name: &str) -> Self {
        Self::Math(Math::name(name))
    }

    /// The cell as a terminal shows it.
    pub fn plain(&self) -> &str {
        match self {
            Self::Text(text) => text,
            Self::Math(math) => &math.plain,
            Self::Rounded(rounded) => &rounded.shown,
        }
    }

    fn is_empty(&self) -> bool {
        self.plain().is_empty()
    }
}

impl From<String> for Cell {
    fn from(text: String) -> Self {
        Self::Text(text)
    }
}

impl From<&str> for Cell {
    fn from(text: &str) -> Self {
        Self::Text(text.to_owned())
    }
}

impl From<Math> for Cell {
    fn from(math: Math) -> Self {
        Self::Math(math)
    }
}

/// The side of its column that a cell keeps to.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Align {
    /// Words, which may wrap.
    Left,
    /// Numbers, which never wrap.
    Right,
}

/// The room that a column needs, in characters.
#[derive(Clone, Copy, Debug)]
pub(super) struct ColumnWidth {
    /// With its words wrapped as narrowly as they may be.
    pub least: usize,
    /// With nothing wrapped.
    pub full: usize,
}

/// A table. It is built column by column, and [`Table::rows`] finishes it.
#[derive(Clone, Debug, Serialize)]
pub struct Table {
    /// Empty for a table that needs none.
    pub caption: String,
    /// One heading for each column.
    pub header: Vec<Cell>,
    /// One side for each column.
    pub align: Vec<Align>,
    /// Each row is as long as the header.
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    /// The spaces between two columns.
    pub const GAP: usize = 2;

    /// A table without columns.
    pub fn new(caption: String) -> Self {
        Self {
            caption,
            header: Vec::new(),
            align: Vec::new(),
            rows: Vec::new(),
        }
    }

    /// Adds a column.
    pub fn column(mut self, align: Align, header: impl Into<Cell>) -> Self {
        self.align.push(align);
        self.header.push(header.into());
        self
    }

    /// Adds columns of words, headed by these keys of the catalogue.
    pub fn words(mut self, locale: Locale, keys: &[&'static str]) -> Self {
        for key in keys {
            self = self.column(Align::Left, locale.word(key));
        }
        self
    }

    /// Adds columns of numbers, headed by these keys of the catalogue.
    pub fn numbers(self, locale: Locale, keys: &[&'static str]) -> Self {
        self.numbers_under(keys.iter().map(|key| locale.word(key)))
    }

    /// Adds a column of numbers under each of these headings.
    pub fn numbers_under(mut self, headers: impl IntoIterator<Item = impl Into<Cell>>) -> Self {
        for header in headers {
            self = self.column(Align::Right, header);
        }
        self
    }

    /// The table with these rows, each cut or padded to the length of the header.
    pub(super) fn filled<R: IntoIterator<Item: Into<Cell>>>(
        mut self,
        rows: impl IntoIterator<Item = R>,
    ) -> Self {
        let length = self.header.len();

        self.rows.clear();
        for row in rows {
            let mut cells: Vec<Cell> = row.into_iter().take(length).map(Into::into).collect();
            cells.resize(length, Cell::from(""));
            self.rows.push(cells);
        }
        self
    }

    /// Leaves out the columns in which no row has anything. A table without rows keeps them all.
    pub(super) fn without_empty_columns(self) -> Self {
        if self.rows.is_empty() {
            return self;
        }

        let is_used = |column: &usize| self.rows.iter().any(|row| !row[*column].is_empty());
        let used: Vec<usize> = (0..self.header.len()).filter(is_used).collect();
        self.only(&used)
    }

    /// A copy with these columns alone.
    fn only(&self, columns: &[usize]) -> Self {
        Self {
            caption: self.caption.clone(),
            header: picked(&self.header, columns),
            align: picked(&self.align, columns),
            rows: self.rows.iter().map(|row| picked(row, columns)).collect(),
        }
    }

    /// The room that a column needs. Its heading may wrap even where its numbers may not.
    pub(super) fn width_of(&self, column: usize) -> ColumnWidth {
        let body = widest(self.rows.iter().map(|row| row[column].plain()));
        let wrapped_body = match self.align[column] {
            Align::Left => body.min(NARROWEST_WRAP),
            Align::Right => body,
        };

        let heading = self.header[column].plain();
        let wrapped_heading = widest(heading.split(' ')).min(NARROWEST_WRAP);

        ColumnWidth {
            least: wrapped_body.max(wrapped_heading).max(1),
            full: body.max(heading.width()).max(1),
        }
    }

    /// Parts the table into tables no wider than `width` characters, each with the first column.
    pub fn parted(&self, width: usize) -> Vec<Self> {
        if self.header.is_empty() {
            return Vec::new();
        }

        let groups = self.column_groups(width);
        let mut parts: Vec<Self> = groups.iter().map(|group| self.only(group)).collect();

        // Later parts repeat neither the caption nor the rows to which they add nothing.
        for part in &mut parts[1..] {
            part.caption.clear();
            part.rows.retain(|row| !row[1..].iter().all(Cell::is_empty));
        }
        parts
    }

    /// The columns of each part. A part takes at least one beside the first, however wide it is.
    fn column_groups(&self, width: usize) -> Vec<Vec<usize>> {
        let first_width = self.width_of(0).least;
        let mut groups = Vec::new();
        let mut group = vec![0];
        let mut used = first_width;

        for column in 1..self.header.len() {
            let needed = Self::GAP + self.width_of(column).least;
            if used + needed > width && group.len() > 1 {
                groups.push(group);
                group = vec![0];
                used = first_width;
            }

            group.push(column);
            used += needed;
        }

        groups.push(group);
        groups
    }
}

/// Copies of the items at these positions.
fn picked<T: Clone>(items: &[T], positions: &[usize]) -> Vec<T> {
    positions.iter().map(|at| items[*at].clone()).collect()
}

/// How many of a terminal's columns the widest of the texts takes.
pub(super) fn widest<'a>(texts: impl Iterator<Item = &'a str>) -> usize {
    texts.map(UnicodeWidthStr::width).max().unwrap_or(0)
}
