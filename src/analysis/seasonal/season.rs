//! The periodic R0 with all that is shown beside it.

use super::{Linearised, Orbit, Periodic};
use crate::{
    analysis::{
        linear::{Eigenvalue, eigenvalues, modulus},
        space::Space,
    },
    base::{bounds::Bounds, text::Message},
    model::{Cycle, Evaluator},
    scenario::Scenario,
};

/// What is shown takes slices this many times as fine as R0 does, since none of it is extrapolated.
const FINER: usize = 4;

/// An orbit with more slices than this is not cut finer.
const FINE_ENOUGH: usize = 4096;

/// A model with more compartments than this is not cut finer, and gets fewer frozen values.
const LARGE_MODEL: usize = 30;

/// The most frozen values of a small model, and of a large one.
const FROZEN_VALUES: usize = 512;
const FROZEN_VALUES_IF_LARGE: usize = 32;

/// What a model with repeating rates implies.
#[derive(Clone, Debug)]
pub struct Season {
    /// The threshold: a few infections grow from period to period if it is above 1.
    pub r0: f64,
    /// The people that one person infects. `None` when infection can go on without people.
    pub per_person: Option<f64>,
    pub orbit: Orbit,
    /// Times throughout the period.
    pub times: Vec<f64>,
    /// R0 frozen at each of these times, on the orbit.
    pub frozen: Vec<f64>,
    /// The Floquet multipliers of the infected compartments, the largest first.
    pub of_infection: Vec<Eigenvalue>,
    /// Those of the uninfected ones.
    pub of_populations: Vec<Eigenvalue>,
}

impl Season {
    /// Fails with the reason why there is no periodic R0.
    pub fn new(
        scenario: &Scenario,
        rates: &Evaluator<'_>,
        space: &Space,
        start: &[f64],
        cycle: Cycle,
    ) -> Result<Self, Message> {
        let Periodic { r0, orbit } = Periodic::new(scenario, rates, space, start, cycle)?;
        let is_large = start.len() > LARGE_MODEL;

        let is_fine = is_large || orbit.states.len() > FINE_ENOUGH;
        let finer = (!is_fine).then(|| refined(scenario, rates, space, &orbit));
        let orbit = finer.flatten().unwrap_or(orbit);
        let linearised = Linearised::new(rates, space, &orbit)?;

        let most = if is_large {
            FROZEN_VALUES_IF_LARGE
        } else {
            FROZEN_VALUES
        };
        let count = linearised.slice_count();
        let (times, frozen) = (0..count)
            .step_by(count.div_ceil(most))
            .filter_map(|slice| Some((orbit.middle(slice), linearised.frozen(slice)?)))
            .unzip();

        Ok(Self {
            r0,
            per_person: per_person(rates, space, &orbit, r0),
            times,
            frozen,
            of_infection: largest_first(linearised.multipliers()),
            of_populations: largest_first(eigenvalues(&orbit.monodromy)),
            orbit,
        })
    }

    /// The lowest and the highest frozen value.
    pub fn frozen_range(&self) -> Option<Bounds> {
        let first = *self.frozen.first()?;
        let values = self.frozen.iter().copied();
        Some(values.fold(Bounds::new(first, first), Bounds::including))
    }

    /// The frozen value at time 0, which lies between the last slice and the first.
    pub fn frozen_at_start(&self) -> Option<f64> {
        Some((self.frozen.first()? + self.frozen.last()?) / 2.0)
    }

    /// The stretches in which the frozen value is above 1, each from when it rises past 1 to when
    /// it falls back. One that spans the period's end has its upper end below its lower. There are
    /// none if the value stays on one side.
    pub fn growing(&self) -> Vec<Bounds> {
        let period = self.orbit.period;
        let mut rises = Vec::new();
        let mut falls = Vec::new();

        for (at, (&time, &value)) in self.times.iter().zip(&self.frozen).enumerate() {
            let next = (at + 1) % self.times.len();
            let after = self.frozen[next];
            if (value > 1.0) != (after > 1.0) {
                let gap = (self.times[next] - time).rem_euclid(period);
                let crossing = (time + gap * (1.0 - value) / (after - value)) % period;
                let crossings = if after > 1.0 { &mut rises } else { &mut falls };
                crossings.push(crossing);
            }
        }

        // If the period starts above 1, its first fall ends its last rise.
        if self.frozen.first().is_some_and(|first| *first > 1.0) && !falls.is_empty() {
            falls.rotate_left(1);
        }
        let stretches = rises.into_iter().zip(falls);
        stretches.map(|(from, to)| Bounds::new(from, to)).collect()
    }

    /// By what factor a few infections change in one period.
    pub fn multiplier(&self) -> Option<f64> {
        Some(self.of_infection.first()?.re)
    }
}

/// The same orbit in [`FINER`] times as many slices.
fn refined(
    scenario: &Scenario,
    rates: &Evaluator<'_>,
    space: &Space,
    orbit: &Orbit,
) -> Option<Orbit> {
    let populations = match orbit.is_held {
        true => rates.moved_to(scenario.held_system()?),
        false => rates.clone(),
    };

    let slices = FINER * orbit.states.len();
    let finer = Orbit::find(&populations, space, &orbit.start, orbit.period, slices).ok()?;
    Some(Orbit {
        is_held: orbit.is_held,
        ..finer
    })
}

/// The type-reproduction number of people.
fn per_person(rates: &Evaluator<'_>, space: &Space, orbit: &Orbit, r0: f64) -> Option<f64> {
    let model = rates.model();
    if model.infected_people().is_empty() {
        return None;
    }
    if model.infected_people() == model.infected && !model.counts_passages() {
        return Some(r0);
    }

    // It is about the square of R0, so it shares twice the error that extrapolation took from R0.
    let own = Linearised::of_people(rates, space, orbit).ok()?.r0(None)?;
    let root = Linearised::new(rates, space, orbit).ok()?.r0(Some(r0))?;
    if root == 0.0 {
        return Some(own);
    }
    Some(own * (r0 / root).powi(2))
}

fn largest_first(multipliers: Option<Vec<Eigenvalue>>) -> Vec<Eigenvalue> {
    let mut multipliers = multipliers.unwrap_or_default();
    multipliers.sort_by(|a, b| modulus(b).total_cmp(&modulus(a)));
    multipliers
}
