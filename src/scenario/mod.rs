//! A scenario: a model with its parameters, initial state and horizon, checked and ready to run.
//!
//! [`find`] turns a name or a path into a file, and [`Scenario::load`] reads and checks it. The
//! format is described in `docs/scenarios.md`.

mod checked;
mod clock;
mod coverage;
mod data;
mod library;
mod overrides;
mod parameter;
mod plans;
mod points;
mod published;
mod read;
mod record;
mod save;
mod start;
mod strategy;
mod values;
mod variants;

pub use checked::{Scenario, TableFile};
pub use clock::Clock;
pub use data::DataSource;
pub use library::{default_folder, find, in_folder, with_extension};
pub use overrides::{DATA_FILE, DATA_FLAGS, DATA_PEOPLE, Override};
pub use parameter::{AsWritten, Parameter, ParameterRange};
pub use plans::{ControlPlan, FitPlan, SavedDraws, SavedEstimate, SavedNoise};
pub use published::{CompartmentValue, FlowChance, Published, PublishedValue};
pub use read::from_source;
pub use strategy::{Act, Action, Change, Effect, Pulse, Strategy, Times};

#[cfg(test)]
mod tests;
