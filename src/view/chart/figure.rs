//! Figures, their charts, and the series in a chart.

use serde::Serialize;

use super::{
    axis::Axis,
    mark::{Mark, Point},
};

/// One or more charts under one caption.
#[derive(Clone, Debug, Serialize)]
pub struct Figure {
    pub caption: String,
    /// These are not serialised: the report adds what it has drawn of them.
    #[serde(skip)]
    pub charts: Vec<Chart>,
}

/// Series that share two axes.
#[derive(Clone, Debug, Default)]
pub struct Chart {
    /// Stands above the chart, and says what its height measures.
    pub title: String,
    pub x: Axis,
    pub y: Axis,
    /// In the order of drawing, so a later series covers an earlier one.
    pub series: Vec<Series>,
}

impl Chart {
    /// An empty chart with linear axes.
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

    /// Adds a series in full ink.
    pub fn with(self, label: impl Into<String>, ink: Ink, mark: Mark) -> Self {
        self.shaded(label, ink, 1.0, mark)
    }

    /// Adds a series in a lighter shade of its ink.
    pub fn shaded(mut self, label: impl Into<String>, ink: Ink, shade: f64, mark: Mark) -> Self {
        self.series.push(Series {
            label: label.into(),
            mark,
            ink,
            shade,
        });
        self
    }

    /// Adds a line through the points with these coordinates.
    pub fn line(self, label: impl Into<String>, ink: Ink, xs: &[f64], ys: &[f64]) -> Self {
        let points = xs.iter().zip(ys).map(|(x, y)| Point::new(*x, *y));
        self.with(label, ink, Mark::line(points))
    }

    /// The series that the legend names.
    pub fn labelled_series(&self) -> impl Iterator<Item = &Series> {
        self.series.iter().filter(|series| !series.label.is_empty())
    }
}

/// One thing that a chart shows.
#[derive(Clone, Debug)]
pub struct Series {
    /// Empty for a series that needs no legend.
    pub label: String,
    pub mark: Mark,
    pub ink: Ink,
    /// How much ink a band or a box gets, from 0 to 1.
    pub shade: f64,
}

/// What a series is drawn with.
///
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
    /// The inks that series of equal rank take in turn.
    const CYCLE: [Self; 6] = [
        Self::Blue,
        Self::Red,
        Self::Green,
        Self::Black,
        Self::Purple,
        Self::Ochre,
    ];

    /// The ink for one of several series. After six, the inks repeat.
    pub fn nth(index: usize) -> Self {
        Self::CYCLE[index % Self::CYCLE.len()]
    }
}
