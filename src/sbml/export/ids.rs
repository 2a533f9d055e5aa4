//! An SBML id for each of a scenario's names, and for what has no name.

use std::collections::HashMap;

use super::changes::Changes;
use crate::{
    expr::{Name, stem_of},
    model::{Flow, Form, Model},
    sbml::{
        pool::Pool,
        vocabulary::{CASE_TALLY, is_id},
    },
    scenario::Scenario,
};

/// The ids of one document. No two are alike.
pub struct Ids {
    of_names: HashMap<Name, Name>,
    /// Of the reactions, in the order of the flows. A model typed as equations has none.
    pub reactions: Vec<Name>,
    /// Of the parameter that counts cases, if the model does.
    pub tally: Option<Name>,
    pub container: Name,
    pub model: Name,
}

impl Ids {
    pub fn new(scenario: &Scenario, changes: &Changes<'_>) -> Self {
        let model = scenario.model();
        let mut names: Vec<&Name> = model.names.iter().collect();
        names.extend(scenario.parameters.iter().map(|own| own.name()));
        names.extend(model.definitions.iter().map(|own| &own.name));
        names.extend(model.series.iter().map(|own| &own.name));

        let places = 0..scenario.parameters.len();
        let bases: Vec<Name> = places.filter_map(|at| changes.base_of(at)).collect();
        names.extend(&bases);

        // Names that are ids already choose first, so that they stay as they are.
        names.sort_by_key(|name| !is_id(name));
        let mut pool = Pool::default();
        let mut of_names = HashMap::new();
        for name in names {
            of_names.insert(name.clone(), pool.fresh(&like(name)));
        }

        let tally = model.cases.as_ref().map(|_| pool.fresh(CASE_TALLY));
        let flows = model.flows.iter().filter(|_| model.form == Form::Flows);
        let reactions = flows.map(|flow| pool.fresh(&like(&flow_name(flow, model))));

        Self {
            of_names,
            reactions: reactions.collect(),
            tally,
            container: pool.fresh("population"),
            model: pool.fresh(&like(&scenario.name())),
        }
    }

    /// The id of one of the scenario's names.
    pub fn of(&self, name: &str) -> &str {
        &self.of_names[name]
    }
}

/// A flow's own name with the levels of an end, or else a name made of its ends.
fn flow_name(flow: &Flow, model: &Model) -> String {
    let from = flow.from.map(|from| &model.names[from]);
    let to = flow.to.map(|to| &model.names[to]);

    let ends = from.into_iter().chain(to);
    let levels = ends.map(|end| &end[stem_of(end).len()..]);
    let levels = levels.max_by_key(|own| own.len()).unwrap_or_default();

    match (&flow.name, from, to) {
        (Some(name), ..) => format!("{name}{levels}"),
        (None, Some(from), Some(to)) => format!("{from} to {to}"),
        (None, Some(from), None) => format!("out of {from}"),
        (None, None, Some(to)) => format!("into {to}"),
        (None, None, None) => String::new(),
    }
}

/// The id that is most like a text: `Y_1_2` for `Y[1,2]`. A letter beyond ASCII is written as its
/// code, so that `β` and `γ` stay apart.
fn like(text: &str) -> String {
    let words = text.split(|c: char| !c.is_alphanumeric() && c != '_');
    let words: Vec<&str> = words.filter(|word| !word.is_empty()).collect();

    let mut id = String::new();
    for letter in words.join("_").chars() {
        if letter.is_ascii() {
            id.push(letter);
        } else {
            id += &format!("u{:04x}", u32::from(letter));
        }
    }

    if is_id(&id) { id } else { format!("_{id}") }
}
