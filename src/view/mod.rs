//! Results as blocks of text, tables and charts in one language.
//!
//! The command line, the dashboard and the report all show these, so they cannot disagree.

pub mod cases;
pub mod chart;
pub mod decision;
pub mod diagram;
pub mod exchange;
pub mod json;
pub mod lines;
pub mod map;
pub mod plots;
pub mod rows;
pub mod scenario;
pub mod sheet;

mod block;
mod math;
mod matter;
mod table;

pub use block::{Block, Document, KeyNumber, bullets, capitalised, section};
pub use math::{Equation, Math};
pub use matter::report_on;
pub use table::{Align, Cell, Table};
