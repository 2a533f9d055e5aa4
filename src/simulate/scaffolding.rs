//! Old forms of this module's items, for callers that have not changed yet.

use super::{
    cubic::Cubic,
    stochastic::{Summary, Tally},
};

#[deprecated = "scaffolding: use Cubic { start, end, start_slope, end_slope }.at(x)"]
pub fn hermite(x: f64, [start, end]: [f64; 2], [start_slope, end_slope]: [f64; 2]) -> f64 {
    Cubic {
        start,
        end,
        start_slope,
        end_slope,
    }
    .at(x)
}

impl Tally {
    #[deprecated = "scaffolding: use histogram"]
    pub fn bins(&self) -> impl Iterator<Item = (f64, u64)> + '_ {
        self.histogram().map(|bin| (bin.value, bin.count))
    }
}

impl Summary {
    #[deprecated = "scaffolding: use clearing_histogram"]
    pub fn clearing_times(&self, end: f64) -> impl Iterator<Item = (f64, u64)> + '_ {
        self.clearing_histogram(end)
            .map(|bin| (bin.value, bin.count))
    }
}
