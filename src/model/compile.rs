//! From a model and a scenario's values to a [`System`].

use super::{
    Definition, Form, Formula, Model,
    order::in_order_of_use,
    system::{Knob, System, Written},
};
use crate::{
    base::{
        diagnostic::Result,
        text::{Message, msg},
    },
    expr::tape::{Builder, Operation, Register, Stage},
};

impl System {
    /// Compiles a model with its parameters. It fails only if definitions form a circle.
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

        // The order matters. A compartment's name stands for its initial value until the states
        // take the names over.
        let mut compiler = Compiler {
            builder: Builder::new(),
            written: Vec::new(),
        };
        let parameters = compiler.parameters(parameters)?;
        let initial = compiler.initial_values(initial)?;
        let states = compiler.states(&model);
        let definitions = compiler.definitions(&model)?;
        let flows = compiler.flows(&model);
        let derivatives = compiler.derivatives(&model);

        // These are made of what is compiled above, so no error needs to point to them.
        let Compiler {
            mut builder,
            written,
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

        Ok(Self {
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
            sealed: sealed.map(Box::new),
        })
    }
}

/// A system's tape in the making, with a record of where its values were written.
///
/// Definitions are compiled in the order of their use, but their registers are listed in the
/// order in which they were written. The time's register stands in for those not reached yet.
struct Compiler {
    builder: Builder,
    written: Vec<Written>,
}

impl Compiler {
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
        let place = formula.place.clone();
        self.written.push(Written {
            register,
            what,
            place,
        });
    }
}
