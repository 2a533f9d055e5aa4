//! From YAML to a [`Model`].
//!
//! Names inside expressions are not checked here, since the parameters come with the scenario.

mod compartments;
mod entries;
mod equations;
mod flows;

use std::{collections::HashMap, sync::Arc};

pub use compartments::COMPARTMENT_LIMIT;

use super::{
    Form, Formula, FormulaReader, Model, Symbol, declaring_keys, populations,
    strata::{IndexedForm, Key, Strata},
    structure::Lookup,
};
use crate::{
    base::{
        diagnostic::{Errors, Result},
        text::msg,
        yaml::Node,
    },
    expr::Expr,
};

/// The newest format of models that this program knows.
const FORMAT: u32 = 1;

/// The keys that a model may have.
const KEYS: [&str; 15] = [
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
    "strata",
    "order",
];

/// Checks a model's keys, and gives the names that it declares: first its compartments, and then
/// its definitions.
pub fn declared_keys(node: &Node, strata: &Strata) -> Result<[Vec<Key>; 2]> {
    node.check_format(FORMAT)?;
    node.only(&KEYS)?;

    let compartments = compartments::declared(node, form(node)?, strata)?;
    Ok([
        compartments.into_iter().map(|own| own.key).collect(),
        declaring_keys(node.entries_of("define")?)?,
    ])
}

/// Reads a model, from its own file or from inside a scenario. The reader's strata must know all
/// names by now: the model's [`declared_keys`], and the scenario's own.
pub fn read(node: &Node, formulas: &mut FormulaReader) -> Result<Model> {
    let mut model = outline(node, &formulas.strata)?;
    model.set_infected(model.read_compartments(node.items_of("infected"))?);

    // The errors in definitions and in rates are reported together.
    let mut errors = Errors::default();
    errors.attempt(|| definitions(&mut model, node, formulas));
    model.order = errors
        .attempt(|| node.optional("order", |order| formulas.read(order)))
        .flatten();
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

    model.count_waits();
    Ok(model)
}

/// The model's compartments and its words for people, with every rate of change still 0.
fn outline(node: &Node, strata: &Strata) -> Result<Model> {
    let form = form(node)?;
    let declared = compartments::declared(node, form, strata)?;
    let compartments = compartments::expanded(&declared, strata)?;

    let places = compartments.places.into_iter();
    let derivatives = places
        .map(|place| Formula {
            expr: Expr::ZERO,
            place,
        })
        .collect();
    let indexed = (!strata.is_empty()).then(|| IndexedForm {
        compartments: compartments.indexed,
        ..IndexedForm::default()
    });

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
        lookup: Lookup::new(&compartments.names),
        names: compartments.names,
        labels: compartments.labels,
        strata: Arc::new(strata.clone()),
        indexed,
        order: None,
        series: Vec::new(),
        derivatives,
        symbols,
        hosts: Vec::new(),
        infected: Vec::new(),
        listed_deaths: None,
        definitions: Vec::new(),
        flows: Vec::new(),
        new_infections: Vec::new(),
        typed_infections: Vec::new(),
        case_compartments: Vec::new(),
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

/// Reads `define`.
fn definitions(model: &mut Model, node: &Node, formulas: &mut FormulaReader) -> Result<()> {
    let entries = node.entries_of("define")?;
    let read = entries::read(entries, &declaring_keys(entries)?, formulas)?;

    for definition in read.flat {
        model.define(definition);
    }
    if let Some(form) = &mut model.indexed {
        form.definitions = read.indexed;
    }
    Ok(())
}
