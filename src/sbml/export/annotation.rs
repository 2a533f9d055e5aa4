//! Writing what SBML has no words for, so that `import` can bring it back. `docs/sbml.md`
//! describes it.

use super::{
    changes::Changes,
    ids::Ids,
    math,
    xml::{Attribute, Xml, double},
};
use crate::{
    base::text::Lang,
    expr::{Expr, Name, curve::Between},
    model::{After, Compartment, Flow, Form, Host, Model, Series},
    sbml::vocabulary::ANNOTATION,
    scenario::{Parameter, Scenario},
};

/// Writes the model's `annotation`, with users' words in one language.
pub fn write(xml: &mut Xml, scenario: &Scenario, changes: &Changes<'_>, ids: &Ids, lang: Lang) {
    let model = scenario.model();
    let attributes = attributes(scenario, ids);

    xml.element("annotation", &[], |xml| {
        xml.element("denguelab:scenario", &borrowed(&attributes), |xml| {
            match model.form {
                Form::Flows => write_exceptions(xml, model, ids),
                Form::Equations => write_new_infections(xml, model, ids),
            }
            for (at, parameter) in scenario.parameters.iter().enumerate() {
                let base = changes.base_of(at);
                let id = ids.of(base.as_ref().unwrap_or(parameter.name()));
                write_parameter(xml, parameter, id, lang);
            }
            for series in &model.series {
                write_series(xml, series, ids, lang);
            }
        });
    });
}

fn attributes(scenario: &Scenario, ids: &Ids) -> Vec<(&'static str, String)> {
    let model = scenario.model();
    let clock = &scenario.clock;
    let list = |compartments: &[Compartment]| {
        let own = compartments.iter().map(|&at| ids.of(&model.names[at]));
        own.collect::<Vec<_>>().join(" ")
    };

    let (form, cases) = match model.form {
        Form::Flows => ("flows", case_reactions(model, ids).join(" ")),
        Form::Equations => ("equations", list(&case_compartments(model))),
    };
    let mut attributes = vec![
        ("xmlns:denguelab", ANNOTATION.to_owned()),
        ("form", form.to_owned()),
        ("end", double(clock.end)),
        ("step", double(clock.step)),
        ("infected", list(&model.infected)),
        ("cases", cases),
        ("deaths", list(&model.deaths())),
    ];

    // Hosts that were only inferred will be inferred again.
    if !model.hosts.contains(&Host::Other) {
        let mut mosquitoes: Vec<Compartment> = (0..model.size()).collect();
        mosquitoes.retain(|&at| model.hosts[at] == Host::Mosquito);
        attributes.push(("mosquitoes", list(&mosquitoes)));
    }
    attributes.extend(clock.start.map(|date| ("start", date.to_string())));
    attributes.extend(ids.tally.as_ref().map(|id| ("tally", id.to_string())));
    attributes
}

fn case_reactions(model: &Model, ids: &Ids) -> Vec<Name> {
    let reactions = model.flows.iter().zip(&ids.reactions);
    let cases = reactions.filter(|(flow, _)| flow.is_case);
    cases.map(|(_, id)| id.clone()).collect()
}

/// The compartments of a model typed as equations whose new infections add up to its cases.
fn case_compartments(model: &Model) -> Vec<Compartment> {
    let terms_of = |at: Compartment| model.new_infections[at].clone().into_terms();
    let mut unmatched = model.cases.clone().map_or_else(Vec::new, Expr::into_terms);

    // One compartment's terms may be among another's, so those with more are matched first.
    let mut candidates = model.infected.clone();
    candidates.sort_by_cached_key(|&at| std::cmp::Reverse(terms_of(at).len()));

    candidates.retain(|&at| {
        let own = terms_of(at);
        let found = unmatched.windows(own.len()).position(|run| run == own);
        if let Some(first) = found {
            unmatched.drain(first..first + own.len());
        }
        found.is_some()
    });
    candidates
}

/// The flows that are new infections, or are not, against what their ends imply.
fn write_exceptions(xml: &mut Xml, model: &Model, ids: &Ids) {
    let is_infected = |end: Option<Compartment>| end.is_some_and(|at| model.is_infected(at));
    let enters = |flow: &Flow| is_infected(flow.to) && !is_infected(flow.from);

    for (flow, id) in model.flows.iter().zip(&ids.reactions) {
        if flow.is_new_infection != enters(flow) {
            let is_new = flow.is_new_infection.to_string();
            let attributes = [("reaction", &**id), ("newInfection", &is_new)];
            xml.empty("denguelab:flow", &attributes);
        }
    }
}

fn write_new_infections(xml: &mut Xml, model: &Model, ids: &Ids) {
    for (name, rate) in model.names.iter().zip(&model.new_infections) {
        if !rate.is_zero() {
            let species = [("species", ids.of(name))];
            xml.element("denguelab:newInfections", &species, |xml| {
                math::write(xml, rate, ids);
            });
        }
    }
}

/// A value that the user has set keeps no source, and is no longer illustrative.
fn write_parameter(xml: &mut Xml, parameter: &Parameter, id: &str, lang: Lang) {
    let mut attributes = Vec::new();
    if let Some(range) = parameter.range {
        attributes.push(("low", double(range.lower)));
        attributes.push(("high", double(range.upper)));
    }
    if let Some(unit) = &parameter.unit {
        attributes.push(("unit", unit.get(lang).to_owned()));
    }
    if let Some(source) = parameter.source.as_ref().filter(|_| !parameter.overridden) {
        attributes.push(("source", source.get(lang).to_owned()));
    }
    if parameter.illustrative && !parameter.overridden {
        attributes.push(("illustrative", true.to_string()));
    }

    if !attributes.is_empty() {
        attributes.insert(0, ("id", id.to_owned()));
        xml.empty("denguelab:parameter", &borrowed(&attributes));
    }
}

/// The rows themselves are in the series' rule.
fn write_series(xml: &mut Xml, series: &Series, ids: &Ids, lang: Lang) {
    let between = match series.measured.course.between() {
        Between::Linear => "linear",
        Between::Steps => "steps",
    };
    let after = match series.after {
        After::Refuse => "refuse",
        After::Hold => "hold",
        After::Seasonal => "seasonal",
    };

    let first = double(series.rows.lower);
    let last = double(series.rows.upper);
    let mut attributes = vec![
        ("id", ids.of(&series.name)),
        ("first", &first),
        ("last", &last),
        ("between", between),
        ("after", after),
    ];

    for (name, words) in [("unit", &series.unit), ("source", &series.source)] {
        attributes.extend(words.as_ref().map(|own| (name, own.get(lang))));
    }
    if series.illustrative {
        attributes.push(("illustrative", "true"));
    }
    xml.empty("denguelab:series", &attributes);
}

fn borrowed<'a>(attributes: &'a [(&'static str, String)]) -> Vec<Attribute<'a>> {
    let pairs = attributes.iter();
    pairs.map(|(name, value)| (*name, value.as_str())).collect()
}
