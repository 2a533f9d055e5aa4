//! The list of files, and a preview of the one under the cursor.

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Rect},
    text::Line,
    widgets::{Block as Frame, Borders, Paragraph, Widget},
};

use super::{page, row, style, window, wrapped};
use crate::{
    base::text::{Locale, say},
    study::Outlook,
    tui::{
        App,
        browser::{Appraisal, Entry},
    },
    view::{
        Align, Block, bullets,
        cases::standings,
        lines::{Role, fitted},
        scenario::summary,
    },
};

/// From this width the preview stands beside the list.
const WIDE: u16 = 140;

fn cells(entry: &Entry, locale: Locale) -> [String; 4] {
    let (title, number, verdict) = match &entry.appraisal {
        None => ("...".to_owned(), String::new(), String::new()),
        Some(Appraisal::Scenario(_, analysis)) => (
            entry.title(locale.lang).to_owned(),
            summary::listed_r0(analysis, locale),
            summary::verdict(Outlook::of(analysis), locale),
        ),
        Some(Appraisal::Cases(brief)) => (
            say!(
                locale,
                "tui.case_file",
                cases = locale.count(brief.total),
                last = &brief.last
            ),
            String::new(),
            standings::status(brief.status, locale),
        ),
        Some(Appraisal::Broken(error)) => (
            error
                .diagnostics()
                .first()
                .map_or(String::new(), |first| locale.say(&first.message)),
            String::new(),
            locale.word("verdict.broken"),
        ),
    };
    [entry.name(), title, number, verdict]
}

fn preview(entry: &Entry, locale: Locale) -> Vec<Block> {
    match &entry.appraisal {
        None => Vec::new(),
        Some(Appraisal::Cases(brief)) => brief.previews[locale.lang as usize].clone(),
        Some(Appraisal::Broken(error)) => vec![Block::Bullets(error.render(locale))],
        Some(Appraisal::Scenario(scenario, analysis)) => {
            let lead = [
                Block::Finding(summary::finding(analysis, locale)),
                Block::Keys(summary::reproduction_keys(scenario, analysis, locale)),
            ];
            lead.into_iter()
                .chain(bullets(summary::basis(scenario, analysis, locale)))
                .collect()
        }
    }
}

pub fn draw(app: &App, area: Rect, buffer: &mut Buffer) {
    let (browser, locale, visible) = (&app.browser, app.locale, app.browser.visible());
    if visible.is_empty() {
        let why = browser.error.as_ref().map_or_else(
            || {
                vec![locale.word(if browser.entries.is_empty() {
                    "tui.empty"
                } else {
                    "tui.no_match"
                })]
            },
            |error| error.render(locale),
        );
        return Paragraph::new(wrapped(&why, area.width.into())).render(area, buffer);
    }
    let is_wide = area.width >= WIDE;
    let height = (visible.len() + 1)
        .min(usize::from(area.height.saturating_sub(5)).max(usize::from(area.height) / 2))
        as u16;
    let layout = if is_wide {
        Layout::horizontal([Constraint::Percentage(58), Constraint::Fill(1)]).spacing(1)
    } else {
        Layout::vertical([Constraint::Length(height), Constraint::Fill(1)])
    };
    let [list, details] = layout.areas(area);

    let names = browser
        .entries
        .iter()
        .map(|entry| entry.name().chars().count())
        .max()
        .unwrap_or(0)
        .clamp(6, usize::from(list.width / 4).max(6));
    let columns = [
        (names, Align::Left),
        (
            usize::from(list.width).saturating_sub(names + 30),
            Align::Left,
        ),
        (8, Align::Right),
        (17, Align::Left),
    ];
    let joined = |cells: [String; 4]| {
        cells
            .iter()
            .zip(columns)
            .map(|(cell, (width, align))| fitted(cell, width, align))
            .collect::<Vec<_>>()
            .join(" ")
    };
    let header = row(
        &joined([
            locale.word("column.name"),
            locale.word("column.title"),
            "R0".to_owned(),
            locale.word("column.verdict"),
        ]),
        false,
    )
    .style(style(Role::Strong));
    let rows = window(
        browser.cursor,
        visible.len(),
        list.height.saturating_sub(1).into(),
    )
    .map(|index| {
        row(
            &joined(cells(visible[index], locale)),
            index == browser.cursor,
        )
    });
    Paragraph::new([header].into_iter().chain(rows).collect::<Vec<Line<'_>>>())
        .render(list, buffer);

    let frame = Frame::new()
        .borders(if is_wide { Borders::LEFT } else { Borders::TOP })
        .border_style(style(Role::Faint))
        .padding(ratatui::widgets::Padding::left(is_wide.into()));
    let inner = frame.inner(details);
    frame.render(details, buffer);
    Paragraph::new(page::lines(
        app,
        &browser
            .selected()
            .map_or(Vec::new(), |entry| preview(entry, locale)),
        inner,
    ))
    .render(inner, buffer);
}
