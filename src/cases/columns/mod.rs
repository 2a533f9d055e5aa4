//! Step 2: what each column is.
//!
//! A column starts as words or as numbers, by its cells. Passes then give it a [`Kind`], and each
//! pass works on the columns that the ones before it have left:
//!
//! 1. `times` finds the columns of dates and of their parts.
//! 2. `places` finds the columns of regions among the words.
//! 3. `measures` tells what the numbers are: cases, deaths, population, rates and so on.
//! 4. `running` tells running totals from the new counts beside them.
//!
//! `series` then groups the counts by the period or the region in their headings, `evidence` makes
//! sure that they are cases, and `context` takes from the titles what the table lacks of its time.
//! The result is a [`Layout`].
//!
//! [`Kind`]: kind::Kind

mod caption;
pub mod column;
pub mod context;
mod diseases;
mod evidence;
pub mod filter;
pub mod hint;
pub mod identity;
pub mod kind;
mod layout;
mod levels;
mod measures;
mod notes;
mod numbering;
mod passes;
mod places;
mod rivals;
mod running;
mod series;
pub mod times;

pub use layout::Layout;
pub use passes::layout;
pub use series::Series;
pub use times::TimeColumn;
