//! One scenario or case file in, plain results out. Every way of showing a result starts from
//! these.
//!
//! For a scenario, from the least work to the most:
//!
//! | result | answers |
//! |---|---|
//! | [`Checkup`] | Can it be run? |
//! | [`Listed`] | Does infection spread, for each file of a folder? |
//! | [`Review`] | What does the model imply, and does its source agree? |
//! | [`Examination`] | The same for a model that runs, with the doubt about R0. |
//! | [`Study`] | The same with the run itself, beside the case data. |
//! | [`Dossier`] | All that a report shows. |

mod assumptions;
mod bulletin;
pub mod chance;
pub mod chap;
mod checkup;
mod columns;
pub mod contrast;
pub mod control;
mod course;
pub mod decision;
mod dossier;
pub mod ending;
mod estimates;
pub mod exchange;
pub mod fitting;
mod history;
mod interpolation;
pub mod levels;
pub mod levers;
mod listing;
mod matter;
pub mod observed;
pub mod pooling;
pub mod prospect;
mod published;
mod review;
pub mod season_ahead;
pub mod shading;
pub mod simulation;
mod situation;
mod size;
mod standing;
pub mod statistics;
pub mod stochastic;
pub mod strategies;
pub mod sweep;
pub mod uncertainty;
mod year;

pub use assumptions::{Assumptions, Criteria, Timing};
pub use bulletin::{Briefing, Bulletin};
pub use checkup::Checkup;
pub use course::{Shape, Study};
pub use dossier::{Dossier, Effort, Parts};
pub use ending::Ending;
pub use estimates::{Estimates, Estimation, Guess, Phase};
pub use history::{ChannelSeries, Closeup, Histories, History};
pub use interpolation::{Interpolated, Interpolation};
pub use listing::Listed;
pub use matter::Matter;
pub use published::{Comparison, Subject};
pub use review::{Examination, Review};
pub use situation::{Assessment, Situation};
pub use size::Extent;
pub use standing::{Height, Standing, Status};

pub use uncertainty::DEFAULT_SEED;
pub use year::YearSoFar;
