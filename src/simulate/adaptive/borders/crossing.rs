//! Finds the first border that a step has passed, even one that it only dipped across.

use super::{border::Sighting, motion::Motion};
use crate::simulate::step::Step;

/// A crossing is found to this share of the time at the step's end.
const RESOLUTION: f64 = 1e-13;

/// Every step is halved this often in the search for a dip.
const FEWEST_HALVINGS: usize = 1;

/// Where the state bends close to a border, it is halved up to this often.
const MOST_HALVINGS: usize = 10;

/// The moment just after a border was passed.
pub struct Crossing {
    pub time: f64,
    pub state: Vec<f64>,
    /// The border was passed no longer ago than this.
    pub lateness: f64,
}

/// The first crossing within a step, if there is one.
pub fn first_crossing(motion: &mut Motion<'_>, step: &Step<'_>) -> Option<Crossing> {
    let mut search = Search {
        motion,
        step,
        state: step.state.to_vec(),
    };
    let first = search.look(step.from);
    let last = search.look(step.to);

    let (early, late) = search.bracket(&first, &last, 0)?;
    Some(search.narrow(early, late))
}

/// What the borders look like at one time.
struct Look {
    time: f64,
    sightings: Vec<Sighting>,
}

impl Look {
    fn has_passed(&self) -> bool {
        self.sightings.iter().any(|own| own.is_passed)
    }
}

struct Search<'s, 'a> {
    motion: &'s mut Motion<'a>,
    step: &'s Step<'s>,
    /// The state of the latest look.
    state: Vec<f64>,
}

impl Search<'_, '_> {
    /// Two times between which lies the first crossing from `early` to `late`.
    fn bracket(&mut self, early: &Look, late: &Look, halvings: usize) -> Option<(f64, f64)> {
        let middle = self.look((early.time + late.time) / 2.0);

        let may_dip = halvings < MOST_HALVINGS && bends_near_border(early, &middle, late);
        if halvings < FEWEST_HALVINGS || may_dip {
            let first_half = self.bracket(early, &middle, halvings + 1);
            first_half.or_else(|| self.bracket(&middle, late, halvings + 1))
        } else if middle.has_passed() {
            Some((early.time, middle.time))
        } else {
            late.has_passed().then_some((middle.time, late.time))
        }
    }

    /// Bisects between a time before a crossing and one after it.
    fn narrow(mut self, mut early: f64, mut late: f64) -> Crossing {
        let resolution = RESOLUTION * self.step.to;
        while late - early > resolution {
            let middle = (early + late) / 2.0;
            if self.look(middle).has_passed() {
                late = middle;
            } else {
                early = middle;
            }
        }

        self.look(late);
        Crossing {
            time: late,
            state: self.state,
            lateness: 2.0 * resolution,
        }
    }

    fn look(&mut self, time: f64) -> Look {
        (self.step.between)(time, &mut self.state);
        Look {
            time,
            sightings: self.motion.sightings(time, &self.state),
        }
    }
}

/// Whether the position at some border bends by more than it is clear of that border.
fn bends_near_border(early: &Look, middle: &Look, late: &Look) -> bool {
    (0..early.sightings.len()).any(|at| {
        let [early, middle, late] = [early, middle, late].map(|look| look.sightings[at]);
        let bend = early.position - 2.0 * middle.position + late.position;
        bend.abs() > early.clearance.min(middle.clearance).min(late.clearance)
    })
}
