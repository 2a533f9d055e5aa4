//! R0 over two parameters, and the axes that show a threshold well.

use rayon::prelude::*;

use crate::{
    analysis::{Axis, Design, Output, Response, Tipping},
    base::{bounds::Bounds, diagnostic::Result, progress::Progress, text::msg},
    expr::print::rounded,
    scenario::Scenario,
};

/// A threshold at this many times the current value would squeeze that value into the axis's end.
const FAR_THRESHOLD: f64 = 50.0;

/// An axis reaches below the lowest value that it must show, by this share of the value.
const MARGIN_BELOW: f64 = 0.75;

/// The same above the highest value.
const MARGIN_ABOVE: f64 = 0.5;

/// R0 on a grid of two parameters.
#[derive(Clone, Debug)]
pub struct Map {
    pub across: Axis,
    pub up: Axis,
    /// The scenario's own value of the parameter across.
    pub current_across: f64,
    /// The same for the parameter up.
    pub current_up: f64,
    /// Column after column. `None` where the model has no R0.
    values: Vec<Option<f64>>,
}

impl Map {
    /// Computes R0 in every cell.
    pub(super) fn new(
        response: &Response<'_>,
        across: Axis,
        up: Axis,
        progress: &Progress,
    ) -> Result<Self> {
        // A model without an R0 at its own values has no map, and this says why.
        response.r0s(&[], &[Vec::new()], progress)?;

        let design = Design::grid(&[across, up]);
        response.afford(Output::R0, design.count, msg!("hint.fewer_points"))?;
        let values = design
            .points()
            .par_iter()
            .map(|point| {
                progress.check()?;
                Ok(response.r0(&design.parameters, point).ok())
            })
            .collect::<Result<_>>()?;

        let rates = response.scenario.system.evaluator();
        Ok(Self {
            across,
            up,
            current_across: rates.parameter(across.parameter),
            current_up: rates.parameter(up.parameter),
            values,
        })
    }

    /// R0 at the value numbered `column` across and the one numbered `row` up.
    pub fn r0(&self, column: u64, row: u64) -> Option<f64> {
        self.values[(column * self.up.count + row) as usize]
    }

    /// For each value across, R0 at every value up.
    pub fn columns(&self) -> impl Iterator<Item = &[Option<f64>]> {
        self.values.chunks(self.up.count as usize)
    }
}

/// An axis that shows the current value, the threshold and the parameter's own range.
pub fn axis_around(scenario: &Scenario, tipping: &Tipping, count: u64) -> Axis {
    let Tipping {
        parameter, current, ..
    } = *tipping;

    let mut shown = Bounds::new(f64::MAX, f64::MIN).including(current);
    if let Some(threshold) = tipping.value
        && (current == 0.0 || threshold.abs() < FAR_THRESHOLD * current.abs())
    {
        shown = shown.including(threshold);
    }
    if let Some(range) = scenario.parameters[parameter].range {
        shown = shown.including(range.lower).including(range.upper);
    }

    let range = if shown.lower == 0.0 && shown.upper == 0.0 {
        Bounds::new(0.0, 1.0)
    } else {
        Bounds::new(
            shown.lower - MARGIN_BELOW * shown.lower.abs(),
            shown.upper + MARGIN_ABOVE * shown.upper.abs(),
        )
    };

    Axis::new(parameter, range.map(|end| rounded(end, 2)), count)
}
