//! The decision brief for one region of an open case file.

use std::{path::Path, sync::Arc};

use crate::{
    base::{diagnostic::Result, files::Origin, progress::Progress},
    cases::Options,
    scenario::{self, DATA_PEOPLE, Override, Scenario},
    study::{Situation, decision::Decision},
};

/// The scenario that a case file is put under. The user's own of this name goes before the bundled.
const SCENARIO: &str = "district";

/// Which counts a decision is wanted for.
#[derive(Clone, Debug, PartialEq)]
pub struct Question {
    pub file: Origin,
    /// How the file is read, down to the one region.
    pub options: Options,
    /// The population. With the other regions gone, a table of them might not find it again.
    pub people: String,
}

/// A question with its answer.
pub struct Decided {
    pub question: Question,
    pub scenario: Scenario,
    pub decision: Decision,
}

impl Question {
    /// For the region at this position in the file, or with `None` the sum.
    pub fn new(situation: &Situation, region: Option<usize>, people: String) -> Self {
        let mut options = situation.data.options.clone();
        if region.is_some() && situation.has_several_regions() {
            options.only = vec![situation.region(region).name.clone()];
        }

        Self {
            file: situation.data.files[0].clone(),
            options,
            people,
        }
    }

    pub fn answer(self, seed: u64, progress: &Progress) -> Result<Arc<Decided>> {
        let mut overrides = Override::of_data(self.file.to_string(), &self.options);
        overrides.push(Override::new(DATA_PEOPLE, self.people.clone()));

        let scenario = Scenario::load(&scenario::find(Path::new(SCENARIO))?, &overrides)?;
        Ok(Arc::new(Decided {
            decision: Decision::new(&scenario, Decision::DRAWS, seed, progress)?,
            scenario,
            question: self,
        }))
    }
}

/// A typed number of people, in which points, commas and spaces may set thousands apart.
pub fn people(typed: &str) -> Option<String> {
    let mut groups = typed.split(['.', ',', ' ']);
    let mut digits = groups.next()?.to_owned();
    for group in groups {
        digits += Some(group).filter(|own| own.len() == 3)?;
    }
    digits
        .parse::<u64>()
        .ok()
        .filter(|own| *own > 0)
        .map(|own| own.to_string())
}
