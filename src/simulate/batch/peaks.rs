//! The peak of infected people in each lane.

use super::{
    pack::{LANES, Mask, Pack, any_lane},
    span::Span,
    stages::Stages,
    tableau::{FIRST, LAST},
};
use crate::{
    model::Compartment,
    simulate::{cubic::Cubic, outcome::Peak},
};

/// The most people infected so far in each lane, and when.
pub struct Peaks {
    /// The compartments of infected people.
    people: Vec<Compartment>,
    value: Pack,
    time: Pack,
}

impl Peaks {
    /// Peaks of the sum of these compartments, all at zero so far.
    pub fn new(people: Vec<Compartment>) -> Self {
        Self {
            people,
            value: Pack::ZERO,
            time: Pack::ZERO,
        }
    }

    /// One lane's peak.
    pub fn of(&self, lane: usize) -> Peak {
        Peak {
            value: self.value[lane],
            time: self.time[lane],
        }
    }

    /// Takes in a state that no step has led to, such as the one after a pulse.
    pub fn restart(&mut self, state: &[Pack], time: &Pack) {
        let infected = Pack::total(&self.people, |at| &state[at]);
        for lane in 0..LANES {
            self.offer(lane, infected[lane], time[lane]);
        }
    }

    /// Takes in the step that `stages` have attempted, in the lanes that keep it.
    #[inline(always)]
    pub fn follow(&mut self, stages: &Stages<'_>, span: &Span, kept: &Mask) {
        let first_slope = Pack::total(&self.people, |at| &stages.slopes[at][FIRST]);
        let last_slope = Pack::total(&self.people, |at| &stages.slopes[at][LAST]);
        let infected = Pack::total(&self.people, |at| &stages.trial[at]);

        // A curve that turns within the step has a summit there, which is read off Hermite's cubic.
        // That is rare, so it is done lane by lane.
        let turned =
            Mask::of(|lane| kept.has(lane) & (first_slope[lane] > 0.0) & (last_slope[lane] <= 0.0));
        if any_lane(|lane| turned.has(lane)) {
            for lane in (0..LANES).filter(|&lane| turned.has(lane)) {
                let length = span.length[lane];
                let curve = Cubic {
                    start: self.people.iter().map(|&at| stages.state[at][lane]).sum(),
                    end: infected[lane],
                    start_slope: first_slope[lane] * length,
                    end_slope: last_slope[lane] * length,
                };

                let share = curve.summit();
                self.offer(lane, curve.at(share), span.from[lane] + share * length);
            }
        }

        // The step's end may be higher still.
        let higher = Mask::of(|lane| kept.has(lane) & (infected[lane] > self.value[lane]));
        let end = Pack::each(|lane| span.from[lane] + span.length[lane]);
        self.value = higher.choose(&infected, &self.value);
        self.time = higher.choose(&end, &self.time);
    }

    /// Keeps a point of one lane's curve if it is higher than the peak so far.
    #[inline(always)]
    fn offer(&mut self, lane: usize, value: f64, time: f64) {
        if value > self.value[lane] {
            self.value[lane] = value;
            self.time[lane] = time;
        }
    }
}
