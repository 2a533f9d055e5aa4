//! What was read from a case file, and how.

use indexmap::IndexMap;

use crate::{
    base::{
        diagnostic::Diagnostic,
        text::{Locale, listing, say},
    },
    cases::Dataset,
    view::{Block, bullets, scenario::record::facts},
};

/// Each sentence once, with its places where there is a line or more than one table.
pub fn sentences(notes: &[Diagnostic], locale: Locale) -> Vec<String> {
    let has_one_source = notes
        .iter()
        .all(|note| note.location.file == notes[0].location.file);
    let mut places: IndexMap<String, Vec<String>> = IndexMap::new();
    for note in notes {
        let place = note.location.to_string();
        let short = place.rsplit('/').next().unwrap_or(&place).to_owned();
        let is_telling = note.location.line.is_some()
            || (!has_one_source && (short.contains('[') || note.message.key == "reading.context"));
        places
            .entry(locale.say(&note.message))
            .or_default()
            .extend(is_telling.then_some(short));
    }
    places
        .into_iter()
        .map(|(sentence, places)| {
            if places.is_empty() {
                sentence
            } else {
                format!("{sentence} ({})", listing(places))
            }
        })
        .collect()
}

pub fn blocks(data: &Dataset, locale: Locale) -> Vec<Block> {
    let (timeline, missing) = (&data.timeline, data.missing());
    let length = timeline.periods.len();
    let deaths = (!data.sum.deaths.is_empty()).then(|| {
        data.regions
            .iter()
            .flat_map(|region| region.deaths.iter().flatten())
            .sum::<f64>()
    });
    let names = listing(
        data.regions
            .iter()
            .map(|region| &region.name)
            .filter(|name| !name.is_empty()),
    );
    let rows = [
        (
            "cases.files",
            Some(listing(data.files.iter().map(|file| {
                file.path()
                    .file_name()
                    .unwrap_or_default()
                    .to_string_lossy()
            }))),
        ),
        (
            "cases.periods",
            Some(say!(
                locale,
                "cases.span",
                span = timeline.interval.span(length - missing.len()),
                range = locale.old_interval([0, length - 1].map(|at| timeline.name(at, locale)))
            )),
        ),
        (
            "cases.regions",
            Some(if names.is_empty() {
                "1".to_owned()
            } else {
                format!("{}: {names}", data.regions.len())
            }),
        ),
        ("cases.total", Some(locale.count(data.total()))),
        ("cases.deaths", deaths.map(|deaths| locale.count(deaths))),
        (
            "cases.population",
            data.sum
                .population
                .map(|population| locale.count(population)),
        ),
    ];
    let mut blocks = vec![facts(
        rows.into_iter()
            .filter_map(|(key, value)| Some((key, value?))),
        locale,
    )];
    for (heading, notes) in [
        ("section.doubts", &data.account.warnings),
        ("section.reading", &data.account.readings),
    ] {
        blocks.extend(
            bullets(sentences(notes, locale))
                .into_iter()
                .flat_map(|list| [Block::Heading(locale.word(heading)), list]),
        );
    }
    blocks
}
