//! A whole table of plain numbers, in memory.

use crate::view::sheet::{Sheet, Value};

/// The rows of a run or a sweep, under one of the headers of `view::rows`. NaN is a missing value.
pub struct Numbers {
    pub header: Vec<String>,
    pub rows: Vec<Vec<f64>>,
}

impl Numbers {
    /// The values under a heading, if there is such a column.
    pub fn column(&self, heading: &str) -> Option<Vec<f64>> {
        let at = self.header.iter().position(|own| own == heading)?;
        Some(self.column_at(at))
    }

    pub fn column_at(&self, at: usize) -> Vec<f64> {
        self.rows.iter().map(|row| row[at]).collect()
    }

    /// The same columns as the CSV has.
    pub fn into_sheet(self) -> Sheet {
        let values = |row: Vec<f64>| row.into_iter().map(Value::number).collect();
        Sheet {
            caption: String::new(),
            header: self.header,
            rows: self.rows.into_iter().map(values).collect(),
        }
    }
}
