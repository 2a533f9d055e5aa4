//! Where cases are going, by the last few counts and by Rt together.

use super::{
    growth::{self, Growth, Trend},
    rt::Rt,
};
use crate::cases::Interval;

/// A fall is steady if this share of it is left without its last step. Of two equal steps, half is.
const STEADY_SHARE: f64 = 0.25;

/// The verdict of both.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Direction {
    /// What is claimed.
    pub trend: Trend,
    /// Where nothing is claimed, what one of the two points to while the other does not disagree.
    pub leaning: Trend,
}

impl Direction {
    /// A direction is claimed only if the recent growth shows it, and Rt's plausible interval,
    /// where there is one, lies on the same side of 1.
    pub fn of(
        cases: &[Option<f64>],
        interval: Interval,
        recent: Option<Growth>,
        rt: Option<Rt>,
    ) -> Self {
        let by_growth = Trend::of(recent);
        let by_rt = rt.and_then(Rt::reliable).map(|rt| match rt {
            _ if rt.lower > 1.0 => Trend::Growing,
            _ if rt.upper < 1.0 => Trend::Falling,
            _ => Trend::Unclear,
        });

        let rests_on_last = recent.is_some_and(|growth| {
            by_growth == Trend::Falling && !falls_without_last(cases, interval, growth.rate.value)
        });
        let (trend, leaning) = match (by_growth, by_rt.unwrap_or(by_growth)) {
            (own, other) if own == other && !rests_on_last => (own, own),
            (own, other) if own == other => (Trend::Unclear, Trend::Unclear),
            (one, Trend::Unclear) | (Trend::Unclear, one) => (Trend::Unclear, one),
            _ => (Trend::Unclear, Trend::Unclear),
        };
        Self { trend, leaning }
    }
}

/// Whether the counts would still fall if late reports raised the last to the one before.
fn falls_without_last(cases: &[Option<f64>], interval: Interval, rate: f64) -> bool {
    let mut raised = cases.to_vec();
    if let [.., Some(before), Some(last)] = &mut raised[..] {
        *last = last.max(*before);
    }

    growth::recent(&raised, interval).is_some_and(|growth| growth.rate.value < STEADY_SHARE * rate)
}
