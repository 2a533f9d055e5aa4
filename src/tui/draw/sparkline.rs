//! A small chart of bars without axes.

use ratatui::{
    buffer::Buffer,
    layout::Rect,
    style::Style,
    widgets::{Sparkline, Widget},
};

use super::look::colour;
use crate::view::chart::Ink;

/// Block characters come in eighths of a row.
const LEVELS_PER_ROW: u64 = 8;

/// Draws the first `shown` of the values, on a scale for all of them. NaN is a missing value.
pub fn draw(values: &[f64], shown: usize, ink: Ink, area: Rect, buffer: &mut Buffer) {
    let width = usize::from(area.width);
    let levels = LEVELS_PER_ROW * u64::from(area.height);
    let top = highest(values).unwrap_or(0.0).max(f64::MIN_POSITIVE);

    let mut bars = Vec::new();
    for column in 0..width {
        // A bar stands for a stretch of values and has the highest, so that no peak is lost.
        let start = column * values.len() / width;
        let next_start = (column + 1) * values.len() / width;
        let end = next_start.max(start + 1).min(shown);

        // Zero gets the lowest level, which tells it from a missing value.
        let level = match values.get(start..end).and_then(highest) {
            Some(value) => 1 + (value / top * levels.saturating_sub(1) as f64).round() as u64,
            None => 0,
        };
        bars.push(level);
    }

    Sparkline::default()
        .data(bars)
        .max(levels.max(1))
        .style(Style::new().fg(colour(ink)))
        .render(area, buffer);
}

/// The highest of the values that are not missing.
fn highest(values: &[f64]) -> Option<f64> {
    let known = values.iter().copied().filter(|value| !value.is_nan());
    known.reduce(f64::max)
}
