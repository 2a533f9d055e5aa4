//! How counts scatter around their mean: the negative binomial, with the variance `μ + φμ²`.
//!
//! φ is called the scatter. Its root is the share by which large counts miss their mean, and
//! Poisson's counts have none.

use statrs::{
    distribution::{ContinuousCDF, StudentsT},
    function::beta::beta_reg,
};

use crate::base::stats::median;

/// Less scatter than this is Poisson's for all purposes, and would strain the beta function.
pub const LEAST_SCATTER: f64 = 1e-3;

/// The logarithm of a smaller mean says too little of the scatter.
const SMALLEST_TELLING_MEAN: f64 = 5.0;

/// A short series is drawn towards this scatter, which is mild for reported cases, as if so many
/// further counts had shown it.
const USUAL_SCATTER: f64 = 0.02;
const USUAL_COUNTS: f64 = 2.0;

/// No step counts for more than one of 3.5 deviations, which is found in so many rounds.
const LARGEST_SQUARE: f64 = 3.5 * 3.5;
const ROUNDS: usize = 4;

/// Chance hardly ever turns so many cases into none.
const MANY_CASES: f64 = 15.0;

/// The distribution of a count.
#[derive(Clone, Copy, Debug)]
pub struct Spread {
    pub mean: f64,
    pub scatter: f64,
}

impl Spread {
    pub fn variance(self) -> f64 {
        self.mean + self.scatter * self.mean.powi(2)
    }

    /// The chance of this count or more.
    pub fn at_least(self, count: f64) -> f64 {
        if count <= 0.0 {
            return 1.0;
        }

        let scatter = self.scatter.max(LEAST_SCATTER);
        let odds = scatter * self.mean;
        beta_reg(count, 1.0 / scatter, odds / (1.0 + odds))
    }

    /// The smallest count that is reached with less than this chance.
    pub fn threshold(self, chance: f64) -> f64 {
        let mut below = 0.0;
        let mut above = (self.mean + self.variance().sqrt()).ceil().max(1.0);
        while self.at_least(above) >= chance {
            below = above;
            above *= 2.0;
        }

        while above - below > 1.0 {
            let middle = ((below + above) / 2.0).floor();
            if self.at_least(middle) >= chance {
                below = middle;
            } else {
                above = middle;
            }
        }
        above
    }

    /// The smallest count that is not passed with at least this chance.
    pub fn quantile(self, level: f64) -> f64 {
        self.threshold(1.0 - level) - 1.0
    }
}

/// A series' scatter from period to period.
#[derive(Clone, Copy, Debug)]
pub struct Scatter {
    pub value: f64,
    /// The degrees of freedom with which it is known.
    pub freedom: f64,
}

impl Scatter {
    /// Third differences of the logarithms take out level, growth and the curve of a season, and
    /// have 20 times the variance of one logarithm, which is `1/μ + φ`.
    pub fn of(cases: &[Option<f64>]) -> Self {
        let known = without_false_zeros(cases);
        let bends: Vec<Bend> = known.windows(4).filter_map(Bend::of).collect();
        let seen = bends.len() as f64 + USUAL_COUNTS;

        // A few slips in the reports must not pass for the scatter of all counts.
        let mut value = f64::INFINITY;
        for _ in 0..ROUNDS {
            let excess = |bend: &Bend| {
                bend.square.min(LARGEST_SQUARE * (bend.poisson + value)) - bend.poisson
            };
            let sum = bends.iter().map(excess).sum::<f64>() + USUAL_COUNTS * USUAL_SCATTER;
            value = (sum / seen).max(0.0);
        }

        // Neighbouring differences share their counts, so each is worth about half a count.
        Self {
            value,
            freedom: USUAL_COUNTS + seen / 2.0,
        }
    }

    /// The standard errors in half of a 95% interval.
    pub fn margin(self) -> f64 {
        margin_95(self.freedom)
    }
}

/// The third difference of the logarithms of four counts.
struct Bend {
    /// Its square over 20, which on average is the variance of one logarithm.
    square: f64,
    /// What Poisson's counts would make of that.
    poisson: f64,
}

impl Bend {
    fn of(four: &[Option<f64>]) -> Option<Self> {
        const WEIGHTS: [f64; 4] = [-1.0, 3.0, -3.0, 1.0];

        let counts = [four[0]?, four[1]?, four[2]?, four[3]?];
        let mean = counts.iter().sum::<f64>() / 4.0;
        let terms = counts.into_iter().zip(WEIGHTS);
        let bend: f64 = terms.map(|(count, weight)| weight * log_count(count)).sum();

        (mean >= SMALLEST_TELLING_MEAN).then_some(Self {
            square: bend.powi(2) / 20.0,
            poisson: 1.0 / mean,
        })
    }
}

/// The standard errors in half of a 95% interval with these degrees of freedom, by Student's t.
pub fn margin_95(freedom: f64) -> f64 {
    let student = StudentsT::new(0.0, 1.0, freedom);
    student.map_or(f64::INFINITY, |student| student.inverse_cdf(0.975))
}

/// The logarithm of a count, with half a case added so that zero has one.
pub fn log_count(count: f64) -> f64 {
    (count + 0.5).ln()
}

/// The counts without the zeros that stand for missing reports: those right beside a large count,
/// in a series that usually has many cases.
pub fn without_false_zeros(cases: &[Option<f64>]) -> Vec<Option<f64>> {
    let mut known = cases.to_vec();
    if !cases.contains(&Some(0.0)) || median(cases.iter().flatten().copied()) < MANY_CASES {
        return known;
    }

    let mut first = 0;
    for run in cases.chunk_by(|a, b| a == b) {
        let end = first + run.len();
        let beside = &cases[first.saturating_sub(1)..cases.len().min(end + 1)];
        if run[0] == Some(0.0) && beside.iter().any(|count| *count >= Some(MANY_CASES)) {
            known[first..end].fill(None);
        }
        first = end;
    }
    known
}

/// The mean of the known counts within `reach` periods of each period.
pub fn moving_mean(cases: &[Option<f64>], reach: usize) -> Vec<Option<f64>> {
    let mean = |at: usize| {
        let around = &cases[at.saturating_sub(reach)..cases.len().min(at + reach + 1)];
        let known = around.iter().flatten().count();
        (known > 0).then(|| around.iter().flatten().sum::<f64>() / known as f64)
    };
    (0..cases.len()).map(mean).collect()
}

/// The median of some values, and their standard deviation as their middle half shows it.
pub fn centre_and_spread(values: &[f64]) -> (f64, f64) {
    const SIZE_TO_DEVIATION: f64 = 1.4826;

    let centre = median(values.iter().copied());
    let size = median(values.iter().map(|value| (value - centre).abs()));
    (centre, SIZE_TO_DEVIATION * size)
}
