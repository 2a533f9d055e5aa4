//! The names that a formula may use.

use std::collections::HashSet;

use crate::{
    base::{
        diagnostic::{Result, nearest, suggest},
        text::{Message, excerpt, msg},
    },
    expr::{Name, stem_of},
    model::Formula,
};

/// A set of names.
pub struct Scope<'a> {
    /// In the order given, so that a hint is the same on every run.
    ordered: Vec<&'a str>,
    /// The same names, to look up.
    known: HashSet<&'a str>,
}

impl<'a> Scope<'a> {
    pub fn new(names: impl IntoIterator<Item = &'a str>) -> Self {
        let ordered: Vec<&str> = names.into_iter().collect();
        let known = ordered.iter().copied().collect();
        Self { ordered, known }
    }

    /// The names, in their order.
    pub fn names(&self) -> impl Iterator<Item = &'a str> {
        self.ordered.iter().copied()
    }

    /// The names, with each family's once and without brackets.
    pub fn stems(&self) -> Vec<&'a str> {
        let mut stems: Vec<&str> = self.names().map(stem_of).collect();
        stems.dedup();
        stems
    }

    /// A hint at the name for which an unknown one is likely a slip. A level that a family lacks
    /// is none.
    pub fn correction(&self, name: &str) -> Option<Message> {
        let stem = stem_of(name);
        let right = nearest(stem, self.stems()).filter(|right| *right != stem)?;
        Some(suggest(stem, [right]))
    }

    pub fn contains(&self, name: &str) -> bool {
        self.known.contains(name)
    }

    /// The first name in the formula that is not one of these.
    pub fn first_unknown<'f>(&self, formula: &'f Formula) -> Option<&'f Name> {
        formula
            .expr
            .names()
            .into_iter()
            .find(|name| !self.contains(name))
    }

    /// Refuses a formula with an unknown name, which is a slip or else a missing parameter.
    pub fn check(&self, formula: &Formula) -> Result<()> {
        let Some(name) = self.first_unknown(formula) else {
            return Ok(());
        };

        let message = msg!("error.unknown_name", name = excerpt(name, 40));
        let hint = self.correction(name);
        let hint = hint.unwrap_or_else(|| msg!("hint.add_parameter", name = excerpt(name, 40)));
        Err(formula.place.error(message, hint))
    }
}
