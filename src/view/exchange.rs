//! What `import` says about the scenario that it wrote.

use super::Block;
use crate::{
    base::text::{Locale, Message, listing, msg},
    model::{Form, Model},
    sbml::{Imported, Marking},
};

/// What the scenario at `path` holds, and what must be added before it gives R0 and cases.
pub fn imported(imported: &Imported, path: &str, locale: Locale) -> Vec<Block> {
    let scenario = &imported.scenario;
    let model = scenario.model();

    let key = match model.form {
        Form::Flows => "sbml.done.flows",
        Form::Equations => "sbml.done.equations",
    };
    let done = msg!(
        key,
        path = path,
        compartments = model.size(),
        parameters = scenario.parameters.len()
    );

    let mut sentences = vec![done];
    if let Some(file) = imported.series_file() {
        sentences.push(msg!("sbml.done.series", file = file));
    }
    sentences.extend(advice(model, imported.marking));

    let texts = sentences.iter().map(|sentence| locale.say(sentence));
    texts.map(Block::Paragraph).collect()
}

/// What is marked, and what is still to be.
fn advice(model: &Model, marking: Marking) -> Vec<Message> {
    if model.infected.is_empty() {
        return vec![match model.form {
            Form::Flows => msg!("sbml.advice.r0_flows"),
            Form::Equations => msg!("sbml.advice.r0_equations"),
        }];
    }

    // Those that were inferred are named in a warning.
    let mut advice = Vec::new();
    if marking == Marking::Stated {
        let names = listing(model.infected.iter().map(|&at| &model.names[at]));
        advice.push(msg!("sbml.advice.infected", names = names));
    }
    if model.cases.is_none() {
        advice.push(match model.form {
            Form::Flows => msg!("sbml.advice.cases_flows"),
            Form::Equations => msg!("sbml.advice.cases_equations"),
        });
    }
    advice
}
