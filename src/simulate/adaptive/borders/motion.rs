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

use super::{border::Sighting, regime::Regime};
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
        let sliding = self.regime.sliding();
        let mut turned = Vec::with_capacity(sliding.len());
        for &border in &sliding {
            self.load(time, state, Some(border));
            turned.push(self.values.changes().collect::<Vec<f64>>());
        }

        self.load(time, state, None);
        for (slot, change) in out.iter_mut().zip(self.values.changes()) {
            *slot = change;
        }
        if sliding.is_empty() {
            return Vec::new();
        }

        let shares = self.shares(&sliding, time, state, out, &turned);
        for (at, slot) in out.iter_mut().enumerate() {
            let mixed = shares.iter().zip(&turned);
            let added: f64 = mixed.map(|(share, own)| share * (own[at] - *slot)).sum();
            *slot += added;
        }
        shares
    }

    /// What a state says of each border.
    pub fn sightings(&mut self, time: f64, state: &[f64]) -> Vec<Sighting> {
        let mut changes = state.to_vec();
        let mut shares = self.changes(time, state, &mut changes).into_iter();

        let mut sightings = Vec::with_capacity(self.regime.borders.len());
        for border in &self.regime.borders {
            sightings.push(match border.other_side.and_then(|_| shares.next()) {
                None => border.sight(&self.values, self.relative),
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
        self.load(time, state, None);
        for border in &mut self.regime.borders {
            border.note(&self.values);
        }
    }

    /// Finds the sides at the start of a run.
    pub fn start(&mut self, time: f64, state: &[f64]) {
        // A condition within a condition is right one round later.
        for _ in 0..=self.regime.borders.len() {
            self.load(time, state, None);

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
        self.load(time, state, None);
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
            border.other_side = Some(side_before);
            border.note(&self.values);
        }
    }

    /// How fast one border's position changes under the present regime.
    fn speed(&mut self, border: usize, time: f64, state: &[f64]) -> f64 {
        let mut changes = state.to_vec();
        self.changes(time, state, &mut changes);
        self.speeds(&[border], time, state, &changes)[0]
    }

    /// The shares at which the state stays on all these borders. NaN if there are none.
    fn shares(
        &mut self,
        sliding: &[usize],
        time: f64,
        state: &[f64],
        unturned: &[f64],
        turned: &[Vec<f64>],
    ) -> Vec<f64> {
        let speeds = self.speeds(sliding, time, state, unturned);
        let mut effects = DMatrix::zeros(sliding.len(), sliding.len());
        for (column, changes) in turned.iter().enumerate() {
            let effect = self.speeds(sliding, time, state, changes) - &speeds;
            effects.set_column(column, &effect);
        }

        match effects.lu().solve(&-speeds) {
            Some(shares) => shares.as_slice().to_vec(),
            None => vec![f64::NAN; sliding.len()],
        }
    }

    /// How fast the positions of these borders change when the state changes at these rates.
    fn speeds(
        &mut self,
        borders: &[usize],
        time: f64,
        state: &[f64],
        changes: &[f64],
    ) -> DVector<f64> {
        let moving = |at: Compartment| Dual {
            value: not_negative(state[at]),
            slopes: [changes[at]],
        };
        let time = Dual {
            value: time,
            slopes: [1.0],
        };
        self.leg.set_time(&mut self.slopes, time, moving);
        self.regime.load(&mut self.slopes, moving, None);

        let speed = |&at: &usize| self.regime.borders[at].position(&self.slopes).slopes[0];
        DVector::from_iterator(borders.len(), borders.iter().map(speed))
    }

    fn load(&mut self, time: f64, state: &[f64], turned: Option<usize>) {
        let present = |at: Compartment| not_negative(state[at]);
        self.leg.set_time(&mut self.values, time, present);
        self.regime.load(&mut self.values, present, turned);
    }
}
