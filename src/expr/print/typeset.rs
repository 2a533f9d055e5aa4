//! Expressions as Typst mathematics.

use super::{
    brackets::{Binding, Notation},
    symbol::{subscript, typst_name},
};
use crate::{
    base::text::{Lang, Locale, msg},
    expr::{Expr, Function, TimeUnit, Total},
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

/// A condition as Typst mathematics.
pub fn typst_condition(expr: &Expr, lang: Lang) -> String {
    let locale = Locale::print(lang);
    Mathematics { locale }.condition(expr)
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
            // Iverson's bracket, which is 1 where the condition holds and else 0.
            Expr::Call(function, _) if function.is_condition() => {
                format!("lr([{}])", self.condition(expr))
            }
            Expr::Call(function, arguments) => self.call(*function, arguments),
            Expr::Indexed(indexed) => typst_name(&indexed.to_string()),
            Expr::Total(total) => self.total(total),
        }
    }

    fn joint(&self, function: Function) -> String {
        let word = |word| format!("\" {} \"", self.locale.say(&word));
        match function {
            Function::And => word(msg!("math.and")),
            Function::Or => word(msg!("math.or")),
            Function::Equal => "=".to_owned(),
            _ => function.name().to_owned(),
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
        for (at, factor) in factors.iter().enumerate() {
            // A sum's sign reaches over all factors on its right.
            let text = match factor {
                Expr::Total(_) if at + 1 < factors.len() => format!("({})", self.write(factor)),
                // Nothing closes the brace of a choice.
                Expr::Call(Function::If, _) if factors.len() > 1 => {
                    format!("lr(({}))", self.write(factor))
                }
                _ => self.operand(factor, Binding::Product),
            };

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
        let is_open = matches!(base, Expr::Total(_) | Expr::Call(Function::If, _));
        let needs_brackets = is_starred || is_open || Binding::of(base) < Binding::Atom;

        let base = self.write(base);
        let exponent = self.write(exponent);
        if needs_brackets {
            format!("lr(({base}))^({exponent})")
        } else {
            format!("{base}^({exponent})")
        }
    }

    fn total(&self, total: &Total) -> String {
        let index = subscript(&total.index);
        let term = self.operand(&total.term, Binding::Product);
        match &total.except {
            Some(except) => format!("sum_({index} != {}) {term}", subscript(except)),
            None => format!("sum_({index}) {term}"),
        }
    }

    /// The two values of an `if`, one over the other.
    fn choice(&self, condition: &Expr, then: &Expr, otherwise: &Expr) -> String {
        format!(
            "cases({} & quad \"{} \" {}, {} & quad {})",
            self.write(then),
            self.locale.say(&msg!("math.if")),
            self.condition(condition),
            self.write(otherwise),
            quoted(&self.locale.say(&msg!("math.otherwise"))),
        )
    }

    /// `I(t - tau)`, or a longer expression in square brackets with the time below them.
    fn delayed(&self, inner: &Expr, lag: &Expr) -> String {
        let time = format!("t - {}", self.operand(lag, Binding::Product));
        match inner {
            Expr::Name(_) | Expr::Indexed(_) => format!("{} lr(({time}))", self.write(inner)),
            _ => format!("lr([{}])_({time})", self.write(inner)),
        }
    }

    fn call(&self, function: Function, arguments: &[Expr]) -> String {
        match (function, arguments) {
            (Function::If, [condition, then, otherwise]) => {
                return self.choice(condition, then, otherwise);
            }
            (Function::Delay, [inner, lag]) => return self.delayed(inner, lag),
            _ => {}
        }

        // Where the comma is the decimal mark, a semicolon parts the arguments.
        let separator = match self.locale.lang {
            Lang::En => " \\, ",
            Lang::Id => " \\; ",
        };
        let arguments: Vec<String> = arguments.iter().map(|one| self.write(one)).collect();
        let arguments = arguments.join(separator);

        // Typst draws a root, an absolute value and a floor with their own signs.
        let name = function.name();
        match function {
            Function::Sqrt | Function::Abs | Function::Floor => format!("{name}({arguments})"),
            Function::Log10 => format!("log_10 lr(({arguments}))"),
            _ => format!("op(\"{name}\") lr(({arguments}))"),
        }
    }
}

/// Text inside mathematics, where a comma or a word means nothing to Typst.
fn quoted(text: &str) -> String {
    format!("\"{text}\"")
}
