//! What an output depends on: elasticities at the scenario's values, and PRCC and Sobol indices
//! over its ranges.

mod elasticity;
mod prcc;
mod sobol;

use rayon::prelude::*;
pub use sobol::Indices;

use super::{Output, Response};
use crate::{
    base::{diagnostic::Result, progress::Progress, text::msg},
    expr::stem_of,
    scenario::{Parameter, ParameterRange, Scenario},
    simulate::Batch,
};

/// Fewer base samples than this would make the indices noise.
pub const FEWEST_SAMPLES: usize = 64;

/// What one parameter does over its range.
#[derive(Clone, Copy, Debug)]
pub struct Influence {
    /// The parameter's place in the scenario's list.
    pub parameter: usize,
    /// The output at the range's lower end, with the other parameters as they are.
    pub at_lower: f64,
    /// The same at its upper end.
    pub at_upper: f64,
    /// `None` when the output does not vary, or no samples were taken.
    pub indices: Option<Indices>,
}

/// How one output depends on the parameters.
#[derive(Clone, Debug)]
pub struct Sensitivity {
    pub output: Output,
    /// The output at the scenario's own values.
    pub value: f64,
    /// For each parameter, the percentage change of the output for 1% more. The parameters that
    /// are written in terms of it follow.
    pub elasticities: Vec<Option<f64>>,
    /// Whether the model is so large that single levels of a family have an elasticity only if they
    /// have a range.
    pub leaves_levels_out: bool,
    /// For each parameter that has a range.
    pub influences: Vec<Influence>,
    /// The size of each of the two base samples behind the indices.
    pub samples: usize,
}

impl Sensitivity {
    /// R0 is smooth, while cases and the peak can turn sharply within the ranges. A periodic R0
    /// costs some hundred times as much as a plain one. A large model gets fewer still.
    pub fn usual_samples(response: &Response<'_>, output: Output) -> usize {
        let scenario = response.scenario;
        let mut samples = match output {
            Output::R0 if scenario.system.depends_on_time() => 256,
            Output::R0 => 1024,
            Output::Cases | Output::Peak => 4096,
        };

        let affordable = response.affordable_in_passing(output);
        while samples > FEWEST_SAMPLES && points_for(samples, scenario.ranges().len()) > affordable
        {
            samples /= 2;
        }
        samples
    }

    /// Finds all three measures. With no samples, there are no PRCC or Sobol indices.
    pub fn new(
        response: &Response<'_>,
        output: Output,
        samples: usize,
        seed: u64,
        progress: &Progress,
    ) -> Result<Self> {
        let scenario = response.scenario;
        let ranges = scenario.ranges();
        let sampled = points_for(samples, ranges.len());

        // Each elasticity takes two points, and so does each range.
        let all = scenario.parameters.len() as u64;
        let is_wanted =
            wanted_elasticities(scenario, 2 * all <= response.affordable_in_passing(output));
        let wanted = is_wanted.iter().filter(|is_wanted| **is_wanted).count();
        let points = sampled + 2 * (wanted + ranges.len()) as u64;
        response.afford(output, points, msg!("hint.fewer_samples"))?;
        progress.expect(sampled);

        // At the scenario's own values.
        let value = elasticity::precise_value(response, output, &[], &[], progress)?;
        let precision = elasticity::Precision::of(response, output);
        let elasticities = (is_wanted.par_iter().enumerate())
            .map(|(parameter, is_wanted)| {
                is_wanted.then(|| {
                    elasticity::of(response, output, parameter, value, precision, progress)
                })?
            })
            .collect();

        // Over all ranges at once.
        let indices = if ranges.is_empty() || samples == 0 {
            None
        } else {
            sobol::indices(response, output, &ranges, samples, seed, progress)?
        };

        // At the ends of one range at a time.
        let mut influences = Vec::new();
        for (at, &ParameterRange { parameter, range }) in ranges.iter().enumerate() {
            let points = [vec![range.lower], vec![range.upper]];
            let ends =
                response.values(output, &[parameter], &points, Batch::TOLERANCE, progress)?;
            influences.push(Influence {
                parameter,
                at_lower: ends[0],
                at_upper: ends[1],
                indices: indices.as_ref().map(|indices| indices[at]),
            });
        }

        progress.check()?;
        Ok(Self {
            output,
            value,
            elasticities,
            leaves_levels_out: is_wanted.contains(&false),
            influences,
            samples,
        })
    }

    /// A parameter's PRCC and Sobol indices, if it has any.
    pub fn indices(&self, parameter: usize) -> Option<Indices> {
        self.influences
            .iter()
            .find(|influence| influence.parameter == parameter)?
            .indices
    }

    /// All parameters, the most important first: by total index, and then by elasticity.
    pub fn ranking(&self) -> Vec<usize> {
        // No index is negative, so parameters without one come last.
        let total = |parameter: usize| self.indices(parameter).map_or(-1.0, |own| own.total);
        let local = |parameter: usize| self.elasticities[parameter].unwrap_or(0.0).abs();

        let mut ranking: Vec<usize> = (0..self.elasticities.len()).collect();
        ranking.sort_by(|&a, &b| {
            let by_total = total(b).total_cmp(&total(a));
            by_total.then(local(b).total_cmp(&local(a)))
        });
        ranking
    }
}

/// The points that the indices take: two base samples, and a mixed one for each range.
fn points_for(samples: usize, ranges: usize) -> u64 {
    match ranges {
        0 => 0,
        _ => (samples * (ranges + 2)) as u64,
    }
}

/// Whether each parameter gets an elasticity. Unless there is time for all, single levels without a
/// range get none.
fn wanted_elasticities(scenario: &Scenario, has_time: bool) -> Vec<bool> {
    let is_level = |own: &Parameter| stem_of(own.name()) != &**own.name();
    let parameters = scenario.parameters.iter();
    parameters
        .map(|own| has_time || !is_level(own) || own.range.is_some())
        .collect()
}
