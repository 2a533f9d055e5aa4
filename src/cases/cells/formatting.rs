//! What a workbook or a web page says of a sheet besides its cells.

use std::ops::Range;

/// Where a cell is.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub struct Address {
    /// From 1.
    pub line: usize,
    /// From 0.
    pub column: usize,
}

impl Address {
    /// Reads an address such as `B12`.
    pub fn parse(text: &str) -> Option<Self> {
        let (letters, digits) = text.split_at(text.find(|c: char| c.is_ascii_digit())?);

        let mut number: usize = 0;
        for letter in letters.bytes() {
            let value = letter.to_ascii_uppercase().checked_sub(b'A')?;
            number = number
                .checked_mul(26)?
                .checked_add(usize::from(value) + 1)?;
        }

        Some(Self {
            line: digits.parse().ok()?,
            column: number.checked_sub(1)?,
        })
    }

    /// The address as a spreadsheet writes it.
    pub fn name(self) -> String {
        format!("{}{}", column_letters(self.column), self.line)
    }
}

/// What a spreadsheet calls a column: A to Z, then AA.
pub fn column_letters(column: usize) -> String {
    let mut letters = String::new();
    let mut rest = column + 1;
    while rest > 0 {
        rest -= 1;
        letters.insert(0, char::from(b'A' + (rest % 26) as u8));
        rest /= 26;
    }
    letters
}

/// A cell that is merged with those below it.
#[derive(Clone, Debug)]
pub struct Merge {
    pub column: usize,
    pub lines: Range<usize>,
}

/// What is hidden, merged or not calculated in a sheet.
#[derive(Clone, Debug, Default)]
pub struct Formatting {
    /// Whether the whole sheet is hidden.
    pub is_hidden: bool,
    /// The hidden lines, from the top down.
    pub hidden_lines: Vec<Range<usize>>,
    /// The formulas that were saved without their values, row by row.
    pub uncalculated: Vec<Address>,
    pub(super) merges: Vec<Merge>,
}

impl Formatting {
    /// Sorts what is looked up later.
    pub(super) fn sorted(mut self) -> Self {
        self.hidden_lines.sort_by_key(|lines| lines.start);
        self.uncalculated.sort_unstable();
        self.merges
            .sort_by_key(|merge| (merge.column, merge.lines.start));
        self
    }

    /// Whether a line is hidden.
    pub fn hides(&self, line: usize) -> bool {
        let after = self
            .hidden_lines
            .partition_point(|lines| lines.start <= line);
        let nearest = self.hidden_lines[..after].last();
        nearest.is_some_and(|lines| lines.contains(&line))
    }

    /// The first line of the merged cell that covers this one, if any does.
    pub(super) fn top_of_merge(&self, line: usize, column: usize) -> Option<usize> {
        let is_before = |merge: &Merge| (merge.column, merge.lines.start) <= (column, line);
        let nearest = self.merges[..self.merges.partition_point(is_before)].last()?;

        let covers = nearest.column == column && nearest.lines.contains(&line);
        covers.then_some(nearest.lines.start)
    }
}
