//! The legend below a chart.

use ratatui::{
    buffer::Buffer,
    layout::Rect,
    style::Stylize,
    text::Line,
    widgets::{Paragraph, Widget, Wrap},
};

use super::brush::Brush;
use crate::{base::text::inert, tui::theme::Glyphs, view::chart::Chart};

/// The spaces within an entry are of this kind, so that wrapping keeps it on one line.
const NO_BREAK_SPACE: &str = "\u{a0}";

/// The most rows that a legend may take from its chart.
const TALLEST: usize = 4;

/// A sample and a label for each series that has a label.
pub struct Legend(Line<'static>);

impl Legend {
    pub fn of(chart: &Chart, glyphs: Glyphs) -> Self {
        let mut line = Line::default();

        for series in chart.labelled_series() {
            let sample = Brush::of(series, glyphs).sample;
            line.push_span(format!("{sample}{sample}").fg(Brush::colour(series)));

            let label = inert(&series.label).replace(' ', NO_BREAK_SPACE);
            line.push_span(format!("{NO_BREAK_SPACE}{label}  "));
        }
        Self(line)
    }

    /// The rows to reserve at a width. A quarter is added for the room that wrapping wastes.
    pub fn height(&self, width: u16) -> u16 {
        let needed = self.0.width() * 5 / 4;
        let rows = needed.div_ceil(usize::from(width).max(1));
        rows.min(TALLEST) as u16
    }

    pub fn draw(self, area: Rect, buffer: &mut Buffer) {
        let paragraph = Paragraph::new(self.0).wrap(Wrap { trim: true });
        paragraph.render(area, buffer);

        // The no-break spaces have done their job, and not every terminal can show them.
        for position in area.positions() {
            if buffer[position].symbol() == NO_BREAK_SPACE {
                buffer[position].set_char(' ');
            }
        }
    }
}
