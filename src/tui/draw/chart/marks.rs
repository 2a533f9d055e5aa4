//! Painting a series. A canvas of characters draws only lines, so every mark becomes strokes.

use ratatui::{
    buffer::Buffer,
    layout::Rect,
    style::Modifier,
    widgets::{
        Widget,
        canvas::{self, Canvas},
    },
};

use super::brush::Brush;
use crate::{
    base::bounds::Bounds,
    tui::theme::Glyphs,
    view::chart::{Frame, Ink, Mark, Point, Series, Slice},
};

/// A stroke that ends this far beyond the reach is still drawn, since that is rounding error.
const REACH_SLACK: f64 = 1e-9;

/// A straight line in the unit square.
#[derive(Clone, Copy, Debug)]
struct Stroke {
    from: Point,
    to: Point,
}

impl Stroke {
    fn new(from: Point, to: Point) -> Self {
        Self { from, to }
    }
}

/// Paints a series in the plot, from the left up to the share `reach` of its width.
pub fn draw(
    series: &Series,
    frame: &Frame,
    reach: f64,
    glyphs: Glyphs,
    plot: Rect,
    buffer: &mut Buffer,
) {
    let mut all = Vec::new();
    for mark in frame.clip(&series.mark) {
        all.extend(strokes(&mark, plot.width));
    }
    all.retain(|stroke| stroke.from.x.max(stroke.to.x) <= reach + REACH_SLACK);

    let colour = Brush::colour(series);
    Canvas::default()
        .marker(Brush::of(series, glyphs).marker)
        .x_bounds([0.0, 1.0])
        .y_bounds([0.0, 1.0])
        .paint(|context| {
            for stroke in &all {
                let from = stroke.from.clamped();
                let to = stroke.to.clamped();
                context.draw(&canvas::Line::new(from.x, from.y, to.x, to.y, colour));
            }
        })
        .render(plot, buffer);

    // Braille is thin, so the main curve is made bold.
    if matches!((&series.mark, series.ink), (Mark::Line(_), Ink::Blue)) {
        for position in plot.positions() {
            let cell = &mut buffer[position];
            if cell.fg == colour {
                cell.modifier |= Modifier::BOLD;
            }
        }
    }
}

/// The strokes that paint a clipped mark in a plot of so many columns.
fn strokes(mark: &Mark, columns: u16) -> Vec<Stroke> {
    let mut strokes = Vec::new();

    match mark {
        Mark::Line(points) => {
            strokes.extend(points.windows(2).map(|pair| Stroke::new(pair[0], pair[1])));
        }
        Mark::Dots(points) => {
            strokes.extend(points.iter().map(|point| Stroke::new(*point, *point)));
        }
        Mark::Band(slices) => {
            for pair in slices.windows(2) {
                fill(pair[0], pair[1], columns, &mut strokes);
            }
        }
        Mark::Boxes(boxes) => {
            for corners in boxes {
                let sides = corners.across();
                let y = Bounds::new(corners.from.y, corners.to.y);
                let left = Slice { x: sides.lower, y };
                let right = Slice { x: sides.upper, y };
                fill(left, right, columns, &mut strokes);
            }
        }
    }
    strokes
}

/// Fills the area between two slices, with an upright stroke in each column.
fn fill(left: Slice, right: Slice, columns: u16, strokes: &mut Vec<Stroke>) {
    let last_column = f64::from(columns - 1);
    let column_at = |x: f64| (x * last_column).round() as u16;

    for column in column_at(left.x)..=column_at(right.x) {
        let x = f64::from(column) / last_column;

        // The edges run straight from one slice to the other.
        let share = if right.x > left.x {
            ((x - left.x) / (right.x - left.x)).clamp(0.0, 1.0)
        } else {
            0.0
        };
        let bottom = left.bottom().towards(right.bottom(), share);
        let top = left.top().towards(right.top(), share);

        strokes.push(Stroke::new(Point::new(x, bottom.y), Point::new(x, top.y)));
    }
}
