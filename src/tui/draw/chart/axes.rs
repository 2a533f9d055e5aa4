//! The two axes of a chart, with their ticks and labels.

use ratatui::{buffer::Buffer, layout::Rect, style::Style, text::Line, widgets::Widget};
use unicode_width::UnicodeWidthStr;

use crate::{
    base::text::inert,
    tui::draw::look::style,
    view::{
        Align,
        chart::Frame,
        lines::{Role, fitted},
    },
};

// A smaller plot than this shows nothing.
const LOWEST_PLOT: u16 = 2;
const NARROWEST_PLOT: u16 = 4;

/// Where the axes of a chart lie.
pub struct Axes<'a> {
    frame: &'a Frame,
    /// The area for the marks: right of the vertical axis, and above the horizontal one.
    pub plot: Rect,
    /// The area for the labels of the vertical axis.
    margin: Rect,
    /// The row of the horizontal axis.
    axis_row: Rect,
    /// The row for the labels of the horizontal axis.
    tick_row: Rect,
}

impl<'a> Axes<'a> {
    /// Parts the body into labels, axis and plot. `None` if there is no room for a plot.
    pub fn fit(frame: &'a Frame, body: Rect, axis_row: Rect, tick_row: Rect) -> Option<Self> {
        // The labels get a third of the width at most.
        let widest_label = frame.y.ticks.iter().map(|tick| tick.label.width()).max();
        let margin = Rect {
            width: (widest_label.unwrap_or(0) as u16).min(body.width / 3),
            ..body
        };

        let indent = margin.width + 1;
        let is_too_small = body.height < LOWEST_PLOT || body.width < indent + NARROWEST_PLOT;
        if is_too_small || tick_row.is_empty() {
            return None;
        }

        let plot = Rect {
            x: body.x + indent,
            width: body.width - indent,
            ..body
        };
        Some(Self {
            frame,
            plot,
            margin,
            axis_row,
            tick_row,
        })
    }

    /// Draws both axes.
    pub fn draw(&self, buffer: &mut Buffer) {
        self.draw_vertical(buffer);
        self.draw_horizontal(buffer);
    }

    /// Writes what the horizontal axis measures in a row, centred under the plot.
    pub fn draw_label(&self, label: &str, row: Rect, buffer: &mut Buffer) {
        let under_plot = Rect {
            x: self.plot.x,
            width: self.plot.width,
            ..row
        };
        let line = Line::styled(inert(label), style(Role::Faint));
        line.centered().render(under_plot, buffer);
    }

    fn draw_vertical(&self, buffer: &mut Buffer) {
        let plot = self.plot;
        let faint = style(Role::Faint);

        for y in plot.top()..plot.bottom() {
            buffer.set_string(plot.x - 1, y, "│", faint);
        }

        for tick in &self.frame.y.ticks {
            let y = plot.y + ((1.0 - tick.at) * f64::from(plot.height - 1)).round() as u16;
            let label = fitted(&tick.label, self.margin.width.into(), Align::Right);
            buffer.set_string(self.margin.x, y, label, Style::new());
            buffer.set_string(plot.x - 1, y, "┤", faint);
        }
    }

    fn draw_horizontal(&self, buffer: &mut Buffer) {
        let plot = self.plot;
        let row = self.tick_row;
        let faint = style(Role::Faint);

        let line = format!("└{}", "─".repeat(plot.width.into()));
        buffer.set_string(plot.x - 1, self.axis_row.y, line, faint);

        let mut first_free = row.x;
        for tick in &self.frame.x.ticks {
            let x = plot.x + (tick.at * f64::from(plot.width - 1)).round() as u16;

            // A label is centred on its tick, unless it would stick out at the right.
            let width = tick.label.width() as u16;
            let centred = x.saturating_sub(width / 2);
            let start = centred.min(row.right().saturating_sub(width));

            // A tick whose label would touch the one before it is left out.
            if start < first_free {
                continue;
            }
            first_free = start + width + 1;

            let room = usize::from(row.right() - start);
            buffer.set_string(x, self.axis_row.y, "┬", faint);
            buffer.set_stringn(start, row.y, inert(&tick.label), room, Style::new());
        }
    }
}
