//! Stretches of time within which no rate changes much. Bounds find a pulse however short it is.

use crate::{
    base::diagnostic::Result,
    expr::{
        enclosure::Enclosure,
        scalar::Scalar,
        tape::{Register, Stage},
    },
    model::Evaluator,
    simulate::{Phase, Run, even_times, landmarks::landmarks},
};

const CHANGE: f64 = 0.04;
/// Changes in a value below this share of its largest do not count.
const SMALL: f64 = 0.05;
const LIMIT: usize = 100_000;

/// The ends of each phase's windows.
pub fn of(run: &Run<'_>) -> Result<Vec<Vec<f64>>> {
    let (system, mut rates) = (run.rates.system, run.rates.clone());
    let needed = system.registers_in_use();
    let operands = system
        .tape
        .code(Stage::State)
        .iter()
        .filter(|step| needed[step.out.index()])
        .flat_map(|step| [step.a, step.b]);
    let mut varying: Vec<Register> = operands
        .chain(system.flows.iter().copied())
        .filter(|at| system.tape.stage(*at) == Stage::Time)
        .collect();
    varying.sort_unstable();
    varying.dedup();
    run.phases
        .iter()
        .map(|phase| {
            phase
                .apply_settings(&mut rates)
                .map(|()| within(phase, rates.clone(), &varying))
        })
        .collect()
}

fn within(phase: &Phase, mut rates: Evaluator<'_>, varying: &[Register]) -> Vec<f64> {
    let length = phase.until - phase.from;
    if varying.is_empty() || length == 0.0 {
        return vec![phase.until];
    }
    let mut largest = vec![0.0_f64; varying.len()];
    for time in even_times(length, 61)
        .into_iter()
        .map(|time| phase.from + time)
        .chain(landmarks(&rates, phase.from, phase.until))
    {
        rates.set_time(time);
        largest
            .iter_mut()
            .zip(varying)
            .for_each(|(largest, register)| {
                *largest = largest.max(rates.register(*register).abs())
            });
    }
    let (mut bounds, mut ends, mut from, mut step) =
        (rates.lift::<Enclosure>(), Vec::new(), phase.from, length);
    while from < phase.until {
        let until = phase.until.min(from + step);
        bounds.set_time(Enclosure {
            lower: from,
            upper: until,
        });
        let is_steady = varying
            .iter()
            .map(|register| bounds.register(*register))
            .zip(&largest)
            .all(|(range, largest)| {
                range.value().is_finite()
                    && range.upper - range.lower <= CHANGE * range.value().max(SMALL * largest)
            });
        // Past the limit the rest is cut evenly, so that a rate that is never steady cannot fill the memory.
        let shortest = if ends.len() < LIMIT {
            1e-11 * phase.until
        } else {
            length / LIMIT as f64
        };
        if is_steady || step <= shortest {
            ends.push(until);
            (from, step) = (until, (1.3 * step).max(shortest));
        } else {
            step /= 2.0;
        }
    }
    ends
}
