//! A run's states at chosen times, kept in memory.

use super::outcome::Outcome;

/// States at chosen times, and what the run came to.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Trajectory {
    /// The time of each row, rising.
    pub times: Vec<f64>,
    /// One column for each compartment, and a last one for the cumulative cases.
    pub columns: Vec<Vec<f64>>,
    /// Of the whole run, whatever the times.
    pub outcome: Outcome,
}

impl Trajectory {
    /// The cases from the start up to each time.
    pub fn cumulative_cases(&self) -> &[f64] {
        self.columns.last().map_or(&[], Vec::as_slice)
    }

    /// The sum of these columns at each time.
    pub fn total(&self, columns: &[usize]) -> Vec<f64> {
        let mut totals = Vec::with_capacity(self.times.len());
        for row in 0..self.times.len() {
            let values = columns.iter().map(|&column| self.columns[column][row]);
            totals.push(values.sum());
        }
        totals
    }

    /// The rows at these times, each of which must be one of its own.
    pub fn only(&self, times: Vec<f64>) -> Self {
        let rows: Vec<usize> = times
            .iter()
            .map(|time| self.times.partition_point(|own| own < time))
            .collect();

        let mut columns = Vec::with_capacity(self.columns.len());
        for column in &self.columns {
            columns.push(rows.iter().map(|&row| column[row]).collect());
        }

        Self {
            times,
            columns,
            outcome: self.outcome.clone(),
        }
    }

    /// Adds the peak's own row, so that a drawn curve reaches it.
    pub fn with_peak(mut self) -> Self {
        let Some(peak) = self.outcome.peak else {
            return self;
        };

        // The search fails, and tells where the row belongs, unless the row is there already.
        if let Err(row) = self.times.binary_search_by(|own| own.total_cmp(&peak.time)) {
            self.times.insert(row, peak.time);
            for (column, value) in self.columns.iter_mut().zip(&self.outcome.at_peak) {
                column.insert(row, value.max(0.0));
            }
        }
        self
    }
}
