//! Numbers, as MathML writes them and as expressions hold them.

use crate::{
    base::{
        diagnostic::Result,
        text::{excerpt, msg},
    },
    expr::{Expr, Function},
    sbml::import::xml::{Element, QUOTED_LETTERS},
};

/// A number as the parser would have read it, with any minus sign in front of it.
pub fn number(value: f64) -> Expr {
    if value < 0.0 {
        -Expr::Number(-value)
    } else {
        Expr::Number(value)
    }
}

/// A value that is not defined. A run that comes to need it is refused.
pub fn undefined() -> Expr {
    Expr::Call(Function::Sqrt, vec![number(-1.0)])
}

/// The number in a `cn`. A fraction stays one.
pub fn read(element: Element<'_>) -> Result<Expr> {
    let parts = element.texts();
    let is_decimal = matches!(element.attribute("base"), None | Some("10"));

    let value = match (element.attribute("type"), parts.as_slice()) {
        _ if !is_decimal => None,
        (None | Some("real" | "integer" | "double"), [whole]) => finite(whole),
        (Some("e-notation"), [mantissa, exponent]) => finite(&format!("{mantissa}e{exponent}")),
        (Some("rational"), [over, under]) => finite(over)
            .zip(finite(under).filter(|under| !under.is_zero()))
            .map(|(over, under)| over / under),
        _ => None,
    };

    value.ok_or_else(|| {
        let text = excerpt(&parts.join(" "), QUOTED_LETTERS);
        let message = msg!("sbml.error.not_finite", text = text);
        element.error(message, msg!("sbml.hint.not_finite"))
    })
}

fn finite(text: &str) -> Option<Expr> {
    let value: f64 = text.parse().ok()?;
    value.is_finite().then(|| number(value))
}
