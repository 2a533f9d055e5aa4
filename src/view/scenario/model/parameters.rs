//! The parameters: one row for each entry of the file, whatever levels it has.

use indexmap::IndexMap;

use super::{
    by_level::{self, span},
    equations::formulas,
    length::{listed, omitted},
};
use crate::{
    analysis::Analysis,
    base::text::{Label, Locale, say},
    expr::Indexed,
    model::strata::IndexedFormula,
    scenario::{AsWritten, Parameter, Scenario},
    view::{Block, Cell, Math, Table},
};

/// Up to so many levels of an entry that the user has changed get a row each.
const CHANGED_APART: usize = 6;

/// The parameters, the formulas of those that are not plain numbers, and their values by level.
pub fn parameters(scenario: &Scenario, analysis: &Analysis, locale: Locale) -> Vec<Block> {
    let values = &analysis.parameters;
    let entries = entries(scenario);
    if entries.is_empty() {
        return Vec::new();
    }

    let mut blocks = vec![table(&entries, values, locale)];
    blocks.extend(omitted(entries.len(), locale));

    let written: Vec<IndexedFormula> = entries.iter().flat_map(Entry::formulas).collect();
    if !written.is_empty() {
        blocks.push(Block::Paragraph(locale.word("model.formulas")));
        blocks.extend(formulas(&written, Math::name, locale));
    }

    let names = scenario.parameters.iter().map(Parameter::name);
    let named = names.zip(values.iter().copied());
    let strata = &scenario.model().strata;
    let caption = if scenario.system.depends_on_time() {
        "caption.parameters_by_level_at_start"
    } else {
        "caption.parameters_by_level"
    };
    blocks.extend(by_level::tables(named, strata, caption, locale));
    blocks
}

/// The parameters that share a row. All that is said about them is the same but for their values.
struct Entry<'a> {
    scenario: &'a Scenario,
    /// Their places in the scenario's list. There is at least one.
    members: Vec<usize>,
}

/// The entries in the file's order. Levels that the user has changed are parted from the others.
fn entries(scenario: &Scenario) -> Vec<Entry<'_>> {
    let mut groups: IndexMap<(String, bool), Vec<usize>> = IndexMap::new();
    for (index, parameter) in scenario.parameters.iter().enumerate() {
        let name = match &parameter.as_written {
            Some(entry) => entry.name.to_string(),
            None => parameter.name().to_string(),
        };
        let group = groups.entry((name, parameter.overridden));
        group.or_default().push(index);
    }

    let mut entries = Vec::new();
    for ((_, is_changed), members) in groups {
        let are_apart = is_changed && members.len() <= CHANGED_APART;
        for members in members.chunks(if are_apart { 1 } else { members.len() }) {
            let members = members.to_vec();
            entries.push(Entry { scenario, members });
        }
    }
    entries
}

impl Entry<'_> {
    fn first(&self) -> &Parameter {
        &self.scenario.parameters[self.members[0]]
    }

    /// How it was written, if it stands for several levels.
    fn as_written(&self) -> Option<&AsWritten> {
        let entry = self.first().as_written.as_deref();
        entry.filter(|_| self.members.len() > 1)
    }

    /// Its formula as it was written, or else those of its levels. Plain numbers need none.
    fn formulas(&self) -> Vec<IndexedFormula> {
        if let Some(AsWritten {
            name,
            formula: Some(expr),
            ..
        }) = self.as_written()
            && !self.first().overridden
        {
            // An indexed name has no value of its own, and so makes the formula undefined.
            let is_number = expr.constant().is_some_and(f64::is_finite);
            let formula = (!is_number).then(|| IndexedFormula {
                name: name.clone(),
                expr: expr.clone(),
            });
            return Vec::from_iter(formula);
        }

        let members = self.members.iter().map(|&at| &self.scenario.parameters[at]);
        let flat = members.map(|own| &own.definition);
        let flat = flat.filter(|own| own.formula.expr.constant().is_none());
        let each = flat.filter_map(|own| {
            Some(IndexedFormula {
                name: Indexed::parse(&own.name)?,
                expr: own.formula.expr.clone(),
            })
        });
        each.collect()
    }

    /// Its value at time 0, and all that the scenario says about it.
    fn row(&self, values: &[f64], locale: Locale) -> [Cell; 6] {
        let first = self.first();
        let (name, label) = match self.as_written() {
            Some(entry) => (entry.name.to_string(), &entry.label),
            None => (first.name().to_string(), &first.label),
        };

        let mut value = span(self.members.iter().map(|&at| values[at]), locale);
        let system = &self.scenario.system;
        if self.members.iter().any(|&at| system.parameter_varies(at)) {
            value = say!(locale, "model.at_time_zero", value = value);
        }

        [
            Cell::name(&name),
            text(label.as_ref(), locale).into(),
            value.into(),
            range(first, locale).into(),
            unit(self.scenario, first, locale).into(),
            self.source(locale).into(),
        ]
    }

    /// Where its values come from, with the file if they are in one.
    fn source(&self, locale: Locale) -> String {
        let first = self.first();
        let mut parts = vec![source(first, locale)];

        if let Some(AsWritten {
            name,
            file: Some(file),
            ..
        }) = first.as_written.as_deref()
            && !first.overridden
        {
            let key = if self.scenario.model().strata.has_gaps(&name.stem) {
                "model.from_file_with_gaps"
            } else {
                "model.from_file"
            };
            parts.push(say!(locale, key, file = file, count = self.members.len()));
        }

        parts.retain(|part| !part.is_empty());
        parts.join("; ")
    }
}

fn table(entries: &[Entry<'_>], values: &[f64], locale: Locale) -> Block {
    let caption = if entries.iter().any(|entry| entry.members.len() > 1) {
        "caption.parameters_with_levels"
    } else {
        "caption.parameters"
    };

    let shown = entries.iter().take(listed(locale));
    Table::new(locale.word(caption))
        .words(locale, &["column.symbol", "column.meaning"])
        .numbers(locale, &["column.value", "column.range"])
        .words(locale, &["column.unit", "column.source"])
        .rows(shown.map(|entry| entry.row(values, locale)))
}

/// "0.1 to 0.3", or nothing for a parameter without a range.
pub fn range(parameter: &Parameter, locale: Locale) -> String {
    match parameter.range {
        Some(range) => locale.interval(range.map(|end| locale.number(end))),
        None => String::new(),
    }
}

/// A parameter's unit. `{time}` in it stands for the scenario's unit of time, so that one model
/// serves days and months.
pub fn unit(scenario: &Scenario, parameter: &Parameter, locale: Locale) -> String {
    let time = locale.say(&scenario.clock.unit.singular());
    text(parameter.unit.as_ref(), locale).replace("{time}", &time)
}

/// Where a parameter's value comes from.
pub fn source(parameter: &Parameter, locale: Locale) -> String {
    let source = text(parameter.source.as_ref(), locale);

    if parameter.overridden {
        locale.word("model.overridden")
    } else if parameter.illustrative && source.is_empty() {
        locale.word("model.illustrative")
    } else if parameter.illustrative {
        format!("{}; {source}", locale.word("model.illustrative"))
    } else if parameter.is_derived() && source.is_empty() {
        locale.word("model.derived")
    } else {
        source
    }
}

/// The user's own text, or nothing.
fn text(label: Option<&Label>, locale: Locale) -> String {
    label.map_or("", |label| label.get(locale.lang)).to_owned()
}
