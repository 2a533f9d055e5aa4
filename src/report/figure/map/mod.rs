//! Maps as SVG. All lengths are in the units of the figure.

mod labels;
mod page;
mod paint;

pub use paint::drawing;
