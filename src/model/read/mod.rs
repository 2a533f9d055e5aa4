//! From YAML to a [`Model`].
//!
//! Names inside expressions are not checked here, since the parameters come with the scenario.

mod compartments;
mod equations;
mod flows;

use std::collections::HashMap;

use super::{Definition, Form, Formula, FormulaReader, Model, Symbol, check_name, populations};
use crate::{
    base::{
        diagnostic::{Errors, Result},
        text::msg,
        yaml::{Entry, Node},
    },
    expr::Expr,
};

/// The newest format of models that this program knows.
const FORMAT: u32 = 1;

/// The keys that a model may have.
const KEYS: [&str; 13] = [
    "deaths",
    "format",
    "title",
    "notes",
    "compartments",
    "infected",
    "mosquitoes",
    "define",
    "cases",
    "flows",
    "equations",
    "new_infections",
    "symbols",
];

/// Reads a model, from its own file or from inside a scenario.
pub fn read(node: &Node, formulas: &mut FormulaReader) -> Result<Model> {
    node.check_format(FORMAT)?;
    node.only(&KEYS)?;

    let mut model = outline(node)?;
    model.infected = model.read_compartments(node.items_of("infected"))?;

    // The errors in definitions and in rates are reported together.
    let mut errors = Errors::default();
    for entry in node.entries_of("define")? {
        if let Some(definition) = errors.attempt(|| definition(entry, formulas)) {
            model.definitions.push(definition);
        }
    }
    errors.attempt(|| match model.form {
        Form::Flows => flows::read(&mut model, node, formulas),
        Form::Equations => equations::read(&mut model, node, formulas),
    });
    errors.check()?;

    // The hosts come last, since they may have to be inferred from the flows.
    model.listed_deaths = node.optional("deaths", |list| model.read_compartments(list.items()))?;
    model.hosts = match node.optional("mosquitoes", |list| model.read_compartments(list.items()))? {
        Some(mosquitoes) => populations::listed_hosts(&model, &mosquitoes),
        None => populations::inferred_hosts(&model),
    };
    Ok(model)
}

/// The model's compartments and its words for people, with every rate of change still 0.
fn outline(node: &Node) -> Result<Model> {
    let form = form(node)?;

    let mut names = Vec::new();
    let mut labels = Vec::new();
    let mut derivatives = Vec::new();
    for compartment in compartments::declared(node, form)? {
        names.push(compartment.name);
        labels.push(compartment.label);
        derivatives.push(Formula {
            expr: Expr::ZERO,
            place: compartment.place,
        });
    }

    let title = node.optional("title", Node::label)?;
    let notes = node
        .items_of("notes")
        .iter()
        .map(Node::label)
        .collect::<Result<_>>()?;
    let symbols = symbols(node)?;

    Ok(Model {
        title,
        notes,
        form,
        names,
        labels,
        derivatives,
        symbols,
        hosts: Vec::new(),
        infected: Vec::new(),
        listed_deaths: None,
        definitions: Vec::new(),
        flows: Vec::new(),
        new_infections: Vec::new(),
        typed_infections: Vec::new(),
        cases: None,
    })
}

/// A model has either flows or equations, and never both.
fn form(node: &Node) -> Result<Form> {
    match (node.get("flows"), node.get("equations")) {
        (Some(_), None) => Ok(Form::Flows),
        (None, Some(_)) => Ok(Form::Equations),
        _ => {
            let message = msg!("error.flows_or_equations");
            Err(node.place.error(message, msg!("hint.flows_or_equations")))
        }
    }
}

/// The labels and units of parameters, by name.
fn symbols(node: &Node) -> Result<HashMap<String, Symbol>> {
    let mut symbols = HashMap::new();
    for entry in node.entries_of("symbols")? {
        entry.node.only(&["label", "unit"])?;
        let label = entry.node.optional("label", Node::label)?;
        let unit = entry.node.optional("unit", Node::label)?;
        symbols.insert(entry.key.clone(), Symbol { label, unit });
    }
    Ok(symbols)
}

/// One `name: expression` under `define`.
fn definition(entry: &Entry, formulas: &mut FormulaReader) -> Result<Definition> {
    let name = check_name(&entry.key, &entry.place)?;
    let formula = formulas.read(&entry.node)?;
    Ok(Definition { name, formula })
}
