//! The one kind of error for users' input: a place, a cause and a hint.

mod error;
mod panic;
mod suggest;
mod worded;

pub use error::{Diagnostic, Error, Errors, Location, Result};
pub use panic::contain_panic;
pub use suggest::{nearest, suggest};
pub use worded::Worded;
