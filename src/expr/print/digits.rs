//! Numbers for files that are read again, in no language's style.

use std::ops::Range;

/// The sizes that are written out in full. Beyond them, an exponent is easier to read than a row
/// of zeros.
const WRITTEN_OUT: Range<f64> = 1e-5..1e15;

/// The sizes at which the parser doubts a dot with three digits after it, as in 53.131.
const MISTAKEN_FOR_THOUSANDS: Range<f64> = 10.0..1000.0;

/// The shortest text that reads back as this value and cannot be taken for thousands.
pub fn number(value: f64) -> String {
    let mut text = if value == 0.0 || WRITTEN_OUT.contains(&value.abs()) {
        // Adding zero turns -0 into 0.
        (value + 0.0).to_string()
    } else {
        format!("{value:e}")
    };

    // A fourth decimal shows that the dot is a decimal point.
    let has_three_decimals = text
        .split_once('.')
        .is_some_and(|(_, decimals)| decimals.len() == 3);
    if has_three_decimals && MISTAKEN_FOR_THOUSANDS.contains(&value.abs()) {
        text.push('0');
    }
    text
}

/// The value to this many significant digits, which drops those that are only rounding error.
pub fn rounded(value: f64, digits: usize) -> f64 {
    let decimals = digits - 1;
    format!("{value:.decimals$e}").parse().unwrap_or(value)
}
