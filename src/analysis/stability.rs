//! An equilibrium and its local stability, judged twice: by eigenvalues and by the Routh table.
//!
//! An equilibrium is stable if every eigenvalue of its Jacobian has a negative real part. The two
//! tests round differently, so a verdict stands only where they agree.

use serde::Serialize;

use super::{
    linear::{Eigenvalue, Matrix, eigenvalues},
    routh::{DEGREE_LIMIT, RouthTable, characteristic_polynomial, routh_table},
    space::Space,
};
use crate::model::{Evaluator, Model};

/// A state in which nothing changes, with the evidence on its stability.
#[derive(Clone, Debug)]
pub struct Equilibrium {
    pub kind: Kind,
    /// The value of every compartment.
    pub state: Vec<f64>,
    /// The largest rate of change that is left.
    pub residual: f64,
    /// Its rows and columns are those of [`Space::independent`].
    pub jacobian: Matrix,
    /// The largest real part first. Empty if they could not be computed.
    pub eigenvalues: Vec<Eigenvalue>,
    /// The Jacobian's characteristic polynomial, from the highest power down. `None` where a Routh
    /// table could not be trusted.
    pub polynomial: Option<Vec<f64>>,
    /// The Routh table of that polynomial.
    pub routh: Option<RouthTable>,
    /// What the two tests say together.
    pub verdict: Verdict,
}

/// Whether an equilibrium has infection in it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Kind {
    /// Every infected compartment is empty.
    DiseaseFree,
    /// At least one is not.
    Endemic,
}

/// What becomes of a small disturbance of an equilibrium.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
#[non_exhaustive]
pub enum Verdict {
    /// Every disturbance dies away.
    Stable,
    /// Some disturbance grows.
    Unstable,
    /// The largest real part is zero, so the linear test says nothing.
    Marginal,
    /// The two tests disagree, or the Jacobian does not exist.
    Undecided,
}

impl Equilibrium {
    /// Judges a state that is known to be at rest.
    pub fn at(rates: &Evaluator<'_>, space: &Space, state: Vec<f64>) -> Self {
        let jacobian = space.reduced_jacobian(rates, &state);
        let mut equilibrium = Self {
            kind: Kind::of(rates.model(), &state),
            residual: residual(rates, space, &state),
            state,
            jacobian,
            eigenvalues: Vec::new(),
            polynomial: None,
            routh: None,
            verdict: Verdict::Undecided,
        };

        if let Some(eigenvalues) = eigenvalues(&equilibrium.jacobian) {
            equilibrium.polynomial = usable_polynomial(&equilibrium.jacobian);
            equilibrium.routh = equilibrium.polynomial.as_deref().map(routh_table);
            equilibrium.verdict = Verdict::of(&eigenvalues, equilibrium.routh.as_ref());
            equilibrium.eigenvalues = eigenvalues;
        }
        equilibrium
    }

    /// How many eigenvalues have a positive real part.
    pub fn unstable_directions(&self) -> usize {
        self.eigenvalues.iter().filter(|own| own.re > 0.0).count()
    }
}

impl Kind {
    fn of(model: &Model, state: &[f64]) -> Self {
        if model.infected.iter().any(|&at| state[at] > 0.0) {
            Self::Endemic
        } else {
            Self::DiseaseFree
        }
    }
}

impl Verdict {
    /// `None` where the question is left open.
    pub(crate) fn is_stable(self) -> Option<bool> {
        match self {
            Self::Stable => Some(true),
            Self::Unstable => Some(false),
            Self::Marginal | Self::Undecided => None,
        }
    }

    /// The verdict of the leading eigenvalue, unless the Routh table contradicts it.
    fn of(eigenvalues: &[Eigenvalue], routh: Option<&RouthTable>) -> Self {
        let leading = eigenvalues.first().map_or(0.0, |value| value.re);
        if leading == 0.0 {
            return Self::Marginal;
        }

        let is_stable = leading < 0.0;
        if routh.is_some_and(|table| table.stable != Some(is_stable)) {
            Self::Undecided
        } else if is_stable {
            Self::Stable
        } else {
            Self::Unstable
        }
    }
}

/// The largest rate of change at a state, tallies aside.
fn residual(rates: &Evaluator<'_>, space: &Space, state: &[f64]) -> f64 {
    let mut rates = rates.clone();
    rates.load(state.iter().copied());

    let changes = space.active.iter().map(|&at| rates.derivative(at).abs());
    changes.fold(0.0, f64::max)
}

/// The characteristic polynomial, unless its degree is too high or a coefficient overflows.
fn usable_polynomial(jacobian: &Matrix) -> Option<Vec<f64>> {
    if jacobian.nrows() > DEGREE_LIMIT {
        return None;
    }

    let coefficients = characteristic_polynomial(jacobian)?;
    let is_finite = coefficients.iter().all(|value| value.is_finite());
    is_finite.then_some(coefficients)
}
