//! The first reading of a model: its quantities and their plain values, without any formula.

use std::collections::HashSet;

use super::{
    math::number,
    network::{Kind, Law, Quantity, Species},
    symbols::{Symbols, id_of, repeated},
    xml::{Element, QUOTED_LETTERS},
};
use crate::{
    base::{
        diagnostic::Result,
        text::{excerpt, inert, msg},
    },
    expr::Expr,
};

/// How many letters of an SBML name are kept as a label.
const LABEL_LETTERS: usize = 200;

/// Declares everything that has an id, but for the parameter `tally`, which a run keeps by itself.
pub fn declare<'a>(model: Element<'a>, tally: Option<&str>) -> Result<Symbols<'a>> {
    let containers: Vec<_> = model.listed("listOfCompartments", "compartment").collect();
    let species: Vec<_> = model.listed("listOfSpecies", "species").collect();
    let reactions: Vec<_> = model.listed("listOfReactions", "reaction").collect();

    let mut parameters: Vec<_> = model.listed("listOfParameters", "parameter").collect();
    parameters.retain(|own| tally.is_none() || own.attribute("id") != tally);

    let mut references: Vec<_> = reactions.iter().copied().flat_map(references_of).collect();
    references.retain(|reference| reference.attribute("id").is_some());

    let all = [&containers, &species, &parameters, &reactions, &references];
    let all: Vec<Element<'a>> = all.into_iter().flatten().copied().collect();
    let mut declarer = Declarer {
        model,
        symbols: Symbols::new(&all)?,
        assigned: assigned_ids(model),
        points: HashSet::new(),
    };

    // A species names its container and its conversion factor, so those come first.
    for element in containers {
        declarer.container(element)?;
    }
    for element in parameters {
        declarer.symbols.declare(parameter(element)?)?;
    }
    for element in species {
        declarer.species(element)?;
    }
    for element in references {
        declarer.stoichiometry(element)?;
    }
    for element in reactions {
        let rate = fixed(element, Kind::Reaction, None);
        declarer.symbols.declare(rate)?;
    }
    for element in model.listed("listOfFunctionDefinitions", "functionDefinition") {
        declarer.function(element)?;
    }
    Ok(declarer.symbols)
}

/// A parameter, of the model or of one reaction.
pub fn parameter(element: Element<'_>) -> Result<Quantity<'_>> {
    let value = finite(element, "value")?;
    Ok(fixed(element, Kind::Parameter, value))
}

/// The stoichiometry that a reactant or a product states. Only Level 2 has a default.
pub fn stated_stoichiometry(reference: Element<'_>) -> Result<Option<Expr>> {
    let is_level_2 = reference.namespace().contains("level2");
    if is_level_2 && reference.attribute("stoichiometry").is_none() {
        return Ok(Some(Expr::ONE));
    }
    finite(reference, "stoichiometry")
}

/// An element's name, if it says more than its id.
pub fn label_of(element: Element<'_>) -> Option<String> {
    let name = element.attribute("name")?;
    let says_more = !name.is_empty() && Some(name) != element.attribute("id");
    says_more.then(|| inert(&excerpt(name, LABEL_LETTERS)))
}

/// The symbols in the making.
struct Declarer<'a> {
    model: Element<'a>,
    symbols: Symbols<'a>,
    /// The ids that a rule or an initial assignment sets.
    assigned: HashSet<&'a str>,
    /// The containers that have no dimensions and no size, and so no concentrations.
    points: HashSet<&'a str>,
}

impl<'a> Declarer<'a> {
    fn container(&mut self, element: Element<'a>) -> Result<()> {
        let id = id_of(element)?;
        let size = finite(element, "size")?;
        let is_as_stated = !self.assigned.contains(id);

        if is_as_stated && size.is_none() && element.number("spatialDimensions")? == Some(0.0) {
            self.points.insert(id);
        }

        // Most models of populations have one container of size 1, which would only be in the way.
        if is_as_stated && size == Some(Expr::ONE) {
            self.symbols.declare_number(id, Expr::ONE);
            return Ok(());
        }
        self.symbols.declare(fixed(element, Kind::Container, size))
    }

    fn species(&mut self, element: Element<'a>) -> Result<()> {
        let container = element.require("compartment")?;
        let size = self.symbols.meaning(container, element)?.clone();

        let amount = finite(element, "initialAmount")?;
        let concentration = finite(element, "initialConcentration")?;
        if amount.is_some() && concentration.is_some() {
            let id = excerpt(id_of(element)?, QUOTED_LETTERS);
            return Err(element.invalid(msg!("sbml.error.set_twice", id = id)));
        }
        let start = amount.or(concentration.map(|value| value * size.clone()));

        let is_set = |flag| Ok(element.flag(flag)?.unwrap_or(false));
        let is_amount = is_set("hasOnlySubstanceUnits")? || self.points.contains(container);
        let is_boundary = is_set("boundaryCondition")?;
        let is_held = is_boundary || is_set("constant")?;

        let species = Species {
            divisor: if is_amount { Expr::ONE } else { size },
            conversion: self.conversion_factor(element)?,
            is_boundary,
        };
        self.symbols.declare(Quantity {
            law: if is_held { Law::Fixed } else { Law::Reactions },
            ..fixed(element, Kind::Species(species), start)
        })
    }

    /// The species' own factor, or else the model's, or else 1.
    fn conversion_factor(&self, species: Element<'a>) -> Result<Expr> {
        for holder in [species, self.model] {
            if let Some(id) = holder.attribute("conversionFactor") {
                return self.symbols.meaning(id, holder).cloned();
            }
        }
        Ok(Expr::ONE)
    }

    /// The id of a reactant or a product stands for its stoichiometry.
    fn stoichiometry(&mut self, reference: Element<'a>) -> Result<()> {
        let id = id_of(reference)?;

        match stated_stoichiometry(reference)? {
            Some(stated) if !self.assigned.contains(id) => self.symbols.declare_number(id, stated),
            stated => {
                let quantity = fixed(reference, Kind::Parameter, stated);
                self.symbols.declare(quantity)?;
            }
        }
        Ok(())
    }

    fn function(&mut self, element: Element<'a>) -> Result<()> {
        let id = id_of(element)?;
        match self.symbols.functions.insert(id, element) {
            Some(_) => Err(repeated(element, id)),
            None => Ok(()),
        }
    }
}

/// A quantity that keeps its first value, unless a rule is found for it later.
fn fixed(element: Element<'_>, kind: Kind, start: Option<Expr>) -> Quantity<'_> {
    Quantity {
        element,
        label: label_of(element),
        kind,
        start,
        law: Law::Fixed,
    }
}

/// An attribute's number. One that is not finite is as good as none.
fn finite(element: Element<'_>, attribute: &str) -> Result<Option<Expr>> {
    let value = element.number(attribute)?;
    Ok(value.filter(|value| value.is_finite()).map(number))
}

/// A reaction's reactants and products.
fn references_of(reaction: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    let reactants = reaction.listed("listOfReactants", "speciesReference");
    reactants.chain(reaction.listed("listOfProducts", "speciesReference"))
}

fn assigned_ids(model: Element<'_>) -> HashSet<&str> {
    let rules = model.all("listOfRules").flat_map(Element::children);
    let assignments = model.listed("listOfInitialAssignments", "initialAssignment");

    let variables = rules.filter_map(|rule| rule.attribute("variable"));
    let symbols = assignments.filter_map(|assignment| assignment.attribute("symbol"));
    variables.chain(symbols).collect()
}
