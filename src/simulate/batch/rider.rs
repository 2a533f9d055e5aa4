//! One run in a lane: the part of its work that is not shared with its neighbours.

use super::{
    course::Course,
    lanes::Lanes,
    stops::{Stop, Stops, stops_in},
};
use crate::{
    base::diagnostic::Result,
    simulate::{run::Run, times::is_clearly_before},
};

/// A run in a lane. It leaves the lane, to be solved alone, at the first sign of trouble.
pub struct Rider<'a> {
    run: Run<'a>,
    pub lane: usize,
    /// The steps that it has taken, roughly.
    pub steps: usize,
    /// The switches that it has passed.
    pub switches: usize,
    pub has_left: bool,
    /// The rows so far, one after the other.
    rows: Vec<f64>,
    /// When the present phase ends.
    until: f64,
    /// Times to land on in this phase, the next one last.
    stops: Vec<Stop>,
}

impl<'a> Rider<'a> {
    /// Puts a run in a lane.
    pub fn board(run: Run<'a>, lane: usize, lanes: &mut Lanes<'_>) -> Self {
        lanes.start(lane, &run.start, run.end);
        Self {
            run,
            lane,
            steps: 0,
            switches: 0,
            has_left: false,
            rows: Vec::new(),
            until: 0.0,
            stops: Vec::new(),
        }
    }

    /// How many phases the run has.
    pub fn phases(&self) -> usize {
        self.run.phases.len()
    }

    /// Begins a phase: makes its moves in the lane, sets its parameters there, and finds its stops.
    pub fn begin(
        &mut self,
        phase: usize,
        shared: Option<&Stops>,
        lanes: &mut Lanes<'_>,
    ) -> Result<()> {
        let phase = &self.run.phases[phase];
        let mut state: Vec<f64> = lanes.state(self.lane).collect();
        phase.begin(&mut self.run.rates, &mut state)?;
        let rates = &self.run.rates;
        lanes.set_state(self.lane, &state);
        lanes.set_registers(self.lane, rates.registers());

        self.until = phase.until;
        self.stops = match shared {
            Some(stops) if stops.hold_for(rates) => stops.times.clone(),
            _ => stops_in(&self.run, phase)?,
        };
        lanes.enter(self.lane, &self.stops[0].piece);
        self.stops.reverse();
        Ok(())
    }

    /// Writes the rows that are due at the lane's time, and gives the next time to land on.
    pub fn land(&mut self, times: &[f64], lanes: &mut Lanes<'_>) -> f64 {
        let time = lanes.time[self.lane];
        while self.next_row(times, lanes).is_some_and(|due| due <= time) {
            self.rows.extend(lanes.state(self.lane));
        }
        while let Some(passed) = self.stops.pop_if(|stop| stop.time <= time) {
            if let Some(next) = self.stops.last().filter(|next| next.piece != passed.piece) {
                lanes.enter(self.lane, &next.piece);
                self.switches += 1;
            }
        }

        let mut target = self.until;
        if let Some(due) = self.next_row(times, lanes) {
            target = target.min(due);
        }
        if let Some(stop) = self.stops.last() {
            target = target.min(stop.time);
        }
        target
    }

    /// The run's course, unless it has left its lane.
    pub fn finish(mut self, times: &[f64], lanes: &Lanes<'_>) -> Option<Course> {
        if self.has_left {
            return None;
        }

        // Rows at the very end are still to be written.
        let last: Vec<f64> = lanes.state(self.lane).collect();
        while self.rows.len() < times.len() * last.len() {
            self.rows.extend(&last);
        }

        let people = self.run.model().infected_people();
        let infected = people.iter().map(|&at| last[at]).sum();
        let peak = lanes.peak(self.lane).unless_level(infected, self.run.end);
        Some(Course {
            rows: self.rows,
            last,
            peak,
        })
    }

    /// The time of the next row, if it belongs to this phase. A row at the phase's very end belongs
    /// to the next, whose moves it must show.
    fn next_row(&self, times: &[f64], lanes: &Lanes<'_>) -> Option<f64> {
        let written = self.rows.len() / lanes.state_size();
        let due = *times.get(written)?;
        is_clearly_before(due, self.until).then_some(due)
    }
}
