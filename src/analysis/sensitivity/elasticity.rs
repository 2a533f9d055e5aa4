//! The elasticity of an output y to a parameter p, `(p / y) dy/dp`, by finite differences.

use crate::{
    analysis::{Output, Response},
    base::{diagnostic::Result, progress::Progress},
};

/// The parameter is moved by this share of itself.
const STEP: f64 = 1e-4;

/// The runs' relative tolerance. It is far below the step, by which their error is divided.
const TOLERANCE: f64 = 1e-10;

/// The output at one point, precise enough to take differences of.
pub fn precise_value(
    response: &Response<'_>,
    output: Output,
    parameters: &[usize],
    point: &[f64],
    progress: &Progress,
) -> Result<f64> {
    let values = response.values(output, parameters, &[point.to_vec()], TOLERANCE, progress)?;
    Ok(values[0])
}

/// The elasticity to one parameter, given the output's `value` at the scenario's own values.
pub fn of(
    response: &Response<'_>,
    output: Output,
    parameter: usize,
    value: f64,
    progress: &Progress,
) -> Option<f64> {
    let own = response.scenario.system.evaluator().parameter(parameter);
    let at = |factor: f64| precise_value(response, output, &[parameter], &[own * factor], progress);
    let above = at(1.0 + STEP).ok();
    let below = at(1.0 - STEP).ok();

    // The difference is central where it can be. A share of exactly 1 has one side only.
    let slope = match (above, below) {
        (Some(above), Some(below)) => (above - below) / (2.0 * STEP),
        (Some(above), None) => (above - value) / STEP,
        (None, Some(below)) => (value - below) / STEP,
        (None, None) => return None,
    };

    let elasticity = without_noise(slope / value, output);
    elasticity.is_finite().then_some(elasticity)
}

/// Keeps seven decimals for R0, and five for what comes from a run. The rest is the solver's noise.
fn without_noise(elasticity: f64, output: Output) -> f64 {
    let scale = match output {
        Output::R0 => 1e7,
        Output::Cases | Output::Peak => 1e5,
    };

    // Adding zero takes the sign from a negative zero.
    (elasticity * scale).round() / scale + 0.0
}
