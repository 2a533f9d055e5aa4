//! The second reading of a model: its rules, initial assignments and reactions.

use std::collections::{HashMap, HashSet};

use indexmap::IndexMap;

use super::{
    declare::{parameter, stated_stoichiometry},
    math::{Reader, Scope, number},
    network::{Kind, Law, Reaction},
    symbols::{id_of, repeated},
    xml::{Element, QUOTED_LETTERS},
};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::{excerpt, msg},
    },
    expr::{Expr, Name},
};

/// Reads every formula of the model into the reader's network, but for the rule of `tally`.
pub fn read<'a>(model: Element<'a>, tally: Option<&str>, reader: &mut Reader<'a>) -> Result<()> {
    let mut laws = Laws {
        reader,
        started: HashSet::new(),
        local_counts: local_counts(model),
    };

    // A rule or an assignment without a formula has no effect, by Level 3 Version 2.
    for rule in model.all("listOfRules").flat_map(Element::children) {
        if let Some(math) = rule.math()
            && Some(rule.require("variable")?) != tally
        {
            laws.rule(rule, math)?;
        }
    }
    for assignment in model.listed("listOfInitialAssignments", "initialAssignment") {
        if let Some(math) = assignment.math() {
            laws.initial_assignment(assignment, math)?;
        }
    }
    for reaction in model.listed("listOfReactions", "reaction") {
        laws.reaction(reaction)?;
    }
    Ok(())
}

/// The laws in the reading.
struct Laws<'r, 'a> {
    reader: &'r mut Reader<'a>,
    /// The quantities that have had an initial assignment.
    started: HashSet<Name>,
    /// How many reactions have a local parameter of each id.
    local_counts: HashMap<&'a str, usize>,
}

/// Rules and initial assignments.
impl<'a> Laws<'_, 'a> {
    fn rule(&mut self, rule: Element<'a>, math: Element<'a>) -> Result<()> {
        let id = rule.require("variable")?;
        let name = self.target(id, rule)?;
        let formula = self.reader.formula(math, &Scope::default())?;

        let network = &mut self.reader.symbols.network;
        let quantity = &network.quantities[&name];
        let has_rule = matches!(quantity.law, Law::Rate(_) | Law::Assigned(_));
        if has_rule || quantity.element.flag("constant")? == Some(true) {
            return Err(set_twice(rule, id));
        }

        let law = match rule.tag() {
            "rateRule" => Law::Rate(formula),
            _ => Law::Assigned(network.fraction(vec![formula, quantity.divisor()], Vec::new())),
        };
        network.quantities[&name].law = law;
        Ok(())
    }

    fn initial_assignment(&mut self, assignment: Element<'a>, math: Element<'a>) -> Result<()> {
        let id = assignment.require("symbol")?;
        let name = self.target(id, assignment)?;
        let formula = self.reader.formula(math, &Scope::default())?;

        let network = &mut self.reader.symbols.network;
        let quantity = &network.quantities[&name];
        if quantity.formula().is_some() || !self.started.insert(name.clone()) {
            return Err(set_twice(assignment, id));
        }

        let start = network.fraction(vec![formula, quantity.divisor()], Vec::new());
        network.quantities[&name].start = Some(start);
        Ok(())
    }

    /// The name of what a rule or an assignment sets. A reaction's rate has its own formula.
    fn target(&self, id: &str, setter: Element<'a>) -> Result<Name> {
        match self.reader.symbols.quantity(id, setter)? {
            Some((name, quantity)) if quantity.kind != Kind::Reaction => Ok(name),
            _ => Err(set_twice(setter, id)),
        }
    }
}

/// Reactions.
impl<'a> Laws<'_, 'a> {
    fn reaction(&mut self, reaction: Element<'a>) -> Result<()> {
        let id = id_of(reaction)?;
        let name = self.reader.symbols.name(id, reaction)?;

        let law = reaction.child("kineticLaw");
        let Some((law, math)) = law.and_then(|law| Some((law, law.math()?))) else {
            let message = msg!("sbml.error.no_rate", id = excerpt(id, QUOTED_LETTERS));
            return Err(reaction.error(message, msg!("sbml.hint.no_rate")));
        };
        let scope = self.local_parameters(law, id)?;
        let rate = self.reader.formula(math, &scope)?;

        let changes = self.changes(reaction)?;
        let network = &mut self.reader.symbols.network;
        network.quantities[&name].law = Law::Assigned(rate);
        network.reactions.push(Reaction {
            name,
            is_reversible: reaction.flag("reversible")?.unwrap_or(true),
            changes,
        });
        Ok(())
    }

    /// Makes a kinetic law's parameters the scenario's. One whose id is also used elsewhere gets
    /// the reaction's id in front.
    fn local_parameters(&mut self, law: Element<'a>, reaction: &str) -> Result<Scope<'a>> {
        let symbols = &mut self.reader.symbols;
        let mut scope = Scope::default();

        for element in locals_of(law) {
            let id = id_of(element)?;
            let stem = if symbols.has(id) || self.local_counts[id] > 1 {
                format!("{reaction}_{id}")
            } else {
                id.to_owned()
            };

            let meaning = symbols.add(&stem, parameter(element)?);
            if scope.bound.insert(id, meaning).is_some() {
                return Err(repeated(element, id));
            }
        }
        Ok(scope)
    }

    /// Products less reactants. So `S + I → 2 I` takes one from S and adds one to I.
    fn changes(&mut self, reaction: Element<'a>) -> Result<IndexMap<Name, Expr>> {
        let mut terms: IndexMap<Name, Vec<Expr>> = IndexMap::new();

        for (list, sign) in [("listOfReactants", -1.0), ("listOfProducts", 1.0)] {
            for reference in reaction.listed(list, "speciesReference") {
                if let Some((name, conversion)) = self.changed_species(reference)? {
                    let change = number(sign) * self.stoichiometry(reference)? * conversion;
                    terms.entry(name).or_default().push(change);
                }
            }
        }

        let nets = terms.into_iter().map(|(name, own)| (name, net(own)));
        Ok(nets.filter(|(_, net)| !net.is_zero()).collect())
    }

    /// The species that a reactant or a product changes, if any, with its conversion factor.
    fn changed_species(&self, reference: Element<'a>) -> Result<Option<(Name, Expr)>> {
        let id = reference.require("species")?;
        let found = self.reader.symbols.quantity(id, reference)?;

        if let Some((name, quantity)) = found
            && let Kind::Species(species) = &quantity.kind
        {
            return match quantity.law {
                _ if species.is_boundary => Ok(None),
                Law::Reactions => Ok(Some((name, species.conversion.clone()))),
                _ => Err(set_twice(reference, id)),
            };
        }

        let id = excerpt(id, QUOTED_LETTERS);
        Err(reference.invalid(msg!("sbml.error.not_species", id = id)))
    }

    fn stoichiometry(&mut self, reference: Element<'a>) -> Result<Expr> {
        if let Some(math) = reference.child("stoichiometryMath").and_then(Element::math) {
            return self.reader.formula(math, &Scope::default());
        }
        if let Some(id) = reference.attribute("id") {
            return self.reader.symbols.meaning(id, reference).cloned();
        }

        stated_stoichiometry(reference)?.ok_or_else(|| {
            let tag = reference.tag();
            let name = "stoichiometry";
            reference.invalid(msg!("sbml.error.no_attribute", tag = tag, name = name))
        })
    }
}

/// The sum of the terms, as one number if they all are numbers.
fn net(terms: Vec<Expr>) -> Expr {
    let sum = Expr::sum(terms);
    match sum.constant() {
        Some(value) if value.is_finite() => number(value),
        _ => sum,
    }
}

/// A kinetic law's own parameters, as Level 2 and Level 3 list them.
fn locals_of(law: Element<'_>) -> impl Iterator<Item = Element<'_>> {
    let of_level_2 = law.listed("listOfParameters", "parameter");
    of_level_2.chain(law.listed("listOfLocalParameters", "localParameter"))
}

fn local_counts(model: Element<'_>) -> HashMap<&str, usize> {
    let reactions = model.listed("listOfReactions", "reaction");
    let laws = reactions.flat_map(|reaction| reaction.all("kineticLaw"));

    let mut counts = HashMap::new();
    for local in laws.flat_map(locals_of) {
        let id = local.attribute("id").unwrap_or_default();
        *counts.entry(id).or_default() += 1;
    }
    counts
}

fn set_twice(element: Element<'_>, id: &str) -> Error {
    let id = excerpt(id, QUOTED_LETTERS);
    element.invalid(msg!("sbml.error.set_twice", id = id))
}
