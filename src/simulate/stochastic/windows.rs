//! Cuts time into *windows*, within which no rate changes much.
//!
//! A window is tested in interval arithmetic, whose bounds find a pulse however short it is. One
//! that fails the test is halved, and after one that passes, the next is tried a little longer.

use crate::{
    base::diagnostic::Result,
    expr::{
        enclosure::Enclosure,
        scalar::Scalar,
        tape::{Register, Stage},
    },
    model::{Evaluator, System},
    simulate::{
        landmarks::landmarks,
        phase::Phase,
        piece::{Piece, pieces_of},
        run::Run,
        times::even_times,
    },
};

/// The share by which a value may change within a window.
const CHANGE: f64 = 0.04;

/// A value below this share of its largest may change as much as one at this share.
const SMALL: f64 = 0.05;

/// Each window is first tried this many times as long as the last.
const GROWTH: f64 = 1.3;

/// The shortest window, as a share of the time at the phase's end. A jump is never steady, and is
/// passed in a window this short.
const SHORTEST: f64 = 1e-11;

/// After this many windows the rest of a phase is cut evenly, so that a rate that is never steady
/// cannot fill the memory.
const LIMIT: usize = 100_000;

/// A value's largest is sought at the ends of this many intervals, and at the landmarks.
const PROBES: usize = 61;

/// The ends of each phase's windows.
pub fn windows_of(run: &Run<'_>) -> Result<Vec<Vec<f64>>> {
    let registers = varying_registers(run.rates.system);
    let mut rates = run.rates.clone();

    let mut windows = Vec::with_capacity(run.phases.len());
    for phase in &run.phases {
        phase.apply_settings(&mut rates)?;
        let pieces = pieces_of(run, &rates, phase)?;
        windows.push(cut(phase, &pieces, rates.clone(), &registers));
    }
    Ok(windows)
}

/// The values through which time enters the rates: those that depend on time alone, and either
/// meet a count or are a whole rate.
fn varying_registers(system: &System) -> Vec<Register> {
    let is_used = system.registers_in_use();
    let mut registers = system.flows.clone();
    for instruction in system.tape.code(Stage::State) {
        if is_used[instruction.out.index()] {
            registers.push(instruction.a);
            registers.push(instruction.b);
        }
    }

    registers.retain(|&register| system.tape.stage(register) == Stage::Time);
    registers.sort_unstable();
    registers.dedup();
    registers
}

/// The ends of one phase's windows, within which these registers are steady.
fn cut(
    phase: &Phase,
    pieces: &[Piece],
    mut rates: Evaluator<'_>,
    registers: &[Register],
) -> Vec<f64> {
    let length = phase.until - phase.from;
    if registers.is_empty() || length == 0.0 {
        return vec![phase.until];
    }

    let values = measure(phase, &mut rates, registers);
    let mut intervals = rates.lift::<Enclosure>();
    let mut ends = Vec::new();
    let mut step = length;

    for piece in pieces {
        // A switch is passed in windows of next to no length.
        let mut from = piece.inside(piece.from);
        let last = piece.inside(piece.until);
        if from > piece.from {
            ends.push(from);
        }

        while from < last {
            let until = last.min(from + step);
            intervals.set_time(Enclosure {
                lower: from,
                upper: until,
            });
            let is_steady = values.iter().all(|value| value.is_steady(&intervals));

            let shortest = if ends.len() < LIMIT {
                SHORTEST * phase.until
            } else {
                length / LIMIT as f64
            };
            if is_steady || step <= shortest {
                ends.push(until);
                from = until;
                step = (GROWTH * step).clamp(shortest.min(length), length);
            } else {
                step /= 2.0;
            }
        }
    }

    if ends.last() != Some(&phase.until) {
        ends.push(phase.until);
    }
    ends
}

/// A value that changes with time.
struct Varying {
    register: Register,
    /// Its largest size in the phase.
    largest: f64,
}

impl Varying {
    /// Whether it changes little in the window that is the evaluator's time.
    fn is_steady(&self, intervals: &Evaluator<'_, Enclosure>) -> bool {
        let range = intervals.register(self.register);
        let size = range.value();
        size.is_finite() && range.upper - range.lower <= CHANGE * size.max(SMALL * self.largest)
    }
}

/// Finds how large each register gets in a phase.
fn measure(phase: &Phase, rates: &mut Evaluator<'_>, registers: &[Register]) -> Vec<Varying> {
    let offsets = even_times(phase.until - phase.from, PROBES);
    let mut times: Vec<f64> = offsets.iter().map(|offset| phase.from + offset).collect();
    times.extend(landmarks(rates, phase.from, phase.until));

    let mut values: Vec<Varying> = registers
        .iter()
        .map(|&register| Varying {
            register,
            largest: 0.0,
        })
        .collect();
    for time in times {
        rates.set_time(time);
        for value in &mut values {
            value.largest = value.largest.max(rates.register(value.register).abs());
        }
    }
    values
}
