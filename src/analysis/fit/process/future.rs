//! Carrying a fit's last state forward, with fresh shocks.

use rand::{RngExt, SeedableRng};
use rand_chacha::ChaCha8Rng;
use rand_distr::StandardNormal;
use rayon::prelude::*;

use super::{
    ascent::FURTHER_ROUNDS,
    belief::{Belief, Causes},
    filter::Pass,
    setup::{FURTHEST_SCORE, Point, Setup},
    shock::Noise,
};
use crate::{
    base::{bounds::Bounds, diagnostic::Result},
    scenario::Strategy,
    simulate::{Relay, Run},
};

/// The starts of the first fit of a backtest, and the rounds of each later one.
const BACKTEST_STARTS: usize = 8;
const BACKTEST_ROUNDS: usize = 4;

/// One set of parameters, with what the counts say of the last state under it.
#[derive(Clone, Debug)]
pub struct Outset {
    /// The fitted parameters.
    pub values: Vec<f64>,
    pub noise: Noise,
    belief: Belief,
}

/// One possible present, and the luck that lies ahead of it.
#[derive(Clone, Debug)]
pub struct Departure {
    /// The fitted parameters, after which the caller may put others.
    pub values: Vec<f64>,
    pub state: Vec<f64>,
    drift: f64,
    noise: Noise,
    /// The seed of its shocks, which are so the same under every strategy.
    luck: u64,
}

impl Outset {
    /// So many departures, from each of the outsets in turn.
    pub fn departures(outsets: &[Self], count: usize, seed: u64) -> Vec<Departure> {
        let mut random = ChaCha8Rng::seed_from_u64(seed);
        let depart = |outset: &Self| {
            let causes = Causes::from_fn(|_, _| random.sample(StandardNormal));
            Departure {
                values: outset.values.clone(),
                state: outset.belief.state(&causes),
                drift: outset.belief.drift(&causes),
                noise: outset.noise,
                luck: random.random(),
            }
        };
        outsets.iter().cycle().take(count).map(depart).collect()
    }
}

impl Setup<'_> {
    pub(super) fn outset(&self, point: &Point, pass: Pass) -> Outset {
        Outset {
            values: self.values(point),
            noise: pass.noise,
            belief: pass.end,
        }
    }

    /// The likeliest outset after each of these rising numbers of periods. None sees a later count.
    pub fn outsets_after(&self, lengths: &[usize], seed: u64) -> Result<Vec<Option<Outset>>> {
        let mut latest: Option<Point> = None;
        let mut outsets = Vec::new();

        for &periods in lengths {
            let summit = match latest.take() {
                Some(point) => self.summit_near(point, None, periods, BACKTEST_ROUNDS)?,
                None => self
                    .summits(BACKTEST_STARTS, periods, seed)?
                    .into_iter()
                    .next(),
            };
            latest = summit.map(|own| own.point);
            outsets.push(self.outset_at(latest.as_ref(), periods)?);
        }
        Ok(outsets)
    }

    /// The likeliest outsets near another, with one fitted parameter at either end of its range.
    pub fn outsets_at_ends(
        &self,
        near: &Outset,
        coordinate: usize,
    ) -> Result<Bounds<Option<Outset>>> {
        let periods = self.data().counts.len();
        let shares = self.problem.shares(&near.values);

        let at_end = |score: f64| {
            let mut point = self.point(&shares, near.noise);
            point[coordinate] = score;
            let summit = self.summit_near(point, Some(coordinate), periods, FURTHER_ROUNDS)?;
            self.outset_at(summit.as_ref().map(|own| &own.point), periods)
        };
        let (lower, upper) = rayon::join(|| at_end(-FURTHEST_SCORE), || at_end(FURTHEST_SCORE));
        Ok(Bounds::new(lower?, upper?))
    }

    fn outset_at(&self, point: Option<&Point>, periods: usize) -> Result<Option<Outset>> {
        let points = Vec::from_iter(point.cloned());
        let outsets = self.passes(&points, periods, |point, pass| self.outset(point, pass))?;
        Ok(outsets.into_iter().flatten().next())
    }

    /// Each departure's reported cases between the edges, the first of which is its own time.
    /// `others` are the parameters that follow the fitted ones. A run that fails gives `None`.
    pub fn futures(
        &self,
        departures: &[Departure],
        others: &[usize],
        strategy: Option<&Strategy>,
        edges: &[f64],
    ) -> Result<Vec<Option<Vec<f64>>>> {
        let parameters = [self.problem.parameters, others].concat();
        let run_of = |departure: &Departure| {
            let rates = self.shocked.rates_at(&parameters, &departure.values);
            Run::new(&self.shocked, rates, strategy, edges[edges.len() - 1])
        };

        // What is wrong with all, such as a series that ends too soon, is the user's to mend.
        if let Some(first) = departures.first()
            && departures.iter().all(|own| run_of(own).is_err())
        {
            run_of(first)?;
        }

        let groups = departures.par_chunks(Relay::LANES).map(|group| {
            self.progress.check()?;
            let runs = group.iter().map(|own| run_of(own).ok());
            let relay = Relay::new(&self.shocked, runs, 1, edges[0]);
            Ok(self.carry(relay, group, &parameters, edges))
        });
        let groups: Vec<Vec<Option<Vec<f64>>>> = groups.collect::<Result<_>>()?;
        Ok(groups.concat())
    }

    fn carry(
        &self,
        mut relay: Relay<'_>,
        departures: &[Departure],
        parameters: &[usize],
        edges: &[f64],
    ) -> Vec<Option<Vec<f64>>> {
        // A shock is sized by the rates without the strategy. An action that stops infection at a
        // period's start may end within it, and the many infections after that are no matter of luck.
        let mut untouched: Vec<_> = departures
            .iter()
            .map(|own| self.shocked.rates_at(parameters, &own.values))
            .collect();

        let lanes = 0..departures.len();
        let reporting: Vec<Option<f64>> = (lanes.clone())
            .map(|lane| self.problem.scenario.reporting(relay.rates(lane)?).ok())
            .collect();
        let mut lucks: Vec<ChaCha8Rng> = departures
            .iter()
            .map(|own| ChaCha8Rng::seed_from_u64(own.luck))
            .collect();
        let mut states: Vec<Vec<f64>> = departures.iter().map(|own| own.state.clone()).collect();
        let mut drifts: Vec<f64> = departures.iter().map(|own| own.drift).collect();
        let mut cases = vec![Vec::new(); departures.len()];

        for span in edges.windows(2) {
            for (lane, state) in states.iter_mut().enumerate() {
                if relay.rates(lane).is_none() {
                    continue;
                }
                let rates = &mut untouched[lane];
                let shock = self.shock(departures[lane].noise, rates, state, span);
                let z = lucks[lane].sample(StandardNormal);
                relay.set_shock(lane, shock.log_factor(drifts[lane], z).exp());
                drifts[lane] = shock.next_drift(drifts[lane], z);

                state.push(0.0);
                relay.set_state(lane, state);
            }

            relay.advance_to(span[1]);
            for (lane, state) in states.iter_mut().enumerate() {
                *state = relay.state(lane).collect();
                cases[lane].extend(state.pop());
            }
        }

        let reported = |lane: usize| {
            let share = relay.steps(lane).and(reporting[lane])?;
            Some(cases[lane].iter().map(|own| share * own).collect())
        };
        lanes.map(reported).collect()
    }
}
