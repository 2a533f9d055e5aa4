//! Which parameters move R0, how far each must go to bring it to 1, and what happens on the way.

mod causes;
mod choice;
mod explorer;
mod map;

pub use causes::{Causes, Question};
pub use choice::Levers;
pub use explorer::{BRANCH_POINTS, Explorer};
pub use map::Map;
