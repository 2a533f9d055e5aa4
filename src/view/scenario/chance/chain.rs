//! The first step of the Markov chain, as a table of its events.

use crate::{
    base::text::{Label, Locale, say},
    scenario::{FlowChance, PublishedValue, Scenario},
    study::stochastic::FirstStep,
    view::{Block, Table},
};

/// The most flows that the table lists.
const LISTED_FLOWS: usize = 60;

/// The significant digits of a computed chance.
const DIGITS: usize = 3;

/// Enough digits to repeat a source's value as it was printed.
const PRINTED_DIGITS: usize = 10;

/// The chances that a source printed for one step.
struct Printed<'a> {
    chances: &'a [FlowChance],
    note: Option<&'a Label>,
}

/// The chances in the first step, beside any that a source printed for a step of that length.
///
/// Nothing is shown for a step so long that its chances sum past 1.
pub fn first_step(scenario: &Scenario, step: &FirstStep, locale: Locale) -> Vec<Block> {
    let Some(no_event) = step.no_event else {
        return Vec::new();
    };
    let printed = Printed::find(scenario, step.dt);

    let listed = scenario.model().flows.len().min(LISTED_FLOWS);
    let mut rows = Vec::new();
    for (flow, chance) in step.chances.iter().enumerate().take(listed) {
        let in_source = printed.as_ref().and_then(|printed| printed.of(flow));
        let in_source = in_source.map(|value| locale.significant(value, PRINTED_DIGITS));
        rows.push([
            flow_name(scenario, flow),
            locale.significant(*chance, DIGITS),
            in_source.unwrap_or_default(),
        ]);
    }
    rows.push([
        locale.word("chance.no_event"),
        locale.significant(no_event, DIGITS),
        String::new(),
    ]);

    let table = Table::new(say!(locale, "caption.first_step", dt = step.dt))
        .words(locale, &["column.event"])
        .numbers(locale, &["column.chance", "column.printed"]);
    let mut blocks = vec![table.rows(rows)];
    if let Some(note) = printed.and_then(|printed| printed.note) {
        blocks.push(Block::Paragraph(note.get(locale.lang).to_owned()));
    }
    blocks
}

impl<'a> Printed<'a> {
    /// What the scenario's source printed for a step of `dt`. It does not describe a scenario
    /// whose values were changed.
    fn find(scenario: &'a Scenario, dt: f64) -> Option<Self> {
        if !scenario.overrides.is_empty() {
            return None;
        }

        for published in &scenario.published {
            if let PublishedValue::StepChances { dt: own, chances } = &published.value
                && *own == dt
            {
                let note = published.note.as_ref();
                return Some(Self { chances, note });
            }
        }
        None
    }

    /// The printed chance of one flow's event.
    fn of(&self, flow: usize) -> Option<f64> {
        let found = self.chances.iter().find(|printed| printed.flow == flow)?;
        Some(found.chance)
    }
}

/// A flow's own name, or else its ends, as in "S -> I".
pub fn flow_name(scenario: &Scenario, index: usize) -> String {
    let model = scenario.model();
    let flow = &model.flows[index];
    if let Some(name) = &flow.name {
        return name.clone();
    }

    let from = flow.from.map_or("", |at| &model.names[at]);
    let to = flow.to.map_or("", |at| &model.names[at]);
    format!("{from} -> {to}").trim().to_owned()
}
