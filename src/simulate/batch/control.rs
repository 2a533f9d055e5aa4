//! Step control: the length of each lane's next step, from the errors of its last two.
//!
//! This is Gustafsson's controller. With `e` for a step's error over what is allowed,
//!
//! ```text
//! next length = length · SAFETY · e^(−3/16) · (last e)^(1/16)
//! ```
//!
//! The powers are ones that square roots can give. IEEE 754 fixes those to the bit, and vector
//! instructions compute them.

use super::{
    pack::{Mask, Pack, greater, lesser},
    span::Span,
};

/// Steps aim a little short of what the error allows, so that few are refused.
const SAFETY: f64 = 0.9;

/// The next step is at least this many times as long as the last.
const SMALLEST_FACTOR: f64 = 0.2;

/// It is at most this many times as long.
const LARGEST_FACTOR: f64 = 6.0;

/// An error counts as at least this, so that the factor is finite even for an error of zero.
const SMALLEST_ERROR: f64 = 1e-8;

/// An error counts as at most this. So does one that is not a number, which shortens the step.
const LARGEST_ERROR: f64 = 1e8;

/// The last error's root counts as at least this, so that one very accurate step does not hold
/// back those after it.
const SMALLEST_LAST_ROOT: f64 = 0.6;

/// What the controller remembers of each lane.
pub struct Control {
    /// The length that the next step should have.
    pub wanted: Pack,
    /// The sixteenth root of the error of the last step that was kept.
    last_root: Pack,
}

impl Control {
    /// A controller with no history, and no length wanted yet.
    pub fn new() -> Self {
        Self {
            wanted: Pack::ZERO,
            last_root: Pack::ONE,
        }
    }

    /// Sets the next lengths after a step with this `error`, which was `kept` in some lanes.
    #[inline(always)]
    pub fn adapt(&mut self, span: &Span, target: &Pack, error: &Pack, kept: &Mask) {
        let root = Pack::each(|lane| {
            let error = greater(SMALLEST_ERROR, lesser(error[lane], LARGEST_ERROR));
            error.sqrt().sqrt().sqrt().sqrt()
        });
        let factor = Pack::each(|lane| {
            let factor = SAFETY * self.last_root[lane] / (root[lane] * root[lane] * root[lane]);
            lesser(greater(SMALLEST_FACTOR, factor), LARGEST_FACTOR)
        });

        // A step that was cut short to land on a target says nothing against the length that was
        // wanted. Nor does a rest.
        let least = Pack::each(|lane| {
            let has_landed = (span.to[lane] == target[lane]) & (error[lane] <= 1.0);
            let has_rested = span.length[lane] == 0.0;
            if has_landed | has_rested {
                self.wanted[lane]
            } else {
                0.0
            }
        });
        self.wanted = Pack::each(|lane| greater(least[lane], span.length[lane] * factor[lane]));

        let remembered = Pack::each(|lane| greater(root[lane], SMALLEST_LAST_ROOT));
        self.last_root = kept.choose(&remembered, &self.last_root);
    }
}
