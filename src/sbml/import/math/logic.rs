//! Comparisons, logic and `piecewise`.
//!
//! Level 3 Version 2 lets numbers and truths stand for each other: true is 1, and any number but
//! 0 is true. A condition of ours has the value 1 or 0 too.

use crate::expr::{Expr, Function};

/// A longer `piecewise` is split in halves, since a scenario's expressions nest only so deep.
const LONGEST_CHAIN: usize = 24;

/// A value, and the condition under which it holds.
pub struct Piece {
    pub value: Expr,
    pub condition: Expr,
}

/// A relational or logical operator, applied. `None` if it is neither, or the arguments do not
/// suit it.
pub fn apply(operator: &str, arguments: &[Expr]) -> Option<Expr> {
    let conditions = || arguments.iter().cloned().map(condition);

    Some(match (operator, arguments) {
        ("eq", [_, _, ..]) => chain(Function::Equal, arguments),
        ("lt", [_, _, ..]) => chain(Function::Less, arguments),
        ("gt", [_, _, ..]) => chain(Function::Greater, arguments),
        ("leq", [_, _, ..]) => chain(Function::LessOrEqual, arguments),
        ("geq", [_, _, ..]) => chain(Function::GreaterOrEqual, arguments),
        ("neq", [_, _]) => chain(Function::Unequal, arguments),
        ("and", _) => joined(Function::And, conditions().collect()),
        ("or", _) => joined(Function::Or, conditions().collect()),
        ("not", [only]) => negation(only.clone()),
        ("implies", [premise, conclusion]) => {
            let either = vec![negation(premise.clone()), condition(conclusion.clone())];
            joined(Function::Or, either)
        }
        ("xor", _) => {
            let count = Expr::sum(conditions());
            let parity = Expr::Call(Function::Mod, vec![count, Expr::Number(2.0)]);
            compare(Function::Equal, parity, Expr::ONE)
        }
        _ => return None,
    })
}

/// The value of the first piece whose condition holds, or else `otherwise`.
pub fn piecewise(mut pieces: Vec<Piece>, otherwise: Expr) -> Expr {
    if pieces.len() <= LONGEST_CHAIN {
        let backwards = pieces.into_iter().rev();
        return backwards.fold(otherwise, |rest, piece| {
            choose(piece.condition, piece.value, rest)
        });
    }

    let later = pieces.split_off(pieces.len() / 2);
    let conditions = pieces.iter().map(|own| condition(own.condition.clone()));
    let is_early = joined(Function::Or, conditions.collect());

    // Once one of the early pieces is known to hold, the last of them needs no test.
    let last = pieces.pop().map_or(Expr::ZERO, |piece| piece.value);
    choose(
        is_early,
        piecewise(pieces, last),
        piecewise(later, otherwise),
    )
}

/// `if(test, then, otherwise)`, or one of the two where the test is plainly true or false.
pub fn choose(test: Expr, then: Expr, otherwise: Expr) -> Expr {
    match test {
        Expr::Number(0.0) => otherwise,
        Expr::Number(_) => then,
        test => Expr::Call(Function::If, vec![condition(test), then, otherwise]),
    }
}

/// `left < right`, or another comparison.
pub fn compare(comparison: Function, left: Expr, right: Expr) -> Expr {
    Expr::Call(comparison, vec![left, right])
}

/// `a < b < c` is `a < b and b < c`.
fn chain(comparison: Function, values: &[Expr]) -> Expr {
    let pairs = values.windows(2);
    let links = pairs.map(|pair| Expr::Call(comparison, pair.to_vec()));
    joined(Function::And, links.collect())
}

/// Conditions under `and` or `or`. All of none are true, and any of none is false.
fn joined(joint: Function, mut conditions: Vec<Expr>) -> Expr {
    if conditions.len() > 1 {
        return Expr::Call(joint, conditions);
    }
    let of_none = Expr::Number(f64::from(joint == Function::And));
    conditions.pop().unwrap_or(of_none)
}

/// The expression as a condition.
fn condition(expr: Expr) -> Expr {
    match expr {
        Expr::Call(function, _) if function.is_condition() => expr,
        value => compare(Function::Unequal, value, Expr::ZERO),
    }
}

/// The opposite condition, by De Morgan's laws.
fn negation(expr: Expr) -> Expr {
    let Expr::Call(function, parts) = expr else {
        return compare(Function::Equal, expr, Expr::ZERO);
    };

    let negated = |parts: Vec<Expr>| parts.into_iter().map(negation).collect();
    match function {
        Function::And => Expr::Call(Function::Or, negated(parts)),
        Function::Or => Expr::Call(Function::And, negated(parts)),
        Function::Less => Expr::Call(Function::GreaterOrEqual, parts),
        Function::LessOrEqual => Expr::Call(Function::Greater, parts),
        Function::Greater => Expr::Call(Function::LessOrEqual, parts),
        Function::GreaterOrEqual => Expr::Call(Function::Less, parts),
        Function::Equal => Expr::Call(Function::Unequal, parts),
        Function::Unequal => Expr::Call(Function::Equal, parts),
        _ => compare(Function::Equal, Expr::Call(function, parts), Expr::ZERO),
    }
}
