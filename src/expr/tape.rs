//! The register tape: expressions as a flat list of operations, each shared part computed once.

use std::collections::HashMap;

use super::{Expr, Function, Name, scalar::Scalar};

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Register(u32);

impl Register {
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What a register's value depends on, and so how often it must be computed again.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    Fixed,
    Time,
    State,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    /// A product that is zero when its first factor is, even if the second is not a number.
    Gate,
    Call(Function),
}

#[derive(Clone, Copy, Debug)]
pub struct Instruction {
    pub operation: Operation,
    pub a: Register,
    pub b: Register,
    pub out: Register,
}

#[derive(Clone, Debug, Default)]
pub struct Tape {
    /// Constants in their registers, zero elsewhere.
    blank: Vec<f64>,
    stages: Vec<Stage>,
    code: [Vec<Instruction>; 3],
}

impl Tape {
    pub fn registers(&self) -> Vec<f64> {
        self.blank.clone()
    }

    pub fn stage(&self, register: Register) -> Stage {
        self.stages[register.index()]
    }

    pub fn code(&self, stage: Stage) -> &[Instruction] {
        &self.code[stage as usize]
    }

    #[inline]
    pub fn run<T: Scalar>(&self, stage: Stage, registers: &mut [T]) {
        execute(self.code(stage), registers);
    }

    /// Every instruction, in an order in which they can be run.
    pub fn all_code(&self) -> impl DoubleEndedIterator<Item = &Instruction> {
        self.code.iter().flatten()
    }

    /// Whether each register is one of `outputs` or is read on the way to one.
    pub fn needed_for(&self, outputs: impl IntoIterator<Item = Register>) -> Vec<bool> {
        let mut needed = vec![false; self.blank.len()];
        outputs
            .into_iter()
            .for_each(|register| needed[register.index()] = true);
        for instruction in self.all_code().rev() {
            if needed[instruction.out.index()] {
                (needed[instruction.a.index()], needed[instruction.b.index()]) = (true, true);
            }
        }
        needed
    }
}

impl Operation {
    #[inline]
    pub fn apply<T: Scalar>(self, a: T, b: T) -> T {
        match self {
            Self::Add => a.add(b),
            Self::Subtract => a.add(b.neg()),
            Self::Gate if a.value() == 0.0 => a,
            Self::Multiply | Self::Gate => a.mul(b),
            Self::Divide => a.div(b),
            Self::Power => a.pow(b),
            Self::Call(function) => a.call(function, b),
        }
    }
}

#[inline]
pub fn execute<T: Scalar>(code: &[Instruction], registers: &mut [T]) {
    for Instruction {
        operation,
        a,
        b,
        out,
    } in code
    {
        registers[out.index()] = operation.apply(registers[a.index()], registers[b.index()]);
    }
}

#[derive(Debug)]
pub struct Builder {
    tape: Tape,
    time: Register,
    names: HashMap<Name, Register>,
    constants: HashMap<u64, Register>,
    computed: HashMap<(Operation, Register, Register), Register>,
}

impl Builder {
    /// Also gives the register that holds the time.
    pub fn new() -> (Self, Register) {
        let mut builder = Self {
            tape: Tape::default(),
            time: Register(0),
            names: HashMap::new(),
            constants: HashMap::new(),
            computed: HashMap::new(),
        };
        let time = builder.input(Stage::Time, 0.0);
        (builder, time)
    }

    pub fn input(&mut self, stage: Stage, default: f64) -> Register {
        self.tape.blank.push(default);
        self.tape.stages.push(stage);
        Register(self.tape.blank.len() as u32 - 1)
    }

    pub fn bind(&mut self, name: &Name, register: Register) {
        self.names.insert(name.clone(), register);
    }

    pub fn constant(&mut self, value: f64) -> Register {
        if let Some(register) = self.constants.get(&value.to_bits()) {
            return *register;
        }
        let register = self.input(Stage::Fixed, value);
        self.constants.insert(value.to_bits(), register);
        register
    }

    pub fn emit(&mut self, operation: Operation, a: Register, b: Register) -> Register {
        if let Some(register) = self.computed.get(&(operation, a, b)) {
            return *register;
        }
        let stage = self.tape.stage(a).max(self.tape.stage(b));
        let out = self.input(stage, 0.0);
        self.tape.code[stage as usize].push(Instruction {
            operation,
            a,
            b,
            out,
        });
        self.computed.insert((operation, a, b), out);
        out
    }

    /// Adds `plus` and takes away `minus`.
    pub fn total(&mut self, plus: &[Register], minus: &[Register]) -> Register {
        let added = self
            .fold(Operation::Add, plus)
            .unwrap_or_else(|| self.constant(0.0));
        minus.iter().fold(added, |total, term| {
            self.emit(Operation::Subtract, total, *term)
        })
    }

    fn fold(&mut self, operation: Operation, registers: &[Register]) -> Option<Register> {
        registers
            .iter()
            .copied()
            .reduce(|a, b| self.emit(operation, a, b))
    }

    fn compile_all(&mut self, list: &[Expr]) -> Vec<Register> {
        list.iter().map(|expr| self.compile(expr)).collect()
    }

    /// A name that was never bound compiles to NaN; the loader has refused those already.
    pub fn compile(&mut self, expr: &Expr) -> Register {
        match expr {
            Expr::Number(value) | Expr::Duration { value, .. } => self.constant(*value),
            Expr::Name(name) => self
                .names
                .get(name)
                .copied()
                .unwrap_or_else(|| self.constant(f64::NAN)),
            Expr::Time => self.time,
            Expr::Pi => self.constant(std::f64::consts::PI),
            Expr::Negative(inner) => {
                let inner = self.compile(inner);
                self.total(&[], &[inner])
            }
            Expr::Sum(terms) => {
                let (mut plus, mut minus) = (Vec::new(), Vec::new());
                for term in terms {
                    match term {
                        Expr::Negative(inner) => minus.push(self.compile(inner)),
                        term => plus.push(self.compile(term)),
                    }
                }
                self.total(&plus, &minus)
            }
            Expr::Product { over, under } => self.product(over, under),
            Expr::Power(base, exponent) => {
                let (base, is_square) = (self.compile(base), **exponent == Expr::Number(2.0));
                let (operation, other) = if is_square {
                    (Operation::Multiply, base)
                } else {
                    (Operation::Power, self.compile(exponent))
                };
                self.emit(operation, base, other)
            }
            Expr::Call(function, arguments) => match self.compile_all(arguments).as_slice() {
                [only] => self.emit(Operation::Call(*function), *only, *only),
                many => self
                    .fold(Operation::Call(*function), many)
                    .unwrap_or_else(|| self.constant(f64::NAN)),
            },
        }
    }

    /// Gathers the fixed factors first, so that they are multiplied once a run and not once a step.
    fn product(&mut self, over: &[Expr], under: &[Expr]) -> Register {
        let mut factors: Vec<(Operation, Register)> = self
            .compile_all(over)
            .into_iter()
            .map(|register| (Operation::Multiply, register))
            .collect();
        factors.extend(
            self.compile_all(under)
                .into_iter()
                .map(|register| (Operation::Divide, register)),
        );
        factors.sort_by_key(|(_, register)| self.tape.stage(*register));
        let (first, rest) = match factors.as_slice() {
            [(Operation::Multiply, first), rest @ ..] => (*first, rest),
            all => (self.constant(1.0), all),
        };
        rest.iter().fold(first, |product, (operation, factor)| {
            self.emit(*operation, product, *factor)
        })
    }

    pub fn finish(self) -> Tape {
        self.tape
    }
}
