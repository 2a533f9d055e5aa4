//! The results that workers send back. They are plain data, and the app decides where each goes.

use std::sync::Arc;

use super::{
    appraisal::Appraisal, deciding::Decided, export::Exported, menu::Menu, slurm::errands::Listing,
};
use crate::{
    base::diagnostic::Result,
    study::{Situation, Study, fitting::Fitting, uncertainty::Bands},
    view::Block,
};

/// A job's result, or a part of it.
pub enum Update {
    /// The entry at this position in the list has been appraised.
    Appraised { index: usize, appraisal: Appraisal },
    /// The appraisal of the whole list has ended.
    Listed(Result<()>),
    /// The results of the open scenario.
    Study(Result<Arc<Study>>),
    /// The results of the open case file.
    Situation(Result<Arc<Situation>>),
    /// The current tab's page, or as much of it as is ready.
    Page(Result<Vec<Block>>),
    /// The bands for the run's chart, or `None` if no parameter has a range.
    Bands(Result<Option<Bands>>),
    /// The fit behind the page that is about to come.
    Fitting(Box<Fitting>),
    /// The same for a decision.
    Decided(Arc<Decided>),
    /// A file has been written.
    Exported(Result<Exported>),
    /// The results that the open scenario is compared with.
    Rival(Result<Arc<Study>>),
    /// A menu that took some work to fill.
    Menu(Result<Menu>),
    /// How far the cluster's jobs have come.
    Polled(Result<Listing>),
    /// What a command about a job had to say.
    Errand(Result<Vec<String>>),
}
