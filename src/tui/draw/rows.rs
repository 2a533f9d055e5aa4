//! Lists with columns and a cursor.

use std::ops::Range;

use ratatui::{style::Stylize, text::Line};

use super::look::style;
use crate::view::{
    Align,
    lines::{Role, fitted},
};

/// The columns that the cursor's marker takes at the start of every row.
pub const MARKER_WIDTH: usize = 2;

/// The place of one cell in each row of a list.
#[derive(Clone, Copy, Debug)]
pub struct Column {
    width: usize,
    align: Align,
}

impl Column {
    pub const fn words(width: usize) -> Self {
        let align = Align::Left;
        Self { width, align }
    }

    pub const fn numbers(width: usize) -> Self {
        let align = Align::Right;
        Self { width, align }
    }
}

/// The text of a row, with each cell padded or cut to its column.
pub fn joined(cells: &[String], columns: &[Column], gap: &str) -> String {
    let cells: Vec<String> = cells
        .iter()
        .zip(columns)
        .map(|(cell, column)| fitted(cell, column.width, column.align))
        .collect();
    cells.join(gap)
}

/// The line above a list's rows.
pub fn heading(text: &str) -> Line<'static> {
    Line::styled(format!("  {text}"), style(Role::Strong))
}

/// The position of the selected row.
#[derive(Clone, Copy, Debug)]
pub struct Cursor(pub usize);

impl Cursor {
    /// The rows of a list that are in view, with the cursor near the middle.
    pub fn window(self, length: usize, height: u16) -> Range<usize> {
        let height = usize::from(height);
        let centred = self.0.saturating_sub(height / 2);
        let first = centred.min(length.saturating_sub(height));
        first..length.min(first + height)
    }

    /// The row at a position. The marker shows the selection where reverse video does not.
    pub fn row(self, index: usize, text: &str) -> Line<'static> {
        if index == self.0 {
            Line::from(format!("> {text}")).reversed()
        } else {
            Line::from(format!("  {text}"))
        }
    }
}
