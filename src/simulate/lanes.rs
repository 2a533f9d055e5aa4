//! Many runs at once: the tape over vector lanes, each lane with its own step size (Dormand and Prince, 1980).
//!
//! Lanes use only operations that IEEE 754 fixes, and never look at each other. So a run gives the same bits
//! whatever its neighbours and whatever the processor.

use super::hermite;
use crate::{
    expr::tape::{Instruction, Operation, Stage},
    model::System,
};

pub const LANES: usize = 32;

#[derive(Clone, Copy, Debug)]
#[repr(align(64))]
pub struct Pack(pub [f64; LANES]);

const ZERO: Pack = Pack([0.0; LANES]);

const ERROR: [f64; 7] = [
    71.0 / 57600.0,
    0.0,
    -71.0 / 16695.0,
    71.0 / 1920.0,
    -17253.0 / 339_200.0,
    22.0 / 525.0,
    -0.025,
];

/// Plain loops, here and below: an iterator's adapter that is not inlined is compiled without the wide instructions.
#[inline(always)]
fn fill(out: &mut Pack, mut of: impl FnMut(usize) -> f64) {
    for lane in 0..LANES {
        out.0[lane] = of(lane);
    }
}

#[inline(always)]
fn each(of: impl FnMut(usize) -> f64) -> Pack {
    let mut out = ZERO;
    fill(&mut out, of);
    out
}

/// Gives `b` when either is not a number, as the processor's own instruction does.
#[inline(always)]
fn greater(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

#[inline(always)]
fn lesser(a: f64, b: f64) -> f64 {
    if a < b { a } else { b }
}

#[inline(always)]
fn execute(code: &[Instruction], registers: &mut [Pack]) {
    for instruction in code {
        // A result's register always comes after its operands'.
        let (inputs, outputs) = registers.split_at_mut(instruction.out.index());
        let (a, b, out) = (
            &inputs[instruction.a.index()].0,
            &inputs[instruction.b.index()].0,
            &mut outputs[0],
        );
        match instruction.operation {
            Operation::Add => fill(out, |lane| a[lane] + b[lane]),
            Operation::Subtract => fill(out, |lane| a[lane] - b[lane]),
            Operation::Multiply => fill(out, |lane| a[lane] * b[lane]),
            Operation::Divide => fill(out, |lane| a[lane] / b[lane]),
            other => fill(out, |lane| other.apply(a[lane], b[lane])),
        }
    }
}

#[inline(always)]
fn weighted<const N: usize>(weights: &[f64; N], slopes: &[Pack; 7], lane: usize) -> f64 {
    let mut sum = weights[0] * slopes[0].0[lane];
    for stage in 1..N {
        if weights[stage] != 0.0 {
            sum += weights[stage] * slopes[stage].0[lane];
        }
    }
    sum
}

/// The vector instructions that steps are compiled for.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Vectors {
    Baseline,
    Avx2,
    Avx512,
}

impl Vectors {
    pub fn widest() -> Self {
        #[cfg(target_arch = "x86_64")]
        return match () {
            () if is_x86_feature_detected!("avx512f") => Self::Avx512,
            () if is_x86_feature_detected!("avx2") => Self::Avx2,
            () => Self::Baseline,
        };
        #[cfg(not(target_arch = "x86_64"))]
        Self::Baseline
    }
}

pub struct Lanes<'a> {
    system: &'a System,
    vectors: Vectors,
    relative: f64,
    people: Vec<usize>,
    is_infected: Vec<bool>,
    pub registers: Vec<Pack>,
    /// The compartments, and then the cumulative cases.
    pub state: Vec<Pack>,
    trial: Vec<Pack>,
    slopes: Vec<[Pack; 7]>,
    /// The error that any compartment without infection may have.
    pub floor: Pack,
    pub time: Pack,
    /// A lane rests once its time has reached its target.
    pub target: Pack,
    pub step: Pack,
    last_error: Pack,
    pub peak: Pack,
    pub peak_time: Pack,
    /// Above zero where a state or a flow has gone negative.
    pub fault: Pack,
}

impl<'a> Lanes<'a> {
    pub fn new(system: &'a System, relative: f64, vectors: Vectors) -> Self {
        let (model, size) = (&system.model, system.model.size() + 1);
        Self {
            system,
            vectors: vectors.min(Vectors::widest()),
            relative,
            people: model.infected_people(),
            is_infected: (0..size).map(|at| model.is_infected(at)).collect(),
            registers: vec![ZERO; system.tape.registers().len()],
            state: vec![ZERO; size],
            trial: vec![ZERO; size],
            slopes: vec![[ZERO; 7]; size],
            floor: ZERO,
            time: ZERO,
            target: ZERO,
            step: ZERO,
            last_error: Pack([1.0; LANES]),
            peak: ZERO,
            peak_time: ZERO,
            fault: ZERO,
        }
    }

    /// Computes the slopes at `trial`.
    #[inline(always)]
    fn evaluate(&mut self, stage: usize, time: Pack) {
        let system = self.system;
        self.registers[system.time.index()] = time;
        // The last two stages are at one time.
        if stage < 6 {
            execute(system.tape.code(Stage::Time), &mut self.registers);
        }
        for (register, value) in system.states.iter().zip(&self.trial) {
            fill(&mut self.registers[register.index()], |lane| {
                greater(0.0, value.0[lane])
            });
        }
        execute(system.tape.code(Stage::State), &mut self.registers);
        for (slopes, register) in self
            .slopes
            .iter_mut()
            .zip(system.derivatives.iter().chain(&system.cases))
        {
            slopes[stage] = self.registers[register.index()];
        }
    }

    /// To be called whenever registers or states have been set from outside.
    pub fn restart(&mut self) {
        self.trial.copy_from_slice(&self.state);
        self.evaluate(0, self.time);
        let infected = self.total(&self.people, |at| &self.state[at]);
        (0..LANES).for_each(|lane| self.offer(lane, infected.0[lane], self.time.0[lane]));
    }

    #[inline(always)]
    fn total<'p>(&self, compartments: &[usize], of: impl Fn(usize) -> &'p Pack) -> Pack {
        let mut sum = ZERO;
        for part in compartments.iter().map(|at| of(*at)) {
            sum = each(|lane| sum.0[lane] + part.0[lane]);
        }
        sum
    }

    fn offer(&mut self, lane: usize, value: f64, time: f64) {
        if value > self.peak.0[lane] {
            (self.peak.0[lane], self.peak_time.0[lane]) = (value, time);
        }
    }

    /// Tries one step in every lane.
    pub fn advance(&mut self) {
        match self.vectors {
            // SAFETY: `new` has lowered `vectors` to what this processor has.
            #[cfg(target_arch = "x86_64")]
            Vectors::Avx512 => unsafe { self.try_step_avx512() },
            // SAFETY: as above.
            #[cfg(target_arch = "x86_64")]
            Vectors::Avx2 => unsafe { self.try_step_avx2() },
            _ => self.try_step(),
        }
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx512f")]
    fn try_step_avx512(&mut self) {
        self.try_step();
    }

    #[cfg(target_arch = "x86_64")]
    #[target_feature(enable = "avx2")]
    fn try_step_avx2(&mut self) {
        self.try_step();
    }

    /// Computes slope number `N` from the ones before it.
    #[inline(always)]
    fn stage<const N: usize>(&mut self, length: &[f64; LANES], node: f64, weights: [f64; N]) {
        for ((trial, state), slopes) in self.trial.iter_mut().zip(&self.state).zip(&self.slopes) {
            fill(trial, |lane| {
                state.0[lane] + length[lane] * weighted(&weights, slopes, lane)
            });
        }
        self.evaluate(N, each(|lane| self.time.0[lane] + node * length[lane]));
    }

    #[inline(always)]
    fn try_step(&mut self) {
        let (time, target, wanted) = (self.time.0, self.target.0, self.step.0);
        let end = each(|lane| {
            if time[lane] + 1.05 * wanted[lane] >= target[lane] {
                target[lane]
            } else {
                time[lane] + wanted[lane]
            }
        })
        .0;
        let length = each(|lane| end[lane] - time[lane]).0;
        self.stage(&length, 0.2, [0.2]);
        self.stage(&length, 0.3, [3.0 / 40.0, 9.0 / 40.0]);
        self.stage(&length, 0.8, [44.0 / 45.0, -56.0 / 15.0, 32.0 / 9.0]);
        self.stage(
            &length,
            8.0 / 9.0,
            [
                19372.0 / 6561.0,
                -25360.0 / 2187.0,
                64448.0 / 6561.0,
                -212.0 / 729.0,
            ],
        );
        self.stage(
            &length,
            1.0,
            [
                9017.0 / 3168.0,
                -355.0 / 33.0,
                46732.0 / 5247.0,
                49.0 / 176.0,
                -5103.0 / 18656.0,
            ],
        );
        self.stage(
            &length,
            1.0,
            [
                35.0 / 384.0,
                0.0,
                500.0 / 1113.0,
                125.0 / 192.0,
                -2187.0 / 6784.0,
                11.0 / 84.0,
            ],
        );
        let error = self.error(&length).0;
        let is_kept =
            each(|lane| f64::from(u8::from(error[lane] <= 1.0) & u8::from(length[lane] > 0.0))).0;
        self.follow_peak(&is_kept, &length);
        let mut lowest = ZERO;
        for ((state, trial), slopes) in self.state.iter_mut().zip(&self.trial).zip(&mut self.slopes)
        {
            lowest = each(|lane| lesser(trial.0[lane], lowest.0[lane]));
            *state = each(|lane| {
                if is_kept[lane] > 0.0 {
                    greater(0.0, trial.0[lane])
                } else {
                    state.0[lane]
                }
            });
            slopes[0] = each(|lane| {
                if is_kept[lane] > 0.0 {
                    slopes[6].0[lane]
                } else {
                    slopes[0].0[lane]
                }
            });
        }
        for flow in self
            .system
            .flows
            .iter()
            .map(|register| &self.registers[register.index()])
        {
            lowest = each(|lane| lesser(flow.0[lane], lowest.0[lane]));
        }
        self.fault = each(|lane| {
            self.fault.0[lane]
                + is_kept[lane] * f64::from(u8::from(lowest.0[lane] < -100.0 * self.floor.0[lane]))
        });
        self.time = each(|lane| {
            if is_kept[lane] > 0.0 {
                end[lane]
            } else {
                time[lane]
            }
        });
        // Gustafsson's controller, with powers that square roots can give: error^(-3/16) times the last error^(1/16).
        let root = each(|lane| {
            greater(1e-8, lesser(error[lane], 1e8))
                .sqrt()
                .sqrt()
                .sqrt()
                .sqrt()
        })
        .0;
        let factor = each(|lane| {
            greater(
                0.2,
                0.9 * self.last_error.0[lane] / (root[lane] * root[lane] * root[lane]),
            )
        })
        .0;
        // A step that was cut short to land on a target says nothing against the length that was wanted.
        let least = each(|lane| {
            if (end[lane] == target[lane]) & (error[lane] <= 1.0) | (length[lane] == 0.0) {
                wanted[lane]
            } else {
                0.0
            }
        })
        .0;
        self.step = each(|lane| greater(least[lane], length[lane] * lesser(factor[lane], 6.0)));
        self.last_error = each(|lane| {
            if is_kept[lane] > 0.0 {
                greater(root[lane], 0.6)
            } else {
                self.last_error.0[lane]
            }
        });
    }

    /// The step's error over what is allowed. Infection is followed relatively however low it falls between waves.
    #[inline(always)]
    fn error(&self, length: &[f64; LANES]) -> Pack {
        let infected = self.total(&self.system.model.infected, |at| &self.trial[at]);
        let infected_floor = each(|lane| {
            lesser(
                self.floor.0[lane],
                1e-3 * self.relative * infected.0[lane].abs() + 1e-280,
            )
        });
        let mut sum = ZERO;
        for (at, slopes) in self.slopes.iter().enumerate() {
            let floor = if self.is_infected[at] {
                &infected_floor
            } else {
                &self.floor
            };
            let (state, trial) = (&self.state[at], &self.trial[at]);
            sum = each(|lane| {
                let ratio = length[lane] * weighted(&ERROR, slopes, lane)
                    / (floor.0[lane] + self.relative * greater(state.0[lane], trial.0[lane]));
                sum.0[lane] + ratio * ratio
            });
        }
        each(|lane| sum.0[lane].sqrt())
    }

    #[inline(always)]
    fn follow_peak(&mut self, is_kept: &[f64; LANES], length: &[f64; LANES]) {
        let [first, last] =
            [0, 6].map(|stage| self.total(&self.people, |at| &self.slopes[at][stage]).0);
        let after = self.total(&self.people, |at| &self.trial[at]).0;
        let turns = each(|lane| {
            is_kept[lane] * f64::from(u8::from(first[lane] > 0.0) & u8::from(last[lane] <= 0.0))
        })
        .0;
        if turns.iter().fold(false, |any, turn| any | (*turn > 0.0)) {
            for lane in (0..LANES).filter(|lane| turns[*lane] > 0.0) {
                let ends = [
                    self.people.iter().map(|at| self.state[*at].0[lane]).sum(),
                    after[lane],
                ];
                let slopes = [first[lane], last[lane]].map(|slope| slope * length[lane]);
                let share = summit(ends, slopes);
                self.offer(
                    lane,
                    hermite(share, ends, slopes),
                    self.time.0[lane] + share * length[lane],
                );
            }
        }
        let is_higher =
            each(|lane| is_kept[lane] * f64::from(u8::from(after[lane] > self.peak.0[lane]))).0;
        self.peak = each(|lane| {
            if is_higher[lane] > 0.0 {
                after[lane]
            } else {
                self.peak.0[lane]
            }
        });
        self.peak_time = each(|lane| {
            if is_higher[lane] > 0.0 {
                self.time.0[lane] + length[lane]
            } else {
                self.peak_time.0[lane]
            }
        });
    }
}

/// Where on [0, 1] the cubic that rises at its start and falls at its end is highest.
fn summit([start, end]: [f64; 2], [first, last]: [f64; 2]) -> f64 {
    let (square, cube) = (
        3.0 * (end - start) - 2.0 * first - last,
        first + last - 2.0 * (end - start),
    );
    let share = first / ((square * square - 3.0 * cube * first).max(0.0).sqrt() - square);
    if share.is_nan() {
        0.5
    } else {
        share.clamp(0.0, 1.0)
    }
}
