//! Landmarks and switches that are found once for a whole batch.
//!
//! The search for landmarks is costly beside a run in a lane, and most parameters cannot move them.

use std::collections::BTreeSet;

use crate::{
    base::diagnostic::Result,
    expr::{
        Function,
        tape::{Operation, Register, Stage, Tape},
    },
    model::Evaluator,
    simulate::{
        phase::Phase,
        piece::{Piece, pieces_of},
        run::Run,
    },
};

/// A time to land on.
#[derive(Clone, Copy, Debug)]
pub struct Stop {
    pub time: f64,
    /// The piece that leads up to it.
    pub piece: Piece,
}

/// The landmarks and switches of a phase in order, and then its end. The run's rates must have the
/// phase's settings.
pub fn stops_in(run: &Run<'_>, phase: &Phase) -> Result<Vec<Stop>> {
    let mut stops = Vec::new();
    for piece in pieces_of(run, &run.rates, phase)? {
        let times = piece.stops(&run.rates);
        stops.extend(times.into_iter().map(|time| Stop { time, piece }));
    }
    Ok(stops)
}

/// A phase's stops under the scenario's own values.
pub struct Stops {
    pub times: Vec<Stop>,
    /// What they depend on. They serve every run in which these values are the same.
    premises: Vec<Premise>,
}

/// The value that a register had when landmarks were found.
struct Premise {
    register: Register,
    value: f64,
}

impl Stops {
    /// The stops of each phase of a run.
    pub fn of_each_phase(mut run: Run<'_>) -> Result<Vec<Self>> {
        let shaping = shaping_registers(&run.scenario.system.tape);

        let mut stops = Vec::new();
        for phase in &run.phases {
            phase.apply_settings(&mut run.rates)?;
            let premises = shaping
                .iter()
                .map(|&register| Premise {
                    register,
                    value: run.rates.register(register),
                })
                .collect();
            let times = stops_in(&run, phase)?;
            stops.push(Self { times, premises });
        }
        Ok(stops)
    }

    /// Whether these are also the stops of a run that has these rates in the same phase.
    pub fn hold_for(&self, rates: &Evaluator<'_>) -> bool {
        self.premises
            .iter()
            .all(|premise| rates.register(premise.register) == premise.value)
    }
}

/// The fixed values that can move a landmark. One that only scales a finished curve cannot.
fn shaping_registers(tape: &Tape) -> Vec<Register> {
    if is_gentle(tape) {
        return Vec::new();
    }

    // From results back to operands: a product matters only if something else then works on it.
    let mut shaping = BTreeSet::new();
    for instruction in tape.code(Stage::Time).iter().rev() {
        let only_scales = matches!(
            instruction.operation,
            Operation::Multiply | Operation::Divide
        );
        if !only_scales || shaping.contains(&instruction.out) {
            shaping.insert(instruction.a);
            shaping.insert(instruction.b);
        }
    }

    shaping.retain(|&register| tape.stage(register) == Stage::Fixed);
    shaping.into_iter().collect()
}

/// Whether time enters only through sums, products, sines and cosines.
///
/// Such waves hide no short pulse, so where they turn need not be found again for every run.
fn is_gentle(tape: &Tape) -> bool {
    tape.code(Stage::Time)
        .iter()
        .all(|instruction| match instruction.operation {
            Operation::Add | Operation::Subtract | Operation::Multiply | Operation::Gate => true,
            Operation::Divide => tape.stage(instruction.b) == Stage::Fixed,
            Operation::Power | Operation::Read(_) => false,
            Operation::Call(function) => matches!(function, Function::Sin | Function::Cos),
        })
}
