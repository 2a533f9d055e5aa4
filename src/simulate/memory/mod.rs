//! What a run with delays remembers: the [`History`] of its compartments, and the [`Diary`] of
//! the times at which something jumped.

mod diary;
mod history;

pub use diary::Diary;
pub use history::History;
