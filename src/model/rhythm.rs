//! Whether a system's rates change with time, and after how long they repeat.
//!
//! The period is read off the tape: a sine of `k t` repeats after `2π / k`, and whatever is made of
//! repeating parts does so after their least common multiple.

use std::f64::consts::TAU;

use super::Evaluator;
use crate::expr::{
    Function,
    scalar::sum_without_noise,
    tape::{Instruction, Operation, Stage},
};

/// Two lengths of time that differ by less than this share are the same.
const SAME_LENGTH: f64 = 1e-6;

/// A period that holds more of its shortest wave is too long to follow, and counts as none. Weeks
/// and years repeat together after 1,461 weeks.
const MOST_WAVES: usize = 1500;

/// Two values of a rate that differ by less than this share are the same.
const SAME_VALUE: f64 = 1e-9;

/// How many times within a period are compared, to see whether the rates repeat sooner.
const PROBES: usize = 97;

/// They lie this far into their steps, away from the round times at which a wave is exactly zero.
const OFFSET: f64 = 0.37;

/// How the rates of change depend on time.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub enum Rhythm {
    /// Not at all, as with a season whose strength is 0.
    #[default]
    Steady,
    /// They repeat.
    Periodic(Cycle),
    /// They change, and do not repeat.
    Irregular,
}

/// The time in which rates repeat.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Cycle {
    pub period: f64,
    /// The period of the shortest wave within it.
    pub shortest: f64,
}

impl Cycle {
    /// The cycle of two things together, if they have one.
    fn with(self, other: Self) -> Option<Self> {
        let shortest = self.shortest.min(other.shortest);
        let longest = MOST_WAVES as f64 * shortest;

        let multiples = (1..).map(|times| f64::from(times) * self.period);
        let period = multiples
            .take_while(|period| *period <= longest)
            .find(|period| {
                let times = period / other.period;
                (times - times.round()).abs() < SAME_LENGTH * times
            })?;
        Some(Self { period, shortest })
    }
}

/// A value that is `slope * t`, plus something that is constant or repeats.
#[derive(Clone, Copy, Default)]
struct Motion {
    slope: f64,
    cycle: Option<Cycle>,
}

impl Motion {
    fn is_constant(self) -> bool {
        self.slope == 0.0 && self.cycle.is_none()
    }

    /// The motion with this slope that repeats whenever both of these do.
    fn of_both(slope: f64, a: Option<Cycle>, b: Option<Cycle>) -> Option<Self> {
        let cycle = match (a, b) {
            (Some(a), Some(b)) => Some(a.with(b)?),
            _ => a.or(b),
        };
        Some(Self { slope, cycle })
    }
}

impl Evaluator<'_> {
    /// How the rates depend on time, under the present values of the parameters.
    pub fn rhythm(&self) -> Rhythm {
        let system = self.system;
        if system.tape.code(Stage::Time).is_empty() && !system.depends_on_time() {
            return Rhythm::Steady;
        }

        // A register without a motion is irregular.
        let mut motions = vec![Some(Motion::default()); self.registers().len()];
        motions[system.time.index()] = Some(Motion {
            slope: 1.0,
            cycle: None,
        });
        for instruction in system.tape.code(Stage::Time) {
            motions[instruction.out.index()] = self.motion(instruction, &motions);
        }

        let drivers = self.drivers();
        let together = drivers.iter().try_fold(Motion::default(), |all, &at| {
            let own = motions[at].filter(|own| own.slope == 0.0)?;
            Motion::of_both(0.0, all.cycle, own.cycle)
        });
        match together.map(|motion| motion.cycle) {
            None => Rhythm::Irregular,
            Some(None) => Rhythm::Steady,
            Some(Some(cycle)) => Rhythm::Periodic(self.least_cycle(cycle, &drivers)),
        }
    }

    /// How an instruction's result moves, given how its operands do.
    fn motion(&self, instruction: &Instruction, motions: &[Option<Motion>]) -> Option<Motion> {
        let a = motions[instruction.a.index()];
        let b = motions[instruction.b.index()];
        let constant = |motion: Option<Motion>, register| {
            motion?.is_constant().then(|| self.register(register))
        };
        let (factor_a, factor_b) = (constant(a, instruction.a), constant(b, instruction.b));

        let is_product = matches!(instruction.operation, Operation::Multiply | Operation::Gate);
        if is_product && (factor_a == Some(0.0) || factor_b == Some(0.0)) {
            return Some(Motion::default());
        }

        let (a, b) = (a?, b?);
        let slope = match instruction.operation {
            _ if a.slope == 0.0 && b.slope == 0.0 => 0.0,
            Operation::Add => sum_without_noise(a.slope, b.slope),
            Operation::Subtract => sum_without_noise(a.slope, -b.slope),
            Operation::Multiply | Operation::Gate => match factor_a {
                Some(factor) => factor * b.slope,
                None => factor_b? * a.slope,
            },
            Operation::Divide => a.slope / factor_b?,
            Operation::Call(Function::Sin | Function::Cos) => {
                let period = TAU / a.slope.abs();
                let shortest = period;
                return Motion::of_both(0.0, a.cycle, Some(Cycle { period, shortest }));
            }
            // A floor is its argument less a sawtooth, so that `mod(t, 7)` has no slope left.
            Operation::Call(Function::Floor) => {
                let period = 1.0 / a.slope.abs();
                let shortest = period;
                return Motion::of_both(a.slope, a.cycle, Some(Cycle { period, shortest }));
            }
            Operation::Read(series) => {
                let curve = self.system.tape.curve(series, factor_b?);
                let period = curve.period()? / a.slope.abs();
                let shortest = period;
                return Motion::of_both(0.0, a.cycle, Some(Cycle { period, shortest }));
            }
            Operation::Power | Operation::Call(_) => return None,
        };
        Motion::of_both(slope, a.cycle, b.cycle).filter(|_| slope.is_finite())
    }

    /// The places of the registers through which time enters the rates of change.
    fn drivers(&self) -> Vec<usize> {
        let system = self.system;
        let in_use = system.registers_in_use();

        let mut read = system.derivatives.clone();
        for instruction in system.tape.code(Stage::State) {
            if in_use[instruction.out.index()] {
                read.extend([instruction.a, instruction.b]);
            }
        }

        read.retain(|register| system.tape.stage(*register) == Stage::Time);
        read.iter().map(|register| register.index()).collect()
    }

    /// Halves a period in which the rates repeat twice, as the square of a sine does.
    fn least_cycle(&self, mut cycle: Cycle, drivers: &[usize]) -> Cycle {
        let mut first = self.clone();
        let mut second = self.clone();

        let half = cycle.period / 2.0;
        let mut has_moved = false;
        // Even probes could miss a short time between two switches.
        let Some(switches) = self.switches(0.0, cycle.period) else {
            return cycle;
        };
        let edges = [&[0.0], &switches[..], &[cycle.period]].concat();
        let between = edges
            .windows(2)
            .map(|pair| (pair[0] + OFFSET * (pair[1] - pair[0])) % half);
        let even = (0..PROBES).map(|probe| half * (probe as f64 + OFFSET) / PROBES as f64);

        let repeats = even.chain(between).all(|time| {
            first.set_time(time);
            second.set_time(time + half);

            drivers.iter().all(|&at| {
                let (early, late) = (first.registers()[at], second.registers()[at]);
                has_moved |= early != self.registers()[at];
                (early - late).abs() <= SAME_VALUE * (early.abs() + SAME_VALUE)
            })
        });

        // Probes that all missed a short pulse prove nothing.
        if repeats && has_moved {
            cycle.period = half;
            cycle.shortest = cycle.shortest.min(half);
        }
        cycle
    }
}
