//! The elasticity of an output y to a parameter p, `(p / y) dy/dp`, by finite differences.

use crate::{
    analysis::{Output, Response},
    base::{diagnostic::Result, progress::Progress},
};

/// How far a parameter is moved, and how much of the result is more than the solver's noise.
#[derive(Clone, Copy)]
pub struct Precision {
    /// As a share of the parameter.
    step: f64,
    decimals: i32,
}

impl Precision {
    pub fn of(response: &Response<'_>, output: Output) -> Self {
        let (step, decimals) = match output {
            Output::R0 if response.has_rough_r0() => (2e-2, 3),
            Output::R0 => (1e-4, 7),
            Output::Cases | Output::Peak => (1e-4, 5),
        };
        Self { step, decimals }
    }
}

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
    Precision { step, decimals }: Precision,
    progress: &Progress,
) -> Option<f64> {
    let own = response.scenario.system.evaluator().parameter(parameter);
    let at = |factor: f64| precise_value(response, output, &[parameter], &[own * factor], progress);
    let above = at(1.0 + step).ok();
    let below = at(1.0 - step).ok();

    // The difference is central where it can be. A share of exactly 1 has one side only.
    let slope = match (above, below) {
        (Some(above), Some(below)) => (above - below) / (2.0 * step),
        (Some(above), None) => (above - value) / step,
        (None, Some(below)) => (value - below) / step,
        (None, None) => return None,
    };

    // Adding zero takes the sign from a negative zero.
    let scale = 10f64.powi(decimals);
    let elasticity = (slope / value * scale).round() / scale + 0.0;
    elasticity.is_finite().then_some(elasticity)
}
