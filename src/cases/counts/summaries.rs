//! Telling total rows by their arithmetic, where their labels leave a doubt.
//!
//! "Total Persada" may be a place, and a row without a place may be the total of its month.

use std::hash::{DefaultHasher, Hash, Hasher};

use indexmap::IndexMap;

use super::{
    keys::Keys,
    suspect::{Entry, Suspect, add_sums, are_mostly_sums, are_totals},
};
use crate::cases::{
    Options,
    cells::{Cell, EMPTY, Sheet},
    columns::Layout,
    words::Summary,
};

/// So many labels in doubt are tried one by one.
const MOST_TRIED_ALONE: usize = 8;

/// What the arithmetic shows a row to be.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Role {
    /// A row of counts, or a note.
    Plain,
    /// A total that equals the sum of its rows.
    ProvenTotal,
    /// A total that is still to be checked.
    Total,
    /// A mean, a rate or the like.
    OtherSummary,
    /// A place with "total" in its name, which the file's totals show to be one.
    ProvenPlace,
    /// The same, where only its size shows it.
    LikelyPlace,
}

/// The role of each of the layout's rows.
pub fn roles(sheet: &Sheet, layout: &Layout<'_>, options: &Options) -> Vec<Role> {
    let mut keys = Keys::new(sheet, layout);
    let role = |row: &usize| match keys.summary(*row) {
        None => Role::Plain,
        Some(Summary::Total) => Role::Total,
        Some(Summary::TotalOrName) => Role::LikelyPlace,
        Some(Summary::Other) => Role::OtherSummary,
    };

    let mut ledger = Ledger {
        sheet,
        layout,
        roles: layout.rows.iter().map(role).collect(),
        times: layout.times.start.iter().map(|time| time.index).collect(),
    };

    // With `--interval`, a row without a month may be the year that is asked for.
    let times = ledger
        .times
        .clone()
        .into_iter()
        .filter(|_| options.interval.is_none());
    for column in layout
        .places
        .name
        .into_iter()
        .chain(times)
        .chain(layout.labels.clone())
    {
        ledger.judge_blanks(column);
    }
    ledger.judge_names();
    ledger.roles
}

/// The rows of a table, with what is known of each.
struct Ledger<'a> {
    sheet: &'a Sheet,
    layout: &'a Layout<'a>,
    roles: Vec<Role>,
    times: Vec<usize>,
}

impl Ledger<'_> {
    /// Settles the labels that may be totals or names.
    fn judge_names(&mut self) {
        if self.labels_in_doubt().len() > MOST_TRIED_ALONE {
            self.judge_together();
        }

        // One by one, since a total may have such a place among its parts. A total of totals shows
        // only in the second round.
        for _ in 0..2 {
            for label in self.labels_in_doubt().into_iter().take(MOST_TRIED_ALONE) {
                self.judge_alone(&label);
            }
        }
    }

    /// The labels that are still in doubt, with the most cases first, and of equals the last.
    fn labels_in_doubt(&self) -> Vec<Vec<Cell>> {
        let mut cases: IndexMap<Vec<Cell>, f64> = IndexMap::new();
        for at in (0..self.roles.len())
            .rev()
            .filter(|&at| self.roles[at] == Role::LikelyPlace)
        {
            *cases.entry(self.label(at)).or_default() += self.cases(at).unwrap_or(0.0);
        }
        cases.sort_by(|_, a, _, b| b.total_cmp(a));
        cases.into_keys().collect()
    }

    fn judge_together(&mut self) {
        let is_in_doubt = |at: usize| self.roles[at] == Role::LikelyPlace;
        let mut by_label: IndexMap<Vec<Cell>, Vec<Suspect>> = IndexMap::new();
        for suspect in self.suspects(is_in_doubt, &self.groupings_of_places()) {
            by_label
                .entry(self.label(suspect.at))
                .or_default()
                .push(suspect);
        }

        for rows in by_label.into_values().filter(|rows| are_totals(rows)) {
            self.mark_totals(&rows);
        }
    }

    fn judge_alone(&mut self, label: &[Cell]) {
        let has_label = |at: usize| self.roles[at] == Role::LikelyPlace && self.label(at) == label;
        if self.totals_need(has_label) {
            let own: Vec<usize> = (0..self.roles.len()).filter(|&at| has_label(at)).collect();
            for at in own {
                self.roles[at] = Role::ProvenPlace;
            }
            return;
        }

        let rows = self.suspects(has_label, &self.groupings_of_places());
        if are_totals(&rows) {
            self.mark_totals(&rows);
        }
    }

    /// Whether more of the known totals agree when these rows are counted than when they are not.
    fn totals_need(&self, is_tried: impl Fn(usize) -> bool) -> bool {
        let groupings = self.groupings_of_places();
        let is_total = |at: usize| matches!(self.roles[at], Role::Total | Role::ProvenTotal);
        let agreeing = |is_suspect: &dyn Fn(usize) -> bool| {
            let suspects = self.suspects(is_suspect, &groupings);
            let totals = suspects.iter().filter(|suspect| is_total(suspect.at));
            totals.filter(|total| total.is_proven()).count()
        };
        agreeing(&is_total) > agreeing(&|at| is_total(at) || is_tried(at))
    }

    /// Settles the rows that leave this column empty, but have another label.
    fn judge_blanks(&mut self, column: usize) {
        let layout = self.layout;
        let mut others = self.times.clone();
        others.extend(&layout.places.all);
        others.retain(|other| *other != column);

        let is_blank = |at: usize| {
            let cell = |column: usize| self.sheet.cell(layout.rows[at], column);
            self.roles[at] == Role::Plain
                && cell(column) == EMPTY
                && others.iter().any(|&other| cell(other) != EMPTY)
        };

        // Totals are fewer than their parts. Many blanks are merged cells or absent remarks.
        let blanks = (0..self.roles.len()).filter(|&at| is_blank(at)).count();
        if blanks == 0 || 2 * blanks > self.roles.len() {
            return;
        }

        let mut groupings = vec![others.clone()];
        if layout.places.name == Some(column) && !self.times.is_empty() {
            groupings.push(self.times.clone());
        }

        let suspects = self.suspects(is_blank, &groupings);
        if are_mostly_sums(&suspects) {
            self.mark_totals(&suspects);
        }
    }

    fn mark_totals(&mut self, suspects: &[Suspect]) {
        for suspect in suspects {
            self.roles[suspect.at] = if suspect.is_exact() {
                Role::ProvenTotal
            } else {
                Role::Total
            };
        }
    }

    /// The columns that a total over places may share with its rows: the time, or the time and the
    /// larger places. One that has no time of its own shares nothing.
    fn groupings_of_places(&self) -> Vec<Vec<usize>> {
        let larger = self.layout.places.all.iter().skip(1);
        let with_larger = self.times.iter().chain(larger).copied().collect();
        vec![self.times.clone(), with_larger, Vec::new()]
    }

    /// The words of a row.
    fn label(&self, at: usize) -> Vec<Cell> {
        let columns = self.layout.places.all.iter().chain(&self.layout.labels);
        let row = self.layout.rows[at];
        columns
            .map(|&column| self.sheet.cell(row, column))
            .collect()
    }

    /// The rows with counts that pass a test. Each gets the sums of the other rows that agree with
    /// it in each grouping's columns: all of them, those just above it, and those just below.
    fn suspects(
        &self,
        is_suspect: impl Fn(usize) -> bool,
        groupings: &[Vec<usize>],
    ) -> Vec<Suspect> {
        let mut suspects = Vec::new();
        let mut entries = Vec::new();
        for at in 0..self.roles.len() {
            let Some(cases) = self.cases(at) else {
                continue;
            };

            if is_suspect(at) {
                entries.push((at, Entry::Suspect(suspects.len())));
                let sums = Vec::new();
                suspects.push(Suspect { at, cases, sums });
            } else if matches!(
                self.roles[at],
                Role::Plain | Role::ProvenPlace | Role::LikelyPlace
            ) {
                entries.push((at, Entry::Part(cases)));
            } else if self.roles[at] != Role::OtherSummary {
                entries.push((at, Entry::Total));
            }
        }

        for columns in groupings {
            add_sums(&entries, &self.keys(columns), &mut suspects);
        }
        suspects
    }

    /// A row's cases in all its columns, if it has any number there.
    fn cases(&self, at: usize) -> Option<f64> {
        let columns = self.layout.counted().flat_map(|series| &series.cases);
        let values = columns.map(|&column| self.sheet.value_at(self.layout.rows[at], column));
        let numbers = values.filter_map(|value| value.number());
        numbers.map(|number| number.max(0.0)).reduce(|a, b| a + b)
    }

    /// For each row, a hash of its cells in these columns, with merged cells filled in.
    fn keys(&self, columns: &[usize]) -> Vec<u64> {
        let mut above = vec![EMPTY; columns.len()];
        let key = |row: &usize| {
            for (filled, &column) in above.iter_mut().zip(columns) {
                let own = self.sheet.cell(*row, column);
                *filled = if own == EMPTY { *filled } else { own };
            }

            let mut hasher = DefaultHasher::new();
            above.hash(&mut hasher);
            hasher.finish()
        };
        self.layout.rows.iter().map(key).collect()
    }
}
