//! Everything that people read: languages, the catalogues of sentences, and number formats.

mod catalogue;
mod lang;
mod locale;
mod message;
mod number;
mod sentence;
mod tame;

pub use lang::{Label, Lang};
pub use locale::Locale;
pub use message::{Arg, Message};
pub(crate) use message::{msg, say};
pub use tame::{excerpt, inert, listing, listing_up_to};
