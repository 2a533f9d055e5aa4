//! A study with all the slower work that a report shows.

use super::{
    chance::{Chance, Request, Runs},
    control::Control,
    course::Study,
    fitting::{self, Fitting},
    levers::{Explorer, Levers, Map},
    observed::Background,
    strategies::Contest,
    uncertainty::{Bands, DRAWS, R0Spread, is_quick_to_draw},
};
use crate::{
    analysis::bifurcation::Bifurcation,
    base::{diagnostic::Result, progress::Progress},
    scenario::Scenario,
    simulate::stochastic,
};

/// The stochastic runs that a report makes unasked take about a tenth of a second.
const CHANCE_WORK: f64 = 1e7;

/// Models with more compartments get sensitivity, thresholds and branches from their own
/// commands, since those take seconds.
const SMALL_MODEL: usize = 24;

/// Everything in a scenario's report.
#[derive(Debug)]
pub struct Dossier {
    pub study: Study,
    /// What was asked for, so that the report can say how to repeat it.
    pub effort: Effort,
    pub parts: Parts,
}

/// What the user may choose about the random parts of a report.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    /// The seed of every draw and every stochastic run.
    pub seed: u64,
    /// The number of stochastic runs. `None` leaves it to what they cost.
    pub runs: Option<u64>,
}

/// The slower results.
///
/// A part is `None` where the scenario does not call for it. One that fails says why, and does not
/// stop the rest.
#[derive(Debug, Default)]
pub struct Parts {
    /// The chance of a major outbreak.
    pub chance: Option<Result<Chance>>,
    /// The scenario's strategies, compared.
    pub contest: Option<Result<Contest>>,
    /// Runs under draws of the uncertain parameters.
    pub bands: Option<Result<Bands>>,
    /// Whether the runs have no intervals only because the model is too large to draw unasked.
    pub skips_draws: bool,
    /// R0 under the same draws.
    pub r0_spread: Option<R0Spread>,
    /// The parameters that move R0.
    pub levers: Option<Result<Levers>>,
    /// The equilibria along the first lever that can bring R0 to 1.
    pub branches: Option<Result<Bifurcation>>,
    /// R0 over the first two such levers.
    pub map: Option<Result<Map>>,
    /// The best schedule for the scenario's control.
    pub control: Option<Result<Control>>,
    /// The model fitted to its case data.
    pub fit: Option<Result<Fitting>>,
    /// What the case data says on its own.
    pub background: Option<Background>,
}

impl Dossier {
    /// Fails only if the study itself does, or if the work is cancelled.
    pub fn new(scenario: Scenario, effort: Effort, progress: &Progress) -> Result<Self> {
        let study = Study::new(scenario.into(), progress)?;
        let parts = Parts::new(&study, effort, progress);
        progress.check()?;

        Ok(Self {
            study,
            effort,
            parts,
        })
    }
}

impl Parts {
    /// Computes the parts side by side. Only the stochastic runs count towards the progress.
    fn new(study: &Study, effort: Effort, progress: &Progress) -> Self {
        let scenario = &*study.scenario;
        let seed = effort.seed;
        let silent = &progress.silent();
        let explorer = &Explorer::of(scenario, &study.analysis);

        let is_drawn = is_quick_to_draw(scenario);
        let draws = if is_drawn { DRAWS } else { 0 };

        let mut parts = Self {
            skips_draws: !is_drawn && !scenario.ranges().is_empty(),
            ..Self::default()
        };
        rayon::scope(|scope| {
            scope.spawn(|_| parts.fit = fit(study, seed, silent));
            scope.spawn(|_| parts.chance = chance(study, effort, progress));
            scope.spawn(|_| parts.control = control(scenario, silent));
            scope.spawn(|_| parts.contest = contest(scenario, draws, seed, silent));
            scope.spawn(|_| parts.background = study.background());
            scope.spawn(|_| {
                if is_drawn {
                    parts.bands = Bands::new(scenario, seed, silent);
                }
                parts.r0_spread = R0Spread::new(scenario, &study.analysis, seed, silent);
            });

            // The branches and the map follow the levers, so they wait for them.
            parts.levers = levers(study, explorer, seed, silent);
            let crossing = match &parts.levers {
                Some(Ok(levers)) => levers.crossing().collect(),
                Some(Err(_)) | None => Vec::new(),
            };
            if let [first, ..] = crossing[..] {
                parts.branches = Some(explorer.bifurcation_around(first, silent));
            }
            if let [first, second, ..] = crossing[..] {
                parts.map = Some(explorer.map_around(first, second, silent));
            }
        });
        parts
    }
}

/// For a scenario that plans a fit.
fn fit(study: &Study, seed: u64, progress: &Progress) -> Option<Result<Fitting>> {
    let scenario = &study.scenario;
    let is_planned = fitting::is_planned(scenario);
    is_planned.then(|| Fitting::recall_or_search(scenario, &study.analysis, seed, progress))
}

/// For a model that has infection and can be run as events, or when runs were asked for.
fn chance(study: &Study, effort: Effort, progress: &Progress) -> Option<Result<Chance>> {
    let scenario = &study.scenario;
    let runs = match effort.runs {
        Some(runs) => Runs::Exactly(runs),
        None if can_run_by_chance(scenario) => Runs::Within(CHANCE_WORK),
        None => return None,
    };

    let request = Request::new(runs, effort.seed);
    let chance = Chance::new(scenario, &study.analysis, request, progress, &|_| {});
    Some(chance)
}

/// Whether stochastic runs are possible, and would have an outbreak to show.
fn can_run_by_chance(scenario: &Scenario) -> bool {
    stochastic::check_form(scenario).is_ok() && !scenario.model().infected.is_empty()
}

/// For a scenario that plans a control.
fn control(scenario: &Scenario, progress: &Progress) -> Option<Result<Control>> {
    let is_planned = scenario.control.is_some();
    is_planned.then(|| Control::new(scenario, progress))
}

/// For a scenario with strategies.
fn contest(
    scenario: &Scenario,
    draws: u64,
    seed: u64,
    progress: &Progress,
) -> Option<Result<Contest>> {
    let has_strategies = !scenario.strategies.is_empty();
    has_strategies.then(|| Contest::new(scenario, draws, seed, progress))
}

/// For a small model with parameters and an R0 for them to move.
fn levers(
    study: &Study,
    explorer: &Explorer<'_>,
    seed: u64,
    progress: &Progress,
) -> Option<Result<Levers>> {
    let scenario = &study.scenario;
    let has_r0 = study.analysis.r0().is_some_and(|r0| r0 > 0.0);
    if !has_r0 || scenario.model().size() > SMALL_MODEL || scenario.parameters.is_empty() {
        return None;
    }
    Some(explorer.levers(seed, progress))
}
