//! The legend of a drawn chart, as a report's Typst template reads it.

use serde::{Serialize, Serializer};

/// One series in a legend, with all that a template needs to draw a sample of it.
#[derive(Debug, Serialize)]
pub struct LegendEntryJson {
    pub label: String,
    /// As `#rrggbb`.
    pub colour: String,
    pub shape: ShapeJson,
    /// `None` for a solid line.
    pub dash: Option<DashJson>,
}

/// The sample that stands before a label.
#[derive(Clone, Copy, Debug, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum ShapeJson {
    Line,
    Triangle,
    Dot,
    Area,
}

/// The pattern of a dashed line, in the units of the figure. In JSON it is `[length, gap]`.
#[derive(Clone, Copy, Debug)]
pub struct DashJson {
    pub length: i32,
    pub gap: i32,
}

impl Serialize for DashJson {
    fn serialize<S: Serializer>(&self, serializer: S) -> Result<S::Ok, S::Error> {
        [self.length, self.gap].serialize(serializer)
    }
}
