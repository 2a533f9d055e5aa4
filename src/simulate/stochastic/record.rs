//! What is kept of a stochastic run.

/// What to keep of each run: a table with a row for each time.
#[derive(Clone, Debug, Default)]
pub struct Record {
    /// The time of each row, rising.
    pub times: Vec<f64>,
    /// Each column adds up these counts. The count after the last compartment is the cumulative
    /// cases.
    pub columns: Vec<Vec<usize>>,
    /// Ends a run once nobody is infected, which is right where only infection is recorded and none
    /// is imported.
    pub ends_when_clear: bool,
}

impl Record {
    /// How many values the table has.
    pub fn cells(&self) -> usize {
        self.times.len().saturating_mul(self.columns.len())
    }
}

/// One finished run.
#[derive(Clone, Debug, PartialEq)]
pub struct Sample {
    /// The table that the [`Record`] asked for, row after row.
    pub values: Vec<u64>,
    /// The cumulative cases at the end.
    pub cases: u64,
    /// When the last infection ended, if none is left at the end.
    pub cleared_at: Option<f64>,
}
