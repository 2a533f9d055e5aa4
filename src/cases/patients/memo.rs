//! Reading each distinct cell of a column once.

use hashbrown::HashMap;

use crate::cases::cells::Cell;

/// No more cells than this are remembered, since a column of remarks may have a million.
const MOST_CELLS: usize = 1 << 16;

/// What the cells that have come mean.
pub struct Memo<T>(HashMap<Cell, T>);

impl<T> Default for Memo<T> {
    fn default() -> Self {
        Self(HashMap::new())
    }
}

impl<T: Copy> Memo<T> {
    /// What a cell means, which is `read` if it is new.
    pub fn get(&mut self, cell: Cell, read: impl FnOnce() -> T) -> T {
        if let Some(known) = self.0.get(&cell) {
            return *known;
        }

        let meaning = read();
        if self.0.len() < MOST_CELLS {
            self.0.insert(cell, meaning);
        }
        meaning
    }
}
