//! The periodic R0 without whole matrices, for a model that is large or has delays.
//!
//! The `march` through one period is a linear map, whose leading eigenvalue is the largest Floquet
//! multiplier. With delays it acts on a stretch of the past too (Zhao, 2017).

use super::{
    march::{March, Slice},
    orbit::Orbit,
    spread::{ROUNDING, Spread, Steps, has_negative_flow, neutral_divisor},
};
use crate::{
    analysis::{
        lagged::{Differentiator, Lagged, Link},
        linear::{Eigenvalue, Slopes},
        pattern::{Rate, rate_of_change},
        reproduction::Transmission,
        space::Space,
        sparse::{Sparse, leading_pair},
    },
    base::text::{Message, msg},
    expr::scalar::{Scalar, sum_without_noise},
    model::Evaluator,
};

/// The multiplier is found to this share. Over a year, R0 moves by about a twentieth of that.
const TOLERANCE: f64 = 1e-4;

/// The first step stands well clear of that tolerance.
const STEPS: Steps = Steps {
    first: 1e-2,
    last: 2e-5,
};

/// Steps are planned for a divisor this many times smaller than the one at hand.
const LEEWAY: f64 = 1.2;

/// Each iteration starts from the last one's course, with this share of a level one added. So a
/// district or a serotype that has only now come to lead is not overlooked.
const FRESH: f64 = 0.02;

/// The most slopes that are held for all slices together: some 150 MB.
const MOST_ENTRIES: usize = 8_000_000;

/// F and V throughout the period, as sparse matrices with their delays.
pub struct Marched {
    slices: Vec<Slice>,
}

impl Marched {
    /// `new_infections` says which count as new.
    pub fn new(
        rates: &Evaluator<'_>,
        space: &Space,
        orbit: &Orbit,
        new_infections: Rate,
    ) -> Result<Self, Message> {
        let mut differentiator = Differentiator::new(rates, space, &space.infected);
        let mut slices = Vec::new();

        for (slice, state) in orbit.states.iter().enumerate() {
            let time = orbit.slices.middle(slice);
            differentiator.rates.set_time(Slopes::constant(time));

            let before = |at, lag| orbit.value(at, time - lag);
            let [f, all] = differentiator.slopes(state, before, [new_infections, rate_of_change]);
            let v = difference(&f, &all);

            if !v.present.is_finite() || v.links.iter().any(|link| !link.value.is_finite()) {
                return Err(msg!("r0.not_differentiable"));
            }
            let least = -ROUNDING * f.present.largest();
            if f.present.values().any(|own| own < least) || has_negative_flow(&differentiator.rates)
            {
                return Err(msg!("r0.negative_in_season"));
            }

            let length = orbit.slices.length(slice);
            slices.push(Slice { f, v, length });
            if slices[slice].entries() * orbit.states.len() > MOST_ENTRIES {
                return Err(msg!("r0.too_dense"));
            }
        }

        Ok(Self { slices })
    }

    /// R0 with each rate at its mean over the period, and no delays.
    fn of_mean_rates(&self) -> Option<f64> {
        let size = self.slices.first()?.f.present.width();
        let sum = |part: fn(&Slice) -> &Lagged| {
            let mut sum = Sparse::from_entries(size, []);
            for slice in &self.slices {
                sum = sum.plus(slice.length, &part(slice).without_delays());
            }
            sum
        };

        Transmission::of(sum(|own| &own.f), sum(|own| &own.v))
            .radius()
            .ok()
    }
}

impl Spread for Marched {
    fn r0(&self, guess: Option<f64>) -> Option<f64> {
        let guess = guess.filter(|guess| *guess > 0.0);
        let mut growth = Growth::new(&self.slices);

        neutral_divisor(guess.or_else(|| self.of_mean_rates())?, STEPS, |divisor| {
            growth.with(divisor)
        })
    }

    fn multipliers(&self) -> Option<Vec<Eigenvalue>> {
        let growth = Growth::new(&self.slices).with(1.0)?;
        Some(vec![Eigenvalue::from(growth.exp())])
    }

    fn frozen(&self, slice: usize) -> Option<f64> {
        let Slice { f, v, .. } = &self.slices[slice];
        Transmission::of(f.without_delays(), v.without_delays())
            .radius()
            .ok()
    }
}

/// The growth of a few infections, with one divisor of F after another.
struct Growth<'a> {
    slices: &'a [Slice],
    last: Option<Trial<'a>>,
}

/// What one divisor leaves for the next.
struct Trial<'a> {
    march: March<'a>,
    /// The least divisor that the march is good for.
    least: f64,
    /// The leading course, of length 1.
    course: Vec<f64>,
}

impl<'a> Growth<'a> {
    fn new(slices: &'a [Slice]) -> Self {
        Self { slices, last: None }
    }

    /// The logarithm of the largest multiplier.
    fn with(&mut self, divisor: f64) -> Option<f64> {
        let Trial {
            march,
            least,
            course,
        } = match self.last.take() {
            Some(trial) if trial.least <= divisor => trial,
            _ => Trial {
                march: March::new(self.slices, divisor / LEEWAY)?,
                least: divisor / LEEWAY,
                course: Vec::new(),
            },
        };

        // An eigenvector may come with either sign.
        let mut first = march.level_course();
        let overlap: f64 = first.iter().zip(&course).map(|(a, b)| a * b).sum();
        let weight = first.iter().sum::<f64>().sqrt() / FRESH;
        for (own, earlier) in first.iter_mut().zip(&course) {
            *own += weight.copysign(overlap) * earlier;
        }

        let pair = leading_pair(|course| march.carry(course, divisor), first, TOLERANCE)?;
        let growth = pair.value.ln() / march.periods as f64;

        let course = pair.vector;
        self.last = Some(Trial {
            march,
            least,
            course,
        });
        Some(growth)
    }
}

/// V, from F and the slopes of the whole rates of change.
fn difference(f: &Lagged, all: &Lagged) -> Lagged {
    let both = f.present.plus(0.0, &all.present);
    let mut present = all.present.plus(0.0, &f.present);
    for row in 0..present.height() {
        for (own, new) in present.row_mut(row).iter_mut().zip(both.row(row)) {
            own.value = sum_without_noise(new.value, -own.value);
        }
    }

    // Links of the same place and lag come to stand side by side.
    let mut links = all.links.clone();
    links.iter_mut().for_each(|link| link.value = -link.value);
    links.extend(&f.links);
    let place = |link: &Link| (link.row, link.column, link.lag.to_bits());
    links.sort_by_key(place);

    links.dedup_by(|later, earlier| {
        let is_same = place(later) == place(earlier);
        if is_same {
            earlier.value = sum_without_noise(earlier.value, later.value);
        }
        is_same
    });
    links.retain(|link| link.value != 0.0);

    Lagged {
        present: present.without_zeros(),
        links,
    }
}
