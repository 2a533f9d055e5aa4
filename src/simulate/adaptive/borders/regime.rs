//! The side of every border, and the model's rates with its conditions held to those sides.

use std::collections::{HashMap, HashSet};

use indexmap::IndexSet;

use super::{
    border::{Border, Test},
    surroundings::Surroundings,
};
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
    /// What is known of each border along which the state has slid.
    slides: HashMap<usize, Slide>,
}

/// What sliding along one border needs.
#[derive(Clone, Debug)]
struct Slide {
    switches: Vec<Switch>,
    surroundings: Surroundings,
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
            slides: HashMap::new(),
        })
    }

    /// The borders along which the state slides.
    pub fn sliding(&self) -> Vec<usize> {
        let is_sliding = |&at: &usize| self.borders[at].other_side.is_some();
        (0..self.borders.len()).filter(is_sliding).collect()
    }

    /// Begins to slide along a border, with this side mixed in.
    pub fn slide(&mut self, at: usize, other_side: f64, system: &System) {
        let border = &mut self.borders[at];
        border.other_side = Some(other_side);

        self.slides.entry(at).or_insert_with(|| {
            let mut switches = self.switches.clone();
            switches.retain(|own| own.border == at);
            let results: Vec<Register> = switches.iter().map(|own| own.instruction.out).collect();
            Slide {
                surroundings: Surroundings::new(system, border.test, &results),
                switches,
            }
        });
    }

    /// The surroundings of a border along which the state slides.
    pub fn surroundings(&self, at: usize) -> &Surroundings {
        &self.slides[&at].surroundings
    }

    /// How the loaded rates differ on the other side of a sliding border, state by state.
    pub fn differences(&self, at: usize, rates: &mut Evaluator<'_>) -> Vec<(usize, f64)> {
        let border = &self.borders[at];
        let Slide {
            switches,
            surroundings,
        } = &self.slides[&at];

        let mut outputs_on = |side: f64| -> Vec<f64> {
            for switch in switches {
                rates.put_register(switch.instruction.out, switch.value_on(side));
            }
            rates.run(&surroundings.after);
            let outputs = surroundings.outputs.iter();
            outputs.map(|&(_, own)| rates.register(own)).collect()
        };

        // In this order the rates are left as they were.
        let other = outputs_on(border.other_side.unwrap_or(border.side));
        let own = outputs_on(border.side);

        let states = surroundings.outputs.iter().map(|&(state, _)| state);
        let differences = other.iter().zip(own).map(|(other, own)| other - own);
        states.zip(differences).collect()
    }

    /// Computes all rates at a state.
    pub fn load<T: Scalar>(&self, rates: &mut Evaluator<'_, T>, state: impl Fn(Compartment) -> T) {
        let system = rates.system;
        for compartment in 0..system.states.len() {
            rates.put(compartment, state(compartment));
        }

        let code = system.tape.code(Stage::State);
        let mut next = 0;
        for switch in &self.switches {
            let value = switch.value_on(self.borders[switch.border].side);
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
