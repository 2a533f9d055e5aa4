//! Handing out names, each once.

use std::collections::{HashMap, HashSet};

use crate::expr::Name;

/// The names that are taken.
#[derive(Debug, Default)]
pub struct Pool {
    taken: HashSet<Name>,
    /// The last number that was put after each stem, so that none is tried twice.
    numbers: HashMap<String, usize>,
}

impl Pool {
    /// Takes exactly this name, if it is free.
    pub fn claim(&mut self, name: &str) -> Option<Name> {
        let name = Name::from(name);
        self.taken.insert(name.clone()).then_some(name)
    }

    /// Takes the stem itself, or else the first that is free of `stem_2`, `stem_3` and so on.
    pub fn fresh(&mut self, stem: &str) -> Name {
        let mut candidate = stem.to_owned();
        loop {
            if let Some(name) = self.claim(&candidate) {
                return name;
            }

            let number = self.numbers.entry(stem.to_owned()).or_insert(1);
            *number += 1;
            candidate = format!("{stem}_{number}");
        }
    }
}
