//! The model as written: flows, equations, parameters and initial values.

use crate::{
    base::text::{Label, Locale, say},
    expr::Expr,
    model::{Compartment, Form},
    scenario::{Parameter, Scenario},
    view::{
        Align, Block, Cell, Equation, Math, Table,
        diagram::{self, Diagram},
    },
};

/// A report lists no more equations or flows than this; the scenario's own file has them all.
const LISTED: usize = 60;

fn text(label: Option<&Label>, locale: Locale) -> String {
    label.map_or("", |label| label.get(locale.lang)).to_owned()
}

pub fn omitted(count: usize, locale: Locale) -> Option<Block> {
    (count > LISTED && locale.typeset)
        .then(|| Block::Paragraph(say!(locale, "model.omitted", shown = LISTED, count = count)))
}

pub fn listed(locale: Locale) -> usize {
    if locale.typeset { LISTED } else { usize::MAX }
}

pub fn flows(scenario: &Scenario, locale: Locale) -> Vec<Block> {
    let model = scenario.model();
    let mut blocks: Vec<Block> = model
        .title
        .iter()
        .map(|title| Block::Paragraph(title.get(locale.lang).to_owned()))
        .collect();
    let (rows, is_whole) = diagram::rows(model);
    let remarks = [
        Some("caption.diagram"),
        (!is_whole).then_some("caption.diagram_part"),
        (model.form == Form::Equations).then_some("caption.diagram_inferred"),
    ];
    let caption = remarks
        .into_iter()
        .flatten()
        .map(|key| locale.word(key))
        .collect::<Vec<_>>()
        .join(" ");
    blocks.extend(
        (!rows.is_empty() && model.size() <= LISTED)
            .then_some(Block::Diagram(Diagram { caption, rows })),
    );
    let end = |end: Option<Compartment>| {
        end.map_or("-".into(), |compartment| {
            Cell::name(&model.names[compartment])
        })
    };
    let rows = model
        .flows
        .iter()
        .take(listed(locale))
        .enumerate()
        .map(|(index, flow)| {
            let role = if flow.is_case {
                locale.word("model.counts_as_case")
            } else if flow.is_new_infection {
                locale.word("model.new_infection")
            } else {
                String::new()
            };
            [
                (index + 1).to_string().into(),
                end(flow.from),
                end(flow.to),
                Math::of(&flow.rate.expr, locale.lang).into(),
                role.into(),
            ]
        });
    let table = Table::new(say!(
        locale,
        "caption.flows",
        unit = scenario.clock.unit.singular()
    ))
    .numbers(locale, &["column.number"]);
    blocks.push(
        table
            .words(
                locale,
                &["column.from", "column.to", "column.rate", "column.role"],
            )
            .rows(rows),
    );
    blocks.extend(omitted(model.flows.len(), locale));
    blocks
}

pub fn equations(scenario: &Scenario, locale: Locale) -> Vec<Block> {
    let model = scenario.model();
    let equation = |left: Math, expr: &Expr| Equation {
        left,
        right: Math::of(expr, locale.lang),
    };
    let changes = model
        .names
        .iter()
        .zip(&model.derivatives)
        .map(|(name, formula)| equation(Math::rate_of(name), &formula.expr));
    let mut blocks = vec![
        Block::Heading(locale.word("section.equations")),
        Block::Equations(changes.take(listed(locale)).collect()),
    ];
    blocks.extend(omitted(model.size(), locale));
    if !model.definitions.is_empty() {
        let definitions = model
            .definitions
            .iter()
            .map(|definition| equation(Math::name(&definition.name), &definition.formula.expr));
        blocks.extend([
            Block::Paragraph(locale.word("model.where")),
            Block::Equations(definitions.take(listed(locale)).collect()),
        ]);
        blocks.extend(omitted(model.definitions.len(), locale));
    }
    blocks
}

/// `{time}` in a unit stands for the scenario's unit of time, so that one model serves days and months.
pub fn unit(scenario: &Scenario, parameter: &Parameter, locale: Locale) -> String {
    text(parameter.unit.as_ref(), locale)
        .replace("{time}", &locale.say(&scenario.clock.unit.singular()))
}

pub fn source(parameter: &Parameter, locale: Locale) -> String {
    match (
        parameter.overridden,
        parameter.illustrative,
        text(parameter.source.as_ref(), locale),
    ) {
        (true, ..) => locale.word("model.overridden"),
        (_, true, source) if source.is_empty() => locale.word("model.illustrative"),
        (_, true, source) => format!("{}; {source}", locale.word("model.illustrative")),
        (.., source) if source.is_empty() && parameter.is_derived() => locale.word("model.derived"),
        (.., source) => source,
    }
}

pub fn range(parameter: &Parameter, locale: Locale) -> String {
    parameter.range.map_or(String::new(), |range| {
        locale.interval(range.map(|bound| locale.number(bound)))
    })
}

pub fn parameters(scenario: &Scenario, locale: Locale) -> Vec<Block> {
    let (model, rates) = (scenario.model(), scenario.system.evaluator());
    let rows = scenario
        .parameters
        .iter()
        .enumerate()
        .take(listed(locale))
        .map(|(index, parameter)| {
            let value = locale.significant(rates.parameter(index), 5);
            let value = if scenario.system.parameter_varies(index) {
                say!(locale, "model.at_time_zero", value = value)
            } else {
                value
            };
            let cells = [
                text(parameter.label.as_ref(), locale),
                value,
                range(parameter, locale),
                unit(scenario, parameter, locale),
                source(parameter, locale),
            ];
            std::iter::once(Cell::name(parameter.name())).chain(cells.map(Cell::from))
        });
    let table = Table::new(locale.word("caption.parameters"))
        .words(locale, &["column.symbol", "column.meaning"])
        .numbers(locale, &["column.value", "column.range"]);
    let mut blocks: Vec<Block> = (!scenario.parameters.is_empty())
        .then(|| {
            table
                .words(locale, &["column.unit", "column.source"])
                .rows(rows)
        })
        .into_iter()
        .collect();
    blocks.extend(omitted(scenario.parameters.len(), locale));
    let formulas = scenario
        .parameters
        .iter()
        .map(|parameter| &parameter.definition)
        .filter(|definition| definition.formula.expr.constant().is_none());
    let formulas: Vec<Equation> = formulas
        .take(listed(locale))
        .map(|definition| Equation {
            left: Math::name(&definition.name),
            right: Math::of(&definition.formula.expr, locale.lang),
        })
        .collect();
    if !formulas.is_empty() {
        blocks.extend([
            Block::Paragraph(locale.word("model.formulas")),
            Block::Equations(formulas),
        ]);
    }
    let initial = rates
        .initial_values()
        .into_iter()
        .enumerate()
        .map(|(at, value)| {
            [
                Cell::name(&model.names[at]),
                text(model.labels[at].as_ref(), locale).into(),
                locale.number(value.max(0.0)).into(),
            ]
        });
    blocks.push(
        Table::new(locale.word("caption.initial"))
            .words(locale, &["column.compartment", "column.meaning"])
            .column(Align::Right, locale.word("column.initial"))
            .rows(initial.take(listed(locale))),
    );
    blocks.extend(omitted(model.size(), locale));
    blocks
}
