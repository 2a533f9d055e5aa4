//! Expressions as plain text that parses back.

use std::fmt;

use super::{
    brackets::{Binding, Notation},
    digits::number,
};
use crate::expr::{Expr, Function, TimeUnit};

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&Plain.write(self))
    }
}

/// A condition as it is typed after `where`.
pub fn condition(expr: &Expr) -> String {
    Plain.condition(expr)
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
            Expr::Call(function, _) if function.is_condition() => {
                format!("if({}, 1, 0)", self.condition(expr))
            }
            Expr::Call(function, arguments) => {
                let write = |(at, argument)| match (function, at) {
                    (Function::If, 0) => self.condition(argument),
                    _ => self.write(argument),
                };
                let arguments: Vec<String> = arguments.iter().enumerate().map(write).collect();
                format!("{}({})", function.name(), arguments.join(", "))
            }
            Expr::Indexed(indexed) => indexed.to_string(),
            Expr::Total(total) => {
                let term = self.write(&total.term);
                match &total.except {
                    Some(except) => format!("sum({} != {except}, {term})", total.index),
                    None => format!("sum({}, {term})", total.index),
                }
            }
        }
    }

    fn joint(&self, function: Function) -> String {
        function.name().to_owned()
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
