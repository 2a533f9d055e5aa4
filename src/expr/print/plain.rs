//! Expressions as plain text that parses back.

use std::fmt;

use super::{
    brackets::{Binding, Notation},
    digits::number,
};
use crate::expr::{Expr, TimeUnit};

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Plain.write(self))
    }
}

/// The notation that users type.
struct Plain;

impl Notation for Plain {
    fn write(&self, expr: &Expr) -> String {
        match expr {
            Expr::Number(value) => number(*value),
            Expr::Name(name) => name.to_string(),
            Expr::Time => "t".to_owned(),
            Expr::Pi => "pi".to_owned(),
            Expr::Duration { amount, unit, .. } => duration(*amount, *unit),
            Expr::Negative(_) | Expr::Sum(_) => self.signed_terms(expr).join(" "),
            Expr::Product { over, under } => self.fraction(over, under),
            Expr::Power(base, exponent) => {
                let base = self.operand(base, Binding::Atom);
                let exponent = self.operand(exponent, Binding::Atom);
                format!("{base}^{exponent}")
            }
            Expr::Call(function, arguments) => {
                let arguments: Vec<String> = arguments.iter().map(|one| self.write(one)).collect();
                format!("{}({})", function.name(), arguments.join(", "))
            }
        }
    }
}

impl Plain {
    /// `a * b / (c * d)`, with one division at most.
    fn fraction(&self, over: &[Expr], under: &[Expr]) -> String {
        let numerator = self.product(over);
        match under.len() {
            0 => numerator,
            1 => format!("{numerator} / {}", self.product(under)),
            _ => format!("{numerator} / ({})", self.product(under)),
        }
    }

    /// `a * b`. The product of no factors is 1.
    fn product(&self, factors: &[Expr]) -> String {
        if factors.is_empty() {
            return "1".to_owned();
        }

        let texts = factors
            .iter()
            .map(|factor| self.operand(factor, Binding::Power));
        texts.collect::<Vec<_>>().join(" * ")
    }
}

/// `8 days`, always in English.
fn duration(amount: f64, unit: TimeUnit) -> String {
    let plural = if amount == 1.0 { "" } else { "s" };
    format!("{} {}{plural}", number(amount), unit.name())
}
