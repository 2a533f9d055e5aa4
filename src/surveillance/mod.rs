//! What a series of case counts says: growth, Rt, the endemic channel, outbreak signals, seasons
//! and forecasts.
//!
//! A series is a slice with a count for each period of a timeline, in which a missing count is
//! `None`, never zero. A period is known by its position there, from 0, and that is called `at`.

pub mod channel;
pub mod depletion;
pub mod direction;
pub mod excess;
pub mod expected;
pub mod forecast;
mod gamma;
mod generation;
pub mod growth;
pub mod interpolate;
pub mod nowcast;
pub mod partial;
pub mod phases;
pub mod quartiles;
mod regression;
pub mod response;
pub mod rt;
pub mod rules;
pub mod scatter;
pub mod season;
pub mod signals;
mod slopes;
pub mod take_off;

pub use generation::Generation;

#[cfg(test)]
mod tests;
