//! The footer and the help, both made from the table of keys.

use ratatui::{
    buffer::Buffer,
    layout::Rect,
    text::{Line, Span},
    widgets::{Paragraph, Widget},
};
use unicode_width::UnicodeWidthStr;

use super::look::{style, wrapped};
use crate::{
    base::text::Locale,
    tui::keys::{self, Binding, Scope},
    view::{
        Align,
        lines::{Role, fitted},
    },
};

/// The width of the longest label, `PgUp PgDn`.
const LABEL_WIDTH: usize = 9;

/// The lines below the keys: a blank one, and how to close the help.
const CLOSING_LINES: usize = 2;

/// What stands between two entries of the footer.
const FOOTER_GAP: &str = "  ";

/// The most useful keys, as many as fit in one line.
pub fn footer(scope: Scope, locale: Locale, width: u16) -> Line<'static> {
    let mut line = Line::default();

    for binding in keys::bindings(scope) {
        let Some(key) = binding.footer else { continue };
        let meaning = format!(" {}", locale.word(key));

        if line.width() + binding.label.len() + meaning.width() > usize::from(width) {
            break;
        }
        line.push_span(Span::styled(binding.label, style(Role::Title)));
        line.push_span(meaning + FOOTER_GAP);
    }
    line
}

/// Draws all the keys that apply: in one column, or in two where the area is too low for that.
pub fn draw(scope: Scope, locale: Locale, area: Rect, buffer: &mut Buffer) {
    let bindings: Vec<&Binding> = keys::bindings(scope).collect();

    let fits_one_column = bindings.len() + CLOSING_LINES <= usize::from(area.height);
    let columns = if fits_one_column { 1 } else { 2 };
    let rows = bindings.len().div_ceil(columns);
    let column_width = usize::from(area.width) / columns;
    let meaning_width = column_width.saturating_sub(LABEL_WIDTH + 1);

    // The entries run down the first column, and then down the second.
    let mut lines = vec![Line::default(); rows];
    for (index, binding) in bindings.iter().enumerate() {
        let label = format!("{:>LABEL_WIDTH$} ", binding.label);
        let meaning = locale.word(binding.help);

        let line = &mut lines[index % rows];
        line.push_span(Span::styled(label, style(Role::Title)));
        line.push_span(fitted(&meaning, meaning_width, Align::Left));
    }

    lines.push(Line::default());
    lines.extend(wrapped(&[locale.word("help.closing")], area.width));
    Paragraph::new(lines).render(area, buffer);
}
