//! Points on a branch of equilibria, and the ways in which a branch can change.

use serde::Serialize;

use crate::analysis::{Equilibrium, Test, Verdict, linear::modulus};

/// An equilibrium at one value of the parameter.
#[derive(Clone, Debug)]
pub struct Point {
    /// The parameter's value.
    pub value: f64,
    /// The people who are infected at the equilibrium.
    pub infected: f64,
    pub equilibrium: Equilibrium,
    /// The side of each condition on compartments that it lies on.
    pub(super) sides: Vec<u64>,
}

impl Point {
    /// Whether the stretch from here to the next point of the branch is stable.
    ///
    /// At a special point the leading real part is zero, so a stretch takes the verdict of the end
    /// that is clear of one.
    pub fn is_stable_until(&self, next: &Self) -> bool {
        match (self.leading_excess(), next.leading_excess()) {
            (Some(here), Some(there)) => here + there <= 0.0,
            _ => [self, next]
                .iter()
                .all(|end| end.equilibrium.verdict != Verdict::Unstable),
        }
    }

    /// How far the least stable eigenvalue lies on the unstable side.
    fn leading_excess(&self) -> Option<f64> {
        let equilibrium = &self.equilibrium;
        let excesses = equilibrium
            .eigenvalues
            .iter()
            .map(|own| equilibrium.excess(own));
        excesses.reduce(f64::max)
    }

    /// Whether the tests that a diagram needs could not be made here.
    pub(super) fn is_unjudged(&self) -> bool {
        matches!(
            self.equilibrium.test,
            Test::DelayComparison | Test::ChangingDelay
        )
    }

    /// The number of eigenvalues on the unstable side.
    pub(super) fn unstable_directions(&self) -> usize {
        self.equilibrium.unstable_directions()
    }

    /// How many of those are real.
    pub(super) fn unstable_real(&self) -> usize {
        self.equilibrium
            .growing()
            .filter(|own| own.im == 0.0)
            .count()
    }

    /// How many of those are not real, and so make oscillations grow.
    pub(super) fn unstable_complex(&self) -> usize {
        self.unstable_directions() - self.unstable_real()
    }

    /// The modulus of the eigenvalue nearest to zero.
    pub(super) fn slowest_rate(&self) -> f64 {
        let eigenvalues = self.equilibrium.eigenvalues.iter();
        eigenvalues.map(modulus).fold(f64::INFINITY, f64::min)
    }
}

/// A kind of bifurcation.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "lowercase")]
pub enum Change {
    /// Two branches cross and exchange their stability, as at R0 = 1.
    Transcritical,
    /// Two branches meet and vanish.
    Fold,
    /// Oscillations set in.
    Hopf,
}

/// A point at which a branch changes.
#[derive(Clone, Debug)]
pub struct SpecialPoint {
    pub change: Change,
    pub point: Point,
    /// Whether the branch is unstable on both sides, and only gains or loses a way of being so.
    pub stays_unstable: bool,
}

impl SpecialPoint {
    /// Whether this is where the disease-free state changes its stability.
    pub fn is_threshold(&self) -> bool {
        self.change == Change::Transcritical && self.point.infected == 0.0
    }
}
