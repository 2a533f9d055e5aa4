//! A menu: its question, and the answers that match what has been typed.

use ratatui::{
    buffer::Buffer,
    layout::Rect,
    text::Line,
    widgets::{Paragraph, Widget},
};
use unicode_width::UnicodeWidthStr;

use super::{
    look::{style, wrapped},
    rows::{self, Column, Cursor, MARKER_WIDTH},
};
use crate::{base::text::Locale, tui::menu::Menu, view::lines::Role};

const GAP: &str = "  ";

pub fn draw(menu: &Menu, locale: Locale, area: Rect, buffer: &mut Buffer) {
    // The answers get at least half of the rows.
    let question = wrapped(&menu.question, area.width).into_iter();
    let mut lines: Vec<Line<'_>> = question
        .take(usize::from(area.height / 2))
        .map(|line| line.style(style(Role::Strong)))
        .collect();

    let matches = menu.matches();
    if matches.is_empty() {
        lines.push(Line::from(locale.word("tui.no_match")));
    }

    let columns = columns(menu, area.width.into());
    let cursor = Cursor(menu.cursor);
    let height = area.height.saturating_sub(lines.len() as u16);
    for index in cursor.window(matches.len(), height) {
        let cells = [matches[index].name.clone(), matches[index].note.clone()];
        lines.push(cursor.row(index, &rows::joined(&cells, &columns, GAP)));
    }

    Paragraph::new(lines).render(area, buffer);
}

/// The columns for the name and the note. Long names leave the notes up to a third of the width.
fn columns(menu: &Menu, width: usize) -> [Column; 2] {
    let room = width.saturating_sub(MARKER_WIDTH + GAP.len());
    let longest_name = menu.items().iter().map(|item| item.name.width()).max();
    let longest_note = menu.items().iter().map(|item| item.note.width()).max();

    let kept_for_notes = longest_note.unwrap_or(0).min(room / 3);
    let name_width = longest_name.unwrap_or(0).min(room - kept_for_notes);
    [Column::words(name_width), Column::words(room - name_width)]
}
