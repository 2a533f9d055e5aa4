//! Reading a strategy and its actions.

use super::reader::Reader;
use crate::{
    base::{
        diagnostic::Result,
        text::{Label, excerpt, msg},
        yaml::{Entry, Node, Value},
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

    for node in &parted_times(reader, list) {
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

/// The items of a list of times. In `[10,20, 30]` the spaces make the first comma look decimal,
/// but times that rise when they are parted are more likely meant so. Only halves, as in
/// `[1,5, 30]`, are left joined.
fn parted_times(reader: &mut Reader<'_>, list: &Node) -> Vec<Node> {
    let items = list.items();
    let is_joined = |text: &&str| {
        let is_bare = text
            .chars()
            .all(|c| c.is_ascii_digit() || ",.-".contains(c));
        is_bare && text.contains(',')
    };
    let joined = |item: &Node| item.text().ok().filter(is_joined).map(str::to_owned);
    let texts: Vec<String> = items.iter().filter_map(joined).collect();
    if items.len() < 2 || texts.is_empty() {
        return items.to_vec();
    }

    let mut parted = Vec::new();
    for item in items {
        match joined(item) {
            Some(text) => parted.extend(text.split(',').map(|piece| Node {
                place: item.place.clone(),
                value: Value::Text(piece.to_owned()),
            })),
            None => parted.push(item.clone()),
        }
    }

    let times: Result<Vec<f64>> = parted.iter().map(|node| reader.moment(node)).collect();
    if !times.is_ok_and(|times| times.is_sorted_by(|a, b| a < b)) {
        return items.to_vec();
    }

    // No decimal ends in a zero, or has a second mark.
    let is_decimal =
        |text: &String| !text.ends_with('0') && text.replacen(',', ".", 1).parse::<f64>().is_ok();
    if !texts.iter().all(is_decimal) {
        return parted;
    }

    let are_halves = texts.iter().all(|text| text.ends_with(",5"));
    let chosen = if are_halves { items.to_vec() } else { parted };
    let doubt = msg!(
        "warning.list_two_ways",
        text = &texts[0],
        count = chosen.len()
    );
    reader.formulas.warnings.push(list.place.warning(doubt));
    chosen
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
