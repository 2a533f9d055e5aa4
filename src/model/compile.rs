//! From a model and a scenario's values to a [`System`].

use std::collections::HashMap;

use indexmap::IndexMap;

use super::{
    Compartment, Definition, Flow, Form, Formula, Model,
    order::in_order_of_use,
    system::{Knob, Lag, PastKnob, System, Written},
};
use crate::{
    base::{
        diagnostic::Result,
        text::{Message, msg},
    },
    expr::{
        Function,
        tape::{Builder, Instruction, Operation, Past, PastInput, Register, Stage},
    },
};

impl System {
    /// Compiles a model with its parameters. It fails only if definitions form a circle, or if the
    /// length of a delay depends on a compartment.
    ///
    /// `initial` has one definition for each compartment, in the model's order.
    pub fn compile(
        model: Model,
        parameters: &[&Definition],
        initial: &[Definition],
    ) -> Result<Self> {
        // Whatever is wrong with the sealed model is wrong with this one, and is reported below.
        let sealed = model
            .sealed()
            .and_then(|own| Self::compile(own, parameters, initial).ok());

        let mut system = Self::compile_as(Past::AsPresent, model, parameters, initial)?;
        system.sealed = sealed.map(Box::new);

        if !system.written_lags.is_empty() {
            let model = system.model.clone();
            let delayed = Self::compile_as(Past::Kept, model, parameters, initial)?;
            system.delayed = Some(Box::new(delayed));
        }
        Ok(system)
    }

    /// Compiles one tape, without the system's variants.
    fn compile_as(
        past: Past,
        model: Model,
        parameters: &[&Definition],
        initial: &[Definition],
    ) -> Result<Self> {
        let empty_levels = empty_levels(&model, initial);

        // The order matters. A compartment's name stands for its initial value until the states
        // take the names over.
        let mut compiler = Compiler {
            builder: Builder::new(past),
            written: Vec::new(),
            written_lags: Vec::new(),
        };
        let usual_year = compiler.series(&model);
        let parameters = compiler.parameters(parameters)?;
        let order = model.order.as_ref();
        let order = order.map(|order| compiler.builder.compile(&order.expr));
        let initial = compiler.initial_values(initial)?;
        let states = compiler.states(&model);
        let definitions = compiler.definitions(&model)?;
        let flows = compiler.flows(&model);
        let derivatives = compiler.derivatives(&model);

        // These are made of what is compiled above, so no error needs to point to them.
        let Compiler {
            mut builder,
            written,
            written_lags,
        } = compiler;
        let new_infections = model
            .new_infections
            .iter()
            .map(|rate| builder.compile(rate))
            .collect();
        let passages = (0..model.size())
            .map(|at| builder.compile(&model.passages_into(at)))
            .collect();
        let cases = model.cases.as_ref().map(|rate| builder.compile(rate));

        let lags = lags(builder.past_inputs(), &states, &parameters);
        let mut system = Self {
            model,
            time: builder.time(),
            tape: builder.finish(),
            states,
            parameters,
            initial,
            definitions,
            flows,
            derivatives,
            new_infections,
            passages,
            cases,
            written,
            written_lags,
            lags,
            order,
            usual_year,
            empty_levels,
            sealed: None,
            delayed: None,
            timed_switches: Vec::new(),
            state_switches: Vec::new(),
        };

        system.check_lags_are_known()?;
        system.find_switches();
        Ok(system)
    }

    fn check_lags_are_known(&self) -> Result<()> {
        let reads_state = |lag: &&Written| self.tape.stage(lag.register) == Stage::State;
        match self.written_lags.iter().find(reads_state) {
            None => Ok(()),
            Some(lag) => {
                let message = msg!("error.lag_of_state", what = lag.what.clone());
                Err(lag.place.error(message, msg!("hint.lag_of_state")))
            }
        }
    }

    fn find_switches(&mut self) {
        let changes = self.derivatives.iter().chain(&self.cases).copied();
        let lags = self.written_lags.iter().map(|lag| lag.register);
        let in_use = self.tape.needed_for(changes.chain(lags));

        let is_switch = |instruction: &&Instruction| {
            let jumps = match instruction.operation {
                Operation::Call(function) => Function::is_switch(function),
                operation => matches!(operation, Operation::Read(_)),
            };
            jumps && in_use[instruction.out.index()]
        };
        let of_stage = |stage| {
            self.tape
                .code(stage)
                .iter()
                .filter(is_switch)
                .copied()
                .collect()
        };
        self.timed_switches = of_stage(Stage::Time);
        self.state_switches = of_stage(Stage::State);

        // `floor(I) == 2` has no border of its own: it changes only when the floor does.
        let glides = self.gliding_registers();
        self.state_switches
            .retain(|own| glides[own.a.index()] || glides[own.b.index()]);
    }

    /// Whether each register can change gradually in a run, and not only by jumps.
    fn gliding_registers(&self) -> Vec<bool> {
        let mut glides = vec![false; self.tape.size()];
        let mut is_computed = glides.clone();

        for instruction in self.tape.all_code() {
            for operand in [instruction.a, instruction.b] {
                if !is_computed[operand.index()] {
                    glides[operand.index()] = self.tape.stage(operand) != Stage::Fixed;
                }
            }

            let jumps = matches!(instruction.operation, Operation::Call(own) if own.is_switch());
            let follows = glides[instruction.a.index()] || glides[instruction.b.index()];
            glides[instruction.out.index()] = follows && !jumps;
            is_computed[instruction.out.index()] = true;
        }
        glides
    }
}

/// Sorts the inputs that delays have asked for by their lags.
fn lags(inputs: &[PastInput], states: &[Register], knobs: &[Knob]) -> Vec<Lag> {
    if inputs.is_empty() {
        return Vec::new();
    }
    let compartments: HashMap<&Register, Compartment> = states.iter().zip(0..).collect();
    let parameters: HashMap<Register, usize> = knobs.iter().map(|own| own.scale).zip(0..).collect();
    let past: HashMap<(Register, Register), Register> = inputs
        .iter()
        .map(|input| ((input.present, input.lag), input.register))
        .collect();

    let mut lags: IndexMap<Register, Lag> = IndexMap::new();
    for input in inputs {
        let lag = lags.entry(input.lag).or_insert_with(|| Lag {
            length: input.lag,
            states: Vec::new(),
            knobs: Vec::new(),
        });

        // A parameter's value reads both of its inputs.
        if let Some(&compartment) = compartments.get(&input.present) {
            lag.states.push((compartment, input.register));
        } else if let Some(&parameter) = parameters.get(&input.present) {
            lag.knobs.push(PastKnob {
                parameter,
                scale: input.register,
                offset: past[&(knobs[parameter].offset, input.lag)],
            });
        }
    }
    lags.into_values().collect()
}

/// See [`System::empty_levels`].
fn empty_levels(model: &Model, initial: &[Definition]) -> Vec<Compartment> {
    let may_be_empty = |at: Compartment| {
        let start = initial[at].formula.expr.constant();
        model.names[at].contains('[') && start == Some(0.0)
    };
    let mut is_empty: Vec<bool> = (0..model.size()).map(may_be_empty).collect();

    // Whatever a flow reaches from outside, or from an occupied compartment, is occupied too.
    let is_source = |flow: &&Flow| flow.from.is_none_or(|from| !is_empty[from]);
    let sources = model.flows.iter().filter(is_source);
    let mut reached: Vec<Compartment> = sources.filter_map(|flow| flow.to).collect();
    while let Some(compartment) = reached.pop() {
        if std::mem::take(&mut is_empty[compartment]) {
            reached.extend(model.outflows(compartment).filter_map(|flow| flow.to));
        }
    }
    (0..model.size()).filter(|&at| is_empty[at]).collect()
}

/// A system's tape in the making, with a record of where its values were written.
///
/// Definitions are compiled in the order of their use, but their registers are listed in the
/// order in which they were written. The time's register stands in for those not reached yet.
struct Compiler {
    builder: Builder,
    written: Vec<Written>,
    written_lags: Vec<Written>,
}

impl Compiler {
    /// Binds the names of the series, and gives the input that chooses their usual year.
    fn series(&mut self, model: &Model) -> Register {
        let usual_year = self.builder.timeless_input();
        for series in &model.series {
            let value = self.builder.series(&series.measured, usual_year);
            self.builder.bind(&series.name, value);
        }
        usual_year
    }

    fn parameters(&mut self, parameters: &[&Definition]) -> Result<Vec<Knob>> {
        let time = self.builder.time();
        let blank = Knob {
            scale: time,
            offset: time,
            value: time,
        };

        let mut knobs = vec![blank; parameters.len()];
        for index in in_order_of_use(parameters)? {
            knobs[index] = self.parameter(parameters[index]);
        }
        Ok(knobs)
    }

    /// Compiles a parameter as `scale * expression + offset`.
    fn parameter(&mut self, parameter: &Definition) -> Knob {
        let Definition { name, formula } = parameter;
        let scale = self.builder.input(Stage::Fixed, 1.0);
        let offset = self.builder.input(Stage::Fixed, 0.0);

        // Through the gate, a fixed value also replaces an expression that is undefined.
        let expression = self.builder.compile(&formula.expr);
        let scaled = self.builder.emit(Operation::Gate, scale, expression);
        let value = self.builder.emit(Operation::Add, scaled, offset);

        self.record(value, msg!("what.parameter", name = name), formula);
        self.builder.bind(name, value);
        Knob {
            scale,
            offset,
            value,
        }
    }

    /// Initial values may use the parameters and each other, as in `S: N - I`.
    fn initial_values(&mut self, initial: &[Definition]) -> Result<Vec<Register>> {
        let initial: Vec<&Definition> = initial.iter().collect();

        let mut registers = vec![self.builder.time(); initial.len()];
        for index in in_order_of_use(&initial)? {
            let Definition { name, formula } = initial[index];
            registers[index] = self.builder.compile(&formula.expr);
            self.builder.bind(name, registers[index]);
        }
        Ok(registers)
    }

    /// Makes an input for each compartment.
    fn states(&mut self, model: &Model) -> Vec<Register> {
        let mut states = Vec::new();
        for name in &model.names {
            let state = self.builder.input(Stage::State, 0.0);
            self.builder.bind(name, state);
            states.push(state);
        }
        states
    }

    fn definitions(&mut self, model: &Model) -> Result<Vec<Register>> {
        let definitions: Vec<&Definition> = model.definitions.iter().collect();

        let mut registers = vec![self.builder.time(); definitions.len()];
        for index in in_order_of_use(&definitions)? {
            let Definition { name, formula } = definitions[index];
            registers[index] = self.formula(formula, msg!("what.definition", name = name));
            self.builder.bind(name, registers[index]);
        }
        Ok(registers)
    }

    /// Only flows that the user typed are compiled. Inferred ones are no more than a guess.
    fn flows(&mut self, model: &Model) -> Vec<Register> {
        if model.form == Form::Equations {
            return Vec::new();
        }
        model
            .flows
            .iter()
            .map(|flow| self.formula(&flow.rate, model.describe(flow)))
            .collect()
    }

    fn derivatives(&mut self, model: &Model) -> Vec<Register> {
        let mut registers = Vec::new();
        for (name, formula) in model.names.iter().zip(&model.derivatives) {
            registers.push(self.formula(formula, msg!("what.equation", name = name)));
        }
        registers
    }

    /// Compiles a formula, and records it as `what`.
    fn formula(&mut self, formula: &Formula, what: Message) -> Register {
        let register = self.builder.compile(&formula.expr);
        self.record(register, what, formula);
        register
    }

    fn record(&mut self, register: Register, what: Message, formula: &Formula) {
        // The delays that are new since the last formula are this one's.
        for &lag in &self.builder.lags()[self.written_lags.len()..] {
            self.written_lags.push(Written {
                register: lag,
                what: what.clone(),
                place: formula.place.clone(),
            });
        }

        let place = formula.place.clone();
        self.written.push(Written {
            register,
            what,
            place,
        });
    }
}
