//! The one verdict on whether infection spreads.

use serde::Serialize;

/// What the reproduction numbers and the equilibria say together. R0 alone can mislead.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Outlook {
    /// The model has no R0.
    #[default]
    Unknown,
    /// R0 is above 1, or every frozen value is where rates change without repeating.
    Spreads,
    /// R0 is 1.
    AtThreshold,
    /// No single R0 decides, since rates change without repeating, or delays make the populations
    /// cycle.
    Seasonal,
    /// R0 is below 1, yet there is an endemic state, or the run keeps its infection.
    Persists,
    /// R0 is below 1, yet infection multiplies from the initial state.
    OutbreakFirst,
    /// R0 is below 1, yet infection keeps arriving from outside.
    Imported,
    /// R0 is below 1, and nothing speaks against it.
    DiesOut,
}
