//! Computing a system's rates.
//!
//! Set the parameters, then the time, then load a state, and read off the results. Each step runs
//! only its own stage of the tape, so a state must be loaded again after the steps before it.

use super::{Adjustment, Compartment, Lag, Model, Setting, System};
use crate::expr::{
    scalar::Scalar,
    tape::{Instruction, Register, Stage},
};

/// The registers of one thread's use of a [`System`], in the kind of number `T`.
#[derive(Clone, Debug)]
pub struct Evaluator<'a, T = f64> {
    pub system: &'a System,
    registers: Vec<T>,
}

impl System {
    /// An evaluator at time 0, with the parameters as written and no state loaded.
    pub fn evaluator(&self) -> Evaluator<'_> {
        let mut evaluator = Evaluator {
            system: self,
            registers: self.tape.registers(),
        };
        evaluator.compute_parameters();
        evaluator
    }
}

/// Computing.
impl<T: Scalar> Evaluator<'_, T> {
    /// Sets the time, and computes what depends on it but not on the state.
    #[inline]
    pub fn set_time(&mut self, time: T) {
        self.registers[self.system.time.index()] = time;
        self.system.tape.run(Stage::Time, &mut self.registers);
    }

    /// Computes all rates at a state. Values beyond the last compartment are ignored.
    #[inline]
    pub fn load(&mut self, state: impl IntoIterator<Item = T>) {
        for (register, value) in self.system.states.iter().zip(state) {
            self.registers[register.index()] = value;
        }
        self.system.tape.run(Stage::State, &mut self.registers);
    }

    /// Changes one compartment and computes nothing; [`Self::run`] then computes what is wanted.
    #[inline]
    pub fn put(&mut self, compartment: Compartment, value: T) {
        self.registers[self.system.states[compartment].index()] = value;
    }

    /// Changes any input, such as a [`Lag`]'s, and computes nothing.
    #[inline]
    pub fn put_register(&mut self, register: Register, value: T) {
        self.registers[register.index()] = value;
    }

    /// Runs some of the tape's instructions.
    #[inline]
    pub fn run(&mut self, code: &[Instruction]) {
        self.system.tape.execute(code, &mut self.registers);
    }
}

/// Reading what was computed last.
impl<'a, T: Scalar> Evaluator<'a, T> {
    /// The model whose rates these are.
    pub fn model(&self) -> &'a Model {
        &self.system.model
    }

    /// The value in one register.
    #[inline]
    pub fn register(&self, register: Register) -> T {
        self.registers[register.index()]
    }

    /// The values in all registers.
    pub fn registers(&self) -> &[T] {
        &self.registers
    }

    /// A parameter's value at the present time, under its setting.
    pub fn parameter(&self, parameter: usize) -> T {
        self.register(self.system.parameters[parameter].value)
    }

    /// A compartment's rate of change.
    #[inline]
    pub fn derivative(&self, compartment: Compartment) -> T {
        self.register(self.system.derivatives[compartment])
    }

    /// The compartments' rates of change, and then the rate of new cases.
    #[inline]
    pub fn changes(&self) -> impl Iterator<Item = T> + '_ {
        let derivatives = self
            .system
            .derivatives
            .iter()
            .map(|rate| self.register(*rate));
        derivatives.chain([self.case_rate()])
    }

    /// The rate at which new infections enter a compartment.
    pub fn new_infections(&self, compartment: Compartment) -> T {
        self.register(self.system.new_infections[compartment])
    }

    /// The part of those that only passes on from another infected compartment.
    pub fn passages(&self, compartment: Compartment) -> T {
        self.register(self.system.passages[compartment])
    }

    /// The rate of new human cases, or 0 if the model does not say what a case is.
    pub fn case_rate(&self) -> T {
        match self.system.cases {
            Some(rate) => self.register(rate),
            None => T::constant(0.0),
        }
    }

    /// Each flow's rate. Empty for a model typed as equations.
    pub fn flow_rates(&self) -> impl Iterator<Item = T> + '_ {
        self.system.flows.iter().map(|rate| self.register(*rate))
    }
}

/// Parameters are set in plain numbers, and then lifted to any other kind.
impl<'a> Evaluator<'a> {
    /// A parameter's present setting.
    pub fn setting(&self, parameter: usize) -> Setting {
        let knob = self.system.parameters[parameter];
        Setting {
            scale: self.register(knob.scale),
            offset: self.register(knob.offset),
        }
    }

    /// The order of the derivatives, which is 1 unless they are fractional.
    pub fn order(&self) -> f64 {
        self.system.order.map_or(1.0, |order| self.register(order))
    }

    /// The same rates with each measured series replaced by its usual year, which repeats.
    pub fn in_usual_year(&self) -> Self {
        let mut usual = self.clone();
        if !self.model().series.is_empty() {
            usual.put_register(self.system.usual_year, 1.0);
            usual.compute_parameters();
        }
        usual
    }

    /// Says which settings the parameters had one lag ago, and computes again if that is news.
    pub fn apply_past(&mut self, lag: &Lag, setting_of: impl Fn(usize) -> Setting) {
        let mut has_changed = false;
        for knob in &lag.knobs {
            let Setting { scale, offset } = setting_of(knob.parameter);
            for (register, value) in [(knob.scale, scale), (knob.offset, offset)] {
                has_changed |= self.register(register) != value;
                self.put_register(register, value);
            }
        }

        if has_changed {
            self.compute_parameters();
        }
    }

    /// Changes parameters, and computes again whatever is written in terms of them. All are taken
    /// to have been so in the past too.
    pub fn apply(&mut self, adjustments: impl IntoIterator<Item = Adjustment>) {
        for Adjustment { parameter, setting } in adjustments {
            let knob = self.system.parameters[parameter];
            self.registers[knob.scale.index()] = setting.scale;
            self.registers[knob.offset.index()] = setting.offset;
        }
        for knob in self.system.lags.iter().flat_map(|lag| &lag.knobs) {
            let Setting { scale, offset } = self.setting(knob.parameter);
            self.put_register(knob.scale, scale);
            self.put_register(knob.offset, offset);
        }
        self.compute_parameters();
    }

    /// The initial values as written, unchecked. The time must be 0.
    pub fn initial_values(&self) -> Vec<f64> {
        self.system
            .initial
            .iter()
            .map(|value| self.register(*value))
            .collect()
    }

    /// The same parameters and time in another kind of number.
    pub fn lift<T: Scalar>(&self) -> Evaluator<'a, T> {
        let registers = self
            .registers
            .iter()
            .map(|value| T::constant(*value))
            .collect();
        Evaluator {
            system: self.system,
            registers,
        }
    }

    /// The same parameters and time in the model without imported infection.
    pub fn sealed(&self) -> Self {
        match &self.system.sealed {
            Some(system) => self.moved_to(system),
            None => self.clone(),
        }
    }

    /// The same parameters and time in a variant of the model.
    pub fn moved_to(&self, system: &'a System) -> Self {
        let mut moved = system.evaluator();
        moved.put_register(system.usual_year, self.register(self.system.usual_year));
        moved.set_time(self.register(self.system.time));
        moved.apply((0..system.parameters.len()).map(|parameter| Adjustment {
            parameter,
            setting: self.setting(parameter),
        }));
        moved
    }

    /// Computes all that does not depend on the state.
    #[inline(always)]
    fn compute_parameters(&mut self) {
        self.system.tape.run(Stage::Fixed, &mut self.registers);
        self.system.tape.run(Stage::Time, &mut self.registers);
    }
}
