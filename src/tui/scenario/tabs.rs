//! The tabs of an open scenario.

use crate::{
    study::{Study, fitting},
    tui::keys::Scope,
};

/// One way of looking at a scenario.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Tab {
    /// The run as it plays.
    Run,
    Summary,
    /// The equilibria, and whether they attract.
    Stability,
    /// R0, and how it is derived.
    Threshold,
    Equations,
    /// The list of settings.
    Parameters,
    /// The cases at each level of the strata.
    Levels,
    /// Stochastic runs.
    Chance,
    Strategies,
    /// What the parameters' ranges do to the results.
    Uncertainty,
    /// The parameters that matter most.
    Levers,
    /// The equilibria as the chosen parameter changes.
    Branches,
    /// The optimal control.
    Control,
    Fit,
    /// The scenario's case data beside its run.
    Data,
}

impl Tab {
    /// Every tab, from left to right.
    const ALL: [Self; 15] = [
        Self::Run,
        Self::Summary,
        Self::Stability,
        Self::Threshold,
        Self::Equations,
        Self::Parameters,
        Self::Levels,
        Self::Chance,
        Self::Strategies,
        Self::Uncertainty,
        Self::Levers,
        Self::Branches,
        Self::Control,
        Self::Fit,
        Self::Data,
    ];

    /// The tabs that have something to show for this study.
    pub fn of(study: &Study) -> Vec<Self> {
        let all = Self::ALL.into_iter();
        all.filter(|tab| tab.applies_to(study)).collect()
    }

    /// Whether the tab has something to show for this study.
    pub fn applies_to(self, study: &Study) -> bool {
        let scenario = &study.scenario;
        let has_levers = study.analysis.r0().is_some() && !scenario.parameters.is_empty();

        match self {
            Self::Run
            | Self::Summary
            | Self::Stability
            | Self::Threshold
            | Self::Equations
            | Self::Parameters
            | Self::Chance => true,
            Self::Levels => !study.levels.is_empty(),
            Self::Strategies => !scenario.strategies.is_empty(),
            Self::Uncertainty => !scenario.ranges().is_empty(),
            Self::Levers => has_levers,
            Self::Branches => has_levers && !scenario.system.depends_on_time(),
            Self::Control => scenario.control.is_some(),
            Self::Fit => fitting::is_planned(scenario),
            Self::Data => study.observed.is_some(),
        }
    }

    /// The catalogue's key for the tab's title.
    pub fn title(self) -> &'static str {
        match self {
            Self::Run => "tab.run",
            Self::Summary => "tab.summary",
            Self::Stability => "tab.stability",
            Self::Threshold => "tab.threshold",
            Self::Equations => "tab.equations",
            Self::Parameters => "tab.parameters",
            Self::Levels => "tab.levels",
            Self::Chance => "tab.chance",
            Self::Strategies => "tab.strategies",
            Self::Uncertainty => "tab.uncertainty",
            Self::Levers => "tab.levers",
            Self::Branches => "tab.branches",
            Self::Control => "tab.control",
            Self::Fit => "tab.fit",
            Self::Data => "tab.data",
        }
    }

    /// Which keys apply on the tab.
    pub fn scope(self) -> Scope {
        match self {
            Self::Run => Scope::Run,
            _ => Scope::Scenario,
        }
    }
}
