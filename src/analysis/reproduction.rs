//! Reproduction numbers from the next-generation matrix (van den Driessche and Watmough, 2002).
//!
//! The rate of change of each infected compartment is split into new infections and all else:
//!
//! ```text
//! dx[i]/dt = 𝓕[i](x) - 𝓥[i](x)        F = ∂𝓕/∂x        V = ∂𝓥/∂x
//! ```
//!
//! R0 is the spectral radius of `K = F·V⁻¹` at the disease-free state.

use super::linear::{Matrix, eigenvalues, jacobian_of, select, spectral_radius};
use crate::{
    base::text::{Message, msg},
    expr::scalar::Scalar,
    model::{Evaluator, Host, Model},
};

/// An entry that is negative by less than this share of the largest one is a rounded zero.
const ROUNDING: f64 = 1e-9;

/// If the largest entries of V and its inverse multiply to this much, V is singular but for
/// rounding.
const SINGULAR: f64 = 1e17;

/// Further from 1 than this, rounding cannot put R0 on the wrong side.
const CLEAR_OF_ONE: f64 = 1e-6;

/// The next-generation matrix and its factors. Rows and columns follow the model's list of
/// infected compartments.
#[derive(Clone, Debug)]
pub struct NextGeneration {
    /// The rate at which one individual in the column's compartment infects others into the row's.
    pub f: Matrix,
    /// The rates of all other changes, with losses counted as positive.
    pub v: Matrix,
    /// F·V⁻¹: the infections in the row's compartment that one in the column's causes in all.
    pub k: Matrix,
    /// The spectral radius of K.
    pub radius: f64,
}

/// The next-generation matrix at a state. Fails, with the reason, where the method's assumptions
/// do not hold.
pub fn next_generation_matrix(
    rates: &Evaluator<'_>,
    state: &[f64],
) -> Result<NextGeneration, Message> {
    NextGeneration::new(infections(rates, state), transitions(rates, state))
}

/// The people that one person infects at a state, wherever the model counts its cases.
pub fn per_person(rates: &Evaluator<'_>, state: &[f64], matrices: &NextGeneration) -> Option<f64> {
    let model = rates.model();
    if !model.counts_passages() {
        return matrices.per_person(model);
    }

    let passages = jacobian_of(rates, state, &model.infected, |rates, at| {
        rates.passages(at)
    });
    let f = (&matrices.f - &passages).map(|entry| entry.max(0.0));
    let without = NextGeneration::new(f, &matrices.v - &passages).ok()?;
    without.per_person(model)
}

/// F: the slopes of the new infections.
fn infections(rates: &Evaluator<'_>, state: &[f64]) -> Matrix {
    jacobian_of(rates, state, &rates.model().infected, |rates, at| {
        rates.new_infections(at)
    })
}

/// V: the slopes of the new infections less the whole rate of change.
fn transitions(rates: &Evaluator<'_>, state: &[f64]) -> Matrix {
    jacobian_of(rates, state, &rates.model().infected, |rates, at| {
        rates.new_infections(at).add(rates.derivative(at).neg())
    })
}

/// V⁻¹: the mean time that one who enters the column's compartment spends in the row's.
///
/// `None` unless all these times are finite and none is negative, as when every infection ends.
fn durations(v: &Matrix) -> Option<Matrix> {
    let inverse = v.clone().lu().try_inverse()?;
    if inverse.iter().any(|entry| !entry.is_finite()) {
        return None;
    }

    let is_non_negative = inverse.min() >= -ROUNDING * inverse.amax();
    let is_regular = inverse.amax() * v.amax() < SINGULAR;
    (is_non_negative && is_regular).then_some(inverse)
}

impl NextGeneration {
    /// From F and V. Fails, with the reason, where the method's assumptions do not hold.
    pub(super) fn new(f: Matrix, v: Matrix) -> Result<Self, Message> {
        if f.iter().chain(&v).any(|entry| !entry.is_finite()) {
            return Err(msg!("r0.not_differentiable"));
        }

        let Some(durations) = durations(&v) else {
            return Err(msg!("r0.no_exit"));
        };
        if f.min() < -ROUNDING * f.amax() {
            return Err(msg!("r0.negative_infections"));
        }

        // Adding zero turns -0.0 into 0.0.
        let k = (&f * durations).map(|entry| entry + 0.0);
        let radius = spectral_radius(&k).ok_or_else(|| msg!("r0.not_differentiable"))?;
        Ok(Self { f, v, k, radius })
    }

    /// Whether R0 and the growth rate of a few infections are clearly on different sides. They
    /// never are where F holds only new infections and V only moves and losses.
    pub(super) fn contradicts_growth(&self) -> bool {
        let leading = eigenvalues(&(&self.f - &self.v)).and_then(|all| all.first().copied());
        let is_clear = (self.radius - 1.0).abs() > CLEAR_OF_ONE;
        is_clear && leading.is_some_and(|rate| rate.re * (self.radius - 1.0) < 0.0)
    }

    /// People infected by one person, through any number of mosquitoes: the type-reproduction
    /// number of Roberts and Heesterbeek (2003). With K split into people (p) and others (o),
    ///
    /// ```text
    /// T = ρ(Kpp + Kpo (I - Koo)⁻¹ Kop)
    /// ```
    ///
    /// `None` when mosquitoes alone keep the infection going.
    fn per_person(&self, model: &Model) -> Option<f64> {
        let mut people = Vec::new();
        let mut others = Vec::new();
        for (index, &compartment) in model.infected.iter().enumerate() {
            match model.hosts[compartment] {
                Host::Human => people.push(index),
                Host::Mosquito | Host::Other => others.push(index),
            }
        }

        if others.is_empty() {
            return Some(self.radius);
        }

        let among_others = select(&self.k, &others, &others);
        if people.is_empty() || spectral_radius(&among_others)? >= 1.0 {
            return None;
        }

        let among_people = select(&self.k, &people, &people);
        let to_others = select(&self.k, &others, &people);
        let to_people = select(&self.k, &people, &others);

        // The others that one person infects, and all that those infect among themselves.
        let identity = Matrix::identity(others.len(), others.len());
        let all_others = (identity - among_others).lu().solve(&to_others)?;
        spectral_radius(&(among_people + to_people * all_others))
    }
}
