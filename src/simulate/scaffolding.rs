//! Old forms of this module's items, for callers that have not changed yet.

use super::{
    adaptive::come_to_rest,
    cubic::Cubic,
    stochastic::{Summary, Tally},
};
use crate::model::Evaluator;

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

#[deprecated = "scaffolding: use come_to_rest"]
pub fn settle(rates: &Evaluator<'_>, held: &[usize], start: &[f64]) -> (Vec<f64>, Vec<f64>) {
    let settled = come_to_rest(rates, held, start);
    (settled.state, settled.largest)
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
