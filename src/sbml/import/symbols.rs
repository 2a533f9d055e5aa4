//! The file's ids: the name that each gets in the scenario, and what it means in a formula.

use std::collections::HashMap;

use super::{
    network::{Kind, Law, Network, Quantity},
    xml::{Element, QUOTED_LETTERS},
};
use crate::{
    base::{
        diagnostic::{Error, Result, suggest},
        text::{excerpt, msg},
    },
    expr::{Expr, Name, is_reserved},
    sbml::{
        pool::Pool,
        vocabulary::{CASE_TALLY, is_id},
    },
};

/// The network while it is read, with all that is needed to read formulas into it.
pub struct Symbols<'a> {
    pub network: Network<'a>,
    /// The definition of each function, by id.
    pub functions: HashMap<&'a str, Element<'a>>,
    /// The ids that are reserved words here, each with the name that it got instead.
    pub renamed: Vec<(&'a str, Name)>,
    /// The scenario's name for each id.
    names: HashMap<&'a str, Name>,
    /// What each id that has a value stands for.
    meanings: HashMap<&'a str, Expr>,
    pool: Pool,
}

impl<'a> Symbols<'a> {
    /// Gives a name to each of the elements. All are named at once, so that a name that has to
    /// be made up never takes the place of an id.
    pub fn new(elements: &[Element<'a>]) -> Result<Self> {
        let mut symbols = Self {
            network: Network::default(),
            functions: HashMap::new(),
            renamed: Vec::new(),
            names: HashMap::new(),
            meanings: HashMap::new(),
            pool: Pool::default(),
        };

        for &element in elements {
            let id = id_of(element)?;
            let name = symbols
                .pool
                .claim(id)
                .ok_or_else(|| repeated(element, id))?;
            symbols.names.insert(id, name);
        }

        for &element in elements {
            let id = id_of(element)?;
            if is_taken(id) {
                let name = symbols.fresh(id);
                symbols.renamed.push((id, name.clone()));
                symbols.names.insert(id, name);
            }
        }
        Ok(symbols)
    }

    /// Whether anything in the model has this id, local parameters apart.
    pub fn has(&self, id: &str) -> bool {
        self.names.contains_key(id)
    }

    /// The scenario's name for an id, which the element `at` mentions.
    pub fn name(&self, id: &str, at: Element<'_>) -> Result<Name> {
        let name = self.names.get(id).cloned();
        name.ok_or_else(|| self.unknown(id, at))
    }

    /// What an id stands for in a formula.
    pub fn meaning(&self, id: &str, at: Element<'_>) -> Result<&Expr> {
        self.meanings.get(id).ok_or_else(|| self.unknown(id, at))
    }

    /// The quantity of an id, with its name. `None` for an id that stands for a plain number.
    pub fn quantity(&self, id: &str, at: Element<'_>) -> Result<Option<(Name, &Quantity<'a>)>> {
        self.meaning(id, at)?;
        let name = self.name(id, at)?;
        let quantity = self.network.quantities.get(&name);
        Ok(quantity.map(|quantity| (name, quantity)))
    }

    /// Declares the quantity of an element that has an id.
    pub fn declare(&mut self, quantity: Quantity<'a>) -> Result<()> {
        let id = id_of(quantity.element)?;
        let name = self.name(id, quantity.element)?;

        let meaning = Expr::Name(name.clone()) / quantity.divisor();
        self.meanings.insert(id, meaning);
        self.network.quantities.insert(name, quantity);
        Ok(())
    }

    /// Declares an id that stands for a number, and so needs no place in the scenario.
    pub fn declare_number(&mut self, id: &'a str, number: Expr) {
        self.meanings.insert(id, number);
        self.renamed.retain(|(own, _)| *own != id);
    }

    /// Adds a quantity that has no id of the model's own, under a name like `stem`.
    pub fn add(&mut self, stem: &str, quantity: Quantity<'a>) -> Expr {
        let name = self.fresh(stem);
        self.network.quantities.insert(name.clone(), quantity);
        Expr::Name(name)
    }

    /// Adds a step of a calculation that the element `at` asks for.
    pub fn add_step(&mut self, stem: &str, law: Law, at: Element<'a>) -> Expr {
        let step = Quantity {
            element: at,
            label: None,
            kind: Kind::Parameter,
            start: None,
            law,
        };
        self.add(stem, step)
    }

    /// A name that nothing else has, and that is no reserved word.
    pub fn fresh(&mut self, stem: &str) -> Name {
        if is_taken(stem) {
            self.pool.fresh(&format!("{stem}_"))
        } else {
            self.pool.fresh(stem)
        }
    }

    fn unknown(&self, id: &str, at: Element<'_>) -> Error {
        let mut known: Vec<&str> = self.meanings.keys().copied().collect();
        known.sort_unstable();

        let id = excerpt(id, QUOTED_LETTERS);
        at.error(msg!("sbml.error.unknown_id", id = &id), suggest(&id, known))
    }
}

/// An element's id, which it must have.
pub fn id_of(element: Element<'_>) -> Result<&str> {
    let id = element.require("id")?;
    if is_id(id) {
        return Ok(id);
    }

    let text = excerpt(id, QUOTED_LETTERS);
    Err(element.invalid(msg!("sbml.error.bad_attribute", name = "id", text = text)))
}

/// The error for an id that is declared twice.
pub fn repeated(element: Element<'_>, id: &str) -> Error {
    let id = excerpt(id, QUOTED_LETTERS);
    element.invalid(msg!("sbml.error.repeated_id", id = id))
}

/// Whether the word has a meaning of its own in a scenario.
fn is_taken(word: &str) -> bool {
    is_reserved(word) || word == CASE_TALLY
}
