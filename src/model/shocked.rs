//! A model whose transmission can be given a shock.

use super::{Flow, Host, Model};
use crate::expr::{Expr, Name};

impl Model {
    /// The same model with the infection of people multiplied by `1 + excess`, or that of anything
    /// if it infects no people. `None` if it has no such flow.
    pub fn shocked(&self, excess: &Name) -> Option<Self> {
        let infects =
            |flow: &&Flow| flow.is_new_infection && self.enters_infected(flow.from, flow.to);
        let is_human = |flow: &&Flow| flow.to.is_some_and(|to| self.hosts[to] == Host::Human);

        let mut flows: Vec<&Flow> = self.flows.iter().filter(infects).collect();
        if flows.iter().any(is_human) {
            flows.retain(is_human);
        }

        let mut shocked = self.clone();
        let add = |total: &mut Expr, term: Expr| *total = Expr::sum([total.clone(), term]);
        for flow in &flows {
            let more = Expr::Name(excess.clone()) * flow.rate.expr.clone();
            if let Some(from) = flow.from {
                add(&mut shocked.derivatives[from].expr, -more.clone());
            }
            if let Some(cases) = shocked.cases.as_mut().filter(|_| flow.is_case) {
                add(cases, more.clone());
            }
            add(&mut shocked.derivatives[flow.to?].expr, more);
        }
        (!flows.is_empty()).then_some(shocked)
    }
}
