//! From YAML to a [`Scenario`].

use std::{collections::HashSet, sync::Arc};

use super::{Clock, Override, Parameter, Scenario, clock, library, plans};
use crate::{
    base::{
        diagnostic::{Errors, Result, nearest, suggest},
        text::{Label, excerpt, msg},
        yaml::{self, Entry, Node, Place, Source, Value},
    },
    expr::Expr,
    model::{self, Definition, Formula, FormulaReader, Model, System, check_name},
};

const FORMAT: u32 = 1;
const KEYS: [&str; 12] = [
    "format",
    "title",
    "notes",
    "model",
    "time",
    "parameters",
    "initial",
    "strategies",
    "control",
    "data",
    "fit",
    "published",
];
pub(super) const TIME_OVERRIDES: [&str; 2] = ["time.end", "time.step"];

impl Override {
    fn node(&self) -> Node {
        Node {
            place: Place::Flag(format!("--set {}", excerpt(&self.to_string(), 60))),
            value: Value::Text(self.value.clone()),
        }
    }
}

fn overridden(overrides: &[Override], name: &str) -> Option<Node> {
    overrides
        .iter()
        .rfind(|change| change.name == name)
        .map(Override::node)
}

pub fn scenario(source: Arc<Source>, overrides: &[Override]) -> Result<Scenario> {
    let root = yaml::parse(&source)?;
    root.check_format(FORMAT)?;
    if root.get("model").is_none() && root.get("flows").or(root.get("equations")).is_some() {
        return Err(root.place.error(
            msg!("error.model_as_scenario"),
            msg!("hint.model_as_scenario"),
        ));
    }
    root.only(&KEYS)?;
    let (model_node, time) = (root.require("model")?, root.require("time")?);
    let mut formulas = FormulaReader {
        unit: clock::read_unit(time)?,
        warnings: Vec::new(),
    };
    let [end, step] = TIME_OVERRIDES.map(|name| overridden(overrides, name));
    let clock = Clock::read(
        time,
        end.as_ref().map_or_else(|| time.require("end"), Ok)?,
        step.as_ref().or(time.get("step")),
        &mut formulas,
    )?;

    let model_source = (!model_node.is_map())
        .then(|| Source::read(&library::find_model(model_node, &source.origin)?))
        .transpose()?;
    let model = match &model_source {
        Some(source) => model::read(&yaml::parse(source)?, &mut formulas)?,
        None => model::read(model_node, &mut formulas)?,
    };

    let mut errors = Errors::default();
    let entries = root.entries_of("parameters")?;
    let parameters: Vec<Parameter> = entries
        .iter()
        .filter_map(|entry| errors.attempt(|| parameter(entry, &model, overrides, &mut formulas)))
        .collect();
    let initial = errors
        .attempt(|| initial(&root, &model, overrides, &mut formulas))
        .unwrap_or_default();
    errors.check()?;
    check_names(&root, &model, &parameters, &initial, overrides)?;
    let system = System::compile(
        model,
        &parameters
            .iter()
            .map(|parameter| &parameter.definition)
            .collect::<Vec<_>>(),
        &initial,
    )?;

    let mut scenario = Scenario {
        title: root
            .optional("title", Node::label)?
            .unwrap_or_else(|| Label::same(&source.origin.stem())),
        notes: root
            .items_of("notes")
            .iter()
            .map(Node::label)
            .collect::<Result<_>>()?,
        source,
        model_source,
        overrides: overrides.to_vec(),
        clock,
        parameters,
        initial,
        system,
        strategies: Vec::new(),
        chosen: None,
        control: None,
        data: None,
        fit: None,
        published: Vec::new(),
        warnings: Vec::new(),
    };
    plans::read(&root, &mut scenario, &mut formulas)?;
    scenario.initial_state(&mut scenario.system.evaluator())?;
    scenario.warnings = formulas.warnings;
    warn_about_parameters(&mut scenario);
    Ok(scenario)
}

fn parameter(
    entry: &Entry,
    model: &Model,
    overrides: &[Override],
    formulas: &mut FormulaReader,
) -> Result<Parameter> {
    let (name, node) = (check_name(&entry.key, &entry.place)?, &entry.node);
    if node.is_map() {
        node.only(&["value", "range", "label", "unit", "source", "illustrative"])?;
    }
    let change = overridden(overrides, &name);
    let written = if node.is_map() {
        node.require("value")?
    } else {
        node
    };
    let symbol = model.symbols.get(&*name).cloned().unwrap_or_default();
    Ok(Parameter {
        definition: Definition {
            name,
            formula: formulas.read(change.as_ref().unwrap_or(written))?,
        },
        range: node
            .optional("range", |range| plans::bounds(range, formulas))?
            .map(crate::base::bounds::Bounds::from_array),
        label: node.optional("label", Node::label)?.or(symbol.label),
        unit: node.optional("unit", Node::label)?.or(symbol.unit),
        source: node.optional("source", Node::label)?,
        illustrative: node
            .optional("illustrative", Node::boolean)?
            .unwrap_or(false),
        overridden: change.is_some(),
    })
}

fn initial(
    root: &Node,
    model: &Model,
    overrides: &[Override],
    formulas: &mut FormulaReader,
) -> Result<Vec<Definition>> {
    let zero = Formula {
        expr: Expr::ZERO,
        place: root.get("initial").unwrap_or(root).place.clone(),
    };
    let mut initial: Vec<Definition> = model
        .names
        .iter()
        .map(|name| Definition {
            name: name.clone(),
            formula: zero.clone(),
        })
        .collect();
    for entry in root.entries_of("initial")? {
        initial[model.find(&entry.key, &entry.place)?].formula = formulas.read(&entry.node)?;
    }
    for definition in &mut initial {
        if let Some(node) = overridden(overrides, &definition.name) {
            definition.formula = formulas.read(&node)?;
        }
    }
    Ok(initial)
}

/// The names that an expression may use.
pub(super) struct Scope<'a> {
    ordered: Vec<&'a str>,
    known: HashSet<&'a str>,
}

impl<'a> Scope<'a> {
    pub fn new(names: impl IntoIterator<Item = &'a str>) -> Self {
        let ordered: Vec<&str> = names.into_iter().collect();
        Self {
            known: ordered.iter().copied().collect(),
            ordered,
        }
    }

    pub fn check(&self, formula: &Formula) -> Result<()> {
        let Some(name) = formula
            .expr
            .names()
            .into_iter()
            .find(|name| !self.known.contains(&***name))
        else {
            return Ok(());
        };
        let hint = match nearest(name, self.ordered.iter().copied()) {
            Some(right) => suggest(name, [right]),
            None => msg!("hint.add_parameter", name = excerpt(name, 40)),
        };
        Err(formula
            .place
            .error(msg!("error.unknown_name", name = excerpt(name, 40)), hint))
    }
}

fn check_names(
    root: &Node,
    model: &Model,
    parameters: &[Parameter],
    initial: &[Definition],
    overrides: &[Override],
) -> Result<()> {
    let parameter_names = || parameters.iter().map(|parameter| &**parameter.name());
    let settable = || parameter_names().chain(model.names.iter().map(|name| &**name));
    let mut errors = Errors::default();
    let mut taken: HashSet<&str> = model.names.iter().map(|name| &**name).collect();
    for Definition { name, formula } in model
        .definitions
        .iter()
        .chain(parameters.iter().map(|parameter| &parameter.definition))
    {
        if !taken.insert(name) {
            errors.attempt(|| {
                Err::<(), _>(formula.place.error(
                    msg!("error.name_taken", name = name),
                    msg!("hint.name_taken"),
                ))
            });
        }
    }
    for change in overrides.iter().filter(|change| {
        !settable()
            .chain(TIME_OVERRIDES)
            .any(|name| name == change.name)
    }) {
        errors.attempt(|| {
            Err::<(), _>(change.node().place.error(
                msg!("error.unknown_parameter", name = excerpt(&change.name, 40)),
                suggest(&change.name, settable()),
            ))
        });
    }
    errors.check()?;

    let everything =
        Scope::new(settable().chain(model.definitions.iter().map(|definition| &*definition.name)));
    let (only_parameters, at_start) = (Scope::new(parameter_names()), Scope::new(settable()));
    let restricted = parameters.iter().map(|parameter| {
        (
            &parameter.definition.formula,
            &only_parameters,
            "hint.parameter_scope",
        )
    });
    for (formula, scope, hint) in restricted.chain(
        initial
            .iter()
            .map(|definition| (&definition.formula, &at_start, "hint.initial_scope")),
    ) {
        errors.attempt(|| {
            everything.check(formula)?;
            let Some(name) = formula
                .expr
                .names()
                .into_iter()
                .find(|name| !scope.known.contains(&***name))
            else {
                return Ok(());
            };
            Err(formula
                .place
                .error(msg!("error.name_out_of_scope", name = name), msg!(hint)))
        });
    }
    errors.check()?;
    check_model_names(root, model, parameters, &everything)
}

/// When the model has a file of its own, a name that it lacks is the scenario's slip, so the error points there.
fn check_model_names(
    root: &Node,
    model: &Model,
    parameters: &[Parameter],
    scope: &Scope<'_>,
) -> Result<()> {
    let formulas = model.formulas();
    let used: HashSet<&str> = formulas
        .iter()
        .flat_map(|formula| formula.expr.names())
        .map(|name| &**name)
        .collect();
    let is_inline = root.require("model")?.is_map();
    let (mut errors, mut reported) = (Errors::default(), HashSet::new());
    for formula in &formulas {
        let Some(missing) = formula
            .expr
            .names()
            .into_iter()
            .find(|name| !scope.known.contains(&***name))
            .filter(|name| reported.insert(*name))
        else {
            continue;
        };
        errors.attempt(|| {
            let spare = nearest(missing, parameters.iter().map(|parameter| &**parameter.name()).filter(|name| !used.contains(name)));
            let message = || msg!("error.model_needs", name = excerpt(missing, 40), place = formula.place.location().to_string());
            match root.entries_of("parameters")?.iter().find(|entry| Some(entry.key.as_str()) == spare) {
                _ if is_inline => scope.check(formula),
                Some(slip) => Err(slip.place.error(message(), suggest(&slip.key, [&**missing]))),
                None if matches!(&formula.place, Place::File { source, .. } if source.origin.on_disk().is_some())
                    && nearest(missing, used.iter().copied().filter(|name| scope.known.contains(name))).is_some() =>
                {
                    scope.check(formula)
                }
                None => Err(root
                    .get("parameters")
                    .unwrap_or(root)
                    .place
                    .error(message(), msg!("hint.add_parameter", name = excerpt(missing, 40)))),
            }
        });
    }
    errors.check()
}

fn warn_about_parameters(scenario: &mut Scenario) {
    /// Each warning costs a reading of the file to locate.
    const LIMIT: usize = 10;
    let rates = scenario.system.evaluator();
    let unused: HashSet<usize> = scenario.system.unused_parameters().into_iter().collect();
    let doubts = scenario
        .parameters
        .iter()
        .enumerate()
        .filter_map(|(index, parameter)| {
            let (name, value) = (parameter.name(), rates.parameter(index));
            let doubt = match parameter.range.map(|range| range.to_array()) {
                _ if parameter.overridden && unused.contains(&index) => {
                    msg!("warning.unused_override", name = name)
                }
                Some([low, high]) if !(low..=high).contains(&value) => {
                    msg!(
                        "warning.outside_range",
                        name = name,
                        value = value,
                        low = low,
                        high = high
                    )
                }
                None if value < 0.0 => {
                    msg!("warning.negative_parameter", name = name, value = value)
                }
                _ => return None,
            };
            Some(parameter.definition.formula.place.warning(doubt))
        });
    let doubts: Vec<_> = doubts.take(LIMIT).collect();
    scenario.warnings.extend(doubts);
}
