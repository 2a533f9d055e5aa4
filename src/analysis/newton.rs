//! Newton's method for an equilibrium whose positive compartments are known.
//!
//! The unknowns are logarithms, and each equation is `ln(gains / losses) = 0`. That keeps states
//! positive, treats one infected person and a million susceptible ones alike, and is nearly linear
//! for mass action. Each conserved total adds an equation of the same form.
//!
//! Throughout, a `face` is the list of the compartments that are positive. The rest stay zero.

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

type Vector = DVector<f64>;

/// The most steps that are taken from one guess.
const ITERATIONS: usize = 80;

/// Gains and losses agree to this share at an equilibrium.
const BALANCED: f64 = 1e-10;

/// A residual below this is all rounding, and no step could improve it.
const EXACT: f64 = 1e-15;

/// With a residual below this, a state is near enough for Newton's full steps to be trusted.
const NEAR: f64 = 1e-4;

/// No state changes by more than this in its logarithm at one step.
const LONGEST_STEP: f64 = 3.0;

/// A step is tried at this many lengths, each half of the one before.
const STEP_TRIALS: usize = 4;

/// A step below this in every logarithm shows that the state has converged.
const CONVERGED_STEP: f64 = 1e-10;

/// A step stalls if it leaves more than this share of the residual.
const STALL: f64 = 0.98;

/// After more stalls than this, a step below [`STALLED_STEP`] is as good as it gets.
const STALLS_TO_SETTLE: usize = 6;

/// The step that counts as converged once the residual has stopped falling.
const STALLED_STEP: f64 = 1e-4;

/// After more stalls than this, the guess is given up.
const STALLS_TO_GIVE_UP: usize = 10;

/// A smaller pivot shows that the Jacobian is singular but for rounding.
const SMALLEST_PIVOT: f64 = 1e-13;

/// Stops the step from running along a continuum of equilibria.
const DAMPING: f64 = 1e-11;

/// Each step of relaxation keeps this share of the drag of the one before.
const DRAG_DECAY: f64 = 0.9;

/// No state changes by more than this in its logarithm at one step of relaxation.
const LONGEST_RELAXATION: f64 = 1.5;

/// Solves for equilibria under one set of rates and conserved totals.
pub struct Newton<'a> {
    /// For the residual.
    values: Equations<'a, f64>,
    /// For its Jacobian.
    slopes: Equations<'a, Slopes>,
}

/// A state on the way to an equilibrium.
struct Iterate {
    state: Vec<f64>,
    /// The left side of each equation there.
    residual: Vector,
}

impl<'a> Newton<'a> {
    /// Conserved totals keep the values that they have in `start`.
    pub fn new(rates: &Evaluator<'a>, space: &'a Space, start: &[f64]) -> Self {
        Self {
            values: Equations::new(rates, space, start),
            slopes: Equations::new(rates, space, start),
        }
    }

    /// The equilibrium that Newton's method reaches, if it does. `guess` is positive on `face`
    /// and zero elsewhere.
    pub fn solve(&mut self, face: &[Compartment], guess: &[f64]) -> Option<Vec<f64>> {
        let mut current = Iterate {
            state: guess.to_vec(),
            residual: self.residual(face, guess)?,
        };
        let mut stalls = 0;

        for _ in 0..ITERATIONS {
            if face.is_empty() || current.residual.amax() < EXACT {
                break;
            }

            let jacobian = self.jacobian(face, &current.state);
            let step = full_step(&jacobian, &current.residual)?;
            let next = self.search_line(face, &current, &step)?;
            if next.residual.norm() > STALL * current.residual.norm() {
                stalls += 1;
            }
            current = next;

            // With fast flows both ways the residual is small long before the slow balance is
            // met, so the step decides.
            let size = step.amax();
            if size < CONVERGED_STEP || (stalls > STALLS_TO_SETTLE && size < STALLED_STEP) {
                break;
            }
            if stalls > STALLS_TO_GIVE_UP {
                return None;
            }
        }

        let is_balanced = current.residual.is_empty() || current.residual.amax() < BALANCED;
        is_balanced.then_some(current.state)
    }

    /// Pseudo-transient continuation (Kelley and Keyes, 1998): ever longer implicit steps along
    /// the dynamics, and then [`Self::solve`].
    ///
    /// It reaches a stable state from far away, where Newton's own steps get lost in a large model.
    pub fn relax(&mut self, face: &[Compartment], guess: &[f64]) -> Option<Vec<f64>> {
        let mut state = guess.to_vec();

        for round in 0..ITERATIONS {
            let residual = self.residual(face, &state)?;
            if residual.amax() < NEAR {
                break;
            }

            // An implicit step of length 1/drag solves `(J - drag I) step = -residual`.
            let drag = residual.amax().min(1.0) * DRAG_DECAY.powi(round as i32);
            let mut jacobian = self.jacobian(face, &state);
            for at in 0..face.len() {
                jacobian[(at, at)] -= drag;
            }

            let step = full_step(&jacobian, &residual)?;
            for (&compartment, change) in face.iter().zip(&step) {
                state[compartment] *= change.clamp(-LONGEST_RELAXATION, LONGEST_RELAXATION).exp();
            }
        }
        self.solve(face, &state)
    }

    /// Takes as much of the step as lowers the residual. If no trial does, the shortest is taken
    /// all the same, provided that the rates are defined there.
    fn search_line(
        &mut self,
        face: &[Compartment],
        from: &Iterate,
        step: &Vector,
    ) -> Option<Iterate> {
        let good_enough = from.residual.norm().max(NEAR);
        let mut length = (LONGEST_STEP / step.amax()).min(1.0);
        let mut state = from.state.clone();
        let mut residual = None;

        for _ in 0..STEP_TRIALS {
            for (&compartment, change) in face.iter().zip(step) {
                state[compartment] = from.state[compartment] * (length * change).exp();
            }

            residual = self.residual(face, &state);
            if residual
                .as_ref()
                .is_some_and(|own| own.norm() < good_enough)
            {
                break;
            }
            length /= 2.0;
        }

        Some(Iterate {
            state,
            residual: residual?,
        })
    }

    /// The left side of each equation. `None` where one is not finite.
    fn residual(&mut self, face: &[Compartment], state: &[f64]) -> Option<Vector> {
        finite(Vector::from_vec(self.values.at(face, state)))
    }

    /// The derivative of each equation with respect to the logarithm of each of the face's
    /// compartments.
    fn jacobian(&mut self, face: &[Compartment], state: &[f64]) -> Matrix {
        let rows = face.len() + self.slopes.totals.len();
        let mut matrix = Matrix::zeros(rows, face.len());

        for (batch, moving) in face.chunks(DIRECTIONS).enumerate() {
            let duals: Vec<Slopes> = seeded(state, moving, |value| value).collect();
            for (row, dual) in self.slopes.at(face, &duals).iter().enumerate() {
                for (direction, &slope) in dual.slopes[..moving.len()].iter().enumerate() {
                    matrix[(row, batch * DIRECTIONS + direction)] = slope;
                }
            }
        }
        matrix
    }
}

/// The equations of an equilibrium, in one kind of number.
struct Equations<'a, T> {
    rates: Evaluator<'a, Balance<T>>,
    space: &'a Space,
    /// The value that each of the space's laws must keep.
    totals: Vec<f64>,
}

impl<'a, T: Scalar> Equations<'a, T> {
    fn new(rates: &Evaluator<'a>, space: &'a Space, start: &[f64]) -> Self {
        Self {
            rates: rates.lift(),
            space,
            totals: space.laws.iter().map(|law| law.total(start)).collect(),
        }
    }

    /// The left sides at a state: one for each compartment of the face, then one for each law.
    fn at(&mut self, face: &[Compartment], state: &[T]) -> Vec<T> {
        self.rates.load(state.iter().copied().map(Balance::of));

        let mut sides = Vec::with_capacity(face.len() + self.totals.len());
        let changes = face
            .iter()
            .map(|&at| self.space.lumps.change(&self.rates, at));
        sides.extend(changes.map(log_ratio));

        for (law, total) in self.space.laws.iter().zip(&self.totals) {
            let mut excess = Balance::constant(-total);
            for term in &law.terms {
                let weighted = state[term.compartment].mul(T::constant(term.weight));
                excess = excess.add(Balance::of(weighted));
            }
            sides.push(log_ratio(excess));
        }
        sides
    }
}

/// `ln(gains / losses)`. What neither gains nor loses is in balance.
fn log_ratio<T: Scalar>(Balance { gains, losses }: Balance<T>) -> T {
    if gains.value() == 0.0 && losses.value() == 0.0 {
        T::constant(0.0)
    } else {
        gains.div(losses).call(Function::Ln, gains)
    }
}

/// Newton's step: the solution of `J step = -residual`.
fn full_step(jacobian: &Matrix, residual: &Vector) -> Option<Vector> {
    if jacobian.is_square() {
        let lu = jacobian.clone().lu();
        if lu.u().diagonal().amin() > SMALLEST_PIVOT {
            return finite(lu.solve(&-residual)?);
        }
    }
    least_squares_step(jacobian, residual)
}

/// The step for a Jacobian that is singular, or that has rows for conserved totals. It minimises
/// `|J step + residual|² + |DAMPING step|²`, by the QR decomposition of J stacked on `DAMPING I`.
fn least_squares_step(jacobian: &Matrix, residual: &Vector) -> Option<Vector> {
    let (rows, columns) = jacobian.shape();
    let stacked = Matrix::from_fn(rows + columns, columns, |row, column| {
        if row < rows {
            jacobian[(row, column)]
        } else if row - rows == column {
            DAMPING
        } else {
            0.0
        }
    });
    let qr = stacked.qr();

    let mut target = (-residual).resize_vertically(rows + columns, 0.0);
    qr.q_tr_mul(&mut target);
    finite(qr.r().solve_upper_triangular(&target.rows(0, columns))?)
}

/// The vector, if all of it is finite.
fn finite(vector: Vector) -> Option<Vector> {
    let is_finite = vector.iter().all(|value| value.is_finite());
    is_finite.then_some(vector)
}
