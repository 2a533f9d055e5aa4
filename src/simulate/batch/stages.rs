//! The stages of one Runge-Kutta step in every lane, and the model's tape run on packs.

use super::{
    pack::{Mask, Pack, greater, lesser},
    span::Span,
    tableau::{self, FIRST, LAST, Row, STAGES, Slopes, weighted},
};
use crate::{
    expr::tape::{Operation, Stage, Tape},
    model::System,
};

/// An infected compartment is followed to relative accuracy down to this share of all infection.
const INFECTED_DEPTH: f64 = 1e-3;

/// The error that is allowed when there is no infection at all, so that nothing is divided by zero.
const LEAST_TOLERANCE: f64 = 1e-280;

/// The states of all lanes, and the slopes that move them on.
pub struct Stages<'a> {
    system: &'a System,
    /// For each state, whether it is an infected compartment.
    is_infected: Vec<bool>,
    /// The tape's registers. They hold each lane's parameter values.
    pub registers: Vec<Pack>,
    /// The compartments, and then the cumulative cases, at the step's start.
    pub state: Vec<Pack>,
    /// The same at the latest stage. After the last stage, that is the step's end.
    pub trial: Vec<Pack>,
    /// The slopes of each state.
    pub slopes: Vec<Slopes>,
    /// The earliest time at which each lane takes its rates, in a model with switches.
    pub earliest: Pack,
    /// The latest.
    pub latest: Pack,
    /// So many neighbouring lanes take the same steps.
    pub company: usize,
}

impl<'a> Stages<'a> {
    /// Stages with zero everywhere.
    pub fn new(system: &'a System) -> Self {
        let size = system.model.size() + 1;
        Self {
            system,
            is_infected: (0..size).map(|at| system.model.is_infected(at)).collect(),
            registers: vec![Pack::ZERO; system.tape.registers().len()],
            state: vec![Pack::ZERO; size],
            trial: vec![Pack::ZERO; size],
            slopes: vec![[Pack::ZERO; STAGES]; size],
            earliest: Pack::ZERO,
            latest: Pack::ZERO,
            company: 1,
        }
    }

    /// Computes the first slope anew, where no step before has left it.
    pub fn restart(&mut self, time: Pack) {
        self.trial.copy_from_slice(&self.state);
        self.evaluate(FIRST, time);
    }

    /// Computes the parameters anew, after some of their inputs have been set.
    pub fn compute_parameters(&mut self) {
        execute(
            &self.system.tape,
            Stage::Fixed,
            &mut self.registers,
            self.company,
        );
    }

    /// The same as [`Self::restart`] in some lanes only. In the others not a bit changes.
    pub fn restart_only(&mut self, lanes: &Mask, time: Pack) {
        // The next attempt overwrites the second stage, so it can serve as scratch.
        let scratch = FIRST + 1;
        self.trial.copy_from_slice(&self.state);
        self.evaluate(scratch, time);

        for slopes in &mut self.slopes {
            slopes[FIRST] = lanes.choose(&slopes[scratch], &slopes[FIRST]);
        }
    }

    /// Computes the other six stages, which leaves the step's result in `trial`.
    #[inline(always)]
    pub fn attempt(&mut self, span: &Span) {
        self.stage(span, tableau::ROW_2);
        self.stage(span, tableau::ROW_3);
        self.stage(span, tableau::ROW_4);
        self.stage(span, tableau::ROW_5);
        self.stage(span, tableau::ROW_6);
        self.stage(span, tableau::ROW_7);
    }

    /// The attempt's error over what is allowed, so that a step is good up to 1:
    ///
    /// ```text
    /// √ Σ (estimated error / (absolute + relative · max(state, trial)))²
    /// ```
    #[inline(always)]
    pub fn error(&self, span: &Span, absolute: &Pack, relative: f64) -> Pack {
        // Infection is followed relatively, however low it falls between waves.
        let infected = Pack::total(&self.system.model.infected, |at| &self.trial[at]);
        let infected_absolute = Pack::each(|lane| {
            let following = INFECTED_DEPTH * relative * infected[lane].abs() + LEAST_TOLERANCE;
            lesser(absolute[lane], following)
        });

        let mut squares = Pack::ZERO;
        for (at, slopes) in self.slopes.iter().enumerate() {
            let absolute = if self.is_infected[at] {
                &infected_absolute
            } else {
                absolute
            };
            let state = &self.state[at];
            let trial = &self.trial[at];

            squares = Pack::each(|lane| {
                let estimated = span.length[lane] * weighted(&tableau::ERROR, slopes, lane);
                let allowed = absolute[lane] + relative * greater(state[lane], trial[lane]);
                let ratio = estimated / allowed;
                squares[lane] + ratio * ratio
            });
        }
        Pack::each(|lane| squares[lane].sqrt())
    }

    /// The lowest of all states and flows at the attempt's end, or zero if none is negative.
    #[inline(always)]
    pub fn lowest(&self) -> Pack {
        let mut lowest = Pack::ZERO;
        for trial in &self.trial {
            lowest = Pack::each(|lane| lesser(trial[lane], lowest[lane]));
        }
        for register in &self.system.flows {
            let flow = &self.registers[register.index()];
            lowest = Pack::each(|lane| lesser(flow[lane], lowest[lane]));
        }
        lowest
    }

    /// Makes the attempt's end the next step's start, in the lanes that keep it.
    #[inline(always)]
    pub fn accept(&mut self, kept: &Mask) {
        let results = self.trial.iter().zip(&mut self.slopes);
        for (state, (trial, slopes)) in self.state.iter_mut().zip(results) {
            let reached = Pack::each(|lane| greater(0.0, trial[lane]));
            *state = kept.choose(&reached, state);
            slopes[FIRST] = kept.choose(&slopes[LAST], &slopes[FIRST]);
        }
    }

    /// Computes a stage's slopes from those of the `N` stages before it.
    #[inline(always)]
    fn stage<const N: usize>(&mut self, span: &Span, row: Row<N>) {
        let Row { node, weights } = row;
        let h = &span.length;

        let starts = self.state.iter().zip(&self.slopes);
        for (trial, (state, slopes)) in self.trial.iter_mut().zip(starts) {
            trial.fill(|lane| state[lane] + h[lane] * weighted(&weights, slopes, lane));
        }
        self.evaluate(N, Pack::each(|lane| span.from[lane] + node * h[lane]));
    }

    /// Computes the slopes at `trial`, and stores them as this stage's.
    #[inline(always)]
    fn evaluate(&mut self, stage: usize, mut time: Pack) {
        let system = self.system;
        if !system.timed_switches.is_empty() {
            let inside = |lane| lesser(greater(time[lane], self.earliest[lane]), self.latest[lane]);
            time = Pack::each(inside);
        }

        // The last two stages are at one time, so the last need not compute its functions again.
        self.registers[system.time.index()] = time;
        if stage < LAST {
            execute(&system.tape, Stage::Time, &mut self.registers, self.company);
        }

        // A trial state may dip below zero, where a root or a logarithm would fail.
        for (register, trial) in system.states.iter().zip(&self.trial) {
            self.registers[register.index()].fill(|lane| greater(0.0, trial[lane]));
        }
        execute(&system.tape, Stage::State, &mut self.registers, 1);

        let changes = system.derivatives.iter().chain(&system.cases);
        for (slopes, register) in self.slopes.iter_mut().zip(changes) {
            slopes[stage] = self.registers[register.index()];
        }
    }
}

/// Runs a part of the tape in every lane.
#[inline(always)]
fn execute(tape: &Tape, stage: Stage, registers: &mut [Pack], company: usize) {
    for instruction in tape.code(stage) {
        // A result's register always comes after its operands'.
        let (earlier, later) = registers.split_at_mut(instruction.out.index());
        let a = &earlier[instruction.a.index()];
        let b = &earlier[instruction.b.index()];
        let out = &mut later[0];

        // The four that vector instructions can do each get a loop of their own.
        match instruction.operation {
            Operation::Add => out.fill(|lane| a[lane] + b[lane]),
            Operation::Subtract => out.fill(|lane| a[lane] - b[lane]),
            Operation::Multiply => out.fill(|lane| a[lane] * b[lane]),
            Operation::Divide => out.fill(|lane| a[lane] / b[lane]),
            other if company > 1 => apply_sparingly(tape, other, [a, b], out),
            other => out.fill(|lane| tape.apply(other, a[lane], b[lane])),
        }
    }
}

/// Lanes that step together mostly ask a function for the same value, which is then computed once.
fn apply_sparingly(tape: &Tape, operation: Operation, [a, b]: [&Pack; 2], out: &mut Pack) {
    let mut asked = (f64::NAN, f64::NAN);
    let mut answer = 0.0;
    out.fill(|lane| {
        if (a[lane], b[lane]) != asked {
            asked = (a[lane], b[lane]);
            answer = tape.apply(operation, a[lane], b[lane]);
        }
        answer
    });
}
