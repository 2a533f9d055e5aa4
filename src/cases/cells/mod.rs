//! Step 1: what a file holds.
//!
//! Any supported file becomes [`Sheet`]s of cells, and each sheet is searched for [`Table`]s:
//! their titles, their headings and their body. Nothing here knows what a column is for.

mod builder;
mod delimited;
mod header;
mod open;
mod refusals;
mod rows;
mod sheet;
mod table;
mod value;
mod workbook;

pub use header::tables;
pub use open::sheets;
pub use refusals::SIZE_LIMIT_MEGABYTES;
pub use sheet::{Cell, EMPTY, Sheet};
pub use table::Table;
pub use value::Value;
