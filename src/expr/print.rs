//! Expressions as plain text that parses back, and as Typst mathematics.

use std::fmt;

use super::{Expr, Function};
use crate::base::text::{Lang, Locale};

/// How tightly an expression holds together; a looser one needs brackets inside a tighter one.
#[derive(Clone, Copy, PartialEq, PartialOrd)]
enum Binding {
    Sum,
    Product,
    Power,
    Atom,
}

fn binding(expr: &Expr) -> Binding {
    match expr {
        Expr::Sum(_) | Expr::Negative(_) => Binding::Sum,
        Expr::Number(value) if *value < 0.0 => Binding::Sum,
        Expr::Product { .. } | Expr::Duration { .. } => Binding::Product,
        Expr::Power(..) => Binding::Power,
        _ => Binding::Atom,
    }
}

fn bracket(expr: &Expr, needed: Binding, print: &impl Fn(&Expr) -> String) -> String {
    if binding(expr) < needed {
        format!("({})", print(expr))
    } else {
        print(expr)
    }
}

/// Each term with its sign, so that a line can be broken between any two.
fn signed_terms(expr: &Expr, print: &impl Fn(&Expr) -> String) -> Vec<String> {
    let terms = if let Expr::Sum(terms) = expr {
        terms.as_slice()
    } else {
        std::slice::from_ref(expr)
    };
    let signed = |(index, term): (usize, &Expr)| match (index, term) {
        (0, Expr::Negative(inner)) => format!("-{}", bracket(inner, Binding::Product, print)),
        (_, Expr::Negative(inner)) => format!("- {}", bracket(inner, Binding::Product, print)),
        (0, _) => print(term),
        _ => format!("+ {}", bracket(term, Binding::Product, print)),
    };
    terms.iter().enumerate().map(signed).collect()
}

/// The shortest text that reads back as this value and cannot be taken for thousands.
pub fn number(value: f64) -> String {
    let text = if value == 0.0 || (1e-5..1e15).contains(&value.abs()) {
        format!("{}", value + 0.0)
    } else {
        format!("{value:e}")
    };
    let looks_grouped = (10.0..1000.0).contains(&value.abs())
        && text
            .split_once('.')
            .is_some_and(|(_, fraction)| fraction.len() == 3);
    if looks_grouped { text + "0" } else { text }
}

/// Drops the digits that are only rounding error.
pub fn rounded(value: f64, digits: usize) -> f64 {
    format!("{value:.*e}", digits - 1).parse().unwrap_or(value)
}

fn plain(expr: &Expr) -> String {
    let factors = |list: &[Expr]| {
        list.iter()
            .map(|factor| bracket(factor, Binding::Power, &plain))
            .collect::<Vec<_>>()
            .join(" * ")
    };
    match expr {
        Expr::Number(value) => number(*value),
        Expr::Name(name) => name.to_string(),
        Expr::Time => "t".to_owned(),
        Expr::Pi => "pi".to_owned(),
        Expr::Duration { amount, unit, .. } => format!(
            "{} {}{}",
            number(*amount),
            unit.name(),
            if *amount == 1.0 { "" } else { "s" }
        ),
        Expr::Negative(_) | Expr::Sum(_) => signed_terms(expr, &plain).join(" "),
        Expr::Product { over, under } => {
            let top = if over.is_empty() {
                "1".to_owned()
            } else {
                factors(over)
            };
            match under.len() {
                0 => top,
                1 => format!("{top} / {}", factors(under)),
                _ => format!("{top} / ({})", factors(under)),
            }
        }
        Expr::Power(base, exponent) => format!(
            "{}^{}",
            bracket(base, Binding::Atom, &plain),
            bracket(exponent, Binding::Atom, &plain)
        ),
        Expr::Call(function, arguments) => format!(
            "{}({})",
            function.name(),
            arguments.iter().map(plain).collect::<Vec<_>>().join(", ")
        ),
    }
}

impl fmt::Display for Expr {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.write_str(&plain(self))
    }
}

const GREEK: &str = "alpha beta gamma delta epsilon zeta eta theta iota kappa lambda mu nu xi pi rho sigma tau upsilon phi chi psi omega";

/// A name as Typst mathematics. Whatever is not a known letter goes inside quotes, so it stays text.
/// A final `*` marks a value at equilibrium.
pub fn typst_name(name: &str) -> String {
    let (name, star) = name
        .strip_suffix('*')
        .map_or((name, ""), |name| (name, "^*"));
    let letters = |part: &str| {
        let is_greek = GREEK
            .split(' ')
            .any(|letter| part.eq_ignore_ascii_case(letter) && part[1..] == letter[1..]);
        let is_letter = part.len() == 1 && part.starts_with(|c: char| c.is_ascii_alphanumeric());
        let safe: String = part
            .chars()
            .filter(|c| c.is_alphanumeric() || *c == '_')
            .collect();
        match () {
            () if is_greek || is_letter => safe,
            () if part.bytes().all(|b| b.is_ascii_digit()) => format!("\"{safe}\""),
            () => format!("italic(\"{safe}\")"),
        }
    };
    let stem = name.trim_end_matches(|c: char| c.is_ascii_digit());
    let parts: Vec<&str> = if name.contains('_') || stem.len() == name.len() {
        name.split('_').collect()
    } else {
        vec![stem, &name[stem.len()..]]
    };
    match parts.as_slice() {
        [base, below @ ..] if !below.is_empty() && parts.iter().all(|part| !part.is_empty()) => {
            format!(
                "{}_({}){star}",
                letters(base),
                below
                    .iter()
                    .map(|part| letters(part))
                    .collect::<Vec<_>>()
                    .join(" comma ")
            )
        }
        _ => format!("{}{star}", letters(name)),
    }
}

pub fn typst_terms(expr: &Expr, lang: Lang) -> Vec<String> {
    signed_terms(expr, &|term| typst(term, lang))
}

pub fn typst(expr: &Expr, lang: Lang) -> String {
    let locale = Locale::print(lang);
    let print = |inner: &Expr| typst(inner, lang);
    let factors = |list: &[Expr]| {
        let mut out = String::new();
        for factor in list {
            let text = bracket(factor, Binding::Product, &print);
            if !out.is_empty() {
                out.push_str(if text.starts_with('"') {
                    " dot "
                } else {
                    " thin "
                });
            }
            out.push_str(&text);
        }
        if out.is_empty() { "1".to_owned() } else { out }
    };
    let side = |list: &[Expr]| {
        if let [only] = list {
            print(only)
        } else {
            factors(list)
        }
    };
    match expr {
        Expr::Number(value) => format!("\"{}\"", locale.significant(*value, 10)),
        Expr::Name(name) => typst_name(name),
        Expr::Time => "t".to_owned(),
        Expr::Pi => "pi".to_owned(),
        Expr::Duration { amount, unit, .. } => format!(
            "\"{}\"",
            locale.say(&crate::base::text::msg!(
                "unit.span",
                amount = locale.significant(*amount, 10),
                unit = if *amount == 1.0 {
                    unit.singular()
                } else {
                    unit.plural()
                }
            ))
        ),
        Expr::Negative(_) | Expr::Sum(_) => typst_terms(expr, lang).join(" "),
        Expr::Product { over, under } if under.is_empty() => factors(over),
        Expr::Product { over, under } => format!("frac({}, {})", side(over), side(under)),
        Expr::Power(base, exponent) => {
            let needs_brackets = binding(base) < Binding::Atom
                || matches!(&**base, Expr::Name(name) if name.ends_with('*'));
            if needs_brackets {
                format!("lr(({}))^({})", print(base), print(exponent))
            } else {
                format!("{}^({})", print(base), print(exponent))
            }
        }
        Expr::Call(function, arguments) => {
            let arguments = arguments
                .iter()
                .map(print)
                .collect::<Vec<_>>()
                .join(if lang == Lang::Id { " \\; " } else { " \\, " });
            match function {
                Function::Sqrt | Function::Abs => format!("{}({arguments})", function.name()),
                _ => format!("op(\"{}\") lr(({arguments}))", function.name()),
            }
        }
    }
}
