//! The line on which proposals fall.
//!
//! Each event has a *slot* that is as long as its rate's upper bound, and the slots lie end to end.
//! One uniform point on the line picks an event, and also decides whether it is kept:
//!
//! ```text
//! begin            sure         begin + rate        end
//!   |---- kept ------|---- kept ----|--- rejected ---|
//!                     here the rate must be computed
//! ```

use rand::RngExt;

use crate::{
    expr::enclosure::Enclosure,
    simulate::stochastic::{
        events::{Event, Jump},
        path::Stream,
    },
};

/// Within this many slots, comparing with all at once is faster than halving, where each step waits
/// for the last.
const GROUP: usize = 16;

/// An event's stretch of the line.
#[derive(Clone, Copy)]
pub struct Slot {
    pub begin: f64,
    /// Below this point a proposal is kept without computing the rate.
    pub sure: f64,
    /// What the event does.
    pub jump: Jump,
}

/// A random point on the line.
#[derive(Clone, Copy)]
pub struct Proposal {
    pub point: f64,
    /// The event in whose slot it lies. Rounding may put it just past the last.
    pub event: usize,
}

/// The slots of all events.
pub struct Line {
    slots: Vec<Slot>,
    /// Where each slot ends, apart from the slots so that the search reads little memory. The last
    /// group is filled up with at least one infinity, which ends every search.
    ends: Vec<[f64; GROUP]>,
}

impl Line {
    /// A line for these events, still to be laid out.
    pub fn new(events: &[Event]) -> Self {
        let slots = events
            .iter()
            .map(|event| Slot {
                begin: 0.0,
                sure: 0.0,
                jump: event.jump,
            })
            .collect();
        let groups = events.len() / GROUP + 1;

        Self {
            slots,
            ends: vec![[f64::INFINITY; GROUP]; groups],
        }
    }

    /// Lays the slots end to end for these bounds on the rates, and gives their total length.
    #[inline]
    pub fn lay_out(&mut self, bounds: &[Enclosure]) -> f64 {
        let ends = self.ends.as_flattened_mut();
        let mut total = 0.0;

        for ((slot, end), rate) in self.slots.iter_mut().zip(ends).zip(bounds) {
            slot.begin = total;
            slot.sure = total + rate.lower;
            total += rate.upper;
            *end = total;
        }
        total
    }

    /// Draws a point on a line of this `total` length, and finds its slot.
    #[inline(always)]
    pub fn propose(&self, total: f64, random: &mut Stream) -> Proposal {
        let point = total * random.random::<f64>();

        // Find the group by halving, and then count the slots in it that end before the point.
        let group = if self.ends.len() == 1 {
            0
        } else {
            self.ends.partition_point(|ends| ends[GROUP - 1] <= point)
        };
        let ends = self.ends[group].iter();
        let passed: usize = ends.map(|&end| usize::from(end <= point)).sum();

        Proposal {
            point,
            event: GROUP * group + passed,
        }
    }

    /// An event's slot.
    #[inline(always)]
    pub fn slot(&self, event: usize) -> Option<&Slot> {
        self.slots.get(event)
    }
}
