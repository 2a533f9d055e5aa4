//! Forecasts of a case series from the series alone.
//!
//! Everything is modelled on the log scale, `ln(1 + count)`. A few regressions (`members`) each
//! forecast from what is known at an origin (`history`). Their weighted mean (`ensemble`) is the
//! centre of a distribution (`prediction`), whose width comes from their past errors (`spread`).
//!
//! One pass through history (`replay`) makes the forecast from every origin, and learns the
//! members' weights and the spread from the errors that had been seen by that origin. So the
//! `backtest` scores the very method that forecasts.
//!
//! One set of settings serves all series. The constants of these modules were chosen while looking
//! at real ones, and follow from no theory: see docs/methods.md.

mod backtest;
mod ensemble;
mod history;
mod members;
mod prediction;
mod quantiles;
mod replay;
mod spread;

pub use backtest::Backtest;
pub use quantiles::Quantiles;
pub use replay::{FEWEST_COUNTS, Replay};

#[cfg(test)]
mod tests;
