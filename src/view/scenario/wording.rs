//! Names and phrases that several parts of a report share.

use std::collections::HashSet;

use indexmap::IndexSet;

use crate::{
    analysis::Analysis,
    base::{
        diagnostic::Error,
        text::{Label, Locale, listing, say},
    },
    expr::{Indexed, print::rounded},
    model::{Compartment, Model},
    scenario::{Parameter, Scenario},
};

/// "Infectious people (I_h)", or the bare name.
pub fn described(model: &Model, compartment: Compartment, locale: Locale) -> String {
    let label = model.labels[compartment].as_ref();
    labelled(&model.names[compartment], label, locale)
}

/// "Biting rate (B)", or the bare name.
pub fn described_parameter(scenario: &Scenario, parameter: usize, locale: Locale) -> String {
    let parameter = &scenario.parameters[parameter];
    labelled(parameter.name(), parameter.label.as_ref(), locale)
}

/// A name in brackets after its label, if it has one.
pub fn labelled(name: &str, label: Option<&Label>, locale: Locale) -> String {
    let Some(label) = label else {
        return name.to_owned();
    };

    // A member's label ends with its levels, which its name tells too.
    let label = label.get(locale.lang);
    let levels = Indexed::parse(name).map(|own| format!(" ({})", own.subscripts.join(", ")));
    let shortened = levels.and_then(|levels| label.strip_suffix(&levels));
    format!("{} ({name})", shortened.unwrap_or(label))
}

/// The names of some parameters in a row. Those that one entry gives are named once, as written.
pub fn parameter_names<'a>(parameters: impl IntoIterator<Item = &'a Parameter>) -> String {
    let names = parameters.into_iter().map(|own| match &own.as_written {
        Some(entry) => entry.name.to_string(),
        None => own.name().to_string(),
    });
    listing(names.collect::<IndexSet<String>>())
}

/// The names of some compartments in a row, with one for all levels of a family that is whole.
pub fn compartment_names(model: &Model, compartments: &[Compartment]) -> String {
    let wanted: HashSet<&Compartment> = compartments.iter().collect();

    let mut names = Vec::new();
    for family in model.families() {
        if family.members.iter().all(|at| wanted.contains(at)) {
            names.push(family.name.to_string());
        } else {
            let members = family.members.iter().filter(|at| wanted.contains(at));
            names.extend(members.map(|&at| model.names[at].to_string()));
        }
    }
    listing(names)
}

/// A number of people, which in a model written in proportions is a share of them.
pub fn people(scenario: &Scenario, number: f64, locale: Locale) -> String {
    if scenario.is_in_shares() {
        locale.percent(number)
    } else {
        locale.count(number)
    }
}

/// The same to three digits, which is all that a model can bear.
pub fn about(scenario: &Scenario, number: f64, locale: Locale) -> String {
    people(scenario, rounded(number, 3), locale)
}

/// "days", or "months from 1 January 2013".
pub fn time_axis(scenario: &Scenario, locale: Locale) -> String {
    let unit = scenario.clock.unit.plural();
    match scenario.clock.start {
        Some(start) => say!(locale, "axis.since", unit = unit, date = locale.date(start)),
        None => locale.say(&unit),
    }
}

/// The warnings of the scenario and of its analysis.
pub fn warnings(scenario: &Scenario, analysis: &Analysis, locale: Locale) -> Vec<String> {
    let mut warnings = Vec::new();
    for warning in &scenario.warnings {
        warnings.push(locale.say(&warning.message));
    }
    for warning in &analysis.warnings {
        warnings.push(locale.say(warning));
    }

    // The run follows a strategy, but the analysis does not.
    if let Some(strategy) = scenario.strategy() {
        warnings.push(say!(locale, "basis.strategy", name = &strategy.label));
    }
    warnings
}

/// The first line of an error, for use within a sentence or a table.
pub fn cause(error: &Error, locale: Locale) -> String {
    error.render(locale).swap_remove(0)
}

/// Whether the model has infected compartments that are not people.
pub fn has_vectors(model: &Model) -> bool {
    model.infected_people().len() < model.infected.len()
}
