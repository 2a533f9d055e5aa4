//! An equilibrium and its local stability, judged twice: by eigenvalues and by the Routh table.
//!
//! An equilibrium is stable if every eigenvalue of its Jacobian has a negative real part. The two
//! tests round differently, so a verdict stands only where they agree.
//!
//! A model may be too large for its eigenvalues to be found. It is then judged by comparison
//! matrices, which never err but often cannot tell.

use serde::Serialize;

use super::{
    linear::{Eigenvalue, Matrix},
    routh::{DEGREE_LIMIT, RouthTable, characteristic_polynomial, routh_table},
    size::has_whole_matrices,
    space::Space,
    sparse::{LARGEST_BLOCK, Sparse, all_eigenvalues, count_right_of, is_left_of},
};
use crate::{
    base::text::{Message, msg},
    model::{Evaluator, Model},
};

/// To a comparison matrix, a real part within this share of the largest entry is zero.
const NEUTRAL: f64 = 1e-10;

/// A state in which nothing changes, with the evidence on its stability.
#[derive(Clone, Debug)]
pub struct Equilibrium {
    pub kind: Kind,
    /// The value of every compartment.
    pub state: Vec<f64>,
    /// The largest rate of change that is left.
    pub residual: f64,
    /// Its rows and columns are those of [`Space::independent`]. A large model has none.
    pub jacobian: Option<Matrix>,
    /// The largest real part first. Empty if they could not be computed.
    pub eigenvalues: Vec<Eigenvalue>,
    /// The Jacobian's characteristic polynomial, from the highest power down. `None` where a Routh
    /// table could not be trusted.
    pub polynomial: Option<Vec<f64>>,
    /// The Routh table of that polynomial.
    pub routh: Option<RouthTable>,
    /// What the verdict rests on.
    pub test: Test,
    /// What the evidence says together.
    pub verdict: Verdict,
}

/// The way in which an equilibrium's stability was judged.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Test {
    /// By the real parts of the Jacobian's eigenvalues, and the Routh table if there is one.
    Eigenvalues,
    /// By comparison matrices, since the model is too large for its eigenvalues.
    Comparison,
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
    /// The tests disagree, or none can tell.
    Undecided,
}

impl Equilibrium {
    /// Judges a state that is known to be at rest.
    pub fn at(rates: &Evaluator<'_>, space: &Space, state: Vec<f64>) -> Self {
        let model = rates.model();
        let full = space.pattern.jacobian(rates, &state, &space.active);
        let reduced = space.reduced(&full);

        let mut equilibrium = Self {
            kind: Kind::of(model, &state),
            residual: residual(rates, space, &state),
            state,
            jacobian: has_whole_matrices(model).then(|| reduced.dense()),
            eigenvalues: Vec::new(),
            polynomial: None,
            routh: None,
            test: Test::Eigenvalues,
            verdict: Verdict::Undecided,
        };

        if let Some(eigenvalues) = all_eigenvalues(&reduced) {
            equilibrium.polynomial = equilibrium.jacobian.as_ref().and_then(usable_polynomial);
            equilibrium.routh = equilibrium.polynomial.as_deref().map(routh_table);
            equilibrium.verdict = Verdict::of(&eigenvalues, equilibrium.routh.as_ref());
            equilibrium.eigenvalues = eigenvalues;
        } else if reduced.is_finite() && reduced.height() > LARGEST_BLOCK {
            equilibrium.test = Test::Comparison;
            equilibrium.verdict = by_comparison(&full, &reduced, space.laws.len());
        }
        equilibrium
    }

    /// How many eigenvalues have a positive real part.
    pub fn unstable_directions(&self) -> usize {
        self.eigenvalues.iter().filter(|own| own.re > 0.0).count()
    }
}

impl Test {
    /// Why this test has left a verdict open.
    pub fn excuse(self) -> Message {
        match self {
            Self::Eigenvalues => msg!("equilibria.undecided"),
            Self::Comparison => msg!("equilibria.too_large"),
        }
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

/// The verdict on a Jacobian that has blocks too large for their eigenvalues.
fn by_comparison(full: &Sparse, reduced: &Sparse, conserved: usize) -> Verdict {
    let margin = NEUTRAL * full.largest();
    let of_block = |block: &Sparse| {
        if block.height() <= LARGEST_BLOCK {
            let eigenvalues = all_eigenvalues(block);
            return eigenvalues.map_or(Verdict::Undecided, |own| Verdict::of(&own, None));
        }

        match (is_left_of(block, -margin), is_left_of(block, margin)) {
            (Some(true), _) => Verdict::Stable,
            (_, Some(false)) => Verdict::Unstable,
            (Some(false), Some(true)) => Verdict::Marginal,
            _ => Verdict::Undecided,
        }
    };

    let verdicts: Vec<Verdict> = reduced.irreducible_blocks().iter().map(of_block).collect();
    let worst = [Verdict::Unstable, Verdict::Undecided, Verdict::Marginal]
        .into_iter()
        .find(|verdict| verdicts.contains(verdict));

    // Taking a total out changes signs. Left in, each must be the only eigenvalue that is zero.
    let has_only_totals = || count_right_of(full, -margin, 2.0 * margin) == Some(conserved);
    match worst {
        Some(Verdict::Undecided) if conserved > 0 && has_only_totals() => Verdict::Stable,
        worst => worst.unwrap_or(Verdict::Stable),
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
