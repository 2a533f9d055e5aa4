//! Gillespie's exact process, sampled by rejection (Thanh, Priami and Zunino, 2014).
//!
//! Each count has a band around it, and each rate has bounds that hold while counts stay in their
//! bands and time in its window. Events are proposed at the upper bounds:
//!
//! ```text
//! time to the next proposal ~ Exponential(Σ upperⱼ)
//! P(event j is proposed)    = upperⱼ / Σ upperⱼ
//! P(it is kept)             = rateⱼ / upperⱼ
//! ```
//!
//! So a rate is computed only when a proposal falls between its bounds, and bounded again only when
//! a count that it reads leaves its band. Rates that change with time need nothing more.

mod line;
mod rates;

use line::{Line, Proposal, Slot};
use rand::RngExt;
use rand_distr::Exp1;
use rates::Rates;

use super::{events::Jump, path::Path, process::Process};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::msg,
    },
    model::Evaluator,
    simulate::run::Run,
};

/// A run that is expected to have more events than this is refused: about a minute's work.
pub const EVENT_LIMIT: f64 = 1e10;

/// A run that has begun may go past the limit, since its cost was an estimate. It ends here.
const GIVE_UP_AFTER: f64 = 2.0 * EVENT_LIMIT;

/// Proposals between looks at that limit, and at whether the work has been cancelled.
const EVENTS_BETWEEN_CHECKS: u64 = 1 << 16;

/// The error for a run that has too many events.
pub fn too_many_events(run: &Run<'_>) -> Error {
    let message = msg!("error.too_many_events", limit = EVENT_LIMIT);
    run.scenario.refusal(message, msg!("hint.use_leap"))
}

/// The exact sampler for one phase.
pub struct Exact<'a> {
    run: &'a Run<'a>,
    rates: Rates<'a>,
    line: Line,
}

impl<'a> Exact<'a> {
    /// A sampler under the parameter values in `rates`.
    pub fn new(process: &'a Process<'a>, rates: &Evaluator<'a>) -> Self {
        Self {
            run: &process.run,
            rates: Rates::new(process, rates),
            line: Line::new(&process.events.all),
        }
    }

    /// Moves the path on to `until`, which lies within the window that it is in.
    pub fn advance(&mut self, path: &mut Path<'_>, until: f64) -> Result<()> {
        if path.is_over() {
            return Ok(());
        }

        self.rates.bound_all(path, until)?;
        self.make_events(path, until)?;
        path.wait_until(until);
        Ok(())
    }

    /// Proposes events until the time is up or none can happen. This is the hot loop.
    fn make_events(&mut self, path: &mut Path<'_>, until: f64) -> Result<()> {
        let mut total = self.line.lay_out(self.rates.bounds());

        // Local copies can stay in the processor's registers, which the path's own fields cannot.
        let mut time = path.time;
        let mut random = path.random.clone();
        let mut stop = until.min(path.next_row());

        'window: while total > 0.0 {
            let mut mean_wait = 1.0 / total;
            let mut next = self.line.propose(total, &mut random);

            for _ in 0..EVENTS_BETWEEN_CHECKS {
                // Wait for the proposal, and write any rows on the way.
                time += mean_wait * random.sample::<f64, _>(Exp1);
                if time >= stop {
                    if time >= until {
                        break 'window;
                    }
                    path.wait_until(time);
                    stop = until.min(path.next_row());
                }

                // The search for the proposal after this one overlaps this one's jump.
                let proposal = next;
                next = self.line.propose(total, &mut random);
                let Some(jump) = self.judge(proposal, time, path) else {
                    continue;
                };
                path.jump(jump, 1);

                // Outside a band the slots change, and the next proposal must be made again.
                if self.rates.has_left_band(jump, &path.counts) {
                    path.time = time;
                    total = self.follow(jump, path)?;
                    if total == 0.0 || path.is_over() {
                        break 'window;
                    }
                    mean_wait = 1.0 / total;
                    next = self.line.propose(total, &mut random);
                }
            }
            self.count_work(path)?;
        }

        path.random = random;
        Ok(())
    }

    /// The jump of a proposed event, if the proposal falls within the event's true rate.
    #[inline(always)]
    fn judge(&mut self, proposal: Proposal, time: f64, path: &Path<'_>) -> Option<Jump> {
        let Proposal { point, event } = proposal;
        let &Slot { begin, sure, jump } = self.line.slot(event)?;

        if point >= sure && point >= begin + self.rates.true_rate(event, time, &path.counts) {
            return None;
        }
        Some(jump)
    }

    /// Catches up with a jump that has left a band, and gives the line's new length. It is not
    /// inlined, to keep the hot loop small.
    #[inline(never)]
    fn follow(&mut self, jump: Jump, path: &mut Path<'_>) -> Result<f64> {
        self.rates.bound_after(jump, path)?;
        path.note_infection();
        Ok(self.line.lay_out(self.rates.bounds()))
    }

    /// Counts a round of proposals. Fails if the run is cancelled, or has gone on too long.
    fn count_work(&self, path: &mut Path<'_>) -> Result<()> {
        path.progress.check()?;
        path.work += EVENTS_BETWEEN_CHECKS;
        if path.work as f64 > GIVE_UP_AFTER {
            return Err(too_many_events(self.run));
        }
        Ok(())
    }
}
