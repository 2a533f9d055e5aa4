//! What is kept of each draw's rows. All 200 runs of a national model would fill the memory.

use indexmap::IndexMap;

use crate::model::Model;

/// Up to so many compartments, each one is kept.
const KEPT_APART: usize = 200;

/// The columns of a run, in groups of which only the sums are kept.
#[derive(Clone, Debug)]
pub struct Columns {
    /// The group of each compartment, and last that of the cumulative cases.
    group_of: Vec<usize>,
    /// How many columns each group has.
    sizes: Vec<usize>,
}

impl Columns {
    /// Each column by itself.
    pub fn apart(model: &Model) -> Self {
        let count = model.size() + 1;
        Self {
            group_of: (0..count).collect(),
            sizes: vec![1; count],
        }
    }

    /// What charts need: in a large model, the totals over levels and the infected people.
    pub fn for_charts(model: &Model) -> Self {
        if model.size() <= KEPT_APART {
            return Self::apart(model);
        }

        let mut group_of = vec![0; model.size()];
        let mut sizes: IndexMap<(usize, bool), usize> = IndexMap::new();
        for (index, family) in model.families().iter().enumerate() {
            for &member in &family.members {
                let group = sizes.entry((index, model.is_infected(member)));
                group_of[member] = group.index();
                *group.or_default() += 1;
            }
        }

        group_of.push(sizes.len());
        let sizes = sizes.into_values().chain([1]).collect();
        Self { group_of, sizes }
    }

    /// How many values of a row are kept.
    pub fn width(&self) -> usize {
        self.sizes.len()
    }

    /// Rows of all columns, one after the other, as rows of the groups' sums.
    pub fn condense(&self, rows: Vec<f64>) -> Vec<f64> {
        let count = self.group_of.len();
        if self.width() == count {
            return rows;
        }

        let mut sums = vec![0.0; rows.len() / count * self.width()];
        for (row, sums) in rows.chunks(count).zip(sums.chunks_mut(self.width())) {
            for (value, group) in row.iter().zip(&self.group_of) {
                sums[*group] += value;
            }
        }
        sums
    }

    /// The groups that add up to these columns. `None` if they take only a part of one.
    pub fn groups_in(&self, columns: &[usize]) -> Option<Vec<usize>> {
        let mut taken: IndexMap<usize, usize> = IndexMap::new();
        for column in columns {
            *taken.entry(self.group_of[*column]).or_default() += 1;
        }

        let are_whole = taken
            .iter()
            .all(|(group, size)| self.sizes[*group] == *size);
        are_whole.then(|| taken.into_keys().collect())
    }
}
