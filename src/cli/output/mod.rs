//! `-o FILE`: a command's result as the kind of file that the extension names.

mod blocks;
mod rows;
mod target;

pub use rows::RowTable;
pub use target::{FIGURES_AND_TABLES, Output, OutputFlag, PLAIN_TABLES, TABLES, refuse_unfit};
