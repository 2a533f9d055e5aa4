//! The shapes in which a chart shows its data.

use crate::base::bounds::Bounds;

/// A place in a chart.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Point {
    pub x: f64,
    pub y: f64,
}

impl Point {
    pub const fn new(x: f64, y: f64) -> Self {
        Self { x, y }
    }

    /// The place that lies this share of the way to another.
    pub fn towards(self, other: Self, share: f64) -> Self {
        Self {
            x: self.x + share * (other.x - self.x),
            y: self.y + share * (other.y - self.y),
        }
    }

    /// The nearest place in the unit square.
    pub fn clamped(self) -> Self {
        Self::new(self.x.clamp(0.0, 1.0), self.y.clamp(0.0, 1.0))
    }
}

/// How far a band reaches down and up at one x.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slice {
    pub x: f64,
    pub y: Bounds,
}

impl Slice {
    /// The place on the band's lower edge.
    pub fn bottom(self) -> Point {
        Point::new(self.x, self.y.lower)
    }

    /// The place on the band's upper edge.
    pub fn top(self) -> Point {
        Point::new(self.x, self.y.upper)
    }
}

/// A box, by two opposite corners in either order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corners {
    pub from: Point,
    pub to: Point,
}

impl Corners {
    /// The box's left and right side.
    pub fn across(self) -> Bounds {
        Bounds::new(self.from.x.min(self.to.x), self.from.x.max(self.to.x))
    }

    /// The box's bottom and top.
    pub fn up(self) -> Bounds {
        Bounds::new(self.from.y.min(self.to.y), self.from.y.max(self.to.y))
    }
}

/// The shape of one series.
#[derive(Clone, Debug)]
pub enum Mark {
    /// A line through the points. A value that is not finite leaves a gap.
    Line(Vec<Point>),
    /// A dot at each point.
    Dots(Vec<Point>),
    /// A filled strip, such as an interval that changes with time.
    Band(Vec<Slice>),
    /// Filled boxes, such as bars or the cells of a map.
    Boxes(Vec<Corners>),
}

impl Mark {
    pub fn line(points: impl IntoIterator<Item = Point>) -> Self {
        Self::Line(points.into_iter().collect())
    }

    pub fn dots(points: impl IntoIterator<Item = Point>) -> Self {
        Self::Dots(points.into_iter().collect())
    }

    pub fn band(slices: impl IntoIterator<Item = Slice>) -> Self {
        Self::Band(slices.into_iter().collect())
    }

    pub fn boxes(boxes: impl IntoIterator<Item = Corners>) -> Self {
        Self::Boxes(boxes.into_iter().collect())
    }

    /// The places that the axes must reach to show all of the mark.
    pub(super) fn points(&self) -> Vec<Point> {
        match self {
            Self::Line(points) | Self::Dots(points) => points.clone(),
            Self::Band(slices) => slices
                .iter()
                .flat_map(|slice| [slice.bottom(), slice.top()])
                .collect(),
            Self::Boxes(boxes) => boxes
                .iter()
                .flat_map(|corners| [corners.from, corners.to])
                .collect(),
        }
    }
}
