//! The likelihood of the counts, by an extended Kalman filter on the logarithms of the state.
//!
//! A period is run in eight lanes: from the centre of the belief, from a nudge along each of its
//! causes, and with the shock one standard deviation up and down (after Nørgaard, Poulsen and Ravn,
//! 2000). Their differences carry the belief forward, and the period's count then narrows it.

use std::array;

use rayon::prelude::*;

use super::{
    belief::{Belief, Causes, KEPT, Link, logarithm},
    setup::{Point, Setup},
    shock::{Noise, Shock},
    surprise::{LogMean, dispersion},
};
use crate::{
    base::diagnostic::Result,
    model::Evaluator,
    simulate::{Relay, Run},
};

/// The lanes of one filter, and the two among them that have the shocks.
const COMPANY: usize = KEPT + 3;
const SHOCKED_UP: usize = KEPT + 1;
const SHOCKED_DOWN: usize = KEPT + 2;

/// The nudge along a cause, in its standard deviations.
const NUDGE: f64 = 1e-3;

/// No cause moves a logarithm by more. A compartment that hits zero would seem to.
const GREATEST_LOADING: f64 = 5.0;

/// The infections that are expected in a period allow for at most this much log growth within it.
const GREATEST_GROWTH: f64 = 2.0;

/// Added to every mean count, so that a model that has died out can still be told how wrong it is.
const FLOOR: f64 = 1e-6;

/// Keeps a variance above zero.
const LEAST_VARIANCE: f64 = 1e-10;

/// One pass of the filter over the counts.
#[derive(Clone, Debug)]
pub struct Pass {
    pub log_likelihood: f64,
    pub periods: Vec<Period>,
    /// The state after the last of them.
    pub end: Belief,
    pub noise: Noise,
    /// The solver's steps.
    pub steps: usize,
    reporting: f64,
}

/// What the filter found in one period.
#[derive(Clone, Debug)]
pub struct Period {
    /// The log mean count that the earlier counts led it to expect.
    pub expected: LogMean,
    /// The centre and the loadings of its log factor on transmission.
    pub factor: (f64, Causes),
    pub link: Link,
    pub is_false_zero: bool,
}

impl Setup<'_> {
    /// A pass over the first so many periods at each point, unless the model fails there.
    pub(super) fn passes<T: Send>(
        &self,
        points: &[Point],
        periods: usize,
        keep: impl Fn(&Point, Pass) -> T + Sync,
    ) -> Result<Vec<Option<T>>> {
        let groups = points
            .par_chunks(Relay::LANES / COMPANY)
            .with_max_len(1)
            .map(|points| {
                self.progress.check()?;
                let passes = points.iter().zip(self.side_by_side(points, periods));
                Ok(passes
                    .map(|(point, pass)| Some(keep(point, pass?)))
                    .collect())
            });

        let groups: Vec<Vec<Option<T>>> = groups.collect::<Result<_>>()?;
        Ok(groups.into_iter().flatten().collect())
    }

    /// The shock of a period that begins in a state.
    pub(super) fn shock(
        &self,
        noise: Noise,
        rates: &mut Evaluator<'_>,
        state: &[f64],
        span: &[f64],
    ) -> Shock {
        if !self.has_individuals {
            return Shock::new(noise, f64::INFINITY);
        }

        rates.set_time(span[0]);
        rates.load(state.iter().copied());

        // The infections grow within the period as the infected do at its start.
        let length = span[1] - span[0];
        let infected = &rates.model().infected;
        let size: f64 = infected.iter().map(|&at| state[at]).sum();
        let change: f64 = infected.iter().map(|&at| rates.derivative(at)).sum();
        let growth = (length * change / size.max(f64::MIN_POSITIVE))
            .clamp(-GREATEST_GROWTH, GREATEST_GROWTH);

        Shock::new(
            noise,
            rates.case_rate().max(0.0) * length * (growth / 2.0).exp(),
        )
    }

    fn side_by_side(&self, points: &[Point], periods: usize) -> Vec<Option<Pass>> {
        let data = self.data();
        let edges = &data.edges[..=periods];

        let runs = points
            .iter()
            .map(|point| self.run_at(point, edges[periods]).ok());
        let mut relay = Relay::new(&self.shocked, runs, COMPANY, 0.0);
        let reporting: Vec<Option<f64>> = (0..points.len())
            .map(|at| self.problem.scenario.reporting(relay.rates(at)?).ok())
            .collect();

        relay.advance_to(edges[0]);
        let start = |(at, point): (usize, &Point)| {
            let state: Vec<f64> = relay.state(at * COMPANY).collect();
            Some(Pass {
                log_likelihood: 0.0,
                periods: Vec::with_capacity(periods),
                end: Belief::first(&state[..state.len() - 1], self.noise(point).shock),
                noise: self.noise(point),
                steps: 0,
                reporting: reporting[at]?,
            })
        };
        let mut passes: Vec<Option<Pass>> = points.iter().enumerate().map(start).collect();

        for (span, count) in edges.windows(2).zip(&data.counts) {
            let launch = |(at, pass): (usize, &Option<Pass>)| {
                self.launch(pass.as_ref()?, &mut relay, at, span)
            };
            let shocks: Vec<Option<Shock>> = passes.iter().enumerate().map(launch).collect();
            relay.advance_to(span[1]);

            for (at, (pass, shock)) in passes.iter_mut().zip(shocks).enumerate() {
                *pass = pass
                    .take()
                    .and_then(|own| own.after(&relay, at, shock?, *count));
            }
        }
        passes
    }

    pub(super) fn run_at(&self, point: &Point, end: f64) -> Result<Run<'_>> {
        let rates = self
            .shocked
            .rates_at(self.problem.parameters, &self.values(point));
        Run::new(&self.shocked, rates, self.shocked.strategy(), end)
    }

    /// Sets a filter's lanes for a period, and gives its shock.
    fn launch(&self, pass: &Pass, relay: &mut Relay<'_>, at: usize, span: &[f64]) -> Option<Shock> {
        let belief = &pass.end;
        let centre = belief.state(&Causes::zeros());
        let shock = self.shock(pass.noise, relay.rates(at)?, &centre, span);

        // The cases, which come last, are counted from zero.
        let mut state = vec![0.0; centre.len() + 1];
        for lane in 0..COMPANY {
            let mut nudges = Causes::zeros();
            let mut z = 0.0;
            match lane {
                0 => {}
                SHOCKED_UP => z = 1.0,
                SHOCKED_DOWN => z = -1.0,
                _ => nudges[lane - 1] = NUDGE,
            }

            for (compartment, amount) in centre.iter().enumerate() {
                state[compartment] = amount * (1.0 + belief.loadings[compartment].dot(&nudges));
            }
            relay.set_state(at * COMPANY + lane, &state);
            relay.set_shock(
                at * COMPANY + lane,
                shock.log_factor(belief.drift(&nudges), z).exp(),
            );
        }
        Some(shock)
    }
}

impl Pass {
    /// The pass after one more period, which the relay has just run.
    fn after(
        mut self,
        relay: &Relay<'_>,
        at: usize,
        shock: Shock,
        count: Option<f64>,
    ) -> Option<Self> {
        self.steps = relay.steps(at)?;

        let mut lanes: [_; COMPANY] = array::from_fn(|lane| relay.state(at * COMPANY + lane));
        let mut next = || lanes.each_mut().map(|lane| lane.next().unwrap_or(f64::NAN));
        for at in 0..self.end.size() {
            (self.end.logs[at], self.end.loadings[at]) = linearised(next())?;
        }
        let factor = self.end.take(shock);

        let (centre, of_cases) = linearised(next().map(|cases| self.reporting * cases + FLOOR))?;
        let expected = LogMean {
            centre,
            variance: of_cases.norm_squared() + LEAST_VARIANCE,
        };
        let lesson = expected.learn(count, dispersion(self.noise.scatter));

        self.log_likelihood += lesson.log_likelihood;
        self.periods.push(Period {
            expected,
            factor,
            link: self.end.learn(&of_cases, expected, lesson.known),
            is_false_zero: lesson.is_false_zero,
        });
        self.log_likelihood.is_finite().then_some(self)
    }
}

/// The centre and the loadings of an amount's logarithm, from the amount in each lane.
fn linearised(amounts: [f64; COMPANY]) -> Option<(f64, Causes)> {
    if !amounts.iter().all(|amount| amount.is_finite()) {
        return None;
    }

    let up = logarithm(amounts[SHOCKED_UP]);
    let down = logarithm(amounts[SHOCKED_DOWN]);
    let loadings = Causes::from_fn(|cause, _| match cause {
        KEPT => (up - down) / 2.0,
        _ if amounts[0] > 0.0 => (amounts[cause + 1] / amounts[0] - 1.0) / NUDGE,
        _ => 0.0,
    });

    let bounded = loadings.map(|own| own.clamp(-GREATEST_LOADING, GREATEST_LOADING));
    Some(((up + down) / 2.0, bounded))
}
