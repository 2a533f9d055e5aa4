//! One way to divide a population, and its levels.

use std::collections::HashMap;

use crate::{base::text::Label, expr::Name};

/// A level's position in its stratum.
pub type Level = usize;

/// One level of one stratum, such as the children.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Subgroup {
    /// The stratum's place in the model's list.
    pub stratum: usize,
    pub level: Level,
}

/// A division such as age, with its levels and the indices that run over them.
#[derive(Clone, Debug)]
pub struct Stratum {
    pub name: Name,
    /// Its description, or else its name.
    pub label: Label,
    /// At least one, and no two alike.
    pub levels: Vec<Name>,
    /// At least one.
    pub indices: Vec<Name>,
    /// Each level as a number, if all are numbers.
    numbers: Option<Vec<f64>>,
    positions: HashMap<String, Level>,
}

impl Stratum {
    pub fn new(name: Name, label: Label, levels: Vec<Name>, indices: Vec<Name>) -> Self {
        let as_number = |level: &Name| level.parse().ok().filter(|own: &f64| own.is_finite());
        let numbers = levels.iter().map(as_number).collect();

        let named = levels.iter().enumerate();
        let positions = named.map(|(at, level)| (as_parsed(level), at)).collect();
        Self {
            name,
            label,
            levels,
            indices,
            numbers,
            positions,
        }
    }

    /// The level of exactly this name.
    pub fn position(&self, name: &str) -> Option<Level> {
        let found = self.positions.get(name);
        found
            .or_else(|| self.positions.get(&as_parsed(name)))
            .copied()
    }

    /// The level that a table means, whose letter case may differ.
    pub fn position_in_any_case(&self, name: &str) -> Option<Level> {
        let is_alike = |level: &Name| level.to_lowercase() == name.to_lowercase();
        self.position(name)
            .or_else(|| self.levels.iter().position(is_alike))
    }

    /// The level of this name, or the one that `first` or `last` means.
    pub fn level(&self, name: &str) -> Option<Level> {
        self.position(name).or(match name {
            "first" => Some(0),
            "last" => Some(self.levels.len() - 1),
            _ => None,
        })
    }

    /// The level so many places after another, if there is one.
    pub fn shifted(&self, level: Level, shift: isize) -> Option<Level> {
        level
            .checked_add_signed(shift)
            .filter(|shifted| *shifted < self.levels.len())
    }

    /// A level's value in a formula. Named levels have none.
    pub fn number(&self, level: Level) -> Option<f64> {
        Some(self.numbers.as_ref()?[level])
    }
}

/// A level as the parser of expressions hands it on, with a plain dash in `0–4`.
fn as_parsed(level: &str) -> String {
    level.replace(['−', '–'], "-")
}
