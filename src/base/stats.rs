//! Small statistics that several layers share.

use super::bounds::Bounds;

pub fn mean(values: &[f64]) -> f64 {
    values.iter().sum::<f64>() / values.len() as f64
}

/// With n - 1 below the line.
pub fn standard_deviation(values: &[f64]) -> f64 {
    let mean = mean(values);
    (values
        .iter()
        .map(|value| (value - mean).powi(2))
        .sum::<f64>()
        / (values.len() - 1) as f64)
        .sqrt()
}

pub fn sorted(values: impl IntoIterator<Item = f64>) -> Vec<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    values.sort_unstable_by(f64::total_cmp);
    values
}

/// Linear between the sorted values, as spreadsheets, R and NumPy do it. NaN when there are none.
pub fn quantile(sorted: &[f64], level: f64) -> f64 {
    let Some(last) = sorted.len().checked_sub(1) else {
        return f64::NAN;
    };
    let at = level * last as f64;
    let below = at as usize;
    sorted[below] + (at - below as f64) * (sorted[last.min(below + 1)] - sorted[below])
}

/// Slope, intercept and R² of the least-squares line.
#[deprecated = "scaffolding: use straight_line"]
pub fn old_straight_line(xs: &[f64], ys: &[f64]) -> [f64; 3] {
    let line = straight_line(xs, ys);
    [line.slope, line.intercept, line.r_squared]
}

/// The line y = slope x + intercept.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Line {
    pub slope: f64,
    pub intercept: f64,
    /// The share of the variance of y that the line explains.
    pub r_squared: f64,
}

/// The least-squares line through the points.
pub fn straight_line(xs: &[f64], ys: &[f64]) -> Line {
    let (x_mean, y_mean) = (mean(xs), mean(ys));
    let product = |a: &[f64], a_mean: f64, b: &[f64], b_mean: f64| {
        a.iter()
            .zip(b)
            .map(|(a, b)| (a - a_mean) * (b - b_mean))
            .sum::<f64>()
    };
    let (xx, xy, yy) = (
        product(xs, x_mean, xs, x_mean),
        product(xs, x_mean, ys, y_mean),
        product(ys, y_mean, ys, y_mean),
    );
    Line {
        slope: xy / xx,
        intercept: y_mean - xy / xx * x_mean,
        r_squared: xy * xy / (xx * yy),
    }
}

/// The range that holds the middle 95% of the values.
#[deprecated = "scaffolding: use central_95"]
pub fn old_central_95(values: impl IntoIterator<Item = f64>) -> [f64; 2] {
    central_95(values).to_array()
}

/// The range that holds the middle 95% of the values.
pub fn central_95(values: impl IntoIterator<Item = f64>) -> Bounds {
    let values = sorted(values);
    Bounds::new(0.025, 0.975).map(|level| quantile(&values, level))
}
