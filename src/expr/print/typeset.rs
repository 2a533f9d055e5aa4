//! Expressions as Typst mathematics.

use super::{
    brackets::{Binding, Notation},
    symbol::typst_name,
};
use crate::{
    base::text::{Lang, Locale, msg},
    expr::{Expr, Function, TimeUnit},
};

/// The significant digits of a number in a formula: enough for what people type, and too few to
/// show rounding error.
const DIGITS: usize = 10;

/// The expression as Typst mathematics, with its numbers and units in the language.
///
/// It comes term by term, each with its sign, so that a line can be broken between any two.
pub fn typst_terms(expr: &Expr, lang: Lang) -> Vec<String> {
    let locale = Locale::print(lang);
    Mathematics { locale }.signed_terms(expr)
}

/// The notation of Typst's mathematics, in one language.
struct Mathematics {
    locale: Locale,
}

impl Notation for Mathematics {
    fn write(&self, expr: &Expr) -> String {
        match expr {
            Expr::Number(value) => quoted(&self.locale.significant(*value, DIGITS)),
            Expr::Name(name) => typst_name(name),
            Expr::Time => "t".to_owned(),
            Expr::Pi => "pi".to_owned(),
            Expr::Duration { amount, unit, .. } => self.duration(*amount, *unit),
            Expr::Negative(_) | Expr::Sum(_) => self.signed_terms(expr).join(" "),
            Expr::Product { over, under } if under.is_empty() => self.product(over),
            Expr::Product { over, under } => {
                format!("frac({}, {})", self.side(over), self.side(under))
            }
            Expr::Power(base, exponent) => self.power(base, exponent),
            Expr::Call(function, arguments) => self.call(*function, arguments),
        }
    }
}

impl Mathematics {
    /// "8 days", as text.
    fn duration(&self, amount: f64, unit: TimeUnit) -> String {
        let digits = self.locale.significant(amount, DIGITS);
        let span = msg!("unit.span", amount = digits, unit = unit.word_for(amount));
        quoted(&self.locale.say(&span))
    }

    /// Factors side by side. The product of none is 1.
    fn product(&self, factors: &[Expr]) -> String {
        let mut product = String::new();
        for factor in factors {
            let text = self.operand(factor, Binding::Product);

            // A number needs a dot before it, or it would run into the factor on its left.
            if !product.is_empty() {
                let is_number = text.starts_with('"');
                product.push_str(if is_number { " dot " } else { " thin " });
            }
            product.push_str(&text);
        }

        if product.is_empty() {
            "1".to_owned()
        } else {
            product
        }
    }

    /// One side of a fraction. The line holds a lone factor together, so that needs no brackets.
    fn side(&self, factors: &[Expr]) -> String {
        match factors {
            [only] => self.write(only),
            _ => self.product(factors),
        }
    }

    fn power(&self, base: &Expr, exponent: &Expr) -> String {
        // The star of a value at equilibrium already stands where the exponent goes.
        let is_starred = matches!(base, Expr::Name(name) if name.ends_with('*'));
        let needs_brackets = is_starred || Binding::of(base) < Binding::Atom;

        let base = self.write(base);
        let exponent = self.write(exponent);
        if needs_brackets {
            format!("lr(({base}))^({exponent})")
        } else {
            format!("{base}^({exponent})")
        }
    }

    fn call(&self, function: Function, arguments: &[Expr]) -> String {
        // Where the comma is the decimal mark, a semicolon parts the arguments.
        let separator = match self.locale.lang {
            Lang::En => " \\, ",
            Lang::Id => " \\; ",
        };
        let arguments: Vec<String> = arguments.iter().map(|one| self.write(one)).collect();
        let arguments = arguments.join(separator);

        // Typst draws a root and an absolute value with their own signs.
        let name = function.name();
        match function {
            Function::Sqrt | Function::Abs => format!("{name}({arguments})"),
            _ => format!("op(\"{name}\") lr(({arguments}))"),
        }
    }
}

/// Text inside mathematics, where a comma or a word means nothing to Typst.
fn quoted(text: &str) -> String {
    format!("\"{text}\"")
}
