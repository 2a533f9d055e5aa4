//! Moves a distribution on in time, by uniformisation (Jensen, 1953).
//!
//! The forward equation is `dp/dt = Q·p`, where the *generator* `Q` holds the rates. Let `Λ` be the
//! highest rate at which any state is left. Then `P = I + Q/Λ` is one step of a Markov chain, and
//! the process takes such steps at the times of a Poisson process:
//!
//! ```text
//! p(t) = Σₖ Poisson(k; Λ·t) · Pᵏ·p(0)
//! ```
//!
//! No term is negative, so nothing is lost to cancellation.

use statrs::distribution::{Discrete, Poisson};

use super::lattice::Lattice;
use crate::{
    base::{diagnostic::Result, progress::Progress},
    model::Evaluator,
};

/// The sum ends at the first Poisson weight past the mean that is below this.
const TAIL: f64 = 1e-13;

/// A state with no more chance than this is not worth moving on.
const NEGLIGIBLE: f64 = 1e-30;

/// The rates on a lattice, taken as constant for a stretch of time.
pub struct Generator<'a> {
    lattice: &'a Lattice<'a>,
    /// Each event's rate in each state, state after state.
    rates: Vec<f64>,
    /// `Λ`: the largest sum of one state's rates.
    pub fastest: f64,
}

impl<'a> Generator<'a> {
    /// The generator with each rate's mean between two times, by Gauss's two-point rule: the points
    /// lie `1/√12` of the stretch to either side of its middle.
    pub fn between(
        lattice: &'a Lattice<'a>,
        evaluator: &mut Evaluator<'_>,
        from: f64,
        until: f64,
    ) -> Result<Self> {
        let events = &lattice.process.events;
        let middle = (from + until) / 2.0;
        let reach = (until - from) / 12.0_f64.sqrt();

        let mut rates = Vec::new();
        let mut fastest: f64 = 0.0;
        let mut earlier = Vec::new();
        let mut later = Vec::new();

        for state in &lattice.states {
            events.rates(evaluator, middle - reach, state, &mut earlier)?;
            events.rates(evaluator, middle + reach, state, &mut later)?;

            let first = rates.len();
            rates.extend(earlier.iter().zip(&later).map(|(a, b)| (a + b) / 2.0));
            fastest = fastest.max(rates[first..].iter().sum());
        }
        Ok(Self {
            lattice,
            rates,
            fastest,
        })
    }

    /// Moves the chances on by a `length` of time, and gives the cases expected meanwhile.
    pub fn evolve(&self, length: f64, chances: &mut Vec<f64>, progress: &Progress) -> Result<f64> {
        // With a mean of zero, nothing happens.
        let Ok(steps) = Poisson::new(self.fastest * length) else {
            return Ok(0.0);
        };

        // `current` is Pᵏ·p(0), and `chances` gathers the sum.
        let mut current = std::mem::replace(chances, self.lattice.no_chances());
        let mut next = Vec::new();
        let mut chance_of_more = 1.0;
        let mut cases = 0.0;

        for k in 0.. {
            progress.check()?;
            let weight = steps.pmf(k);
            for (sum, chance) in chances.iter_mut().zip(&current) {
                *sum += weight * chance;
            }
            if k as f64 > steps.lambda() && weight < TAIL {
                break;
            }

            chance_of_more -= weight;
            next.clone_from(&current);
            cases = self.step(&current, &mut next, chance_of_more, cases);
            std::mem::swap(&mut current, &mut next);
        }
        Ok(cases)
    }

    /// Takes one step of the chain: adds `Q/Λ·current` to `next`.
    ///
    /// Gives `cases` with the step's own added, which count with the chance that it is taken.
    fn step(&self, current: &[f64], next: &mut [f64], chance_of_step: f64, mut cases: f64) -> f64 {
        let Lattice {
            process,
            states,
            jumps,
            targets,
        } = self.lattice;
        let events = process.events.all.len();

        let chances = current[..states.len()].iter().enumerate();
        for (state, chance) in chances.filter(|(_, chance)| **chance > NEGLIGIBLE) {
            let share = chance / self.fastest;
            let rates = &self.rates[state * events..][..events];
            let targets = &targets[state * jumps.len()..];

            for ((rate, &target), jump) in rates.iter().zip(targets).zip(jumps) {
                next[state] -= share * rate;
                next[target as usize] += share * rate;
                cases += chance_of_step * share * rate * jump.cases as f64;
            }
        }
        cases
    }
}
