//! For the record: printed values against computed ones, and how to repeat the run.

use crate::{
    analysis::Analysis,
    base::text::{Locale, say},
    scenario::{Quantity, Scenario},
    simulate::Method,
    study::compare,
    view::{Block, Cell, Equation, Math, Table},
};

pub fn published(scenario: &Scenario, analysis: &Analysis, locale: Locale) -> Vec<Block> {
    let mut blocks = Vec::new();
    for comparison in compare(scenario, analysis) {
        let (caption, printed): (_, Vec<(Cell, f64)>) = match &comparison.published.quantity {
            Quantity::R0(value) => (
                locale.word("caption.published_r0"),
                vec![("R0".into(), *value)],
            ),
            Quantity::StepChances { dt, values } => (
                say!(locale, "caption.first_step", dt = *dt),
                values
                    .iter()
                    .map(|(flow, value)| (super::chance::flow_name(scenario, *flow).into(), *value))
                    .collect(),
            ),
            Quantity::Equilibrium(values) => (
                locale.word("caption.published_state"),
                values
                    .iter()
                    .map(|(at, value)| (Cell::name(&scenario.model().names[*at]), *value))
                    .collect(),
            ),
        };
        let computed = |index: usize| {
            comparison.computed.as_ref().map_or_else(
                || locale.word("published.none"),
                |values| locale.number(values[index]),
            )
        };
        let rows = printed
            .into_iter()
            .enumerate()
            .map(|(index, (name, value))| {
                [
                    name,
                    locale.significant(value, 10).into(),
                    computed(index).into(),
                ]
            });
        blocks.push(
            Table::new(caption)
                .words(locale, &["column.quantity"])
                .numbers(locale, &["column.printed", "column.computed"])
                .rows(rows),
        );
        let judgement = match (scenario.overrides.is_empty(), comparison.agrees) {
            (false, _) => "published.changed",
            (_, true) => "published.agrees",
            (_, false) => "published.differs",
        };
        let note = comparison
            .published
            .note
            .as_ref()
            .map_or("", |note| note.get(locale.lang));
        blocks.push(Block::Paragraph(
            format!("{} {note}", locale.word(judgement))
                .trim_end()
                .to_owned(),
        ));
        if let Some((formula, value)) = comparison
            .published
            .formula
            .as_ref()
            .zip(comparison.formula_value)
        {
            let left = locale.word("published.formula");
            blocks.push(Block::Equations(vec![Equation {
                left: Math::new(&left, format!("\"{left}\"")),
                right: Math::of(&formula.expr, locale.lang).equal_to(&locale.number(value)),
            }]));
        }
    }
    blocks
}

pub fn provenance(scenario: &Scenario, flags: Vec<String>, locale: Locale) -> Vec<Block> {
    let origin = &scenario.source.origin;
    let name = origin
        .on_disk()
        .map_or_else(|| origin.stem(), |path| path.display().to_string());
    let mut command = vec![
        "denguelab".to_owned(),
        "report".to_owned(),
        name,
        "--lang".to_owned(),
        locale.lang.code().to_owned(),
    ];
    command.extend(
        scenario
            .overrides
            .iter()
            .flat_map(|change| ["--set".to_owned(), change.to_string()]),
    );
    command.extend(
        scenario
            .strategy()
            .into_iter()
            .flat_map(|strategy| ["--strategy".to_owned(), strategy.name.clone()]),
    );
    command.extend(flags);
    let changes = scenario
        .overrides
        .iter()
        .map(ToString::to_string)
        .collect::<Vec<_>>()
        .join("; ");
    let rows = [
        ("record.version", env!("CARGO_PKG_VERSION").to_owned()),
        ("record.hash", scenario.hash()),
        (
            "record.overrides",
            if changes.is_empty() {
                locale.word("word.none")
            } else {
                changes
            },
        ),
        (
            "record.solver",
            say!(
                locale,
                "record.solver_text",
                tolerance = Method::RELATIVE_TOLERANCE
            ),
        ),
        ("record.command", shell_words::join(command)),
    ];
    vec![facts(rows, locale)]
}

/// A table of names and values, with no heading.
pub fn facts(rows: impl IntoIterator<Item = (&'static str, String)>, locale: Locale) -> Block {
    Table::new(String::new())
        .column(crate::view::Align::Left, "")
        .column(crate::view::Align::Left, "")
        .rows(
            rows.into_iter()
                .map(|(key, value)| [locale.word(key), value]),
        )
}
