//! What a chart shows, apart from how a terminal or a page draws it.

mod frame;

pub use frame::Frame;
use serde::Serialize;

use super::Block;

pub type Point = (f64, f64);

#[derive(Clone, Debug)]
pub enum Mark {
    /// A value that is not finite leaves a gap.
    Line(Vec<Point>),
    Dots(Vec<Point>),
    /// x, low and high.
    Band(Vec<[f64; 3]>),
    /// Two opposite corners each.
    Boxes(Vec<[Point; 2]>),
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
    pub range: Option<[f64; 2]>,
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
