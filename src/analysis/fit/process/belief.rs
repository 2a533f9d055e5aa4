//! What is known of the state at the end of a period.
//!
//! The logarithm of each compartment is its centre plus its loadings times a few standard normal
//! *causes*. A period adds one cause, its shock. The one that matters least is then dropped, so the
//! work does not grow with the square of the model's size.

use nalgebra::{SMatrix, SVector};

use super::{shock::Shock, surprise::LogMean};

/// The causes that are carried from one period to the next.
pub const KEPT: usize = 5;

/// Those, and then the period's shock.
pub type Causes = SVector<f64, { KEPT + 1 }>;
pub type Mixing = SMatrix<f64, { KEPT + 1 }, { KEPT + 1 }>;

/// An empty compartment is taken to hold this much, so that it has a logarithm.
const LEAST_AMOUNT: f64 = 1e-100;

/// Keeps the matrix of the loadings' products invertible, as a share of its trace.
const RIDGE: f64 = 1e-10;

/// A normal distribution of the compartments' logarithms, and after them the drift.
#[derive(Clone, Debug)]
pub struct Belief {
    pub logs: Vec<f64>,
    pub loadings: Vec<Causes>,
}

/// How a period's causes follow from the next one's: `shift + mixing * later`. The last of the
/// later ones is that which was dropped, and is independent of everything after.
#[derive(Clone, Debug)]
pub struct Link {
    pub shift: Causes,
    pub mixing: Mixing,
}

pub fn logarithm(amount: f64) -> f64 {
    amount.max(LEAST_AMOUNT).ln()
}

impl Belief {
    /// The belief of one who knows the compartments, and of the drift only its standard deviation.
    pub fn first(state: &[f64], deviation: f64) -> Self {
        let mut loadings = vec![Causes::zeros(); state.len() + 1];
        loadings[state.len()][0] = deviation;
        Self {
            logs: state
                .iter()
                .map(|own| logarithm(*own))
                .chain([0.0])
                .collect(),
            loadings,
        }
    }

    /// The number of compartments, which is also the drift's position.
    pub fn size(&self) -> usize {
        self.logs.len() - 1
    }

    /// The compartments under some values of the causes.
    pub fn state(&self, causes: &Causes) -> Vec<f64> {
        (0..self.size())
            .map(|at| self.log(at, causes).exp())
            .collect()
    }

    pub fn drift(&self, causes: &Causes) -> f64 {
        self.log(self.size(), causes)
    }

    fn log(&self, at: usize, causes: &Causes) -> f64 {
        self.logs[at] + self.loadings[at].dot(causes)
    }

    /// Moves the drift on by a period. Gives the centre and the loadings of that period's log factor.
    pub fn take(&mut self, shock: Shock) -> (f64, Causes) {
        let at = self.size();
        let centre = shock.log_factor(self.logs[at], 0.0);

        self.logs[at] = shock.next_drift(self.logs[at], 0.0);
        self.loadings[at] *= shock.persistence;
        self.loadings[at][KEPT] = shock.lasting;

        let mut loadings = self.loadings[at];
        loadings[KEPT] = shock.fresh;
        (centre, loadings)
    }

    /// Takes in that the period's log cases, which have these loadings, are now known better. Then
    /// drops the weakest cause.
    pub fn learn(&mut self, of_cases: &Causes, expected: LogMean, known: LogMean) -> Link {
        let shift = of_cases * ((known.centre - expected.centre) / expected.variance);
        let narrowing = 1.0 - (known.variance / expected.variance).sqrt();
        let narrowed =
            Mixing::identity() - of_cases * of_cases.transpose() * (narrowing / expected.variance);

        for (log, loadings) in self.logs.iter_mut().zip(&mut self.loadings) {
            *log += loadings.dot(&shift);
            *loadings = narrowed * *loadings;
        }

        let reflection = self.weakest_last();
        for loadings in &mut self.loadings {
            *loadings = reflection * *loadings;
            loadings[KEPT] = 0.0;
        }
        Link {
            shift,
            mixing: narrowed * reflection,
        }
    }

    /// Householder's reflection that makes the last cause the one which moves the state least. That
    /// is found by inverse iteration.
    fn weakest_last(&self) -> Mixing {
        let mut products: Mixing = self.loadings.iter().map(|own| own * own.transpose()).sum();
        products += Mixing::identity() * (RIDGE * products.trace() + f64::MIN_POSITIVE.sqrt());
        let Some(factors) = products.cholesky() else {
            return Mixing::identity();
        };

        let mut weakest = Causes::repeat(1.0);
        for _ in 0..2 {
            weakest = factors.solve(&weakest).normalize();
        }

        weakest[KEPT] += 1.0_f64.copysign(weakest[KEPT]);
        Mixing::identity() - weakest * weakest.transpose() * (2.0 / weakest.norm_squared())
    }
}
