//! Case counts, from the files that health offices save.
//!
//! A table is read in three steps, each in a folder of its own:
//!
//! | step | asks | gives |
//! |---|---|---|
//! | `cells` | What does the file hold, and where are its tables? | `Sheet` and `Table` |
//! | `columns` | What is each column? | a `Layout`, with each column's `Kind` |
//! | `counts` | How many cases did each region have in each period? | a `Pile`, then a `Tally` |
//!
//! A list of patients has `patients` in place of the second step, and gives a record for each row.
//!
//! `read` takes the steps in turn and makes a [`Dataset`]. Every step writes what it decided in
//! the [`Account`]. Where a file can be read in two ways it is refused, and the error names the
//! one of the [`Options`] that settles it.
//!
//! All steps draw on `words`, which knows what headings mean, and on `time`, which knows dates
//! and periods.

mod account;
mod cells;
pub mod chap;
mod columns;
mod counts;
mod dataset;
mod export;
mod files;
mod joined;
mod options;
mod patients;
pub mod people;
mod plain;
pub mod preview;
mod read;
mod region;
mod time;
pub mod weather;
mod words;

pub use account::Account;
pub use dataset::Dataset;
pub use files::{find, is_case_file};
pub use joined::map::{Mapping, find as find_map};
pub use options::Options;
pub use people::People;
pub use plain::{PlainFile, PlainTable};
pub use region::{Counts, Region};
pub use time::{Cutoff, DateOrder, Interval, Timeline, Weeks, days_between};

#[cfg(test)]
mod tests;
