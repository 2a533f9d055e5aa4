//! The inverse trigonometric functions, which have no closed form in those of a scenario.
//!
//! An angle θ from −π/2 to π/2 is found from its sine `s` and cosine `c`. The first guess
//! `y = (π/2) s / (|s| + c)` is within 0.072 of it. Each step `y + s cos y − c sin y` adds
//! `sin(θ − y)`, and so takes an error `e` to `e³ / 6`.

use super::{arithmetic::call, literal::number};
use crate::expr::{Expr, Function};

/// After two steps the error is below 1e-13, and after three it is that of rounding.
const STEPS: usize = 3;

const TWO: Expr = Expr::Number(2.0);

/// An inverse function, applied, or `None` if the operator is none of them.
///
/// `keep` gives a step of the calculation a name, so that it is written only once.
pub fn apply(operator: &str, x: &Expr, keep: &mut impl FnMut(Expr) -> Expr) -> Option<Expr> {
    let reciprocal = || Expr::ONE / x.clone();

    Some(match operator {
        "arcsin" => arcsin(x.clone(), keep),
        "arccos" => right_angle() - arcsin(x.clone(), keep),
        "arctan" => arctan(x.clone(), keep),
        "arccsc" => arcsin(reciprocal(), keep),
        "arcsec" => right_angle() - arcsin(reciprocal(), keep),
        "arccot" => arctan(reciprocal(), keep),
        _ => return None,
    })
}

fn arcsin(x: Expr, keep: &mut impl FnMut(Expr) -> Expr) -> Expr {
    if let Some(angle) = folded(&x, libm::asin) {
        return angle;
    }

    let sine = keep(x);
    let cosine = keep(call(Function::Sqrt, Expr::ONE - sine.clone().power(TWO)));
    angle(&sine, &cosine, keep)
}

fn arctan(x: Expr, keep: &mut impl FnMut(Expr) -> Expr) -> Expr {
    if let Some(angle) = folded(&x, libm::atan) {
        return angle;
    }

    let tangent = keep(x);
    let square = Expr::sum([Expr::ONE, tangent.clone().power(TWO)]);
    let cosine = keep(Expr::ONE / call(Function::Sqrt, square));
    angle(&(tangent * cosine.clone()), &cosine, keep)
}

/// The function's value, where its argument is a number at which it is defined.
fn folded(x: &Expr, function: fn(f64) -> f64) -> Option<Expr> {
    let value = function(x.constant()?);
    value.is_finite().then(|| number(value))
}

fn angle(sine: &Expr, cosine: &Expr, keep: &mut impl FnMut(Expr) -> Expr) -> Expr {
    let around = Expr::sum([call(Function::Abs, sine.clone()), cosine.clone()]);
    let mut guess = keep(right_angle() * sine.clone() / around);

    for _ in 0..STEPS {
        let gain = sine.clone() * call(Function::Cos, guess.clone());
        let loss = cosine.clone() * call(Function::Sin, guess.clone());
        guess = keep(Expr::sum([guess, gain, -loss]));
    }
    guess
}

fn right_angle() -> Expr {
    Expr::Pi / TWO
}
