//! Reading a strategy and its actions.

use super::reader::Reader;
use crate::{
    base::{
        diagnostic::Result,
        text::{Label, excerpt, msg},
        yaml::{Entry, Node},
    },
    scenario::{Change, Effect, Pulse, Strategy},
};

/// One entry of `strategies`.
pub fn read(reader: &mut Reader<'_>, entry: &Entry) -> Result<Strategy> {
    let node = &entry.node;
    node.only(&["label", "cost", "actions"])?;

    let label = node.optional("label", Node::label)?;
    let mut strategy = Strategy {
        name: entry.key.clone(),
        label: label.unwrap_or_else(|| Label::same(&entry.key)),
        cost: node.optional("cost", |cost| reader.amount(cost))?,
        changes: Vec::new(),
        pulses: Vec::new(),
    };

    // An action's keys tell which of the two kinds it is.
    for action in node.require("actions")?.items() {
        action.only(&["from", "until", "scale", "set", "at", "move"])?;
        if action.get("at").is_some() || action.get("move").is_some() {
            strategy.pulses.push(pulse(reader, action)?);
        } else {
            strategy.changes.extend(changes(reader, action)?);
        }
    }
    Ok(strategy)
}

/// An action with `at` and `move`.
fn pulse(reader: &mut Reader<'_>, action: &Node) -> Result<Pulse> {
    action.only(&["at", "move"])?;
    let times = pulse_times(reader, action.require("at")?)?;

    let movement = action.require("move")?;
    movement.only(&["from", "to", "fraction"])?;

    let model = reader.scenario.model();
    let from = model.read_compartment(movement.require("from")?)?;
    let to = movement.optional("to", |to| model.read_compartment(to))?;
    let fraction = reader.share(movement.require("fraction")?)?;
    Ok(Pulse {
        times,
        from,
        to,
        fraction,
    })
}

/// One time or a list of them. None may be before the start, or be listed twice.
fn pulse_times(reader: &mut Reader<'_>, list: &Node) -> Result<Vec<f64>> {
    let mut times = Vec::new();

    for node in list.items() {
        let time = reader.moment(node)?;
        if time < 0.0 {
            return Err(node
                .place
                .error(msg!("error.before_start"), msg!("hint.before_start")));
        }
        if times.contains(&time) {
            let message = msg!("error.repeated_name", name = excerpt(node.text()?, 40));
            return Err(node.place.error(message, msg!("hint.repeated")));
        }
        times.push(time);
    }
    Ok(times)
}

/// An action with `set` or `scale`, which makes a change for each parameter that it names.
fn changes(reader: &mut Reader<'_>, action: &Node) -> Result<Vec<Change>> {
    // A period without ends is the whole run.
    let from = action
        .optional("from", |time| reader.moment(time))?
        .unwrap_or(0.0);
    let until = action
        .optional("until", |time| reader.moment(time))?
        .unwrap_or(f64::INFINITY);
    if until <= from {
        return Err(action
            .place
            .error(msg!("error.empty_period"), msg!("hint.empty_period")));
    }

    // An action must do something.
    if action.get("set").is_none() {
        action.require("scale")?;
    }

    let mut changes = Vec::new();
    for (key, effect) in [("set", Effect::Set), ("scale", Effect::Scale)] {
        for entry in action.entries_of(key)? {
            let parameter = reader.parameter(entry)?;
            let amount = reader.amount(&entry.node)?;
            changes.push(Change {
                from,
                until,
                parameter,
                effect,
                amount,
            });
        }
    }
    Ok(changes)
}
