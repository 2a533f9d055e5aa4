//! The list of a scenario's settings, with the details of the chosen one below it.

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Rect},
    widgets::{Block, Borders, Paragraph, Widget},
};

use super::{
    look::{spread, style, wrapped},
    rows::{self, Column, Cursor, MARKER_WIDTH},
};
use crate::{
    base::text::{Locale, excerpt, say},
    model::Definition,
    scenario::{Parameter, Scenario},
    study::Study,
    tui::scenario::{Setting, SettingKind, Workspace, level},
    view::{
        lines::Role,
        scenario::{model, summary},
    },
};

/// The rows for the details, with the rule above them.
const DETAILS_HEIGHT: u16 = 5;

// The widths of the columns. The meaning takes what is left.
const WIDEST_NAME: usize = 26;
const VALUE_WIDTH: usize = 13;
const WIDEST_UNIT: usize = 36;
const GAP: &str = "  ";

/// The details spell out the values of so many levels.
const SPELLED_OUT: usize = 6;

/// The most letters of a formula in the details.
const LONGEST_FORMULA: usize = 160;

/// Follows the name of a setting that the user has changed.
const CHANGED: &str = "*";

/// Draws the settings at the chosen level.
pub fn draw(workspace: &Workspace, study: &Study, locale: Locale, area: Rect, buffer: &mut Buffer) {
    let scenario = &study.scenario;
    let strata = &scenario.model().strata;
    let settings = Setting::all(scenario, workspace.level);
    let chosen = workspace.setting;

    let [top, list, details] = Layout::vertical([
        Constraint::Length(u16::from(!strata.is_empty())),
        Constraint::Fill(1),
        Constraint::Length(DETAILS_HEIGHT),
    ])
    .areas(area);

    let title = level::title(workspace.level, strata, locale);
    let title = spread(&title, &locale.word("tui.level_keys"), area.width);
    Paragraph::new(title)
        .style(style(Role::Title))
        .render(top, buffer);

    draw_list(scenario, &settings, Cursor(chosen), locale, list, buffer);
    draw_details(workspace, study, &settings[chosen], locale, details, buffer);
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
    let columns = columns(settings, locale, area.width.into());
    let headings = [
        locale.word("column.name"),
        locale.word("column.value"),
        locale.word("column.unit"),
        locale.word("column.meaning"),
    ];
    let mut lines = vec![rows::heading(&rows::joined(&headings, &columns, GAP))];

    for index in cursor.window(settings.len(), area.height.saturating_sub(1)) {
        let setting = &settings[index];
        let mut name = setting.name.clone();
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
fn columns(settings: &[Setting<'_>], locale: Locale, width: usize) -> Vec<Column> {
    let lengths = settings.iter().map(|setting| setting.name.chars().count());
    let longest_name = lengths.max().unwrap_or(0);
    let name_width = (longest_name + CHANGED.len()).min(WIDEST_NAME);
    let unit_width = (width / 4).min(WIDEST_UNIT);

    // The values of several levels take two numbers, and neither may be cut.
    let families = settings.iter().filter(|setting| setting.is_family());
    let lengths = families.map(|setting| setting.shown_value(locale).len());
    let value_width = lengths.fold(VALUE_WIDTH, usize::max);

    let taken = MARKER_WIDTH + name_width + value_width + unit_width + 3 * GAP.len();
    vec![
        Column::words(name_width),
        Column::numbers(value_width),
        Column::words(unit_width),
        Column::words(width.saturating_sub(taken)),
    ]
}

/// Draws all that is known of a setting.
fn draw_details(
    workspace: &Workspace,
    study: &Study,
    setting: &Setting<'_>,
    locale: Locale,
    area: Rect,
    buffer: &mut Buffer,
) {
    // The rule carries the run's main outcome, so that the effect of a change is in view.
    let outcome = outcome(workspace, study, locale).map_or(String::new(), |own| format!(" {own} "));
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

/// The run's main outcome, beside that of the run which it is compared with.
fn outcome(workspace: &Workspace, study: &Study, locale: Locale) -> Option<String> {
    let pair = workspace.comparison.pair(study);
    let outcome = match pair.and_then(|pair| pair.headline(locale)) {
        Some(headline) => headline,
        None => {
            let keys = summary::outcome_keys(&study.scenario, &study.curve.outcome, locale);
            let key = keys.first()?;
            format!("{} {}", key.value, key.label)
        }
    };

    if study.scenario.model().strata.is_empty() {
        Some(outcome)
    } else {
        Some(format!("{outcome}: {}", locale.word("tui.all_levels")))
    }
}

/// What a scenario says about a setting. Any part may be empty.
struct About {
    meaning: String,
    unit: String,
    /// Its formula, its range and its source.
    facts: Vec<String>,
}

impl About {
    fn of(setting: &Setting<'_>, scenario: &Scenario, locale: Locale) -> Self {
        let meaning = setting.meaning(scenario, locale);
        let value_as = |definition: &Definition| {
            if setting.is_family() {
                by_level(setting, locale)
            } else {
                written(definition)
            }
        };

        match setting.kind() {
            SettingKind::Parameter(index) => {
                let parameter = &scenario.parameters[index];
                let mut all = vec![value_as(&parameter.definition)];
                all.extend(facts(parameter, locale));
                Self {
                    meaning,
                    unit: model::unit(scenario, parameter, locale),
                    facts: all,
                }
            }
            SettingKind::Initial(compartment) => Self {
                meaning,
                unit: String::new(),
                facts: vec![value_as(&scenario.initial[compartment])],
            },
            SettingKind::Horizon => Self {
                meaning,
                unit: locale.say(&scenario.clock.unit.plural()),
                facts: Vec::new(),
            },
        }
    }
}

/// A parameter's range and source, where it has them.
fn facts(parameter: &Parameter, locale: Locale) -> Vec<String> {
    let mut facts = Vec::new();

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

/// The value at each level, or if they are many, how many.
fn by_level(setting: &Setting<'_>, locale: Locale) -> String {
    let count = setting.numbers.len();
    if count > SPELLED_OUT {
        return say!(locale, "tui.many_values", count = count);
    }

    let each = setting.numbers.iter().map(|number| {
        let value = model::span([number.value], locale);
        format!("{} = {value}", number.name)
    });
    each.collect::<Vec<String>>().join("; ")
}

/// A definition as an equation.
fn written(definition: &Definition) -> String {
    // A sum over all districts is longer than any screen.
    let formula = excerpt(&definition.formula.expr.to_string(), LONGEST_FORMULA);
    format!("{} = {formula}", definition.name)
}
