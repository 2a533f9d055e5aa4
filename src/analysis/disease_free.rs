//! The state that the system settles in without infection.
//!
//! A model may have several states without infection, such as one with mosquitoes and one
//! without. R0 belongs to the one that the initial state leads to. So the system is first run
//! without infection, and Newton's method only polishes where it ends.

use super::{
    faces::{Faces, members},
    newton::Newton,
    settling::settle,
    space::{Space, without},
    sparse::{all_eigenvalues, count_right_of, is_left_of},
};
use crate::{
    base::text::{Message, msg},
    expr::scalar::{Balance, Scalar},
    model::{Compartment, Evaluator, Host, Model},
    scenario::Scenario,
    simulate::{Settled, come_to_rest},
};

/// A rate of change within this share of its gains and losses is zero but for rounding.
const AT_REST: f64 = 1e-14;

/// What has shrunk to this share of its own largest value has died out.
const DIED_OUT: f64 = 1e-8;

/// A guess holds at least this share of its population in each compartment that is to be
/// positive, since Newton's method works on logarithms.
const SMALLEST_GUESS: f64 = 1e-20;

/// A value this large is no population, but the trace of growth without end.
pub(super) const UNBOUNDED: f64 = 1e30;

/// A real part up to this share of the largest one counts as zero, as a conserved total's is.
const NEUTRAL: f64 = 1e-9;

/// The disease-free state that `start` leads to, with any imported infection shut out.
///
/// `None` when the system without infection grows without end or keeps cycling.
pub fn disease_free_state(rates: &Evaluator<'_>, space: &Space, start: &[f64]) -> Option<Vec<f64>> {
    let rates = &rates.sealed();
    let model = rates.model();

    let mut cleared = without_infection(model, start);
    for &tally in &space.tallies {
        cleared[tally] = 0.0;
    }

    let uninfected = space.uninfected(model);
    if is_at_rest(rates, &uninfected, &cleared) {
        return Some(cleared);
    }

    // Run the uninfected compartments on their own.
    let mut subspace = Space {
        active: uninfected,
        ..space.clone()
    };
    let settled = if space.is_large() {
        let present = cleared.iter().map(|&value| value > 0.0).collect();
        let moving = members(&Faces::new(rates, &subspace).filled(present));
        settle(rates, space, &moving, &cleared)?
    } else {
        let held = without(0..start.len(), &subspace.active);
        come_to_rest(rates, &held, &cleared)
    };

    // An import that could not be sealed off breaks the totals.
    if !is_at_rest(rates, &model.infected, &settled.state) {
        subspace.laws.clear();
    }

    // Polish what is left of the populations.
    let face = survivors(rates, &subspace, &settled);
    let mut guess = vec![0.0; start.len()];
    for &at in &face {
        guess[at] = settled.state[at].max(SMALLEST_GUESS * space.scales[at]);
    }

    let state = Newton::new(rates, &subspace, &cleared).solve(&face, &guess)?;
    attracts(rates, space, &face, &state).then_some(state)
}

/// Why there is no R0 where the model does not settle without infection.
pub fn unsettled(rates: &Evaluator<'_>) -> Message {
    match rates.system.state_switches.is_empty() {
        true => msg!("r0.no_disease_free"),
        false => msg!("r0.held_at_threshold"),
    }
}

/// The state that R0 is taken at.
pub enum Baseline {
    /// The model settles there.
    Settled(Vec<f64>),
    /// People grow or shrink without end. This is the make-up they tend to, at their first number.
    Held(Vec<f64>),
}

impl Baseline {
    /// `settled` is the disease-free state, if there is one. `held_space` saves finding the space
    /// in which people are held.
    pub fn new(
        scenario: &Scenario,
        rates: &Evaluator<'_>,
        start: &[f64],
        settled: Option<Vec<f64>>,
        held_space: Option<&Space>,
    ) -> Option<Self> {
        let has_people = |state: &Vec<f64>| people_remain(rates.model(), start, state);
        if !settled.as_ref().is_some_and(has_people)
            && let Some(system) = scenario.held_system()
        {
            let held = rates.moved_to(system);
            let space = match held_space {
                Some(space) => space,
                None => &Space::new(&held, start),
            };
            if let Some(state) = disease_free_state(&held, space, start) {
                return Some(Self::Held(state));
            }
        }
        settled.map(Self::Settled)
    }

    pub fn state(&self) -> &[f64] {
        let (Self::Settled(state) | Self::Held(state)) = self;
        state
    }
}

/// Whether the people of `start` have not all died out in `state`.
pub fn people_remain(model: &Model, start: &[f64], state: &[f64]) -> bool {
    let people = |state: &[f64]| -> f64 {
        let own = (0..model.size()).filter(|&at| model.hosts[at] == Host::Human);
        own.map(|at| state[at]).sum()
    };

    // Where susceptibles are not a compartment, nobody is counted once the infected are gone.
    people(state) >= DIED_OUT * people(&without_infection(model, start))
        || model
            .infected
            .iter()
            .all(|&at| model.infected_from(at).is_none())
}

/// The disease-free state under slightly different rates, found from the `known` one where that
/// is safe, which saves the run.
pub fn near(
    rates: &Evaluator<'_>,
    space: &Space,
    start: &[f64],
    known: &[f64],
) -> Option<Vec<f64>> {
    let rates = &rates.sealed();
    continued(rates, space, start, known).or_else(|| disease_free_state(rates, space, start))
}

/// The state that Newton's method reaches from the `known` one, if `start` is sure to lead to it.
fn continued(
    rates: &Evaluator<'_>,
    space: &Space,
    start: &[f64],
    known: &[f64],
) -> Option<Vec<f64>> {
    let model = rates.model();
    let uninfected = space.uninfected(model);

    // A start that is at rest is its own disease-free state, wherever the known one lies.
    let cleared = without_infection(model, start);
    if is_at_rest(rates, &uninfected, &cleared) {
        return None;
    }

    let (face, empty): (Vec<Compartment>, Vec<Compartment>) =
        uninfected.iter().partition(|&&at| known[at] > 0.0);
    let state = Newton::new(rates, space, &cleared).solve(&face, known)?;
    if !is_at_rest(rates, &empty, &state) {
        return None;
    }

    // Only a state that attracts from every side is sure to be the one that the start leads to.
    // Each conserved total accounts for one eigenvalue that is not negative.
    let jacobian = space.pattern.jacobian(rates, &state, &uninfected);
    let not_negative = count_right_of(&jacobian, 0.0, NEUTRAL * jacobian.largest())?;
    (not_negative <= space.laws.len()).then_some(state)
}

/// The initial state with the infected moved back to where they were infected from.
pub fn without_infection(model: &Model, start: &[f64]) -> Vec<f64> {
    let mut state = start.to_vec();
    for &infected in &model.infected {
        if start[infected] > 0.0 {
            state[infected] = 0.0;
            if let Some(source) = model.infected_from(infected) {
                state[source] += start[infected];
            }
        }
    }
    state
}

/// Whether gains and losses cancel in each of the `compartments`.
pub fn is_at_rest(rates: &Evaluator<'_>, compartments: &[Compartment], state: &[f64]) -> bool {
    let mut balances = rates.lift::<Balance<f64>>();
    balances.load(state.iter().copied().map(Balance::of));

    compartments.iter().all(|&at| {
        let change = balances.derivative(at);
        change.value().abs() <= AT_REST * change.turnover()
    })
}

/// The compartments that stay positive, judged by where a run settled and by the largest value
/// that each had on the way.
fn survivors(rates: &Evaluator<'_>, space: &Space, settled: &Settled) -> Vec<Compartment> {
    let alive = settled
        .state
        .iter()
        .zip(&settled.largest)
        .map(|(&value, &largest)| value > DIED_OUT * largest)
        .collect();
    members(&Faces::new(rates, space).completed(alive))
}

/// Whether a state is bounded, and no disturbance within its face grows.
fn attracts(rates: &Evaluator<'_>, space: &Space, face: &[Compartment], state: &[f64]) -> bool {
    let jacobian = space.pattern.jacobian(rates, state, face);
    if !jacobian.is_finite() || state.iter().any(|&value| value >= UNBOUNDED) {
        return false;
    }

    // Where a large block cannot be judged, it counts that a run came to rest there.
    if space.is_large() {
        let line = NEUTRAL * jacobian.largest().max(f64::MIN_POSITIVE.sqrt());
        return jacobian.irreducible_blocks().iter().all(|block| {
            let by_eigenvalues = || Some(all_eigenvalues(block)?[0].re <= line);
            is_left_of(block, line).or_else(by_eigenvalues) != Some(false)
        });
    }

    all_eigenvalues(&jacobian).is_some_and(|eigenvalues| {
        let speeds = eigenvalues.iter().map(|value| value.re.abs());
        let fastest = speeds.fold(0.0, f64::max);
        eigenvalues.iter().all(|own| own.re <= NEUTRAL * fastest)
    })
}
