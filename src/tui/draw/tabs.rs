//! The row of tabs of an open file.

use std::ops::Range;

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Rect},
    style::Stylize,
    text::Line,
    widgets::Widget,
};
use unicode_width::UnicodeWidthStr;

use crate::base::text::Locale;

/// The columns that the brackets or spaces around a title take.
const AROUND_TITLE: usize = 2;

/// The columns that are kept for `<` and `>`, which say that there are more tabs.
const ARROWS: usize = 2;

/// Draws the tabs with these keys of the catalogue, and gives the area below them.
pub fn draw(
    keys: &[&'static str],
    current: usize,
    locale: Locale,
    area: Rect,
    buffer: &mut Buffer,
) -> Rect {
    let titles: Vec<String> = keys.iter().map(|key| locale.word(key)).collect();

    let [row, below] = Layout::vertical([Constraint::Length(1), Constraint::Fill(1)]).areas(area);
    line(&titles, current, area.width).render(row, buffer);
    below
}

/// The tabs in view. The current one stands in brackets.
fn line(titles: &[String], current: usize, width: u16) -> Line<'static> {
    let shown = in_view(titles, current, width);
    let mut line = Line::default();

    if shown.start > 0 {
        line.push_span("<");
    }
    for index in shown.clone() {
        let title = &titles[index];
        if index == current {
            line.push_span(format!("[{title}]").reversed());
        } else {
            line.push_span(format!(" {title} "));
        }
    }
    if shown.end < titles.len() {
        line.push_span(">");
    }
    line
}

/// The positions of the tabs to show. The current one is always among them.
fn in_view(titles: &[String], current: usize, width: u16) -> Range<usize> {
    let fits = |tabs: Range<usize>| {
        let widths = titles[tabs]
            .iter()
            .map(|title| title.width() + AROUND_TITLE);
        widths.sum::<usize>() + ARROWS <= usize::from(width)
    };

    // Scroll just far enough to show the tab after the current one.
    let past_next = titles.len().min(current + 2);
    let mut start = 0;
    while start < current && !fits(start..past_next) {
        start += 1;
    }

    // Fill the rest of the row.
    let mut end = current + 1;
    while end < titles.len() && fits(start..end + 1) {
        end += 1;
    }
    start..end
}
