//! What calamine does not tell of a workbook: its hidden rows, its merged cells, and the formulas
//! that were saved without their values.
//!
//! Each function gives the formatting of every sheet in the workbook's order, or nothing if the
//! file is not built as expected.

mod ods;
mod xls;
mod xlsx;
mod xml;

pub use ods::ods;
pub use xls::xls;
pub use xlsx::xlsx;
