//! The side of every border, and the model's rates with its conditions held to those sides.

use std::collections::HashSet;

use indexmap::IndexSet;

use super::border::{Border, Test};
use crate::{
    expr::{
        Function,
        scalar::Scalar,
        tape::{Instruction, Operation, Register, Stage},
    },
    model::{Compartment, Evaluator, System},
};

/// All borders of a model. A run keeps them from leg to leg.
#[derive(Clone, Debug)]
pub struct Regime {
    /// Each after those on whose conditions it depends.
    pub borders: Vec<Border>,
    /// In the order of the tape.
    switches: Vec<Switch>,
}

/// An instruction whose result is held. `I > 100` and `100 >= I` are two at one border.
#[derive(Clone, Copy, Debug)]
struct Switch {
    /// Its place in the tape's stage of the state.
    place: usize,
    instruction: Instruction,
    border: usize,
}

impl Regime {
    /// The borders of a system, if it has any. No side is known yet.
    pub fn of(system: &System) -> Option<Self> {
        let results = system.state_switches.iter().map(|own| own.out);
        let results: HashSet<Register> = results.collect();
        if results.is_empty() {
            return None;
        }

        let mut tests = IndexSet::new();
        let mut switches = Vec::new();
        for (place, &instruction) in system.tape.code(Stage::State).iter().enumerate() {
            if results.contains(&instruction.out) {
                switches.push(Switch {
                    place,
                    instruction,
                    border: tests.insert_full(test_of(instruction)).0,
                });
            }
        }

        Some(Self {
            borders: tests.into_iter().map(Border::new).collect(),
            switches,
        })
    }

    /// The borders along which the state slides.
    pub fn sliding(&self) -> Vec<usize> {
        let is_sliding = |&at: &usize| self.borders[at].other_side.is_some();
        (0..self.borders.len()).filter(is_sliding).collect()
    }

    /// Computes all rates at a state, with the border `turned` on its other side.
    pub fn load<T: Scalar>(
        &self,
        rates: &mut Evaluator<'_, T>,
        state: impl Fn(Compartment) -> T,
        turned: Option<usize>,
    ) {
        let system = rates.system;
        for compartment in 0..system.states.len() {
            rates.put(compartment, state(compartment));
        }

        let code = system.tape.code(Stage::State);
        let mut next = 0;
        for switch in &self.switches {
            let border = &self.borders[switch.border];
            let other_side = border.other_side.filter(|_| turned == Some(switch.border));
            let value = switch.value_on(other_side.unwrap_or(border.side));

            rates.run(&code[next..switch.place]);
            rates.put_register(switch.instruction.out, T::constant(value));
            next = switch.place + 1;
        }
        rates.run(&code[next..]);
    }
}

impl Switch {
    /// Its result on one side of its border.
    fn value_on(&self, side: f64) -> f64 {
        let Instruction {
            operation, a, b, ..
        } = self.instruction;
        if a <= b {
            operation.apply(side, 0.0)
        } else {
            operation.apply(0.0, side)
        }
    }
}

fn test_of(instruction: Instruction) -> Test {
    let Instruction {
        operation, a, b, ..
    } = instruction;
    if operation == Operation::Call(Function::Floor) {
        Test::Floor(a)
    } else {
        Test::Comparison(a.min(b), a.max(b))
    }
}
