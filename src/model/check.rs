//! Checks that computed rates make sense, with errors that point to what the user wrote.
//!
//! Each check takes `when`, which says in words at what moment the rates were computed. It is
//! called only for an error, since a run checks often.

use super::{Compartment, Evaluator, Flow, system::Written};
use crate::{
    base::{
        diagnostic::{Error, Result},
        text::{Message, excerpt, msg},
    },
    expr::{
        Function,
        scalar::{Balance, Scalar},
        tape::{Instruction, Operation, Register, Stage},
    },
};

/// A flow is negative once its losses pass its gains by this share of their sum, which is more
/// than the solver's own error could bring about.
const NEGATIVE_FLOW: f64 = 1e-6;

impl Evaluator<'_> {
    /// Checks the rates at the state that was loaded last: all are finite, and no flow is negative.
    /// Flows above `-floor` pass.
    pub fn check(&self, floor: f64, when: impl Fn() -> Message) -> Result<()> {
        self.check_defined(&self.system.written, &when)?;

        if self.flow_rates().all(|rate| rate >= -floor) {
            return Ok(());
        }
        self.check_balances(floor, when)
    }

    /// Checks that every parameter is finite. No state need be loaded.
    pub fn check_parameters(&self, when: impl Fn() -> Message) -> Result<()> {
        let parameters = &self.system.written[..self.system.parameters.len()];
        self.check_defined(parameters, when)
    }

    /// Checks that no delay looks into the future.
    pub fn check_lags(&self, when: impl Fn() -> Message) -> Result<()> {
        for lag in &self.system.written_lags {
            let value = self.register(lag.register);
            if !(value >= 0.0 && value.is_finite()) {
                let what = lag.what.clone();
                let message = msg!("error.lag", what = what, value = value, when = when());
                return Err(lag.place.error(message, msg!("hint.lag")));
            }
        }
        Ok(())
    }

    /// Checks that the order of the derivatives is one number above 0 and at most 1.
    pub fn check_order(&self) -> Result<()> {
        let (Some(register), Some(formula)) = (self.system.order, &self.model().order) else {
            return Ok(());
        };

        let order = self.order();
        let message = if self.system.tape.stage(register) != Stage::Fixed || order.is_nan() {
            msg!("error.order_varies")
        } else if order <= 0.0 || order > 1.0 {
            msg!("error.order", value = order)
        } else {
            return Ok(());
        };
        Err(formula.place.error(message, msg!("hint.order")))
    }

    /// Why a compartment's initial value is not finite.
    pub fn cause_of_undefined_start(&self, compartment: Compartment) -> Message {
        self.cause_of_undefined(self.system.initial[compartment])
    }

    /// Refuses the first of the values that is not finite.
    fn check_defined(&self, values: &[Written], when: impl Fn() -> Message) -> Result<()> {
        let Some(undefined) = values.iter().find(|value| !self.is_finite(value.register)) else {
            return Ok(());
        };

        let message = msg!(
            "error.undefined",
            what = undefined.what.clone(),
            cause = self.cause_of_undefined(undefined.register),
            when = when()
        );
        Err(undefined.place.error(message, msg!("hint.undefined")))
    }

    /// Refuses the first flow that is truly negative. A rate that is a difference may dip below
    /// zero by the solver's error alone, so each is held against the size of its own terms.
    fn check_balances(&self, floor: f64, when: impl Fn() -> Message) -> Result<()> {
        let state = self
            .system
            .states
            .iter()
            .map(|state| Balance::of(self.register(*state)));
        let mut balances = self.lift::<Balance<f64>>();
        balances.load(state);

        for (flow, balance) in self.model().flows.iter().zip(balances.flow_rates()) {
            let allowance = floor.max(NEGATIVE_FLOW * balance.turnover());
            if balance.value() < -allowance {
                return Err(self.negative_flow(flow, balance.value(), when()));
            }
        }
        Ok(())
    }

    fn negative_flow(&self, flow: &Flow, value: f64, when: Message) -> Error {
        let described = self.model().describe(flow);
        let message = msg!(
            "error.negative_flow",
            flow = described,
            value = value,
            when = when
        );

        let rate = excerpt(&flow.rate.expr.to_string(), 80);
        flow.rate
            .place
            .error(message, msg!("hint.negative_flow", rate = rate))
    }

    /// Follows a value that is not finite back to the operation that made it so.
    fn cause_of_undefined(&self, mut register: Register) -> Message {
        for instruction in self.system.tape.all_code().rev() {
            if instruction.out != register {
                continue;
            }

            if !self.is_finite(instruction.a) {
                register = instruction.a;
            } else if !self.is_finite(instruction.b) {
                register = instruction.b;
            } else {
                return self.cause_in(instruction);
            }
        }

        // No instruction made it: it is an input or a constant.
        msg!("cause.overflow")
    }

    /// Why an instruction with finite operands has no finite result.
    fn cause_in(&self, instruction: &Instruction) -> Message {
        let a = self.register(instruction.a);
        let b = self.register(instruction.b);

        match instruction.operation {
            Operation::Divide if b == 0.0 => msg!("cause.division_by_zero"),
            Operation::Power if a == 0.0 => msg!("cause.division_by_zero"),
            Operation::Power if a < 0.0 => msg!("cause.outside_domain", function = "^", value = a),
            Operation::Call(function @ (Function::Ln | Function::Log10 | Function::Sqrt)) => {
                msg!(
                    "cause.outside_domain",
                    function = function.name(),
                    value = a
                )
            }
            _ => msg!("cause.overflow"),
        }
    }

    #[inline(always)]
    fn is_finite(&self, register: Register) -> bool {
        self.register(register).is_finite()
    }
}
