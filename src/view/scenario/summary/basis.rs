//! What the results rest on.

use crate::{
    analysis::Analysis,
    base::text::{Label, Locale, listing, say},
    model::Host,
    scenario::Scenario,
    study::Comparison,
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

    if !scenario.overrides.is_empty() {
        let changes = listing(scenario.overrides.iter().map(ToString::to_string));
        provisos.push(say!(locale, "basis.overrides", changes = changes));
    }

    // With neither mosquitoes nor cases listed, it is a guess which compartments are people.
    let model = scenario.model();
    if model.hosts.contains(&Host::Other) && model.cases.is_none() {
        let people = (0..model.size()).filter(|&at| model.hosts[at] == Host::Human);
        let names = listing(people.map(|at| &model.names[at]));
        provisos.push(say!(locale, "basis.people_assumed", names = names));
    }
    provisos
}

/// The notes that the model, the scenario and its saved fit carry.
fn notes(scenario: &Scenario, locale: Locale) -> Vec<String> {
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

/// Names the file's parameters that are only illustrative, and those without a source.
fn unmeasured_parameters(scenario: &Scenario, locale: Locale) -> Vec<String> {
    let mut illustrative = Vec::new();
    let mut unsourced = Vec::new();
    for parameter in scenario.parameters.iter().filter(|own| !own.overridden) {
        if parameter.illustrative {
            illustrative.push(parameter.name());
        } else if parameter.source.is_none() && !parameter.is_derived() {
            unsourced.push(parameter.name());
        }
    }

    let mut sentences = Vec::new();
    if !illustrative.is_empty() {
        let names = listing(illustrative);
        sentences.push(say!(locale, "basis.illustrative", names = names));
    }
    if !unsourced.is_empty() {
        let names = listing(unsourced);
        sentences.push(say!(locale, "basis.unsourced", names = names));
    }
    sentences
}
