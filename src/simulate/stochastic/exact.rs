//! Gillespie's exact process, sampled by rejection (Thanh, Priami and Zunino, 2014).
//!
//! Each count has a band around it, and each rate has bounds that hold while counts stay in their bands and time in
//! its window. Events are proposed at the upper bounds and kept with the chance that the true rate gives. So a rate
//! is computed only when a proposal falls between its bounds, and bounded again only when a count that it reads
//! leaves its band. Rates that change with time need nothing more.

use rand::RngExt;
use rand_distr::Exp1;

use super::{
    Process,
    events::Jump,
    path::{Path, Stream},
};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::msg,
    },
    expr::enclosure::Enclosure,
    model::{Compartment, Evaluator},
    simulate::Run,
};

/// About a minute's work.
pub const EVENT_LIMIT: f64 = 1e10;
const EVENTS_BETWEEN_CHECKS: u64 = 1 << 16;
/// Smaller counts have no band, so every change to them bounds their readers again.
pub const BANDED_FROM: i64 = 9;

/// Within this many slots, comparing with all at once is faster than halving, where each step waits for the last.
const GROUP: usize = 16;

pub fn too_many_events(run: &Run<'_>) -> Error {
    run.scenario.refusal(
        msg!("error.too_many_events", limit = EVENT_LIMIT),
        msg!("hint.use_leap"),
    )
}

/// An event's stretch of the line on which proposals fall.
#[derive(Clone, Copy)]
struct Slot {
    begin: f64,
    /// Below this point a proposal is kept without computing the rate.
    sure: f64,
    jump: Jump,
}

pub struct Exact<'a> {
    process: &'a Process<'a>,
    values: Evaluator<'a>,
    bounds: Evaluator<'a, Enclosure>,
    bands: Vec<[i64; 2]>,
    rates: Vec<Enclosure>,
    slots: Vec<Slot>,
    /// Where each slot ends, apart from the slots so that the search reads little memory.
    ends: Vec<[f64; GROUP]>,
    scratch: Vec<f64>,
}

impl<'a> Exact<'a> {
    pub fn new(process: &'a Process<'a>, rates: &Evaluator<'a>) -> Self {
        let events = &process.events.all;
        Self {
            process,
            values: rates.clone(),
            bounds: rates.lift(),
            bands: vec![[i64::MIN, i64::MAX]; process.start.len() + 2],
            rates: vec![
                Enclosure {
                    lower: 0.0,
                    upper: 0.0
                };
                events.len()
            ],
            slots: events
                .iter()
                .map(|event| Slot {
                    begin: 0.0,
                    sure: 0.0,
                    jump: event.jump,
                })
                .collect(),
            ends: vec![[f64::INFINITY; GROUP]; events.len() / GROUP + 1],
            scratch: Vec::with_capacity(events.len()),
        }
    }

    fn centre(&mut self, compartment: Compartment, count: i64) {
        // A random walk crosses the square root about as rarely as a proposal falls between the bounds.
        let width = if count < BANDED_FROM {
            0
        } else {
            (0.6 * (count as f64).sqrt()) as i64
        };
        self.bands[compartment] = [count - width, count + width];
    }

    fn bound(&mut self, index: usize, path: &Path<'_>) -> Result<()> {
        let event = &self.process.events.all[index];
        if event.is_blocked(&path.counts) {
            self.rates[index] = Enclosure {
                lower: 0.0,
                upper: 0.0,
            };
            return Ok(());
        }
        let mut within = |bands: &[[i64; 2]]| {
            event.evaluate(&mut self.bounds, |at| Enclosure {
                lower: bands[at][0] as f64,
                upper: bands[at][1] as f64,
            })
        };
        let mut rate = within(&self.bands);
        if !(rate.lower >= 0.0 && rate.upper.is_finite()) {
            // Narrower bands leave the other events' bounds true, and let no faulty state pass unseen.
            event
                .inputs
                .iter()
                .for_each(|at| self.bands[*at] = [path.counts[*at]; 2]);
            rate = within(&self.bands);
        }
        if !(rate.lower >= 0.0 && rate.upper.is_finite()) {
            self.process.events.rates(
                &mut self.values,
                path.time,
                &path.counts,
                &mut self.scratch,
            )?;
        }
        if !rate.upper.is_finite() {
            let (model, time) = (self.values.model(), path.time);
            let flow = &model.flows[index];
            return Err(flow.rate.place.error(
                msg!(
                    "error.unbounded_rate",
                    flow = model.describe(flow),
                    time = time
                ),
                msg!("hint.solver"),
            ));
        }
        self.rates[index] = Enclosure {
            lower: rate.lower.max(0.0),
            upper: rate.upper.max(0.0),
        };
        Ok(())
    }

    /// Lays the slots end to end, and gives their total length.
    fn lay_out(&mut self) -> f64 {
        let mut total = 0.0;
        for ((slot, end), rate) in self
            .slots
            .iter_mut()
            .zip(self.ends.as_flattened_mut())
            .zip(&self.rates)
        {
            (slot.begin, slot.sure) = (total, total + rate.lower);
            total += rate.upper;
            *end = total;
        }
        total
    }

    #[inline(always)]
    fn propose(&self, total: f64, random: &mut Stream) -> (f64, usize) {
        let point = total * random.random::<f64>();
        let group = if self.ends.len() == 1 {
            0
        } else {
            self.ends.partition_point(|ends| ends[GROUP - 1] <= point)
        };
        (
            point,
            GROUP * group
                + self.ends[group]
                    .iter()
                    .map(|end| usize::from(*end <= point))
                    .sum::<usize>(),
        )
    }

    #[inline(never)]
    fn rate(&mut self, index: usize, time: f64, counts: &[i64]) -> f64 {
        if self.process.events.depends_on_time {
            self.values.set_time(time);
        }
        self.process.events.all[index].evaluate(&mut self.values, |at| counts[at] as f64)
    }

    #[inline(never)]
    fn follow(&mut self, jump: Jump, path: &mut Path<'_>) -> Result<f64> {
        let mut has_left = [jump.from, jump.to].map(|at| (at, false));
        for (at, has_left) in &mut has_left {
            *has_left = !(self.bands[*at][0]..=self.bands[*at][1]).contains(&path.counts[*at]);
            if *has_left {
                self.centre(*at, path.counts[*at]);
            }
        }
        for (at, _) in has_left.into_iter().filter(|(_, has_left)| *has_left) {
            self.process.events.readers[at]
                .iter()
                .try_for_each(|reader| self.bound(*reader, path))?;
        }
        path.note_infection();
        Ok(self.lay_out())
    }

    /// `until` lies within the window that the path is in.
    pub fn advance(&mut self, path: &mut Path<'_>, until: f64) -> Result<()> {
        if path.is_over() {
            return Ok(());
        }
        let events = &self.process.events;
        self.bounds.set_time(Enclosure {
            lower: path.time,
            upper: until,
        });
        for compartment in (0..events.readers.len()).filter(|at| {
            !events.readers[*at].is_empty() || self.process.run.model().is_infected(*at)
        }) {
            self.centre(compartment, path.counts[compartment]);
        }
        (0..events.all.len()).try_for_each(|index| self.bound(index, path))?;
        let mut total = self.lay_out();
        // The hot loop keeps these out of memory.
        let (mut time, mut random, mut stop) =
            (path.time, path.random.clone(), until.min(path.next_row()));
        'window: while total > 0.0 {
            let mut gap = 1.0 / total;
            let mut next = self.propose(total, &mut random);
            for _ in 0..EVENTS_BETWEEN_CHECKS {
                time += gap * random.sample::<f64, _>(Exp1);
                if time >= stop {
                    if time >= until {
                        break 'window;
                    }
                    path.wait_until(time);
                    stop = until.min(path.next_row());
                }
                // The next proposal's search overlaps this one's jump. It is made again if the slots change.
                let (point, index) = std::mem::replace(&mut next, self.propose(total, &mut random));
                let Some(&Slot { begin, sure, jump }) = self.slots.get(index) else {
                    continue;
                };
                if point >= sure && point >= begin + self.rate(index, time, &path.counts) {
                    continue;
                }
                path.jump(jump, 1);
                if path.counts[jump.from] < self.bands[jump.from][0]
                    || path.counts[jump.to] > self.bands[jump.to][1]
                {
                    path.time = time;
                    total = self.follow(jump, path)?;
                    if total == 0.0 || path.is_over() {
                        break 'window;
                    }
                    (gap, next) = (1.0 / total, self.propose(total, &mut random));
                }
            }
            path.progress.check()?;
            path.work += EVENTS_BETWEEN_CHECKS;
            if path.work as f64 > 2.0 * EVENT_LIMIT {
                return Err(too_many_events(&self.process.run));
            }
        }
        path.random = random;
        path.wait_until(until);
        Ok(())
    }
}
