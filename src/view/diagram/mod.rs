//! Flow diagrams.
//!
//! Each population is a row of boxes, with arrows that are numbered as in the table of flows.
//! A row also has a plan in two dimensions, on a grid of characters. A terminal always draws the
//! plan, and a page does where a single row would be a tangle.

mod drawing;
mod layout;
mod parts;
mod placement;
mod plan;
mod routing;

pub use drawing::drawn;
pub use layout::{Diagram, Layout};
