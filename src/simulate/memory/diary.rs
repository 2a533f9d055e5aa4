//! When the state, a parameter or a rate jumped, and so when delays bring those jumps back.
//!
//! A jump at time `s` returns as an *echo* when `t − lag` passes `s`. A solver stops there as it
//! does at the jump itself. Echoes of echoes are smoother, and are left to its control of the error.

use crate::{
    expr::tape::Stage,
    model::{Adjustment, Evaluator, Lag, Setting},
    simulate::{phase::Phase, piece::margin_in, run::Run},
};

/// With more lags than this, only the strategy's jumps are echoed. A daily series would otherwise
/// stop the solver once a day for each lag.
const FEW_LAGS: usize = 4;

/// The echoes of a lag that varies are sought on a grid with this many intervals in a run.
const GRID: f64 = 1024.0;

/// They are then narrowed down to this share of a switch's margin.
const RESOLUTION: f64 = 0.05;

/// The jumps of a run so far.
pub struct Diary<'a> {
    run: &'a Run<'a>,
    /// Their times, in order.
    jumps: Vec<f64>,
    /// For each lag that reads a parameter, how many phases had begun that long ago.
    phases_begun: Vec<usize>,
}

impl<'a> Diary<'a> {
    pub fn new(run: &'a Run<'a>) -> Self {
        Self {
            run,
            jumps: Vec::new(),
            phases_begun: Vec::new(),
        }
    }

    /// Notes the start of a phase.
    pub fn note_phase(&mut self, phase: &Phase) {
        self.jumps.push(phase.from);
    }

    /// Notes a switch of a condition or a series.
    pub fn note_switch(&mut self, time: f64, rates: &Evaluator<'_>) {
        if rates.system.lags.len() <= FEW_LAGS {
            self.jumps.push(time);
        }
    }

    /// Gives `rates` the settings that parameters had one lag before `time`. Tells whether those
    /// may differ from the last that it gave.
    pub fn recall_settings(&mut self, rates: &mut Evaluator<'_>, time: f64) -> bool {
        let phases = &self.run.phases;
        let system = rates.system;
        rates.set_time(time);

        let mut phases_begun = Vec::new();
        let reads_parameter = |lag: &&Lag| lag.parameters().next().is_some();
        for lag in system.lags.iter().filter(reads_parameter) {
            let then = time - rates.register(lag.length);
            let begun = phases.partition_point(|phase| phase.from <= then);
            rates.apply_past(lag, |parameter| self.setting(parameter, &phases[..begun]));
            phases_begun.push(begun);
        }

        let has_changed = phases_begun != self.phases_begun;
        self.phases_begun = phases_begun;
        has_changed
    }

    /// The first echo after `from` and up to `until`, within a phase.
    pub fn first_echo(
        &self,
        rates: &mut Evaluator<'_>,
        phase: &Phase,
        from: f64,
        until: f64,
    ) -> Option<f64> {
        let system = rates.system;
        let is_fixed = |lag: &&Lag| system.tape.stage(lag.length) == Stage::Fixed;
        let (fixed, varying): (Vec<&Lag>, Vec<&Lag>) = system.lags.iter().partition(is_fixed);

        let echo_of = |lag: &Lag| {
            let length = rates.register(lag.length);
            let next = self.jumps.get(self.jumps_before(from - length))?;
            Some(next + length).filter(|&time| time <= until)
        };
        let first = fixed.into_iter().filter_map(echo_of).reduce(f64::min);
        if varying.is_empty() {
            return first;
        }

        let resolution = RESOLUTION * margin_in(phase);
        let span = (from, first.unwrap_or(until));
        self.search(rates, &varying, span, resolution).or(first)
    }

    /// The first time in a span at which one of these lags reaches back past another jump.
    fn search(
        &self,
        rates: &mut Evaluator<'_>,
        lags: &[&Lag],
        (from, until): (f64, f64),
        resolution: f64,
    ) -> Option<f64> {
        let mut jumps_passed = |time: f64| -> Vec<usize> {
            rates.set_time(time);
            let passed = |lag: &&Lag| self.jumps_before(time - rates.register(lag.length));
            lags.iter().map(passed).collect()
        };
        let at_first = jumps_passed(from);

        let mut early = from;
        let mut late = from;
        while jumps_passed(late) == at_first {
            if late >= until {
                return None;
            }
            early = late;
            late = until.min(late + self.run.end / GRID);
        }

        while late - early > resolution {
            let middle = (early + late) / 2.0;
            if jumps_passed(middle) == at_first {
                early = middle;
            } else {
                late = middle;
            }
        }
        Some(late)
    }

    fn jumps_before(&self, time: f64) -> usize {
        self.jumps.partition_point(|&jump| jump <= time)
    }

    /// A parameter's setting once these phases have begun. Before the first it is the run's own.
    fn setting(&self, parameter: usize, begun: &[Phase]) -> Setting {
        let is_its_own = |own: &&Adjustment| own.parameter == parameter;
        let mut latest_first = begun.iter().rev().flat_map(|phase| &phase.adjustments);
        match latest_first.find(is_its_own) {
            Some(adjustment) => adjustment.setting,
            None => self.run.rates.setting(parameter),
        }
    }
}
