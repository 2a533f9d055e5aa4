//! The chance that infection dies out while it is rare, from the multi-type branching process (Allen and Lahodny, 2012).

use nalgebra::DVector;

use super::linear::{DIRECTIONS, Matrix, Slopes, seeded};
use crate::model::Evaluator;

/// Something that one infected individual does at a rate, and who stands in its place afterwards.
struct Deed {
    doer: usize,
    rate: f64,
    heirs: Vec<usize>,
}

fn deeds(rates: &Evaluator<'_>, state: &[f64]) -> Option<Vec<Deed>> {
    let (model, mut slopes, mut deeds) = (rates.model(), rates.lift::<Slopes>(), Vec::new());
    let kind = |end: Option<usize>| {
        model
            .infected
            .iter()
            .position(|infected| Some(*infected) == end)
    };
    for (batch, columns) in model.infected.chunks(DIRECTIONS).enumerate() {
        slopes.load(seeded(state, columns, |_| 1.0));
        for (flow, dual) in model.flows.iter().zip(slopes.flow_rates()) {
            for (doer, rate) in dual.slopes[..columns.len()]
                .iter()
                .enumerate()
                .map(|(slot, rate)| (batch * DIRECTIONS + slot, *rate))
            {
                let heirs = match (kind(flow.from), kind(flow.to)) {
                    (Some(from), to) if from == doer => to.into_iter().collect(),
                    (None, Some(to)) => vec![doer, to],
                    _ => continue,
                };
                if !(0.0..f64::INFINITY).contains(&rate) {
                    return None;
                }
                deeds.push(Deed { doer, rate, heirs });
            }
        }
    }
    Some(deeds)
}

/// For each infected compartment, the chance that the line of one individual in it ends. `state` has nobody infected.
pub fn extinction_chances(rates: &Evaluator<'_>, state: &[f64]) -> Option<Vec<f64>> {
    let (deeds, size) = (deeds(rates, state)?, rates.model().infected.len());
    // From zero, Newton's method rises to the smallest solution, which is the one wanted.
    let mut chances = DVector::<f64>::zeros(size);
    for _ in 0..200 {
        let (mut residual, mut slopes) = (DVector::<f64>::zeros(size), Matrix::zeros(size, size));
        for Deed { doer, rate, heirs } in &deeds {
            residual[*doer] +=
                rate * (heirs.iter().map(|heir| chances[*heir]).product::<f64>() - chances[*doer]);
            slopes[(*doer, *doer)] += rate;
            for (place, heir) in heirs.iter().enumerate() {
                slopes[(*doer, *heir)] -=
                    rate * heirs.get(1 - place).map_or(1.0, |other| chances[*other]);
            }
        }
        if residual.amax() == 0.0 {
            break;
        }
        let step = slopes.lu().solve(&residual)?;
        chances += &step;
        if step.amax() < 1e-13 {
            break;
        }
    }
    // At the threshold the root is double, and rounding stops the iteration just short of it.
    Some(
        chances
            .iter()
            .map(|chance| {
                if *chance > 1.0 - 1e-7 {
                    1.0
                } else {
                    chance.max(0.0)
                }
            })
            .collect(),
    )
}
