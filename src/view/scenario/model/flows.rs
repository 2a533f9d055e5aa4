//! The flows: a diagram, and the table whose numbers its arrows carry.

use super::{
    length::{listed, omitted},
    strata::strata,
};
use crate::{
    base::text::{Locale, say},
    expr::Indexed,
    model::{
        Form, Model,
        strata::{IndexedFlow, IndexedForm},
    },
    scenario::Scenario,
    view::{
        Block, Cell, Math, Table,
        diagram::{Diagram, Layout},
    },
};

/// A model with more boxes than this gets no diagram.
const MOST_BOXES: usize = 60;

/// The model's title, its strata, its diagram, and the table of the flows that the diagram numbers.
pub fn flows(scenario: &Scenario, locale: Locale) -> Vec<Block> {
    let model = scenario.model();
    let form = model.written();
    let mut blocks = Vec::new();

    if let Some(title) = &model.title {
        blocks.push(Block::Paragraph(title.get(locale.lang).to_owned()));
    }
    blocks.extend(strata(model, locale));
    blocks.extend(diagram(model, &form, locale).map(Block::Diagram));

    if !form.flows.is_empty() {
        blocks.push(table(scenario, &form.flows, locale));
        blocks.extend(omitted(form.flows.len(), locale));
    }
    blocks
}

/// `None` for a model that is too large to draw.
fn diagram(model: &Model, form: &IndexedForm, locale: Locale) -> Option<Diagram> {
    if form.compartments.len() > MOST_BOXES {
        return None;
    }
    let Layout { rows, is_whole } = Layout::of(model, form);

    let mut keys = vec![if locale.is_typeset() {
        "caption.diagram"
    } else {
        "caption.diagram_in_terminal"
    }];
    if !form.flows.is_empty() {
        keys.push("caption.diagram_numbers");
    }
    if form.compartments.len() < model.size() {
        keys.push("caption.diagram_levels");
    }
    if rows
        .iter()
        .flat_map(|row| &row.arrows)
        .any(|own| own.is_loop())
    {
        keys.push("caption.diagram_loops");
    }
    if !is_whole {
        keys.push("caption.diagram_part");
    }
    if model.form == Form::Equations {
        keys.push("caption.diagram_inferred");
    }

    let sentences: Vec<String> = keys.into_iter().map(|key| locale.word(key)).collect();
    let caption = sentences.join(" ");
    (!rows.is_empty()).then_some(Diagram { caption, rows })
}

/// Each flow with its number, its ends, its rate, its `where` and its role.
fn table(scenario: &Scenario, flows: &[IndexedFlow], locale: Locale) -> Block {
    let mut rows = Vec::new();
    for (index, flow) in flows.iter().enumerate().take(listed(locale)) {
        let condition = flow.condition.as_ref();
        let condition = condition.map(|own| Math::condition(own, locale.lang));
        rows.push([
            (index + 1).to_string().into(),
            end(flow.from.as_ref()),
            end(flow.to.as_ref()),
            Math::of(&flow.rate, locale.lang).into(),
            condition.map_or("".into(), Cell::from),
            role(scenario.model(), flow, locale).into(),
        ]);
    }

    let key = if scenario.fractional_order().is_some() {
        "caption.flows_fractional"
    } else {
        "caption.flows"
    };
    Table::new(say!(locale, key, unit = scenario.clock.unit.singular()))
        .numbers(locale, &["column.number"])
        .words(locale, &["column.from", "column.to", "column.rate"])
        .words(locale, &["column.where", "column.role"])
        .rows(rows)
}

/// A compartment's name, or a dash for the world outside the model.
fn end(name: Option<&Indexed>) -> Cell {
    name.map_or("-".into(), |name| Cell::name(&name.to_string()))
}

/// What a flow is counted as, if anything.
fn role(model: &Model, flow: &IndexedFlow, locale: Locale) -> String {
    let members = || flow.members.iter().map(|&at| &model.flows[at]);
    if members().any(|own| own.is_case) {
        locale.word("model.counts_as_case")
    } else if members().any(|own| own.is_new_infection) {
        locale.word("model.new_infection")
    } else {
        String::new()
    }
}
