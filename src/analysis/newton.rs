//! Newton's method for an equilibrium whose positive compartments are known.
//!
//! The unknowns are logarithms, and each equation is ln(gains / losses) = 0. That keeps states positive,
//! treats one infected person and a million susceptible ones alike, and is nearly linear for mass action.

use nalgebra::DVector;

use super::{
    linear::{DIRECTIONS, Matrix, Slopes, seeded},
    space::Space,
};
use crate::{
    expr::{
        Function,
        scalar::{Balance, Scalar},
    },
    model::{Compartment, Evaluator},
};

const ITERATIONS: usize = 80;
/// No state changes by more than this in its logarithm at one step.
const LONGEST_STEP: f64 = 3.0;
/// Gains and losses agree to this share at an equilibrium.
const BALANCED: f64 = 1e-10;

pub struct Newton<'a> {
    space: &'a Space,
    totals: Vec<f64>,
    values: Evaluator<'a, Balance<f64>>,
    slopes: Evaluator<'a, Balance<Slopes>>,
}

fn log_ratio<T: Scalar>(Balance { gains, losses }: Balance<T>) -> T {
    if gains.value() == 0.0 && losses.value() == 0.0 {
        T::constant(0.0)
    } else {
        gains.div(losses).call(Function::Ln, gains)
    }
}

impl<'a> Newton<'a> {
    /// Conserved totals keep the values that they have in `start`.
    pub fn new(rates: &Evaluator<'a>, space: &'a Space, start: &[f64]) -> Self {
        Self {
            space,
            totals: space.laws.iter().map(|law| law.total(start)).collect(),
            values: rates.lift(),
            slopes: rates.lift(),
        }
    }

    fn equations<T: Scalar>(
        space: &Space,
        totals: &[f64],
        rates: &mut Evaluator<'_, Balance<T>>,
        face: &[Compartment],
        state: &[T],
    ) -> Vec<T> {
        rates.load(state.iter().copied().map(Balance::of));
        let laws = space.laws.iter().zip(totals).map(|(law, total)| {
            law.weights
                .iter()
                .fold(Balance::constant(-total), |sum, (compartment, weight)| {
                    sum.add(Balance::of(state[*compartment].mul(T::constant(*weight))))
                })
        });
        face.iter()
            .map(|compartment| rates.derivative(*compartment))
            .chain(laws)
            .map(log_ratio)
            .collect()
    }

    fn residual(&mut self, face: &[Compartment], state: &[f64]) -> Option<DVector<f64>> {
        let residual = DVector::from_vec(Self::equations(
            self.space,
            &self.totals,
            &mut self.values,
            face,
            state,
        ));
        residual
            .iter()
            .all(|value| value.is_finite())
            .then_some(residual)
    }

    fn direction(
        &mut self,
        face: &[Compartment],
        state: &[f64],
        residual: &DVector<f64>,
        drag: f64,
    ) -> Option<DVector<f64>> {
        /// Stops the step from running along a continuum of equilibria.
        const DAMPING: f64 = 1e-11;
        let (rows, columns) = (residual.len(), face.len());
        let mut matrix = Matrix::zeros(rows, columns);
        for (batch, moving) in face.chunks(DIRECTIONS).enumerate() {
            let duals: Vec<Slopes> = seeded(state, moving, |value| value).collect();
            for (row, dual) in
                Self::equations(self.space, &self.totals, &mut self.slopes, face, &duals)
                    .iter()
                    .enumerate()
            {
                (0..moving.len())
                    .for_each(|slot| matrix[(row, batch * DIRECTIONS + slot)] = dual.slopes[slot]);
            }
        }
        (0..columns).for_each(|at| matrix[(at, at)] -= drag);
        let is_finite = |step: &DVector<f64>| step.iter().all(|value| value.is_finite());
        if rows == columns {
            let lu = matrix.clone().lu();
            if lu.u().diagonal().amin() > 1e-13 {
                return lu.solve(&-residual).filter(is_finite);
            }
        }
        let damped = Matrix::from_fn(rows + columns, columns, |row, column| {
            if row < rows {
                matrix[(row, column)]
            } else {
                DAMPING * f64::from(row - rows == column)
            }
        })
        .qr();
        let mut target = (-residual).resize_vertically(rows + columns, 0.0);
        damped.q_tr_mul(&mut target);
        damped
            .r()
            .solve_upper_triangular(&target.rows(0, columns))
            .filter(is_finite)
    }

    /// Pseudo-transient continuation (Kelley and Keyes, 1998): ever longer implicit steps along the dynamics.
    /// It reaches a stable state from far away, where Newton's own steps get lost in a large model.
    pub fn relax(&mut self, face: &[Compartment], guess: &[f64]) -> Option<Vec<f64>> {
        let mut state = guess.to_vec();
        for round in 0..ITERATIONS {
            let residual = self.residual(face, &state)?;
            if residual.amax() < 1e-4 {
                break;
            }
            let direction = self.direction(
                face,
                &state,
                &residual,
                residual.amax().min(1.0) * 0.9_f64.powi(round as i32),
            )?;
            face.iter()
                .zip(&direction)
                .for_each(|(compartment, change)| {
                    state[*compartment] *= change.clamp(-1.5, 1.5).exp()
                });
        }
        self.solve(face, &state)
    }

    /// `guess` is positive on `face` and zero elsewhere.
    pub fn solve(&mut self, face: &[Compartment], guess: &[f64]) -> Option<Vec<f64>> {
        let mut state = guess.to_vec();
        let mut residual = self.residual(face, &state)?;
        let mut stalls = 0;
        for _ in 0..ITERATIONS {
            if face.is_empty() || residual.amax() < 1e-15 {
                break;
            }
            let direction = self.direction(face, &state, &residual, 0.0)?;
            let mut length = (LONGEST_STEP / direction.amax()).min(1.0);
            let mut trial = state.clone();
            let mut reached = None;
            for _ in 0..4 {
                face.iter()
                    .zip(&direction)
                    .for_each(|(compartment, change)| {
                        trial[*compartment] = state[*compartment] * (length * change).exp()
                    });
                reached = self.residual(face, &trial);
                if reached
                    .as_ref()
                    .is_some_and(|reached| reached.norm() < residual.norm().max(1e-4))
                {
                    break;
                }
                length /= 2.0;
            }
            let reached = reached?;
            stalls += usize::from(reached.norm() > 0.98 * residual.norm());
            (state, residual) = (trial, reached);
            // With fast flows both ways the residual is small long before the slow balance is met, so the step decides.
            if direction.amax() < 1e-10 || (stalls > 6 && direction.amax() < 1e-4) {
                break;
            }
            if stalls > 10 {
                return None;
            }
        }
        (residual.is_empty() || residual.amax() < BALANCED).then_some(state)
    }
}
