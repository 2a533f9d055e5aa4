//! Reading a map of `name: expression`, whose names may have indices.

use crate::{
    base::{
        diagnostic::{Errors, Result},
        yaml::Entry,
    },
    model::{
        Definition, Formula, FormulaReader,
        strata::{IndexedFormula, Key, Keyed},
    },
};

/// The formulas of a map.
#[derive(Default)]
pub struct Formulas {
    /// One for each level.
    pub flat: Vec<Definition>,
    pub indexed: Vec<IndexedFormula>,
}

/// Reads the entries, of which `keys` are the parsed keys. Each entry's first error is reported.
pub fn read(entries: &[Entry], keys: &[Key], reader: &mut FormulaReader) -> Result<Formulas> {
    let mut errors = Errors::default();
    let written: Vec<Formula> = entries
        .iter()
        .filter_map(|entry| errors.attempt(|| reader.parse(&entry.node)))
        .collect();
    let keyed: Vec<Keyed<'_>> = keys
        .iter()
        .filter_map(|key| errors.attempt(|| reader.strata.keyed(key)))
        .collect();
    errors.check()?;

    let mut flat = Vec::new();
    let mut has_failed = vec![false; entries.len()];
    for member in reader.strata.members(&keyed)? {
        if has_failed[member.entry] {
            continue;
        }
        match errors.attempt(|| reader.expand(&written[member.entry], &member.binding)) {
            Some(formula) => flat.push(Definition {
                name: member.name,
                formula,
            }),
            None => has_failed[member.entry] = true,
        }
    }
    errors.check()?;

    let indexed = keys
        .iter()
        .zip(written)
        .map(|(key, formula)| IndexedFormula {
            name: key.name.clone(),
            expr: formula.expr,
        });
    Ok(Formulas {
        flat,
        indexed: indexed.collect(),
    })
}
