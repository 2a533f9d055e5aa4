//! Checking what was read against the file's own total rows and columns.

use std::collections::HashMap;

use super::{Account, columns::Layout, grid::Sheet, stamp::Stamp};
use crate::base::{
    diagnostic::{Error, Result},
    text::msg,
};

const SHOWN: usize = 5;

/// A number that the file gives as a total, and the sums that it may stand for.
struct Claim {
    row: usize,
    column: usize,
    stated: f64,
    sums: Vec<f64>,
    /// The series and the period, for the sums that are known only at the end.
    later: Option<(usize, Stamp)>,
    is_unlabelled: bool,
}

pub struct Totals<'a> {
    layout: &'a Layout,
    /// For each series: this row's count, the sum since the last total row, and the sum of all rows.
    row: Vec<f64>,
    block: Vec<f64>,
    all: Vec<f64>,
    by_time: HashMap<(usize, Stamp), f64>,
    claims: Vec<Claim>,
    agreed: usize,
}

fn stated(sheet: &Sheet, row: usize, columns: &[usize]) -> Option<f64> {
    columns
        .iter()
        .filter_map(|column| sheet.value(sheet.cell(row, *column)).number())
        .reduce(|a, b| a + b)
}

impl<'a> Totals<'a> {
    pub fn new(layout: &'a Layout) -> Self {
        let zeros = vec![0.0; layout.series.len()];
        Self {
            layout,
            row: zeros.clone(),
            block: zeros.clone(),
            all: zeros,
            by_time: HashMap::new(),
            claims: Vec::new(),
            agreed: 0,
        }
    }

    pub fn add(&mut self, series: usize, time: Stamp, cases: Option<f64>) {
        let cases = cases.unwrap_or(0.0);
        self.row[series] = cases;
        self.block[series] += cases;
        self.all[series] += cases;
        if self.layout.series.len() == 1 {
            *self.by_time.entry((series, time)).or_default() += cases;
        }
    }

    /// Checks the row's total columns.
    pub fn end_row(&mut self, sheet: &Sheet, row: usize) {
        for total in self.layout.series.iter().filter(|series| series.is_total) {
            let Some(stated) = stated(sheet, row, &total.cases) else {
                continue;
            };
            let covered = self
                .layout
                .series
                .iter()
                .zip(&self.row)
                .filter(|(series, _)| {
                    total.stamp.year.is_none()
                        || series
                            .stamp
                            .year
                            .is_none_or(|year| Some(year) == total.stamp.year)
                });
            let sum: f64 = covered.map(|(_, count)| count).sum();
            if sum == stated {
                self.agreed += 1;
            } else {
                self.claims.push(Claim {
                    row,
                    column: total.cases[0],
                    stated,
                    sums: vec![sum],
                    later: None,
                    is_unlabelled: false,
                });
            }
        }
        self.row.fill(0.0);
    }

    /// A total row may sum the rows since the last one, all rows, or those of its period.
    pub fn claim(&mut self, sheet: &Sheet, row: usize, time: Stamp, is_unlabelled: bool) {
        for (index, series) in self
            .layout
            .series
            .iter()
            .enumerate()
            .filter(|(_, series)| !series.is_total)
        {
            let sums = vec![std::mem::take(&mut self.block[index]), self.all[index]];
            self.claims
                .extend(stated(sheet, row, &series.cases).map(|stated| Claim {
                    row,
                    column: series.cases[0],
                    stated,
                    sums,
                    later: Some((index, time)),
                    is_unlabelled,
                }));
        }
    }

    pub fn finish(mut self, sheet: &Sheet, account: &mut Account) -> Result<()> {
        let mut wrong = 0;
        for claim in &mut self.claims {
            if let Some((series, time)) =
                claim.later.filter(|_| !claim.sums.contains(&claim.stated))
            {
                let within = self.by_time.iter().filter(|((own, stamp), _)| {
                    *own == series && stamp.or(time) == *stamp && time.or(*stamp) == *stamp
                });
                let of_period = self
                    .by_time
                    .get(&(series, time))
                    .copied()
                    .unwrap_or_else(|| within.map(|(_, sum)| sum).sum());
                claim.sums.extend([of_period, self.all[series]]);
            }
            let nearest = claim
                .sums
                .iter()
                .copied()
                .min_by(|a, b| {
                    (a - claim.stated)
                        .abs()
                        .total_cmp(&(b - claim.stated).abs())
                })
                .unwrap_or(0.0);
            if nearest == claim.stated {
                self.agreed += 1;
                continue;
            }
            if claim.is_unlabelled {
                return Err(Error::input(
                    sheet.location(Some(claim.row)),
                    msg!("error.unlabelled_row"),
                    msg!("hint.unlabelled_row"),
                ));
            }
            wrong += 1;
            if wrong <= SHOWN {
                account.warn(
                    sheet.location(Some(claim.row)),
                    msg!(
                        "warning.total_differs",
                        column = &self.layout.names[claim.column],
                        stated = claim.stated,
                        sum = nearest
                    ),
                );
            }
        }
        if wrong > SHOWN {
            account.warn(
                sheet.location(None),
                msg!("warning.totals_differ", count = wrong),
            );
        }
        if self.agreed > 0 {
            account.read(
                sheet.location(None),
                msg!("reading.totals_agree", count = self.agreed),
            );
        }
        Ok(())
    }
}
