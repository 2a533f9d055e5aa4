//! An SBML model as it is read: quantities, the laws that they follow, and reactions.
//!
//! The names in its formulas are those that the scenario will have, and a species' name always
//! stands for its amount.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::xml::Element;
use crate::expr::{Expr, Name};

/// All that a model says about its mathematics.
#[derive(Default)]
pub struct Network<'a> {
    /// By name, in the order of the file.
    pub quantities: IndexMap<Name, Quantity<'a>>,
    pub reactions: Vec<Reaction>,
}

/// Anything that has a value: a species, a container's size, a parameter or a reaction's rate.
pub struct Quantity<'a> {
    /// Where it is declared.
    pub element: Element<'a>,
    pub label: Option<String>,
    pub kind: Kind,
    /// Its value at time 0, if the file gives a finite one.
    pub start: Option<Expr>,
    pub law: Law,
}

/// What sort of thing a quantity is.
#[derive(Clone, Debug, PartialEq)]
pub enum Kind {
    Species(Species),
    Container,
    Parameter,
    Reaction,
}

/// What is particular to a species.
#[derive(Clone, Debug, PartialEq)]
pub struct Species {
    /// The amount over this is what its id means in the file's formulas: the container's size for
    /// a concentration, and otherwise 1.
    pub divisor: Expr,
    /// The factor on all that reactions do to it.
    pub conversion: Expr,
    /// Whether reactions leave it as it is.
    pub is_boundary: bool,
}

/// What sets a quantity's value as time goes on.
#[derive(Clone, Debug, PartialEq)]
pub enum Law {
    /// It keeps its first value.
    Fixed,
    /// It is a species that reactions may change.
    Reactions,
    /// It changes at this rate. For a concentration that is the rate of the concentration.
    Rate(Expr),
    /// It always equals this.
    Assigned(Expr),
    /// It is the rate of change of another quantity, as that one's id is meant in the file.
    RateOf(Name),
}

/// What a reaction does. Its rate is the quantity of the same name.
#[derive(Clone, Debug)]
pub struct Reaction {
    pub name: Name,
    /// Whether the file allows its rate to be negative.
    pub is_reversible: bool,
    /// What one unit of it adds to each species, net. Those that it leaves alone are not listed.
    pub changes: IndexMap<Name, Expr>,
}

impl Quantity<'_> {
    /// Whether it has a differential equation, and so becomes a compartment.
    pub fn is_state(&self) -> bool {
        matches!(self.law, Law::Reactions | Law::Rate(_))
    }

    /// The formula that it always equals, if it has one.
    pub fn formula(&self) -> Option<&Expr> {
        match &self.law {
            Law::Assigned(formula) => Some(formula),
            _ => None,
        }
    }

    /// Its value over this is what its id means in the file's formulas.
    pub fn divisor(&self) -> Expr {
        match &self.kind {
            Kind::Species(species) => species.divisor.clone(),
            _ => Expr::ONE,
        }
    }
}

impl Network<'_> {
    /// A fraction in which containers' sizes are cancelled. Rates are mostly written as a size
    /// times concentrations, and read better without.
    pub fn fraction(&self, over: Vec<Expr>, under: Vec<Expr>) -> Expr {
        self.cancel_sizes(Expr::fraction(over, under))
    }

    fn cancel_sizes(&self, product: Expr) -> Expr {
        let (mut over, mut under) = match product {
            Expr::Negative(inner) => return -self.cancel_sizes(*inner),
            Expr::Product { over, under } => (over, under),
            other => return other,
        };

        let mut below: HashMap<Name, Vec<usize>> = HashMap::new();
        for (place, factor) in under.iter().enumerate() {
            if let Expr::Name(name) = factor
                && self.is_container(name)
            {
                below.entry(name.clone()).or_default().push(place);
            }
        }

        for factor in &mut over {
            if let Expr::Name(name) = factor
                && let Some(place) = below.get_mut(name).and_then(Vec::pop)
            {
                *factor = Expr::ONE;
                under[place] = Expr::ONE;
            }
        }
        Expr::fraction(over, under)
    }

    fn is_container(&self, name: &str) -> bool {
        let quantity = self.quantities.get(name);
        quantity.is_some_and(|own| own.kind == Kind::Container)
    }

    /// The quantities that are sources, and those whose formulas lead back to one.
    pub fn following(&self, is_source: impl Fn(&Quantity<'_>) -> bool) -> HashSet<Name> {
        let mut users: HashMap<&Name, Vec<&Name>> = HashMap::new();
        let mut pending = Vec::new();
        for (name, quantity) in &self.quantities {
            for used in quantity.formula().map(Expr::names).unwrap_or_default() {
                users.entry(used).or_default().push(name);
            }
            if is_source(quantity) {
                pending.push(name);
            }
        }

        let mut found = HashSet::new();
        while let Some(name) = pending.pop() {
            if found.insert(name.clone()) {
                pending.extend(users.remove(name).unwrap_or_default());
            }
        }
        found
    }
}
