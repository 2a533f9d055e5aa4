//! Each strategy against doing nothing.

mod contender;
mod contest;
mod measures;
mod spread;

pub use contender::{Caveat, Contender};
pub use contest::{Advice, Contest};
pub use spread::Spread;
