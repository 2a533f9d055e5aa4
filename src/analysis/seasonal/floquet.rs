//! What one period does to a few infections: `dx/dt = (F(t) - V(t)) x` along the orbit.
//!
//! The eigenvalues of the matrix that carries x through one period are its Floquet multipliers.

use super::{exponential::Exponential, orbit::Orbit};
use crate::{
    analysis::{
        linear::{Eigenvalue, Matrix, Slopes, eigenvalues, spectral_radius, visit_slopes},
        reproduction::NextGeneration,
        space::Space,
    },
    base::text::{Message, msg},
    expr::scalar::Scalar,
    model::{Evaluator, Host, Model},
};

/// The most steps of the search for R0.
const MOST_STEPS: usize = 60;

/// The search works on the logarithm of R0. These are its first and its longest step.
const FIRST_STEP: f64 = 1e-3;
const LONGEST_STEP: f64 = 2.0;

/// After a step this short, the secant method's next would be below rounding.
const CONVERGED: f64 = 1e-8;

/// A flow or a slope is negative once it passes this share of the largest one.
const ROUNDING: f64 = 1e-7;

/// F and V in the middle of one slice.
struct Slice {
    f: Matrix,
    v: Matrix,
}

/// F and V throughout the period.
pub struct Linearised {
    slices: Vec<Slice>,
    /// The length of each slice.
    length: f64,
}

impl Linearised {
    /// With the new infections as the model lists them.
    pub fn new(rates: &Evaluator<'_>, space: &Space, orbit: &Orbit) -> Result<Self, Message> {
        Self::counting(rates, space, orbit, |rates, at| rates.new_infections(at))
    }

    /// With only the infections of people counted as new. Its R0 is then the number of people
    /// that one person infects, and infinite if infection goes on without them.
    pub fn of_people(rates: &Evaluator<'_>, space: &Space, orbit: &Orbit) -> Result<Self, Message> {
        let model: &Model = rates.model();
        Self::counting(rates, space, orbit, |rates, at| match model.hosts[at] {
            Host::Human => rates.new_infections(at).add(rates.passages(at).neg()),
            Host::Mosquito | Host::Other => Slopes::constant(0.0),
        })
    }

    fn counting(
        rates: &Evaluator<'_>,
        space: &Space,
        orbit: &Orbit,
        new_infections: impl Fn(&Evaluator<'_, Slopes>, usize) -> Slopes,
    ) -> Result<Self, Message> {
        let infected = &space.infected;
        let mut rates = rates.lift::<Slopes>();

        let mut slices = Vec::with_capacity(orbit.states.len());
        for (slice, state) in orbit.states.iter().enumerate() {
            let mut f = Matrix::zeros(infected.len(), infected.len());
            let mut v = f.clone();

            rates.set_time(Slopes::constant(orbit.middle(slice)));
            visit_slopes(&mut rates, state, infected, |rates, row, columns| {
                let new = new_infections(rates, infected[row]);
                let others = new.add(rates.derivative(infected[row]).neg());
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
            slices.push(Slice { f, v });
        }

        let length = orbit.slice();
        Ok(Self { slices, length })
    }

    /// The number by which F must be divided for the largest multiplier to be 1. `None` if there
    /// is none, or the slices are too long to tell.
    ///
    /// The multiplier's logarithm is convex in that of the divisor (Kingman, 1961), which suits the
    /// secant method.
    pub fn r0(&self, guess: Option<f64>) -> Option<f64> {
        let guess = match guess {
            Some(guess) if guess > 0.0 => guess,
            _ => self.of_mean_rates()?,
        };
        if guess == 0.0 {
            return Some(0.0);
        }

        let growth = |log_divisor: f64| {
            let (product, log_scale) = self.monodromy((-log_divisor).exp())?;
            let growth = spectral_radius(&product)?.ln() + log_scale;
            growth.is_finite().then_some(growth)
        };

        let (mut below, mut above) = (f64::NEG_INFINITY, f64::INFINITY);
        let mut before: Option<(f64, f64)> = None;
        let mut here = guess.ln();
        for _ in 0..MOST_STEPS {
            let own = growth(here)?;
            if own > 0.0 {
                below = here;
            } else {
                above = here;
            }

            // Where a slowly fading compartment hides the slope, only the direction is known.
            let step = match before.map(|(at, value)| (own - value) / (here - at)) {
                None => FIRST_STEP.copysign(own),
                Some(slope) if slope < 0.0 => (-own / slope).clamp(-LONGEST_STEP, LONGEST_STEP),
                Some(_) => LONGEST_STEP.copysign(own),
            };
            if step.abs() < CONVERGED || above - below < CONVERGED {
                return Some((here + step.clamp(-CONVERGED, CONVERGED)).exp());
            }

            before = Some((here, own));
            here += step;
            if here <= below || here >= above {
                here = (below + above) / 2.0;
            }
        }
        None
    }

    /// The Floquet multipliers, the largest first.
    pub fn multipliers(&self) -> Option<Vec<Eigenvalue>> {
        let (product, log_scale) = self.monodromy(1.0)?;
        let scale = log_scale.exp().min(f64::MAX.sqrt());
        let values = eigenvalues(&product)?.into_iter();
        Some(values.map(|value| value * scale).collect())
    }

    /// How many slices there are.
    pub fn slice_count(&self) -> usize {
        self.slices.len()
    }

    /// R0 as it would be if the rates and the state of one slice lasted for ever.
    pub fn frozen(&self, slice: usize) -> Option<f64> {
        let Slice { f, v } = &self.slices[slice];
        Some(NextGeneration::new(f.clone(), v.clone()).ok()?.radius)
    }

    /// R0 with each rate at its mean over the period.
    fn of_mean_rates(&self) -> Option<f64> {
        let f: Matrix = self.slices.iter().map(|slice| &slice.f).sum();
        let v: Matrix = self.slices.iter().map(|slice| &slice.v).sum();
        Some(NextGeneration::new(f, v).ok()?.radius)
    }

    /// What one period makes of x with F times `factor`: a matrix whose largest entry is 1, and
    /// the logarithm of its true size.
    fn monodromy(&self, factor: f64) -> Option<(Matrix, f64)> {
        let size = self.slices.first()?.f.nrows();
        let mut exponential = Exponential::new(size);
        let mut rates = Matrix::zeros(size, size);
        let mut product = Matrix::identity(size, size);
        let mut log_scale = 0.0;

        for Slice { f, v } in &self.slices {
            for ((rate, f), v) in rates.iter_mut().zip(f.as_slice()).zip(v.as_slice()) {
                *rate = factor * f - v;
            }

            exponential.compute(&rates, size, self.length);
            exponential.advance(&mut product);

            let largest = product.amax();
            product /= largest;
            log_scale += largest.ln();
        }
        log_scale.is_finite().then_some((product, log_scale))
    }
}

/// Whether a flow runs backwards at the state that was loaded last. No run would get past that.
fn has_negative_flow(rates: &Evaluator<'_, Slopes>) -> bool {
    let largest = rates.flow_rates().map(Slopes::value).fold(0.0, f64::max);
    rates
        .flow_rates()
        .any(|rate| rate.value < -ROUNDING * largest)
}
