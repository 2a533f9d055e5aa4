//! A map's shapes, with the shade and the words of each.

use std::sync::Arc;

use crate::places::{Plan, Shape};

/// Regions, shaded by one thing.
#[derive(Clone, Debug)]
pub struct Map {
    /// Stands above the map, and says what the shades measure.
    pub title: String,
    pub caption: String,
    pub plan: Arc<Plan>,
    /// One for each region of the case file, in its order.
    pub areas: Vec<Area>,
    /// The positions of the regions whose names must stand on the map, the most urgent first.
    pub urgent: Vec<usize>,
    /// What they have in common, in a word.
    pub urgency: String,
    pub legend: Vec<Class>,
}

impl Map {
    /// What a shape is filled with. One without a region has no data.
    pub fn fill(&self, shape: &Shape) -> Fill {
        shape
            .region
            .map_or(Fill::NoData, |region| self.areas[region].fill)
    }
}

/// One region.
#[derive(Clone, Debug)]
pub struct Area {
    pub name: String,
    pub fill: Fill,
    /// What the fill stands for here, such as the incidence itself.
    pub value: String,
}

/// One entry of the legend.
#[derive(Clone, Debug)]
pub struct Class {
    pub fill: Fill,
    pub label: String,
}

/// How a place is filled. The later in order, the more it should catch the eye.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Fill {
    /// A pattern, which cannot be taken for a low value.
    NoData,
    /// It has a count, but no verdict.
    Unjudged,
    /// From 0, the palest, to [`Self::DARKEST`]. Lightness alone tells them apart.
    Shade(usize),
}

impl Fill {
    pub const DARKEST: usize = 4;

    /// The shade of one of so many classes, which are spread from the palest to the darkest.
    pub fn of_class(class: usize, classes: usize) -> Self {
        Self::Shade(
            (class * Self::DARKEST)
                .checked_div(classes - 1)
                .unwrap_or(0),
        )
    }
}
