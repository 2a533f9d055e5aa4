//! Newton's method for an equilibrium whose positive compartments are known.
//!
//! The unknowns are logarithms, and each equation is `ln(gains / losses) = 0`. That keeps states
//! positive, treats one infected person and a million susceptible ones alike, and is nearly linear
//! for mass action. Each conserved total adds an equation of the same form.
//!
//! Throughout, a `face` is the list of the compartments that are positive, in rising order. The
//! rest stay zero.

use std::collections::HashSet;

use nalgebra::DVector;

use super::{
    conservation::Law,
    linear::{Matrix, Slopes},
    pattern::Plan,
    space::Space,
    sparse::{Element, Sparse, damped_solution},
};
use crate::{
    expr::{
        Function,
        scalar::{Balance, Dual, Scalar},
        tape::{Instruction, Register, Stage},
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

/// A point on a path is reached once a step changes no logarithm by more than this.
const ON_PATH: f64 = 1e-3;

/// A point on a path that is not reached in this many steps was predicted too far ahead.
const CORRECTIONS: usize = 12;

/// With more unknowns than this, a step is found with sparse matrices.
const DENSE_LIMIT: usize = 100;

/// Solves for equilibria under one set of rates and conserved totals.
pub struct Newton<'a> {
    space: &'a Space,
    /// For the residual.
    values: Evaluator<'a, Balance<f64>>,
    /// For its Jacobian.
    slopes: Evaluator<'a, Balance<Slopes>>,
    /// The value that each of the space's laws must keep.
    totals: Vec<f64>,
    /// Only continuation has one.
    pub pull: Option<Pull>,
    /// While conditions on compartments are held, the code that computes all else.
    held: Option<Vec<Instruction>>,
}

/// What is added to each rate of change to draw the model to a state: `rate (towards - x)`.
pub struct Pull {
    pub rate: f64,
    pub towards: Vec<f64>,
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
            space,
            values: rates.lift(),
            slopes: rates.lift(),
            totals: space.laws.iter().map(|law| law.total(start)).collect(),
            pull: None,
            held: None,
        }
    }

    /// Holds each condition on compartments on one of its `sides`, which makes the rates smooth.
    /// Without any, the conditions follow the state again.
    pub fn hold(&mut self, sides: Option<&[u64]>) {
        let system = self.values.system;
        let switches = &system.state_switches;

        for (switch, &side) in switches.iter().zip(sides.unwrap_or_default()) {
            let side = f64::from_bits(side);
            self.values.put_register(switch.out, Scalar::constant(side));
            self.slopes.put_register(switch.out, Scalar::constant(side));
        }

        self.held = sides.filter(|sides| !sides.is_empty()).map(|_| {
            let held: HashSet<Register> = switches.iter().map(|switch| switch.out).collect();
            let code = system.tape.code(Stage::State).iter().copied();
            code.filter(|step| !held.contains(&step.out)).collect()
        });
    }

    /// The share of each of a face's compartments that is lost in a unit of time, at a state.
    pub fn loss_rates(&mut self, face: &[Compartment], state: &[f64]) -> Vec<f64> {
        load(
            &mut self.values,
            self.held.as_deref(),
            state.iter().copied(),
        );
        let per_head = |&at: &Compartment| self.values.derivative(at).losses / state[at];
        face.iter().map(per_head).collect()
    }

    /// The equilibrium that Newton's method reaches, if it does. `guess` is positive on `face`
    /// and zero elsewhere.
    pub fn solve(&mut self, face: &[Compartment], guess: &[f64]) -> Option<Vec<f64>> {
        let mut current = Iterate {
            state: guess.to_vec(),
            residual: self.residual(face, guess)?,
        };
        let plan = self.space.pattern.plan(face, face);
        let mut stalls = 0;

        for _ in 0..ITERATIONS {
            if face.is_empty() || current.residual.amax() < EXACT {
                break;
            }

            let jacobian = self.jacobian(&plan, face, &current.state);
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

    /// A few of Newton's steps from a good guess, to about three digits.
    ///
    /// A pull may strain the conserved totals, so the residual need not vanish. The step decides.
    pub fn correct(&mut self, face: &[Compartment], guess: &[f64]) -> Option<Vec<f64>> {
        let plan = self.space.pattern.plan(face, face);
        let mut current = Iterate {
            state: guess.to_vec(),
            residual: self.residual(face, guess)?,
        };

        for _ in 0..CORRECTIONS {
            let jacobian = self.jacobian(&plan, face, &current.state);
            let step = full_step(&jacobian, &current.residual)?;
            current = self.search_line(face, &current, &step)?;
            if step.amax() < ON_PATH {
                return Some(current.state);
            }
        }
        None
    }

    /// Pseudo-transient continuation (Kelley and Keyes, 1998): ever longer implicit steps along
    /// the dynamics, which end near an equilibrium if all goes well.
    ///
    /// It reaches a stable state from far away, where Newton's own steps get lost in a large model.
    pub fn relax(&mut self, face: &[Compartment], guess: &[f64]) -> Option<Vec<f64>> {
        let plan = self.space.pattern.plan(face, face);
        let mut state = guess.to_vec();

        for round in 0..ITERATIONS {
            let residual = self.residual(face, &state)?;
            if residual.amax() < NEAR {
                break;
            }

            // An implicit step of length 1/drag solves `(J - drag I) step = -residual`.
            let drag = residual.amax().min(1.0) * DRAG_DECAY.powi(round as i32);
            let jacobian = self.jacobian(&plan, face, &state);
            let dragged =
                jacobian.map(|row, column, own| if row == column { own - drag } else { own });

            let step = full_step(&dragged, &residual)?;
            for (&compartment, change) in face.iter().zip(&step) {
                state[compartment] *= change.clamp(-LONGEST_RELAXATION, LONGEST_RELAXATION).exp();
            }
        }
        Some(state)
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

    /// The left sides at a state: one for each compartment of the face, then one for each law.
    /// `None` where one is not finite.
    fn residual(&mut self, face: &[Compartment], state: &[f64]) -> Option<Vector> {
        load(
            &mut self.values,
            self.held.as_deref(),
            state.iter().copied(),
        );

        let changes = face.iter().map(|&at| self.change(&self.values, at));
        let laws = self.space.laws.iter().zip(&self.totals);
        let excesses = laws.map(|(law, &total)| excess(law, total, state));

        let sides = changes.chain(excesses).map(log_ratio);
        finite(Vector::from_vec(sides.collect()))
    }

    /// The derivative of each equation with respect to the logarithm of each of the face's
    /// compartments.
    fn jacobian(&mut self, plan: &Plan, face: &[Compartment], state: &[f64]) -> Sparse {
        let mut matrix = plan.blank.clone();
        for pass in plan.passes() {
            let duals = plan.seeded(pass, state, |value| value);
            load(&mut self.slopes, self.held.as_deref(), duals);
            plan.record(pass, &mut matrix, |row| {
                log_ratio(self.change(&self.slopes, face[row]))
            });
        }

        for (law, &total) in self.space.laws.iter().zip(&self.totals) {
            let sides = excess(law, total, state);
            matrix.push_row(law.terms.iter().filter_map(|term| {
                let column = face.binary_search(&term.compartment).ok()?;
                let amount = term.weight * state[term.compartment];
                Some(Element::new(column, slope_of_ratio(sides, amount)))
            }));
        }
        matrix
    }

    /// A compartment's gains and losses, at the state that was loaded last.
    fn change<T: Scalar>(&self, rates: &Evaluator<'_, Balance<T>>, at: Compartment) -> Balance<T> {
        let change = self.space.lumps.change(rates, at);
        let Some(Pull { rate, towards }) = &self.pull else {
            return change;
        };

        let size = rates.register(rates.system.states[at]);
        let gap = Balance::constant(towards[at]).add(size.neg());
        change.add(gap.mul(Balance::constant(*rate)))
    }
}

/// Computes the rates at a state, by the `held` code if there is one.
fn load<T: Scalar>(
    rates: &mut Evaluator<'_, Balance<T>>,
    held: Option<&[Instruction]>,
    state: impl Iterator<Item = T>,
) {
    let state = state.map(Balance::of);
    let Some(code) = held else {
        return rates.load(state);
    };

    for (at, value) in state.enumerate() {
        rates.put(at, value);
    }
    rates.run(code);
}

/// By how much a conserved sum passes the `total` that it must keep.
fn excess(law: &Law, total: f64, state: &[f64]) -> Balance<f64> {
    let terms = law.terms.iter();
    terms.fold(Balance::constant(-total), |sum, term| {
        sum.add(Balance::of(state[term.compartment] * term.weight))
    })
}

/// The slope of `ln(gains / losses)` in the logarithm of one of their terms, which is this `amount`.
fn slope_of_ratio(sides: Balance<f64>, amount: f64) -> f64 {
    let moving = Balance::of(amount);
    let dual = |value: f64, slope: f64| Dual {
        value,
        slopes: [slope],
    };

    let ratio = log_ratio(Balance {
        gains: dual(sides.gains, moving.gains),
        losses: dual(sides.losses, moving.losses),
    });
    ratio.slopes[0]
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
fn full_step(jacobian: &Sparse, residual: &Vector) -> Option<Vector> {
    if jacobian.width() > DENSE_LIMIT {
        let step = damped_solution(jacobian, (-residual).as_slice(), DAMPING)?;
        return finite(Vector::from_vec(step));
    }

    let jacobian = jacobian.dense();
    if jacobian.is_square() {
        let lu = jacobian.clone().lu();
        if lu.u().diagonal().amin() > SMALLEST_PIVOT {
            return finite(lu.solve(&-residual)?);
        }
    }
    least_squares_step(&jacobian, residual)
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
