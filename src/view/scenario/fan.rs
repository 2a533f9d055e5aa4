//! The shaded bands of a fan chart, which shows where many runs lie over time.

use crate::{
    base::bounds::Bounds,
    view::chart::{Chart, Ink, Mark, Slice},
};

/// One band of a fan.
#[derive(Clone, Copy, Debug)]
pub struct FanBand {
    /// The share of the runs that it leaves out on either side.
    pub tail: f64,
    /// How much ink it gets, from 0 to 1.
    shade: f64,
}

impl FanBand {
    /// The pale band that holds nine runs in ten.
    pub const MIDDLE_90: Self = Self {
        tail: 0.05,
        shade: 0.18,
    };

    /// The darker band that holds half of the runs.
    pub const MIDDLE_50: Self = Self {
        tail: 0.25,
        shade: 0.42,
    };

    /// Adds the band to a chart, given its range at each time.
    pub fn draw(self, chart: Chart, label: String, times: &[f64], ranges: Vec<Bounds>) -> Chart {
        let slices = times.iter().zip(ranges).map(|(&x, y)| Slice { x, y });
        chart.shaded(label, Ink::Blue, self.shade, Mark::band(slices))
    }
}
