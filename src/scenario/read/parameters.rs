//! Reading a scenario's parameters and initial values.

use std::{collections::HashSet, sync::Arc};

use super::{
    given::{Changes, Given, Source},
    tables::Tables,
};
use crate::{
    base::{
        bounds::Bounds,
        diagnostic::{Errors, Result},
        text::{Label, msg},
        yaml::{Entry, Node},
    },
    expr::{Expr, stem_of},
    model::{
        Definition, Formula, FormulaReader, Model, System, declaring_keys,
        strata::{Binding, Key, Keyed, Level, Member},
    },
    scenario::{AsWritten, Override, Parameter},
};

/// The keys of a parameter that is a map.
const KEYS: [&str; 8] = [
    "value",
    "range",
    "label",
    "unit",
    "source",
    "illustrative",
    "file",
    "column",
];

/// The values that a scenario gives to its model, with the overrides in place.
pub struct Values {
    pub parameters: Vec<Parameter>,
    /// Each compartment's initial value, in the model's order.
    pub initial: Vec<Definition>,
    pub changes: Changes,
}

impl Values {
    /// The parameters' names and formulas.
    pub fn definitions(&self) -> impl Iterator<Item = &Definition> {
        self.parameters
            .iter()
            .map(|parameter| &parameter.definition)
    }

    /// Compiles the model with these values.
    pub fn compile(&self, model: Model) -> Result<System> {
        let parameters: Vec<&Definition> = self.definitions().collect();
        System::compile(model, &parameters, &self.initial)
    }
}

/// The parameters before their formulas are expanded. The model is read between the two steps,
/// since it must know which pairs a coupling file leaves out.
pub struct Declared<'a> {
    entries: &'a [Entry],
    keys: Vec<Key>,
    given: Given<'a>,
    changes: Changes,
}

impl<'a> Declared<'a> {
    /// Reads `parameters` and the overrides, and tells the reader's strata which members are 0.
    pub fn read(
        root: &'a Node,
        overrides: &[Override],
        tables: &mut Tables,
        formulas: &mut FormulaReader,
    ) -> Result<Self> {
        let entries = root.entries_of("parameters")?;
        let keys = declaring_keys(entries)?;
        let changes = Changes::read(overrides, &keys, formulas)?;

        let mut errors = Errors::default();
        let mut keyed = Vec::new();
        let mut values = Vec::new();
        for (entry, key) in entries.iter().zip(&keys) {
            errors.attempt(|| {
                values.push(value_of(&entry.node)?);
                keyed.push(Keyed {
                    key,
                    pattern: formulas.strata.pattern_or_all(&key.name, &key.place)?,
                    listed: None,
                });
                Ok(())
            });
        }
        errors.check()?;

        let mut given = Given::read(&mut keyed, &values, &changes, tables, formulas)?;
        for (entry, own) in keyed
            .iter()
            .enumerate()
            .filter(|(_, own)| own.listed.is_some())
        {
            let stem = &own.pattern.stem;
            let listed = fill_gaps(stem, entry, &mut given.members, &changes);
            formulas.strata.restrict(stem, listed);
        }

        Ok(Self {
            entries,
            keys,
            given,
            changes,
        })
    }

    /// Expands the parameters, and reads `initial`. The names in their formulas are not checked yet.
    pub fn into_values(
        self,
        root: &Node,
        model: &Model,
        tables: &mut Tables,
        formulas: &mut FormulaReader,
    ) -> Result<Values> {
        let mut errors = Errors::default();
        let parameters = errors.attempt(|| self.parameters(model, formulas));
        let initial = errors.attempt(|| initial(root, model, &self.changes, tables, formulas));
        errors.check()?;

        Ok(Values {
            parameters: parameters.unwrap_or_default(),
            initial: initial.unwrap_or_default(),
            changes: self.changes,
        })
    }

    fn parameters(&self, model: &Model, formulas: &mut FormulaReader) -> Result<Vec<Parameter>> {
        let mut errors = Errors::default();
        let values = errors.attempt(|| self.given.formulas(&self.changes, formulas));
        let described: Vec<Description> = (0..self.entries.len())
            .filter_map(|entry| errors.attempt(|| self.describe(entry, model, formulas)))
            .collect();
        errors.check()?;

        let members = self.given.members.iter().zip(values.unwrap_or_default());
        let parameters = members.map(|(member, formula)| {
            let own = &described[member.entry];
            let name = member.name.clone();

            let label = own.label.as_ref().map(|label| {
                let levels = if own.is_label_of_level {
                    &[][..]
                } else {
                    &member.levels
                };
                model.strata.member_label(label, stem_of(&name), levels)
            });
            Parameter {
                overridden: self.changes.of(&name).is_some(),
                definition: Definition { name, formula },
                range: own.range,
                label,
                unit: own.unit.clone(),
                source: own.source.clone(),
                illustrative: own.illustrative,
                as_written: own.as_written.clone(),
            }
        });
        Ok(parameters.collect())
    }

    /// An entry for some levels has the label and the unit of that for all, unless it has its own.
    /// The model's stand in for any that the scenario leaves out.
    fn describe(
        &self,
        entry: usize,
        model: &Model,
        formulas: &mut FormulaReader,
    ) -> Result<Description> {
        let node = &self.entries[entry].node;
        let name = &self.keys[entry].name;
        let is_member = !model.strata.of_family(&name.stem).is_empty();

        let is_general = |key: &Key| {
            let mut subscripts = key.name.subscripts.iter();
            key.name.stem == name.stem && subscripts.all(|own| model.strata.of_index(own).is_some())
        };
        let general = is_member
            .then(|| self.keys.iter().position(is_general))
            .flatten();
        let inherited = |key: &str| {
            let general = general.and_then(|at| self.entries[at].node.get(key));
            node.get(key).or(general).map(Node::label).transpose()
        };

        let symbol = model.symbols.get(&*name.stem).cloned().unwrap_or_default();
        let label = inherited("label")?.or(symbol.label);
        let is_one_level = name
            .subscripts
            .iter()
            .all(|own| model.strata.of_index(own).is_none());

        let (formula, file) = match &self.given.sources[entry] {
            Source::Formula(formula) => (Some(formula.expr.clone()), None),
            Source::List(_) => (None, None),
            Source::Column(column) => (None, Some(column.file.to_owned())),
        };
        let as_written = is_member.then(|| AsWritten {
            name: name.clone(),
            label: label.clone(),
            formula,
            file,
        });

        Ok(Description {
            range: node.optional("range", |range| bounds(range, formulas))?,
            is_label_of_level: node.get("label").is_some()
                && is_one_level
                && general != Some(entry),
            label,
            unit: inherited("unit")?.or(symbol.unit),
            source: node.optional("source", Node::label)?,
            illustrative: node
                .optional("illustrative", Node::boolean)?
                .unwrap_or(false),
            as_written: as_written.map(Arc::new),
        })
    }
}

/// What an entry of `parameters` says besides the value.
struct Description {
    range: Option<Bounds>,
    label: Option<Label>,
    /// Whether the label was written for one level, and so needs no level added.
    is_label_of_level: bool,
    unit: Option<Label>,
    source: Option<Label>,
    illustrative: bool,
    as_written: Option<Arc<AsWritten>>,
}

/// A parameter's value: the entry itself, or the `value` of a map with more about it.
fn value_of(node: &Node) -> Result<&Node> {
    if !node.is_map() {
        return Ok(node);
    }

    if node.get("value").is_none() && node.get("file").is_some() {
        node.only(&KEYS)?;
        return Ok(node);
    }
    node.only(&KEYS[..6])?;

    let value = node.require("value")?;
    if value.get("file").is_some() {
        value.only(&["file", "column"])?;
    }
    Ok(value)
}

/// Adds the members of a family that its file leaves out and an override sets. Gives the levels
/// of all its members.
fn fill_gaps(
    stem: &str,
    entry: usize,
    members: &mut Vec<Member>,
    changes: &Changes,
) -> HashSet<Vec<Level>> {
    let own = members
        .iter()
        .filter(|member| stem_of(&member.name) == stem);
    let mut listed: HashSet<Vec<Level>> = own.map(|member| member.levels.clone()).collect();

    for (name, change) in changes.sorted() {
        if stem_of(name) == stem && listed.insert(change.levels.clone()) {
            members.push(Member {
                name: name.clone(),
                levels: change.levels.clone(),
                entry,
                binding: Binding::default(),
            });
        }
    }
    listed
}

/// `[low, high]`.
pub fn bounds(node: &Node, formulas: &mut FormulaReader) -> Result<Bounds> {
    if let [lower, upper] = node.items() {
        let lower = formulas.number(lower)?;
        let upper = formulas.number(upper)?;
        if lower <= upper {
            return Ok(Bounds::new(lower, upper));
        }
    }
    Err(node.place.error(msg!("error.bounds"), msg!("hint.bounds")))
}

/// Each compartment's initial value: its override, or else the file's, or else 0.
fn initial(
    root: &Node,
    model: &Model,
    changes: &Changes,
    tables: &mut Tables,
    formulas: &mut FormulaReader,
) -> Result<Vec<Definition>> {
    let place = &root.get("initial").unwrap_or(root).place;
    let mut initial = Vec::new();
    for name in &model.names {
        let formula = match changes.of(name) {
            Some(change) => formulas.expand(&change.formula, &change.binding)?,
            None => Formula {
                expr: Expr::ZERO,
                place: place.clone(),
            },
        };
        initial.push(Definition {
            name: name.clone(),
            formula,
        });
    }

    let entries = root.entries_of("initial")?;
    let keys = entries
        .iter()
        .map(|entry| model.key_of_compartment(&entry.key, &entry.place));
    let keys: Vec<Key> = keys.collect::<Result<_>>()?;
    let keyed = keys.iter().map(|key| model.strata.keyed(key));
    let mut keyed: Vec<Keyed<'_>> = keyed.collect::<Result<_>>()?;

    let values: Vec<&Node> = entries.iter().map(|entry| &entry.node).collect();
    for value in values.iter().filter(|value| value.get("file").is_some()) {
        value.only(&["file", "column"])?;
    }

    let given = Given::read(&mut keyed, &values, changes, tables, formulas)?;
    for (member, formula) in given.members.iter().zip(given.formulas(changes, formulas)?) {
        let compartment = model.find(&member.name, &keys[member.entry].place)?;
        initial[compartment].formula = formula;
    }
    Ok(initial)
}
