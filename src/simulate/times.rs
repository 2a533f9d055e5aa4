//! The times at which a run's state is written down.

/// Two times that differ by less than this share are the same time, rounded in different ways.
///
/// It matters where a row and a pulse fall together: the row must show the state after the pulse.
pub const TIME_ROUNDING: f64 = 1e-13;

/// `intervals + 1` evenly spaced times from 0 to `end`. The last is `end` itself, unrounded.
pub fn even_times(end: f64, intervals: usize) -> Vec<f64> {
    let mut times = Vec::with_capacity(intervals + 1);
    for index in 0..intervals {
        times.push(end * index as f64 / intervals as f64);
    }
    times.push(end);
    times
}

/// Whether a row at `time` is due before `moment`, by more than rounding.
#[inline]
pub fn is_clearly_before(time: f64, moment: f64) -> bool {
    time < moment * (1.0 - TIME_ROUNDING)
}

/// The latest time that still counts as `time`.
#[inline]
pub fn just_after(time: f64) -> f64 {
    time * (1.0 + TIME_ROUNDING)
}
