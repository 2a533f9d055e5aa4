//! Rates of change, always of amounts.

use std::collections::{HashMap, HashSet};

use super::network::{Law, Network};
use crate::{
    base::{diagnostic::Result, text::msg},
    expr::{Expr, Name},
};

/// The rate of change of each quantity that has a differential equation.
pub struct Changes<'n, 'a> {
    network: &'n Network<'a>,
    /// The quantities that are not constant.
    varying: &'n HashSet<Name>,
    /// What each reaction adds to each species, with the reaction's name for its rate.
    by_reactions: HashMap<&'n Name, Vec<Expr>>,
}

impl<'n, 'a> Changes<'n, 'a> {
    pub fn new(network: &'n Network<'a>, varying: &'n HashSet<Name>) -> Self {
        let mut by_reactions: HashMap<&Name, Vec<Expr>> = HashMap::new();
        for reaction in &network.reactions {
            for (species, change) in &reaction.changes {
                let term = change.clone() * Expr::Name(reaction.name.clone());
                by_reactions.entry(species).or_default().push(term);
            }
        }

        Self {
            network,
            varying,
            by_reactions,
        }
    }

    /// The rate of change of a quantity, which for a species is its amount.
    ///
    /// A rate rule gives that of a concentration `c = n / V`, and `n′ = V c′ + c V′`.
    pub fn of_value(&self, name: &Name) -> Result<Expr> {
        let quantity = &self.network.quantities[name];

        match &quantity.law {
            Law::Reactions => {
                let terms = self.by_reactions.get(name).into_iter().flatten();
                Ok(Expr::sum(terms.cloned()))
            }
            Law::Rate(rate) => {
                let scaled = vec![quantity.divisor(), rate.clone()];
                let scaled = self.network.fraction(scaled, Vec::new());
                Ok(Expr::sum([scaled, self.by_growth(name)?]))
            }
            _ if self.varying.contains(name) => {
                let message = msg!("sbml.error.rate_of_assigned", name = name);
                Err(quantity
                    .element
                    .error(message, msg!("sbml.hint.write_rate")))
            }
            _ => Ok(Expr::ZERO),
        }
    }

    /// The rate of change of what a quantity's id means, which may be a concentration.
    pub fn of_meaning(&self, name: &Name) -> Result<Expr> {
        let quantity = &self.network.quantities[name];
        if let Law::Rate(rate) = &quantity.law {
            return Ok(rate.clone());
        }

        let own = self.of_value(name)? - self.by_growth(name)?;
        Ok(own / quantity.divisor())
    }

    /// `c V′`: the gain in amount that keeps a concentration the same while its container grows.
    fn by_growth(&self, name: &Name) -> Result<Expr> {
        let Expr::Name(container) = self.network.quantities[name].divisor() else {
            return Ok(Expr::ZERO);
        };

        let growth = self.of_value(&container)?;
        Ok(Expr::Name(name.clone()) * growth / Expr::Name(container))
    }
}
