//! The cluster's jobs, and the command of the chosen one.

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Rect},
    widgets::{Block, Borders, Paragraph, Widget},
};

use super::{
    look::{style, wrapped},
    rows::{self, Column, Cursor},
};
use crate::{
    base::text::{Locale, say},
    tui::slurm::Board,
    view::lines::Role,
};

/// The columns for the name, the state and the parts.
const COLUMNS: &[Column] = &[Column::words(32), Column::words(18), Column::numbers(22)];
const GAP: &str = "  ";

/// The rows for the command and any warnings, with the rule above them.
const DETAILS_HEIGHT: u16 = 6;

pub fn draw(board: &Board, locale: Locale, area: Rect, buffer: &mut Buffer) {
    let listing = match &board.listing {
        Some(Ok(listing)) => listing,
        Some(Err(error)) => {
            return Paragraph::new(wrapped(&error.render(locale), area.width)).render(area, buffer);
        }
        None => return,
    };
    let [top, bottom] =
        Layout::vertical([Constraint::Fill(1), Constraint::Length(DETAILS_HEIGHT)]).areas(area);

    let headings = ["column.name", "column.status", "column.parts"].map(|key| locale.word(key));
    let mut lines = vec![rows::heading(&rows::joined(&headings, COLUMNS, GAP))];

    let cursor = Cursor(board.cursor);
    for index in cursor.window(listing.jobs.len(), top.height.saturating_sub(1)) {
        let job = &listing.jobs[index];
        let parts = say!(locale, "job.parts", done = job.done, all = job.parts);
        let cells = [job.name.clone(), locale.word(job.state.title()), parts];
        lines.push(cursor.row(index, &rows::joined(&cells, COLUMNS, GAP)));
    }
    Paragraph::new(lines).render(top, buffer);

    let mut details = vec![match board.selected() {
        Some(job) => format!("denguelab {}", shell_words::join(&job.arguments)),
        None => locale.word("tui.jobs.none"),
    }];
    details.extend_from_slice(&listing.warnings);

    let rule = Block::new()
        .borders(Borders::TOP)
        .border_style(style(Role::Faint));
    Paragraph::new(wrapped(&details, area.width))
        .block(rule)
        .render(bottom, buffer);
}
