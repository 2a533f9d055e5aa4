//! The parts of the tape that concern one border, so that sliding along it costs little however
//! large the model is.

use super::border::Test;
use crate::{
    expr::tape::{Instruction, Register, Stage},
    model::{Compartment, System},
};

/// What a border's position is computed from, and what its conditions bear on.
#[derive(Clone, Debug)]
pub struct Surroundings {
    /// The compartments that its position reads.
    pub inputs: Vec<Compartment>,
    /// The code that computes its position from them.
    pub before: Vec<Instruction>,
    /// The code that reads its conditions, directly or not.
    pub after: Vec<Instruction>,
    /// The states whose rates that code computes, with the register of each.
    pub outputs: Vec<(usize, Register)>,
}

impl Surroundings {
    /// Those of the border whose conditions are in `results`. No code for a held result is kept.
    pub fn new(system: &System, test: Test, results: &[Register]) -> Self {
        let tape = &system.tape;
        let mut is_held = vec![false; tape.size()];
        for switch in &system.state_switches {
            is_held[switch.out.index()] = true;
        }
        let code = tape.code(Stage::State).iter();
        let code = code.filter(|own| !is_held[own.out.index()]);

        let is_read = match test {
            Test::Comparison(a, b) => tape.needed_for([a, b]),
            Test::Floor(value) => tape.needed_for([value]),
        };
        let inputs = (0..system.states.len()).filter(|&at| is_read[system.states[at].index()]);
        let before = code.clone().filter(|own| is_read[own.out.index()]);

        let mut follows = vec![false; tape.size()];
        for result in results {
            follows[result.index()] = true;
        }
        let mut after = Vec::new();
        for instruction in code {
            if follows[instruction.a.index()] || follows[instruction.b.index()] {
                follows[instruction.out.index()] = true;
                after.push(*instruction);
            }
        }
        let changes = system.derivatives.iter().chain(&system.cases).copied();
        let outputs = changes.enumerate().filter(|(_, own)| follows[own.index()]);

        Self {
            inputs: inputs.collect(),
            before: before.copied().collect(),
            after,
            outputs: outputs.collect(),
        }
    }
}
