//! The endemic state of a large model, by continuation.
//!
//! A strong pull holds the model at a state with some infection everywhere. The pull is weakened
//! stage by stage, and Newton's method follows the equilibrium. What is left is a state that
//! nothing absent can invade. A serotype that is outcompeted, or a district that cannot sustain
//! infection, shrinks with the pull, so nobody has to know beforehand which compartments are empty.

use super::{
    newton::{Newton, Pull},
    space::Space,
};
use crate::{
    base::{bounds::Bounds, diagnostic::Result, progress::Progress},
    model::Compartment,
};

/// The pull is towards at least this much of each compartment's even share of its population.
const FIRST_SHARE: f64 = 0.05;

/// The pull is measured in powers of ten. It begins at the model's fastest rate of loss, and ends
/// this far below the slowest.
const LAST_POWER: f64 = -26.0;

/// How many powers of ten the first stage goes down, and the longest.
const FIRST_STAGE: f64 = 0.5;
const LONGEST_STAGE: f64 = 6.0;

/// A path that needs shorter stages than this has turned back at a fold.
const SHORTEST_STAGE: f64 = 0.05;

/// The most stages that are tried.
const MOST_STAGES: usize = 60;

/// A weak pull no longer matters once a tenth of it moves no logarithm by more than this.
const INDIFFERENT: f64 = 1e-2;

/// Under the last pull, a compartment with less than this share of its population is empty.
const EMPTY: f64 = 1e-20;

/// The equilibrium that is left on a face when the pull has gone, if the path gets there.
///
/// `base` is a state without infection. The result may be one too.
pub fn released(
    newton: &mut Newton<'_>,
    space: &Space,
    face: &[Compartment],
    base: &[f64],
    progress: &Progress,
) -> Result<Option<Vec<f64>>> {
    let mut first = vec![0.0; base.len()];
    for &at in face {
        first[at] = base[at].max(FIRST_SHARE * space.even_shares[at]);
    }

    let rates = newton.loss_rates(face, &first).into_iter();
    let powers = rates.filter(|rate| rate.is_normal()).map(f64::log10);
    let powers = powers.fold(Bounds::new(f64::MAX, f64::MIN), Bounds::including);
    if powers.lower > powers.upper {
        return Ok(None);
    }

    let mut path = Path {
        newton,
        face,
        first,
    };
    let found = path.follow(powers, progress);
    path.newton.pull = None;

    let Some(mut state) = found? else {
        return Ok(None);
    };
    for (value, scale) in state.iter_mut().zip(&space.scales) {
        if *value < EMPTY * scale {
            *value = 0.0;
        }
    }
    Ok(Some(state))
}

/// The equilibria on one face, as the pull weakens.
struct Path<'p, 'a> {
    newton: &'p mut Newton<'a>,
    face: &'p [Compartment],
    /// The state that the pull is towards.
    first: Vec<f64>,
}

impl Path<'_, '_> {
    /// The state at the end of the path. `rates` spans the model's rates of loss, as powers of ten.
    fn follow(&mut self, rates: Bounds, progress: &Progress) -> Result<Option<Vec<f64>>> {
        let mut power = rates.upper;
        self.turn_to(power);
        let Some(mut state) = self.approach(&self.first.clone()) else {
            return Ok(None);
        };

        // How each logarithm moved for each power of ten in the last stage.
        let mut trend = vec![0.0; state.len()];
        let mut stage = FIRST_STAGE;

        for _ in 0..MOST_STAGES {
            progress.check()?;
            self.turn_to(power - stage);

            // Past a fold there is no equilibrium nearby, and only the dynamics lead to another.
            let jumps = stage < SHORTEST_STAGE;
            let reached = if jumps {
                self.approach(&state)
            } else {
                let predicted = extrapolated(&state, &trend, stage);
                self.newton.correct(self.face, &predicted)
            };
            let Some(next) = reached else {
                if jumps {
                    break;
                }
                stage /= 3.0;
                continue;
            };

            for &at in self.face {
                let change = (next[at] / state[at]).ln() / stage;
                trend[at] = if jumps { 0.0 } else { change };
            }
            state = next;
            power -= stage;
            stage = (2.0 * stage).clamp(SHORTEST_STAGE, LONGEST_STAGE);

            if power <= rates.lower + LAST_POWER {
                return Ok(self.newton.solve(self.face, &state));
            }

            let is_still = !jumps && trend.iter().all(|change| change.abs() < INDIFFERENT);
            if power < rates.lower && is_still {
                self.newton.pull = None;
                if let Some(last) = self.newton.solve(self.face, &state) {
                    return Ok(Some(last));
                }
            }
        }
        Ok(None)
    }

    /// The point on the path that the dynamics lead to from a state.
    fn approach(&mut self, state: &[f64]) -> Option<Vec<f64>> {
        let near = self.newton.relax(self.face, state)?;
        self.newton.correct(self.face, &near)
    }

    /// Sets the pull to this power of ten.
    fn turn_to(&mut self, power: f64) {
        self.newton.pull = Some(Pull {
            rate: 10f64.powf(power),
            towards: self.first.clone(),
        });
    }
}

/// Where a state would be after one more stage, if its logarithms kept their trend.
fn extrapolated(state: &[f64], trend: &[f64], stage: f64) -> Vec<f64> {
    let pairs = state.iter().zip(trend);
    pairs
        .map(|(value, change)| value * (stage * change).exp())
        .collect()
}
