//! What the words of a heading or a label mean, in Indonesian and English.

mod meaning;
mod phrases;
mod spelling;
mod summary;
mod vocabulary;

pub use meaning::{Meaning, is_kind_of_place};
pub use phrases::states_a_scale;
pub use spelling::{has_digit, is_among, place_key, same, says_any, tokens};
pub use summary::Summary;
pub use vocabulary::Word;
