//! The chance that infection dies out while it is rare, from the multi-type branching process
//! (Allen and Lahodny, 2012).
//!
//! While few are infected, each acts alone. Let `q[i]` be the chance that the line of one
//! individual in infected compartment i ends. It ends if the lines of all who are there after
//! that individual's next event end, so q is a fixed point of the offspring generating functions:
//!
//! ```text
//! Σ rate (Π q[heir] - q[i]) = 0        summed over the events of an individual in i
//! ```
//!
//! Where rates repeat, that sum is `-dq[i]/dt`: Kolmogorov's backward equation, whose solution
//! repeats too (Bacaër and Ait Dads, 2014).

use nalgebra::DVector;

use super::{
    linear::{Matrix, Slopes},
    seasonal::{Exponential, Season},
    space::Space,
    sparse::{Element, Elimination, Sparse},
};
use crate::model::{Compartment, Evaluator};

type Vector = DVector<f64>;

/// The most steps of Newton's method. Near the threshold each only halves the error.
const ITERATIONS: usize = 200;

/// A step below this changes the chances by little more than rounding.
const CONVERGED_STEP: f64 = 1e-13;

/// A chance above this is 1. At the threshold the root is double, and rounding stops the
/// iteration just short of it.
const CERTAIN: f64 = 1.0 - 1e-7;

/// The most periods that are gone through backwards. Near the threshold each gains little.
const MOST_PERIODS: usize = 500;

/// A period that changes no chance by more than this share is the last.
const REPEATS: f64 = 1e-7;

/// With more types than this, the backward equation is followed step by step.
const WHOLE_LIMIT: usize = 40;

/// In one such step an individual has at most this many events, and a slice has at most so many.
const EVENTS_PER_STEP: f64 = 0.3;
const MOST_STEPS: f64 = 200.0;

/// Something that one infected individual does. Individuals are told by their type, which is the
/// place of their compartment in the model's list of infected ones.
struct Event {
    /// The type of the individual.
    actor: usize,
    /// How often one such individual does it.
    rate: f64,
    /// Who stands in its place afterwards: nobody, one or two.
    heirs: Vec<usize>,
}

/// For each infected compartment, the chance that the line of one individual in it ends.
///
/// `state` has nobody infected. `None` where the rates there make no branching process.
pub fn extinction_chances(rates: &Evaluator<'_>, space: &Space, state: &[f64]) -> Option<Vec<f64>> {
    let events = events(rates, space, state)?;

    // From zero, Newton's method rises to the smallest solution, which is the one wanted.
    let mut chances = Vector::zeros(rates.model().infected.len());
    for _ in 0..ITERATIONS {
        let residual = residual(&events, &chances);
        if residual.amax() == 0.0 {
            break;
        }

        let step = solved(&negated_jacobian(&events, &chances), &residual, space)?;
        chances += &step;
        if step.amax() < CONVERGED_STEP {
            break;
        }
    }

    let tidied = |&chance: &f64| {
        if chance > CERTAIN {
            1.0
        } else {
            chance.max(0.0)
        }
    };
    Some(chances.iter().map(tidied).collect())
}

/// At the start of each slice of the season's orbit, the chance that the line of one individual in
/// each infected compartment never ends.
///
/// That chance may sink far below rounding in a dry season and still matter to the wet one before
/// it, so it is followed itself, and not as `1 - q`.
pub fn seasonal_chances(
    rates: &Evaluator<'_>,
    space: &Space,
    season: &Season,
) -> Option<Vec<Vec<f64>>> {
    let orbit = &season.orbit;
    let size = rates.model().infected.len();

    let mut rates = rates.in_usual_year();
    let mut slices = Vec::new();
    for (slice, state) in orbit.states.iter().enumerate() {
        rates.set_time(orbit.slices.middle(slice));
        slices.push(events(&rates, space, state)?);
    }

    let mut curve = vec![vec![0.0; size]; slices.len()];
    if season.r0 <= 1.0 {
        return Some(curve);
    }

    // No line has ended when no time is left.
    let mut chances = vec![1.0; size];
    let mut whole = (size <= WHOLE_LIMIT).then(|| Whole::new(size));
    for _ in 0..MOST_PERIODS {
        let later = chances.clone();
        for (slice, events) in slices.iter().enumerate().rev() {
            let length = orbit.slices.length(slice);
            match &mut whole {
                Some(whole) => whole.go_back(events, length, &mut chances),
                None => step_back(events, length, &mut chances)?,
            }
            curve[slice].clone_from(&chances);
        }

        if later
            .iter()
            .zip(&chances)
            .all(|(a, b)| (a - b).abs() <= REPEATS * a)
        {
            break;
        }
    }
    Some(curve)
}

/// Room for going back through a slice by the exponential of the equation's linearisation, which
/// suits any rates, however fast.
struct Whole {
    linear: Matrix,
    exponential: Exponential,
}

impl Whole {
    fn new(size: usize) -> Self {
        Self {
            linear: Matrix::zeros(size + 1, size + 1),
            exponential: Exponential::new(size + 1),
        }
    }

    fn go_back(&mut self, events: &[Event], length: f64, chances: &mut [f64]) {
        let size = chances.len();
        linearise_survival(events, chances, &mut self.linear);
        self.exponential.compute(&self.linear, size, length);

        for (at, chance) in chances.iter_mut().enumerate() {
            *chance = (*chance + self.exponential.less_identity[(at, size)]).clamp(0.0, 1.0);
        }
    }
}

/// Goes back through a slice by the midpoint rule. `None` if the events are too frequent for that.
fn step_back(events: &[Event], length: f64, chances: &mut [f64]) -> Option<()> {
    let mut totals = vec![0.0; chances.len()];
    for event in events {
        totals[event.actor] += event.rate;
    }

    let steps = (length * totals.into_iter().fold(0.0, f64::max) / EVENTS_PER_STEP).ceil();
    if steps > MOST_STEPS {
        return None;
    }

    // Adds to `to` the change over a time at the rates of `at`.
    let advance = |to: &mut [f64], at: &[f64], time: f64| {
        for Event { actor, rate, heirs } in events {
            let any_survives = heirs
                .iter()
                .fold(0.0, |any, &heir| any + at[heir] * (1.0 - any));
            to[*actor] += time * rate * (any_survives - at[*actor]);
        }
    };

    for _ in 0..steps as usize {
        let mut middle = chances.to_vec();
        advance(&mut middle, chances, length / steps / 2.0);
        advance(chances, &middle, length / steps);
    }
    Some(())
}

/// Writes the Jacobian of the backward equation in the chances of survival, and then its right
/// side as one more column.
fn linearise_survival(events: &[Event], chances: &[f64], linear: &mut Matrix) {
    linear.fill(0.0);
    for Event { actor, rate, heirs } in events {
        linear[(*actor, *actor)] -= rate;

        let any_survives = match heirs[..] {
            [only] => {
                linear[(*actor, only)] += rate;
                chances[only]
            }
            [first, second] => {
                linear[(*actor, first)] += rate * (1.0 - chances[second]);
                linear[(*actor, second)] += rate * (1.0 - chances[first]);
                chances[first] + chances[second] * (1.0 - chances[first])
            }
            _ => 0.0,
        };
        linear[(*actor, chances.len())] += rate * (any_survives - chances[*actor]);
    }
}

/// The left side of each type's equation.
fn residual(events: &[Event], chances: &Vector) -> Vector {
    let mut residual = Vector::zeros(chances.len());
    for event in events {
        let all_end: f64 = event.heirs.iter().map(|&heir| chances[heir]).product();
        residual[event.actor] += event.rate * (all_end - chances[event.actor]);
    }
    residual
}

/// Minus the derivatives of the residual with respect to the chances.
fn negated_jacobian(events: &[Event], chances: &Vector) -> Sparse {
    let mut rows = vec![Vec::new(); chances.len()];
    for Event { actor, rate, heirs } in events {
        let row = &mut rows[*actor];
        row.push(Element::new(*actor, *rate));

        match heirs[..] {
            [only] => row.push(Element::new(only, -rate)),
            [first, second] => {
                row.push(Element::new(first, -rate * chances[second]));
                row.push(Element::new(second, -rate * chances[first]));
            }
            _ => {}
        }
    }
    Sparse::from_rows(chances.len(), rows)
}

/// Newton's step. Below the smallest solution the matrix is an M-matrix.
fn solved(matrix: &Sparse, residual: &Vector, space: &Space) -> Option<Vector> {
    if !space.is_large() {
        return matrix.dense().lu().solve(residual);
    }

    let elimination = Elimination::new(matrix);
    let step = elimination.factors(matrix)?.solve(residual.as_slice());
    Some(Vector::from_vec(step))
}

/// The events of every type. An individual's rate is the slope of a flow with respect to its
/// compartment. `None` if such a rate is negative or not finite.
fn events(rates: &Evaluator<'_>, space: &Space, state: &[f64]) -> Option<Vec<Event>> {
    let model = rates.model();
    let mut types = vec![None; model.size()];
    for (own, &at) in model.infected.iter().enumerate() {
        types[at] = Some(own);
    }
    let type_of = |end: Option<Compartment>| types[end?];

    // A flow reads no more than the rate of change of an infected compartment at its end.
    let (flows, ends): (Vec<usize>, Vec<Compartment>) = (model.flows.iter().enumerate())
        .filter_map(|(index, flow)| {
            let own = type_of(flow.from).or(type_of(flow.to))?;
            Some((index, model.infected[own]))
        })
        .unzip();

    let plan = space.pattern.plan(&ends, &model.infected);
    let mut slopes = plan.blank.clone();
    let mut rates = rates.lift::<Slopes>();
    for pass in plan.passes() {
        rates.load(plan.seeded(pass, state, |_| 1.0));
        plan.record(pass, &mut slopes, |row| {
            rates.register(rates.system.flows[flows[row]])
        });
    }

    // A level that stays empty may have no way out. Its line ends, since it never begins.
    let closed = space
        .empty_levels
        .iter()
        .filter(|&&at| model.outflows(at).next().is_none());
    let ends = closed.filter_map(|&at| types[at]).map(|actor| Event {
        actor,
        rate: 1.0,
        heirs: Vec::new(),
    });
    let mut events: Vec<Event> = ends.collect();

    for (row, Element { column, value }) in slopes.elements() {
        let flow = &model.flows[flows[row]];
        let Some(heirs) = heirs(type_of(flow.from), type_of(flow.to), column) else {
            continue;
        };

        if !value.is_finite() || value < 0.0 {
            return None;
        }
        if value > 0.0 {
            events.push(Event {
                actor: column,
                rate: value,
                heirs,
            });
        }
    }
    Some(events)
}

/// Who stands in the actor's place after it has caused one event of a flow between these types.
/// `None` for a flow that is not its doing.
fn heirs(from: Option<usize>, to: Option<usize>, actor: usize) -> Option<Vec<usize>> {
    match (from, to) {
        // It moves on to another infected compartment.
        (Some(from), Some(to)) if from == actor => Some(vec![to]),
        // It recovers or dies.
        (Some(from), None) if from == actor => Some(Vec::new()),
        // It infects another, and stays.
        (None, Some(to)) => Some(vec![actor, to]),
        _ => None,
    }
}
