//! Which kind of report a scenario gets.

use super::{
    decision::Decision,
    dossier::{Dossier, Effort},
};
use crate::{
    base::{diagnostic::Result, progress::Progress},
    scenario::Scenario,
};

/// What a report on a scenario is about.
pub enum Matter {
    /// The scenario as it is written.
    Model(Box<Dossier>),
    /// What to do after the end of its data.
    Decision {
        scenario: Box<Scenario>,
        decision: Box<Decision>,
        effort: Effort,
    },
}

impl Matter {
    /// A user who has chosen a strategy has decided already, and gets the report on the model.
    pub fn new(scenario: Scenario, effort: Effort, progress: &Progress) -> Result<Self> {
        if !Decision::is_called_for(&scenario) || scenario.strategy().is_some() {
            return Ok(Self::Model(
                Dossier::new(scenario, effort, progress)?.into(),
            ));
        }

        Ok(Self::Decision {
            decision: Decision::new(&scenario, Decision::DRAWS, effort.seed, progress)?.into(),
            scenario: scenario.into(),
            effort,
        })
    }
}
