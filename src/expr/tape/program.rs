//! A finished tape: its registers, and its instructions sorted by how often they must run.

use std::sync::Arc;

use super::{Instruction, Operation, Register, execute};
use crate::expr::{
    curve::{Curve, Measured},
    scalar::Scalar,
};

/// What a register's value depends on, and so how often it must be computed again.
///
/// A stage may read the results of those before it.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Stage {
    /// Only on constants and on the settings of parameters.
    Fixed,
    /// On the time, but on no compartment.
    Time,
    /// On a compartment.
    State,
}

/// Compiled expressions. A tape holds no results, so threads can share one, each with registers
/// of its own.
#[derive(Clone, Debug, Default)]
pub struct Tape {
    /// Constants and the defaults of inputs in their registers, zero elsewhere.
    blank: Vec<f64>,
    /// Each register's stage.
    stages: Vec<Stage>,
    fixed_code: Vec<Instruction>,
    time_code: Vec<Instruction>,
    state_code: Vec<Instruction>,
    /// What [`Operation::Read`] reads.
    pub(super) series: Vec<Arc<Measured>>,
}

impl Tape {
    /// A fresh set of registers, on which nothing has run yet.
    pub fn registers(&self) -> Vec<f64> {
        self.blank.clone()
    }

    /// The number of registers.
    pub fn size(&self) -> usize {
        self.blank.len()
    }

    /// What the register's value depends on.
    pub fn stage(&self, register: Register) -> Stage {
        self.stages[register.index()]
    }

    /// The instructions of one stage, in their order.
    #[inline(always)]
    pub fn code(&self, stage: Stage) -> &[Instruction] {
        match stage {
            Stage::Fixed => &self.fixed_code,
            Stage::Time => &self.time_code,
            Stage::State => &self.state_code,
        }
    }

    /// Computes the registers of one stage. Those of earlier stages must be up to date.
    #[inline]
    pub fn run<T: Scalar>(&self, stage: Stage, registers: &mut [T]) {
        match stage {
            Stage::Time => self.execute(&self.time_code, registers),
            Stage::Fixed | Stage::State => execute(self.code(stage), registers),
        }
    }

    /// Runs any of the tape's instructions, in their order.
    #[inline]
    pub fn execute<T: Scalar>(&self, code: &[Instruction], registers: &mut [T]) {
        if self.series.is_empty() {
            return execute(code, registers);
        }

        for instruction in code {
            let a = registers[instruction.a.index()];
            let b = registers[instruction.b.index()];
            registers[instruction.out.index()] = self.apply(instruction.operation, a, b);
        }
    }

    /// The result of any operation for two operands.
    #[inline]
    pub fn apply<T: Scalar>(&self, operation: Operation, a: T, b: T) -> T {
        match operation {
            Operation::Read(series) => a.read(self.curve(series, b.value())),
            _ => operation.apply(a, b),
        }
    }

    /// The curve that an [`Operation::Read`] follows, given its second operand.
    pub fn curve(&self, series: u16, usual: f64) -> &Curve {
        self.series[usize::from(series)].curve(usual != 0.0)
    }

    /// Every instruction, in an order in which they can be run.
    pub fn all_code(&self) -> impl DoubleEndedIterator<Item = &Instruction> {
        self.fixed_code
            .iter()
            .chain(&self.time_code)
            .chain(&self.state_code)
    }

    /// Whether each register is one of `outputs` or is read on the way to one.
    pub fn needed_for(&self, outputs: impl IntoIterator<Item = Register>) -> Vec<bool> {
        let mut needed = vec![false; self.blank.len()];
        for output in outputs {
            needed[output.index()] = true;
        }

        // Going backwards meets each result before its operands, so one pass is enough.
        for instruction in self.all_code().rev() {
            if needed[instruction.out.index()] {
                needed[instruction.a.index()] = true;
                needed[instruction.b.index()] = true;
            }
        }
        needed
    }

    /// Adds a register that starts with this value.
    pub(super) fn add_register(&mut self, stage: Stage, value: f64) -> Register {
        let register = Register(self.blank.len() as u32);
        self.blank.push(value);
        self.stages.push(stage);
        register
    }

    /// Adds an instruction to the earliest stage that knows both operands, and gives the register
    /// of its result.
    pub(super) fn add_instruction(
        &mut self,
        operation: Operation,
        a: Register,
        b: Register,
    ) -> Register {
        let stage = self.stage(a).max(self.stage(b));
        let out = self.add_register(stage, 0.0);

        let code = match stage {
            Stage::Fixed => &mut self.fixed_code,
            Stage::Time => &mut self.time_code,
            Stage::State => &mut self.state_code,
        };
        code.push(Instruction {
            operation,
            a,
            b,
            out,
        });
        out
    }
}
