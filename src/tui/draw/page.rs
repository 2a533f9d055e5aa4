//! Blocks as a page that scrolls.

use ratatui::{
    buffer::{Buffer, Cell},
    layout::{Constraint, Layout, Rect},
    text::{Line, Span},
    widgets::{Paragraph, Scrollbar, ScrollbarOrientation, ScrollbarState, StatefulWidget, Widget},
};
use unicode_width::UnicodeWidthStr;

use super::{
    chart,
    look::{Look, style},
};
use crate::{
    tui::page::Page,
    view::{
        Block,
        chart::{Chart, Figure},
        lines::{Role, of_block, wrap},
    },
};

/// The columns for the scroll bar, and a space before it.
const SCROLL_BAR_WIDTH: u16 = 2;

/// Charts stand side by side only where each gets this many columns.
const NARROWEST_CHART: u16 = 60;

// A chart takes three quarters of the page's height, within these limits.
const LOWEST_CHART: u16 = 12;
const TALLEST_CHART: u16 = 26;

/// The rows that a chart needs beside its plot: title, axis, ticks, label and legend.
const AROUND_PLOT: u16 = 5;

/// Draws the part of a page that is in view, with a scroll bar if there is more.
pub fn draw(page: &Page, look: Look, area: Rect, buffer: &mut Buffer) {
    let text_area = Rect {
        width: area.width.saturating_sub(SCROLL_BAR_WIDTH),
        ..area
    };
    let lines = lines(&page.blocks, look, text_area);

    // The blank line after the last block need not come into view.
    let height = usize::from(area.height);
    let furthest = lines.len().saturating_sub(height + 1);
    let first = page.first_line(furthest);

    let shown: Vec<Line<'_>> = lines.into_iter().skip(first).take(height).collect();
    Paragraph::new(shown).render(text_area, buffer);

    // A bar needs a row between its two arrows.
    if furthest > 0 && area.width > 0 && area.height > 2 {
        let mut state = ScrollbarState::new(furthest + 1).position(first);
        Scrollbar::new(ScrollbarOrientation::VerticalRight)
            .begin_symbol(Some("^"))
            .end_symbol(Some("v"))
            .track_symbol(Some("│"))
            .style(style(Role::Faint))
            .render(area, buffer, &mut state);
    }
}

/// All the lines of some blocks, made to suit an area. A blank one follows each but a heading.
pub fn lines(blocks: &[Block], look: Look, area: Rect) -> Vec<Line<'static>> {
    let mut lines = Vec::new();

    for block in blocks {
        let own = match block {
            Block::Figure(figure) => figure_lines(figure, look, area),
            other => text_lines(other, area.width),
        };
        if own.is_empty() {
            continue;
        }

        lines.extend(own);
        if !matches!(block, Block::Heading(_)) {
            lines.push(Line::default());
        }
    }
    lines
}

/// The lines of a block that is no figure.
fn text_lines(block: &Block, width: u16) -> Vec<Line<'static>> {
    of_block(block, width.into())
        .into_iter()
        .map(|line| Line::styled(line.text, style(line.role)))
        .collect()
}

/// A figure's charts and its caption. Charts become lines too, so that they scroll with the text.
fn figure_lines(figure: &Figure, look: Look, area: Rect) -> Vec<Line<'static>> {
    let room = usize::from(area.width / NARROWEST_CHART);
    let per_row = figure.charts.len().min(room).max(1);

    let mut lines = Vec::new();
    for charts in figure.charts.chunks(per_row) {
        let height = row_height(charts, area);
        let mut canvas = Buffer::empty(Rect::new(0, 0, area.width, height));

        let places = Layout::horizontal(vec![Constraint::Fill(1); per_row])
            .spacing(2)
            .split(canvas.area);
        for (one, place) in charts.iter().zip(places.iter()) {
            chart::draw(one, None, look, *place, &mut canvas);
        }

        let rows = canvas.content.chunks(usize::from(area.width).max(1));
        lines.extend(rows.map(line_of_cells));
    }

    for text in wrap(&figure.caption, area.width.into()) {
        lines.push(Line::styled(text, style(Role::Faint)));
    }
    lines
}

/// The height of charts that stand side by side. Each name up the side of one gets its own row.
fn row_height(charts: &[Chart], area: Rect) -> u16 {
    let mut height = (area.height * 3 / 4).clamp(LOWEST_CHART, TALLEST_CHART);

    for chart in charts {
        if let Some(names) = chart.y.scale.names() {
            height = height.max(names.len() as u16 + AROUND_PLOT);
        }
    }
    height
}

/// One row of a drawn chart, as a line of text.
fn line_of_cells(cells: &[Cell]) -> Line<'static> {
    let mut line = Line::default();
    let mut is_covered = false;

    for cell in cells {
        if !is_covered {
            line.push_span(Span::styled(cell.symbol().to_owned(), cell.style()));
        }

        // The cell after a wide letter is covered by it.
        is_covered = cell.symbol().width() > 1;
    }
    line
}
