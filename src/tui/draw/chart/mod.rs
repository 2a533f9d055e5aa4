//! A chart in characters. Each series has a symbol of its own, so colour is never the only cue.

mod axes;
mod brush;
mod legend;
mod marks;

use ratatui::{
    buffer::Buffer,
    layout::{Constraint, Layout, Rect},
    text::Line,
    widgets::Widget,
};

use self::{axes::Axes, legend::Legend};
use super::look::{Look, style};
use crate::view::{
    Align,
    chart::{Chart, Frame, Ink, Mark, Room, Series},
    lines::{Role, fitted},
};

/// The columns from one tick to the next, which is enough for a label and a gap as a rule.
const COLUMNS_PER_TICK: u16 = 11;

/// The rows from one tick to the next.
const ROWS_PER_TICK: u16 = 3;

/// The order of painting.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
enum Layer {
    Areas,
    Lines,
    MainCurve,
    Dots,
}

/// Draws a chart. With `until`, the axes span everything but the marks stop at that x.
pub fn draw(chart: &Chart, until: Option<f64>, look: Look, area: Rect, buffer: &mut Buffer) {
    let legend = Legend::of(chart, look.glyphs);
    let label_height = if chart.x.label.is_empty() { 0 } else { 1 };
    let [top, body, axis_row, tick_row, label_row, bottom] = Layout::vertical([
        Constraint::Length(1),
        Constraint::Fill(1),
        Constraint::Length(1),
        Constraint::Length(1),
        Constraint::Length(label_height),
        Constraint::Length(legend.height(area.width)),
    ])
    .areas(area);

    let title = fitted(&chart.title, top.width.into(), Align::Left);
    Line::styled(title, style(Role::Strong)).render(top, buffer);
    legend.draw(bottom, buffer);

    // An area that is too small for a plot keeps only the title and the legend.
    let frame = Frame::new(chart, room_for_ticks(area.width, body.height), look.locale);
    let Some(axes) = Axes::fit(&frame, body, axis_row, tick_row) else {
        return;
    };
    axes.draw(buffer);
    axes.draw_label(&chart.x.label, label_row, buffer);

    let reach = until.map_or(1.0, |x| frame.x.position(x));

    // A cell holds one symbol, so bands go first, and the main curve over any other line.
    let mut in_layers: Vec<&Series> = chart.series.iter().collect();
    in_layers.sort_by_key(|series| match (&series.mark, series.ink) {
        (Mark::Band(_) | Mark::Boxes(_), _) => Layer::Areas,
        (Mark::Line(_), Ink::Blue) => Layer::MainCurve,
        (Mark::Line(_), _) => Layer::Lines,
        (Mark::Dots(_), _) => Layer::Dots,
    });
    for series in in_layers {
        marks::draw(series, &frame, reach, look.glyphs, axes.plot, buffer);
    }
}

/// How many ticks suit a chart of this size. Even a small one gets a few, and a tall one not many.
fn room_for_ticks(width: u16, plot_height: u16) -> Room {
    Room {
        across: usize::from(width / COLUMNS_PER_TICK).max(2),
        up: usize::from(plot_height / ROWS_PER_TICK).clamp(3, 8),
    }
}
