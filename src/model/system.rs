//! A model, its parameters and its initial state, compiled to one tape.

use std::collections::{HashMap, HashSet};

use petgraph::{algo::kosaraju_scc, graph::DiGraph};

use super::{Compartment, Definition, Form, Formula, Model};
use crate::{
    base::{
        diagnostic::Result,
        text::{Message, excerpt, listing, msg},
        yaml::Place,
    },
    expr::{
        Function, Name,
        scalar::{Balance, Scalar},
        tape::{Builder, Instruction, Operation, Register, Stage, Tape, execute},
    },
};

/// A parameter's value is `scale * expression + offset`, so it can be set or scaled
/// without compiling again, and whatever is written in terms of it follows.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Setting {
    pub scale: f64,
    pub offset: f64,
}

impl Setting {
    pub fn fixed(value: f64) -> Self {
        Self {
            scale: 0.0,
            offset: value,
        }
    }

    pub fn times(self, factor: f64) -> Self {
        Self {
            scale: self.scale * factor,
            offset: self.offset * factor,
        }
    }
}

/// A new setting for one parameter.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Adjustment {
    /// The parameter's place in the scenario's list.
    pub parameter: usize,
    pub setting: Setting,
}

impl Adjustment {
    /// Holds a parameter at a value.
    pub fn fixed(parameter: usize, value: f64) -> Self {
        Self {
            parameter,
            setting: Setting::fixed(value),
        }
    }
}

/// The registers behind a [`Setting`].
#[derive(Clone, Copy, Debug)]
struct Knob {
    scale: Register,
    offset: Register,
    value: Register,
}

#[derive(Debug)]
pub struct System {
    pub model: Model,
    pub tape: Tape,
    pub time: Register,
    pub states: Vec<Register>,
    parameters: Vec<Knob>,
    initial: Vec<Register>,
    pub definitions: Vec<Register>,
    pub flows: Vec<Register>,
    pub derivatives: Vec<Register>,
    new_infections: Vec<Register>,
    pub cases: Option<Register>,
    /// What the user wrote, parameters first, each after all that it uses.
    written: Vec<(Register, Message, Place)>,
    /// For a model in which infection arrives from outside: the same model with no flow into an infected compartment.
    pub sealed: Option<Box<System>>,
}

/// Indices of the definitions, each after those that it uses.
fn in_order_of_use(definitions: &[&Definition]) -> Result<Vec<usize>> {
    let mut graph = DiGraph::<(), ()>::new();
    let nodes: HashMap<&Name, _> = definitions
        .iter()
        .map(|definition| (&definition.name, graph.add_node(())))
        .collect();
    for definition in definitions {
        for used in definition
            .formula
            .expr
            .names()
            .into_iter()
            .filter_map(|name| nodes.get(name))
        {
            graph.add_edge(nodes[&definition.name], *used, ());
        }
    }
    let mut order = Vec::new();
    for mut group in kosaraju_scc(&graph) {
        if group.len() > 1 || graph.contains_edge(group[0], group[0]) {
            group.sort();
            let names = listing(group.iter().map(|node| &definitions[node.index()].name));
            return Err(definitions[group[0].index()]
                .formula
                .place
                .error(msg!("error.cycle", names = names), msg!("hint.cycle")));
        }
        order.push(group[0].index());
    }
    Ok(order)
}

impl System {
    /// `initial` has one definition for each compartment, in the model's order.
    pub fn compile(
        model: Model,
        parameters: &[&Definition],
        initial: &[Definition],
    ) -> Result<Self> {
        let sealed = model
            .sealed()
            .map(|sealed| Self::compile(sealed, parameters, initial).map(Box::new))
            .transpose()
            .unwrap_or(None);
        let mut builder = Builder::new();
        let time = builder.time();
        let mut written = Vec::new();
        let mut note = |register: Register, what: Message, formula: &Formula| {
            written.push((register, what, formula.place.clone()));
            register
        };
        let mut knobs = vec![
            Knob {
                scale: time,
                offset: time,
                value: time
            };
            parameters.len()
        ];
        for index in in_order_of_use(parameters)? {
            let Definition { name, formula } = parameters[index];
            let (scale, offset, typed) = (
                builder.input(Stage::Fixed, 1.0),
                builder.input(Stage::Fixed, 0.0),
                builder.compile(&formula.expr),
            );
            let scaled = builder.emit(Operation::Gate, scale, typed);
            knobs[index] = Knob {
                scale,
                offset,
                value: note(
                    builder.emit(Operation::Add, scaled, offset),
                    msg!("what.parameter", name = name),
                    formula,
                ),
            };
            builder.bind(name, knobs[index].value);
        }
        let mut starts = vec![time; initial.len()];
        for index in in_order_of_use(&initial.iter().collect::<Vec<_>>())? {
            let Definition { name, formula } = &initial[index];
            starts[index] = builder.compile(&formula.expr);
            builder.bind(name, starts[index]);
        }
        let states: Vec<Register> = model
            .names
            .iter()
            .map(|_| builder.input(Stage::State, 0.0))
            .collect();
        model
            .names
            .iter()
            .zip(&states)
            .for_each(|(name, register)| builder.bind(name, *register));
        let mut definitions = vec![time; model.definitions.len()];
        for index in in_order_of_use(&model.definitions.iter().collect::<Vec<_>>())? {
            let Definition { name, formula } = &model.definitions[index];
            let register = note(
                builder.compile(&formula.expr),
                msg!("what.definition", name = name),
                formula,
            );
            builder.bind(name, register);
            definitions[index] = register;
        }
        let real_flows = if model.form == Form::Flows {
            model.flows.as_slice()
        } else {
            &[]
        };
        let flows = real_flows
            .iter()
            .map(|flow| {
                note(
                    builder.compile(&flow.rate.expr),
                    model.describe(flow),
                    &flow.rate,
                )
            })
            .collect();
        let equations = model.derivatives.iter().zip(&model.names);
        let derivatives = equations
            .map(|(formula, name)| {
                note(
                    builder.compile(&formula.expr),
                    msg!("what.equation", name = name),
                    formula,
                )
            })
            .collect();
        let new_infections = model
            .new_infections
            .iter()
            .map(|expr| builder.compile(expr))
            .collect();
        let cases = model.cases.as_ref().map(|expr| builder.compile(expr));
        Ok(Self {
            model,
            tape: builder.finish(),
            time,
            states,
            parameters: knobs,
            initial: starts,
            definitions,
            flows,
            derivatives,
            new_infections,
            cases,
            written,
            sealed,
        })
    }

    pub fn evaluator(&self) -> Evaluator<'_> {
        let mut registers = self.tape.registers();
        self.tape.run(Stage::Fixed, &mut registers);
        self.tape.run(Stage::Time, &mut registers);
        Evaluator {
            system: self,
            registers,
        }
    }

    /// Whether each register is read, directly or not, by the rates of change.
    pub fn registers_in_use(&self) -> Vec<bool> {
        self.tape.needed_for(self.derivatives.iter().copied())
    }

    pub fn depends_on_time(&self) -> bool {
        self.registers_in_use()[self.time.index()]
    }

    /// The register that holds a parameter's value while it is fixed by a [`Setting`].
    pub fn offset(&self, parameter: usize) -> Register {
        self.parameters[parameter].offset
    }

    pub fn parameter_varies(&self, parameter: usize) -> bool {
        self.tape.stage(self.parameters[parameter].value) == Stage::Time
    }

    /// Compartments that no rate depends on, such as a count of deaths.
    pub fn tallies(&self) -> Vec<Compartment> {
        let used = self.registers_in_use();
        (0..self.model.size())
            .filter(|compartment| {
                !used[self.states[*compartment].index()] && !self.model.is_infected(*compartment)
            })
            .collect()
    }

    /// Parameters that no rate, initial value or other parameter uses.
    pub fn unused_parameters(&self) -> Vec<usize> {
        let code = self.tape.all_code();
        let outputs = self
            .initial
            .iter()
            .chain(&self.flows)
            .chain(&self.derivatives)
            .copied();
        let read: HashSet<Register> = code
            .flat_map(|instruction| [instruction.a, instruction.b])
            .chain(outputs)
            .collect();
        (0..self.parameters.len())
            .filter(|index| !read.contains(&self.parameters[*index].value))
            .collect()
    }
}

/// The registers of one thread's use of a [`System`].
#[derive(Clone, Debug)]
pub struct Evaluator<'a, T = f64> {
    pub system: &'a System,
    registers: Vec<T>,
}

impl<'a, T: Scalar> Evaluator<'a, T> {
    pub fn model(&self) -> &'a Model {
        &self.system.model
    }

    #[inline]
    pub fn set_time(&mut self, time: T) {
        self.registers[self.system.time.index()] = time;
        self.system.tape.run(Stage::Time, &mut self.registers);
    }

    /// Computes all rates at a state.
    #[inline]
    pub fn load(&mut self, state: impl IntoIterator<Item = T>) {
        self.system
            .states
            .iter()
            .zip(state)
            .for_each(|(register, value)| self.registers[register.index()] = value);
        self.system.tape.run(Stage::State, &mut self.registers);
    }

    /// Changes one compartment and computes nothing; [`Self::run`] then computes what is wanted.
    #[inline]
    pub fn put(&mut self, compartment: Compartment, value: T) {
        self.registers[self.system.states[compartment].index()] = value;
    }

    #[inline]
    pub fn run(&mut self, code: &[Instruction]) {
        execute(code, &mut self.registers);
    }

    #[inline]
    pub fn register(&self, register: Register) -> T {
        self.registers[register.index()]
    }

    #[inline]
    pub fn derivative(&self, compartment: Compartment) -> T {
        self.register(self.system.derivatives[compartment])
    }

    /// The compartments' rates of change, and then the rate of new cases.
    #[inline]
    pub fn changes(&self) -> impl Iterator<Item = T> + '_ {
        self.system
            .derivatives
            .iter()
            .map(|register| self.register(*register))
            .chain([self.case_rate()])
    }

    pub fn registers(&self) -> &[T] {
        &self.registers
    }

    pub fn new_infections(&self, compartment: Compartment) -> T {
        self.register(self.system.new_infections[compartment])
    }

    pub fn case_rate(&self) -> T {
        self.system
            .cases
            .map_or(T::constant(0.0), |register| self.register(register))
    }

    /// Empty for a model typed as equations.
    pub fn flow_rates(&self) -> impl Iterator<Item = T> + '_ {
        self.system
            .flows
            .iter()
            .map(|register| self.register(*register))
    }

    pub fn parameter(&self, parameter: usize) -> T {
        self.register(self.system.parameters[parameter].value)
    }
}

impl<'a> Evaluator<'a> {
    /// A flow is negative once its losses pass its gains by more than the solver's own error could.
    const NEGATIVE_FLOW: f64 = 1e-6;

    /// The same parameters and time in another kind of number.
    pub fn lift<T: Scalar>(&self) -> Evaluator<'a, T> {
        Evaluator {
            system: self.system,
            registers: self
                .registers
                .iter()
                .map(|value| T::constant(*value))
                .collect(),
        }
    }

    /// The same parameters and time in the model without imported infection.
    pub fn sealed(&self) -> Self {
        let Some(system) = &self.system.sealed else {
            return self.clone();
        };
        let mut sealed = system.evaluator();
        sealed.set_time(self.register(self.system.time));
        sealed.adjust(
            (0..self.system.parameters.len()).map(|parameter| (parameter, self.setting(parameter))),
        );
        sealed
    }

    pub fn setting(&self, parameter: usize) -> Setting {
        let Knob { scale, offset, .. } = self.system.parameters[parameter];
        Setting {
            scale: self.register(scale),
            offset: self.register(offset),
        }
    }

    #[deprecated = "scaffolding: use apply, with Adjustment"]
    pub fn adjust(&mut self, settings: impl IntoIterator<Item = (usize, Setting)>) {
        self.apply(
            settings
                .into_iter()
                .map(|(parameter, setting)| Adjustment { parameter, setting }),
        );
    }

    /// Changes parameters, and computes again whatever is written in terms of them.
    pub fn apply(&mut self, adjustments: impl IntoIterator<Item = Adjustment>) {
        for Adjustment { parameter, setting } in adjustments {
            let Knob { scale, offset, .. } = self.system.parameters[parameter];
            (
                self.registers[scale.index()],
                self.registers[offset.index()],
            ) = (setting.scale, setting.offset);
        }
        self.system.tape.run(Stage::Fixed, &mut self.registers);
        self.system.tape.run(Stage::Time, &mut self.registers);
    }

    /// The initial values as written, unchecked. The time must be 0.
    pub fn initial_values(&self) -> Vec<f64> {
        self.system
            .initial
            .iter()
            .map(|register| self.register(*register))
            .collect()
    }

    /// Checks the rates at the state that was loaded last. Flows above `-floor` pass.
    pub fn check(&self, floor: f64, when: impl Fn() -> Message) -> Result<()> {
        self.check_defined(&self.system.written, &when)?;
        if self.flow_rates().all(|rate| rate >= -floor) {
            return Ok(());
        }
        let mut balances = self.lift::<Balance<f64>>();
        balances.load(
            self.system
                .states
                .iter()
                .map(|register| Balance::of(self.register(*register))),
        );
        let is_negative = |balance: &Balance<f64>| {
            balance.value() < -floor.max(Self::NEGATIVE_FLOW * balance.turnover())
        };
        let Some((flow, balance)) = self
            .model()
            .flows
            .iter()
            .zip(balances.flow_rates())
            .find(|(_, balance)| is_negative(balance))
        else {
            return Ok(());
        };
        let message = msg!(
            "error.negative_flow",
            flow = self.model().describe(flow),
            value = balance.value(),
            when = when()
        );
        Err(flow.rate.place.error(
            message,
            msg!(
                "hint.negative_flow",
                rate = excerpt(&flow.rate.expr.to_string(), 80)
            ),
        ))
    }

    pub fn check_parameters(&self, when: impl Fn() -> Message) -> Result<()> {
        self.check_defined(&self.system.written[..self.system.parameters.len()], when)
    }

    fn check_defined(
        &self,
        written: &[(Register, Message, Place)],
        when: impl Fn() -> Message,
    ) -> Result<()> {
        let Some((register, what, place)) = written
            .iter()
            .find(|(register, ..)| !self.register(*register).is_finite())
        else {
            return Ok(());
        };
        Err(place.error(
            msg!(
                "error.undefined",
                what = what.clone(),
                cause = self.cause_of_undefined(*register),
                when = when()
            ),
            msg!("hint.undefined"),
        ))
    }

    pub fn cause_of_undefined_start(&self, compartment: Compartment) -> Message {
        self.cause_of_undefined(self.system.initial[compartment])
    }

    /// Follows a value that is not finite back to the operation that made it so.
    fn cause_of_undefined(&self, mut register: Register) -> Message {
        for instruction in self.system.tape.all_code().rev() {
            if instruction.out != register {
                continue;
            }
            if let Some(operand) = [instruction.a, instruction.b]
                .into_iter()
                .find(|operand| !self.register(*operand).is_finite())
            {
                register = operand;
                continue;
            }
            let (a, b) = (self.register(instruction.a), self.register(instruction.b));
            return match instruction.operation {
                Operation::Divide if b == 0.0 => msg!("cause.division_by_zero"),
                Operation::Power if a == 0.0 => msg!("cause.division_by_zero"),
                Operation::Power if a < 0.0 => {
                    msg!("cause.outside_domain", function = "^", value = a)
                }
                Operation::Call(function @ (Function::Ln | Function::Sqrt)) => {
                    msg!(
                        "cause.outside_domain",
                        function = function.name(),
                        value = a
                    )
                }
                _ => break,
            };
        }
        msg!("cause.overflow")
    }
}
