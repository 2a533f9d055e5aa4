//! The operators on numbers that have a closed form in the functions of a scenario.

use super::{
    literal::undefined,
    logic::{Piece, choose, compare, piecewise},
};
use crate::expr::{Expr, Function};

/// Factorials are tabled up to this number, whose own is the last that a double holds exactly.
const LAST_TABLED_FACTORIAL: u8 = 22;

/// The factorial of a larger number is too large for a double.
const LAST_FINITE_FACTORIAL: u8 = 170;

const TWO: Expr = Expr::Number(2.0);

/// An operator, applied. `None` if it is not one of these, or the arguments do not suit it.
pub fn apply(operator: &str, arguments: &[Expr]) -> Option<Expr> {
    match (operator, arguments) {
        ("min" | "max", [only]) => Some(only.clone()),
        ("min", [_, _, ..]) => Some(Expr::Call(Function::Min, arguments.to_vec())),
        ("max", [_, _, ..]) => Some(Expr::Call(Function::Max, arguments.to_vec())),
        ("quotient", [a, b]) => Some(quotient(a, b)),
        ("rem", [a, b]) => Some(a.clone() - b.clone() * quotient(a, b)),
        (_, [x]) => of_one(operator, x),
        _ => None,
    }
}

/// `a - b`. Where that is `a - y floor(a / y)` it is written as `mod(a, y)`, by which a rate is
/// known to repeat.
pub fn difference(a: Expr, b: Expr) -> Expr {
    if let Expr::Product { over, under } = &b
        && let Some((Expr::Call(Function::Floor, inner), others)) = over.split_last()
    {
        let modulus = Expr::fraction(others.to_vec(), under.clone());
        if *inner == [a.clone() / modulus.clone()] {
            return Expr::Call(Function::Mod, vec![a, modulus]);
        }
    }
    a - b
}

/// A root of any degree. Without one it is the square root.
pub fn root(x: Expr, degree: Option<Expr>) -> Expr {
    match degree {
        None | Some(Expr::Number(2.0)) => call(Function::Sqrt, x),
        Some(degree) => x.power(Expr::ONE / degree),
    }
}

/// A logarithm to any base. Without one it is to base 10.
pub fn logarithm(x: Expr, base: Option<Expr>) -> Expr {
    match base {
        None | Some(Expr::Number(10.0)) => call(Function::Log10, x),
        Some(base) => call(Function::Ln, x) / call(Function::Ln, base),
    }
}

/// `n!`, as a table in which `n` is looked up. It is undefined for any `n` that the table lacks.
pub fn factorial(n: &Expr) -> Expr {
    let of = |n: u8| Expr::Number((1..=n).map(f64::from).product());

    if let Some(value) = n.constant() {
        let whole = (0..=LAST_FINITE_FACTORIAL).find(|&own| f64::from(own) == value);
        return whole.map_or_else(undefined, of);
    }

    let rows = (0..=LAST_TABLED_FACTORIAL).map(|own| Piece {
        value: of(own),
        condition: compare(Function::Equal, n.clone(), Expr::Number(own.into())),
    });
    piecewise(rows.collect(), undefined())
}

/// A function of one argument, applied to it.
pub fn call(function: Function, x: Expr) -> Expr {
    Expr::Call(function, vec![x])
}

fn of_one(operator: &str, x: &Expr) -> Option<Expr> {
    let of = |function| call(function, x.clone());
    let reciprocal = || Expr::ONE / x.clone();
    let falling = || call(Function::Exp, -x.clone());
    let twice_sinh = || of(Function::Exp) - falling();
    let twice_cosh = || Expr::sum([of(Function::Exp), falling()]);

    Some(match operator {
        "abs" => of(Function::Abs),
        "exp" => of(Function::Exp),
        "ln" => of(Function::Ln),
        "floor" => of(Function::Floor),
        "ceiling" => ceiling(x.clone()),

        "sin" => of(Function::Sin),
        "cos" => of(Function::Cos),
        "tan" => of(Function::Sin) / of(Function::Cos),
        "cot" => of(Function::Cos) / of(Function::Sin),
        "sec" => Expr::ONE / of(Function::Cos),
        "csc" => Expr::ONE / of(Function::Sin),

        "sinh" => twice_sinh() / TWO,
        "cosh" => twice_cosh() / TWO,
        "tanh" => of(Function::Tanh),
        "coth" => Expr::ONE / of(Function::Tanh),
        "sech" => TWO / twice_cosh(),
        "csch" => TWO / twice_sinh(),

        "arcsinh" => arcsinh(x),
        "arccosh" => arccosh(x),
        "arctanh" => arctanh(x),
        "arccsch" => arcsinh(&reciprocal()),
        "arcsech" => arccosh(&reciprocal()),
        "arccoth" => arctanh(&reciprocal()),
        _ => return None,
    })
}

fn ceiling(x: Expr) -> Expr {
    -call(Function::Floor, -x)
}

/// `a / b`, rounded towards zero.
fn quotient(a: &Expr, b: &Expr) -> Expr {
    let ratio = a.clone() / b.clone();
    let is_negative = compare(Function::Less, ratio.clone(), Expr::ZERO);
    let upwards = ceiling(ratio.clone());
    choose(is_negative, upwards, call(Function::Floor, ratio))
}

/// `ln(x + √(x² + 1))`. The sign is taken out, or for a negative `x` the sum would lose digits.
fn arcsinh(x: &Expr) -> Expr {
    let root = call(Function::Sqrt, Expr::sum([x.clone().power(TWO), Expr::ONE]));
    let of = |size: Expr| call(Function::Ln, Expr::sum([size, root.clone()]));

    let is_negative = compare(Function::Less, x.clone(), Expr::ZERO);
    choose(is_negative, -of(-x.clone()), of(x.clone()))
}

/// `ln(x + √(x² − 1))`.
fn arccosh(x: &Expr) -> Expr {
    let root = call(Function::Sqrt, x.clone().power(TWO) - Expr::ONE);
    call(Function::Ln, Expr::sum([x.clone(), root]))
}

/// `ln((1 + x) / (1 − x)) / 2`.
fn arctanh(x: &Expr) -> Expr {
    let ratio = Expr::sum([Expr::ONE, x.clone()]) / (Expr::ONE - x.clone());
    call(Function::Ln, ratio) / TWO
}
