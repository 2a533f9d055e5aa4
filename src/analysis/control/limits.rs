//! The problems for which the adjoint equations do not give the gradient.

use crate::{
    base::{
        diagnostic::Result,
        text::{Message, msg},
    },
    expr::tape::{Operation, Register, Stage},
    model::{Evaluator, System},
    scenario::{ControlPlan, Scenario},
};

/// Refuses a model with memory, and one whose rates jump at times that a schedule can move.
///
/// `rates` has the running cost in its tape, as the rate of cases, and `dials` are the inputs that
/// hold the controls.
pub fn check(
    scenario: &Scenario,
    plan: &ControlPlan,
    rates: &Evaluator<'_>,
    dials: &[Register],
) -> Result<()> {
    let system = rates.system;
    let refuse = |message: Message, hint: Message| Err(scenario.refusal(message, hint));

    let follows = following(system, dials);
    if rates.order() < 1.0 || system.order.is_some_and(|order| follows[order.index()]) {
        return refuse(
            msg!("error.control_of_order"),
            msg!("hint.control_by_strategies"),
        );
    }
    if system.has_delayed_compartments() || delays_a_control(system, plan) {
        return refuse(
            msg!("error.control_of_delay"),
            msg!("hint.control_by_strategies"),
        );
    }

    let in_use = system
        .tape
        .needed_for(system.derivatives.iter().copied().chain(system.cases));
    let moves_a_jump = system.tape.all_code().any(|step| {
        let jumps = match step.operation {
            Operation::Call(function) => function.is_switch(),
            operation => matches!(operation, Operation::Read(_)),
        };
        let moves = follows[step.out.index()] || system.tape.stage(step.out) == Stage::State;
        jumps && moves && in_use[step.out.index()]
    });
    if moves_a_jump {
        return refuse(
            msg!("error.control_of_condition"),
            msg!("hint.control_of_condition"),
        );
    }
    Ok(())
}

/// Whether each register depends on any of the inputs.
pub fn following(system: &System, inputs: &[Register]) -> Vec<bool> {
    let mut follows = vec![false; system.tape.registers().len()];
    for input in inputs {
        follows[input.index()] = true;
    }

    for step in system.tape.all_code() {
        follows[step.out.index()] = follows[step.a.index()] || follows[step.b.index()];
    }
    follows
}

/// Whether a rate reads what a control was earlier.
fn delays_a_control(system: &System, plan: &ControlPlan) -> bool {
    let lags = system.delayed.iter().flat_map(|delayed| &delayed.lags);
    let mut read = lags.flat_map(|lag| lag.parameters());

    read.any(|parameter| plan.controls.iter().any(|own| own.parameter == parameter))
}
