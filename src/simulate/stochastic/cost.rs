//! What a stochastic run will cost, judged from the deterministic one, and so which method to use.

use super::{
    Process, Sampler,
    leap::{EVENTS_PER_FLOW, Stride},
};
use crate::{
    base::progress::Progress,
    simulate::{Method, even_times},
};

/// Up to this many events a run, the exact method takes some milliseconds.
const EXACT_UP_TO: f64 = 2e6;
const POINTS: usize = 200;

#[derive(Clone, Copy, Debug, Default)]
pub struct Cost {
    pub events: f64,
    pub leaps: f64,
    /// A run by leaps, counted in exact events of the same cost.
    leaping_work: f64,
    /// The most events in a unit of time.
    pub highest_rate: f64,
}

impl Cost {
    pub fn of(process: &Process<'_>, progress: &Progress) -> Self {
        let (run, events) = (&process.run, &process.events);
        let times = even_times(run.end, POINTS);
        // Whole numbers can avoid a fault that the equations run into, and then the start must do as a guide.
        let course = run
            .trajectory(
                Method::Adaptive {
                    relative: 1e-4,
                    effort: 0.2,
                },
                times.clone(),
                progress,
            )
            .ok();
        let (mut cost, mut evaluator, mut rates, mut stride) = (
            Self::default(),
            run.rates.clone(),
            Vec::new(),
            Stride::default(),
        );
        let (length, worth_leaping) = (
            run.end / times.len() as f64,
            EVENTS_PER_FLOW * events.all.len() as f64,
        );
        let mut phases = run.phases.iter().peekable();
        for (row, time) in times.into_iter().enumerate() {
            let counts: Vec<i64> = course.as_ref().map_or_else(
                || process.start.clone(),
                |course| {
                    course
                        .columns
                        .iter()
                        .map(|column| column[row].round() as i64)
                        .collect()
                },
            );
            let has_settings = std::iter::from_fn(|| phases.next_if(|phase| phase.from <= time))
                .all(|phase| phase.apply_settings(&mut evaluator).is_ok());
            if !has_settings
                || events
                    .rates(&mut evaluator, time, &counts, &mut rates)
                    .is_err()
            {
                continue;
            }
            stride.measure(events, &counts, &rates);
            let total = stride.critical_rate + stride.leaping_rate;
            let work = length * total.min(worth_leaping / stride.usual());
            cost.events += length * total;
            cost.leaping_work += work;
            cost.leaps += work / worth_leaping / 4.0;
            cost.highest_rate = cost.highest_rate.max(total);
        }
        cost
    }

    /// The choice does not depend on the number of runs, so that one run can be repeated alone.
    pub fn choice(&self) -> Sampler {
        if self.events <= EXACT_UP_TO || self.leaping_work > self.events / 2.0 {
            Sampler::Exact
        } else {
            Sampler::Leap
        }
    }

    /// The work of one run, in exact events.
    pub fn work(&self, sampler: Sampler) -> f64 {
        if sampler == Sampler::Leap {
            self.leaping_work
        } else {
            self.events
        }
    }
}
