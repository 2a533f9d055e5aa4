//! What a chart shows, apart from how a terminal or a page draws it.

mod frame;

pub use frame::Frame;
use serde::Serialize;

use super::Block;
use crate::base::bounds::Bounds;

#[deprecated = "scaffolding: use Point"]
pub type OldPoint = (f64, f64);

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
}

/// How far a band reaches down and up at one x.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Slice {
    pub x: f64,
    pub y: Bounds,
}

/// A box, by two opposite corners in either order.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Corners {
    pub from: Point,
    pub to: Point,
}

/// A labelled place on an axis.
#[derive(Clone, Debug, PartialEq)]
pub struct Tick {
    pub at: f64,
    pub label: String,
}

impl Mark {
    pub fn line(points: impl IntoIterator<Item = Point>) -> Self {
        Self::Line(points.into_iter().map(|p| (p.x, p.y)).collect())
    }

    pub fn dots(points: impl IntoIterator<Item = Point>) -> Self {
        Self::Dots(points.into_iter().map(|p| (p.x, p.y)).collect())
    }

    pub fn band(slices: impl IntoIterator<Item = Slice>) -> Self {
        Self::Band(
            slices
                .into_iter()
                .map(|s| [s.x, s.y.lower, s.y.upper])
                .collect(),
        )
    }

    pub fn boxes(boxes: impl IntoIterator<Item = Corners>) -> Self {
        Self::Boxes(
            boxes
                .into_iter()
                .map(|b| [(b.from.x, b.from.y), (b.to.x, b.to.y)])
                .collect(),
        )
    }

    #[deprecated = "scaffolding: use Mark::line"]
    pub fn old_line(points: Vec<(f64, f64)>) -> Self {
        Self::line(points.into_iter().map(|(x, y)| Point::new(x, y)))
    }

    #[deprecated = "scaffolding: use Mark::dots"]
    pub fn old_dots(points: Vec<(f64, f64)>) -> Self {
        Self::dots(points.into_iter().map(|(x, y)| Point::new(x, y)))
    }

    #[deprecated = "scaffolding: use Mark::band"]
    pub fn old_band(slices: Vec<[f64; 3]>) -> Self {
        Self::band(slices.into_iter().map(|[x, lower, upper]| Slice {
            x,
            y: Bounds::new(lower, upper),
        }))
    }

    #[deprecated = "scaffolding: use Mark::boxes"]
    pub fn old_boxes(boxes: Vec<[(f64, f64); 2]>) -> Self {
        Self::boxes(boxes.into_iter().map(|[a, b]| Corners {
            from: Point::new(a.0, a.1),
            to: Point::new(b.0, b.1),
        }))
    }
}

impl Scale {
    pub fn named(ticks: impl IntoIterator<Item = Tick>) -> Self {
        Self::Named(
            ticks
                .into_iter()
                .map(|tick| (tick.at, tick.label))
                .collect(),
        )
    }

    #[deprecated = "scaffolding: use Scale::named"]
    pub fn old_named(ticks: Vec<(f64, String)>) -> Self {
        Self::named(ticks.into_iter().map(|(at, label)| Tick { at, label }))
    }
}

#[derive(Clone, Debug)]
pub enum Mark {
    /// A value that is not finite leaves a gap.
    Line(Vec<OldPoint>),
    Dots(Vec<OldPoint>),
    /// x, low and high.
    Band(Vec<[f64; 3]>),
    /// Two opposite corners each.
    Boxes(Vec<[OldPoint; 2]>),
}

/// Inks differ in lightness and in dash, so that a grey printer keeps them apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Ink {
    Blue,
    Red,
    Green,
    Black,
    Purple,
    Ochre,
    Grey,
}

impl Ink {
    pub fn nth(index: usize) -> Self {
        [
            Self::Blue,
            Self::Red,
            Self::Green,
            Self::Black,
            Self::Purple,
            Self::Ochre,
        ][index % 6]
    }
}

#[derive(Clone, Debug)]
pub struct Series {
    /// Empty for a series that needs no legend.
    pub label: String,
    pub mark: Mark,
    pub ink: Ink,
    /// How much ink a band or a box gets, from 0 to 1.
    pub shade: f64,
}

#[derive(Clone, Debug, Default, PartialEq)]
pub enum Scale {
    #[default]
    Linear,
    Log,
    /// Linear, with these ticks.
    Named(Vec<(f64, String)>),
}

#[derive(Clone, Debug, Default)]
pub struct Axis {
    pub label: String,
    pub scale: Scale,
    /// Without this the axis spans the data.
    pub range: Option<Bounds>,
}

#[derive(Clone, Debug, Default)]
pub struct Chart {
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    pub series: Vec<Series>,
}

impl Chart {
    pub fn new(title: impl Into<String>, x_label: impl Into<String>) -> Self {
        Self {
            title: title.into(),
            x: Axis {
                label: x_label.into(),
                ..Axis::default()
            },
            ..Self::default()
        }
    }

    pub fn with(self, label: impl Into<String>, ink: Ink, mark: Mark) -> Self {
        self.shaded(label, ink, 1.0, mark)
    }

    pub fn shaded(mut self, label: impl Into<String>, ink: Ink, shade: f64, mark: Mark) -> Self {
        self.series.push(Series {
            label: label.into(),
            mark,
            ink,
            shade,
        });
        self
    }

    pub fn line(self, label: impl Into<String>, ink: Ink, xs: &[f64], ys: &[f64]) -> Self {
        self.with(
            label,
            ink,
            Mark::Line(xs.iter().copied().zip(ys.iter().copied()).collect()),
        )
    }

    pub fn figure(self, caption: String) -> Block {
        Block::Figure(Figure {
            caption,
            charts: vec![self],
        })
    }
}

#[derive(Clone, Debug, Serialize)]
pub struct Figure {
    pub caption: String,
    /// The report adds what it has drawn of these.
    #[serde(skip)]
    pub charts: Vec<Chart>,
}
