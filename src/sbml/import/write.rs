//! The text of an imported scenario.

use std::collections::HashSet;

use indexmap::IndexMap;

use super::{
    annotation::{About, Annotation, SeriesNote},
    heading::Heading,
    marks::Marks,
    plan::{Move, Plan},
};
use crate::{
    base::{
        text::{Lang, Locale, Message},
        yaml::Draft,
    },
    expr::{Expr, Name, TimeUnit, print::number},
    model::Form,
};

/// The unit of a model that does not state one of ours. Its numbers stay as they are.
pub const ASSUMED_UNIT: TimeUnit = TimeUnit::Day;

/// SBML has no horizon. The user is told to change this one.
pub const ASSUMED_END: f64 = 100.0;

/// All that goes into one scenario.
pub struct Writer<'a> {
    pub plan: &'a Plan,
    pub heading: &'a Heading,
    pub annotation: Option<&'a Annotation>,
    /// The name of the file that holds the annotation's series, if it has any.
    pub table: Option<&'a str>,
    pub form: Form,
    pub marks: &'a Marks,
    /// What a reader of the scenario's report should know about how it was made.
    pub caveats: &'a [Message],
}

impl Writer<'_> {
    /// The scenario as YAML.
    pub fn text(&self) -> String {
        let mut root = Draft::Empty;
        root.at("format").set(1);
        if let Some(title) = &self.heading.title {
            root.at("title").set(title);
        }

        let notes = self.heading.notes.iter().map(text);
        let notes: Vec<Draft> = self.caveats.iter().map(in_both).chain(notes).collect();
        if !notes.is_empty() {
            *root.at("notes") = Draft::List(notes);
        }

        let series = self.annotation.map_or(&[][..], |own| &own.series);
        for note in series {
            *root.at("series").at(&note.name) = self.series(note);
        }

        *root.at("model") = self.model();
        *root.at("time") = self.time();

        let measured: HashSet<&Name> = series.iter().map(|note| &note.name).collect();
        for (name, value) in &self.plan.parameters {
            if !measured.contains(name) {
                *root.at("parameters").at(name) = self.parameter(name, value);
            }
        }
        put_formulas(&mut root, "initial", &self.plan.initial);
        root.text()
    }

    fn model(&self) -> Draft {
        let mut model = Draft::Empty;
        *model.at("compartments") = self.compartments();
        self.put_lists(&mut model);

        match (&self.plan.moves, self.form) {
            (Some(moves), Form::Flows) => self.put_flows(&mut model, moves),
            _ => {
                put_formulas(&mut model, "define", &self.plan.definitions);
                put_formulas(&mut model, "equations", &self.plan.equations);
                self.put_new_infections(&mut model);
            }
        }
        model
    }

    /// A plain list, unless there are labels.
    fn compartments(&self) -> Draft {
        let names = || self.plan.initial.keys();
        if !names().any(|name| self.plan.labels.contains_key(name)) {
            return Draft::List(names().map(text).collect());
        }

        let mut labelled = Draft::Empty;
        for name in names() {
            *labelled.at(name) = self.plan.labels.get(name).map_or(Draft::Empty, text);
        }
        labelled
    }

    /// An empty list of mosquitoes or deaths is written too: it says that there are none.
    fn put_lists(&self, model: &mut Draft) {
        let marks = self.marks;
        let lists = [
            ("mosquitoes", marks.mosquitoes.as_ref()),
            ("deaths", marks.deaths.as_ref()),
            (
                "infected",
                Some(&marks.infected).filter(|own| !own.is_empty()),
            ),
            ("cases", Some(&marks.cases).filter(|own| !own.is_empty())),
        ];

        for (key, names) in lists {
            if let Some(names) = names {
                *model.at(key) = Draft::List(names.iter().map(text).collect());
            }
        }
    }

    /// Each rate stands in its flow, unless another formula needs it by name.
    fn put_flows(&self, model: &mut Draft, moves: &[Move]) {
        let used = self.plan.used_names();
        let names = moves.iter().map(|own| &own.name);
        let in_flows: HashSet<&Name> = names.filter(|name| !used.contains(name)).collect();

        let definitions = self.plan.definitions.iter();
        let others = definitions.filter(|(name, _)| !in_flows.contains(name));
        put_formulas(model, "define", others);

        let mut flows = Vec::new();
        for own in moves {
            let mut flow = Draft::Empty;
            flow.at("name").set(&own.name);
            for (key, end) in [("from", &own.from), ("to", &own.to)] {
                if let Some(compartment) = end {
                    flow.at(key).set(compartment);
                }
            }

            if in_flows.contains(&own.name) {
                flow.at("rate").set(&self.plan.definitions[&own.name]);
            } else {
                flow.at("rate").set(&own.name);
            }
            if let Some(is_new) = self.marks.exceptions.get(&own.name) {
                flow.at("new_infection").set(is_new);
            }
            flows.push(flow);
        }
        *model.at("flows") = Draft::List(flows);
    }

    /// Equations with infected compartments must have the key, even if there is nothing under it.
    fn put_new_infections(&self, model: &mut Draft) {
        if !self.marks.infected.is_empty() {
            *model.at("new_infections") = Draft::Map(IndexMap::new());
        }
        put_formulas(model, "new_infections", &self.marks.new_infections);
    }

    fn time(&self) -> Draft {
        let mut time = Draft::Empty;
        let unit = self.heading.unit.unwrap_or(ASSUMED_UNIT);
        time.at("unit").set(unit.name());

        if let Some(start) = self.annotation.and_then(|own| own.start.as_ref()) {
            time.at("start").set(start);
        }

        let end = self.annotation.and_then(|own| own.end);
        time.at("end").set(number(end.unwrap_or(ASSUMED_END)));

        if let Some(step) = self.annotation.and_then(|own| own.step) {
            time.at("step").set(number(step));
        }
        time
    }

    fn series(&self, note: &SeriesNote) -> Draft {
        let mut series = Draft::Empty;
        series.at("file").set(self.table.unwrap_or_default());
        series.at("column").set(&note.name);
        series.at("between").set(&note.between);
        series.at("after").set(&note.after);

        if let Some(label) = self.plan.labels.get(&note.name) {
            series.at("label").set(label);
        }
        put_about(&mut series, &note.about);
        series
    }

    /// The bare value, unless there is more to say.
    fn parameter(&self, name: &Name, value: &Expr) -> Draft {
        let label = self.plan.labels.get(name);
        let about = self.annotation.and_then(|own| own.parameters.get(name));
        if label.is_none() && about.is_none() {
            return text(value);
        }

        let mut parameter = Draft::Empty;
        parameter.at("value").set(value);
        if let Some(label) = label {
            parameter.at("label").set(label);
        }
        if let Some(about) = about {
            put_about(&mut parameter, about);
        }
        parameter
    }
}

fn put_about(parameter: &mut Draft, about: &About) {
    if let Some(range) = about.range {
        let ends = [range.lower, range.upper].map(|end| text(number(end)));
        *parameter.at("range") = Draft::List(ends.to_vec());
    }
    for (key, words) in [("unit", &about.unit), ("source", &about.source)] {
        if let Some(words) = words {
            parameter.at(key).set(words);
        }
    }
    if about.illustrative {
        parameter.at("illustrative").set(true);
    }
}

/// Puts `name: formula` under a key, which is left out if there are none.
fn put_formulas<'a>(
    parent: &mut Draft,
    key: &str,
    formulas: impl IntoIterator<Item = (&'a Name, &'a Expr)>,
) {
    for (name, formula) in formulas {
        parent.at(key).at(name).set(formula);
    }
}

/// A sentence of ours as a label in both languages.
fn in_both(message: &Message) -> Draft {
    let mut label = Draft::Empty;
    for lang in [Lang::En, Lang::Id] {
        label
            .at(lang.code())
            .set(Locale::terminal(lang).say(message));
    }
    label
}

fn text(value: impl ToString) -> Draft {
    Draft::Text(value.to_string())
}
