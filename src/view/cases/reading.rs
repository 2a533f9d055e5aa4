//! What was read from a case file, and how.

use indexmap::IndexMap;

use super::{names::name, people};
use crate::{
    base::{
        bounds::Bounds,
        diagnostic::Diagnostic,
        text::{Locale, listing, say},
    },
    cases::Dataset,
    view::{Block, bullets, scenario::record::facts},
};

/// What the files hold, then what to doubt, then what was decided while reading them.
pub fn blocks(data: &Dataset, locale: Locale) -> Vec<Block> {
    let mut blocks = vec![overview(data, locale)];

    let sections = [
        ("section.doubts", &data.account.warnings),
        ("section.reading", &data.account.readings),
    ];
    for (heading, notes) in sections {
        if let Some(list) = bullets(sentences(notes, locale)) {
            blocks.push(Block::Heading(locale.word(heading)));
            blocks.push(list);
        }
    }
    blocks
}

/// The same, with the patients of a list by age and sex after what the files hold.
pub fn with_people(data: &Dataset, locale: Locale) -> Vec<Block> {
    let mut all = blocks(data, locale);
    all.splice(1..1, people::blocks(&data.sum, locale));
    all
}

/// A table of the files, their periods and regions, and their totals.
fn overview(data: &Dataset, locale: Locale) -> Block {
    let mut rows = vec![
        ("cases.files", file_names(data)),
        ("cases.periods", periods(data, locale)),
        ("cases.regions", regions(data, locale)),
        ("cases.total", locale.count(data.total())),
    ];

    if let Some(deaths) = data.total_deaths() {
        rows.push(("cases.deaths", locale.count(deaths)));
    }
    if let Some(population) = data.sum.population {
        rows.push(("cases.population", locale.count(population)));
    }
    facts(rows, locale)
}

/// The names of the files, without their folders.
fn file_names(data: &Dataset) -> String {
    let names = data
        .files
        .iter()
        .map(|file| file.path().file_name().unwrap_or_default());
    listing(names.map(|name| name.to_string_lossy()))
}

/// How many periods have a count, and from when to when they run.
fn periods(data: &Dataset, locale: Locale) -> String {
    let timeline = &data.timeline;
    let length = timeline.periods.len();

    let span = timeline.interval.span(length - data.missing().len());
    let ends = Bounds::new(0, length - 1).map(|at| timeline.name(at, locale));
    say!(
        locale,
        "cases.span",
        span = span,
        range = locale.interval(ends)
    )
}

/// How many regions there are, and their names if they have any.
fn regions(data: &Dataset, locale: Locale) -> String {
    let named = data.regions.iter().filter(|region| !region.name.is_empty());
    let names = listing(named.map(|region| name(data, region, locale)));

    if names.is_empty() {
        "1".to_owned()
    } else {
        format!("{}: {names}", data.regions.len())
    }
}

/// Each sentence once, with its places where there is a line or more than one table.
pub fn sentences(notes: &[Diagnostic], locale: Locale) -> Vec<String> {
    let has_several_sources = notes
        .iter()
        .any(|note| note.location.file != notes[0].location.file);

    let mut places_by_sentence: IndexMap<String, Vec<String>> = IndexMap::new();
    for note in notes {
        let places = places_by_sentence
            .entry(locale.say(&note.message))
            .or_default();
        let place = without_folders(note);

        // Among several sources, a sheet is worth naming, and so is a file that gave its period.
        let is_in_sheet = place.contains('[');
        let names_source = is_in_sheet || note.message.key == "reading.context";
        if note.location.line.is_some() || (has_several_sources && names_source) {
            places.push(place);
        }
    }

    let mut sentences = Vec::new();
    for (sentence, places) in places_by_sentence {
        if places.is_empty() {
            sentences.push(sentence);
        } else {
            sentences.push(format!("{sentence} ({})", listing(places)));
        }
    }
    sentences
}

/// Where a note points, from the file's name on.
fn without_folders(note: &Diagnostic) -> String {
    let place = note.location.to_string();
    match place.rsplit_once('/') {
        Some((_, name)) => name.to_owned(),
        None => place,
    }
}
