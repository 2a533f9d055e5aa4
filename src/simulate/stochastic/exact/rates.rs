//! The bands around the counts, and the bounds on the rates that follow from them.
//!
//! A rate's bounds come from running its formula in interval arithmetic, on the bands of the counts
//! that it reads and on the window of time.

use crate::{
    base::{
        bounds::Bounds,
        diagnostic::{Error, Result},
        text::msg,
    },
    expr::enclosure::Enclosure,
    model::{Compartment, Evaluator},
    simulate::stochastic::{
        events::{EXTRA_COUNTS, Event, Events, Jump},
        path::Path,
        process::Process,
    },
};

/// Smaller counts have a band of no width, so every change to them bounds their readers again.
const BANDED_FROM: i64 = 9;

/// A band reaches this many square roots of its count to either side. A random walk crosses the
/// square root about as rarely as a proposal falls between the bounds.
const BAND_REACH: f64 = 0.6;

/// The band of a count whose changes matter to nothing.
const ANY_COUNT: Bounds<i64> = Bounds::new(i64::MIN, i64::MAX);

/// The bounds of an event that cannot happen.
const NEVER: Enclosure = Enclosure {
    lower: 0.0,
    upper: 0.0,
};

/// What the exact sampler knows about the events' rates.
pub struct Rates<'a> {
    events: &'a Events,
    /// Computes true rates.
    points: Evaluator<'a>,
    /// Computes bounds. Its time is the window.
    intervals: Evaluator<'a, Enclosure>,
    /// The band of each count.
    bands: Vec<Bounds<i64>>,
    /// The bounds on each event's rate.
    bounds: Vec<Enclosure>,
    /// Room for all true rates, when they are checked.
    scratch: Vec<f64>,
}

impl<'a> Rates<'a> {
    /// The rates under these parameter values, still to be bounded.
    pub fn new(process: &'a Process<'a>, rates: &Evaluator<'a>) -> Self {
        let events = &process.events;
        Self {
            events,
            points: rates.clone(),
            intervals: rates.lift(),
            bands: vec![ANY_COUNT; process.start.len() + EXTRA_COUNTS],
            bounds: vec![NEVER; events.all.len()],
            scratch: Vec::with_capacity(events.all.len()),
        }
    }

    /// The bounds on each event's rate.
    #[inline]
    pub fn bounds(&self) -> &[Enclosure] {
        &self.bounds
    }

    /// One event's rate at this time and these counts. It is rarely needed, so it is not inlined
    /// into the hot loop.
    #[inline(never)]
    pub fn true_rate(&mut self, event: usize, time: f64, counts: &[i64]) -> f64 {
        if self.events.depends_on_time {
            self.points.set_time(time);
        }
        self.events.all[event].evaluate(&mut self.points, |at| counts[at] as f64)
    }

    /// Whether the jump that has just led to these counts took one out of its band.
    #[inline(always)]
    pub fn has_left_band(&self, jump: Jump, counts: &[i64]) -> bool {
        counts[jump.from] < self.bands[jump.from].lower
            || counts[jump.to] > self.bands[jump.to].upper
    }

    /// Centres the bands on the path's counts, and bounds every rate up to the time `until`.
    pub fn bound_all(&mut self, path: &Path<'_>, until: f64) -> Result<()> {
        self.intervals.set_time(Enclosure {
            lower: path.time,
            upper: until,
        });

        // Infection has bands even where no rate reads it, so that its end is noticed.
        let model = self.points.model();
        for compartment in 0..model.size() {
            if self.events.is_read(compartment) || model.is_infected(compartment) {
                self.centre(compartment, path.counts[compartment]);
            }
        }

        for event in 0..self.events.all.len() {
            self.bound(event, path)?;
        }
        Ok(())
    }

    /// Centres the bands that a jump has left, and bounds the rates that read those counts.
    #[inline]
    pub fn bound_after(&mut self, jump: Jump, path: &Path<'_>) -> Result<()> {
        // Both bands come first, because one rate may read both counts.
        let has_source_left = self.recentre(jump.from, path.counts[jump.from]);
        let has_target_left = self.recentre(jump.to, path.counts[jump.to]);

        if has_source_left {
            self.bound_readers(jump.from, path)?;
        }
        if has_target_left {
            self.bound_readers(jump.to, path)?;
        }
        Ok(())
    }

    /// Centres a band if its count has left it, and tells whether it had.
    #[inline]
    fn recentre(&mut self, at: usize, count: i64) -> bool {
        let Bounds { lower, upper } = self.bands[at];
        let has_left = !(lower..=upper).contains(&count);
        if has_left {
            self.centre(at, count);
        }
        has_left
    }

    /// Puts a compartment's band around this count.
    #[inline]
    fn centre(&mut self, compartment: Compartment, count: i64) {
        let reach = if count < BANDED_FROM {
            0
        } else {
            (BAND_REACH * (count as f64).sqrt()) as i64
        };
        self.bands[compartment] = Bounds::new(count - reach, count + reach);
    }

    /// Bounds the rates that read a compartment.
    #[inline]
    fn bound_readers(&mut self, compartment: Compartment, path: &Path<'_>) -> Result<()> {
        for &reader in &self.events.readers[compartment] {
            self.bound(reader, path)?;
        }
        Ok(())
    }

    /// Bounds one event's rate. Fails if the rate is faulty, or has no upper bound.
    fn bound(&mut self, index: usize, path: &Path<'_>) -> Result<()> {
        let event = &self.events.all[index];
        if event.is_blocked(&path.counts) {
            self.bounds[index] = NEVER;
            return Ok(());
        }

        // Somewhere in the bands the rate may be negative or undefined. Narrower bands leave the
        // other events' bounds true, and let no faulty state pass unseen.
        let mut rate = self.enclose(event);
        if !is_sound(rate) {
            for &input in &event.inputs {
                let count = path.counts[input];
                self.bands[input] = Bounds::new(count, count);
            }
            rate = self.enclose(event);
        }

        // Bounds can be wider than the truth, so only the true rates can show a fault.
        if !is_sound(rate) {
            self.events
                .rates(&mut self.points, path.time, &path.counts, &mut self.scratch)?;
        }
        if !rate.upper.is_finite() {
            return Err(self.unbounded(index, path.time));
        }

        self.bounds[index] = Enclosure {
            lower: rate.lower.max(0.0),
            upper: rate.upper.max(0.0),
        };
        Ok(())
    }

    /// The range of an event's rate over the bands and the window.
    #[inline]
    fn enclose(&mut self, event: &Event) -> Enclosure {
        event.evaluate(&mut self.intervals, |at| {
            let band = self.bands[at];
            Enclosure {
                lower: band.lower as f64,
                upper: band.upper as f64,
            }
        })
    }

    /// The error for an event whose rate has no upper bound from this time on.
    fn unbounded(&self, index: usize, time: f64) -> Error {
        let model = self.points.model();
        let flow = &model.flows[index];
        let message = msg!(
            "error.unbounded_rate",
            flow = model.describe(flow),
            time = time
        );
        flow.rate.place.error(message, msg!("hint.solver"))
    }
}

/// Whether every value in the range could be an event's rate.
#[inline]
fn is_sound(rate: Enclosure) -> bool {
    rate.lower >= 0.0 && rate.upper.is_finite()
}
