//! What a scenario needs besides its mathematics: a title, notes and a unit of time.

use super::{declare::label_of, xml::Element};
use crate::{
    base::{
        diagnostic::Result,
        text::{excerpt, inert},
    },
    expr::TimeUnit,
    sbml::vocabulary::SECONDS_IN_DAY,
};

/// How many paragraphs of a model's notes are kept, and how many letters of each. They go into
/// reports, and the notes of a curated model can fill pages.
const NOTE_COUNT: usize = 12;
const NOTE_LETTERS: usize = 1000;

/// A unit is one of ours if its length is within this share of it. So a month may have 30 days.
const UNIT_TOLERANCE: f64 = 0.02;

/// What a model says about itself.
#[derive(Debug)]
pub struct Heading {
    pub title: Option<String>,
    pub notes: Vec<String>,
    /// `None` if the model states no unit of time, or one that scenarios do not have.
    pub unit: Option<TimeUnit>,
}

impl Heading {
    pub fn read(model: Element<'_>) -> Result<Self> {
        let id = model.attribute("id").map(|id| tidy(id.split_whitespace()));

        let mut notes = Vec::new();
        for element in model.all("notes") {
            gather_paragraphs(element, &mut notes);
        }

        let is_near =
            |days: f64, unit: &TimeUnit| (days / unit.days() - 1.0).abs() < UNIT_TOLERANCE;
        let unit = days_in_unit(model)?
            .and_then(|days| TimeUnit::ALL.into_iter().find(|unit| is_near(days, unit)));

        Ok(Self {
            title: label_of(model).or(id).filter(|title| !title.is_empty()),
            notes,
            unit,
        })
    }
}

/// Takes the XHTML as plain text. An element with words of its own is a paragraph.
fn gather_paragraphs(element: Element<'_>, notes: &mut Vec<String>) {
    if notes.len() == NOTE_COUNT || element.tag() == "head" {
        return;
    }

    if element.texts().iter().any(|text| !text.is_empty()) {
        notes.push(tidy(element.words()));
    } else {
        for child in element.children() {
            gather_paragraphs(child, notes);
        }
    }
}

fn tidy<'a>(words: impl Iterator<Item = &'a str>) -> String {
    let words: Vec<&str> = words.take(NOTE_LETTERS).collect();
    inert(&excerpt(&words.join(" "), NOTE_LETTERS))
}

/// The length of the model's unit of time, if it defines one as a multiple of the second.
fn days_in_unit(model: Element<'_>) -> Result<Option<f64>> {
    // Level 2 has no attribute for it, but redefines the unit `time`.
    let id = model.attribute("timeUnits").unwrap_or("time");
    let mut definitions = model.listed("listOfUnitDefinitions", "unitDefinition");
    let Some(definition) = definitions.find(|own| own.attribute("id") == Some(id)) else {
        return Ok(None);
    };

    let units: Vec<Element<'_>> = definition.listed("listOfUnits", "unit").collect();
    let [unit] = units[..] else {
        return Ok(None);
    };
    if unit.attribute("kind") != Some("second") || unit.number("exponent")?.unwrap_or(1.0) != 1.0 {
        return Ok(None);
    }

    let multiplier = unit.number("multiplier")?.unwrap_or(1.0);
    let scale = unit.number("scale")?.unwrap_or(0.0);
    Ok(Some(multiplier * libm::pow(10.0, scale) / SECONDS_IN_DAY))
}
