//! Expressions and names as a user wrote them, each with its place for errors to point to.

use super::strata::{Binding, Key, Strata, TERM_LIMIT};
use crate::{
    base::{
        diagnostic::{Diagnostic, Error, Errors, Result},
        text::{Message, excerpt, msg},
        yaml::{Entry, Node, Place},
    },
    expr::{self, Expr, Name, TimeUnit},
};

/// How many warnings are kept. Each costs a reading of the file to locate.
const WARNING_LIMIT: usize = 10;

/// An expression, and where the user wrote it.
#[derive(Clone, Debug)]
pub struct Formula {
    pub expr: Expr,
    pub place: Place,
}

/// A name and the formula that gives its value.
#[derive(Clone, Debug)]
pub struct Definition {
    pub name: Name,
    pub formula: Formula,
}

/// Parses expressions in a scenario's unit of time, and keeps the warnings.
pub struct FormulaReader {
    /// The unit to which durations are converted.
    pub unit: TimeUnit,
    /// Doubts about how numbers were meant, in all that has been read.
    pub warnings: Vec<Diagnostic>,
    /// What indices and sums mean.
    pub strata: Strata,
    /// How many terms have been expanded so far.
    terms: f64,
}

impl FormulaReader {
    /// A reader that converts durations to `unit`.
    pub fn new(unit: TimeUnit) -> Self {
        Self {
            unit,
            warnings: Vec::new(),
            strata: Strata::default(),
            terms: 0.0,
        }
    }

    /// Parses a node's text, and writes out its sums. Whether the names in it exist is checked
    /// later.
    pub fn read(&mut self, node: &Node) -> Result<Formula> {
        let written = self.parse(node)?;
        self.expand(&written, &Binding::default())
    }

    /// Parses a node's text, and leaves its indices and sums as they are.
    pub fn parse(&mut self, node: &Node) -> Result<Formula> {
        let mut doubts = Vec::new();
        let parsed = expr::parse(node.text()?, self.unit, &mut doubts);
        let expr = parsed.map_err(|fault| node.place.error(fault.message, fault.hint))?;
        Ok(self.formula(expr, doubts, &node.place))
    }

    /// The same for a condition.
    pub fn parse_condition(&mut self, node: &Node) -> Result<Formula> {
        let mut doubts = Vec::new();
        let parsed = expr::parse_condition(node.text()?, self.unit, &mut doubts);
        let expr = parsed.map_err(|fault| node.place.error(fault.message, fault.hint))?;
        Ok(self.formula(expr, doubts, &node.place))
    }

    /// A parsed formula with its indices at these levels. If all its terms are left out it is 0.
    pub fn expand(&mut self, written: &Formula, binding: &Binding) -> Result<Formula> {
        let Formula { expr, place } = written;

        self.terms += self.strata.terms_in(expr);
        if self.terms > TERM_LIMIT as f64 && !self.strata.is_empty() {
            return Err(too_many_terms(self.terms, place));
        }

        let expanded = self.strata.expand(expr, binding, place)?;
        Ok(Formula {
            expr: expanded.unwrap_or(Expr::ZERO),
            place: place.clone(),
        })
    }

    fn formula(&mut self, expr: Expr, doubts: Vec<Message>, place: &Place) -> Formula {
        for doubt in doubts {
            if self.warnings.len() < WARNING_LIMIT {
                self.warnings.push(place.warning(doubt));
            }
        }

        Formula {
            expr,
            place: place.clone(),
        }
    }

    /// A finite number, which may be written as arithmetic or as a duration.
    pub fn number(&mut self, node: &Node) -> Result<f64> {
        let formula = self.read(node)?;
        if let Some(value) = formula.expr.constant()
            && value.is_finite()
        {
            return Ok(value);
        }

        let message = msg!("error.number", text = excerpt(node.text()?, 40));
        Err(node.place.error(message, msg!("hint.number")))
    }
}

/// The error for a scenario that expands to too many terms, of which `place` has most or the last.
pub fn too_many_terms(count: f64, place: &Place) -> Error {
    let message = msg!(
        "error.too_many_terms",
        count = count as usize,
        limit = TERM_LIMIT
    );
    place.error(message, msg!("hint.too_many_terms"))
}

/// The keys of entries that declare names, each of which must be one that a user may give.
pub fn declaring_keys(entries: &[Entry]) -> Result<Vec<Key>> {
    let mut errors = Errors::default();
    let keys = entries
        .iter()
        .filter_map(|entry| errors.attempt(|| declaring_key(&entry.key, &entry.place)))
        .collect();
    errors.check()?;
    Ok(keys)
}

pub(super) fn declaring_key(text: &str, place: &Place) -> Result<Key> {
    let key = Key::parse(text, place)?;
    check_name(&key.name.stem, place)?;
    Ok(key)
}

/// Checks that a user may give this name to a compartment, a definition or a parameter.
pub fn check_name(name: &str, place: &Place) -> Result<Name> {
    if !expr::is_name(name) {
        let message = msg!("error.bad_name", name = excerpt(name, 40));
        return Err(place.error(message, msg!("hint.bad_name")));
    }

    // A run's table has a column of this name beside those of the compartments.
    if expr::is_reserved(name) || name == "cumulative_cases" {
        let message = msg!("error.reserved_name", name = name);
        return Err(place.error(message, msg!("hint.reserved_name", name = name)));
    }

    Ok(name.into())
}
