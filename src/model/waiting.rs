//! Stages of infection that last a fixed time.
//!
//! Papers write such a stage with an exit that is its own inflow, delayed:
//!
//! ```text
//! dE/dt = f - p delay(f, tau) - mu E        dI/dt = p delay(f, tau) - gamma I
//! ```
//!
//! That exit does not depend on who is in E, so R0 cannot count it as a passage. The new infections
//! are instead those that are left in each stage: `f - p delay(f, tau)` and `p delay(f, tau)`.

use super::{Compartment, Flow, Form, Model};
use crate::expr::{Expr, Function};

impl Model {
    /// Whether a flow ends a stage of infection a fixed time after it began.
    pub fn ends_a_wait(&self, flow: &Flow) -> bool {
        let Some(from) = flow.from.filter(|&from| self.is_infected(from)) else {
            return false;
        };
        let rate = self.inline(&flow.rate.expr);
        let Some(rate) = rate.filter(|rate| rate.calls(Function::Delay)) else {
            return false;
        };

        let emptied = rate.substitute(&|name| (*name == self.names[from]).then_some(Expr::ZERO));
        if !emptied.is_zero() {
            return true;
        }

        // Where the stage is itself infectious, an earlier infection shows by its susceptibles.
        let compartment = |factor: &Expr| match factor {
            Expr::Name(name) => self.position(name),
            _ => None,
        };
        let present = factors(&rate);
        let mut earlier = present.iter().flat_map(|factor| match factor {
            Expr::Call(Function::Delay, arguments) => factors(&arguments[0]),
            _ => Vec::new(),
        });

        earlier.any(|factor| compartment(factor).is_some_and(|at| !self.is_infected(at)))
            && present.iter().all(|own| compartment(own) != Some(from))
    }

    /// Moves each such exit from the new infections of its stage to those of the next.
    pub(super) fn count_waits(&mut self) {
        let mut formulas = self.formulas().into_iter();
        if !formulas.any(|formula| formula.expr.calls(Function::Delay)) {
            return;
        }

        // Whoever types a delay under `new_infections` has done this already.
        let is_done = |at: Compartment| {
            let typed = self.inline(&self.new_infections[at]);
            self.form == Form::Equations && typed.is_none_or(|own| own.calls(Function::Delay))
        };

        let mut terms = Vec::new();
        for flow in self.flows.iter().filter(|flow| self.ends_a_wait(flow)) {
            let rate = &flow.rate.expr;
            let next = flow
                .to
                .filter(|&to| self.is_infected(to) && !flow.is_new_infection);

            terms.extend(flow.from.map(|from| (from, -rate.clone())));
            terms.extend(next.map(|to| (to, rate.clone())));
        }
        terms.retain(|(at, _)| !is_done(*at));

        for (at, term) in terms {
            self.new_infections[at] = Expr::sum([self.new_infections[at].clone(), term]);
        }
    }
}

/// What stands above the line of a product, or else the expression itself.
fn factors(expr: &Expr) -> Vec<&Expr> {
    match expr {
        Expr::Product { over, .. } => over.iter().flat_map(factors).collect(),
        other => vec![other],
    }
}
