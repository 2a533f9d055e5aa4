//! How far the process may leap from a state, after Cao, Gillespie and Petzold (2006).
//!
//! An event that touches a small count is *critical*, and happens one at a time. The others leap.
//! Their rates must change little within a leap, so no count that a rate reads may change much.
//! For a count `x` with these rates of inflow and outflow, the leap's length is at most each of
//!
//! ```text
//! DRIFT·x / |inflow − outflow|      (SPREAD·x)² / (inflow + outflow)      DRAIN·x / outflow
//! ```

use super::events::{EXTRA_COUNTS, Events};

/// Events that touch a count below this happen one at a time.
const CRITICAL_BELOW: i64 = 20;

/// The share of a count by which one leap may move its mean.
const DRIFT: f64 = 0.05;

/// The share of a count that the standard deviation of one leap may reach.
const SPREAD: f64 = 0.15;

/// The share of a count that one leap may take out of it, whatever comes in meanwhile.
const DRAIN: f64 = 0.5;

/// A leap costs about as much as this many exact events for each flow.
const EVENTS_PER_FLOW: f64 = 8.0;

/// Where a leap does not pay, exact events worth this many leaps are made before looking again.
pub const EXACT_STRETCH: f64 = 4.0;

/// What one leap costs, in exact events. A leap over fewer events than this does not pay.
pub fn leap_cost(events: &Events) -> f64 {
    EVENTS_PER_FLOW * events.all.len() as f64
}

/// The leap that a state allows. One value is measured again and again, to keep its memory.
#[derive(Default)]
pub struct Stride {
    /// The longest leap. It is infinite if no count limits it.
    pub length: f64,
    /// The sum of the critical events' rates.
    pub critical_rate: f64,
    /// The sum of the other events' rates.
    pub leaping_rate: f64,
    /// For each event, whether it is critical.
    pub is_critical: Vec<bool>,
    /// For each count, what the leaping events do to it.
    traffic: Vec<Traffic>,
}

/// The rates at which individuals enter and leave a count.
#[derive(Clone, Copy, Default)]
struct Traffic {
    inflow: f64,
    outflow: f64,
}

impl Stride {
    /// Measures the stride at these counts, where the events have these rates.
    pub fn measure(&mut self, events: &Events, counts: &[i64], rates: &[f64]) {
        self.divide_events(events, counts, rates);

        self.length = f64::INFINITY;
        for (at, &Traffic { inflow, outflow }) in self.traffic.iter().enumerate() {
            if !events.is_read(at) || counts[at] < CRITICAL_BELOW {
                continue;
            }

            let count = counts[at] as f64;
            let by_drift = DRIFT * count / (inflow - outflow).abs();
            let by_spread = (SPREAD * count).powi(2) / (inflow + outflow);
            let by_drain = DRAIN * count / outflow;
            self.length = self.length.min(by_drift).min(by_spread).min(by_drain);
        }
    }

    /// The leap's length as critical events will cut it, on average.
    #[inline]
    pub fn usual_length(&self) -> f64 {
        self.length.min(1.0 / self.critical_rate)
    }

    /// The sum of all events' rates.
    #[inline]
    pub fn total_rate(&self) -> f64 {
        self.critical_rate + self.leaping_rate
    }

    /// Tells the critical events from those that leap, and adds up the rates of each kind.
    fn divide_events(&mut self, events: &Events, counts: &[i64], rates: &[f64]) {
        self.critical_rate = 0.0;
        self.leaping_rate = 0.0;
        self.is_critical.clear();
        self.traffic.clear();
        self.traffic
            .resize(events.readers.len() + EXTRA_COUNTS, Traffic::default());

        // A count that no rate reads may be as small as it likes.
        let is_small = |at: usize| events.is_read(at) && counts[at] < CRITICAL_BELOW;

        for (event, rate) in events.all.iter().zip(rates) {
            let is_critical = is_small(event.jump.from) || is_small(event.jump.to);
            self.is_critical.push(is_critical);

            if is_critical {
                self.critical_rate += rate;
            } else {
                self.leaping_rate += rate;
                self.traffic[event.jump.to].inflow += rate;
                self.traffic[event.jump.from].outflow += rate;
            }
        }
    }
}
