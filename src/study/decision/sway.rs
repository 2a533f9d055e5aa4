//! How far the result would move with what is only assumed.

use std::slice;

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;

use super::{choice::Choice, futures::Futures};
use crate::{
    analysis::fit::{Departure, Outset},
    base::{
        bounds::Bounds,
        diagnostic::Result,
        stats::{mean, median},
    },
};

/// With up to so many assumptions, every combination of their ends is tried. With more, as many
/// combinations are drawn.
const EXHAUSTED: usize = 6;

/// The epidemics that are run at each combination.
const DRAWS_PER_CORNER: usize = 16;

/// Those that are run at each end of a parameter that counts cannot settle.
const DRAWS_PER_END: usize = 256;

/// One strategy has overtaken another only if it is better by this factor.
const CLEAR_LEAD: f64 = 1.02;

/// Whether the ranking holds at the ends of the assumed effects and costs. Strategies are known by
/// their positions among those that were tried.
#[derive(Clone, Debug, Default)]
pub struct Steadiness {
    /// Whether anything assumed has a range at all.
    pub has_ranges: bool,
    /// Each pair of which the second can overtake the first.
    pub swaps: Vec<[usize; 2]>,
    /// Those that can have the lowest cost for each case averted.
    pub cheapest: Vec<usize>,
}

/// The cases that one strategy averts with a parameter at either end of its range.
#[derive(Clone, Copy, Debug)]
pub struct Dependence {
    /// The parameter's place in the scenario's list.
    pub parameter: usize,
    pub values: Bounds,
    /// At its lower end and at its upper, where the model could be fitted there.
    pub averted: Bounds,
}

impl Futures<'_> {
    /// Ranks these strategies again at each combination of the assumptions' ends.
    pub fn steadiness(&self, outsets: &[Outset], ranked: &[&Choice]) -> Result<Steadiness> {
        let departures = self.at_corners(outsets);
        let without = self.run(&departures, None)?;

        // For each strategy, its cases averted and its cost at each corner.
        let mut averted: Vec<Vec<f64>> = Vec::new();
        let mut costs: Vec<Vec<Option<f64>>> = Vec::new();
        for Choice { strategy, .. } in ranked {
            let with = self.run(&departures, Some(strategy))?;
            let corners = without
                .chunks(DRAWS_PER_CORNER)
                .zip(with.chunks(DRAWS_PER_CORNER));
            averted.push(
                corners
                    .map(|(a, b)| mean(&self.averted_in_each(a, b)))
                    .collect(),
            );

            let firsts = departures.iter().step_by(DRAWS_PER_CORNER);
            costs.push(firsts.map(|own| self.cost(strategy, own)).collect());
        }

        let corners = 0..departures.len() / DRAWS_PER_CORNER;
        let overtakes = |&[first, second]: &[usize; 2]| {
            corners
                .clone()
                .any(|at| averted[second][at] > CLEAR_LEAD * averted[first][at].max(0.0))
        };
        let pairs = (0..ranked.len())
            .flat_map(|first| (first + 1..ranked.len()).map(move |second| [first, second]));

        let cheapest_at = |at: usize| {
            let priced = (0..ranked.len()).filter(|&own| averted[own][at] > 0.0);
            let prices = priced.filter_map(|own| Some((costs[own][at]? / averted[own][at], own)));
            Some(prices.min_by(|a, b| a.0.total_cmp(&b.0))?.1)
        };
        let mut cheapest: Vec<usize> = corners.clone().filter_map(cheapest_at).collect();
        cheapest.sort_unstable();
        cheapest.dedup();

        Ok(Steadiness {
            has_ranges: !self.assumed.is_empty(),
            swaps: pairs.filter(overtakes).collect(),
            cheapest,
        })
    }

    /// The same few departures at each combination of the assumptions' ends.
    fn at_corners(&self, outsets: &[Outset]) -> Vec<Departure> {
        let few = Outset::departures(outsets, DRAWS_PER_CORNER, self.seed);
        let mut random = ChaCha8Rng::seed_from_u64(self.seed);

        let mut departures = Vec::new();
        for corner in 0..1_usize << self.assumed.len().min(EXHAUSTED) {
            let mut ends = Vec::new();
            for (at, own) in self.assumed.iter().enumerate() {
                let is_upper = if at < EXHAUSTED {
                    corner >> at & 1 == 1
                } else {
                    random.random()
                };
                ends.push(if is_upper {
                    own.range.upper
                } else {
                    own.range.lower
                });
            }

            for mut departure in few.iter().cloned() {
                departure.values.extend(&ends);
                departures.push(departure);
            }
        }
        departures
    }

    /// Fits the model again with the parameter at this position in the plan held at either end.
    pub fn dependence(
        &self,
        likeliest: &Outset,
        coordinate: usize,
        choice: &Choice,
    ) -> Result<Option<Dependence>> {
        let ends = self.setup.outsets_at_ends(likeliest, coordinate)?;
        let parameter = self.fitted[coordinate];
        let (Some(lower), Some(upper), Some(values)) = (
            ends.lower,
            ends.upper,
            self.scenario.parameters[parameter].range,
        ) else {
            return Ok(None);
        };

        let averted = |outset: &Outset| -> Result<f64> {
            let departures = self.draws(slice::from_ref(outset), DRAWS_PER_END);
            let without = self.run(&departures, None)?;
            let with = self.run(&departures, Some(&choice.strategy))?;
            Ok(median(self.averted_in_each(&without, &with)))
        };
        let averted = Bounds::new(averted(&lower)?, averted(&upper)?);

        let dependence = Dependence {
            parameter,
            values,
            averted,
        };
        Ok(averted.width().is_finite().then_some(dependence))
    }
}
