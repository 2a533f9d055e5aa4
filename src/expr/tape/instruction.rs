//! The instructions of a tape, and the loop that runs them. Every run spends its time here.

use crate::expr::{Function, scalar::Scalar};

/// The place of one value: an input, a constant, or the result of one instruction.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Register(pub(super) u32);

impl Register {
    /// Its position in a list of registers.
    #[inline]
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

/// What an instruction does with its two operands.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub enum Operation {
    Add,
    Subtract,
    Multiply,
    Divide,
    Power,
    /// A product that is zero when its first factor is, even if the second is not a number.
    Gate,
    /// A function of one argument is given it as both operands.
    Call(Function),
    /// The tape's measured series of this number, at the time `a`. Unless `b` is 0 it is that of
    /// the usual year. Only the tape can run this, and only in its stage of time.
    Read(u16),
}

impl Operation {
    /// The result for two operands.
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
            Self::Read(_) => T::constant(f64::NAN),
        }
    }
}

/// One step: `out = operation(a, b)`. No other instruction writes to `out`.
#[derive(Clone, Copy, Debug)]
pub struct Instruction {
    pub operation: Operation,
    pub a: Register,
    pub b: Register,
    pub out: Register,
}

/// Runs instructions in their order.
#[inline]
pub fn execute<T: Scalar>(code: &[Instruction], registers: &mut [T]) {
    for instruction in code {
        let a = registers[instruction.a.index()];
        let b = registers[instruction.b.index()];
        registers[instruction.out.index()] = instruction.operation.apply(a, b);
    }
}
