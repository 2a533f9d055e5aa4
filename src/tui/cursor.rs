//! Positions in a list. In an empty list, the position is 0.

/// The position `by` places further on, which stops at either end.
pub fn moved(at: usize, by: isize, length: usize) -> usize {
    within(at.saturating_add_signed(by), length)
}

/// The position, or the last one if the list is too short for it.
pub fn within(at: usize, length: usize) -> usize {
    at.min(length.saturating_sub(1))
}

/// The position `by` places further on, which goes round past either end. The list is not empty.
pub fn cycled(at: usize, by: isize, length: usize) -> usize {
    (at as isize + by).rem_euclid(length as isize) as usize
}
