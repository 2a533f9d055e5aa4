//! The screen of an open case file.

mod caseload;
mod tabs;

pub use caseload::Caseload;
pub use tabs::CaseTab;
