//! A model as it is shown to people: each compartment once, whatever levels it has.

use std::borrow::Cow;

use super::{
    Compartment, Form, Model,
    strata::{IndexedCompartment, IndexedFlow, IndexedForm, IndexedFormula, Subgroup},
};
use crate::expr::{Expr, Indexed, Name};

/// A part of the rate of new cases, with the compartments that it concerns.
pub struct CaseSource<'a> {
    pub from: Option<Compartment>,
    pub to: Option<Compartment>,
    pub rate: &'a Expr,
}

impl Model {
    /// The model as it was written. One without strata takes the same form, with no indices.
    pub fn written(&self) -> Cow<'_, IndexedForm> {
        if let Some(form) = &self.indexed {
            return Cow::Borrowed(form);
        }

        let formula = |name: &Name, expr: &Expr| IndexedFormula {
            name: whole(name),
            expr: expr.clone(),
        };
        let definitions = self.definitions.iter();
        let changes = self.names.iter().zip(&self.derivatives);

        let end = |end: Option<Compartment>| end.map(|at| whole(&self.names[at]));
        let flows = self.flows.iter().enumerate().map(|(at, flow)| IndexedFlow {
            name: flow.name.clone(),
            from: end(flow.from),
            to: end(flow.to),
            condition: None,
            rate: flow.rate.expr.clone(),
            members: vec![at],
        });

        Cow::Owned(IndexedForm {
            compartments: self.families(),
            definitions: definitions
                .map(|own| formula(&own.name, &own.formula.expr))
                .collect(),
            flows: flows.collect(),
            equations: changes
                .map(|(name, own)| formula(name, &own.expr))
                .collect(),
            new_infections: Vec::new(),
        })
    }

    /// The compartments, with those together whose levels can be added up. People and mosquitoes
    /// cannot, so the members of a family that holds both stand alone.
    pub fn families(&self) -> Vec<IndexedCompartment> {
        let alone = |at: Compartment| IndexedCompartment {
            name: whole(&self.names[at]),
            label: self.labels[at].clone(),
            members: vec![at],
        };
        let Some(form) = &self.indexed else {
            return (0..self.size()).map(alone).collect();
        };

        let mut families = Vec::new();
        for family in &form.compartments {
            let host = self.hosts[family.members[0]];
            if family.members.iter().all(|&at| self.hosts[at] == host) {
                families.push(family.clone());
            } else {
                families.extend(family.members.iter().copied().map(alone));
            }
        }
        families
    }

    /// Those of some compartments that are at one level.
    pub fn members_in(&self, compartments: &[Compartment], group: Subgroup) -> Vec<Compartment> {
        let level_of = |at: Compartment| self.strata.level_in(&self.names[at], group.stratum);
        let all = compartments.iter().copied();
        all.filter(|&at| level_of(at) == Some(group.level))
            .collect()
    }

    /// The parts that add up to the rate of new cases.
    pub fn case_sources(&self) -> Vec<CaseSource<'_>> {
        match self.form {
            Form::Flows => {
                let flows = self.flows.iter().filter(|flow| flow.is_case);
                let sources = flows.map(|flow| CaseSource {
                    from: flow.from,
                    to: flow.to,
                    rate: &flow.rate.expr,
                });
                sources.collect()
            }
            Form::Equations => {
                let sources = self.case_compartments.iter().map(|&at| CaseSource {
                    from: None,
                    to: Some(at),
                    rate: &self.new_infections[at],
                });
                sources.collect()
            }
        }
    }
}

/// A flat name in one piece.
fn whole(name: &Name) -> Indexed {
    Indexed {
        stem: name.clone(),
        subscripts: Vec::new(),
    }
}
