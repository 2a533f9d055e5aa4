//! Partial rank correlation coefficients (Marino and others, 2008).

use crate::{analysis::Matrix, base::stats::sorted};

/// A trace of ridge keeps the inverse in being when one parameter decides the output's rank alone.
const RIDGE: f64 = 1e-10;

/// For each coordinate of the points, the correlation of its ranks with those of the values, once
/// the other coordinates are accounted for.
///
/// With P the inverse of the ranks' covariance, and y the values' column:
///
/// ```text
/// PRCC_i = -P_iy / sqrt(P_ii P_yy)
/// ```
pub fn partial_rank_correlations(points: &[Vec<f64>], values: &[f64]) -> Vec<f64> {
    let rows = values.len();
    let output = points[0].len();
    let columns = output + 1;

    // One column for each parameter, and a last one for the output.
    let mut ranks = Matrix::zeros(rows, columns);
    for column in 0..output {
        let coordinates: Vec<f64> = points.iter().map(|point| point[column]).collect();
        ranks
            .column_mut(column)
            .copy_from_slice(&centred_ranks(&coordinates));
    }
    ranks
        .column_mut(output)
        .copy_from_slice(&centred_ranks(values));

    let identity = Matrix::identity(columns, columns);
    let covariance = ranks.tr_mul(&ranks) / rows as f64 + &identity * RIDGE;
    let inverse = covariance.lu().try_inverse().unwrap_or(identity);

    (0..output)
        .map(|at| -inverse[(at, output)] / (inverse[(at, at)] * inverse[(output, output)]).sqrt())
        .collect()
}

/// Each value's rank, on a scale from -1 to 1 with a mean of zero. Ties share their mean rank.
fn centred_ranks(values: &[f64]) -> Vec<f64> {
    let in_order = sorted(values.iter().copied());
    values
        .iter()
        .map(|value| {
            let below = in_order.partition_point(|other| other < value);
            let at_most = in_order.partition_point(|other| other <= value);
            (below + at_most) as f64 / values.len() as f64 - 1.0
        })
        .collect()
}
