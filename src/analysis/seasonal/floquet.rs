//! What one period does to a few infections: `dx/dt = (F(t) - V(t)) x` along the orbit.
//!
//! The eigenvalues of the matrix that carries x through one period are its Floquet multipliers.

use super::{
    exponential::Exponential,
    orbit::Orbit,
    spread::{Divisor, ROUNDING, Split, Spread, Steps, has_negative_flow, neutral_divisor},
};
use crate::{
    analysis::{
        linear::{Eigenvalue, Matrix, Slopes, eigenvalues, spectral_radius, visit_slopes},
        reproduction::NextGeneration,
        space::Space,
    },
    base::text::{Message, msg},
    expr::scalar::Scalar,
    model::Evaluator,
};

/// After a step as short as the last, the secant method's next would be below rounding.
const STEPS: Steps = Steps {
    first: 1e-3,
    last: 1e-8,
};

/// F and V in the middle of one slice.
struct Slice {
    f: Matrix,
    v: Matrix,
    length: f64,
}

/// F and V throughout the period, as whole matrices.
pub struct Linearised {
    slices: Vec<Slice>,
}

impl Linearised {
    pub fn new(
        rates: &Evaluator<'_>,
        space: &Space,
        orbit: &Orbit,
        [new_infections, transitions]: Split,
    ) -> Result<Self, Message> {
        let infected = &space.infected;
        let mut rates = rates.lift::<Slopes>();

        let mut slices = Vec::with_capacity(orbit.states.len());
        for (slice, state) in orbit.states.iter().enumerate() {
            let mut f = Matrix::zeros(infected.len(), infected.len());
            let mut v = f.clone();

            rates.set_time(Slopes::constant(orbit.slices.middle(slice)));
            visit_slopes(&mut rates, state, infected, |rates, row, columns| {
                let new = new_infections(rates, infected[row]);
                let others = transitions(rates, infected[row]);
                for (direction, column) in columns.enumerate() {
                    f[(row, column)] = new.slopes[direction];
                    v[(row, column)] = others.slopes[direction];
                }
            });

            if f.iter().chain(&v).any(|entry| !entry.is_finite()) {
                return Err(msg!("r0.not_differentiable"));
            }
            if f.min() < -ROUNDING * f.amax() || has_negative_flow(&rates) {
                return Err(msg!("r0.negative_in_season"));
            }
            let length = orbit.slices.length(slice);
            slices.push(Slice { f, v, length });
        }

        Ok(Self { slices })
    }

    /// R0 with each rate at its mean over the period.
    fn of_mean_rates(&self) -> Option<Divisor> {
        let f: Matrix = self.slices.iter().map(|own| &own.f * own.length).sum();
        let v: Matrix = self.slices.iter().map(|own| &own.v * own.length).sum();
        Some(Divisor::new(NextGeneration::new(f, v).ok()?.radius))
    }

    /// What one period makes of x with F times `factor`: a matrix whose largest entry is 1, and
    /// the logarithm of its true size.
    fn monodromy(&self, factor: f64) -> Option<(Matrix, f64)> {
        let size = self.slices.first()?.f.nrows();
        let mut exponential = Exponential::new(size);
        let mut rates = Matrix::zeros(size, size);
        let mut product = Matrix::identity(size, size);
        let mut log_scale = 0.0;

        for Slice { f, v, length } in &self.slices {
            for ((rate, f), v) in rates.iter_mut().zip(f.as_slice()).zip(v.as_slice()) {
                *rate = factor * f - v;
            }

            exponential.compute(&rates, size, *length);
            exponential.advance(&mut product);

            let largest = product.amax();
            product /= largest;
            log_scale += largest.ln();
        }
        log_scale.is_finite().then_some((product, log_scale))
    }
}

impl Spread for Linearised {
    fn r0(&self, guess: Option<Divisor>) -> Option<Divisor> {
        let guess = guess.filter(|guess| guess.value > 0.0);

        neutral_divisor(guess.or_else(|| self.of_mean_rates())?, STEPS, |divisor| {
            let (product, log_scale) = self.monodromy(1.0 / divisor)?;
            Some(spectral_radius(&product)?.ln() + log_scale)
        })
    }

    fn multipliers(&self) -> Option<Vec<Eigenvalue>> {
        let (product, log_scale) = self.monodromy(1.0)?;
        let scale = log_scale.exp().min(f64::MAX.sqrt());

        let values = eigenvalues(&product)?.into_iter();
        Some(values.map(|value| value * scale).collect())
    }

    fn frozen(&self, slice: usize) -> Option<f64> {
        let Slice { f, v, .. } = &self.slices[slice];
        Some(NextGeneration::new(f.clone(), v.clone()).ok()?.radius)
    }
}
