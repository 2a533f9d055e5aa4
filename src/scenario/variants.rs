//! Copies of a scenario that serve only to be run: with more tallies, or with shocks.

use std::sync::OnceLock;

use super::Scenario;
use crate::{
    base::diagnostic::Result,
    expr::{Expr, Name},
    model::{Definition, Formula, Model, System},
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

        self.with_model(model, initial, None)
    }

    /// A copy with one more parameter after its own: the share by which transmission exceeds the
    /// model's. `None` if the model has no flow of infection.
    pub fn with_shocks(&self) -> Option<Self> {
        let excess = Definition {
            name: "excess transmission".into(),
            formula: Formula {
                expr: Expr::ZERO,
                place: self.clock.place.clone(),
            },
        };

        let model = self.model().shocked(&excess.name)?;
        self.with_model(model, self.initial.clone(), Some(&excess))
            .ok()
    }

    fn with_model(
        &self,
        model: Model,
        initial: Vec<Definition>,
        more: Option<&Definition>,
    ) -> Result<Self> {
        let parameters = self.parameters.iter().map(|own| &own.definition);
        let parameters: Vec<&Definition> = parameters.chain(more).collect();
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
            currency: None,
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
