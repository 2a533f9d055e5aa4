//! Step 3: the counts.
//!
//! [`read_rows`] turns each row of a table into records of a region, a period and its counts, and
//! checks them against the table's own totals. The records of all tables and files gather in a
//! [`Pile`], and [`tally`] puts them on one timeline.
//!
//! [`tally`]: fn@tally

mod interval;
mod keys;
mod lists;
mod namesakes;
pub mod naming;
mod numbers;
pub mod pile;
mod population;
mod remarks;
mod rows;
mod running;
mod subtotals;
mod sum;
mod summaries;
mod suspect;
mod tally;
mod totals;

pub use pile::Pile;
pub use rows::read_rows;
pub use tally::{Tally, tally};
