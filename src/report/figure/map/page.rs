//! Where a map lies on its sheet.

use geo::{Coord, Rect};

use crate::report::figure::sheet::{PAGE_WIDTH, Spot};

/// The most height that the shapes take.
const TALLEST: f64 = 1400.0;

/// Room above and below them for labels.
const HEADROOM: i32 = 50;

/// The sheet of one map, without its legend.
#[derive(Clone, Copy, Debug)]
pub struct Page {
    view: Rect,
    /// Units of the figure to one of the plan.
    scale: f64,
}

impl Page {
    pub fn new(view: Rect) -> Self {
        let scale = (f64::from(PAGE_WIDTH) / view.width()).min(TALLEST / view.height());
        Self { view, scale }
    }

    pub fn height(&self) -> i32 {
        self.length(self.view.height()) + 2 * HEADROOM
    }

    /// A length of the plan on the sheet.
    pub fn length(&self, length: f64) -> i32 {
        (self.scale * length).round() as i32
    }

    /// Where a point of the plan lies. One outside the view comes to lie on its edge.
    pub fn spot(&self, point: Coord) -> Spot {
        let (min, max) = (self.view.min(), self.view.max());
        let right = point.x.clamp(min.x, max.x) - self.view.center().x;
        let down = max.y - point.y.clamp(min.y, max.y);
        (
            PAGE_WIDTH / 2 + self.length(right),
            HEADROOM + self.length(down),
        )
    }

    /// The point of the plan at a spot.
    pub fn point(&self, (x, y): Spot) -> Coord {
        Coord {
            x: self.view.center().x + f64::from(x - PAGE_WIDTH / 2) / self.scale,
            y: self.view.max().y - f64::from(y - HEADROOM) / self.scale,
        }
    }
}
