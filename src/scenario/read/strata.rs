//! Reading `strata`, and learning which names they divide.

use std::collections::HashSet;

use super::{size, tables::Tables};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::{Label, Message, excerpt, msg},
        yaml::{Entry, Node, Value},
    },
    expr::Name,
    model::{
        self, COMPARTMENT_LIMIT, FormulaReader, check_name, declaring_keys,
        strata::{Strata, Stratum},
    },
};

/// These would make a name such as `Y[1,2]` or an override unreadable.
const SIGNS_OF_NAMES: [char; 4] = ['[', ']', ',', '='];

/// The most strata of a scenario, and the most indices of each.
const MOST_STRATA: usize = 100;

/// Gives the reader the strata of a scenario and its model, with every family declared.
pub fn read(
    root: &Node,
    model: &Node,
    tables: &mut Tables,
    formulas: &mut FormulaReader,
) -> Result<()> {
    let mut strata = Strata::new(list(root, model, tables)?);

    for keys in model::declared_keys(model, &strata)? {
        strata.declare(&keys)?;
    }
    for section in ["parameters", "series"] {
        strata.declare(&declaring_keys(root.entries_of(section)?)?)?;
    }

    size::check(root, model, &strata, formulas.unit)?;
    formulas.strata = strata;
    Ok(())
}

/// The model's strata and then the scenario's. Where both have one, the scenario's levels win.
fn list(root: &Node, model: &Node, tables: &mut Tables) -> Result<Vec<Stratum>> {
    let entries = [model.entries_of("strata")?, root.entries_of("strata")?];
    let entries: Vec<&Entry> = entries.into_iter().flatten().collect();
    if let Some(last) = entries.get(2 * MOST_STRATA) {
        return Err(too_many(&last.node));
    }

    let mut list: Vec<Stratum> = Vec::new();
    for entry in &entries {
        if list.iter().all(|own| *own.name != entry.key) {
            let mut parts = entries.clone();
            parts.retain(|other| other.key == entry.key);
            list.push(stratum(&parts, &list, tables)?);
        }
    }
    Ok(list)
}

fn too_many(node: &Node) -> Error {
    let message = msg!("error.too_many_strata", limit = MOST_STRATA);
    node.place.error(message, msg!("hint.too_many_strata"))
}

/// One stratum, from its one or two entries.
fn stratum(parts: &[&Entry], earlier: &[Stratum], tables: &mut Tables) -> Result<Stratum> {
    let last = parts[parts.len() - 1];
    let name = check_name(&last.key, &last.place)?;
    for part in parts {
        part.node.only(&["levels", "indices", "label"])?;
    }
    let latest = |key: &str| parts.iter().rev().find_map(|part| part.node.get(key));

    let node = match latest("levels") {
        Some(node) => node,
        None => last.node.require("levels")?,
    };
    let levels = levels(node, tables)?;

    let mut indices: Vec<Name> = Vec::new();
    for item in parts.iter().flat_map(|part| part.node.items_of("indices")) {
        let index = check_name(item.text()?, &item.place)?;
        let is_taken = earlier.iter().any(|own| own.indices.contains(&index));
        if is_taken || levels.contains(&index) || matches!(&*index, "first" | "last") {
            let message = msg!("error.index_in_use", name = &index);
            return Err(item.place.error(message, msg!("hint.index_taken")));
        }
        if indices.len() == MOST_STRATA {
            return Err(too_many(item));
        }
        if !indices.contains(&index) {
            indices.push(index);
        }
    }
    if indices.is_empty() {
        indices.push(name.clone());
    }

    let label = latest("label").map(Node::label).transpose()?;
    let label = label.unwrap_or_else(|| Label::same(&name));
    Ok(Stratum::new(name, label, levels, indices))
}

/// A list of names, a number n for 1 to n, or a column of a file.
fn levels(node: &Node, tables: &mut Tables) -> Result<Vec<Name>> {
    let mut levels = Levels::default();
    match &node.value {
        Value::Map(_) => {
            node.only(&["file", "column"])?;
            let wanted = tables.open(node)?;
            let table = wanted.table()?;

            // A file with several rows for each level names it several times.
            for &row in &table.rows {
                let level = table.text(row, table.column);
                if !levels.seen.contains(level) {
                    let added = levels.add(level);
                    added.map_err(|(message, hint)| table.refuse_row(row, message, hint))?;
                }
            }
        }
        Value::List(items) => {
            for item in items {
                let added = levels.add(item.text()?);
                added.map_err(|(message, hint)| item.place.error(message, hint))?;
            }
        }
        Value::Empty | Value::Text(_) => {
            let count = node
                .text()?
                .parse()
                .ok()
                .filter(|count| *count <= COMPARTMENT_LIMIT);
            let numbers = 1..=count.unwrap_or(0);
            levels.names = numbers.map(|number| number.to_string().into()).collect();
        }
    }

    if !(1..=COMPARTMENT_LIMIT).contains(&levels.names.len()) {
        let message = msg!("error.level_count", limit = COMPARTMENT_LIMIT);
        return Err(node.place.error(message, msg!("hint.level_count")));
    }
    Ok(levels.names)
}

/// A stratum's levels while they are read.
#[derive(Default)]
struct Levels {
    names: Vec<Name>,
    seen: HashSet<Name>,
}

impl Levels {
    /// Fails with a message and a hint, for the caller to place.
    fn add(&mut self, level: &str) -> Result<(), (Message, Message)> {
        let is_unfit = |c: char| SIGNS_OF_NAMES.contains(&c) || c.is_control();
        if level.is_empty() || level.contains(is_unfit) {
            let message = msg!("error.bad_level", name = excerpt(level, 40));
            return Err((message, msg!("hint.bad_level")));
        }

        if !self.seen.insert(level.into()) {
            let message = msg!("error.repeated_name", name = excerpt(level, 40));
            return Err((message, msg!("hint.repeated")));
        }
        self.names.push(level.into());
        Ok(())
    }
}
