//! What a run comes to.

use serde::Serialize;

/// A run that ends within this share of its peak is still at the peak, but for the solver's error.
const PLATEAU: f64 = 1e-7;

/// The results of a whole run that do not depend on which rows were asked for.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Outcome {
    /// The cumulative cases at the end, if the model says what a case is.
    pub cases: Option<f64>,
    /// When most people were infected, if the model has infected people.
    pub peak: Option<Peak>,
    /// The number infected ends on a plateau at its highest, so the peak's time means little.
    pub levels_off: bool,
    /// The state, with the cumulative cases, when most were infected.
    pub at_peak: Vec<f64>,
    /// The compartments at the end.
    pub last: Vec<f64>,
    /// When infection, hosts and mosquitoes together, fell below one individual, if it came back
    /// later.
    pub comeback_after: Option<f64>,
}

/// The highest point of the curve of infected people.
#[derive(Clone, Copy, Debug, Default, PartialEq, Serialize)]
pub struct Peak {
    /// People infected at one time.
    pub value: f64,
    /// When that was.
    pub time: f64,
}

impl Peak {
    /// The same peak, but at the run's `end` if the `last` number infected is just as high.
    ///
    /// On a plateau, rounding would put the peak anywhere.
    pub fn unless_level(self, last: f64, end: f64) -> Self {
        if self.time > 0.0 && last >= self.value * (1.0 - PLATEAU) {
            Self { time: end, ..self }
        } else {
            self
        }
    }
}
