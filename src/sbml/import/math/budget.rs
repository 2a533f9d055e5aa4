//! A bound on the work of reading formulas. Ten short functions, each of which calls the one
//! before it ten times, would otherwise fill any memory.

use crate::{
    base::{
        diagnostic::{Error, Result},
        text::msg,
    },
    expr::Expr,
    sbml::import::xml::{Element, NESTING_LIMIT},
};

/// The most terms that are read, copied or rewritten in one model. The largest scenario that can
/// be loaded has fewer than half as many.
const TERM_LIMIT: usize = 1_000_000;

/// What has been spent so far.
#[derive(Debug, Default)]
pub struct Budget {
    terms: usize,
    /// How many elements enclose the one being read, counted through calls of functions too.
    depth: usize,
}

impl Budget {
    /// Steps into an element.
    pub fn enter(&mut self, element: Element<'_>) -> Result<()> {
        self.depth += 1;
        if self.depth > NESTING_LIMIT {
            return Err(too_deep(element));
        }
        self.spend(1, element)
    }

    /// Steps out of it again.
    pub fn leave(&mut self) {
        self.depth -= 1;
    }

    /// Pays for an expression that was copied or rewritten, and sees that it is not too deep.
    pub fn pay_for(&mut self, expr: &Expr, at: Element<'_>) -> Result<()> {
        self.spend(expr.size(), at)?;
        if height(expr) > NESTING_LIMIT {
            return Err(too_deep(at));
        }
        Ok(())
    }

    /// Pays for so many terms.
    pub fn spend(&mut self, terms: usize, at: Element<'_>) -> Result<()> {
        self.terms += terms;
        if self.terms <= TERM_LIMIT {
            return Ok(());
        }

        let message = msg!("sbml.error.too_many_terms", limit = TERM_LIMIT);
        Err(at.error(message, msg!("sbml.hint.too_large")))
    }
}

/// The number of nodes on the longest way down the tree.
fn height(expr: &Expr) -> usize {
    let tallest = |parts: &[Expr]| parts.iter().map(height).max().unwrap_or(0);

    1 + match expr {
        Expr::Negative(inner) => height(inner),
        Expr::Sum(parts) | Expr::Call(_, parts) => tallest(parts),
        Expr::Product { over, under } => tallest(over).max(tallest(under)),
        Expr::Power(base, exponent) => height(base).max(height(exponent)),
        _ => 0,
    }
}

fn too_deep(element: Element<'_>) -> Error {
    let message = msg!("sbml.error.too_deep", limit = NESTING_LIMIT);
    element.error(message, msg!("sbml.hint.too_deep"))
}
