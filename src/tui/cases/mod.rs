//! The screen of an open case file.

mod caseload;
mod finding;
mod map;
pub mod order;
mod picker;
mod tabs;

pub use caseload::Caseload;
pub use tabs::CaseTab;
