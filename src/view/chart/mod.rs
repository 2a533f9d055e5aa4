//! What a chart shows, apart from how a terminal or a page draws it.
//!
//! A view describes a [`Chart`] in the units of its data. Whoever draws it asks for a [`Frame`],
//! which chooses the ranges and ticks and brings every [`Mark`] into the unit square.

mod axis;
mod figure;
mod frame;
mod mark;
mod ruler;

pub use axis::{Scale, Tick};
pub use figure::{Chart, Figure, Ink, Series};
pub use frame::{Frame, Room};
pub use mark::{Corners, Mark, Point, Slice};
