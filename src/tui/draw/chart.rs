//! A chart in characters. Each series has a symbol of its own, so colour is never the only cue.

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Rect},
    style::{Style, Stylize},
    symbols::Marker,
    text::{Line, Span},
    widgets::{
        Paragraph, Widget, Wrap,
        canvas::{self, Canvas},
    },
};
use unicode_width::UnicodeWidthStr;

use super::style;
use crate::{
    base::text::inert,
    tui::{App, Glyphs, theme::colour},
    view::{
        Align,
        chart::{Chart, Frame, Ink, Mark, Point, Room, Series, Slice, Tick},
        lines::{Role, fitted},
    },
};

fn symbol(series: &Series) -> char {
    match (&series.mark, series.ink) {
        (Mark::Band(_) | Mark::Boxes(_), _) if series.shade < 0.3 => '░',
        (Mark::Band(_) | Mark::Boxes(_), _) if series.shade < 0.7 => '▒',
        (Mark::Band(_) | Mark::Boxes(_), Ink::Red) => '▓',
        (Mark::Band(_) | Mark::Boxes(_), _) => '█',
        (Mark::Dots(_), Ink::Red) => '!',
        (Mark::Dots(_), _) => 'o',
        (Mark::Line(_), ink) => ['*', '+', 'x', '=', '%', '@', '-'][ink as usize],
    }
}

/// The main curve is drawn finer than one symbol to a cell, where the terminal can.
fn marker(series: &Series, glyphs: Glyphs) -> (Marker, char) {
    match (&series.mark, series.ink, glyphs) {
        (Mark::Line(_), Ink::Blue, Glyphs::Braille) => (Marker::Braille, '⠒'),
        (Mark::Line(_), Ink::Blue, Glyphs::Blocks) => (Marker::HalfBlock, '▄'),
        (Mark::Line(points), Ink::Grey, _) if points.len() == 2 && points[0].x == points[1].x => {
            (Marker::Custom('│'), '│')
        }
        _ => (Marker::Custom(symbol(series)), symbol(series)),
    }
}

fn strokes(mark: &Mark, columns: u16) -> Vec<[Point; 2]> {
    let column = |x: f64| (x * f64::from(columns - 1)).round() as u16;
    let upright = |from: [f64; 3], to: [f64; 3]| {
        (column(from[0])..=column(to[0])).map(move |at| {
            let x = f64::from(at) / f64::from(columns - 1);
            let share = if to[0] > from[0] {
                ((x - from[0]) / (to[0] - from[0])).clamp(0.0, 1.0)
            } else {
                0.0
            };
            [1, 2].map(|edge| Point::new(x, from[edge] + share * (to[edge] - from[edge])))
        })
    };
    let flat = |slice: Slice| [slice.x, slice.y.lower, slice.y.upper];
    match mark {
        Mark::Line(points) => points.windows(2).map(|pair| [pair[0], pair[1]]).collect(),
        Mark::Dots(points) => points.iter().map(|point| [*point; 2]).collect(),
        Mark::Band(slices) => slices
            .windows(2)
            .flat_map(|pair| upright(flat(pair[0]), flat(pair[1])))
            .collect(),
        Mark::Boxes(boxes) => boxes
            .iter()
            .map(|corners| [corners.from, corners.to])
            .flat_map(|[a, b]| upright([a.x.min(b.x), a.y, b.y], [a.x.max(b.x), a.y, b.y]))
            .collect(),
    }
}

/// With `until`, the axes span everything but the marks stop at that x.
pub fn draw(app: &App, chart: &Chart, until: Option<f64>, area: Rect, buffer: &mut Buffer) {
    let entry = |series: &Series| {
        [
            Span::from(marker(series, app.theme.glyphs).1.to_string().repeat(2))
                .fg(colour(series.ink)),
            format!("\u{a0}{}  ", inert(&series.label).replace(' ', "\u{a0}")).into(),
        ]
    };
    let legend: Line<'_> = chart
        .series
        .iter()
        .filter(|series| !series.label.is_empty())
        .flat_map(entry)
        .collect();
    let legend_rows = (legend.width() * 5 / 4)
        .div_ceil(usize::from(area.width).max(1))
        .min(4) as u16;
    let [title, body, axis, ticks, caption, key] = Layout::vertical([
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(1),
        Constraint::Length(1),
        Constraint::Length((!chart.x.label.is_empty()).into()),
        Constraint::Length(legend_rows),
    ])
    .areas(area);
    Line::styled(
        fitted(&chart.title, title.width.into(), Align::Left),
        style(Role::Strong),
    )
    .render(title, buffer);
    Paragraph::new(legend)
        .wrap(Wrap { trim: true })
        .render(key, buffer);
    // No-break spaces have kept each entry on one line.
    for at in key.positions() {
        if buffer[at].symbol() == "\u{a0}" {
            buffer[at].set_char(' ');
        }
    }
    let frame = Frame::new(
        chart,
        Room {
            across: usize::from(area.width / 11).max(2),
            up: usize::from(body.height / 3).clamp(3, 8),
        },
        app.locale,
    );
    let margin = (frame
        .y
        .ticks
        .iter()
        .map(|tick| tick.label.width())
        .max()
        .unwrap_or(0) as u16)
        .min(area.width / 3);
    if body.height < 2 || body.width < margin + 5 || ticks.is_empty() {
        return;
    }
    let plot = Rect {
        x: body.x + margin + 1,
        width: body.width - margin - 1,
        ..body
    };
    let faint = style(Role::Faint);
    (body.top()..body.bottom()).for_each(|y| buffer.set_string(plot.x - 1, y, "│", faint));
    buffer.set_string(
        plot.x - 1,
        axis.y,
        format!("└{}", "─".repeat(plot.width.into())),
        faint,
    );
    for Tick { at, label } in &frame.y.ticks {
        let y = plot.y + ((1.0 - at) * f64::from(plot.height - 1)).round() as u16;
        buffer.set_string(
            body.x,
            y,
            fitted(label, margin.into(), Align::Right),
            Style::new(),
        );
        buffer.set_string(plot.x - 1, y, "┤", faint);
    }
    let mut free = area.x;
    for Tick { at, label } in &frame.x.ticks {
        let (x, width) = (
            plot.x + (at * f64::from(plot.width - 1)).round() as u16,
            label.width() as u16,
        );
        let start = x
            .saturating_sub(width / 2)
            .min(area.right().saturating_sub(width));
        if start >= free {
            buffer.set_string(x, axis.y, "┬", faint);
            buffer.set_stringn(
                start,
                ticks.y,
                inert(label),
                usize::from(area.right() - start),
                Style::new(),
            );
            free = start + width + 1;
        }
    }
    Line::styled(inert(&chart.x.label), faint)
        .centered()
        .render(
            Rect {
                y: caption.y,
                height: caption.height,
                ..plot
            },
            buffer,
        );

    let limit = until.map_or(1.0, |x| frame.x.position(x)) + 1e-9;
    for series in &chart.series {
        let segments: Vec<[Point; 2]> = frame
            .clip(&series.mark)
            .iter()
            .flat_map(|mark| strokes(mark, plot.width))
            .filter(|[a, b]| a.x.max(b.x) <= limit)
            .collect();
        let paint = |context: &mut canvas::Context<'_>| {
            let held = |value: f64| value.clamp(0.0, 1.0);
            segments.iter().for_each(|[a, b]| {
                context.draw(&canvas::Line::new(
                    held(a.x),
                    held(a.y),
                    held(b.x),
                    held(b.y),
                    colour(series.ink),
                ))
            });
        };
        Canvas::default()
            .marker(marker(series, app.theme.glyphs).0)
            .x_bounds([0.0, 1.0])
            .y_bounds([0.0, 1.0])
            .paint(paint)
            .render(plot, buffer);
    }
}
