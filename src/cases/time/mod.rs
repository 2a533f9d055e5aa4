//! Times, from the text of a cell to a place on a timeline.
//!
//! A text gives a [`Stamp`], which may be only a part of a time, such as a month without its year.
//! The stamps of a row, a heading and a title together make a [`Moment`]. The moments of all
//! records are then laid out on one [`Timeline`].

mod cutoff;
mod interval;
mod mention;
mod moment;
mod parse;
mod stamp;
mod timeline;
mod trim;
mod weeks;

pub use cutoff::Cutoff;
pub use interval::{Interval, days_between};
pub use mention::Mention;
pub use moment::Moment;
pub use parse::{DateOrder, DoubtfulDate, Found, Hint};
pub use stamp::{Stamp, Unit, YEARS};
pub use timeline::{LaidOut, Timeline};
pub use weeks::{Week, Weeks};
