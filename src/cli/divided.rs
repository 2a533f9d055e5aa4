//! Work made of units that do not depend on each other, so that it can be done in parts.

use std::ops::Range;

use super::console::Console;
use crate::{diagnostic::Result, progress::Progress};

pub trait Divisible {
    type Part;
    /// The most units in a part that is made and shown at once.
    const AT_ONCE: u64;

    fn units(&self) -> u64;
    fn compute(&self, units: Range<u64>, progress: &Progress) -> Result<Self::Part>;
    /// Shows the result of all the parts, in order. It must not depend on where they were cut.
    fn present(&self, parts: &mut dyn Iterator<Item = Result<Self::Part>>) -> Result<()>;
}

pub fn run<W: Divisible>(console: &Console<'_>, work: &W) -> Result<()> {
    let units = work.units();
    let part = |first: u64| {
        let range = first..units.min(first.saturating_add(W::AT_ONCE));
        console.with_progress(|progress| {
            progress.expect(units);
            progress.advance(first);
            work.compute(range, progress)
        })
    };
    work.present(&mut (0..units.div_ceil(W::AT_ONCE)).map(|index| part(index * W::AT_ONCE)))
}
