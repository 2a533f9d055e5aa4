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
