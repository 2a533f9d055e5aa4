//! Checking that each name means one thing, and that each formula uses only the names that it may.
//!
//! | a formula of | may use |
//! |---|---|
//! | a parameter | parameters and series |
//! | an initial value | those, and compartments for their initial values |
//! | the model | parameters, series, compartments and the model's definitions |

use std::collections::HashSet;

use super::{parameters::Values, scope::Scope};
use crate::{
    base::{
        diagnostic::{Errors, Result, nearest, suggest},
        text::{Message, excerpt, msg},
        yaml::{Node, Place},
    },
    expr::stem_of,
    model::{Definition, Formula, Model},
};

/// Checks all names of the model, the values and the overrides.
pub fn check(root: &Node, model: &Model, values: &Values) -> Result<()> {
    let scopes = Scopes::new(model, values);
    check_declarations(model, values)?;
    check_values(values, &scopes)?;
    check_model(root, model, &scopes)
}

/// The sets of names, each of which holds the one before.
struct Scopes<'a> {
    /// Parameters and series.
    parameters: Scope<'a>,
    /// With the compartments: what an initial value may use.
    at_start: Scope<'a>,
    everything: Scope<'a>,
}

impl<'a> Scopes<'a> {
    fn new(model: &'a Model, values: &'a Values) -> Self {
        let compartments = model.names.iter().map(|name| &**name);
        let definitions = model.definitions.iter().map(|definition| &*definition.name);

        let series = model.series.iter().map(|series| &*series.name);

        let parameters = values.definitions().map(|parameter| &*parameter.name);
        let parameters = Scope::new(parameters.chain(series));
        let at_start = Scope::new(parameters.names().chain(compartments));
        let everything = Scope::new(at_start.names().chain(definitions));
        Self {
            parameters,
            at_start,
            everything,
        }
    }
}

/// No name may be given twice, and each override must name something that can be set.
fn check_declarations(model: &Model, values: &Values) -> Result<()> {
    let mut errors = Errors::default();

    let mut series: Vec<_> = model
        .series
        .iter()
        .map(|own| (stem_of(&own.name), &own.place))
        .collect();
    series.dedup_by_key(|(stem, _)| *stem);

    let mut taken: HashSet<&str> = model.names.iter().map(|name| stem_of(name)).collect();
    let declared = [
        stems(model.definitions.iter()),
        stems(values.definitions()),
        series,
    ];
    for (stem, place) in declared.into_iter().flatten() {
        if !taken.insert(stem) {
            let message = msg!("error.name_taken", name = stem);
            errors.attempt(|| Err::<(), _>(place.error(message, msg!("hint.name_taken"))));
        }
    }

    let parameters = values.definitions().map(|parameter| &*parameter.name);
    let settable = Scope::new(parameters.chain(model.names.iter().map(|name| &**name)));
    for (name, change) in values.changes.sorted() {
        errors.attempt(|| check_override(name, &change.formula.place, &settable));
    }
    errors.check()
}

/// The names of some definitions, with each family's once, and where they are given.
fn stems<'a>(definitions: impl Iterator<Item = &'a Definition>) -> Vec<(&'a str, &'a Place)> {
    let mut seen = HashSet::new();
    let named = definitions.map(|own| (stem_of(&own.name), &own.formula.place));
    named.filter(|(stem, _)| seen.insert(*stem)).collect()
}

fn check_override(name: &str, place: &Place, settable: &Scope<'_>) -> Result<()> {
    if settable.contains(name) {
        return Ok(());
    }

    let message = msg!("error.unknown_parameter", name = excerpt(name, 40));
    let hint = settable.correction(name);
    Err(place.error(
        message,
        hint.unwrap_or_else(|| suggest(name, settable.stems())),
    ))
}

/// Checks the formulas of parameters and initial values. A name that does not exist gets another
/// error than one that may not be used there.
fn check_values(values: &Values, scopes: &Scopes<'_>) -> Result<()> {
    let mut errors = Errors::default();

    for Definition { formula, .. } in values.definitions() {
        errors.attempt(|| {
            scopes.everything.check(formula)?;
            check_within(formula, &scopes.parameters, msg!("hint.parameter_scope"))
        });
    }

    for Definition { formula, .. } in &values.initial {
        errors.attempt(|| {
            scopes.everything.check(formula)?;
            check_within(formula, &scopes.at_start, msg!("hint.initial_scope"))
        });
    }
    errors.check()
}

fn check_within(formula: &Formula, scope: &Scope<'_>, hint: Message) -> Result<()> {
    match scope.first_unknown(formula) {
        Some(name) => Err(formula
            .place
            .error(msg!("error.name_out_of_scope", name = name), hint)),
        None => Ok(()),
    }
}

/// Checks the model's formulas. A missing name is reported once, however many formulas use it.
fn check_model(root: &Node, model: &Model, scopes: &Scopes<'_>) -> Result<()> {
    let formulas = model.formulas();
    let names = formulas.iter().flat_map(|formula| formula.expr.names());
    let blame = Blame {
        root,
        scopes,
        used: names.map(|name| &**name).collect(),
    };

    let mut errors = Errors::default();
    let mut reported = HashSet::new();
    for formula in formulas {
        if let Some(missing) = scopes.everything.first_unknown(formula)
            && reported.insert(stem_of(missing))
        {
            errors.attempt(|| blame.refuse(missing, formula));
        }
    }
    errors.check()
}

/// Decides where to point when the model uses a name that nothing defines.
///
/// When the model has a file of its own, a name that it lacks is most often the scenario's slip.
struct Blame<'a> {
    /// The scenario's YAML.
    root: &'a Node,
    scopes: &'a Scopes<'a>,
    /// The names that the model's formulas use.
    used: HashSet<&'a str>,
}

impl Blame<'_> {
    /// Fails with the error for the name that is `missing` in one of the model's formulas.
    fn refuse(&self, missing: &str, formula: &Formula) -> Result<()> {
        // A model inside the scenario is blamed itself.
        if self.root.require("model")?.is_map() {
            return self.scopes.everything.check(formula);
        }

        // A like parameter that the model does not use was probably meant to be this one.
        let unused = self
            .scopes
            .parameters
            .names()
            .filter(|name| !self.used.contains(name));
        let entries = self.root.entries_of("parameters")?;
        if let Some(like) = nearest(missing, unused)
            && let Some(slip) = entries.iter().find(|entry| entry.key == like)
        {
            let hint = suggest(&slip.key, [missing]);
            return Err(slip.place.error(model_needs(missing, formula), hint));
        }

        if self.is_slip_of_model(missing, formula) {
            return self.scopes.everything.check(formula);
        }

        // The scenario has left the parameter out.
        let place = &self.root.get("parameters").unwrap_or(self.root).place;
        let hint = msg!("hint.add_parameter", name = excerpt(missing, 40));
        Err(place.error(model_needs(missing, formula), hint))
    }

    /// Whether the model is the user's own file, and elsewhere uses a like name that does exist.
    fn is_slip_of_model(&self, missing: &str, formula: &Formula) -> bool {
        let is_users_own = match &formula.place {
            Place::File { source, .. } => source.origin.on_disk().is_some(),
            Place::Flag(_) => false,
        };

        let known = self
            .used
            .iter()
            .copied()
            .filter(|name| self.scopes.everything.contains(name));
        is_users_own && nearest(missing, known).is_some()
    }
}

/// "the model needs the parameter beta", with the place in the model that uses it.
fn model_needs(missing: &str, formula: &Formula) -> Message {
    let place = formula.place.location().to_string();
    msg!(
        "error.model_needs",
        name = excerpt(missing, 40),
        place = place
    )
}
