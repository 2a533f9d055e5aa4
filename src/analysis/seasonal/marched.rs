//! The periodic R0 without whole matrices, for a model that is large or has delays.
//!
//! The `march` through one period is a linear map, whose leading eigenvalue is the largest Floquet
//! multiplier. With delays it acts on a stretch of the past too (Liang, Zhang and Zhao).

use super::{
    march::{March, Part, Slice},
    orbit::Orbit,
    spread::{Divisor, ROUNDING, Split, Spread, Steps, has_negative_flow, neutral_divisor},
};
use crate::{
    analysis::{
        lagged::Differentiator,
        linear::{Eigenvalue, Slopes},
        reproduction::Transmission,
        space::Space,
        sparse::{Sparse, leading_eigenvalue},
    },
    base::text::{Message, msg},
    expr::scalar::Scalar,
    model::Evaluator,
};

/// The multiplier is found to this share. Over a year, R0 moves by about a twentieth of that.
const TOLERANCE: f64 = 1e-4;

/// The first step stands well clear of that tolerance. The last is right to a few hundredths of itself.
const STEPS: Steps = Steps {
    first: 1e-2,
    last: 4e-4,
};

/// The most slopes that are held for all slices together: some 150 MB.
const MOST_ENTRIES: usize = 8_000_000;

/// F and V throughout the period, as sparse matrices with their delays.
pub struct Marched {
    slices: Vec<Slice>,
    /// The infected compartments.
    size: usize,
}

impl Marched {
    pub fn new(
        rates: &Evaluator<'_>,
        space: &Space,
        orbit: &Orbit,
        split: Split,
    ) -> Result<Self, Message> {
        let mut differentiator = Differentiator::new(rates, space, &space.infected);
        let mut slices = Vec::new();

        for (slice, state) in orbit.states.iter().enumerate() {
            let time = orbit.slices.middle(slice);
            differentiator.rates.set_time(Slopes::constant(time));

            let before = |at, lag| orbit.value(at, time - lag);
            let [f, v] = differentiator.slopes(state, before, split);

            if !v.present.is_finite() || v.links.iter().any(|link| !link.value.is_finite()) {
                return Err(msg!("r0.not_differentiable"));
            }
            let least = -ROUNDING * f.present.largest();
            if f.present.values().any(|own| own < least) || has_negative_flow(&differentiator.rates)
            {
                return Err(msg!("r0.negative_in_season"));
            }

            let length = orbit.slices.length(slice);
            slices.push(Slice {
                f: Part::of(f),
                v: Part::of(v),
                length,
            });
            if slices[slice].entries() * orbit.states.len() > MOST_ENTRIES {
                return Err(msg!("r0.too_dense"));
            }
        }

        Ok(Self {
            slices,
            size: space.infected.len(),
        })
    }

    /// R0 with each rate at its mean over the period, and no delays.
    fn of_mean_rates(&self) -> Option<Divisor> {
        let mut f = Sparse::from_entries(self.size, []);
        let mut v = f.clone();
        for slice in &self.slices {
            f = f.plus(slice.length, &slice.f.without_delays(self.size));
            v = v.plus(slice.length, &slice.v.without_delays(self.size));
        }

        Transmission::of(f, v).radius().ok().map(Divisor::new)
    }

    /// The logarithm of the largest multiplier with F divided so.
    ///
    /// It starts from a level course each time. One that suited another divisor would hide a
    /// district or a serotype that has only now come to lead.
    fn growth(&self, divisor: f64) -> Option<f64> {
        let march = March::new(&self.slices, self.size, divisor)?;
        let multiplier =
            leading_eigenvalue(|own| march.carry(own), march.level_course(), TOLERANCE)?;

        Some(multiplier.ln() / march.periods as f64)
    }
}

impl Spread for Marched {
    fn r0(&self, guess: Option<Divisor>) -> Option<Divisor> {
        let guess = guess.filter(|guess| guess.value > 0.0);
        let guess = guess.or_else(|| self.of_mean_rates())?;

        neutral_divisor(guess, STEPS, |divisor| self.growth(divisor))
    }

    fn multipliers(&self) -> Option<Vec<Eigenvalue>> {
        Some(vec![Eigenvalue::from(self.growth(1.0)?.exp())])
    }

    fn frozen(&self, slice: usize) -> Option<f64> {
        let Slice { f, v, .. } = &self.slices[slice];
        let frozen = Transmission::of(f.without_delays(self.size), v.without_delays(self.size));
        frozen.radius().ok()
    }
}
