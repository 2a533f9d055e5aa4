//! The periodic R0 with all that is shown beside it.

use super::{
    orbit::Orbit,
    periodic::{Periodic, Way},
    spread::{ALL_INFECTIONS, Divisor, INFECTIONS_OF_PEOPLE},
};
use crate::{
    analysis::{
        linear::{Eigenvalue, eigenvalues, modulus},
        space::Space,
    },
    base::{bounds::Bounds, text::Message},
    model::{Cycle, Evaluator, Usual},
    scenario::Scenario,
};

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
    /// What repeats in place of the measured series, if the rates read any.
    pub usual: Option<Usual>,
    /// Times throughout the period.
    pub times: Vec<f64>,
    /// R0 frozen at each of these times, on the orbit.
    pub frozen: Vec<f64>,
    /// The Floquet multipliers of the infected compartments, the largest first. A model that is
    /// large or has delays gets that one alone.
    pub of_infection: Vec<Eigenvalue>,
    /// Those of the uninfected ones, in any other model.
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
        let Periodic {
            r0,
            finest,
            orbit,
            way,
        } = Periodic::new(scenario, rates, space, start, cycle)?;
        let is_large = start.len() > LARGE_MODEL;

        let is_fine = is_large || orbit.states.len() > FINE_ENOUGH;
        let finer = (!is_fine).then(|| refined(scenario, rates, space, &orbit, way));
        let orbit = finer.flatten().unwrap_or(orbit);
        let spread = way.spread(rates, space, &orbit, ALL_INFECTIONS)?;

        let most = if is_large {
            FROZEN_VALUES_IF_LARGE
        } else {
            FROZEN_VALUES
        };
        let sample = orbit.slices.sample(most).into_iter();
        let (times, frozen) = sample
            .filter_map(|slice| Some((orbit.slices.middle(slice), spread.frozen(slice)?)))
            .unzip();

        // The populations' own multipliers would be those without their delays.
        let of_populations = (way == Way::Whole).then(|| eigenvalues(&orbit.monodromy));

        let root = || spread.r0(Some(finest));
        let of_people = || {
            way.spread(rates, space, &orbit, INFECTIONS_OF_PEOPLE)
                .ok()?
                .r0(None)
        };

        Ok(Self {
            r0,
            per_person: per_person(rates, r0, root, of_people),
            usual: rates.system.usual(),
            times,
            frozen,
            of_infection: largest_first(spread.multipliers()),
            of_populations: largest_first(of_populations.flatten()),
            orbit,
        })
    }

    /// The lowest and the highest frozen value.
    pub fn frozen_range(&self) -> Option<Bounds> {
        let first = *self.frozen.first()?;
        let values = self.frozen.iter().copied();
        Some(values.fold(Bounds::new(first, first), Bounds::including))
    }

    /// The frozen value at time 0, which lies between the last slice and the first unless the rates
    /// jump there.
    pub fn frozen_at_start(&self) -> Option<f64> {
        if self.orbit.slices.has_switches() {
            return self.frozen.first().copied();
        }
        Some((self.frozen.first()? + self.frozen.last()?) / 2.0)
    }

    /// The stretches in which the frozen value is above 1, each from when it rises past 1 to when
    /// it falls back. One that spans the period's end has its upper end below its lower. There are
    /// none if the value stays on one side.
    pub fn growing(&self) -> Vec<Bounds> {
        let period = self.orbit.period();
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

/// The same orbit in four times as many slices, since nothing that is shown is extrapolated.
fn refined(
    scenario: &Scenario,
    rates: &Evaluator<'_>,
    space: &Space,
    orbit: &Orbit,
    way: Way,
) -> Option<Orbit> {
    let populations = match orbit.is_held {
        true => rates.moved_to(scenario.held_system()?),
        false => rates.clone(),
    };

    let slices = orbit.slices.halved().halved();
    let guess = Orbit::starting(rates.model(), &orbit.start, slices, orbit.is_held);
    way.orbit(&populations, space, guess).ok()
}

/// The type-reproduction number of people. `root` gives R0 and `of_people` that number, both from
/// the same slices and without extrapolation.
fn per_person(
    rates: &Evaluator<'_>,
    r0: f64,
    root: impl Fn() -> Option<Divisor>,
    of_people: impl Fn() -> Option<Divisor>,
) -> Option<f64> {
    let model = rates.model();
    if model.infected_people().is_empty() {
        return None;
    }
    if model.infected_people() == model.infected && !model.counts_passages() {
        return Some(r0);
    }

    // It is about the square of R0, so it shares twice the error that extrapolation took from R0.
    let own = of_people()?.value;
    let root = root()?.value;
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
