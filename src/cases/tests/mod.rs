//! Whole files, read as a user would have them read.

mod damage;
mod known_counts;
mod layouts;
mod lists;
mod misreads;
mod reading;
mod refusals;
mod samples;
