//! Rows that may be totals, and the sums that they are held against.

use std::collections::HashMap;

/// Rows of one sort are totals if so many in ten equal a sum. The others are then slips.
const ROWS_IN_TEN: usize = 8;

/// A row that is called a total is one if it is within this share of a sum.
const NEARLY: f64 = 0.1;

/// A row that is no exact sum may be a place by chance, if it has fewer cases or parts than these.
const FEWEST_CASES: f64 = 30.0;
const FEWEST_PARTS: usize = 4;

/// The sum of some rows.
#[derive(Clone, Copy, Default)]
pub struct Sum {
    cases: f64,
    rows: usize,
}

/// A row that may be a total, with the sums that it could stand for.
pub struct Suspect {
    /// Its position among the layout's rows.
    pub at: usize,
    pub cases: f64,
    pub sums: Vec<Sum>,
}

impl Suspect {
    pub fn is_exact(&self) -> bool {
        self.sums
            .iter()
            .any(|sum| sum.rows > 0 && sum.cases == self.cases)
    }

    /// Whether it is the sum of several rows, and not only of zeros.
    pub fn is_proven(&self) -> bool {
        self.cases > 0.0
            && self
                .sums
                .iter()
                .any(|sum| sum.rows > 1 && sum.cases == self.cases)
    }

    fn is_near(&self) -> bool {
        let is_near = |sum: &Sum| (sum.cases - self.cases).abs() <= NEARLY * self.cases;
        self.sums.iter().any(|sum| sum.rows > 0 && is_near(sum))
    }

    /// Whether it is no less than several rows of its time together, as the total of more places
    /// than are listed is.
    fn is_above_all(&self) -> bool {
        self.sums[0].rows >= FEWEST_PARTS && self.sums[0].cases <= self.cases
    }
}

/// Whether the rows of one label are totals: exactly, or else with slips in large numbers.
pub fn are_totals(rows: &[Suspect]) -> bool {
    let near = rows.iter().filter(|row| row.is_near()).count();
    let is_large = rows.iter().map(|row| row.cases).sum::<f64>() >= FEWEST_CASES;
    let is_nearly = 10 * near >= ROWS_IN_TEN * rows.len() || rows.iter().all(Suspect::is_above_all);
    rows.iter().all(Suspect::is_exact) || (is_large && is_nearly)
}

/// Whether rows without a label are totals.
pub fn are_mostly_sums(rows: &[Suspect]) -> bool {
    let exact = rows.iter().filter(|row| row.is_exact()).count();
    rows.iter().any(Suspect::is_proven) && 10 * exact >= ROWS_IN_TEN * rows.len()
}

/// A row with counts, on the way through a table.
#[derive(Clone, Copy)]
pub enum Entry {
    /// With its cases.
    Part(f64),
    /// With its position among the suspects.
    Suspect(usize),
    /// A row that is known to be a total.
    Total,
}

impl Entry {
    fn add_to(self, sum: &mut Sum) {
        if let Self::Part(cases) = self {
            sum.cases += cases;
            sum.rows += 1;
        }
    }
}

/// Gives each suspect three sums of the rows that share its key: all, those just above it and those
/// just below. Each entry comes with its position among the `keys`.
pub fn add_sums(entries: &[(usize, Entry)], keys: &[u64], suspects: &mut [Suspect]) {
    let keyed = entries.iter().map(|&(at, entry)| (keys[at], entry));

    let mut all: HashMap<u64, Sum> = HashMap::new();
    for (key, entry) in keyed.clone() {
        entry.add_to(all.entry(key).or_default());
    }
    for suspect in suspects.iter_mut() {
        suspect.sums.push(all[&keys[suspect.at]]);
    }

    add_blocks(keyed.clone(), suspects);
    add_blocks(keyed.rev(), suspects);
}

/// Gives each suspect the sum of the rows with its key since the last suspect or total with it.
fn add_blocks(entries: impl Iterator<Item = (u64, Entry)>, suspects: &mut [Suspect]) {
    let mut blocks: HashMap<u64, Sum> = HashMap::new();
    for (key, entry) in entries {
        match entry {
            Entry::Part(_) => entry.add_to(blocks.entry(key).or_default()),
            Entry::Suspect(index) => suspects[index].sums.extend(blocks.remove(&key)),
            Entry::Total => drop(blocks.remove(&key)),
        }
    }
}
