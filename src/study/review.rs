//! What a scenario's model implies, apart from any run.

use std::sync::Arc;

use super::{
    fitting::check_notes,
    published::{self, Comparison},
    uncertainty::R0Spread,
};
use crate::{
    analysis::Analysis,
    base::{diagnostic::Result, progress::Progress, text::msg},
    scenario::Scenario,
    simulate::{Method, Run},
};

/// A scenario's analysis, held against what its source printed.
#[derive(Debug)]
pub struct Review {
    pub scenario: Arc<Scenario>,
    /// R0, the equilibria and the outlook.
    pub analysis: Analysis,
    /// One for each of the scenario's published results.
    pub published: Vec<Comparison>,
}

impl Review {
    /// Analyses the scenario. Whether it can also be run is not asked.
    pub fn new(scenario: Arc<Scenario>, progress: &Progress) -> Result<Self> {
        check_notes(&scenario);
        let analysis = Analysis::new(&scenario, progress)?;
        let published = published::compare(&scenario, &analysis);

        Ok(Self {
            scenario,
            analysis,
            published,
        })
    }
}

/// The result of `analyze`: the review of a scenario that is known to run.
#[derive(Debug)]
pub struct Examination {
    pub review: Review,
    /// R0 over draws of the uncertain parameters. `None` when there are none, or when a draw has
    /// no R0.
    pub r0_spread: Option<R0Spread>,
}

impl Examination {
    /// The seed decides the draws of the uncertain parameters.
    pub fn new(scenario: Arc<Scenario>, seed: u64, progress: &Progress) -> Result<Self> {
        // An analysis of a model that cannot even be run would mislead.
        Run::of(&scenario)?.outcome(Method::ACCURATE, progress)?;

        let mut review = Review::new(scenario, progress)?;
        if let Some(flaw) = &review.analysis.flaw {
            return Err(flaw.error());
        }

        let analysis = &mut review.analysis;
        let r0_spread = R0Spread::new(&review.scenario, analysis, seed, progress);
        if analysis.r0().is_some() && R0Spread::is_too_costly(&review.scenario, analysis) {
            analysis.warnings.push(msg!("r0.no_interval"));
        }

        Ok(Self { review, r0_spread })
    }
}
