//! The screen of an open case file.

mod caseload;
mod map;
mod tabs;

pub use caseload::Caseload;
pub use tabs::CaseTab;
