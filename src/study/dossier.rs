//! A study with all the slower work that a report shows.

use super::{
    Study,
    chance::{Chance, Request, Runs},
};
use crate::{diagnostic::Result, progress::Progress, scenario::Scenario, simulate::stochastic};

/// The stochastic runs that a report makes unasked take about a fifth of a second.
const CHANCE_WORK: f64 = 2e7;

/// What the user may choose about the random parts of a report.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    pub seed: u64,
    pub runs: Option<u64>,
}

impl Default for Effort {
    fn default() -> Self {
        Self { seed: 1, runs: None }
    }
}

impl Effort {
    /// The flags that ask for the same again.
    pub fn flags(self) -> Vec<String> {
        let given = [("--seed", Some(self.seed).filter(|seed| *seed != Self::default().seed)), ("--runs", self.runs)];
        given.into_iter().filter_map(|(flag, value)| Some([flag.to_owned(), value?.to_string()])).flatten().collect()
    }
}

/// A part is `None` where the scenario does not call for it. One that fails says why, and does not stop the rest.
#[derive(Debug)]
pub struct Dossier {
    pub study: Study,
    pub effort: Effort,
    pub chance: Option<Result<Chance>>,
}

pub fn has_chance(scenario: &Scenario) -> bool {
    stochastic::check_form(scenario).is_ok() && !scenario.model().infected.is_empty()
}

impl Dossier {
    pub fn new(scenario: Scenario, effort: Effort, progress: &Progress) -> Result<Self> {
        let Effort { seed, runs } = effort;
        let study = Study::new(scenario.into(), progress)?;
        let (scenario, analysis) = (&*study.scenario, &study.analysis);
        let request = Request::new(runs.map_or(Runs::Within(CHANCE_WORK), Runs::Exactly), seed);
        let chance = (has_chance(scenario) || runs.is_some()).then(|| Chance::new(scenario, analysis, request, progress, &|_| {}));
        progress.check().map(|()| Self { study, effort, chance })
    }
}
