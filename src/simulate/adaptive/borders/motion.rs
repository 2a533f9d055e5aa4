//! How the state moves under a [`Regime`], and how the regime changes at a border.
//!
//! With `f` the rates on the regime's sides, and `fₖ` those with the sliding border `k` turned,
//!
//! ```text
//! y′ = f + Σₖ uₖ·(fₖ − f)
//! ```
//!
//! The *shares* `uₖ` are those at which no sliding border's position changes. Sliding along a
//! border ends when its share leaves the range from 0 to 1.

use nalgebra::{DMatrix, DVector};

use super::{
    border::{Border, Sighting},
    regime::Regime,
    surroundings::Surroundings,
};
use crate::{
    expr::scalar::Dual,
    model::{Compartment, Evaluator},
    simulate::leg::{Leg, not_negative},
};

/// Settling gives up after this many changes for each border. The next step then goes on with it.
const CHANGES_PER_BORDER: usize = 4;

/// The rates of one leg under a regime.
pub struct Motion<'a> {
    leg: &'a Leg<'a>,
    pub regime: Regime,
    /// The solver's relative tolerance.
    relative: f64,
    values: Evaluator<'a>,
    slopes: Evaluator<'a, Dual<1>>,
}

impl<'a> Motion<'a> {
    pub fn new(leg: &'a Leg<'a>, regime: Regime, relative: f64) -> Self {
        Self {
            leg,
            regime,
            relative,
            values: leg.rates.clone(),
            slopes: leg.rates.lift(),
        }
    }

    /// Writes the rates of change, and gives the share of each sliding border.
    pub fn changes(&mut self, time: f64, state: &[f64], out: &mut [f64]) -> Vec<f64> {
        self.load(time, state);
        for (slot, change) in out.iter_mut().zip(self.values.changes()) {
            *slot = change;
        }

        let sliding = self.regime.sliding();
        if sliding.is_empty() {
            return Vec::new();
        }
        let difference = |&at: &usize| self.regime.differences(at, &mut self.values);
        let differences: Vec<Vec<(usize, f64)>> = sliding.iter().map(difference).collect();

        self.load_slopes(time, state, out);
        let shares = self.shares(&sliding, state, out, &differences);
        for (share, own) in shares.iter().zip(differences) {
            for (at, difference) in own {
                out[at] += share * difference;
            }
        }
        shares
    }

    /// What a state says of each border.
    pub fn sightings(&mut self, time: f64, state: &[f64]) -> Vec<Sighting> {
        let mut changes = state.to_vec();
        let mut shares = self.changes(time, state, &mut changes).into_iter();

        let is_new_tie = |border: &Border| border.side != 0.0 && border.is_tied(&self.values);
        let has_slopes = self.regime.borders.iter().any(is_new_tie);
        if has_slopes {
            self.load_slopes(time, state, &changes);
        }

        let mut sightings = Vec::with_capacity(self.regime.borders.len());
        for border in &self.regime.borders {
            let is_still = has_slopes && speed_at(border, &self.slopes) == 0.0;
            sightings.push(match border.other_side.and_then(|_| shares.next()) {
                None => border.sight(&self.values, self.relative, is_still),
                Some(share) => Sighting {
                    position: share,
                    clearance: share.min(1.0 - share),
                    is_passed: !(0.0..=1.0).contains(&share),
                },
            });
        }
        sightings
    }

    /// Takes note of a state that a step has reached.
    pub fn note(&mut self, time: f64, state: &[f64]) {
        self.load(time, state);
        for border in &mut self.regime.borders {
            border.note(&self.values);
        }
    }

    /// Finds the sides at the start of a run.
    pub fn start(&mut self, time: f64, state: &[f64]) {
        // A condition within a condition is right one round later.
        for _ in 0..=self.regime.borders.len() {
            self.load(time, state);

            let mut has_changed = false;
            for border in &mut self.regime.borders {
                let side = border.true_side(&self.values);
                has_changed |= side.to_bits() != border.side.to_bits();
                border.side = side;
            }
            if !has_changed {
                return;
            }
        }
    }

    /// Changes the regime until it fits a state that has just passed a border, or has jumped.
    /// The passing was up to `lateness` ago.
    pub fn settle(&mut self, time: f64, state: &[f64], lateness: f64) {
        for _ in 0..CHANGES_PER_BORDER * self.regime.borders.len() {
            self.leave_distant_borders(time, state);

            let sightings = self.sightings(time, state);
            let Some(at) = sightings.iter().position(|own| own.is_passed) else {
                return;
            };

            let border = &mut self.regime.borders[at];
            match border.other_side.take() {
                Some(other_side) if sightings[at].position > 1.0 => border.side = other_side,
                Some(_) => {}
                None => self.cross(at, time, state, lateness),
            }
        }
    }

    /// Ends the sliding along borders from which a pulse or a switch has taken the state.
    fn leave_distant_borders(&mut self, time: f64, state: &[f64]) {
        self.load(time, state);
        for border in &mut self.regime.borders {
            let is_sliding = border.other_side.is_some();
            if is_sliding && !border.holds_state(&self.values, self.relative, 0.0) {
                border.cross(&self.values);
            }
        }
    }

    /// Goes over a border, and slides along it if the rates beyond it lead back.
    fn cross(&mut self, at: usize, time: f64, state: &[f64], lateness: f64) {
        let speed_before = self.speed(at, time, state);
        let border = &mut self.regime.borders[at];
        let side_before = border.side;
        let allowance = speed_before.abs() * lateness;
        let is_on_border = border.holds_state(&self.values, self.relative, allowance);
        border.cross(&self.values);

        let speed_after = self.speed(at, time, state);
        let border = &mut self.regime.borders[at];
        let direction = border.side - side_before;
        if is_on_border && direction * speed_before > 0.0 && direction * speed_after < 0.0 {
            border.note_drift(&self.values);
            self.regime.slide(at, side_before, self.values.system);
        }
    }

    /// How fast one border's position changes under the present regime.
    fn speed(&mut self, border: usize, time: f64, state: &[f64]) -> f64 {
        let mut changes = state.to_vec();
        self.changes(time, state, &mut changes);
        self.load_slopes(time, state, &changes);
        speed_at(&self.regime.borders[border], &self.slopes)
    }

    /// The shares at which the state stays on all these borders. NaN if there are none.
    ///
    /// The slopes must be loaded with `changes`, from which each border's other side differs.
    fn shares(
        &mut self,
        sliding: &[usize],
        state: &[f64],
        changes: &[f64],
        differences: &[Vec<(usize, f64)>],
    ) -> Vec<f64> {
        let count = sliding.len();
        let speed = |&at: &usize| speed_at(&self.regime.borders[at], &self.slopes);
        let speeds = DVector::from_iterator(count, sliding.iter().map(speed));

        let mut effects = DMatrix::zeros(count, count);
        let mut turned = changes.to_vec();
        for (column, own) in differences.iter().enumerate() {
            own.iter()
                .for_each(|&(at, difference)| turned[at] += difference);

            for (row, &border) in sliding.iter().enumerate() {
                let Surroundings { inputs, before, .. } = self.regime.surroundings(border);
                if inputs.iter().all(|&at| turned[at] == changes[at]) {
                    continue;
                }
                for &at in inputs {
                    self.slopes.put(at, moving(state[at], turned[at]));
                }
                self.slopes.run(before);
                let speed = speed_at(&self.regime.borders[border], &self.slopes);
                effects[(row, column)] = speed - speeds[row];
            }

            own.iter().for_each(|&(at, _)| turned[at] = changes[at]);
        }

        // Most borders have no effect on each other.
        let is_diagonal = effects.iter().filter(|effect| **effect != 0.0).count() == count
            && effects.diagonal().iter().all(|effect| *effect != 0.0);
        let shares = if is_diagonal {
            Some(-speeds.component_div(&effects.diagonal()))
        } else {
            effects.lu().solve(&-speeds)
        };
        shares.map_or_else(|| vec![f64::NAN; count], |own| own.as_slice().to_vec())
    }

    fn load(&mut self, time: f64, state: &[f64]) {
        let present = |at: Compartment| not_negative(state[at]);
        self.leg.set_time(&mut self.values, time, present);
        self.regime.load(&mut self.values, present);
    }

    /// Computes how fast everything changes when the state changes at these rates.
    fn load_slopes(&mut self, time: f64, state: &[f64], changes: &[f64]) {
        let present = |at: Compartment| moving(state[at], changes[at]);
        let time = Dual {
            value: time,
            slopes: [1.0],
        };
        self.leg.set_time(&mut self.slopes, time, present);
        self.regime.load(&mut self.slopes, present);
    }
}

/// A compartment with its rate of change.
fn moving(value: f64, change: f64) -> Dual<1> {
    Dual {
        value: not_negative(value),
        slopes: [change],
    }
}

/// How fast a border's position changes.
fn speed_at(border: &Border, slopes: &Evaluator<'_, Dual<1>>) -> f64 {
    border.position(slopes).slopes[0]
}
