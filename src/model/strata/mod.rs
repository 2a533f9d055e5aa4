//! Strata: ages, places, serotypes or stages by which compartments and values are divided.
//!
//! A stratified model is expanded as it is read, into the flat one that all else works on. `S[a]`
//! names a *family*, whose *members* are `S[child]` and `S[adult]`. Only [`IndexedForm`] keeps the
//! model as it was written, for printing.

mod expand;
mod families;
mod form;
mod members;
mod pattern;
mod stratum;
mod terms;

pub use families::{Key, Strata};
pub use form::{IndexedCompartment, IndexedFlow, IndexedForm, IndexedFormula};
pub use members::{Keyed, Member};
pub use pattern::{Binding, FreeIndex, Pattern};
pub use stratum::{Level, Stratum, Subgroup};
pub use terms::TERM_LIMIT;
