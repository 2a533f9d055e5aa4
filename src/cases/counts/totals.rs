//! Checking what was read against the file's own total rows and columns.

use std::{collections::HashMap, mem};

use crate::{
    base::{
        diagnostic::{Error, Result},
        text::msg,
    },
    cases::{
        Account,
        cells::Sheet,
        columns::{Layout, Series},
        time::Stamp,
    },
};

/// So many totals that differ get a warning each. The rest are only counted.
const SHOWN: usize = 5;

/// Why a row is taken as a total.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Label {
    /// It has been found to equal the sum of its rows.
    Proven,
    /// It says so.
    Total,
    /// It has counts, but no time and no region. If it is no total either, it is refused.
    None,
}

/// A number that the file gives as a total.
struct Claim {
    row: usize,
    column: usize,
    stated: f64,
    of: Summed,
}

/// What a total may be the sum of.
enum Summed {
    /// The other columns of its row, which have this sum.
    Columns(f64),
    /// Other rows of its series.
    Rows(TotalRow),
}

/// What is known of a total row when it comes, for one series.
struct TotalRow {
    series: usize,
    /// The sums of the rows above it.
    so_far: Sums,
    /// The parts of the time that it states.
    time: Stamp,
    label: Label,
}

/// The running sums of one series.
#[derive(Clone, Copy, Default)]
struct Sums {
    /// The count of the row that is being read.
    row: f64,
    /// The rows since the last total row.
    block: f64,
    /// All rows.
    all: f64,
}

/// The sums of a table's counts, and the totals that the table claims.
pub struct Totals<'a> {
    sheet: &'a Sheet,
    layout: &'a Layout<'a>,
    /// The sums of each series.
    sums: Vec<Sums>,
    /// The sum of the rows of each time. It is kept only for a table with one series.
    by_time: HashMap<Stamp, f64>,
    /// The totals that differ from their row, or that can be checked only at the end.
    claims: Vec<Claim>,
    /// How many totals have been found right.
    agreed: usize,
}

impl<'a> Totals<'a> {
    pub fn new(sheet: &'a Sheet, layout: &'a Layout<'a>) -> Self {
        Self {
            sheet,
            layout,
            sums: vec![Sums::default(); layout.series.len()],
            by_time: HashMap::new(),
            claims: Vec::new(),
            agreed: 0,
        }
    }

    /// Adds the current row's cases of one series.
    pub fn add(&mut self, series: usize, time: Stamp, cases: Option<f64>) {
        let cases = cases.unwrap_or(0.0);

        let sums = &mut self.sums[series];
        sums.row = cases;
        sums.block += cases;
        sums.all += cases;

        if self.sums.len() == 1 {
            *self.by_time.entry(time).or_default() += cases;
        }
    }

    /// Checks the current row's total columns.
    pub fn end_row(&mut self, row: usize) {
        for total in self.layout.series.iter().filter(|series| series.is_total) {
            let Some(stated) = self.stated(row, total) else {
                continue;
            };

            let sum = self.sum_of_columns(total.stamp.year);
            if sum == stated {
                self.agreed += 1;
            } else {
                self.claims.push(Claim {
                    row,
                    column: total.cases[0],
                    stated,
                    of: Summed::Columns(sum),
                });
            }
        }

        for sums in &mut self.sums {
            sums.row = 0.0;
        }
    }

    /// Keeps the numbers of a total row, to be checked once all rows are known.
    pub fn add_total_row(&mut self, row: usize, time: Stamp, label: Label) {
        for (index, series) in self.layout.series.iter().enumerate() {
            let so_far = self.sums[index];
            self.sums[index].block = 0.0;

            if !series.is_total
                && let Some(stated) = self.stated(row, series)
            {
                let of = Summed::Rows(TotalRow {
                    series: index,
                    so_far,
                    time,
                    label,
                });
                let column = series.cases[0];
                self.claims.push(Claim {
                    row,
                    column,
                    stated,
                    of,
                });
            }
        }
    }

    /// Drops the claims that could only end in a warning.
    pub fn excuse_differences(&mut self) {
        self.claims
            .retain(|claim| matches!(&claim.of, Summed::Rows(total) if total.label == Label::None));
    }

    /// Checks all claims. A total that differs is a warning, since the slip may be its own.
    pub fn check(mut self, account: &mut Account) -> Result<()> {
        let sheet = self.sheet;

        let mut differing = 0;
        for claim in mem::take(&mut self.claims) {
            let sum = match &claim.of {
                Summed::Columns(sum) => *sum,
                Summed::Rows(total) => self.nearest_sum(total, claim.stated),
            };
            let is_proven =
                matches!(&claim.of, Summed::Rows(total) if total.label == Label::Proven);
            if sum == claim.stated || is_proven {
                self.agreed += 1;
                continue;
            }

            if let Summed::Rows(total) = &claim.of
                && total.label == Label::None
            {
                return Err(Error::input(
                    sheet.location_of(claim.row),
                    msg!("error.unlabelled_row"),
                    msg!("hint.unlabelled_row"),
                ));
            }

            differing += 1;
            if differing <= SHOWN {
                let column = self.layout.name(claim.column);
                let warning = msg!(
                    "warning.total_differs",
                    column = column,
                    stated = claim.stated,
                    sum = sum
                );
                account.warn(sheet.location_of(claim.row), warning);
            }
        }

        if differing > SHOWN {
            let warning = msg!("warning.totals_differ", count = differing);
            account.warn(sheet.location(), warning);
        }
        if self.agreed > 0 {
            let reading = msg!("reading.totals_agree", count = self.agreed);
            account.note(sheet.location(), reading);
        }
        Ok(())
    }

    /// What a row states for a series, if it has any number there.
    fn stated(&self, row: usize, series: &Series) -> Option<f64> {
        let values = series
            .cases
            .iter()
            .map(|&column| self.sheet.value_at(row, column));
        values
            .filter_map(|value| value.number())
            .reduce(|a, b| a + b)
    }

    /// The sum of the current row. The total of one year leaves out the columns of other years.
    fn sum_of_columns(&self, year: Option<i16>) -> f64 {
        let is_covered = |series: &Series| {
            year.is_none() || series.stamp.year.is_none() || series.stamp.year == year
        };

        let all = self.layout.series.iter().zip(&self.sums);
        all.filter(|(series, _)| is_covered(series))
            .map(|(_, sums)| sums.row)
            .sum()
    }

    /// Of the sums that a total row may stand for, the one nearest to what it states. It may sum
    /// the rows since the last total, all rows above it, those of its period, or the whole table.
    fn nearest_sum(&self, total: &TotalRow, stated: f64) -> f64 {
        // The usual cases need no search through the periods.
        let so_far = total.so_far;
        if so_far.block == stated || so_far.all == stated {
            return stated;
        }

        let of_period = self.sum_of_period(total.time);
        let of_table = self.sums[total.series].all;

        let mut nearest = so_far.block;
        for sum in [so_far.all, of_period, of_table] {
            if (sum - stated).abs() < (nearest - stated).abs() {
                nearest = sum;
            }
        }
        nearest
    }

    /// The sum of the rows that have this very time, or else of those that lie within it.
    fn sum_of_period(&self, period: Stamp) -> f64 {
        if let Some(sum) = self.by_time.get(&period) {
            return *sum;
        }

        let within = self
            .by_time
            .iter()
            .filter(|(time, _)| time.lies_within(period));
        within.map(|(_, sum)| sum).sum()
    }
}
