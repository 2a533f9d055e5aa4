//! A model, its parameters and its initial state, compiled to one tape.

use std::collections::HashSet;

use super::{Compartment, Model};
use crate::{
    base::{text::Message, yaml::Place},
    expr::tape::{Register, Stage, Tape},
};

/// A compiled model: the tape, and the register in which each quantity is found.
#[derive(Debug)]
pub struct System {
    pub model: Model,
    pub tape: Tape,
    /// The input for the time.
    pub time: Register,
    /// The input for each compartment's size.
    pub states: Vec<Register>,
    /// Each parameter's registers, in the scenario's order.
    pub(super) parameters: Vec<Knob>,
    /// Each compartment's initial value.
    pub(super) initial: Vec<Register>,
    /// The value of each of the model's definitions.
    pub definitions: Vec<Register>,
    /// Each flow's rate. Empty for a model typed as equations.
    pub flows: Vec<Register>,
    /// Each compartment's rate of change.
    pub derivatives: Vec<Register>,
    /// The part of each rate of change that is new infection.
    pub(super) new_infections: Vec<Register>,
    /// The part of the new infections that only passes on from another infected compartment.
    pub(super) passages: Vec<Register>,
    /// The rate of new human cases, if the model says what a case is.
    pub cases: Option<Register>,
    /// What the user wrote, parameters first, each after all that it uses.
    pub(super) written: Vec<Written>,
    /// For a model in which infection arrives from outside: the same model with no flow into an
    /// infected compartment.
    pub sealed: Option<Box<System>>,
}

/// The registers behind a parameter's [`Setting`](super::Setting).
#[derive(Clone, Copy, Debug)]
pub struct Knob {
    pub scale: Register,
    pub offset: Register,
    /// `scale * expression + offset`.
    pub value: Register,
}

/// A value that the user wrote a formula for, so that an error can point to it.
#[derive(Debug)]
pub struct Written {
    pub register: Register,
    /// What an error calls it, such as "the parameter beta".
    pub what: Message,
    pub place: Place,
}

impl System {
    /// Whether each register is read, directly or not, by the rates of change.
    pub fn registers_in_use(&self) -> Vec<bool> {
        self.tape.needed_for(self.derivatives.iter().copied())
    }

    /// Whether a rate of change depends on `t`, directly or not.
    pub fn depends_on_time(&self) -> bool {
        self.registers_in_use()[self.time.index()]
    }

    /// The register that holds a parameter's value while it is fixed by a
    /// [`Setting`](super::Setting).
    pub fn offset(&self, parameter: usize) -> Register {
        self.parameters[parameter].offset
    }

    /// Whether the parameter is written in terms of `t`, directly or not.
    pub fn parameter_varies(&self, parameter: usize) -> bool {
        self.tape.stage(self.parameters[parameter].value) == Stage::Time
    }

    /// Uninfected compartments that no rate depends on, such as a count of deaths.
    pub fn tallies(&self) -> Vec<Compartment> {
        let in_use = self.registers_in_use();

        let mut tallies = Vec::new();
        for (compartment, state) in self.states.iter().enumerate() {
            if !in_use[state.index()] && !self.model.is_infected(compartment) {
                tallies.push(compartment);
            }
        }
        tallies
    }

    /// Parameters that no rate, initial value or other parameter uses.
    pub fn unused_parameters(&self) -> Vec<usize> {
        let mut used: HashSet<Register> = HashSet::new();
        for instruction in self.tape.all_code() {
            used.insert(instruction.a);
            used.insert(instruction.b);
        }

        // A parameter may also be a whole rate or initial value, which no instruction need read.
        used.extend(&self.initial);
        used.extend(&self.flows);
        used.extend(&self.derivatives);

        let all = 0..self.parameters.len();
        all.filter(|&parameter| !used.contains(&self.parameters[parameter].value))
            .collect()
    }
}
