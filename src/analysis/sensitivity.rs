//! What an output depends on: elasticities at the scenario's values, and PRCC and Sobol indices over its ranges.

use super::{Matrix, Output, Response};
use crate::{
    base::{diagnostic::Result, progress::Progress, stats::mean},
    simulate::Batch,
};

/// One parameter over its range.
#[derive(Clone, Copy, Debug)]
pub struct Influence {
    pub parameter: usize,

    /// The output at the two ends, with the other parameters as they are.
    pub ends: [f64; 2],
    /// `None` when the output does not vary.
    pub indices: Option<Indices>,
}

#[derive(Clone, Copy, Debug)]
pub struct Indices {
    pub prcc: f64,
    pub first: f64,
    pub total: f64,
}

#[derive(Clone, Debug)]
pub struct Sensitivity {
    pub output: Output,
    pub value: f64,
    /// For each parameter, the percentage change of the output for 1% more. Those written in terms of it follow.
    pub elasticities: Vec<Option<f64>>,
    pub influences: Vec<Influence>,
    pub samples: usize,
}

impl Sensitivity {
    /// R0 is smooth, while cases and the peak can turn sharply within the ranges.
    pub fn usual_samples(output: Output) -> usize {
        if output == Output::R0 { 1024 } else { 4096 }
    }

    /// With no samples, there are no PRCC or Sobol indices.
    pub fn new(
        response: &Response<'_>,
        output: Output,
        samples: usize,
        seed: u64,
        progress: &Progress,
    ) -> Result<Self> {
        let (ranges, scenario) = (response.scenario.old_ranges(), response.scenario);
        progress.expect((samples * (ranges.len() + 2)) as u64);
        let value = response.values(output, &[], &[Vec::new()], 1e-10, progress)?[0];
        let elasticities = (0..scenario.parameters.len())
            .map(|parameter| elasticity(response, output, parameter, value, progress))
            .collect();
        let indices = if ranges.is_empty() || samples == 0 {
            None
        } else {
            indices(response, output, &ranges, samples, seed, progress)?
        };
        let influence = |(at, (parameter, range)): (usize, (usize, [f64; 2]))| {
            let ends = response.values(
                output,
                &[parameter],
                &range.map(|end| vec![end]),
                Batch::TOLERANCE,
                progress,
            )?;
            Ok(Influence {
                parameter,
                ends: [ends[0], ends[1]],
                indices: indices.as_ref().map(|indices| indices[at]),
            })
        };
        let influences = ranges
            .into_iter()
            .enumerate()
            .map(influence)
            .collect::<Result<_>>()?;
        progress.check().map(|()| Self {
            output,
            value,
            elasticities,
            influences,
            samples,
        })
    }
}

fn elasticity(
    response: &Response<'_>,
    output: Output,
    parameter: usize,
    value: f64,
    progress: &Progress,
) -> Option<f64> {
    const STEP: f64 = 1e-4;
    let own = response.scenario.system.evaluator().parameter(parameter);
    let at = |factor: f64| {
        Some(
            response
                .values(output, &[parameter], &[vec![own * factor]], 1e-10, progress)
                .ok()?[0],
        )
    };
    // A share of exactly 1 has one side only.
    let slope = match (at(1.0 + STEP), at(1.0 - STEP)) {
        (Some(above), Some(below)) => (above - below) / (2.0 * STEP),
        (above, below) => {
            above
                .map(|above| above - value)
                .or(below.map(|below| value - below))?
                / STEP
        }
    };
    // Digits beyond these are the solver's noise.
    let digits = if output == Output::R0 { 1e7 } else { 1e5 };
    Some((slope / value * digits).round() / digits + 0.0)
        .filter(|elasticity| elasticity.is_finite())
}

/// Saltelli and others (2010), on a scrambled Sobol sequence. Its two base samples also give the PRCC.
fn indices(
    response: &Response<'_>,
    output: Output,
    ranges: &[(usize, [f64; 2])],
    samples: usize,
    seed: u64,
    progress: &Progress,
) -> Result<Option<Vec<Indices>>> {
    let parameters: Vec<usize> = ranges.iter().map(|(parameter, _)| *parameter).collect();
    let coordinate = |row: usize, at: usize, half: usize| {
        let (dimension, [low, high]) = ((2 * at + half) as u32, ranges[at].1);
        let (set, within) = (
            dimension / sobol_burley::NUM_DIMENSIONS,
            dimension % sobol_burley::NUM_DIMENSIONS,
        );
        low + (high - low)
            * f64::from(sobol_burley::sample(
                row as u32,
                within,
                (seed as u32).wrapping_add(set),
            ))
    };
    let matrix = |half_of: &dyn Fn(usize) -> usize| -> Vec<Vec<f64>> {
        (0..samples)
            .map(|row| {
                (0..ranges.len())
                    .map(|at| coordinate(row, at, half_of(at)))
                    .collect()
            })
            .collect()
    };
    let evaluate = |points: &[Vec<f64>]| {
        response.values(output, &parameters, points, Batch::TOLERANCE, progress)
    };
    let points = [matrix(&|_| 0), matrix(&|_| 1)].concat();
    let values = evaluate(&points)?;
    let (centre, (a, b)) = (mean(&values), values.split_at(samples));
    let variance = values
        .iter()
        .map(|value| (value - centre).powi(2))
        .sum::<f64>()
        / values.len() as f64;
    if variance.sqrt() <= 1e-7 * centre.abs() {
        return Ok(None);
    }
    let one = |(at, prcc): (usize, f64)| {
        let mixed = evaluate(&matrix(&|column| usize::from(column == at)))?;
        let share = |term: &dyn Fn(usize) -> f64| {
            ((0..samples).map(term).sum::<f64>() / samples as f64 / variance).clamp(0.0, 1.0)
        };
        let total = share(&|row| (mixed[row] - a[row]).powi(2) / 2.0);
        Ok(Indices {
            prcc,
            first: share(&|row| (b[row] - centre) * (mixed[row] - a[row])).min(total),
            total,
        })
    };
    partial_rank_correlations(&points, &values)
        .into_iter()
        .enumerate()
        .map(one)
        .collect::<Result<_>>()
        .map(Some)
}

/// Marino and others (2008), from the inverse of the ranks' covariance.
fn partial_rank_correlations(points: &[Vec<f64>], values: &[f64]) -> Vec<f64> {
    let (rows, size) = (values.len(), points[0].len());
    let mut ranks = Matrix::zeros(rows, size + 1);
    for column in 0..=size {
        let own: Vec<f64> = points
            .iter()
            .zip(values)
            .map(|(point, value)| *point.get(column).unwrap_or(value))
            .collect();
        let sorted = crate::base::stats::sorted(own.iter().copied());
        // Ties share their mean rank.
        let rank = |value: f64| {
            (sorted.partition_point(|other| *other < value)
                + sorted.partition_point(|other| *other <= value)) as f64
        };
        own.iter()
            .enumerate()
            .for_each(|(row, value)| ranks[(row, column)] = rank(*value) / rows as f64 - 1.0);
    }
    // A trace of ridge keeps the inverse in being when one parameter decides the output's rank alone.
    let covariance =
        ranks.tr_mul(&ranks) / rows as f64 + Matrix::identity(size + 1, size + 1) * 1e-10;
    let inverse = covariance
        .lu()
        .try_inverse()
        .unwrap_or_else(|| Matrix::identity(size + 1, size + 1));
    (0..size)
        .map(|at| -inverse[(at, size)] / (inverse[(at, at)] * inverse[(size, size)]).sqrt())
        .collect()
}
