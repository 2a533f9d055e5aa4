//! The runs that share one set of lanes, taken through their phases together.
//!
//! Within a phase, each lane steps at its own pace towards its own *target*: the next time at which
//! its run has a row, a switch or a landmark. A lane that has reached the phase's end waits for the others.

use super::{course::Course, lanes::Lanes, rider::Rider, stops::Stops};
use crate::{base::progress::Progress, simulate::run::Run};

/// A lane that will need more steps than this is stiff, and is cheaper by the implicit method.
const STEP_LIMIT: f64 = 20_000.0;

/// Landing on a row or a switch cuts steps short, so each allows this many more. A rule of thumb.
const STEPS_PER_ROW: f64 = 4.0;

/// The share of its steps that a lane may use ahead of its share of the time.
const HEAD_START: f64 = 0.05;

/// Steps between looks at each lane's pace, and at whether the work has been cancelled.
const STEPS_BETWEEN_CHECKS: usize = 128;

/// Runs that are solved side by side.
pub struct Group<'a> {
    lanes: Lanes<'a>,
    /// The run in each lane. `None` where it could not even be set up.
    riders: Vec<Option<Rider<'a>>>,
    /// The times of the rows.
    times: &'a [f64],
    /// The time at which every run ends.
    end: f64,
}

impl<'a> Group<'a> {
    /// Puts each run in a lane, in order.
    pub fn new(
        mut lanes: Lanes<'a>,
        runs: impl Iterator<Item = Option<Run<'a>>>,
        times: &'a [f64],
        end: f64,
    ) -> Self {
        let riders = runs
            .enumerate()
            .map(|(lane, run)| Some(Rider::board(run?, lane, &mut lanes)))
            .collect();
        Self {
            lanes,
            riders,
            times,
            end,
        }
    }

    /// The course of each run that stays in its lane to the end.
    pub fn solve(mut self, shared: Option<&[Stops]>, progress: &Progress) -> Vec<Option<Course>> {
        // A strategy's times do not depend on parameter values, so all runs have the same phases.
        let first = self.riders.iter().flatten().next();
        let phases = first.map_or(0, Rider::phases);

        for phase in 0..phases {
            let stops = shared.map(|stops| &stops[phase]);
            for rider in riding(&mut self.riders) {
                rider.has_left = rider.begin(phase, stops, &mut self.lanes).is_err();
            }
            self.lanes.restart();
            self.ride(progress);
        }

        let riders = self.riders.into_iter();
        riders
            .map(|rider| rider?.finish(self.times, &self.lanes))
            .collect()
    }

    /// Steps until every lane has reached the phase's end or has left.
    fn ride(&mut self, progress: &Progress) {
        for round in 1_usize.. {
            // Most rounds need no attention to single lanes, which is slow beside a step.
            if round.is_multiple_of(STEPS_BETWEEN_CHECKS) || self.lanes.is_any_at_rest() {
                let moving = self.attend(round, progress);
                if moving == 0 {
                    return;
                }
            }
            self.lanes.advance();
        }
    }

    /// Gives a new target to each lane that has reached its own, and stops those in trouble. Tells
    /// how many are still moving.
    fn attend(&mut self, round: usize, progress: &Progress) -> usize {
        let is_check_due = round.is_multiple_of(STEPS_BETWEEN_CHECKS);
        let lanes = &mut self.lanes;
        let mut moving = 0;

        for rider in riding(&mut self.riders) {
            let lane = rider.lane;
            let time = lanes.time[lane];
            if time >= lanes.target[lane] {
                lanes.target[lane] = rider.land(self.times, lanes);
            }

            // A lane that falls behind the pace that would take it to the end is given up.
            let is_under_way = time < lanes.target[lane];
            if is_check_due && is_under_way {
                rider.steps += STEPS_BETWEEN_CHECKS;
                let landings = self.times.len() + rider.switches;
                let allowed = STEP_LIMIT + STEPS_PER_ROW * landings as f64;
                let is_too_slow = rider.steps as f64 > allowed * (HEAD_START + time / self.end);
                rider.has_left = is_too_slow || progress.check().is_err();
            }
            rider.has_left |= lanes.faulty.has(lane);

            if rider.has_left {
                lanes.target[lane] = time;
            } else if is_under_way {
                moving += 1;
            }
        }

        lanes.restart_after_switches();
        moving
    }
}

/// The runs that are still in their lanes.
fn riding<'r, 'a>(riders: &'r mut [Option<Rider<'a>>]) -> impl Iterator<Item = &'r mut Rider<'a>> {
    riders.iter_mut().flatten().filter(|rider| !rider.has_left)
}
