//! What one output depends on, with the thresholds that go with it.

use super::choice;
use crate::{
    analysis::{
        Analysis, Output, Response, Tipping,
        sensitivity::{FEWEST_SAMPLES, Sensitivity},
    },
    base::{diagnostic::Result, progress::Progress, text::msg},
    scenario::Scenario,
};

/// What the user wants to know.
#[derive(Clone, Copy, Debug)]
pub struct Question {
    /// The result whose causes are wanted.
    pub output: Output,
    /// The parameter whose threshold is wanted. Without one, a question about R0 gets those of
    /// the levers.
    pub threshold_of: Option<usize>,
    /// Base samples for the PRCC and the Sobol indices, if not the usual number. 0 gives none.
    pub samples: Option<usize>,
    pub seed: u64,
}

impl Question {
    /// The number of base samples that is taken.
    fn samples_taken(&self, response: &Response<'_>) -> usize {
        match self.samples {
            None => Sensitivity::usual_samples(response, self.output),
            Some(0) => 0,
            Some(samples) => samples.max(FEWEST_SAMPLES),
        }
    }
}

/// The answer to a [`Question`].
#[derive(Clone, Debug)]
pub struct Causes {
    /// The scenario at its own values.
    pub analysis: Analysis,
    pub sensitivity: Sensitivity,
    /// For the parameter that was asked about, or else for the levers.
    pub tippings: Vec<Tipping>,
    /// The value at which the parameter that was asked about brings R0 to 1.
    pub threshold: Option<f64>,
}

impl Causes {
    /// Answers the question.
    pub fn new(scenario: &Scenario, question: Question, progress: &Progress) -> Result<Self> {
        let analysis = Analysis::new(scenario, progress)?;
        let response = Response::after(scenario, &analysis);

        let Question { output, seed, .. } = question;
        let samples = question.samples_taken(&response);
        let sensitivity = Sensitivity::new(&response, output, samples, seed, progress)?;

        let mut tippings = Vec::new();
        let mut threshold = None;
        if let Some(parameter) = question.threshold_of {
            // A model without an R0 has no threshold, and this says why.
            response.r0(&[], &[])?;
            response.afford(Output::R0, Tipping::POINTS, msg!("hint.no_threshold"))?;

            let tipping = Tipping::new(&response, parameter, progress);
            threshold = tipping.value;
            tippings.push(tipping);
        } else if output == Output::R0 {
            tippings = choice::tippings(&response, &sensitivity, progress);
        }

        Ok(Self {
            analysis,
            sensitivity,
            tippings,
            threshold,
        })
    }
}
