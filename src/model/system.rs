//! A model, its parameters and its initial state, compiled to one tape.

use std::collections::HashSet;

use super::{Compartment, Model, Usual};
use crate::{
    base::{text::Message, yaml::Place},
    expr::tape::{Instruction, Operation, Register, Stage, Tape},
};

/// A compiled model: the tape, and the register in which each quantity is found.
///
/// Its delays are taken out: a delayed compartment is the present one, and only the time is moved
/// back. That gives equilibria and R0. Runs and stability need [`Self::delayed`].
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
    /// For a model with delays: the same model with inputs for the past.
    pub delayed: Option<Box<System>>,
    /// Those inputs, lag by lag, each after those on which its length depends. Only a system that
    /// is another's [`Self::delayed`] has any.
    pub lags: Vec<Lag>,
    /// The length of each `delay` that the user wrote.
    pub(super) written_lags: Vec<Written>,
    /// The order of the derivatives, if the model states one.
    pub order: Option<Register>,
    /// An input that is 1 where each series is replaced by its usual year, and else 0.
    pub(super) usual_year: Register,
    /// The conditions on the time and the readings of series that the rates use.
    pub timed_switches: Vec<Instruction>,
    /// The conditions and floors that they use and that read a compartment.
    pub state_switches: Vec<Instruction>,
    /// The members of families that stay empty, such as `Y[i,i]`: they start at 0, and no flow
    /// enters them from any other compartment or from outside.
    pub empty_levels: Vec<Compartment>,
}

/// The inputs for what was so one length of time ago.
#[derive(Clone, Debug)]
pub struct Lag {
    /// That length. It may depend on the time, but on no compartment.
    pub length: Register,
    /// The compartments that are read, each with its input.
    pub states: Vec<(Compartment, Register)>,
    /// The parameters that are read, which a strategy may have changed since.
    pub(super) knobs: Vec<PastKnob>,
}

impl Lag {
    /// The parameters that are read at this lag.
    pub fn parameters(&self) -> impl Iterator<Item = usize> + '_ {
        self.knobs.iter().map(|knob| knob.parameter)
    }
}

/// The inputs for a parameter's setting in the past.
#[derive(Clone, Copy, Debug)]
pub(super) struct PastKnob {
    pub parameter: usize,
    pub scale: Register,
    pub offset: Register,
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
        let lags = self.written_lags.iter().map(|lag| lag.register);
        let changes = self.derivatives.iter().copied();
        self.tape.needed_for(changes.chain(lags).chain(self.order))
    }

    /// Whether a rate depends on what a compartment held earlier.
    pub fn has_delayed_compartments(&self) -> bool {
        let mut lags = self.delayed.iter().flat_map(|delayed| &delayed.lags);
        lags.any(|lag| !lag.states.is_empty())
    }

    /// What repeats in place of the series that the rates read. `None` if they read none.
    pub fn usual(&self) -> Option<Usual> {
        let readings = self.timed_switches.iter();
        let spans = readings.filter_map(|reading| match reading.operation {
            Operation::Read(number) => Some(self.model.series[usize::from(number)].usual),
            _ => None,
        });

        spans.max_by_key(|usual| *usual == Usual::WholeSpan)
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
        used.extend(self.written_lags.iter().map(|lag| lag.register));
        used.extend(self.order);

        let all = 0..self.parameters.len();
        all.filter(|&parameter| !used.contains(&self.parameters[parameter].value))
            .collect()
    }
}
