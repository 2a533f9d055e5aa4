//! Growth rates from a quasi-Poisson regression of new cases on time: for each rising phase, and for now.

use statrs::distribution::{ContinuousCDF, StudentsT};

use crate::{
    base::stats::{quantile, sorted},
    cases::Interval,
};

/// A short phase cannot tell its own scatter, so the series' scatter counts as this many extra points.
const BORROWED: f64 = 4.0;

#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Growth {
    pub first: usize,
    pub last: usize,
    pub cases: f64,
    /// Per period: the estimate, and its 95% interval.
    pub rate: [f64; 3],
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, serde::Serialize)]
#[serde(rename_all = "snake_case")]
pub enum Trend {
    Growing,
    Falling,
    Unclear,
}

/// Variance over mean. On the square-root scale Poisson noise has a standard deviation of one half.
fn dispersion(cases: &[Option<f64>]) -> f64 {
    let bends = cases.windows(3).filter_map(|three| {
        Some((three[0]?.sqrt() - 2.0 * three[1]?.sqrt() + three[2]?.sqrt()).abs())
    });
    (2.0 * quantile(&sorted(bends), 0.5) / (0.6745 * 6f64.sqrt()))
        .powi(2)
        .max(1.0)
}

fn regression(
    cases: &[Option<f64>],
    first: usize,
    last: usize,
    usual_dispersion: f64,
) -> Option<Growth> {
    let points: Vec<(f64, f64)> = (first..=last)
        .filter_map(|at| Some((at as f64 - last as f64, cases[at]?)))
        .collect();
    let total: f64 = points.iter().map(|(_, count)| count).sum();
    if points.len() < 3 || points.iter().filter(|(_, count)| *count > 0.0).count() < 2 {
        return None;
    }
    // The estimate is the rate at which the fitted cases have the same mean time as the observed ones.
    let observed = points.iter().map(|(time, count)| time * count).sum::<f64>() / total;
    let moments = |rate: f64| {
        let shift = (rate * points[0].0).max(0.0);
        let sums = points.iter().fold([0.0; 3], |sums, (time, _)| {
            let weight = (rate * time - shift).exp();
            [
                sums[0] + weight,
                sums[1] + weight * time,
                sums[2] + weight * time * time,
            ]
        });
        (
            sums[0].ln() + shift,
            sums[1] / sums[0],
            sums[2] / sums[0] - (sums[1] / sums[0]).powi(2),
        )
    };
    let mut rate = 0.0;
    for _ in 0..100 {
        let (_, mean, variance) = moments(rate);
        let step = ((observed - mean) / variance).clamp(-0.5, 0.5);
        rate += step;
        if step.abs() < 1e-12 {
            break;
        }
    }
    let (log_weight, _, variance) = moments(rate);
    let pearson: f64 = points
        .iter()
        .map(|(time, count)| (total * (rate * time - log_weight).exp(), count))
        .map(|(fitted, count)| (count - fitted).powi(2) / fitted.max(0.1))
        .sum();
    let freedom = points.len() as f64 - 2.0 + BORROWED;
    let error =
        (((pearson + BORROWED * usual_dispersion) / freedom).max(1.0) / (total * variance)).sqrt();
    let reach = StudentsT::new(0.0, 1.0, freedom).ok()?.inverse_cdf(0.975) * error;
    reach.is_finite().then_some(Growth {
        first,
        last,
        cases: total,
        rate: [rate, rate - reach, rate + reach],
    })
}

/// From a trough to the next peak, where the rise is larger than noise would make anywhere in a series this long.
pub fn rising_phases(cases: &[Option<f64>], interval: Interval) -> Vec<Growth> {
    let reach = [3, 1, 0, 0, 0][interval as usize];
    let dispersion = dispersion(cases);
    let noise = 0.5 * (dispersion / (2 * reach + 1) as f64).sqrt();
    let swing = 2.0 * noise * (2.0 * (cases.len().max(8) as f64).ln()).sqrt();
    let smooth = |at: usize| {
        let (sum, count) = cases[at.saturating_sub(reach)..cases.len().min(at + reach + 1)]
            .iter()
            .flatten()
            .fold((0.0, 0.0), |(sum, number), count| {
                (sum + count.sqrt(), number + 1.0)
            });
        cases[at].map(|_| (at, sum / count))
    };
    let mut phases = Vec::new();
    let [mut trough, mut peak]: [Option<(usize, f64)>; 2] = [None; 2];
    for point in (0..cases.len()).filter_map(smooth) {
        let low = *trough.get_or_insert(point);
        match peak {
            Some(high) if point.1 > high.1 => peak = Some(point),
            Some(high) if high.1 - point.1 > swing => {
                phases.push((low.0, high.0));
                (trough, peak) = (Some(point), None);
            }
            None if point.1 <= low.1 => trough = Some(point),
            None if point.1 - low.1 > swing => peak = Some(point),
            _ => {}
        }
    }
    phases.extend(trough.zip(peak).map(|(low, high)| (low.0, high.0)));
    phases
        .into_iter()
        .filter_map(|(first, last)| {
            regression(cases, first.min(last.saturating_sub(2)), last, dispersion)
        })
        .filter(|growth| growth.rate[1] > 0.0)
        .collect()
}

/// The growth over the last few periods.
pub fn recent(cases: &[Option<f64>], interval: Interval) -> Option<Growth> {
    let last = cases
        .len()
        .checked_sub(1)
        .filter(|last| cases[*last].is_some())?;
    let history = &cases[cases
        .len()
        .saturating_sub((2 * interval.per_year()).max(12))..];
    regression(
        cases,
        cases
            .len()
            .saturating_sub([21, 6, 3, 3, 3][interval as usize]),
        last,
        dispersion(history),
    )
}

pub fn trend(recent: Option<Growth>) -> Trend {
    match recent.map(|growth| growth.rate) {
        Some([_, lower, _]) if lower > 0.0 => Trend::Growing,
        Some([.., upper]) if upper < 0.0 => Trend::Falling,
        _ => Trend::Unclear,
    }
}
