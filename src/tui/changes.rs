//! What the user has changed in a scenario, without touching its file.

use crate::{
    base::{diagnostic::Result, files::Origin},
    expr::stem_of,
    scenario::{Override, Scenario},
};

/// The dashboard's counterpart of `--set` and `--strategy`.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Changes {
    /// At most one for each name, with the latest last.
    pub overrides: Vec<Override>,
    /// The name of the strategy to follow.
    pub strategy: Option<String>,
}

impl Changes {
    /// The changes with which a scenario was loaded.
    pub fn of(scenario: &Scenario) -> Self {
        Self {
            overrides: scenario.overrides.clone(),
            strategy: scenario.strategy().map(|strategy| strategy.name.clone()),
        }
    }

    /// Reads a scenario, and makes these changes to it.
    pub fn load(&self, origin: &Origin) -> Result<Scenario> {
        Scenario::load(origin, &self.overrides)?.under(self.strategy.as_deref())
    }

    /// Gives a setting a value or a formula, in place of any earlier one.
    pub fn set(&mut self, name: &str, value: String) {
        self.overrides.retain(|change| change.name != name);
        self.overrides.push(Override {
            name: name.to_owned(),
            value,
        });
    }

    /// The same for all levels of an indexed name. A change to one level would win, and so goes.
    pub fn set_all_levels(&mut self, name: &str, value: String) {
        let family = stem_of(name);
        self.overrides
            .retain(|change| stem_of(&change.name) != family);
        self.set(name, value);
    }

    /// Follows the scenario's next strategy, and after the last one none.
    pub fn next_strategy(&mut self, scenario: &Scenario) {
        let all = &scenario.strategies;
        let current = all
            .iter()
            .position(|strategy| Some(&strategy.name) == self.strategy.as_ref());

        let next = current.map_or(0, |position| position + 1);
        self.strategy = all.get(next).map(|strategy| strategy.name.clone());
    }
}

/// The states that the user's changes have been through, the latest last.
pub type Trail = Vec<Changes>;
