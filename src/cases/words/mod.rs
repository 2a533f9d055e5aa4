//! What the words of a heading or a label mean, in Indonesian and English.

mod meaning;
mod spelling;
mod summary;
mod vocabulary;

pub use meaning::Meaning;
pub use spelling::{has_digit, place_key, same, tokens};
pub use summary::Summary;
pub use vocabulary::Word;
