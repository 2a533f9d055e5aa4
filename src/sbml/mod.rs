//! SBML, the exchange format of systems biology: reading it as a scenario, and writing it.
//!
//! Two words differ between the formats. What SBML calls a *species* is a compartment here, and
//! what it calls a *compartment*, a space with a size, is called a container in this module.

mod export;
mod import;
mod pool;
mod vocabulary;

pub use export::Export;
pub use import::{Imported, Marking, Translation};

#[cfg(test)]
mod tests;
