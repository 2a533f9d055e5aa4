//! A scenario as one SBML document, and what the document does not hold.

use super::{
    annotation,
    changes::{Changes, has_delay},
    events::Events,
    ids::Ids,
    model::Lists,
    xml::Xml,
};
use crate::{
    base::{
        diagnostic::Result,
        text::{Lang, Locale, Message, listing, msg},
    },
    model::After,
    sbml::vocabulary::{SBML, XHTML},
    scenario::Scenario,
};

/// A scenario as SBML.
#[derive(Debug)]
pub struct Export {
    /// The whole file.
    pub text: String,
    /// The scenario's keys that the file has nothing of, such as `strategies`.
    pub left_out: Vec<&'static str>,
    /// What a user of the file should know, that among it.
    pub remarks: Vec<Message>,
}

impl Export {
    /// Writes the scenario under its chosen strategy, with its titles and labels in one language.
    pub fn new(scenario: &Scenario, lang: Lang) -> Result<Self> {
        check_order(scenario)?;

        let changes = Changes::new(scenario);
        let events = Events::new(scenario, &changes)?;
        let left_out = left_out(scenario);
        Ok(Self {
            text: text(scenario, &changes, &events, lang)?,
            remarks: remarks(scenario, &events, &left_out),
            left_out,
        })
    }
}

/// SBML has ordinary derivatives only, which are those of order 1.
fn check_order(scenario: &Scenario) -> Result<()> {
    let Some(order) = &scenario.model().order else {
        return Ok(());
    };

    let value = scenario.amount(order, &scenario.system.evaluator())?;
    if value == 1.0 {
        return Ok(());
    }
    let message = msg!("sbml.error.fractional", order = value);
    Err(order.place.error(message, msg!("sbml.hint.fractional")))
}

fn text(scenario: &Scenario, changes: &Changes<'_>, events: &Events, lang: Lang) -> Result<String> {
    let ids = Ids::new(scenario, changes);
    let lists = Lists::new(scenario, changes, &ids, lang)?;

    let root = [("xmlns", SBML), ("level", "3"), ("version", "2")];
    let model = [
        ("id", &*ids.model),
        ("name", scenario.title.get(lang)),
        ("timeUnits", scenario.clock.unit.name()),
        ("substanceUnits", "item"),
        ("extentUnits", "item"),
    ];

    let mut xml = Xml::new();
    xml.element("sbml", &root, |xml| {
        xml.element("model", &model, |xml| {
            xml.list("notes", notes(scenario, lang), |xml, note| {
                xml.leaf("p", &[("xmlns", XHTML)], &note);
            });
            annotation::write(xml, scenario, changes, &ids, lang);
            lists.write(xml);
            events.write(xml, &ids);
        });
    });
    Ok(xml.finish())
}

/// The scenario's notes and its model's, after one that names the strategy.
fn notes(scenario: &Scenario, lang: Lang) -> Vec<String> {
    let mut notes = Vec::new();
    if let Some(strategy) = scenario.strategy() {
        let note = msg!("sbml.caveat.strategy", name = strategy.label.get(lang));
        notes.push(Locale::terminal(lang).say(&note));
    }

    let own = scenario.notes.iter().chain(&scenario.model().notes);
    notes.extend(own.map(|note| note.get(lang).to_owned()));
    notes
}

fn left_out(scenario: &Scenario) -> Vec<&'static str> {
    let chosen = usize::from(scenario.strategy().is_some());
    let parts = [
        ("strategies", scenario.strategies.len() > chosen),
        ("control", scenario.control.is_some()),
        ("data", scenario.data.is_some()),
        ("fit", scenario.fit.is_some()),
        ("published", !scenario.published.is_empty()),
    ];
    let present = parts.into_iter().filter(|(_, is_present)| *is_present);
    present.map(|(key, _)| key).collect()
}

fn remarks(scenario: &Scenario, events: &Events, left_out: &[&str]) -> Vec<Message> {
    let model = scenario.model();
    let mut remarks = Vec::new();

    if !left_out.is_empty() {
        remarks.push(msg!("sbml.remark.left_out", keys = listing(left_out)));
    }

    if !events.is_empty() {
        let span = scenario.clock.unit.span(scenario.clock.end);
        remarks.push(msg!("sbml.remark.events", span = span));
    }

    // A formula has a value at all times, even where the series has none.
    let mut ending = model
        .series
        .iter()
        .filter(|own| own.after == After::Refuse)
        .peekable();
    if ending.peek().is_some() {
        let names = listing(ending.map(|series| &series.name));
        remarks.push(msg!("sbml.remark.series", names = names));
    }

    if has_delay(scenario) {
        remarks.push(msg!("sbml.remark.delay"));
    }
    remarks
}
