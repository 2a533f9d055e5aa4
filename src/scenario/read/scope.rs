//! The names that a formula may use.

use std::collections::HashSet;

use crate::{
    base::{
        diagnostic::{Result, nearest, suggest},
        text::{excerpt, msg},
    },
    expr::Name,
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
        let hint = match nearest(name, self.names()) {
            Some(right) => suggest(name, [right]),
            None => msg!("hint.add_parameter", name = excerpt(name, 40)),
        };
        Err(formula.place.error(message, hint))
    }
}
