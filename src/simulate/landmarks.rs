//! Times at which a solver must stop, so that it cannot step over a short pulse written with `t`.
//!
//! A pulse, however narrow, is built from slower parts such as `t - 50` or a sine. It happens where
//! one of those parts crosses zero or turns, and such a time is a *landmark*. A grid finds the
//! changes of sign in each part and in its slope, and bisection narrows them down.

use crate::{
    expr::{
        scalar::Dual,
        tape::{Register, Stage},
    },
    model::Evaluator,
};

/// Intervals of the grid. They need only resolve the slow parts of a pulse.
const GRID: usize = 1024;

/// The most landmarks in a phase, so that the search ends even for a rate that turns all the time.
const LIMIT: usize = 4 * GRID;

/// How closely a landmark is located, as a share of the time at the phase's end.
const RESOLUTION: f64 = 1e-11;

/// Stops that are closer together than this many resolutions count as one.
const SEPARATION: f64 = 4.0;

/// Where any part of a rate that depends on time alone crosses zero or turns, in order, and then
/// `until`.
pub fn landmarks(rates: &Evaluator<'_>, from: f64, until: f64) -> Vec<f64> {
    let mut times = landmarks_of_share(rates, from, until, 1.0);
    times.push(until);
    times
}

/// The landmarks alone, in a span that is a share of a phase and so gets that share of the grid.
pub fn landmarks_of_share(rates: &Evaluator<'_>, from: f64, until: f64, share: f64) -> Vec<f64> {
    if rates.system.tape.code(Stage::Time).is_empty() {
        return Vec::new();
    }

    let resolution = RESOLUTION * until.abs();
    let intervals = (share * GRID as f64).ceil() as usize;
    let mut times = Search::new(rates, resolution).changes(from, until, intervals);

    let gap = SEPARATION * resolution;
    times.retain(|time| time - from > gap && until - time > gap);
    times.dedup_by(|later, earlier| *later - *earlier < gap);
    times
}

/// The signs of one part of a rate at one time.
#[derive(Clone, Copy, PartialEq, Eq)]
struct Signs {
    is_positive: bool,
    is_rising: bool,
}

/// The search for changes of sign.
struct Search<'a> {
    /// Gives each value with its slope in time.
    rates: Evaluator<'a, Dual<1>>,
    /// The parts of the rates that depend on time alone.
    parts: Vec<Register>,
    /// The signs of all parts since the last change.
    signs: Vec<Signs>,
    /// The length of time at which bisection ends.
    resolution: f64,
}

impl<'a> Search<'a> {
    fn new(rates: &Evaluator<'a>, resolution: f64) -> Self {
        let is_used = rates.system.registers_in_use();
        let code = rates.system.tape.code(Stage::Time);
        let parts = code
            .iter()
            .map(|instruction| instruction.out)
            .filter(|register| is_used[register.index()])
            .collect();

        Self {
            rates: rates.lift(),
            parts,
            signs: Vec::new(),
            resolution,
        }
    }

    /// The time just after each change of sign, in order.
    fn changes(mut self, from: f64, until: f64, intervals: usize) -> Vec<f64> {
        let mut changes = Vec::new();
        let mut early = from;
        self.note_signs(from);

        for point in 1..=intervals {
            let late = from + (until - from) * point as f64 / intervals as f64;

            // One interval of the grid may hold several changes.
            while self.has_changed(late) && changes.len() < LIMIT {
                early = self.bisect(early, late);
                changes.push(early);
                self.note_signs(early);
            }
            early = late;
        }
        changes
    }

    /// Narrows down a change that lies between two times, and gives the time just after it.
    fn bisect(&mut self, mut early: f64, mut late: f64) -> f64 {
        while late - early > self.resolution {
            let middle = (early + late) / 2.0;
            if self.has_changed(middle) {
                late = middle;
            } else {
                early = middle;
            }
        }
        late
    }

    /// Makes the signs at this time the ones to compare with.
    fn note_signs(&mut self, time: f64) {
        self.set_time(time);
        self.signs = self.current_signs().collect();
    }

    /// Whether any sign at this time differs from those noted.
    fn has_changed(&mut self, time: f64) -> bool {
        self.set_time(time);
        self.current_signs().ne(self.signs.iter().copied())
    }

    /// Computes all parts, and their slopes, at a time.
    fn set_time(&mut self, time: f64) {
        self.rates.set_time(Dual {
            value: time,
            slopes: [1.0],
        });
    }

    /// The signs of each part at the time that was set last.
    fn current_signs(&self) -> impl Iterator<Item = Signs> {
        self.parts.iter().map(|&register| {
            let part = self.rates.register(register);
            Signs {
                is_positive: part.value > 0.0,
                is_rising: part.slopes[0] > 0.0,
            }
        })
    }
}
