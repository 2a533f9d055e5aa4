//! An equilibrium and its local stability, judged twice: by eigenvalues and by the Routh table.

use serde::Serialize;

use super::{
    linear::{Eigenvalue, Matrix, eigenvalues},
    routh::{DEGREE_LIMIT, RouthTable, characteristic_polynomial, routh_table},
    space::Space,
};
use crate::model::Evaluator;

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Kind {
    DiseaseFree,
    Endemic,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Verdict {
    Stable,
    Unstable,
    /// The largest real part is zero, so the linear test says nothing.
    Marginal,
    /// The two tests disagree, or the Jacobian does not exist.
    Undecided,
}

impl Verdict {
    pub fn is_stable(self) -> Option<bool> {
        match self {
            Self::Stable => Some(true),
            Self::Unstable => Some(false),
            Self::Marginal | Self::Undecided => None,
        }
    }
}

#[derive(Clone, Debug)]
pub struct Equilibrium {
    pub kind: Kind,
    pub state: Vec<f64>,
    /// The largest rate of change that is left.
    pub residual: f64,
    pub jacobian: Matrix,
    pub eigenvalues: Vec<Eigenvalue>,
    pub polynomial: Option<Vec<f64>>,
    pub routh: Option<RouthTable>,
    pub verdict: Verdict,
}

impl Equilibrium {
    pub fn at(rates: &Evaluator<'_>, space: &Space, state: Vec<f64>) -> Self {
        let mut rates = rates.clone();
        rates.load(state.iter().copied());
        let jacobian = space.reduced_jacobian(&rates, &state);
        let eigenvalues = eigenvalues(&jacobian);
        let polynomial = (eigenvalues.is_some() && jacobian.nrows() <= DEGREE_LIMIT)
            .then(|| characteristic_polynomial(&jacobian));
        let polynomial =
            polynomial.filter(|coefficients| coefficients.iter().all(|value| value.is_finite()));
        let routh = polynomial.as_deref().map(routh_table);
        let by_eigenvalues = match eigenvalues
            .as_ref()
            .map(|values| values.first().map_or(0.0, |value| value.re))
        {
            None => Verdict::Undecided,
            Some(0.0) => Verdict::Marginal,
            Some(leading) if leading < 0.0 => Verdict::Stable,
            Some(_) => Verdict::Unstable,
        };
        let disagree = by_eigenvalues.is_stable().is_some()
            && routh
                .as_ref()
                .is_some_and(|table| table.stable != by_eigenvalues.is_stable());
        Self {
            kind: if rates
                .model()
                .infected
                .iter()
                .any(|compartment| state[*compartment] > 0.0)
            {
                Kind::Endemic
            } else {
                Kind::DiseaseFree
            },
            residual: space
                .active
                .iter()
                .map(|compartment| rates.derivative(*compartment).abs())
                .fold(0.0, f64::max),
            state,
            jacobian,
            eigenvalues: eigenvalues.unwrap_or_default(),
            polynomial,
            routh,
            verdict: if disagree {
                Verdict::Undecided
            } else {
                by_eigenvalues
            },
        }
    }
}
