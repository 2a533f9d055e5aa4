//! The tornado chart: level bars that start from one centre, the longest on top.

use crate::{
    base::bounds::Bounds,
    view::chart::{Chart, Corners, Ink, Mark, Point, Scale, Tick},
};

/// The most bars in one chart.
const MOST_BARS: usize = 12;

/// Half a bar's thickness, where rows are 1 apart.
const HALF_THICKNESS: f64 = 0.3;

/// The room to the left and right of the bars, as a share of their span.
const MARGIN: f64 = 0.05;

/// The share of ink that a bar's light part gets.
const LIGHT_SHADE: f64 = 0.4;

/// One row. It has a light part and a dark part, each from the centre to a value.
pub struct Bar {
    pub name: String,
    /// Where the light part ends.
    pub light: f64,
    /// Where the dark part ends.
    pub dark: f64,
}

impl Bar {
    fn length(&self) -> f64 {
        (self.dark - self.light).abs()
    }
}

/// What the two parts of the bars mean. Empty words make no legend.
#[derive(Default)]
pub struct Legend {
    pub light: String,
    pub dark: String,
}

/// Draws the longest bars into an empty chart.
pub fn tornado(mut chart: Chart, centre: f64, mut bars: Vec<Bar>, legend: Legend) -> Chart {
    // Rows are counted from the bottom.
    bars.sort_by(|a, b| b.length().total_cmp(&a.length()));
    bars.truncate(MOST_BARS);
    bars.reverse();

    // The upright axis names the rows, and reaches 0.6 beyond the first and the last.
    let height = Bounds::new(-0.6, bars.len() as f64 - 0.4);
    chart.y.range = Some(height);
    chart.y.scale = Scale::named(bars.iter().enumerate().map(|(row, bar)| Tick {
        at: row as f64,
        label: bar.name.clone(),
    }));

    let mut span = Bounds::new(centre, centre);
    for bar in &bars {
        span = span.including(bar.light).including(bar.dark);
    }
    let margin = MARGIN * span.width();
    chart.x.range = Some(Bounds::new(span.lower - margin, span.upper + margin));

    let light = boxes(centre, bars.iter().map(|bar| bar.light));
    let dark = boxes(centre, bars.iter().map(|bar| bar.dark));
    let centre_line = Mark::line([
        Point::new(centre, height.lower),
        Point::new(centre, height.upper),
    ]);
    chart
        .shaded(legend.light, Ink::Blue, LIGHT_SHADE, light)
        .with(legend.dark, Ink::Blue, dark)
        .with("", Ink::Grey, centre_line)
}

/// In each row, a box from the centre to that row's end.
fn boxes(centre: f64, ends: impl Iterator<Item = f64>) -> Mark {
    Mark::boxes(ends.enumerate().map(|(row, end)| Corners {
        from: Point::new(centre, row as f64 - HALF_THICKNESS),
        to: Point::new(end, row as f64 + HALF_THICKNESS),
    }))
}
