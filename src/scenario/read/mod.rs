//! From YAML to a [`Scenario`].
//!
//! Reading goes in phases: the time, the strata, the model, the values, their names, and the
//! optional parts. Most phases gather their errors, so that a user sees them together. A phase with errors ends
//! the reading, since those of the next would mostly follow from them.

mod anchor;
mod control;
mod dimensions;
mod fit;
mod given;
mod names;
mod optional;
mod parameters;
mod published;
mod pulses;
mod reader;
mod scope;
mod series;
mod size;
mod strata;
mod strategies;
mod tables;
mod time;
mod warnings;

use std::sync::{Arc, OnceLock};

use anchor::Anchor;
use parameters::Declared;
use tables::Tables;

use super::{Override, Scenario, library};
use crate::{
    base::{
        diagnostic::{Error, Location, Result},
        files::Origin,
        text::{Label, msg},
        yaml::{self, Node, Source},
    },
    model::{self, FormulaReader},
};

/// The newest format of scenarios that this program knows.
const FORMAT: u32 = 1;

/// How the names of SBML files end. One of those is easily given in place of a scenario.
const SBML_EXTENSIONS: [&str; 2] = ["xml", "sbml"];

/// The keys that a scenario may have.
const KEYS: [&str; 15] = [
    "format",
    "title",
    "notes",
    "model",
    "strata",
    "series",
    "time",
    "parameters",
    "initial",
    "strategies",
    "currency",
    "control",
    "data",
    "fit",
    "published",
];

impl Scenario {
    /// Reads and checks a scenario, with the overrides in place of the file's own values.
    pub fn load(origin: &Origin, overrides: &[Override]) -> Result<Self> {
        if origin.has_extension(&SBML_EXTENSIONS) {
            let hint = msg!("sbml.hint.import_first", file = origin.to_string());
            return Err(Error::input(
                Location::file(origin),
                msg!("sbml.error.as_scenario"),
                hint,
            ));
        }
        from_source(Source::read(origin)?, overrides)
    }
}

/// Reads and checks a scenario's text.
pub fn from_source(source: Arc<Source>, overrides: &[Override]) -> Result<Scenario> {
    let mut root = yaml::parse(&source)?;
    check_keys(&root)?;
    let anchor = anchor::cast(&mut root, &source.origin, overrides)?;

    // The unit of time comes first, since every duration is converted to it.
    let mut formulas = FormulaReader::new(time::unit(root.require("time")?)?);

    // The optional parts are checked against the rest, and so are added to it.
    let mut scenario = essentials(source, &root, overrides, anchor, &mut formulas)?;
    optional::read(&root, &mut scenario, &mut formulas)?;

    // A scenario that loads can also start.
    let mut rates = scenario.system.evaluator();
    scenario.initial_state(&mut rates)?;
    scenario.check_series(&rates, scenario.clock.end)?;

    let mut doubts = warnings::about_parameters(&scenario);
    doubts.extend(dimensions::durations_as_rates(&scenario));

    // A number that the parser has doubted needs no second warning.
    for doubt in warnings::about_numbers_of_people(&scenario) {
        if formulas
            .warnings
            .iter()
            .all(|own| own.location != doubt.location)
        {
            doubts.push(doubt);
        }
    }
    scenario.warnings = formulas.warnings;
    scenario.warnings.extend(doubts);
    Ok(scenario)
}

/// Checks that the file is a scenario, in a format that this program knows.
fn check_keys(root: &Node) -> Result<()> {
    root.check_format(FORMAT)?;

    // A model's file is easily given in place of a scenario's.
    let has = |key| root.get(key).is_some();
    if !has("model") && (has("flows") || has("equations")) {
        let message = msg!("error.model_as_scenario");
        return Err(root.place.error(message, msg!("hint.model_as_scenario")));
    }

    root.only(&KEYS)?;
    root.require("model")?;
    Ok(())
}

/// The scenario without its optional parts: what a plain run needs.
fn essentials(
    source: Arc<Source>,
    root: &Node,
    overrides: &[Override],
    anchor: Anchor,
    formulas: &mut FormulaReader,
) -> Result<Scenario> {
    let clock = time::clock(root.require("time")?, overrides, &anchor, formulas)?;

    let model_node = root.require("model")?;
    let model_source = model_file(model_node, &source.origin)?;
    let own_file = model_source.as_ref().map(yaml::parse).transpose()?;
    let model_node = own_file.as_ref().unwrap_or(model_node);

    let mut tables = Tables::default();
    strata::read(root, model_node, &mut tables, formulas)?;
    let declared = Declared::read(root, overrides, &mut tables, formulas)?;

    let mut model = model::read(model_node, formulas)?;
    model.series = series::read(root, &clock, &mut tables, formulas)?;

    let values = declared.into_values(root, &model, &mut tables, formulas)?;
    names::check(root, &model, &values)?;
    let system = values.compile(model)?;

    let title = root.optional("title", Node::label)?;
    let notes = root
        .items_of("notes")
        .iter()
        .map(Node::label)
        .collect::<Result<_>>()?;

    Ok(Scenario {
        title: title.unwrap_or_else(|| Label::same(&source.origin.stem())),
        notes,
        source,
        model_source,
        overrides: overrides.to_vec(),
        clock,
        tables: tables.into_files(),
        positions: values
            .definitions()
            .map(|own| own.name.clone())
            .zip(0..)
            .collect(),
        changed: values
            .changes
            .sorted()
            .into_iter()
            .map(|(name, _)| name.clone())
            .collect(),
        parameters: values.parameters,
        initial: values.initial,
        system,
        held: OnceLock::new(),
        strategies: Vec::new(),
        currency: root.optional("currency", Node::label)?,
        chosen: None,
        control: None,
        data: anchor.data,
        fit: None,
        published: Vec::new(),
        warnings: Vec::new(),
    })
}

/// The file that `model` names, or `None` if the model is written out there.
fn model_file(model: &Node, scenario: &Origin) -> Result<Option<Arc<Source>>> {
    if model.is_map() {
        return Ok(None);
    }

    let origin = library::find_model(model, scenario)?;
    Source::read(&origin).map(Some)
}
