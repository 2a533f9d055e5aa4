//! Reading compartments: where a model declares them, and wherever a file names them.

use std::collections::HashSet;

use crate::{
    base::{
        diagnostic::{Error, Result, suggest},
        text::{Label, excerpt, msg},
        yaml::{Node, Place},
    },
    expr::Name,
    model::{Compartment, Form, Model, check_name},
};

/// The most compartments that a model may have. The analysis works on whole matrices of this size.
const COMPARTMENT_LIMIT: usize = 500;

/// A compartment as the model declares it.
pub struct Declared {
    pub name: Name,
    pub label: Option<Label>,
    pub place: Place,
}

impl Declared {
    fn new(name: &str, label: Option<Label>, place: &Place) -> Result<Self> {
        let name = check_name(name, place)?;
        Ok(Self {
            name,
            label,
            place: place.clone(),
        })
    }
}

/// The model's compartments, in their order. Equations name their own, and so need no list.
pub fn declared(model: &Node, form: Form) -> Result<Vec<Declared>> {
    if form == Form::Flows || model.get("compartments").is_some() {
        let list = model.require("compartments")?;
        checked(listed(list)?, &list.place)
    } else {
        let equations = model.require("equations")?;
        checked(named_by(equations)?, &equations.place)
    }
}

/// A list of names, a list of `name: label`, or a map of them.
fn listed(list: &Node) -> Result<Vec<Declared>> {
    let mut declared = Vec::new();

    for item in list.items() {
        if !item.is_map() {
            declared.push(Declared::new(item.text()?, None, &item.place)?);
            continue;
        }

        for entry in item.entries()? {
            let is_bare = entry.node.items().is_empty();
            let label = if is_bare {
                None
            } else {
                Some(entry.node.label()?)
            };
            declared.push(Declared::new(&entry.key, label, &entry.place)?);
        }
    }
    Ok(declared)
}

/// The left-hand sides of the equations.
fn named_by(equations: &Node) -> Result<Vec<Declared>> {
    let mut declared = Vec::new();
    for item in equations.items() {
        for entry in item.entries()? {
            declared.push(Declared::new(&entry.key, None, &entry.place)?);
        }
    }
    Ok(declared)
}

/// Refuses no compartments, too many, and a name that is declared twice.
fn checked(declared: Vec<Declared>, place: &Place) -> Result<Vec<Declared>> {
    let count = declared.len();
    if !(1..=COMPARTMENT_LIMIT).contains(&count) {
        let message = msg!(
            "error.compartment_count",
            count = count,
            limit = COMPARTMENT_LIMIT
        );
        return Err(place.error(message, msg!("hint.compartment_count")));
    }

    let mut seen = HashSet::new();
    for compartment in &declared {
        if !seen.insert(&compartment.name) {
            return Err(repeated(&compartment.name, &compartment.place));
        }
    }
    Ok(declared)
}

impl Model {
    /// The compartment of this name, or an error at `place` that suggests another.
    pub fn find(&self, name: &str, place: &Place) -> Result<Compartment> {
        self.position(name).ok_or_else(|| {
            let message = msg!("error.unknown_compartment", name = excerpt(name, 40));
            let known = self.names.iter().map(|own| &**own);
            place.error(message, suggest(name, known))
        })
    }

    /// The compartment that a node names.
    pub fn read_compartment(&self, node: &Node) -> Result<Compartment> {
        self.find(node.text()?, &node.place)
    }

    /// The compartments that a list names, each once at most.
    pub(super) fn read_compartments(&self, items: &[Node]) -> Result<Vec<Compartment>> {
        let mut list = Vec::new();
        for item in items {
            let compartment = self.read_compartment(item)?;
            if list.contains(&compartment) {
                return Err(repeated(&self.names[compartment], &item.place));
            }
            list.push(compartment);
        }
        Ok(list)
    }
}

fn repeated(name: &Name, place: &Place) -> Error {
    place.error(
        msg!("error.repeated_name", name = name),
        msg!("hint.repeated"),
    )
}

/// The error for a new infection that does not end in an infected compartment.
pub fn infection_of_uninfected(place: &Place) -> Error {
    place.error(
        msg!("error.infection_of_uninfected"),
        msg!("hint.list_as_infected"),
    )
}
