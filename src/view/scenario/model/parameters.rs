//! The model as written: flows, equations, parameters and initial values.

use crate::{
    analysis::Analysis,
    base::text::{Label, Locale, say},
    model::{Compartment, Definition, Flow, Form, Model},
    scenario::{Parameter, Scenario},
    view::{
        Align, Block, Cell, Equation, Math, Table,
        diagram::{Diagram, Layout},
    },
};

/// A report lists no more equations or flows than this; the scenario's own file has them all.
const LISTED: usize = 60;

/// How many items of a list are shown. Only a printed page has a limit.
pub fn listed(locale: Locale) -> usize {
    if locale.is_typeset() {
        LISTED
    } else {
        usize::MAX
    }
}

/// The remark under a list of `count` items, if not all of them are shown.
pub fn omitted(count: usize, locale: Locale) -> Option<Block> {
    if count <= listed(locale) {
        return None;
    }
    let remark = say!(locale, "model.omitted", shown = LISTED, count = count);
    Some(Block::Paragraph(remark))
}

/// The model's title, its diagram, and the table of the flows that the diagram numbers.
pub fn flows(scenario: &Scenario, locale: Locale) -> Vec<Block> {
    let model = scenario.model();
    let mut blocks = Vec::new();

    if let Some(title) = &model.title {
        blocks.push(Block::Paragraph(title.get(locale.lang).to_owned()));
    }
    if let Some(diagram) = flow_diagram(model, locale) {
        blocks.push(Block::Diagram(diagram));
    }

    blocks.push(flow_table(scenario, locale));
    blocks.extend(omitted(model.flows.len(), locale));
    blocks
}

/// `None` for a model that is too large to draw.
fn flow_diagram(model: &Model, locale: Locale) -> Option<Diagram> {
    let Layout { rows, is_whole } = Layout::of(model);
    if rows.is_empty() || model.size() > LISTED {
        return None;
    }

    let mut sentences = vec![locale.word("caption.diagram")];
    if !is_whole {
        sentences.push(locale.word("caption.diagram_part"));
    }
    if model.form == Form::Equations {
        sentences.push(locale.word("caption.diagram_inferred"));
    }

    let caption = sentences.join(" ");
    Some(Diagram { caption, rows })
}

/// Each flow with its number, its ends, its rate and its role.
fn flow_table(scenario: &Scenario, locale: Locale) -> Block {
    let model = scenario.model();

    let mut rows = Vec::new();
    for (index, flow) in model.flows.iter().enumerate().take(listed(locale)) {
        rows.push([
            (index + 1).to_string().into(),
            flow_end(model, flow.from),
            flow_end(model, flow.to),
            Math::of(&flow.rate.expr, locale.lang).into(),
            flow_role(flow, locale).into(),
        ]);
    }

    let unit = scenario.clock.unit.singular();
    let headers = ["column.from", "column.to", "column.rate", "column.role"];
    Table::new(say!(locale, "caption.flows", unit = unit))
        .numbers(locale, &["column.number"])
        .words(locale, &headers)
        .rows(rows)
}

/// A compartment's name, or a dash for the world outside the model.
fn flow_end(model: &Model, end: Option<Compartment>) -> Cell {
    match end {
        Some(compartment) => Cell::name(&model.names[compartment]),
        None => "-".into(),
    }
}

/// What a flow is counted as, if anything.
fn flow_role(flow: &Flow, locale: Locale) -> String {
    if flow.is_case {
        locale.word("model.counts_as_case")
    } else if flow.is_new_infection {
        locale.word("model.new_infection")
    } else {
        String::new()
    }
}

/// The differential equations, and the definitions that they use.
pub fn equations(scenario: &Scenario, locale: Locale) -> Vec<Block> {
    let model = scenario.model();

    let mut changes = Vec::new();
    let derivatives = model.names.iter().zip(&model.derivatives);
    for (name, derivative) in derivatives.take(listed(locale)) {
        changes.push(Equation {
            left: Math::rate_of(name),
            right: Math::of(&derivative.expr, locale.lang),
        });
    }

    let mut blocks = vec![
        Block::Heading(locale.word("section.equations")),
        Block::Equations(changes),
    ];
    blocks.extend(omitted(model.size(), locale));

    if !model.definitions.is_empty() {
        blocks.push(Block::Paragraph(locale.word("model.where")));
        blocks.push(definitions(&model.definitions, locale));
        blocks.extend(omitted(model.definitions.len(), locale));
    }
    blocks
}

/// "name = formula" for each definition.
fn definitions<'a>(definitions: impl IntoIterator<Item = &'a Definition>, locale: Locale) -> Block {
    let mut equations = Vec::new();
    for definition in definitions.into_iter().take(listed(locale)) {
        equations.push(Equation {
            left: Math::name(&definition.name),
            right: Math::of(&definition.formula.expr, locale.lang),
        });
    }
    Block::Equations(equations)
}

/// The parameters, the formulas of those that are not plain numbers, and the initial values.
pub fn parameters(scenario: &Scenario, analysis: &Analysis, locale: Locale) -> Vec<Block> {
    let mut blocks = Vec::new();
    if !scenario.parameters.is_empty() {
        blocks.push(parameter_table(scenario, &analysis.parameters, locale));
    }
    blocks.extend(omitted(scenario.parameters.len(), locale));

    let formulas: Vec<&Definition> = scenario
        .parameters
        .iter()
        .map(|parameter| &parameter.definition)
        .filter(|definition| definition.formula.expr.constant().is_none())
        .collect();
    if !formulas.is_empty() {
        blocks.push(Block::Paragraph(locale.word("model.formulas")));
        blocks.push(definitions(formulas, locale));
    }

    let model = scenario.model();
    blocks.push(initial_table(model, &analysis.start, locale));
    blocks.extend(omitted(model.size(), locale));
    blocks
}

/// Each parameter with its value at time 0, and all that the scenario says about it.
fn parameter_table(scenario: &Scenario, values: &[f64], locale: Locale) -> Block {
    let mut rows = Vec::new();
    for (index, parameter) in scenario.parameters.iter().enumerate().take(listed(locale)) {
        let mut value = locale.significant(values[index], 5);
        if scenario.system.parameter_varies(index) {
            value = say!(locale, "model.at_time_zero", value = value);
        }

        rows.push([
            Cell::name(parameter.name()),
            text(parameter.label.as_ref(), locale).into(),
            value.into(),
            range(parameter, locale).into(),
            unit(scenario, parameter, locale).into(),
            source(parameter, locale).into(),
        ]);
    }

    Table::new(locale.word("caption.parameters"))
        .words(locale, &["column.symbol", "column.meaning"])
        .numbers(locale, &["column.value", "column.range"])
        .words(locale, &["column.unit", "column.source"])
        .rows(rows)
}

/// Each compartment with its meaning and its value at the `start`.
fn initial_table(model: &Model, start: &[f64], locale: Locale) -> Block {
    let mut rows = Vec::new();
    for (at, &value) in start.iter().enumerate().take(listed(locale)) {
        rows.push([
            Cell::name(&model.names[at]),
            text(model.labels[at].as_ref(), locale).into(),
            locale.number(value).into(),
        ]);
    }

    Table::new(locale.word("caption.initial"))
        .words(locale, &["column.compartment", "column.meaning"])
        .column(Align::Right, locale.word("column.initial"))
        .rows(rows)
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
