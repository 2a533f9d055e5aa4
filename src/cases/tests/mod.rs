//! Whole files, read as a user would have them read.

mod damage;
mod layouts;
mod reading;
mod refusals;
mod samples;
