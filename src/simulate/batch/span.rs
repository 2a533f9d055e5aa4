//! The time that a step covers in each lane.

use super::pack::Pack;

/// A step may be this many times as long as wanted if it then lands on its target. That saves a
/// sliver of a step after it.
const REACH: f64 = 1.05;

/// One step's times. In a lane that rests on its target, the step has no length.
pub struct Span {
    pub from: Pack,
    pub to: Pack,
    pub length: Pack,
}

impl Span {
    /// Steps of the `wanted` length, cut or stretched to land on a target that is within reach.
    #[inline(always)]
    pub fn towards(target: &Pack, from: &Pack, wanted: &Pack) -> Self {
        let to = Pack::each(|lane| {
            if from[lane] + REACH * wanted[lane] >= target[lane] {
                target[lane]
            } else {
                from[lane] + wanted[lane]
            }
        });
        let length = Pack::each(|lane| to[lane] - from[lane]);

        Self {
            from: *from,
            to,
            length,
        }
    }
}
