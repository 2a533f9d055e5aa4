//! What one period does to a few infections, and the search for the R0 at which it does nothing.

use crate::{
    analysis::{
        linear::{Eigenvalue, Slopes},
        pattern::Rate,
    },
    expr::scalar::Scalar,
    model::{Compartment, Evaluator, Host},
};

/// The most steps of the search for R0.
const MOST_STEPS: usize = 60;

/// The search works on the logarithm of R0. This is its longest step.
const LONGEST_STEP: f64 = 2.0;

/// A flow or a slope is negative once it passes this share of the largest one.
pub const ROUNDING: f64 = 1e-7;

/// F and V along an orbit, with a way to carry a few infections through its period.
pub trait Spread {
    /// The number by which F must be divided for the largest multiplier to be 1. `None` if there
    /// is none, or the slices are too long to tell.
    fn r0(&self, guess: Option<Divisor>) -> Option<Divisor>;

    /// The Floquet multipliers, or the largest alone.
    fn multipliers(&self) -> Option<Vec<Eigenvalue>>;

    /// R0 as it would be if the rates and the state of one slice lasted for ever.
    fn frozen(&self, slice: usize) -> Option<f64>;
}

/// A number by which F is divided.
#[derive(Clone, Copy, Debug)]
pub struct Divisor {
    pub value: f64,
    /// How the logarithm of the largest multiplier answers to its own, where that is known.
    pub slope: Option<f64>,
}

impl Divisor {
    pub fn new(value: f64) -> Self {
        Self { value, slope: None }
    }
}

/// The rates whose slopes are F and V.
pub type Split = [Rate; 2];

/// The new infections as the model lists them.
pub const ALL_INFECTIONS: Split = [
    |rates, at| rates.new_infections(at),
    |rates, at| rates.new_infections(at).add(rates.derivative(at).neg()),
];

/// Those of people alone. R0 is then the number of people that one person infects, and infinite if
/// infection goes on without them.
pub const INFECTIONS_OF_PEOPLE: Split = [of_people, |rates, at| {
    of_people(rates, at).add(rates.derivative(at).neg())
}];

fn of_people(rates: &Evaluator<'_, Slopes>, at: Compartment) -> Slopes {
    match rates.model().hosts[at] {
        Host::Human => rates.new_infections(at).add(rates.passages(at).neg()),
        Host::Mosquito | Host::Other => Slopes::constant(0.0),
    }
}

/// Whether a flow runs backwards at the state that was loaded last. No run would get past that.
pub fn has_negative_flow(rates: &Evaluator<'_, Slopes>) -> bool {
    let largest = rates.flow_rates().map(Slopes::value).fold(0.0, f64::max);
    rates
        .flow_rates()
        .any(|rate| rate.value < -ROUNDING * largest)
}

/// The steps of the search for R0, in its logarithm.
#[derive(Clone, Copy)]
pub struct Steps {
    pub first: f64,
    /// The search ends with a step this short.
    pub last: f64,
}

/// The divisor of F at which the `growth`, the logarithm of the largest multiplier, is zero.
///
/// That logarithm is convex in the divisor's (Kingman, 1961), which suits the secant method.
pub fn neutral_divisor(
    guess: Divisor,
    steps: Steps,
    mut growth: impl FnMut(f64) -> Option<f64>,
) -> Option<Divisor> {
    if guess.value == 0.0 {
        return Some(guess);
    }

    let (mut below, mut above) = (f64::NEG_INFINITY, f64::INFINITY);
    let mut before: Option<(f64, f64)> = None;
    let mut here = guess.value.ln();
    let mut slope = guess.slope;

    for _ in 0..MOST_STEPS {
        let own = growth(here.exp()).filter(|own| own.is_finite())?;
        if own > 0.0 {
            below = here;
        } else {
            above = here;
        }
        slope = before
            .map(|(at, value)| (own - value) / (here - at))
            .or(slope);

        // Where a slowly fading compartment hides the slope, only the direction is known.
        let step = match slope {
            None => steps.first.copysign(own),
            Some(slope) if slope < 0.0 => (-own / slope).clamp(-LONGEST_STEP, LONGEST_STEP),
            Some(_) => LONGEST_STEP.copysign(own),
        };
        if step.abs() < steps.last || above - below < steps.last {
            let value = (here + step.clamp(-steps.last, steps.last)).exp();
            let slope = slope.filter(|slope| *slope < 0.0);
            return Some(Divisor { value, slope });
        }

        before = Some((here, own));
        here += step;
        if here <= below || here >= above {
            here = (below + above) / 2.0;
        }
    }
    None
}
