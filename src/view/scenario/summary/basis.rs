//! What the results rest on.

use crate::{
    analysis::Analysis,
    base::text::{Label, Locale, listing, say},
    expr::stem_of,
    model::{After, Host, Series},
    scenario::Scenario,
    study::Comparison,
    view::scenario::wording::{compartment_names, parameter_names},
};

/// The provisos, and those that follow from the results.
pub fn caveats(
    scenario: &Scenario,
    analysis: &Analysis,
    published: &[Comparison],
    locale: Locale,
) -> Vec<String> {
    let mut caveats = provisos(scenario, locale);
    if analysis.is_near_threshold() {
        caveats.push(locale.word("basis.near_threshold"));
    }

    if analysis.season().is_some() && !analysis.starts_in_season() {
        caveats.push(locale.word("basis.off_season"));
    }

    // A scenario that was changed need not agree with its source.
    let differs = published.iter().any(|comparison| !comparison.agrees);
    if differs && scenario.overrides.is_empty() {
        caveats.push(locale.word("basis.differs_from_source"));
    }
    caveats
}

/// What a reader must know before trusting any number of this scenario.
pub fn provisos(scenario: &Scenario, locale: Locale) -> Vec<String> {
    let mut provisos = notes(scenario, locale);
    provisos.extend(unmeasured_parameters(scenario, locale));
    provisos.extend(unmeasured_series(scenario, locale));

    provisos.extend(changes(scenario, locale));

    // With neither mosquitoes nor cases listed, it is a guess which compartments are people.
    let model = scenario.model();
    if model.hosts.contains(&Host::Other) && model.cases.is_none() {
        let people = (0..model.size()).filter(|&at| model.hosts[at] == Host::Human);
        let names = compartment_names(model, &Vec::from_iter(people));
        provisos.push(say!(locale, "basis.people_assumed", names = names));
    }
    provisos
}

/// How the numbers differ from what a reader of the scenario's file would take them for.
pub(super) fn changes(scenario: &Scenario, locale: Locale) -> Vec<String> {
    let mut sentences = Vec::new();
    if let Some(order) = scenario.fractional_order() {
        let unit = scenario.clock.unit.singular();
        sentences.push(say!(locale, "basis.fractional", order = order, unit = unit));
    }

    if !scenario.overrides.is_empty() {
        let changes = listing(scenario.overrides.iter().map(ToString::to_string));
        sentences.push(say!(locale, "basis.overrides", changes = changes));
    }
    sentences
}

/// The notes that the model, the scenario and its saved fit carry.
pub(super) fn notes(scenario: &Scenario, locale: Locale) -> Vec<String> {
    let text = |note: &Label| note.get(locale.lang).to_owned();
    let own = scenario.model().notes.iter().chain(&scenario.notes);

    let mut notes: Vec<String> = own.map(text).collect();
    if let Some(fit) = scenario.fit.as_ref().filter(|fit| !fit.notes.is_empty()) {
        match fit.holds.get() {
            Some(true) => notes.extend(fit.notes.iter().map(text)),
            Some(false) => notes.push(locale.word("basis.fit_outdated")),
            None => {}
        }
    }
    notes
}

/// That this is a model, and whether it has values that nobody measured. It names no symbol.
pub(super) fn in_general(scenario: &Scenario, locale: Locale) -> String {
    let own = || scenario.parameters.iter().filter(|own| !own.overridden);
    let is_illustrative = own().any(|own| own.illustrative)
        || scenario.model().series.iter().any(|own| own.illustrative);

    let mut sentences = vec![locale.word("basis.model")];
    if is_illustrative {
        sentences.push(locale.word("basis.some_illustrative"));
    } else if !unmeasured_parameters(scenario, locale).is_empty() {
        sentences.push(locale.word("basis.some_unsourced"));
    }
    if scenario
        .model()
        .series
        .iter()
        .any(|own| is_extended(own, scenario))
    {
        sentences.push(locale.word("basis.some_extended"));
    }
    sentences.join(" ")
}

/// Names the file's parameters that are only illustrative, and those without a source.
fn unmeasured_parameters(scenario: &Scenario, locale: Locale) -> Vec<String> {
    let mut illustrative = Vec::new();
    let mut unsourced = Vec::new();
    for parameter in scenario.parameters.iter().filter(|own| !own.overridden) {
        if parameter.illustrative {
            illustrative.push(parameter);
        } else if parameter.source.is_none() && !parameter.is_derived() {
            unsourced.push(parameter);
        }
    }

    let mut sentences = Vec::new();
    if !illustrative.is_empty() {
        let names = parameter_names(illustrative);
        sentences.push(say!(locale, "basis.illustrative", names = names));
    }
    if !unsourced.is_empty() {
        let names = parameter_names(unsourced);
        sentences.push(say!(locale, "basis.unsourced", names = names));
    }
    sentences
}

/// Names the series that are only illustrative, and those that the run reads outside their rows.
fn unmeasured_series(scenario: &Scenario, locale: Locale) -> Vec<String> {
    let mut illustrative = Vec::new();
    let mut extended = Vec::new();
    for series in &scenario.model().series {
        if series.illustrative {
            illustrative.push(stem_of(&series.name));
        }

        if is_extended(series, scenario) {
            extended.push(stem_of(&series.name));
        }
    }

    let lists = [
        ("basis.illustrative_series", illustrative),
        ("basis.extended_series", extended),
    ];
    let mut sentences = Vec::new();
    for (key, mut names) in lists {
        names.dedup();
        if !names.is_empty() {
            sentences.push(say!(locale, key, names = listing(names)));
        }
    }
    sentences
}

/// Whether the run reads a series outside its rows.
fn is_extended(series: &Series, scenario: &Scenario) -> bool {
    let given = series.given();
    let is_covered = given.contains(0.0) && given.contains(scenario.clock.end);
    series.after != After::Refuse && !is_covered
}
