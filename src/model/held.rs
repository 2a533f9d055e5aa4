//! A model whose people keep their number.
//!
//! A population that grows or shrinks without end has no disease-free state, but its make-up
//! settles all the same. Taking its net growth from every compartment alike leaves that make-up.

use std::collections::HashSet;

use super::{Compartment, Definition, Formula, Host, Model, System};
use crate::expr::{Expr, Name};

impl System {
    /// The model with each population of people held at its size. `None` if nobody is born or dies.
    pub fn with_people_held(&self) -> Option<Model> {
        let model = &self.model;
        let tallies: HashSet<Compartment> = self.tallies().into_iter().collect();
        let deaths: HashSet<Compartment> = model.deaths().into_iter().collect();

        let mut held = model.clone();
        for mut members in model.populations() {
            members.retain(|at| model.hosts[*at] == Host::Human && !tallies.contains(at));

            let is_member =
                |end: Option<Compartment>| end.is_some_and(|at| members.binary_search(&at).is_ok());
            let well = || members.iter().copied().filter(|&at| !model.is_infected(at));
            let is_outside = |end: Option<Compartment>| end.is_none_or(|at| deaths.contains(&at));

            // Those who pass into a tally, such as the vaccinated, are still alive.
            let exits = || {
                let outflows = well().flat_map(|at| model.outflows(at));
                outflows.filter(|flow| !is_member(flow.to))
            };
            let are_born = well()
                .flat_map(|at| model.inflows(at))
                .any(|flow| flow.from.is_none());
            if (are_born || exits().next().is_some()) && exits().all(|flow| is_outside(flow.to)) {
                held.hold(&members);
            }
        }
        (held.definitions.len() > model.definitions.len()).then_some(held)
    }
}

impl Model {
    /// Takes the net growth per head of these compartments from each of them.
    fn hold(&mut self, members: &[Compartment]) {
        let size_of = |at: Compartment| Expr::Name(self.names[at].clone());
        let change = Expr::sum(members.iter().map(|&at| self.derivatives[at].expr.clone()));
        let size = Expr::sum(members.iter().map(|&at| size_of(at)));

        // No user can type a name with a space.
        let name: Name = format!("growth of {}", self.names[members[0]]).into();
        let formula = Formula {
            expr: Expr::fraction(vec![change], vec![size]),
            place: self.derivatives[members[0]].place.clone(),
        };

        for &at in members {
            let share = Expr::Name(name.clone()) * size_of(at);
            let derivative = &mut self.derivatives[at].expr;
            *derivative = Expr::sum([derivative.clone(), -share]);
        }
        self.define(Definition { name, formula });
    }
}
