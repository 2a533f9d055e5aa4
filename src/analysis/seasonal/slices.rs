//! The slices into which a period is cut. Every switch of a condition or a series is an edge, so
//! no slice strides over one.

use std::ops::Range;

use crate::model::{Cycle, Evaluator};

/// The slices of the shortest wave at first.
const FIRST_SLICES: f64 = 32.0;

/// A length that passes a whole number of slices by less than this share of one gets no further one.
const ROUNDING: f64 = 1e-3;

/// A period in slices.
#[derive(Clone, Debug)]
pub struct Slices {
    /// From time 0 to the period's end.
    edges: Vec<f64>,
    /// The slices from each switch to the next. Without switches there are none.
    pieces: Vec<Range<usize>>,
}

impl Slices {
    /// The coarsest slices that are tried. `None` if the switches are too many to find.
    pub fn first(rates: &Evaluator<'_>, cycle: Cycle) -> Option<Self> {
        let switches = rates.switches(0.0, cycle.period)?;
        let longest = cycle.shortest / FIRST_SLICES;

        let mut edges = vec![0.0];
        let mut pieces = Vec::new();
        for until in switches.into_iter().chain([cycle.period]) {
            let first = edges.len() - 1;
            let from = edges[first];
            let count = ((until - from) / longest - ROUNDING).ceil().max(1.0) as usize;

            let edge = |at: usize| from + (until - from) * at as f64 / count as f64;
            edges.extend((1..count).map(edge).chain([until]));
            pieces.push(first..first + count);
        }

        if rates.system.timed_switches.is_empty() {
            pieces.clear();
        }
        Some(Self { edges, pieces })
    }

    /// The same with each slice cut in two.
    pub fn halved(&self) -> Self {
        let halves = self
            .all()
            .flat_map(|slice| [self.start(slice), self.middle(slice)]);
        let doubled = |piece: &Range<usize>| 2 * piece.start..2 * piece.end;

        Self {
            edges: halves.chain([self.period()]).collect(),
            pieces: self.pieces.iter().map(doubled).collect(),
        }
    }

    pub fn count(&self) -> usize {
        self.edges.len() - 1
    }

    /// The slices by their numbers.
    pub fn all(&self) -> Range<usize> {
        0..self.count()
    }

    pub fn period(&self) -> f64 {
        self.edges[self.count()]
    }

    pub fn start(&self, slice: usize) -> f64 {
        self.edges[slice]
    }

    pub fn middle(&self, slice: usize) -> f64 {
        (self.edges[slice] + self.edges[slice + 1]) / 2.0
    }

    pub fn length(&self, slice: usize) -> f64 {
        self.edges[slice + 1] - self.edges[slice]
    }

    /// Whether the rates may jump from one slice to the next.
    pub fn has_switches(&self) -> bool {
        !self.pieces.is_empty()
    }

    /// The slices whose middles lie on either side of any time, and the later one's part in a value
    /// between them.
    pub fn around(&self, time: f64) -> (usize, usize, f64) {
        let (count, period) = (self.count(), self.period());
        let time = time.rem_euclid(period);
        let own = self.edges[1..count].partition_point(|edge| *edge <= time);

        let earlier = if time < self.middle(own) {
            (own + count - 1) % count
        } else {
            own
        };
        let later = (earlier + 1) % count;
        let gap = (self.length(earlier) + self.length(later)) / 2.0;
        (
            earlier,
            later,
            (time - self.middle(earlier)).rem_euclid(period) / gap,
        )
    }

    /// About so many slices from all over the period, in order. Those beside each switch are added,
    /// or one between each two if they are many, so that a short pulse shows.
    pub fn sample(&self, wanted: usize) -> Vec<usize> {
        let stride = self.count().div_ceil(wanted);
        let mut sample: Vec<usize> = self.all().step_by(stride).collect();

        for piece in &self.pieces {
            if 2 * self.pieces.len() <= wanted {
                sample.extend([piece.start, piece.end - 1]);
            } else if self.pieces.len() <= 8 * wanted
                && piece.start.next_multiple_of(stride) >= piece.end
            {
                sample.push(piece.start);
            }
        }

        sample.sort_unstable();
        sample.dedup();
        sample
    }
}
