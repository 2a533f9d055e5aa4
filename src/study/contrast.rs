//! How one run differs from another.

use super::course::Study;

/// A number in two runs. Either may lack it.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Shift {
    pub from: Option<f64>,
    pub to: Option<f64>,
}

impl Shift {
    /// The change as a share of the first number, which is negative for a fall.
    pub fn relative(self) -> Option<f64> {
        let from = self.from.filter(|from| *from > 0.0)?;
        Some(self.to? / from - 1.0).filter(|change| change.is_finite())
    }
}

/// The main results of two studies.
#[derive(Clone, Copy, Debug)]
pub struct Contrast {
    pub r0: Shift,
    /// The cumulative cases at the end of each run.
    pub cases: Shift,
    /// The most people who are infected at one time.
    pub peak: Shift,
    /// The second run's units of time in one of the first's.
    pub time_factor: f64,
    /// Whether the runs are equally long. If not, their totals are of different spans.
    pub has_one_length: bool,
}

/// Lengths that differ by less than this share are the same, as are 365 days and a year.
const LENGTH_TOLERANCE: f64 = 1e-3;

impl Contrast {
    pub fn new(from: &Study, to: &Study) -> Self {
        let shift = |number: fn(&Study) -> Option<f64>| Shift {
            from: number(from),
            to: number(to),
        };

        let time_factor = from.scenario.clock.unit.days() / to.scenario.clock.unit.days();
        let length_ratio = time_factor * from.scenario.clock.end / to.scenario.clock.end;
        Self {
            r0: shift(|study| study.analysis.r0()),
            cases: shift(|study| study.curve.outcome.cases),
            peak: shift(|study| Some(study.curve.outcome.peak?.value)),
            time_factor,
            has_one_length: (length_ratio - 1.0).abs() < LENGTH_TOLERANCE,
        }
    }
}
