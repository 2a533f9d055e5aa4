//! The parameters and initial values, one of them chosen.

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Rect},
    widgets::{Block, Borders, Paragraph, Widget},
};

use super::{row, style, window, wrapped};
use crate::{
    base::text::{Locale, say},
    study::Study,
    tui::{
        App,
        workspace::{Workspace, settings},
    },
    view::{
        Align,
        lines::{Role, fitted},
        scenario::{model, summary},
    },
};

/// A setting's meaning, unit and further details.
fn about(study: &Study, index: usize, locale: Locale) -> (String, String, Vec<String>) {
    let scenario = &*study.scenario;
    let label = |label: &Option<crate::base::text::Label>| {
        label
            .as_ref()
            .map_or("", |label| label.get(locale.lang))
            .to_owned()
    };
    let written = |definition: &crate::model::Definition| {
        format!("{} = {}", definition.name, definition.formula.expr)
    };
    if let Some(parameter) = scenario.parameters.get(index) {
        let facts = [
            ("column.range", model::range(parameter, locale)),
            ("column.source", model::source(parameter, locale)),
        ];
        let facts = facts
            .into_iter()
            .filter(|(_, text)| !text.is_empty())
            .map(|(key, text)| format!("{}: {text}", locale.word(key)));
        return (
            label(&parameter.label),
            model::unit(scenario, parameter, locale),
            [written(&parameter.definition)]
                .into_iter()
                .chain(facts)
                .collect(),
        );
    }
    let compartment = index - scenario.parameters.len();
    match scenario.initial.get(compartment) {
        Some(definition) => (
            say!(
                locale,
                "tui.initial",
                label = label(&scenario.model().labels[compartment])
            ),
            String::new(),
            vec![written(definition)],
        ),
        None => (
            locale.word("tui.horizon"),
            locale.say(&scenario.clock.unit.plural()),
            Vec::new(),
        ),
    }
}

pub fn draw(app: &App, workspace: &Workspace, study: &Study, area: Rect, buffer: &mut Buffer) {
    let (locale, all) = (app.locale, settings(study));
    let [list, details] =
        Layout::vertical([Constraint::Fill(1), Constraint::Length(5)]).areas(area);
    let names = all
        .iter()
        .map(|(name, _)| name.chars().count() + 1)
        .max()
        .unwrap_or(0)
        .min(20);
    let units = usize::from(area.width / 4).min(36);
    let columns = [
        (names, Align::Left),
        (13, Align::Right),
        (units, Align::Left),
        (
            usize::from(area.width).saturating_sub(names + units + 21),
            Align::Left,
        ),
    ];
    let joined = |cells: [String; 4]| {
        cells
            .iter()
            .zip(columns)
            .map(|(cell, (width, align))| fitted(cell, width, align))
            .collect::<Vec<_>>()
            .join("  ")
    };
    let header = row(
        &joined(
            [
                "column.name",
                "column.value",
                "column.unit",
                "column.meaning",
            ]
            .map(|key| locale.word(key)),
        ),
        false,
    )
    .style(style(Role::Strong));
    let rows = window(
        workspace.setting,
        all.len(),
        list.height.saturating_sub(1).into(),
    )
    .map(|index| {
        let ((name, value), (meaning, unit, _)) = (all[index], about(study, index, locale));
        let mark = if study
            .scenario
            .overrides
            .iter()
            .any(|change| change.name == name)
        {
            "*"
        } else {
            ""
        };
        row(
            &joined([
                format!("{name}{mark}"),
                locale.significant(value, 5),
                unit,
                meaning,
            ]),
            index == workspace.setting,
        )
    });
    Paragraph::new([header].into_iter().chain(rows).collect::<Vec<_>>()).render(list, buffer);

    let (meaning, _, facts) = about(study, workspace.setting, locale);
    let outcome = summary::outcome_keys(&study.scenario, &study.curve.outcome, locale)
        .first()
        .map_or(String::new(), |key| {
            format!(" {} {} ", key.value, key.label)
        });
    let frame = Block::new()
        .borders(Borders::TOP)
        .border_style(style(Role::Faint))
        .title(outcome)
        .title_style(style(Role::Title));
    let text = [meaning]
        .into_iter()
        .chain(facts)
        .filter(|text| !text.is_empty())
        .collect::<Vec<_>>()
        .join(". ");
    Paragraph::new(wrapped(&[text], area.width.into()))
        .block(frame)
        .render(details, buffer);
}
