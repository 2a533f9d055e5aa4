//! A study with all the slower work that a report shows.

use super::{
    Study,
    chance::{Chance, Request, Runs},
    fitting::{self, Fitting},
    levers::{self, Levers, Map},
    strategies::Contest,
    uncertainty::{Bands, DRAWS, R0Spread},
};
use crate::{
    analysis::{
        Output, Response, bifurcation::Bifurcation, control::Control, sensitivity::Sensitivity,
    },
    base::{diagnostic::Result, progress::Progress},
    scenario::Scenario,
    simulate::stochastic,
};

/// The stochastic runs that a report makes unasked take about a tenth of a second.
const CHANCE_WORK: f64 = 1e7;
/// Larger models get sensitivity, thresholds and branches from their own commands, since those take seconds.
const SMALL_MODEL: usize = 24;

/// What the user may choose about the random parts of a report.
#[derive(Clone, Copy, Debug)]
pub struct Effort {
    pub seed: u64,
    pub runs: Option<u64>,
}

impl Effort {
    /// The flags that ask for the same again.
    pub fn flags(self) -> Vec<String> {
        let given = [
            ("--seed", Some(self.seed).filter(|seed| *seed != 1)),
            ("--runs", self.runs),
        ];
        given
            .into_iter()
            .filter_map(|(flag, value)| Some([flag.to_owned(), value?.to_string()]))
            .flatten()
            .collect()
    }
}

/// A part is `None` where the scenario does not call for it. One that fails says why, and does not stop the rest.
#[derive(Debug)]
pub struct Dossier {
    pub study: Study,
    pub effort: Effort,
    pub parts: Parts,
}

#[derive(Debug, Default)]
pub struct Parts {
    pub chance: Option<Result<Chance>>,
    pub contest: Option<Result<Contest>>,
    pub bands: Option<Result<Bands>>,
    pub r0_spread: Option<R0Spread>,
    pub levers: Option<Result<Levers>>,
    pub branches: Option<Result<Bifurcation>>,
    pub map: Option<Result<Map>>,
    pub control: Option<Result<Control>>,
    pub fit: Option<Result<Fitting>>,
}

impl Dossier {
    pub fn new(scenario: Scenario, effort: Effort, progress: &Progress) -> Result<Self> {
        let (study, mut parts) = (Study::new(scenario.into(), progress)?, Parts::default());
        let (scenario, analysis, Effort { seed, runs }, silent) = (
            &*study.scenario,
            &study.analysis,
            effort,
            &progress.silent(),
        );
        let has_chance = runs.is_some()
            || (stochastic::check_form(scenario).is_ok() && !scenario.model().infected.is_empty());
        let request = Request::new(runs.map_or(Runs::Within(CHANCE_WORK), Runs::Exactly), seed);
        let response = &Response::new(scenario)?;
        let Parts {
            chance,
            contest,
            bands,
            r0_spread,
            levers,
            branches,
            map,
            control,
            fit,
        } = &mut parts;
        rayon::scope(|scope| {
            scope.spawn(|_| {
                *fit = fitting::is_planned(scenario)
                    .then(|| Fitting::new(scenario, None, seed, silent))
            });
            scope.spawn(|_| {
                *chance =
                    has_chance.then(|| Chance::new(scenario, analysis, request, progress, &|_| {}))
            });
            scope.spawn(|_| {
                *control = scenario
                    .control
                    .is_some()
                    .then(|| Control::new(scenario, silent))
            });
            scope.spawn(|_| {
                *contest = (!scenario.strategies.is_empty())
                    .then(|| Contest::new(scenario, DRAWS, seed, silent))
            });
            scope.spawn(|_| {
                (*bands, *r0_spread) = (
                    Bands::new(scenario, seed, silent),
                    R0Spread::new(scenario, seed, silent),
                )
            });
            let has_levers = analysis.r0().is_some_and(|r0| r0 > 0.0)
                && scenario.model().size() <= SMALL_MODEL
                && !scenario.parameters.is_empty();
            *levers = has_levers.then(|| {
                Levers::new(
                    response,
                    Sensitivity::usual_samples(Output::R0),
                    seed,
                    silent,
                )
            });
            let tippings = levers.iter().flatten().flat_map(|levers| &levers.tippings);
            let crossing: Vec<_> = tippings.filter(|tipping| tipping.value.is_some()).collect();
            *branches = crossing.first().map(|first| {
                Bifurcation::new(
                    response,
                    levers::around(scenario, first, levers::BRANCH_POINTS),
                    silent,
                )
            });
            *map = crossing
                .first()
                .zip(crossing.get(1))
                .map(|(first, second)| Map::around(response, [first, second], silent));
        });
        progress.check().map(|()| Self {
            study,
            effort,
            parts,
        })
    }
}
