//! One scenario or case file in, plain results out. Every way of showing a result starts from these.

mod assumptions;
mod bulletin;
pub mod chance;
pub mod control;
mod dossier;
mod estimates;
pub mod fitting;
mod history;
mod interpolation;
pub mod levers;
pub mod observed;
pub mod prospect;
mod published;
mod situation;
mod size;
mod standing;
pub mod strategies;
pub mod uncertainty;

use std::sync::Arc;

pub use assumptions::{Assumptions, Criteria, Timing};
pub use bulletin::{Briefing, Bulletin};
pub use dossier::{Dossier, Effort, Parts};
pub use estimates::{Estimates, Estimation, Guess, Phase};
pub use history::{ChannelSeries, Closeup, Histories, History};
pub use interpolation::{Interpolated, Interpolation};
use observed::Observed;
pub use published::{Comparison, compare};
pub use situation::{Assessment, Situation};
pub use size::Extent;
pub use standing::{Standing, Status};

use crate::{
    analysis::{Analysis, Verdict},
    base::{diagnostic::Result, progress::Progress},
    scenario::Scenario,
    simulate::{Method, Run, Trajectory, even_times},
};

/// Enough points for a smooth curve on paper, whatever the scenario's own output step.
const CURVE_INTERVALS: usize = 600;

#[derive(Debug)]
pub struct Study {
    pub scenario: Arc<Scenario>,
    pub analysis: Analysis,
    /// For drawing: an even grid, and the peak.
    pub curve: Trajectory,
    /// For reading: about a dozen of the scenario's output rows.
    pub table: Trajectory,
    /// Case data that cannot be read does not stop the model's own results, which then say so.
    pub observed: Option<Result<Observed>>,
}

impl Study {
    /// The runs and the analysis go side by side, on a thread of their own so that no queue of draws delays them.
    pub fn new(scenario: Arc<Scenario>, progress: &Progress) -> Result<Self> {
        let (run, silent) = (Run::of(&scenario)?, progress.silent());
        let (table, curve, observed, analysis) = std::thread::scope(|scope| {
            let analysis = scope.spawn(|| Analysis::new(&scenario, &silent));
            progress.expect(2);
            let (table, curve) = Self::runs(&run, progress)?;
            progress.advance(1);
            let observed = scenario
                .data
                .as_ref()
                .map(|source| Observed::new(&run, source, progress));
            analysis
                .join()
                .unwrap_or_else(|panic| std::panic::resume_unwind(panic))
                .map(|analysis| (table, curve, observed, analysis))
        })?;
        progress.check()?;
        Ok(Self {
            scenario,
            analysis,
            curve,
            table,
            observed,
        })
    }

    /// The table's rows, and the curve.
    fn runs(run: &Run<'_>, progress: &Progress) -> Result<(Trajectory, Trajectory)> {
        let clock = &run.scenario.clock;

        let last = clock.rows() - 1;
        let stride = [1, 2, 5]
            .into_iter()
            .flat_map(|digit| (0..8).map(move |power| digit * 10_usize.pow(power)))
            .filter(|stride| stride * 20 >= last)
            .min()
            .unwrap_or(last);
        let rows: Vec<f64> = (0..last)
            .step_by(stride)
            .chain([last])
            .map(|row| clock.time_of_row(row))
            .collect();
        let grid = even_times(clock.end, CURVE_INTERVALS);
        let both = run.trajectory(
            Method::ACCURATE,
            crate::base::stats::sorted(rows.iter().chain(&grid).copied()),
            progress,
        )?;
        Ok((both.only(rows), both.only(grid).with_peak()))
    }
}

/// What the reproduction numbers and the equilibria say together. R0 alone can mislead.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outlook {
    Unknown,
    Spreads,
    AtThreshold,
    /// Rates change with time, so no single R0 decides.
    Seasonal,
    /// R0 is below 1, yet an endemic state attracts.
    Persists,
    /// R0 is below 1, yet infection multiplies from the initial state.
    OutbreakFirst,
    Imported,
    DiesOut,
}

impl Outlook {
    pub fn of(analysis: &Analysis) -> Self {
        match analysis.r0() {
            None => Self::Unknown,
            Some(_) if analysis.frozen_range.is_some_and(|[low, _]| low > 1.0) => Self::Spreads,
            Some(_) if analysis.depends_on_time => Self::Seasonal,
            Some(r0) if (r0 - 1.0).abs() < 1e-9 => Self::AtThreshold,
            Some(r0) if r0 > 1.0 => Self::Spreads,
            Some(_)
                if !analysis.has_imports
                    && analysis.endemic().any(|state| {
                        state.verdict != Verdict::Unstable && analysis.shares_populations(state)
                    }) =>
            {
                Self::Persists
            }
            Some(_) if analysis.r_start.is_some_and(|number| number > 1.0) => Self::OutbreakFirst,
            Some(_) if analysis.has_imports => Self::Imported,
            Some(_)
                if analysis
                    .endemic()
                    .any(|state| analysis.shares_populations(state)) =>
            {
                Self::Persists
            }
            Some(_) => Self::DiesOut,
        }
    }
}
