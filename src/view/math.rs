//! Formulas, each written twice: for a terminal and for Typst.

use serde::Serialize;

use crate::{
    base::text::Lang,
    expr::{Expr, print},
};

/// One formula for a terminal and for Typst.
///
/// The Typst form is made from a checked tree, never from a user's text.
#[derive(Clone, Debug, Serialize)]
pub struct Math {
    /// The formula in plain characters.
    pub plain: String,
    /// Typst mathematics, in pieces between which a line may break.
    pub terms: Vec<String>,
}

impl Math {
    /// A formula whose two forms the program itself has written.
    pub fn new(plain: impl Into<String>, markup: impl Into<String>) -> Self {
        Self {
            plain: plain.into(),
            terms: vec![markup.into()],
        }
    }

    /// An expression of the model.
    pub fn of(expr: &Expr, lang: Lang) -> Self {
        Self {
            plain: expr.to_string(),
            terms: print::typst_terms(expr, lang),
        }
    }

    /// The name of a compartment or a parameter.
    pub fn name(name: &str) -> Self {
        Self::new(name, print::typst_name(name))
    }

    /// A compartment's rate of change, such as `dS/dt`.
    pub fn rate_of(name: &str) -> Self {
        let symbol = print::typst_name(name);
        Self::new(format!("d{name}/dt"), format!("frac(dif {symbol}, dif t)"))
    }

    /// Its Caputo derivative of some order.
    pub fn caputo_rate_of(name: &str, order: &Expr, lang: Lang) -> Self {
        let plain = match order {
            Expr::Name(_) | Expr::Number(_) => format!("D^{order} {name}"),
            _ => format!("D^({order}) {name}"),
        };

        let order = print::typst_terms(order, lang).join(" ");
        let symbol = print::typst_name(name);
        let markup = format!("attach(D, tl: upright(C), tr: {order}, br: t) thin {symbol}");
        Self::new(plain, markup)
    }

    /// A flow's `where`.
    pub fn condition(expr: &Expr, lang: Lang) -> Self {
        Self::new(print::condition(expr), print::typst_condition(expr, lang))
    }

    /// `F(S)`: a letter of the program's own, of one compartment.
    pub fn applied(letter: char, name: &str) -> Self {
        let symbol = print::typst_name(name);
        Self::new(
            format!("{letter}({name})"),
            format!("cal({letter}) lr(({symbol}))"),
        )
    }

    /// Adds `= value` at the end.
    pub fn equal_to(mut self, value: &str) -> Self {
        self.plain += &format!(" = {value}");
        self.terms.push(format!("= \"{value}\""));
        self
    }
}

/// The two sides of an equals sign.
#[derive(Clone, Debug, Serialize)]
pub struct Equation {
    pub left: Math,
    pub right: Math,
}
