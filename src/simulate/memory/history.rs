//! The past of the compartments that delays read.
//!
//! Each step leaves the quartic through five evenly spaced points of its dense output, which for
//! the explicit method is that output itself. Before time 0 the compartments keep their initial
//! values.

use std::collections::{HashMap, VecDeque};

use crate::{
    expr::{
        enclosure::Enclosure,
        scalar::{Dual, Scalar},
        tape::Register,
    },
    model::{Compartment, Evaluator},
    simulate::{run::Run, step::Step},
};

/// The degree of the polynomial that is kept of each step.
const DEGREE: usize = 4;

/// The steps of a run so far, as far back as its delays reach.
pub struct History {
    /// The compartments that are remembered.
    compartments: Vec<Compartment>,
    /// Their values before time 0.
    initial: Vec<f64>,
    readings: Vec<Reading>,
    /// The oldest first.
    spans: VecDeque<Span>,
    /// No delay is longer than this.
    reach: f64,
}

/// What is read at one lag.
struct Reading {
    length: Register,
    /// The place of each compartment among the remembered ones, with its input.
    inputs: Vec<(usize, Register)>,
}

/// One step.
struct Span {
    from: f64,
    to: f64,
    /// For each remembered compartment, the forward differences of its values.
    differences: Vec<[f64; DEGREE + 1]>,
}

impl History {
    /// An empty history, for `rates` that have inputs for the past.
    pub fn new(run: &Run<'_>, rates: &Evaluator<'_>) -> Self {
        let mut compartments = Vec::new();
        let mut places = HashMap::new();
        let mut readings = Vec::new();

        for lag in rates
            .system
            .lags
            .iter()
            .filter(|lag| !lag.states.is_empty())
        {
            let mut inputs = Vec::new();
            for &(compartment, input) in &lag.states {
                let place = places.entry(compartment).or_insert_with(|| {
                    compartments.push(compartment);
                    compartments.len() - 1
                });
                inputs.push((*place, input));
            }
            readings.push(Reading {
                length: lag.length,
                inputs,
            });
        }

        Self {
            initial: compartments.iter().map(|&at| run.start[at]).collect(),
            compartments,
            readings,
            spans: VecDeque::new(),
            reach: reach(run, rates),
        }
    }

    /// Takes in the next step, and forgets what no delay can reach any more.
    pub fn record(&mut self, step: &Step<'_>) {
        let mut differences = vec![[0.0; DEGREE + 1]; self.compartments.len()];
        let mut state = step.state.to_vec();
        for point in 0..=DEGREE {
            let time = step.from + step.length() * point as f64 / DEGREE as f64;
            (step.between)(time, &mut state);
            for (values, &compartment) in differences.iter_mut().zip(&self.compartments) {
                values[point] = state[compartment];
            }
        }
        differences.iter_mut().for_each(take_differences);

        let horizon = step.from - self.reach;
        while self.spans.front().is_some_and(|span| span.to < horizon) {
            self.spans.pop_front();
        }
        self.spans.push_back(Span {
            from: step.from,
            to: step.to,
            differences,
        });
    }

    /// Fills the inputs for the past. `rates` must be at `time`, when the state is `present`.
    pub fn recall<T: Scalar>(
        &self,
        rates: &mut Evaluator<'_, T>,
        time: T,
        present: impl Fn(Compartment) -> T,
    ) {
        for reading in &self.readings {
            let length = rates.register(reading.length);
            let then = time.add(length.neg());
            let span = self.spans.partition_point(|span| span.to < then.value());

            for &(place, input) in &reading.inputs {
                let now = || present(self.compartments[place]);
                let value = if length.value() <= 0.0 {
                    now()
                } else if then.value() <= 0.0 {
                    T::constant(self.initial[place])
                } else if let Some(span) = self.spans.get(span) {
                    span.value(place, then)
                } else {
                    self.bridge(place, then.value(), time.value(), now())
                };

                let is_below_zero = value.value() < 0.0;
                rates.put_register(
                    input,
                    if is_below_zero {
                        T::constant(0.0)
                    } else {
                        value
                    },
                );
            }
        }
    }

    /// The value at a time within the step that is being taken, as a very short delay asks for.
    ///
    /// It is the parabola that leaves the last step with its slope and meets the present value.
    fn bridge<T: Scalar>(&self, place: usize, then: f64, time: f64, present: T) -> T {
        let Some(last) = self.spans.back() else {
            return present;
        };
        let end = Dual {
            value: last.to,
            slopes: [1.0],
        };
        let Dual {
            value,
            slopes: [slope],
        } = last.value(place, end);

        let width = time - last.to;
        let x = (then - last.to) / width;
        let known = (1.0 - x * x) * value + x * (1.0 - x) * width * slope;
        T::constant(known).add(T::constant(x * x).mul(present))
    }
}

impl Span {
    /// A remembered compartment at a time within the span, by Newton's forward formula.
    fn value<T: Scalar>(&self, place: usize, time: T) -> T {
        let differences = &self.differences[place];
        let spacing = (self.to - self.from) / DEGREE as f64;
        if spacing < f64::MIN_POSITIVE {
            return T::constant(differences[0]);
        }

        let elapsed = time.add(T::constant(-self.from));
        let points = elapsed.div(T::constant(spacing));
        let mut value = T::constant(differences[DEGREE]);
        for order in (0..DEGREE).rev() {
            let beyond = points.add(T::constant(-(order as f64)));
            let factor = beyond.mul(T::constant(1.0 / (order + 1) as f64));
            value = T::constant(differences[order]).add(factor.mul(value));
        }
        value
    }
}

/// Turns evenly spaced values into the first of them and its forward differences.
fn take_differences(values: &mut [f64; DEGREE + 1]) {
    for order in 1..=DEGREE {
        for point in (order..=DEGREE).rev() {
            values[point] -= values[point - 1];
        }
    }
}

/// The longest delay of a run. It is infinite if the strategy changes a delay's length.
fn reach(run: &Run<'_>, rates: &Evaluator<'_>) -> f64 {
    let lengths = |rates: &Evaluator<'_>| -> Vec<f64> {
        let mut bounds = rates.lift::<Enclosure>();
        bounds.set_time(Enclosure {
            lower: 0.0,
            upper: run.end,
        });
        let lags = rates.system.lags.iter();
        lags.map(|lag| bounds.register(lag.length).upper).collect()
    };

    let as_written = lengths(rates);
    let mut rates = rates.clone();
    for phase in &run.phases {
        rates.apply(phase.adjustments.iter().copied());
        if lengths(&rates) != as_written {
            return f64::INFINITY;
        }
    }
    as_written.into_iter().fold(0.0, f64::max)
}
