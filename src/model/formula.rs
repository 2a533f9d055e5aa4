//! Expressions and names as a user wrote them, each with its place for errors to point to.

use crate::{
    base::{
        diagnostic::{Diagnostic, Result},
        text::{excerpt, msg},
        yaml::{Node, Place},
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
}

impl FormulaReader {
    /// A reader that converts durations to `unit`.
    pub fn new(unit: TimeUnit) -> Self {
        Self {
            unit,
            warnings: Vec::new(),
        }
    }

    /// Parses a node's text. Whether the names in it exist is checked later.
    pub fn read(&mut self, node: &Node) -> Result<Formula> {
        let place = &node.place;

        let mut doubts = Vec::new();
        let parsed = expr::parse(node.text()?, self.unit, &mut doubts);
        let expr = parsed.map_err(|fault| place.error(fault.message, fault.hint))?;

        for doubt in doubts {
            if self.warnings.len() < WARNING_LIMIT {
                self.warnings.push(place.warning(doubt));
            }
        }

        Ok(Formula {
            expr,
            place: place.clone(),
        })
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
