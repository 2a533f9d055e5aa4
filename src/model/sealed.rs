//! A model sealed against infection from outside.
//!
//! Where infection arrives from outside, as with imported cases, no state stays free of it. The
//! disease-free state that R0 needs is then that of a model in which nobody becomes infected.

use super::{Flow, Model};
use crate::expr::Expr;

impl Model {
    /// The same model with no flow into the infected compartments.
    ///
    /// `None` unless a flow infects the uninfected even when nobody is infected.
    pub(super) fn sealed(&self) -> Option<Self> {
        let infects = |flow: &Flow| self.enters_infected(flow.from, flow.to);
        let is_imported = |flow: &Flow| infects(flow) && self.runs_without_infected(flow);
        if !self.flows.iter().any(is_imported) {
            return None;
        }

        let mut sealed = self.clone();
        let kept = self.flows.iter().filter(|flow| !infects(flow));
        sealed.set_flows(kept.cloned().collect());

        // Those who would have been infected stay where they are.
        for flow in &self.flows {
            if let Some(from) = flow.from
                && infects(flow)
            {
                let derivative = &mut sealed.derivatives[from].expr;
                *derivative = Expr::sum([derivative.clone(), flow.rate.expr.clone()]);
            }
        }

        for &infected in &self.infected {
            sealed.derivatives[infected].expr = Expr::ZERO;
        }
        Some(sealed)
    }

    /// Whether anything is left of a flow's rate when every infected compartment is set to 0. A
    /// rate that is too long to write out is taken to vanish.
    fn runs_without_infected(&self, flow: &Flow) -> bool {
        let Some(rate) = self.inline(&flow.rate.expr) else {
            return false;
        };

        let remainder = rate.substitute(&|name| {
            let compartment = self.position(name)?;
            self.is_infected(compartment).then_some(Expr::ZERO)
        });
        !remainder.is_zero()
    }
}
