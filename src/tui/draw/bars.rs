//! The title, the tabs, the status line, the footer and the help.

use ratatui::{
    buffer::Buffer,
    layout::Rect,
    style::Stylize,
    text::{Line, Span},
    widgets::{Paragraph, Widget},
};
use unicode_width::UnicodeWidthStr;

use super::{style, wrapped};
use crate::{
    base::text::{inert, say},
    study::Outlook,
    tui::{App, app::View, jobs::Slot, keys, prompt::Purpose, theme::colour, workspace::settings},
    view::{
        Align,
        chart::Ink,
        lines::{Role, fitted},
        scenario::summary,
    },
};

fn ends(left: &str, right: &str, width: usize) -> String {
    let right = if right.is_empty() {
        String::new()
    } else {
        format!("  {}", inert(right))
    };
    fitted(left, width.saturating_sub(right.width()), Align::Left) + &right
}

pub fn title(app: &App, width: usize) -> Line<'static> {
    let (browser, locale) = (&app.browser, app.locale);
    let (left, right) = match &app.view {
        View::List => {
            let folder = browser.folder.on_disk().map_or_else(
                || locale.word("tui.bundled_folder"),
                |path| path.display().to_string(),
            );
            (
                format!("denguelab  {folder}"),
                format!("{}/{}", browser.visible().len(), browser.entries.len()),
            )
        }
        View::Cases(caseload) => (
            caseload.origin.to_string(),
            caseload.situation().map_or(String::new(), |situation| {
                situation.data.timeline.name(situation.last(), locale)
            }),
        ),
        View::Scenario(workspace) => {
            workspace
                .study()
                .map_or((workspace.origin.to_string(), String::new()), |study| {
                    let changed = if study.scenario.overrides.is_empty() {
                        String::new()
                    } else {
                        locale.word("tui.changed") + "  "
                    };
                    let verdict = format!(
                        "{changed}R0 {}  {}",
                        summary::listed_r0(&study.analysis, locale),
                        summary::verdict(Outlook::of(&study.analysis), locale)
                    );
                    (study.scenario.title.get(locale.lang).to_owned(), verdict)
                })
        }
    };
    Line::styled(ends(&left, &right, width), style(Role::Title))
}

/// Scrolls so that the current tab, which stands in brackets, is in view.
pub fn tabs(titles: Vec<String>, current: usize, width: usize) -> Line<'static> {
    let span_of = |range: std::ops::Range<usize>| {
        titles[range]
            .iter()
            .map(|title| title.width() + 2)
            .sum::<usize>()
    };
    let first = (0..current)
        .find(|first| span_of(*first..titles.len().min(current + 2)) + 2 <= width)
        .unwrap_or(current);
    let last = (current + 1..=titles.len())
        .take_while(|last| span_of(first..*last) + 2 <= width)
        .last()
        .unwrap_or(current + 1);
    let tab = |index: usize| {
        if index == current {
            format!("[{}]", titles[index]).reversed()
        } else {
            format!(" {} ", titles[index]).into()
        }
    };
    (first > 0)
        .then(|| "<".into())
        .into_iter()
        .chain((first..last).map(tab))
        .chain((last < titles.len()).then(|| ">".into()))
        .collect()
}

pub fn status(app: &App, width: usize) -> Vec<Line<'static>> {
    let locale = app.locale;
    if let Some(prompt) = &app.prompt {
        let question = match &prompt.purpose {
            Purpose::Filter => locale.word("tui.filter"),
            Purpose::Value(name) => say!(locale, "tui.value", name = name),
            Purpose::CaseOptions => locale.word("tui.options"),
            Purpose::SaveAs => locale.word("tui.save_as"),
            Purpose::Replace(path) => {
                say!(locale, "tui.replace", path = path.display().to_string())
            }
        };
        return wrapped(&[format!("{question} {}_", prompt.text)], width)
            .into_iter()
            .map(Stylize::bold)
            .collect();
    }
    if let Some(notice) = &app.notice {
        let ink = if notice.is_error {
            Ink::Red
        } else {
            Ink::Black
        };
        return wrapped(&notice.lines, width)
            .into_iter()
            .map(|line| line.bold().fg(colour(ink)))
            .collect();
    }
    if let Some((slot, share)) = app.jobs.shown_progress() {
        let key = if slot == Slot::Export {
            "tui.exporting"
        } else {
            "tui.working"
        };
        return vec![Line::from(say!(locale, key, percent = (100.0 * share).floor())).bold()];
    }
    let text = match &app.view {
        View::List if app.browser.filter.is_empty() => return Vec::new(),
        View::List => say!(locale, "tui.filtered", text = &app.browser.filter),
        View::Cases(caseload) => caseload.situation().map_or(String::new(), |situation| {
            let chosen = crate::view::cases::name(
                &situation.data,
                situation.region(situation.standings()[caseload.cursor].region),
                locale,
            );
            let doubts = situation.data.account.warnings.len();
            ends(
                &say!(locale, "tui.region", name = chosen),
                &if doubts > 0 {
                    say!(locale, "tui.doubts", count = doubts)
                } else {
                    String::new()
                },
                width,
            )
        }),
        View::Scenario(workspace) => workspace.study().map_or(String::new(), |study| {
            let (name, value) = settings(study)[workspace.setting];
            ends(
                &format!("{name} = {}", locale.significant(value, 5)),
                &locale.word("tui.adjust"),
                width,
            )
        }),
    };
    vec![Line::from(inert(&text))]
}

pub fn footer(app: &App, width: usize) -> Line<'static> {
    let mut spans: Vec<Span<'static>> = Vec::new();
    let mut used = 0;
    for (keys, word) in keys::bindings(app.context())
        .filter_map(|binding| Some((binding.keys, app.locale.word(binding.short?))))
    {
        used += keys.len() + 1 + word.width();
        if used <= width {
            spans.extend([
                Span::styled(keys, style(Role::Title)),
                format!(" {word}  ").into(),
            ]);
        }
        used += 2;
    }
    spans.into()
}

pub fn help(app: &App, area: Rect, buffer: &mut Buffer) {
    let entries: Vec<_> = keys::bindings(app.context()).collect();
    let rows = usize::from(area.height)
        .clamp(1, entries.len())
        .max(entries.len().div_ceil(2));
    let rows = if rows < entries.len() {
        entries.len().div_ceil(2)
    } else {
        rows
    };
    let width = usize::from(area.width) / entries.len().div_ceil(rows);
    let line = |row: usize| -> Line<'_> {
        let entry = |binding: &&keys::Binding| {
            [
                Span::styled(format!("{:>9} ", binding.keys), style(Role::Title)),
                fitted(
                    &app.locale.word(binding.help),
                    width.saturating_sub(10),
                    Align::Left,
                )
                .into(),
            ]
        };
        entries
            .iter()
            .skip(row)
            .step_by(rows)
            .flat_map(entry)
            .collect()
    };
    let closing = wrapped(
        &[String::new(), app.locale.word("help.closing")],
        area.width.into(),
    );
    Paragraph::new((0..rows).map(line).chain(closing).collect::<Vec<_>>()).render(area, buffer);
}
