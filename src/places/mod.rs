//! Places: their names, their codes and their shapes.
//!
//! A map, a table of populations and a table of the weather are each a [`Register`]: rows of text
//! of which some column names places. A [`Matching`] finds the regions of a case file in it, and
//! leaves unmatched what it could only guess.

mod atlas;
mod code;
mod entries;
mod evidence;
mod identity;
mod matching;
mod name;
mod plan;
mod register;
mod spellings;

pub use atlas::Atlas;
pub use identity::Identity;
pub use matching::{Found, Ground, Matching};
pub use plan::{Plan, Shape};
pub use register::Register;

#[cfg(test)]
mod tests;
