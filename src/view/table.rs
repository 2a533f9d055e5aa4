//! Tables, and how a wide one is parted to fit.

use serde::Serialize;
use unicode_width::UnicodeWidthStr;

use super::{Block, Math};
use crate::base::text::Locale;

#[derive(Clone, Debug, Serialize)]
#[serde(untagged)]
pub enum Cell {
    Text(String),
    Math(Math),
}

impl Cell {
    pub fn plain(&self) -> &str {
        match self {
            Self::Text(text) => text,
            Self::Math(math) => &math.plain,
        }
    }

    pub fn name(name: &str) -> Self {
        Self::Math(Math::name(name))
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

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Align {
    /// Words, which may wrap.
    Left,
    /// Numbers, which never wrap.
    Right,
}

#[derive(Clone, Debug, Serialize)]
pub struct Table {
    pub caption: String,
    pub header: Vec<Cell>,
    pub align: Vec<Align>,
    pub rows: Vec<Vec<Cell>>,
}

impl Table {
    pub const GAP: usize = 2;

    pub fn new(caption: String) -> Self {
        Self {
            caption,
            header: Vec::new(),
            align: Vec::new(),
            rows: Vec::new(),
        }
    }

    pub fn column(mut self, align: Align, header: impl Into<Cell>) -> Self {
        self.align.push(align);
        self.header.push(header.into());
        self
    }

    /// Columns of words, headed by these keys of the catalogue.
    pub fn words(self, locale: Locale, keys: &[&'static str]) -> Self {
        keys.iter().fold(self, |table, key| {
            table.column(Align::Left, locale.word(key))
        })
    }

    /// Columns of numbers, headed by these keys of the catalogue.
    pub fn numbers(self, locale: Locale, keys: &[&'static str]) -> Self {
        self.numbers_under(keys.iter().map(|key| locale.word(key)))
    }

    pub fn numbers_under(self, headers: impl IntoIterator<Item = impl Into<Cell>>) -> Self {
        headers
            .into_iter()
            .fold(self, |table, header| table.column(Align::Right, header))
    }

    /// Columns that turn out empty are left out.
    pub fn rows<R: IntoIterator<Item: Into<Cell>>>(
        mut self,
        rows: impl IntoIterator<Item = R>,
    ) -> Block {
        let width = self.header.len();
        self.rows = rows
            .into_iter()
            .map(|row| {
                row.into_iter()
                    .map(Into::into)
                    .chain(std::iter::repeat_with(|| "".into()))
                    .take(width)
                    .collect()
            })
            .collect();
        let used: Vec<usize> = (0..width)
            .filter(|column| {
                self.rows.is_empty() || self.rows.iter().any(|row| !row[*column].plain().is_empty())
            })
            .collect();
        Block::Table(self.only(&used))
    }

    fn only(&self, columns: &[usize]) -> Self {
        let pick = |cells: &[Cell]| {
            columns
                .iter()
                .map(|column| cells[*column].clone())
                .collect()
        };
        Self {
            caption: self.caption.clone(),
            header: pick(&self.header),
            align: columns.iter().map(|column| self.align[*column]).collect(),
            rows: self.rows.iter().map(|row| pick(row)).collect(),
        }
    }

    /// A column's least and full width in characters.
    pub fn widths(&self, column: usize) -> (usize, usize) {
        const NARROWEST_WRAP: usize = 14;
        let body = self
            .rows
            .iter()
            .map(|row| row[column].plain().width())
            .max()
            .unwrap_or(0);
        let header = self.header[column].plain();
        let longest_word = header
            .split(' ')
            .map(UnicodeWidthStr::width)
            .max()
            .unwrap_or(0)
            .min(NARROWEST_WRAP);
        let least = if self.align[column] == Align::Right {
            body
        } else {
            body.min(NARROWEST_WRAP)
        };
        (
            least.max(longest_word).max(1),
            body.max(header.width()).max(1),
        )
    }

    /// Tables no wider than `width` characters, each with the first column again. Only the first has the caption.
    pub fn parted(&self, width: usize) -> Vec<Self> {
        let mut groups = vec![vec![0]];
        let first = if self.header.is_empty() {
            return Vec::new();
        } else {
            self.widths(0).0
        };
        let mut used = first;
        for column in 1..self.header.len() {
            let needed = Self::GAP + self.widths(column).0;
            if used + needed > width && used > first {
                groups.push(vec![0]);
                used = first;
            }
            used += needed;
            groups
                .last_mut()
                .into_iter()
                .for_each(|group| group.push(column));
        }
        let mut parts: Vec<Self> = groups.iter().map(|group| self.only(group)).collect();
        for part in &mut parts[1..] {
            part.caption.clear();
            part.rows
                .retain(|row| row[1..].iter().any(|cell| !cell.plain().is_empty()));
        }
        parts
    }
}
