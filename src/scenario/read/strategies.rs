//! Reading a strategy and its actions.

use std::collections::HashSet;

use super::{pulses, reader::Reader};
use crate::{
    base::{
        diagnostic::Result,
        text::Label,
        yaml::{Entry, Node},
    },
    model::strata::{Binding, Key},
    scenario::{Action, Change, Effect, Strategy},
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
        actions: Vec::new(),
    };

    // An action's keys tell which of the two kinds it is.
    for action in node.require("actions")?.items() {
        action.only(&[
            "from", "until", "scale", "set", "at", "every", "move", "add",
        ])?;
        if pulses::KEYS.iter().any(|key| action.get(key).is_some()) {
            pulses::read(reader, action, &mut strategy)?;
        } else {
            add_changes(reader, action, &mut strategy)?;
        }
    }
    Ok(strategy)
}

/// An action with `set` or `scale`, which makes a change for each parameter that it names.
fn add_changes(reader: &mut Reader<'_>, action: &Node, strategy: &mut Strategy) -> Result<()> {
    let (from, until) = reader.period(action)?;

    // An action must do something.
    if action.get("set").is_none() {
        action.require("scale")?;
    }

    for (key, effect) in [("set", Effect::Set), ("scale", Effect::Scale)] {
        let entries = action.entries_of(key)?;
        for (entry, parameters) in entries.iter().zip(parameters_of(reader, entries, effect)?) {
            let written = reader.formulas.parse(&entry.node)?;
            let first = strategy.changes.len();

            for (parameter, binding) in parameters {
                strategy.changes.push(Change {
                    from,
                    until,
                    parameter,
                    effect,
                    amount: reader.amount_at(&written, &binding)?,
                });
            }

            if strategy.changes.len() > first {
                let name = Key::parse(&entry.key, &entry.place)?.name;
                strategy.actions.push(Action::Change {
                    name: reader.scenario.model().strata.spelled_out(name),
                    amount: written,
                    changes: first..strategy.changes.len(),
                });
            }
        }
    }
    Ok(())
}

/// The parameters that each entry of a `set` or a `scale` changes. As among the parameters
/// themselves, an entry for one level wins over one for all.
fn parameters_of(
    reader: &Reader<'_>,
    entries: &[Entry],
    effect: Effect,
) -> Result<Vec<Vec<(usize, Binding)>>> {
    let scenario = reader.scenario;
    let strata = &scenario.model().strata;

    let mut lists = Vec::new();
    for entry in entries {
        let parameters = scenario.find_parameters(&entry.key, &entry.place)?;

        // A pair that a coupling file leaves out has no term that could be given a value.
        let name = strata.spelled_out(Key::parse(&entry.key, &entry.place)?.name);
        let lacks_some = (parameters.len() as f64) < strata.combinations([&name]);
        if effect == Effect::Set && lacks_some && strata.has_gaps(&name.stem) {
            return Err(scenario.missing_member(&name.to_string(), &entry.place));
        }
        lists.push(parameters);
    }

    let mut order: Vec<usize> = (0..lists.len()).collect();
    order.sort_by_key(|&entry| lists[entry].len());
    let mut taken = HashSet::new();
    for entry in order {
        lists[entry].retain(|(parameter, _)| taken.insert(*parameter));
    }
    Ok(lists)
}
