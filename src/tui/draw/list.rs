//! The list of files, and a preview of the one under the cursor.

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Rect},
    widgets::{self, Borders, Padding, Paragraph, Widget},
};

use super::{
    look::{Look, style, wrapped},
    page,
    rows::{self, Column, Cursor, MARKER_WIDTH},
};
use crate::{
    base::text::Locale,
    tui::{
        appraisal::Appraisal,
        browser::{Browser, Entry},
        gist::Gist,
    },
    view::{Block, lines::Role, scenario::review},
};

/// From this width the preview stands beside the list, and not below it.
const WIDE: u16 = 140;

/// The list's share of the width beside the preview, in percent.
const LIST_PERCENT: u16 = 58;

/// The rows that a long list leaves for the preview below it.
const PREVIEW_HEIGHT: u16 = 5;

// The widths of the columns. The title takes what is left.
const NARROWEST_NAME: usize = 6;
const R0_WIDTH: usize = 8;
const VERDICT_WIDTH: usize = 17;
const GAP: &str = " ";

/// Draws the list and the preview, or says why there is nothing to list.
pub fn draw(browser: &Browser, look: Look, area: Rect, buffer: &mut Buffer) {
    let visible = browser.visible();
    if visible.is_empty() {
        let why = why_empty(browser, look.locale);
        return Paragraph::new(wrapped(&why, area.width)).render(area, buffer);
    }

    // A rule parts the preview from the list.
    let rule = widgets::Block::new().border_style(style(Role::Faint));
    let layout;
    let rule = if area.width >= WIDE {
        let widths = [Constraint::Percentage(LIST_PERCENT), Constraint::Fill(1)];
        layout = Layout::horizontal(widths).spacing(1);
        rule.borders(Borders::LEFT).padding(Padding::left(1))
    } else {
        let height = list_height(visible.len(), area);
        layout = Layout::vertical([Constraint::Length(height), Constraint::Fill(1)]);
        rule.borders(Borders::TOP)
    };

    let [list, beyond] = layout.areas(area);
    draw_entries(browser, &visible, look.locale, list, buffer);

    let inner = rule.inner(beyond);
    rule.render(beyond, buffer);
    if let Some(entry) = browser.selected() {
        let blocks = preview(entry, look.locale);
        Paragraph::new(page::lines(&blocks, look, inner)).render(inner, buffer);
    }
}

/// The folder cannot be read, or it has no files, or none passes the filter.
fn why_empty(browser: &Browser, locale: Locale) -> Vec<String> {
    match &browser.error {
        Some(error) => error.render(locale),
        None if browser.entries.is_empty() => vec![locale.word("tui.empty")],
        None => vec![locale.word("tui.no_match")],
    }
}

/// The height of a list above its preview. It may always take half of the area.
fn list_height(entries: usize, area: Rect) -> u16 {
    let beside_preview = area.height.saturating_sub(PREVIEW_HEIGHT);
    let most = beside_preview.max(area.height / 2);
    (entries + 1).min(most.into()) as u16
}

/// Draws the heading, and the entries around the cursor.
fn draw_entries(
    browser: &Browser,
    visible: &[&Entry],
    locale: Locale,
    area: Rect,
    buffer: &mut Buffer,
) {
    let columns = columns(&browser.entries, area.width.into());
    let headings = [
        locale.word("column.name"),
        locale.word("column.title"),
        "R0".to_owned(),
        locale.word("column.verdict"),
    ];
    let mut lines = vec![rows::heading(&rows::joined(&headings, &columns, GAP))];

    let cursor = Cursor(browser.cursor);
    for index in cursor.window(visible.len(), area.height.saturating_sub(1)) {
        let entry = visible[index];
        let Gist { title, r0, verdict } = Gist::of(entry, locale);
        let cells = [entry.name(), title, r0, verdict];
        lines.push(cursor.row(index, &rows::joined(&cells, &columns, GAP)));
    }

    Paragraph::new(lines).render(area, buffer);
}

/// The columns for the name, the title, R0 and the verdict. Names get a quarter at most.
fn columns(entries: &[Entry], width: usize) -> Vec<Column> {
    let lengths = entries.iter().map(|entry| entry.name().chars().count());
    let longest_name = lengths.max().unwrap_or(0);
    let name_width = longest_name.min(width / 4).max(NARROWEST_NAME);

    let taken = MARKER_WIDTH + name_width + R0_WIDTH + VERDICT_WIDTH + 3 * GAP.len();
    vec![
        Column::words(name_width),
        Column::words(width.saturating_sub(taken)),
        Column::numbers(R0_WIDTH),
        Column::words(VERDICT_WIDTH),
    ]
}

/// The main results of a file, or all that is wrong with it.
fn preview(entry: &Entry, locale: Locale) -> Vec<Block> {
    match &entry.appraisal {
        None => Vec::new(),
        Some(Appraisal::Folder) => vec![Block::Paragraph(locale.word("tui.walk"))],
        Some(Appraisal::Scenario(found)) => review::preview(found, locale),
        Some(Appraisal::Cases(brief)) => brief.preview(locale.lang).to_vec(),
        Some(Appraisal::Broken(error)) => vec![Block::Bullets(error.render(locale))],
    }
}
