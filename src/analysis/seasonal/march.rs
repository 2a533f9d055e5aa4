//! Carrying a few infections through one period, step by step:
//!
//! ```text
//! dx/dt = (F(t) / divisor - V(t)) x        where some entries read x at an earlier time
//! ```
//!
//! The steps are those of the classical Runge-Kutta method. Each leaves a cubic behind, from which
//! later steps read the past (Bellen and Zennaro, 2003). What is carried from period to period is
//! the present, followed by the cubics that a delay can still reach.

use crate::analysis::{
    lagged::{Lagged, Link},
    sparse::Sparse,
};

/// A step is at most this long, in units of the inverse of the fastest rate. The error in the rate
/// of growth, which is far slower, is then about 1e-5.
const LONGEST_STEP: f64 = 0.8;

/// Steps are made shorter than every delay, unless that takes this many times as many.
const MOST_FOR_DELAYS: f64 = 8.0;

/// The fastest rate is bounded by this root of the same power of the matrix, which unlike its row
/// sums hardly depends on the units of the compartments.
const POWER: i32 = 4;

/// The most multiplications that one period may take.
const MOST_WORK: f64 = 5e8;

/// A stage costs as much as this many multiplications besides.
const OVERHEAD: usize = 500;

/// The most numbers that are held of the present and the past.
const MOST_HELD: usize = 300_000;

/// A short period is repeated until it has this many steps, so that the leading course stands out.
const FEWEST_STEPS: usize = 128;

/// The coefficients of a cubic.
const TERMS: usize = 4;

/// How far into the step each stage lies.
const NODES: [f64; 4] = [0.0, 0.5, 0.5, 1.0];

/// Each stage's part in the cubic's first, second and third power of the share of the step.
const WEIGHTS: [[f64; 4]; 3] = [
    [1.0, 0.0, 0.0, 0.0],
    [-1.5, 1.0, 1.0, -0.5],
    [2.0 / 3.0, -2.0 / 3.0, -2.0 / 3.0, 2.0 / 3.0],
];

/// One slope with respect to the present. A plain list of these is the quickest to go through.
struct Entry {
    row: u32,
    column: u32,
    value: f64,
}

/// F or V.
pub struct Part {
    present: Vec<Entry>,
    links: Vec<Link>,
}

impl Part {
    pub fn of(Lagged { present, links }: Lagged) -> Self {
        let mut entries = Vec::with_capacity(present.stored());
        entries.extend(present.elements().map(|(row, own)| Entry {
            row: row as u32,
            column: own.column as u32,
            value: own.value,
        }));

        Self {
            present: entries,
            links,
        }
    }

    /// The matrix that is left when the delays are taken out.
    pub fn without_delays(&self, size: usize) -> Sparse {
        Sparse::from_entries(size, self.slopes())
    }

    /// Adds `factor` times the product of the present's slopes with a state to `sum`. A large model
    /// spends its time here.
    fn add_present(&self, factor: f64, state: &[f64], sum: &mut [f64]) {
        for own in &self.present {
            sum[own.row as usize] += factor * own.value * state[own.column as usize];
        }
    }

    /// The row, the column and the value of every slope.
    fn slopes(&self) -> impl Iterator<Item = (usize, usize, f64)> {
        let present = self
            .present
            .iter()
            .map(|own| (own.row as usize, own.column as usize, own.value));
        present.chain(
            self.links
                .iter()
                .map(|own| (own.row, own.column, own.value)),
        )
    }
}

/// F and V in the middle of one slice.
pub struct Slice {
    pub f: Part,
    pub v: Part,
    pub length: f64,
}

impl Slice {
    /// How many slopes it holds.
    pub fn entries(&self) -> usize {
        let both = [&self.f, &self.v].into_iter();
        both.map(|own| own.present.len() + own.links.len()).sum()
    }

    /// Each part, with its factor in the rates of change.
    fn parts(&self, divisor: f64) -> [(&Part, f64); 2] {
        [(&self.f, 1.0 / divisor), (&self.v, -1.0)]
    }

    fn lags(&self) -> impl Iterator<Item = f64> {
        self.f
            .links
            .iter()
            .chain(&self.v.links)
            .map(|link| link.lag)
    }

    /// How many steps it needs with F divided so.
    fn steps(&self, size: usize, divisor: f64) -> f64 {
        let mut vector = vec![1.0; size];
        for _ in 0..POWER {
            let mut next = vec![0.0; size];
            for (part, factor) in self.parts(divisor) {
                for (row, column, value) in part.slopes() {
                    next[row] += (factor * value).abs() * vector[column];
                }
            }
            vector = next;
        }

        let fastest = vector
            .into_iter()
            .fold(0.0, f64::max)
            .powf(1.0 / f64::from(POWER));
        let for_rates = (self.length * fastest / LONGEST_STEP).ceil().max(1.0);

        let for_delays = (self.length / self.lags().fold(f64::INFINITY, f64::min)).ceil();
        for_delays.clamp(for_rates, MOST_FOR_DELAYS * for_rates)
    }
}

/// One step.
#[derive(Clone, Copy)]
struct Step {
    slice: usize,
    start: f64,
    length: f64,
}

/// The steps through one or more periods.
pub struct March<'a> {
    slices: &'a [Slice],
    /// The infected compartments.
    size: usize,
    /// That of F.
    divisor: f64,
    /// First the steps before time 0 that a delay can reach, and then those that are taken.
    steps: Vec<Step>,
    /// How many lie before time 0.
    past: usize,
    /// How many periods the steps go through.
    pub periods: usize,
}

impl<'a> March<'a> {
    /// `None` if the steps would be too many.
    pub fn new(slices: &'a [Slice], size: usize, divisor: f64) -> Option<Self> {
        let mut period = Vec::new();
        let mut start = 0.0;
        let mut work = 0.0;
        for (at, slice) in slices.iter().enumerate() {
            let count = slice.steps(size, divisor);
            work += count * (NODES.len() * (slice.entries() + OVERHEAD)) as f64;
            if work.is_nan() || work > MOST_WORK {
                return None;
            }

            let length = slice.length / count;
            for _ in 0..count as usize {
                period.push(Step {
                    slice: at,
                    start,
                    length,
                });
                start += length;
            }
        }

        let shifted = |round: f64| {
            let steps = period.iter();
            steps.map(move |step| Step {
                start: step.start + round * start,
                ..*step
            })
        };

        let longest = slices.iter().flat_map(Slice::lags).fold(0.0, f64::max);

        // Where steps are short, more of them are within reach than at time 0.
        let past = steps_within(&period, longest);
        if size * TERMS * past > MOST_HELD {
            return None;
        }
        let earlier = (1..).flat_map(|round| shifted(-f64::from(round)).rev());
        let mut steps: Vec<Step> = earlier.take(past).collect();
        steps.reverse();

        let periods = FEWEST_STEPS.div_ceil(period.len());
        steps.extend((0..periods).flat_map(|round| shifted(round as f64)));

        Some(Self {
            slices,
            size,
            divisor,
            steps,
            past,
            periods,
        })
    }

    /// The course in which every compartment holds 1, and always has.
    pub fn level_course(&self) -> Vec<f64> {
        let mut cubic = vec![0.0; TERMS * self.size];
        cubic[..self.size].fill(1.0);

        [vec![1.0; self.size], cubic.repeat(self.past)].concat()
    }

    /// What the steps make of a course.
    pub fn carry(&self, course: &[f64]) -> Vec<f64> {
        let (present, past) = course.split_at(self.size);
        let mut marcher = Marcher {
            march: self,
            state: present.to_vec(),
            cubics: past.to_vec(),
            trial: present.to_vec(),
            slopes: NODES.map(|_| vec![0.0; self.size]),
        };

        for step in self.past..self.steps.len() {
            marcher.step(step);
        }

        // The ring of cubics is turned so that the oldest comes first again.
        let turn = marcher.place_of(self.steps.len());
        marcher.cubics.rotate_left(turn);
        [marcher.state, marcher.cubics].concat()
    }
}

/// The most consecutive steps of a repeating period that it takes to cover a length of time.
fn steps_within(period: &[Step], time: f64) -> usize {
    let length = |step: usize| period[step % period.len()].length;

    let mut most = 0;
    let mut end = 0;
    let mut covered = 0.0;
    for first in (0..period.len()).take_while(|_| time > 0.0) {
        while covered < time && end - first <= MOST_HELD {
            covered += length(end);
            end += 1;
        }
        most = most.max(end - first);
        covered -= length(first);
    }
    most
}

/// A march under way.
struct Marcher<'a> {
    march: &'a March<'a>,
    /// At the start of the step.
    state: Vec<f64>,
    /// Those of the latest steps, in a ring. Each has one coefficient after another.
    cubics: Vec<f64>,
    /// The state at the stage.
    trial: Vec<f64>,
    /// The rates of change at each stage.
    slopes: [Vec<f64>; NODES.len()],
}

impl Marcher<'_> {
    fn step(&mut self, step: usize) {
        let March { size, past, .. } = *self.march;
        let length = self.march.steps[step].length;

        self.trial.copy_from_slice(&self.state);
        for (stage, node) in NODES.into_iter().enumerate() {
            if stage > 0 {
                let parts = self.state.iter().zip(&self.slopes[stage - 1]);
                for (trial, (start, slope)) in self.trial.iter_mut().zip(parts) {
                    *trial = start + node * length * slope;
                }
            }
            self.find_slopes(step, stage);
        }

        let place = self.place_of(step);
        let [a, b, c, d] = self.slopes.each_ref().map(Vec::as_slice);
        for (at, value) in self.state.iter_mut().enumerate() {
            if past > 0 {
                self.cubics[place + at] = *value;
                for (term, w) in (1..).zip(WEIGHTS) {
                    let sum = w[0] * a[at] + w[1] * b[at] + w[2] * c[at] + w[3] * d[at];
                    self.cubics[place + term * size + at] = length * sum;
                }
            }
            *value += length / 6.0 * (a[at] + 2.0 * (b[at] + c[at]) + d[at]);
        }
    }

    /// The rates of change at the trial state.
    fn find_slopes(&mut self, step: usize, stage: usize) {
        let Step { slice, length, .. } = self.march.steps[step];
        let parts = self.march.slices[slice].parts(self.march.divisor);

        let mut slopes = std::mem::take(&mut self.slopes[stage]);
        slopes.fill(0.0);

        for (part, factor) in parts {
            part.add_present(factor, &self.trial, &mut slopes);
            for link in &part.links {
                let earlier = self.before(step, NODES[stage] * length, link.lag, link.column);
                slopes[link.row] += factor * link.value * earlier;
            }
        }
        self.slopes[stage] = slopes;
    }

    /// What a compartment held `lag` before a stage that lies `ahead` of the step's start.
    fn before(&self, step: usize, ahead: f64, lag: f64, at: usize) -> f64 {
        // A very short delay reads the step itself, along a straight line.
        if lag < ahead {
            return self.trial[at] - (self.trial[at] - self.state[at]) * lag / ahead;
        }

        let March {
            steps, size, past, ..
        } = self.march;
        let time = steps[step].start + ahead - lag;
        let oldest = step - past;
        let own = oldest + steps[oldest + 1..step].partition_point(|own| own.start <= time);

        let share = (time - steps[own].start) / steps[own].length;
        let place = self.place_of(own) + at;
        let terms = (0..TERMS)
            .rev()
            .map(|term| self.cubics[place + term * size]);
        terms.fold(0.0, |sum, term| sum * share + term)
    }

    /// Where a step's cubic begins in the ring.
    fn place_of(&self, step: usize) -> usize {
        step % self.march.past.max(1) * TERMS * self.march.size
    }
}
