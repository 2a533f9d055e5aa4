//! Step 2: what each column is.
//!
//! A column starts as words or as numbers, by its cells. Passes then give it a [`Kind`], and each
//! pass works on the columns that the ones before it have left:
//!
//! 1. `times` finds the columns of dates and of their parts.
//! 2. `places` finds the columns of regions among the words.
//! 3. `measures` tells what the numbers are: cases, deaths, population, rates and so on.
//!
//! `series` then groups the counts by the period or the region in their headings, and `context`
//! takes from the titles what the table lacks of its time. The result is a [`Layout`].
//!
//! [`Kind`]: kind::Kind

mod caption;
mod column;
mod context;
mod diseases;
mod filter;
mod hint;
mod kind;
mod layout;
mod levels;
mod measures;
mod notes;
mod passes;
mod places;
mod rivals;
mod series;
mod times;

pub use layout::Layout;
pub use passes::layout;
pub use series::Series;
pub use times::TimeColumn;
