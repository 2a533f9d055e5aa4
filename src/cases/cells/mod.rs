//! Step 1: what a file holds.
//!
//! Any supported file becomes [`Sheet`]s of cells, and each sheet is searched for [`Table`]s:
//! their titles, their headings and their body. Nothing here knows what a column is for.

mod builder;
mod delimited;
mod formatting;
mod header;
mod html;
mod open;
mod refusals;
mod register;
mod rows;
mod scan;
mod sheet;
mod table;
mod unseen;
mod value;
mod workbook;
mod zeros;

pub use formatting::column_letters;
pub use header::tables;
pub use open::sheets;
pub use refusals::SIZE_LIMIT_MEGABYTES;
pub use sheet::{Cell, EMPTY, Sheet};
pub use table::Table;
pub use unseen::{warn_of_formulas, warn_of_hidden};
pub use value::Value;
