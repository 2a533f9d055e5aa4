//! Blocks as a page that scrolls.

use std::cell::Cell;

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Rect},
    text::{Line, Span},
    widgets::{Paragraph, Scrollbar, ScrollbarOrientation, ScrollbarState, StatefulWidget, Widget},
};
use unicode_width::UnicodeWidthStr;

use super::{chart, style};
use crate::{
    tui::App,
    view::{
        Block,
        chart::{Figure, Scale},
        lines::{Role, of_block, wrap},
    },
};

fn figure(app: &App, figure: &Figure, area: Rect) -> Vec<Line<'static>> {
    let across = figure.charts.len().min(usize::from(area.width / 60).max(1));
    let mut lines = Vec::new();
    for charts in figure.charts.chunks(across.max(1)) {
        let named_rows = charts
            .iter()
            .map(|chart| {
                if let Scale::Named(ticks) = &chart.y.scale {
                    ticks.len() as u16 + 5
                } else {
                    0
                }
            })
            .max()
            .unwrap_or(0);
        let mut canvas = Buffer::empty(Rect::new(
            0,
            0,
            area.width,
            (area.height * 3 / 4).clamp(12, 26).max(named_rows),
        ));
        let cells = Layout::horizontal(vec![Constraint::Fill(1); across])
            .spacing(2)
            .split(canvas.area);
        charts
            .iter()
            .zip(cells.iter())
            .for_each(|(one, cell)| chart::draw(app, one, None, *cell, &mut canvas));
        for row in canvas.content.chunks(usize::from(area.width).max(1)) {
            // The cell after a wide letter is covered by it.
            let shown = row
                .iter()
                .enumerate()
                .filter(|(at, _)| *at == 0 || row[at - 1].symbol().width() < 2);
            lines.push(
                shown
                    .map(|(_, cell)| Span::styled(cell.symbol().to_owned(), cell.style()))
                    .collect(),
            );
        }
    }
    lines.extend(
        wrap(&figure.caption, area.width.into())
            .into_iter()
            .map(|line| Line::styled(line, style(Role::Faint))),
    );
    lines
}

pub fn lines(app: &App, blocks: &[Block], area: Rect) -> Vec<Line<'static>> {
    let mut lines = Vec::new();
    for block in blocks {
        let before = lines.len();
        match block {
            Block::Figure(content) => lines.extend(figure(app, content, area)),
            other => lines.extend(
                of_block(other, area.width.into())
                    .into_iter()
                    .map(|line| Line::styled(line.text, style(line.role))),
            ),
        }
        if lines.len() > before && !matches!(block, Block::Heading(_)) {
            lines.push(Line::default());
        }
    }
    lines
}

pub fn draw(app: &App, blocks: &[Block], scroll: &Cell<usize>, area: Rect, buffer: &mut Buffer) {
    let text = Rect {
        width: area.width.saturating_sub(2),
        ..area
    };
    let lines = lines(app, blocks, text);
    let hidden = lines.len().saturating_sub(usize::from(area.height) + 1);
    if !blocks.is_empty() {
        scroll.set(scroll.get().min(hidden));
    }
    Paragraph::new(
        lines
            .into_iter()
            .skip(scroll.get())
            .take(area.height.into())
            .collect::<Vec<_>>(),
    )
    .render(text, buffer);
    if hidden > 0 && area.width > 0 && area.height > 2 {
        let bar = Scrollbar::new(ScrollbarOrientation::VerticalRight)
            .begin_symbol(Some("^"))
            .end_symbol(Some("v"))
            .track_symbol(Some("│"))
            .style(style(Role::Faint));
        bar.render(
            area,
            buffer,
            &mut ScrollbarState::new(hidden + 1).position(scroll.get()),
        );
    }
}
