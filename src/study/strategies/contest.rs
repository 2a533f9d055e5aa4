//! The ranking of a scenario's strategies, and what follows from it.

use super::{
    contender::{AFTERMATH, Contender, Trial, USEFUL_SHARE},
    spread::spreads,
};
use crate::{
    analysis::{Design, afford_runs},
    base::{diagnostic::Result, progress::Progress, text::msg},
    scenario::{Scenario, Strategy},
    study::fitting::check_notes,
};

/// By a rule of thumb, the choice is not sure if another strategy wins this share of the draws.
const CLOSE_RIVAL: f64 = 0.2;

/// To be called safer, a strategy must have less than this share of the best one's deaths.
const FEWER_DEATHS: f64 = 0.99;

/// All strategies of a scenario, ranked.
#[derive(Clone, Debug)]
pub struct Contest {
    /// Doing nothing.
    pub baseline: Contender,
    /// The fewest cases first. There is at least one.
    pub ranked: Vec<Contender>,
    /// The draws behind the spreads, or 0 if there are none.
    pub draws: u64,
    /// The time to which the longer runs went on.
    pub later_horizon: f64,
}

/// What the ranking says about its first strategy.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Advice {
    /// There are no cases to compare, so it only has the lowest peak.
    ByPeak,
    /// Not even this one averts enough cases to be of use.
    NoUse,
    /// It averts this many cases, which are this share of those without action.
    Averts { cases: f64, share: f64 },
}

impl Contest {
    /// Runs every strategy at the scenario's own values, and at this many draws of those that are
    /// uncertain.
    pub fn new(scenario: &Scenario, draws: u64, seed: u64, progress: &Progress) -> Result<Self> {
        if scenario.strategies.is_empty() {
            let missing = msg!("error.missing_key", key = "strategies");
            return Err(scenario.refusal(missing, msg!("hint.no_strategies")));
        }

        let design = Design::uncertainty(scenario, draws, seed).filter(|_| draws > 0);
        let runs = design.as_ref().map_or(0, |design| design.count)
            * (scenario.strategies.len() as u64 + 1);
        afford_runs(scenario, runs, msg!("hint.fewer_draws"))?;
        check_notes(scenario);

        // Doing nothing comes first.
        let no_action = Trial::run(scenario, None, progress)?;
        let mut strategies: Vec<Option<&Strategy>> = vec![None];
        let mut contenders = vec![no_action.clone().against(&no_action)];
        for strategy in &scenario.strategies {
            let trial = Trial::run(scenario, Some(strategy), progress)?;
            strategies.push(Some(strategy));
            contenders.push(trial.against(&no_action));
        }

        if let Some(design) = &design {
            let spreads = spreads(scenario, &strategies, design, progress)?;
            for (contender, spread) in contenders.iter_mut().zip(spreads) {
                contender.spread = Some(spread);
            }
        }

        let baseline = contenders.remove(0);
        contenders.sort_by(|a, b| a.burden().total_cmp(&b.burden()));
        progress.check()?;

        Ok(Self {
            baseline,
            ranked: contenders,
            draws: design.map_or(0, |design| design.count),
            later_horizon: AFTERMATH * scenario.clock.end,
        })
    }

    /// The first in the ranking.
    pub fn best(&self) -> &Contender {
        &self.ranked[0]
    }

    /// What the first in the ranking is worth.
    pub fn advice(&self) -> Advice {
        let best = self.best();
        match best.averted_share {
            None => Advice::ByPeak,
            Some(share) if share < USEFUL_SHARE => Advice::NoUse,
            Some(share) => Advice::Averts {
                cases: best.averted.unwrap_or(0.0),
                share,
            },
        }
    }

    /// The other strategy that wins the most draws, if they are enough to leave the choice unsure.
    pub fn close_rival(&self) -> Option<&Contender> {
        self.ranked[1..]
            .iter()
            .filter(|contender| contender.wins() >= CLOSE_RIVAL)
            .max_by(|a, b| a.wins().total_cmp(&b.wins()))
    }

    /// The strategy with the fewest deaths, if that is clearly fewer than the best one has.
    pub fn safest(&self) -> Option<&Contender> {
        let ceiling = FEWER_DEATHS * self.best().deaths?;
        let (safest, _) = self
            .ranked
            .iter()
            .filter_map(|contender| Some((contender, contender.deaths?)))
            .filter(|(_, deaths)| *deaths < ceiling)
            .min_by(|(_, a), (_, b)| a.total_cmp(b))?;
        Some(safest)
    }

    /// The strategy with the lowest cost per averted case, if at least two have such a cost.
    pub fn cheapest(&self) -> Option<&Contender> {
        let mut priced: Vec<_> = self
            .ranked
            .iter()
            .filter_map(|contender| Some((contender, contender.cost_per_case()?)))
            .collect();
        priced.sort_by(|(_, a), (_, b)| a.total_cmp(b));

        // Costs that a table rounds to the same number name no winner.
        const CLEAR_MARGIN: f64 = 1.1;
        match priced[..] {
            [(cheapest, least), (_, next), ..] if next > CLEAR_MARGIN * least => Some(cheapest),
            _ => None,
        }
    }
}
