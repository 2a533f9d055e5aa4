//! The symbols that formulas are written in, and the check of a formula against its number.

use crate::{
    expr::{Expr, Name},
    model::Model,
};

/// A formula is right if it misses the computed number by at most this share. That leaves room
/// for the error of the number, and for the rounding of the formula's coefficients.
pub const AGREEMENT: f64 = 1e-7;

/// The name of a compartment's value at the disease-free state: `S*` for `S`.
pub fn starred(name: &str) -> Name {
    format!("{name}*").into()
}

/// Puts zero for each infected compartment, and its starred name for each other one.
pub fn at_disease_free_state(model: &Model, expr: &Expr) -> Expr {
    expr.substitute(&|name| {
        let compartment = model.position(name)?;
        if model.is_infected(compartment) {
            Some(Expr::ZERO)
        } else {
            Some(Expr::Name(starred(name)))
        }
    })
}

/// Whether a formula's value is the number that was computed without it.
pub fn agrees(value: f64, number: f64) -> bool {
    (value - number).abs() <= AGREEMENT * value.abs().max(number.abs())
}
