//! Reading what to fit, and the results of a fit that was saved.

use std::{collections::HashSet, sync::OnceLock};

use super::reader::Reader;
use crate::{
    base::{
        bounds::Estimate,
        diagnostic::{Error, Result},
        text::msg,
        yaml::{Entry, Node},
    },
    scenario::{FitPlan, SavedDraws, SavedEstimate, SavedNoise},
};

/// A scenario's `fit`.
pub fn read(reader: &mut Reader<'_>, node: &Node) -> Result<FitPlan> {
    let mut keys = vec!["parameters", "reporting"];
    keys.extend(FitPlan::RESULT_KEYS);
    node.only(&keys)?;

    // What a saved fit wrote.
    let saved_draws = draws(reader, node.entries_of("draws")?)?;
    let saved_estimates = estimates(reader, node.entries_of("estimates")?)?;
    let saved_noise = node.optional("noise", |own| noise(reader, own))?;
    let log_likelihood = node.optional("log_likelihood", |value| reader.number(value))?;
    let notes = node
        .items_of("notes")
        .iter()
        .map(Node::label)
        .collect::<Result<_>>()?;

    // What the user asks for.
    let parameters = parameters(reader, node.items_of("parameters"))?;
    let reporting = node.optional("reporting", |share| reader.share(share))?;

    Ok(FitPlan {
        parameters,
        reporting,
        saved_draws,
        saved_estimates,
        saved_noise,
        log_likelihood,
        notes,
        holds: OnceLock::new(),
        place: node.place.clone(),
    })
}

/// The parameters to estimate, each named once.
fn parameters(reader: &Reader<'_>, names: &[Node]) -> Result<Vec<usize>> {
    let mut parameters = Vec::new();
    let mut seen = HashSet::new();

    for node in names {
        for (parameter, _) in reader.scenario.find_parameters(node.text()?, &node.place)? {
            if !seen.insert(parameter) {
                let name = reader.scenario.parameters[parameter].name();
                let message = msg!("error.repeated_name", name = name);
                return Err(node.place.error(message, msg!("hint.repeated")));
            }
            parameters.push(parameter);
        }
    }
    Ok(parameters)
}

/// A list of values for each parameter. All must be as long as the first, and none empty.
fn draws(reader: &mut Reader<'_>, entries: &[Entry]) -> Result<Vec<SavedDraws>> {
    let mut draws: Vec<SavedDraws> = Vec::new();

    for entry in entries {
        let values = numbers(reader, &entry.node)?;
        let length = match draws.first() {
            Some(first) => first.values.len(),
            None => values.len().max(1),
        };
        if values.len() != length {
            return Err(wrong_length(entry, "draws", length));
        }

        let parameter = reader.parameter(entry)?;
        draws.push(SavedDraws { parameter, values });
    }
    Ok(draws)
}

/// `[lower, value, upper]` for each parameter.
fn estimates(reader: &mut Reader<'_>, entries: &[Entry]) -> Result<Vec<SavedEstimate>> {
    let mut estimates = Vec::new();

    for entry in entries {
        let [lower, value, upper] = numbers(reader, &entry.node)?[..] else {
            return Err(wrong_length(entry, "estimates", 3));
        };

        let parameter = reader.parameter(entry)?;
        let estimate = Estimate {
            value,
            lower,
            upper,
        };
        estimates.push(SavedEstimate {
            parameter,
            estimate,
        });
    }
    Ok(estimates)
}

fn noise(reader: &mut Reader<'_>, node: &Node) -> Result<SavedNoise> {
    node.only(&["shock", "persistence", "scatter"])?;
    Ok(SavedNoise {
        shock: numbers(reader, node.require("shock")?)?,
        persistence: numbers(reader, node.require("persistence")?)?,
        scatter: numbers(reader, node.require("scatter")?)?,
    })
}

fn numbers(reader: &mut Reader<'_>, list: &Node) -> Result<Vec<f64>> {
    list.items()
        .iter()
        .map(|item| reader.number(item))
        .collect()
}

/// The error for a list under `key` that does not have `count` values.
fn wrong_length(entry: &Entry, key: &str, count: usize) -> Error {
    let message = msg!("error.uneven_draws", count = count);
    entry
        .place
        .error(message, msg!("hint.uneven_draws", key = key))
}
