//! `simulate`: a scenario's course over time, as rows of numbers.

mod course;
mod deterministic;
mod options;
mod stochastic;

use course::Course;
use options::Choice;
pub use options::Options;

use super::console::Console;
use crate::{
    base::diagnostic::Result,
    simulate::{Method, stochastic::Sampler},
};

/// Runs the scenario by the method that the flags choose.
pub fn run(console: &Console<'_>, options: &Options) -> Result<()> {
    options.refuse_idle_flags()?;
    let scenario = &console.scenario(&options.scenario)?;
    let course = &Course::new(console, options, scenario)?;

    if let Some(draws) = options.draws {
        return deterministic::under_draws(console, course, scenario, draws);
    }

    let dt = options.fixed_step(scenario);
    let solve = |method| deterministic::one_run(console, course, scenario, method);
    let sample = |sampler| stochastic::random_runs(console, options, course, scenario, sampler);

    match options.method {
        Choice::Auto if options.counts_runs() => sample(None),
        Choice::Auto => solve(Method::ACCURATE),
        Choice::Rk4 => solve(Method::Rk4 { dt }),
        Choice::Exact => sample(Some(Sampler::Exact)),
        Choice::Leap => sample(Some(Sampler::Leap)),
        Choice::Dtmc => sample(Some(Sampler::Chain { dt })),
        Choice::Forward => stochastic::forward(console, options, course, scenario),
    }
}
