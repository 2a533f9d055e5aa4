//! What a delay asks of a tape's user: the values that inputs had some time ago.

use super::Register;

/// How a tape treats inputs, such as compartments, inside a `delay`.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Past {
    /// They are taken to have been what they are now. Only the time is moved.
    AsPresent,
    /// Each gets a new input for each lag.
    Kept,
}

/// An input for the value that another input had some time ago.
#[derive(Clone, Copy, Debug)]
pub struct PastInput {
    /// The input for its value now.
    pub present: Register,
    /// How long ago.
    pub lag: Register,
    pub register: Register,
}
