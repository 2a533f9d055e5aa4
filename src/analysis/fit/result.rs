//! What a fit finds.

use super::{fitted::Fitted, process::Wandering, quality::Quality, search::Starts};
use crate::base::bounds::Bounds;

/// The parameters that fit the counts best, and how far they can be trusted.
#[derive(Clone, Debug)]
pub struct Fit {
    /// In the order of the plan.
    pub parameters: Vec<Fitted>,
    /// Values of the parameters that are plausible together.
    pub draws: Vec<Vec<f64>>,
    /// For each period, the mean count at the estimates. With shocks, it is that which the earlier
    /// counts led one to expect.
    pub means: Vec<f64>,
    /// For each period, the range that should hold 90% of counts.
    pub band: Vec<Bounds>,
    /// For each period that has a count, its miss in standard deviations.
    pub residuals: Vec<Option<f64>>,
    pub quality: Quality,
    /// `None` for a saved fit.
    pub starts: Option<Starts>,
    /// The search came to rest, and nothing better turned up afterwards.
    pub has_converged: bool,
    /// `None` for a fit without shocks.
    pub wandering: Option<Wandering>,
}
