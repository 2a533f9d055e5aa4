//! Values at time 0.
//!
//! An initial assignment may use anything, and takes the value that it has at the start. A
//! scenario's parameter may use only parameters. So whatever varies and is needed there gets a
//! parameter of its own for its first value: `N = S + I` becomes `N: S_start + I_start`.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::{network::Quantity, symbols::Symbols};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::msg,
    },
    expr::{Expr, Function, Name},
};

/// What a formula at the start is for.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Use {
    Parameter,
    /// There a compartment's name stands for its own initial value.
    InitialValue,
}

/// Writes formulas for the start, and keeps the parameters that they need.
pub struct Starts<'s, 'a> {
    pub symbols: &'s mut Symbols<'a>,
    /// The quantities that are not constant.
    varying: &'s HashSet<Name>,
    /// The parameter for the first value of each of those that has needed one.
    holders: IndexMap<Name, Name>,
}

/// A parameter that holds the first value of something that varies.
pub struct Holder {
    /// What varies.
    pub of: Name,
    pub name: Name,
    pub formula: Expr,
}

impl<'s, 'a> Starts<'s, 'a> {
    pub fn new(symbols: &'s mut Symbols<'a>, varying: &'s HashSet<Name>) -> Self {
        Self {
            symbols,
            varying,
            holders: IndexMap::new(),
        }
    }

    /// A quantity's value at the start.
    pub fn of(&mut self, name: &Name, purpose: Use) -> Result<Expr> {
        let quantity = &self.symbols.network.quantities[name];
        let written = quantity.formula().or(quantity.start.as_ref());
        let written = written.ok_or_else(|| no_value(name, quantity))?.clone();

        // That would need values from before the start.
        if written.calls(Function::Delay) {
            let message = msg!("sbml.error.delay_at_start", name = name);
            let hint = msg!("sbml.hint.plain_start");
            return Err(quantity.element.error(message, hint));
        }
        Ok(self.freeze(written, purpose))
    }

    /// The parameters that the formulas so far have needed, and those that these need in turn.
    pub fn finish(mut self) -> Result<Vec<Holder>> {
        let mut finished = Vec::new();
        while let Some((of, name)) = self.holders.get_index(finished.len()) {
            let of = of.clone();
            let name = name.clone();
            let formula = self.of(&of, Use::Parameter)?;
            finished.push(Holder { of, name, formula });
        }
        Ok(finished)
    }

    /// The expression with the time at 0, and all else as it is then.
    fn freeze(&mut self, expr: Expr, purpose: Use) -> Expr {
        let mut all = |parts: Vec<Expr>| -> Vec<Expr> {
            let parts = parts.into_iter();
            parts.map(|part| self.freeze(part, purpose)).collect()
        };

        match expr {
            Expr::Sum(terms) => Expr::sum(all(terms)),
            Expr::Product { over, under } => Expr::fraction(all(over), all(under)),
            Expr::Call(function, arguments) => Expr::Call(function, all(arguments)),
            Expr::Negative(inner) => -self.freeze(*inner, purpose),
            Expr::Power(base, exponent) => self
                .freeze(*base, purpose)
                .power(self.freeze(*exponent, purpose)),
            Expr::Name(name) => Expr::Name(self.first_value(name, purpose)),
            Expr::Time => Expr::ZERO,
            number => number,
        }
    }

    /// The name under which a quantity's first value is found.
    fn first_value(&mut self, name: Name, purpose: Use) -> Name {
        let is_state = self.symbols.network.quantities[&name].is_state();
        if !self.varying.contains(&name) || (is_state && purpose == Use::InitialValue) {
            return name;
        }

        let stem = format!("{name}_start");
        let holder = self.holders.entry(name);
        holder.or_insert_with(|| self.symbols.fresh(&stem)).clone()
    }
}

/// The error for a quantity that is needed, and that the file leaves undefined.
pub fn no_value(name: &Name, quantity: &Quantity<'_>) -> Error {
    let message = msg!("sbml.error.no_value", name = name);
    quantity.element.error(message, msg!("sbml.hint.no_value"))
}
