//! Compiling expressions to a tape.

use std::collections::HashMap;

use super::{Operation, Register, Stage, Tape};
use crate::expr::{Expr, Function, Name};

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
    pub fn new() -> Self {
        let mut tape = Tape::default();
        let time = tape.add_register(Stage::Time, 0.0);
        Self {
            tape,
            time,
            names: HashMap::new(),
            constants: HashMap::new(),
            computed: HashMap::new(),
        }
    }

    /// The register that holds the time.
    pub fn time(&self) -> Register {
        self.time
    }

    /// A new register for the tape's user to fill. Until then it holds `default`.
    pub fn input(&mut self, stage: Stage, default: f64) -> Register {
        self.tape.add_register(stage, default)
    }

    /// Lets a name stand for a register in whatever is compiled from here on.
    pub fn bind(&mut self, name: &Name, register: Register) {
        self.names.insert(name.clone(), register);
    }

    /// The register that holds an operation's result.
    pub fn emit(&mut self, operation: Operation, a: Register, b: Register) -> Register {
        let known = self.computed.entry(Computation { operation, a, b });
        *known.or_insert_with(|| self.tape.add_instruction(operation, a, b))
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

    /// `min` and `max` take their arguments two at a time.
    fn call(&mut self, function: Function, arguments: &[Expr]) -> Register {
        let operation = Operation::Call(function);
        let arguments: Vec<Register> = arguments.iter().map(|one| self.compile(one)).collect();

        if let [only] = arguments[..] {
            return self.emit(operation, only, only);
        }
        self.fold(operation, arguments)
            .unwrap_or_else(|| self.constant(f64::NAN))
    }

    /// Combines registers from left to right, if there are any.
    fn fold(&mut self, operation: Operation, registers: Vec<Register>) -> Option<Register> {
        registers
            .into_iter()
            .reduce(|a, b| self.emit(operation, a, b))
    }
}
