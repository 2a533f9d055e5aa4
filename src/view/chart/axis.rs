//! What a view asks of an axis.

use crate::base::bounds::Bounds;

/// One of a chart's two axes.
#[derive(Clone, Debug, Default)]
pub struct Axis {
    /// What the axis measures. It may be empty.
    pub label: String,
    pub scale: Scale,
    /// Without this the axis spans the data.
    pub range: Option<Bounds>,
}

/// How values are spread along an axis.
#[derive(Clone, Debug, Default, PartialEq)]
pub enum Scale {
    /// Evenly, with ticks at round numbers.
    #[default]
    Linear,
    /// By their logarithm, with ticks at powers of ten.
    Log,
    /// Evenly, with these ticks.
    Named(Vec<Tick>),
}

impl Scale {
    /// An even scale with ticks of its own, such as dates or the names of bars.
    pub fn named(ticks: impl IntoIterator<Item = Tick>) -> Self {
        Self::Named(ticks.into_iter().collect())
    }

    /// The scale's own ticks, if it has any.
    pub fn names(&self) -> Option<&[Tick]> {
        match self {
            Self::Named(ticks) => Some(ticks),
            Self::Linear | Self::Log => None,
        }
    }
}

/// A labelled place on an axis.
#[derive(Clone, Debug, PartialEq)]
pub struct Tick {
    pub at: f64,
    pub label: String,
}
