//! Expressions as MathML.

use super::{ids::Ids, xml::Xml};
use crate::{
    expr::{Expr, Function},
    sbml::vocabulary::{DELAY, MATHML, TIME},
};

/// Writes a whole `math` element.
pub fn write(xml: &mut Xml, expr: &Expr, ids: &Ids) {
    xml.element("math", &[("xmlns", MATHML)], |xml| term(xml, expr, ids));
}

fn term(xml: &mut Xml, expr: &Expr, ids: &Ids) {
    match expr {
        Expr::Number(value) | Expr::Duration { value, .. } => number(xml, *value),
        Expr::Name(name) => xml.leaf("ci", &[], ids.of(name)),
        Expr::Time => symbol(xml, TIME, "time"),
        Expr::Pi => xml.empty("pi", &[]),
        Expr::Negative(inner) => apply(xml, "minus", [&**inner], ids),
        Expr::Sum(terms) => match terms.as_slice() {
            [first, Expr::Negative(second)] => apply(xml, "minus", [first, second], ids),
            _ => apply(xml, "plus", terms, ids),
        },
        Expr::Product { over, under } if under.is_empty() => product(xml, over, ids),
        Expr::Product { over, under } => operation(xml, "divide", |xml| {
            product(xml, over, ids);
            product(xml, under, ids);
        }),
        Expr::Power(base, exponent) => apply(xml, "power", [&**base, exponent], ids),
        Expr::Call(function, arguments) => call(xml, *function, arguments, ids),
        Expr::Indexed(_) | Expr::Total(_) => unreachable!("a loaded model has its strata expanded"),
    }
}

fn call(xml: &mut Xml, function: Function, arguments: &[Expr], ids: &Ids) {
    let operator = match function {
        Function::Exp => "exp",
        Function::Ln => "ln",
        // Without a base and a degree, these are to base 10 and the square root.
        Function::Log10 => "log",
        Function::Sqrt => "root",
        Function::Sin => "sin",
        Function::Cos => "cos",
        Function::Tanh => "tanh",
        Function::Abs => "abs",
        Function::Floor => "floor",
        Function::Min => "min",
        Function::Max => "max",
        Function::Less => "lt",
        Function::LessOrEqual => "leq",
        Function::Greater => "gt",
        Function::GreaterOrEqual => "geq",
        Function::Equal => "eq",
        Function::Unequal => "neq",
        Function::And => "and",
        Function::Or => "or",
        Function::Not => "not",
        Function::Step => return apply(xml, "geq", [&arguments[0], &Expr::ZERO], ids),
        Function::Mod => return modulo(xml, &arguments[0], &arguments[1], ids),
        Function::If => return choice(xml, arguments, ids),
        Function::Delay => return delay(xml, arguments, ids),
    };
    apply(xml, operator, arguments, ids);
}

/// `x − y floor(x / y)`. MathML's `rem` differs from it for a negative `x`.
fn modulo(xml: &mut Xml, x: &Expr, y: &Expr, ids: &Ids) {
    operation(xml, "minus", |xml| {
        term(xml, x, ids);
        operation(xml, "times", |xml| {
            term(xml, y, ids);
            operation(xml, "floor", |xml| apply(xml, "divide", [x, y], ids));
        });
    });
}

/// `if(condition, a, b)`.
fn choice(xml: &mut Xml, arguments: &[Expr], ids: &Ids) {
    xml.element("piecewise", &[], |xml| {
        xml.element("piece", &[], |xml| {
            term(xml, &arguments[1], ids);
            term(xml, &arguments[0], ids);
        });
        xml.element("otherwise", &[], |xml| term(xml, &arguments[2], ids));
    });
}

fn delay(xml: &mut Xml, arguments: &[Expr], ids: &Ids) {
    xml.element("apply", &[], |xml| {
        symbol(xml, DELAY, "delay");
        for argument in arguments {
            term(xml, argument, ids);
        }
    });
}

fn product(xml: &mut Xml, factors: &[Expr], ids: &Ids) {
    match factors {
        [] => number(xml, 1.0),
        [only] => term(xml, only, ids),
        _ => apply(xml, "times", factors, ids),
    }
}

fn apply<'a>(
    xml: &mut Xml,
    operator: &str,
    arguments: impl IntoIterator<Item = &'a Expr>,
    ids: &Ids,
) {
    operation(xml, operator, |xml| {
        for argument in arguments {
            term(xml, argument, ids);
        }
    });
}

/// An operator, applied to whatever `arguments` writes.
fn operation(xml: &mut Xml, operator: &str, arguments: impl FnOnce(&mut Xml)) {
    xml.element("apply", &[], |xml| {
        xml.empty(operator, &[]);
        arguments(xml);
    });
}

fn symbol(xml: &mut Xml, address: &str, name: &str) {
    let attributes = [("encoding", "text"), ("definitionURL", address)];
    xml.leaf("csymbol", &attributes, name);
}

/// All the digits are written out, since MathML's plain numbers have no exponent.
fn number(xml: &mut Xml, value: f64) {
    xml.leaf("cn", &[], &value.to_string());
}
