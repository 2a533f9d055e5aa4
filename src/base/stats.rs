//! Small statistics that several layers share.

use super::bounds::{Bounds, Estimate};

/// The arithmetic mean. NaN when there are no values.
pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// The sample's standard deviation: `sqrt(Σ (x - mean)² / (n - 1))`.
pub fn standard_deviation(values: &[f64]) -> f64 {
    let mean = mean(values);
    let squares: f64 = values.iter().map(|value| (value - mean).powi(2)).sum();
    (squares / (values.len() - 1) as f64).sqrt()
}

/// The values from the least to the greatest.
pub fn sorted(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_unstable_by(f64::total_cmp);
    values
}

/// The value below which the share `level` of the sorted values lies. NaN when there are none.
///
/// It is linear between the values, as in spreadsheets, R and NumPy: definition 7 of Hyndman and
/// Fan (1996).
pub fn quantile(sorted: &[f64], level: f64) -> f64 {
    let Some(last) = sorted.len().checked_sub(1) else {
        return f64::NAN;
    };

    let position = level * last as f64;
    let below = position as usize;
    let above = last.min(below + 1);

    let fraction = position - below as f64;
    sorted[below] + fraction * (sorted[above] - sorted[below])
}

/// The middle one of some values. It is NaN if there are none.
pub fn median(values: impl IntoIterator<Item = f64>) -> f64 {
    quantile(&sorted(values), 0.5)
}

/// The range that holds the middle 95% of the values.
pub fn central_95(values: impl IntoIterator<Item = f64>) -> Bounds {
    let values = sorted(values);
    Bounds::new(quantile(&values, 0.025), quantile(&values, 0.975))
}

/// The median of some draws, with their middle 95%.
pub fn middle(values: &[f64]) -> Estimate {
    let all = || values.iter().copied();
    Estimate::within(median(all()), central_95(all()))
}

/// The line `y = slope x + intercept`.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    pub slope: f64,
    pub intercept: f64,
    /// The share of the variance of y that the line explains.
    pub r_squared: f64,
}

/// The least-squares line through the points: its slope is `Sxy / Sxx`, and it passes through
/// the means.
pub fn straight_line(xs: &[f64], ys: &[f64]) -> Line {
    let xx = co_moment(xs, xs);
    let xy = co_moment(xs, ys);
    let yy = co_moment(ys, ys);

    let slope = xy / xx;
    Line {
        slope,
        intercept: mean(ys) - slope * mean(xs),
        r_squared: xy * xy / (xx * yy),
    }
}

/// `Sxy = Σ (x - mean x)(y - mean y)`.
fn co_moment(xs: &[f64], ys: &[f64]) -> f64 {
    let x_mean = mean(xs);
    let y_mean = mean(ys);
    xs.iter()
        .zip(ys)
        .map(|(x, y)| (x - x_mean) * (y - y_mean))
        .sum()
}
