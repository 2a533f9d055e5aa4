//! Adaptive tau-leaping.
//!
//! Steps and critical events follow Cao, Gillespie and Petzold (2006): see [`Stride`]. Each leap is
//! the two-stage rule of Hu, Li and Min (2011), whose means and variances are right to second
//! order. In a leap of length `τ` from the counts `x`, an event with the rate `a` fires
//!
//! ```text
//! Poisson(a(x) · τ/2)                       times in the first half, which leads to x*
//! Poisson(max(0, 2·a(x*) − a(x)) · τ/2)     times in the second
//! ```
//!
//! Where a leap would cover only a few events, they are made by the exact method.

use rand::RngExt;
use rand_distr::{Exp1, Poisson};

use super::{
    events::pick,
    exact::Exact,
    path::{Path, Stream, binomial},
    process::{LARGEST_COUNT, Process, count_too_large},
    stride::{EXACT_STRETCH, Stride, leap_cost},
};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::msg,
    },
    model::Evaluator,
    simulate::run::Run,
};

/// A run that is expected to need more steps than this is refused.
pub const STEP_LIMIT: u64 = 10_000_000;

/// A run that has begun may go past the limit, since its cost was an estimate. It ends here.
const GIVE_UP_AFTER: u64 = 2 * STEP_LIMIT;

/// The clock must be able to tell this many parts of a stretch of exact events apart.
const CLOCK_TICKS: f64 = 1e3;

/// The error for a run that needs too many leaps.
pub fn too_many_leaps(run: &Run<'_>) -> Error {
    let message = msg!("error.too_many_leaps", limit = STEP_LIMIT as f64);
    run.scenario.refusal(message, msg!("hint.use_ode"))
}

/// The leaping sampler for one phase. Its lists are kept from leap to leap, to save allocating.
pub struct Leap<'a> {
    process: &'a Process<'a>,
    evaluator: Evaluator<'a>,
    /// For the stretches in which leaping does not pay.
    exact: Exact<'a>,
    /// Measured at the leap's start.
    stride: Stride,
    /// Each event's rate at the leap's start.
    start_rates: Vec<f64>,
    /// The rate at which each event fires in the present half of the leap.
    half_rates: Vec<f64>,
    /// How often each event has still to fire in that half.
    firings: Vec<i64>,
    /// The individuals in each count that no firing has claimed yet.
    available: Vec<i64>,
}

impl<'a> Leap<'a> {
    /// A sampler under the parameter values in `rates`.
    pub fn new(process: &'a Process<'a>, rates: &Evaluator<'a>) -> Self {
        Self {
            process,
            evaluator: rates.clone(),
            exact: Exact::new(process, rates),
            stride: Stride::default(),
            start_rates: Vec::new(),
            half_rates: Vec::new(),
            firings: Vec::new(),
            available: Vec::new(),
        }
    }

    /// Moves the path on to `until`, which lies within the window that it is in.
    pub fn advance(&mut self, path: &mut Path<'_>, until: f64) -> Result<()> {
        let events = &self.process.events;
        let cost = leap_cost(events);

        while path.time < until && !path.is_over() {
            path.progress.check()?;
            path.work += 1;
            if path.work > GIVE_UP_AFTER {
                return Err(too_many_leaps(&self.process.run));
            }

            events.rates(
                &mut self.evaluator,
                path.time,
                &path.counts,
                &mut self.start_rates,
            )?;
            self.stride.measure(events, &path.counts, &self.start_rates);

            let length = self.stride.usual_length().min(until - path.time);
            let events_covered = length * self.stride.leaping_rate;
            if events_covered < cost {
                self.step_exactly(path, EXACT_STRETCH * cost, until)?;
            } else {
                self.leap(path, until)?;
            }
        }
        Ok(())
    }

    /// Makes about this many events one at a time, but goes no further than `until`.
    fn step_exactly(&mut self, path: &mut Path<'_>, events: f64, until: f64) -> Result<()> {
        let from = path.time;
        let stretch = events / self.stride.total_rate();

        if from + stretch / CLOCK_TICKS > from {
            // Exact events are counted in bulk, as the leaps that they are worth.
            let leaps = path.work;
            self.exact.advance(path, until.min(from + stretch))?;
            path.work = leaps + EXACT_STRETCH as u64 - 1;
            return Ok(());
        }

        // An event that is too quick for the clock takes no time.
        let point = self.stride.total_rate() * path.random.random::<f64>();
        if let Some(index) = pick(self.start_rates.iter().copied(), point) {
            path.jump(self.process.events.all[index].jump, 1);
            path.note_infection();
        }
        Ok(())
    }

    /// Takes one leap. It ends at the stride's length, at `until` or at the next critical event,
    /// whichever comes first.
    fn leap(&mut self, path: &mut Path<'_>, until: f64) -> Result<()> {
        let from = path.time;
        let furthest = until.min(from + self.stride.length);
        let critical_at = from + path.random.sample::<f64, _>(Exp1) / self.stride.critical_rate;
        let to = furthest.min(critical_at);

        // The first half has the rates of the start.
        self.half_rates.clone_from(&self.start_rates);
        self.fire_half(path, (from + to) / 2.0)?;

        // The second has the rates that the start's and the middle's predict for the end.
        let events = &self.process.events;
        events.rates(
            &mut self.evaluator,
            path.time,
            &path.counts,
            &mut self.half_rates,
        )?;
        for (rate, at_start) in self.half_rates.iter_mut().zip(&self.start_rates) {
            *rate = 2.0 * *rate - at_start;
        }
        self.fire_half(path, to)?;

        if critical_at < furthest {
            self.fire_critical(path);
        }
        path.note_infection();
        Ok(())
    }

    /// Fires the events that are not critical, at the `half_rates`, up to the time `until`.
    fn fire_half(&mut self, path: &mut Path<'_>, until: f64) -> Result<()> {
        self.draw_firings(path, until - path.time)?;
        self.write_rows(path, until);

        for (event, &firings) in self.process.events.all.iter().zip(&self.firings) {
            path.jump(event.jump, firings);
        }
        path.time = until;

        path.forget_outside();
        match path
            .counts
            .iter()
            .position(|&count| count as f64 > LARGEST_COUNT)
        {
            Some(at) => Err(count_too_large(&self.process.run, at)),
            None => Ok(()),
        }
    }

    /// Draws how often each event fires in this `length` of time.
    fn draw_firings(&mut self, path: &mut Path<'_>, length: f64) -> Result<()> {
        self.available.clone_from(&path.counts);
        self.firings.clear();

        let events = self.process.events.all.iter().zip(&self.half_rates);
        for ((event, rate), &is_critical) in events.zip(&self.stride.is_critical) {
            let mean = rate * length;
            if mean > LARGEST_COUNT {
                let at = event.source.unwrap_or(event.jump.to);
                return Err(count_too_large(&self.process.run, at));
            }
            let mut firings = if is_critical {
                0
            } else {
                poisson(&mut path.random, mean)
            };

            // Competing exits can never take more than there are.
            if let Some(source) = event.source {
                firings = firings.min(self.available[source]);
                self.available[source] -= firings;
            }
            self.firings.push(firings);
        }
        Ok(())
    }

    /// Writes the rows that are due before `until`, each after the firings that precede it.
    ///
    /// The times of Poisson firings are uniform, so the number before a row is binomial.
    fn write_rows(&mut self, path: &mut Path<'_>, until: f64) {
        while path.next_row() < until {
            let share = (path.next_row() - path.time) / (until - path.time);
            for (event, firings) in self.process.events.all.iter().zip(&mut self.firings) {
                let early = binomial(&mut path.bridge, *firings, share);
                path.jump(event.jump, early);
                *firings -= early;
            }

            path.time = path.next_row();
            path.write_row();
        }
    }

    /// Fires one critical event, picked by the rates at the leap's start.
    fn fire_critical(&self, path: &mut Path<'_>) {
        let kinds = self.start_rates.iter().zip(&self.stride.is_critical);
        let rates = kinds.map(|(&rate, &is_critical)| if is_critical { rate } else { 0.0 });
        let point = self.stride.critical_rate * path.random.random::<f64>();
        let Some(index) = pick(rates, point) else {
            return;
        };

        // The leap may have emptied the event's source.
        let event = &self.process.events.all[index];
        if !event.is_blocked(&path.counts) {
            path.jump(event.jump, 1);
        }
    }
}

/// Draws a Poisson number. A mean of zero or less gives none.
#[inline]
fn poisson(random: &mut Stream, mean: f64) -> i64 {
    match Poisson::new(mean) {
        Ok(distribution) => random.sample(distribution) as i64,
        Err(_) => 0,
    }
}
