//! Compiling expressions to a tape.

use std::{collections::HashMap, sync::Arc};

use super::{Operation, Past, PastInput, Register, Stage, Tape};
use crate::expr::{Expr, Function, Name, curve::Measured};

/// A tape in the making. It remembers what is on the tape, so that nothing is computed twice.
#[derive(Debug)]
pub struct Builder {
    tape: Tape,
    time: Register,
    /// The register that each name stands for.
    names: HashMap<Name, Register>,
    /// The register of each constant, by the constant's bits.
    constants: HashMap<u64, Register>,
    /// The register that holds each result.
    computed: HashMap<Computation, Register>,
    /// Where each register's value comes from. Constants and the time have no entry.
    sources: HashMap<Register, Source>,
    past: Past,
    /// The inputs that delays have asked for, each after those on which its lag depends.
    past_inputs: Vec<PastInput>,
    /// For a register and a lag, the register that holds its value that long ago.
    moved: HashMap<(Register, Register), Register>,
    /// The lag of each `delay`.
    lags: Vec<Register>,
}

/// Where a register's value comes from.
#[derive(Clone, Copy, Debug)]
enum Source {
    /// An input, with its default.
    Input(f64),
    Past(PastInput),
    Computed(Computation),
}

/// An operation with its operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
struct Computation {
    operation: Operation,
    a: Register,
    b: Register,
}

/// One factor of a product.
struct Factor {
    /// Whether it multiplies or divides.
    operation: Operation,
    register: Register,
}

impl Builder {
    /// A tape that holds only the time.
    pub fn new(past: Past) -> Self {
        let mut tape = Tape::default();
        let time = tape.add_register(Stage::Time, 0.0);
        Self {
            tape,
            time,
            names: HashMap::new(),
            constants: HashMap::new(),
            computed: HashMap::new(),
            sources: HashMap::new(),
            past,
            past_inputs: Vec::new(),
            moved: HashMap::new(),
            lags: Vec::new(),
        }
    }

    /// The register that holds the time.
    pub fn time(&self) -> Register {
        self.time
    }

    /// A new register for the tape's user to fill. Until then it holds `default`.
    pub fn input(&mut self, stage: Stage, default: f64) -> Register {
        let register = self.tape.add_register(stage, default);
        self.sources.insert(register, Source::Input(default));
        register
    }

    /// A fixed input, 0 by default, that is the same in the past as in the present.
    pub fn timeless_input(&mut self) -> Register {
        self.tape.add_register(Stage::Fixed, 0.0)
    }

    /// The register that holds a series' value: that of its usual year, unless `usual` holds 0.
    pub fn series(&mut self, measured: &Arc<Measured>, usual: Register) -> Register {
        let number = self.tape.series.len() as u16;
        self.tape.series.push(measured.clone());
        self.emit(Operation::Read(number), self.time, usual)
    }

    /// The inputs that delays have asked for so far.
    pub fn past_inputs(&self) -> &[PastInput] {
        &self.past_inputs
    }

    /// The lag of each `delay` so far.
    pub fn lags(&self) -> &[Register] {
        &self.lags
    }

    /// Lets a name stand for a register in whatever is compiled from here on.
    pub fn bind(&mut self, name: &Name, register: Register) {
        self.names.insert(name.clone(), register);
    }

    /// The register that holds an operation's result.
    pub fn emit(&mut self, operation: Operation, a: Register, b: Register) -> Register {
        let computation = Computation { operation, a, b };
        *self.computed.entry(computation).or_insert_with(|| {
            let register = self.tape.add_instruction(operation, a, b);
            self.sources.insert(register, Source::Computed(computation));
            register
        })
    }

    /// The register that holds an expression's value.
    ///
    /// A name that was never bound compiles to NaN; the loader has refused those already.
    pub fn compile(&mut self, expr: &Expr) -> Register {
        match expr {
            Expr::Number(value) | Expr::Duration { value, .. } => self.constant(*value),
            Expr::Name(name) => match self.names.get(name) {
                Some(register) => *register,
                None => self.constant(f64::NAN),
            },
            Expr::Time => self.time,
            Expr::Pi => self.constant(std::f64::consts::PI),
            Expr::Negative(_) => self.sum(std::slice::from_ref(expr)),
            Expr::Sum(terms) => self.sum(terms),
            Expr::Product { over, under } => self.product(over, under),
            Expr::Power(base, exponent) => self.power(base, exponent),
            Expr::Call(function, arguments) => self.call(*function, arguments),
            Expr::Indexed(_) | Expr::Total(_) => self.constant(f64::NAN),
        }
    }

    /// The finished tape.
    pub fn finish(self) -> Tape {
        self.tape
    }

    /// The register that holds a constant.
    fn constant(&mut self, value: f64) -> Register {
        let known = self.constants.entry(value.to_bits());
        *known.or_insert_with(|| self.tape.add_register(Stage::Fixed, value))
    }

    /// Adds up the positive terms, and then takes away the negative ones.
    fn sum(&mut self, terms: &[Expr]) -> Register {
        let mut added = Vec::new();
        let mut taken = Vec::new();
        for term in terms {
            match term {
                Expr::Negative(inner) => taken.push(self.compile(inner)),
                term => added.push(self.compile(term)),
            }
        }

        let mut total = self
            .fold(Operation::Add, added)
            .unwrap_or_else(|| self.constant(0.0));
        for term in taken {
            total = self.emit(Operation::Subtract, total, term);
        }
        total
    }

    /// Gathers the fixed factors first, so that they are multiplied once a run and not once a step.
    fn product(&mut self, over: &[Expr], under: &[Expr]) -> Register {
        let mut factors = Vec::new();
        for (operation, side) in [(Operation::Multiply, over), (Operation::Divide, under)] {
            for factor in side {
                let register = self.compile(factor);
                factors.push(Factor {
                    operation,
                    register,
                });
            }
        }
        factors.sort_by_key(|factor| self.tape.stage(factor.register));

        // The product starts from its first factor, or from 1 if that one divides.
        let mut factors = factors.into_iter().peekable();
        let mut product = match factors.next_if(|first| first.operation == Operation::Multiply) {
            Some(first) => first.register,
            None => self.constant(1.0),
        };
        for factor in factors {
            product = self.emit(factor.operation, product, factor.register);
        }
        product
    }

    /// A square becomes a product, which costs far less than a general power.
    fn power(&mut self, base: &Expr, exponent: &Expr) -> Register {
        let base = self.compile(base);
        if *exponent == Expr::Number(2.0) {
            return self.emit(Operation::Multiply, base, base);
        }

        let exponent = self.compile(exponent);
        self.emit(Operation::Power, base, exponent)
    }

    /// Whatever jumps is built of comparisons and floors, so a solver need watch only those.
    fn call(&mut self, function: Function, arguments: &[Expr]) -> Register {
        let arguments: Vec<Register> = arguments.iter().map(|one| self.compile(one)).collect();

        let result = match (function, &arguments[..]) {
            (Function::If, &[condition, then, otherwise]) => {
                Some(self.choice(condition, then, otherwise))
            }
            (Function::Mod, &[x, y]) => Some(self.remainder(x, y)),
            (Function::Delay, &[inner, lag]) => {
                self.lags.push(lag);
                Some(self.move_back(inner, lag))
            }
            (Function::And, _) => self.fold(Operation::Gate, arguments),
            (Function::Or, _) => {
                let failures = arguments.iter().map(|part| self.negation(*part)).collect();
                let all_fail = self.fold(Operation::Gate, failures);
                all_fail.map(|all_fail| self.negation(all_fail))
            }
            (_, &[only]) => Some(self.emit(Operation::Call(function), only, only)),

            // `min` and `max` take their arguments two at a time.
            _ => self.fold(Operation::Call(function), arguments),
        };
        result.unwrap_or_else(|| self.constant(f64::NAN))
    }

    /// `c a + (1 - c) b`, through gates, so that the branch that is not taken may be undefined.
    fn choice(&mut self, condition: Register, then: Register, otherwise: Register) -> Register {
        let fails = self.negation(condition);
        let then = self.emit(Operation::Gate, condition, then);
        let otherwise = self.emit(Operation::Gate, fails, otherwise);
        self.emit(Operation::Add, then, otherwise)
    }

    fn negation(&mut self, condition: Register) -> Register {
        self.emit(Operation::Call(Function::Not), condition, condition)
    }

    /// `x - y floor(x / y)`.
    fn remainder(&mut self, x: Register, y: Register) -> Register {
        let ratio = self.emit(Operation::Divide, x, y);
        let whole = self.emit(Operation::Call(Function::Floor), ratio, ratio);
        let taken = self.emit(Operation::Multiply, y, whole);
        self.emit(Operation::Subtract, x, taken)
    }

    /// Combines registers from left to right, if there are any.
    fn fold(&mut self, operation: Operation, registers: Vec<Register>) -> Option<Register> {
        registers
            .into_iter()
            .reduce(|a, b| self.emit(operation, a, b))
    }
}

/// Delays. A delayed value is computed as the present one is, from the time and inputs of the past.
impl Builder {
    /// The register that holds what `register` held `lag` ago.
    ///
    /// It keeps a stack of its own, since a chain of instructions can be too long for recursion.
    fn move_back(&mut self, register: Register, lag: Register) -> Register {
        let mut waiting = vec![register];

        while let Some(&next) = waiting.last() {
            let operands = match self.sources.get(&next) {
                Some(Source::Computed(computation)) => vec![computation.a, computation.b],
                Some(Source::Past(input)) => vec![input.lag],
                Some(Source::Input(_)) | None => Vec::new(),
            };
            let is_moved = |own: &Register| self.moved.contains_key(&(*own, lag));

            if is_moved(&next) {
                waiting.pop();
            } else if let Some(operand) = operands.into_iter().find(|own| !is_moved(own)) {
                waiting.push(operand);
            } else {
                let moved = self.move_one(next, lag);
                self.moved.insert((next, lag), moved);
            }
        }
        self.moved[&(register, lag)]
    }

    /// The same for a register whose operands have been moved.
    fn move_one(&mut self, register: Register, lag: Register) -> Register {
        match self.sources.get(&register).copied() {
            None if register == self.time => self.emit(Operation::Subtract, register, lag),
            None => register,
            Some(Source::Input(_)) if self.past == Past::AsPresent => register,
            Some(Source::Input(default)) => {
                let input = PastInput {
                    present: register,
                    lag,
                    register: self.tape.add_register(self.tape.stage(register), default),
                };
                self.sources.insert(input.register, Source::Past(input));
                self.past_inputs.push(input);
                input.register
            }

            // The lags of a delay within a delay add up.
            Some(Source::Past(input)) => {
                let whole_lag = self.emit(Operation::Add, lag, self.moved[&(input.lag, lag)]);
                self.move_back(input.present, whole_lag)
            }
            Some(Source::Computed(Computation { operation, a, b })) => {
                self.emit(operation, self.moved[&(a, lag)], self.moved[&(b, lag)])
            }
        }
    }
}
