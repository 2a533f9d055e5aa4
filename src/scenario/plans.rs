//! What a scenario asks for beyond a run: optimal control, and a fit to reported cases.

use std::sync::OnceLock;

use super::ParameterRange;
use crate::{
    base::{bounds::Estimate, text::Label, yaml::Place},
    model::Formula,
};

/// A problem of optimal control: which parameters to vary in time, and to what end.
#[derive(Clone, Debug)]
pub struct ControlPlan {
    /// The end of the schedule, which starts at time 0.
    pub until: f64,
    /// The parameters that may vary in time, with their bounds.
    pub controls: Vec<ParameterRange>,
    /// The running cost, whose integral is to be least.
    pub cost: Formula,
}

/// What to fit to the reported cases, and what an earlier fit saved.
#[derive(Clone, Debug)]
pub struct FitPlan {
    /// The parameters to estimate, by their places in the scenario's list.
    pub parameters: Vec<usize>,
    /// The share of the model's cases that is reported.
    pub reporting: Option<Formula>,
    /// Values that a fit found plausible together: the n-th of each list belong to each other.
    pub saved_draws: Vec<SavedDraws>,
    /// What a saved fit found for each parameter.
    pub saved_estimates: Vec<SavedEstimate>,
    /// `None` unless the saved fit has shocks.
    pub saved_noise: Option<SavedNoise>,
    /// The saved fit's log-likelihood, by which a later change to the model or the data shows.
    pub log_likelihood: Option<f64>,
    /// The saved fit's remarks, which go wherever its results go.
    pub notes: Vec<Label>,
    /// Whether the saved fit is still that of the scenario. It is unset until that has been tried.
    pub holds: OnceLock<bool>,
    pub place: Place,
}

impl FitPlan {
    /// The plan of a scenario that has none.
    pub fn empty(place: Place) -> Self {
        Self {
            parameters: Vec::new(),
            reporting: None,
            saved_draws: Vec::new(),
            saved_estimates: Vec::new(),
            saved_noise: None,
            log_likelihood: None,
            notes: Vec::new(),
            holds: OnceLock::new(),
            place,
        }
    }

    /// The keys that saving a fit writes.
    pub const RESULT_KEYS: [&str; 5] = ["notes", "log_likelihood", "estimates", "draws", "noise"];
}

/// One parameter's values in the joint draws of a saved fit.
#[derive(Clone, Debug)]
pub struct SavedDraws {
    /// The parameter's place in the scenario's list.
    pub parameter: usize,
    /// Its value in each draw. All parameters have as many, and at least one.
    pub values: Vec<f64>,
}

/// One parameter's best value and interval in a saved fit.
#[derive(Clone, Copy, Debug)]
pub struct SavedEstimate {
    /// The parameter's place in the scenario's list.
    pub parameter: usize,
    pub estimate: Estimate,
}

/// The size and the persistence of a saved fit's shocks, and its counts' scatter. Each list has the
/// likeliest value, and then one for each draw.
#[derive(Clone, Debug)]
pub struct SavedNoise {
    pub shock: Vec<f64>,
    pub persistence: Vec<f64>,
    pub scatter: Vec<f64>,
}
