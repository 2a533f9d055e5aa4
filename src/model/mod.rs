//! A checked model: compartments and the flows between them. Everything else is derived from it.
//!
//! A [`Model`] is read from YAML and holds expressions with names. With a scenario's parameters
//! and initial values it compiles to a [`System`], which threads can share. Each of them computes
//! rates in an [`Evaluator`] of its own.

mod check;
mod compile;
mod evaluator;
mod formula;
mod held;
mod inferred;
mod order;
mod populations;
mod read;
mod rhythm;
mod sealed;
mod series;
mod setting;
mod shocked;
pub mod strata;
mod structure;
mod switches;
mod system;
mod waiting;
mod written;

pub use evaluator::Evaluator;
pub use formula::{Definition, Formula, FormulaReader, check_name, declaring_keys, too_many_terms};
pub use inferred::terms;
pub use read::{COMPARTMENT_LIMIT, declared_keys, read};
pub use rhythm::{Cycle, Rhythm};
pub use series::{After, SERIES_LIMIT, Series, Usual};
pub use setting::{Adjustment, Setting};
pub use structure::{Compartment, Flow, Form, Host, Model, Symbol};
pub use switches::{SWITCH_LIMIT, SWITCH_MARGIN};
pub use system::{Lag, System};
