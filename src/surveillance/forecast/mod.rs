//! Forecasts of case series.
//!
//! Everything is modelled on the log scale, `ln(1 + count)`. A few regressions (`members`) each
//! forecast from what is known at an origin (`history`). Their weighted mean (`ensemble`) is the
//! centre of a distribution (`prediction`), whose width comes from their past errors (`spread`).
//!
//! Where a file has several regions or the weather, a regression over all of them (`pool`) has the
//! larger part in that centre (`blend`). A whole `season` is forecast in another way.
//!
//! One pass through history (`replay`) makes the forecast from every origin, and learns the
//! members' weights and the spread from the errors that had been seen by that origin. So the
//! `backtest` scores the very method that forecasts.
//!
//! One set of settings serves all series. The constants of these modules were chosen while looking
//! at real ones, and follow from no theory: see docs/methods.md.

mod backtest;
mod blend;
mod ensemble;
mod history;
mod members;
mod paths;
mod pool;
mod prediction;
mod quantiles;
mod replay;
pub mod season;
mod spread;

pub use backtest::Backtest;
pub use paths::paths;
pub use pool::{Input, Pool, Pooled, Weather};
pub use quantiles::Quantiles;
pub use replay::{FEWEST_COUNTS, Replay};

#[cfg(test)]
mod tests;
