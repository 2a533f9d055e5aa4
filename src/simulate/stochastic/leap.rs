//! Adaptive tau-leaping. Steps and critical events follow Cao, Gillespie and Petzold (2006), and each leap is the
//! two-stage rule of Hu, Li and Min (2011), whose means and variances are right to second order.

use rand::RngExt;
use rand_distr::{Exp1, Poisson};

use super::{
    LARGEST_COUNT, Process,
    events::{Events, pick},
    exact::Exact,
    path::{Path, binomial},
    too_many,
};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::msg,
    },
    model::Evaluator,
    simulate::Run,
};

pub const STEP_LIMIT: u64 = 20_000_000;
/// Events that touch a count below this happen one at a time.
const CRITICAL_BELOW: i64 = 20;
/// The shares of a count by which one leap may move its mean, may spread it, and may drain it.
const DRIFT: f64 = 0.05;
const SPREAD: f64 = 0.15;
const DRAIN: f64 = 0.5;
/// A leap costs about as much as this many exact events for each flow.
pub const EVENTS_PER_FLOW: f64 = 8.0;

pub fn too_many_leaps(run: &Run<'_>) -> Error {
    run.scenario.refusal(
        msg!("error.too_many_leaps", limit = STEP_LIMIT as f64),
        msg!("hint.use_ode"),
    )
}

/// How far the process may leap from a state.
#[derive(Default)]
pub struct Stride {
    pub length: f64,
    pub critical_rate: f64,
    pub leaping_rate: f64,
    is_critical: Vec<bool>,
    /// Each count's inflow and outflow.
    traffic: Vec<[f64; 2]>,
}

impl Stride {
    pub fn measure(&mut self, events: &Events, counts: &[i64], rates: &[f64]) {
        let is_read = |at: usize| {
            events
                .readers
                .get(at)
                .is_some_and(|readers| !readers.is_empty())
        };
        let is_small = |at: usize| is_read(at) && counts[at] < CRITICAL_BELOW;
        self.is_critical.clear();
        self.traffic.clear();
        self.traffic.resize(events.readers.len() + 2, [0.0; 2]);
        (self.length, self.critical_rate, self.leaping_rate) = (f64::INFINITY, 0.0, 0.0);
        for (event, rate) in events.all.iter().zip(rates) {
            let is_critical = is_small(event.jump.from) || is_small(event.jump.to);
            self.is_critical.push(is_critical);
            if is_critical {
                self.critical_rate += rate;
            } else {
                self.leaping_rate += rate;
                self.traffic[event.jump.to][0] += rate;
                self.traffic[event.jump.from][1] += rate;
            }
        }
        for (at, [inflow, outflow]) in self
            .traffic
            .iter()
            .enumerate()
            .filter(|(at, _)| is_read(*at) && !is_small(*at))
        {
            let count = counts[at] as f64;
            let limits = [
                DRIFT * count / (inflow - outflow).abs(),
                (SPREAD * count).powi(2) / (inflow + outflow),
                DRAIN * count / outflow,
            ];
            self.length = limits.into_iter().fold(self.length, f64::min);
        }
    }

    /// The leap's length as critical events will cut it, on average.
    pub fn usual(&self) -> f64 {
        self.length.min(1.0 / self.critical_rate)
    }
}

pub struct Leap<'a> {
    process: &'a Process<'a>,
    evaluator: Evaluator<'a>,
    exact: Exact<'a>,
    stride: Stride,
    first: Vec<f64>,
    second: Vec<f64>,
    firings: Vec<i64>,
    available: Vec<i64>,
}

impl<'a> Leap<'a> {
    pub fn new(process: &'a Process<'a>, rates: &Evaluator<'a>) -> Self {
        let (evaluator, exact) = (rates.clone(), Exact::new(process, rates));
        Self {
            process,
            evaluator,
            exact,
            stride: Stride::default(),
            first: Vec::new(),
            second: Vec::new(),
            firings: Vec::new(),
            available: Vec::new(),
        }
    }

    /// Fires the events that are not critical at the rates in `second`.
    fn half(&mut self, path: &mut Path<'_>, until: f64) -> Result<()> {
        let (events, length) = (&self.process.events.all, until - path.time);
        self.available.clone_from(&path.counts);
        self.firings.clear();
        for ((event, rate), is_critical) in events
            .iter()
            .zip(&self.second)
            .zip(&self.stride.is_critical)
        {
            if rate * length > LARGEST_COUNT {
                return Err(too_many(
                    &self.process.run,
                    event.source.unwrap_or(event.jump.to),
                ));
            }
            let mut firings = if *is_critical {
                0
            } else {
                Poisson::new(rate * length).map_or(0, |draw| path.random.sample(draw) as i64)
            };
            if let Some(source) = event.source {
                // Competing exits can never take more than there are.
                firings = firings.min(self.available[source]);
                self.available[source] -= firings;
            }
            self.firings.push(firings);
        }
        while path.next_row() < until {
            let share = (path.next_row() - path.time) / (until - path.time);
            for (event, firings) in events.iter().zip(&mut self.firings) {
                let early = binomial(&mut path.bridge, *firings, share);
                path.jump(event.jump, early);
                *firings -= early;
            }
            path.time = path.next_row();
            path.write_row();
        }
        events
            .iter()
            .zip(&self.firings)
            .for_each(|(event, firings)| path.jump(event.jump, *firings));
        path.time = until;
        let outside = path.counts.len() - 1;
        path.counts[outside] = 0;
        path.counts
            .iter()
            .position(|count| *count as f64 > LARGEST_COUNT)
            .map_or(Ok(()), |at| Err(too_many(&self.process.run, at)))
    }

    pub fn advance(&mut self, path: &mut Path<'_>, until: f64) -> Result<()> {
        let events = &self.process.events;
        let worth_leaping = EVENTS_PER_FLOW * events.all.len() as f64;
        while path.time < until && !path.is_over() {
            path.progress.check()?;
            path.work += 1;
            if path.work > 2 * STEP_LIMIT {
                return Err(too_many_leaps(&self.process.run));
            }
            events.rates(
                &mut self.evaluator,
                path.time,
                &path.counts,
                &mut self.first,
            )?;
            self.stride.measure(events, &path.counts, &self.first);
            let (
                from,
                Stride {
                    length,
                    critical_rate,
                    leaping_rate,
                    ..
                },
            ) = (path.time, &self.stride);
            if self.stride.usual().min(until - from) * leaping_rate < worth_leaping {
                // Exact events are counted in bulk, and must not use up the leaps.
                let (leaps, stretch) = (
                    path.work,
                    4.0 * worth_leaping / (critical_rate + leaping_rate),
                );
                if from + stretch / 1e3 > from {
                    self.exact.advance(path, until.min(from + stretch))?;
                } else if let Some(index) = pick(
                    self.first.iter().copied(),
                    (critical_rate + leaping_rate) * path.random.random::<f64>(),
                ) {
                    // An event that is too quick for the clock takes no time.
                    path.jump(events.all[index].jump, 1);
                    path.note_infection();
                }
                path.work = leaps;
                continue;
            }
            let (critical_rate, end) = (*critical_rate, until.min(from + length));
            let critical_at = from + path.random.sample::<f64, _>(Exp1) / critical_rate;
            let to = end.min(critical_at);
            self.second.clone_from(&self.first);
            self.half(path, (from + to) / 2.0)?;
            events.rates(
                &mut self.evaluator,
                path.time,
                &path.counts,
                &mut self.second,
            )?;
            self.second
                .iter_mut()
                .zip(&self.first)
                .for_each(|(middle, first)| *middle = 2.0 * *middle - first);
            self.half(path, to)?;
            if critical_at < end {
                let rates = self
                    .first
                    .iter()
                    .zip(&self.stride.is_critical)
                    .map(|(rate, is_critical)| if *is_critical { *rate } else { 0.0 });
                let event = pick(rates, critical_rate * path.random.random::<f64>())
                    .map(|index| &events.all[index]);
                if let Some(event) = event.filter(|event| !event.is_blocked(&path.counts)) {
                    path.jump(event.jump, 1);
                }
            }
            path.note_infection();
        }
        Ok(())
    }
}
