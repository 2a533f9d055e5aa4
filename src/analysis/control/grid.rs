//! The Runge-Kutta steps of a control problem. They end at every edge of the schedule, and at every
//! switch of a condition or a series.

use crate::model::SWITCH_MARGIN;

/// The equal stretches on which a schedule is constant.
pub const INTERVALS: usize = 100;

/// A piece that passes a whole number of steps by less than this share of one gets no further one.
const ROUNDING: f64 = 1e-6;

/// One step.
#[derive(Clone, Copy)]
pub struct Step {
    /// The stretch of the schedule that it lies in.
    pub stretch: usize,
    pub start: f64,
    pub length: f64,
}

/// The period of control, cut at every edge and switch.
pub struct Grid {
    pieces: Vec<Step>,
    /// The length of a stretch.
    stretch: f64,
    /// Rates are taken this far inside a step, so that they are those of its side of a switch.
    margin: f64,
}

impl Grid {
    /// `switches` lie between 0 and `until`, in order. Rates that cannot jump have `None`.
    pub fn new(until: f64, switches: Option<&[f64]>) -> Self {
        let margin = switches.map_or(0.0, |_| SWITCH_MARGIN * until);
        let mut switches = switches.unwrap_or_default().iter().copied().peekable();

        let mut pieces = Vec::new();
        for stretch in 0..INTERVALS {
            let mut start = until * stretch as f64 / INTERVALS as f64;
            let end = until * (stretch + 1) as f64 / INTERVALS as f64;

            while start < end - 2.0 * margin {
                let next = switches.next_if(|time| *time < end).unwrap_or(end);
                if next > start + 2.0 * margin {
                    pieces.push(Step {
                        stretch,
                        start,
                        length: next - start,
                    });
                    start = next;
                }
            }
        }

        Self {
            pieces,
            stretch: until / INTERVALS as f64,
            margin,
        }
    }

    /// Steps of which none is longer than a stretch in so many.
    pub fn steps(&self, in_stretch: usize) -> Vec<Step> {
        let cut = |piece: &Step| {
            let count = (in_stretch as f64 * piece.length / self.stretch - ROUNDING)
                .ceil()
                .max(1.0);
            let Step { stretch, start, .. } = *piece;
            let length = piece.length / count;

            (0..count as usize).map(move |at| Step {
                stretch,
                start: start + at as f64 * length,
                length,
            })
        };

        self.pieces.iter().flat_map(cut).collect()
    }

    /// The time at a share of a step.
    pub fn time(&self, step: Step, share: f64) -> f64 {
        step.start + self.margin + share * (step.length - 2.0 * self.margin)
    }
}
