//! Where brackets and signs go, which is the same in plain text and in Typst.

use crate::expr::{Expr, Function};

/// How tightly an expression holds together, the loosest first.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
pub enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

impl Binding {
    /// A leading minus binds as a sum does, and `8 days` as a product.
    pub fn of(expr: &Expr) -> Self {
        match expr {
            Expr::Sum(_) | Expr::Negative(_) => Self::Sum,
            Expr::Number(value) if *value < 0.0 => Self::Sum,
            Expr::Product { .. } | Expr::Duration { .. } => Self::Product,
            Expr::Power(..) => Self::Power,
            Expr::Number(_) | Expr::Name(_) | Expr::Time | Expr::Pi | Expr::Call(..) => Self::Atom,
            Expr::Indexed(_) | Expr::Total(_) => Self::Atom,
        }
    }
}

/// A way of writing expressions.
pub trait Notation {
    /// The whole expression, with no brackets around it.
    fn write(&self, expr: &Expr) -> String;

    /// The sign or the word between the parts of a condition.
    fn joint(&self, function: Function) -> String;

    /// A condition, with brackets around any part that is joined itself.
    fn condition(&self, expr: &Expr) -> String {
        let Expr::Call(function, parts) = expr else {
            return self.write(expr);
        };

        let write_part = |part: &Expr| match part {
            _ if function.is_comparison() => self.write(part),
            Expr::Call(Function::And | Function::Or, _) => format!("({})", self.condition(part)),
            _ => self.condition(part),
        };
        let parts: Vec<String> = parts.iter().map(write_part).collect();
        parts.join(&format!(" {} ", self.joint(*function)))
    }

    /// The expression, in brackets if it holds together less tightly than its place needs.
    fn operand(&self, expr: &Expr, needed: Binding) -> String {
        let text = self.write(expr);
        if Binding::of(expr) < needed {
            format!("({text})")
        } else {
            text
        }
    }

    /// Each term with its sign, so that a line can be broken between any two.
    fn signed_terms(&self, expr: &Expr) -> Vec<String> {
        let terms = match expr {
            Expr::Sum(terms) => terms.as_slice(),
            single => std::slice::from_ref(single),
        };
        let operand = |term: &Expr| self.operand(term, Binding::Product);

        let mut texts = Vec::new();
        for term in terms {
            // The first term needs no plus, and its minus stands close.
            let is_first = texts.is_empty();
            texts.push(match term {
                Expr::Negative(inner) if is_first => format!("-{}", operand(inner)),
                Expr::Negative(inner) => format!("- {}", operand(inner)),
                _ if is_first => self.write(term),
                _ => format!("+ {}", operand(term)),
            });
        }
        texts
    }
}
