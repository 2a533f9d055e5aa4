//! The times at which rates jump or bend, because a condition on the time or a series does.
//!
//! Interval arithmetic tells whether a condition can change within a span. So halving the spans in
//! which one can finds every switch, however short the time between two.

use super::Evaluator;
use crate::expr::{
    enclosure::Enclosure,
    tape::{Instruction, Operation, Stage},
};

/// The most switches that are searched for in one span.
pub const SWITCH_LIMIT: usize = 200_000;

/// A switch is found to this share of the span's largest time. Switches that are closer count as one.
const RESOLUTION: f64 = 1e-13;

/// Rates that are taken this share of the time away from a switch are surely those of that side.
pub const SWITCH_MARGIN: f64 = 20.0 * RESOLUTION;

/// The halvings that the search may use for each switch that it may find. One takes about 50.
const HALVINGS_PER_SWITCH: usize = 100;

impl Evaluator<'_> {
    /// The switches strictly between two times, in order, under the present parameters. `None` if
    /// there are more than [`SWITCH_LIMIT`].
    ///
    /// Each is exact but for [`SWITCH_MARGIN`]. Conditions on compartments are not among them.
    pub fn switches(&self, from: f64, until: f64) -> Option<Vec<f64>> {
        let resolution = RESOLUTION * from.abs().max(until.abs());

        // A series that is read at the time itself, or at a fixed lag, switches at its rows.
        let mut times = Vec::new();
        let mut searched = Vec::new();
        for instruction in &self.system.timed_switches {
            match self.rows_read_by(instruction, from, until) {
                Some(rows) => times.extend(rows),
                None => searched.push(*instruction),
            }
        }
        if !searched.is_empty() {
            times.extend(Search::new(self, searched, resolution).find(from, until)?);
        }

        let gap = 4.0 * SWITCH_MARGIN * from.abs().max(until.abs());
        times.sort_by(f64::total_cmp);
        times.retain(|time| time - from > gap && until - time > gap);
        times.dedup_by(|later, earlier| *later - *earlier <= gap);
        (times.len() <= SWITCH_LIMIT).then_some(times)
    }

    /// When an instruction passes the rows of its series, if it reads one at a fixed lag or none.
    fn rows_read_by(&self, instruction: &Instruction, from: f64, until: f64) -> Option<Vec<f64>> {
        let Operation::Read(series) = instruction.operation else {
            return None;
        };
        let tape = &self.system.tape;

        let lag = if instruction.a == self.system.time {
            0.0
        } else {
            let shift = tape
                .code(Stage::Time)
                .iter()
                .find(|own| own.out == instruction.a)?;
            let is_fixed_lag = shift.operation == Operation::Subtract
                && shift.a == self.system.time
                && tape.stage(shift.b) == Stage::Fixed;
            is_fixed_lag.then(|| self.register(shift.b))?
        };

        let curve = tape.curve(series, self.register(instruction.b));
        let rows = curve.switches(from - lag, until - lag);
        Some(rows.into_iter().map(|time| time + lag).collect())
    }
}

/// The search by halving.
struct Search<'a> {
    bounds: Evaluator<'a, Enclosure>,
    watched: Vec<Instruction>,
    /// The part of the tape that they need.
    code: Vec<Instruction>,
    resolution: f64,
}

impl<'a> Search<'a> {
    fn new(rates: &Evaluator<'a>, watched: Vec<Instruction>, resolution: f64) -> Self {
        let tape = &rates.system.tape;
        let is_needed = tape.needed_for(watched.iter().map(|own| own.out));
        let mut code = tape.code(Stage::Time).to_vec();
        code.retain(|own| is_needed[own.out.index()]);

        Self {
            bounds: rates.lift(),
            watched,
            code,
            resolution,
        }
    }

    fn find(mut self, from: f64, until: f64) -> Option<Vec<f64>> {
        let mut times = Vec::new();
        let mut spans = vec![(from, until)];

        for _ in 0..HALVINGS_PER_SWITCH * SWITCH_LIMIT {
            let Some((lower, upper)) = spans.pop() else {
                return Some(times);
            };
            if !self.may_switch(Enclosure { lower, upper }) {
                continue;
            }

            if upper - lower > self.resolution {
                let middle = (lower + upper) / 2.0;
                spans.extend([(middle, upper), (lower, middle)]);
            } else if times.len() > 2 * SWITCH_LIMIT {
                return None;
            } else {
                times.push(roundest(lower, upper));
            }
        }
        None
    }

    fn may_switch(&mut self, span: Enclosure) -> bool {
        self.bounds.put_register(self.bounds.system.time, span);
        self.bounds.run(&self.code);

        self.watched.iter().any(|instruction| {
            let Operation::Read(series) = instruction.operation else {
                let result = self.bounds.register(instruction.out);
                return result.lower < result.upper;
            };

            let time = self.bounds.register(instruction.a);
            let usual = self.bounds.register(instruction.b).upper;
            let curve = self.bounds.system.tape.curve(series, usual);
            curve.may_switch(time.lower, time.upper)
        })
    }
}

/// A whole number from one time to another, if there is one, or else the later time. Most
/// switches are at whole times, as are the rows that should show them.
fn roundest(lower: f64, upper: f64) -> f64 {
    let whole = upper.floor();
    if whole >= lower { whole } else { upper }
}
