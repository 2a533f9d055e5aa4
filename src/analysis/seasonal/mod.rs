//! R0 where rates repeat (Bacaër and Guernaoui, 2006; Wang and Zhao, 2008).
//!
//! 1. `orbit` finds the course that the model repeats without infection.
//! 2. `floquet` takes F and V along it, and finds the number by which F must be divided for
//!    infection to come back to the same level after one period.
//! 3. `season` adds what a reader is shown beside R0.
//!
//! The period is cut into slices, on each of which the rates are held still. That is exact in the
//! fast rates, however fast, and its error in the slow ones falls as the square of a slice.

mod exponential;
mod floquet;
mod orbit;
mod season;
#[cfg(test)]
mod tests;

pub use exponential::Exponential;
pub use floquet::Linearised;
pub use orbit::Orbit;
pub use season::Season;

use super::{disease_free::people_remain, space::Space};
use crate::{
    base::text::{Message, msg},
    model::{Cycle, Evaluator},
    scenario::Scenario,
};
use orbit::Failure;

/// The slices of the shortest wave at first. They are doubled until R0 settles.
const FIRST_SLICES: f64 = 32.0;

/// The most times that they are doubled.
const MOST_DOUBLINGS: usize = 7;

/// The most slices of one period.
const MOST_SLICES: usize = 200_000;

/// R0 has settled once a doubling changes it by less than this share. Its error is then a third of
/// that at most, and far less after extrapolation.
const SETTLED: f64 = 1e-3;

/// An R0 below this is settled as if it were this large.
const NEGLIGIBLE_R0: f64 = 1e-3;

/// The periodic R0, and the orbit that it belongs to.
pub struct Periodic {
    pub r0: f64,
    pub orbit: Orbit,
}

impl Periodic {
    /// Fails with the reason why there is no periodic R0.
    pub fn new(
        scenario: &Scenario,
        rates: &Evaluator<'_>,
        space: &Space,
        start: &[f64],
        cycle: Cycle,
    ) -> Result<Self, Message> {
        let own = Self::along(rates, rates, space, start, cycle, false);
        let has_people = |found: &Self| people_remain(rates.model(), start, &found.orbit.start);
        if own.as_ref().is_ok_and(has_people) {
            return own;
        }

        match scenario.held_system() {
            Some(held) => Self::along(rates, &rates.moved_to(held), space, start, cycle, true),
            None => own,
        }
    }

    /// R0 under `rates`, along the orbit of `populations`.
    fn along(
        rates: &Evaluator<'_>,
        populations: &Evaluator<'_>,
        space: &Space,
        start: &[f64],
        cycle: Cycle,
        is_held: bool,
    ) -> Result<Self, Message> {
        let first = (FIRST_SLICES * cycle.period / cycle.shortest).round() as usize;
        let counts = (0..=MOST_DOUBLINGS).map(|doublings| first << doublings);

        let mut from = start.to_vec();
        let mut coarser: Option<f64> = None;
        for slices in counts.take_while(|slices| *slices <= MOST_SLICES) {
            let mut orbit = match Orbit::find(populations, space, &from, cycle.period, slices) {
                Ok(orbit) => orbit,
                Err(Failure::TooCoarse) => continue,
                Err(Failure::Unsettled) => return Err(msg!("r0.no_disease_free")),
            };
            orbit.is_held = is_held;
            from.clone_from(&orbit.start);

            let finer = Linearised::new(rates, space, &orbit)?.r0(coarser);
            if let (Some(coarser), Some(finer)) = (coarser, finer)
                && (finer - coarser).abs() <= SETTLED * finer.max(NEGLIGIBLE_R0)
            {
                let r0 = extrapolated(coarser, finer);
                return Ok(Self { r0, orbit });
            }
            coarser = finer;
        }
        Err(msg!("r0.season_unresolved"))
    }
}

/// Richardson's extrapolation from a number of slices and twice as many.
fn extrapolated(coarser: f64, finer: f64) -> f64 {
    (finer + (finer - coarser) / 3.0).max(0.0)
}
