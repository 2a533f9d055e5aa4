//! Which map the user is looking at, and how closely.

use crate::{
    base::text::Locale,
    study::{
        Situation,
        prospect::{Reach, RegionalForecasts},
        shading::Shading,
    },
    view::{Block, cases::maps},
};

/// The closest look is this many times closer than the whole.
const CLOSEST: u8 = 16;

/// What a map shows.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Layer {
    Status,
    Burden,
    Forecast,
}

impl Layer {
    pub fn next(self) -> Self {
        match self {
            Self::Status => Self::Burden,
            Self::Burden => Self::Forecast,
            Self::Forecast => Self::Status,
        }
    }

    /// The map, or why there is none.
    pub fn page(self, situation: &Situation, locale: Locale) -> Vec<Block> {
        let map = match self {
            Self::Status => maps::status(situation, locale),
            Self::Burden => maps::burden(situation, &Shading::of_burden(situation), locale),
            Self::Forecast => {
                let forecasts = RegionalForecasts::new(situation, Reach::default());
                let shading = Shading::of_forecasts(situation, &forecasts);
                shading.and_then(|own| maps::outlook(situation, &forecasts, &own, locale))
            }
        };
        vec![map.unwrap_or_else(|| Block::Paragraph(locale.word("map.no_forecasts")))]
    }
}

/// The state of the map's tab.
#[derive(Clone, Copy, Debug)]
pub struct Viewpoint {
    pub layer: Layer,
    /// How many times closer than the whole map.
    pub zoom: u8,
}

impl Viewpoint {
    pub const FIRST: Self = Self {
        layer: Layer::Status,
        zoom: 1,
    };

    pub fn zoom_in(&mut self) {
        self.zoom = (2 * self.zoom).min(CLOSEST);
    }

    pub fn zoom_out(&mut self) {
        self.zoom = (self.zoom / 2).max(1);
    }
}
