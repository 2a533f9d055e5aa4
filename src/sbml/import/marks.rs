//! What a model of infection says beyond its equations, and SBML has no words for.

use std::collections::HashMap;

use indexmap::IndexMap;

use crate::expr::{Expr, Name};

/// The keys of a model by which R0 and the counts of people are found.
#[derive(Clone, Debug, Default)]
pub struct Marks {
    pub infected: Vec<Name>,
    /// `None` leaves them to be inferred.
    pub mosquitoes: Option<Vec<Name>>,
    /// Likewise.
    pub deaths: Option<Vec<Name>>,
    /// Names of flows, or in equations of compartments.
    pub cases: Vec<Name>,
    /// For flows: whether one is a new infection, where that does not follow from its ends.
    pub exceptions: HashMap<Name, bool>,
    /// For equations: the terms that are new infections, by compartment.
    pub new_infections: IndexMap<Name, Expr>,
}
