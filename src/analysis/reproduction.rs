//! Reproduction numbers from the next-generation matrix (van den Driessche and Watmough, 2002).

use super::linear::{Matrix, jacobian, select, spectral_radius};
use crate::{
    base::text::{Message, msg},
    model::{Evaluator, Host, Model},
};

/// Rows and columns follow the model's list of infected compartments.
#[derive(Clone, Debug)]
pub struct NextGeneration {
    pub f: Matrix,
    pub v: Matrix,
    /// F·V⁻¹.
    pub k: Matrix,
    pub radius: f64,
}

/// Fails, with the reason, where the method's assumptions do not hold.
pub fn next_generation_matrix(
    rates: &Evaluator<'_>,
    state: &[f64],
) -> Result<NextGeneration, Message> {
    let infected = &rates.model().infected;
    let f = jacobian(rates, state, infected, |slopes, compartment| {
        slopes.new_infections(compartment)
    });
    let v = jacobian(rates, state, infected, |slopes, compartment| {
        use crate::expr::scalar::Scalar;
        slopes
            .new_infections(compartment)
            .add(slopes.derivative(compartment).neg())
    });
    if f.iter().chain(&v).any(|entry| !entry.is_finite()) {
        return Err(msg!("r0.not_differentiable"));
    }
    let durations = v
        .clone()
        .lu()
        .try_inverse()
        .filter(|inverse| inverse.iter().all(|entry| entry.is_finite()));
    let durations = durations
        .filter(|inverse| {
            inverse.min() >= -1e-9 * inverse.amax() && inverse.amax() * v.amax() < 1e17
        })
        .ok_or_else(|| msg!("r0.no_exit"))?;
    if f.min() < -1e-9 * f.amax() {
        return Err(msg!("r0.negative_infections"));
    }
    let k = (&f * durations).map(|entry| entry + 0.0);
    let radius = spectral_radius(&k).ok_or_else(|| msg!("r0.not_differentiable"))?;
    Ok(NextGeneration { f, v, k, radius })
}

impl NextGeneration {
    /// People infected by one person, through any number of mosquitoes: the type-reproduction number of
    /// Roberts and Heesterbeek (2003). `None` when mosquitoes alone keep the infection going.
    pub fn per_person(&self, model: &Model) -> Option<f64> {
        let (people, others): (Vec<usize>, Vec<usize>) = (0..model.infected.len())
            .partition(|index| model.hosts[model.infected[*index]] == Host::Human);
        if others.is_empty() {
            return Some(self.radius);
        }
        let part = |rows: &[usize], columns: &[usize]| select(&self.k, rows, columns);
        let among_others = part(&others, &others);
        if people.is_empty() || spectral_radius(&among_others)? >= 1.0 {
            return None;
        }
        let through_others = (Matrix::identity(others.len(), others.len()) - among_others)
            .lu()
            .solve(&part(&others, &people))?;
        spectral_radius(&(part(&people, &people) + part(&people, &others) * through_others))
    }
}
