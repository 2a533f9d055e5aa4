//! Reading the values that a study printed.

use super::reader::Reader;
use crate::{
    base::{
        diagnostic::{Result, suggest},
        text::{excerpt, msg},
        yaml::{Entry, Node},
    },
    model::Model,
    scenario::{CompartmentValue, FlowChance, Published, PublishedValue},
};

/// What `quantity` may be.
const QUANTITIES: [&str; 3] = ["r0", "equilibrium", "step_probabilities"];

/// One item of `published`.
pub fn read(reader: &mut Reader<'_>, node: &Node) -> Result<Published> {
    node.only(&["quantity", "value", "formula", "note", "dt"])?;

    let value = value(reader, node)?;
    let formula = node.optional("formula", |formula| reader.formula_of_parameters(formula))?;
    let note = node.optional("note", Node::label)?;
    Ok(Published {
        value,
        formula,
        note,
    })
}

/// The item's `value`, whose shape depends on its `quantity`.
fn value(reader: &mut Reader<'_>, node: &Node) -> Result<PublishedValue> {
    let quantity = node.require("quantity")?;
    let value = node.require("value")?;

    match quantity.text()? {
        "r0" | "R0" => Ok(PublishedValue::R0(reader.number(value)?)),
        "equilibrium" => Ok(PublishedValue::Equilibrium(state(reader, value)?)),
        "step_probabilities" => {
            let chances = chances(reader, value)?;
            let dt = reader.number(node.require("dt")?)?;
            Ok(PublishedValue::StepChances { dt, chances })
        }
        other => {
            let message = msg!("error.unknown_quantity", name = excerpt(other, 40));
            Err(quantity.place.error(message, suggest(other, QUANTITIES)))
        }
    }
}

/// A map of `compartment: size`.
fn state(reader: &mut Reader<'_>, map: &Node) -> Result<Vec<CompartmentValue>> {
    let mut state = Vec::new();
    for entry in map.entries()? {
        let compartment = reader.scenario.model().find(&entry.key, &entry.place)?;
        let value = reader.number(&entry.node)?;
        state.push(CompartmentValue { compartment, value });
    }
    Ok(state)
}

/// A map of `flow: chance`.
fn chances(reader: &mut Reader<'_>, map: &Node) -> Result<Vec<FlowChance>> {
    let mut chances = Vec::new();
    for entry in map.entries()? {
        let flow = find_flow(reader.scenario.model(), entry)?;
        let chance = reader.number(&entry.node)?;
        chances.push(FlowChance { flow, chance });
    }
    Ok(chances)
}

/// The first flow that has the entry's key as its name.
fn find_flow(model: &Model, entry: &Entry) -> Result<usize> {
    let name = &entry.key;
    let found = model
        .flows
        .iter()
        .position(|flow| flow.name.as_ref() == Some(name));

    found.ok_or_else(|| {
        let message = msg!("error.unknown_flow", name = excerpt(name, 40));
        let known = model.flows.iter().filter_map(|flow| flow.name.as_deref());
        entry.place.error(message, suggest(name, known))
    })
}
