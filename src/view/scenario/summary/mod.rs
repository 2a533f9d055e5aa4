//! Page one: the finding in plain words, the key numbers, one figure, and what the result rests on.

mod basis;
mod finding;
mod keys;
mod page;
mod story;

pub use basis::{caveats, provisos};
pub use finding::{finding, listed_r0, verdict};
pub use keys::{outcome_keys, reproduction_keys};
pub use page::{basis, page, page_one};
