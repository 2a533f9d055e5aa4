//! Rt by the method of Cori and others (2013), with EpiEstim's prior and discretisation.

use std::sync::LazyLock;

use statrs::function::gamma::{gamma_lr, ln_gamma};

use super::Generation;

/// A gamma prior with mean 5 and standard deviation 5.
const PRIOR_SHAPE: f64 = 1.0;
const PRIOR_RATE: f64 = 0.2;
/// Below this many cases the posterior's coefficient of variation is above 0.3, EpiEstim's own limit.
const FEWEST_CASES: f64 = 12.0;
/// With fewer infectious cases behind it than this, an estimate is mostly the prior.
const FEWEST_SOURCES: f64 = 2.0;
const NORMAL_975: f64 = 1.959_963_984_540_054;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Rt {
    /// The window's last period.
    pub at: usize,
    /// The mean and the 95% interval; `None` where they would only repeat the prior.
    pub values: Option<[f64; 3]>,
    pub has_too_few_cases: bool,
    /// Some of the cases that caused these came before the series began, so the estimate is too high.
    pub is_early: bool,
}

impl Rt {
    /// The values, if they can be put before a reader.
    pub fn reliable(self) -> Option<[f64; 3]> {
        self.values
            .filter(|_| !self.has_too_few_cases && !self.is_early)
    }
}

/// The chance that a generation takes 0, 1, 2, ... steps: one step plus a gamma, spread over its neighbours.
fn kernel(Generation { mean, sd }: Generation, longest: usize) -> Vec<f64> {
    let (shape, scale) = (((mean - 1.0) / sd).powi(2), sd * sd / (mean - 1.0));
    let below = |shape: f64, x: f64| {
        if x > 0.0 {
            gamma_lr(shape, x / scale)
        } else {
            0.0
        }
    };
    let ramp = |x: f64| x * below(shape, x) - shape * scale * below(shape + 1.0, x);
    let steps = (0..=longest)
        .map(|step| step as f64)
        .take_while(|step| below(shape, step - 2.0) < 1.0 - 1e-12);
    steps
        .map(|step| (ramp(step) - 2.0 * ramp(step - 1.0) + ramp(step - 2.0)).max(0.0))
        .collect()
}

/// The 2.5% and 97.5% points of a gamma distribution with scale 1 and a whole shape.
fn gamma_interval(shape: f64) -> [f64; 2] {
    /// Beyond this shape the Cornish-Fisher series is exact to seven digits.
    const TABULATED: usize = 100;
    let series = |a: f64, z: f64| {
        a + z * a.sqrt() + (z * z - 1.0) / 3.0 + (z.powi(3) - 7.0 * z) / (36.0 * a.sqrt())
            - (3.0 * z.powi(4) + 7.0 * z * z - 16.0) / (810.0 * a)
    };
    static TABLE: LazyLock<Vec<[f64; 2]>> = LazyLock::new(|| {
        // Newton's method on the distribution function, from the mode or beyond, where it is safe.
        let refine = |a: f64, level: f64| {
            (0..60).fold(a, |x: f64, _| {
                (x - (gamma_lr(a, x) - level) / ((a - 1.0) * x.ln() - x - ln_gamma(a)).exp())
                    .max(x / 2.0)
            })
        };
        (1..=TABULATED)
            .map(|shape| [0.025, 0.975].map(|level| refine(shape as f64, level)))
            .collect()
    });
    TABLE
        .get(shape as usize - 1)
        .copied()
        .unwrap_or_else(|| [-NORMAL_975, NORMAL_975].map(|z| series(shape, z)))
}

/// Earlier cases weighted by how infectious they are at each step.
fn infectiousness(cases: &[f64], kernel: &[f64]) -> Vec<f64> {
    (0..cases.len())
        .map(|at| {
            kernel
                .iter()
                .zip(cases[..=at].iter().rev())
                .skip(1)
                .map(|(weight, count)| weight * count)
                .sum()
        })
        .collect()
}

/// For counts coarser than a generation (Nash and others, 2023): spread each over finer steps
/// along the growth that its own Rt implies, and repeat until the two agree.
fn infectiousness_of_coarse(cases: &[f64], generation: Generation) -> Vec<f64> {
    const ROUNDS: usize = 16;
    let steps = (4.0 / generation.mean).ceil() as usize;
    let kernel = kernel(
        Generation {
            mean: generation.mean * steps as f64,
            sd: generation.sd * steps as f64,
        },
        40 * steps,
    );
    let (mut rates, mut sources) = (vec![0.0; cases.len()], Vec::new());
    for _ in 0..ROUNDS {
        let spread = |(count, rate): (&f64, &f64)| {
            let (ratio, count) = ((rate / steps as f64).exp(), *count);
            let whole: f64 = (0..steps).map(|step| ratio.powi(step as i32)).sum();
            (0..steps).map(move |step| count * ratio.powi(step as i32) / whole)
        };
        let fine: Vec<f64> = cases.iter().zip(&rates).flat_map(spread).collect();
        sources = infectiousness(&fine, &kernel)
            .chunks(steps)
            .map(|period| period.iter().sum())
            .collect();
        for ((rate, count), sources) in rates.iter_mut().zip(cases).zip(&sources) {
            *rate = (*rate
                + generation
                    .rate((PRIOR_SHAPE + count) / (PRIOR_RATE + sources))
                    .clamp(-4.0, 4.0))
                / 2.0;
        }
        // Nothing is known of the time before the first period, so it grows as the second does.
        rates[0] = rates.get(1).copied().unwrap_or(0.0);
    }
    sources
}

/// A window that holds a missing period, or closely follows one, has no estimate.
pub fn estimate(cases: &[Option<f64>], generation: Generation, window: usize) -> Vec<Rt> {
    let Some(first) = cases
        .iter()
        .position(Option::is_some)
        .filter(|_| generation.is_resolved())
    else {
        return Vec::new();
    };
    let filled: Vec<f64> = cases[first..]
        .iter()
        .map(|count| count.unwrap_or(0.0))
        .collect();
    let sources = if generation.mean > 1.0 {
        infectiousness(&filled, &kernel(generation, filled.len()))
    } else {
        infectiousness_of_coarse(&filled, generation)
    };
    // Nearly all of a period's sources lie within this many periods before it.
    let memory = (generation.mean + 2.0 * generation.sd).ceil() as usize;
    let one = |last: usize| {
        let start = last + 1 - window;
        cases[first + start.saturating_sub(memory)..=first + last]
            .iter()
            .all(Option::is_some)
            .then_some(())?;
        let (count, sources): (f64, f64) = (
            filled[start..=last].iter().sum(),
            sources[start..=last].iter().sum(),
        );
        let (shape, scale) = (PRIOR_SHAPE + count, 1.0 / (PRIOR_RATE + sources));
        let [lower, upper] = gamma_interval(shape);
        let values =
            (sources >= FEWEST_SOURCES).then_some([shape * scale, lower * scale, upper * scale]);
        Some(Rt {
            at: first + last,
            values,
            has_too_few_cases: values.is_none() || count.max(sources) < FEWEST_CASES,
            is_early: start < memory,
        })
    };
    (window..filled.len())
        .filter(|last| (last + 1) as f64 > generation.mean)
        .filter_map(one)
        .collect()
}
