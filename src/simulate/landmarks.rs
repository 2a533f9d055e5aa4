//! Times at which a solver must stop, so that it cannot step over a short pulse written with `t`.

use crate::{
    expr::{
        scalar::Dual,
        tape::{Register, Stage},
    },
    model::Evaluator,
};

/// A pulse, however narrow, is built from slower parts such as `t - 50` or a sine, and this grid resolves those.
const GRID: usize = 1024;
const LIMIT: usize = 4 * GRID;

/// Where any part of a rate that depends on time alone crosses zero or turns, in order, and then `until`.
pub fn landmarks(rates: &Evaluator<'_>, from: f64, until: f64) -> Vec<f64> {
    let code = rates.system.tape.code(Stage::Time);
    if code.is_empty() {
        return vec![until];
    }
    let used = rates.system.registers_in_use();
    let watched: Vec<Register> = code
        .iter()
        .map(|instruction| instruction.out)
        .filter(|register| used[register.index()])
        .collect();
    let mut slopes = rates.lift::<Dual<1>>();
    let mut signs_at = |time: f64, signs: &mut Vec<bool>| {
        slopes.set_time(Dual {
            value: time,
            slopes: [1.0],
        });
        signs.clear();
        signs.extend(
            watched
                .iter()
                .map(|register| slopes.register(*register))
                .flat_map(|dual| [dual.value > 0.0, dual.slopes[0] > 0.0]),
        );
    };
    let (mut before, mut after, mut middle) = (Vec::new(), Vec::new(), Vec::new());
    let (mut low, mut times) = (from, Vec::new());
    let resolution = 1e-11 * until.abs();
    signs_at(from, &mut before);
    for high in (1..=GRID).map(|point| from + (until - from) * point as f64 / GRID as f64) {
        signs_at(high, &mut after);
        while before != after && times.len() < LIMIT {
            let mut change = high;
            while change - low > resolution {
                let halfway = (low + change) / 2.0;
                signs_at(halfway, &mut middle);
                if middle == before {
                    low = halfway
                } else {
                    change = halfway
                }
            }
            times.push(change);
            low = change;
            signs_at(low, &mut before);
        }
        low = high;
    }
    times.retain(|time| time - from > 4.0 * resolution && until - time > 4.0 * resolution);
    times.dedup_by(|later, earlier| *later - *earlier < 4.0 * resolution);
    times.push(until);
    times
}
