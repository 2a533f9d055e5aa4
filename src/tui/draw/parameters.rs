//! The list of a scenario's settings, with the details of the chosen one below it.

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Rect},
    widgets::{Block, Borders, Paragraph, Widget},
};

use super::{
    look::{style, wrapped},
    rows::{self, Column, Cursor, MARKER_WIDTH},
};
use crate::{
    base::text::{Label, Locale, say},
    model::Definition,
    scenario::{Parameter, Scenario},
    study::Study,
    tui::scenario::{Setting, SettingKind},
    view::{
        lines::Role,
        scenario::{model, summary},
    },
};

/// The rows for the details, with the rule above them.
const DETAILS_HEIGHT: u16 = 5;

// The widths of the columns. The meaning takes what is left.
const WIDEST_NAME: usize = 20;
const VALUE_WIDTH: usize = 13;
const WIDEST_UNIT: usize = 36;
const GAP: &str = "  ";

/// Follows the name of a setting that the user has changed.
const CHANGED: &str = "*";

/// Draws the settings, of which the one at `chosen` is selected.
pub fn draw(study: &Study, chosen: usize, locale: Locale, area: Rect, buffer: &mut Buffer) {
    let scenario = &study.scenario;
    let settings = Setting::all(scenario);

    let heights = [Constraint::Fill(1), Constraint::Length(DETAILS_HEIGHT)];
    let [list, details] = Layout::vertical(heights).areas(area);

    draw_list(scenario, &settings, Cursor(chosen), locale, list, buffer);
    draw_details(study, settings[chosen], locale, details, buffer);
}

/// Draws the heading, and the settings around the cursor.
fn draw_list(
    scenario: &Scenario,
    settings: &[Setting<'_>],
    cursor: Cursor,
    locale: Locale,
    area: Rect,
    buffer: &mut Buffer,
) {
    let columns = columns(settings, area.width.into());
    let headings = [
        locale.word("column.name"),
        locale.word("column.value"),
        locale.word("column.unit"),
        locale.word("column.meaning"),
    ];
    let mut lines = vec![rows::heading(&rows::joined(&headings, &columns, GAP))];

    for index in cursor.window(settings.len(), area.height.saturating_sub(1)) {
        let setting = settings[index];
        let mut name = setting.name.to_owned();
        if setting.is_changed(scenario) {
            name += CHANGED;
        }

        let about = About::of(setting, scenario, locale);
        let cells = [name, setting.shown_value(locale), about.unit, about.meaning];
        lines.push(cursor.row(index, &rows::joined(&cells, &columns, GAP)));
    }

    Paragraph::new(lines).render(area, buffer);
}

/// The columns for the name, the value, the unit and the meaning.
fn columns(settings: &[Setting<'_>], width: usize) -> Vec<Column> {
    let lengths = settings.iter().map(|setting| setting.name.chars().count());
    let longest_name = lengths.max().unwrap_or(0);
    let name_width = (longest_name + CHANGED.len()).min(WIDEST_NAME);
    let unit_width = (width / 4).min(WIDEST_UNIT);

    let taken = MARKER_WIDTH + name_width + VALUE_WIDTH + unit_width + 3 * GAP.len();
    vec![
        Column::words(name_width),
        Column::numbers(VALUE_WIDTH),
        Column::words(unit_width),
        Column::words(width.saturating_sub(taken)),
    ]
}

/// Draws all that is known of a setting.
fn draw_details(
    study: &Study,
    setting: Setting<'_>,
    locale: Locale,
    area: Rect,
    buffer: &mut Buffer,
) {
    // The rule carries the run's main outcome, so that the effect of a change is in view.
    let outcomes = summary::outcome_keys(&study.scenario, &study.curve.outcome, locale);
    let outcome = match outcomes.first() {
        Some(key) => format!(" {} {} ", key.value, key.label),
        None => String::new(),
    };
    let rule = Block::new()
        .borders(Borders::TOP)
        .border_style(style(Role::Faint))
        .title(outcome)
        .title_style(style(Role::Title));

    let about = About::of(setting, &study.scenario, locale);
    let mut sentences = vec![about.meaning];
    sentences.extend(about.facts);
    sentences.retain(|sentence| !sentence.is_empty());

    let lines = wrapped(&[sentences.join(". ")], area.width);
    Paragraph::new(lines).block(rule).render(area, buffer);
}

/// What a scenario says about a setting. Any part may be empty.
struct About {
    meaning: String,
    unit: String,
    /// Its formula, its range and its source.
    facts: Vec<String>,
}

impl About {
    fn of(setting: Setting<'_>, scenario: &Scenario, locale: Locale) -> Self {
        match setting.kind {
            SettingKind::Parameter(index) => {
                let parameter = &scenario.parameters[index];
                Self {
                    meaning: label(parameter.label.as_ref(), locale),
                    unit: model::unit(scenario, parameter, locale),
                    facts: facts(parameter, locale),
                }
            }
            SettingKind::Initial(compartment) => {
                let label = label(scenario.model().labels[compartment].as_ref(), locale);
                Self {
                    meaning: say!(locale, "tui.initial", label = label),
                    unit: String::new(),
                    facts: vec![written(&scenario.initial[compartment])],
                }
            }
            SettingKind::Horizon => Self {
                meaning: locale.word("tui.horizon"),
                unit: locale.say(&scenario.clock.unit.plural()),
                facts: Vec::new(),
            },
        }
    }
}

/// A parameter's formula, and its range and source where it has them.
fn facts(parameter: &Parameter, locale: Locale) -> Vec<String> {
    let mut facts = vec![written(&parameter.definition)];

    let range = model::range(parameter, locale);
    if !range.is_empty() {
        facts.push(format!("{}: {range}", locale.word("column.range")));
    }

    let source = model::source(parameter, locale);
    if !source.is_empty() {
        facts.push(format!("{}: {source}", locale.word("column.source")));
    }
    facts
}

/// A definition as an equation.
fn written(definition: &Definition) -> String {
    format!("{} = {}", definition.name, definition.formula.expr)
}

/// A label in the reader's language, or nothing.
fn label(label: Option<&Label>, locale: Locale) -> String {
    label.map_or("", |label| label.get(locale.lang)).to_owned()
}
