//! Roughly what the analysis of a model costs, so that hours of work are refused before they begin.
//!
//! Work is counted in operations, of which a core does about a thousand million a second. It is
//! worked out from the model alone, so the same scenario gets the same answer on any machine.

use super::{
    pattern::Plan,
    seasonal::{Slices, Way},
    size::SEARCH_LIMIT,
    space::Space,
    sparse::Elimination,
};
use crate::{
    base::{
        diagnostic::Result,
        text::{Message, msg},
    },
    expr::tape::Stage,
    model::{Compartment, Evaluator, Rhythm},
    scenario::Scenario,
};

/// What is worth doing unasked, such as the interval beside an R0: some seconds.
pub const IN_PASSING: f64 = 2e10;

/// The most that is done for one question: some minutes.
pub const AT_MOST: f64 = 4e11;

/// The operations for one instruction of the tape in dual numbers, and for setting one register up.
const PER_INSTRUCTION: f64 = 12.0;
const PER_REGISTER: f64 = 60.0;

/// The eliminations that one spectral radius takes, and the operations on each stored entry in them.
const ELIMINATIONS: f64 = 12.0;
const PER_ENTRY: f64 = 40.0;

/// The disease-free state is found from a known one nearby, and checked, in about this many steps.
const STEPS_TO_STATE: f64 = 4.0;

/// For each of its coarsest slices, a periodic R0 multiplies this many whole matrices.
const PRODUCTS_PER_SLICE: f64 = 190.0;

/// Step by step, it takes this many Jacobians instead, and goes this often over their entries.
const JACOBIANS_PER_SLICE: f64 = 10.0;
const SWEEPS_PER_SLICE: f64 = 1000.0;

/// A run computes its rates about this often, at so many operations for each instruction.
const EVALUATIONS: f64 = 1500.0;
const PER_PLAIN_INSTRUCTION: f64 = 3.0;

/// A run that must keep its past costs about this many times as much.
const FOR_DELAYS: f64 = 3.0;
const FOR_FRACTIONAL_ORDER: f64 = 50.0;

/// Products of whole matrices do this many multiplications in the time of one operation.
const VECTOR_SPEED: f64 = 8.0;

/// Continuation takes about this many steps, each as dear as this many eliminations.
const STEPS: f64 = 40.0;
const ELIMINATIONS_PER_STEP: f64 = 2.0;

/// A run that never settles is given up after about this many steps.
const STEPS_TO_GIVE_UP: f64 = 200.0;

/// Refuses so many runs where they would take a large model more than some minutes.
pub fn afford_runs(scenario: &Scenario, count: u64, hint: Message) -> Result<()> {
    let most = (AT_MOST / of_run(&scenario.system.evaluator())).floor();

    if count as f64 > most && scenario.model().size() > SEARCH_LIMIT {
        let message = msg!("error.too_many_points", count = count as f64, most = most);
        return Err(scenario.refusal(message, hint));
    }
    Ok(())
}

/// The work of one run.
pub fn of_run(rates: &Evaluator<'_>) -> f64 {
    let tape = &rates.system.tape;
    let instructions = tape.code(Stage::State).len() + tape.code(Stage::Time).len();
    let memory = if rates.order() < 1.0 {
        FOR_FRACTIONAL_ORDER
    } else if rates.system.has_delayed_compartments() {
        FOR_DELAYS
    } else {
        1.0
    };

    memory * EVALUATIONS * PER_PLAIN_INSTRUCTION * instructions as f64
}

/// The work of one R0.
pub fn of_r0(rates: &Evaluator<'_>, space: &Space, rhythm: Rhythm) -> f64 {
    let Rhythm::Periodic(cycle) = rhythm else {
        let of_state = of_solving(rates, space, &space.uninfected(rates.model()), 1.0);
        return STEPS_TO_STATE * of_state + of_solving(rates, space, &space.infected, ELIMINATIONS);
    };

    let slices = Slices::first(rates, cycle).map_or(0, |own| own.count()) as f64;
    if Way::of(rates, space) != Way::Whole {
        let plan = space.pattern.plan(&space.infected, &space.infected);
        let jacobians = JACOBIANS_PER_SLICE * of_jacobian(rates, &plan);
        return slices * (jacobians + SWEEPS_PER_SLICE * plan.blank.stored() as f64);
    }

    let infected = space.infected.len() as f64;
    let uninfected = space.active.len() as f64 - infected;
    let products = PRODUCTS_PER_SLICE * slices;
    products * (infected.powi(3) + uninfected.powi(3)) / VECTOR_SPEED
}

/// The work of finding the endemic state by continuation.
pub fn of_equilibrium(rates: &Evaluator<'_>, space: &Space) -> f64 {
    STEPS * of_solving(rates, space, &space.active, ELIMINATIONS_PER_STEP)
}

/// The work of finding out that a large model does not settle without infection.
pub fn of_settling(rates: &Evaluator<'_>, space: &Space) -> f64 {
    STEPS_TO_GIVE_UP * of_solving(rates, space, &space.uninfected(rates.model()), 1.0)
}

/// The work of one Jacobian over some compartments, and of eliminating it so many `times`.
fn of_solving(
    rates: &Evaluator<'_>,
    space: &Space,
    compartments: &[Compartment],
    times: f64,
) -> f64 {
    let plan = space.pattern.plan(compartments, compartments);
    let elimination = Elimination::new(&plan.blank).work() + PER_ENTRY * plan.blank.stored() as f64;
    of_jacobian(rates, &plan) + times * elimination
}

fn of_jacobian(rates: &Evaluator<'_>, plan: &Plan) -> f64 {
    let instructions = plan.passes().len() * rates.system.tape.code(Stage::State).len();
    PER_INSTRUCTION * instructions as f64 + PER_REGISTER * rates.registers().len() as f64
}
