//! Walking through a formula's elements, with calls of the model's functions written out.

use std::collections::{HashMap, HashSet};

use super::{
    angles, arithmetic,
    budget::Budget,
    literal::{self, undefined},
    logic::{self, Piece},
};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::{excerpt, msg},
    },
    expr::{Expr, Function},
    sbml::{
        import::{
            network::Law,
            symbols::Symbols,
            xml::{Element, QUOTED_LETTERS},
        },
        vocabulary::{AVOGADRO, DELAY, RATE_OF, TIME},
    },
};

/// The value that SBML fixes for its symbol, which is not the one of today's SI.
const AVOGADRO_NUMBER: f64 = 6.022_141_79e23;

/// Reads the formulas of one model.
pub struct Reader<'a> {
    pub symbols: Symbols<'a>,
    budget: Budget,
    /// The functions whose calls are being written out.
    open_calls: HashSet<&'a str>,
}

/// The ids that have a meaning of their own in one formula.
#[derive(Default)]
pub struct Scope<'a> {
    /// A reaction's local parameters, or a function's arguments.
    pub bound: HashMap<&'a str, Expr>,
    /// The body of a function sees nothing of the model.
    is_function: bool,
}

/// The elements of MathML.
impl<'a> Reader<'a> {
    pub fn new(symbols: Symbols<'a>) -> Self {
        Self {
            symbols,
            budget: Budget::default(),
            open_calls: HashSet::new(),
        }
    }

    /// The one expression inside an element such as `math`.
    pub fn formula(&mut self, holder: Element<'a>, scope: &Scope<'_>) -> Result<Expr> {
        self.expression(only_child(holder)?, scope)
    }

    fn expression(&mut self, element: Element<'a>, scope: &Scope<'_>) -> Result<Expr> {
        self.budget.enter(element)?;

        let expr = match element.tag() {
            "cn" => literal::read(element)?,
            "ci" => self.identifier(element, scope)?,
            "csymbol" => match element.require("definitionURL")? {
                TIME => Expr::Time,
                AVOGADRO => Expr::Number(AVOGADRO_NUMBER),
                other => return Err(unknown_symbol(element, other)),
            },
            "apply" => self.application(element, scope)?,
            "piecewise" => self.piecewise(element, scope)?,
            "semantics" => self.expression(first_child(element)?, scope)?,
            "true" => Expr::ONE,
            "false" => Expr::ZERO,
            "pi" => Expr::Pi,
            "exponentiale" => Expr::Call(Function::Exp, vec![Expr::ONE]),
            "notanumber" => undefined(),
            "infinity" => {
                let message = msg!("sbml.error.not_finite", text = element.tag());
                return Err(element.error(message, msg!("sbml.hint.not_finite")));
            }
            _ => return Err(element.unexpected()),
        };

        self.budget.leave();
        Ok(expr)
    }

    fn identifier(&mut self, element: Element<'a>, scope: &Scope<'_>) -> Result<Expr> {
        let id = element.texts().concat();
        let meaning = match scope.bound.get(id.as_str()) {
            Some(bound) => bound,
            None if scope.is_function => {
                let id = excerpt(&id, QUOTED_LETTERS);
                return Err(element.invalid(msg!("sbml.error.not_argument", id = id)));
            }
            None => self.symbols.meaning(&id, element)?,
        };

        if !matches!(meaning, Expr::Name(_)) {
            self.budget.pay_for(meaning, element)?;
        }
        Ok(meaning.clone())
    }

    fn piecewise(&mut self, element: Element<'a>, scope: &Scope<'_>) -> Result<Expr> {
        let mut pieces = Vec::new();
        let mut otherwise = None;

        for child in element.children() {
            let parts: Vec<Element<'a>> = child.children().collect();
            match (child.tag(), parts.as_slice()) {
                ("piece", &[value, condition]) => pieces.push(Piece {
                    value: self.expression(value, scope)?,
                    condition: self.expression(condition, scope)?,
                }),
                ("otherwise", &[value]) if otherwise.is_none() => {
                    otherwise = Some(self.expression(value, scope)?);
                }
                _ => return Err(child.unexpected()),
            }
        }

        // Only a long one has conditions copied.
        let is_long = pieces.len() > 1;
        let chosen = logic::piecewise(pieces, otherwise.unwrap_or_else(undefined));
        if is_long {
            self.budget.pay_for(&chosen, element)?;
        }
        Ok(chosen)
    }
}

/// Operators.
impl<'a> Reader<'a> {
    /// An `apply`: an operator or a function, and then what it is applied to.
    fn application(&mut self, element: Element<'a>, scope: &Scope<'_>) -> Result<Expr> {
        let head = first_child(element)?;
        let operator = match head.tag() {
            "csymbol" => head.require("definitionURL")?,
            tag => tag,
        };
        if operator == RATE_OF {
            return self.rate_of(element, scope);
        }

        let mut qualifier = None;
        let mut arguments = Vec::new();
        for child in element.children().skip(1) {
            match (operator, child.tag()) {
                ("root", "degree") | ("log", "logbase") if qualifier.is_none() => {
                    qualifier = Some(self.formula(child, scope)?);
                }
                _ => arguments.push(self.expression(child, scope)?),
            }
        }

        match operator {
            "ci" => self.call(head, arguments),
            "plus" => Ok(Expr::sum(arguments)),
            "times" => Ok(self.symbols.network.fraction(arguments, Vec::new())),
            _ => {
                let applied = self.operate(operator, &arguments, qualifier, head);
                let expr = applied.ok_or_else(|| misapplied(head, operator, arguments.len()))?;
                self.budget.pay_for(&expr, element)?;
                Ok(expr)
            }
        }
    }

    /// `None` if there is no such operator of so many arguments.
    fn operate(
        &mut self,
        operator: &str,
        arguments: &[Expr],
        qualifier: Option<Expr>,
        at: Element<'a>,
    ) -> Option<Expr> {
        let network = &self.symbols.network;

        Some(match (operator, arguments) {
            ("minus", [x]) => -x.clone(),
            ("minus", [a, b]) => arithmetic::difference(a.clone(), b.clone()),
            // Zero over zero is undefined, which tidying the fraction would hide.
            ("divide", [_, b]) if b.is_zero() => undefined(),
            ("divide", [a, b]) => network.fraction(vec![a.clone()], vec![b.clone()]),
            ("power", [base, exponent]) => base.clone().power(exponent.clone()),
            ("root", [x]) => arithmetic::root(x.clone(), qualifier),
            ("log", [x]) => arithmetic::logarithm(x.clone(), qualifier),
            ("factorial", [n]) => arithmetic::factorial(&self.keep(operator, n.clone(), at)),
            (DELAY, [_, _]) => Expr::Call(Function::Delay, arguments.to_vec()),
            _ => {
                return arithmetic::apply(operator, arguments)
                    .or_else(|| logic::apply(operator, arguments))
                    .or_else(|| match arguments {
                        [x] => angles::apply(operator, x, &mut |own| self.keep(operator, own, at)),
                        _ => None,
                    });
            }
        })
    }

    /// Gives a step of an operator's calculation a name, unless it is short as it is.
    fn keep(&mut self, operator: &str, step: Expr, at: Element<'a>) -> Expr {
        if step.size() == 1 || step.constant().is_some() {
            return step;
        }
        let stem = format!("{operator}_step");
        self.symbols.add_step(&stem, Law::Assigned(step), at)
    }

    /// SBML's `rateOf`, whose one argument is an id.
    fn rate_of(&mut self, element: Element<'a>, scope: &Scope<'_>) -> Result<Expr> {
        let arguments: Vec<Element<'a>> = element.children().skip(1).collect();
        let id = match arguments[..] {
            [only] if only.tag() == "ci" && !scope.is_function => only.texts().concat(),
            _ => {
                let message = msg!("sbml.error.rate_of");
                return Err(element.error(message, msg!("sbml.hint.write_rate")));
            }
        };

        // A local parameter never changes, and neither does an id that stands for a number.
        if scope.bound.contains_key(id.as_str()) {
            return Ok(Expr::ZERO);
        }
        let Some((name, _)) = self.symbols.quantity(&id, element)? else {
            return Ok(Expr::ZERO);
        };

        let stem = format!("{name}_rate");
        Ok(self.symbols.add_step(&stem, Law::RateOf(name), element))
    }
}

/// The model's own functions.
impl<'a> Reader<'a> {
    /// The body of the function that `head` names, with the arguments in their places.
    fn call(&mut self, head: Element<'a>, arguments: Vec<Expr>) -> Result<Expr> {
        let id = head.texts().concat();
        let quoted = excerpt(&id, QUOTED_LETTERS);

        let definition = self.symbols.functions.get_key_value(id.as_str());
        let Some((&id, math)) = definition.and_then(|(id, own)| Some((id, own.math()?))) else {
            return Err(head.invalid(msg!("sbml.error.unknown_function", id = quoted)));
        };
        if !self.open_calls.insert(id) {
            return Err(head.invalid(msg!("sbml.error.recursion", id = quoted)));
        }

        let (variables, body) = lambda(math)?;
        if variables.len() != arguments.len() {
            return Err(misapplied(head, id, arguments.len()));
        }
        self.budget.spend(variables.len(), head)?;

        let scope = Scope {
            bound: variables
                .iter()
                .map(String::as_str)
                .zip(arguments)
                .collect(),
            is_function: true,
        };
        let expr = self.expression(body, &scope)?;

        self.open_calls.remove(id);
        Ok(expr)
    }
}

/// A function's variables and its body.
fn lambda(math: Element<'_>) -> Result<(Vec<String>, Element<'_>)> {
    let mut lambda = only_child(math)?;
    while lambda.tag() == "semantics" {
        lambda = first_child(lambda)?;
    }

    let parts: Vec<Element<'_>> = lambda.children().collect();
    let Some((&body, declared)) = parts.split_last().filter(|_| lambda.tag() == "lambda") else {
        return Err(lambda.unexpected());
    };

    let mut variables = Vec::new();
    for &variable in declared {
        if variable.tag() != "bvar" {
            return Err(variable.unexpected());
        }
        variables.push(only_child(variable)?.texts().concat());
    }
    Ok((variables, body))
}

fn first_child(element: Element<'_>) -> Result<Element<'_>> {
    let empty = || element.invalid(msg!("sbml.error.empty", tag = element.quoted_tag()));
    element.children().next().ok_or_else(empty)
}

fn only_child(element: Element<'_>) -> Result<Element<'_>> {
    match element.children().nth(1) {
        Some(second) => Err(second.unexpected()),
        None => first_child(element),
    }
}

fn misapplied(head: Element<'_>, operator: &str, count: usize) -> Error {
    let name = excerpt(operator, QUOTED_LETTERS);
    head.invalid(msg!("sbml.error.misapplied", name = name, count = count))
}

fn unknown_symbol(element: Element<'_>, name: &str) -> Error {
    let name = excerpt(name, QUOTED_LETTERS);
    element.invalid(msg!("sbml.error.unknown_symbol", name = name))
}
