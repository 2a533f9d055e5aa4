//! What follows from the size of a case file: too few counts are refused, and the results of very
//! many are abridged.

use crate::{
    base::{
        diagnostic::{Error, Location},
        text::msg,
    },
    cases::Dataset,
};

/// The most counts for which every region's results are given in full. In a larger file, `--only`
/// gives any one region in full.
const MOST_COUNTS_IN_FULL: usize = 40_000;

/// How much of each region's results is kept. The sum of the regions always has all of its own.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Extent {
    /// The results of every period.
    Full,
    /// The latest results only.
    Latest,
}

impl Extent {
    /// The extent that suits a file of this size.
    pub fn of(data: &Dataset) -> Self {
        let regions = data.regions.len();
        let counts = regions * data.timeline.periods.len();
        if regions > 1 && counts > MOST_COUNTS_IN_FULL {
            Self::Latest
        } else {
            Self::Full
        }
    }
}

/// The refusal of a series that lacks the `needed` number of periods.
pub(super) fn too_short(data: &Dataset, needed: usize) -> Error {
    Error::input(
        Location::file(&data.files[0]),
        msg!("error.too_short", needed = needed),
        msg!("hint.too_short"),
    )
}
