//! One border, and on which side of it a run is.

use crate::{
    expr::{scalar::Scalar, tape::Register},
    model::Evaluator,
};

/// The band around a border grows by one relative tolerance with this many crossings.
///
/// A condition that acts through other compartments can make the state cross its border ever faster
/// and ever more narrowly. The band ends that, and is no wider than the solver's error.
const CROSSINGS_PER_TOLERANCE: usize = 10;

/// The widest band, in relative tolerances.
const WIDEST_BAND: usize = 100;

/// The band is wider than the drift of sliding by this share of it.
const DRIFT_MARGIN: f64 = 1e-3;

/// A state within this share of the compared values from a border is on it.
const ON_BORDER: f64 = 1e-9;

/// What has a border.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Test {
    /// Any comparison of two values. A side is the sign of their difference.
    Comparison(Register, Register),
    /// The floor of a value. A side is that floor.
    Floor(Register),
}

/// A border, with what a run has done at it.
#[derive(Clone, Debug)]
pub struct Border {
    pub test: Test,
    /// The side whose rates are in use.
    pub side: f64,
    /// While the state slides, the side that is mixed in.
    pub other_side: Option<f64>,
    crossings: usize,
    /// Sliding may have left the state this far on the wrong side.
    drift: f64,
    /// The largest distance from the border so far, which is the scale of a comparison with zero.
    farthest: f64,
}

/// What one state says of a border.
#[derive(Clone, Copy, Debug)]
pub struct Sighting {
    /// A smooth function of the state that tells the side.
    pub position: f64,
    /// How far that is from changing the side.
    pub clearance: f64,
    /// Whether the run's side, or its sliding, no longer holds.
    pub is_passed: bool,
}

impl Border {
    pub fn new(test: Test) -> Self {
        Self {
            test,
            side: f64::NAN,
            other_side: None,
            crossings: 0,
            drift: 0.0,
            farthest: 0.0,
        }
    }

    /// The difference that is compared with zero, or the value that is floored.
    pub fn position<T: Scalar>(&self, rates: &Evaluator<'_, T>) -> T {
        match self.test {
            Test::Comparison(a, b) => rates.register(a).add(rates.register(b).neg()),
            Test::Floor(value) => rates.register(value),
        }
    }

    /// The side on which the loaded state lies.
    pub fn true_side(&self, rates: &Evaluator<'_>) -> f64 {
        let position = self.position(rates);
        match self.test {
            Test::Comparison(..) if position == 0.0 => 0.0,
            Test::Comparison(..) => position.signum(),
            Test::Floor(_) => position.floor(),
        }
    }

    /// Whether it compares two values that are equal at the loaded state.
    pub fn is_tied(&self, rates: &Evaluator<'_>) -> bool {
        matches!(self.test, Test::Comparison(..)) && self.position(rates) == 0.0
    }

    /// Where the loaded state stands, for a run that does not slide here. A tie `is_still` if it lasts.
    pub fn sight(&self, rates: &Evaluator<'_>, relative: f64, is_still: bool) -> Sighting {
        let position = self.position(rates);
        let clearance = self.clearance(position);
        let side = self.true_side(rates);
        let is_same = side == self.side || (side.is_nan() && self.side.is_nan());

        // A tie is a side of its own only if it lasts, as it does where a compartment is empty.
        let is_beyond = match self.test {
            Test::Comparison(a, _) if position == 0.0 => is_still || rates.register(a) == 0.0,
            _ => clearance.is_nan() || clearance >= self.band(rates, relative),
        };

        Sighting {
            position,
            clearance,
            is_passed: !is_same && is_beyond,
        }
    }

    /// Whether the loaded state is on the border, or no further from it than `allowance`.
    pub fn holds_state(&self, rates: &Evaluator<'_>, relative: f64, allowance: f64) -> bool {
        let width = 2.0 * self.band(rates, relative) + ON_BORDER * self.scale(rates);
        self.clearance(self.position(rates)) <= width + allowance
    }

    /// Takes note of a state that the run has reached.
    pub fn note(&mut self, rates: &Evaluator<'_>) {
        let clearance = self.clearance(self.position(rates));
        self.farthest = self.farthest.max(clearance);
        if self.other_side.is_some() {
            self.note_drift(rates);
        }
    }

    /// Takes note of how far from the border a sliding state is.
    pub fn note_drift(&mut self, rates: &Evaluator<'_>) {
        let clearance = self.clearance(self.position(rates));
        self.drift = self.drift.max(clearance);
    }

    /// Goes over to the side of the loaded state.
    pub fn cross(&mut self, rates: &Evaluator<'_>) {
        self.side = self.true_side(rates);
        self.other_side = None;
        self.crossings += 1;
    }

    fn clearance(&self, position: f64) -> f64 {
        match self.test {
            Test::Comparison(..) => position.abs(),
            Test::Floor(_) => {
                let within = position - self.side;
                within.abs().min((1.0 - within).abs())
            }
        }
    }

    /// How far beyond the border a state must be to have crossed it.
    fn band(&self, rates: &Evaluator<'_>, relative: f64) -> f64 {
        let tolerances = (self.crossings / CROSSINGS_PER_TOLERANCE).min(WIDEST_BAND);
        (1.0 + DRIFT_MARGIN) * self.drift + tolerances as f64 * relative * self.scale(rates)
    }

    fn scale(&self, rates: &Evaluator<'_>) -> f64 {
        let Test::Comparison(a, b) = self.test else {
            return 1.0;
        };
        let (a, b) = (rates.register(a).abs(), rates.register(b).abs());
        if a.min(b) == 0.0 {
            self.farthest
        } else {
            a.max(b)
        }
    }
}
