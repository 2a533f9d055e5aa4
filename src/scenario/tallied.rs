//! A scenario that also counts some rates as it runs, such as the cases in each district.

use std::sync::OnceLock;

use super::Scenario;
use crate::{
    base::diagnostic::Result,
    expr::{Expr, Name},
    model::{Definition, Formula, System},
};

impl Scenario {
    /// A copy for runs alone, with one more compartment for each rate. They follow the model's
    /// own, start at 0, and change nothing else.
    pub fn with_tallies(&self, rates: Vec<Expr>) -> Result<Self> {
        let mut model = self.model().clone();
        let mut initial = self.initial.clone();
        let formula = |expr| Formula {
            expr,
            place: self.clock.place.clone(),
        };

        for (number, rate) in rates.into_iter().enumerate() {
            // No user can type a name with a space.
            let name: Name = format!("tally {number}").into();
            model.add_tally(name.clone(), formula(rate));
            initial.push(Definition {
                name,
                formula: formula(Expr::ZERO),
            });
        }

        let parameters = self.parameters.iter().map(|own| &own.definition);
        let parameters: Vec<&Definition> = parameters.collect();
        Ok(Self {
            system: System::compile(model, &parameters, &initial)?,
            initial,
            source: self.source.clone(),
            model_source: self.model_source.clone(),
            overrides: self.overrides.clone(),
            changed: self.changed.clone(),
            tables: self.tables.clone(),
            title: self.title.clone(),
            clock: self.clock.clone(),
            parameters: self.parameters.clone(),
            positions: self.positions.clone(),
            strategies: self.strategies.clone(),
            chosen: self.chosen,
            held: OnceLock::new(),
            notes: Vec::new(),
            control: None,
            data: None,
            fit: None,
            published: Vec::new(),
            warnings: Vec::new(),
        })
    }
}
